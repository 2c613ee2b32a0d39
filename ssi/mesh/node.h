/* The points where meshes meet. A node is named by the vertices and triangles that make it, so its place is
 * known exactly. Its coordinates are that place correctly rounded: they do not depend on the name, and so
 * lead to the one node that a place has. */
#ifndef SSI_MESH_NODE_H
#define SSI_MESH_NODE_H

#include "kernel/base/hash_table.h"
#include "kernel/math/exact.h"
#include "kernel/mesh/workspace.h"
#include "ssi/mesh/scene.h"

typedef enum node_kind {
    NODE_VERTEX,   /* Vertex by[0]. */
    NODE_PIERCE,   /* The edge from vertex by[0] to by[1] passes through the plane of triangle by[2]. */
    NODE_CROSSING, /* That edge crosses the edge from by[2] to by[3], in a plane that `axis` is not in. */
    NODE_TRIPLE    /* The planes of triangles by[0], by[1] and by[2] meet. */
} node_kind;

typedef struct node_name {
    uint32_t by[4];
    uint8_t kind, axis;
} node_name;

typedef struct mesh_node {
    double xyz[3];
    node_name name;
    uint8_t unrounded; /* Bit k is set if coordinate k is known to be exact. */
} mesh_node;

enum {
    ALL_UNROUNDED = 7
};

static inline node_name name_of_vertex(uint32_t number)
{
    return (node_name){{number}, NODE_VERTEX, 0};
}

/* How far a node's coordinate may be from its place. */
static inline double rounding_of(double coordinate)
{
    return DBL_EPSILON / 2 * fabs(coordinate) + MESH_LEAST_COORDINATE;
}

/* (w x, w y, w z, w), with w > 0. */
typedef struct exact_point {
    exact at[4];
} exact_point;

/* n and d of n . x + d = 0, for a triangle or the plane of a section. */
void ssi_exact_plane(const mesh_scene *scene, uint32_t triangle, exact plane[4]);

void ssi_node_exactly(const mesh_scene *scene, const mesh_node *node, exact_point *point);

/* ssi_orient_2d() for exact points. */
int ssi_exact_turn(const exact_point *a, const exact_point *b, const exact_point *c, int axis);

/* ssi_orient_2d() for points whose two coordinates across the axis are only known to within these errors.
 * Zero if the sign is undecided. */
int ssi_rough_turn(const double a[3], const double b[3], const double c[3], double x_error, double y_error,
                   int axis);

/* The node of a name, with its coordinates. */
mesh_node ssi_node_locate(const mesh_scene *scene, node_name name);

typedef struct node_table {
    workspace *work;
    const mesh_scene *scene;
    ARRAY_OF(mesh_node) list;
    hash_table by_place;
    uint32_t *recent; /* Nodes by their names, since the triangles beside an edge ask for the same one. */
} node_table;

/* The number of the node at a name's place, which is added if it is new. NO_INDEX on failure. */
uint32_t ssi_node_number(node_table *nodes, node_name name);

/* The sign of coordinate `axis` of node a less that of node b. */
int ssi_node_compare(const node_table *nodes, uint32_t a, uint32_t b, int axis);

/* An axis along which two different nodes differ. */
int ssi_node_axis(const node_table *nodes, uint32_t a, uint32_t b);

/* ssi_orient_2d() for nodes. */
int ssi_node_turn(const node_table *nodes, uint32_t a, uint32_t b, uint32_t c, int axis);

static inline vec3 node_position(const node_table *nodes, uint32_t number)
{
    return vec3_load(nodes->list.items[number].xyz);
}

#endif
