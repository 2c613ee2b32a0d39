/* Faces as files give them, against areas and volumes in closed form. */
#include "tests/kernel/brep/workshop.h"
#include "tests/support/suites.h"

START_TEST(a_seam_is_added_and_splits_the_edge_of_a_neighbour)
{
    ssi_builder *builder = new_builder();
    add_can(builder);
    ssi_model *model = finish(builder);
    assert_near(ssi_model_area(model), 6 * PI, 1e-12);
    assert_near(ssi_model_volume(model), 2 * PI, 1e-12);
    ck_assert_uint_eq(ssi_model_edge_count(model), 4);
    ck_assert_uint_eq(ssi_model_face(model, 1)->loop_count, 1);
    ck_assert(ssi_model_shell(model, 0)->closed);
    ssi_model_free(model);
}
END_TEST

/* Bits of _i turn each circle round. */
START_TEST(a_given_seam_is_kept_whichever_way_its_circles_run)
{
    ssi_builder *builder = new_builder();
    const size_t low = ring_at(builder, 0, 1, 2);
    const size_t high = ring_at(builder, 2, 1, 2);
    const size_t seam = line_between(builder, 0, 1);
    add_face(builder, endless(builder, analytic(SSI_CYLINDER, 1, 0)), false,
             LOOPS(LOOP((_i & 1 ? against : along)(low), along(seam), (_i & 2 ? along : against)(high),
                        against(seam))));
    ssi_model *model = finish(builder);
    assert_near(ssi_model_area(model), 4 * PI, 1e-12);
    ck_assert_uint_eq(ssi_model_edge_count(model), 3);
    ssi_model_free(model);
}
END_TEST

START_TEST(two_rings_bound_the_band_between_them)
{
    ssi_builder *builder = new_builder();
    const ssi_coedge_input low = (_i & 1 ? against : along)(ring_at(builder, -0.6, 0.8, 1));
    const ssi_coedge_input high = (_i & 2 ? against : along)(ring_at(builder, 0.6, 0.8, 4));
    add_face(builder, endless(builder, _i & 4 ? analytic(SSI_SPHERE, 1, 0) : analytic(SSI_CYLINDER, 0.8, 0)),
             false, LOOPS(LOOP(low), LOOP(high)));
    expect_measures(builder, 2 * PI * 1.2 * (_i & 4 ? 1 : 0.8), 0);
}
END_TEST

/* The face straddles u = 0 on an endless cylinder, which gets a seam elsewhere, and on a closed NURBS. */
START_TEST(a_face_across_the_seam)
{
    ssi_builder *builder = new_builder();
    for (int i = 0; i < 4; ++i)
        vertex_at(builder, cos(1), i == 0 || i == 3 ? -sin(1) : sin(1), i < 2 ? 0.5 : 1.5);
    const size_t low = arc_between(builder, (vec3){0, 0, 0.5}, Z_AXIS, 1, 0, 1);
    const size_t high = arc_between(builder, (vec3){0, 0, 1.5}, Z_AXIS, 1, 3, 2);
    const size_t sides[2] = {line_between(builder, 1, 2), line_between(builder, 3, 0)};
    add_face(builder, endless(builder, _i ? nurbs_tube() : analytic(SSI_CYLINDER, 1, 0)), false,
             LOOPS(LOOP(along(low), along(high), along(sides[1]), against(sides[0]))));
    ssi_model *model = finish(builder);
    assert_near(ssi_model_area(model), 2, 1e-9);
    ck_assert_uint_eq(ssi_model_face_count(model), _i ? 2 : 1);
    ck_assert_uint_eq(ssi_model_face(model, _i)->source, 17);
    ssi_model_free(model);
}
END_TEST

START_TEST(rings_wind_round_a_closed_nurbs)
{
    ssi_builder *builder = new_builder();
    const size_t low = ring_at(builder, _i ? 0 : 0.5, 1, 1);
    const size_t high = ring_at(builder, 2, 1, 0);
    add_face(builder, endless(builder, nurbs_tube()), false, LOOPS(LOOP(along(low)), LOOP(against(high))));
    expect_measures(builder, 2 * PI * (_i ? 2 : 1.5), 0);
}
END_TEST

