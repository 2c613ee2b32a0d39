/* Single bands: their surfaces, their ends, and what they run over. */
#include "tests/modeling/blend/blending.h"
#include "tests/support/scratch.h"

static size_t count_faces(const ssi_model *model, const char *name, ssi_analytic_type type)
{
    size_t count = 0;
    for (size_t i = 0; i < ssi_model_face_count(model); ++i) {
        const ssi_face *face = ssi_model_face(model, i);
        count += strcmp(face->name, name) == 0 && face->definition->type == SSI_DEFINITION_ANALYTIC &&
                 face->definition->analytic.type == type;
    }
    return count;
}

static ssi_model *drilled(double x, double y, double radius)
{
    return combined(brick(), SSI_BOOLEAN_CUT, rod_of(XYZ(x, y, -1), XYZ(x, y, 11), radius));
}

static ssi_model *with_post(double x, double y, double radius)
{
    return combined(brick(), SSI_BOOLEAN_UNION, rod_of(XYZ(x, y, 1), XYZ(x, y, 20), radius));
}

START_TEST(blends_are_exact_where_they_can_be)
{
    ssi_model *model = filleted(brick(), PICKS({{15, 0, 10}, 2}));
    ck_assert_uint_eq(count_faces(model, "fillet", SSI_CYLINDER), 1);
    expect_solids(model, 1, 7, 6000 - 120 * SPANDREL);
    model = filleted(with_post(15, 10, 4), PICKS({{19, 10, 10}, 2}));
    ck_assert_uint_eq(count_faces(model, "fillet", SSI_TORUS), 1);
    expect_solids(model, 1, 9, 6000 + 160 * SSI_PI + ring_volume(4, 2, 1));
    model = filleted(rod_of(XYZ(0, 0, 0), XYZ(0, 0, 9), 3), PICKS({{3, 0, 9}, 3}));
    ck_assert_uint_eq(count_faces(model, "fillet", SSI_SPHERE), 1);
    expect_solids(model, 1, 3, 72 * SSI_PI);
    model = chamfered(drilled(15, 10, 4), PICKS({{19, 10, 10}, 3}));
    ck_assert_uint_eq(count_faces(model, "chamfer", SSI_CONE), 1);
    expect_solids(model, 1, 8, 6000 - 160 * SSI_PI - 45 * SSI_PI);
    model = chamfered(brick(), PICKS({{15, 0, 10}, 2}));
    ck_assert_uint_eq(count_faces(model, "chamfer", SSI_PLANE), 1);
    expect_solids(model, 1, 7, 6000 - 60);
}
END_TEST

/* With a radius of 5, the ball fills the rounded corners. */
START_TEST(follows_a_tangent_chain)
{
    const double r = _i ? 5 : 2;
    const double area = 600 - 100 * SPANDREL, perimeter = 60 + 10 * SSI_PI;
    ssi_model *slabs[2];
    for (int i = 0; i < 2; ++i)
        slabs[i] =
            filleted(brick(), PICKS({{0, 0, 5}, 5}, {{30, 0, 5}, 5}, {{0, 20, 5}, 5}, {{30, 20, 5}, 5}));
    expect_solids(filleted(slabs[0], PICKS({{15, 0, 10}, r})), 1, 18,
                  10 * area - rim_volume(perimeter, SSI_PI, r));
    expect_solids(chamfered(slabs[1], PICKS({{15, 0, 10}, r})), 1, 18,
                  10 * area - perimeter * r * r / 2 + SSI_PI * r * r * r / 3);
}
END_TEST

/* The ends are slanted planes, so the length is that at the centroid of the section. */
START_TEST(runs_on_to_slanted_ends)
{
    const double corners[] = {0, 0, 0, 30, 0, 0, 50, 10, 0, 5, 10, 0};
    ssi_model *model =
        filleted(extruded(polygon_of(corners, NULL, 4), XYZ(0, 0, 10)), PICKS({{15, 0, 10}, 2}));
    expect_solids(model, 1, 7, 3750 - 4 * SPANDREL * (30 + 1.5 * 2 * SPANDREL_CENTROID));
}
END_TEST

