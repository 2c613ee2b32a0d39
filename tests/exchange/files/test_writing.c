/* What the writers put in a file is what the result holds. */
#include "kernel/math/vector.h"
#include "ssi/exchange.h"
#include "ssi/intersect.h"
#include "tests/support/json.h"
#include "tests/support/samples.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_VERTICES = 1024
};

/* A whole OBJ file that has at most one polyline. */
typedef struct obj_file {
    vec3 vertices[MOST_VERTICES];
    size_t vertex_count;
    vec3 line[MOST_VERTICES];
    size_t line_count;
    size_t point; /* The index in its p statement, or 0. */
} obj_file;

/* Intersects the two surfaces, and writes the result as out.json and out.obj. */
static ssi_result *write_both(const char *json, ssi_options options)
{
    ssi_scratch_write_text("in.json", json);
    ssi_document *document = NULL;
    ssi_surface *a = NULL, *b = NULL;
    ssi_result *result = NULL;
    ck_assert_int_eq(ssi_document_read("in.json", NULL, &document, NULL), SSI_OK);
    ck_assert_int_eq(ssi_document_create_surface(document, 0, NULL, &a, NULL), SSI_OK);
    ck_assert_int_eq(ssi_document_create_surface(document, 1, NULL, &b, NULL), SSI_OK);
    ck_assert_int_le(ssi_intersect(a, b, &options, &result, NULL), SSI_INCOMPLETE);
    const ssi_finding pair = {.a = 4, .b = 7, .name_a = "a \"quoted\" name", .result = result};
    const ssi_findings findings = {sizeof findings, &pair, 1, .tolerance = ssi_result_tolerance(result)};
    ck_assert_int_eq(ssi_write_findings("out.json", &findings, NULL, NULL), SSI_OK);
    ck_assert_int_eq(ssi_write_findings("out.obj", &findings, NULL, NULL), SSI_OK);
    ssi_surface_free(b);
    ssi_surface_free(a);
    ssi_document_free(document);
    return result;
}

static void read_obj_statement(char *text, obj_file *obj)
{
    const char kind = *text++;
    if (kind == 'v') {
        double xyz[3];
        for (size_t i = 0; i < 3; ++i)
            xyz[i] = strtod(text, &text);
        ck_assert_str_eq(text, "\n");
        ck_assert_uint_lt(obj->vertex_count, MOST_VERTICES);
        obj->vertices[obj->vertex_count++] = vec3_load(xyz);
    }
    if (kind == 'p')
        obj->point = strtoul(text, NULL, 10);
    while (kind == 'l' && *text == ' ') {
        const size_t index = strtoul(text, &text, 10);
        ck_assert(index >= 1 && index <= obj->vertex_count && obj->line_count < MOST_VERTICES);
        obj->line[obj->line_count++] = obj->vertices[index - 1];
    }
}

static void read_obj(obj_file *obj)
{
    memset(obj, 0, sizeof *obj);
    FILE *stream = fopen("out.obj", "r");
    ck_assert_ptr_nonnull(stream);
    char text[8 * MOST_VERTICES];
    while (fgets(text, sizeof text, stream))
        read_obj_statement(text, obj);
    fclose(stream);
}

static void assert_same_numbers(const json_t *list, const double *numbers, size_t count)
{
    ck_assert_uint_eq(json_array_size(list), count);
    for (size_t i = 0; i < count; ++i)
        ck_assert_double_eq(json_number_value(json_array_get(list, i)), numbers[i]);
}

static void assert_same_spline(const json_t *object, const ssi_spline *spline)
{
    ck_assert_double_eq(ssi_number_at(object, "degree"), (double)spline->degree);
    assert_same_numbers(ssi_value_at(object, "knots"), spline->knots, spline->count + spline->degree + 1);
    assert_same_numbers(json_object_get(object, "weights"), spline->weights,
                        spline->weights ? spline->count : 0);
    ck_assert_uint_eq(ssi_count_at(object, "points"), spline->count);
    for (size_t i = 0; i < spline->count; ++i)
        assert_same_numbers(json_array_get(json_object_get(object, "points"), i),
                            spline->points + i * spline->dimension, spline->dimension);
}

