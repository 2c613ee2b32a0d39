#include "exchange/step/schema.h"
#include "exchange/step/tokens.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

START_TEST(finds_every_type_by_name)
{
    for (step_type type = STEP_UNKNOWN + 1; type < STEP_TYPE_COUNT; ++type)
        ck_assert_int_eq(ssi_step_type_named(ssi_step_type_name(type)), type);
    ck_assert_int_eq(ssi_step_type_named("FACETED_BREP_SHAPE_REPRESENTATION"), STEP_SHAPE_REPRESENTATION);
    ck_assert_int_eq(ssi_step_type_named("CSG_SOLID"), STEP_SOLID_MODEL);
    ck_assert_int_eq(ssi_step_type_named("COLOUR_RGB"), STEP_UNKNOWN);
}
END_TEST

static const struct {
    const char *text;
    double value;
} numbers[] = {{"0.", 0},        {"-12", -12},
               {"+.5", 0.5},     {"1.5D+02", 150},
               {"2.5d-1", 0.25}, {"1.e3", 1000},
               {"1.2\n5", 1.25}, {"0.000120", 1.2e-4},
               {"1.E-400", 0},   {"100000000000000000000000000000000000000000000000000.0", 1e50}};

START_TEST(reads_numbers)
{
    double value = NAN;
    ck_assert_str_eq(ssi_step_scan_number(numbers[_i].text, &value), "");
    ck_assert_double_eq(value, numbers[_i].value);
}
END_TEST

START_TEST(refuses_what_is_no_finite_number)
{
    static const char *const texts[] = {"", "-", ".", "1.E", "1.E999", "1.E99999999999999999999", "NaN"};
    double value = 0;
    for (int i = 0; i < COUNT_OF(texts); ++i)
        ck_assert_ptr_null(ssi_step_scan_number(texts[i], &value));
}
END_TEST

START_TEST(rounds_as_the_c_library_does)
{
    for (int i = 1; i < 5000; ++i) {
        char text[64];
        (void)snprintf(text, sizeof text, "%.*E", i % 21, sin(i) * pow(10, i % 61 - 30));
        double value = NAN;
        ck_assert(ssi_step_scan_number(text, &value) && value == strtod(text, NULL));
    }
}
END_TEST

static const char *const strings[][2] = {{"it''s", "it's"},
                                         {"a\\\\b C:\\part", "a\\b C:\\part"},
                                         {"\\X\\E4 \\S\\d", "\u00E4 \u00E4"},
                                         {"\\X2\\03B1\n03B2\\X0\\!", "\u03B1\u03B2!"},
                                         {"\\X2\\D83DDE00\\X0\\\\X4\\0001F600\\X0\\", "\U0001F600\U0001F600"},
                                         {"\\PE\\\\S\\0", "\u0410"},
                                         {"\\X2\\D83D\\X0\\", "\uFFFD"},
                                         {"\xE4 \xC3\xA4", "\u00E4 \u00E4"},
                                         {"a\\X\\0Ab\tc", "a b c"}};

START_TEST(decodes_strings_and_encodes_them_again)
{
    byte_buffer text = {0}, encoded = {0}, again = {0};
    ssi_step_decode_string(strings[_i][0], strlen(strings[_i][0]), &text);
    ck_assert_str_eq(text.bytes, strings[_i][1]);
    ssi_step_encode_string(text.bytes, &encoded);
    for (size_t i = 0; i < encoded.size; ++i)
        ck_assert(encoded.bytes[i] >= ' ' && encoded.bytes[i] <= '~');
    ck_assert_str_eq(ssi_step_skip_string(encoded.bytes), "");
    ssi_step_decode_string(encoded.bytes + 1, encoded.size - 2, &again);
    ck_assert_str_eq(again.bytes, text.bytes);
    ssi_buffer_release(&text);
    ssi_buffer_release(&encoded);
    ssi_buffer_release(&again);
}
END_TEST

Suite *tokens_suite(void)
{
    Suite *suite = suite_create("tokens");
    TCase *tests = tcase_create("tokens");
    tcase_add_test(tests, finds_every_type_by_name);
    tcase_add_loop_test(tests, reads_numbers, 0, COUNT_OF(numbers));
    tcase_add_test(tests, refuses_what_is_no_finite_number);
    tcase_add_test(tests, rounds_as_the_c_library_does);
    tcase_add_loop_test(tests, decodes_strings_and_encodes_them_again, 0, COUNT_OF(strings));
    suite_add_tcase(suite, tests);
    return suite;
}
