#include "tests/kernel/geometry/models.h"
#include "tests/kernel/geometry/promises.h"
#include "tests/support/suites.h"

#include <stdlib.h>

static void assert_follows_model(const ssi_surface *surface, const model *sheet, double within)
{
    for (int i = 0; i <= 12; ++i) {
        for (int j = 0; j <= 6; ++j) {
            const double u = at_share(surface, 0, i / 12.0);
            const double v = at_share(surface, 1, j / 6.0);
            ASSERT_NEAR(public_jet(surface, u, v).point, model_point(sheet, u, v), within);
        }
    }
}

/* Checks the joints along u, and then the same along v of the transposed surface. */
static void assert_model_joints(model *sheet, const char *kinds)
{
    for (int direction = 0; direction < 2; ++direction) {
        ssi_surface *surface = make_nurbs(sheet);
        assert_joints(surface, direction, kinds);
        assert_follows_model(surface, sheet, 1e-13);
        assert_nets(surface);
        ssi_surface_free(surface);
        model_transpose(sheet);
    }
}

static void assert_ruled_joints(size_t degree, size_t count, const double *knots, const double rows[][4],
                                const char *kinds)
{
    model curve;
    model sheet;
    model_curve(&curve, degree, count, knots, rows);
    model_ruled(&sheet, &curve, (vec3){0.1, 0.2, 1});
    assert_model_joints(&sheet, kinds);
}

START_TEST(matches_cox_de_boor)
{
    const size_t p = (size_t)_i / KNOT_STYLE_COUNT + 1;
    model sheet;
    model_random(&sheet, p, p == SSI_MAX_DEGREE ? p : 1 + (size_t)_i % 8, (knot_style)(_i % KNOT_STYLE_COUNT),
                 _i % 2, (uint64_t)_i);
    ssi_surface *surface = make_nurbs(&sheet);
    ck_assert_int_eq(surface->rational, _i % 2);
    ck_assert_int_eq(surface->separable, !surface->rational);
    assert_follows_model(surface, &sheet, 1e-14);
    assert_nets(surface);
    assert_derivatives(surface, 1e-7);
    ssi_surface *fitted = surface;
    ck_assert_int_eq(ssi_surface_fit_nets(surface, 1e-8, NULL, &fitted, NULL), SSI_OK);
    ck_assert_ptr_null(fitted);
    ssi_surface_free(surface);
}
END_TEST

START_TEST(a_sphere_has_a_seam_and_two_poles)
{
    model meridian;
    model ball;
    model_meridian(&meridian);
    model_turned(&ball, &meridian);
    ssi_surface *surface = make_nurbs(&ball);
    ck_assert(surface->rational && surface->separable);
    assert_joints(surface, 0, "S111S");
    assert_joints(surface, 1, "B1B");
    ck_assert_double_eq(surface->axes[1].joints[0].spread, 0);
    ck_assert_double_eq(surface->axes[1].joints[2].spread, 0);
    ASSERT_NEAR(add(surface->origin, surface->axes[1].joints[2].centre), ((vec3){0, 0, 1}), 1e-15);
    ck_assert_double_eq_tol(norm(public_jet(surface, 2.7, 0.2).point), 1, 1e-15);
    ssi_surface_free(surface);
}
END_TEST

