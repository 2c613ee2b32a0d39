#include "tests/ssi/engine/figure.h"

static figure analytic_figure(ssi_analytic_type type, vec3 origin, vec3 axis, double v_low, double v_high)
{
    figure shape = {.analytic = {.type = type, .domain = {{0, 2 * SSI_PI}, {v_low, v_high}}}};
    const vec3 z = unit(axis);
    const vec3 ref = fabs(z.x) < 0.9 ? X_AXIS : Y_AXIS;
    vec3_store(origin, shape.analytic.origin);
    vec3_store(z, shape.analytic.axis);
    vec3_store(unit(add_scaled(ref, -dot(ref, z), z)), shape.analytic.ref);
    return shape;
}

figure plane_figure(vec3 origin, vec3 axis, double half)
{
    figure shape = analytic_figure(SSI_PLANE, origin, axis, -half, half);
    shape.analytic.domain[0][0] = -half;
    shape.analytic.domain[0][1] = half;
    return shape;
}

figure cylinder_figure(vec3 origin, vec3 axis, double radius, double half)
{
    figure shape = analytic_figure(SSI_CYLINDER, origin, axis, -half, half);
    shape.analytic.radius = radius;
    return shape;
}

figure cone_figure(vec3 apex, vec3 axis, double half_angle, double height)
{
    figure shape = analytic_figure(SSI_CONE, apex, axis, 0, height);
    shape.analytic.half_angle = half_angle;
    return shape;
}

figure sphere_figure(vec3 centre, vec3 axis, double radius)
{
    figure shape = analytic_figure(SSI_SPHERE, centre, axis, -SSI_PI / 2, SSI_PI / 2);
    shape.analytic.radius = radius;
    return shape;
}

figure torus_figure(vec3 centre, vec3 axis, double radius, double minor_radius)
{
    figure shape = analytic_figure(SSI_TORUS, centre, axis, 0, 2 * SSI_PI);
    shape.analytic.radius = radius;
    shape.analytic.minor_radius = minor_radius;
    return shape;
}

static double node(int i, int degree)
{
    return (1 - cos(SSI_PI * i / degree)) / 2;
}

/* Values at the nodes become Bezier points: divided differences, then Horner's rule in the Bernstein basis.
 */
static void interpolate(vec4 *line, ptrdiff_t stride, int degree)
{
    vec4 difference[FIGURE_SIDE] = {{0}};
    vec4 sum[FIGURE_SIDE] = {{0}};
    for (int i = 0; i <= degree; ++i)
        difference[i] = line[i * stride];
    for (int order = 1; order <= degree; ++order)
        for (int i = degree; i >= order; --i)
            difference[i] = scale4(sub4(difference[i], difference[i - 1]),
                                   1 / (node(i, degree) - node(i - order, degree)));
    sum[0] = difference[degree];
    for (int n = 1; n <= degree; ++n) {
        const double root = node(degree - n, degree);
        for (int i = n; i >= 0; --i) {
            const vec4 kept = add_scaled4(difference[degree - n], -root * (n - i) / n, sum[i]);
            sum[i] = i > 0 ? add_scaled4(kept, (1 - root) * i / n, sum[i - 1]) : kept;
        }
    }
    for (int i = 0; i <= degree; ++i)
        line[i * stride] = sum[i];
}

figure polynomial_figure(polynomial_map *map, const void *user, int degree_s, int degree_t)
{
    figure shape = {.is_nurbs = true, .degree = {degree_s, degree_t}, .count = {degree_s + 1, degree_t + 1}};
    vec4 values[FIGURE_SIDE * FIGURE_SIDE];
    for (int k = 0; k < 2; ++k)
        for (int i = 0; i < shape.count[k]; ++i)
            shape.knots[k][shape.count[k] + i] = 1;
    for (int i = 0; i <= degree_s; ++i) {
        for (int j = 0; j <= degree_t; ++j)
            values[i * FIGURE_SIDE + j] =
                homogenise(map(user, 2 * node(i, degree_s) - 1, 2 * node(j, degree_t) - 1), 1);
        interpolate(&values[i * FIGURE_SIDE], 1, degree_t);
    }
    for (int j = 0; j <= degree_t; ++j) {
        interpolate(&values[j], FIGURE_SIDE, degree_s);
        for (int i = 0; i <= degree_s; ++i)
            shape.net[i][j] = values[i * FIGURE_SIDE + j];
    }
    return shape;
}

double bowl(double x, double y)
{
    return 0.25 * x * x + 0.2 * x * y - 0.3 * y * y - 0.08 * y * y * y;
}

typedef struct placed_field {
    field *f;
    const void *user;
    double angle;
    vec3 centre;
} placed_field;

static vec3 upper_graph(const void *user, double x, double y)
{
    const placed_field *p = user;
    const double dx = x - p->centre.x;
    const double dy = y - p->centre.y;
    return (vec3){x, y,
                  bowl(x, y) + p->f(p->user, cos(p->angle) * dx + sin(p->angle) * dy,
                                    cos(p->angle) * dy - sin(p->angle) * dx) /
                                   2};
}

