#include "kernel/math/bezier.h"
#include "tests/kernel/geometry/models.h"
#include "tests/kernel/geometry/promises.h"
#include "tests/support/suites.h"

static ssi_procedural on_unit_square(void (*evaluate)(void *, double, double, double *, double *, double *))
{
    return (ssi_procedural){.size = sizeof(ssi_procedural), .domain = {{0, 1}, {0, 1}}, .evaluate = evaluate};
}

static void assert_edges_shared(const ssi_surface *twin)
{
    const int degree[2] = {twin->axes[0].degree, twin->axes[1].degree};
    const int columns = twin->axes[1].spans;
    for (int patch = 0; patch < twin->axes[0].spans * columns; ++patch) {
        for (int direction = 0; direction < 2; ++direction) {
            if (direction == 0 ? patch < columns : patch % columns == 0)
                continue;
            vec4 edges[2][MAX_ORDER];
            ssi_bezier_isocurve(surface_net(twin, patch), degree, direction, 0, edges[0]);
            ssi_bezier_isocurve(surface_net(twin, patch - (direction == 0 ? columns : 1)), degree, direction,
                                1, edges[1]);
            for (int l = 0; l <= degree[1 - direction]; ++l)
                ASSERT_NEAR(spatial_part(edges[0][l]), spatial_part(edges[1][l]), 0.0);
        }
    }
}

static void assert_followed(const ssi_procedural *procedural, double accuracy, bool sampled)
{
    ssi_surface *surface = make_procedural(procedural);
    ssi_surface *twin = make_twin(surface, accuracy);
    ck_assert_int_eq(twin->sampled, sampled);
    ck_assert_double_le(twin->net_error, accuracy);
    assert_nets(twin);
    assert_edges_shared(twin);
    ssi_surface_free(twin);
    ssi_surface_free(surface);
}

START_TEST(bounds_make_the_error_a_proof)
{
    double frequency = _i % 2 ? 30 : 5;
    const double accuracy = _i / 2 ? 2e-12 : 2e-8;
    ssi_procedural procedural = ripples(&frequency);
    assert_followed(&procedural, accuracy, false);
    procedural.size = offsetof(ssi_procedural, bound);
    assert_followed(&procedural, accuracy, true);
}
END_TEST

START_TEST(gives_the_callers_values_and_stays_in_its_domain)
{
    double frequency = 5;
    const ssi_procedural procedural = ripples(&frequency);
    ssi_surface *surface = make_procedural(&procedural);
    ssi_surface *twin = make_twin(surface, 1e-8);
    assert_derivatives(surface, 1e-7);
    assert_derivatives(twin, 1e-4);
    ASSERT_NEAR(public_jet(surface, 0.3, 7).point, ((vec3){0.3, 1, sin(1.5) * cos(5) / 5}), 1e-15);
    ASSERT_NEAR(public_jet(twin, 0.3, 1).du, ((vec3){1, 0, cos(1.5) * cos(5)}), 1e-15);
    surface_jet jet;
    twin->evaluate(twin, (const int[]){0, 0}, (const double[]){-1e-5, -1e-5}, 2, &jet);
    ASSERT_NEAR(add(twin->origin, jet.point), ((vec3){-1e-5, -1e-5, -1e-5}), 1e-9);
    double corners[2][3];
    ssi_surface_box(surface, corners[0], corners[1]);
    ck_assert(corners[0][2] <= -0.2 && corners[1][2] >= 0.2);
    ASSERT_NEAR(vec3_load(corners[1]), ((vec3){1, 1, 0.2}), 0.05);
    ck_assert_double_eq_tol(ssi_surface_reach(surface), 1, 0.05);
    ssi_surface_free(twin);
    ssi_surface_free(surface);
}
END_TEST

/* A ridge that is far narrower than the first samples are apart. */
static const double ridge_at = 0.4321;
static const double ridge_width = 2e-4;

static void evaluate_ridge(void *user, double u, double v, double point[3], double du[3], double dv[3])
{
    (void)user;
    const double x = (u - ridge_at) / ridge_width;
    vec3_store((vec3){u, v, 0.01 * exp(-x * x / 2)}, point);
    vec3_store((vec3){1, 0, -point[2] * x / ridge_width}, du);
    vec3_store((vec3){0, 1, 0}, dv);
}

/* Cramer's inequality: derivative n of exp(-x^2 / 2) is at most 1.09 sqrt(n!) exp(-x^2 / 4). */
static double bound_ridge(void *user, const double box[2][2], size_t direction, size_t order)
{
    (void)user;
    const double x = (clamp(ridge_at, box[0][0], box[0][1]) - ridge_at) / ridge_width;
    const double height =
        0.0109 * sqrt(tgamma((double)order + 1)) * exp(-x * x / 4) / pow(ridge_width, (double)order);
    return (order == 1) + (direction == 0 ? height : 0);
}

START_TEST(bounds_reveal_what_samples_miss)
{
    ssi_procedural procedural = on_unit_square(evaluate_ridge);
    procedural.bound = bound_ridge;
    assert_followed(&procedural, 2e-8, false);
    ssi_surface *surface = make_procedural(&procedural);
    ssi_surface *twin = make_twin(surface, 2e-8);
    ck_assert_double_ge(twin->origin.z + twin->tree[0].box.high.z, 0.01 - 2e-8);
    ck_assert_int_lt(twin->axes[0].spans, 100);
    ssi_surface_free(twin);
    ssi_surface_free(surface);
}
END_TEST

