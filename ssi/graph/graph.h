/* The graph as it is being built: vertices, and paths of fitted spans between them. */
#ifndef SSI_GRAPH_GRAPH_H
#define SSI_GRAPH_GRAPH_H

#include "ssi/march/track.h"

enum {
    NO_VERTEX = -1,
    NO_OVERLAP = -1
};

typedef struct vertex {
    place at;
    vec3 xyz;
    double extent; /* How far the contact that it stands for reaches. */
    bool keep;     /* It stays even where just two paths meet smoothly. */
    bool alone;    /* It is a contact in itself, reported even if no path uses it. */
    bool landmark; /* Curves that come to it end there. */
    bool singular; /* A surface has no tangent plane here. */
    bool impasse;  /* The marcher could go no further. */
    /* If the curvature is not zero: where the surfaces are most nearly tangent, which may be off the vertex's
     * line. */
    place centre;
    double centre_curvature;
} vertex;

typedef struct piece {
    fit_span curve;
    int span[PARAMETERS]; /* The spans of one of its points. */
    box3 box;
} piece;

typedef struct path {
    ARRAY_OF(piece) pieces;
    int end[2]; /* The vertices at its start and its end. */
    box3 box;
    track_kind kind;
    int line;       /* The parameter that is fixed along it, or -1. */
    double reach;   /* How far sideways its contact extends. */
    int stands_for; /* If not NO_VERTEX: the path is no curve, but shows the extent of that vertex. */
    int overlap;    /* The overlap that it bounds. */
    ssi_contact contact;
    bool landmark;
    bool dropped;
} path;

typedef ARRAY_OF(path *) path_list;

typedef struct graph {
    job *task;
    ARRAY_OF(vertex) vertices;
    path_list paths;
    ARRAY_OF(int) landmark_vertices;
    path_list landmark_paths;
} graph;

/* A point of a path. */
typedef struct path_point {
    size_t piece;
    double t;
    vec3 xyz;
} path_point;

static inline bool path_is_curve(const path *route)
{
    return !route->dropped && route->stands_for == NO_VERTEX;
}

static inline bool path_joins(const path *route, int a, int b)
{
    return (route->end[0] == a && route->end[1] == b) || (route->end[0] == b && route->end[1] == a);
}

/* NO_VERTEX when memory runs out. */
int ssi_graph_add_vertex(graph *net, const place *at, vec3 xyz);

/* An empty path from a vertex; NULL when memory runs out. */
path *ssi_graph_add_path(graph *net, const track *course, int start);

void ssi_graph_mark_vertex(graph *net, int index);

/* Marks the path, and its ends unless it only stands for a vertex. */
void ssi_graph_mark_path(graph *net, path *route);

/* Ends the path at a new vertex there, and adds the rest as a new path. At an end, returns that vertex. */
int ssi_graph_split(graph *net, path *route, const path_point *at);

/* For each vertex, how many curve ends it has. NULL when memory runs out. */
int *ssi_graph_valences(const graph *net);

bool ssi_path_append(graph *net, path *route, const fit_span *curve, const int span[PARAMETERS]);

void ssi_path_reverse(path *route);

double ssi_path_length(const path *route);

/* The point at this distance from the start, or the nearer end. */
path_point ssi_path_along(const path *route, double length);

place ssi_path_place(const job *task, const path *route, const path_point *at);

/* The unit tangent. */
vec3 ssi_path_tangent(const path *route, const path_point *at);

/* Na x Nb along the tangent. On a crease, the normal is that of the side with the greater parameter. */
double ssi_path_slope(job *task, const path *route, const path_point *at);

/* The point at the start (0) or the end (1). */
path_point ssi_path_end(const path *route, int end);

/* Finds the path's nearest point, if that is within `radius`. */
bool ssi_path_nearest(const path *route, vec3 target, double radius, path_point *nearest);

#endif
