/* Valid files give the surfaces that they describe, however they were saved. */
#include "ssi/exchange.h"
#include "tests/support/samples.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <stdio.h>
#include <uchar.h>

static ssi_document *read_document(const char *path)
{
    ssi_document *document = NULL;
    ssi_error error;
    ck_assert_msg(ssi_document_read(path, NULL, &document, &error) == SSI_OK, "%s", error.message);
    ck_assert_str_eq(error.message, "");
    return document;
}

static void assert_point(const ssi_document *document, const double uv[2], const double expected[3])
{
    ssi_surface *surface = NULL;
    ssi_error error;
    ck_assert_msg(ssi_document_create_surface(document, 0, NULL, &surface, &error) == SSI_OK, "%s",
                  error.message);
    double point[3];
    ssi_surface_evaluate(surface, uv[0], uv[1], point, NULL, NULL);
    for (size_t i = 0; i < 3; ++i)
        ck_assert_double_eq_tol(point[i], expected[i], 1e-12);
    ssi_surface_free(surface);
}

#define QUARTER 1.5707963267948966
#define ROUND(type, sizes)                                                                                   \
    "{'type': '" type "', 'origin': [1, 2, 3], " UPRIGHT ", " sizes ", 'domain': [[0, 2], [0, 1.6]]}"
#define OFFSET(base) "{'type': 'offset', 'distance': 0.5, 'base': " base "}"

static const struct {
    const char *json;
    double uv[2];
    double point[3];
} samples[] = {
    {SURFACES(SADDLE), {0.25, 0.5}, {0.25, 0.5, 0.125}},
    /* Unequal degrees and uneven weights show any mix-up of u and v. */
    {SURFACES("{'type': 'nurbs', 'degree': [2, 1], 'knots': [[0, 0, 0, 1, 1, 1], [2, 2, 4, 4]], 'points': "
              "[[[1, 0, 0], [1, 0, 8]], [[1, 1, 0], [1, 1, 8]], [[0, 1, 0], [0, 1, 8]]], "
              "'weights': [[1, 1], [1, 1], [2, 2]]}"),
     {0.5, 2.5},
     {0.6, 0.8, 2}},
    {SURFACES(TABLE(3)), {1, 2}, {1, 2, 3}},
    {SURFACES(BALL), {QUARTER, 0}, {0, 5, 0}},
    {SURFACES(ROUND("cylinder", "'radius': 2")), {QUARTER, 1}, {1, 4, 4}},
    {SURFACES(ROUND("Cylinder", "'radius': 2")), {0, 1}, {3, 2, 4}},
    {SURFACES(ROUND("cone", "'radius': 2, 'half_angle': 0.7853981633974483")), {0, 1}, {4, 2, 4}},
    {SURFACES(ROUND("torus", "'radius': 2, 'minor_radius': 0.5")), {0, QUARTER}, {3, 2, 3.5}},
    {SURFACES("{'type': 'revolved', 'curve': " SEGMENT
              ", 'origin': [-1, 0, 0], 'axis': [0, 0, 1], 'angle': [0, 2]}"),
     {QUARTER, 0.5},
     {-1, 2.5, 1}},
    {SURFACES("{'type': 'extruded', 'curve': " SEGMENT ", 'direction': [0, 2, 0], 'range': [-1, 3]}"),
     {0.5, 2},
     {1.5, 4, 1}},
    {SURFACES(OFFSET(OFFSET(TABLE(3)))), {1, 2}, {1, 2, 4}},
};

START_TEST(reads_and_moves_each_type)
{
    ssi_scratch_write_text("in.json", samples[_i].json);
    ssi_document *document = read_document("in.json");
    ck_assert_uint_eq(ssi_document_surface_count(document), 1);
    const double *point = samples[_i].point;
    assert_point(document, samples[_i].uv, point);
    ssi_document_move_surface(document, 0, (double[]){10, -20, 30});
    assert_point(document, samples[_i].uv, (double[]){point[0] + 10, point[1] - 20, point[2] + 30});
    ssi_document_free(document);
}
END_TEST

