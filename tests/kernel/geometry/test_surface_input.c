/* Every kind of bad input is refused, with a message that starts with the field. */
#include "kernel/base/options.h"
#include "tests/kernel/geometry/models.h"
#include "tests/kernel/geometry/promises.h"
#include "tests/support/suites.h"

#include <string.h>

#define ASSERT_REFUSED(start, create, ...)                                                                   \
    do {                                                                                                     \
        ssi_surface stale;                                                                                   \
        ssi_surface *made = &stale;                                                                          \
        ssi_error error = {.status = SSI_OK, .message = ""};                                                 \
        ck_assert_int_eq(create(__VA_ARGS__, NULL, &made, &error), SSI_BAD_INPUT);                           \
        ck_assert_ptr_null(made);                                                                            \
        ck_assert_int_eq(error.status, SSI_BAD_INPUT);                                                       \
        ck_assert_msg(strncmp(error.message, start, strlen(start)) == 0, "%s", error.message);               \
    } while (0)

static const double not_a_number = (double)NAN;

static void assert_model_refused(const model *sheet, const char *start)
{
    const ssi_nurbs nurbs = model_nurbs(sheet);
    ASSERT_REFUSED(start, ssi_surface_create_nurbs, &nurbs);
}

/* Changes one value of the model for the time of the check. */
static void assert_value_refused(const model *sheet, double *value, double wrong, const char *start)
{
    const double right = *value;
    *value = wrong;
    assert_model_refused(sheet, start);
    *value = right;
}

START_TEST(missing_arguments)
{
    ASSERT_REFUSED("nurbs: is NULL", ssi_surface_create_nurbs, NULL);
    ASSERT_REFUSED("analytic: is NULL", ssi_surface_create_analytic, NULL);
    ASSERT_REFUSED("revolved: is NULL", ssi_surface_create_revolved, NULL);
    ASSERT_REFUSED("extruded: is NULL", ssi_surface_create_extruded, NULL);
    ASSERT_REFUSED("base: is NULL", ssi_surface_create_offset, NULL, 1);
    ASSERT_REFUSED("procedural: is NULL", ssi_surface_create_procedural, NULL);
    const ssi_analytic plane = tilted(SSI_PLANE);
    ssi_surface *surface = NULL;
    ck_assert_int_eq(ssi_surface_create_analytic(&plane, NULL, NULL, NULL), SSI_BAD_INPUT);
    ck_assert_int_eq(ssi_surface_create_analytic(&plane, OPTIONS_FOR(&(ssi_allocator){0}), &surface, NULL),
                     SSI_BAD_INPUT);
    ssi_surface_free(surface);
}
END_TEST

START_TEST(nurbs_counts)
{
    model sheet;
    model_waves(&sheet, 5, 0.1);
    ssi_nurbs nurbs = model_nurbs(&sheet);
    nurbs.points = NULL;
    ASSERT_REFUSED("points: is NULL", ssi_surface_create_nurbs, &nurbs);
    nurbs.knots[1] = NULL;
    ASSERT_REFUSED("knots[1]: is NULL", ssi_surface_create_nurbs, &nurbs);
    sheet.count[1] = 3;
    assert_model_refused(&sheet, "count[1]: degree 3 needs at least 4");
    sheet.count[1] = SIZE_MAX;
    assert_model_refused(&sheet, "count[1]:");
    sheet.degree[1] = 26;
    assert_model_refused(&sheet, "degree[1]: 26");
    sheet.degree[0] = 0;
    assert_model_refused(&sheet, "degree[0]: 0");
}
END_TEST

START_TEST(nurbs_values)
{
    model sheet;
    model_waves(&sheet, 4, 0.1);
    assert_value_refused(&sheet, &sheet.knots[1][5], 0.5, "knots[1][5]: knots must not decrease");
    assert_value_refused(&sheet, &sheet.knots[0][2], not_a_number, "knots[0][2]:");
    assert_value_refused(&sheet, &sheet.knots[0][7], 1e200, "knots[0][7]: 1e+200 is too large");
    assert_value_refused(&sheet, &sheet.knots[0][4], 0, "knots[0]: the domain from 0 to 0 is empty");
    assert_value_refused(&sheet, &sheet.knots[0][3], 1 - 1e-15, "knots[0]: the domain");
    assert_value_refused(&sheet, &sheet.points[3 * 6 + 2], not_a_number, "points[1][2]:");
    assert_value_refused(&sheet, &sheet.points[3 * 6], -HUGE_VAL, "points[1][2]:");
    assert_value_refused(&sheet, &sheet.points[0], 1e300, "points[0][0]: 1e+300 is too large");
    assert_value_refused(&sheet, &sheet.weights[11], 0, "weights[2][3]: 0 must be positive");
    assert_value_refused(&sheet, &sheet.weights[11], -1, "weights[2][3]: -1 must be positive");
    assert_value_refused(&sheet, &sheet.weights[11], not_a_number, "weights[2][3]:");
    assert_value_refused(&sheet, &sheet.weights[11], 1e-200, "weights[2][3]: 1e-200 is too small");
    assert_value_refused(&sheet, &sheet.weights[11], 1e20, "weights: 1 and 1e+20 differ");
}
END_TEST

