#include "exchange/json/writer.h"

#include "exchange/utf8.h"

#include <math.h>
#include <stdio.h>

static void append(byte_buffer *out, const char *text)
{
    ssi_buffer_append(out, text, strlen(text));
}

/* The last byte tells whether a value came before. */
static bool follows_value(const byte_buffer *out)
{
    return out->size > 0 && !strchr("[{\n", out->bytes[out->size - 1]);
}

static void put(byte_buffer *out, const char *key, const char *start)
{
    if (follows_value(out))
        append(out, ", ");
    if (key) {
        append(out, "\"");
        append(out, key);
        append(out, "\": ");
    }
    append(out, start);
}

void ssi_json_open_object(byte_buffer *out, const char *key)
{
    put(out, key, "{");
}

void ssi_json_close_object(byte_buffer *out)
{
    append(out, "}");
}

void ssi_json_open_list(byte_buffer *out, const char *key)
{
    put(out, key, "[");
}

void ssi_json_close_list(byte_buffer *out)
{
    append(out, "]");
}

/* Seventeen digits give a double back exactly. A point or an exponent tells readers that it is no integer. */
void ssi_json_put_number(byte_buffer *out, const char *key, double value)
{
    char digits[32] = "null";
    if (isfinite(value))
        (void)snprintf(digits, sizeof digits, "%.17g", value);
    put(out, key, digits);
    if (isfinite(value) && !strpbrk(digits, ".e"))
        append(out, ".0");
}

void ssi_json_put_whole(byte_buffer *out, const char *key, size_t value)
{
    char digits[32] = "null";
    if (value != SSI_NO_INDEX)
        (void)snprintf(digits, sizeof digits, "%zu", value);
    put(out, key, digits);
}

void ssi_json_put_flag(byte_buffer *out, const char *key, bool value)
{
    put(out, key, value ? "true" : "false");
}

/* Bytes that are not UTF-8 are taken as Latin-1, as they are in STEP and IGES. */
void ssi_json_put_text(byte_buffer *out, const char *key, const char *text)
{
    if (!text || text[0] == '\0')
        return;
    put(out, key, "\"");
    for (size_t at = 0, size = strlen(text); at < size;) {
        uint32_t code = (unsigned char)text[at];
        const size_t length = read_utf8((const unsigned char *)text + at, size - at, &code);
        if (code == '"' || code == '\\')
            append(out, "\\");
        if (code < ' ')
            ssi_buffer_print(out, "\\u%04X", (unsigned)code);
        else
            ssi_buffer_append_character(out, code);
        at += length > 0 ? length : 1;
    }
    append(out, "\"");
}

void ssi_json_put_numbers(byte_buffer *out, const char *key, const double *values, size_t count)
{
    ssi_json_open_list(out, key);
    for (size_t i = 0; i < count && !out->failed; ++i)
        ssi_json_put_number(out, NULL, values[i]);
    ssi_json_close_list(out);
}

void ssi_json_put_wholes(byte_buffer *out, const char *key, const size_t *values, size_t count)
{
    ssi_json_open_list(out, key);
    for (size_t i = 0; i < count && !out->failed; ++i)
        ssi_json_put_whole(out, NULL, values[i]);
    ssi_json_close_list(out);
}

void ssi_json_put_rows(byte_buffer *out, const char *key, const double *values, size_t rows, size_t columns)
{
    ssi_json_open_list(out, key);
    for (size_t i = 0; i < rows && !out->failed; ++i)
        ssi_json_put_numbers(out, NULL, values + i * columns, columns);
    ssi_json_close_list(out);
}

void ssi_json_put_box(byte_buffer *out, const char *key, const double box[2][2])
{
    ssi_json_put_rows(out, key, (const double[]){box[0][0], box[0][1], box[1][0], box[1][1]}, 2, 2);
}

void ssi_json_put_spline(byte_buffer *out, const char *key, const ssi_spline *spline)
{
    ssi_json_open_object(out, key);
    ssi_json_put_whole(out, "degree", spline->degree);
    ssi_json_put_numbers(out, "knots", spline->knots, spline->count + spline->degree + 1);
    ssi_json_put_rows(out, "points", spline->points, spline->count, spline->dimension);
    if (spline->weights)
        ssi_json_put_numbers(out, "weights", spline->weights, spline->count);
    ssi_json_close_object(out);
}

void ssi_json_put_shape(byte_buffer *out, const char *key, const ssi_shape *shape)
{
    ssi_json_open_object(out, key);
    ssi_json_put_text(out, "type", ssi_shape_type_name(shape->type));
    ssi_json_put_numbers(out, "origin", shape->origin, 3);
    ssi_json_put_numbers(out, "axis", shape->axis, 3);
    if (shape->type != SSI_SHAPE_LINE) {
        ssi_json_put_numbers(out, "ref", shape->ref, 3);
        ssi_json_put_number(out, "radius", shape->radius);
    }
    if (shape->type == SSI_SHAPE_ELLIPSE)
        ssi_json_put_number(out, "minor_radius", shape->minor_radius);
    ssi_json_put_numbers(out, "range", shape->range, 2);
    ssi_json_close_object(out);
}

void ssi_json_put_objects(byte_buffer *out, const char *key, size_t count, json_filler *fill,
                          const void *source)
{
    ssi_json_open_list(out, key);
    for (size_t i = 0; i < count && !out->failed; ++i) {
        ssi_json_open_object(out, NULL);
        fill(out, source, i);
        ssi_json_close_object(out);
    }
    ssi_json_close_list(out);
}

void ssi_json_new_line(byte_buffer *out, bool at_end)
{
    append(out, follows_value(out) && !at_end ? ",\n" : "\n");
}

void ssi_json_put_lines(byte_buffer *out, const char *key, size_t count, json_filler *fill,
                        const void *source)
{
    ssi_json_open_list(out, key);
    for (size_t i = 0; i < count && !out->failed; ++i) {
        ssi_json_new_line(out, false);
        ssi_json_open_object(out, NULL);
        fill(out, source, i);
        ssi_json_close_object(out);
        watch_progress(out->hook, i + 1, count);
    }
    ssi_json_new_line(out, true);
    ssi_json_close_list(out);
}

void ssi_json_begin_file(byte_buffer *out, const char *format)
{
    ssi_buffer_print(out, "{\"format\": \"%s\", \"version\": %d", format, JSON_FORMAT_VERSION);
}

ssi_status ssi_json_end_file(byte_buffer *out, ssi_error *error)
{
    append(out, "}\n");
    return ssi_buffer_status(out, error);
}