START_TEST(keeps_names_and_ignores_what_it_does_not_know)
{
    ssi_scratch_write_text("in.json", "{'note': {'a': [null]}, 'surfaces': [" BALL ", " SADDLE
                                      ", {'name': 'two\\nlines', 'colour': 3, 'type': 'offset', "
                                      "'distance': 100000000000000000000, 'base': " BALL "}]}");
    ssi_document *document = read_document("in.json");
    ck_assert_uint_eq(ssi_document_surface_count(document), 3);
    ck_assert_str_eq(ssi_document_surface_name(document, 0), "ball");
    ck_assert_str_eq(ssi_document_surface_name(document, 1), "");
    ck_assert_str_eq(ssi_document_surface_name(document, 2), "two lines");
    ck_assert_double_eq(ssi_document_definition(document, 2)->distance, 1e20);
    ck_assert_ptr_null(ssi_document_definition(document, 3));
    ssi_document_free(document);
}
END_TEST

static const char *const file_names[] = {"PART.JSON", "part.Json", "part", "v1.2.json", "a b é.json"};

START_TEST(finds_the_format_from_the_name)
{
    ssi_scratch_write_text(file_names[_i], SURFACES(BALL));
    char path[64];
    (void)snprintf(path, sizeof path, "./%s", file_names[_i]);
    ssi_document *document = read_document(path);
    ck_assert_double_eq(ssi_document_definition(document, 0)->analytic.radius, 5);
    ssi_document_free(document);
}
END_TEST

/* The name has characters of two, three and four bytes in UTF-8. */
#define NAME "\u00e9\u7ffc\U0001F6E9"
#define SAVED_TEXT(prefix)                                                                                   \
    prefix##"\ufeff{\"surfaces\": [\r\n{\"name\": \"" NAME                                                   \
            "\", \"type\": \"plane\", \"origin\": [0, 0, 2.5],\r"                                            \
            "\"axis\": [0, 0, 1], \"ref\": [1, 0, 0], \"domain\": [[0, 1], [0, 1]]}]}\r\n\x1a"

static void assert_saved_text_is_read(void)
{
    ssi_document *document = read_document("in.json");
    ck_assert_str_eq(ssi_document_surface_name(document, 0), u8"" NAME);
    ck_assert_double_eq(ssi_document_definition(document, 0)->analytic.origin[2], 2.5);
    ssi_document_free(document);
}

START_TEST(reads_utf8_as_windows_saves_it)
{
    static const char text[] = SAVED_TEXT(u8);
    ssi_scratch_write("in.json", text, sizeof text);
    assert_saved_text_is_read();
}
END_TEST

START_TEST(reads_utf16_and_utf32_in_both_orders_with_and_without_a_mark)
{
    static const char16_t narrow[] = SAVED_TEXT(u);
    static const char32_t wide[] = SAVED_TEXT(U);
    const bool has_mark = _i & 1, big_endian = _i & 2, is_wide = _i & 4;
    const int width = is_wide ? 4 : 2, units = is_wide ? COUNT_OF(wide) : COUNT_OF(narrow);
    unsigned char bytes[sizeof wide];
    size_t size = 0;
    for (int i = has_mark ? 0 : 1; i < units - 1; ++i) {
        for (int k = 0; k < width; ++k)
            bytes[size++] =
                (unsigned char)((is_wide ? wide[i] : narrow[i]) >> 8 * (big_endian ? width - 1 - k : k));
    }
    ssi_scratch_write("in.json", bytes, size);
    assert_saved_text_is_read();
}
END_TEST

Suite *reading_suite(void)
{
    Suite *suite = suite_create("reading");
    TCase *tests = ssi_scratch_case(suite, "reading");
    tcase_add_loop_test(tests, reads_and_moves_each_type, 0, COUNT_OF(samples));
    tcase_add_test(tests, keeps_names_and_ignores_what_it_does_not_know);
    tcase_add_loop_test(tests, finds_the_format_from_the_name, 0, COUNT_OF(file_names));
    tcase_add_test(tests, reads_utf8_as_windows_saves_it);
    tcase_add_loop_test(tests, reads_utf16_and_utf32_in_both_orders_with_and_without_a_mark, 0, 8);
    return suite;
}