START_TEST(a_cone_reaches_its_apex)
{
    ssi_builder *builder = new_builder();
    const double z = _i == 2 ? -8 : 0;
    const size_t rim = ring_at(builder, z, 3, 1);
    const size_t cone = endless(builder, analytic(SSI_CONE, 3, atan(0.75)));
    begin_solid(builder);
    add_face(builder, plane_through(builder, (vec3){0, 0, z}, Z_AXIS), false, LOOPS(LOOP(along(rim))));
    if (_i == 1) {
        const size_t seam = line_between(builder, 0, vertex_at(builder, 0, 0, -4));
        add_face(builder, cone, false, LOOPS(LOOP(against(rim), along(seam), against(seam))));
    } else {
        add_face(builder, cone, false, LOOPS(LOOP(against(rim)), (ssi_loop_input){0}));
    }
    expect_measures(builder, 24 * PI, 12 * PI);
}
END_TEST

START_TEST(closed_surfaces_need_no_loop)
{
    ssi_builder *builder = new_builder();
    begin_solid(builder);
    add_face(builder, endless(builder, _i ? analytic(SSI_TORUS, 3, 1) : analytic(SSI_SPHERE, 2, 0)), true, 0,
             NULL);
    expect_measures(builder, _i ? 12 * PI * PI : 16 * PI, _i ? 6 * PI * PI : 32 * PI / 3);
}
END_TEST

/* The circle misses both poles, goes round one, or passes through one or both. */
START_TEST(the_direction_of_a_circle_selects_the_cap)
{
    static const double tilts[] = {1.5, 0.2, 0.7, PI / 2, PI - 0.7};
    const double tilt = tilts[_i / 2];
    const double opening = _i / 2 == 3 ? PI / 2 : 0.7;
    const vec3 axis = {sin(tilt) * cos(0.1), sin(tilt) * sin(0.1), cos(tilt)};
    const vec3 side = unit(cross(axis, (vec3){0.3, 0.5, 0.9}));
    const vec3 start = add_scaled(scale(axis, cos(opening)), sin(opening), side);
    ssi_builder *builder = new_builder();
    const size_t vertex = vertex_at(builder, start.x, start.y, start.z);
    const size_t rim = arc_between(builder, scale(axis, cos(opening)), axis, sin(opening), vertex, vertex);
    begin_solid(builder);
    add_face(builder, plane_through(builder, scale(axis, cos(opening)), axis), _i % 2 == 0,
             LOOPS(LOOP(along(rim))));
    add_face(builder, endless(builder, analytic(SSI_SPHERE, 1, 0)), false,
             LOOPS(LOOP((_i % 2 ? against : along)(rim))));
    const double height = _i % 2 ? 1 + cos(opening) : 1 - cos(opening);
    expect_measures(builder, 2 * PI * height + PI * square(sin(opening)),
                    PI * square(height) * (1 - height / 3));
}
END_TEST

START_TEST(an_octant_has_a_corner_at_the_pole)
{
    ssi_builder *builder = new_builder();
    for (int i = 0; i < 3; ++i)
        vertex_at(builder, i == 0, i == 1, i == 2);
    const size_t arcs[3] = {arc_between(builder, ORIGIN, Z_AXIS, 1, 0, 1),
                            arc_between(builder, ORIGIN, X_AXIS, 1, 1, 2),
                            arc_between(builder, ORIGIN, Y_AXIS, 1, 2, 0)};
    add_face(builder, endless(builder, analytic(SSI_SPHERE, 1, 0)), _i,
             LOOPS(LOOP(along(arcs[0]), along(arcs[1]), along(arcs[2]))));
    expect_measures(builder, _i ? 3.5 * PI : PI / 2, 0);
}
END_TEST

START_TEST(a_sphere_with_only_a_seam)
{
    ssi_builder *builder = new_builder();
    const size_t south = vertex_at(builder, 0, 0, -1);
    const size_t seam =
        arc_between(builder, ORIGIN, (vec3){0.6, 0.8, 0}, 1, south, vertex_at(builder, 0, 0, 1));
    begin_solid(builder);
    add_face(builder, endless(builder, analytic(SSI_SPHERE, 1, 0)), false,
             LOOPS(LOOP(along(seam), against(seam))));
    expect_measures(builder, 4 * PI, 4 * PI / 3);
}
END_TEST

