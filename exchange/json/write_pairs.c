/* Results as JSON. A builder returns a new value, or NULL once memory has run out; with() and and_item() take
 * over both of their values and pass a NULL on, so one check at the end serves. */
#include "exchange/format.h"

#include <jansson.h>
#include <math.h>

enum {
    FORMAT_VERSION = 1,
    ROUND_TRIP_DIGITS = 17
};

static json_t *with(json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new(object, key, value) == 0)
        return object;
    json_decref(object);
    return NULL;
}

static json_t *and_item(json_t *list, json_t *item)
{
    if (json_array_append_new(list, item) == 0)
        return list;
    json_decref(list);
    return NULL;
}

/* JSON cannot spell infinity. */
static json_t *number(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

static json_t *whole_number(size_t value)
{
    return json_integer((json_int_t)value);
}

static json_t *number_list(const double *values, size_t count)
{
    json_t *list = json_array();
    for (size_t i = 0; i < count; ++i)
        list = and_item(list, number(values[i]));
    return list;
}

static json_t *parameter_box(const double box[2][2])
{
    return and_item(and_item(json_array(), number_list(box[0], 2)), number_list(box[1], 2));
}

static json_t *spline_object(const ssi_spline *spline)
{
    json_t *points = json_array();
    for (size_t i = 0; i < spline->count; ++i)
        points = and_item(points, number_list(spline->points + i * spline->dimension, spline->dimension));
    json_t *object = with(json_object(), "degree", whole_number(spline->degree));
    object = with(object, "knots", number_list(spline->knots, spline->count + spline->degree + 1));
    object = with(object, "points", points);
    return spline->weights ? with(object, "weights", number_list(spline->weights, spline->count)) : object;
}

static json_t *turn_list(const ssi_graph_curve *curve)
{
    json_t *list = json_array();
    for (size_t i = 0; i < curve->turn_count; ++i) {
        const ssi_turn *turn = &curve->turns[i];
        json_t *object = with(json_object(), "t", number(turn->t));
        object = with(object, "surface", json_string(turn->surface == 0 ? "a" : "b"));
        list = and_item(list, with(object, "direction", json_string(turn->direction == 0 ? "u" : "v")));
    }
    return list;
}

static json_t *shape_object(const ssi_shape *shape)
{
    json_t *object = with(json_object(), "type", json_string(ssi_shape_type_name(shape->type)));
    object = with(object, "origin", number_list(shape->origin, 3));
    object = with(object, "axis", number_list(shape->axis, 3));
    if (shape->type != SSI_SHAPE_LINE) {
        object = with(object, "ref", number_list(shape->ref, 3));
        object = with(object, "radius", number(shape->radius));
    }
    if (shape->type == SSI_SHAPE_ELLIPSE)
        object = with(object, "minor_radius", number(shape->minor_radius));
    return with(object, "range", number_list(shape->range, 2));
}

static json_t *polyline_object(const ssi_graph_curve *curve)
{
    json_t *points = json_array();
    for (size_t i = 0; i < curve->polyline_count; ++i) {
        double point[3];
        ssi_spline_evaluate(&curve->curve, curve->polyline[i], point, NULL);
        points = and_item(points, number_list(point, 3));
    }
    json_t *object = with(json_object(), "t", number_list(curve->polyline, curve->polyline_count));
    return with(object, "points", points);
}

static json_t *curve_object(const ssi_result *result, size_t index)
{
    const ssi_graph_curve *curve = ssi_result_curve(result, index);
    json_t *object = with(json_object(), "start", whole_number(curve->start));
    object = with(object, "end", whole_number(curve->end));
    object = with(object, "contact", json_string(ssi_contact_name(curve->contact)));
    object = with(object, "deviation", number(curve->deviation));
    object = with(object, "curve", spline_object(&curve->curve));
    object = with(object, "on_a", spline_object(&curve->on_a));
    object = with(object, "on_b", spline_object(&curve->on_b));
    object = with(object, "turns", turn_list(curve));
    if (curve->shape.type != SSI_SHAPE_NONE)
        object = with(object, "shape", shape_object(&curve->shape));
    return curve->polyline_count > 0 ? with(object, "polyline", polyline_object(curve)) : object;
}

static json_t *vertex_object(const ssi_result *result, size_t index)
{
    const ssi_graph_vertex *vertex = ssi_result_vertex(result, index);
    json_t *object = with(json_object(), "xyz", number_list(vertex->xyz, 3));
    object = with(object, "kind", json_string(ssi_vertex_kind_name(vertex->kind)));
    object = with(object, "on_a", number_list(vertex->on_a, 2));
    return with(object, "on_b", number_list(vertex->on_b, 2));
}

static json_t *overlap_object(const ssi_result *result, size_t index)
{
    const ssi_graph_overlap *overlap = ssi_result_overlap(result, index);
    json_t *curves = json_array();
    for (size_t i = 0; i < overlap->curve_count; ++i)
        curves = and_item(curves, whole_number(overlap->curves[i]));
    json_t *object = with(json_object(), "curves", curves);
    object = with(object, "on_a", number_list(overlap->on_a, 2));
    object = with(object, "on_b", number_list(overlap->on_b, 2));
    return with(object, "same_normal", json_boolean(overlap->same_normal));
}

static json_t *unresolved_object(const ssi_result *result, size_t index)
{
    const ssi_unresolved *region = ssi_result_unresolved(result, index);
    json_t *object = with(json_object(), "on_a", parameter_box(region->on_a));
    object = with(object, "on_b", parameter_box(region->on_b));
    return with(object, "reason", json_string(region->reason));
}

static json_t *list_of(const ssi_result *result, size_t count, json_t *(*item)(const ssi_result *, size_t))
{
    json_t *list = json_array();
    for (size_t i = 0; list && i < count; ++i)
        list = and_item(list, item(result, i));
    return list;
}

static json_t *plane_object(const ssi_analytic *plane)
{
    json_t *object = with(json_object(), "origin", number_list(plane->origin, 3));
    object = with(object, "axis", number_list(plane->axis, 3));
    return with(object, "ref", number_list(plane->ref, 3));
}

static json_t *with_name(json_t *object, const char *key, const char *name)
{
    return name && name[0] != '\0' ? with(object, key, json_string(name)) : object;
}

static json_t *pair_object(const ssi_pair *pair)
{
    const ssi_result *result = pair->result;
    json_t *object = with(with(json_object(), "a", whole_number(pair->a)), "b", whole_number(pair->b));
    object = with_name(with_name(object, "name_a", pair->name_a), "name_b", pair->name_b);
    if (pair->plane)
        object = with(object, "plane", plane_object(pair->plane));
    object = with(object, "status", json_string(ssi_coverage_name(ssi_result_coverage(result))));
    object = with(object, "tolerance", number(ssi_result_tolerance(result)));
    object = with(object, "vertices", list_of(result, ssi_result_vertex_count(result), vertex_object));
    object = with(object, "curves", list_of(result, ssi_result_curve_count(result), curve_object));
    object = with(object, "overlaps", list_of(result, ssi_result_overlap_count(result), overlap_object));
    return with(object, "unresolved",
                list_of(result, ssi_result_unresolved_count(result), unresolved_object));
}

static int append_text(const char *text, size_t size, void *contents)
{
    ssi_buffer_append(contents, text, size);
    return 0;
}

/* Takes over the value. */
static void append_value(json_t *value, byte_buffer *contents)
{
    const size_t flags = JSON_ENCODE_ANY | JSON_REAL_PRECISION(ROUND_TRIP_DIGITS);
    if (!value || json_dump_callback(value, append_text, contents, flags) != 0)
        contents->failed = true;
    json_decref(value);
}

/* A pair to a line, so that only one pair's tree is in memory at a time. */
void ssi_json_write_pairs(const pair_list *pairs, byte_buffer *contents)
{
    ssi_buffer_print(contents,
                     "{\"format\": \"ssi-result\", \"version\": %d, \"tolerance\": ", FORMAT_VERSION);
    append_value(number(pairs->tolerance), contents);
    ssi_buffer_print(contents, ", \"pairs\": [");
    for (size_t i = 0; i < pairs->count && !contents->failed; ++i) {
        ssi_buffer_print(contents, "%s\n", i > 0 ? "," : "");
        append_value(pair_object(&pairs->items[i]), contents);
    }
    ssi_buffer_print(contents, "\n]}\n");
}
