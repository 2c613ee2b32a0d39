/* Placed copies of a model. */
#include "ssi/primitives.h"

#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "modeling/primitives/make.h"

/* The map whose columns are the images of x, y and z, and which keeps one point. */
static ssi_placement about_point(const vec3 columns[3], vec3 kept)
{
    ssi_placement map = {{{columns[0].x, columns[1].x, columns[2].x, 0},
                          {columns[0].y, columns[1].y, columns[2].y, 0},
                          {columns[0].z, columns[1].z, columns[2].z, 0}}};
    double move[3];
    vec3_store(sub(kept, place_vector(&map, kept)), move);
    for (int i = 0; i < 3; ++i)
        map.matrix[i][3] = move[i];
    return map;
}

/* Rodrigues's formula. The nearest double to a quarter turn stands for the turn itself. */
ssi_placement ssi_turning(vec3 origin, vec3 axis, double angle)
{
    const double quarters = angle / (SSI_PI / 2);
    const bool square_turn = fabs(quarters - round(quarters)) <= 4 * DBL_EPSILON * fabs(quarters);
    const double cosine = square_turn ? round(cos(angle)) : cos(angle);
    const double sine = square_turn ? round(sin(angle)) : sin(angle);
    vec3 columns[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int i = 0; i < 3; ++i)
        columns[i] = add_scaled(add_scaled(scale(columns[i], cosine), sine, cross(axis, columns[i])),
                                (1 - cosine) * dot(axis, columns[i]), axis);
    return about_point(columns, origin);
}

ssi_status ssi_check_point(const double xyz[3], const char *field, ssi_error *error)
{
    return xyz ? ssi_check_numbers(xyz, 3, field, error)
               : ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", field);
}

ssi_status ssi_check_vector(const double xyz[3], const char *field, ssi_error *error)
{
    return xyz ? ssi_check_direction(xyz, field, error) : ssi_check_point(xyz, field, error);
}

ssi_status ssi_clear_result(ssi_model **result, ssi_error *error)
{
    if (!result)
        return ssi_fail(error, SSI_BAD_INPUT, "result: is NULL");
    *result = NULL;
    return SSI_OK;
}

ssi_status ssi_conclude_build(ssi_builder *builder, ssi_status status, ssi_model **model, ssi_error *error)
{
    if (status == SSI_OK)
        status = ssi_builder_finish(builder, model, error);
    ssi_builder_free(builder);
    return status == SSI_BAD_INPUT || status == SSI_INCOMPLETE ? status : ssi_report(error, status);
}

ssi_status ssi_model_place(const ssi_model *model, const ssi_placement *placement, const ssi_options *options,
                           ssi_model **placed, ssi_error *error)
{
    if (ssi_clear_result(placed, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (!placement)
        return ssi_fail(error, SSI_BAD_INPUT, "placement: is NULL");
    ssi_builder *builder = NULL;
    ssi_status status = ssi_builder_create(options, &builder, error);
    if (status == SSI_OK)
        status = ssi_builder_append(builder, model, placement, NULL, error);
    return ssi_conclude_build(builder, status, placed, error);
}

ssi_status ssi_model_move(const ssi_model *model, const double by[3], const ssi_options *options,
                          ssi_model **moved, ssi_error *error)
{
    if (ssi_clear_result(moved, error) != SSI_OK || ssi_check_point(by, "by", error) != SSI_OK)
        return SSI_BAD_INPUT;
    const ssi_placement map = moving(vec3_load(by));
    return ssi_model_place(model, &map, options, moved, error);
}

ssi_status ssi_model_turn(const ssi_model *model, const double origin[3], const double axis[3], double angle,
                          const ssi_options *options, ssi_model **turned, ssi_error *error)
{
    if (ssi_clear_result(turned, error) != SSI_OK || ssi_check_point(origin, "origin", error) != SSI_OK ||
        ssi_check_vector(axis, "axis", error) != SSI_OK || ssi_check_number(angle, "angle", error) != SSI_OK)
        return SSI_BAD_INPUT;
    const ssi_placement map = ssi_turning(vec3_load(origin), unit(vec3_load(axis)), angle);
    return ssi_model_place(model, &map, options, turned, error);
}

ssi_status ssi_model_mirror(const ssi_model *model, const double origin[3], const double normal[3],
                            const ssi_options *options, ssi_model **mirrored, ssi_error *error)
{
    if (ssi_clear_result(mirrored, error) != SSI_OK || ssi_check_point(origin, "origin", error) != SSI_OK ||
        ssi_check_vector(normal, "normal", error) != SSI_OK)
        return SSI_BAD_INPUT;
    const vec3 n = unit(vec3_load(normal));
    vec3 columns[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int i = 0; i < 3; ++i)
        columns[i] = add_scaled(columns[i], -2 * dot(n, columns[i]), n);
    const ssi_placement map = about_point(columns, vec3_load(origin));
    return ssi_model_place(model, &map, options, mirrored, error);
}
