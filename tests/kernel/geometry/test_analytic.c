#include "kernel/surface/analytic.h"
#include "tests/kernel/geometry/models.h"
#include "tests/kernel/geometry/promises.h"
#include "tests/support/suites.h"

static vec3 closed_form(const ssi_analytic *shape, double u, double v)
{
    const vec3 z = unit(vec3_load(shape->axis));
    const vec3 x = unit(add_scaled(vec3_load(shape->ref), -dot(vec3_load(shape->ref), z), z));
    const vec3 y = cross(z, x);
    const vec3 origin = vec3_load(shape->origin);
    if (shape->type == SSI_PLANE)
        return add_scaled(add_scaled(origin, u, x), v, y);
    const double out[] = {0, shape->radius, shape->radius + v * tan(shape->half_angle),
                          shape->radius * cos(v), shape->radius + shape->minor_radius * cos(v)};
    const double up[] = {0, v, v, shape->radius * sin(v), shape->minor_radius * sin(v)};
    return add_scaled(add_scaled(origin, up[shape->type], z), out[shape->type],
                      add_scaled(scale(x, cos(u)), sin(u), y));
}

static void assert_shape(const ssi_analytic *shape, const char *u_kinds, const char *v_kinds)
{
    ssi_surface *surface = make_analytic(shape);
    for (int i = 0; i <= 10; ++i) {
        const double u = at_share(surface, 0, i / 10.0);
        const double v = at_share(surface, 1, (i * 3 % 11) / 10.0);
        ASSERT_NEAR(public_jet(surface, u, v).point, closed_form(shape, u, v), 1e-14);
    }
    assert_joints(surface, 0, u_kinds);
    assert_joints(surface, 1, v_kinds);
    for (int i = 0; v_kinds[i]; ++i)
        if (v_kinds[i] == 'C')
            ck_assert_double_eq(surface->axes[1].joints[i].spread, 0);
    assert_nets(surface);
    assert_derivatives(surface, 1e-8);
    ck_assert_int_eq(ssi_surface_analytic_form(surface)->type, shape->type);
    ssi_surface_free(surface);
}

START_TEST(whole_and_partial_surfaces_match_their_formulas)
{
    static const char *const v_kinds[] = {"BB", "BB", "BB", "B2B", "S222S"};
    ssi_analytic shape = tilted((ssi_analytic_type)_i);
    assert_shape(&shape, _i == SSI_PLANE ? "BB" : "S222S", v_kinds[_i]);
    shape.domain[0][0] = 5;
    shape.domain[1][0] = shape.domain[1][1] - 1;
    assert_shape(&shape, _i == SSI_PLANE ? "BB" : "B2B", "BB");
}
END_TEST

START_TEST(rounded_angles_still_close_and_reach_the_poles)
{
    ssi_analytic shape = tilted(SSI_SPHERE);
    shape.domain[0][0] = 0;
    shape.domain[0][1] = 6.283185307;
    shape.domain[1][1] = 1.5707963268;
    assert_shape(&shape, "S222S", "B2B");
    ssi_surface *surface = make_analytic(&shape);
    ck_assert_double_eq(surface->axes[1].joints[0].spread, 0);
    ck_assert_double_eq(surface->axes[1].joints[2].spread, 0);
    ASSERT_NEAR(public_jet(surface, 7, 0.3).point, public_jet(surface, 0, 0.3).point, 1e-14);
    ssi_surface_free(surface);
    shape.domain[0][1] = 6.2831853;
    assert_shape(&shape, "B222B", "B2B");
}
END_TEST

START_TEST(an_apex_is_a_collapsed_line)
{
    ssi_analytic cone = tilted(SSI_CONE);
    cone.domain[1][0] = -9;
    assert_shape(&cone, "S222S", "BCB");
    cone.domain[1][0] = -cone.radius / tan(cone.half_angle);
    assert_shape(&cone, "S222S", "BB");
    ssi_surface *surface = make_analytic(&cone);
    ck_assert_double_eq(surface->axes[1].joints[0].spread, 0);
    ssi_surface_free(surface);
    cone.radius = 0;
    assert_shape(&cone, "S222S", "BCB");
}
END_TEST

START_TEST(a_fat_torus_is_cut_where_it_meets_its_axis)
{
    ssi_analytic torus = tilted(SSI_TORUS);
    torus.minor_radius = 2;
    assert_shape(&torus, "S222S", "B222B");
    torus.minor_radius = 3;
    assert_shape(&torus, "S222S", "SC22CS");
    torus.domain[1][0] = 0;
    torus.domain[1][1] = 2 * SSI_PI;
    assert_shape(&torus, "S222S", "S2C2C2S");
    torus.minor_radius = 2;
    assert_shape(&torus, "S222S", "S2C2S");
}
END_TEST

START_TEST(axis_parameters_invert_and_are_exact_at_joints)
{
    const ssi_analytic shape = tilted(SSI_CONE);
    ssi_surface *surface = make_analytic(&shape);
    for (const surface_axis *axis = surface->axes; axis < surface->axes + 2; ++axis) {
        for (int span = 0; span < axis->spans; ++span) {
            ck_assert_double_eq(ssi_axis_parameter(axis, span, 1), axis->joints[span + 1].at);
            ck_assert_double_eq(ssi_axis_fraction(axis, span, axis->joints[span].at), 0);
            ck_assert_double_eq(ssi_axis_fraction(axis, span, axis->joints[span + 1].at), 1);
            ck_assert_double_eq_tol(ssi_axis_fraction(axis, span, ssi_axis_parameter(axis, span, 0.2)), 0.2,
                                    1e-14);
            ck_assert_int_eq(ssi_axis_span(axis, ssi_axis_parameter(axis, span, 0.2)), span);
        }
        ck_assert_int_eq(ssi_axis_span(axis, -99), 0);
        ck_assert_int_eq(ssi_axis_span(axis, 99), axis->spans - 1);
    }
    ssi_surface_free(surface);
}
END_TEST

Suite *analytic_suite(void)
{
    Suite *suite = suite_create("analytic");
    TCase *tests = tcase_create("analytic");
    tcase_add_loop_test(tests, whole_and_partial_surfaces_match_their_formulas, 0, SSI_TORUS + 1);
    tcase_add_test(tests, rounded_angles_still_close_and_reach_the_poles);
    tcase_add_test(tests, an_apex_is_a_collapsed_line);
    tcase_add_test(tests, a_fat_torus_is_cut_where_it_meets_its_axis);
    tcase_add_test(tests, axis_parameters_invert_and_are_exact_at_joints);
    suite_add_tcase(suite, tests);
    return suite;
}
