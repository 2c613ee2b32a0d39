/* Operations whose volumes and topology follow from formulas. */
#include "kernel/brep/model.h"
#include "tests/modeling/boolean/audit.h"
#include "tests/support/suites.h"

static const double PI = SSI_PI;
static const vec3 ORIGIN = {0, 0, 0};

static ssi_model *cube(double x, double y, double z, double side)
{
    return make_box((vec3){x, y, z}, (vec3){x + side, y + side, z + side});
}

/* Frees the operands. */
static void expect_common(ssi_model *a, ssi_model *b, double volume)
{
    ck_assert_double_eq_tol(check_volumes_add_up(a, b), volume, 1e-6 * (1 + volume));
    ssi_model_free(a);
    ssi_model_free(b);
}

static void expect_counts(const ssi_model *a, const ssi_model *b, ssi_boolean_operation operation,
                          size_t solids, size_t shells, size_t faces)
{
    ssi_model *result = combine(a, b, operation);
    ck_assert_uint_eq(ssi_model_solid_count(result), solids);
    ck_assert_uint_eq(ssi_model_shell_count(result), shells);
    ck_assert_uint_eq(ssi_model_face_count(result), faces);
    ssi_model_free(result);
}

START_TEST(a_drilled_block_keeps_exact_surfaces_and_circles)
{
    ssi_model *block = make_box((vec3){-2, -2, -1}, (vec3){2, 2, 1});
    ssi_model *drill = make_cylinder((vec3){0, 0, -2}, 1, 4);
    ssi_model *result = combine(block, drill, SSI_BOOLEAN_CUT);
    size_t types[SSI_TORUS + 1] = {0}, loops = 0, circles = 0;
    for (size_t i = 0; i < result->face_count; ++i) {
        ck_assert_int_eq(result->faces[i].definition->type, SSI_DEFINITION_ANALYTIC);
        ++types[result->faces[i].definition->analytic.type];
        loops += result->faces[i].loop_count;
    }
    for (size_t i = 0; i < result->edge_count; ++i) {
        const ssi_shape *shape = result->edges[i].shape;
        circles += shape && shape->type == SSI_SHAPE_CIRCLE && fabs(shape->radius - 1) < 1e-9;
    }
    ck_assert_uint_eq(types[SSI_PLANE], 6);
    ck_assert_uint_eq(types[SSI_CYLINDER], 1);
    ck_assert_uint_eq(loops, 9);
    ck_assert_uint_eq(circles, 2);
    ssi_model_free(result);
    expect_common(block, drill, 2 * PI);
}
END_TEST

START_TEST(flush_faces_appear_once)
{
    ssi_model *block = make_box((vec3){-2, -2, 0}, (vec3){2, 2, 2}), *plug = make_cylinder(ORIGIN, 1, 2);
    expect_counts(block, plug, SSI_BOOLEAN_UNION, 1, 1, 6);
    expect_counts(block, plug, SSI_BOOLEAN_CUT, 1, 1, 7);
    expect_common(block, plug, 2 * PI);
    expect_common(cube(0, 0, 0, 2), cube(1, 1, 0, 2), 2);
}
END_TEST

START_TEST(coincident_surfaces_may_differ_in_form_and_seam)
{
    uint64_t seed = 0;
    expect_common(make_cylinder((vec3){0, 0, -1}, 1, 2),
                  turned(make_nurbs_cylinder(1, 2), (vec3){0, 0, 1}, 1), 2 * PI);
    expect_common(make_sphere(ORIGIN, 1), turned(make_sphere(ORIGIN, 1), (vec3){1, 2, 3}, 1), 4 * PI / 3);
    expect_common(make_sphere(ORIGIN, 1), make_blob(1, 0, &seed), 4 * PI / 3);
    expect_common(make_cylinder(ORIGIN, 1, 2), make_cylinder((vec3){0, 0, 1}, 1, 2), PI);
}
END_TEST