START_TEST(nurbs_shapes)
{
    model sheet;
    model_waves(&sheet, 5, 0.1);
    for (size_t i = 0; i < 25; ++i)
        model_set_control(&sheet, i / 5, i % 5, scale((vec3){0.1, 0.7, 0.3}, sin((double)i)));
    assert_model_refused(&sheet, "points: the surface is a single curve");
    for (size_t i = 0; i < 25; ++i)
        model_set_control(&sheet, i / 5, i % 5, (vec3){1, 2, 3});
    assert_model_refused(&sheet, "points: the surface is a single point");
    model curve;
    model_curve(&curve, 1, 4, (const double[]){0, 0, 1, 1, 2, 2},
                (const double[][4]){{0, 0, 0, 1}, {1, 0, 0, 1}, {1, 1e-7, 0, 1}, {2, 0, 0, 1}});
    model_ruled(&sheet, &curve, (vec3){0, 0, 1});
    assert_model_refused(&sheet, "knots[0][2]: 1 is repeated more often than the degree");
    model_transpose(&sheet);
    assert_model_refused(&sheet, "knots[1][2]:");
}
END_TEST

#define ASSERT_FIELD_REFUSED(kind, field, value, start)                                                      \
    do {                                                                                                     \
        ssi_analytic shape = tilted(kind);                                                                   \
        shape.field = (value);                                                                               \
        ASSERT_REFUSED(start, ssi_surface_create_analytic, &shape);                                          \
    } while (0)

START_TEST(analytic_values)
{
    ASSERT_FIELD_REFUSED(SSI_PLANE, type, (ssi_analytic_type)7, "type: 7");
    ASSERT_FIELD_REFUSED(SSI_PLANE, origin[1], not_a_number, "origin[1]:");
    ASSERT_FIELD_REFUSED(SSI_PLANE, axis[2], HUGE_VAL, "axis[2]:");
    ASSERT_FIELD_REFUSED(SSI_PLANE, domain[0][1], 1, "domain[0]: the domain from 1 to 1 is empty");
    ASSERT_FIELD_REFUSED(SSI_PLANE, domain[1][0], not_a_number, "domain[1][0]:");
    ASSERT_FIELD_REFUSED(SSI_PLANE, origin[0], 1e25, "domain: the surface is a single point");
    ASSERT_FIELD_REFUSED(SSI_CYLINDER, radius, 0, "radius: 0 must be positive");
    ASSERT_FIELD_REFUSED(SSI_CYLINDER, radius, 1e99, "radius: 1e+99 is too large");
    ASSERT_FIELD_REFUSED(SSI_CYLINDER, radius, 1e-20, "domain: the surface is a single curve");
    ASSERT_FIELD_REFUSED(SSI_CYLINDER, domain[0][1], 360, "domain[0]: 1 to 360 is more than a full turn");
    ASSERT_FIELD_REFUSED(SSI_CONE, radius, -1, "radius: -1 must not be negative");
    ASSERT_FIELD_REFUSED(SSI_CONE, radius, not_a_number, "radius:");
    ASSERT_FIELD_REFUSED(SSI_CONE, half_angle, SSI_PI / 2, "half_angle:");
    ASSERT_FIELD_REFUSED(SSI_SPHERE, radius, -2, "radius:");
    ASSERT_FIELD_REFUSED(SSI_SPHERE, domain[1][1], 1.571, "domain[1]: the latitudes");
    ASSERT_FIELD_REFUSED(SSI_TORUS, radius, 0, "radius:");
    ASSERT_FIELD_REFUSED(SSI_TORUS, minor_radius, 0, "minor_radius:");
    ASSERT_FIELD_REFUSED(SSI_TORUS, domain[1][1], 3.15, "domain[1]:");
}
END_TEST

