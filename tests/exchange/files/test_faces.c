/* Trimmed faces in JSON: by hand, written and read back, and with mistakes. */
#include "ssi/exchange.h"
#include "tests/support/samples.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <math.h>

#define TRIANGLE(points) "[{'pcurve': {'degree': 1, 'knots': [0, 0, 1, 2, 3, 3], 'points': [" points "]}}]"
#define ON_TABLE(faces, rest) "{'surfaces': [" TABLE(0) "], 'faces': [" faces "]" rest "}"

static ssi_model *read_model(const char *path)
{
    ssi_document *document = NULL;
    ssi_model *model = NULL;
    ssi_error error;
    ck_assert_msg(ssi_document_read(path, NULL, &document, &error) == SSI_OK, "%s", error.message);
    ck_assert_msg(ssi_document_create_model(document, NULL, &model, &error) == SSI_OK, "%s", error.message);
    ssi_document_free(document);
    return model;
}

/* Both loops run clockwise. */
START_TEST(a_face_needs_only_pcurves_in_any_direction)
{
    ssi_scratch_write_text(
        "in.json",
        ON_TABLE("{'surface': 0, 'reversed': true, 'loops': [" TRIANGLE(
                     "[0, 0], [0, 8], [8, 0], [0, 0]") ", " TRIANGLE("[1, 1], [1, 3], [3, 1], [1, 1]") "]}",
                 ""));
    ssi_model *model = read_model("in.json");
    const ssi_face *face = ssi_model_face(model, 0);
    ck_assert_double_eq_tol(ssi_face_area(face), 30, 1e-9);
    ck_assert(face->reversed && face->loop_count == 2);
    ck_assert_str_eq(face->name, "table");
    ssi_model_free(model);
}
END_TEST

static const char *const models[] = {
    SURFACES(BALL),
    SURFACES(SADDLE ", " TABLE(3)),
    SURFACES("{'type': 'torus', 'origin': [1, 2, 3], " UPRIGHT
             ", 'radius': 3, 'minor_radius': 1, 'domain': [" ALL_ROUND ", " ALL_ROUND "]}"),
    SURFACES("{'type': 'cone', 'origin': [0, 0, 0], " UPRIGHT
             ", 'radius': 0, 'half_angle': 0.5, 'domain': [" ALL_ROUND ", [0, 2]]}"),
    SURFACES("{'type': 'revolved', 'curve': " SEGMENT
             ", 'origin': [0, 0, 0], 'axis': [0, 0, 1], 'angle': [0, 2]}"),
    SURFACES("{'type': 'extruded', 'curve': " SEGMENT ", 'direction': [0, 2, 0], 'range': [-1, 2]}"),
    SURFACES("{'type': 'offset', 'distance': 0.25, 'base': " SADDLE "}"),
    ON_TABLE("{'surface': 0, 'loops': [" TRIANGLE(
                 "[0, 0], [0, 8], [8, 0], [0, 0]") "]}, {'surface': 0, 'loops': [" TRIANGLE("[0, 0], [0, "
                                                                                            "-8], [-8, 0], "
                                                                                            "[0, 0]") "]}",
             ""),
};

START_TEST(a_model_reads_back_the_same)
{
    ssi_scratch_write_text("in.json", models[_i]);
    ssi_model *loose = read_model("in.json"), *first = NULL;
    ck_assert_int_eq(ssi_model_sew(loose, 1e-9, NULL, &first, NULL), SSI_OK);
    ck_assert_int_eq(ssi_write_model("out.json", first, NULL, NULL, NULL), SSI_OK);
    ssi_model *second = read_model("out.json");
    ck_assert_uint_eq(ssi_model_solid_count(second), ssi_model_solid_count(first));
    ck_assert_uint_eq(ssi_model_face_count(second), ssi_model_face_count(first));
    ck_assert_uint_eq(ssi_model_edge_count(second), ssi_model_edge_count(first));
    ck_assert_uint_eq(ssi_model_vertex_count(second), ssi_model_vertex_count(first));
    ck_assert_double_eq_tol(ssi_model_area(second), ssi_model_area(first), 1e-9);
    ck_assert_double_eq_tol(ssi_model_volume(second), ssi_model_volume(first), 1e-9);
    ck_assert_str_eq(ssi_model_face(second, 0)->name, ssi_model_face(first, 0)->name);
    ssi_model_free(second);
    ssi_model_free(first);
    ssi_model_free(loose);
}
END_TEST

