/* Trimmed faces from JSON. This checks types and indices; the builder checks the geometry. */
#include "exchange/json/reader.h"
#include "exchange/message.h"
#include "exchange/names.h"
#include "exchange/reading.h"
#include "kernel/brep/build/builder.h"

#include <math.h>
#include <stdio.h>

/* The builder's index for each item of one of the file's lists. */
typedef struct index_map {
    size_t *items;
    size_t count;
} index_map;

typedef struct face_reader {
    json_reader *json;
    ssi_builder *builder;
    index_map surfaces, vertices, edges;
} face_reader;

static bool is_going(const face_reader *reader)
{
    return ssi_json_require(reader->json, true, "", "", NULL);
}

static void *take(face_reader *reader, size_t count, size_t size)
{
    void *items = ssi_arena_take_zeroed(&reader->json->document->memory, count + 1, size);
    return ssi_json_require_memory(reader->json, items != NULL) ? items : NULL;
}

/* Puts "<list>[<index>]: " before the message of a failure. */
static void name_item(const face_reader *reader, const char *list, size_t index)
{
    if (is_going(reader))
        return;
    char place[64];
    (void)snprintf(place, sizeof place, "%s[%zu]", list, index);
    (void)ssi_within(reader->json->error, reader->json->status, place);
}

/* An optional list; NULL, which has no items, if it is missing. */
static const json_value *list_in(face_reader *reader, const json_value *object, const char *key)
{
    const json_value *list = json_get(object, key);
    ssi_json_require(reader->json, json_is(list, JSON_KIND_LIST) || !json_is_given(list), key, "a list",
                     list);
    return list;
}

static size_t read_below(face_reader *reader, const json_value *object, const char *key, size_t limit)
{
    const json_value *value = json_get(object, key);
    const double number = json_number(value);
    if (json_is(value, JSON_KIND_NUMBER) && number >= 0 && number < (double)limit && number == floor(number))
        return (size_t)number;
    char wanted[64];
    (void)snprintf(wanted, sizeof wanted, "a whole number below %zu", limit);
    ssi_json_require(reader->json, false, key, wanted, value);
    return 0;
}

static size_t read_index(face_reader *reader, const json_value *object, const char *key, index_map map)
{
    const size_t index = read_below(reader, object, key, map.count);
    return index < map.count ? map.items[index] : SSI_NO_INDEX;
}

/* Other programs may have a key of that name for their own ends. */
static size_t read_source(face_reader *reader, const json_value *object, size_t index)
{
    const size_t limit = JSON_EXACT_WHOLE < SIZE_MAX ? (size_t)JSON_EXACT_WHOLE : SIZE_MAX;
    return json_is(json_get(object, "source"), JSON_KIND_NUMBER) ? read_below(reader, object, "source", limit)
                                                                 : index;
}

static bool read_reversed(face_reader *reader, const json_value *object)
{
    const json_value *value = json_get(object, "reversed");
    ssi_json_require(reader->json, json_is_flag(value) || !json_is_given(value), "reversed", "true or false",
                     value);
    return json_is(value, JSON_KIND_TRUE);
}

static bool is_word(const json_value *value, const char *word)
{
    return json_is(value, JSON_KIND_TEXT) && ssi_matches_in_any_case(json_text(value), word);
}

static ssi_shape read_shape(json_reader *json, const json_value *object)
{
    ssi_shape shape = {.type = SSI_SHAPE_NONE};
    if (!json_is_given(object) || json->status != SSI_OK)
        return shape;
    const json_value *type = json_get(object, "type");
    for (ssi_shape_type known = SSI_SHAPE_LINE; known <= SSI_SHAPE_ELLIPSE; ++known)
        shape.type = is_word(type, ssi_shape_type_name(known)) ? known : shape.type;
    ssi_json_require(json, shape.type != SSI_SHAPE_NONE, "type", "line, circle or ellipse", type);
    ssi_json_member(json, object, "origin", NUMBERS(3), shape.origin);
    ssi_json_member(json, object, "axis", NUMBERS(3), shape.axis);
    ssi_json_member(json, object, "range", NUMBERS(2), shape.range);
    if (shape.type != SSI_SHAPE_LINE) {
        ssi_json_member(json, object, "ref", NUMBERS(3), shape.ref);
        ssi_json_member(json, object, "radius", ONE_NUMBER, &shape.radius);
        ssi_json_member(json, object, shape.type == SSI_SHAPE_ELLIPSE ? "minor_radius" : "radius", ONE_NUMBER,
                        &shape.minor_radius);
    }
    (void)ssi_within(json->error, json->status, "shape");
    return shape;
}

