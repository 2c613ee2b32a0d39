/* Recipes for surfaces and curves. */
#include "kernel/math/vector.h"
#include "tests/scenarios/operand.h"

static const double TURN = 2 * SSI_PI;
static const double HALF_WIDTH = 3;

static double *even_knots(operand *made, size_t degree, size_t count)
{
    double *knots = operand_take(made, count + degree + 1, sizeof *knots);
    for (size_t i = 0; i <= count + degree; ++i)
        knots[i] = clamp(((double)i - (double)degree) / (double)(count - degree), 0, 1);
    return knots;
}

/* From -HALF_WIDTH to HALF_WIDTH. */
static double across(size_t index, size_t count)
{
    return HALF_WIDTH * (2 * (double)index / (double)(count - 1) - 1);
}

/* Waves of about seven control points, which are as steep at any count. */
static void define_waves(operand *made, size_t degree, size_t count, double phase)
{
    const double *knots = even_knots(made, degree, count);
    double *points = operand_take(made, count * count, sizeof(double[3]));
    for (size_t i = 0; i < count; ++i)
        for (size_t k = 0; k < count; ++k) {
            const double height = 2 * sin(0.9 * (double)i + phase) * cos(0.7 * (double)k + 2 * phase);
            vec3_store((vec3){across(i, count), across(k, count), height / (double)count},
                       points + 3 * (i * count + k));
        }
    operand_define(
        made, (ssi_definition){.type = SSI_DEFINITION_NURBS,
                               .nurbs = {{degree, degree}, {count, count}, {knots, knots}, points, NULL}});
}

void hills(operand *made)
{
    define_waves(made, 3, by_size(made, 6, 400), 0);
}

void dunes(operand *made)
{
    define_waves(made, 3, by_size(made, 5, 300), 1);
}

void high_degree(operand *made)
{
    define_waves(made, by_size(made, 8, SSI_MAX_DEGREE), by_size(made, 9, 40), 2);
}

/* It has a crease at each knot. */
void folds(operand *made)
{
    define_waves(made, 1, by_size(made, 3, 30), 1);
}

static void define_offset(operand *made, double distance)
{
    ssi_definition *base = operand_take(made, 1, sizeof *base);
    *base = made->definition;
    operand_define(made, (ssi_definition){.type = SSI_DEFINITION_OFFSET, .base = base, .distance = distance});
}

void raised_hills(operand *made)
{
    define_waves(made, 3, by_size(made, 4, 40), 0);
    define_offset(made, 0.02);
}

/* Its axis is z, or x or y for a direction of 0 or 1. */
static void define_analytic(operand *made, ssi_analytic shape, int direction)
{
    shape.axis[direction] = 1;
    shape.ref[(direction + 1) % 3] = 1;
    operand_define(made, (ssi_definition){.type = SSI_DEFINITION_ANALYTIC, .analytic = shape});
}

void table(operand *made)
{
    define_analytic(made, (ssi_analytic){SSI_PLANE, {0, 0, 0.001}, .domain = {{-4, 4}, {-4, 4}}}, 2);
}

/* The flat meshes lie in it. */
void ground(operand *made)
{
    define_analytic(made, (ssi_analytic){SSI_PLANE, .domain = {{-1, 1}, {-1, 1}}}, 2);
}

/* It rests on the ring. */
void lid(operand *made)
{
    define_analytic(made, (ssi_analytic){SSI_PLANE, {0, 0, 0.5}, .domain = {{-4, 4}, {-4, 4}}}, 2);
}

void ball(operand *made)
{
    define_analytic(
        made,
        (ssi_analytic){
            SSI_SPHERE, {0.9, 0.2, 0.1}, .radius = 1.1, .domain = {{0, TURN}, {-TURN / 4, TURN / 4}}},
        2);
}

void ring(operand *made)
{
    define_analytic(
        made, (ssi_analytic){SSI_TORUS, .radius = 1.5, .minor_radius = 0.5, .domain = {{0, TURN}, {0, TURN}}},
        2);
}

void pipe_along_x(operand *made)
{
    define_analytic(made, (ssi_analytic){SSI_CYLINDER, .radius = 1, .domain = {{0, TURN}, {-2, 2}}}, 0);
}

void pipe_along_y(operand *made)
{
    define_analytic(made, (ssi_analytic){SSI_CYLINDER, .radius = 1, .domain = {{0, TURN}, {-2, 2}}}, 1);
}

/* Its apex lies in the table. */
void funnel(operand *made)
{
    define_analytic(
        made, (ssi_analytic){SSI_CONE, {0, 0, 0.001}, .half_angle = 0.5, .domain = {{0, TURN}, {0, 2}}}, 0);
}

typedef vec3 point_rule(size_t index, size_t count);

static ssi_spline draw_curve(operand *made, size_t count, point_rule *point)
{
    double *points = operand_take(made, count, sizeof(double[3]));
    for (size_t i = 0; i < count; ++i)
        vec3_store(point(i, count), points + 3 * i);
    made->curve_count = 1;
    made->curves = operand_take(made, 1, sizeof *made->curves);
    return *made->curves = (ssi_spline){3, 3, count, even_knots(made, 3, count), points, NULL};
}

