#include "tests/ssi/query/figures.h"
#include "tests/support/suites.h"

/* Every test runs at each of these. */
static const double TOLERANCES[] = {1e-6, 1e-8, 1e-10};

/* Gaps in tolerances; the first three are contacts. */
static const double GAPS[] = {0, 0.5, 0.97, 1.03, 1.4, 1.6, 3, 100};

static const vec3 ZERO = {0, 0, 0};

static vec3 on_circle(double angle)
{
    return (vec3){cos(angle), sin(angle), 0};
}

static figure level_line(double y)
{
    return line_figure((vec3){-2, y, 0}, (vec3){2.5, y, 0});
}

START_TEST(chebyshev_roots_are_crossings)
{
    const double t7[] = {0, -7, 0, 56, 0, -112, 0, 64};
    const hit_list hits =
        curve_hits(flattened(graph_figure(7, t7, -1, 1)), flattened(level_line(0)), 10 * TOLERANCES[_i]);
    ck_assert_uint_eq(hits.count, 7);
    for (int k = 0; k < 7; ++k) {
        const vec3 root = {-cos((k + 0.5) * SSI_PI / 7), 0, 0};
        expect_hit(&hits.items[k], SSI_HIT_CROSSING, root, root, 1e-13);
    }
}
END_TEST

START_TEST(roots_on_knots_seams_and_ends_come_once)
{
    const double tolerance = TOLERANCES[_i];
    const figure circle = unit_arc(0, 2 * SSI_PI);
    const figure diameter = with_knot(line_figure(on_circle(0), (vec3){-3, 0, 0}), 0.5);
    for (int swap = 0; swap < 2; ++swap) {
        const hit_list hits = curve_hits(swap ? circle : diameter, swap ? diameter : circle, tolerance);
        ck_assert_uint_eq(hits.count, 2);
        for (int k = 0; k < 2; ++k)
            ck_assert_int_eq(hits.items[k].kind, SSI_HIT_CROSSING);
        ck_assert_double_eq_tol(hits.items[0].xyz[0][0] * hits.items[1].xyz[0][0], -1, 1e-14);
    }
    expect_one_point(curve_hits(unit_arc(0, 1), unit_arc(1, 2), tolerance), SSI_HIT_TANGENT, on_circle(1),
                     1e-14);
    expect_one_point(curve_hits(unit_arc(0, 1), line_figure(on_circle(1), ZERO), tolerance), SSI_HIT_CROSSING,
                     on_circle(1), 1e-14);
}
END_TEST

START_TEST(tangency_of_any_order_is_one_point)
{
    const double tolerance = TOLERANCES[_i];
    for (size_t order = 2; order <= 9; ++order) {
        double power[10] = {0};
        double base[10] = {0, 0.5, 0.7};
        power[order] = 1;
        /* The slope, order x^(order - 1), is lost in round-off within this distance. */
        const double error = 1e-12 + pow(1e-14, 1.0 / (double)(order - 1));
        const figure curve = graph_figure(order, power, -0.7, 0.9);
        expect_one_point(curve_hits(curve, level_line(0), tolerance), SSI_HIT_TANGENT, ZERO, error);
        expect_one_point(curve_hits(level_line(0), curve, tolerance), SSI_HIT_TANGENT, ZERO, error);
        const figure parabola = placed(graph_figure(2, base, -1, 0.8), ZERO);
        base[order] += 1;
        expect_one_point(curve_hits(placed(graph_figure(order, base, -0.7, 0.9), ZERO), parabola, tolerance),
                         SSI_HIT_TANGENT, ZERO, 2 * error);
    }
}
END_TEST

START_TEST(near_misses_fall_either_side_of_the_tolerance)
{
    const double tolerance = TOLERANCES[_i];
    const figure circle = unit_arc(0.3, 0.3 + 2 * SSI_PI);
    for (size_t k = 0; k < sizeof GAPS / sizeof *GAPS; ++k) {
        const double gap = GAPS[k] * tolerance;
        const hit_list hits[] = {
            curve_hits(circle, level_line(1 + gap), tolerance),
            curve_hits(line_figure((vec3){0, 0.5, gap}, (vec3){0, 2, gap}), circle, tolerance),
            curve_hits(line_figure((vec3){0, 2, 0}, (vec3){0, 1 + gap, 0}), circle, tolerance)};
        for (int which = 0; which < 3; ++which) {
            ck_assert_uint_eq(hits[which].count, GAPS[k] < 1);
            if (GAPS[k] > 1)
                continue;
            expect_one_point(hits[which], which ? SSI_HIT_CROSSING : SSI_HIT_TANGENT, (vec3){0, 1, 0},
                             tolerance);
            ck_assert_double_eq_tol(hits[which].items[0].gap, gap, 1e-14);
        }
    }
}
END_TEST