START_TEST(curves_cross_seams_and_poles)
{
    expect_common(make_sphere(ORIGIN, 1), make_sphere((vec3){0.6, 0, 0.8}, 1), 5 * PI / 12);
    expect_common(make_sphere(ORIGIN, 2), make_cylinder((vec3){1, 0, -3}, 1, 6), 16 * PI / 3 - 64.0 / 9);
    expect_common(make_torus(ORIGIN, 2, 0.5), make_box((vec3){0, -3, -1}, (vec3){3, 3, 1}), PI * PI / 2);
    expect_common(make_frustum(ORIGIN, 1, 0, 3), make_box((vec3){-2, 0, -1}, (vec3){2, 2, 4}), PI / 2);
}
END_TEST

START_TEST(equal_pipes_part_into_two_solids)
{
    ssi_model *pipes[2];
    for (int i = 0; i < 2; ++i)
        pipes[i] = _i ? make_nurbs_cylinder(1, 6) : make_cylinder((vec3){0, 0, -3}, 1, 6);
    pipes[1] = turned(pipes[1], (vec3){0, 1, 0}, PI / 2);
    ssi_model *ends = combine(pipes[0], pipes[1], SSI_BOOLEAN_CUT);
    ck_assert_uint_eq(ssi_model_solid_count(ends), 2);
    ssi_model_free(ends);
    expect_common(pipes[0], pipes[1], 16.0 / 3);
}
END_TEST

START_TEST(solids_that_only_touch_stay_apart)
{
    ssi_model *block = cube(0, 0, 0, 1);
    ssi_model *others[] = {cube(1, 1, 0, 1), cube(1, 1, 1, 1), make_cylinder((vec3){1.5, 0.5, 0}, 0.5, 1),
                           make_sphere((vec3){0.5, 2, 0.5}, 1), cube(3, 0, 0, 1)};
    for (size_t i = 0; i < sizeof others / sizeof others[0]; ++i) {
        ssi_model *both = combine(block, others[i], SSI_BOOLEAN_UNION);
        ck_assert_uint_eq(ssi_model_solid_count(both), 2);
        expect_counts(block, others[i], SSI_BOOLEAN_COMMON, 0, 0, 0);
        expect_counts(block, others[i], SSI_BOOLEAN_CUT, 1, 1, 6);
        ssi_model_free(both);
        ssi_model_free(others[i]);
    }
    ssi_model *beside = cube(1, 0, 0, 1);
    expect_counts(block, beside, SSI_BOOLEAN_UNION, 1, 1, 10);
    expect_common(block, beside, 0);
}
END_TEST

START_TEST(an_inscribed_cylinder_leaves_four_corners)
{
    ssi_model *block = cube(-1, -1, 0, 2), *bore = make_cylinder(ORIGIN, 1, 2);
    expect_counts(block, bore, SSI_BOOLEAN_CUT, 4, 4, 20);
    expect_common(block, bore, 2 * PI);
}
END_TEST

/* The tool's tip lies so near to a cusp that the two faces there cross it within the tolerance. */
START_TEST(a_cut_may_pass_through_a_cusp)
{
    ssi_model *block = make_box(ORIGIN, (vec3){1, 1, 1}), *bore = make_cylinder(ORIGIN, 1, 1);
    ssi_model *corner = combine(block, bore, SSI_BOOLEAN_CUT);
    for (int i = 0; i < 8; ++i) {
        ssi_model *tool =
            moved(turned(cube(0, 0, 0, 2), (vec3){1, 2, 3}, 0.3 + 0.1 * i), (vec3){1, ldexp(1e-5, i), 0.5});
        ck_assert_double_ge(check_volumes_add_up(corner, tool), 0);
        ssi_model_free(tool);
    }
    ssi_model_free(bore);
    expect_common(corner, block, 1 - PI / 4);
}
END_TEST

START_TEST(a_corner_may_lie_just_beside_a_pole)
{
    ssi_model *can = make_nurbs_cylinder(1, 2);
    for (int i = 0; i < 12; ++i) {
        const double miss = 5e-7 * (1 + i);
        ssi_model *quarter = make_box((vec3){miss, miss / 6, -1 + miss / 7}, (vec3){2, 2, 2});
        ck_assert_double_eq_tol(check_volumes_add_up(can, quarter), PI / 2, 5 * miss);
        ssi_model_free(quarter);
    }
    ssi_model_free(can);
}
END_TEST

