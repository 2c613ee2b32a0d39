/* A polynomial for the gap between a net and a cell, with a bound on its error.
 *
 * A cell's height field is a polynomial height h(x, y) that follows the cell to high order, so that z - h(x,
 * y) is an implicit equation of it. Putting the other net into that equation gives the gap. The error falls
 * as the eighth power of the cells' size, whatever the gap is, so surfaces that run close cost no more than
 * others.
 */
#ifndef SSI_START_GAP_H
#define SSI_START_GAP_H

#include "ssi/start/cell.h"

/* Beyond this tilt a height field's error is too large to decide anything, and z - h overstates the gap. */
#define MAX_FIELD_TILT 0.4

struct height_field {
    local_frame axes; /* x and y agree with the cell's parameters to first order; z is along the normal. */
    series inverse;   /* Over (x, y): the height, and the cell's two parameters from -1 to 1. */
    int degree;       /* Of `inverse`. */
    double gap_error; /* On the cell itself. */
    double under_error[2];
    double per_length[2]; /* The most that x and y change over a unit of length. */
};

/* One of the field cell's parameters, beneath the net. */
typedef struct under_range {
    double centre, variation, error;
    double room; /* Over the cell means within `room` of zero: 1, and a margin for a contact. */
} under_range;

/* Polynomials on [-1, 1]^2, which is the net's rectangle. Wherever that lies over the height field's cell,
 * the true gap is within `error` of its polynomial, and its partial derivatives are within `slope_error`. */
typedef struct gap_model {
    series values;    /* The gap, and the field cell's two parameters. */
    double variation; /* How far the gap strays from its central value. */
    double drift[2];  /* How far its two partial derivatives do. */
    double error;
    double slope_error;
    double field_error; /* The part of the error that only a smaller field cell can lessen. */
    under_range under[2];
    double length[2];   /* How far the point moves, at the centre, for a unit of each variable. */
    double sweep[2][2]; /* sweep[i][k]: how far variable i moves across the height field's x (k = 0) or y. */
} gap_model;

/* A rectangle of a Bezier net. */
typedef struct net_window {
    const vec4 *net;
    int degree[2];
    bool rational;
    double low[2], high[2];
} net_window;

net_window ssi_cell_window(const cell *c);

/* The height field of a cell that is flat enough for one, made on first use; else NULL. */
const height_field *ssi_cell_field(cell_store *store, cell *c);

/* Fails if the window is too large for its series to converge. */
bool ssi_model_gap(pair_context *ctx, const net_window *window, const height_field *height, gap_model *model);

/* Whether the model shows that the window is beside the height field's cell, or more than `limit` from it. */
bool ssi_model_is_clear(const gap_model *model, double limit);

/* The gap's coefficient of x^i y^j. */
static inline double gap_term(const gap_model *model, int i, int j)
{
    return model->values.term[series_index(i, j)].x;
}

/* The gap and the field cell's two parameters at a point. */
vec3 ssi_model_at(const gap_model *model, double x, double y);

/* The gap with its first and second derivatives. */
typedef struct local_gap {
    double value, dx, dy, dxx, dxy, dyy;
} local_gap;

local_gap ssi_model_gap_at(const gap_model *model, double x, double y);

/* For |x| <= reach_x and |y| <= reach_y, bounds on how far the gap's second derivatives (by xx, xy and yy)
 * stray from their central values. */
vec3 ssi_model_hessian_drift(const gap_model *model, double reach_x, double reach_y);

#endif
