/* Closed shells that are no solids. */
#include "tests/modeling/boolean/solids.h"
#include "tests/support/suites.h"

#include <string.h>

/* One face: a circle of radius 1, at `offset` from the z axis, followed `turns` times and revolved. */
static ssi_model *revolved_circle(double offset, size_t turns)
{
    const ssi_shape circle = {SSI_SHAPE_CIRCLE, {offset, 0, 0}, {0, 1, 0}, {0, 0, 1}, 1, 1, {0, 2 * SSI_PI}};
    ssi_builder *builder = NULL;
    ssi_spline rounds[2];
    ssi_definition surface = {SSI_DEFINITION_REVOLVED,
                              .revolved = {.axis = {0, 0, 1}, .range = {0, 2 * SSI_PI}}};
    ssi_face_input face = {.source = 7};
    ssi_model *model = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_builder_create(NULL, &builder, NULL), SSI_OK);
    ck_assert_int_eq(ssi_builder_curve_from_shape(builder, &circle, 3, &rounds[0], NULL), SSI_OK);
    rounds[1] = rounds[0];
    ck_assert_int_eq(ssi_builder_curve_join(builder, rounds, turns, &surface.revolved.curve, NULL), SSI_OK);
    ck_assert_int_eq(ssi_builder_add_surface(builder, &surface, false, &face.surface, NULL), SSI_OK);
    ck_assert_int_eq(ssi_builder_begin_shell(builder, SSI_SHELL_OUTER, NULL, 0, NULL), SSI_OK);
    ck_assert_int_eq(ssi_builder_add_face(builder, &face, NULL), SSI_OK);
    ck_assert_msg(ssi_builder_finish(builder, &model, &error) == SSI_OK, "%s", error.message);
    ssi_builder_free(builder);
    return model;
}

static void require_refusal(ssi_model *operand, const char *words)
{
    ssi_model *block = make_box((vec3){0, 0, 0}, (vec3){5, 5, 5}), *result = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_boolean(block, operand, SSI_BOOLEAN_UNION, NULL, &result, &error), SSI_BAD_INPUT);
    ck_assert_msg(strstr(error.message, words), "%s", error.message);
    ck_assert(error.has_place && !result);
    ck_assert_uint_eq(error.faces[0], 7);
    ssi_model_free(operand);
    ssi_model_free(block);
}

START_TEST(a_ball_that_is_covered_from_both_sides_has_no_volume)
{
    require_refusal(revolved_circle(0, 1), "B has no volume");
}
END_TEST

START_TEST(a_ring_that_is_covered_twice_is_refused)
{
    require_refusal(revolved_circle(3, 2), "B covers itself");
}
END_TEST

Suite *operands_suite(void)
{
    Suite *suite = suite_create("operands");
    TCase *tests = tcase_create("operands");
    tcase_add_test(tests, a_ball_that_is_covered_from_both_sides_has_no_volume);
    tcase_add_test(tests, a_ring_that_is_covered_twice_is_refused);
    suite_add_tcase(suite, tests);
    return suite;
}
