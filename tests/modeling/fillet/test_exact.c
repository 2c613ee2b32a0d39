/* Blends whose areas have closed forms. */
#include "ssi/trim.h"
#include "tests/modeling/fillet/audit.h"
#include "tests/support/suites.h"

static const vec3 ORIGIN = {0, 0, 0};
static const vec3 X_AXIS = {1, 0, 0};
static const double AREA_ERROR = 1e-6;

/* By Pappus. The arc starts at the floor and turns by `turn`, towards the axis if `inward` is 1, else -1. */
static double torus_area(double spine_radius, double radius, double turn, double inward)
{
    return 2 * PI * radius * (spine_radius * turn - inward * radius * (1 - cos(turn)));
}

START_TEST(a_post_in_a_floor_gives_a_torus_on_every_side)
{
    static const char *const signs[] = {"++", "+-", "-+", "--"};
    const ssi_placement placement = seeded_placement(_i, _i < 8 ? 1 : 5000);
    const double wall = seeded(_i, 0, 1, 2), radius = seeded(_i, 1, 0.02, 0.9), outside = _i % 2 ? -1 : 1;
    const fillet_facts facts =
        audit_fillet(supports_of(floor_plane(), post(wall), &placement), radius, signs[_i % 4]);
    const double spine = wall + outside * radius;
    const double floor_left = outside > 0 ? 100 - PI * square(spine) : PI * square(spine);
    ck_assert_uint_eq(facts.blends, 1);
    ck_assert_uint_eq(facts.tori, 1);
    ck_assert_double_eq_tol(facts.area, torus_area(spine, radius, PI / 2, outside), AREA_ERROR);
    ck_assert_double_eq_tol(facts.joined_area, facts.area + floor_left + 2 * PI * wall * (3 - radius),
                            10 * AREA_ERROR);
    ck_assert_uint_eq(facts.joined_faces, 3);
    ck_assert_uint_eq(facts.free_edges, outside > 0 ? 5 : 1);
}
END_TEST

START_TEST(a_dome_gives_a_torus)
{
    const ssi_placement placement = seeded_placement(_i, 10);
    const double height = seeded(_i, 0, -1.2, 1.5), radius = seeded(_i, 1, 0.1, 1);
    const ssi_definition dome = placed(globe(2), (vec3){0, 0, height}, (vec3){0, 0, 1});
    const fillet_facts facts = audit_fillet(supports_of(floor_plane(), dome, &placement), radius, "++");
    const double turn = acos((radius - height) / (2 + radius));
    ck_assert_uint_eq(facts.tori, 1);
    ck_assert_double_eq_tol(facts.area, torus_area((2 + radius) * sin(turn), radius, turn, 1), AREA_ERROR);
}
END_TEST

/* The sphere's own axis is across the floor's, so the contact crosses its seam, or passes through its poles.
 */
START_TEST(seams_and_poles_only_divide_the_torus)
{
    const double height = _i == 0 ? 0.5 : seeded(_i, 0, -1, 1.5);
    const vec3 axis = {1, 0, _i == 0 ? 0 : seeded(_i, 1, -0.5, 0.5)};
    const fillet_facts facts = audit_fillet(
        supports_of(floor_plane(), placed(globe(2), (vec3){0, 0, height}, axis), NULL), 0.5, "++");
    const double turn = acos((0.5 - height) / 2.5);
    ck_assert_uint_eq(facts.tori, facts.blends);
    ck_assert_uint_eq(facts.shells, 1);
    ck_assert_uint_eq(facts.free_edges, 4);
    ck_assert_double_eq_tol(facts.area, torus_area(2.5 * sin(turn), 0.5, turn, 1), AREA_ERROR);
}
END_TEST

START_TEST(a_cone_gives_a_torus_though_it_has_its_apex)
{
    const double angle = seeded(_i, 0, 0.4, 0.9), radius = seeded(_i, 1, 0.05, 0.4);
    const fillet_facts facts =
        audit_fillet(supports_of(floor_plane(), funnel(1, -angle), NULL), radius, "++");
    const double turn = PI / 2 - angle;
    ck_assert_uint_eq(facts.tori, 1);
    ck_assert_double_eq_tol(facts.area, torus_area(1 + radius * tan(turn / 2), radius, turn, 1), AREA_ERROR);
}
END_TEST

START_TEST(a_ring_has_two_spines)
{
    const fillet_facts facts = audit_fillet(supports_of(floor_plane(), ring(3, 1), NULL), 0.3, "++");
    const double turn = acos(0.3 / 1.3), reach = 1.3 * sin(turn);
    ck_assert_uint_eq(facts.tori, 2);
    ck_assert_uint_eq(facts.shells, 2);
    ck_assert_double_eq_tol(
        facts.area, torus_area(3 + reach, 0.3, turn, 1) + torus_area(3 - reach, 0.3, turn, -1), AREA_ERROR);
    ck_assert_uint_eq(facts.free_edges, 4);
}
END_TEST

START_TEST(two_planes_give_a_cylinder_at_any_angle)
{
    const ssi_placement placement = seeded_placement(_i, 10);
    const double turn = 0.05 + 2.9 * _i / 7;
    ssi_definition wall = placed(floor_plane(), ORIGIN, (vec3){sin(turn), 0, cos(turn)});
    vec3_store((vec3){0, 1, 0}, wall.analytic.ref);
    const fillet_facts facts = audit_fillet(supports_of(floor_plane(), wall, &placement), 0.2, "++");
    ck_assert_uint_eq(facts.cylinders, 1);
    ck_assert_double_eq_tol(facts.area, 10 * 0.2 * turn, AREA_ERROR);
    ck_assert_double_eq_tol(facts.joined_area, facts.area + 20 * (5 - 0.2 * tan(turn / 2)), AREA_ERROR);
}
END_TEST

