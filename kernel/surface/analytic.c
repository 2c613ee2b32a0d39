#include "kernel/surface/analytic.h"

#include "kernel/base/geometry_check.h"
#include "kernel/surface/build.h"

/* An apex within this share of the range from its end is that end; a span between them would be a sliver. */
#define APEX_AT_END 1e-12
/* Radii within this share of each other make a horn torus, which meets its axis once and not twice. */
#define HORN_NOISE 1e-14

enum {
    MAX_AXIS_CROSSINGS = 4, /* Two in a turn, and a range of a turn overlaps two. */
    MAX_PROFILE_POINTS = 3 * (5 + MAX_AXIS_CROSSINGS)
};

static inline void evaluate_plane(const analytic_form *form, const double uv[2], int order, surface_jet *jet)
{
    jet->point = add_scaled(add_scaled(form->centre, uv[0], form->frame.x), uv[1], form->frame.y);
    if (order < 1)
        return;
    jet->du = form->frame.x;
    jet->dv = form->frame.y;
    if (order > 1)
        jet->duu = jet->duv = jet->dvv = (vec3){0, 0, 0};
}

/* r and z hold the profile's value and two derivatives. */
static inline void evaluate_turned(const analytic_form *form, double u, const double r[3], const double z[3],
                                   int order, surface_jet *jet)
{
    const axis_frame *frame = &form->frame;
    const double cosine = cos(u);
    const double sine = sin(u);
    const vec3 out = add_scaled(scale(frame->x, cosine), sine, frame->y);
    jet->point = add_scaled(add_scaled(form->centre, r[0], out), z[0], frame->z);
    if (order < 1)
        return;
    const vec3 ahead = add_scaled(scale(frame->y, cosine), -sine, frame->x);
    jet->du = scale(ahead, r[0]);
    jet->dv = add_scaled(scale(out, r[1]), z[1], frame->z);
    if (order < 2)
        return;
    jet->duu = scale(out, -r[0]);
    jet->duv = scale(ahead, r[1]);
    jet->dvv = add_scaled(scale(out, r[2]), z[2], frame->z);
}

static inline void evaluate_ruled(const analytic_form *form, const double uv[2], int order, surface_jet *jet)
{
    const double r[3] = {form->radius + form->slope * uv[1], form->slope, 0};
    evaluate_turned(form, uv[0], r, (const double[]){uv[1], 1, 0}, order, jet);
}

static inline void evaluate_round(const analytic_form *form, const double uv[2], int order, surface_jet *jet)
{
    const double out = form->tube * cos(uv[1]);
    const double up = form->tube * sin(uv[1]);
    evaluate_turned(form, uv[0], (const double[]){form->radius + out, -up, -out},
                    (const double[]){up, out, -up}, order, jet);
}

void ssi_analytic_evaluate(const analytic_form *form, const double uv[2], int order, surface_jet *jet)
{
    if (form->type == SSI_PLANE)
        evaluate_plane(form, uv, order, jet);
    else if (form->type == SSI_CYLINDER || form->type == SSI_CONE)
        evaluate_ruled(form, uv, order, jet);
    else
        evaluate_round(form, uv, order, jet);
}

static void evaluate_analytic(const ssi_surface *surface, const int span[2], const double uv[2], int order,
                              surface_jet *jet)
{
    (void)span;
    ssi_analytic_evaluate(surface->form, uv, order, jet);
}

const analytic_form *ssi_surface_analytic_form(const ssi_surface *surface)
{
    return surface->evaluate == evaluate_analytic ? surface->form : NULL;
}

static bool set_linear_axis(ssi_surface *surface, int direction, const double *breaks, int spans)
{
    return ssi_surface_set_knot_axis(surface, direction, 1, spans, breaks, (const int[]){1, 1, 1});
}

static bool build_plane(ssi_surface *surface, const analytic_form *form, const double u[2], const double v[2])
{
    if (!set_linear_axis(surface, 0, u, 1) || !set_linear_axis(surface, 1, v, 1) ||
        !ssi_surface_take_nets(surface))
        return false;
    surface->origin =
        add(form->centre, frame_vector(&form->frame, (vec3){(u[0] + u[1]) / 2, (v[0] + v[1]) / 2, 0}));
    const vec3 centre = sub(form->centre, surface->origin);
    for (int i = 0; i < 4; ++i)
        surface->nets[i] =
            homogenise(add_scaled(add_scaled(centre, u[i / 2], form->frame.x), v[i % 2], form->frame.y), 1);
    return true;
}

