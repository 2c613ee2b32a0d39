#include "exchange/json/reader.h"

#include "exchange/message.h"

#include <math.h>
#include <stdio.h>

enum {
    STEPS_PER_FIELD = 32 /* For the watch. */
};

bool ssi_json_require(json_reader *reader, bool holds, const char *field, const char *wanted,
                      const json_value *value)
{
    if (reader->status == SSI_OK && !watch_goes_on(reader->hook, STEPS_PER_FIELD))
        reader->status = ssi_report(reader->error, SSI_CANCELLED);
    if (reader->status == SSI_OK && !holds)
        reader->status = ssi_json_mismatch(reader->error, field, wanted, value);
    return reader->status == SSI_OK;
}

bool ssi_json_require_memory(json_reader *reader, bool granted)
{
    if (reader->status == SSI_OK && !granted)
        reader->status = ssi_report(reader->error, SSI_NO_MEMORY);
    return reader->status == SSI_OK;
}

void ssi_json_member(json_reader *reader, const json_value *object, const char *key, table_shape shape,
                     double *numbers)
{
    if (reader->status == SSI_OK)
        reader->status = ssi_json_read_table(json_get(object, key), key, shape, numbers, reader->error);
}

double *ssi_json_table(json_reader *reader, const json_value *value, const char *field, table_shape shape)
{
    double *numbers = NULL;
    if (reader->status == SSI_OK)
        reader->status = ssi_json_take_table(value, field, shape, &reader->document->memory, reader->hook,
                                             &numbers, reader->error);
    return numbers;
}

const double *ssi_json_weights(json_reader *reader, const json_value *object, table_shape shape)
{
    const json_value *weights = json_get(object, "weights");
    return json_is_given(weights) ? ssi_json_table(reader, weights, "weights", shape) : NULL;
}

size_t ssi_json_degree(json_reader *reader, const json_value *value, const char *field)
{
    char wanted[48];
    (void)snprintf(wanted, sizeof wanted, "a whole number from 1 to %d", SSI_MAX_DEGREE);
    const double degree = json_number(value);
    const bool valid = degree >= 1 && degree <= SSI_MAX_DEGREE && degree == floor(degree);
    return ssi_json_require(reader, valid, field, wanted, value) ? (size_t)degree : 0;
}

size_t ssi_json_point_count(json_reader *reader, const json_value *list, const char *field, size_t degree)
{
    char wanted[80];
    (void)snprintf(wanted, sizeof wanted, "a list of at least %zu for degree %zu", degree + 1, degree);
    return ssi_json_require(reader, json_length(list) > degree, field, wanted, list) ? json_length(list) : 0;
}

const double *ssi_json_knots(json_reader *reader, const json_value *list, const char *field, size_t degree,
                             size_t count)
{
    const size_t knots = count + degree + 1;
    char wanted[128];
    (void)snprintf(wanted, sizeof wanted, "a list of %zu knots (%zu points + degree %zu + 1)", knots, count,
                   degree);
    ssi_json_require(reader, json_length(list) == knots, field, wanted, list);
    return ssi_json_table(reader, list, field, (table_shape){1, {knots}});
}

ssi_spline ssi_json_spline(json_reader *reader, const json_value *object, const char *key, size_t dimension,
                           double **writable)
{
    ssi_spline spline = {.dimension = dimension};
    const json_value *curve = json_get(object, key);
    if (!ssi_json_require(reader, json_is(curve, JSON_KIND_OBJECT), key,
                          "an object with degree, knots and points", curve))
        return spline;
    ssi_json_note_unknown_keys(&reader->keys, curve, "degree knots points weights");
    const json_value *list = json_get(curve, "points");
    spline.degree = ssi_json_degree(reader, json_get(curve, "degree"), "degree");
    spline.count = ssi_json_point_count(reader, list, "points", spline.degree);
    double *points = ssi_json_table(reader, list, "points", (table_shape){2, {spline.count, dimension}});
    spline.points = points;
    if (writable)
        *writable = points;
    spline.knots = ssi_json_knots(reader, json_get(curve, "knots"), "knots", spline.degree, spline.count);
    spline.weights = ssi_json_weights(reader, curve, (table_shape){1, {spline.count}});
    (void)ssi_within(reader->error, reader->status, key);
    return spline;
}

const char *ssi_json_name(json_reader *reader, const json_value *object)
{
    const json_value *name = json_get(object, "name");
    if (!json_is_given(name) ||
        !ssi_json_require(reader, json_is(name, JSON_KIND_TEXT), "name", "text", name))
        return "";
    const char *copy = ssi_document_keep_line(reader->document, json_text(name));
    return ssi_json_require_memory(reader, copy != NULL) ? copy : "";
}
