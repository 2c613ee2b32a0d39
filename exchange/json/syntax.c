/* RFC 8259. */
#include "exchange/json/syntax.h"

#include "exchange/json/fault.h"
#include "exchange/utf8.h"
#include "kernel/base/error.h"
#include "kernel/base/limits.h"
#include "kernel/base/sort.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    STEPS_PER_VALUE = 16, /* For the watch. */
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    AFTER_SURROGATES = 0xE000,
    FIRST_ASTRAL = 0x10000
};

/* A function that gives false has set `status`, unless memory ran out or the caller cancelled. */
typedef struct parser {
    const byte_buffer *text; /* The zero byte after it ends every token. */
    const char *at;
    const json_level *level;
    byte_buffer decoded;
    byte_buffer pending; /* The items and members of the lists and objects that are open. */
    arena *memory;
    watch *hook;
    ssi_status status;
    ssi_error *error;
} parser;

static bool parse_value(parser *in, json_value *value);

static bool refuse(parser *in, const char *reason)
{
    in->status = ssi_json_explain(in->text, in->at, in->level, reason, in->error);
    return false;
}

static void skip_space(parser *in)
{
    in->at += strspn(in->at, " \t\n\r");
}

static bool accept(parser *in, const char *word)
{
    const bool found = *in->at == *word && strncmp(in->at, word, strlen(word)) == 0;
    in->at += found ? strlen(word) : 0;
    return found;
}

static bool accept_digits(parser *in)
{
    const char *start = in->at;
    while (*in->at >= '0' && *in->at <= '9')
        ++in->at;
    return in->at > start;
}

static bool parse_number(parser *in, json_value *value)
{
    const char *start = in->at;
    (void)accept(in, "-");
    bool valid = accept(in, "0") ? !accept_digits(in) : accept_digits(in);
    if (valid && accept(in, "."))
        valid = accept_digits(in);
    if (valid && (accept(in, "e") || accept(in, "E"))) {
        (void)(accept(in, "+") || accept(in, "-"));
        valid = accept_digits(in);
    }
    *value = (json_value){JSON_KIND_NUMBER, .number = valid ? strtod(start, NULL) : 0};
    if (valid && isfinite(value->number))
        return true;
    in->at = *in->at ? start : in->at;
    return refuse(in, valid ? "the number is too large" : "expected a value");
}

static bool accept_code_unit(parser *in, uint32_t *unit)
{
    if (in->at[0] != '\\' || in->at[1] != 'u' || strspn(in->at + 2, "0123456789abcdefABCDEF") < 4)
        return false;
    const char digits[] = {in->at[2], in->at[3], in->at[4], in->at[5], '\0'};
    *unit = (uint32_t)strtoul(digits, NULL, 16);
    in->at += 6;
    return true;
}

