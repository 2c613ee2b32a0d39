#include "tests/kernel/geometry/models.h"
#include "tests/kernel/geometry/promises.h"
#include "tests/support/suites.h"

static void assert_is_offset(const ssi_surface *surface, const ssi_surface *base, double offset)
{
    for (int i = 0; i < 23; ++i) {
        const double u =
            at_share(base, 0, (i + 0.5) / 23); /* Off the borders, where a pole has no Su x Sv. */
        const double v = at_share(base, 1, (i * 7 % 23 + 0.5) / 23);
        const surface_jet below = public_jet(base, u, v);
        ASSERT_NEAR(public_jet(surface, u, v).point,
                    add_scaled(below.point, offset, unit(cross(below.du, below.dv))), 1e-13);
    }
}

/* Checks an offset and its twin, and frees the base first to show that it is not needed. */
static void assert_followed(ssi_surface *base, double offset, double accuracy, bool sampled)
{
    ssi_surface *surface = make_offset(base, offset);
    assert_is_offset(surface, base, offset);
    ssi_surface_free(base);
    assert_derivatives(surface, 1e-5);
    ssi_surface *twin = make_twin(surface, accuracy);
    ck_assert_int_eq(twin->sampled, sampled);
    ck_assert_double_le(twin->net_error, accuracy);
    assert_nets(twin);
    assert_derivatives(twin, 1e-3);
    double corners[2][3];
    ssi_surface_box(surface, corners[0], corners[1]);
    for (int i = 0; i <= 10; ++i) {
        const double u = at_share(twin, 0, i / 10.0);
        const double v = at_share(twin, 1, (i * 3 % 11) / 10.0);
        const vec3 point = public_jet(surface, u, v).point;
        ASSERT_NEAR(public_jet(twin, u, v).point, point, 0.0);
        ck_assert(boxes_within(box_of_point(point), (box3){vec3_load(corners[0]), vec3_load(corners[1])}, 0));
    }
    ssi_surface_free(twin);
    ssi_surface_free(surface);
}

static ssi_surface *make_waves(void)
{
    model sheet;
    model_waves(&sheet, 8, 0.1);
    return make_nurbs(&sheet);
}

/* The second offset starts from a surface that the first has turned inside out. */
START_TEST(analytic_offsets_stay_exact)
{
    const ssi_analytic shape = tilted((ssi_analytic_type)_i);
    ssi_surface *base = make_analytic(&shape);
    const double offsets[3] = {0.25, _i == SSI_TORUS ? -1 : -4, 0.125};
    for (int i = 0; i < 3; ++i) {
        ssi_surface *surface = make_offset(base, offsets[i]);
        ck_assert_ptr_nonnull(surface->nets);
        ck_assert_double_eq(surface->net_error, 0);
        assert_is_offset(surface, base, offsets[i]);
        assert_nets(surface);
        ssi_surface_free(base);
        base = surface;
    }
    ssi_surface_free(base);
}
END_TEST

START_TEST(the_error_of_a_free_form_offset_is_proved)
{
    static const double cases[5][2] = {
        {0.05, 2e-8}, {-0.05, 2e-11}, {1e-5, 2e-8}, {1e-10, 2e-8}, {0.2, 1e-5}};
    assert_followed(make_waves(), cases[_i][0], cases[_i][1], false);
}
END_TEST

START_TEST(the_proof_holds_for_rational_bases)
{
    model sheet;
    model_random(&sheet, 3 + (size_t)_i, 4, KNOTS_UNCLAMPED, true, (uint64_t)_i);
    assert_followed(make_nurbs(&sheet), 0.03, 2e-8, false);
}
END_TEST

START_TEST(an_offset_may_fold)
{
    ssi_surface *base = make_waves();
    ssi_surface *surface = make_offset(base, 0.8);
    const surface_jet trough = public_jet(surface, 0.94, 0.05);
    ck_assert_double_lt(cross(trough.du, trough.dv).z, 0);
    ssi_surface *again = NULL;
    ck_assert_int_eq(ssi_surface_create_offset(surface, 0.1, NULL, &again, NULL), SSI_BAD_INPUT);
    ssi_surface_free(surface);
    assert_followed(base, 0.8, 2e-8, false);
}
END_TEST

static ssi_surface *make_ball(int variant)
{
    model meridian;
    model ball;
    model_meridian(&meridian);
    model_turned(&ball, &meridian);
    if (variant == 1)
        model_transpose(&ball);
    if (variant < 2)
        return make_nurbs(&ball);
    ssi_surface *surface = NULL;
    const ssi_revolved revolved = {model_spline(&meridian), {0, 0, 0}, {0, 0, 1}, {0, 2 * SSI_PI}};
    ck_assert_int_eq(ssi_surface_create_revolved(&revolved, NULL, &surface, NULL), SSI_OK);
    return surface;
}

