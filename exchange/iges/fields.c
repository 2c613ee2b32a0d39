#include "exchange/iges/fields.h"

#include "exchange/utf8.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_NUMBER = 2 * IGES_LINE_WIDTH /* A number is meant to fit in one line. */
};

bool ssi_iges_scan_lines(const iges_line *lines, size_t count, size_t width, iges_delimiters delimiters,
                         arena *memory, iges_scanner *scanner)
{
    size_t size = 0;
    for (size_t i = 0; i < count; ++i)
        size += lines[i].size > width ? lines[i].size : width;
    char *text = ssi_arena_take(memory, size, 1);
    if (!text)
        return false;
    memset(text, ' ', size);
    *scanner = (iges_scanner){.at = text, .end = text + size, .delimiters = delimiters};
    for (size_t i = 0; i < count; ++i) {
        memcpy(text, lines[i].text, lines[i].size);
        text += lines[i].size > width ? lines[i].size : width;
    }
    return true;
}

static const char *skip_blanks(const iges_scanner *scanner, const char *at)
{
    while (at < scanner->end && iges_is_blank(*at))
        ++at;
    return at;
}

static bool ends_field(const iges_scanner *scanner, const char *at)
{
    return at == scanner->end || *at == scanner->delimiters.field || *at == scanner->delimiters.record;
}

/* Where the contents of a string "<count>H<contents>" start, or NULL if the field is none. */
static const char *string_start(const iges_scanner *scanner, size_t *count)
{
    const size_t room = (size_t)(scanner->end - scanner->at);
    const char *at = scanner->at;
    for (*count = 0; at < scanner->end && iges_is_digit(*at); ++at)
        *count = *count > room ? *count : 10 * *count + (size_t)(*at - '0');
    return at > scanner->at && at < scanner->end && (*at == 'H' || *at == 'h') ? at + 1 : NULL;
}

/* The count is in bytes, or in characters if the file was converted to UTF-8. If it is neither, the text was
 * edited or converted from UTF-8, and the delimiter nearest to the promised end is taken. */
static iges_field read_string(iges_scanner *scanner, const char *start, size_t count)
{
    const size_t room = (size_t)(scanner->end - start), bytes = count < room ? count : room;
    iges_field field = {.kind = IGES_STRING, .text = {start, bytes}};
    if (!ends_field(scanner, skip_blanks(scanner, start + bytes)))
        field.text.size = ssi_iges_character_bytes(start, room, count);
    field.miscounted = count > room || !ends_field(scanner, skip_blanks(scanner, start + field.text.size));
    for (size_t step = 0; field.miscounted; ++step) {
        const bool before = step <= bytes && ends_field(scanner, start + bytes - step);
        field.text.size = before ? bytes - step : bytes + step;
        if (ends_field(scanner, start + field.text.size))
            break;
    }
    scanner->at = skip_blanks(scanner, start + field.text.size);
    return field;
}

/* As in Fortran, blanks mean nothing and D marks an exponent. */
static bool parse_number(iges_text text, double *number)
{
    char digits[LONGEST_NUMBER + 1];
    size_t size = 0;
    for (size_t i = 0; i < text.size; ++i) {
        const char c = text.bytes[i];
        if (iges_is_blank(c))
            continue;
        const bool exponent = c == 'D' || c == 'd' || c == 'E' || c == 'e';
        if (size == LONGEST_NUMBER || !(iges_is_digit(c) || exponent || c == '.' || c == '-' || c == '+'))
            return false;
        digits[size++] = (char)(exponent ? 'e' : c);
    }
    digits[size] = '\0';
    char *end = NULL;
    *number = strtod(digits, &end);
    return *end == '\0' && isfinite(*number);
}

static iges_field read_number(iges_scanner *scanner)
{
    iges_field field = {.kind = IGES_DEFAULTED, .text.bytes = scanner->at};
    while (!ends_field(scanner, scanner->at))
        ++scanner->at;
    field.text.size = (size_t)(scanner->at - field.text.bytes);
    if (field.text.size > 0)
        field.kind = parse_number(field.text, &field.number) ? IGES_NUMBER : IGES_MALFORMED;
    return field;
}

iges_field ssi_iges_next_field(iges_scanner *scanner)
{
    if (scanner->finished)
        return (iges_field){.kind = IGES_DEFAULTED, .text.bytes = ""};
    scanner->at = skip_blanks(scanner, scanner->at);
    size_t count = 0;
    const char *start = string_start(scanner, &count);
    const iges_field field = start ? read_string(scanner, start, count) : read_number(scanner);
    scanner->terminated = scanner->at < scanner->end && *scanner->at == scanner->delimiters.record;
    scanner->finished = scanner->terminated || scanner->at == scanner->end;
    if (!scanner->finished)
        ++scanner->at;
    return field;
}

const char *ssi_iges_keep_text(iges_text text, arena *memory)
{
    const unsigned char *from = (const unsigned char *)text.bytes, *end = from + text.size;
    while (from < end && *from <= ' ')
        ++from;
    while (from < end && end[-1] <= ' ')
        --end;
    unsigned char *copy = ssi_arena_take(memory, (size_t)(end - from) + 1, 2), *to = copy;
    if (!copy)
        return NULL;
    while (from < end) {
        uint32_t code;
        const size_t size = read_utf8(from, (size_t)(end - from), &code);
        if (*from < ' ' || *from == 0x7F || (size == 0 && *from < 0xA0)) {
            *to++ = ' ';
        } else if (size == 0) {
            *to++ = (unsigned char)(0xC0U | (*from >> 6U));
            *to++ = (unsigned char)(0x80U | (*from & 0x3FU));
        } else {
            to = (unsigned char *)memcpy(to, from, size) + size;
        }
        from += size > 0 ? size : 1;
    }
    *to = '\0';
    return (const char *)copy;
}
