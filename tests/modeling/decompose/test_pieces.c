/* The pieces cover the region exactly and one-to-one. */
#include "tests/modeling/decompose/figures.h"
#include "tests/support/suites.h"

static void assert_cover(const drawing *sheet, double area, size_t piece_count)
{
    ssi_decomposition *pieces = decompose_drawing(sheet);
    assert_area(pieces, area);
    if (piece_count > 0)
        ck_assert_uint_eq(ssi_decomposition_piece_count(pieces), piece_count);
    ssi_decomposition_free(pieces);
}

START_TEST(a_box_is_one_bilinear_piece)
{
    drawing sheet = {0};
    draw_box(&sheet, 1, 2, 4, 7);
    ssi_decomposition *pieces = decompose_drawing(&sheet);
    ck_assert_uint_eq(ssi_decomposition_piece_count(pieces), 1);
    ck_assert_uint_eq(ssi_decomposition_piece(pieces, 0)->left.count, 2);
    double values[3][2];
    ssi_piece_evaluate(ssi_decomposition_piece(pieces, 0), 0.5, 0.2, values[0], values[1], values[2]);
    const double expected[3][2] = {{2.5, 3}, {3, 0}, {0, 5}};
    for (int i = 0; i < 6; ++i)
        ck_assert_double_eq_tol(values[i / 2][i % 2], expected[i / 2][i % 2], 1e-14);
    ssi_decomposition_free(pieces);
}
END_TEST

/* The paper's second figure. */
START_TEST(one_hole_leaves_four_pieces)
{
    drawing sheet = {0};
    draw_box(&sheet, 0, 0, 1, 1);
    draw_circle(&sheet, 0.4, 0.6, 0.25, 0.37 * _i);
    assert_cover(&sheet, 1 - SSI_PI / 16, 4);
}
END_TEST

START_TEST(a_thin_ring_is_covered)
{
    const double inner = 1 - pow(10, -1 - _i);
    drawing sheet = {0};
    draw_circle(&sheet, 5, -3, 1, 0.2);
    draw_circle(&sheet, 5, -3, inner, 0.9);
    assert_cover(&sheet, SSI_PI * (1 - inner * inner), 0);
}
END_TEST

START_TEST(horizontal_segments_and_corners_bound_pieces)
{
    drawing sheet = {0};
    draw_segments(&sheet, 1, 9, (const double[]){0, 0, 6, 0, 6, 4, 4, 4, 4, 1, 2, 1, 2, 3, 0, 3, 0, 0});
    assert_cover(&sheet, 16, 3);
}
END_TEST

START_TEST(a_rounded_horizontal_leaves_no_sliver)
{
    drawing sheet = {0};
    draw_segments(&sheet, 1, 5, (const double[]){0, 0, 1, 1e-10, 1, 1, 0, 1 + 1e-10, 0, 0});
    assert_cover(&sheet, 1, 1);
}
END_TEST

/* The circles touch at the side, at the bottom, and in between. */
START_TEST(a_hole_may_touch_the_outer_loop)
{
    const double angle = -_i * SSI_PI / 8;
    drawing sheet = {0};
    draw_circle(&sheet, 0, 0, 1, 0);
    draw_circle(&sheet, 0.3 * cos(angle), 0.3 * sin(angle), 0.7, _i % 3 ? angle : 0.3);
    assert_cover(&sheet, SSI_PI * (1 - 0.49), 0);
}
END_TEST

/* The left side is u = t, v = t^3 and the right a parabola, so that matching them by their parameters folds
 * the rulings however finely they are cut. */
START_TEST(a_flat_point_opposite_a_curve_does_not_fold)
{
    drawing sheet = {0};
    draw_segments(&sheet, 3, 13,
                  (const double[]){0, 0,   1, 0,   2, 0, 3, 0,       3.5, 1.0 / 3, 3.5, 2.0 / 3, 3,
                                   1, 2.5, 1, 1.5, 1, 1, 1, 2.0 / 3, 0,   1.0 / 3, 0,   0,       0});
    assert_cover(&sheet, 2.25 + 0.25, 2);
}
END_TEST

START_TEST(holes_may_cross_the_outer_loop_and_each_other)
{
    drawing sheet = {0};
    draw_box(&sheet, 0, 0, 10, 10);
    draw_circle(&sheet, 0, 5, 1, 0.4);
    draw_circle(&sheet, 10, 10, 2, 0);
    draw_circle(&sheet, 5, 4, 1, 0.1);
    draw_circle(&sheet, 5.6, 4.8, 1, 0);
    draw_box(&sheet, 7, 0, 10, 1);
    const double lens = 2 * SSI_PI / 3 - sqrt(3) / 2;
    assert_cover(&sheet, 100 - SSI_PI / 2 - SSI_PI - (2 * SSI_PI - lens) - 3, 0);
}
END_TEST