START_TEST(analytic_frames)
{
    ssi_analytic shape = tilted(SSI_CONE);
    shape.domain[0][0] = 1e9;
    shape.domain[0][1] = 1e9 + 1;
    ASSERT_REFUSED("domain[0]: the angle", ssi_surface_create_analytic, &shape);
    vec3_store((vec3){-0.2, -0.3, -0.6}, shape.ref);
    ASSERT_REFUSED("ref: must not be parallel", ssi_surface_create_analytic, &shape);
    vec3_store((vec3){0, 0, 0}, shape.ref);
    ASSERT_REFUSED("ref: must not be the zero vector", ssi_surface_create_analytic, &shape);
    vec3_store((vec3){0, 0, 0}, shape.axis);
    ASSERT_REFUSED("axis: must not be the zero vector", ssi_surface_create_analytic, &shape);
    shape.radius = shape.half_angle = 0;
    ASSERT_REFUSED("radius: must be positive where", ssi_surface_create_analytic, &shape);
}
END_TEST

START_TEST(swept_surfaces)
{
    const double knots[] = {0, 0, 1, 1};
    const double points[] = {0, 0, 0, 0, 0, 1};
    const ssi_spline line = {3, 1, 2, knots, points, NULL};
    const ssi_spline flat = {2, 1, 2, knots, points, NULL};
    const ssi_spline heavy = {3, 1, 2, knots, points, (const double[]){1, -1}};
    ASSERT_REFUSED("curve.dimension:", ssi_surface_create_revolved,
                   (&(ssi_revolved){flat, {1, 0, 0}, {0, 0, 1}, {0, 1}}));
    ASSERT_REFUSED("origin[0]:", ssi_surface_create_revolved,
                   (&(ssi_revolved){line, {HUGE_VAL, 0, 0}, {0, 0, 1}, {0, 1}}));
    ASSERT_REFUSED("axis:", ssi_surface_create_revolved,
                   (&(ssi_revolved){line, {1, 0, 0}, {0, 0, 0}, {0, 1}}));
    ASSERT_REFUSED("range:", ssi_surface_create_revolved,
                   (&(ssi_revolved){line, {1, 0, 0}, {0, 0, 1}, {0, 7}}));
    ASSERT_REFUSED("curve: the surface is a single curve", ssi_surface_create_revolved,
                   (&(ssi_revolved){line, {0, 0, 0}, {0, 0, 1}, {0, 1}}));
    ASSERT_REFUSED("curve.weights[1]:", ssi_surface_create_extruded,
                   (&(ssi_extruded){heavy, {1, 0, 0}, {0, 1}}));
    ASSERT_REFUSED("direction:", ssi_surface_create_extruded, (&(ssi_extruded){line, {0, 0, 0}, {0, 1}}));
    ASSERT_REFUSED("range:", ssi_surface_create_extruded, (&(ssi_extruded){line, {1, 0, 0}, {1, 0}}));
    ASSERT_REFUSED("curve: the surface is a single curve", ssi_surface_create_extruded,
                   (&(ssi_extruded){line, {0, 0, 1}, {0, 1}}));
    ASSERT_REFUSED("curve: the surface is too large", ssi_surface_create_extruded,
                   (&(ssi_extruded){line, {1e25, 0, 0}, {0, 1e25}}));
}
END_TEST

static void assert_offset_refused(ssi_surface *base, double offset, const char *start)
{
    ASSERT_REFUSED(start, ssi_surface_create_offset, base, offset);
    ssi_surface_free(base);
}

START_TEST(offsets)
{
    const ssi_analytic cylinder = tilted(SSI_CYLINDER);
    ssi_analytic cone = tilted(SSI_CONE);
    cone.radius = 0;
    assert_offset_refused(make_analytic(&cylinder), not_a_number, "distance:");
    assert_offset_refused(make_analytic(&cylinder), -2, "distance: the surface is a single curve");
    assert_offset_refused(make_analytic(&cone), 1, "base: has a crease or apex at v =");
    model curve;
    model sheet;
    model_meridian(&curve);
    model_turned(&sheet, &curve);
    assert_offset_refused(make_nurbs(&sheet), -1, "distance: -1 collapses");
    model_random(&sheet, 1, 3, KNOTS_CLAMPED, false, 1);
    assert_offset_refused(make_nurbs(&sheet), 1, "base: has a crease or apex at u =");
}
END_TEST

