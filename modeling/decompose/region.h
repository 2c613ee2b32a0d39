/* A trimmed region on its way to becoming pieces: what the stages of a decomposition hand to each other. */
#ifndef SSI_MODELING_DECOMPOSE_REGION_H
#define SSI_MODELING_DECOMPOSE_REGION_H

#include "kernel/base/watch.h"
#include "modeling/decompose/arc.h"
#include "ssi/decompose.h"

enum {
    NO_TILE = -1
};

typedef enum loop_role {
    LOOP_OUTER,
    LOOP_HOLE,
    LOOP_CUT /* An open curve, closed along the outer loop. */
} loop_role;

/* A closed chain of arcs, with the region on its left. */
typedef struct trim_loop {
    loop_role role;
    size_t first, count;
    int bias; /* Added to the winding number of a cut, which is then 0 on the side that is kept. */
} trim_loop;

/* A polyline of the Voronoi diagram, not yet clipped. */
typedef struct wall {
    size_t count;
    vec3 *points;
    int tiles[2]; /* On its left and its right. */
} wall;

/* Arcs of one loop or wall, one above the other, each of them rising. */
typedef struct arc_chain {
    size_t count;
    arc *arcs;
    double low, high;
    int outer_step, hole_step; /* How the winding numbers change across it, from left to right. */
    bool is_wall;
    int right_tile; /* Of a wall. */
} arc_chain;

/* The part of a tile between two chains and two levels. */
typedef struct cell {
    const arc_chain *sides[2];
    double low, high;
    int tile;
} cell;

typedef struct region {
    arena memory; /* Scratch. */
    ssi_options options;
    size_t work;
    bool cancelled;

    double speed[2]; /* The lengths of unit steps in u and in v. */
    ARRAY_OF(arc) arcs;
    ARRAY_OF(trim_loop) loops;

    double noise[2]; /* The round-off in u and in v. */
    double flat;     /* An arc that rises by no more than this is horizontal. */
    double thin;     /* Two arcs that cross by no more than this, in u, only touch. */

    ARRAY_OF(size_t) tiles; /* The loop of each. */
    ARRAY_OF(wall) walls;
    ARRAY_OF(arc_chain) chains;
    ARRAY_OF(cell) cells;
} region;

struct ssi_decomposition {
    arena memory;
    ARRAY_OF(ssi_tile) tiles;
    ARRAY_OF(ssi_piece) pieces;
    ARRAY_OF(ssi_bisector) bisectors;
};

enum {
    WORK_PER_POLL = 256
};

static inline bool region_has_stopped(const region *context)
{
    return context->cancelled || context->memory.failed || context->work > context->options.max_work;
}

/* Counts one step of work. False if the call must stop. */
static inline bool region_step(region *context)
{
    if (context->work++ % WORK_PER_POLL == 0 && context->options.cancel &&
        context->options.cancel(context->options.user))
        context->cancelled = true;
    return !region_has_stopped(context);
}

/* Where distances are Euclidean. */
static inline vec3 region_scaled(const region *context, vec3 point)
{
    return (vec3){point.x * context->speed[0], point.y * context->speed[1], 0};
}

/* The stages, in their order. Each returns false, or a status other than SSI_OK, if the call must stop. */

/* loops.c: fills the speeds, the arcs and the loops. */
bool ssi_region_read_face(region *context, const ssi_face *face);
ssi_status ssi_region_read_curves(region *context, const ssi_spline *curves, size_t count, ssi_error *error);

/* chains.c: sets the thresholds, makes nearly equal levels equal, and adds the loops' chains. */
bool ssi_region_chain_loops(region *context);

/* voronoi.c: fills the tiles and the walls. */
bool ssi_region_find_walls(region *context);

/* chains.c: adds the walls' chains. */
bool ssi_region_chain_walls(region *context);

/* sweep.c: fills the cells. */
bool ssi_region_sweep(region *context);

/* ruling.c: adds the tiles and their pieces. */
bool ssi_region_rule(region *context, ssi_decomposition *made);

/* bisectors.c: adds the parts of the walls inside the outer loop. */
bool ssi_region_clip_walls(region *context, ssi_decomposition *made);

/* How often a loop winds counter-clockwise round a point, with its bias. */
int ssi_region_winding(const region *context, const trim_loop *loop, vec3 point);

/* The area that a loop encloses, to a few digits: negative if it runs clockwise. */
double ssi_region_area(const region *context, const trim_loop *loop);

/* The box of a loop's control points. */
box3 ssi_region_box(const region *context, const trim_loop *loop);

#endif
