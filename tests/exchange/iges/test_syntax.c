/* The same small file as different programs save it, and as accidents damage it. */
#include "exchange/input.h"
#include "tests/exchange/iges/drawing.h"
#include "tests/support/suites.h"

static const double inch = 25.4;

/* A named sheet of 2 by 3 inches. The strings are in Latin-1, and hold both delimiters. */
static byte_buffer sample_text(void)
{
    drawing file = {
        .global = "1H,,1H;,7HF\xFC\xDF,e;\xE9,4Htest,36HA name that runs on, over the line's,9H      end,"
                  "32,38,6,308,15,,1.0,1,4HINCH,1,1.0,,1D-6,100.0;"};
    const int name = ssi_draw_form(&file, ssi_draw(&file, "406,1,7HT\xFCr; \xE4,"), 15);
    ssi_draw(
        &file,
        "128,1,1,1,1,,,,,,0.,0.,1.,1.,,,1.,1.,1.,1.,1.,1.,,,,.2D1,,,,30d-1,,+2.,3.0E+000,,,1.,,1.,0,1,%d",
        name);
    return ssi_drawing_text(&file);
}

static void assert_reads_as_sample(byte_buffer *text, const char *name)
{
    ssi_model *model = NULL;
    ssi_error error = {0};
    ck_assert_int_eq(ssi_input_decode_text(text, NULL), SSI_OK);
    const ssi_status status = ssi_iges_read(text, NULL, NULL, &model, &error);
    ck_assert_msg(status == SSI_OK, "%s", error.message);
    assert_near(ssi_model_area(model), 6 * square(inch));
    ck_assert_str_eq(ssi_model_face(model, 0)->name, name);
    ck_assert_uint_eq(ssi_model_face(model, 0)->source, 3);
    ssi_model_free(model);
    ssi_buffer_release(text);
}

static void replace_all(byte_buffer *text, const char *from, const char *to)
{
    byte_buffer changed = {0};
    const char *at = text->bytes;
    ck_assert_ptr_nonnull(strstr(at, from));
    for (const char *found = strstr(at, from); found; found = strstr(at, from)) {
        ssi_buffer_print(&changed, "%.*s%s", (int)(found - at), at, to);
        at = found + strlen(from);
    }
    ssi_buffer_print(&changed, "%s", at);
    ssi_buffer_release(text);
    *text = changed;
}

static void convert_to_utf8(byte_buffer *text)
{
    replace_all(text, "\xFC", "\xC3\xBC");
    replace_all(text, "\xDF", "\xC3\x9F");
    replace_all(text, "\xE9", "\xC3\xA9");
    replace_all(text, "\xE4", "\xC3\xA4");
}

static const char *const line_ends[] = {"\n", "\r\n", "\r", "", "\n\n", "  \t\n", " a remark\n"};

START_TEST(reads_any_line_end_in_either_encoding)
{
    byte_buffer text = sample_text();
    replace_all(&text, "\n", line_ends[_i / 2]);
    if (_i % 2 == 1)
        convert_to_utf8(&text);
    assert_reads_as_sample(&text, "T\xC3\xBCr; \xC3\xA4,");
}
END_TEST

START_TEST(reads_lines_that_lack_their_padding)
{
    byte_buffer text = sample_text();
    replace_all(&text, ";          ", ";");
    replace_all(&text, "P      ", "P");
    assert_reads_as_sample(&text, "T\xC3\xBCr; \xC3\xA4,");
}
END_TEST

START_TEST(reads_other_delimiters)
{
    byte_buffer text = sample_text();
    replace_all(&text, ",", "|");
    replace_all(&text, ";", "#");
    assert_reads_as_sample(&text, "T\xC3\xBCr# \xC3\xA4|");
}
END_TEST