/* Reads one character of a text. Returns what is wrong with it, or NULL. */
static const char *parse_character(parser *in, uint32_t *code)
{
    static const char escapes[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    if ((unsigned char)*in->at < ' ')
        return "a text is not closed, or holds a control character";
    if (*in->at != '\\') {
        const size_t room = in->text->size - (size_t)(in->at - in->text->bytes);
        const size_t size = read_utf8((const unsigned char *)in->at, room, code);
        in->at += size;
        return size > 0 ? NULL : "a text is in another encoding; save the file as UTF-8";
    }
    const char *escape = in->at[1] ? strchr(escapes, in->at[1]) : NULL;
    if (escape) {
        *code = (uint32_t)meanings[escape - escapes];
        in->at += 2;
        return NULL;
    }
    if (!accept_code_unit(in, code))
        return "unknown escape";
    uint32_t low = 0;
    if (*code >= HIGH_SURROGATE && *code < LOW_SURROGATE && accept_code_unit(in, &low) &&
        low >= LOW_SURROGATE && low < AFTER_SURROGATES)
        *code = FIRST_ASTRAL + ((*code - HIGH_SURROGATE) << 10U) + (low - LOW_SURROGATE);
    if (*code == 0)
        return "a text holds \\u0000";
    return is_character(*code) ? NULL : "a text holds half of a surrogate pair";
}

/* From after the opening quote. */
static bool parse_text(parser *in, const char **text)
{
    in->decoded.size = 0;
    while (!in->decoded.failed && !accept(in, "\"")) {
        const char *start = in->at;
        uint32_t code = 0;
        const char *fault = parse_character(in, &code);
        if (fault) {
            in->at = start;
            return refuse(in, fault);
        }
        ssi_buffer_append_character(&in->decoded, code);
    }
    *text = in->decoded.failed      ? NULL
            : in->decoded.size == 0 ? ""
                                    : ssi_arena_copy(in->memory, in->decoded.bytes, in->decoded.size + 1, 1);
    return *text != NULL;
}

static bool parse_member(parser *in, json_level *level, json_member *member)
{
    member->place = in->at;
    if (!accept(in, "\""))
        return refuse(in, "expected a key in double quotes");
    if (!parse_text(in, &member->key))
        return false;
    level->key = member->key;
    skip_space(in);
    const bool parsed = accept(in, ":") ? parse_value(in, &member->value) : refuse(in, "expected ':'");
    level->key = NULL;
    return parsed;
}

static bool parse_items(parser *in, json_level *level)
{
    const char *closer = level->is_list ? "]" : "}";
    skip_space(in);
    if (accept(in, closer))
        return true;
    for (;; ++level->index) {
        json_member member = {0};
        if (!(level->is_list ? parse_value(in, &member.value) : parse_member(in, level, &member)))
            return false;
        if (level->is_list)
            ssi_buffer_append(&in->pending, &member.value, sizeof member.value);
        else
            ssi_buffer_append(&in->pending, &member, sizeof member);
        if (in->pending.failed)
            return false;
        skip_space(in);
        if (accept(in, closer))
            return true;
        if (!accept(in, ","))
            return refuse(in, level->is_list ? "expected ',' or ']'" : "expected ',' or '}'");
        skip_space(in);
        if (*in->at == *closer)
            return refuse(in, "is there a comma after the last item?");
    }
}

static int compare_members(const void *first, const void *second)
{
    const json_member *a = first, *b = second;
    const int order = strcmp(a->key, b->key);
    return order != 0 ? order : (a->place > b->place) - (a->place < b->place);
}

static bool sort_members(parser *in, json_level *level, json_member *members, size_t count)
{
    if (!ssi_sort(in->hook, members, count, sizeof *members, compare_members))
        return false;
    for (size_t i = 1; i < count; ++i) {
        if (strcmp(members[i - 1].key, members[i].key) == 0) {
            in->at = members[i].place;
            level->key = members[i].key;
            return refuse(in, "duplicate object key");
        }
    }
    return true;
}

/* Moves what is pending from `start` on into the container's own memory. */
static bool close_container(parser *in, json_level *level, size_t start, json_value *container)
{
    const size_t bytes = in->pending.size - start;
    const size_t count = bytes / (level->is_list ? sizeof(json_value) : sizeof(json_member));
    *container = (json_value){level->is_list ? JSON_KIND_LIST : JSON_KIND_OBJECT, .count = (uint32_t)count};
    if (count == 0)
        return true;
    void *kept = ssi_arena_take(in->memory, bytes, 1);
    if (!kept || !ssi_fill_watched(in->hook, kept, in->pending.bytes + start, 0, bytes))
        return false;
    in->pending.size = start;
    if (level->is_list)
        container->items = kept;
    else
        container->members = kept;
    return level->is_list || sort_members(in, level, kept, count);
}

/* From after the opening bracket. */
static bool parse_container(parser *in, bool is_list, json_value *container)
{
    json_level level = {
        .outer = in->level, .depth = in->level ? in->level->depth + 1 : 1, .is_list = is_list};
    if (level.depth > DEEPEST_NESTING) {
        char cause[64];
        (void)snprintf(cause, sizeof cause, "values are nested more than %d deep", DEEPEST_NESTING);
        return refuse(in, cause);
    }
    const size_t start = in->pending.size;
    in->level = &level;
    const bool parsed = parse_items(in, &level) && close_container(in, &level, start, container);
    in->level = level.outer;
    return parsed;
}

static bool parse_value(parser *in, json_value *value)
{
    if (!watch_goes_on(in->hook, STEPS_PER_VALUE))
        return false;
    watch_progress(in->hook, (size_t)(in->at - in->text->bytes), in->text->size);
    skip_space(in);
    if (*in->at == '[' || *in->at == '{')
        return parse_container(in, *in->at++ == '[', value);
    if (accept(in, "\"")) {
        value->kind = JSON_KIND_TEXT;
        return parse_text(in, &value->text);
    }
    value->kind = accept(in, "true")    ? JSON_KIND_TRUE
                  : accept(in, "false") ? JSON_KIND_FALSE
                                        : JSON_KIND_NULL;
    return value->kind != JSON_KIND_NULL || accept(in, "null") || parse_number(in, value);
}

ssi_status ssi_json_parse(const byte_buffer *text, watch *hook, arena *memory, json_value *root,
                          ssi_error *error)
{
    parser in = {
        text,          text->bytes ? text->bytes : "", .decoded.hook = hook, .memory = memory, .hook = hook,
        .error = error};
    bool parsed = parse_value(&in, root);
    ssi_buffer_release(&in.decoded);
    ssi_buffer_release(&in.pending);
    skip_space(&in);
    if (parsed && in.at != text->bytes + text->size)
        parsed = refuse(&in, "expected the end of the file");
    if (parsed)
        return SSI_OK;
    *root = (json_value){.kind = JSON_KIND_NULL};
    return in.status != SSI_OK ? in.status : ssi_report(error, watch_status(hook, SSI_NO_MEMORY));
}