/* Every corner is on the circle of radius 4 at height 3, and every chord is within `sag` of it. */
static void assert_closed_round_circle(const obj_file *obj, double sag)
{
    double length = 0;
    for (size_t i = 1; i < obj->line_count; ++i) {
        const vec3 corner = obj->line[i], middle = lerp(corner, obj->line[i - 1], 0.5);
        ck_assert_double_eq_tol(hypot(corner.x, corner.y), 4, 2e-6);
        ck_assert_double_eq_tol(corner.z, 3, 1e-6);
        ck_assert_double_ge(hypot(middle.x, middle.y), 4 - sag);
        length += distance(corner, obj->line[i - 1]);
    }
    ck_assert_double_eq_tol(length, 8 * SSI_PI, 8 * SSI_PI * sag);
    ck_assert_uint_eq(obj->line_count, obj->vertex_count + 1);
}

START_TEST(json_keeps_every_bit_of_a_curve)
{
    ssi_result *result = write_both(SURFACES(BALL ", " TABLE(3)), (ssi_options)SSI_OPTIONS_INIT);
    const ssi_graph_curve *curve = ssi_result_curve(result, 0);
    json_t *root = ssi_test_load_json("out.json");
    ck_assert_str_eq(ssi_text_at(root, "format"), "ssi-result");
    ck_assert_double_eq(ssi_number_at(root, "version"), 1);
    ck_assert_double_eq(ssi_number_at(root, "tolerance"), 1e-6);
    const json_t *pair = ssi_value_at(root, "pairs/0"), *written = ssi_value_at(pair, "curves/0");
    ck_assert(ssi_number_at(pair, "a") == 4 && ssi_number_at(pair, "b") == 7);
    ck_assert_str_eq(ssi_text_at(pair, "name_a"), "a \"quoted\" name");
    ck_assert_str_eq(ssi_text_at(pair, "status"), "complete");
    ck_assert_str_eq(ssi_text_at(pair, "vertices/0/kind"), "seam");
    assert_same_numbers(ssi_value_at(pair, "vertices/0/xyz"), ssi_result_vertex(result, 0)->xyz, 3);
    ck_assert_str_eq(ssi_text_at(written, "contact"), "transversal");
    ck_assert_double_eq(ssi_number_at(written, "deviation"), curve->deviation);
    assert_same_spline(ssi_value_at(written, "curve"), &curve->curve);
    assert_same_spline(ssi_value_at(written, "on_a"), &curve->on_a);
    assert_same_spline(ssi_value_at(written, "on_b"), &curve->on_b);
    ck_assert_uint_eq(ssi_count_at(written, "turns"), curve->turn_count);
    ck_assert_double_eq(ssi_number_at(written, "turns/1/t"), curve->turns[1].t);
    ck_assert_str_eq(ssi_text_at(written, "turns/1/surface"), "b");
    ck_assert_str_eq(ssi_text_at(written, "shape/type"), "circle");
    ck_assert_double_eq_tol(ssi_number_at(written, "shape/radius"), 4, 2e-6);
    ck_assert_ptr_null(json_object_get(written, "polyline"));
    json_decref(root);
    ssi_result_free(result);
}
END_TEST

START_TEST(obj_follows_a_curve_closely)
{
    ssi_result_free(write_both(SURFACES(BALL ", " TABLE(3)), (ssi_options)SSI_OPTIONS_INIT));
    obj_file obj;
    read_obj(&obj);
    assert_closed_round_circle(&obj, 1e-4 * 12); /* The circle's box has a diagonal of 8 sqrt 2. */
}
END_TEST

START_TEST(both_formats_carry_the_polyline_that_was_asked_for)
{
    const ssi_options options = {.size = sizeof options, .optimisation_tolerance = 0.05};
    ssi_result *result = write_both(SURFACES(BALL ", " TABLE(3)), options);
    const ssi_graph_curve *curve = ssi_result_curve(result, 0);
    obj_file obj;
    read_obj(&obj);
    ck_assert_uint_eq(obj.line_count, curve->polyline_count);
    assert_closed_round_circle(&obj, 0.05 + 1e-6);
    json_t *root = ssi_test_load_json("out.json");
    const json_t *polyline = ssi_value_at(root, "pairs/0/curves/0/polyline");
    assert_same_numbers(ssi_value_at(polyline, "t"), curve->polyline, curve->polyline_count);
    ck_assert_uint_eq(ssi_count_at(polyline, "points"), curve->polyline_count);
    ck_assert_double_eq(ssi_number_at(polyline, "points/1/0"), obj.line[1].x);
    json_decref(root);
    ssi_result_free(result);
}
END_TEST

START_TEST(a_touch_is_a_point)
{
    ssi_result_free(write_both(SURFACES(BALL ", " TABLE(5)), (ssi_options)SSI_OPTIONS_INIT));
    obj_file obj;
    read_obj(&obj);
    ck_assert(obj.point == 1 && obj.vertex_count == 1 && obj.line_count == 0);
    ck_assert_double_eq_tol(obj.vertices[0].z, 5, 1e-6);
}
END_TEST