/* The paper's tenth figure. One curve ends on the outer loop, and the others beyond it. */
START_TEST(open_curves_cut_off_their_right_side)
{
    drawing sheet = {0};
    if (_i)
        draw_segments(&sheet, 1, 5, (const double[]){0, 0, 0, 4, 4, 4, 4, 0, 0, 0});
    else
        draw_box(&sheet, 0, 0, 4, 4);
    draw_segments(&sheet, 2, 3, (const double[]){1.5, 0, 2.25, 2, 3, 0});
    draw_segments(&sheet, 1, 2, (const double[]){-1, 2, 2, -1});
    draw_segments(&sheet, 1, 2, (const double[]){5, 2, 2, 5});
    draw_circle(&sheet, 2, 2.5, 0.5, 0);
    assert_cover(&sheet, 16 - 1 - 0.5 - 0.5 - SSI_PI / 4, 0);
}
END_TEST

START_TEST(a_cut_follows_a_curved_outer_loop)
{
    drawing sheet = {0};
    draw_circle(&sheet, 0, 0, 1, 0.7 * _i);
    draw_segments(&sheet, 1, 2, (const double[]){-1.2, 0.9, 1.2, -0.9});
    assert_cover(&sheet, SSI_PI / 2, 0);
}
END_TEST

START_TEST(scale_and_place_change_nothing)
{
    const double size = _i == 0 ? 1e-6 : (_i == 1 ? 1 : 1e6);
    const double shift = _i == 1 ? 5000 : 0;
    drawing sheet = {0};
    draw_box(&sheet, shift, shift, shift + 3 * size, shift + size);
    draw_circle(&sheet, shift + size, shift + size / 2, size / 4, 0.3);
    draw_circle(&sheet, shift + 2 * size, shift + size / 2, size / 4, 0);
    assert_cover(&sheet, (3 - SSI_PI / 8) * size * size, 8);
}
END_TEST

START_TEST(separate_random_holes_leave_their_area)
{
    unsigned seed = (unsigned)_i;
    drawing sheet = {0};
    draw_blob(&sheet, 0, 0, 12, &seed);
    double area = fabs(enclosed_area(&sheet.curves[0]));
    for (int k = 0; k < 4; ++k) {
        draw_blob(&sheet, k % 2 ? 1.2 : -1.2, k / 2 ? 1.2 : -1.2, 1.2, &seed);
        area -= fabs(enclosed_area(&sheet.curves[k + 1]));
    }
    assert_cover(&sheet, area, 0);
}
END_TEST

START_TEST(crossing_random_holes_are_covered_once)
{
    unsigned seed = 1000 + (unsigned)_i;
    drawing sheet = {0};
    draw_blob(&sheet, 0, 0, 4, &seed);
    for (int k = 0; k < 5; ++k) {
        const double u = 6 * next_random(&seed) - 3;
        draw_blob(&sheet, u, 6 * next_random(&seed) - 3, 1.5, &seed);
    }
    ssi_decomposition *pieces = decompose_drawing(&sheet);
    for (int trial = 0; trial < 40; ++trial) {
        const double u = 7 * next_random(&seed) - 3.5;
        const double v = 7 * next_random(&seed) - 3.5;
        double clearance = HUGE_VAL;
        bool valid = true;
        for (size_t i = 0; i < sheet.count; ++i)
            valid &= curve_encloses(&sheet.curves[i], u, v, &clearance) == (i == 0);
        if (clearance > 0.01)
            ck_assert_int_eq(count_covers(pieces, u, v), valid);
    }
    ssi_decomposition_free(pieces);
}
END_TEST

enum {
    RANDOM_CASES = 30
};

Suite *pieces_suite(void)
{
    Suite *suite = suite_create("pieces");
    TCase *tests = tcase_create("pieces");
    tcase_add_test(tests, a_box_is_one_bilinear_piece);
    tcase_add_loop_test(tests, one_hole_leaves_four_pieces, 0, 3);
    tcase_add_loop_test(tests, a_thin_ring_is_covered, 0, 4);
    tcase_add_test(tests, horizontal_segments_and_corners_bound_pieces);
    tcase_add_test(tests, a_rounded_horizontal_leaves_no_sliver);
    tcase_add_loop_test(tests, a_hole_may_touch_the_outer_loop, 0, 13);
    tcase_add_test(tests, a_flat_point_opposite_a_curve_does_not_fold);
    tcase_add_test(tests, holes_may_cross_the_outer_loop_and_each_other);
    tcase_add_loop_test(tests, open_curves_cut_off_their_right_side, 0, 2);
    tcase_add_loop_test(tests, a_cut_follows_a_curved_outer_loop, 0, 4);
    tcase_add_loop_test(tests, scale_and_place_change_nothing, 0, 3);
    tcase_add_loop_test(tests, separate_random_holes_leave_their_area, 0, RANDOM_CASES);
    tcase_add_loop_test(tests, crossing_random_holes_are_covered_once, 0, RANDOM_CASES);
    suite_add_tcase(suite, tests);
    return suite;
}
