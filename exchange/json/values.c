#include "exchange/json/values.h"

#include "exchange/utf8.h"

#include <math.h>
#include <string.h>

enum {
    ROUND_TRIP_DIGITS = 17
};

json_t *ssi_json_with(json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new(object, key, value) == 0)
        return object;
    json_decref(object);
    return NULL;
}

json_t *ssi_json_and(json_t *list, json_t *item)
{
    if (json_array_append_new(list, item) == 0)
        return list;
    json_decref(list);
    return NULL;
}

json_t *ssi_json_number(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *ssi_json_whole(size_t value)
{
    return json_integer((json_int_t)value);
}

json_t *ssi_json_numbers(const double *values, size_t count)
{
    json_t *list = json_array();
    for (size_t i = 0; i < count; ++i)
        list = ssi_json_and(list, ssi_json_number(values[i]));
    return list;
}

json_t *ssi_json_rows(const double *values, size_t rows, size_t columns)
{
    json_t *list = json_array();
    for (size_t i = 0; i < rows; ++i)
        list = ssi_json_and(list, ssi_json_numbers(values + i * columns, columns));
    return list;
}

json_t *ssi_json_box(const double box[2][2])
{
    return ssi_json_and(ssi_json_and(json_array(), ssi_json_numbers(box[0], 2)), ssi_json_numbers(box[1], 2));
}

json_t *ssi_json_from_spline(const ssi_spline *spline)
{
    json_t *object = ssi_json_with(json_object(), "degree", ssi_json_whole(spline->degree));
    object =
        ssi_json_with(object, "knots", ssi_json_numbers(spline->knots, spline->count + spline->degree + 1));
    object = ssi_json_with(object, "points", ssi_json_rows(spline->points, spline->count, spline->dimension));
    return spline->weights
               ? ssi_json_with(object, "weights", ssi_json_numbers(spline->weights, spline->count))
               : object;
}

json_t *ssi_json_from_shape(const ssi_shape *shape)
{
    json_t *object = ssi_json_with(json_object(), "type", json_string(ssi_shape_type_name(shape->type)));
    object = ssi_json_with(object, "origin", ssi_json_numbers(shape->origin, 3));
    object = ssi_json_with(object, "axis", ssi_json_numbers(shape->axis, 3));
    if (shape->type != SSI_SHAPE_LINE) {
        object = ssi_json_with(object, "ref", ssi_json_numbers(shape->ref, 3));
        object = ssi_json_with(object, "radius", ssi_json_number(shape->radius));
    }
    if (shape->type == SSI_SHAPE_ELLIPSE)
        object = ssi_json_with(object, "minor_radius", ssi_json_number(shape->minor_radius));
    return ssi_json_with(object, "range", ssi_json_numbers(shape->range, 2));
}

/* Bytes that are not UTF-8 are taken as Latin-1, as they are in STEP and IGES. */
json_t *ssi_json_with_name(json_t *object, const char *key, const char *name)
{
    if (!name || name[0] == '\0')
        return object;
    byte_buffer text = {0};
    for (size_t at = 0, size = strlen(name); at < size;) {
        uint32_t code = (unsigned char)name[at];
        const size_t length = read_utf8((const unsigned char *)name + at, size - at, &code);
        ssi_buffer_append_character(&text, code);
        at += length > 0 ? length : 1;
    }
    object = ssi_json_with(object, key, text.failed ? NULL : json_string(text.bytes));
    ssi_buffer_release(&text);
    return object;
}

static int append_text(const char *text, size_t size, void *user)
{
    byte_buffer *contents = user;
    ssi_buffer_append(contents, text, size);
    return contents->failed ? -1 : 0;
}

void ssi_json_append(json_t *value, byte_buffer *contents)
{
    const size_t flags = JSON_ENCODE_ANY | JSON_REAL_PRECISION(ROUND_TRIP_DIGITS);
    if (!value || json_dump_callback(value, append_text, contents, flags) != 0)
        contents->failed = true;
    json_decref(value);
}

void ssi_json_begin_file(const char *format, byte_buffer *contents)
{
    ssi_buffer_print(contents, "{\"format\": \"%s\", \"version\": %d", format, JSON_FORMAT_VERSION);
}

void ssi_json_append_list(const char *key, size_t count, json_item *item, const void *source,
                          byte_buffer *contents)
{
    ssi_buffer_print(contents, ", \"%s\": [", key);
    for (size_t i = 0; i < count && !contents->failed; ++i) {
        ssi_buffer_print(contents, "%s\n", i > 0 ? "," : "");
        ssi_json_append(item(source, i), contents);
    }
    ssi_buffer_print(contents, "\n]");
}
