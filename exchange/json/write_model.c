/* A model as JSON, in the form that read_faces.c reads. */
#include "exchange/format.h"
#include "exchange/json/values.h"
#include "exchange/names.h"
#include "kernel/base/memory.h"
#include "kernel/brep/model.h"

/* Faces that share a surface share its entry in the file. */
typedef struct numbered_model {
    const ssi_model *model;
    size_t *surface_of_face;
    size_t *face_of_surface; /* The first that lies on it. */
    size_t surface_count;
} numbered_model;

static bool number_surfaces(numbered_model *numbered, arena *memory)
{
    const size_t face_count = ssi_model_face_count(numbered->model);
    numbered->surface_of_face = ssi_arena_take(memory, face_count + 1, sizeof(size_t));
    numbered->face_of_surface = ssi_arena_take(memory, face_count + 1, sizeof(size_t));
    const size_t *leaders = ssi_model_surface_leaders(numbered->model, memory);
    if (!leaders || memory->failed)
        return false;
    for (size_t i = 0; i < face_count; ++i) {
        numbered->surface_of_face[i] =
            leaders[i] == i ? numbered->surface_count : numbered->surface_of_face[leaders[i]];
        if (leaders[i] == i)
            numbered->face_of_surface[numbered->surface_count++] = i;
    }
    return true;
}

static json_t *surface_object(const void *source, size_t index)
{
    const numbered_model *numbered = source;
    return ssi_json_from_definition(
        ssi_model_face(numbered->model, numbered->face_of_surface[index])->definition);
}

static json_t *vertex_point(const void *model, size_t index)
{
    return ssi_json_numbers(ssi_model_vertex(model, index)->xyz, 3);
}

static json_t *edge_object(const void *model, size_t index)
{
    const ssi_edge *edge = ssi_model_edge(model, index);
    json_t *object = ssi_json_with(json_object(), "start", ssi_json_whole(edge->start));
    object = ssi_json_with(object, "end", ssi_json_whole(edge->end));
    object = ssi_json_with(object, "tolerance", ssi_json_number(edge->tolerance));
    object = ssi_json_with(object, "curve", ssi_json_from_spline(&edge->curve));
    return edge->shape ? ssi_json_with(object, "shape", ssi_json_from_shape(edge->shape)) : object;
}

static json_t *loop_list(const ssi_loop *loop)
{
    json_t *list = json_array();
    for (size_t i = 0; i < loop->count; ++i) {
        const ssi_coedge *coedge = &loop->coedges[i];
        json_t *object = ssi_json_with(
            json_object(), "edge", coedge->edge == SSI_NO_INDEX ? json_null() : ssi_json_whole(coedge->edge));
        object = ssi_json_with(object, "reversed", json_boolean(coedge->reversed));
        list = ssi_json_and(list, ssi_json_with(object, "pcurve", ssi_json_from_spline(&coedge->pcurve)));
    }
    return list;
}

static json_t *with_source(json_t *object, size_t source)
{
    return source < JSON_EXACT_WHOLE ? ssi_json_with(object, "source", ssi_json_whole(source)) : object;
}

static json_t *face_object(const void *source, size_t index)
{
    const numbered_model *numbered = source;
    const ssi_face *face = ssi_model_face(numbered->model, index);
    json_t *loops = json_array();
    for (size_t i = 0; i < face->loop_count; ++i)
        loops = ssi_json_and(loops, loop_list(&face->loops[i]));
    json_t *object =
        ssi_json_with(json_object(), "surface", ssi_json_whole(numbered->surface_of_face[index]));
    object = with_source(ssi_json_with_name(object, "name", face->name), face->source);
    object = ssi_json_with(object, "reversed", json_boolean(face->reversed));
    return ssi_json_with(object, "loops", loops);
}

static json_t *shell_object(const void *model, size_t index)
{
    const ssi_shell *shell = ssi_model_shell(model, index);
    const ssi_solid *solid = ssi_model_solid(model, shell->solid);
    const ssi_shell_role role = !solid                        ? SSI_SHELL_SHEET
                                : solid->first_shell == index ? SSI_SHELL_OUTER
                                                              : SSI_SHELL_VOID;
    json_t *object = ssi_json_with(json_object(), "role", json_string(ssi_shell_role_name(role)));
    if (role == SSI_SHELL_OUTER)
        object = with_source(ssi_json_with_name(object, "name", solid->name), solid->source);
    return ssi_json_with(object, "face_count", ssi_json_whole(shell->face_count));
}

ssi_status ssi_json_write_model(const file_subject *subject, byte_buffer *contents, ssi_error *error)
{
    const ssi_model *model = subject->body.model;
    arena memory = ssi_arena_create(NULL);
    numbered_model numbered = {.model = model};
    if (number_surfaces(&numbered, &memory)) {
        ssi_json_begin_file("ssi-model", contents);
        if (model->in_millimetres)
            ssi_buffer_print(contents, ", \"unit\": \"mm\"");
        ssi_json_append_list("surfaces", numbered.surface_count, surface_object, &numbered, contents);
        ssi_json_append_list("vertices", ssi_model_vertex_count(model), vertex_point, model, contents);
        ssi_json_append_list("edges", ssi_model_edge_count(model), edge_object, model, contents);
        ssi_json_append_list("faces", ssi_model_face_count(model), face_object, &numbered, contents);
        ssi_json_append_list("shells", ssi_model_shell_count(model), shell_object, model, contents);
        ssi_buffer_print(contents, "}\n");
    } else {
        contents->failed = true;
    }
    ssi_arena_release(&memory);
    return ssi_buffer_status(contents, error);
}