START_TEST(shallow_penetration_is_one_point_and_deep_is_two)
{
    const double tolerance = TOLERANCES[_i];
    const figure circle = unit_arc(0, 2 * SSI_PI);
    expect_one_point(curve_hits(circle, level_line(1 - 0.9 * tolerance), tolerance), SSI_HIT_TANGENT,
                     (vec3){0, 1, 0}, tolerance);
    const double y = 1 - 2.1 * tolerance;
    const hit_list hits = curve_hits(circle, level_line(y), tolerance);
    ck_assert_uint_eq(hits.count, 2);
    for (int k = 0; k < 2; ++k) {
        const vec3 root = {(1 - 2 * k) * sqrt((1 - y) * (1 + y)), y, 0};
        expect_hit(&hits.items[k], SSI_HIT_CROSSING, root, root, 1e-9);
    }
}
END_TEST

START_TEST(shallow_crossing_is_one_point)
{
    const double slope = 100 * TOLERANCES[_i];
    expect_one_point(curve_hits(line_figure((vec3){-1, -slope, 0}, (vec3){2, 2 * slope, 0}), level_line(0),
                                TOLERANCES[_i]),
                     SSI_HIT_CROSSING, ZERO, 1e-14 / slope);
}
END_TEST

START_TEST(closed_curves_touch_once_near_their_seams)
{
    const double tolerance = TOLERANCES[_i];
    for (int k = -2; k <= 2; ++k) {
        const double start = 0.2 * k * sqrt(tolerance);
        const figure inner =
            arc_figure((vec3){0.5, 0, 0}, (vec3){0.5, 0, 0}, (vec3){0, 0.5, 0}, -start, 2 * SSI_PI - start);
        expect_one_point(curve_hits(unit_arc(start, start + 2 * SSI_PI), inner, tolerance), SSI_HIT_TANGENT,
                         on_circle(0), 1e-12);
    }
}
END_TEST

START_TEST(arcs_overlap_in_part_and_in_reverse)
{
    const double tolerance = TOLERANCES[_i];
    expect_one_overlap(curve_hits(unit_arc(0, 3), unit_arc(1, 5), tolerance), on_circle(1), on_circle(3),
                       1e-13);
    expect_one_overlap(curve_hits(unit_arc(0, 6), unit_arc(4, 1), tolerance), on_circle(1), on_circle(4),
                       1e-13);
    const double brief = 200 * tolerance;
    expect_one_overlap(curve_hits(unit_arc(0, 1 + brief), unit_arc(1, 2), tolerance), on_circle(1),
                       on_circle(1 + brief), 1e-13);
    const hit_list both_ends = curve_hits(unit_arc(0, 4), unit_arc(3, 7), tolerance);
    ck_assert_uint_eq(both_ends.count, 2);
    expect_hit(&both_ends.items[0], SSI_HIT_OVERLAP, on_circle(0), on_circle(7), 1e-13);
    expect_hit(&both_ends.items[1], SSI_HIT_OVERLAP, on_circle(3), on_circle(4), 1e-13);
}
END_TEST

START_TEST(closed_overlap_is_cut_only_at_seams)
{
    const double tolerance = TOLERANCES[_i];
    const figure circle = unit_arc(0, 2 * SSI_PI);
    const hit_list same = curve_hits(circle, reversed(circle), tolerance);
    expect_one_overlap(same, on_circle(0), on_circle(0), 1e-13);
    ck_assert_double_eq_tol(same.items[0].on_a[1] - same.items[0].on_a[0], 1, 1e-13);
    const hit_list turned = curve_hits(circle, unit_arc(1, 1 + 2 * SSI_PI), tolerance);
    ck_assert_uint_eq(turned.count, 2);
    expect_hit(&turned.items[0], SSI_HIT_OVERLAP, on_circle(0), on_circle(1), 1e-13);
    expect_hit(&turned.items[1], SSI_HIT_OVERLAP, on_circle(1), on_circle(0), 1e-13);
}
END_TEST

START_TEST(overlap_ignores_degree_and_parametrisation)
{
    const double power[8] = {0, -0.5, 0, 1};
    figure other = graph_figure(7, power, 1, -0.5);
    for (size_t k = 0; k < other.count; ++k)
        other.weights[k] = pow(1.7, (double)k); /* A Moebius change of parameter. */
    const figure cubic = with_knot(with_knot(graph_figure(3, power, -1, 0.5), 0.4), 0.7);
    const hit_list hits = curve_hits(placed(cubic, ZERO), placed(other, ZERO), TOLERANCES[_i]);
    expect_one_overlap(hits, placed_point((vec3){-0.5, 0.125, 0}, ZERO),
                       placed_point((vec3){0.5, -0.125, 0}, ZERO), 1e-13);
    ck_assert(!hits.items[0].same_direction);
}
END_TEST

