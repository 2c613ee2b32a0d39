/* Integrals over faces by Green's theorem: that of f over the region is that of F dv round its loops, where
 * F(u, v) is the integral of f along u from the region's least u. */
#include "kernel/base/geometry_check.h"
#include "kernel/brep/model.h"
#include "kernel/surface/analytic.h"

/* Gauss's rule of 7 points must agree with Kronrod's of 15 to this share. The latter is then far better. */
#define FINE_AGREEMENT 1e-8
#define LOOSE_AGREEMENT 1e-3

enum {
    MAX_DEPTH = 12,
    MAX_HALVINGS = 128, /* In one stretch. Round-off in the integrand would have it halved everywhere. */
    TAME_DEGREE = 5,    /* A patch of higher degree may wind too far for a rule of three points. */
    ROUGH_PIECES = 6 /* The most stretches into which a rough integral divides a curve or a parameter line. */
};

typedef enum density {
    DENSITY_AREA,
    DENSITY_VOLUME,
    DENSITY_SOLID_ANGLE
} density;

typedef struct face_integral {
    const ssi_face *face;
    density kind;
    vec3 apex;        /* Relative to the surface's origin. */
    double agreement; /* 0 for a rough integral by one rule of three points. */
    watch *hook;
    double floor[2]; /* Of F, and of its integral: a difference that does not matter, over `agreement`. */

    const ssi_spline *pcurve;
    double v;
    int span[2];
    bool whole_line; /* `span` is to be found for each point. */
} face_integral;

typedef double integrand(face_integral *sum, double at);

static double integrate_part(face_integral *sum, integrand *function, double from, double to, double floor,
                             int depth, int *halvings)
{
    /* The abscissae from the end inwards, with Gauss's at the odd places. */
    static const double places[7] = {0.991455371120812639, 0.949107912342758525, 0.864864423359769073,
                                     0.741531185599394440, 0.586087235467691130, 0.405845151377397167,
                                     0.207784955007898468};
    static const double kronrod[8] = {0.022935322010529225, 0.063092092629978553, 0.104790010322250184,
                                      0.140653259715525919, 0.169004726639267903, 0.190350578064785410,
                                      0.204432940075298892, 0.209482141084727828};
    static const double gauss[4] = {0.129484966168869693, 0.279705391489276668, 0.381830050505118945,
                                    0.417959183673469388};
    if (!watch_goes_on(sum->hook, 4 * (size_t)surface_net_size(sum->face->surface)))
        return 0;
    const double middle = (from + to) / 2;
    const double half = (to - from) / 2;
    const double centre = function(sum, middle);
    if (sum->agreement == 0) {
        const double reach = half * sqrt(0.6);
        return half * (8 * centre + 5 * (function(sum, middle - reach) + function(sum, middle + reach))) / 9;
    }
    double fine = kronrod[7] * centre;
    double coarse = gauss[3] * centre;
    for (int i = 0; i < 7; ++i) {
        const double pair =
            function(sum, middle - half * places[i]) + function(sum, middle + half * places[i]);
        fine += kronrod[i] * pair;
        coarse += i % 2 ? gauss[i / 2] * pair : 0;
    }
    if (depth == MAX_DEPTH || *halvings == MAX_HALVINGS ||
        !(fabs((fine - coarse) * half) > sum->agreement * (fabs(fine * half) + floor)))
        return fine * half;
    ++*halvings;
    const double first = integrate_part(sum, function, from, middle, floor, depth + 1, halvings);
    return first + integrate_part(sum, function, middle, to, floor, depth + 1, halvings);
}

static double integrate(face_integral *sum, integrand *function, double from, double to, double floor)
{
    int halvings = 0;
    return integrate_part(sum, function, from, to, floor, 0, &halvings);
}

static double density_at(face_integral *sum, double u)
{
    const ssi_surface *surface = sum->face->surface;
    if (sum->whole_line)
        sum->span[0] = ssi_axis_span(&surface->axes[0], u);
    surface_jet jet;
    surface->evaluate(surface, sum->span, (const double[]){u, sum->v}, 1, &jet);
    const vec3 normal = cross(jet.du, jet.dv);
    const vec3 arm = sub(jet.point, sum->apex);
    if (sum->kind == DENSITY_AREA)
        return norm(normal);
    return dot(arm, normal) / (sum->kind == DENSITY_VOLUME ? 3 : 4 * SSI_PI * norm(arm) * dot(arm, arm));
}

static double inner_integral(face_integral *sum, double u, double v)
{
    const ssi_surface *surface = sum->face->surface;
    const surface_axis *axis = &surface->axes[0];
    const double start = sum->face->domain[0][0];
    const analytic_form *form = ssi_surface_analytic_form(surface);
    sum->v = v;
    sum->span[1] = ssi_axis_span(&surface->axes[1], v);
    sum->span[0] = ssi_axis_span(axis, start);
    sum->whole_line = false;
    if (form && (sum->kind == DENSITY_AREA || (sum->kind == DENSITY_VOLUME && form->type == SSI_PLANE)))
        return (u - start) * density_at(sum, start);
    const int first = sum->span[0];
    const int last = ssi_axis_span(axis, u);
    const int stride = sum->agreement == 0 ? 1 + (last - first) / ROUGH_PIECES : 1;
    sum->whole_line = stride > 1;
    double total = 0;
    for (int span = first; span <= last; span += stride) {
        const double from = span == first ? start : axis->joints[span].at;
        const double to = span + stride > last ? u : axis->joints[span + stride].at;
        sum->span[0] = span;
        total += to > from ? integrate(sum, density_at, from, to, sum->floor[0]) : 0;
    }
    return total;
}

