/* RFC 8259, into Jansson's values. Jansson's own parser cannot be cancelled, and goes on after an allocation
 * has failed, with a character of the token missing. */
#include "exchange/json/syntax.h"

#include "exchange/json/fault.h"
#include "exchange/utf8.h"
#include "kernel/base/error.h"
#include "kernel/base/limits.h"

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

/* A function that gives NULL or false has set `status`, unless memory ran out or the caller cancelled. */
typedef struct parser {
    const byte_buffer *text; /* The zero byte after it ends every token. */
    const char *at;
    const json_level *level;
    byte_buffer decoded;
    watch *hook;
    ssi_status status;
    ssi_error *error;
} parser;

static json_t *parse_value(parser *in);

static json_t *refuse(parser *in, const char *reason)
{
    in->status = ssi_json_explain(in->text, in->at, in->level, reason, in->error);
    return NULL;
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

static json_t *parse_number(parser *in)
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
    const double value = valid ? strtod(start, NULL) : 0;
    if (valid && isfinite(value))
        return json_real(value);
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
static json_t *parse_text(parser *in)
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
    if (in->decoded.failed)
        return NULL;
    return json_stringn_nocheck(in->decoded.size > 0 ? in->decoded.bytes : "", in->decoded.size);
}

static bool parse_member(parser *in, json_t *object, json_level *level)
{
    skip_space(in);
    const char *start = in->at;
    json_t *key = accept(in, "\"") ? parse_text(in) : refuse(in, "expected a key in double quotes");
    if (!key)
        return false;
    const char *name = level->key = json_string_value(key);
    json_t *value = NULL;
    skip_space(in);
    if (json_object_get(object, name)) {
        in->at = start;
        value = refuse(in, "duplicate object key");
    } else {
        value = accept(in, ":") ? parse_value(in) : refuse(in, "expected ':'");
    }
    const bool added = value && json_object_set_new_nocheck(object, name, value) == 0;
    level->key = NULL;
    json_decref(key);
    return added;
}

static bool parse_items(parser *in, json_t *container, json_level *level)
{
    const char *closer = level->is_list ? "]" : "}";
    skip_space(in);
    if (accept(in, closer))
        return true;
    for (;; ++level->index) {
        if (level->is_list ? json_array_append_new(container, parse_value(in)) != 0
                           : !parse_member(in, container, level))
            return false;
        skip_space(in);
        if (accept(in, closer))
            return true;
        if (!accept(in, ","))
            return refuse(in, level->is_list ? "expected ',' or ']'" : "expected ',' or '}'") != NULL;
        skip_space(in);
        if (*in->at == *closer)
            return refuse(in, "is there a comma after the last item?") != NULL;
    }
}

/* From after the opening bracket. */
static json_t *parse_container(parser *in, bool is_list)
{
    json_level level = {
        .outer = in->level, .depth = in->level ? in->level->depth + 1 : 1, .is_list = is_list};
    if (level.depth > DEEPEST_NESTING) {
        char cause[64];
        (void)snprintf(cause, sizeof cause, "values are nested more than %d deep", DEEPEST_NESTING);
        return refuse(in, cause);
    }
    json_t *container = is_list ? json_array() : json_object();
    in->level = &level;
    const bool parsed = container && parse_items(in, container, &level);
    in->level = level.outer;
    if (parsed)
        return container;
    json_decref(container);
    return NULL;
}

static json_t *parse_value(parser *in)
{
    if (!watch_goes_on(in->hook, STEPS_PER_VALUE))
        return NULL;
    skip_space(in);
    if (*in->at == '[' || *in->at == '{')
        return parse_container(in, *in->at++ == '[');
    if (accept(in, "\""))
        return parse_text(in);
    if (accept(in, "true"))
        return json_true();
    if (accept(in, "false"))
        return json_false();
    return accept(in, "null") ? json_null() : parse_number(in);
}

ssi_status ssi_json_parse(const byte_buffer *text, watch *hook, json_t **document, ssi_error *error)
{
    parser in = {text, text->bytes ? text->bytes : "", .decoded.hook = hook, .hook = hook, .error = error};
    *document = parse_value(&in);
    ssi_buffer_release(&in.decoded);
    skip_space(&in);
    if (*document && in.at != text->bytes + text->size) {
        json_decref(*document);
        *document = refuse(&in, "expected the end of the file");
    }
    if (*document || in.status != SSI_OK)
        return in.status;
    return ssi_report(error, watch_status(hook, SSI_NO_MEMORY));
}
