/* Whole models: wires, shared edges, loose edges and places where three surfaces meet. */
#include "tests/modeling/section/audit.h"
#include "tests/modeling/section/parts.h"
#include "tests/support/suites.h"

static const vec3 ORIGIN = {0, 0, 0};
static const vec3 UP = {0, 0, 1};
static const double NEAR = 4e-5;

/* The bow of a block's edges, for each run of a loop test. */
static const double BOWS[] = {0, 1e-5, 1e-3};

static ssi_model *cube(double bow)
{
    ssi_builder *builder = begin_part();
    add_block(builder, ORIGIN, (vec3){2, 2, 2}, bow);
    return finish_part(builder);
}

static void require_one_loop(tally found, double length, double slack)
{
    ck_assert_uint_eq(found.wires, 1);
    ck_assert_uint_eq(found.closed_wires, 1);
    ck_assert_uint_eq(found.touches, 0);
    ck_assert_double_eq_tol(found.length, length, NEAR + slack);
}

START_TEST(a_section_joins_across_faces)
{
    const tally found = audit_section(cube(BOWS[_i]), 1, 1, 1, -3);
    require_one_loop(found, 6 * sqrt(2), 10 * BOWS[_i]);
    ck_assert_uint_eq(found.curves, 6);
    ck_assert_double_le(found.node_tolerance, 1e-9 + 2 * BOWS[_i]);
}
END_TEST

START_TEST(a_curve_along_a_shared_edge_comes_once)
{
    const tally found = audit_section(cube(BOWS[_i]), 1, -1, 0, 0);
    require_one_loop(found, 4 + 4 * sqrt(2), 0);
    ck_assert_uint_eq(found.curves, 4);
    ck_assert_double_eq_tol(audit_section(cube(BOWS[_i]), 1, 1, 0, 0).length, 2, NEAR);
}
END_TEST

/* The plane passes through three corners, or by them at distances from far below the tolerance to far above
 * it. */
START_TEST(a_section_by_corners_stays_closed)
{
    for (int power = -8; power < -1; ++power)
        for (int sign = -3; sign <= 3; sign += 2) {
            const double shift = sign * pow(10, power);
            require_one_loop(audit_section(cube(BOWS[_i]), 1, 1, 1, shift - 2), 6 * sqrt(2), 5 * fabs(shift));
        }
}
END_TEST

START_TEST(a_corner_touches_once)
{
    const tally found = audit_section(cube(BOWS[_i]), 1, 1, 1, 0);
    ck_assert_uint_eq(found.curves, 0);
    ck_assert_uint_eq(found.touches, 1);
}
END_TEST

START_TEST(a_section_in_a_face_is_an_overlap)
{
    const tally found = audit_section(cube(BOWS[_i]), 0, 0, 1, -2);
    require_one_loop(found, 8, 0);
    ck_assert_uint_eq(found.overlaps, 1);
    require_one_loop(audit_section(make_can(ORIGIN, UP, 1, 2), 0, 0, 1, 0), 2 * SSI_PI, 0);
}
END_TEST

START_TEST(a_loose_edge_in_the_plane_is_one_curve)
{
    const tally found = audit_section(make_roof(1e-4, _i == 1), 0, 1, 0, 0);
    ck_assert_uint_eq(found.curves, 1);
    ck_assert_uint_eq(found.touches, 0);
    ck_assert_double_eq_tol(found.length, 3, 1e-3);
}
END_TEST

START_TEST(a_wire_crosses_the_gap_at_a_loose_edge)
{
    const tally found = audit_section(make_roof(1e-4, _i == 1), 1, 3, 0, -1.7);
    ck_assert_uint_eq(found.curves, 2);
    ck_assert_uint_eq(found.wires, 1);
    ck_assert_double_gt(found.node_tolerance, 1e-5);
}
END_TEST

START_TEST(a_section_along_a_seam_and_through_poles)
{
    require_one_loop(audit_section(make_can(ORIGIN, UP, 1, 2), 0, 1, 0, 0), 8, 0);
    require_one_loop(audit_section(make_ball(ORIGIN, 1), 0, 1, 0, 0), 2 * SSI_PI, 0);
}
END_TEST

