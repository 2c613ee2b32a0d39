#include "tests/ssi/query/figures.h"
#include "tests/support/suites.h"

/* Every test runs at each of these. */
static const double TOLERANCES[] = {1e-6, 1e-8, 1e-10};

/* Gaps in tolerances; the first three are contacts. */
static const double GAPS[] = {0, 0.5, 0.97, 1.03, 1.4, 1.6, 3, 100};

static const vec3 ZERO = {0, 0, 0};
static const vec3 X = {1, 0, 0};
static const vec3 Y = {0, 1, 0};
static const vec3 Z = {0, 0, 1};

static ssi_surface *unit_sphere(void)
{
    return analytic_surface(SSI_SPHERE, 0, 2 * SSI_PI, -SSI_PI / 2, SSI_PI / 2);
}

static figure line_through(vec3 point, vec3 direction)
{
    return line_figure(add_scaled(point, -2.5, direction), add_scaled(point, 3, direction));
}

START_TEST(diameters_cross_twice_at_poles_and_seams_too)
{
    ssi_surface *sphere = unit_sphere();
    const vec3 directions[] = {
        X, Y, Z, unit((vec3){1, 2, 3}), unit((vec3){1, 0, 1}), unit((vec3){1e-7, 2e-7, 1})};
    for (size_t k = 0; k < sizeof directions / sizeof *directions; ++k) {
        const hit_list hits = surface_hits(line_through(ZERO, directions[k]), sphere, TOLERANCES[_i]);
        ck_assert_uint_eq(hits.count, 2);
        for (int end = 0; end < 2; ++end) {
            const vec3 point = scale(directions[k], 2 * end - 1);
            expect_hit(&hits.items[end], SSI_HIT_CROSSING, point, point, 1e-13);
        }
    }
    ssi_surface_free(sphere);
}
END_TEST

START_TEST(tangents_to_a_sphere_fall_either_side_of_the_tolerance)
{
    const double tolerance = TOLERANCES[_i];
    ssi_surface *sphere = unit_sphere();
    const vec3 places[][2] = {
        {X, Y}, {X, Z}, {Z, X}, {Z, {0.6, 0.8, 0}}, {placed_point(X, ZERO), placed_point(Y, ZERO)}};
    for (size_t place = 0; place < sizeof places / sizeof *places; ++place)
        for (size_t k = 0; k < sizeof GAPS / sizeof *GAPS; ++k)
            for (int side = -1; side <= 1; side += 2) {
                const vec3 point = scale(places[place][0], 1 + side * GAPS[k] * tolerance);
                const hit_list hits = surface_hits(line_through(point, places[place][1]), sphere, tolerance);
                if (GAPS[k] < 1)
                    expect_one_point(hits, SSI_HIT_TANGENT, point, 1e-7);
                else if (side > 0 || GAPS[k] > 2)
                    ck_assert_uint_eq(hits.count, side > 0 ? 0 : 2);
                else
                    ck_assert(hits.count == 1 || hits.count == 2);
            }
    ssi_surface_free(sphere);
}
END_TEST

START_TEST(line_meets_a_torus_four_times_or_touches_it_twice)
{
    ssi_surface *torus = analytic_surface(SSI_TORUS, 0, 2 * SSI_PI, 0, 2 * SSI_PI);
    const double crossings[] = {-1.25, -0.75, 0.75, 1.25};
    const hit_list through = surface_hits(line_through(ZERO, X), torus, TOLERANCES[_i]);
    ck_assert_uint_eq(through.count, 4);
    for (int k = 0; k < 4; ++k)
        expect_hit(&through.items[k], SSI_HIT_CROSSING, scale(X, crossings[k]), scale(X, crossings[k]),
                   1e-13);
    const hit_list over = surface_hits(line_through((vec3){0, 0.6, 0.25}, X), torus, TOLERANCES[_i]);
    ck_assert_uint_eq(over.count, 2);
    for (int k = 0; k < 2; ++k) {
        const vec3 point = {1.6 * k - 0.8, 0.6, 0.25};
        expect_hit(&over.items[k], SSI_HIT_TANGENT, point, point, 1e-12);
    }
    /* Along the top circle the contact is of fourth order. */
    const vec3 top = {0.6, 0.8, 0.25};
    expect_one_point(surface_hits(line_through(top, (vec3){-0.8, 0.6, 0}), torus, TOLERANCES[_i]),
                     SSI_HIT_TANGENT, top, 1e-4);
    ssi_surface_free(torus);
}
END_TEST