START_TEST(makes_its_neighbours_grow)
{
    ssi_model *step = combined(brick(), SSI_BOOLEAN_UNION, box_of(XYZ(5, 5, 5), XYZ(15, 15, 20)));
    expect_solids(filleted(step, PICKS({{10, 5, 10}, 2}, {{15, 15, 15}, 3})), 1, 13,
                  7000 + 40 * SPANDREL - 90 * SPANDREL);
}
END_TEST

static double taken_before_post(double y)
{
    return (2 - sqrt(4 - square(2 - y))) * (30 - sqrt(100 - square(10 - y)));
}

/* The side of the brick goes on as that of the block on it, with an edge of the other convexity. */
START_TEST(ends_where_four_faces_meet)
{
    for (int i = 0; i < 2; ++i) {
        ssi_model *steps =
            merged(combined(brick(), SSI_BOOLEAN_UNION, box_of(XYZ(20, -9, 10), XYZ(30, 9, 20))));
        const pick picks[] = {{{10, 0, 10}, 2}, {{25, 0, 10}, 2}};
        expect_solids(filleted(steps, &picks[i], 1), 1, 0, 7800 + (i ? 40 : -80) * SPANDREL);
    }
}
END_TEST

/* The outline turns by 0.05 radians. */
START_TEST(follows_a_slight_kink)
{
    const double corners[] = {0,
                              0,
                              0,
                              20,
                              0,
                              0,
                              20 + 20 * cos(0.05),
                              20 * sin(0.05),
                              0,
                              20 + 20 * cos(0.05) - 20 * sin(0.05),
                              20 * sin(0.05) + 20 * cos(0.05),
                              0,
                              0,
                              20,
                              0};
    ssi_model *model = extruded(polygon_of(corners, NULL, 5), XYZ(0, 0, 10));
    const double before = ssi_model_volume(model);
    expect_solids(filleted(model, PICKS({{10, 0, 10}, 2})), 1, 9, before - rim_volume(40, tan(0.025), 2));
}
END_TEST

/* The sides of a slab are tangent to a taller post at its end, so its top narrows to two cusps. */
START_TEST(ends_in_a_cusp)
{
    ssi_model *model =
        merged(combined(brick(), SSI_BOOLEAN_UNION, rod_of(XYZ(30, 10, 0), XYZ(30, 10, 20), 10)));
    const double before = ssi_model_volume(model);
    expect_solids(filleted(model, PICKS({{10, 0, 10}, 2})), 1, 0, before - integral(taken_before_post, 0, 2));
}
END_TEST

START_TEST(consumes_faces)
{
    expect_solids(filleted(brick(), PICKS({{15, 0, 10}, 5}, {{15, 0, 0}, 5})), 1, 7, 6000 - 1500 * SPANDREL);
    expect_solids(filleted(brick(), PICKS({{15, 0, 10}, 7}, {{15, 0, 0}, 3})), 1, 7, 6000 - 1740 * SPANDREL);
    expect_solids(filleted(brick(), PICKS({{15, 0, 10}, 10})), 1, 6, 6000 - 3000 * SPANDREL);
    expect_solids(chamfered(brick(), PICKS({{15, 0, 10}, 10})), 1, 6, 6000 - 1500);
    ssi_model *tube = combined(rod_of(XYZ(0, 0, 0), XYZ(0, 0, 9), 5), SSI_BOOLEAN_CUT,
                               rod_of(XYZ(0, 0, 10), XYZ(0, 0, -1), 3));
    expect_solids(filleted(tube, PICKS({{5, 0, 9}, 1}, {{3, 0, 9}, 1})), 1, 5,
                  144 * SSI_PI - ring_volume(5, 1, -1) - ring_volume(3, 1, 1));
}
END_TEST

static double depth_under_fillet_of_12(double z)
{
    return 12 - sqrt(144 - square(z + 2));
}

static double ring_under_fillet_of_12(double z)
{
    return SSI_PI * square(20 - depth_under_fillet_of_12(z));
}