START_TEST(joints_follow_multiplicity_and_then_geometry)
{
    const double knots[] = {0, 0, 0, 1, 1, 2, 2, 2};
    assert_ruled_joints(
        2, 5, knots,
        (const double[][4]){{0, 1, 0, 1}, {1, 0, 0, 1}, {2, 0, 0, 1}, {3, 0, 0, 1}, {4, 2, 0, 1}}, "B1B");
    assert_ruled_joints(
        2, 5, knots,
        (const double[][4]){{0, 1, 0, 1}, {1, 0, 0, 1}, {2, 0, 0, 1}, {3.001, 0, 0, 1}, {4, 2, 0, 1}}, "BTB");
    assert_ruled_joints(
        2, 5, knots,
        (const double[][4]){{0, 1, 0, 1}, {1, 0, 0, 1}, {2, 0, 0, 1}, {3, 1e-7, 0, 1}, {4, 2, 0, 1}}, "BTB");
    assert_ruled_joints(
        2, 5, knots,
        (const double[][4]){{0, 1, 0, 1}, {1, 0, 0, 1}, {2, 0, 0, 1}, {3, 1e-5, 0, 1}, {4, 2, 0, 1}}, "BCB");
    assert_ruled_joints(
        2, 5, knots,
        (const double[][4]){{0, 1, 0, 1}, {1, 0, 0, 1}, {2, 0, 0, 1}, {1, 0, 0, 1}, {0, -2, 0, 1}}, "BCB");
    assert_ruled_joints(
        3, 7, (const double[]){0, 0, 0, 0, 1, 2, 2, 3, 3, 3, 3},
        (const double[][4]){
            {0, 1, 0, 1}, {1, 0, 0, 1}, {2, 2, 0, 1}, {3, 0, 0, 1}, {4, 2, 0, 1}, {5, 0, 0, 1}, {6, 1, 0, 1}},
        "B21B");
}
END_TEST

START_TEST(doubled_points_do_not_hide_a_corner)
{
    const double knots[] = {0, 0, 0, 1, 1, 2, 2, 2};
    assert_ruled_joints(
        2, 5, knots,
        (const double[][4]){{0, 0, 0, 1}, {1, 0, 0, 1}, {1, 0, 0, 1}, {1, 0, 0, 1}, {1, 1, 0, 1}}, "BCB");
    assert_ruled_joints(
        2, 5, knots,
        (const double[][4]){{0, 0, 0, 1}, {1, 0, 0, 1}, {1, 0, 0, 1}, {1, 0, 0, 1}, {2, 0, 0, 1}}, "BTB");
    assert_ruled_joints(1, 4, (const double[]){0, 0, 1, 2, 3, 3},
                        (const double[][4]){{0, 0, 0, 1}, {1, 0, 0, 1}, {1, 0, 0, 1}, {1, 1, 0, 1}}, "BCCB");
}
END_TEST

START_TEST(pieces_may_meet_at_a_knot_above_the_degree)
{
    assert_ruled_joints(1, 4, (const double[]){0, 0, 1, 1, 2, 2},
                        (const double[][4]){{0, 0, 0, 1}, {1, 0, 0, 1}, {1, 0, 0, 3}, {2, 0, 0, 3}}, "B1B");
}
END_TEST

START_TEST(knots_apart_by_round_off_are_one)
{
    assert_ruled_joints(
        2, 5, (const double[]){0, 0, 0, 0.3, 0.1 + 0.2, 1, 1, 1},
        (const double[][4]){{0, 1, 0, 1}, {1, 0, 0, 1}, {2, 0, 0, 1}, {3, 1, 0, 1}, {4, 2, 0, 1}}, "BCB");
    assert_ruled_joints(
        2, 5, (const double[]){0, 0, 0, 1e-17, 1 - 0x1p-53, 1, 1, 1},
        (const double[][4]){{0, 1, 0, 1}, {0, 1, 0, 1}, {2, 0, 0, 1}, {4, 2, 0, 1}, {4, 2, 0, 1}}, "BB");
}
END_TEST

START_TEST(seams_need_the_same_line_twice)
{
    assert_ruled_joints(
        2, 6, (const double[]){0, 1, 2, 3, 4, 5, 6, 7, 8},
        (const double[][4]){
            {1, 0, 0, 1}, {0, 1, 0, 2}, {-1, 0, 0, 1}, {0, -1, 0, 1}, {1, 0, 0, 1}, {0, 1, 0, 2}},
        "S111S");
    const double knots[] = {0, 0, 1, 2, 3, 3};
    assert_ruled_joints(
        1, 4, knots, (const double[][4]){{0, 0, 0, 1}, {1, 0, 0, 1}, {0, 1, 0, 1}, {0, 1e-11, 0, 1}}, "SCCS");
    assert_ruled_joints(
        1, 4, knots, (const double[][4]){{0, 0, 0, 1}, {1, 0, 0, 1}, {0, 1, 0, 1}, {0, 1e-8, 0, 1}}, "BCCB");
    model curve;
    model sheet;
    model_curve(&curve, 1, 4, knots,
                (const double[][4]){{0, 0, 0, 1}, {1, 0, 0, 1}, {0, 1, 0, 1}, {0, 0, 0, 1}});
    model_ruled(&sheet, &curve, (vec3){0, 0, 1});
    sheet.weights[7] = 2; /* The same line, at other parameters. */
    assert_model_joints(&sheet, "BCCB");
}
END_TEST