static index_map map_for(face_reader *reader, size_t count)
{
    size_t *items = take(reader, count, sizeof *items);
    return (index_map){items, items ? count : 0};
}

static void add_surfaces(face_reader *reader)
{
    json_reader *json = reader->json;
    reader->surfaces = map_for(reader, json->document->surfaces.count);
    for (size_t i = 0; is_going(reader) && i < reader->surfaces.count; ++i) {
        const document_surface *surface = &json->document->surfaces.items[i];
        json->status = ssi_builder_add_surface(reader->builder, &surface->definition, false,
                                               &reader->surfaces.items[i], json->error);
        (void)ssi_within_surface(json->error, json->status, i, surface->name);
    }
}

static void add_vertices(face_reader *reader, const json_value *list)
{
    json_reader *json = reader->json;
    const size_t count = json_length(list);
    reader->vertices = map_for(reader, count);
    const double *points =
        count > 0 ? ssi_json_table(json, list, "vertices", (table_shape){2, {count, 3}}) : NULL;
    for (size_t i = 0; is_going(reader) && i < reader->vertices.count; ++i) {
        json->status = ssi_builder_add_vertex(reader->builder, points + 3 * i, i, &reader->vertices.items[i],
                                              json->error);
        name_item(reader, "vertices", i);
    }
}

static void add_edges(face_reader *reader, const json_value *list)
{
    json_reader *json = reader->json;
    reader->edges = map_for(reader, json_length(list));
    for (size_t i = 0; is_going(reader) && i < reader->edges.count; ++i) {
        const json_value *object = json_item(list, i);
        json_begin_item(json, "edge", i);
        ssi_json_note_mistyped_keys(&json->keys, object,
                                    "start end curve shape tolerance operand parent between");
        ssi_edge_input edge = {.start = read_index(reader, object, "start", reader->vertices), .source = i};
        edge.end = read_index(reader, object, "end", reader->vertices);
        edge.curve = ssi_json_spline(json, object, "curve", 3, NULL);
        edge.shape = read_shape(json, json_get(object, "shape"));
        if (is_going(reader))
            json->status = ssi_builder_add_edge(reader->builder, &edge, &reader->edges.items[i], json->error);
        name_item(reader, "edges", i);
    }
}

static ssi_coedge_input read_coedge(face_reader *reader, const json_value *object)
{
    ssi_json_note_mistyped_keys(&reader->json->keys, object, "edge reversed pcurve");
    ssi_coedge_input coedge = {.edge = SSI_NO_INDEX, .reversed = read_reversed(reader, object)};
    if (json_is_given(json_get(object, "edge")))
        coedge.edge = read_index(reader, object, "edge", reader->edges);
    if (coedge.edge == SSI_NO_INDEX || json_is_given(json_get(object, "pcurve")))
        coedge.pcurve = ssi_json_spline(reader->json, object, "pcurve", 2, NULL);
    return coedge;
}

static ssi_loop_input read_loop(face_reader *reader, const json_value *list, size_t index)
{
    char field[32];
    (void)snprintf(field, sizeof field, "loops[%zu]", index);
    const size_t count = json_length(list);
    ssi_json_require(reader->json, count > 0, field, "a list of objects with a pcurve or an edge", list);
    ssi_coedge_input *coedges = take(reader, count, sizeof *coedges);
    for (size_t i = 0; coedges && is_going(reader) && i < count; ++i) {
        coedges[i] = read_coedge(reader, json_item(list, i));
        name_item(reader, field, i);
    }
    return (ssi_loop_input){count, coedges, .outer = index == 0};
}

