#include "tests/modeling/fillet/supports.h"

#include <check.h>
#include <stdint.h>

double seeded(int seed, int index, double low, double high)
{
    uint64_t bits = (uint64_t)seed << 32 | (uint64_t)index;
    for (int round = 0; round < 4; ++round)
        bits = (bits ^ bits >> 29) * 0xD1342543DE82EF95U + 1;
    return low + (high - low) * ldexp((double)(bits >> 11), -53);
}

static ssi_definition upright(ssi_analytic_type type, double radius, double v)
{
    return (ssi_definition){.type = SSI_DEFINITION_ANALYTIC,
                            .analytic = {type, .axis = {0, 0, 1}, .ref = {1, 0, 0}, .radius = radius,
                                         .domain = {{0, 2 * PI}, {-v, v}}}};
}

ssi_definition floor_plane(void)
{
    ssi_definition surface = upright(SSI_PLANE, 0, 5);
    surface.analytic.domain[0][0] = -5;
    surface.analytic.domain[0][1] = 5;
    return surface;
}

ssi_definition post(double radius)
{
    return upright(SSI_CYLINDER, radius, 3);
}

ssi_definition funnel(double radius, double half_angle)
{
    ssi_definition surface = upright(SSI_CONE, radius, 3);
    surface.analytic.half_angle = half_angle;
    return surface;
}

ssi_definition globe(double radius)
{
    return upright(SSI_SPHERE, radius, PI / 2);
}

ssi_definition ring(double radius, double minor_radius)
{
    ssi_definition surface = upright(SSI_TORUS, radius, PI);
    surface.analytic.minor_radius = minor_radius;
    return surface;
}

ssi_definition placed(ssi_definition surface, vec3 origin, vec3 axis)
{
    vec3_store(origin, surface.analytic.origin);
    vec3_store(axis, surface.analytic.axis);
    vec3_store(perpendicular(axis), surface.analytic.ref);
    return surface;
}

void level_terrain(terrain *ground, size_t degree, size_t count)
{
    double abscissae[MAX_NET] = {0};
    for (size_t i = 0; i <= count + degree; ++i)
        ground->knots[i] = clamp(((double)i - (double)degree) / (double)(count - degree), 0, 1) * 6 - 3;
    for (size_t i = 0; i < count; ++i)
        for (size_t k = 1; k <= degree; ++k)
            abscissae[i] += ground->knots[i + k] / (double)degree;
    for (size_t i = 0; i < count * count; ++i)
        vec3_store((vec3){abscissae[i / count], abscissae[i % count], 0}, ground->points[i]);
    ground->definition = (ssi_definition){
        .type = SSI_DEFINITION_NURBS,
        .nurbs = {{degree, degree}, {count, count}, {ground->knots, ground->knots}, ground->points[0], NULL}};
}

static ssi_model *finish(ssi_builder *builder)
{
    ssi_model *model = NULL;
    ssi_error error;
    ck_assert_msg(ssi_builder_finish(builder, &model, &error) == SSI_OK, "%s", error.message);
    ssi_builder_free(builder);
    return model;
}

ssi_model *supports_of(ssi_definition a, ssi_definition b, const ssi_placement *placement)
{
    ssi_builder *builder = NULL;
    ck_assert_int_eq(ssi_builder_create(NULL, &builder, NULL), SSI_OK);
    for (size_t i = 0; i < 2; ++i) {
        ssi_face_input face = {.name = "support", .source = i};
        ck_assert_int_eq(ssi_builder_add_surface(builder, i ? &b : &a, false, &face.surface, NULL), SSI_OK);
        ck_assert_int_eq(ssi_builder_add_face(builder, &face, NULL), SSI_OK);
    }
    ssi_model *model = finish(builder);
    if (!placement)
        return model;
    ck_assert_int_eq(ssi_builder_create(NULL, &builder, NULL), SSI_OK);
    ck_assert_int_eq(ssi_builder_append(builder, model, placement, NULL, NULL), SSI_OK);
    ssi_model_free(model);
    return finish(builder);
}

ssi_placement seeded_placement(int seed, double away)
{
    vec3 rows[3];
    rows[0] = unit((vec3){seeded(seed, 900, -1, 1), seeded(seed, 901, -1, 1), seeded(seed, 902, -1, 1)});
    rows[1] = perpendicular(rows[0]);
    rows[2] = cross(rows[0], rows[1]);
    ssi_placement placement;
    for (int i = 0; i < 3; ++i) {
        vec3_store(rows[i], placement.matrix[i]);
        placement.matrix[i][3] = seeded(seed, 903 + i, -away, away);
    }
    return placement;
}
