/* A bad file gets a status, and a message that names the file, the surface and the field. */
#include "ssi/exchange.h"
#include "tests/support/samples.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <stdio.h>
#include <sys/stat.h>

/* The first failure in reading a file and preparing its surfaces. It must not depend on having an error. */
static ssi_status load(const char *path, ssi_error *error)
{
    ssi_document *document = NULL;
    ssi_status status = ssi_document_read(path, NULL, &document, error);
    ck_assert((status == SSI_OK) == (document != NULL));
    for (size_t i = 0; status == SSI_OK && i < ssi_document_surface_count(document); ++i) {
        ssi_surface *surface = NULL;
        status = ssi_document_create_surface(document, i, NULL, &surface, error);
        ck_assert((status == SSI_OK) == (surface != NULL));
        ssi_surface_free(surface);
    }
    ssi_document_free(document);
    return status;
}

static void assert_refused(const char *path, ssi_status status, const char *message)
{
    ssi_error error;
    ck_assert_int_eq(load(path, &error), status);
    ck_assert_int_eq(error.status, status);
    assert_contains(error.message, message);
    ck_assert_ptr_null(strchr(error.message, '\n'));
    ck_assert_int_eq(load(path, NULL), status);
}

#define SECOND(surface) SURFACES(BALL ", " surface)
#define PATCH(degree, knots, rest) "{'type': 'nurbs', 'degree': " degree ", 'knots': " knots ", " rest "}"
#define KNOTS "[[0, 0, 1, 1], [0, 0, 1, 1]]"
#define NET(last) "'points': [[[0, 0, 0], [0, 1, 0]], [[1, 0, 0]" last "]]"
#define POINTS NET(", [1, 1, 1]")
#define TUBE(rest) "{'type': 'cylinder', 'origin': [0, 0, 0], 'ref': [1, 0, 0], " rest "}"
#define TURNED(curve, angle)                                                                                 \
    "{'type': 'revolved', 'origin': [0, 0, 0], 'axis': [0, 0, 1], 'curve': " curve ", 'angle': " angle "}"
#define OFFSET(base) "{'type': 'offset', 'distance': 1, 'base': " base "}"
#define THRICE_OFFSET(base) OFFSET(OFFSET(OFFSET(base)))

static const struct {
    const char *json;
    const char *message;
} bad_files[] = {
    {"", "in.json: the file is empty"},
    {"solid part\n", "in.json: not valid JSON at line 1"},
    {"{'surfaces': [", "the file seems to be cut short"},
    {SURFACES(BALL ","), "is there a comma after the last item?"},
    {"{'surfaces': [],}", "is there a comma after the last item?"},
    {SECOND("{'name': 'a\\u0000'}"), "a text holds \\u0000"},
    {"// note\n{}", "JSON has no comments"},
    {"[" BALL "]", "in.json: surfaces: missing; expected a list"},
    {SURFACES(""), "in.json: the file holds no surfaces"},
    {SECOND("3"), "in.json: surface 1: expected an object"},
    {SECOND("{}"), "in.json: surface 1: type: missing"},
    {SECOND("{'type': 'blob', 'name': 'lid'}"), "in.json: surface 1 (lid): type: expected nurbs, plane,"},
    {SECOND("{'name': 7}"), "surface 1: name: expected text, found 7"},
    {SECOND("{'name': 'caf\xe9'}"), "save the file as UTF-8"},
    {SECOND("{'radius': 1, 'radius': 2}"), "duplicate object key"},
    {SECOND(PATCH("1", KNOTS, POINTS)), "surface 1: degree: expected a list of 2"},
    {SECOND(PATCH("[1, 0]", KNOTS, POINTS)),
     "surface 1: degree[1]: expected a whole number from 1 to 25, found 0"},
    {SECOND(PATCH("[1.5, 1]", KNOTS, POINTS)), "surface 1: degree[0]: expected a whole number"},
    {SECOND(PATCH("[1e30, 1]", KNOTS, POINTS)), "surface 1: degree[0]: expected a whole number"},
    {SECOND(PATCH("[2, 1]", KNOTS, POINTS)), "surface 1: points: expected a list of at least 3 for degree 2"},
    {SECOND(PATCH("[1, 1]", "[[0, 0, 1, 1], [0, 1]]", POINTS)),
     "surface 1: knots[1]: expected a list of 4 knots (2 points + degree 1 + 1), found a list of 2"},
    {SECOND(PATCH("[1, 1]", "[[0, 0, 1, 1], [0, 2, 1, 3]]", POINTS)), "in.json: surface 1: knots[1]"},
    {SECOND(PATCH("[1, 1]", KNOTS, NET(""))),
     "surface 1: points[1]: expected a list of 2 lists, found a list of 1"},
    {SECOND(PATCH("[1, 1]", KNOTS, NET(", [1, 1, 1, 1]"))),
     "surface 1: points[1][1]: expected a list of 3 numbers"},
    {SECOND(PATCH("[1, 1]", KNOTS, NET(", [1, '1', 1]"))),
     "points[1][1][1]: expected a number, found the text \"1\""},
    {SECOND(PATCH("[1, 1]", KNOTS, NET(", [1, 1, null]"))), "points[1][1][2]: expected a number, found null"},
    {SECOND(PATCH("[1, 1]", KNOTS, NET(", [1, 1, NaN]"))),
     "in.json: surface 1: points[1][1][2]: not valid JSON"},
    {SECOND(PATCH("[1, 1]", KNOTS, NET(", [-Infinity, 1, 1]"))),
     "in.json: surface 1: points[1][1][0]: not valid"},
    {SECOND(PATCH("[1, 1]", KNOTS, NET(", [1, 1e999, 1]"))),
     "in.json: surface 1: points[1][1][1]: not valid"},
    {SECOND(PATCH("[1, 1]", KNOTS, POINTS ", 'weights': [1, 1, 1, 1]")),
     "surface 1: weights: expected a list of 2"},
    {SECOND(PATCH("[1, 1]", KNOTS, POINTS ", 'weights': [[1, 1], [0, 1]]")), "in.json: surface 1: weights"},
    {SECOND(TUBE("'axis': [0, 0, 1], 'domain': [[0, 1], [0, 1]]")),
     "surface 1: radius: missing; expected a number"},
    {SECOND(TUBE("'axis': [0, 0, 0], 'radius': 1, 'domain': [[0, 1], [0, 1]]")), "in.json: surface 1: axis"},
    {SECOND(TUBE("'axis': [0, 0, 1], 'radius': -1, 'domain': [[0, 1], [0, 1]]")),
     "in.json: surface 1: radius"},
    {SECOND(TUBE("'axis': [0, 0, 1], 'radius': 1, 'domain': [[0, 1], [1, 1]]")),
     "in.json: surface 1: domain"},
    {SECOND(TURNED("[]", "[0, 1]")), "surface 1: curve: expected an object"},
    {SECOND(TURNED("{'degree': 1, 'points': [[1, 0], [2, 0]]}", "[0, 1]")),
     "surface 1: curve: points[0]: expected a list of 3 numbers"},
    {SECOND(TURNED(SEGMENT, "1")), "surface 1: angle: expected a list of 2 numbers, found 1"},
    {SECOND(TURNED(SEGMENT, "[0, 360]")), "in.json: surface 1: angle"},
    {SECOND(OFFSET("0")), "surface 1: base: expected a surface, found 0"},
    {SECOND(OFFSET(TUBE("'axis': [0, 0, 1], 'note': '\\\\', 'radius': NaN"))),
     "surface 1: base: radius: not valid"},
    {SECOND(OFFSET(TUBE("'axis': [0, 0, 0], 'radius': 1, 'domain': [[0, 1], [0, 1]]"))),
     "surface 1: base: axis"},
    {SECOND(THRICE_OFFSET(THRICE_OFFSET(THRICE_OFFSET(THRICE_OFFSET(THRICE_OFFSET(THRICE_OFFSET(BALL))))))),
     "offsets are nested more than 16 deep"},
};

