/* Blends that have no closed form, and balls that have no room. */
#include "ssi/exchange.h"
#include "tests/modeling/fillet/audit.h"
#include "tests/support/suites.h"

static const vec3 ORIGIN = {0, 0, 0};
static const vec3 X_AXIS = {1, 0, 0};

/* In radians: an angle of the tolerance over the least radius here. */
static const double TANGENT = 1e-5;

/* Of degree 2 the curvature jumps at each knot, and the contact curves have corners. */
static void rough_terrain(terrain *ground, int seed)
{
    const size_t degree = 2 + (size_t)seed % 3, count = degree + 2 + (size_t)seed % 4;
    level_terrain(ground, degree, count);
    for (size_t i = 0; i < count * count; ++i)
        ground->points[i][2] = seeded(seed, (int)i, -0.2, 0.2);
}

/* A pit, which is tighter than a ball of radius 1/2. */
static void pitted_terrain(terrain *ground, double x, double y)
{
    level_terrain(ground, 3, MAX_NET);
    for (int i = 0; i < MAX_NET * MAX_NET; ++i) {
        double *point = ground->points[i];
        point[2] = -exp(-8 * (square(point[0] - x) + square(point[1] - y)));
    }
}

START_TEST(the_wing_blends_into_the_fuselage)
{
    static const double radii[] = {0.1, 0.25};
    ssi_document *document = NULL;
    ssi_model *aircraft = NULL;
    ck_assert_int_eq(ssi_document_read(SSI_SOURCE_DIR "/examples/wing-fuselage.json", NULL, &document, NULL),
                     SSI_OK);
    ck_assert_int_eq(ssi_document_create_model(document, NULL, &aircraft, NULL), SSI_OK);
    ssi_document_free(document);
    const fillet_facts facts = audit_fillet(aircraft, radii[_i], "++");
    ck_assert_uint_eq(facts.blends, 4);
    ck_assert_uint_eq(facts.joined_faces, 7);
    ck_assert_uint_eq(facts.free_edges, 2); /* The tips of the wing. */
    ck_assert_double_le(facts.angle, 2e-6);
}
END_TEST

START_TEST(a_leaning_post_in_rough_ground_has_a_closed_spine)
{
    terrain ground;
    rough_terrain(&ground, _i);
    const ssi_placement placement = seeded_placement(_i, _i % 2 ? 1000 : 1);
    const vec3 axis = {seeded(_i, 800, -0.4, 0.4), seeded(_i, 801, -0.4, 0.4), 1};
    const fillet_facts facts =
        audit_fillet(supports_of(ground.definition, placed(post(1.2), ORIGIN, axis), &placement),
                     seeded(_i, 802, 0.1, 0.4), _i % 4 < 2 ? "++" : "--");
    ck_assert_uint_eq(facts.blends, 1);
    ck_assert_uint_eq(facts.tori, 0);
    ck_assert_uint_eq(facts.joined_faces, 3);
    ck_assert_uint_eq(facts.free_edges, _i % 4 < 2 ? 5 : 1);
    ck_assert_double_le(facts.angle, TANGENT);
}
END_TEST

START_TEST(two_rough_sheets_have_an_open_spine)
{
    terrain sheets[2];
    rough_terrain(&sheets[0], _i);
    rough_terrain(&sheets[1], _i + 101);
    const double turn = seeded(_i, 800, 0.9, 2.2);
    for (size_t i = 0; i < sheets[1].definition.nurbs.count[0] * sheets[1].definition.nurbs.count[1]; ++i) {
        const vec3 p = vec3_load(sheets[1].points[i]);
        vec3_store((vec3){p.x * cos(turn) + p.z * sin(turn), p.y, p.z * cos(turn) - p.x * sin(turn)},
                   sheets[1].points[i]);
    }
    const fillet_facts facts = audit_fillet(supports_of(sheets[0].definition, sheets[1].definition, NULL),
                                            seeded(_i, 801, 0.1, 0.4), _i % 2 ? "++" : "+-");
    ck_assert_uint_eq(facts.blends, 1);
    ck_assert_uint_eq(facts.joined_faces, 3);
    ck_assert_double_le(facts.angle, TANGENT);
}
END_TEST

START_TEST(a_pipe_through_a_post_has_two_spines_across_seams)
{
    const fillet_facts facts =
        audit_fillet(supports_of(post(2), placed(post(1), ORIGIN, X_AXIS), NULL), 0.3, "++");
    ck_assert_uint_eq(facts.shells, 2);
    ck_assert_uint_eq(facts.free_edges, 4);
    ck_assert_double_le(facts.angle, TANGENT);
}
END_TEST

START_TEST(blends_narrow_to_a_point_where_equal_pipes_are_tangent)
{
    const fillet_facts facts =
        audit_fillet(supports_of(post(2), placed(post(2), ORIGIN, X_AXIS), NULL), 0.3, "++");
    ck_assert_uint_eq(facts.shells, 4);
    ck_assert_uint_eq(facts.free_edges, 4);
}
END_TEST

/* Inside the pipe the ball just passes the ring's side, where its contacts are opposite each other. */
START_TEST(a_blend_may_widen_to_a_half_circle)
{
    const ssi_ball_side sides[2] = {SSI_BALL_BEHIND, SSI_BALL_IN_FRONT};
    ssi_model *supports = supports_of(placed(post(1), (vec3){2, 0, 0}, X_AXIS), ring(2, 0.5), NULL);
    ssi_fillet *fillet = NULL;
    ssi_error error;
    ck_assert_msg(ssi_fillet_create(supports, 0.25, sides, NULL, &fillet, &error) == SSI_OK, "%s",
                  error.message);
    double widest = 0;
    for (size_t i = 0; i < ssi_fillet_blend_count(fillet); ++i) {
        const ssi_blend *blend = ssi_fillet_blend(fillet, i);
        ck_assert_double_le(blend->deviation, TOLERANCE);
        widest = greater(
            widest, distance(vec3_load(blend->contacts[0].points), vec3_load(blend->contacts[1].points)));
    }
    ck_assert_double_eq_tol(widest, 0.5, TOLERANCE);
    ssi_fillet_free(fillet);
    ssi_model_free(supports);
}
END_TEST

