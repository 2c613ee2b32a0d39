#include "ssi/edit.h"

#include "kernel/base/geometry_check.h"
#include "modeling/primitives/make.h"
#include "modeling/split/split.h"
#include "ssi/boolean.h"
#include "ssi/intersect.h"

/* A copy of the solid that a shell begins, or of the shell itself if it is a sheet. */
static ssi_status copy_body(const ssi_model *model, size_t shell, const ssi_options *options,
                            ssi_model **body, ssi_error *error)
{
    arena memory = ssi_arena_create(options->allocator);
    bool *kept = ssi_arena_take(&memory, model->face_count, sizeof *kept);
    const size_t solid = model->shells[shell].solid;
    for (size_t i = 0; kept && i < model->face_count; ++i)
        kept[i] = solid == SSI_NO_INDEX ? model->faces[i].shell == shell
                                        : model->shells[model->faces[i].shell].solid == solid;
    const ssi_status status =
        kept ? ssi_model_select(model, kept, false, options, body, error) : SSI_NO_MEMORY;
    ssi_arena_release(&memory);
    return status;
}

static ssi_status split_by_solid(const ssi_model *target, const ssi_model *knife, const ssi_options *options,
                                 ssi_builder *pieces, ssi_error *error)
{
    ssi_status status = SSI_OK;
    for (int i = 0; i < 2 && status == SSI_OK; ++i) {
        ssi_model *part = NULL;
        status = ssi_boolean(target, knife, i ? SSI_BOOLEAN_CUT : SSI_BOOLEAN_COMMON, options, &part, error);
        if (status == SSI_OK) {
            ssi_history_inherit(part, target, knife);
            status = ssi_builder_append(pieces, part, NULL, NULL, error);
        }
        ssi_model_free(part);
    }
    return status;
}

static ssi_status split_by_body(const ssi_model *target, const ssi_model *knife, const ssi_options *options,
                                ssi_model **result, ssi_error *error)
{
    ssi_builder *pieces = NULL;
    ssi_status status = ssi_builder_create(options, &pieces, error);
    if (status == SSI_OK && knife->solid_count > 0)
        status = split_by_solid(target, knife, options, pieces, error);
    for (size_t i = 0; knife->solid_count == 0 && i < target->solid_count && status == SSI_OK; ++i) {
        ssi_model *solid = NULL;
        status = copy_body(target, target->solids[i].first_shell, options, &solid, error);
        if (status == SSI_OK)
            status = ssi_split_by_sheet(solid, knife, options, pieces, error);
        ssi_model_free(solid);
    }
    return ssi_conclude_build(pieces, status, result, error);
}

/* A volume is as uncertain as the looseness of its edges times its area. */
static ssi_status check_volume(const ssi_model *target, const ssi_model *result, double tolerance,
                               ssi_error *error)
{
    double looseness = tolerance;
    for (size_t i = 0; i < result->edge_count; ++i)
        looseness = greater(looseness, result->edges[i].tolerance);
    const double volumes[2] = {ssi_model_volume(target), ssi_model_volume(result)};
    if (fabs(volumes[1] - volumes[0]) <= looseness * ssi_model_area(result))
        return SSI_OK;
    return ssi_fail(error, SSI_INCOMPLETE, "the pieces have a volume of %.9g, but the target has %.9g",
                    volumes[1], volumes[0]);
}

ssi_status ssi_split(const ssi_model *target, const ssi_model *knife, const ssi_options *options,
                     ssi_model **result, ssi_error *error)
{
    ssi_options known;
    if (ssi_edit_check_call(target, options, result, &known, error) != SSI_OK ||
        ssi_model_check_solids(target, "the target", error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (!knife)
        return ssi_fail(error, SSI_BAD_INPUT, "knife: is NULL");
    ssi_options steps = known;
    steps.progress = NULL;
    ssi_model *latest = NULL;
    ssi_model *blades = NULL;
    ssi_status status = ssi_history_copy(target, 0, &steps, &latest, error);
    if (status == SSI_OK)
        status = ssi_history_copy(knife, 1, &steps, &blades, error);
    for (size_t i = 0; i < knife->shell_count && status == SSI_OK; ++i) {
        const ssi_solid *solid = ssi_model_solid(knife, knife->shells[i].solid);
        report_progress(&known, (double)i / (double)knife->shell_count);
        if ((solid && solid->first_shell != i) || knife->shells[i].face_count == 0)
            continue;
        ssi_model *body = NULL;
        ssi_model *before = latest;
        latest = NULL;
        status = copy_body(blades, i, &steps, &body, error);
        if (status == SSI_OK)
            status = split_by_body(before, body, &steps, &latest, error);
        ssi_model_free(body);
        ssi_model_free(before);
    }
    ssi_model_free(blades);
    if (status == SSI_OK)
        status = check_volume(target, latest, known.tolerance, error);
    if (status != SSI_OK) {
        ssi_model_free(latest);
        return status == SSI_NO_MEMORY ? ssi_report(error, status) : status;
    }
    latest->in_millimetres = target->in_millimetres;
    *result = latest;
    report_progress(&known, 1);
    return ssi_report(error, SSI_OK);
}

/* A block that holds all of a box that is behind a plane. */
static ssi_status make_half_space(box3 box, const ssi_analytic *plane, const ssi_options *options,
                                  ssi_model **block, ssi_error *error)
{
    const vec3 normal = unit(vec3_load(plane->axis));
    const vec3 x = unit(across_axis(vec3_load(plane->ref), normal));
    const double size = box_diagonal(box);
    const double height = clamp(dot(sub(vec3_load(plane->origin), box_middle(box)), normal), -size, size);
    const vec3 middle = add_scaled(box_middle(box), height, normal);
    double corners[4][3];
    double depth[3];
    for (int i = 0; i < 4; ++i)
        vec3_store(
            add_scaled(add_scaled(middle, i % 3 ? size : -size, x), i / 2 ? size : -size, cross(normal, x)),
            corners[i]);
    vec3_store(scale(normal, -2 * size), depth);
    ssi_model *square_face = NULL;
    ssi_status status = ssi_make_polygon(corners[0], NULL, 4, options, &square_face, error);
    if (status == SSI_OK)
        status = ssi_extrude(square_face, depth, options, block, error);
    ssi_model_free(square_face);
    return status;
}

ssi_status ssi_split_by_plane(const ssi_model *target, const double plane[4], const ssi_options *options,
                              ssi_model **result, ssi_error *error)
{
    ssi_options known;
    ssi_analytic frame;
    if (ssi_edit_check_call(target, options, result, &known, error) != SSI_OK ||
        ssi_section_plane(plane, &frame, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (target->face_count == 0)
        return ssi_split(target, target, options, result, error);
    box3 box = face_box(target->faces);
    for (size_t i = 1; i < target->face_count; ++i)
        box = box_union(box, face_box(&target->faces[i]));
    ssi_model *block = NULL;
    ssi_status status = make_half_space(box, &frame, options, &block, error);
    if (status == SSI_OK)
        status = ssi_split(target, block, options, result, error);
    ssi_model_free(block);
    return status;
}