START_TEST(voids_belong_to_the_innermost_solid)
{
    ssi_model *shells[2];
    for (int i = 0; i < 2; ++i) {
        ssi_model *block = i ? cube(-1, -1, -1, 2) : cube(-4, -4, -4, 8),
                  *ball = make_sphere(ORIGIN, i ? 0.5 : 3);
        shells[i] = combine(block, ball, SSI_BOOLEAN_CUT);
        ssi_model_free(block);
        ssi_model_free(ball);
    }
    ssi_model *nested = combine(shells[0], shells[1], SSI_BOOLEAN_UNION);
    ck_assert_uint_eq(ssi_model_solid_count(nested), 2);
    for (size_t i = 0; i < 2; ++i) {
        const ssi_solid *solid = ssi_model_solid(nested, i);
        ck_assert_uint_eq(solid->shell_count, 2);
        ck_assert_double_eq_tol(ssi_shell_volume(nested, solid->first_shell + 1), i ? -PI / 6 : -36 * PI,
                                1e-8);
    }
    ssi_model_free(shells[0]);
    ssi_model_free(shells[1]);
    expect_common(nested, cube(0, 0, 0, 5), (512 - 36 * PI + 8 - PI / 6) / 8);
}
END_TEST

START_TEST(the_solids_of_an_operand_may_overlap)
{
    ssi_model *pair = side_by_side(cube(0, 0, 0, 2), cube(1, 1, 1, 2)), *block = cube(0, 0, 0, 3);
    ssi_model *slab = make_box((vec3){-1, -1, -1}, (vec3){4, 4, 1.5});
    ck_assert_double_eq_tol(combined_volume(block, pair, SSI_BOOLEAN_CUT), 27 - 15, 1e-9);
    ck_assert_double_eq_tol(combined_volume(pair, slab, SSI_BOOLEAN_UNION), 62.5 + 7.5, 1e-9);
    ck_assert_double_eq_tol(combined_volume(pair, slab, SSI_BOOLEAN_CUT), 2 + 6, 1e-9);
    expect_counts(pair, slab, SSI_BOOLEAN_COMMON, 2, 2, 12);
    ssi_model_free(pair);
    ssi_model_free(block);
    ssi_model_free(slab);
}
END_TEST

/* Its faces miss each other by `gap` at every edge. */
static ssi_model *loose_cube(double gap)
{
    ssi_builder *builder = NULL;
    ck_assert_int_eq(ssi_builder_create(NULL, &builder, NULL), SSI_OK);
    for (int i = 0; i < 6; ++i) {
        ssi_definition plane = {.type = SSI_DEFINITION_ANALYTIC,
                                .analytic.domain = {{gap, 1 - gap}, {gap, 1 - gap}}};
        plane.analytic.origin[i / 2] = i % 2;
        plane.analytic.axis[i / 2] = plane.analytic.ref[(i / 2 + 1) % 3] = 1;
        ssi_face_input face = {0};
        ck_assert_int_eq(ssi_builder_add_surface(builder, &plane, false, &face.surface, NULL), SSI_OK);
        ck_assert_int_eq(ssi_builder_add_face(builder, &face, NULL), SSI_OK);
    }
    ssi_model *sheets = NULL, *solid = NULL;
    ck_assert_int_eq(ssi_builder_finish(builder, &sheets, NULL), SSI_OK);
    ck_assert_int_eq(ssi_model_sew(sheets, 4 * gap, NULL, &solid, NULL), SSI_OK);
    ssi_builder_free(builder);
    ssi_model_free(sheets);
    return solid;
}

START_TEST(edges_may_be_looser_than_the_tolerance)
{
    const double gap = 1e-4;
    ssi_model *loose = loose_cube(gap);
    ssi_model *tools[] = {make_sphere(ORIGIN, 0.5), cube(0.5, 0.5, 0, 1), cube(0, 0, 0, 1)};
    const double common[] = {PI / 48, 0.25, 1};
    for (size_t i = 0; i < sizeof common / sizeof common[0]; ++i) {
        ck_assert_double_eq_tol(combined_volume(loose, tools[i], SSI_BOOLEAN_COMMON), common[i], 10 * gap);
        ck_assert_double_eq_tol(combined_volume(loose, tools[i], SSI_BOOLEAN_CUT), 1 - common[i], 10 * gap);
        ssi_model_free(tools[i]);
    }
    ssi_model_free(loose);
}
END_TEST

