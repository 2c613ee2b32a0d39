/* Surfaces from JSON. This checks types and counts; the surface constructors check the values. */
#include "exchange/document.h"
#include "exchange/format.h"
#include "exchange/json/fields.h"
#include "exchange/json/syntax.h"
#include "exchange/message.h"
#include "kernel/geometry_check.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum {
    DEEPEST_OFFSET = 8 /* Offsets of offsets; it bounds the recursion here and in the evaluators. */
};

/* After the first failure every function here does nothing, so a surface reads as a list of its fields. */
typedef struct json_reader {
    ssi_document *document;
    ssi_status status;
    ssi_error *error;
} json_reader;

static const table_shape one_number = {0, {0}};
static const table_shape two_numbers = {1, {2}};
static const table_shape three_numbers = {1, {3}};

static bool require(json_reader *reader, bool holds, const char *field, const char *wanted,
                    const json_t *value)
{
    if (reader->status == SSI_OK && !holds)
        reader->status = ssi_json_mismatch(reader->error, field, wanted, value);
    return reader->status == SSI_OK;
}

static bool require_memory(json_reader *reader, bool granted)
{
    if (reader->status == SSI_OK && !granted)
        reader->status = ssi_report(reader->error, SSI_NO_MEMORY);
    return reader->status == SSI_OK;
}

static bool is_given(const json_t *value)
{
    return value && !json_is_null(value);
}

static void read_member(json_reader *reader, const json_t *object, const char *key, table_shape shape,
                        double *numbers)
{
    if (reader->status == SSI_OK)
        reader->status =
            ssi_json_read_table(json_object_get(object, key), key, shape, numbers, reader->error);
}

static double *take_table(json_reader *reader, const json_t *value, const char *field, table_shape shape)
{
    double *numbers = NULL;
    if (reader->status == SSI_OK)
        reader->status =
            ssi_json_take_table(value, field, shape, &reader->document->memory, &numbers, reader->error);
    return numbers;
}

static const double *take_weights(json_reader *reader, const json_t *object, table_shape shape)
{
    const json_t *weights = json_object_get(object, "weights");
    return is_given(weights) ? take_table(reader, weights, "weights", shape) : NULL;
}

static size_t read_degree(json_reader *reader, const json_t *value, const char *field)
{
    char wanted[48];
    (void)snprintf(wanted, sizeof wanted, "a whole number from 1 to %d", SSI_MAX_DEGREE);
    const double degree = json_number_value(value);
    const bool valid = degree >= 1 && degree <= SSI_MAX_DEGREE && degree == floor(degree);
    return require(reader, valid, field, wanted, value) ? (size_t)degree : 0;
}

static size_t count_points(json_reader *reader, const json_t *list, const char *field, size_t degree)
{
    char wanted[80];
    (void)snprintf(wanted, sizeof wanted, "a list of at least %zu for degree %zu", degree + 1, degree);
    return require(reader, json_array_size(list) > degree, field, wanted, list) ? json_array_size(list) : 0;
}

static const double *take_knots(json_reader *reader, const json_t *list, const char *field, size_t degree,
                                size_t count)
{
    const size_t knots = count + degree + 1;
    char wanted[128];
    (void)snprintf(wanted, sizeof wanted, "a list of %zu knots (%zu points + degree %zu + 1)", knots, count,
                   degree);
    require(reader, json_array_size(list) == knots, field, wanted, list);
    return take_table(reader, list, field, (table_shape){1, {knots}});
}