static void assert_turned_joints(size_t degree, size_t count, const double *knots, const double rows[][4],
                                 const char *kinds)
{
    model curve;
    model sheet;
    model_curve(&curve, degree, count, knots, rows);
    model_turned(&sheet, &curve);
    ssi_surface *surface = make_nurbs(&sheet);
    for (int i = 0; kinds[i] && i <= surface->axes[1].spans; ++i)
        if (kinds[i] == 'C')
            ck_assert_double_le(surface->axes[1].joints[i].spread, 1e-14);
    ssi_surface_free(surface);
    model_transpose(&sheet);
    assert_model_joints(&sheet, kinds);
}

START_TEST(lines_that_collapse_are_poles)
{
    const double arc[] = {0, 0, 0, 1, 1, 1};
    assert_turned_joints(1, 2, (const double[]){0, 0, 1, 1},
                         (const double[][4]){{-1, 0, -1, 1}, {2, 0, 2, 1}}, "BCB");
    assert_turned_joints(1, 3, (const double[]){0, 0, 1, 2, 2},
                         (const double[][4]){{-1, 0, -1, 1}, {0, 0, 0, 1}, {1, 0, 1, 1}}, "BCB");
    assert_turned_joints(2, 3, arc, (const double[][4]){{1, 0, 0, 1}, {-2, 0, 1, 2}, {1, 0, 2, 1}}, "BCCB");
    assert_turned_joints(2, 3, arc, (const double[][4]){{1, 0, 0, 1}, {-2, 0, 1, 1}, {4, 0, 2, 1}}, "BCB");
    assert_turned_joints(2, 3, arc, (const double[][4]){{1, 0, 0, 1}, {-1 + 1e-8, 0, 1, 1}, {1, 0, 2, 1}},
                         "BB");
    assert_turned_joints(2, 4, (const double[]){0, 0, 0, 1, 2, 2, 2},
                         (const double[][4]){{2, 0, 0, 1}, {1, 0, 1, 1}, {-1, 0, 2, 1}, {-3, 0, 4, 1}},
                         "BCB");
    assert_turned_joints(3, 4, (const double[]){0, 0, 0, 0, 1, 1, 1, 1},
                         (const double[][4]){{0, 0, 0, 1}, {1, 0, -1, 1}, {1, 0, 1, 1}, {0, 0, 0, 1}}, "BB");
}
END_TEST

START_TEST(weights_are_normalised)
{
    model sheet;
    model_waves(&sheet, 4, 0.1);
    for (int i = 0; i < 16; ++i)
        sheet.weights[i] = 3e20;
    ssi_surface *surface = make_nurbs(&sheet);
    ck_assert(!surface->rational);
    assert_nets(surface);
    ssi_surface_free(surface);
    sheet.weights[5] = 4e20;
    surface = make_nurbs(&sheet);
    ck_assert(surface->rational && !surface->separable);
    ck_assert(surface->nets[0].w > 0.25 && surface->nets[0].w < 4);
    assert_follows_model(surface, &sheet, 1e-15);
    ssi_surface_free(surface);
}
END_TEST

