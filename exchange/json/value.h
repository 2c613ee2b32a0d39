/* A parsed JSON value. Each function takes NULL for a value that is missing, and gives zero or NULL for a
 * value of another kind. */
#ifndef SSI_EXCHANGE_JSON_VALUE_H
#define SSI_EXCHANGE_JSON_VALUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum {
    JSON_FORMAT_VERSION = 1 /* Of the files that ssi writes. */
};

/* Whole numbers below this are read back exactly. */
#define JSON_EXACT_WHOLE (UINT64_C(1) << 53U)

typedef enum json_kind {
    JSON_KIND_NULL,
    JSON_KIND_FALSE,
    JSON_KIND_TRUE,
    JSON_KIND_NUMBER,
    JSON_KIND_TEXT,
    JSON_KIND_LIST,
    JSON_KIND_OBJECT
} json_kind;

typedef struct json_value {
    json_kind kind;
    uint32_t
        count; /* Of items or members. A file has two bytes for each, so its limit keeps this in range. */
    union {
        double number;    /* Finite. */
        const char *text; /* UTF-8. */
        const struct json_value *items;
        const struct json_member *members; /* In the order of their keys. */
    };
} json_value;

typedef struct json_member {
    const char *key;
    const char *place; /* Where it starts in the text. */
    json_value value;
} json_member;

static inline bool json_is(const json_value *value, json_kind kind)
{
    return value && value->kind == kind;
}

static inline bool json_is_flag(const json_value *value)
{
    return json_is(value, JSON_KIND_TRUE) || json_is(value, JSON_KIND_FALSE);
}

/* Neither missing nor null. */
static inline bool json_is_given(const json_value *value)
{
    return value && value->kind != JSON_KIND_NULL;
}

static inline double json_number(const json_value *value)
{
    return json_is(value, JSON_KIND_NUMBER) ? value->number : 0;
}

/* Empty unless it is a text. */
static inline const char *json_text(const json_value *value)
{
    return json_is(value, JSON_KIND_TEXT) ? value->text : "";
}

static inline size_t json_length(const json_value *list)
{
    return json_is(list, JSON_KIND_LIST) ? list->count : 0;
}

static inline const json_value *json_item(const json_value *list, size_t index)
{
    return index < json_length(list) ? &list->items[index] : NULL;
}

static inline const json_value *json_get(const json_value *object, const char *key)
{
    for (size_t low = 0, high = json_is(object, JSON_KIND_OBJECT) ? object->count : 0; low < high;) {
        const size_t middle = (low + high) / 2;
        const int order = strcmp(key, object->members[middle].key);
        if (order == 0)
            return &object->members[middle].value;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return NULL;
}

#endif
