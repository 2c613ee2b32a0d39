/* A model as JSON, in the form that read_faces.c reads. */
#include "exchange/format.h"
#include "exchange/json/writer.h"
#include "exchange/names.h"
#include "kernel/base/hash_table.h"
#include "kernel/base/memory.h"
#include "kernel/brep/model.h"

/* Faces that share a surface share its entry in the file. */
typedef struct numbered_model {
    const ssi_model *model;
    size_t *surface_of_face;
    const ssi_face **face_of_surface; /* The first that lies on it. */
    size_t surface_count;
    const ssi_surface *sought;
} numbered_model;

static bool is_sought(const void *source, uint32_t index)
{
    const numbered_model *numbered = source;
    return numbered->face_of_surface[index]->surface == numbered->sought;
}

static bool number_surfaces(numbered_model *numbered, arena *memory)
{
    const size_t face_count = ssi_model_face_count(numbered->model);
    numbered->surface_of_face = ssi_arena_take(memory, face_count + 1, sizeof(size_t));
    numbered->face_of_surface = ssi_arena_take(memory, face_count + 1, sizeof(const ssi_face *));
    hash_table seen = {.size = hash_table_size(face_count)};
    seen.slots = ssi_arena_take(memory, seen.size, sizeof *seen.slots);
    if (!numbered->surface_of_face || !numbered->face_of_surface || !seen.slots)
        return false;
    memset(seen.slots, 0xFF, seen.size * sizeof *seen.slots);
    for (size_t i = 0; i < face_count; ++i) {
        const ssi_face *face = ssi_model_face(numbered->model, i);
        numbered->sought = face->surface;
        uint32_t *slot = hash_table_find(&seen, hash_address(face->surface), is_sought, numbered);
        if (*slot == HASH_EMPTY) {
            *slot = (uint32_t)numbered->surface_count++;
            numbered->face_of_surface[*slot] = face;
        }
        numbered->surface_of_face[i] = *slot;
    }
    return true;
}

static void fill_surface(byte_buffer *out, const void *source, size_t index)
{
    const numbered_model *numbered = source;
    ssi_json_put_definition(out, numbered->face_of_surface[index]->definition);
}

static void put_vertices(byte_buffer *out, const ssi_model *model)
{
    ssi_json_open_list(out, "vertices");
    for (size_t i = 0; i < ssi_model_vertex_count(model) && !out->failed; ++i) {
        ssi_json_new_line(out, false);
        ssi_json_put_numbers(out, NULL, ssi_model_vertex(model, i)->xyz, 3);
    }
    ssi_json_new_line(out, true);
    ssi_json_close_list(out);
}

/* Only the result of an operation has a history. */
static void put_history(byte_buffer *out, size_t operand, size_t parent)
{
    if (parent == SSI_NO_INDEX)
        return;
    ssi_json_put_whole(out, "operand", operand);
    ssi_json_put_whole(out, "parent", parent);
}

static void put_parent(byte_buffer *out, ssi_parent parent)
{
    ssi_json_put_wholes(out, NULL, (const size_t[2]){parent.operand, parent.index},
                        parent.index == SSI_NO_INDEX ? 0 : 2);
}

static void put_vertex_parents(byte_buffer *out, const ssi_model *model)
{
    if (model->face_count == 0 || model->faces[0].parent == SSI_NO_INDEX)
        return;
    ssi_json_open_list(out, "vertex_parents");
    for (size_t i = 0; i < model->vertex_count && !out->failed; ++i)
        put_parent(out, (ssi_parent){model->vertices[i].operand, model->vertices[i].parent});
    ssi_json_close_list(out);
}

static void fill_edge(byte_buffer *out, const void *model, size_t index)
{
    const ssi_edge *edge = ssi_model_edge(model, index);
    ssi_json_put_whole(out, "start", edge->start);
    ssi_json_put_whole(out, "end", edge->end);
    ssi_json_put_number(out, "tolerance", edge->tolerance);
    put_history(out, edge->operand, edge->parent);
    if (edge->between[0].index != SSI_NO_INDEX) {
        ssi_json_open_list(out, "between");
        put_parent(out, edge->between[0]);
        put_parent(out, edge->between[1]);
        ssi_json_close_list(out);
    }
    ssi_json_put_spline(out, "curve", &edge->curve);
    if (edge->shape)
        ssi_json_put_shape(out, "shape", edge->shape);
}

static void fill_coedge(byte_buffer *out, const void *coedges, size_t index)
{
    const ssi_coedge *coedge = (const ssi_coedge *)coedges + index;
    ssi_json_put_whole(out, "edge", coedge->edge);
    ssi_json_put_flag(out, "reversed", coedge->reversed);
    ssi_json_put_spline(out, "pcurve", &coedge->pcurve);
}

static void put_source(byte_buffer *out, size_t source)
{
    if (source < JSON_EXACT_WHOLE && source != SSI_NO_INDEX)
        ssi_json_put_whole(out, "source", source);
}

static void fill_face(byte_buffer *out, const void *source, size_t index)
{
    const numbered_model *numbered = source;
    const ssi_face *face = ssi_model_face(numbered->model, index);
    ssi_json_put_whole(out, "surface", numbered->surface_of_face[index]);
    ssi_json_put_text(out, "name", face->name);
    put_source(out, face->source);
    put_history(out, face->operand, face->parent);
    ssi_json_put_flag(out, "reversed", face->reversed);
    ssi_json_open_list(out, "loops");
    for (size_t i = 0; i < face->loop_count; ++i)
        ssi_json_put_objects(out, NULL, face->loops[i].count, fill_coedge, face->loops[i].coedges);
    ssi_json_close_list(out);
}

static void fill_shell(byte_buffer *out, const void *model, size_t index)
{
    const ssi_shell *shell = ssi_model_shell(model, index);
    const ssi_solid *solid = ssi_model_solid(model, shell->solid);
    const ssi_shell_role role = !solid                        ? SSI_SHELL_SHEET
                                : solid->first_shell == index ? SSI_SHELL_OUTER
                                                              : SSI_SHELL_VOID;
    ssi_json_put_text(out, "role", ssi_shell_role_name(role));
    if (role == SSI_SHELL_OUTER) {
        ssi_json_put_text(out, "name", solid->name);
        put_source(out, solid->source);
    }
    ssi_json_put_whole(out, "face_count", shell->face_count);
}

ssi_status ssi_json_write_model(const file_subject *subject, byte_buffer *contents, ssi_error *error)
{
    const ssi_model *model = subject->body.model;
    arena memory = ssi_arena_create(NULL);
    numbered_model numbered = {.model = model};
    if (number_surfaces(&numbered, &memory)) {
        ssi_json_begin_file(contents, "ssi-model");
        ssi_json_put_text(contents, "unit", model->in_millimetres ? "mm" : NULL);
        watch_begin_stage(contents->hook, 0, 0.2);
        ssi_json_put_lines(contents, "surfaces", numbered.surface_count, fill_surface, &numbered);
        put_vertices(contents, model);
        put_vertex_parents(contents, model);
        watch_begin_stage(contents->hook, 0.2, 0.55);
        ssi_json_put_lines(contents, "edges", ssi_model_edge_count(model), fill_edge, model);
        watch_begin_stage(contents->hook, 0.55, COMPOSED);
        ssi_json_put_lines(contents, "faces", ssi_model_face_count(model), fill_face, &numbered);
        ssi_json_put_lines(contents, "shells", ssi_model_shell_count(model), fill_shell, model);
    } else {
        contents->failed = true;
    }
    ssi_arena_release(&memory);
    return ssi_json_end_file(contents, error);
}
