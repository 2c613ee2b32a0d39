/* What the surfaces without exact nets share. */
#include "kernel/base/geometry_check.h"
#include "kernel/surface/fit.h"

/* As a share of the span: near the cube root of the round-off, where it balances the truncation error. */
#define DIFFERENCE_STEP 2e-6

bool ssi_source_set_box(ssi_surface *source, box3 box)
{
    source->tree = ssi_arena_take(&source->memory, 1, sizeof(box_node));
    if (source->tree)
        source->tree[0] = (box_node){.box = box};
    return source->tree != NULL;
}

/* The slope at t of the parabola through three values. */
static vec3 parabola_slope(const double at[3], vec3 first, vec3 second, vec3 third, double t)
{
    const vec3 before = scale(sub(second, first), 1 / (at[1] - at[0]));
    const vec3 after = scale(sub(third, second), 1 / (at[2] - at[1]));
    return lerp(before, after, ((t - at[0]) + (t - at[1])) / (at[2] - at[0]));
}

/* Writes the derivatives of du and of dv along one direction. */
static void differentiate_along(const ssi_surface *source, const int span[2], const double uv[2],
                                int direction, vec3 slopes[2])
{
    const joint *ends = source->axes[direction].joints + span[direction];
    const double step =
        greater(DIFFERENCE_STEP * (ends[1].at - ends[0].at), COORDINATE_NOISE * fabs(uv[direction]));
    const double middle = clamp(uv[direction], ends[0].at + step, ends[1].at - step);
    const double at[3] = {middle - step, middle, middle + step};
    surface_jet jets[3];
    for (int i = 0; i < 3; ++i) {
        const double place[2] = {direction == 0 ? at[i] : uv[0], direction == 1 ? at[i] : uv[1]};
        source->evaluate(source, span, place, 1, &jets[i]);
    }
    const double t = clamp(uv[direction], ends[0].at, ends[1].at);
    slopes[0] = parabola_slope(at, jets[0].du, jets[1].du, jets[2].du, t);
    slopes[1] = parabola_slope(at, jets[0].dv, jets[1].dv, jets[2].dv, t);
}

void ssi_source_differentiate(const ssi_surface *source, const int span[2], const double uv[2],
                              surface_jet *jet)
{
    vec3 by_u[2];
    vec3 by_v[2];
    differentiate_along(source, span, uv, 0, by_u);
    differentiate_along(source, span, uv, 1, by_v);
    jet->duu = by_u[0];
    jet->duv = lerp(by_u[1], by_v[0], 0.5);
    jet->dvv = by_v[1];
}
