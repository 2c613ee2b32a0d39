/* Parts of a result curve, with their p-curves, turning points and shapes. New arrays lie in the arena, and
 * false means that it ran out. A polyline is not kept. */
#ifndef SSI_MODELING_IMPRINT_SUBCURVE_H
#define SSI_MODELING_IMPRINT_SUBCURVE_H

#include "kernel/curve/curve.h"
#include "ssi/result.h"

/* The part over a range of the curve's parameter, on the same parameter. The caller sets its vertices.
 * @param ends  Each is NULL, or a point near that end to which all three splines are moved. */
bool ssi_subcurve_between(arena *memory, const ssi_graph_curve *curve, const double range[2],
                          const ssi_graph_vertex *const ends[2], ssi_graph_curve *part);

/* One curve from two parts of one closed curve, of which `second` starts where `first` ends. */
bool ssi_subcurve_join(arena *memory, const ssi_graph_curve *first, const ssi_graph_curve *second,
                       ssi_graph_curve *joined);

/* Replaces a spline by a copy with one end moved. `near` is the length of that move in space, in the units in
 * which the curve is fastest. */
bool ssi_curve_move_end(arena *memory, ssi_spline *curve, int end, vec3 to, double near);

/* The parameter, or an inner knot if the curve is within `reach` there: a cut beside it would leave a sliver
 * of a span. */
double ssi_snap_to_knot(const ssi_spline *curve, double t, double reach);

/* Moves the curve's arrays into the arena. */
bool ssi_subcurve_keep(arena *memory, ssi_graph_curve *curve);

ssi_graph_vertex ssi_subcurve_vertex_at(const ssi_graph_curve *curve, double t, ssi_vertex_kind kind);

static inline const ssi_spline *pcurve_on(const ssi_graph_curve *curve, int side)
{
    return side == 0 ? &curve->on_a : &curve->on_b;
}

static inline const double *vertex_parameters(const ssi_graph_vertex *vertex, int side)
{
    return side == 0 ? vertex->on_a : vertex->on_b;
}

#endif