static void expect_whole_overlap(figure curve, const ssi_surface *surface, double tolerance)
{
    const hit_list hits = surface_hits(curve, surface, tolerance);
    expect_one_overlap(hits, figure_point(&curve, 0), figure_point(&curve, 1), 1e-13);
    ck_assert_double_eq_tol(hits.items[0].on_a[1] - hits.items[0].on_a[0], 1, 1e-13);
}

START_TEST(great_circles_lie_in_a_sphere_or_miss_it_whole)
{
    const double tolerance = TOLERANCES[_i];
    ssi_surface *sphere = unit_sphere();
    const vec3 planes[][2] = {{X, Y},
                              {X, Z},
                              {{0.6, 0.8, 0}, Z},
                              {placed_point(X, ZERO), placed_point(Y, ZERO)},
                              {{0.6, 0.8, 0}, unit((vec3){-8e-6, 6e-6, 1})}};
    for (size_t plane = 0; plane < sizeof planes / sizeof *planes; ++plane)
        for (size_t k = 0; k < sizeof GAPS / sizeof *GAPS; ++k) {
            const double radius = 1 + GAPS[k] * tolerance;
            const figure circle = arc_figure(ZERO, scale(planes[plane][0], radius),
                                             scale(planes[plane][1], radius), 0.4, 0.4 + 2 * SSI_PI);
            if (GAPS[k] < 1)
                expect_whole_overlap(circle, sphere, tolerance);
            else
                ck_assert_uint_eq(surface_hits(circle, sphere, tolerance).count, 0);
        }
    ssi_surface_free(sphere);
}
END_TEST

START_TEST(villarceau_circle_lies_in_its_torus)
{
    ssi_surface *torus = analytic_surface(SSI_TORUS, 0, 2 * SSI_PI, 0, 2 * SSI_PI);
    expect_whole_overlap(arc_figure(scale(Y, 0.25), Y, (vec3){sqrt(15) / 4, 0, 0.25}, 0, 2 * SSI_PI), torus,
                         TOLERANCES[_i]);
    ssi_surface_free(torus);
}
END_TEST

START_TEST(overlap_ends_at_borders_and_apexes)
{
    const double tolerance = TOLERANCES[_i];
    ssi_surface *cylinder = analytic_surface(SSI_CYLINDER, 0, 2, -1, 1);
    const vec3 tilted = {1, 0, 0.5};
    expect_one_overlap(surface_hits(arc_figure(ZERO, tilted, Y, -1, 4), cylinder, tolerance), tilted,
                       (vec3){cos(2), sin(2), 0.5 * cos(2)}, 1e-13);
    expect_one_overlap(surface_hits(line_through(X, Z), cylinder, tolerance), sub(X, Z), add(X, Z), 1e-13);
    ssi_surface_free(cylinder);

    ssi_surface *cone = analytic_surface(SSI_CONE, 0, 2 * SSI_PI, -1, 1);
    const vec3 apex = {0, 0, -1};
    expect_one_overlap(surface_hits(line_through(apex, (vec3){0.6, 0.8, 1}), cone, tolerance), apex,
                       (vec3){1.2, 1.6, 1}, 1e-13);
    expect_one_point(surface_hits(line_through(apex, Z), cone, tolerance), SSI_HIT_CROSSING, apex, 1e-13);
    const hit_list across = surface_hits(line_through(apex, (vec3){0.6, 0.8, 0}), cone, tolerance);
    ck_assert_uint_eq(across.count, 1);
    ck_assert_double_le(distance(vec3_load(across.items[0].xyz[0]), apex), tolerance);
    ssi_surface_free(cone);
}
END_TEST

START_TEST(curve_just_beyond_a_border_overlaps_or_misses)
{
    const double tolerance = TOLERANCES[_i];
    ssi_surface *cylinder = analytic_surface(SSI_CYLINDER, 0, 2, -1, 1);
    for (size_t k = 0; k < sizeof GAPS / sizeof *GAPS; ++k) {
        const double z = 1 + GAPS[k] * tolerance;
        const hit_list hits = surface_hits(arc_figure(scale(Z, z), X, Y, -1, 4), cylinder, tolerance);
        if (GAPS[k] < 1)
            expect_one_overlap(hits, (vec3){1, 0, z}, (vec3){cos(2), sin(2), z}, 1e-13);
        else
            ck_assert_uint_eq(hits.count, 0);
    }
    ssi_surface_free(cylinder);
}
END_TEST