START_TEST(a_small_part_far_away_keeps_its_digits)
{
    model far;
    model_random(&far, 3, 3, KNOTS_UNCLAMPED, true, 1);
    for (size_t i = 0; i < 3 * far.count[0] * far.count[1]; ++i)
        far.points[i] = 1e6 + 1e-3 * far.points[i];
    ssi_surface *surface = make_nurbs(&far);
    model near = far;
    for (size_t i = 0; i < far.count[0]; ++i)
        for (size_t j = 0; j < far.count[1]; ++j)
            model_set_control(&near, i, j, sub(model_control(&far, i, j), surface->origin));
    const double uv[2] = {ssi_axis_parameter(&surface->axes[0], 1, 0.4),
                          ssi_axis_parameter(&surface->axes[1], 2, 0.7)};
    surface_jet jet;
    surface->evaluate(surface, (const int[]){1, 2}, uv, 0, &jet);
    ASSERT_NEAR(jet.point, model_point(&near, uv[0], uv[1]), 1e-18);
    ck_assert_double_eq_tol(ssi_surface_reach(surface), 1e6, 1e-2);
    ssi_surface_free(surface);
}
END_TEST

START_TEST(the_tree_halves_the_longer_side)
{
    model sheet;
    model_waves(&sheet, 11, 0);
    for (size_t i = 0; i < 121; ++i)
        sheet.points[3 * i + 1] *= 10;
    ssi_surface *surface = make_nurbs(&sheet);
    const box3 half = surface->tree[surface->tree[0].child].box;
    ASSERT_NEAR(sub(half.high, half.low), ((vec3){1, 5, 0}), 1e-14);
    ssi_surface_free(surface);
}
END_TEST

/* On even knots a bicubic reproduces xy from its values at the knots. */
START_TEST(a_large_net_is_prepared_whole)
{
    const size_t side = 200;
    double *knots = malloc((side + 4) * sizeof *knots);
    double *points = malloc(3 * side * side * sizeof *points);
    ck_assert(knots && points);
    for (size_t i = 0; i < side + 4; ++i)
        knots[i] = (double)i - 2;
    for (size_t i = 0; i < side; ++i)
        for (size_t j = 0; j < side; ++j)
            vec3_store((vec3){(double)i, (double)j, (double)(i * j)}, points + 3 * (i * side + j));
    ssi_surface *surface = NULL;
    ck_assert_int_eq(
        ssi_surface_create_nurbs(&(ssi_nurbs){{3, 3}, {side, side}, {knots, knots}, points, NULL}, NULL,
                                 &surface, NULL),
        SSI_OK);
    free(points);
    free(knots);
    ck_assert_int_eq(surface->axes[0].spans * surface->axes[1].spans, 197 * 197);
    for (int i = 0; i <= 197; ++i) {
        const double u = 1 + 0.999 * i;
        const double v = 198 - 0.998 * i;
        ASSERT_NEAR(public_jet(surface, u, v).point, ((vec3){u, v, u * v}), 1e-10);
    }
    ssi_surface_free(surface);
}
END_TEST

Suite *nurbs_suite(void)
{
    Suite *suite = suite_create("nurbs");
    TCase *tests = tcase_create("nurbs");
    tcase_add_loop_test(tests, matches_cox_de_boor, 0, SSI_MAX_DEGREE * KNOT_STYLE_COUNT);
    tcase_add_test(tests, a_sphere_has_a_seam_and_two_poles);
    tcase_add_test(tests, joints_follow_multiplicity_and_then_geometry);
    tcase_add_test(tests, doubled_points_do_not_hide_a_corner);
    tcase_add_test(tests, pieces_may_meet_at_a_knot_above_the_degree);
    tcase_add_test(tests, knots_apart_by_round_off_are_one);
    tcase_add_test(tests, seams_need_the_same_line_twice);
    tcase_add_test(tests, lines_that_collapse_are_poles);
    tcase_add_test(tests, weights_are_normalised);
    tcase_add_test(tests, a_small_part_far_away_keeps_its_digits);
    tcase_add_test(tests, the_tree_halves_the_longer_side);
    tcase_add_test(tests, a_large_net_is_prepared_whole);
    suite_add_tcase(suite, tests);
    return suite;
}