typedef enum fault {
    FAULT_POINT,
    FAULT_DERIVATIVE,
    FAULT_SILENCE,
    FAULT_STEP,
    FAULT_LINE,
    FAULT_NONE
} fault;

static void evaluate_faultily(void *user, double u, double v, double point[3], double du[3], double dv[3])
{
    const fault kind = *(const fault *)user;
    const bool beyond = u > 0.75;
    if (kind == FAULT_SILENCE)
        return;
    vec3_store((vec3){u, kind == FAULT_LINE ? u : v, kind == FAULT_STEP && beyond}, point);
    vec3_store((vec3){1, 0, 0}, du);
    vec3_store((vec3){0, 1, kind == FAULT_DERIVATIVE && beyond ? HUGE_VAL : 0}, dv);
    if (kind == FAULT_POINT && beyond)
        point[1] = not_a_number;
}

static double bound_negative(void *user, const double box[2][2], size_t direction, size_t order)
{
    (void)user;
    (void)box;
    (void)direction;
    return -(double)order;
}

START_TEST(faulty_evaluators)
{
    static const char *const starts[] = {"evaluate: the point or a derivative at (0.7",
                                         "evaluate: the point or a derivative at (0.7", "evaluate: the point",
                                         "creases[0]: the surface has a gap of 1 at 0.75",
                                         "evaluate: the surface is a single curve"};
    fault kind = (fault)_i;
    const ssi_procedural procedural = {sizeof procedural,
                                       {{0, 1}, {0, 1}},
                                       evaluate_faultily,
                                       &kind,
                                       {1, 0},
                                       {(const double[]){0.75}, NULL},
                                       NULL};
    ASSERT_REFUSED(starts[_i], ssi_surface_create_procedural, &procedural);
}
END_TEST

START_TEST(procedural_fields)
{
    fault kind = FAULT_NONE;
    ssi_procedural procedural = {
        sizeof procedural, {{0, 1}, {0, 1}}, evaluate_faultily, &kind, {0, 0}, {NULL, NULL}, NULL};
    ssi_surface *surface = make_procedural(&procedural);
    ASSERT_REFUSED("search_tolerance:", ssi_surface_fit_nets, surface, 0);
    kind = FAULT_POINT;
    ASSERT_REFUSED("evaluate: the point", ssi_surface_fit_nets, surface, 1e-6);
    ssi_surface_free(surface);
    kind = FAULT_NONE;
    procedural.bound = bound_negative;
    ASSERT_REFUSED("bound:", ssi_surface_create_procedural, &procedural);
    procedural.crease_count[1] = 2;
    ASSERT_REFUSED("creases[1]: is NULL", ssi_surface_create_procedural, &procedural);
    procedural.creases[1] = (const double[]){0.5, 0.4};
    ASSERT_REFUSED("creases[1][1]:", ssi_surface_create_procedural, &procedural);
    procedural.creases[1] = (const double[]){0.5, 1};
    ASSERT_REFUSED("creases[1][1]:", ssi_surface_create_procedural, &procedural);
    procedural.crease_count[1] = SIZE_MAX;
    ASSERT_REFUSED("crease_count[1]:", ssi_surface_create_procedural, &procedural);
    procedural.domain[0][1] = 0;
    ASSERT_REFUSED("domain[0]:", ssi_surface_create_procedural, &procedural);
    procedural.evaluate = NULL;
    ASSERT_REFUSED("evaluate: is NULL", ssi_surface_create_procedural, &procedural);
    procedural.size = 0;
    ASSERT_REFUSED("procedural.size:", ssi_surface_create_procedural, &procedural);
}
END_TEST

Suite *surface_input_suite(void)
{
    Suite *suite = suite_create("surface_input");
    TCase *tests = tcase_create("surface_input");
    tcase_add_test(tests, missing_arguments);
    tcase_add_test(tests, nurbs_counts);
    tcase_add_test(tests, nurbs_values);
    tcase_add_test(tests, nurbs_shapes);
    tcase_add_test(tests, analytic_values);
    tcase_add_test(tests, analytic_frames);
    tcase_add_test(tests, swept_surfaces);
    tcase_add_test(tests, offsets);
    tcase_add_loop_test(tests, faulty_evaluators, 0, FAULT_NONE);
    tcase_add_test(tests, procedural_fields);
    suite_add_tcase(suite, tests);
    return suite;
}