static vec3 lower_graph(const void *user, double s, double t)
{
    (void)user;
    const double x = 1.44 * s - 0.6 * t;
    const double y = 0.6 * s + 1.44 * t;
    return (vec3){x, y, bowl(x, y)};
}

void graph_figures(field *f, const void *user, int degree, double angle, vec3 centre, figure pair[2])
{
    const placed_field placed = {f, user, angle, centre};
    const int full = degree > 3 ? degree : 3;
    pair[0] = polynomial_figure(upper_graph, &placed, full, full);
    pair[1] = polynomial_figure(lower_graph, NULL, 3, 3);
}

double roll_between(dice *rng, double low, double high)
{
    /* A counter, scrambled by multiplying and folding. */
    uint64_t bits = rng->state += 0x9e3779b97f4a7c15U;
    for (int round = 0; round < 3; ++round)
        bits = (bits ^ (bits >> 31)) * 0xd6e8feb86659fd93U;
    return low + (high - low) * ldexp((double)(bits >> 11), -53);
}

int roll_below(dice *rng, int count)
{
    return (int)roll_between(rng, 0, count);
}

vec3 roll_direction(dice *rng)
{
    const double z = roll_between(rng, -1, 1);
    const double angle = roll_between(rng, 0, 2 * SSI_PI);
    return (vec3){sqrt(1 - z * z) * cos(angle), sqrt(1 - z * z) * sin(angle), z};
}

motion shifting(vec3 by)
{
    return (motion){{X_AXIS, Y_AXIS, Z_AXIS}, 1, by};
}

motion roll_motion(dice *rng, double factor, double away)
{
    const vec3 x = roll_direction(rng);
    const vec3 y = unit(cross(x, roll_direction(rng)));
    return (motion){{x, y, cross(x, y)}, factor, scale(roll_direction(rng), away)};
}

static vec3 turned(const motion *move, vec3 d)
{
    return add_scaled(add_scaled(scale(move->axis[0], d.x), d.y, move->axis[1]), d.z, move->axis[2]);
}

vec3 moved_point(const motion *move, vec3 point)
{
    return add_scaled(move->shift, move->factor, turned(move, point));
}

void move_figure(figure *shape, const motion *move)
{
    for (int i = 0; i < shape->count[0]; ++i)
        for (int j = 0; j < shape->count[1]; ++j)
            shape->net[i][j] =
                homogenise(moved_point(move, dehomogenise(shape->net[i][j])), shape->net[i][j].w);
    ssi_analytic *form = &shape->analytic;
    vec3_store(moved_point(move, vec3_load(form->origin)), form->origin);
    vec3_store(turned(move, vec3_load(form->axis)), form->axis);
    vec3_store(turned(move, vec3_load(form->ref)), form->ref);
    form->radius *= move->factor;
    form->minor_radius *= move->factor;
    for (int end = 0; end < 2; ++end) {
        form->domain[0][end] *= form->type == SSI_PLANE ? move->factor : 1;
        form->domain[1][end] *= form->type == SSI_SPHERE || form->type == SSI_TORUS ? 1 : move->factor;
    }
}

ssi_surface *create_surface(const figure *shape)
{
    ssi_surface *surface = NULL;
    if (!shape->is_nurbs) {
        (void)ssi_surface_create_analytic(&shape->analytic, NULL, &surface, NULL);
        return surface;
    }
    double points[3 * FIGURE_SIDE * FIGURE_SIDE];
    double weights[FIGURE_SIDE * FIGURE_SIDE];
    for (int n = 0; n < shape->count[0] * shape->count[1]; ++n) {
        const vec4 h = shape->net[n / shape->count[1]][n % shape->count[1]];
        vec3_store(dehomogenise(h), &points[3 * n]);
        weights[n] = h.w;
    }
    const ssi_nurbs nurbs = {{(size_t)shape->degree[0], (size_t)shape->degree[1]},
                             {(size_t)shape->count[0], (size_t)shape->count[1]},
                             {shape->knots[0], shape->knots[1]},
                             points,
                             weights};
    (void)ssi_surface_create_nurbs(&nurbs, NULL, &surface, NULL);
    return surface;
}

figure dented_sheet(int spans, double width, double height, const int zeros[2])
{
    const int count = spans + 3;
    figure shape = {.is_nurbs = true, .degree = {3, 3}, .count = {count, count}};
    for (int i = 0; i < count + 4; ++i)
        shape.knots[0][i] = shape.knots[1][i] = clamp(i - 3, 0, spans);
    for (int n = 0; n < count * count; ++n) {
        const int index[2] = {n / count, n % count};
        double xy[2];
        bool is_low = true;
        for (int k = 0; k < 2; ++k) {
            const double *knots = &shape.knots[k][index[k]];
            const int first = (count - zeros[k]) / 2;
            xy[k] = width * ((knots[1] + knots[2] + knots[3]) / (3 * spans) - 0.5);
            is_low &= index[k] >= first && index[k] < first + zeros[k];
        }
        shape.net[index[0]][index[1]] = homogenise((vec3){xy[0], xy[1], is_low ? 0 : height}, 1);
    }
    return shape;
}