START_TEST(overlap_ends_at_the_knots_where_curves_part)
{
    vec3 points[10];
    for (int k = 0; k < 10; ++k)
        points[k] = (vec3){0.3 * k, 0.2 * sin(k), 0.1 * cos(2 * k)};
    const figure a = figure_from_points(3, 10, points);
    points[0].z += 0.3;
    points[9].y += 0.3;
    expect_one_overlap(curve_hits(a, figure_from_points(3, 10, points), TOLERANCES[_i]),
                       figure_point(&a, 1.0 / 7), figure_point(&a, 6.0 / 7), 1e-13);
}
END_TEST

START_TEST(parallel_curves_are_one_overlap_or_none)
{
    const double tolerance = TOLERANCES[_i];
    for (size_t k = 0; k <= sizeof GAPS / sizeof *GAPS; ++k) {
        const double gap = k < sizeof GAPS / sizeof *GAPS ? GAPS[k] * tolerance : tolerance;
        const double radius = 1 + 0.6 * gap;
        const figure beside =
            arc_figure((vec3){0, 0, 0.8 * gap}, (vec3){radius, 0, 0}, (vec3){0, radius, 0}, 1, 5);
        const hit_list hits = curve_hits(unit_arc(0, 3), beside, tolerance);
        if (gap < tolerance)
            expect_one_overlap(hits, on_circle(1), on_circle(3), tolerance);
        else
            ck_assert_uint_le(hits.count, gap > tolerance ? 0 : 1);
    }
}
END_TEST

START_TEST(polylines_share_edges_round_corners)
{
    const vec3 a[] = {{0, -1, 0}, {0, 0, 0}, {1, 0, 0}, {1, 0, 0}, {0, 0.1, 0}, {0, 2, 0}};
    const vec3 b[] = {{-1, 1, 0}, {0, 1, 0}, {0, 0.1, 0}, {1, 0, 0}, {0.5, 0, 0}, {0.5, -1, 0}};
    expect_one_overlap(curve_hits(figure_from_points(1, 6, a), figure_from_points(1, 6, b), TOLERANCES[_i]),
                       b[4], b[1], 1e-13);
}
END_TEST

START_TEST(curve_that_turns_back_overlaps_twice)
{
    const double tolerance = TOLERANCES[_i];
    const vec3 points[] = {{0, 0, 0}, {2, 0, 0}, {0.5, 0, 0}};
    for (size_t degree = 1; degree <= 2; ++degree) {
        const vec3 tip = {degree == 1 ? 2 : 8.0 / 7, 0, 0};
        const figure folded = figure_from_points(degree, 3, points);
        const hit_list hits = curve_hits(folded, level_line(0), tolerance);
        ck_assert_uint_eq(hits.count, 2);
        expect_hit(&hits.items[0], SSI_HIT_OVERLAP, points[0], tip, 4 * tolerance);
        expect_hit(&hits.items[1], SSI_HIT_OVERLAP, tip, points[2], 4 * tolerance);
        const hit_list swapped = curve_hits(level_line(0), folded, tolerance);
        ck_assert_uint_eq(swapped.count, 2);
        expect_hit(&swapped.items[0], SSI_HIT_OVERLAP, points[0], tip, 4 * tolerance);
        expect_hit(&swapped.items[1], SSI_HIT_OVERLAP, points[2], tip, 4 * tolerance);
    }
}
END_TEST

START_TEST(node_is_met_on_both_passes)
{
    /* (t^2 - 1, t^3 - t) for t in [-1.5, 1.5] passes the origin at t = -1 and t = 1. */
    const vec3 points[] = {{1.25, -1.875, 0}, {-1.75, 3.875, 0}, {-1.75, -3.875, 0}, {1.25, 1.875, 0}};
    const figure loop = figure_from_points(3, 4, points);
    const hit_list hits = curve_hits(line_figure((vec3){0, -1, 0}, (vec3){0, 2, 0}), loop, TOLERANCES[_i]);
    ck_assert_uint_eq(hits.count, 2);
    ck_assert_double_eq_tol(fabs(hits.items[0].on_b[0][0] - hits.items[1].on_b[0][0]), 2.0 / 3, 1e-13);
    const hit_list itself = curve_hits(loop, loop, TOLERANCES[_i]);
    ck_assert_uint_eq(itself.count, 3);
    expect_hit(&itself.items[0], SSI_HIT_OVERLAP, points[0], points[3], 1e-13);
    expect_hit(&itself.items[1], SSI_HIT_CROSSING, ZERO, ZERO, 1e-13);
    expect_hit(&itself.items[2], SSI_HIT_CROSSING, ZERO, ZERO, 1e-13);
}
END_TEST

