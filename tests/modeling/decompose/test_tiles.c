/* The Voronoi diagram. */
#include "tests/modeling/decompose/audit.h"
#include "tests/modeling/decompose/figures.h"
#include "tests/support/suites.h"

static double distance_to_hole(const drawing *sheet, size_t curve, const double uv[2])
{
    double clearance = HUGE_VAL;
    (void)curve_encloses(&sheet->curves[curve], uv[0], uv[1], &clearance);
    return clearance;
}

static void assert_nearest(const drawing *sheet, const ssi_tile *tile, const double uv[2])
{
    const double own = distance_to_hole(sheet, tile->loop, uv);
    for (size_t other = 1; other < sheet->count; ++other)
        ck_assert_double_le(own, 1.02 * distance_to_hole(sheet, other, uv) + 1e-3);
}

START_TEST(two_equal_holes_are_parted_by_a_line)
{
    const double du = _i ? 0 : 1;
    const double dv = 1 - du;
    drawing sheet = {0};
    draw_box(&sheet, -2, -2, 2, 2);
    draw_circle(&sheet, -du, -dv, 0.5, 0);
    draw_circle(&sheet, du, dv, 0.5, 0.3);
    ssi_decomposition *pieces = decompose_drawing(&sheet);
    ck_assert_uint_eq(ssi_decomposition_tile_count(pieces), 2);
    ck_assert_uint_eq(ssi_decomposition_piece_count(pieces), 8);
    ck_assert_uint_eq(ssi_decomposition_bisector_count(pieces), 1);
    const ssi_bisector *line = ssi_decomposition_bisector(pieces, 0);
    const double *first = line->curve.points;
    const double *last = first + 2 * (line->curve.count - 1);
    ck_assert_double_eq_tol(first[_i], 0, 0.02);
    ck_assert_double_eq_tol(fabs(first[1 - _i]), 2, 1e-12);
    ck_assert_double_eq_tol(first[1 - _i] + last[1 - _i], 0, 1e-12);
    const bool second_on_left = (last[0] - first[0]) * dv - (last[1] - first[1]) * du > 0;
    ck_assert_uint_eq(line->tiles[0], second_on_left);
    ck_assert_uint_eq(line->tiles[1], !second_on_left);
    ssi_decomposition_free(pieces);
}
END_TEST

/* Four bisectors meet at each inner vertex. */
START_TEST(a_grid_of_holes_has_square_tiles)
{
    drawing sheet = {0};
    draw_box(&sheet, 0, 0, 5, 5);
    for (int i = 0; i < 5; ++i)
        for (int j = 0; j < 5; ++j)
            draw_circle(&sheet, i + 0.5, j + 0.5, 0.3, 0.1 * _i * (i + j));
    ssi_decomposition *pieces = decompose_drawing(&sheet);
    assert_area(pieces, 25 * (1 - 0.09 * SSI_PI));
    ck_assert_uint_le(ssi_decomposition_piece_count(pieces), 25 * 5);
    for (size_t i = 0; i < 25; ++i) {
        const ssi_tile *tile = ssi_decomposition_tile(pieces, i);
        double area = 0;
        for (size_t k = 0; k < tile->piece_count; ++k)
            area += audit_piece_area(ssi_decomposition_piece(pieces, tile->first_piece + k), NULL);
        ck_assert_uint_eq(tile->loop, i + 1);
        ck_assert_double_eq_tol(area, 1 - 0.09 * SSI_PI, 0.01);
    }
    ssi_decomposition_free(pieces);
}
END_TEST

/* The hole in the C has a bisector that meets no other. */
START_TEST(a_tile_may_lie_inside_another)
{
    drawing sheet = {0};
    draw_box(&sheet, -5, -5, 5, 5);
    draw_segments(&sheet, 1, 13, (const double[]){3,    0.1, 3,  3,  -3, 3,  -3, -3, 3, -3, 3,   -0.1, 2,
                                                  -0.1, 2,   -2, -2, -2, -2, 2,  2,  2, 2,  0.1, 3,    0.1});
    draw_circle(&sheet, 0, 0, 1, 0);
    ssi_decomposition *pieces = decompose_drawing(&sheet);
    assert_area(pieces, 100 - 19.8 - SSI_PI);
    ck_assert_uint_eq(ssi_decomposition_bisector_count(pieces), 1);
    const ssi_spline *ring = &ssi_decomposition_bisector(pieces, 0)->curve;
    ck_assert_double_eq(ring->points[0], ring->points[2 * ring->count - 2]);
    ck_assert_double_eq(ring->points[1], ring->points[2 * ring->count - 1]);
    ssi_decomposition_free(pieces);
}
END_TEST

START_TEST(every_point_belongs_to_its_nearest_hole)
{
    unsigned seed = 77 + (unsigned)_i;
    drawing sheet = {0};
    draw_circle(&sheet, 0, 0, 5, 0);
    for (int k = 0; k < 5; ++k)
        draw_blob(&sheet, 2.5 * cos(1.25 * k), 2.5 * sin(1.25 * k), 0.2 + 1.2 * next_random(&seed), &seed);
    ssi_decomposition *pieces = decompose_drawing(&sheet);
    for (size_t i = 0; i < ssi_decomposition_piece_count(pieces); ++i) {
        const ssi_piece *piece = ssi_decomposition_piece(pieces, i);
        double uv[2];
        ssi_piece_evaluate(piece, next_random(&seed), 0.5, uv, NULL, NULL);
        assert_nearest(&sheet, ssi_decomposition_tile(pieces, piece->tile), uv);
    }
    ck_assert_uint_ge(ssi_decomposition_bisector_count(pieces), 5);
    for (size_t i = 0; i < ssi_decomposition_bisector_count(pieces); ++i) {
        const ssi_bisector *line = ssi_decomposition_bisector(pieces, i);
        for (size_t k = 0; k < 2 * line->curve.count - 1; ++k) {
            double uv[2];
            ssi_spline_evaluate(&line->curve, (double)k / 2, uv, NULL);
            ck_assert_double_le(hypot(uv[0], uv[1]), 5 + 1e-9);
            assert_nearest(&sheet, ssi_decomposition_tile(pieces, line->tiles[k % 2]), uv);
        }
    }
    ssi_decomposition_free(pieces);
}
END_TEST

Suite *tiles_suite(void)
{
    Suite *suite = suite_create("tiles");
    TCase *tests = tcase_create("tiles");
    tcase_add_loop_test(tests, two_equal_holes_are_parted_by_a_line, 0, 2);
    tcase_add_loop_test(tests, a_grid_of_holes_has_square_tiles, 0, 2);
    tcase_add_test(tests, a_tile_may_lie_inside_another);
    tcase_add_loop_test(tests, every_point_belongs_to_its_nearest_hole, 0, 4);
    suite_add_tcase(suite, tests);
    return suite;
}
