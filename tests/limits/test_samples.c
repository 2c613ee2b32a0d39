/* The benchmark's samples: they give the right shape, and reading them can be cancelled at any poll. */
#include "bench/inputs/samples.h"
#include "tests/support/ration.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <math.h>
#include <stdint.h>

enum {
    COUNT = 120,
    SPREAD = 4 /* Each poll that cancels comes later than the one before by one part in this many. */
};

static const sample *save(const char *name, int count)
{
    const sample *item = ssi_sample_named(name);
    ck_assert(ssi_sample_save(name, item->write, count));
    return item;
}

static ssi_document *read_sample(const char *name)
{
    (void)save(name, COUNT);
    ssi_document *document = NULL;
    ssi_error error;
    ck_assert_msg(ssi_document_read(name, NULL, &document, &error) == SSI_OK, "%s", error.message);
    return document;
}

START_TEST(loops_enclose_their_areas)
{
    const double turn = 2 * acos(-1), polygon = COUNT * sin(turn / COUNT) / 2;
    const struct {
        const char *name;
        size_t loops;
        double area;
    } cases[] = {{"scattered-edges-in-a-loop.step", 1, COUNT * COUNT * polygon},
                 {"holes-in-a-face.step", COUNT + 1, COUNT * COUNT * polygon - COUNT / 8.0},
                 {"pieces-in-a-composite.iges", 1, 0.16 * polygon},
                 {"holes-across-a-seam.json", 1, turn * (COUNT + 1) - COUNT / 8.0}};
    ssi_document *document = read_sample(cases[_i].name);
    const ssi_model *model = ssi_document_model(document);
    ck_assert_uint_eq(ssi_model_face_count(model), 1);
    ck_assert_uint_eq(ssi_model_face(model, 0)->loop_count, cases[_i].loops);
    ck_assert_double_eq_tol(ssi_model_area(model), cases[_i].area, 1e-8 * cases[_i].area);
    ssi_document_free(document);
}
END_TEST

START_TEST(sewing_finds_every_seam)
{
    static const struct {
        const char *name;
        size_t shells, solids;
    } cases[] = {{"sewn-bricks.iges", 1, 0},
                 {"sewn-slanting-strips.iges", 1, 0},
                 {"sewn-hollow-cubes.iges", COUNT / 6, COUNT / 12},
                 {"sewn-faces-on-one-surface.json", COUNT, 0}};
    ssi_document *document = read_sample(cases[_i].name);
    const ssi_model *loose = ssi_document_model(document);
    ssi_model *sewn = NULL;
    ck_assert_int_eq(ssi_model_sew(loose, 1e-3, NULL, &sewn, NULL), SSI_OK);
    ck_assert_uint_eq(ssi_model_shell_count(sewn), cases[_i].shells);
    ck_assert_uint_eq(ssi_model_solid_count(sewn), cases[_i].solids);
    ck_assert((ssi_model_face(sewn, 0)->surface == ssi_model_face(sewn, COUNT - 1)->surface) ==
              (ssi_model_face(loose, 0)->surface == ssi_model_face(loose, COUNT - 1)->surface));
    ssi_model_free(sewn);
    ssi_document_free(document);
}
END_TEST

/* Triangles that left the polygon, or turned over, would add to its area. */
START_TEST(triangles_cover_a_concave_polygon_once)
{
    ssi_document *document = read_sample(_i ? "corners-of-a-gear.obj" : "corners-of-a-spiral.obj");
    const double *points = ssi_mesh_triangles(ssi_document_mesh(document))->points;
    double area = 0;
    for (int i = 0, last = COUNT - 1; i < COUNT; last = i++)
        area += (points[3 * last] * points[3 * i + 1] - points[3 * last + 1] * points[3 * i]) / 2;
    ssi_mesh_measures measures;
    ck_assert_int_eq(ssi_mesh_measure(ssi_document_mesh(document), NULL, &measures, NULL), SSI_OK);
    ck_assert_double_eq_tol(measures.area, area, 1e-12 * area);
    ck_assert_uint_eq(measures.open_edges, COUNT);
    ssi_document_free(document);
}
END_TEST

typedef struct countdown {
    size_t polls, fatal;
} countdown;

static bool cancel_once(void *user)
{
    countdown *state = user;
    return ++state->polls == state->fatal;
}

static ssi_status load_until(const sample *item, countdown *state)
{
    ration supply;
    ssi_ration_begin(&supply, SIZE_MAX);
    const ssi_options options = {sizeof options, .allocator = &supply.allocator, .cancel = cancel_once,
                                 .user = state};
    ssi_error error;
    size_t faces = 0;
    const ssi_status status = ssi_sample_load(item->name, item->gap, &options, &faces, &error);
    ck_assert_int_eq(error.status, status);
    ck_assert_uint_eq(supply.live, 0);
    ck_assert_uint_lt(supply.left, SIZE_MAX);
    return status;
}

START_TEST(reading_stops_at_any_poll_and_loses_no_memory)
{
    const sample *item = save(ssi_sample(_i)->name, ssi_sample(_i)->count / 10);
    countdown whole = {0, 0};
    ck_assert_int_eq(load_until(item, &whole), SSI_OK);
    ck_assert_uint_gt(whole.polls, 2);
    for (size_t fatal = 1; fatal <= whole.polls; fatal += 1 + fatal / SPREAD)
        ck_assert_msg(load_until(item, &(countdown){0, fatal}) == SSI_CANCELLED, "%s at poll %zu", item->name,
                      fatal);
    ck_assert_int_eq(load_until(item, &(countdown){0, whole.polls}), SSI_CANCELLED);
}
END_TEST

Suite *samples_suite(void)
{
    int count = 0;
    while (ssi_sample(count))
        ++count;
    Suite *suite = suite_create("samples");
    TCase *tests = ssi_scratch_case(suite, "samples");
    tcase_add_loop_test(tests, loops_enclose_their_areas, 0, 4);
    tcase_add_loop_test(tests, sewing_finds_every_seam, 0, 4);
    tcase_add_loop_test(tests, triangles_cover_a_concave_polygon_once, 0, 2);
    tcase_add_loop_test(tests, reading_stops_at_any_poll_and_loses_no_memory, 0, count);
    return suite;
}