START_TEST(an_overlap_names_its_bounds)
{
    ssi_result *result = write_both(SURFACES(SADDLE ", " SADDLE), (ssi_options)SSI_OPTIONS_INIT);
    json_t *root = ssi_test_load_json("out.json");
    const json_t *written = ssi_value_at(root, "pairs/0/overlaps/0");
    ck_assert(json_is_true(ssi_value_at(written, "same_normal")));
    ck_assert_uint_eq(ssi_count_at(written, "curves"), ssi_result_curve_count(result));
    assert_same_numbers(ssi_value_at(written, "on_b"), ssi_result_overlap(result, 0)->on_b, 2);
    ck_assert_str_eq(ssi_text_at(root, "pairs/0/curves/0/contact"), "overlap");
    json_decref(root);
    ssi_result_free(result);
}
END_TEST

START_TEST(unresolved_regions_are_listed)
{
    const ssi_options options = {.size = sizeof options, .max_work = 1};
    ssi_result *result = write_both(SURFACES(BALL ", " TABLE(3)), options);
    json_t *root = ssi_test_load_json("out.json");
    ck_assert_str_eq(ssi_text_at(root, "pairs/0/status"), "incomplete");
    ck_assert_uint_eq(ssi_count_at(root, "pairs/0/unresolved"), ssi_result_unresolved_count(result));
    const ssi_unresolved *region = ssi_result_unresolved(result, 0);
    assert_same_numbers(ssi_value_at(root, "pairs/0/unresolved/0/on_a/1"), region->on_a[1], 2);
    assert_same_numbers(ssi_value_at(root, "pairs/0/unresolved/0/on_b/0"), region->on_b[0], 2);
    ck_assert_str_eq(ssi_text_at(root, "pairs/0/unresolved/0/reason"), region->reason);
    json_decref(root);
    ssi_result_free(result);
}
END_TEST

START_TEST(a_decimal_comma_in_the_locale_changes_nothing)
{
    ck_assert_int_eq(setenv("LOCPATH", SSI_LOCALE_DIR, 1), 0);
    ck_assert_ptr_nonnull(setlocale(LC_NUMERIC, "comma"));
    ck_assert_int_eq(unsetenv("LOCPATH"), 0);
    ssi_result_free(write_both(SURFACES(BALL ", " TABLE(3.0)), (ssi_options)SSI_OPTIONS_INIT));
    char half[8];
    (void)snprintf(half, sizeof half, "%.1f", 0.5);
    ck_assert_str_eq(half, "0,5");
    ck_assert_ptr_nonnull(setlocale(LC_NUMERIC, "C"));

    obj_file obj;
    read_obj(&obj);
    assert_closed_round_circle(&obj, 1e-4 * 12);
    json_t *root = ssi_test_load_json("out.json");
    ck_assert_double_eq(ssi_number_at(root, "tolerance"), 1e-6);
    json_decref(root);
}
END_TEST

START_TEST(an_unknown_format_writes_nothing)
{
    ssi_error error;
    ck_assert_int_eq(ssi_output_check("OUT.OBJ", SSI_CONTENT_FINDINGS, &error), SSI_OK);
    ck_assert_int_eq(ssi_output_check("out.stl", SSI_CONTENT_FINDINGS, &error), SSI_BAD_INPUT);
    ck_assert_int_eq(ssi_write_findings("out.txt", &(ssi_findings)SSI_FINDINGS_INIT, NULL, &error),
                     SSI_BAD_INPUT);
    ck_assert_str_eq(
        error.message,
        "out.txt: cannot write results as \".txt\"; use .json, .step, .igs, .obj, .html or .svg");
    ck_assert_int_eq(ssi_scratch_entry_count(), 0);
}
END_TEST

Suite *writing_suite(void)
{
    Suite *suite = suite_create("writing");
    TCase *tests = ssi_scratch_case(suite, "writing");
    tcase_add_test(tests, json_keeps_every_bit_of_a_curve);
    tcase_add_test(tests, obj_follows_a_curve_closely);
    tcase_add_test(tests, both_formats_carry_the_polyline_that_was_asked_for);
    tcase_add_test(tests, a_touch_is_a_point);
    tcase_add_test(tests, an_overlap_names_its_bounds);
    tcase_add_test(tests, unresolved_regions_are_listed);
    tcase_add_test(tests, a_decimal_comma_in_the_locale_changes_nothing);
    tcase_add_test(tests, an_unknown_format_writes_nothing);
    return suite;
}
