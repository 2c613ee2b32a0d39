/* Surfaces from JSON. This checks types and counts; the surface constructors check the values. */
#include "exchange/document.h"
#include "exchange/format.h"
#include "exchange/json/reader.h"
#include "exchange/json/syntax.h"
#include "exchange/message.h"
#include "exchange/names.h"
#include "kernel/base/geometry_check.h"
#include "kernel/base/limits.h"

#include <stdio.h>
#include <string.h>

static void read_nurbs(json_reader *reader, const json_value *object, document_surface *surface)
{
    static const struct {
        const char *degree, *points, *knots;
    } fields[2] = {{"degree[0]", "points", "knots[0]"}, {"degree[1]", "points[0]", "knots[1]"}};
    const json_value *degrees = json_get(object, "degree"), *knots = json_get(object, "knots");
    const json_value *points = json_get(object, "points");
    const json_value *const along[2] = {points, json_item(points, 0)};
    ssi_nurbs *nurbs = &surface->definition.nurbs;

    ssi_json_require(reader, json_length(degrees) == 2, "degree", "a list of 2, for u and v", degrees);
    ssi_json_require(reader, json_length(knots) == 2, "knots", "a list of 2 lists, for u and v", knots);
    for (size_t i = 0; i < 2; ++i) {
        nurbs->degree[i] = ssi_json_degree(reader, json_item(degrees, i), fields[i].degree);
        nurbs->count[i] = ssi_json_point_count(reader, along[i], fields[i].points, nurbs->degree[i]);
    }
    surface->point_count = nurbs->count[0] * nurbs->count[1];
    surface->points =
        ssi_json_table(reader, points, "points", (table_shape){3, {nurbs->count[0], nurbs->count[1], 3}});
    nurbs->points = surface->points;
    for (size_t i = 0; i < 2; ++i)
        nurbs->knots[i] =
            ssi_json_knots(reader, json_item(knots, i), fields[i].knots, nurbs->degree[i], nurbs->count[i]);
    nurbs->weights = ssi_json_weights(reader, object, (table_shape){2, {nurbs->count[0], nurbs->count[1]}});
}

static void read_analytic(json_reader *reader, const json_value *object, ssi_analytic *analytic)
{
    ssi_json_member(reader, object, "origin", NUMBERS(3), analytic->origin);
    ssi_json_member(reader, object, "axis", NUMBERS(3), analytic->axis);
    ssi_json_member(reader, object, "ref", NUMBERS(3), analytic->ref);
    if (analytic->type != SSI_PLANE)
        ssi_json_member(reader, object, "radius", ONE_NUMBER, &analytic->radius);
    if (analytic->type == SSI_CONE)
        ssi_json_member(reader, object, "half_angle", ONE_NUMBER, &analytic->half_angle);
    if (analytic->type == SSI_TORUS)
        ssi_json_member(reader, object, "minor_radius", ONE_NUMBER, &analytic->minor_radius);
    double domain[4] = {0};
    ssi_json_member(reader, object, "domain", (table_shape){2, {2, 2}}, domain);
    memcpy(analytic->domain, domain, sizeof domain);
}

static ssi_spline read_curve(json_reader *reader, const json_value *object, document_surface *surface)
{
    const ssi_spline spline = ssi_json_spline(reader, object, "curve", 3, &surface->points);
    surface->point_count = spline.count;
    return spline;
}

static void read_revolved(json_reader *reader, const json_value *object, document_surface *surface)
{
    ssi_revolved *revolved = &surface->definition.revolved;
    revolved->curve = read_curve(reader, object, surface);
    ssi_json_member(reader, object, "origin", NUMBERS(3), revolved->origin);
    ssi_json_member(reader, object, "axis", NUMBERS(3), revolved->axis);
    ssi_json_member(reader, object, "angle", NUMBERS(2), revolved->range);
    /* The constructor checks this too, but would call it by the API's name, "range". */
    if (reader->status == SSI_OK)
        reader->status = ssi_check_angles(revolved->range, "angle", reader->error);
}

static void read_extruded(json_reader *reader, const json_value *object, document_surface *surface)
{
    ssi_extruded *extruded = &surface->definition.extruded;
    extruded->curve = read_curve(reader, object, surface);
    ssi_json_member(reader, object, "direction", NUMBERS(3), extruded->direction);
    ssi_json_member(reader, object, "range", NUMBERS(2), extruded->range);
}

static void read_surface(json_reader *reader, const json_value *object, int depth, document_surface *surface);

static void read_offset(json_reader *reader, const json_value *object, int depth, document_surface *surface)
{
    if (depth == DEEPEST_OFFSET) {
        reader->status =
            ssi_fail(reader->error, SSI_BAD_INPUT, "offsets are nested more than %d deep", DEEPEST_OFFSET);
        return;
    }
    const json_value *base = json_get(object, "base");
    ssi_json_member(reader, object, "distance", ONE_NUMBER, &surface->definition.distance);
    ssi_json_require(reader, json_is(base, JSON_KIND_OBJECT), "base", "a surface", base);
    surface->base = ssi_arena_take_zeroed(&reader->document->memory, 1, sizeof *surface->base);
    if (!ssi_json_require_memory(reader, surface->base != NULL) || !surface->base)
        return;
    surface->definition.base = &surface->base->definition;
    read_surface(reader, base, depth + 1, surface->base);
    (void)ssi_within(reader->error, reader->status, "base");
}