START_TEST(rings_on_a_torus_select_their_side)
{
    ssi_builder *builder = new_builder();
    const size_t torus = endless(builder, analytic(SSI_TORUS, 3, 1));
    if (_i < 2) {
        const size_t outer = ring_at(builder, 0, 4, 0.5);
        const size_t top = ring_at(builder, 1, 3, 2);
        add_face(builder, torus, _i, LOOPS(LOOP(along(outer)), LOOP(against(top))));
        expect_measures(builder, _i ? 2 * PI * (4.5 * PI - 1) : 2 * PI * (1.5 * PI + 1), 0);
        return;
    }
    vertex_at(builder, 4, 0, 0);
    vertex_at(builder, 0, 3, 1);
    const size_t first = arc_between(builder, (vec3){3, 0, 0}, Y_AXIS, 1, 0, 0);
    const size_t second = arc_between(builder, (vec3){0, 3, 0}, X_AXIS, 1, 1, 1);
    add_face(builder, torus, _i == 3, LOOPS(LOOP(along(first)), LOOP(along(second))));
    expect_measures(builder, (_i == 3 ? 9 : 3) * PI * PI, 0);
}
END_TEST

/* With radii 1 and 2 the sheets meet the axis at v = 2 pi / 3; the upper half of each is taken. */
START_TEST(a_spindle_torus_has_two_sheets)
{
    ssi_builder *builder = new_builder();
    add_face(builder, endless(builder, analytic(SSI_TORUS, 1, 2)), false,
             LOOPS(LOOP((_i ? against : along)(ring_at(builder, 0, _i ? 1 : 3, 1)))));
    expect_measures(builder, 4 * PI * (sqrt(3) + (_i ? -PI / 3 : 2 * PI / 3)), 0);
}
END_TEST

START_TEST(a_strip_that_winds_twice_becomes_several_faces)
{
    ssi_builder *builder = new_builder();
    add_face_with_sense(builder, endless(builder, analytic(SSI_CYLINDER, 1, 0)), SSI_LOOPS_UNORIENTED,
                        LOOPS(LOOP(drawn(builder, 0, 0, 0, 1), drawn(builder, 0, 1, 14, 8),
                                   drawn(builder, 14, 8, 14, 7), drawn(builder, 14, 7, 0, 0))));
    ssi_model *model = finish(builder);
    assert_near(ssi_model_area(model), 14, 1e-9);
    ck_assert_uint_eq(ssi_model_face_count(model), 3);
    ssi_model_free(model);
}
END_TEST

/* All of a sphere with its poles drawn, a wide lune without them, and each backwards. */
START_TEST(pcurves_alone_make_edges)
{
    ssi_builder *builder = new_builder();
    const double u[2] = {_i % 2 ? 0 : _i < 2 ? 2 * PI : 5, _i % 2 == 0 ? 0 : _i < 2 ? 2 * PI : 5};
    const ssi_coedge_input sides[4] = {drawn(builder, u[0], -PI / 2, u[0], PI / 2),
                                       drawn(builder, u[1], PI / 2, u[1], -PI / 2)};
    const ssi_loop_input bare = {2, sides, false};
    const ssi_loop_input full = LOOP(sides[0], drawn(builder, u[0], PI / 2, u[1], PI / 2), sides[1],
                                     drawn(builder, u[1], -PI / 2, u[0], -PI / 2));
    add_face_with_sense(builder, endless(builder, analytic(SSI_SPHERE, 1, 0)), SSI_LOOPS_UNORIENTED, 1,
                        _i < 2 ? &full : &bare);
    expect_measures(builder, 2 * (u[0] + u[1]), 0);
}
END_TEST

