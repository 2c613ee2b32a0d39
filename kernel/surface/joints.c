#include "kernel/surface/joints.h"

#include "kernel/base/geometry_check.h"
#include "kernel/math/bezier_basis.h"

/* Normals within this angle, in radians, agree. */
#define TANGENT_ANGLE 1e-6
/* A normal that round-off can turn by more than this angle has vanished. */
#define UNKNOWN_NORMAL_ANGLE 1e-3
/* The share by which derivatives may differ through the rounding of knots and weights. */
#define DERIVATIVE_NOISE 1e-12
/* Dividing by its weight moves a point of a pole by this share of the surface's size, at most. */
#define POLE_NOISE (4 * DBL_EPSILON)

/* A patch as seen from one of its edges: point l of the row `depth` away is at edge[depth inward + l along].
 */
typedef struct patch_side {
    const vec4 *edge;
    ptrdiff_t inward;
    ptrdiff_t along;
    int depth;    /* The degree across the edge. */
    int degree;   /* The degree along it. */
    double width; /* Of the span across it. */
} patch_side;

/* The patch after joint `index` or before it, at span `beside` of the other axis. */
static patch_side side_of(const ssi_surface *surface, int direction, int index, bool after, int beside)
{
    const surface_axis *axis = &surface->axes[direction];
    const int span = after ? index : index - 1;
    const int columns = surface->axes[1].spans;
    const vec4 *net =
        surface_net(surface, direction == 0 ? span * columns + beside : beside * columns + span);
    const ptrdiff_t row = surface->axes[1].degree + 1;
    const ptrdiff_t step = direction == 0 ? row : 1;
    return (patch_side){.edge = after ? net : net + axis->degree * step,
                        .inward = after ? step : -step,
                        .along = direction == 0 ? 1 : row,
                        .depth = axis->degree,
                        .degree = surface->axes[1 - direction].degree,
                        .width = axis->joints[span + 1].at - axis->joints[span].at};
}

static vec4 side_point(const patch_side *side, int depth, int l)
{
    return side->edge[depth * side->inward + l * side->along];
}

static vec4 combine_row(const patch_side *side, int depth, const double *basis)
{
    vec4 sum = {0, 0, 0, 0};
    for (int l = 0; l <= side->degree; ++l)
        sum = add_scaled4(sum, basis[l], side_point(side, depth, l));
    return sum;
}

double ssi_joints_coincidence(const ssi_surface *surface)
{
    return coincidence_distance(ssi_surface_reach(surface), box_diagonal(surface->tree[0].box));
}

/* The difference of two rational edges has a numerator of twice their degree, which these samples fix. */
double ssi_joints_gap(const ssi_surface *surface, int direction, int index, double enough)
{
    const surface_axis *other = &surface->axes[1 - direction];
    const int steps = 2 * other->degree;
    double gap = 0;
    for (int i = 0; i <= steps; ++i) {
        double basis[1][MAX_ORDER] = {{0}};
        basis_evaluate(other->degree, 0, (double)i / steps, 1, basis);
        for (int beside = 0; beside < other->spans; ++beside) {
            const patch_side before =
                side_of(surface, direction, index ? index : surface->axes[direction].spans, false, beside);
            const patch_side after = side_of(surface, direction, index, true, beside);
            gap = greater(gap, distance(dehomogenise(combine_row(&before, 0, basis[0])),
                                        dehomogenise(combine_row(&after, 0, basis[0]))));
            if (gap > enough || !surface_goes_on(surface, 1))
                return gap;
        }
    }
    return gap;
}

void ssi_joints_find_seam(ssi_surface *surface, int direction)
{
    const surface_axis *axis = &surface->axes[direction];
    const double same = ssi_joints_coincidence(surface);
    const joint_kind kind = ssi_joints_gap(surface, direction, 0, same) <= same ? JOINT_SEAM : JOINT_BORDER;
    axis->joints[0].kind = axis->joints[axis->spans].kind = kind;
}

static void measure_line(ssi_surface *surface, int direction, int index)
{
    const int spans = surface->axes[1 - direction].spans;
    const bool after = index < surface->axes[direction].spans;
    box3 box = box_of_point(dehomogenise(*side_of(surface, direction, index, after, 0).edge));
    for (int beside = 0; beside < spans && surface_goes_on(surface, 1); ++beside) {
        const patch_side side = side_of(surface, direction, index, after, beside);
        for (int l = 0; l <= side.degree; ++l)
            box = box_with_point(box, dehomogenise(side_point(&side, 0, l)));
    }
    joint *line = &surface->axes[direction].joints[index];
    line->centre = box_middle(box);
    line->spread = box_diagonal(box) / 2;
    if (line->spread <= POLE_NOISE * box_reach(surface->tree[0].box))
        line->spread = 0;
}

void ssi_joints_measure(ssi_surface *surface, int direction)
{
    const surface_axis *axis = &surface->axes[direction];
    for (int index = 0; index <= axis->spans; ++index)
        if (axis->joints[index].kind >= JOINT_CREASE)
            measure_line(surface, direction, index);
    if (axis->joints[0].spread <= ssi_joints_coincidence(surface))
        axis->joints[0].kind = axis->joints[axis->spans].kind = JOINT_BORDER;
}

