/* Whole models: copies, boxes, points in faces, checks, sewing and memory. */
#include "tests/kernel/brep/workshop.h"
#include "tests/support/ration.h"
#include "tests/support/suites.h"

#include <string.h>

enum {
    KIND_COUNT = 8
};

/* A bounded surface of each kind, which lasts as long as the builder and `base`. */
static ssi_definition of_kind(ssi_builder *builder, int kind, ssi_definition *base)
{
    *base = nurbs_tube();
    if (kind <= SSI_TORUS) {
        ssi_definition made = analytic((ssi_analytic_type)kind, 2, 0.5);
        memcpy(made.analytic.domain, (const double[]){0.5, 2.5, -0.25, 1}, sizeof made.analytic.domain);
        return made;
    }
    const ssi_shape arc = {SSI_SHAPE_CIRCLE, {3, 0, 0}, {0.2, 1, 0}, {1, 0, 0}, 1, 1, {0, 2}};
    ssi_spline curve;
    ck_assert_int_eq(ssi_builder_curve_from_shape(builder, &arc, 3, &curve, NULL), SSI_OK);
    if (kind == KIND_COUNT - 3)
        return (ssi_definition){SSI_DEFINITION_REVOLVED, .revolved = {curve, {0, 0.1, 0}, {0, 0, 1}, {1, 3}}};
    if (kind == KIND_COUNT - 2)
        return (ssi_definition){SSI_DEFINITION_EXTRUDED, .extruded = {curve, {0, 2, 1}, {1, 3}}};
    return (ssi_definition){SSI_DEFINITION_OFFSET, .base = base, .distance = 0.25};
}

static void add_whole(ssi_builder *builder, ssi_definition definition)
{
    size_t surface = 0;
    ck_assert_int_eq(ssi_builder_add_surface(builder, &definition, false, &surface, NULL), SSI_OK);
    add_face(builder, surface, false, 0, NULL);
}

static ssi_model *copy_of(const ssi_model *model, const ssi_placement *placement)
{
    ssi_builder *builder = new_builder();
    ck_assert_int_eq(ssi_builder_append(builder, model, placement, "copy", NULL), SSI_OK);
    return finish(builder);
}

/* The cone from a point to a face has a signed volume, which tells the face's place and its normal. */
START_TEST(a_placed_copy_scales_areas_and_keeps_normals)
{
    const double hand = _i % 2 ? -1 : 1;
    const ssi_placement placement = {{{1.2, -1.6, 0, 5}, {0, 0, -2 * hand, 6}, {1.6, 1.2, 0, 7}}};
    ssi_builder *builder = new_builder();
    ssi_definition base;
    add_whole(builder, of_kind(builder, _i / 2, &base));
    ssi_model *model = finish(builder);
    ssi_model *copy = copy_of(model, &placement);
    const vec3 apex = {0.3, -0.2, 0.9};
    const double volume = ssi_face_volume(ssi_model_face(model, 0), apex, false, NULL);
    ck_assert(ssi_model_face(model, 0)->whole && ssi_model_face(copy, 0)->whole);
    assert_near(ssi_model_area(copy), 4 * ssi_model_area(model), 1e-10);
    assert_near(ssi_face_volume(ssi_model_face(copy, 0), place_point(&placement, apex), false, NULL),
                8 * volume, 1e-9);
    ssi_model_free(model);
    ssi_model_free(copy);
}
END_TEST