static bool read_type(json_reader *reader, const json_value *object, ssi_definition *definition)
{
    const json_value *type = json_get(object, "type");
    return ssi_json_require(
        reader, json_is(type, JSON_KIND_TEXT) && ssi_surface_type_named(json_text(type), definition), "type",
        "nurbs, plane, cylinder, cone, sphere, torus, revolved, extruded or offset", type);
}

static const char *keys_of(const ssi_definition *definition)
{
    static const char *const general[] = {[SSI_DEFINITION_NURBS] = "type name degree knots points weights",
                                          [SSI_DEFINITION_REVOLVED] = "type name curve origin axis angle",
                                          [SSI_DEFINITION_EXTRUDED] = "type name curve direction range",
                                          [SSI_DEFINITION_OFFSET] = "type name base distance"};
    static const char *const analytic[] = {[SSI_PLANE] = "type name origin axis ref domain",
                                           [SSI_CYLINDER] = "type name origin axis ref domain radius",
                                           [SSI_CONE] = "type name origin axis ref domain radius half_angle",
                                           [SSI_SPHERE] = "type name origin axis ref domain radius",
                                           [SSI_TORUS] =
                                               "type name origin axis ref domain radius minor_radius"};
    return definition->type == SSI_DEFINITION_ANALYTIC ? analytic[definition->analytic.type]
                                                       : general[definition->type];
}

static void read_surface(json_reader *reader, const json_value *object, int depth, document_surface *surface)
{
    surface->name = ssi_json_name(reader, object);
    if (!read_type(reader, object, &surface->definition))
        return;
    ssi_json_note_unknown_keys(&reader->keys, object, keys_of(&surface->definition));
    switch (surface->definition.type) {
    case SSI_DEFINITION_NURBS:
        read_nurbs(reader, object, surface);
        break;
    case SSI_DEFINITION_ANALYTIC:
        read_analytic(reader, object, &surface->definition.analytic);
        break;
    case SSI_DEFINITION_REVOLVED:
        read_revolved(reader, object, surface);
        break;
    case SSI_DEFINITION_EXTRUDED:
        read_extruded(reader, object, surface);
        break;
    case SSI_DEFINITION_OFFSET:
        read_offset(reader, object, depth, surface);
        break;
    }
}

static void read_surfaces(json_reader *reader, const json_value *list)
{
    ssi_json_require(reader, json_is(list, JSON_KIND_LIST), "surfaces", "a list, as in {\"surfaces\": [...]}",
                     list);
    for (size_t i = 0; reader->status == SSI_OK && i < json_length(list); ++i) {
        const json_value *object = json_item(list, i);
        document_surface surface = {.name = ""};
        json_begin_item(reader, "surface", i);
        if (json_is(object, JSON_KIND_OBJECT))
            read_surface(reader, object, 0, &surface);
        else
            reader->status = ssi_fail(reader->error, SSI_BAD_INPUT, "expected an object with a type");
        ssi_json_require_memory(reader,
                                ARRAY_PUSH(&reader->document->memory, reader->document->surfaces, surface));
        (void)ssi_within_surface(reader->error, reader->status, i, surface.name);
    }
}

/* Only a file that says it is one of ssi's own is held to its version and unit. */
static void read_heading(json_reader *reader, const json_value *root)
{
    const json_value *format = json_get(root, "format"), *version = json_get(root, "version");
    const json_value *unit = json_get(root, "unit");
    if (!json_is(format, JSON_KIND_TEXT) || strncmp(json_text(format), "ssi-", 4) != 0)
        return;
    ssi_json_require(reader, strcmp(json_text(format), "ssi-model") == 0, "format",
                     "\"ssi-model\", as results and pieces are not read back", format);
    reader->is_own_model = true;
    char wanted[64];
    (void)snprintf(wanted, sizeof wanted, "%d, the latest that this release reads", JSON_FORMAT_VERSION);
    ssi_json_require(reader, !version || json_number(version) == JSON_FORMAT_VERSION, "version", wanted,
                     version);
    if (json_is_given(unit) &&
        ssi_json_require(reader, json_is(unit, JSON_KIND_TEXT) && strcmp(json_text(unit), "mm") == 0, "unit",
                         "\"mm\"", unit))
        reader->document->unit = 1;
}

ssi_status ssi_json_read_document(byte_buffer *contents, const ssi_options *options, ssi_document *document,
                                  ssi_error *error)
{
    json_value root;
    watch hook = ssi_watch(options);
    watch_begin_stage(&hook, 0, 0.5); /* Parsing is about half the work of reading a model. */
    arena values = ssi_arena_create(&document->memory.allocator);
    json_reader reader = {document, ssi_json_parse(contents, &hook, &values, &root, error), error,
                          .hook = &hook};
    ssi_json_note_mistyped_keys(&reader.keys, &root, "surfaces vertices edges faces shells");
    read_heading(&reader, &root);
    read_surfaces(&reader, json_get(&root, "surfaces"));
    if (reader.status == SSI_OK && json_is(json_get(&root, "faces"), JSON_KIND_LIST))
        ssi_json_read_faces(&reader, &root, options);
    ssi_json_warn_of_keys(&reader.keys, options);
    ssi_arena_release(&values);
    return ssi_watch_report(&hook, reader.status, error);
}