START_TEST(a_lying_pipe_gives_two_open_cylinders)
{
    const fillet_facts facts =
        audit_fillet(supports_of(floor_plane(), placed(post(1), (vec3){0, 0, 0.5}, X_AXIS), NULL), 0.3, "++");
    ck_assert_uint_eq(facts.cylinders, 2);
    ck_assert_double_eq_tol(facts.area, 2 * 6 * 0.3 * acos(-0.2 / 1.3), AREA_ERROR);
}
END_TEST

/* The floor ends on the post's axis, so the contact goes only half way round, and is carried on. */
START_TEST(a_contact_that_stops_is_carried_on)
{
    ssi_definition half = floor_plane();
    half.analytic.domain[0][1] = 0;
    const fillet_facts facts = audit_fillet(supports_of(half, post(2), NULL), 0.5, "++");
    ck_assert_double_eq_tol(facts.area, torus_area(2.5, 0.5, PI / 2, 1) / 2, AREA_ERROR);
    ck_assert_double_eq_tol(facts.joined_area, facts.area + (50 - PI * square(2.5) / 2) + 10 * PI,
                            AREA_ERROR);
}
END_TEST

/* Half a post meets the top of a ring. Carried on, the one contact does not divide the ring.
 * So the ring loses half of the zone between the contact and the shadow of the other contact. */
START_TEST(a_support_that_is_not_divided_loses_a_strip)
{
    static const double starts[] = {0, 0.5, 4};
    ssi_definition wall = post(3);
    wall.analytic.domain[0][0] = starts[_i];
    wall.analytic.domain[0][1] = starts[_i] + PI;
    wall.analytic.domain[1][0] = 0;
    const fillet_facts facts = audit_fillet(supports_of(wall, ring(3, 1), NULL), 0.5, "++");
    const double contact = acos(0.5 / 1.5), shadow = contact + atan(0.5 * sin(contact));
    const double strip = PI * (3 * (shadow - contact) + sin(shadow) - sin(contact));
    ck_assert_uint_eq(facts.tori, facts.blends);
    ck_assert_double_eq_tol(facts.joined_area,
                            facts.area + 3 * PI * (3 - 1.5 * sin(contact)) + 12 * PI * PI - strip, 1e-4);
}
END_TEST

/* A hole of radius 1 on the contact circle takes an arc of 4 asin(1 / 5) out of the blend. */
START_TEST(the_ball_rolls_only_within_the_loops_of_a_face)
{
    ssi_model *whole = supports_of(floor_plane(), post(2), NULL);
    const ssi_definition drill = placed(globe(1), (vec3){0, 2.5, 0}, X_AXIS);
    ssi_model *knife = supports_of(drill, placed(globe(1), (vec3){0, 0, 9}, X_AXIS), NULL);
    ssi_model *holed = NULL;
    ck_assert_int_eq(ssi_trim(whole, knife, SSI_KEEP_FRONT, NULL, &holed, NULL), SSI_OK);
    ssi_model_free(whole);
    ssi_model_free(knife);
    const fillet_facts facts = audit_fillet(holed, 0.5, "++");
    ck_assert_uint_eq(facts.tori, 2);
    ck_assert_double_eq_tol(facts.area, torus_area(2.5, 0.5, PI / 2, 1) * (1 - 2 * asin(0.2) / PI),
                            10 * AREA_ERROR);
}
END_TEST

START_TEST(a_flat_nurbs_gives_a_torus_too)
{
    terrain ground;
    level_terrain(&ground, 3, 9);
    const fillet_facts facts = audit_fillet(supports_of(ground.definition, post(1), NULL), 0.5, "++");
    ck_assert_uint_eq(facts.tori, 1);
    ck_assert_double_eq_tol(facts.area, torus_area(1.5, 0.5, PI / 2, 1), AREA_ERROR);
}
END_TEST

Suite *exact_suite(void)
{
    Suite *suite = suite_create("exact");
    TCase *cases = tcase_create("exact");
    tcase_add_loop_test(cases, a_post_in_a_floor_gives_a_torus_on_every_side, 0, 12);
    tcase_add_loop_test(cases, a_dome_gives_a_torus, 0, 8);
    tcase_add_loop_test(cases, seams_and_poles_only_divide_the_torus, 0, 8);
    tcase_add_loop_test(cases, a_cone_gives_a_torus_though_it_has_its_apex, 0, 4);
    tcase_add_test(cases, a_ring_has_two_spines);
    tcase_add_loop_test(cases, two_planes_give_a_cylinder_at_any_angle, 0, 8);
    tcase_add_test(cases, a_lying_pipe_gives_two_open_cylinders);
    tcase_add_test(cases, a_contact_that_stops_is_carried_on);
    tcase_add_loop_test(cases, a_support_that_is_not_divided_loses_a_strip, 0, 3);
    tcase_add_test(cases, the_ball_rolls_only_within_the_loops_of_a_face);
    tcase_add_test(cases, a_flat_nurbs_gives_a_torus_too);
    suite_add_tcase(suite, cases);
    return suite;
}
