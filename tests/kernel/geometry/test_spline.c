#include "kernel/curve/spline.h"
#include "kernel/math/bezier.h"
#include "tests/kernel/geometry/models.h"
#include "tests/kernel/geometry/promises.h"
#include "tests/support/suites.h"

#include <string.h>

static void random_curve(model *curve, int index)
{
    model_random(curve, (size_t)index / KNOT_STYLE_COUNT + 1, 1, (knot_style)(index % KNOT_STYLE_COUNT),
                 index % 2, (uint64_t)index);
    curve->degree[1] = 0;
    curve->count[1] = 1;
}

START_TEST(points_tangents_and_segments_match_cox_de_boor)
{
    model curve;
    random_curve(&curve, _i);
    const ssi_spline spline = model_spline(&curve);
    const vec3 origin = {0.5, 0.25, 0};
    arena memory = ssi_arena_create(NULL);
    bezier_chain chain;
    ck_assert_int_eq(ssi_spline_check(&spline, "curve", NULL), SSI_OK);
    ck_assert(ssi_spline_cut(&spline, origin, &memory, &chain));
    ck_assert_int_eq(chain.rational, _i % 2);
    ck_assert_double_eq(chain.breaks[0], spline.knots[spline.degree]);
    ck_assert_double_eq(chain.breaks[chain.segments], spline.knots[spline.count]);
    for (int i = 0; i < chain.segments; ++i) {
        const double width = chain.breaks[i + 1] - chain.breaks[i];
        const double t = chain.breaks[i] + 0.3 * width;
        double values[2][3];
        surface_jet jet;
        ssi_spline_evaluate(&spline, t, values[0], values[1]);
        ssi_bezier_evaluate(chain_segment(&chain, i), (const int[]){chain.degree, 0}, chain.rational, 0.3, 0,
                            1, &jet);
        ASSERT_NEAR(vec3_load(values[0]), model_point(&curve, t, 0), 1e-14);
        ASSERT_NEAR(add(origin, jet.point), model_point(&curve, t, 0), 1e-14);
        ASSERT_NEAR(scale(vec3_load(values[1]), width), jet.du, 1e-13);
    }
    ssi_arena_release(&memory);
}
END_TEST

START_TEST(a_flat_spline_is_clamped_and_writes_two_values)
{
    const ssi_spline line = {2, 1, 2, (const double[]){1, 1, 3, 3}, (const double[]){0, 1, 4, 7}, NULL};
    double point[3] = {0, 0, 9};
    double tangent[3] = {0, 0, 9};
    ssi_spline_evaluate(&line, 5, point, tangent);
    ASSERT_NEAR(vec3_load(point), ((vec3){4, 7, 9}), 0.0);
    ASSERT_NEAR(vec3_load(tangent), ((vec3){2, 3, 9}), 0.0);
    ssi_spline_evaluate(&line, -5, point, NULL);
    ASSERT_NEAR(vec3_load(point), ((vec3){0, 1, 9}), 0.0);
}
END_TEST

static void assert_refused(const ssi_spline *spline, const char *start)
{
    ssi_error error;
    ck_assert_int_eq(ssi_spline_check(spline, "edge", &error), SSI_BAD_INPUT);
    ck_assert_msg(strncmp(error.message, start, strlen(start)) == 0, "%s", error.message);
}

START_TEST(faults_name_their_field)
{
    const double knots[] = {0, 0, 1, 1, 2, 2};
    const double joined[] = {0, 0, 1, 0, 1, 0, 1, 1};
    ck_assert_int_eq(ssi_spline_check(&(ssi_spline){2, 1, 4, knots, joined, NULL}, "edge", NULL), SSI_OK);
    assert_refused(NULL, "edge: is NULL");
    assert_refused(&(ssi_spline){4, 1, 4, knots, joined, NULL}, "edge.dimension:");
    assert_refused(&(ssi_spline){2, 0, 4, knots, joined, NULL}, "edge.degree:");
    assert_refused(&(ssi_spline){2, 4, 4, knots, joined, NULL}, "edge.count:");
    assert_refused(&(ssi_spline){2, 1, 4, NULL, joined, NULL}, "edge.knots: is NULL");
    assert_refused(&(ssi_spline){2, 1, 4, knots, NULL, NULL}, "edge.points: is NULL");
    assert_refused(&(ssi_spline){2, 1, 4, (const double[]){0, 0, 1, 0.5, 2, 2}, joined, NULL},
                   "edge.knots[3]:");
    assert_refused(&(ssi_spline){2, 1, 4, knots, joined, (const double[]){1, 1, 0, 1}}, "edge.weights[2]:");
    assert_refused(&(ssi_spline){2, 1, 4, knots, (const double[]){0, 0, 1, HUGE_VAL, 1, 0, 1, 1}, NULL},
                   "edge.points[1]:");
    assert_refused(&(ssi_spline){2, 1, 4, knots, (const double[]){0, 0, 1, 0, 1, 1e-6, 1, 1}, NULL},
                   "edge.knots[2]:");
}
END_TEST

Suite *spline_suite(void)
{
    Suite *suite = suite_create("spline");
    TCase *tests = tcase_create("spline");
    tcase_add_loop_test(tests, points_tangents_and_segments_match_cox_de_boor, 0,
                        SSI_MAX_DEGREE * KNOT_STYLE_COUNT);
    tcase_add_test(tests, a_flat_spline_is_clamped_and_writes_two_values);
    tcase_add_test(tests, faults_name_their_field);
    suite_add_tcase(suite, tests);
    return suite;
}