START_TEST(cusps_still_ends_and_points_are_met)
{
    const double tolerance = TOLERANCES[_i];
    /* (t^2, t^3) for t in [-1, 1]. */
    const figure cusp =
        figure_from_points(3, 4, (const vec3[]){{1, -1, 0}, {-1.0 / 3, 1, 0}, {-1.0 / 3, -1, 0}, {1, 1, 0}});
    const figure upright = line_figure((vec3){0, -1, 0}, (vec3){0, 2, 0});
    expect_one_point(curve_hits(cusp, upright, tolerance), SSI_HIT_CROSSING, ZERO, tolerance);
    expect_one_point(curve_hits(upright, cusp, tolerance), SSI_HIT_CROSSING, ZERO, tolerance);
    const figure easing = figure_from_points(3, 4, (const vec3[]){ZERO, ZERO, {1, 0, 0}, {1, 0, 0}});
    expect_one_overlap(curve_hits(easing, level_line(0), tolerance), ZERO, on_circle(0), 1e-13);
    expect_one_overlap(curve_hits(level_line(0), easing, tolerance), ZERO, on_circle(0), 1e-13);
    const figure dot_on_arc = line_figure(on_circle(1), on_circle(1));
    expect_one_point(curve_hits(dot_on_arc, unit_arc(0, 3), tolerance), SSI_HIT_CROSSING, on_circle(1),
                     1e-13);
    expect_one_point(curve_hits(unit_arc(0, 3), dot_on_arc, tolerance), SSI_HIT_CROSSING, on_circle(1),
                     1e-13);
}
END_TEST

START_TEST(distance_from_the_origin_changes_nothing)
{
    const double tolerance = TOLERANCES[_i];
    const vec3 shift = scale((vec3){5, -3, 4}, 1e10 * tolerance);
    const figure arc = placed(unit_arc(0, 3), shift);
    expect_one_overlap(curve_hits(arc, placed(unit_arc(5, 1), shift), tolerance),
                       placed_point(on_circle(1), shift), placed_point(on_circle(3), shift), tolerance);
    expect_one_point(curve_hits(arc, placed(level_line(1), shift), tolerance), SSI_HIT_TANGENT,
                     placed_point((vec3){0, 1, 0}, shift), tolerance);
}
END_TEST

/* The side of the line y = 0.3 x + 0.1 changes once for each crossing. */
START_TEST(random_curves_agree_with_sign_changes)
{
    enum {
        SAMPLES = 4000
    };
    uint64_t state = 11 + (uint64_t)_i;
    const figure line = flattened(line_figure((vec3){-2, -0.5, 0}, (vec3){2, 0.7, 0}));
    for (size_t trial = 0; trial < 60; ++trial) {
        const figure curve = flattened(random_figure(&state, 1 + trial % 6, 12));
        const hit_list hits = curve_hits(curve, line, TOLERANCES[_i]);
        size_t changes = 0;
        bool was_above = false;
        for (int k = 0; k <= SAMPLES; ++k) {
            const vec3 point = figure_point(&curve, (double)k / SAMPLES);
            const bool above = point.y > 0.3 * point.x + 0.1;
            if (k > 0 && above != was_above) {
                ck_assert_uint_lt(changes, hits.count);
                ck_assert_double_eq_tol(hits.items[changes++].on_a[0], (k - 0.5) / SAMPLES, 0.5001 / SAMPLES);
            }
            was_above = above;
        }
        ck_assert_uint_eq(hits.count, changes);
        ck_assert_uint_eq(curve_hits(line, curve, TOLERANCES[_i]).count, changes);
    }
}
END_TEST

static size_t count_chord_crossings(const figure *a, const figure *b)
{
    enum {
        CHORDS = 840
    }; /* A multiple of every count of spans, so corners are sampled. */
    vec3 p[CHORDS + 1];
    vec3 q[CHORDS + 1];
    for (int k = 0; k <= CHORDS; ++k) {
        p[k] = figure_point(a, (double)k / CHORDS);
        q[k] = figure_point(b, (double)k / CHORDS);
    }
    size_t count = 0;
    for (int i = 0; i < CHORDS; ++i)
        for (int j = 0; j < CHORDS; ++j) {
            const vec3 u = sub(p[i + 1], p[i]);
            const vec3 v = sub(q[j + 1], q[j]);
            count += cross(u, sub(q[j], p[i])).z * cross(u, sub(q[j + 1], p[i])).z < 0 &&
                     cross(v, sub(p[i], q[j])).z * cross(v, sub(p[i + 1], q[j])).z < 0;
        }
    return count;
}

