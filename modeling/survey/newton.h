/* Local iterations on surfaces, in model coordinates. */
#ifndef SSI_MODELING_SURVEY_NEWTON_H
#define SSI_MODELING_SURVEY_NEWTON_H

#include "kernel/surface/surface.h"

/* Of the tolerance: a residual this small is solved. At the least tolerance it is still above round-off. */
#define SOLVED_SHARE 1e-3

/* A point of a surface with its first derivatives. */
typedef struct surface_frame {
    vec3 point, du, dv;
} surface_frame;

surface_frame ssi_frame_at(const ssi_surface *surface, const double uv[2]);

static inline vec3 frame_normal(const surface_frame *frame)
{
    return unit(cross(frame->du, frame->dv));
}

/* The step in (u, v) whose image in the tangent plane is nearest to `move`. At a pole only the parameter that
 * moves the point changes. */
void ssi_frame_step(const surface_frame *frame, vec3 move, double step[2]);

/* Moves `uv`, within the domain, to the foot of a point that lies near the surface, and returns that foot. */
vec3 ssi_follow_foot(const ssi_surface *surface, vec3 point, double tolerance, double uv[2]);

typedef struct piercing {
    double t;     /* On the curve. */
    double uv[2]; /* On the surface that it pierces. */
    vec3 xyz;
} piercing;

/* Solves C(t) = S(u, v) from the guess in `at` (Huang and Zhu, equation 5). C is a 3D curve, or the image of
 * a p-curve on `carrier`. False if that does not converge. */
bool ssi_pierce_surface(const ssi_spline *curve, const ssi_surface *carrier, const ssi_surface *surface,
                        double tolerance, piercing *at);

#endif
