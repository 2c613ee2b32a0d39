#include "tests/modeling/trim/sheets.h"

#include <check.h>

static ssi_analytic framed(ssi_analytic_type type, vec3 centre, vec3 axis)
{
    ssi_analytic surface = {.type = type, .ref = {axis.x == 0, axis.x != 0, 0}};
    vec3_store(centre, surface.origin);
    vec3_store(axis, surface.axis);
    return surface;
}

ssi_analytic square_at(vec3 centre, vec3 normal, double half)
{
    ssi_analytic plane = framed(SSI_PLANE, centre, normal);
    for (int i = 0; i < 4; ++i)
        plane.domain[i / 2][i % 2] = i % 2 ? half : -half;
    return plane;
}

ssi_analytic tube_at(vec3 centre, vec3 axis, double radius, double half)
{
    ssi_analytic tube = square_at(centre, axis, half);
    tube.type = SSI_CYLINDER;
    tube.radius = radius;
    tube.domain[0][0] = 0;
    tube.domain[0][1] = 2 * PI;
    return tube;
}

ssi_analytic ball_at(vec3 centre, double radius)
{
    ssi_analytic ball = tube_at(centre, (vec3){0, 0, 1}, radius, PI / 2);
    ball.type = SSI_SPHERE;
    return ball;
}

ssi_model *sheets_of(const ssi_analytic *surfaces, size_t count, ssi_shell_role role)
{
    ssi_builder *builder = NULL;
    ck_assert_int_eq(ssi_builder_create(NULL, &builder, NULL), SSI_OK);
    ck_assert_int_eq(ssi_builder_begin_shell(builder, role, NULL, 0, NULL), SSI_OK);
    for (size_t i = 0; i < count; ++i) {
        const ssi_definition definition = {.type = SSI_DEFINITION_ANALYTIC, .analytic = surfaces[i]};
        ssi_face_input face = {.name = "skin", .source = 7 + i};
        ck_assert_int_eq(ssi_builder_add_surface(builder, &definition, false, &face.surface, NULL), SSI_OK);
        ck_assert_int_eq(ssi_builder_add_face(builder, &face, NULL), SSI_OK);
    }
    ssi_model *model = NULL;
    ck_assert_int_eq(ssi_builder_finish(builder, &model, NULL), SSI_OK);
    ssi_builder_free(builder);
    return model;
}

ssi_model *trimmed(const ssi_model *target, const ssi_model *knife, ssi_keep keep)
{
    ssi_model *result = NULL;
    ssi_error error;
    ck_assert_msg(ssi_trim(target, knife, keep, NULL, &result, &error) == SSI_OK, "%s", error.message);
    ck_assert_msg(ssi_model_check(result, &error) == SSI_OK, "%s", error.message);
    return result;
}

void expect_areas(ssi_model *target, ssi_model *knife, double front, double back)
{
    const double areas[] = {
        [SSI_KEEP_FRONT] = front, [SSI_KEEP_BACK] = back, [SSI_KEEP_BOTH] = ssi_model_area(target)};
    for (int keep = SSI_KEEP_FRONT; keep <= SSI_KEEP_BOTH; ++keep) {
        ssi_model *result = trimmed(target, knife, (ssi_keep)keep);
        ck_assert_double_eq_tol(ssi_model_area(result), areas[keep], 2e-6);
        ssi_model_free(result);
    }
    ssi_model_free(target);
    ssi_model_free(knife);
}

size_t shared_edge_count(const ssi_model *model)
{
    size_t count = 0;
    for (size_t i = 0; i < model->edge_count; ++i)
        count += model->edges[i].use_count == 2 && !edge_is_seam(&model->edges[i]);
    return count;
}
