#include "exchange/json/syntax.h"

#include "exchange/message.h"

#include <stdio.h>
#include <string.h>

enum {
    DEEPEST_NAMED = 24, /* Levels below this are left out of a message. */
    LONGEST_KEY = 24
};

/* An open list, with the index of its current item, or an open object, with its current key. */
typedef struct nesting_level {
    bool is_list;
    size_t index;
    const char *key; /* NULL between members. */
    size_t key_length;
} nesting_level;

typedef struct nesting {
    nesting_level levels[DEEPEST_NAMED];
    size_t depth;
} nesting;

/* The closing quote of the string that opens at `at`, or `end`. */
static const char *string_end(const char *at, const char *end)
{
    for (++at; at < end && *at != '"'; ++at) {
        if (*at == '\\' && at + 1 < end)
            ++at;
    }
    return at;
}

/* What is open at `end`, in text that Jansson accepted up to there. It reports only a position, and NaN,
 * the commonest fault in files that programs write, is a fault of syntax. */
static void find_nesting(const char *text, const char *end, nesting *open)
{
    nesting_level unnamed = {0};
    for (const char *at = text; at < end; ++at) {
        const bool named = open->depth > 0 && open->depth <= DEEPEST_NAMED;
        nesting_level *level = named ? &open->levels[open->depth - 1] : &unnamed;
        if (*at == '"') {
            const char *start = at + 1;
            at = string_end(at, end);
            if (!level->is_list && !level->key && at < end)
                *level = (nesting_level){.key = start, .key_length = (size_t)(at - start)};
        } else if (*at == ',') {
            *level = (nesting_level){.is_list = level->is_list, .index = level->index + 1};
        } else if (*at == '[' || *at == '{') {
            if (open->depth < DEEPEST_NAMED)
                open->levels[open->depth] = (nesting_level){.is_list = *at == '['};
            ++open->depth;
        } else if ((*at == ']' || *at == '}') && open->depth > 0) {
            --open->depth;
        }
    }
}

/* Spells the levels from `first` on as a field, such as "base: points[2][0]". */
static void spell_field(const nesting *open, size_t first, char *field, size_t size)
{
    field[0] = '\0';
    for (size_t i = first; i < open->depth && i < DEEPEST_NAMED; ++i) {
        const nesting_level *level = &open->levels[i];
        const size_t used = strlen(field);
        const int shown = level->key_length < LONGEST_KEY ? (int)level->key_length : LONGEST_KEY;
        if (level->is_list)
            (void)snprintf(field + used, size - used, "[%zu]", level->index);
        else if (level->key)
            (void)snprintf(field + used, size - used, "%s%.*s", used ? ": " : "", shown, level->key);
    }
}

static bool is_within_surface(const nesting *open)
{
    static const char key[] = "surfaces";
    const nesting_level *top = &open->levels[0];
    return open->depth >= 2 && open->levels[1].is_list && top->key && top->key_length == sizeof key - 1 &&
           memcmp(top->key, key, sizeof key - 1) == 0;
}

static const char *advice_for(const json_error_t *fault)
{
    if (json_error_code(fault) == json_error_invalid_utf8)
        return "; save the file as UTF-8";
    if (json_error_code(fault) == json_error_premature_end_of_input)
        return "; the file seems to be cut short";
    if (strstr(fault->text, "near 'NaN'") || strstr(fault->text, "near 'Infinity'"))
        return "; numbers must be finite";
    if (strstr(fault->text, "string or '}' expected near '}'") || strstr(fault->text, "token near ']'"))
        return "; is there a comma after the last item?";
    return strstr(fault->text, "near '/'") ? "; JSON has no comments" : "";
}

static ssi_status explain_fault(const byte_buffer *text, const json_error_t *fault, ssi_error *error)
{
    const bool holds_null = json_error_code(fault) == json_error_null_character;
    const char *reason =
        holds_null ? "a text holds \\u0000" : fault->text; /* Jansson would cite its own flag. */
    (void)ssi_fail(error, SSI_BAD_INPUT, "not valid JSON at line %d, column %d: %s%s", fault->line,
                   fault->column, reason, advice_for(fault));
    /* The position is just past the token at fault, which may be a bracket or a comma. */
    const size_t position = fault->position > 0 ? (size_t)fault->position - 1 : 0;
    nesting open = {0};
    find_nesting(text->bytes, text->bytes + (position < text->size ? position : text->size), &open);
    const bool within_surface = is_within_surface(&open);
    char field[128];
    spell_field(&open, within_surface ? 2 : 0, field, sizeof field);
    if (field[0] != '\0')
        (void)ssi_within(error, SSI_BAD_INPUT, field);
    return within_surface ? ssi_within_surface(error, SSI_BAD_INPUT, open.levels[1].index, "")
                          : SSI_BAD_INPUT;
}

ssi_status ssi_json_parse(const byte_buffer *text, json_t **document, ssi_error *error)
{
    json_error_t fault = {0};
    *document = json_loadb(text->bytes, text->size, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &fault);
    if (*document)
        return SSI_OK;
    /* Where memory runs out in the parser, Jansson leaves no text. */
    if (fault.text[0] == '\0' || json_error_code(&fault) == json_error_out_of_memory)
        return ssi_report(error, SSI_NO_MEMORY);
    return explain_fault(text, &fault, error);
}
