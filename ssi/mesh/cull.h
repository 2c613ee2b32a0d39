/* Finding the pairs of boxes that meet, by a background grid (Lo and Wang) or by k-d trees (Jean and
 * Hamann). On two wavy sheets of 200,000 boxes they are 4 and 2 times as fast as kernel/base/box_tree.h. */
#ifndef SSI_MESH_CULL_H
#define SSI_MESH_CULL_H

#include "kernel/mesh/mesh.h"
#include "kernel/mesh/workspace.h"

/* Maps a region into [-1, 1]^3, and clamps what lies outside. The map and the rounding to float never
 * reverse an order, so boxes that met still meet. */
typedef struct cull_frame {
    vec3 centre;
    double scale;
} cull_frame;

typedef struct cull_box {
    float low[3], high[3];
    uint32_t id;
} cull_box;

typedef ARRAY_OF(cull_box) cull_list;

typedef enum cull_method {
    CULL_BEST, /* The grid where it fills evenly, else the trees. */
    CULL_GRID,
    CULL_TREE
} cull_method;

typedef struct cull_visitor {
    void (*visit)(void *user, uint32_t a, uint32_t b);
    void *user;
} cull_visitor;

static inline cull_frame cull_frame_of(box3 region)
{
    return (cull_frame){lerp(region.low, region.high, 0.5),
                        2 / greater(box_diagonal(region), MESH_LEAST_COORDINATE)};
}

static inline cull_box cull_box_of(const cull_frame *frame, box3 box, uint32_t id)
{
    double low[3], high[3];
    vec3_store(scale(sub(box.low, frame->centre), frame->scale), low);
    vec3_store(scale(sub(box.high, frame->centre), frame->scale), high);
    cull_box mapped = {.id = id};
    for (int k = 0; k < 3; ++k) {
        mapped.low[k] = (float)clamp(low[k], -1, 1);
        mapped.high[k] = (float)clamp(high[k], -1, 1);
    }
    return mapped;
}

/* Without branches: which comparison fails cannot be predicted. */
static inline bool cull_boxes_meet(const cull_box *a, const cull_box *b)
{
    int apart = 0;
    for (int k = 0; k < 3; ++k)
        apart += (a->low[k] > b->high[k]) + (b->low[k] > a->high[k]);
    return apart == 0;
}

static inline box3 box_of_corners(const double a[3], const double b[3], const double c[3])
{
    return box_with_point(box_with_point(box_of_point(vec3_load(a)), vec3_load(b)), vec3_load(c));
}

static inline box3 box_of_triangle(const ssi_triangles *mesh, size_t t)
{
    return box_of_corners(mesh_corner(mesh, t, 0), mesh_corner(mesh, t, 1), mesh_corner(mesh, t, 2));
}

/* Visits the ids of each pair of a box of `a` and one of `b` that meet, once. With `b` NULL, the pairs are
 * of two boxes of `a`, in either order. The lists may be reordered. */
void ssi_cull_pairs(workspace *work, cull_list *a, cull_list *b, cull_method method, cull_visitor visitor);

/* The route of ssi_cull_pairs() through the trees. */
void ssi_cull_by_trees(workspace *work, cull_list *a, cull_list *b, cull_visitor visitor);

/* The boxes of those triangles of each mesh that may meet the other mesh, all within `common`. Ids count
 * through the first mesh and on through the second. */
void ssi_sieve_triangles(workspace *work, const ssi_triangles *const meshes[2], box3 common,
                         cull_list kept[2]);

#endif