START_TEST(a_hole_in_a_whole_surface_may_cross_its_seam)
{
    ssi_builder *builder = new_builder();
    const double u = _i ? -0.25 : 0.25;
    add_face_with_sense(
        builder, endless(builder, nurbs_tube()), SSI_LOOPS_ALL_HOLES,
        LOOPS(LOOP(drawn(builder, u, 0.25, u + 0.5, 0.25), drawn(builder, u + 0.5, 0.25, u + 0.5, 0.75),
                   drawn(builder, u + 0.5, 0.75, u, 0.75), drawn(builder, u, 0.75, u, 0.25))));
    expect_measures(builder, 3 * PI, 0);
}
END_TEST

START_TEST(endless_sweeps_and_offsets_are_bounded_by_their_loops)
{
    ssi_builder *builder = new_builder();
    const ssi_spline line = {3,   1, 2, (const double[]){0, 0, 1, 1}, (const double[]){2, 0, 40, 2, 0, 41},
                             NULL};
    ssi_definition base = {SSI_DEFINITION_REVOLVED, .revolved = {line, .axis = {0, 0, 1}}};
    if (_i / 2 == 1) {
        const ssi_shape circle = {SSI_SHAPE_CIRCLE, {0, 0, 9}, {0, 0, 1}, {1, 0, 0}, 2, 2, {0, 2 * PI}};
        base = (ssi_definition){SSI_DEFINITION_EXTRUDED, .extruded.direction = {0, 0, 3}};
        ck_assert_int_eq(ssi_builder_curve_from_shape(builder, &circle, 3, &base.extruded.curve, NULL),
                         SSI_OK);
    } else if (_i / 2 == 2) {
        base = analytic(SSI_CYLINDER, 2, 0);
    }
    const double radius = _i % 2 ? 2.5 : 2;
    const size_t low = ring_at(builder, -1, radius, 1);
    const size_t high = ring_at(builder, 4, radius, 2);
    add_face(builder,
             endless(builder,
                     _i % 2 ? (ssi_definition){SSI_DEFINITION_OFFSET, .base = &base, .distance = 0.5} : base),
             false, LOOPS(LOOP(along(low)), LOOP(against(high))));
    expect_measures(builder, 10 * PI * radius, 0);
}
END_TEST

START_TEST(holes_are_told_from_the_outer_loop_and_from_a_second_part)
{
    ssi_builder *builder = new_builder();
    const size_t hole = ring_at(builder, 0, 1, 0);
    const size_t rim = ring_at(builder, 0, 3, 0);
    const size_t vertex = vertex_at(builder, 9, 0, 0);
    const size_t apart = arc_between(builder, (vec3){7, 0, 0}, Z_AXIS, 2, vertex, vertex);
    add_face(builder, plane_through(builder, ORIGIN, Z_AXIS), false,
             LOOPS(LOOP(along(hole)), LOOP(along(apart)), LOOP(against(rim))));
    expect_measures(builder, 12 * PI, 0);
}
END_TEST

START_TEST(loose_edges_carry_their_own_tolerance)
{
    ssi_builder *builder = new_builder();
    vertex_at(builder, 1.001, 0, 0);
    vertex_at(builder, 0, 1, -0.001);
    vertex_at(builder, 0.001, 0.0005, 1);
    const size_t arcs[3] = {arc_between(builder, (vec3){0, 0, 0.001}, Z_AXIS, 1.001, 0, 1),
                            arc_between(builder, (vec3){0.0007, 0, 0}, X_AXIS, 0.999, 1, 2),
                            arc_between(builder, (vec3){0, -0.0004, 0}, Y_AXIS, 1, 2, 0)};
    add_face(builder, endless(builder, analytic(SSI_SPHERE, 1, 0)), false,
             LOOPS(LOOP(along(arcs[0]), along(arcs[1]), along(arcs[2]))));
    ssi_model *model = finish(builder);
    assert_near(ssi_model_area(model), PI / 2, 3e-3);
    ck_assert_double_eq_tol(greatest_edge_tolerance(model), 2e-3, 1.2e-3);
    ssi_model_free(model);
}
END_TEST