START_TEST(runs_off_its_support)
{
    expect_solids(filleted(brick(), PICKS({{15, 0, 10}, 12})), 1, 6,
                  6000 - 30 * integral(depth_under_fillet_of_12, 0, 10));
    expect_solids(filleted(rod_of(XYZ(0, 0, 0), XYZ(0, 0, 10), 20), PICKS({{20, 0, 10}, 12})), 1, 3,
                  integral(ring_under_fillet_of_12, 0, 10));
}
END_TEST

/* The part of the fillet of a post of radius 4 that would be beyond a side at a distance of 5. */
static double overhang(double radius)
{
    return 2 * radius * acos(5 / radius) * (3 - sqrt(9 - square(7 - radius)));
}

START_TEST(is_trimmed_where_its_support_ends)
{
    expect_solids(filleted(with_post(15, 5, 4), PICKS({{19, 5, 10}, 3})), 1, 9,
                  6000 + 160 * SSI_PI + ring_volume(4, 3, 1) - integral(overhang, 5, 7));
}
END_TEST

static double spared_by_hole_at_4(double y)
{
    return 2 * sqrt(4 - square(y - 4)) * (5 - sqrt(25 - square(5 - y)));
}

static double spared_by_hole_at_2(double y)
{
    return 2 * sqrt(1 - square(y - 2)) * (5 - sqrt(25 - square(5 - y)));
}

START_TEST(runs_over_holes_and_round_posts)
{
    const double plain = 6000 - 750 * SPANDREL;
    const double parts[2] = {integral(spared_by_hole_at_4, 2, 5), integral(spared_by_hole_at_2, 1, 3)};
    expect_solids(filleted(drilled(15, 4, 2), PICKS({{5, 0, 10}, 5})), 1, 8, plain - 40 * SSI_PI + parts[0]);
    expect_solids(filleted(drilled(15, 2, 1), PICKS({{5, 0, 10}, 5})), 1, 8, plain - 10 * SSI_PI + parts[1]);
    expect_solids(filleted(with_post(15, 4, 2), PICKS({{5, 0, 10}, 5})), 1, 9,
                  plain + 40 * SSI_PI + parts[0]);
    expect_solids(filleted(with_post(15, 2, 1), PICKS({{5, 0, 10}, 5})), 1, 9,
                  plain + 10 * SSI_PI + parts[1]);
}
END_TEST

/* Every point of a fillet is at its radius from a centre that is at that radius from both pipes. */
static void expect_rolled_on_pipes(const ssi_face *face, double radius)
{
    for (int i = 0; i <= 40; ++i)
        for (int k = 0; k <= 4; ++k) {
            double point[3], du[3], dv[3];
            ssi_surface_evaluate(face->surface,
                                 face->domain[0][0] + (face->domain[0][1] - face->domain[0][0]) * i / 40,
                                 k / 4.0, point, du, dv);
            const vec3 centre = add_scaled(vec3_load(point), face->reversed ? -radius : radius,
                                           unit(cross(vec3_load(du), vec3_load(dv))));
            ck_assert_double_eq_tol(hypot(centre.y, centre.z), 5 + radius, 2e-6);
            ck_assert_double_eq_tol(hypot(centre.x, centre.y - 1), 3 + radius, 2e-6);
        }
}

START_TEST(sweeps_where_nothing_is_exact)
{
    ssi_model *tee = combined(rod_of(XYZ(-9, 0, 0), XYZ(9, 0, 0), 5), SSI_BOOLEAN_UNION,
                              rod_of(XYZ(0, 1, 0), XYZ(0, 1, 9), 3));
    const double before = ssi_model_volume(tee);
    ssi_model *model = filleted(tee, PICKS({{3, 1, 5}, 1}));
    const ssi_face *face = ssi_model_face(model, ssi_model_face_count(model) - 1);
    ck_assert_int_eq(face->definition->type, SSI_DEFINITION_NURBS);
    expect_rolled_on_pipes(face, 1);
    ck_assert_double_gt(ssi_model_volume(model), before);
    expect_solids(model, 1, 6, ssi_model_volume(model));
}
END_TEST