START_TEST(the_poles_of_a_ball_stay_poles)
{
    const int up = _i == 1 ? 0 : 1;
    const double offset = _i == 1 ? -0.5 : 0.5;
    ssi_surface *base = make_ball(_i);
    ssi_surface *surface = make_offset(base, offset);
    for (int power = 1; power <= 18; ++power) {
        const double uv[2][2] = {{1 - pow(0.1, power), 0.7}, {0.7, pow(0.1, power)}};
        const surface_jet below = public_jet(base, uv[up][0], uv[up][1]);
        const surface_jet above = public_jet(surface, uv[up][0], uv[up][1]);
        ASSERT_NEAR(above.point, scale(below.point, 1.5), 1e-11);
        ASSERT_NEAR(above.du, scale(below.du, 1.5), 1e-8);
        ASSERT_NEAR(above.dv, scale(below.dv, 1.5), 1e-8);
    }
    ssi_surface *twin = make_twin(surface, 2e-8);
    const surface_axis *axis = &twin->axes[up];
    ck_assert(axis_is_closed(&twin->axes[1 - up]) && !axis_is_closed(axis));
    ck_assert_double_le(greater(axis->joints[0].spread, axis->joints[axis->spans].spread), 1e-10);
    ssi_surface_free(twin);
    ssi_surface_free(surface);
    assert_followed(base, offset, 2e-8, false);
}
END_TEST

/* A flat strip runs into a quarter of a unit cylinder. Beyond the cylinder's axis that part faces back. */
START_TEST(a_jump_in_curvature_may_become_a_crease)
{
    model curve;
    model sheet;
    model_curve(&curve, 2, 5, (const double[]){0, 0, 0, 1, 1, 2, 2, 2},
                (const double[][4]){
                    {-1, 0, 0, 1}, {-0.5, 0, 0, 1}, {0, 0, 0, 1}, {1, 0, 0, sqrt(0.5)}, {1, 0, 1, 1}});
    model_ruled(&sheet, &curve, (vec3){0, 1, 0});
    ssi_surface *base = make_nurbs(&sheet);
    ssi_surface *surface = make_offset(base, _i ? 1.5 : 0.5);
    ssi_surface *twin = make_twin(surface, 2e-8);
    const joint *line = &twin->axes[0].joints[ssi_axis_span(&twin->axes[0], 1)];
    ck_assert_double_eq(line->at, 1);
    ck_assert_int_eq(line->kind, _i ? JOINT_CREASE : JOINT_TANGENT);
    ssi_surface_free(twin);
    ssi_surface_free(surface);
    assert_followed(base, _i ? 1.5 : 0.5, 2e-8, false);
}
END_TEST

START_TEST(offsets_of_offsets_add_up)
{
    ssi_surface *base = make_waves();
    ssi_surface *first = make_offset(base, 0.05);
    ssi_surface *back = make_offset(first, -0.05);
    ck_assert_ptr_nonnull(back->nets);
    assert_is_offset(back, base, 0);
    ssi_surface_free(base);
    assert_followed(first, 0.02, 2e-8, false);
    assert_nets(back);
    ssi_surface_free(back);
}
END_TEST

START_TEST(the_offset_of_an_evaluator_is_sampled)
{
    double frequency = 4;
    const ssi_procedural procedural = ripples(&frequency);
    assert_followed(make_procedural(&procedural), 0.05, 2e-8, true);
}
END_TEST

Suite *offset_suite(void)
{
    Suite *suite = suite_create("offset");
    TCase *tests = tcase_create("offset");
    tcase_add_loop_test(tests, analytic_offsets_stay_exact, 0, SSI_TORUS + 1);
    tcase_add_loop_test(tests, the_error_of_a_free_form_offset_is_proved, 0, 5);
    tcase_add_loop_test(tests, the_proof_holds_for_rational_bases, 0, 4);
    tcase_add_test(tests, an_offset_may_fold);
    tcase_add_loop_test(tests, the_poles_of_a_ball_stay_poles, 0, 3);
    tcase_add_loop_test(tests, a_jump_in_curvature_may_become_a_crease, 0, 2);
    tcase_add_test(tests, offsets_of_offsets_add_up);
    tcase_add_test(tests, the_offset_of_an_evaluator_is_sampled);
    suite_add_tcase(suite, tests);
    return suite;
}