START_TEST(curve_in_a_plane_grazes_its_border)
{
    const double tolerance = TOLERANCES[_i];
    ssi_surface *plane = analytic_surface(SSI_PLANE, -2, 2, -2, 0);
    expect_one_point(surface_hits(arc_figure(Y, X, Y, 0, 6), plane, tolerance), SSI_HIT_TANGENT, ZERO, 1e-7);
    expect_whole_overlap(arc_figure(scale(Y, -1), X, Y, 0.3, 6), plane, tolerance);
    /* y = x^3 leaves along the border, so the end is only as sharp as the gap is. */
    const figure cubic = graph_figure(3, (const double[]){0, 0, 0, 1}, -1, 0.7);
    expect_one_overlap(surface_hits(cubic, plane, tolerance), (vec3){-1, -1, 0}, ZERO, cbrt(tolerance));
    ssi_surface_free(plane);
}
END_TEST

START_TEST(borders_of_a_freeform_sheet_lie_in_it)
{
    uint64_t state = 5 + (uint64_t)_i;
    for (size_t trial = 0; trial < 8; ++trial) {
        bumpy_sheet sheet;
        ssi_surface *surface = random_sheet(&state, &sheet);
        figure border = random_figure(&state, 3, 6);
        for (size_t k = 0; k < 6; ++k) {
            const size_t at = trial % 2 ? 30 + k : 6 * k;
            vec3_store(vec3_load(sheet.points + 3 * at), border.points + 3 * k);
            border.weights[k] = sheet.weights[at];
        }
        expect_whole_overlap(with_knot(border, 0.45), surface, TOLERANCES[_i]);
        ssi_surface_free(surface);
    }
}
END_TEST

/* A root is a crossing of its own, unless the gap to the next stays too shallow to part them. */
static void expect_accounted_for(const hit_list *hits, double root)
{
    size_t matches = 0;
    for (const ssi_hit *hit = hits->items; hit < hits->items + hits->count; ++hit) {
        if (root < hit->zone[0] || root > hit->zone[1])
            continue;
        ++matches;
        if (hit->kind == SSI_HIT_CROSSING)
            ck_assert_double_eq_tol(hit->on_a[0], root, 1e-9);
    }
    ck_assert_uint_eq(matches, 1);
}

START_TEST(chord_of_a_freeform_sheet_meets_it_at_both_points)
{
    uint64_t state = 15 + (uint64_t)_i;
    for (size_t trial = 0; trial < 100; ++trial) {
        bumpy_sheet sheet;
        ssi_surface *surface = random_sheet(&state, &sheet);
        vec3 ends[2];
        for (int k = 0; k < 2; ++k) {
            const double u = random_between(&state, 0, 1);
            ends[k] = surface_point(surface, u, trial % 3 ? random_between(&state, 0, 1) : 1.0 / 3);
        }
        const hit_list hits = surface_hits(line_figure(lerp(ends[0], ends[1], -1), lerp(ends[0], ends[1], 2)),
                                           surface, TOLERANCES[_i]);
        expect_accounted_for(&hits, 1.0 / 3);
        expect_accounted_for(&hits, 2.0 / 3);
        ssi_surface_free(surface);
    }
}
END_TEST

START_TEST(random_curves_agree_with_the_torus_equation)
{
    enum {
        SAMPLES = 8000
    };
    uint64_t state = 25 + (uint64_t)_i;
    ssi_surface *torus = analytic_surface(SSI_TORUS, 1, 1 + 2 * SSI_PI, 0, 2 * SSI_PI);
    for (size_t trial = 0; trial < 60; ++trial) {
        const figure curve = random_figure(&state, 1 + trial % 4, 12);
        const hit_list hits = surface_hits(curve, torus, TOLERANCES[_i]);
        size_t changes = 0;
        bool was_inside = false;
        for (int k = 0; k <= SAMPLES; ++k) {
            const vec3 point = figure_point(&curve, (double)k / SAMPLES);
            const bool inside = hypot(hypot(point.x, point.y) - 1, point.z) < 0.25;
            if (k > 0 && inside != was_inside) {
                ck_assert_uint_lt(changes, hits.count);
                ck_assert_double_eq_tol(hits.items[changes++].on_a[0], (k - 0.5) / SAMPLES, 0.5001 / SAMPLES);
            }
            was_inside = inside;
        }
        ck_assert_uint_eq(hits.count, changes);
    }
    ssi_surface_free(torus);
}
END_TEST

