#include "fuzz/iges_columns.h"

#include <stdlib.h>
#include <string.h>

enum {
    LINE = 81,
    SECTION_COLUMN = 72,
    PARAMETER_COLUMNS = 64,
    FIELD = 8
};

static long field(const char *line, size_t index)
{
    char digits[FIELD + 1] = "";
    memcpy(digits, line + FIELD * index, FIELD);
    return strtol(digits, NULL, 10);
}

static void append_trimmed(byte_buffer *loose, const char *text, size_t length)
{
    while (length > 0 && text[length - 1] == ' ')
        --length;
    ssi_buffer_append(loose, text, length);
}

bool ssi_iges_unpack(const char *text, size_t size, byte_buffer *loose)
{
    const size_t count = size / LINE;
    size_t line = 0;
    while (line < count && text[line * LINE + SECTION_COLUMN] == 'S')
        ++line;
    for (; line < count && text[line * LINE + SECTION_COLUMN] == 'G'; ++line)
        append_trimmed(loose, text + line * LINE, SECTION_COLUMN);
    const size_t directory = line;
    while (line < count && text[line * LINE + SECTION_COLUMN] == 'D')
        ++line;
    for (size_t entry = directory; entry + 1 < line; entry += 2) {
        const char *first = text + entry * LINE, *second = first + LINE;
        ssi_buffer_print(loose, "\n%ld %ld %ld:", field(first, 6), field(second, 4), field(first, 8) / 10000);
        const size_t start = line + (size_t)field(first, 1) - 1;
        for (size_t i = start; i < count && i - start < (size_t)field(second, 3); ++i)
            append_trimmed(loose, text + i * LINE, PARAMETER_COLUMNS);
    }
    return line > directory;
}

/* Returns the count of lines. They break after a comma where they can. */
static int pack_parameters(const char *text, size_t length, int owner, int before, byte_buffer *section)
{
    int lines = 0;
    for (size_t part = 0; length > 0; text += part, length -= part) {
        part = length < PARAMETER_COLUMNS ? length : PARAMETER_COLUMNS;
        while (part < length && part > PARAMETER_COLUMNS / 2 && text[part - 1] != ',')
            --part;
        ssi_buffer_print(section, "%-64.*s%8dP%7d\n", (int)part, text, owner, before + ++lines);
    }
    return lines;
}

static long read_field(const char **at)
{
    char *end = NULL;
    const long value = strtol(*at, &end, 10) % 10000;
    *at = end;
    return value;
}

void ssi_iges_pack(const char *loose, byte_buffer *file)
{
    byte_buffer parameters = {0};
    int globals = 0, entries = 0, lines = 0;
    ssi_buffer_print(file, "%72sS%7d\n", "", 1);
    const size_t global = strcspn(loose, "\n");
    for (size_t at = 0; at < global; at += SECTION_COLUMN)
        ssi_buffer_print(file, "%-72.*sG%7d\n",
                         global - at < SECTION_COLUMN ? (int)(global - at) : SECTION_COLUMN, loose + at,
                         ++globals);
    for (const char *at = loose + global; *at != '\0'; entries += 2) {
        ++at;
        const long transform = read_field(&at), form = read_field(&at), status = read_field(&at);
        at += *at == ':';
        const size_t length = strcspn(at, "\n");
        const int count = pack_parameters(at, length, entries + 1, lines, &parameters);
        const long type = strtol(at, NULL, 10) % 10000;
        ssi_buffer_print(file, "%8ld%8d%40ld%8s%04ld0000D%7d\n", type, lines + 1, transform, "", labs(status),
                         entries + 1);
        ssi_buffer_print(file, "%8ld%24d%8ld%32sD%7d\n", type, count, form, "", entries + 2);
        lines += count;
        at += length;
    }
    ssi_buffer_print(file, "%sS%7dG%7dD%7dP%7d%40sT%7d\n", parameters.bytes ? parameters.bytes : "", 1,
                     globals, entries, lines, "", 1);
    ssi_buffer_release(&parameters);
}