/* The derivative into the patch of the curve through edge point l, over the degree, with that of the
 * logarithm of its weight in w. `leverage` receives what it gains from an error in a control point. */
static vec4 inward_derivative(const patch_side *side, int l, double *leverage)
{
    const vec4 edge = side_point(side, 0, l);
    const vec4 inner = side_point(side, 1, l);
    *leverage = inner.w / (edge.w * side->width);
    const vec3 derivative = scale(sub(dehomogenise(inner), dehomogenise(edge)), *leverage);
    return (vec4){derivative.x, derivative.y, derivative.z, *leverage - 1 / side->width};
}

/* Two patches join C1 if every curve of control points across the edge does, and the slope of the weights
 * jumps by the same share in all. Derivatives that vanish on the whole edge say nothing about the normals. */
static bool derivatives_agree(const patch_side *before, const patch_side *after, double noise)
{
    double first_jump = 0;
    bool moving = false;
    for (int l = 0; l <= before->degree; ++l) {
        double leverage[2];
        const vec4 back = inward_derivative(before, l, &leverage[0]);
        const vec4 jump = add4(back, inward_derivative(after, l, &leverage[1]));
        const double speed = norm(spatial_part(back));
        const double both = leverage[0] + leverage[1];
        if (l == 0)
            first_jump = jump.w;
        if (norm(spatial_part(jump)) > noise * both + DERIVATIVE_NOISE * speed ||
            fabs(jump.w - first_jump) > DERIVATIVE_NOISE * (both + 1 / before->width + 1 / after->width))
            return false;
        moving = moving || speed * UNKNOWN_NORMAL_ANGLE > noise * both;
    }
    return moving;
}

/* The unit vector along tangent x inward, where `inward` leads to the first row that leaves the tangent's
 * line, and the angle by which round-off can turn it. That angle is infinite if no row does. */
static double side_normal(const patch_side *side, double basis[][MAX_ORDER], double noise, vec3 *normal)
{
    const vec4 edge = combine_row(side, 0, basis[0]);
    const vec4 slope = combine_row(side, 0, basis[1]);
    const vec3 point = dehomogenise(edge);
    const vec3 tangent = scale(add_scaled(spatial_part(slope), -slope.w, point), 1 / edge.w);
    for (int depth = 1; depth <= side->depth; ++depth) {
        const vec3 inward = sub(dehomogenise(combine_row(side, depth, basis[0])), point);
        const vec3 product = cross(tangent, inward);
        const double uncertainty = noise * (norm(tangent) + side->degree * norm(inward));
        if (uncertainty < UNKNOWN_NORMAL_ANGLE * norm(product)) {
            *normal = unit(product);
            return uncertainty / norm(product);
        }
    }
    return HUGE_VAL;
}

/* The determinant that vanishes where the tangent planes agree has a degree below the number of samples.
 * An edge on which no normal is known counts as sharp, unless it has no length. */
static bool normals_agree(const patch_side *before, const patch_side *after, bool rational, double noise)
{
    const int samples = (rational ? 4 : 3) * before->degree;
    bool known = false;
    for (int i = 0; i < samples; ++i) {
        const double even = (i + 0.5) / samples;
        double basis[2][MAX_ORDER];
        basis_evaluate(before->degree, 1, even * even * (3 - 2 * even), 1, basis);
        vec3 normals[2] = {{0, 0, 0}, {0, 0, 0}};
        const double uncertainty =
            side_normal(before, basis, noise, &normals[0]) + side_normal(after, basis, noise, &normals[1]);
        if (isinf(uncertainty))
            continue;
        if (norm(add(normals[0], normals[1])) > TANGENT_ANGLE + uncertainty)
            return false;
        known = true;
    }
    for (int l = 1; !known && l <= before->degree; ++l)
        if (distance(dehomogenise(side_point(before, 0, l)), dehomogenise(*before->edge)) > noise)
            return false;
    return true;
}

static joint_kind classify(const ssi_surface *surface, int direction, int index)
{
    const double noise = COORDINATE_NOISE * ssi_surface_reach(surface);
    joint_kind kind = JOINT_C1;
    for (int beside = 0; beside < surface->axes[1 - direction].spans && surface_goes_on(surface, 4);
         ++beside) {
        const patch_side before = side_of(surface, direction, index, false, beside);
        const patch_side after = side_of(surface, direction, index, true, beside);
        if (derivatives_agree(&before, &after, noise))
            continue;
        if (!normals_agree(&before, &after, surface->rational, noise))
            return JOINT_CREASE;
        kind = JOINT_TANGENT;
    }
    return kind;
}

void ssi_joints_smooth_creases(ssi_surface *surface, int direction)
{
    const surface_axis *axis = &surface->axes[direction];
    const double same = ssi_joints_coincidence(surface);
    for (int index = 1; index < axis->spans; ++index) {
        joint *line = &axis->joints[index];
        if (line->kind != JOINT_CREASE || line->spread <= same)
            continue;
        line->kind = classify(surface, direction, index);
        if (line->kind != JOINT_CREASE)
            line->spread = HUGE_VAL;
    }
}
