/* Faces, bad input, limits and memory. */
#include "ssi/builder.h"
#include "tests/modeling/decompose/audit.h"
#include "tests/modeling/decompose/figures.h"
#include "tests/support/ration.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

/* The whole surface less the drawing's curves. */
static ssi_model *pierced(const ssi_analytic *surface, const drawing *sheet)
{
    ssi_builder *builder = NULL;
    ssi_model *model = NULL;
    ssi_coedge_input coedges[MOST_CURVES];
    ssi_loop_input loops[MOST_CURVES];
    for (size_t i = 0; i < sheet->count; ++i) {
        coedges[i] = (ssi_coedge_input){SSI_NO_INDEX, false, sheet->curves[i]};
        loops[i] = (ssi_loop_input){1, &coedges[i], false};
    }
    const ssi_definition definition = {.type = SSI_DEFINITION_ANALYTIC, .analytic = *surface};
    ssi_face_input face = {.loop_count = sheet->count, .loops = loops, .sense = SSI_LOOPS_ALL_HOLES};
    ck_assert_int_eq(ssi_builder_create(NULL, &builder, NULL), SSI_OK);
    ck_assert_int_eq(ssi_builder_add_surface(builder, &definition, false, &face.surface, NULL), SSI_OK);
    ck_assert_int_eq(ssi_builder_add_face(builder, &face, NULL), SSI_OK);
    ck_assert_int_eq(ssi_builder_finish(builder, &model, NULL), SSI_OK);
    ssi_builder_free(builder);
    return model;
}

static ssi_analytic upright(ssi_analytic_type type, double radius, double reach)
{
    return (ssi_analytic){type,      {1, 2, 3}, {0, 0, 1},
                          {1, 0, 0}, radius,    .domain = {{0, 2 * SSI_PI}, {-reach, reach}}};
}

START_TEST(a_sphere_with_a_window_keeps_its_area)
{
    drawing sheet = {0};
    draw_box(&sheet, 1, 0, 3, SSI_PI / 6);
    const ssi_analytic sphere = upright(SSI_SPHERE, 3, SSI_PI / 2);
    ssi_model *model = pierced(&sphere, &sheet);
    ssi_decomposition *pieces = NULL;
    ck_assert_int_eq(ssi_decompose(ssi_model_face(model, 0), NULL, &pieces, NULL), SSI_OK);
    const cover_audit audit = audit_decomposition(pieces, ssi_model_face(model, 0)->surface);
    ck_assert_double_eq_tol(audit.area, 9 * (4 * SSI_PI - 1), 1e-7);
    ck_assert_uint_eq(audit.folded, 0);
    ck_assert_uint_eq(ssi_decomposition_piece_count(pieces), 4);
    ck_assert_uint_eq(ssi_decomposition_tile(pieces, 0)->loop, 1);
    ssi_decomposition_free(pieces);
    ssi_model_free(model);
}
END_TEST

/* Unrolled, the holes lie at (200, -50) and (300, 50), so their bisector has a slope of -1. */
START_TEST(distances_follow_the_surface)
{
    drawing sheet = {0};
    draw_box(&sheet, 1.99, -51, 2.01, -49);
    draw_box(&sheet, 2.99, 49, 3.01, 51);
    const ssi_analytic cylinder = upright(SSI_CYLINDER, 100, 100);
    ssi_model *model = pierced(&cylinder, &sheet);
    ssi_decomposition *pieces = NULL;
    ck_assert_int_eq(ssi_decompose(ssi_model_face(model, 0), NULL, &pieces, NULL), SSI_OK);
    const ssi_spline *line = &ssi_decomposition_bisector(pieces, 0)->curve;
    for (size_t i = 0; i < line->count; ++i)
        ck_assert_double_eq_tol(100 * line->points[2 * i] + line->points[2 * i + 1], 250, 3);
    ssi_decomposition_free(pieces);
    ssi_model_free(model);
}
END_TEST