static double boundary_term(face_integral *sum, double t)
{
    double uv[2];
    double rate[2];
    ssi_spline_evaluate(sum->pcurve, t, uv, rate);
    return rate[1] == 0 ? 0 : inner_integral(sum, uv[0], uv[1]) * rate[1];
}

/* A segment is divided where it crosses the lines between patches in v, across which F is less smooth. */
static double along_segment(face_integral *sum, const ssi_spline *pcurve)
{
    const vec3 start = curve_end(pcurve, 0);
    const vec3 end = curve_end(pcurve, 1);
    if (start.y == end.y)
        return 0;
    const bool rising = end.y > start.y;
    const vec3 low = rising ? start : end;
    const vec3 high = rising ? end : start;
    const ssi_spline by_v = {2,
                             1,
                             2,
                             (const double[]){low.y, low.y, high.y, high.y},
                             (const double[]){low.x, low.y, high.x, high.y},
                             NULL};
    const surface_axis *axis = &sum->face->surface->axes[1];
    const int first = ssi_axis_span(axis, low.y);
    const int last = ssi_axis_span(axis, high.y);
    const int stride = sum->agreement == 0 ? 1 + (last - first) / ROUGH_PIECES : 1;
    sum->pcurve = &by_v;
    double total = 0;
    for (int span = first; span <= last; span += stride) {
        const double from = span == first ? low.y : axis->joints[span].at;
        const double to = span + stride > last ? high.y : axis->joints[span + stride].at;
        total += to > from ? integrate(sum, boundary_term, from, to, sum->floor[1]) : 0;
    }
    sum->pcurve = NULL;
    return rising ? total : -total;
}

static double along_curve(face_integral *sum, const ssi_spline *pcurve)
{
    const bool flat = sum->face->surface->axes[0].degree == 1;
    const size_t stride =
        sum->agreement == 0 && !flat ? 1 + ssi_spline_span_count(pcurve) / (2 * ROUGH_PIECES) : 1;
    sum->pcurve = pcurve;
    double total = 0;
    double from = curve_low(pcurve);
    for (size_t span = pcurve->degree, passed = 0; span < pcurve->count; ++span) {
        const double to = pcurve->knots[span + 1];
        if (!curve_has_span(pcurve, span) || (++passed % stride && to < curve_high(pcurve)))
            continue;
        total += integrate(sum, boundary_term, from, to, sum->floor[1]);
        from = to;
    }
    return total;
}

/* What the integral's size could be is judged from the face's box; a thousandth of that is the floor. */
static double integrate_face(const ssi_face *face, density kind, vec3 apex, double agreement, watch *hook)
{
    const box3 box = face_box(face);
    double size = kind == DENSITY_SOLID_ANGLE ? 1 : square(box_diagonal(box));
    if (kind == DENSITY_VOLUME)
        size *= box_diagonal(box_with_point(box, apex));
    size *= 1e-3;
    face_integral sum = {face,      kind, sub(apex, face->surface->origin),
                         agreement, hook, .floor = {size / (face->domain[1][1] - face->domain[1][0]), size}};
    double total = 0;
    for (size_t l = 0; l < face->loop_count; ++l) {
        for (size_t c = 0; c < face->loops[l].count; ++c) {
            const ssi_coedge *coedge = &face->loops[l].coedges[c];
            const double share = (coedge->straight ? along_segment : along_curve)(&sum, &coedge->pcurve);
            total += coedge->reversed ? -share : share;
        }
    }
    return kind != DENSITY_AREA && face->reversed ? -total : total;
}

double ssi_face_area(const ssi_face *face)
{
    return integrate_face(face, DENSITY_AREA, face->surface->origin, FINE_AGREEMENT, NULL);
}

double ssi_face_volume(const ssi_face *face, vec3 apex, bool rough, watch *hook)
{
    const surface_axis *axes = face->surface->axes;
    const bool tame = axes[0].degree <= TAME_DEGREE && axes[1].degree <= TAME_DEGREE;
    return integrate_face(face, DENSITY_VOLUME, apex,
                          !rough ? FINE_AGREEMENT
                          : tame ? 0
                                 : LOOSE_AGREEMENT,
                          hook);
}

double ssi_face_solid_angle(const ssi_face *face, vec3 point, watch *hook)
{
    return integrate_face(face, DENSITY_SOLID_ANGLE, point, LOOSE_AGREEMENT, hook);
}

double ssi_model_area(const ssi_model *model)
{
    double area = 0;
    for (size_t i = 0; i < model->face_count; ++i)
        area += ssi_face_area(&model->faces[i]);
    return area;
}

double ssi_shell_volume(const ssi_model *model, size_t shell)
{
    if (shell >= model->shell_count)
        return 0;
    const vec3 apex = ssi_shell_apex(model, shell);
    double volume = 0;
    for (size_t i = 0; i < model->shells[shell].face_count; ++i)
        volume +=
            ssi_face_volume(&model->faces[model->shells[shell].first_face + i], apex, false, model->hook);
    return volume;
}

double ssi_model_volume(const ssi_model *model)
{
    double volume = 0;
    for (size_t i = 0; i < model->shell_count; ++i)
        if (model->shells[i].solid != SSI_NO_INDEX)
            volume += ssi_shell_volume(model, i);
    return volume;
}