START_TEST(far_sphere_keeps_its_contacts)
{
    const double tolerance = TOLERANCES[_i];
    const vec3 centre = scale((vec3){5, -3, 4}, 1e10 * tolerance);
    const ssi_analytic form = {SSI_SPHERE, {centre.x, centre.y, centre.z},
                               {0, 0, 1},  {1, 0, 0},
                               1,          0,
                               0,          {{0, 2 * SSI_PI}, {-SSI_PI / 2, SSI_PI / 2}}};
    ssi_surface *sphere = NULL;
    ck_assert_int_eq(ssi_surface_create_analytic(&form, NULL, &sphere, NULL), SSI_OK);
    expect_one_overlap(surface_hits(placed(unit_arc(0, SSI_PI / 2), centre), sphere, tolerance),
                       placed_point(X, centre), placed_point(Y, centre), tolerance);
    expect_one_point(surface_hits(placed(line_through(X, Y), centre), sphere, tolerance), SSI_HIT_TANGENT,
                     placed_point(X, centre), tolerance);
    ssi_surface_free(sphere);
}
END_TEST

START_TEST(sliver_of_a_plane_costs_no_more_than_a_square)
{
    const double knots[] = {0, 0, 1, 1};
    const double points[] = {0, 0, 0, 1, 1e-5, 0, 1, 0, 0, 2, 1e-5, 0};
    ssi_surface *sliver = NULL;
    ck_assert_int_eq(ssi_surface_create_nurbs(&(ssi_nurbs){{1, 1}, {2, 2}, {knots, knots}, points, NULL},
                                              NULL, &sliver, NULL),
                     SSI_OK);
    for (size_t k = 0; k < sizeof GAPS / sizeof *GAPS; ++k) {
        const figure line = line_through((vec3){1.2, 5e-6, GAPS[k] * TOLERANCES[_i]}, (vec3){0.6, 0.8, 0});
        ck_assert_uint_eq(surface_hits(line, sliver, TOLERANCES[_i]).count, GAPS[k] < 1);
    }
    ssi_surface_free(sliver);
}
END_TEST

Suite *curve_surface_suite(void)
{
    const int count = sizeof TOLERANCES / sizeof *TOLERANCES;
    TCase *tests = tcase_create("curve_surface");
    tcase_add_loop_test(tests, diameters_cross_twice_at_poles_and_seams_too, 0, count);
    tcase_add_loop_test(tests, tangents_to_a_sphere_fall_either_side_of_the_tolerance, 0, count);
    tcase_add_loop_test(tests, line_meets_a_torus_four_times_or_touches_it_twice, 0, count);
    tcase_add_loop_test(tests, great_circles_lie_in_a_sphere_or_miss_it_whole, 0, count);
    tcase_add_loop_test(tests, villarceau_circle_lies_in_its_torus, 0, count);
    tcase_add_loop_test(tests, overlap_ends_at_borders_and_apexes, 0, count);
    tcase_add_loop_test(tests, curve_just_beyond_a_border_overlaps_or_misses, 0, count);
    tcase_add_loop_test(tests, curve_in_a_plane_grazes_its_border, 0, count);
    tcase_add_loop_test(tests, borders_of_a_freeform_sheet_lie_in_it, 0, count);
    tcase_add_loop_test(tests, chord_of_a_freeform_sheet_meets_it_at_both_points, 0, count);
    tcase_add_loop_test(tests, random_curves_agree_with_the_torus_equation, 0, count);
    tcase_add_loop_test(tests, far_sphere_keeps_its_contacts, 0, count);
    tcase_add_loop_test(tests, sliver_of_a_plane_costs_no_more_than_a_square, 0, count);
    Suite *suite = suite_create("curve_surface");
    suite_add_tcase(suite, tests);
    return suite;
}
