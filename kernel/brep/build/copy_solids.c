/* Some solids of a model, as a model of their own. */
#include "kernel/base/error.h"
#include "kernel/brep/build/builder.h"

/* Appends one solid, by way of a model that refers to the original's geometry. */
static ssi_status append_solid(ssi_builder *builder, const ssi_model *model, ssi_solid solid,
                               ssi_error *error)
{
    ssi_model part = {.memory = ssi_arena_create(&builder->scratch.allocator),
                      .in_millimetres = model->in_millimetres};
    ssi_shell *shells =
        ssi_arena_copy(&part.memory, model->shells + solid.first_shell, solid.shell_count, sizeof *shells);
    ARRAY_OF(size_t) faces = {0};
    for (size_t i = 0; shells && i < solid.shell_count; ++i) {
        const size_t first = shells[i].first_face;
        shells[i].first_face = faces.count;
        shells[i].solid = 0;
        for (size_t k = 0; k < shells[i].face_count && ARRAY_PUSH(&part.memory, faces, first + k);)
            ++k;
    }
    ssi_status status = SSI_NO_MEMORY;
    if (!part.memory.failed && ssi_model_excerpt(model, faces.items, faces.count, &part)) {
        for (size_t i = 0; i < part.face_count; ++i)
            part.faces[i].shell -= solid.first_shell;
        solid.first_shell = 0;
        part.shells = shells;
        part.shell_count = solid.shell_count;
        part.solids = &solid;
        part.solid_count = 1;
        status = ssi_builder_append(builder, &part, NULL, NULL, error);
    }
    ssi_arena_release(&part.memory);
    return status == SSI_NO_MEMORY ? ssi_report(error, status) : status;
}

ssi_status ssi_model_copy_solids(const ssi_model *model, size_t first, size_t count,
                                 const ssi_options *options, ssi_model **copy, ssi_error *error)
{
    if (copy)
        *copy = NULL;
    if (!copy || !model)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", copy ? "model" : "copy");
    if (first > model->solid_count || count > model->solid_count - first)
        return ssi_fail(error, SSI_BAD_INPUT, "first, count: %zu from %zu on, but the model has %zu solids",
                        count, first, model->solid_count);
    ssi_builder *builder = NULL;
    ssi_status status = ssi_builder_create(options, &builder, error);
    for (size_t i = first; i < first + count && status == SSI_OK; ++i)
        status = append_solid(builder, model, model->solids[i], error);
    if (status == SSI_OK)
        status = ssi_builder_finish(builder, copy, error);
    ssi_builder_free(builder);
    return status;
}
