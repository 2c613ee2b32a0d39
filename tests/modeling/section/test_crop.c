/* A cropped surface keeps its points, and its nets still follow them. */
#include "kernel/math/bezier.h"
#include "kernel/surface/crop.h"
#include "tests/modeling/section/parts.h"
#include "tests/support/suites.h"

START_TEST(nets_match_the_points)
{
    const ssi_definition torus = {
        .type = SSI_DEFINITION_ANALYTIC,
        .analytic = {
            SSI_TORUS, {1, 2, 3}, {0, 0, 1}, {1, 0, 0}, 3, 1, 0, {{0, 2 * SSI_PI}, {-SSI_PI, SSI_PI}}}};
    const ssi_definition definition = _i ? torus : paraboloid();
    ssi_surface *whole = NULL;
    ck_assert_int_eq(ssi_surface_create(&definition, NULL, &whole, NULL), SSI_OK);
    arena memory = ssi_arena_create(NULL);
    const double wanted[2][2] = {{0.3, 1.9}, {-1, -0.8}};
    const ssi_surface *part = ssi_crop_surface(&memory, whole, wanted);
    const surface_axis *axes = part->axes;
    for (int k = 0; k < 2; ++k) {
        ck_assert(axis_low(&axes[k]) < wanted[k][0] && axis_low(&axes[k]) > wanted[k][0] - 0.1);
        ck_assert(axis_high(&axes[k]) > wanted[k][1] && axis_high(&axes[k]) < wanted[k][1] + 0.1);
        ck_assert(!axis_is_closed(&axes[k]));
    }
    for (int patch = 0; patch < axes[0].spans * axes[1].spans; ++patch) {
        const double u = ssi_axis_parameter(&axes[0], patch / axes[1].spans, 0.3);
        const double v = ssi_axis_parameter(&axes[1], patch % axes[1].spans, 0.8);
        double points[2][3];
        surface_jet jet;
        ssi_surface_evaluate(whole, u, v, points[0], NULL, NULL);
        ssi_surface_evaluate(part, u, v, points[1], NULL, NULL);
        ssi_bezier_evaluate(surface_net(part, patch), (const int[]){axes[0].degree, axes[1].degree},
                            part->rational, 0.3, 0.8, 0, &jet);
        ck_assert_mem_eq(points[0], points[1], sizeof points[0]);
        ck_assert_double_le(distance(add(jet.point, part->origin), vec3_load(points[0])), 1e-13);
    }
    ssi_arena_release(&memory);
    ssi_surface_free(whole);
}
END_TEST

Suite *crop_suite(void)
{
    Suite *suite = suite_create("crop");
    TCase *cases = tcase_create("crop");
    tcase_add_loop_test(cases, nets_match_the_points, 0, 2);
    suite_add_tcase(suite, cases);
    return suite;
}