static void read_nurbs(json_reader *reader, const json_t *object, document_surface *surface)
{
    static const struct {
        const char *degree, *points, *knots;
    } fields[2] = {{"degree[0]", "points", "knots[0]"}, {"degree[1]", "points[0]", "knots[1]"}};
    const json_t *degrees = json_object_get(object, "degree"), *knots = json_object_get(object, "knots");
    const json_t *points = json_object_get(object, "points");
    const json_t *const along[2] = {points, json_array_get(points, 0)};
    ssi_nurbs *nurbs = &surface->definition.nurbs;

    require(reader, json_array_size(degrees) == 2, "degree", "a list of 2, for u and v", degrees);
    require(reader, json_array_size(knots) == 2, "knots", "a list of 2 lists, for u and v", knots);
    for (size_t i = 0; i < 2; ++i) {
        nurbs->degree[i] = read_degree(reader, json_array_get(degrees, i), fields[i].degree);
        nurbs->count[i] = count_points(reader, along[i], fields[i].points, nurbs->degree[i]);
    }
    surface->point_count = nurbs->count[0] * nurbs->count[1];
    surface->points =
        take_table(reader, points, "points", (table_shape){3, {nurbs->count[0], nurbs->count[1], 3}});
    nurbs->points = surface->points;
    for (size_t i = 0; i < 2; ++i)
        nurbs->knots[i] =
            take_knots(reader, json_array_get(knots, i), fields[i].knots, nurbs->degree[i], nurbs->count[i]);
    nurbs->weights = take_weights(reader, object, (table_shape){2, {nurbs->count[0], nurbs->count[1]}});
}

static void read_analytic(json_reader *reader, const json_t *object, ssi_analytic *analytic)
{
    read_member(reader, object, "origin", three_numbers, analytic->origin);
    read_member(reader, object, "axis", three_numbers, analytic->axis);
    read_member(reader, object, "ref", three_numbers, analytic->ref);
    if (analytic->type != SSI_PLANE)
        read_member(reader, object, "radius", one_number, &analytic->radius);
    if (analytic->type == SSI_CONE)
        read_member(reader, object, "half_angle", one_number, &analytic->half_angle);
    if (analytic->type == SSI_TORUS)
        read_member(reader, object, "minor_radius", one_number, &analytic->minor_radius);
    double domain[4] = {0};
    read_member(reader, object, "domain", (table_shape){2, {2, 2}}, domain);
    memcpy(analytic->domain, domain, sizeof domain);
}

static ssi_spline read_curve(json_reader *reader, const json_t *object, document_surface *surface)
{
    ssi_spline spline = {.dimension = 3};
    const json_t *curve = json_object_get(object, "curve");
    if (!require(reader, json_is_object(curve), "curve", "an object with degree, knots and points", curve))
        return spline;
    const json_t *points = json_object_get(curve, "points");
    spline.degree = read_degree(reader, json_object_get(curve, "degree"), "degree");
    spline.count = count_points(reader, points, "points", spline.degree);
    surface->point_count = spline.count;
    surface->points = take_table(reader, points, "points", (table_shape){2, {spline.count, 3}});
    spline.points = surface->points;
    spline.knots = take_knots(reader, json_object_get(curve, "knots"), "knots", spline.degree, spline.count);
    spline.weights = take_weights(reader, curve, (table_shape){1, {spline.count}});
    (void)ssi_within(reader->error, reader->status, "curve");
    return spline;
}

static void read_revolved(json_reader *reader, const json_t *object, document_surface *surface)
{
    ssi_revolved *revolved = &surface->definition.revolved;
    revolved->curve = read_curve(reader, object, surface);
    read_member(reader, object, "origin", three_numbers, revolved->origin);
    read_member(reader, object, "axis", three_numbers, revolved->axis);
    read_member(reader, object, "angle", two_numbers, revolved->range);
    /* The constructor checks this too, but would call it by the API's name, "range". */
    if (reader->status == SSI_OK)
        reader->status = ssi_check_angles(revolved->range, "angle", reader->error);
}

static void read_extruded(json_reader *reader, const json_t *object, document_surface *surface)
{
    ssi_extruded *extruded = &surface->definition.extruded;
    extruded->curve = read_curve(reader, object, surface);
    read_member(reader, object, "direction", three_numbers, extruded->direction);
    read_member(reader, object, "range", two_numbers, extruded->range);
}

static void read_surface(json_reader *reader, const json_t *object, int depth, document_surface *surface);