START_TEST(a_gap_within_the_tolerance_closes_and_a_wider_one_stays)
{
    ssi_model *block = cube(0, 0, 0, 1), *near = cube(1 + 3e-7, 0.25, 0.25, 0.5),
              *far = cube(1 + 1e-5, 0.25, 0.25, 0.5);
    expect_counts(block, near, SSI_BOOLEAN_UNION, 1, 1, 11);
    expect_counts(block, far, SSI_BOOLEAN_UNION, 2, 2, 12);
    ssi_model_free(near);
    expect_common(block, far, 0);
}
END_TEST

/* The area that two circles of one radius share. */
static double lens_area(double radius, double apart)
{
    return 2 * square(radius) * acos(apart / (2 * radius)) -
           apart / 2 * sqrt(4 * square(radius) - square(apart));
}

/* Ten rows of five: a hole, one that crosses it, one that touches that, the first again, and a bore of the
 * same radius from the side, which ends on the third hole's axis. Every other row is drilled flush. */
START_TEST(a_plate_is_valid_after_each_of_fifty_holes)
{
    const double radius = 0.5, thickness = 2, disc = PI * square(radius);
    const double places[] = {2, 2.6, 3.6, 2};
    const double removed[] = {disc * thickness, (disc - lens_area(radius, 0.6)) * thickness, disc * thickness,
                              0, disc * 2.4 - 8 * square(radius) * radius / 3};
    ssi_model *plate = make_box(ORIGIN, (vec3){6, 21, thickness});
    double volume = 6 * 21 * thickness;
    for (int i = 0; i < 50; ++i) {
        const int row = i / 5, step = i % 5;
        const double y = 1.5 + 2 * row;
        ssi_model *drill =
            step < 4 ? make_cylinder((vec3){places[step], y, -(row % 2)}, radius, thickness + row % 2)
                     : moved(turned(make_cylinder(ORIGIN, radius, 4), (vec3){0, 1, 0}, -PI / 2),
                             (vec3){7.6, y, 1});
        ssi_model *drilled = combine(plate, drill, SSI_BOOLEAN_CUT);
        volume -= removed[step];
        ck_assert_uint_eq(ssi_model_solid_count(drilled), 1);
        ck_assert_double_eq_tol(ssi_model_volume(drilled), volume, 1e-5);
        ssi_model_free(drill);
        ssi_model_free(plate);
        plate = drilled;
    }
    ssi_model_free(plate);
}
END_TEST

Suite *shapes_suite(void)
{
    Suite *suite = suite_create("shapes");
    TCase *tests = tcase_create("shapes");
    tcase_add_test(tests, a_drilled_block_keeps_exact_surfaces_and_circles);
    tcase_add_test(tests, flush_faces_appear_once);
    tcase_add_test(tests, coincident_surfaces_may_differ_in_form_and_seam);
    tcase_add_test(tests, curves_cross_seams_and_poles);
    tcase_add_loop_test(tests, equal_pipes_part_into_two_solids, 0, 2);
    tcase_add_test(tests, solids_that_only_touch_stay_apart);
    tcase_add_test(tests, an_inscribed_cylinder_leaves_four_corners);
    tcase_add_test(tests, a_cut_may_pass_through_a_cusp);
    tcase_add_test(tests, a_corner_may_lie_just_beside_a_pole);
    tcase_add_test(tests, voids_belong_to_the_innermost_solid);
    tcase_add_test(tests, the_solids_of_an_operand_may_overlap);
    tcase_add_test(tests, edges_may_be_looser_than_the_tolerance);
    tcase_add_test(tests, a_gap_within_the_tolerance_closes_and_a_wider_one_stays);
    tcase_add_test(tests, a_plate_is_valid_after_each_of_fifty_holes);
    suite_add_tcase(suite, tests);
    return suite;
}
