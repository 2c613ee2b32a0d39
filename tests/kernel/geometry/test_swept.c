#include "tests/kernel/geometry/models.h"
#include "tests/kernel/geometry/promises.h"
#include "tests/support/suites.h"

static ssi_surface *make_revolved(const ssi_revolved *revolved)
{
    ssi_surface *surface = NULL;
    ssi_error error;
    ck_assert_msg(ssi_surface_create_revolved(revolved, NULL, &surface, &error) == SSI_OK, "%s",
                  error.message);
    assert_nets(surface);
    assert_derivatives(surface, 1e-7);
    return surface;
}

static void twisted_curve(model *curve)
{
    model_curve(curve, 3, 6, (const double[]){0, 1, 2, 3, 3.5, 5, 6, 7, 8, 9},
                (const double[][4]){
                    {1, 0, 0, 1}, {2, 1, 1, 2}, {1, 2, 2, 1}, {3, 0, 3, 0.5}, {2, -1, 4, 1}, {1, 1, 5, 1}});
}

/* About the line through (0, 1, 0) along -z, a turn by u is a clockwise turn in the xy plane. */
START_TEST(a_twisted_curve_turns_by_the_right_hand_rule)
{
    model curve;
    twisted_curve(&curve);
    ssi_surface *surface =
        make_revolved(&(ssi_revolved){model_spline(&curve), {0, 1, 70}, {0, 0, -3}, {0.5, 4}});
    assert_joints(surface, 0, "B22B");
    assert_joints(surface, 1, "B22B");
    for (int i = 0; i <= 10; ++i) {
        const double u = at_share(surface, 0, i / 10.0);
        const double v = at_share(surface, 1, (i * 3 % 11) / 10.0);
        const vec3 p = model_point(&curve, v, 0);
        const vec3 turned = {p.x * cos(u) + (p.y - 1) * sin(u), 1 - p.x * sin(u) + (p.y - 1) * cos(u), p.z};
        ASSERT_NEAR(public_jet(surface, u, v).point, turned, 1e-14);
    }
    ssi_surface_free(surface);
}
END_TEST

START_TEST(a_meridian_makes_a_sphere_with_poles)
{
    model curve;
    model_meridian(&curve);
    ssi_surface *surface =
        make_revolved(&(ssi_revolved){model_spline(&curve), {0, 0, 0}, {0, 0, 1}, {0, 2 * SSI_PI}});
    assert_joints(surface, 0, "S222S");
    assert_joints(surface, 1, "B1B");
    ck_assert_double_le(surface->axes[1].joints[0].spread + surface->axes[1].joints[2].spread, 1e-15);
    ck_assert_double_eq_tol(norm(public_jet(surface, 4, 0.8).point), 1, 1e-15);
    ssi_surface_free(surface);
}
END_TEST

START_TEST(a_line_through_a_tilted_axis_makes_an_apex)
{
    model curve;
    model_curve(&curve, 1, 2, (const double[]){0, 0, 3, 3}, (const double[][4]){{0, 1, 1, 1}, {3, 1, 1, 1}});
    ssi_surface *surface = make_revolved(&(ssi_revolved){model_spline(&curve), {0, 0, 0}, {1, 1, 1}, {0, 1}});
    assert_joints(surface, 1, "BCB");
    const joint *apex = &surface->axes[1].joints[1];
    ck_assert_double_eq_tol(apex->at, 1, 1e-14);
    ck_assert_double_le(apex->spread, 1e-14);
    ASSERT_NEAR(add(surface->origin, apex->centre), ((vec3){1, 1, 1}), 1e-14);
    ssi_surface_free(surface);
}
END_TEST

START_TEST(an_extrusion_adds_a_multiple_of_its_direction)
{
    model curve;
    twisted_curve(&curve);
    const ssi_extruded extruded = {model_spline(&curve), {2, -1, 0.5}, {-1, 3}};
    ssi_surface *surface = NULL;
    ck_assert_int_eq(ssi_surface_create_extruded(&extruded, NULL, &surface, NULL), SSI_OK);
    assert_joints(surface, 0, "B22B");
    assert_joints(surface, 1, "BB");
    assert_nets(surface);
    assert_derivatives(surface, 1e-7);
    for (int i = 0; i <= 10; ++i) {
        const double u = 3 + 0.3 * i;
        const double v = 3 - 0.4 * i;
        ASSERT_NEAR(public_jet(surface, u, v).point,
                    add_scaled(model_point(&curve, u, 0), v, (vec3){2, -1, 0.5}), 1e-14);
    }
    ssi_surface_free(surface);
}
END_TEST

Suite *swept_suite(void)
{
    Suite *suite = suite_create("swept");
    TCase *tests = tcase_create("swept");
    tcase_add_test(tests, a_twisted_curve_turns_by_the_right_hand_rule);
    tcase_add_test(tests, a_meridian_makes_a_sphere_with_poles);
    tcase_add_test(tests, a_line_through_a_tilted_axis_makes_an_apex);
    tcase_add_test(tests, an_extrusion_adds_a_multiple_of_its_direction);
    suite_add_tcase(suite, tests);
    return suite;
}
