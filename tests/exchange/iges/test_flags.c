/* The flags of blanking and use that are read, and that of planarity that is written. */
#include "exchange/iges/file.h"
#include "ssi/exchange.h"
#include "tests/exchange/iges/drawing.h"
#include "tests/support/suites.h"
#include "tests/support/warnings.h"

static int flagged(drawing *file, int entity, bool blanked, int use)
{
    file->entities[entity / 2].blanked = blanked;
    file->entities[entity / 2].use = use;
    return entity;
}

static void expect(const drawing *file, double area, const char *warning)
{
    byte_buffer text = ssi_drawing_text(file);
    warning_log log;
    const ssi_options options = options_that_log(&log);
    ssi_model *model = NULL;
    ck_assert_int_eq(ssi_iges_read(&text, &options, NULL, &model, NULL), SSI_OK);
    assert_near(ssi_model_area(model), area);
    assert_contains(log.text, warning);
    ck_assert((log.text[0] == '\0') == (warning[0] == '\0'));
    ssi_model_free(model);
    ssi_buffer_release(&text);
}

START_TEST(construction_surfaces_are_no_faces)
{
    drawing file = {0};
    const int shown = ssi_draw_sheet(&file, 2, 3);
    const int aid =
        flagged(&file, ssi_draw_sheet(&file, 10, 10), _i != 0, _i == 1 ? 0 : IGES_USE_CONSTRUCTION);
    expect(&file, 6, "entity 3 (type 128): blanked surfaces and construction geometry are passed over\n");
    ssi_draw_form(&file, ssi_draw(&file, "402,2,%d,%d", shown, aid), 7);
    expect(&file, 6, "passed over");
    ssi_draw(&file, "140,0.,0.,1.,1.,%d", aid);
    expect(&file, 106, "");
}
END_TEST

START_TEST(a_hidden_face_is_still_read)
{
    drawing file = {0};
    const int base = flagged(&file, ssi_draw_sheet(&file, 2, 3), true, 0);
    expect(&file, 6, "");
    ssi_draw_sheet(&file, 1, 1);
    const int face = ssi_draw(&file, "144,%d,0,0,0", base);
    expect(&file, 7, "");
    flagged(&file, face, true, 0);
    expect(&file, 7, "(type 144): faces and solids are read although they are blanked");
    ssi_draw_circle(&file, 0, 0, 1);
    expect(&file, 7, "(type 100): curves that bound no face are passed over");
}
END_TEST

/* A slanting plane cuts a torus in plane curves, and an eccentric cylinder cuts it in twisted ones. */
START_TEST(a_spline_is_marked_planar_if_it_is)
{
    const ssi_analytic shapes[] = {
        {SSI_PLANE, {0, 0, 0.1}, {0.6, 0, 0.8}, {0, 1, 0}, .domain = {{-9, 9}, {-9, 9}}},
        {SSI_CYLINDER, {3, 0, 0}, {0, 0, 1}, {1, 0, 0}, 0.5, .domain = {{0, 2 * SSI_PI}, {-3, 3}}},
        {SSI_TORUS, {0, 0, 0}, {0, 0, 1}, {1, 0, 0}, 3, 1, .domain = {{0, 2 * SSI_PI}, {0, 2 * SSI_PI}}}};
    ssi_surface *knife = NULL, *ring = NULL;
    ssi_result *result = NULL;
    ck_assert_int_eq(ssi_surface_create_analytic(&shapes[_i], NULL, &knife, NULL), SSI_OK);
    ck_assert_int_eq(ssi_surface_create_analytic(&shapes[2], NULL, &ring, NULL), SSI_OK);
    ck_assert_int_eq(ssi_intersect(ring, knife, NULL, &result, NULL), SSI_OK);
    byte_buffer text = {0};
    ssi_iges_write_pairs(&(ssi_finding){.b = 1, .result = result}, 1, 1e-6, &text);
    arena memory = ssi_arena_create(NULL);
    iges_file file;
    reading_account account = reading_open(text.size, NULL);
    ck_assert_int_eq(ssi_iges_parse(text.bytes, text.size, &account, &memory, NULL, &file), SSI_OK);
    ck_assert_uint_gt(file.count, 0);
    for (iges_entity *curve = file.entities; curve < file.entities + file.count; ++curve) {
        ck_assert(ssi_iges_open(&file, curve) == SSI_OK && curve->type == IGES_NURBS_CURVE);
        ck_assert_double_eq(iges_real(curve, 3), _i == 0);
        ck_assert_double_eq_tol(fabs(dot(iges_vector(curve, curve->count - 2), vec3_load(shapes[0].axis))),
                                _i == 0, 1e-9);
    }
    ssi_arena_release(&memory);
    ssi_buffer_release(&text);
    ssi_result_free(result);
    ssi_surface_free(ring);
    ssi_surface_free(knife);
}
END_TEST

Suite *flags_suite(void)
{
    Suite *suite = suite_create("flags");
    TCase *tests = tcase_create("flags");
    tcase_add_loop_test(tests, construction_surfaces_are_no_faces, 0, 3);
    tcase_add_test(tests, a_hidden_face_is_still_read);
    tcase_add_loop_test(tests, a_spline_is_marked_planar_if_it_is, 0, 2);
    suite_add_tcase(suite, tests);
    return suite;
}