static vec3 wave_point(size_t index, size_t count)
{
    return (vec3){across(index, count), 0.1, 4 * sin(1.3 * (double)index) / (double)count};
}

static vec3 other_wave_point(size_t index, size_t count)
{
    return (vec3){across(index, count), 0.1, 4 * cos(0.8 * (double)index) / (double)count};
}

static vec3 profile_point(size_t index, size_t count)
{
    return (vec3){1 + sin((double)index) / (double)count, 0, across(index, count) / 2};
}

/* A line with a curl for each eight points. */
static vec3 curl_point(size_t index, size_t count)
{
    const double angle = TURN * (double)index / 8, radius = 16 / (double)count;
    return (vec3){across(index, count) + radius * sin(angle), -2, radius * cos(angle)};
}

void wave(operand *made)
{
    (void)draw_curve(made, by_size(made, 9, 50000), wave_point);
}

void other_wave(operand *made)
{
    (void)draw_curve(made, by_size(made, 8, 40000), other_wave_point);
}

static void define_vase(operand *made, size_t count)
{
    const ssi_revolved turned = {draw_curve(made, count, profile_point), {0, 0, 0}, {0, 0, 1}, {0, TURN}};
    operand_define(made, (ssi_definition){.type = SSI_DEFINITION_REVOLVED, .revolved = turned});
}

void vase(operand *made)
{
    define_vase(made, by_size(made, 5, 20000));
}

void raised_vase(operand *made)
{
    define_vase(made, by_size(made, 4, 30));
    define_offset(made, 0.05);
}

static void define_extruded(operand *made, size_t count, point_rule *point)
{
    const ssi_extruded drawn = {draw_curve(made, count, point), {0, 1, 0}, {-1, 2}};
    operand_define(made, (ssi_definition){.type = SSI_DEFINITION_EXTRUDED, .extruded = drawn});
}

void curtain(operand *made)
{
    define_extruded(made, by_size(made, 6, 20000), wave_point);
}

void looped_sheet(operand *made)
{
    define_extruded(made, by_size(made, 9, 4001), curl_point);
}

/* z = sin(k u) cos(k v) / 2k, for k at `user`. */
static void evaluate_ripples(void *user, double u, double v, double point[3], double du[3], double dv[3])
{
    const double k = *(const double *)user;
    vec3_store((vec3){u, v, sin(k * u) * cos(k * v) / (2 * k)}, point);
    vec3_store((vec3){1, 0, cos(k * u) * cos(k * v) / 2}, du);
    vec3_store((vec3){0, 1, -sin(k * u) * sin(k * v) / 2}, dv);
}

static double bound_ripples(void *user, const double box[2][2], size_t direction, size_t order)
{
    (void)box;
    (void)direction;
    return (order == 1) + pow(*(const double *)user, (double)order - 1) / 2;
}

static void define_ripples(operand *made, bool bounded)
{
    double *frequency = operand_take(made, 1, sizeof *frequency);
    *frequency = (double)by_size(made, 1, 20);
    made->procedural = (ssi_procedural){.size = sizeof(ssi_procedural),
                                        .domain = {{-1, 2}, {-1.5, 1}},
                                        .evaluate = evaluate_ripples,
                                        .user = frequency,
                                        .bound = bounded ? bound_ripples : NULL};
    ssi_error error;
    require(ssi_surface_create_procedural(&made->procedural, NULL, &made->surface, &error), &error);
}

void ripples(operand *made)
{
    define_ripples(made, true);
}

void unbounded_ripples(operand *made)
{
    define_ripples(made, false);
}

void raised_ripples(operand *made)
{
    ripples(made);
    ssi_surface *base = made->surface;
    ssi_error error;
    require(ssi_surface_create_offset(base, 0.01, NULL, &made->surface, &error), &error);
    ssi_surface_free(base);
}

/* A square and, on a bent grid, closed cubics with a corner. */
void holes(operand *made)
{
    static const double square_knots[] = {0, 0, 1, 2, 3, 4, 4};
    static const double square_points[] = {-3, -3, 3, -3, 3, 3, -3, 3, -3, -3};
    const size_t side = by_size(made, 2, 24), count = 7;
    const double step = 2 * HALF_WIDTH / (double)side;
    made->curve_count = 1 + side * side;
    made->curves = operand_take(made, made->curve_count, sizeof *made->curves);
    made->curves[0] = (ssi_spline){2, 1, 5, square_knots, square_points, NULL};
    for (size_t hole = 0; hole < side * side; ++hole) {
        const size_t cell[2] = {hole / side, hole % side};
        double *points = operand_take(made, count, sizeof(double[2]));
        for (size_t i = 0; i < 2 * count; ++i) {
            const double angle =
                TURN * ((double)(i / 2 % (count - 1)) / (double)(count - 1) - (double)(i % 2) / 4);
            points[i] =
                step * ((double)cell[i % 2] + 0.5 + 0.1 * sin((double)(hole + i % 2)) + 0.25 * cos(angle)) -
                HALF_WIDTH;
        }
        made->curves[1 + hole] = (ssi_spline){2, 3, count, even_knots(made, 3, count), points, NULL};
    }
}
