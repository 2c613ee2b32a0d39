#include "modeling/edit/edit.h"

#include "kernel/base/geometry_check.h"
#include "kernel/base/options.h"

ssi_status ssi_model_read_options(const ssi_model *model, const ssi_options *given, ssi_options *options,
                                  ssi_error *error)
{
    if (!model)
        return ssi_fail(error, SSI_BAD_INPUT, "model: is NULL");
    double reach = 0;
    for (size_t i = 0; i < model->face_count; ++i)
        reach = greater(reach, box_reach(face_box(&model->faces[i])));
    return ssi_read_options(given, reach, options, error);
}

ssi_status ssi_edit_check_call(const ssi_model *model, const ssi_options *given, ssi_model **result,
                               ssi_options *options, ssi_error *error)
{
    if (!result)
        return ssi_fail(error, SSI_BAD_INPUT, "result: is NULL");
    *result = NULL;
    return ssi_model_read_options(model, given, options, error);
}

/* An edge that more than two faces share gets none, which keeps it and its faces from being changed. */
static edit_edge mirror_edge(const ssi_model *model, size_t index)
{
    const ssi_edge *edge = &model->edges[index];
    edit_edge made = {{edge->start, edge->end}, {SSI_NO_INDEX, SSI_NO_INDEX}, edge->curve, .parent = index};
    if (edge->shape)
        made.shape = *edge->shape;
    for (size_t i = 0; edge->use_count <= 2 && i < edge->use_count; ++i)
        made.faces[!model_use_is_forward(model, edge->uses[i])] = edge->uses[i].face;
    return made;
}

bool ssi_edit_begin(model_edit *edit, const ssi_model *model, const ssi_options *options, ssi_error *error)
{
    *edit = (model_edit){model, *options, options->tolerance, .error = error};
    edit->options.progress = NULL;
    edit->hook = ssi_watch(&edit->options);
    edit->memory = ssi_arena_create(options->allocator);
    arena *memory = &edit->memory;
    bool fits = true;
    for (size_t i = 0; fits && i < model->vertex_count; ++i)
        fits = ARRAY_PUSH(memory, edit->vertices, vec3_load(model->vertices[i].xyz));
    for (size_t i = 0; fits && i < model->edge_count; ++i)
        fits = watch_goes_on(&edit->hook, 2) && ARRAY_PUSH(memory, edit->edges, mirror_edge(model, i));
    for (size_t i = 0; fits && i < model->face_count; ++i)
        fits = ARRAY_PUSH(memory, edit->faces, (edit_face){.parent = i, .shell = model->faces[i].shell});
    return fits;
}

const carrier *ssi_edit_carrier(model_edit *edit, size_t face)
{
    carrier *surface = &edit->faces.items[face].surface;
    if (!surface->definition &&
        !ssi_carrier_of_face(&edit->memory, &edit->model->faces[face], edit->tolerance, surface))
        return NULL;
    surface->hook = &edit->hook;
    return surface;
}

void ssi_edit_touch(model_edit *edit, size_t edge)
{
    for (int side = 0; side < 2; ++side)
        if (edit->edges.items[edge].faces[side] != SSI_NO_INDEX)
            edit->faces.items[edit->edges.items[edge].faces[side]].touched = true;
}

ssi_status ssi_model_select(const ssi_model *model, const bool *kept, bool loose, const ssi_options *options,
                            ssi_model **result, ssi_error *error)
{
    model_edit edit;
    const bool fits = ssi_edit_begin(&edit, model, options, error);
    edit.loose = loose;
    edit.inherits = true;
    for (size_t i = 0; fits && i < model->face_count; ++i)
        edit.faces.items[i].dropped = !kept[i];
    const ssi_status status =
        fits ? ssi_edit_finish(&edit, result) : ssi_report(error, watch_status(&edit.hook, SSI_NO_MEMORY));
    ssi_arena_release(&edit.memory);
    return status;
}

ssi_status ssi_model_check_solids(const ssi_model *model, const char *name, ssi_error *error)
{
    for (const ssi_shell *shell = model->shells; shell < model->shells + model->shell_count; ++shell) {
        if (shell->face_count == 0 || (shell->solid != SSI_NO_INDEX && shell->closed))
            continue;
        const size_t face = model->faces[shell->first_face].source;
        ssi_fail(error, SSI_BAD_INPUT, "%s is not a solid: the shell of face %zu %s", name, face,
                 shell->closed ? "is a sheet, and must be sewn first" : "is open");
        return ssi_name_face(error, SSI_BAD_INPUT, face);
    }
    return SSI_OK;
}
