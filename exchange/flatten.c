#include "exchange/flatten.h"

#include "fitting/polyline.h"
#include "kernel/curve/spline.h"

/* Of the curve's size. */
static const double CHORD_SHARE = 1e-4;

static polyline sample(arena *memory, const ssi_spline *spline, const double *parameters, size_t count)
{
    vec3 *corners = ssi_arena_take(memory, count, sizeof *corners);
    for (size_t i = 0; corners && i < count; ++i) {
        double point[3] = {0};
        ssi_spline_evaluate(spline, parameters[i], point, NULL);
        corners[i] = vec3_load(point);
    }
    return (polyline){corners, corners ? count : 0};
}

polyline ssi_flatten(arena *memory, const ssi_spline *spline)
{
    const double *parameters = spline->knots + 1;
    size_t count = spline->count;
    if (spline->degree > 1 &&
        !ssi_fit_polyline(memory, spline, CHORD_SHARE * box_diagonal(ssi_spline_box(spline)), &parameters,
                          &count))
        return (polyline){NULL, 0};
    return sample(memory, spline, parameters, count);
}

polyline ssi_flatten_curve(arena *memory, const ssi_graph_curve *curve)
{
    return curve->polyline_count > 0 ? sample(memory, &curve->curve, curve->polyline, curve->polyline_count)
                                     : ssi_flatten(memory, &curve->curve);
}
