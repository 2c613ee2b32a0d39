/* The text of instances. */
#include "exchange/step/tokens.h"
#include "exchange/step/writer.h"

#include <float.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    LONG_LINE = 72,
    NUMBER_SIZE = 48
};

static void append(step_writer *writer, const char *text)
{
    ssi_buffer_append(writer->contents, text, strlen(text));
}

static void print_whole(step_writer *writer, const char *prefix, size_t number)
{
    char digits[NUMBER_SIZE];
    size_t first = sizeof digits;
    do
        digits[--first] = (char)('0' + number % 10);
    while ((number /= 10) > 0);
    append(writer, prefix);
    ssi_buffer_append(writer->contents, digits + first, sizeof digits - first);
}

/* A real always has a point, whatever the locale's is. */
static void spell_real(double value, int digits, char text[NUMBER_SIZE])
{
    char local[NUMBER_SIZE - 1];
    (void)snprintf(local, sizeof local, "%.*G", digits, value);
    const size_t whole = strspn(local, "-0123456789");
    const char *rest = local + whole + strcspn(local + whole, "0123456789E");
    memcpy(text, local, whole);
    text[whole] = '.';
    memcpy(text + whole + 1, rest, strlen(rest) + 1);
}

/* Fifteen digits if they give the same number back, and otherwise all seventeen. */
static void print_real(step_writer *writer, double value)
{
    char text[NUMBER_SIZE];
    double again = 0;
    spell_real(value == 0 ? 0 : value, DBL_DIG, text);
    if (!ssi_step_scan_number(text, &again) || again != value)
        spell_real(value, DBL_DECIMAL_DIG, text);
    append(writer, text);
}

static void print_character(step_writer *writer, char character)
{
    ssi_buffer_append(writer->contents, &character, 1);
    const bool wrap = character == ',' && writer->contents->size - writer->line_start > LONG_LINE;
    if (wrap)
        append(writer, "\n  ");
    if (wrap || character == '\n')
        writer->line_start = writer->contents->size;
}

static void print_ids(step_writer *writer, const step_ids *ids)
{
    append(writer, "(");
    for (size_t i = 0; i < ids->count; ++i)
        ssi_step_print(writer, i > 0 ? ",%#" : "%#", ids->items[i]);
    append(writer, ")");
}

static void print_list(step_writer *writer, const char *format, va_list arguments)
{
    for (; *format && !writer->contents->failed; ++format) {
        if (*format != '%') {
            print_character(writer, *format);
            continue;
        }
        const char kind = *++format;
        if (kind == '#' || kind == 'n') {
            print_whole(writer, kind == '#' ? "#" : "", va_arg(arguments, size_t));
        } else if (kind == 'r') {
            print_real(writer, va_arg(arguments, double));
        } else if (kind == 'b') {
            append(writer, va_arg(arguments, int) ? ".T." : ".F.");
        } else if (kind == 's') {
            const char *text = va_arg(arguments, const char *);
            ssi_step_encode_string(text ? text : "", writer->contents);
        } else if (kind == 'v') {
            const vec3 vector = va_arg(arguments, vec3);
            ssi_step_print(writer, "(%r,%r,%r)", vector.x, vector.y, vector.z);
        } else if (kind == 'l') {
            print_ids(writer, va_arg(arguments, const step_ids *));
        } else {
            append(writer, va_arg(arguments, const char *));
        }
    }
}

void ssi_step_print(step_writer *writer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_list(writer, format, arguments);
    va_end(arguments);
}

size_t ssi_step_begin(step_writer *writer)
{
    ssi_step_print(writer, "%#=", ++writer->last_id);
    return writer->last_id;
}

size_t ssi_step_put(step_writer *writer, const char *format, ...)
{
    const size_t id = ssi_step_begin(writer);
    va_list arguments;
    va_start(arguments, format);
    print_list(writer, format, arguments);
    va_end(arguments);
    ssi_step_print(writer, ";\n");
    return id;
}
