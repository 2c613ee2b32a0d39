/* Small contacts on large surfaces. What they are follows from their own shape, whatever lies round them. */
#include "tests/ssi/engine/expect.h"
#include "tests/support/suites.h"

/* The sheet is 100 wide and has 20 spans, so each is 5 long. */
static void expect_on_any_plane(const char *name, int rows, int columns, const topology *wanted, double half)
{
    const int zeros[2] = {rows, columns};
    const figure pair[2] = {dented_sheet(20, 100, 1, zeros), plane_figure(ORIGIN, Z_AXIS, half)};
    expect_in_every_form(name, pair, 1e-6, wanted, 0.5, 2);
}

static const double PLANE_HALVES[] = {12, 60, 5000};

START_TEST(a_flat_pad_is_an_overlap)
{
    const topology square_pad = {.components = 1, .loops = 1, .overlaps = 1, .length = 20};
    const topology strip = {.components = 1, .loops = 1, .overlaps = 1, .length = 40};
    expect_on_any_plane("pad", 4, 4, &square_pad, PLANE_HALVES[_i]);
    expect_on_any_plane("strip", 4, 6, &strip, PLANE_HALVES[_i]);
}
END_TEST

START_TEST(a_short_ridge_is_a_tangent_curve)
{
    const topology ridge = {.components = 1, .ends = 2, .length = 5, .tangent_length = 5};
    expect_on_any_plane("ridge", 3, 4, &ridge, PLANE_HALVES[_i]);
}
END_TEST

/* z = x^2 + (distance from [0, length] in y)^2, whose valley ends in two bowls. */
static figure quadratic_ridge(double x, double y, double length)
{
    figure shape = {.is_nurbs = true, .degree = {2, 2}, .count = {4, 5}};
    const double knots[2][8] = {{-1, -1, -1, x, 1, 1, 1}, {-1, -1, -1, y, y + length, 1, 1, 1}};
    for (int i = 0; i < 16; ++i)
        shape.knots[i / 8][i % 8] = knots[i / 8][i % 8];
    const double over_x[4] = {square(1 + x), 0, 0, square(1 - x)};
    const double over_y[5] = {square(1 + y), 0, 0, 0, square(1 - y - length)};
    for (int i = 0; i < 4; ++i)
        for (int j = 0; j < 5; ++j)
            shape.net[i][j] =
                homogenise((vec3){(knots[0][i + 1] + knots[0][i + 2]) / 2,
                                  (knots[1][j + 1] + knots[1][j + 2]) / 2, over_x[i] + over_y[j]},
                           1);
    return shape;
}

START_TEST(a_short_ridge_is_found_wherever_it_lies)
{
    dice rng = {(uint64_t)_i};
    for (int i = 0; i < 20; ++i) {
        const double x = roll_between(&rng, -0.5, -0.2);
        const double y = roll_between(&rng, -0.5, -0.2);
        const double length = i % 2 == 0 ? 0.02 : 0.006;
        const figure pair[2] = {quadratic_ridge(x, y, length), plane_figure(ORIGIN, Z_AXIS, 1.2)};
        const verdict found = judge_figures(&pair[0], &pair[1], 1e-8);
        const topology ridge = {.components = 1, .ends = 2, .length = length, .tangent_length = length};
        expect_topology("ridge", &found, &ridge, length / 10);
    }
}
END_TEST

START_TEST(a_dimple_is_a_touch)
{
    expect_on_any_plane("dimple", 3, 3, &(topology){.touches = 1}, PLANE_HALVES[_i]);
}
END_TEST

/* It vanishes on a grid of 5 by 5 points, and its crests are over 100 tolerances high. */
static double grid_ripple(const void *user, double x, double y)
{
    (void)user;
    (void)y;
    return 4e-3 * x * (x * x - 0.25) * (x * x - 1);
}

START_TEST(ripples_that_vanish_on_a_grid_are_no_overlap)
{
    figure pair[2];
    graph_figures(grid_ripple, NULL, 5, 0, ORIGIN, pair);
    const verdict found = judge_figures(&pair[0], &pair[1], 1e-6);
    ck_assert_str_eq(found.fault, "");
    ck_assert_int_eq(found.shape.overlaps, 0);
    ck_assert_int_eq(found.shape.components, 5);
}
END_TEST

Suite *details_suite(void)
{
    TCase *tests = tcase_create("details");
    tcase_add_loop_test(tests, a_flat_pad_is_an_overlap, 0, COUNT_OF(PLANE_HALVES));
    tcase_add_loop_test(tests, a_short_ridge_is_a_tangent_curve, 0, COUNT_OF(PLANE_HALVES));
    tcase_add_loop_test(tests, a_short_ridge_is_found_wherever_it_lies, 0, 10);
    tcase_add_loop_test(tests, a_dimple_is_a_touch, 0, COUNT_OF(PLANE_HALVES));
    tcase_add_test(tests, ripples_that_vanish_on_a_grid_are_no_overlap);
    Suite *suite = suite_create("details");
    suite_add_tcase(suite, tests);
    return suite;
}