static bool lies_inside(double t, const double range[2])
{
    const double margin = greater(APEX_AT_END * (range[1] - range[0]), COORDINATE_NOISE * fabs(t));
    return t > range[0] + margin && t < range[1] - margin;
}

/* a + b, or exactly zero where that is round-off, so that the profile meets the axis in one point. */
static double distance_from_axis(double a, double b, double size)
{
    return fabs(a + b) <= COORDINATE_NOISE * size ? 0 : a + b;
}

static bool set_ruled_profile(ssi_surface *surface, const analytic_form *form, const double v[2],
                              vec4 *profile)
{
    const double apex = form->slope != 0 ? -form->radius / form->slope : v[0];
    const int spans = lies_inside(apex, v) ? 2 : 1;
    const double breaks[3] = {v[0], spans == 2 ? apex : v[1], v[1]};
    for (int i = 0; i < 2 * spans; ++i) {
        const double at = breaks[(i + 1) / 2];
        profile[i] = (vec4){distance_from_axis(form->radius, form->slope * at, fabs(form->radius)), 0, at, 1};
    }
    return set_linear_axis(surface, 1, breaks, spans);
}

/* The angles inside v, rising, at which radius + tube cos v is zero. */
static int find_axis_crossings(const analytic_form *form, const double v[2],
                               double crossings[MAX_AXIS_CROSSINGS])
{
    const double cosine = -form->radius / form->tube;
    if (!(fabs(cosine) <= 1 + HORN_NOISE))
        return 0;
    const bool horn = fabs(cosine) >= 1 - HORN_NOISE;
    const double angle = acos(horn ? copysign(1, cosine) : cosine);
    const double first_turn = floor(v[0] / FULL_TURN);
    int count = 0;
    for (int i = 0; i < MAX_AXIS_CROSSINGS; i += horn ? 2 : 1) {
        const int turn = i / 2;
        const double at = (first_turn + turn) * FULL_TURN + (i % 2 ? FULL_TURN - angle : angle);
        if (at > v[0] + ANGLE_SLACK && at < v[1] - ANGLE_SLACK)
            crossings[count++] = at;
    }
    return count;
}

static bool set_round_profile(ssi_surface *surface, const analytic_form *form, const double v[2],
                              vec4 *profile)
{
    double crossings[MAX_AXIS_CROSSINGS];
    const int count = find_axis_crossings(form, v, crossings);
    if (!ssi_surface_set_angular_axis(surface, 1, v, crossings, count))
        return false;
    const surface_axis *axis = &surface->axes[1];
    for (int span = 0; span < axis->spans; ++span) {
        vec4 arc[3];
        ssi_axis_arc(axis, span, arc);
        for (int k = 0; k < 3; ++k) {
            const bool crossing = k != 1 && axis->joints[span + k / 2].kind == JOINT_CREASE;
            const double out = distance_from_axis(form->radius, form->tube * arc[k].x, fabs(form->tube));
            *profile++ = (vec4){crossing ? 0 : out, 0, form->tube * arc[k].y, arc[k].w};
        }
    }
    return true;
}

static bool build_turned(ssi_surface *surface, const analytic_form *form, const double u[2],
                         const double v[2])
{
    vec4 profile[MAX_PROFILE_POINTS];
    const bool ruled = form->type == SSI_CYLINDER || form->type == SSI_CONE;
    return ssi_surface_set_angular_axis(surface, 0, u, NULL, 0) &&
           (ruled ? set_ruled_profile(surface, form, v, profile)
                  : set_round_profile(surface, form, v, profile)) &&
           ssi_surface_revolve(surface, form->centre, &form->frame, profile);
}

ssi_status ssi_analytic_build(ssi_surface *surface, analytic_form form, const double u[2], const double v[2],
                              const char *field, ssi_error *error)
{
    if (!(form.type == SSI_PLANE ? build_plane(surface, &form, u, v) : build_turned(surface, &form, u, v)))
        return SSI_NO_MEMORY;
    surface->evaluate = evaluate_analytic;
    form.centre = sub(form.centre, surface->origin);
    return ssi_surface_set_form(surface, &form, sizeof form) ? ssi_surface_finish(surface, field, error)
                                                             : SSI_NO_MEMORY;
}
