/* Simple solids, sweeps and placed copies, against the formulas of their volumes. */
#include "tests/modeling/solids/workbench.h"
#include "tests/support/scratch.h"

START_TEST(makes_the_five_simple_solids)
{
    ssi_model *model = NULL;
    expect_solids(box_of(XYZ(3, -1, 2), XYZ(1, 4, -5)), 1, 6, 70);
    expect_solids(rod_of(XYZ(1, 1, 1), XYZ(3, 4, 7), 2), 1, 3, 28 * SSI_PI);
    expect_solids(ball_of(XYZ(1, 2, 3), 3), 1, 1, 36 * SSI_PI);
    EXPECT_OK(ssi_make_cone(XYZ(0, 0, 0), XYZ(-3, 0, 0), 2, 1, NULL, &model, &error));
    expect_solids(model, 1, 3, 7 * SSI_PI);
    EXPECT_OK(ssi_make_cone(XYZ(0, 0, 0), XYZ(0, 3, 0), 0, 2, NULL, &model, &error));
    expect_solids(model, 1, 2, 4 * SSI_PI);
    EXPECT_OK(ssi_make_torus(XYZ(1, 0, 0), XYZ(1, 1, 1), 3, 1, NULL, &model, &error));
    expect_solids(model, 1, 1, 6 * SSI_PI * SSI_PI);
}
END_TEST

START_TEST(refuses_what_is_no_solid)
{
    ssi_model *model = NULL;
    EXPECT_REFUSAL(ssi_make_box(XYZ(0, 0, 0), XYZ(1, 0, 1), NULL, &model, &error), "along y");
    EXPECT_REFUSAL(ssi_make_box(NULL, XYZ(1, 1, 1), NULL, &model, &error), "corner");
    EXPECT_REFUSAL(ssi_make_cylinder(XYZ(0, 0, 0), XYZ(0, 0, 1), -1, NULL, &model, &error), "radius");
    EXPECT_REFUSAL(ssi_make_cone(XYZ(0, 0, 0), XYZ(0, 0, 1), 0, 0, NULL, &model, &error), "base_radius");
    EXPECT_REFUSAL(ssi_make_sphere(XYZ(0, NAN, 0), 1, NULL, &model, &error), "centre");
    EXPECT_REFUSAL(ssi_make_torus(XYZ(0, 0, 0), XYZ(0, 0, 1), 1, 1, NULL, &model, &error), "minor_radius");
    const double bow_tie[] = {0, 0, 0, 3, 2, 0, 3, 0, 0, 0, 1, 0};
    EXPECT_REFUSAL(ssi_make_polygon(bow_tie, NULL, 4, NULL, &model, &error), "meet at (1, 0.666667, 0)");
    const double warped[] = {0, 0, 0, 1, 0, 0, 1, 1, 1, 0, 1, 0};
    EXPECT_REFUSAL(ssi_make_polygon(warped, NULL, 4, NULL, &model, &error), "not flat");
    ssi_model *profile = polygon_of((const double[]){-1, 0, 0, 1, 0, 0, 0, 0, 1}, NULL, 3);
    EXPECT_REFUSAL(ssi_extrude(profile, XYZ(1, 0, 1), NULL, &model, &error), "in its plane");
    EXPECT_REFUSAL(ssi_revolve(profile, XYZ(0, 0, 0), XYZ(0, 0, 1), 1, NULL, &model, &error), "both sides");
    EXPECT_REFUSAL(ssi_revolve(profile, XYZ(5, 1, 0), XYZ(0, 0, 1), 1, NULL, &model, &error), "not lie in");
    ck_assert_ptr_null(model);
    ssi_model_free(profile);
}
END_TEST

/* Either way round, either way along, and slanting. */
START_TEST(extrudes_lines_and_arcs)
{
    const double y = _i % 2 ? -1 : 1;
    const double corners[] = {0, 0, 0, 4, 0, 0, 4, 2 * y, 0, 0, 2 * y, 0};
    const double middles[] = {2, 0, 0, 5, y, 0, 2, 2 * y, 0, 1, y, 0};
    expect_solids(extruded(polygon_of(corners, middles, 4), XYZ(_i > 3, 0, _i % 4 > 1 ? -3 : 3)), 1, 6, 24);
}
END_TEST