static void read_offset(json_reader *reader, const json_t *object, int depth, document_surface *surface)
{
    if (depth == DEEPEST_OFFSET) {
        reader->status =
            ssi_fail(reader->error, SSI_BAD_INPUT, "offsets nest at most %d deep", DEEPEST_OFFSET);
        return;
    }
    const json_t *base = json_object_get(object, "base");
    read_member(reader, object, "distance", one_number, &surface->definition.distance);
    require(reader, json_is_object(base), "base", "a surface", base);
    surface->base = ssi_arena_take_zeroed(&reader->document->memory, 1, sizeof *surface->base);
    if (!require_memory(reader, surface->base != NULL))
        return;
    surface->definition.base = &surface->base->definition;
    read_surface(reader, base, depth + 1, surface->base);
    (void)ssi_within(reader->error, reader->status, "base");
}

static bool read_type(json_reader *reader, const json_t *object, ssi_definition *definition)
{
    static const struct {
        const char *name;
        ssi_definition_type type;
        ssi_analytic_type analytic;
    } types[] = {
        {.name = "nurbs", .type = SSI_DEFINITION_NURBS},
        {"plane", SSI_DEFINITION_ANALYTIC, SSI_PLANE},
        {"cylinder", SSI_DEFINITION_ANALYTIC, SSI_CYLINDER},
        {"cone", SSI_DEFINITION_ANALYTIC, SSI_CONE},
        {"sphere", SSI_DEFINITION_ANALYTIC, SSI_SPHERE},
        {"torus", SSI_DEFINITION_ANALYTIC, SSI_TORUS},
        {.name = "revolved", .type = SSI_DEFINITION_REVOLVED},
        {.name = "extruded", .type = SSI_DEFINITION_EXTRUDED},
        {.name = "offset", .type = SSI_DEFINITION_OFFSET},
    };
    const json_t *type = json_object_get(object, "type");
    for (size_t i = 0; json_is_string(type) && i < sizeof types / sizeof *types; ++i) {
        if (strcasecmp(json_string_value(type), types[i].name) == 0) {
            definition->type = types[i].type;
            definition->analytic.type = types[i].analytic;
            return true;
        }
    }
    return require(reader, false, "type",
                   "nurbs, plane, cylinder, cone, sphere, torus, revolved, extruded or offset", type);
}

static bool read_name(json_reader *reader, const json_t *object, ssi_definition *definition)
{
    const json_t *name = json_object_get(object, "name");
    definition->name = "";
    if (!is_given(name))
        return true;
    if (!require(reader, json_is_string(name), "name", "text", name))
        return false;
    const char *copy = ssi_document_keep_line(reader->document, json_string_value(name));
    if (copy)
        definition->name = copy;
    return require_memory(reader, copy != NULL);
}

static void read_surface(json_reader *reader, const json_t *object, int depth, document_surface *surface)
{
    if (!read_name(reader, object, &surface->definition) || !read_type(reader, object, &surface->definition))
        return;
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

static void read_surfaces(json_reader *reader, const json_t *list)
{
    require(reader, json_is_array(list), "surfaces", "a list, as in {\"surfaces\": [...]}", list);
    for (size_t i = 0; reader->status == SSI_OK && i < json_array_size(list); ++i) {
        const json_t *object = json_array_get(list, i);
        document_surface surface = {.definition.name = ""};
        if (json_is_object(object))
            read_surface(reader, object, 0, &surface);
        else
            reader->status = ssi_fail(reader->error, SSI_BAD_INPUT, "expected an object with a type");
        require_memory(reader, ARRAY_PUSH(&reader->document->memory, reader->document->surfaces, surface));
        (void)ssi_within_surface(reader->error, reader->status, i, surface.definition.name);
    }
}

ssi_status ssi_json_read_document(const byte_buffer *contents, ssi_document *document, ssi_error *error)
{
    json_t *root = NULL;
    json_reader reader = {document, ssi_json_parse(contents, &root, error), error};
    read_surfaces(&reader, json_object_get(root, "surfaces"));
    json_decref(root);
    return reader.status;
}
