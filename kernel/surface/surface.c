/* What every kind of surface answers alike. */
#include "kernel/surface/surface.h"

#include "kernel/base/geometry_check.h"

int ssi_axis_span(const surface_axis *axis, double t)
{
    int low = 0;
    int high = axis->spans;
    while (high - low > 1) {
        const int middle = low + (high - low) / 2;
        if (axis->joints[middle].at <= t)
            low = middle;
        else
            high = middle;
    }
    return low;
}

double ssi_axis_parameter(const surface_axis *axis, int span, double s)
{
    const double low = axis->joints[span].at;
    const double high = axis->joints[span + 1].at;
    if (s == 0)
        return low;
    if (s == 1)
        return high;
    const double t = axis->angular ? (low + high) / 2 + 2 * atan((2 * s - 1) * tan((high - low) / 4))
                                   : low + s * (high - low);
    return s > 0 && s < 1 ? clamp(t, low, high) : t;
}

double ssi_axis_fraction(const surface_axis *axis, int span, double t)
{
    const double low = axis->joints[span].at;
    const double high = axis->joints[span + 1].at;
    if (!axis->angular || t == low || t == high)
        return (t - low) / (high - low);
    const double s = (1 + tan((t - (low + high) / 2) / 2) / tan((high - low) / 4)) / 2;
    return t > low && t < high ? clamp(s, 0, 1) : s;
}

/* In model coordinates, with room for the error of the nets and for round-off. */
static box3 model_box(const ssi_surface *surface)
{
    const box3 box = box_moved(surface->tree[0].box, surface->origin);
    const double margin = surface->net_error + COORDINATE_NOISE * box_reach(box);
    const vec3 corner = {margin, margin, margin};
    return (box3){sub(box.low, corner), add(box.high, corner)};
}

double ssi_surface_reach(const ssi_surface *surface)
{
    return box_reach(box_moved(surface->tree[0].box, surface->origin)) + surface->net_error;
}

void ssi_surface_free(ssi_surface *surface)
{
    if (surface)
        ssi_arena_release(&surface->memory);
}

void ssi_surface_domain(const ssi_surface *surface, double domain[2][2])
{
    for (int direction = 0; direction < 2; ++direction) {
        domain[direction][0] = axis_low(&surface->axes[direction]);
        domain[direction][1] = axis_high(&surface->axes[direction]);
    }
}

void ssi_surface_box(const ssi_surface *surface, double low[3], double high[3])
{
    const box3 box = model_box(surface);
    vec3_store(box.low, low);
    vec3_store(box.high, high);
}

void ssi_surface_evaluate(const ssi_surface *surface, double u, double v, double point[3], double du[3],
                          double dv[3])
{
    const surface_axis *axes = surface->axes;
    const double uv[2] = {clamp(u, axis_low(&axes[0]), axis_high(&axes[0])),
                          clamp(v, axis_low(&axes[1]), axis_high(&axes[1]))};
    const int span[2] = {ssi_axis_span(&axes[0], uv[0]), ssi_axis_span(&axes[1], uv[1])};
    surface_jet jet;
    surface->evaluate(surface, span, uv, du || dv ? 1 : 0, &jet);
    if (point)
        vec3_store(add(surface->origin, jet.point), point);
    if (du)
        vec3_store(jet.du, du);
    if (dv)
        vec3_store(jet.dv, dv);
}
