/* Curves that are written are read again, and must be the curves of the result. */
#include "exchange/iges/curves.h"
#include "ssi/exchange.h"
#include "tests/exchange/iges/drawing.h"
#include "tests/support/suites.h"

static ssi_result *intersect(const ssi_analytic *a, const ssi_analytic *b)
{
    ssi_surface *first = NULL, *second = NULL;
    ssi_result *result = NULL;
    ck_assert_int_eq(ssi_surface_create_analytic(a, NULL, &first, NULL), SSI_OK);
    ck_assert_int_eq(ssi_surface_create_analytic(b, NULL, &second, NULL), SSI_OK);
    ck_assert_int_eq(ssi_intersect(first, second, NULL, &result, NULL), SSI_OK);
    ssi_surface_free(first);
    ssi_surface_free(second);
    return result;
}

static void assert_same_curve(const ssi_spline *read, const ssi_spline *written)
{
    for (int i = 0; i <= 8; ++i) {
        const vec3 point = curve_point(read, curve_parameter(read, i / 8.0));
        ck_assert_double_le(distance(curve_point(written, ssi_spline_nearest(written, point)), point), 2e-6);
    }
    for (int end = 0; end < 2; ++end)
        ck_assert_double_le(distance(curve_end(read, end), curve_end(written, end)), 2e-6);
}

static void assert_holds_result(iges_file *file, const ssi_result *result, int type)
{
    const ssi_placement identity = ssi_iges_scaling(1, (vec3){0, 0, 0});
    size_t curves = 0, points = 0;
    for (size_t i = 0; i < file->count; ++i) {
        iges_entity *entity = &file->entities[i];
        ck_assert_int_eq(ssi_iges_open(file, entity), SSI_OK);
        if (entity->type == IGES_TRANSFORM)
            continue;
        ck_assert_int_eq(entity->type, type);
        if (type == IGES_POINT) {
            const vec3 touch = vec3_load(ssi_result_vertex(result, points++)->xyz);
            ck_assert_double_eq(distance(iges_vector(entity, 1), touch), 0);
            continue;
        }
        const iges_entity holder = {.values = (double[]){0, (double)entity->number}, .count = 1};
        iges_curve curve;
        ck_assert_int_eq(ssi_iges_follow_curve(file, &holder, 1, &identity, file->memory, &curve), SSI_OK);
        assert_same_curve(&curve.spline, &ssi_result_curve(result, curves++)->curve);
    }
    ck_assert_uint_eq(curves, ssi_result_curve_count(result));
    ck_assert_uint_gt(curves + points, 0);
}

#define PLANE(x, nx, nz)                                                                                     \
    {                                                                                                        \
        SSI_PLANE, {x, 0, 0}, {nx, 0, nz}, {0, 1, 0}, 0, 0, 0,                                               \
        {                                                                                                    \
            {-5, 5},                                                                                         \
            {                                                                                                \
                -5, 5                                                                                        \
            }                                                                                                \
        }                                                                                                    \
    }

#define BALL                                                                                                 \
    {                                                                                                        \
        SSI_SPHERE, {0, 0, 0}, {0, 0, 1}, {0, 1, 0}, 2, 0, 0,                                                \
        {                                                                                                    \
            {0, 2 * SSI_PI},                                                                                 \
            {                                                                                                \
                -SSI_PI / 2, SSI_PI / 2                                                                      \
            }                                                                                                \
        }                                                                                                    \
    }

static const struct {
    ssi_analytic a, b;
    int type;
} pairs[] = {{PLANE(0, 0, 1), PLANE(1, 1, 1), IGES_LINE},
             {BALL, PLANE(1.5, 3, 1), IGES_ARC},
             {BALL, PLANE(0, 1, 3), IGES_ARC},
             {BALL, PLANE(2, 1, 0), IGES_POINT},
             {BALL,
              {SSI_CYLINDER, {0.5, 0, 0}, {0, 0, 1}, {1, 0, 0}, 1, 0, 0, {{0, 2 * SSI_PI}, {-3, 3}}},
              IGES_NURBS_CURVE}};

START_TEST(writes_curves_that_read_back)
{
    ssi_result *result = intersect(&pairs[_i].a, &pairs[_i].b);
    byte_buffer text = {0};
    ssi_iges_write_pairs(&(ssi_finding){.b = 1, .result = result}, 1, 1e-6, &text);
    ck_assert(!text.failed);
    for (size_t at = 0; at < text.size; at += IGES_LINE_WIDTH + 1)
        ck_assert_ptr_eq(strchr(text.bytes + at, '\n'), text.bytes + at + IGES_LINE_WIDTH);
    arena memory = ssi_arena_create(NULL);
    iges_file file;
    reading_account account = reading_open(text.size, NULL);
    ck_assert_int_eq(ssi_iges_parse(text.bytes, text.size, &account, &memory, NULL, &file), SSI_OK);
    ck_assert_double_eq(file.unit, 1);
    ck_assert_double_eq(file.resolution, 1e-6);
    assert_holds_result(&file, result, pairs[_i].type);
    ssi_arena_release(&memory);
    ssi_buffer_release(&text);
    ssi_result_free(result);
}
END_TEST

START_TEST(writes_a_valid_file_for_no_curves)
{
    byte_buffer text = {0};
    ssi_iges_write_pairs(NULL, 0, 1e-6, &text);
    ssi_model *model = NULL;
    ck_assert_int_eq(ssi_iges_read(&text, NULL, NULL, &model, NULL), SSI_OK);
    ck_assert_uint_eq(ssi_model_face_count(model), 0);
    ssi_model_free(model);
    ssi_buffer_release(&text);
}
END_TEST

Suite *writing_suite(void)
{
    Suite *suite = suite_create("writing");
    TCase *tests = tcase_create("writing");
    tcase_add_loop_test(tests, writes_curves_that_read_back, 0, COUNT_OF(pairs));
    tcase_add_test(tests, writes_a_valid_file_for_no_curves);
    suite_add_tcase(suite, tests);
    return suite;
}