START_TEST(each_plane_of_a_stack_has_its_own_wires)
{
    static const double PLANES[][4] = {{0, 0, 1, -0.6}, {0, 0, 1, 1e9}, {0, 0, 1, -0.6}, {0, 1, 0, 0}};
    ssi_model *ball = make_ball(ORIGIN, 1);
    ssi_survey *survey = NULL;
    ck_assert_int_eq(ssi_survey_sections(ball, (const double *)PLANES, 4, NULL, &survey, NULL), SSI_OK);
    const tally found = audit_survey(survey, ball, NULL);
    ck_assert_uint_eq(found.closed_wires, 3);
    ck_assert_uint_eq(found.junctions, 0);
    ck_assert_uint_eq(ssi_survey_pair(survey, 1)->b, 2);
    ck_assert_double_eq_tol(found.length, 5.2 * SSI_PI, NEAR);
    ssi_survey_free(survey);
    ssi_model_free(ball);
}
END_TEST

START_TEST(two_blocks_meet_in_one_loop)
{
    require_one_loop(audit_between(cube(BOWS[_i]), make_block((vec3){1, 1.5, 0.5}, (vec3){3, 3, 3})), 6,
                     4 * BOWS[_i]);
}
END_TEST

START_TEST(blocks_that_share_only_an_edge_meet_in_it_once)
{
    const tally found = audit_between(cube(BOWS[_i]), make_block((vec3){2, 2, 1}, (vec3){3, 3, 3}));
    ck_assert_uint_eq(found.curves, 1);
    ck_assert_uint_eq(found.touches, 0);
    ck_assert_double_eq_tol(found.length, 1, NEAR);
}
END_TEST

START_TEST(a_model_overlaps_itself_face_by_face)
{
    ssi_model *model = _i < 3 ? cube(BOWS[_i]) : make_can(ORIGIN, UP, 1, 2);
    const size_t faces = ssi_model_face_count(model);
    const tally found = audit_between(model, model);
    ck_assert_uint_eq(found.pairs, faces);
    ck_assert_uint_eq(found.overlaps, faces);
    ck_assert_double_eq_tol(found.wire_length, _i < 3 ? 24 : 4 * SSI_PI, NEAR);
}
END_TEST

START_TEST(coaxial_pipes_overlap_in_one_band)
{
    const tally found =
        audit_between(make_can(ORIGIN, UP, 1, 2), make_can((vec3){0, 0, 3}, (vec3){0, 0, -1}, 1, 2));
    ck_assert_uint_eq(found.overlaps, 1);
    ck_assert_uint_eq(found.closed_wires, 2);
    ck_assert_double_eq_tol(found.length, 4 * SSI_PI, NEAR);
}
END_TEST

START_TEST(equal_pipes_cross_in_two_ellipses)
{
    const tally found = audit_between(make_can((vec3){0, 0, -3}, UP, 1, 6),
                                      make_can((vec3){-3, 0, 0}, (vec3){1, 0, 0}, 1, 6));
    ck_assert_uint_eq(found.junctions, 2);
    ck_assert_uint_eq(found.loose_ends, 0);
    ck_assert_double_eq_tol(found.length, 2 * 7.640395578, NEAR);
}
END_TEST

static double draw(unsigned *state)
{
    *state = *state * 1664525U + 1013904223U;
    return (double)(*state >> 8) / (1 << 23) - 1;
}

static vec3 draw_vector(unsigned *state)
{
    const double x = draw(state);
    const double y = draw(state);
    return (vec3){x, y, draw(state)};
}

START_TEST(solids_meet_in_closed_wires)
{
    unsigned state = 77U * (unsigned)_i;
    const vec3 base = add((vec3){1, 1, 1}, draw_vector(&state));
    const vec3 axis = draw_vector(&state);
    const tally one_way = audit_between(cube(BOWS[_i % 3]), make_can(base, axis, 0.9, 3));
    const tally other_way = audit_between(make_can(base, axis, 0.9, 3), cube(0));
    ck_assert_uint_gt(one_way.wires, 0);
    ck_assert_uint_eq(one_way.closed_wires, one_way.wires);
    ck_assert_uint_eq(other_way.closed_wires, other_way.wires);
    ck_assert_double_eq_tol(one_way.length, other_way.length, NEAR + 10 * BOWS[_i % 3]);
}
END_TEST

/* The can bulges through a side of the block by a few tolerances, which makes two lines close together. */
START_TEST(a_grazed_edge_leaves_no_gap)
{
    for (int step = 1; step < 8; ++step) {
        const tally found =
            audit_between(make_can((vec3){0.5 + 1e-6 * step, 1.3, -1}, UP, 1.5, 4), cube(BOWS[_i]));
        ck_assert_uint_eq(found.loose_ends, 0);
    }
}
END_TEST