/* The sphere has its own seam, and its poles are elsewhere than the ends of the edge. */
START_TEST(an_edge_there_and_back_bounds_nothing)
{
    ssi_builder *builder = new_builder();
    const size_t start = vertex_at(builder, 0, -1, 0);
    const size_t slit =
        arc_between(builder, ORIGIN, unit((vec3){1, 0, 3}), 1, start, vertex_at(builder, 0, 1, 0));
    add_face(builder, endless(builder, analytic(SSI_SPHERE, 1, 0)), false,
             LOOPS(LOOP(along(slit), against(slit))));
    expect_measures(builder, 4 * PI, 0);
}
END_TEST

START_TEST(a_seam_edge_may_cross_the_seam_of_the_surface)
{
    ssi_builder *builder = new_builder();
    const size_t low = ring_at(builder, 1 - tan(0.5) / 2, 1, -0.5);
    const size_t high = ring_at(builder, 1 + tan(0.5) / 2, 1, 0.5);
    const double rise = sin(0.5) / (tan(0.5) / 2);
    const ssi_shape slant = {SSI_SHAPE_ELLIPSE,          {0, 0, 1}, {0, -1, rise}, {1, 0, 0}, 1,
                             sqrt(1 + 1 / square(rise)), {0, 0}};
    size_t seam = 0;
    ck_assert_int_eq(
        ssi_builder_add_edge(builder, &(ssi_edge_input){0, 1, .shape = slant, .trim = true}, &seam, NULL),
        SSI_OK);
    add_face(builder, endless(builder, nurbs_tube()), false,
             LOOPS(LOOP(along(low), along(seam), against(high), against(seam))));
    expect_measures(builder, 2 * PI * tan(0.5), 0);
}
END_TEST

/* Half a cap, whose edge over the pole is a little off the sphere, and lies along a seam that is fixed. */
START_TEST(a_loose_edge_passes_through_a_pole_along_the_seam)
{
    ssi_builder *builder = new_builder();
    const double slip = 1e-5 * (_i - 2);
    ssi_definition sphere = analytic(SSI_SPHERE, 1, 0);
    sphere.analytic.domain[0][1] = 2 * PI;
    sphere.analytic.domain[1][1] = PI / 2;
    size_t surface = 0;
    ck_assert_int_eq(ssi_builder_add_surface(builder, &sphere, false, &surface, NULL), SSI_OK);
    vertex_at(builder, 0.8, 0, 0.6);
    vertex_at(builder, -0.8, 0, 0.6);
    const size_t rim = arc_between(builder, (vec3){0, 0, 0.6}, Z_AXIS, 0.8, 0, 1);
    const size_t over = arc_between(builder, (vec3){0, slip, 0}, Y_AXIS, 1 + slip, 1, 0);
    add_face(builder, surface, false, LOOPS(LOOP(along(rim), along(over))));
    ssi_model *model = finish(builder);
    ck_assert_uint_eq(ssi_model_face_count(model), 1);
    assert_near(ssi_model_area(model), 0.4 * PI, 1e-4);
    ssi_model_free(model);
}
END_TEST

/* Two holes, each a cap of opening 0.5, touch at the pole; they are given as one loop or as two. */
START_TEST(holes_may_meet_at_a_pole)
{
    ssi_builder *builder = new_builder();
    const size_t pole = vertex_at(builder, 0, 0, 1);
    ssi_coedge_input rims[2];
    for (int i = 0; i < 2; ++i) {
        const vec3 axis = {(i ? -1 : 1) * sin(0.5), 0, cos(0.5)};
        rims[i] = against(arc_between(builder, scale(axis, cos(0.5)), axis, sin(0.5), pole, pole));
    }
    const ssi_loop_input loops[2] = {{_i ? 1 : 2, rims, false}, {1, rims + 1, false}};
    add_face(builder, endless(builder, analytic(SSI_SPHERE, 1, 0)), false, _i ? 2 : 1, loops);
    expect_measures(builder, 4 * PI * cos(0.5), 0);
}
END_TEST

