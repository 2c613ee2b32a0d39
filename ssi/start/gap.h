/* A polynomial for the gap between a net and a cell, with a bound on its error.
 *
 * A cell's chart is a polynomial height h(x, y) that follows the cell to high order, so that z - h(x, y) is
 * an implicit equation of it. Putting the other net into that equation gives the gap. The error falls as the
 * eighth power of the cells' size, whatever the gap is, so surfaces that run close cost no more than others.
 */
#ifndef SSI_START_GAP_H
#define SSI_START_GAP_H

#include "ssi/start/cell.h"

/* The three quantities of a model: the gap, and the chart cell's two parameters, from -1 to 1, beneath. */
enum {
    MODEL_GAP = 0,
    MODEL_UNDER = 1,
    MODEL_QUANTITIES = 3
};

struct chart {
    frame axes; /* x and y agree with the cell's parameters to first order; z is along the normal. */
    double term[MODEL_QUANTITIES][SERIES_TERMS];
    double error[MODEL_QUANTITIES]; /* On the cell itself. */
    double per_length[2];           /* The most that x and y change over a unit of length. */
};

/* Polynomials on [-1, 1]^2, which is the net's rectangle. Wherever that lies over the chart's cell, the true
 * quantities are within `error` of them, and the gap's partial derivatives are within `slope_error`. */
typedef struct gap_model {
    double term[MODEL_QUANTITIES][SERIES_TERMS];
    double error[MODEL_QUANTITIES];
    double slope_error;
    double chart_error;   /* The part of the gap's error that only a smaller chart cell can lessen. */
    double under_room[2]; /* Over the cell means |under| <= under_room: 1, and room for a contact. */
    double length[2];     /* How far the point moves, at the centre, for a unit of each variable. */
    double sweep[2][2];   /* sweep[i][k]: how far variable i moves across the chart's x (k = 0) or y. */
} gap_model;

/* A rectangle of a Bezier net. */
typedef struct net_window {
    const vec4 *net;
    int degree[2];
    bool rational;
    double low[2], high[2];
} net_window;

net_window ssi_cell_window(const cell *c);

/* The chart of a cell that is flat enough for one, made on first use; else NULL. */
const chart *ssi_cell_chart(job *task, cell *c);

/* Fails if the window is too large for its series to converge. */
bool ssi_model_gap(job *task, const net_window *window, const chart *height, gap_model *model);

/* A bound on how far a polynomial strays from its constant term on [-1, 1]^2. */
double ssi_terms_variation(const double term[SERIES_TERMS]);

/* Whether the model shows that the window is nowhere in contact with the chart's cell. */
bool ssi_model_is_clear(const job *task, const gap_model *model);

/* A polynomial's value with its first and second derivatives. */
typedef struct local_value {
    double value, dx, dy, dxx, dxy, dyy;
} local_value;

local_value ssi_terms_at(const double term[SERIES_TERMS], double x, double y);

/* A bound, for |x| <= reach[0] and |y| <= reach[1], on how far the derivative of order (nx, ny) strays from
 * its value at the centre. */
double ssi_terms_derivative_variation(const double term[SERIES_TERMS], int nx, int ny, const double reach[2]);

#endif
