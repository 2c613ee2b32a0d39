/* A ball with a hole through a pole is written with its other pole as a face of its own. */
#include "ssi/exchange.h"
#include "tests/modeling/boolean/solids.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

/* Frees the model, whose volume must survive. Returns how many faces it gains. */
static size_t faces_gained(ssi_model *model)
{
    ssi_document *document = NULL;
    ck_assert_int_eq(ssi_write_model("out.step", model, NULL, NULL, NULL), SSI_OK);
    ck_assert_int_eq(ssi_document_read("out.step", NULL, &document, NULL), SSI_OK);
    const ssi_model *again = ssi_document_model(document);
    ck_assert_int_eq(ssi_model_check(again, NULL), SSI_OK);
    ck_assert_double_eq_tol(ssi_model_volume(again), ssi_model_volume(model), 1e-6);
    const size_t gained = ssi_model_face_count(again) - ssi_model_face_count(model);
    ssi_document_free(document);
    ssi_model_free(model);
    return gained;
}

static ssi_model *make_ball(bool spline)
{
    return spline ? make_blob(1, 0, &(uint64_t){1}) : make_sphere((vec3){0, 0, 0}, 1);
}

/* Frees the tool. */
static ssi_model *ball_less(bool spline, ssi_model *tool)
{
    ssi_model *ball = make_ball(spline), *rest = NULL;
    ck_assert_int_eq(ssi_boolean(ball, tool, SSI_BOOLEAN_CUT, NULL, &rest, NULL), SSI_OK);
    ssi_model_free(ball);
    ssi_model_free(tool);
    return rest;
}

START_TEST(a_hole_through_either_pole_gets_a_cap)
{
    const double low = _i / 2 ? 0.5 : -2;
    ck_assert_uint_eq(faces_gained(ball_less(_i % 2, make_box((vec3){-2, 0, low}, (vec3){0, 2, low + 1.5}))),
                      1);
}
END_TEST

START_TEST(other_balls_keep_their_faces)
{
    ck_assert_uint_eq(faces_gained(make_ball(_i)), 0);
    ck_assert_uint_eq(faces_gained(ball_less(_i, make_sphere((vec3){-1, 0, 0}, 0.5))), 0);
    ck_assert_uint_eq(faces_gained(ball_less(_i, make_sphere((vec3){0, 0, 1}, 0.5))), 0);
}
END_TEST

Suite *caps_suite(void)
{
    Suite *suite = suite_create("caps");
    TCase *tests = ssi_scratch_case(suite, "caps");
    tcase_add_loop_test(tests, a_hole_through_either_pole_gets_a_cap, 0, 4);
    tcase_add_loop_test(tests, other_balls_keep_their_faces, 0, 2);
    return suite;
}