START_TEST(copies_outlive_their_original_and_come_first)
{
    ssi_builder *builder = new_builder();
    add_can(builder);
    ssi_model *can = finish(builder);
    builder = new_builder();
    add_whole(builder, nurbs_tube());
    ck_assert_int_eq(ssi_builder_append(builder, can, NULL, "first", NULL), SSI_OK);
    ck_assert_int_eq(ssi_builder_append(builder, can,
                                        &(ssi_placement){{{-1, 0, 0, 9}, {0, 1, 0, 0}, {0, 0, 1, 0}}}, NULL,
                                        NULL),
                     SSI_OK);
    ck_assert_int_eq(ssi_builder_append(builder, can,
                                        &(ssi_placement){{{2, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}}, NULL,
                                        NULL),
                     SSI_BAD_INPUT);
    ssi_model_free(can);
    ssi_model *model = finish(builder);
    assert_near(ssi_model_volume(model), 4 * PI, 1e-12);
    ck_assert_str_eq(ssi_model_solid(model, 0)->name, "first");
    ck_assert_int_eq(ssi_model_face(model, 6)->definition->type, SSI_DEFINITION_NURBS);
    ck_assert_ptr_null(ssi_model_face(model, 7));
    ssi_model_free(model);
}
END_TEST

START_TEST(the_box_is_tight)
{
    ssi_builder *builder = new_builder();
    ssi_definition torus = analytic(SSI_TORUS, 3, 1);
    const vec3 axis = unit((vec3){1, 2, 3});
    vec3_store(axis, torus.analytic.axis);
    add_face(builder, endless(builder, torus), false, 0, NULL);
    ssi_model *model = finish(builder);
    double low[3];
    double high[3];
    ssi_model_box(model, low, high);
    for (int k = 0; k < 3; ++k) {
        assert_near(high[k], 1 + 3 * sqrt(1 - square(torus.analytic.axis[k])), 1e-10);
        assert_near(low[k], -high[k], 1e-10);
    }
    ssi_model_free(model);
}
END_TEST

/* The grid passes through the vertices and the extremes of both circles. */
START_TEST(points_are_located_in_a_washer)
{
    ssi_builder *builder = new_builder();
    const size_t rim = ring_at(builder, 0, 5, 0);
    add_face(builder, endless(builder, analytic(SSI_PLANE, 0, 0)), false,
             LOOPS(LOOP(along(rim)), LOOP(along(ring_at(builder, 0, 2, 1)))));
    ssi_model *model = finish(builder);
    const ssi_face *face = ssi_model_face(model, 0);
    for (int u = -6; u <= 6; ++u) {
        for (int v = -6; v <= 6; ++v) {
            const int radius = u * u + v * v;
            const ssi_location wanted = radius > 4 && radius < 25 ? SSI_INSIDE : SSI_OUTSIDE;
            const bool on_loop = radius == 4 || radius == 25;
            ck_assert_int_eq(ssi_face_locate(face, (const double[]){u, v}, (const double[]){1e-9, 1e-9}),
                             on_loop ? SSI_ON_BOUNDARY : wanted);
            ck_assert(on_loop || ssi_face_locate(face, (const double[]){u, v}, NULL) == wanted);
        }
    }
    ck_assert_int_eq(ssi_face_locate(face, (const double[]){3, 4 - 1e-12}, NULL), SSI_INSIDE);
    ck_assert_int_eq(ssi_face_locate(face, (const double[]){3, 4 + 1e-12}, NULL), SSI_OUTSIDE);
    ssi_model_free(model);
}
END_TEST

START_TEST(a_void_is_subtracted_whichever_way_it_was_given)
{
    ssi_builder *builder = new_builder();
    ck_assert_int_eq(ssi_builder_begin_shell(builder, SSI_SHELL_VOID, NULL, 0, NULL), SSI_BAD_INPUT);
    begin_solid(builder);
    add_face(builder, endless(builder, analytic(SSI_SPHERE, 2, 0)), false, 0, NULL);
    ck_assert_int_eq(ssi_builder_begin_shell(builder, SSI_SHELL_VOID, NULL, 0, NULL), SSI_OK);
    add_face(builder, endless(builder, analytic(SSI_SPHERE, 1, 0)), _i, 0, NULL);
    expect_measures(builder, 20 * PI, 28 * PI / 3);
}
END_TEST

START_TEST(the_check_says_where_a_solid_fails)
{
    static const char *const messages[] = {"face 17 (lid): two faces use an edge in the same sense at (",
                                           "face 17 (lid): its shell faces into the solid at (",
                                           "face 17 (lid): the solid is open along an edge at ("};
    ssi_builder *builder = new_builder();
    add_can(builder);
    ssi_model *model = finish(builder);
    for (size_t i = 0; _i < 2 && i < (_i ? 3 : 1); ++i)
        model->faces[i].reversed = !model->faces[i].reversed;
    if (_i == 2) {
        model->face_count = model->shells[0].face_count = 2;
        ck_assert(ssi_model_list_uses(model, &model->memory));
    }
    ssi_error error;
    ck_assert_int_eq(ssi_model_check(model, &error), SSI_BAD_INPUT);
    ck_assert_msg(strstr(error.message, messages[_i]), "%s", error.message);
    ssi_model_free(model);
}
END_TEST

/* Faces that share nothing, with a gap, one lid upside down, and circles that start at different angles. */
static ssi_model *loose_can(bool with_ball)
{
    ssi_builder *builder = new_builder();
    ssi_definition ball = analytic(SSI_SPHERE, 0.5, 0);
    ball.analytic.origin[2] = 1;
    if (with_ball)
        add_face(builder, endless(builder, ball), false, 0, NULL);
    for (int end = 0; end < 2; ++end)
        add_face(builder, plane_through(builder, (vec3){0, 0, 2 * end}, Z_AXIS), false,
                 LOOPS(LOOP(along(ring_at(builder, 2 * end, 1 + 1e-5, end)))));
    add_whole(builder, nurbs_tube());
    return finish(builder);
}

START_TEST(sewing_makes_a_solid_and_finds_its_void)
{
    ssi_model *loose = loose_can(_i);
    ssi_model *sewn = NULL;
    ck_assert_int_eq(ssi_model_sew(loose, 1e-6, NULL, &sewn, NULL), SSI_OK);
    ck_assert_uint_eq(ssi_model_shell_count(sewn), 3 + _i);
    ssi_model_free(sewn);
    ck_assert_int_eq(ssi_model_sew(loose, 1e-4, NULL, &sewn, NULL), SSI_OK);
    ssi_model_free(loose);
    check_promises(sewn);
    ck_assert_uint_eq(ssi_model_solid_count(sewn), 1);
    assert_near(ssi_model_volume(sewn), 2 * PI - _i * PI / 6, 1e-4);
    ssi_model_free(sewn);
}
END_TEST

START_TEST(every_allocation_may_fail)
{
    ssi_model *loose = loose_can(true);
    ssi_status status = SSI_NO_MEMORY;
    for (size_t allowed = 0; status == SSI_NO_MEMORY; ++allowed) {
        ration supply;
        ssi_ration_begin(&supply, allowed);
        const ssi_options options = {.size = sizeof options, .allocator = &supply.allocator};
        ssi_model *made = NULL;
        ssi_builder *builder = NULL;
        status = _i ? ssi_builder_create(&options, &builder, NULL)
                    : ssi_model_sew(loose, 1e-4, &options, &made, NULL);
        if (builder)
            status = ssi_builder_append(
                builder, loose, &(ssi_placement){{{0, 1, 0, 0}, {1, 0, 0, 0}, {0, 0, 1, 0}}}, "a", NULL);
        if (builder && status == SSI_OK)
            status = ssi_builder_finish(builder, &made, NULL);
        ck_assert_int_eq(status, supply.refused ? SSI_NO_MEMORY : SSI_OK);
        ssi_builder_free(builder);
        ssi_model_free(made);
        ck_assert_uint_eq(supply.live, 0);
    }
    ssi_model_free(loose);
}
END_TEST

static bool always(void *user)
{
    (void)user;
    return true;
}

START_TEST(finishing_can_be_cancelled_and_happens_once)
{
    ssi_builder *builder = NULL;
    ssi_model *model = NULL;
    ck_assert_int_eq(
        ssi_builder_create(&(ssi_options){.size = sizeof(ssi_options), .cancel = always}, &builder, NULL),
        SSI_OK);
    add_can(builder);
    ck_assert_int_eq(ssi_builder_finish(builder, &model, NULL), SSI_CANCELLED);
    expect_refusal(builder, "already finished");
    expect_measures(new_builder(), 0, 0);
}
END_TEST

Suite *models_suite(void)
{
    TCase *tests = tcase_create("models");
    tcase_set_timeout(tests, 60);
    tcase_add_loop_test(tests, a_placed_copy_scales_areas_and_keeps_normals, 0, 2 * KIND_COUNT);
    tcase_add_test(tests, copies_outlive_their_original_and_come_first);
    tcase_add_test(tests, the_box_is_tight);
    tcase_add_test(tests, points_are_located_in_a_washer);
    tcase_add_loop_test(tests, a_void_is_subtracted_whichever_way_it_was_given, 0, 2);
    tcase_add_loop_test(tests, the_check_says_where_a_solid_fails, 0, 3);
    tcase_add_loop_test(tests, sewing_makes_a_solid_and_finds_its_void, 0, 2);
    tcase_add_loop_test(tests, every_allocation_may_fail, 0, 2);
    tcase_add_test(tests, finishing_can_be_cancelled_and_happens_once);
    Suite *suite = suite_create("models");
    suite_add_tcase(suite, tests);
    return suite;
}