static double bound_nothing(void *user, const double box[2][2], size_t direction, size_t order)
{
    (void)user;
    (void)direction;
    (void)order;
    return box[0][0] < 0.5 ? HUGE_VAL : 1e6;
}

static double bound_falsely(void *user, const double box[2][2], size_t direction, size_t order)
{
    (void)user;
    (void)box;
    (void)direction;
    (void)order;
    return 0;
}

START_TEST(a_missing_or_false_bound_is_no_proof)
{
    double frequency = 5;
    ssi_procedural procedural = ripples(&frequency);
    procedural.bound = _i ? bound_falsely : bound_nothing;
    assert_followed(&procedural, 2e-8, true);
}
END_TEST

static void evaluate_roof(void *user, double u, double v, double point[3], double du[3], double dv[3])
{
    (void)user;
    if (u == 0.3 || v == 0.6)
        ck_abort_msg("asked on a crease");
    vec3_store((vec3){u, v, fabs(u - 0.3) + fabs(v - 0.6)}, point);
    vec3_store((vec3){1, 0, u < 0.3 ? -1 : 1}, du);
    vec3_store((vec3){0, 1, v < 0.6 ? -1 : 1}, dv);
}

START_TEST(each_side_of_a_crease_has_its_own_formula)
{
    ssi_procedural procedural = on_unit_square(evaluate_roof);
    const double creases[2] = {0.3, 0.6};
    for (int direction = 0; direction < 2; ++direction) {
        procedural.crease_count[direction] = 1;
        procedural.creases[direction] = &creases[direction];
    }
    assert_followed(&procedural, 1e-12, true);
    ssi_surface *surface = make_procedural(&procedural);
    ssi_surface *twin = make_twin(surface, 1e-9);
    assert_joints(twin, 0, "B2C22222B");
    assert_joints(twin, 1, "B2222C22B");
    surface_jet jet;
    twin->evaluate(twin, (const int[]){1, 5}, (const double[]){0.31, 0.6}, 1, &jet);
    ASSERT_NEAR(add(twin->origin, jet.point), ((vec3){0.31, 0.6, -0.01}), 1e-15);
    ck_assert(jet.du.z == -1 && jet.dv.z == 1);
    ssi_surface_free(twin);
    ssi_surface_free(surface);
}
END_TEST

static void evaluate_egg(void *user, double u, double v, double point[3], double du[3], double dv[3])
{
    (void)user;
    const double a = 2 * SSI_PI * u;
    const double b = SSI_PI * v;
    vec3_store((vec3){sin(b) * cos(a), 2 * sin(b) * sin(a), -3 * cos(b)}, point);
    vec3_store(scale((vec3){-sin(b) * sin(a), 2 * sin(b) * cos(a), 0}, 2 * SSI_PI), du);
    vec3_store(scale((vec3){cos(b) * cos(a), 2 * cos(b) * sin(a), 3 * sin(b)}, SSI_PI), dv);
}

START_TEST(seams_and_poles_are_found)
{
    const ssi_procedural procedural = on_unit_square(evaluate_egg);
    ssi_surface *egg = make_procedural(&procedural);
    ssi_surface *surface = make_offset(egg, 0.1 * _i);
    ssi_surface_free(egg);
    ssi_surface *twin = make_twin(surface, 2e-8);
    const joint *top = &twin->axes[1].joints[twin->axes[1].spans];
    ck_assert(axis_is_closed(&twin->axes[0]) && !axis_is_closed(&twin->axes[1]));
    ck_assert_double_le(greater(twin->axes[1].joints[0].spread, top->spread), 1e-10);
    ASSERT_NEAR(add(twin->origin, top->centre), ((vec3){0, 0, 3 + 0.1 * _i}), 1e-10);
    ck_assert_double_le(twin->net_error, 2e-8);
    assert_nets(twin);
    ssi_surface_free(twin);
    ssi_surface_free(surface);
}
END_TEST

static void evaluate_diagonal_fold(void *user, double u, double v, double point[3], double du[3],
                                   double dv[3])
{
    ++*(long *)user;
    vec3_store((vec3){u, v, fabs(u - v)}, point);
    vec3_store((vec3){1, 0, u < v ? -1 : 1}, du);
    vec3_store((vec3){0, 1, u < v ? 1 : -1}, dv);
}

START_TEST(work_is_bounded_and_the_shortfall_is_reported)
{
    long calls = 0;
    ssi_procedural procedural = on_unit_square(evaluate_diagonal_fold);
    procedural.user = &calls;
    ssi_surface *surface = make_procedural(&procedural);
    ssi_surface *twin = make_twin(surface, 1e-9);
    ck_assert_int_lt(calls, 10000000);
    ck_assert(twin->sampled);
    ck_assert_double_gt(assert_nets(twin), 1e-6);
    ssi_surface_free(twin);
    ssi_surface_free(surface);
}
END_TEST

Suite *procedural_suite(void)
{
    Suite *suite = suite_create("procedural");
    TCase *tests = tcase_create("procedural");
    tcase_add_loop_test(tests, bounds_make_the_error_a_proof, 0, 4);
    tcase_add_test(tests, gives_the_callers_values_and_stays_in_its_domain);
    tcase_add_test(tests, bounds_reveal_what_samples_miss);
    tcase_add_loop_test(tests, a_missing_or_false_bound_is_no_proof, 0, 2);
    tcase_add_test(tests, each_side_of_a_crease_has_its_own_formula);
    tcase_add_loop_test(tests, seams_and_poles_are_found, 0, 2);
    tcase_add_test(tests, work_is_bounded_and_the_shortfall_is_reported);
    suite_add_tcase(suite, tests);
    return suite;
}