static void add_face(face_reader *reader, const json_value *object, size_t index)
{
    json_reader *json = reader->json;
    json_begin_item(json, "face", index);
    ssi_json_note_mistyped_keys(&json->keys, object, "surface loops reversed name source operand parent");
    const size_t surface = read_below(reader, object, "surface", reader->surfaces.count);
    const json_value *list = list_in(reader, object, "loops");
    /* A file with edges is a model that was written out. One without leaves the loops' directions free. */
    ssi_face_input face = {.source = read_source(reader, object, index),
                           .loop_count = json_length(list),
                           .sense = reader->edges.count == 0 ? SSI_LOOPS_UNORIENTED
                                    : json->is_own_model     ? SSI_LOOPS_FINISHED
                                                             : SSI_LOOPS_BY_SURFACE};
    face.reversed = read_reversed(reader, object);
    face.name = ssi_json_name(json, object);
    ssi_loop_input *loops = take(reader, face.loop_count, sizeof *loops);
    for (size_t i = 0; loops && is_going(reader) && i < face.loop_count; ++i)
        loops[i] = read_loop(reader, json_item(list, i), i);
    if (is_going(reader) && surface < reader->surfaces.count) {
        face.surface = reader->surfaces.items[surface];
        face.name = face.name[0] ? face.name : json->document->surfaces.items[surface].name;
        face.loops = loops;
        json->status = ssi_builder_add_face(reader->builder, &face, json->error);
    }
    name_item(reader, "faces", index);
}

/* Returns how many of the faces that are left belong to it. */
static size_t begin_shell(face_reader *reader, const json_value *object, size_t index, size_t faces_left)
{
    json_reader *json = reader->json;
    const json_value *word = json_get(object, "role");
    ssi_shell_role role = SSI_SHELL_SHEET;
    while (role < SSI_SHELL_VOID && !is_word(word, ssi_shell_role_name(role)))
        ++role;
    ssi_json_require(json, is_word(word, ssi_shell_role_name(role)), "role", "sheet, outer or void", word);
    const size_t count = read_below(reader, object, "face_count", faces_left + 1);
    const char *name = ssi_json_name(json, object);
    const size_t source = read_source(reader, object, index);
    if (is_going(reader))
        json->status = ssi_builder_begin_shell(reader->builder, role, name, source, json->error);
    name_item(reader, "shells", index);
    return count;
}

static void add_shells(face_reader *reader, const json_value *shells, const json_value *faces)
{
    const size_t count = json_length(faces);
    size_t next = 0;
    for (size_t i = 0; is_going(reader) && i < json_length(shells); ++i) {
        const size_t end = next + begin_shell(reader, json_item(shells, i), i, count - next);
        for (; is_going(reader) && next < end; ++next)
            add_face(reader, json_item(faces, next), next);
    }
    if (is_going(reader) && json_length(shells) > 0 && next < count)
        reader->json->status = ssi_fail(reader->json->error, SSI_BAD_INPUT,
                                        "shells: they hold %zu of the %zu faces", next, count);
    for (; is_going(reader) && next < count; ++next)
        add_face(reader, json_item(faces, next), next);
}

void ssi_json_read_faces(json_reader *reader, const json_value *root, const ssi_options *options)
{
    face_reader faces = {.json = reader};
    reader->status = ssi_builder_create(options, &faces.builder, reader->error);
    if (faces.builder)
        ssi_builder_report_progress(faces.builder, 0.6, BUILT);
    add_surfaces(&faces);
    add_vertices(&faces, list_in(&faces, root, "vertices"));
    add_edges(&faces, list_in(&faces, root, "edges"));
    add_shells(&faces, list_in(&faces, root, "shells"), json_get(root, "faces"));
    if (reader->status == SSI_OK)
        reader->status = ssi_builder_finish(faces.builder, &reader->document->model, reader->error);
    if (reader->status == SSI_OK)
        ssi_json_read_history(root, reader->document->model);
    ssi_builder_free(faces.builder);
    reader->document->surfaces.count = 0;
}