START_TEST(a_fold_of_an_offset_elsewhere_does_not_matter)
{
    terrain ground;
    pitted_terrain(&ground, 2.2, 2.2);
    const fillet_facts facts = audit_fillet(supports_of(ground.definition, post(1), NULL), 0.5, "++");
    ck_assert_uint_eq(facts.blends, 1);
    ck_assert_double_eq_tol(facts.area, PI * (1.5 * PI / 2 - 0.5), 1e-5);
}
END_TEST

START_TEST(a_tight_hollow_under_the_ball_is_located)
{
    terrain ground;
    pitted_terrain(&ground, 1.5, 0);
    const vec3 place = expect_refusal(supports_of(ground.definition, post(1), NULL), 0.5, "++",
                                      "too large for the first support");
    ck_assert_double_le(hypot(place.x - 1.5, place.y), 0.7);
}
END_TEST

START_TEST(a_ball_wider_than_a_bore_is_refused)
{
    const vec3 place = expect_refusal(supports_of(floor_plane(), post(2), NULL), 2.5, "+-",
                                      "second support, which curves with radius 2 at");
    ck_assert_double_eq_tol(hypot(place.x, place.y), 2, 1e-4);
    (void)expect_refusal(supports_of(floor_plane(), post(2), NULL), 2, "+-", "too large for the curvature");
}
END_TEST

START_TEST(a_spine_that_would_fold_the_blend_is_located)
{
    const vec3 place =
        expect_refusal(supports_of(floor_plane(), placed(post(0.05), ORIGIN, (vec3){1, 0, 1}), NULL), 0.5,
                       "++", "too large for the spine");
    ck_assert_double_gt(place.x, 1); /* Under the leaning post. */
    ck_assert_double_eq_tol(place.z, 0.5, 1e-4);
}
END_TEST

START_TEST(a_ball_that_jams_in_a_crease_is_located)
{
    terrain valley;
    level_terrain(&valley, 1, 3);
    for (int i = 0; i < 9; ++i)
        valley.points[i][2] = fabs(valley.points[i][0]) / 2;
    const vec3 place =
        expect_refusal(supports_of(valley.definition, post(1), NULL), 0.2, "++", "has no room");
    ck_assert_double_le(fabs(place.x), 0.2);
}
END_TEST

START_TEST(the_ball_rolls_over_a_ridge)
{
    terrain roof;
    level_terrain(&roof, 1, 3);
    for (int i = 0; i < 9; ++i)
        roof.points[i][2] = -fabs(roof.points[i][0]) / 2;
    const fillet_facts facts = audit_fillet(supports_of(roof.definition, post(1), NULL), 0.2, "++");
    ck_assert_uint_eq(facts.shells, 1);
    ck_assert_uint_eq(facts.free_edges, 5);
    ck_assert_uint_eq(facts.joined_faces, facts.blends + 2);
}
END_TEST

START_TEST(a_ball_that_reaches_only_one_support_is_told_the_gap)
{
    const ssi_definition above = placed(globe(2), (vec3){1, -1, 5}, X_AXIS);
    const vec3 place = expect_refusal(supports_of(floor_plane(), above, NULL), 0.5, "++", "surfaces by 2");
    ck_assert_double_le(hypot(place.x - 1, place.y + 1), 0.01);
}
END_TEST

START_TEST(a_ball_that_is_wedged_all_along_is_refused)
{
    const ssi_definition above = placed(post(1), (vec3){0, 0, 2}, X_AXIS);
    const vec3 place = expect_refusal(supports_of(floor_plane(), above, NULL), 0.5, "++", "just fits");
    ck_assert_double_eq_tol(place.z, 0.5, 1e-4);
}
END_TEST

Suite *freeform_suite(void)
{
    Suite *suite = suite_create("freeform");
    TCase *cases = tcase_create("freeform");
    tcase_add_loop_test(cases, the_wing_blends_into_the_fuselage, 0, 2);
    tcase_add_loop_test(cases, a_leaning_post_in_rough_ground_has_a_closed_spine, 0, 12);
    tcase_add_loop_test(cases, two_rough_sheets_have_an_open_spine, 0, 12);
    tcase_add_test(cases, a_pipe_through_a_post_has_two_spines_across_seams);
    tcase_add_test(cases, blends_narrow_to_a_point_where_equal_pipes_are_tangent);
    tcase_add_test(cases, a_blend_may_widen_to_a_half_circle);
    tcase_add_test(cases, a_fold_of_an_offset_elsewhere_does_not_matter);
    tcase_add_test(cases, a_tight_hollow_under_the_ball_is_located);
    tcase_add_test(cases, a_ball_wider_than_a_bore_is_refused);
    tcase_add_test(cases, a_spine_that_would_fold_the_blend_is_located);
    tcase_add_test(cases, a_ball_that_jams_in_a_crease_is_located);
    tcase_add_test(cases, the_ball_rolls_over_a_ridge);
    tcase_add_test(cases, a_ball_that_reaches_only_one_support_is_told_the_gap);
    tcase_add_test(cases, a_ball_that_is_wedged_all_along_is_refused);
    suite_add_tcase(suite, cases);
    return suite;
}
