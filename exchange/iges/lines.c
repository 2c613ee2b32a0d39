/* A line is recognised from its right end, by the section's letter and the sequence number. So it may be
 * shorter or longer than 80 bytes, as it is once an editor has changed the encoding or the padding. */
#include "exchange/iges/lines.h"

#include "kernel/base/error.h"

#include <string.h>

static const char section_letters[] = "SGDPT";

enum {
    START,
    GLOBAL,
    DIRECTORY,
    PARAMETERS,
    TERMINATE,
    SEQUENCE_WIDTH = IGES_LINE_WIDTH - IGES_TEXT_WIDTH - 1
};

typedef struct splitter {
    arena *memory;
    iges_sections *sections;
    ssi_error *error;
    int section;  /* Of the latest line. */
    size_t lines; /* Seen so far. */
} splitter;

size_t ssi_iges_character_bytes(const char *text, size_t size, size_t count)
{
    size_t at = 0;
    for (; at < size && count > 0; --count) {
        ++at;
        while (at < size && ((unsigned char)text[at] & 0xC0U) == 0x80U)
            ++at;
    }
    return at;
}

static size_t without_blanks(const char *text, size_t size)
{
    while (size > 0 && iges_is_blank(text[size - 1]))
        --size;
    return size;
}

/* Steps back over the number that ends at *end, of at most `width` digits, and returns it; 0 for none. */
static size_t take_last_number(const char *text, size_t *end, size_t width)
{
    size_t value = 0;
    for (size_t place = 1; width > 0 && *end > 0 && iges_is_digit(text[*end - 1]); place *= 10, --width)
        value += place * (size_t)(text[--*end] - '0');
    return value;
}

/* The letter before the line's sequence number, or 0. Shortens the line to what precedes the letter. */
static char take_letter(iges_line *line)
{
    size_t end = without_blanks(line->text, line->size);
    (void)take_last_number(line->text, &end, SEQUENCE_WIDTH);
    end = without_blanks(line->text, end);
    if (end == 0)
        return '\0';
    line->size = end - 1;
    return line->text[end - 1];
}

static int section_of(char letter)
{
    const char *found = letter ? strchr(section_letters, letter) : NULL;
    return found ? (int)(found - section_letters) : -1;
}

static void take_owner(iges_line *line)
{
    const size_t width = line->size;
    size_t end = without_blanks(line->text, width);
    if (width >= IGES_TEXT_WIDTH && end <= width - IGES_FIELD_WIDTH) {
        line->size = width - IGES_FIELD_WIDTH;
        return;
    }
    line->owner = take_last_number(line->text, &end, IGES_FIELD_WIDTH);
    /* Some writers let the data run into the blank column before the owner. */
    const size_t data = without_blanks(line->text, end);
    const size_t columns = width > IGES_FIELD_WIDTH ? width - IGES_FIELD_WIDTH : 0;
    line->size = data > columns ? data : columns < end ? columns : end;
}

static ssi_status refuse_line(const splitter *split, char letter, bool last)
{
    if (split->section == START && (letter == 'C' || letter == 'B'))
        return ssi_fail(split->error, SSI_BAD_INPUT,
                        "line %zu: %s IGES is not supported; save it as plain text", split->lines,
                        letter == 'C' ? "compressed" : "binary");
    if (last && split->lines > 1)
        return ssi_fail(split->error, SSI_BAD_INPUT, "line %zu: the file is truncated within this line",
                        split->lines);
    return ssi_fail(split->error, SSI_BAD_INPUT,
                    "line %zu: not a line of IGES, which ends in S, G, D, P or T and a number", split->lines);
}

static ssi_status add_line(splitter *split, iges_line line, bool last)
{
    line.number = ++split->lines;
    if (without_blanks(line.text, line.size) == 0)
        return SSI_OK;
    const char letter = take_letter(&line);
    const int section = section_of(letter);
    if (split->section == TERMINATE && section < 0)
        return SSI_OK;
    /* A cut line may end in any letter, but only the terminate line starts with the count of S lines. */
    const bool terminates = section == TERMINATE && line.text[0] == 'S';
    if (section < 0 || (last && !terminates && line.size < IGES_TEXT_WIDTH))
        return refuse_line(split, letter, last);
    if (section < split->section)
        return ssi_fail(split->error, SSI_BAD_INPUT, "line %zu: section %c comes after section %c",
                        line.number, letter, section_letters[split->section]);
    split->section = section;
    if (section == START || section == TERMINATE)
        return SSI_OK;
    if (section == PARAMETERS)
        take_owner(&line);
    iges_section *lines = section == GLOBAL      ? &split->sections->global
                          : section == DIRECTORY ? &split->sections->directory
                                                 : &split->sections->parameters;
    return ARRAY_PUSH(split->memory, *lines, line) ? SSI_OK : ssi_report(split->error, SSI_NO_MEMORY);
}

static bool is_whole_line(const char *text, size_t size)
{
    iges_line line = {.text = text, .size = size};
    return section_of(take_letter(&line)) >= 0 && line.size + SEQUENCE_WIDTH + 1 == size;
}

/* The size of the first line in a run of text with no line end: 80 bytes or 80 characters, if more follows.
 */
static size_t first_line_size(const char *text, size_t size)
{
    if (size <= IGES_LINE_WIDTH)
        return size;
    if (is_whole_line(text, IGES_LINE_WIDTH))
        return IGES_LINE_WIDTH;
    const size_t bytes = ssi_iges_character_bytes(text, size, IGES_LINE_WIDTH);
    return is_whole_line(text, bytes) ? bytes : size;
}

ssi_status ssi_iges_split_lines(const char *bytes, size_t size, watch *hook, arena *memory,
                                iges_sections *sections, ssi_error *error)
{
    *sections = (iges_sections){0};
    splitter split = {.memory = memory, .sections = sections, .error = error};
    for (size_t at = 0; at < size; ++at) {
        const char *feed = memchr(bytes + at, '\n', size - at);
        const size_t end = feed ? (size_t)(feed - bytes) : size;
        const size_t filled = at + without_blanks(bytes + at, end - at);
        do {
            const iges_line line = {.text = bytes + at, .size = first_line_size(bytes + at, filled - at)};
            at += line.size;
            if (!watch_goes_on(hook, 8))
                return ssi_report(error, SSI_CANCELLED);
            const ssi_status status = add_line(&split, line, at == filled && !feed);
            if (status != SSI_OK)
                return status;
            /* Columns beyond the 80th mean nothing, unless they hold a whole line. */
        } while (at < filled && (!feed || filled - at >= IGES_LINE_WIDTH));
        at = end;
    }
    if (split.section != TERMINATE)
        return ssi_fail(error, SSI_BAD_INPUT, "line %zu: the file is truncated: it has no terminate (T) line",
                        split.lines);
    return SSI_OK;
}
