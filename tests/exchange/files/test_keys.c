/* Keys of JSON that the reader does not know. */
#include "ssi/exchange.h"
#include "tests/support/samples.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"
#include "tests/support/warnings.h"

#define SQUARE(keys)                                                                                         \
    "{'type': 'nurbs', 'degree': [1, 1], 'knots': [[0, 0, 1, 1], [0, 0, 1, 1]], " keys                       \
    ", 'points': [[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 1]]]}"
#define IGNORED(place, key, rest) "in.json: " place "the unknown key \"" key "\" is ignored" rest "\n"

static const char *const files[][2] = {
    {SURFACES(BALL "," SQUARE("'weight': 2")),
     IGNORED("surface 1: ", "weight", "; did you mean \"weights\"?")},
    {SURFACES(SQUARE("'Wieghts': 2")), IGNORED("surface 0: ", "Wieghts", "; did you mean \"weights\"?")},
    {SURFACES(SQUARE("'w': 2")), IGNORED("surface 0: ", "w", "; did you mean \"weights\"?")},
    {SURFACES(SQUARE("'id': 1") "," SQUARE("'id': 2") "," SQUARE("'id': 3")),
     IGNORED("surface 0: ", "id", ", as are its 2 other uses")},
    {SURFACES(SQUARE("'radius': 1")), IGNORED("surface 0: ", "radius", "")},
    {SURFACES(SQUARE("'a\\u001b': 1")), IGNORED("surface 0: ", "a?", "")},
    {SURFACES("{'type': 'offset', 'distance': 0.1, 'base': " SQUARE("'weigths': 2") "}"),
     IGNORED("surface 0: ", "weigths", "; did you mean \"weights\"?")},
    {SURFACES("{'type': 'extruded', 'direction': [0, 1, 0], 'range': [0, 1], 'curve': {'degree': 1, "
              "'knots': [0, 0, 1, 1], 'points': [[1, 0, 0], [2, 0, 2]], 'weight': [1, 2]}}"),
     IGNORED("surface 0: ", "weight", "; did you mean \"weights\"?")},
    {"{'surfaces': [" BALL "], 'face': []}", IGNORED("", "face", "; did you mean \"faces\"?")},
    {"{'surfaces': [" BALL "], 'faces': [{'surface': 0, 'reverse': true, 'colour': 3}]}",
     IGNORED("face 0: ", "reverse", "; did you mean \"reversed\"?")},
    {"{'surfaces': [" SQUARE("'note': 'a remark', 'weights': null") "], 'expect': {'curve': 1}}", ""}};

START_TEST(an_unknown_key_is_warned_of_once)
{
    ssi_scratch_write_text("in.json", files[_i][0]);
    warning_log log;
    ssi_options options = options_that_log(&log);
    ssi_document *document = NULL;
    ck_assert_int_eq(ssi_document_read("in.json", &options, &document, NULL), SSI_OK);
    ck_assert_str_eq(log.text, files[_i][1]);
    ssi_document_free(document);

    /* The options of release 1.0 end before the hook. */
    options = options_that_log(&log);
    options.size = offsetof(ssi_options, warn);
    ck_assert_int_eq(ssi_document_read("in.json", &options, &document, NULL), SSI_OK);
    ck_assert_str_eq(log.text, "");
    ssi_document_free(document);
}
END_TEST

Suite *keys_suite(void)
{
    Suite *suite = suite_create("keys");
    tcase_add_loop_test(ssi_scratch_case(suite, "keys"), an_unknown_key_is_warned_of_once, 0,
                        COUNT_OF(files));
    return suite;
}