/* The rim of a cap passes through the pole, where it leaves along the fixed seam or just across it. */
START_TEST(an_edge_may_touch_the_seam_at_a_pole)
{
    ssi_builder *builder = new_builder();
    ssi_definition sphere = analytic(SSI_SPHERE, 1, 0);
    sphere.analytic.domain[0][1] = 2 * PI;
    sphere.analytic.domain[1][1] = PI / 2;
    size_t surface = 0;
    ck_assert_int_eq(ssi_builder_add_surface(builder, &sphere, false, &surface, NULL), SSI_OK);
    const double turn = 1e-4 * (_i - 1);
    const vec3 axis = {sin(0.5) * sin(turn), -sin(0.5) * cos(turn), cos(0.5)};
    const size_t pole = vertex_at(builder, 0, 0, 1);
    add_face(builder, surface, false,
             LOOPS(LOOP(along(arc_between(builder, scale(axis, cos(0.5)), axis, sin(0.5), pole, pole)))));
    ssi_model *model = finish(builder);
    assert_near(ssi_model_area(model), 2 * PI * (1 - cos(0.5)), 1e-7);
    ssi_model_free(model);
}
END_TEST

START_TEST(a_face_that_cannot_be_made_is_named)
{
    static const char *const messages[] = {"face 17 (lid): its loops do not bound it",
                                           "face 17 (lid): a loop is open by 2", "off the surface",
                                           "face 17 (lid): its loops do not bound it"};
    ssi_builder *builder = new_builder();
    const size_t rim = ring_at(builder, 1, 1, 0);
    const size_t half = arc_between(builder, Z_AXIS, Z_AXIS, 1, 0, vertex_at(builder, -1, 0, 1));
    add_face(builder, endless(builder, analytic(_i == 0 ? SSI_CYLINDER : SSI_PLANE, 1, 0)), false, _i < 3,
             &LOOP(along(_i == 1 ? half : rim)));
    expect_refusal(builder, messages[_i]);
}
END_TEST

Suite *faces_suite(void)
{
    TCase *tests = tcase_create("faces");
    tcase_add_test(tests, a_seam_is_added_and_splits_the_edge_of_a_neighbour);
    tcase_add_loop_test(tests, a_given_seam_is_kept_whichever_way_its_circles_run, 0, 4);
    tcase_add_loop_test(tests, two_rings_bound_the_band_between_them, 0, 8);
    tcase_add_loop_test(tests, a_face_across_the_seam, 0, 2);
    tcase_add_loop_test(tests, rings_wind_round_a_closed_nurbs, 0, 2);
    tcase_add_loop_test(tests, a_cone_reaches_its_apex, 0, 3);
    tcase_add_loop_test(tests, closed_surfaces_need_no_loop, 0, 2);
    tcase_add_loop_test(tests, the_direction_of_a_circle_selects_the_cap, 0, 10);
    tcase_add_loop_test(tests, an_octant_has_a_corner_at_the_pole, 0, 2);
    tcase_add_test(tests, a_sphere_with_only_a_seam);
    tcase_add_loop_test(tests, rings_on_a_torus_select_their_side, 0, 4);
    tcase_add_loop_test(tests, a_spindle_torus_has_two_sheets, 0, 2);
    tcase_add_test(tests, a_strip_that_winds_twice_becomes_several_faces);
    tcase_add_loop_test(tests, pcurves_alone_make_edges, 0, 4);
    tcase_add_loop_test(tests, a_hole_in_a_whole_surface_may_cross_its_seam, 0, 2);
    tcase_add_loop_test(tests, endless_sweeps_and_offsets_are_bounded_by_their_loops, 0, 6);
    tcase_add_test(tests, holes_are_told_from_the_outer_loop_and_from_a_second_part);
    tcase_add_test(tests, loose_edges_carry_their_own_tolerance);
    tcase_add_test(tests, an_edge_there_and_back_bounds_nothing);
    tcase_add_test(tests, a_seam_edge_may_cross_the_seam_of_the_surface);
    tcase_add_loop_test(tests, a_loose_edge_passes_through_a_pole_along_the_seam, 0, 5);
    tcase_add_loop_test(tests, holes_may_meet_at_a_pole, 0, 2);
    tcase_add_loop_test(tests, an_edge_may_touch_the_seam_at_a_pole, 0, 3);
    tcase_add_loop_test(tests, a_face_that_cannot_be_made_is_named, 0, 4);
    Suite *suite = suite_create("faces");
    suite_add_tcase(suite, tests);
    return suite;
}
