/* The JSON parser agrees with Jansson's. */
#include "exchange/json/syntax.h"
#include "tests/support/suites.h"

#include <jansson.h>
#include <string.h>

static const char SAMPLE[] =
    "{\"a\": [0, -0.5e+2, 1E-400, 12345678901234567890.25, true, false, null, [], {}],\n"
    "\t\"\\u00e9\\ud83d\\ude00\": \"\xC3\xA9\\\"\\\\\\/\\b\\f\\n\\r\\t\", \"\": {\"b\": \"\"}, \"c\": 1}";

static bool are_equal(const json_value *ours, const json_t *theirs)
{
    static const json_type types[] = {JSON_NULL,   JSON_FALSE, JSON_TRUE,  JSON_REAL,
                                      JSON_STRING, JSON_ARRAY, JSON_OBJECT};
    if (!theirs || json_typeof(theirs) != types[ours->kind])
        return false;
    bool equal = json_number(ours) == json_real_value(theirs) && json_length(ours) == json_array_size(theirs);
    if (ours->kind == JSON_KIND_TEXT)
        return strcmp(ours->text, json_string_value(theirs)) == 0;
    for (size_t i = 0; equal && i < json_length(ours); ++i)
        equal = are_equal(json_item(ours, i), json_array_get(theirs, i));
    for (size_t i = 0; equal && ours->kind == JSON_KIND_OBJECT && i < ours->count; ++i)
        equal =
            are_equal(json_get(ours, ours->members[i].key), json_object_get(theirs, ours->members[i].key));
    return equal && (ours->kind != JSON_KIND_OBJECT || ours->count == json_object_size(theirs));
}

/* Returns whether the text is valid. */
static bool compare_parsers(const char *bytes, size_t size)
{
    byte_buffer text = {0};
    ssi_buffer_append(&text, bytes, size);
    json_value ours;
    arena memory = ssi_arena_create(NULL);
    ssi_error error = {.status = SSI_OK, .message = ""};
    const ssi_status status = ssi_json_parse(&text, NULL, &memory, &ours, &error);
    json_t *theirs =
        json_loadb(bytes, size, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL | JSON_DECODE_ANY, NULL);
    ck_assert_msg(theirs ? status == SSI_OK && are_equal(&ours, theirs)
                         : status == SSI_BAD_INPUT && !json_is_given(&ours),
                  "%s: %s", text.bytes, error.message);
    ssi_arena_release(&memory);
    json_decref(theirs);
    ssi_buffer_release(&text);
    return status == SSI_OK;
}

START_TEST(every_change_of_one_byte_is_judged_alike)
{
    static const char others[] = "\"\\{}[],:.-+eE01aux \n\x01\x7F\x80\xC3\xFF";
    const size_t size = sizeof SAMPLE - 1;
    ck_assert(compare_parsers(SAMPLE, size));
    for (size_t at = 0; at < size; ++at) {
        ck_assert(!compare_parsers(SAMPLE, at));
        char changed[sizeof SAMPLE];
        memcpy(changed, SAMPLE, sizeof changed);
        for (size_t i = 0; i < sizeof others - 1; ++i) {
            changed[at] = others[i];
            (void)compare_parsers(changed, size);
        }
        changed[at] = '\0';
        arena memory = ssi_arena_create(NULL);
        ck_assert_int_eq(ssi_json_parse(&(byte_buffer){.bytes = changed, .size = size}, NULL, &memory,
                                        &(json_value){0}, NULL),
                         SSI_BAD_INPUT);
        ssi_arena_release(&memory);
        memmove(changed + at, changed + at + 1, size - at);
        (void)compare_parsers(changed, size - 1);
    }
}
END_TEST

Suite *json_syntax_suite(void)
{
    Suite *suite = suite_create("json_syntax");
    TCase *tests = tcase_create("json_syntax");
    tcase_add_test(tests, every_change_of_one_byte_is_judged_alike);
    suite_add_tcase(suite, tests);
    return suite;
}