START_TEST(names_the_fault)
{
    ssi_scratch_write_text("in.json", bad_files[_i].json);
    assert_refused("in.json", SSI_BAD_INPUT, bad_files[_i].message);
}
END_TEST

START_TEST(refuses_every_truncation)
{
    char text[1024];
    ssi_scratch_write_text("in.json", SECOND(SADDLE));
    ssi_scratch_read("in.json", text, sizeof text);
    for (size_t size = 0; size < strlen(text); ++size) {
        ssi_scratch_write("in.json", text, size);
        assert_refused("in.json", SSI_BAD_INPUT, "in.json: ");
    }
}
END_TEST

START_TEST(refuses_endless_nesting)
{
    char text[20000];
    memset(text, '[', sizeof text);
    ssi_scratch_write("in.json", text, sizeof text);
    assert_refused("in.json", SSI_BAD_INPUT, "not valid JSON");
}
END_TEST

START_TEST(refuses_broken_utf16)
{
    ssi_scratch_write("odd.json", "\xff\xfe{\0}", 5);
    assert_refused("odd.json", SSI_BAD_INPUT, "odd.json: starts as UTF-16, but is not valid at byte 4");
    ssi_scratch_write("half.json", "{\0\x3d\xd8}\0", 6);
    assert_refused("half.json", SSI_BAD_INPUT, "half.json: starts as UTF-16, but is not valid at byte 2");
}
END_TEST

START_TEST(explains_what_it_cannot_open)
{
    assert_refused("absent.json", SSI_IO_ERROR, "absent.json: cannot read: No such file");
    ck_assert_int_eq(mkdir("folder", 0700), 0);
    assert_refused("folder", SSI_IO_ERROR, "folder: cannot read: Is a directory");
    assert_refused("part.dwg", SSI_BAD_INPUT, "part.dwg: cannot read \".dwg\"; use .json, .step, .igs");
}
END_TEST

START_TEST(keeps_the_reason_after_a_long_path)
{
    char path[1024];
    memset(path, '/', sizeof path);
    path[0] = '.';
    (void)snprintf(path + 900, sizeof path - 900, "absent.json");
    assert_refused(path, SSI_IO_ERROR, "/absent.json: cannot read: No such file");
}
END_TEST

Suite *bad_input_suite(void)
{
    Suite *suite = suite_create("bad input");
    TCase *tests = ssi_scratch_case(suite, "bad input");
    tcase_add_loop_test(tests, names_the_fault, 0, COUNT_OF(bad_files));
    tcase_add_test(tests, refuses_every_truncation);
    tcase_add_test(tests, refuses_endless_nesting);
    tcase_add_test(tests, refuses_broken_utf16);
    tcase_add_test(tests, explains_what_it_cannot_open);
    tcase_add_test(tests, keeps_the_reason_after_a_long_path);
    return suite;
}
