#include "modeling/section/newton.h"

#include "kernel/curve/curve.h"

#include <float.h>

enum {
    MAX_NEWTON_STEPS = 12
};

/* Of the tolerance: a residual this small is solved. At the least tolerance it is still above round-off. */
static const double SOLVED_SHARE = 1e-3;

/* A point of a surface with its first derivatives. */
typedef struct surface_frame {
    vec3 point, du, dv;
} surface_frame;

static surface_frame frame_at(const ssi_surface *surface, const double uv[2])
{
    double point[3];
    double du[3];
    double dv[3];
    ssi_surface_evaluate(surface, uv[0], uv[1], point, du, dv);
    return (surface_frame){vec3_load(point), vec3_load(du), vec3_load(dv)};
}

/* The step in (u, v) whose image in the tangent plane is nearest to `move`. At a pole only the parameter that
 * moves the point changes. */
static void frame_step(const surface_frame *frame, vec3 move, double step[2])
{
    const vec3 normal = cross(frame->du, frame->dv);
    const double area = dot(normal, normal);
    const double e = dot(frame->du, frame->du);
    const double g = dot(frame->dv, frame->dv);
    if (area > DBL_EPSILON * square(greater(e, g))) {
        step[0] = dot(cross(move, frame->dv), normal) / area;
        step[1] = dot(cross(frame->du, move), normal) / area;
        return;
    }
    step[0] = e > g ? dot(move, frame->du) / e : 0;
    step[1] = e <= g && g > 0 ? dot(move, frame->dv) / g : 0;
}

static void take_step(const ssi_surface *surface, const double step[2], double uv[2])
{
    for (int k = 0; k < 2; ++k)
        uv[k] = clamp(uv[k] + step[k], axis_low(&surface->axes[k]), axis_high(&surface->axes[k]));
}

static vec3 carried_point(const ssi_spline *curve, const ssi_surface *carrier, double t, vec3 *velocity)
{
    double point[3];
    double tangent[3];
    ssi_spline_evaluate(curve, t, point, tangent);

    const surface_frame frame = frame_at(carrier, point);
    *velocity = add_scaled(scale(frame.du, tangent[0]), tangent[1], frame.dv);
    return frame.point;
}

/* The 3 x 3 system C' dt - Su du - Sv dv = S - C, solved along the normal first. */
bool ssi_pierce_surface(const ssi_spline *curve, const ssi_surface *carrier, const ssi_surface *surface,
                        double tolerance, piercing *at)
{
    for (int round = 0; round < MAX_NEWTON_STEPS; ++round) {
        vec3 velocity;
        at->xyz = carried_point(curve, carrier, at->t, &velocity);
        const surface_frame frame = frame_at(surface, at->uv);
        const vec3 gap = sub(at->xyz, frame.point);
        if (norm(gap) <= SOLVED_SHARE * tolerance)
            return true;
        const vec3 normal = cross(frame.du, frame.dv);
        const double dt = -dot(gap, normal) / dot(velocity, normal);
        if (!isfinite(dt))
            return false;
        const double t = clamp(at->t + dt, curve_low(curve), curve_high(curve));
        double step[2];
        frame_step(&frame, add_scaled(gap, t - at->t, velocity), step);
        take_step(surface, step, at->uv);
        at->t = t;
    }
    return false;
}
