/* Cells: rectangles of a Bezier patch with bounds on their points and normals. They are split on demand and
 * kept, so each is bounded once however many pairs it is in. */
#ifndef SSI_START_CELL_H
#define SSI_START_CELL_H

#include "kernel/math/series.h"
#include "ssi/start/store.h"

typedef struct height_field height_field;

typedef struct interval {
    double low, high;
} interval;

/* In a cell's frame, every d/ds is along (1, skew[0], rise[0]) and every d/dt along (skew[1], 1, rise[1]). */
typedef struct tangent_bounds {
    interval skew[2], rise[2];
} tangent_bounds;

struct cell {
    const ssi_surface *surface;
    const vec4 *net;       /* In the context's coordinates. */
    const vec4 *patch_net; /* The whole patch's. */
    int span[2];
    double low[2], high[2]; /* In the patch's own parameters. */

    /* The cell lies in the box of points whose coordinates are within `half` of zero. */
    local_frame axes;
    vec3 basis[3]; /* The mean edges along s and t, and the unit normal to both. */
    vec3 half;
    vec3 per_length; /* The most that each coordinate changes over a unit of length. */

    double bend[2];   /* How far the net is from straight and even along s and along t. */
    double curviness; /* How far it is from a parallelogram. */

    /* A regular cell is a graph over its frame, with every normal along normal +- sway[0] +- sway[1]. */
    bool regular;
    tangent_bounds tangents;
    vec3 normal;
    vec3 sway[2];
    double tilt; /* |sway[0]| + |sway[1]|, or infinity. */

    struct cell *children[2];   /* Two halves, for a cut along s and for one along t. */
    const height_field *height; /* See ssi_cell_field(). */
    bool field_tried;
};

/* Fills in the bounds of a cell from its net. Edges shorter than `negligible` have no direction. */
void ssi_bound_cell(cell *c, double negligible);

/* The cell of a whole patch; NULL when memory runs out. */
cell *ssi_cell_of_patch(cell_store *store, int side, int patch);

/* The two halves on either side of a cut at constant s (direction 0) or t; NULL when memory runs out. */
cell *ssi_cell_halves(cell_store *store, cell *whole, int direction);

/* Off-centre, because CAD data is symmetric and curves like to lie along the middle of a domain. */
#define SPLIT_AT 0.4871

/* The direction whose splitting flattens the cell most. */
static inline int cell_bent_direction(const cell *c)
{
    return c->bend[1] > c->bend[0] ? 1 : 0;
}

static inline double cell_length(const cell *c, int direction)
{
    return 2 * (direction == 0 ? c->half.x : c->half.y) * norm(c->basis[direction]);
}

/* The line of the patch grid that the cell's low (0) or high (1) edge across a direction lies on, or NULL. */
static inline const joint *cell_joint(const cell *c, int direction, int end)
{
    const bool on_grid = end == 0 ? c->low[direction] == 0 : c->high[direction] == 1;
    return on_grid ? &c->surface->axes[direction].joints[c->span[direction] + end] : NULL;
}

/* How far the cell's box may overstate it. A sliver is as good as its box, however it is parametrised. */
static inline double cell_roughness(const cell *c)
{
    const double width = lesser(c->half.x / c->per_length.x, c->half.y / c->per_length.y);
    return lesser(c->curviness, greater(c->half.z, width));
}

/* Whether a plane shows the cells to be more than `margin` apart. */
bool ssi_cells_apart(const cell *a, const cell *b, double margin);

/* Whether both cells lie in one slab of this thickness. */
bool ssi_cells_in_slab(const cell *a, const cell *b, double thickness);

/* The least part of Na x Nb along a->normal x b->normal, or 0. Where it is positive, no two points of the
 * intersection are at one height along that direction: their chord would be normal to some Na and some Nb. */
double ssi_cells_least_slope(const cell *a, const cell *b);

box3 ssi_cell_box(const cell *c);

/* Sets one side of a place to the point (s, t) of the cell, where both run from 0 to 1. */
void ssi_cell_place(const cell *c, double s, double t, int side, place *at);

/* Sets one side of a place to roughly the point of the cell that is nearest to `point`. */
void ssi_cell_place_near(const cell *c, vec3 point, int side, place *at);

/* Writes the cell's parameter ranges into one side of a box. */
void ssi_cell_range(const cell *c, int side, double low[PARAMETERS], double high[PARAMETERS]);

#endif