START_TEST(a_model_moves_as_a_whole)
{
    ssi_document *document = NULL;
    ck_assert_int_eq(ssi_document_read(SSI_SOURCE_DIR "/examples/plate.json", NULL, &document, NULL), SSI_OK);
    ck_assert_int_eq(ssi_document_move(document, (double[]){1, 2, 3}, NULL, NULL), SSI_OK);
    double low[3], high[3];
    ssi_model_box(ssi_document_model(document), low, high);
    ck_assert(fabs(low[0] - 1) < 1e-6 && fabs(high[1] - 10) < 1e-6 && fabs(low[2] - 3) < 1e-6);
    ck_assert_uint_eq(ssi_document_surface_count(document), 0);
    ssi_document_free(document);
}
END_TEST

static const struct {
    const char *text;
    const char *message;
} mistakes[] = {
    {ON_TABLE("{}", ""), "in.json: faces[0]: surface: missing"},
    {ON_TABLE("{'surface': 1}", ""), "faces[0]: surface: expected a whole number below 1, found 1"},
    {ON_TABLE("{'surface': 0, 'reversed': 1}", ""), "reversed: expected true or false"},
    {ON_TABLE("{'surface': 0, 'loops': 3}", ""), "loops: expected a list, found 3"},
    {ON_TABLE("{'surface': 0, 'loops': [[]]}", ""), "faces[0]: loops[0]: expected a list of objects"},
    {ON_TABLE("{'surface': 0, 'loops': [[{}]]}", ""), "faces[0]: loops[0][0]: pcurve: missing"},
    {ON_TABLE("{'surface': 0, 'loops': [[{'edge': 0}]]}", ""),
     "loops[0][0]: edge: expected a whole number below 0"},
    {ON_TABLE("{'surface': 0, 'loops': [" TRIANGLE("[0, 0], [0, 8, 1], [8, 0], [0, 0]") "]}", ""),
     "pcurve: points[1]: expected a list of 2 numbers"},
    {ON_TABLE("", ", 'vertices': [[0, 0]]"), "vertices[0]: expected a list of 3 numbers"},
    {ON_TABLE("", ", 'vertices': [[0, 0, 0]], 'edges': [{'start': 0, 'end': -1}]"),
     "edges[0]: end: expected"},
    {ON_TABLE("", ", 'vertices': [[0, 0, 0]], 'edges': [{'start': 0, 'end': 0, 'curve': " SEGMENT
                  ", 'shape': {'type': 'oval'}}]"),
     "edges[0]: shape: type: expected line, circle or ellipse"},
    {ON_TABLE("{'surface': 0}", ", 'shells': [{'role': 'inner', 'face_count': 1}]"),
     "shells[0]: role: expected sheet, outer or void"},
    {ON_TABLE("{'surface': 0}", ", 'shells': [{'role': 'sheet', 'face_count': 2}]"),
     "shells[0]: face_count: expected a whole number below 2"},
    {ON_TABLE("{'surface': 0}", ", 'shells': [{'role': 'sheet', 'face_count': 0}]"),
     "shells: they hold 0 of the 1 faces"},
};

START_TEST(names_the_field_at_fault)
{
    ssi_scratch_write_text("in.json", mistakes[_i].text);
    ssi_document *document = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_document_read("in.json", NULL, &document, &error), SSI_BAD_INPUT);
    ck_assert_ptr_null(document);
    assert_contains(error.message, mistakes[_i].message);
}
END_TEST

Suite *faces_suite(void)
{
    Suite *suite = suite_create("faces");
    TCase *tests = ssi_scratch_case(suite, "faces");
    tcase_add_test(tests, a_face_needs_only_pcurves_in_any_direction);
    tcase_add_loop_test(tests, a_model_reads_back_the_same, 0, COUNT_OF(models));
    tcase_add_test(tests, a_model_moves_as_a_whole);
    tcase_add_loop_test(tests, names_the_field_at_fault, 0, COUNT_OF(mistakes));
    return suite;
}