/* The arch y = 10 - x^2 / 10 has the length 10 (sqrt 5 + asinh(2) / 2), and turns by 2 atan 2. Its ends are
 * square to it. */
START_TEST(rolls_on_a_free_form_face)
{
    static const double line[] = {0, 0, 1, 1};
    static const double points[] = {-10, 0, 0, 0, 20, 0, 10, 0, 0, 0, -5, 0, -10, 0, 0};
    const ssi_spline curves[] = {{3, 2, 3, (const double[]){0, 0, 0, 1, 1, 1}, points, NULL},
                                 {3, 1, 2, line, points + 6, NULL},
                                 {3, 1, 2, line, points + 9, NULL}};
    ssi_model *profile = NULL;
    EXPECT_OK(ssi_make_profile(curves, 3, NULL, &profile, &error));
    const double length = 10 * (sqrt(5) + asinh(2) / 2), turning = atan(2), volume = 5 * (400.0 / 3 + 50);
    ssi_model *model = extruded(profile, XYZ(0, 0, 5));
    model = _i ? chamfered(model, PICKS({{0, 10, 5}, 2})) : filleted(model, PICKS({{0, 10, 5}, 2}));
    expect_solids(model, 1, 6, volume - (_i ? 2 * length - 8 * turning / 3 : rim_volume(length, turning, 2)));
}
END_TEST

START_TEST(keeps_history)
{
    ssi_model *model = drilled(15, 10, 4);
    ssi_model *result = NULL;
    EXPECT_OK(try_blend(ssi_fillet_edges, model, PICKS({{15, 0, 10}, 2}), &result, &error));
    for (size_t i = 0; i < ssi_model_face_count(model); ++i) {
        ck_assert_uint_eq(ssi_model_face(result, i)->source, ssi_model_face(model, i)->source);
        ck_assert_uint_eq(ssi_model_face(result, i)->operand, 0);
        ck_assert_uint_eq(ssi_model_face(result, i)->parent, i);
    }
    size_t new_edges = 0;
    for (size_t i = 0; i < ssi_model_edge_count(result); ++i) {
        const ssi_edge *edge = ssi_model_edge(result, i);
        new_edges += edge->parent == SSI_NO_INDEX;
        ck_assert(edge->parent == SSI_NO_INDEX ? edge->between[0].index == edge->uses[0].face
                                               : edge->source == ssi_model_edge(model, edge->parent)->source);
    }
    ck_assert_uint_eq(new_edges, 4);
    ssi_nearest nearest;
    EXPECT_OK(ssi_model_nearest_edge(model, XYZ(15, 0, 10), NULL, &nearest, &error));
    ck_assert_uint_eq(ssi_model_face(result, 7)->source, ssi_model_edge(model, nearest.index)->source);
    ck_assert_uint_eq(ssi_model_face(result, 7)->operand, SSI_NO_INDEX);
    ssi_model_free(model);
    ssi_model_free(result);
}
END_TEST

Suite *edges_suite(void)
{
    Suite *suite = suite_create("edges");
    TCase *tests = ssi_scratch_case(suite, "edges");
    tcase_add_test(tests, blends_are_exact_where_they_can_be);
    tcase_add_loop_test(tests, follows_a_tangent_chain, 0, 2);
    tcase_add_test(tests, runs_on_to_slanted_ends);
    tcase_add_test(tests, makes_its_neighbours_grow);
    tcase_add_test(tests, ends_where_four_faces_meet);
    tcase_add_test(tests, follows_a_slight_kink);
    tcase_add_test(tests, ends_in_a_cusp);
    tcase_add_test(tests, consumes_faces);
    tcase_add_test(tests, runs_off_its_support);
    tcase_add_test(tests, is_trimmed_where_its_support_ends);
    tcase_add_test(tests, runs_over_holes_and_round_posts);
    tcase_add_test(tests, sweeps_where_nothing_is_exact);
    tcase_add_loop_test(tests, rolls_on_a_free_form_face, 0, 2);
    tcase_add_test(tests, keeps_history);
    return suite;
}