static void assert_refused(const drawing *sheet, const ssi_options *options, ssi_status status,
                           const char *words)
{
    ssi_decomposition *pieces = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_decompose_curves(sheet->curves, sheet->count, options, &pieces, &error), status);
    ck_assert_ptr_null(pieces);
    assert_contains(error.message, words);
}

START_TEST(bad_curves_are_named)
{
    drawing sheet = {0};
    assert_refused(&sheet, NULL, SSI_BAD_INPUT, "curves:");
    draw_segments(&sheet, 1, 2, (const double[]){0, 0, 1, 1});
    assert_refused(&sheet, NULL, SSI_BAD_INPUT, "curves[0]: must be closed");
    sheet.count = 0;
    draw_box(&sheet, 0, 0, 4, 4);
    const double points[4][6] = {
        {-1, 1, 1, 1, 2, 2}, {5, 0, 6, 1, 5, 2}, {1, 1, 2, 2, 1, 1}, {1, 1, (double)NAN, 2, 1, 1}};
    const char *const messages[4] = {"curves[1]: is open and ends inside",
                                     "curves[1]: is open and was not found to enter",
                                     "curves[1]: is closed but encloses no area", "curves[1].points"};
    for (int i = 0; i < 4; ++i) {
        sheet.count = 1;
        draw_segments(&sheet, 1, 3, points[i]);
        assert_refused(&sheet, NULL, SSI_BAD_INPUT, messages[i]);
    }
    ssi_decomposition *pieces = NULL;
    ck_assert_int_eq(ssi_decompose(NULL, NULL, &pieces, NULL), SSI_BAD_INPUT);
    ck_assert_int_eq(ssi_decompose_curves(sheet.curves, 1, NULL, NULL, NULL), SSI_BAD_INPUT);
}
END_TEST

static void draw_busy(drawing *sheet)
{
    draw_circle(sheet, 0, 0, 4, 0);
    for (int k = 0; k < 5; ++k)
        draw_circle(sheet, 2 * cos(1.2 * k), 2 * sin(1.2 * k), 0.9, k);
    draw_segments(sheet, 1, 2, (const double[]){-5, -3.5, 5, -3.5});
}

static bool always(void *user)
{
    (void)user;
    return true;
}

START_TEST(work_is_bounded_and_can_be_cancelled)
{
    drawing sheet = {0};
    draw_busy(&sheet);
    ssi_options options = SSI_OPTIONS_INIT;
    for (options.max_work = 1; options.max_work < 400; options.max_work += 37)
        assert_refused(&sheet, &options, SSI_INCOMPLETE, "max_work");
    options.cancel = always;
    assert_refused(&sheet, &options, SSI_CANCELLED, "cancel");
}
END_TEST

START_TEST(every_allocation_may_fail)
{
    drawing sheet = {0};
    draw_busy(&sheet);
    ration supply = {.refused = true};
    ssi_options options = SSI_OPTIONS_INIT;
    options.allocator = &supply.allocator;
    for (size_t allowed = 0; supply.refused; ++allowed) {
        ssi_decomposition *pieces = NULL;
        ssi_ration_begin(&supply, allowed);
        const ssi_status status = ssi_decompose_curves(sheet.curves, sheet.count, &options, &pieces, NULL);
        ck_assert_int_eq(status, supply.refused ? SSI_NO_MEMORY : SSI_OK);
        ssi_decomposition_free(pieces);
        ck_assert_uint_eq(supply.live, 0);
    }
}
END_TEST

Suite *calls_suite(void)
{
    Suite *suite = suite_create("calls");
    TCase *tests = tcase_create("calls");
    tcase_add_test(tests, a_sphere_with_a_window_keeps_its_area);
    tcase_add_test(tests, distances_follow_the_surface);
    tcase_add_test(tests, bad_curves_are_named);
    tcase_add_test(tests, work_is_bounded_and_can_be_cancelled);
    tcase_add_test(tests, every_allocation_may_fail);
    suite_add_tcase(suite, tests);
    return suite;
}