START_TEST(random_pairs_agree_with_dense_polylines)
{
    uint64_t state = 21 + (uint64_t)_i;
    for (size_t trial = 0; trial < 20; ++trial) {
        const figure a = flattened(random_figure(&state, 1 + trial % 5, 8));
        const figure b = flattened(random_figure(&state, 2 + trial % 4, 8));
        const size_t expected = count_chord_crossings(&a, &b);
        ck_assert_uint_eq(curve_hits(a, b, TOLERANCES[_i]).count, expected);
        ck_assert_uint_eq(curve_hits(b, a, TOLERANCES[_i]).count, expected);
    }
}
END_TEST

START_TEST(random_curve_overlaps_its_refinement)
{
    uint64_t state = 31 + (uint64_t)_i;
    for (size_t trial = 0; trial < 40; ++trial) {
        const figure curve = random_figure(&state, 1 + trial % 7, 9);
        const figure finer = with_knot(curve, random_between(&state, 0, 1));
        expect_one_overlap(curve_hits(curve, trial % 2 ? reversed(finer) : finer, TOLERANCES[_i]),
                           figure_point(&curve, 0), figure_point(&curve, 1), 1e-13);
    }
}
END_TEST

START_TEST(repeated_points_leave_one_overlap)
{
    uint64_t state = 41 + (uint64_t)_i;
    for (size_t trial = 0; trial < 48; ++trial) {
        figure curve = random_figure(&state, 1 + trial % 4, 10);
        for (size_t k = 0; k <= trial % 3; ++k)
            vec3_store(vec3_load(curve.points + 12), curve.points + 15 + 3 * k);
        expect_one_overlap(curve_hits(curve, with_knot(curve, 0.37), TOLERANCES[_i]), figure_point(&curve, 0),
                           figure_point(&curve, 1), 1e-13);
    }
}
END_TEST

Suite *curves_suite(void)
{
    const int count = sizeof TOLERANCES / sizeof *TOLERANCES;
    TCase *tests = tcase_create("curves");
    tcase_add_loop_test(tests, chebyshev_roots_are_crossings, 0, count);
    tcase_add_loop_test(tests, roots_on_knots_seams_and_ends_come_once, 0, count);
    tcase_add_loop_test(tests, tangency_of_any_order_is_one_point, 0, count);
    tcase_add_loop_test(tests, near_misses_fall_either_side_of_the_tolerance, 0, count);
    tcase_add_loop_test(tests, shallow_penetration_is_one_point_and_deep_is_two, 0, count);
    tcase_add_loop_test(tests, shallow_crossing_is_one_point, 0, count);
    tcase_add_loop_test(tests, closed_curves_touch_once_near_their_seams, 0, count);
    tcase_add_loop_test(tests, arcs_overlap_in_part_and_in_reverse, 0, count);
    tcase_add_loop_test(tests, closed_overlap_is_cut_only_at_seams, 0, count);
    tcase_add_loop_test(tests, overlap_ignores_degree_and_parametrisation, 0, count);
    tcase_add_loop_test(tests, overlap_ends_at_the_knots_where_curves_part, 0, count);
    tcase_add_loop_test(tests, parallel_curves_are_one_overlap_or_none, 0, count);
    tcase_add_loop_test(tests, polylines_share_edges_round_corners, 0, count);
    tcase_add_loop_test(tests, curve_that_turns_back_overlaps_twice, 0, count);
    tcase_add_loop_test(tests, node_is_met_on_both_passes, 0, count);
    tcase_add_loop_test(tests, cusps_still_ends_and_points_are_met, 0, count);
    tcase_add_loop_test(tests, distance_from_the_origin_changes_nothing, 0, count);
    tcase_add_loop_test(tests, random_curves_agree_with_sign_changes, 0, count);
    tcase_add_loop_test(tests, random_pairs_agree_with_dense_polylines, 0, count);
    tcase_add_loop_test(tests, random_curve_overlaps_its_refinement, 0, count);
    tcase_add_loop_test(tests, repeated_points_leave_one_overlap, 0, count);
    Suite *suite = suite_create("curves");
    suite_add_tcase(suite, tests);
    return suite;
}
