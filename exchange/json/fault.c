#include "exchange/json/fault.h"

#include "exchange/message.h"

#include <stdio.h>
#include <string.h>

enum {
    DEEPEST_NAMED = 24, /* Levels below this are left out of a message. */
    LONGEST_WORD = 24
};

/* How much of a word to show: up to one of the `ends`, and nothing that could break the line or its encoding.
 */
static int shown_length(const char *word, const char *ends)
{
    int length = 0;
    while (length < LONGEST_WORD && word[length] >= ' ' && word[length] <= '~' &&
           (length == 0 || !strchr(ends, word[length])))
        ++length;
    return length;
}

/* Appends the levels that are deeper than `above` as a field, such as "base: points[2][0]". */
static void spell_field(const json_level *level, size_t above, char *field, size_t size)
{
    if (!level || level->depth <= above)
        return;
    spell_field(level->outer, above, field, size);
    const size_t used = strlen(field);
    if (level->is_list)
        (void)snprintf(field + used, size - used, "[%zu]", level->index);
    else if (level->key)
        (void)snprintf(field + used, size - used, "%s%.*s", used ? ": " : "", shown_length(level->key, ""),
                       level->key);
}

static const json_level *no_deeper_than(const json_level *level, size_t depth)
{
    while (level && level->depth > depth)
        level = level->outer;
    return level;
}

static const json_level *surface_list(const json_level *level)
{
    const json_level *list = no_deeper_than(level, 2);
    const char *key = list && list->is_list && list->outer ? list->outer->key : NULL;
    return key && strcmp(key, "surfaces") == 0 ? list : NULL;
}

static const char *advice_for(const char *at)
{
    const char *word = at + (*at == '-');
    if (strncmp(word, "NaN", strlen("NaN")) == 0 || strncmp(word, "Infinity", strlen("Infinity")) == 0)
        return "; numbers must be finite";
    return *at == '/' ? "; JSON has no comments" : "";
}

ssi_status ssi_json_explain(const byte_buffer *text, const char *at, const json_level *level,
                            const char *reason, ssi_error *error)
{
    size_t line = 1, column = 1;
    const size_t position = text->bytes ? (size_t)(at - text->bytes) : 0;
    for (size_t i = 0; i < position; ++i) {
        const unsigned char byte = (unsigned char)text->bytes[i];
        line += byte == '\n';
        column = byte == '\n' ? 1 : column + ((byte & 0xC0U) != 0x80U);
    }
    char near[LONGEST_WORD + sizeof ", near ''"] = "";
    const int shown = shown_length(at, " ,:]}");
    if (shown > 0)
        (void)snprintf(near, sizeof near, ", near '%.*s'", shown, at);
    (void)ssi_fail(error, SSI_BAD_INPUT, "not valid JSON at line %zu, column %zu%s: %s%s", line, column, near,
                   position == text->size ? "the file seems to be cut short" : reason, advice_for(at));
    const json_level *surfaces = surface_list(level);
    char field[128] = "";
    spell_field(no_deeper_than(level, DEEPEST_NAMED), surfaces ? surfaces->depth : 0, field, sizeof field);
    if (field[0] != '\0')
        (void)ssi_within(error, SSI_BAD_INPUT, field);
    return surfaces ? ssi_within_surface(error, SSI_BAD_INPUT, surfaces->index, "") : SSI_BAD_INPUT;
}
