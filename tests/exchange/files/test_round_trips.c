/* What is written opens again, with what identifies it. */
#include "ssi/builder.h"
#include "ssi/exchange.h"
#include "tests/support/samples.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <math.h>

static ssi_document *open_file(const char *path)
{
    ssi_document *document = NULL;
    ssi_error error;
    ck_assert_msg(ssi_document_read(path, NULL, &document, &error) == SSI_OK, "%s", error.message);
    return document;
}

static void save(const char *path, const ssi_model *model)
{
    ssi_error error;
    ck_assert_msg(ssi_write_model(path, model, NULL, NULL, &error) == SSI_OK, "%s", error.message);
}

/* A ball, or nothing for a NULL name. */
static void save_ball(const char *path, const char *name)
{
    const ssi_definition ball = {.type = SSI_DEFINITION_ANALYTIC,
                                 .analytic = {SSI_SPHERE, .axis = {0, 0, 1}, .ref = {1, 0, 0}, .radius = 1}};
    ssi_builder *builder = NULL;
    ssi_model *model = NULL;
    ssi_face_input face = {.name = name, .source = 1234};
    ck_assert_int_eq(ssi_builder_create(NULL, &builder, NULL), SSI_OK);
    ck_assert_int_eq(ssi_builder_add_surface(builder, &ball, true, &face.surface, NULL), SSI_OK);
    ck_assert_int_eq(ssi_builder_begin_shell(builder, SSI_SHELL_OUTER, name, 56, NULL), SSI_OK);
    ck_assert(!name || ssi_builder_add_face(builder, &face, NULL) == SSI_OK);
    ck_assert_int_eq(ssi_builder_finish(builder, &model, NULL), SSI_OK);
    save(path, model);
    ssi_model_free(model);
    ssi_builder_free(builder);
}

static const char *const paths[] = {"out.json", "out.step", "out.stl", "out.obj", "out.off", "out.ply"};

START_TEST(an_empty_model_reads_back_empty)
{
    save_ball(paths[_i], NULL);
    ssi_document *document = open_file(paths[_i]);
    ck_assert_uint_eq(_i < 2 ? ssi_model_face_count(ssi_document_model(document))
                             : ssi_mesh_triangles(ssi_document_mesh(document))->triangle_count,
                      0);
    ssi_document_free(document);
}
END_TEST

START_TEST(a_name_in_latin_1_is_written_as_unicode)
{
    save_ball(paths[_i], "Fl\xE4"
                         "che \xC3\xA9");
    ssi_document *document = open_file(paths[_i]);
    ck_assert_str_eq(ssi_model_face(ssi_document_model(document), 0)->name, "Fl\xC3\xA4"
                                                                            "che \xC3\xA9");
    ssi_document_free(document);
}
END_TEST

START_TEST(json_keeps_sources_and_a_unit_that_is_known)
{
    save_ball("plain.json", "ball");
    ssi_document *plain = open_file("plain.json");
    ck_assert_uint_eq(ssi_model_face(ssi_document_model(plain), 0)->source, 1234);
    ck_assert_uint_eq(ssi_model_solid(ssi_document_model(plain), 0)->source, 56);
    ck_assert_double_eq(ssi_document_unit(plain), 0);
    save("ball.step", ssi_document_model(plain));
    ssi_document *step = open_file("ball.step");
    ck_assert_int_eq(ssi_document_move(step, (const double[]){1, 0, 0}, NULL, NULL), SSI_OK);
    save("measured.json", ssi_document_model(step));
    ssi_document *measured = open_file("measured.json");
    ck_assert_double_eq(ssi_document_unit(measured), 1);
    ssi_document_free(measured);
    ssi_document_free(step);
    ssi_document_free(plain);
}
END_TEST

START_TEST(refuses_what_it_would_misread)
{
    static const char *const files[][3] = {
        {"in.json", "{'format': 'ssi-model', 'version': 2, 'surfaces': [" BALL "]}",
         "version: expected 1, the latest that this release reads, found 2"},
        {"in.json", "{'format': 'ssi-result', 'version': 1, 'pairs': []}", "found the text \"ssi-result\""},
        {"in.json", "{'format': 'ssi-model', 'unit': 'in', 'surfaces': [" BALL "]}", "unit: expected \"mm\""},
        {"in.obj", "# A letter\nDear reader\n", "the file holds no faces"}};
    ssi_scratch_write_text(files[_i][0], files[_i][1]);
    ssi_document *document = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_document_read(files[_i][0], NULL, &document, &error), SSI_BAD_INPUT);
    assert_contains(error.message, files[_i][2]);
}
END_TEST

START_TEST(passes_over_the_keys_of_other_programs_and_checks_its_arguments)
{
    ssi_scratch_write_text("in.json",
                           "{'format': 'case', 'version': 7, 'unit': 'ft', 'surfaces': [" BALL "]}");
    ssi_document *document = open_file("in.json");
    ck_assert_int_eq(ssi_document_move(document, (const double[]){nan(""), 0, 0}, NULL, NULL), SSI_BAD_INPUT);
    ck_assert_double_eq(ssi_document_definition(document, 0)->analytic.origin[0], 0);
    ssi_document_free(document);
    const ssi_findings findings = {.size = sizeof findings, .tolerance = nan("")};
    ck_assert_int_eq(ssi_findings_coverage(&findings, 99999), SSI_COVERAGE_INCOMPLETE);
    ck_assert_double_eq(ssi_findings_tolerance(&findings, 99999), 0);
    ck_assert_int_eq(ssi_write_findings("out.igs", &findings, NULL, NULL), SSI_BAD_INPUT);
}
END_TEST

Suite *round_trips_suite(void)
{
    Suite *suite = suite_create("round trips");
    TCase *tests = ssi_scratch_case(suite, "round trips");
    tcase_add_loop_test(tests, an_empty_model_reads_back_empty, 0, COUNT_OF(paths));
    tcase_add_loop_test(tests, a_name_in_latin_1_is_written_as_unicode, 0, 2);
    tcase_add_test(tests, json_keeps_sources_and_a_unit_that_is_known);
    tcase_add_loop_test(tests, refuses_what_it_would_misread, 0, 4);
    tcase_add_test(tests, passes_over_the_keys_of_other_programs_and_checks_its_arguments);
    return suite;
}
