#include "exchange/step/shape_pcurves.h"

#include "kernel/curve/interpolate.h"

enum {
    LINEAR_PROBES = 3
};

/* In millimetres: how closely the new p-curve follows the old, unless the edge is looser. */
static const double LEAST_MISS = 2e-8;

typedef struct reparametrisation {
    const ssi_edge *edge;
    const ssi_surface *surface;
    ssi_spline pcurve;
} reparametrisation;

static vec3 image_of(const reparametrisation *change, vec3 uv)
{
    double point[3];
    ssi_surface_evaluate(change->surface, uv.x, uv.y, point, NULL, NULL);
    return vec3_load(point);
}

static vec3 old_point(const reparametrisation *change, double s)
{
    const ssi_shape *shape = change->edge->shape;
    if (s <= shape->range[0] || s >= shape->range[1])
        return curve_end(&change->pcurve, s >= shape->range[1]);
    return curve_point(&change->pcurve, ssi_spline_nearest(&change->edge->curve, ssi_shape_point(shape, s)));
}

static double sample_old(void *user, const double s[NODE_COUNT], bool first, vec3 values[NODE_COUNT])
{
    const reparametrisation *change = user;
    for (int i = !first; i < NODE_COUNT; ++i)
        values[i] = old_point(change, s[i]);
    return LEAST_MISS + change->edge->tolerance;
}

static double miss_old(void *user, double s, vec3 value)
{
    return distance(image_of(user, value), image_of(user, old_point(user, s)));
}

bool ssi_step_pcurve_of_shape(arena *memory, const ssi_edge *edge, const ssi_surface *surface,
                              ssi_spline *pcurve)
{
    reparametrisation change = {edge, surface, *pcurve};
    const double *range = edge->shape->range;
    curve_draft line, fitted;
    if (!ssi_spline_segment(memory, 2, pcurve->points, pcurve->points + 2 * (pcurve->count - 1), range[0],
                            range[1], &line))
        return false;
    *pcurve = line.spline;
    double miss = 0;
    for (int i = 1; i <= LINEAR_PROBES; ++i) {
        const double s = curve_parameter(pcurve, i / (LINEAR_PROBES + 1.5));
        miss = greater(miss, miss_old(&change, s, curve_point(pcurve, s)));
    }
    if (miss <= LEAST_MISS + edge->tolerance)
        return true;
    if (!ssi_interpolate(memory, &(node_source){&change, 2, sample_old, miss_old}, &line.spline, &fitted,
                         &miss))
        return false;
    *pcurve = fitted.spline;
    return true;
}