/* A parabolic arch of area 16/3 and centroid at x = 3, with a triangular hole of area 1/4 there. */
static ssi_model *arch_with_a_hole(void)
{
    static const double line[] = {0, 0, 1, 1};
    static const double points[] = {1, 0, 0, 3, 0, 4, 5, 0, 0, 1, 0, 0};
    static const double hole[] = {2.5, 0, 0.5, 3.5, 0, 0.5, 3, 0, 1, 2.5, 0, 0.5};
    const ssi_spline curves[] = {{3, 2, 3, (const double[]){0, 0, 0, 1, 1, 1}, points, NULL},
                                 {3, 1, 2, line, points + 6, NULL},
                                 {3, 1, 2, line, hole, NULL},
                                 {3, 1, 2, line, hole + 3, NULL},
                                 {3, 1, 2, line, hole + 6, NULL}};
    ssi_model *profile = NULL;
    EXPECT_OK(ssi_make_profile(curves, 5, NULL, &profile, &error));
    return profile;
}

START_TEST(sweeps_splines_and_holes)
{
    const double area = 16.0 / 3 - 0.25;
    expect_solids(extruded(arch_with_a_hole(), XYZ(0, 2, 0)), 1, 7, 2 * area);
    expect_solids(revolved_about_z(arch_with_a_hole(), -2), 1, 7, 2 * 3 * area);
    expect_solids(revolved_about_z(arch_with_a_hole(), FULL_TURN), 1, 5, FULL_TURN * 3 * area);
}
END_TEST

/* Half a ring between the radii 1 and 2 touches the axis twice, and so encloses a void. */
START_TEST(revolves_profiles_that_touch_the_axis)
{
    const double x = _i % 2 ? -1 : 1;
    const double z = _i / 2 ? -1 : 1;
    const double corners[] = {0, 0, -2 * z, 0, 0, 2 * z, 0, 0, z, 0, 0, -z};
    const double middles[] = {2 * x, 0, 0, 0, 0, 1.5 * z, x, 0, 0, 0, 0, -1.5 * z};
    expect_solids(revolved_about_z(polygon_of(corners, middles, 4), FULL_TURN), 1, 2, 28 * SSI_PI / 3);
    expect_solids(revolved_about_z(polygon_of(corners, middles, 4), 4), 1, 4, 56.0 / 3);
    const double ends[] = {3 * x, 0, -z, 3 * x, 0, z};
    const double bulges[] = {4 * x, 0, 0, 2 * x, 0, 0};
    expect_solids(revolved_about_z(polygon_of(ends, bulges, 2), FULL_TURN), 1, 2, 6 * SSI_PI * SSI_PI);
}
END_TEST

static void expect_box(const ssi_model *model, vec3 low, vec3 high)
{
    double box[2][3];
    ssi_model_box(model, box[0], box[1]);
    ck_assert_double_le(distance(vec3_load(box[0]), low) + distance(vec3_load(box[1]), high), 1e-12);
}

START_TEST(moves_turns_and_mirrors)
{
    ssi_model *box = box_of(XYZ(0, 0, 0), XYZ(1, 2, 3));
    ssi_model *copies[3];
    EXPECT_OK(ssi_model_move(box, XYZ(1, 1, 1), NULL, &copies[0], &error));
    EXPECT_OK(ssi_model_turn(box, XYZ(1, 0, 0), XYZ(0, 0, 5), SSI_PI / 2, NULL, &copies[1], &error));
    EXPECT_OK(ssi_model_mirror(box, XYZ(0, 0, 4), XYZ(0, 0, -2), NULL, &copies[2], &error));
    expect_box(copies[0], (vec3){1, 1, 1}, (vec3){2, 3, 4});
    expect_box(copies[1], (vec3){-1, -1, 0}, (vec3){1, 0, 3});
    expect_box(copies[2], (vec3){0, 0, 5}, (vec3){1, 2, 8});
    for (int i = 0; i < 3; ++i)
        expect_solids(copies[i], 1, 6, 6);
    ssi_model_free(box);
}
END_TEST

Suite *making_suite(void)
{
    Suite *suite = suite_create("making");
    TCase *tests = ssi_scratch_case(suite, "making");
    tcase_add_test(tests, makes_the_five_simple_solids);
    tcase_add_test(tests, refuses_what_is_no_solid);
    tcase_add_loop_test(tests, extrudes_lines_and_arcs, 0, 8);
    tcase_add_test(tests, sweeps_splines_and_holes);
    tcase_add_loop_test(tests, revolves_profiles_that_touch_the_axis, 0, 4);
    tcase_add_test(tests, moves_turns_and_mirrors);
    return suite;
}