START_TEST(neighbours_do_not_intersect)
{
    ck_assert_uint_eq(audit_within(cube(BOWS[_i])).pairs, 0);
    ck_assert_uint_eq(audit_within(make_can(ORIGIN, UP, 1, 2)).pairs, 0);
    ck_assert_uint_eq(audit_within(make_roof(1e-4, _i == 1)).pairs, 0);
}
END_TEST

START_TEST(solids_of_one_model_clash)
{
    ssi_builder *builder = begin_part();
    add_block(builder, ORIGIN, (vec3){2, 2, 2}, BOWS[_i]);
    add_block(builder, (vec3){1, 1.5, 0.5}, (vec3){3, 3, 3}, 0);
    require_one_loop(audit_within(finish_part(builder)), 6, 4 * BOWS[_i]);
}
END_TEST

START_TEST(curves_are_split_where_three_surfaces_meet)
{
    ssi_builder *builder = begin_part();
    const vec3 normals[3] = {{1, 0.1, 0}, {0.3, 1, 0.2}, {0, 0.4, 1}};
    for (int i = 0; i < 3; ++i) {
        const ssi_definition plane = plane_at(ORIGIN, normals[i]);
        add_ringed(builder, &plane, &(ring){0, 0, 2}, 1);
    }
    const tally found = audit_within(finish_part(builder));
    ck_assert_uint_eq(found.curves, 6);
    ck_assert_uint_eq(found.wires, 6);
    ck_assert_uint_eq(found.junctions, 1);
    ck_assert_double_eq_tol(found.length, 12, NEAR);
}
END_TEST

START_TEST(sections_of_two_solids_are_split_where_they_cross)
{
    ssi_builder *builder = begin_part();
    for (int i = 0; i < 2; ++i) {
        ssi_model *ball = make_ball((vec3){0, i, 0}, 1);
        ck_assert_int_eq(ssi_builder_append(builder, ball, NULL, NULL, NULL), SSI_OK);
        ssi_model_free(ball);
    }
    const tally found = audit_section(finish_part(builder), 0, 0, 1, -0.6);
    ck_assert_uint_eq(found.junctions, 2);
    ck_assert_uint_eq(found.wires, 4);
    ck_assert_double_eq_tol(found.length, 3.2 * SSI_PI, NEAR);
}
END_TEST

Suite *models_suite(void)
{
    Suite *suite = suite_create("models");
    TCase *cases = tcase_create("models");
    tcase_add_loop_test(cases, a_section_joins_across_faces, 0, 3);
    tcase_add_loop_test(cases, a_curve_along_a_shared_edge_comes_once, 0, 3);
    tcase_add_loop_test(cases, a_section_by_corners_stays_closed, 0, 3);
    tcase_add_loop_test(cases, a_corner_touches_once, 0, 3);
    tcase_add_loop_test(cases, a_section_in_a_face_is_an_overlap, 0, 3);
    tcase_add_loop_test(cases, a_loose_edge_in_the_plane_is_one_curve, 0, 2);
    tcase_add_loop_test(cases, a_wire_crosses_the_gap_at_a_loose_edge, 0, 2);
    tcase_add_test(cases, a_section_along_a_seam_and_through_poles);
    tcase_add_test(cases, each_plane_of_a_stack_has_its_own_wires);
    tcase_add_loop_test(cases, two_blocks_meet_in_one_loop, 0, 3);
    tcase_add_loop_test(cases, blocks_that_share_only_an_edge_meet_in_it_once, 0, 3);
    tcase_add_loop_test(cases, a_model_overlaps_itself_face_by_face, 0, 4);
    tcase_add_test(cases, coaxial_pipes_overlap_in_one_band);
    tcase_add_test(cases, equal_pipes_cross_in_two_ellipses);
    tcase_add_loop_test(cases, solids_meet_in_closed_wires, 0, 12);
    tcase_add_loop_test(cases, a_grazed_edge_leaves_no_gap, 0, 3);
    tcase_add_loop_test(cases, neighbours_do_not_intersect, 0, 3);
    tcase_add_loop_test(cases, solids_of_one_model_clash, 0, 3);
    tcase_add_test(cases, curves_are_split_where_three_surfaces_meet);
    tcase_add_test(cases, sections_of_two_solids_are_split_where_they_cross);
    suite_add_tcase(suite, cases);
    return suite;
}