START_TEST(trusts_a_miscounted_header_only_if_the_unit_is_plain)
{
    byte_buffer text = sample_text();
    replace_all(&text, "4Htest", "5Htest");
    assert_reads_as_sample(&text, "T\xC3\xBCr; \xC3\xA4,");
    drawing file = {.global = ",,8Hone,4Htest,3Hssi,1H1,32,38,6,308,15,,1.0,2,2HMM,1,1.0,,1D-6,100.0;"};
    ssi_draw_sheet(&file, 1, 1);
    ssi_drawing_assert_refused(&file, "wrong length, so the unit is in doubt");
}
END_TEST

static const struct {
    const char *fields;
    double millimetres;
} units[] = {{"1,2HIN", 25.4}, {"2,2HMM", 1},   {"3,2Hcm", 10},      {"4,2HFT", 304.8}, {"5,2HMI", 1609344},
             {"6,", 1000},     {"7,2HKM", 1e6}, {"8,3HMIL", 0.0254}, {"9,2HUM", 1e-3},  {"10,2HCM", 10},
             {"11,", 2.54e-5}, {",1HM", 1000},  {",", 25.4},         {"2,4HINCH", 1}};

START_TEST(converts_to_millimetres)
{
    drawing file = {.unit = units[_i].fields};
    ssi_draw_sheet(&file, 2000, 3000);
    ssi_drawing_assert_area(&file, 6e6 * square(units[_i].millimetres));
}
END_TEST

static const struct {
    const char *from, *to, *message;
} damage[] = {
    {"1,4HINCH", "3,4HELLS", "line 2: the global section's unit is unknown: flag \"3\", name \"ELLS\""},
    {"30d-1", "3O.00", "line 9: entity 3 (type 128): parameter 29, \"3O.00\", is not a number"},
    {"30d-1", "3d999", "\"3d999\", is not a number"},
    {"30d-1", "3Habc", "parameter 29 is a string"},
    {"128,1,1", "126,1,1", "its parameters are those of type 126"},
    {"128,1,1,", "128,9,9,", "parameter 2 counts 9 items"},
    {"128,1,1,1,1", "128,1,1,1,2", "entity 3 (type 128)"},
    {"0,1,1;", "0,1,1,", "do not end in ';'"},
    {"     128       2", "     128      20", "said to start at P line 20 of 3"},
    {"     128       2", "     128       1", "only 0 of its 2 parameter lines"},
    {"     128       2", "     126       2",
     "line 6: the two lines of a directory entry are of types 126 and 128"},
    {"     128       2", "     128     two", "line 6: field 2 of the directory is not an integer"},
    {"P      2", "D      2", "line 9: section D comes after section P"},
    {"D      3", "?      3", "line 6: not a line of IGES"},
    {"S      1\n", "C      1\n", "compressed IGES is not supported"}};

START_TEST(names_the_place_and_cause_of_damage)
{
    byte_buffer text = sample_text();
    replace_all(&text, damage[_i].from, damage[_i].to);
    ssi_drawing_assert_text_refused(&text, damage[_i].message);
    ssi_buffer_release(&text);
}
END_TEST

START_TEST(refuses_a_file_that_is_cut_anywhere)
{
    byte_buffer text = sample_text();
    for (size_t size = 81; size + 81 < text.size; ++size)
        ssi_drawing_assert_text_refused(&(byte_buffer){.bytes = text.bytes, .size = size}, "truncated");
    ssi_buffer_release(&text);
}
END_TEST

Suite *syntax_suite(void)
{
    Suite *suite = suite_create("syntax");
    TCase *tests = tcase_create("syntax");
    tcase_add_loop_test(tests, reads_any_line_end_in_either_encoding, 0, 2 * COUNT_OF(line_ends));
    tcase_add_test(tests, reads_lines_that_lack_their_padding);
    tcase_add_test(tests, reads_other_delimiters);
    tcase_add_test(tests, trusts_a_miscounted_header_only_if_the_unit_is_plain);
    tcase_add_loop_test(tests, converts_to_millimetres, 0, COUNT_OF(units));
    tcase_add_loop_test(tests, names_the_place_and_cause_of_damage, 0, COUNT_OF(damage));
    tcase_add_test(tests, refuses_a_file_that_is_cut_anywhere);
    suite_add_tcase(suite, tests);
    return suite;
}
