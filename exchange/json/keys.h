/* Warnings of keys that the reader does not know. A mistyped optional key would silently change the shape. */
#ifndef SSI_EXCHANGE_JSON_KEYS_H
#define SSI_EXCHANGE_JSON_KEYS_H

#include "exchange/json/value.h"
#include "ssi/options.h"

enum {
    MOST_UNKNOWN_KEYS = 16 /* Further ones are only counted. */
};

typedef struct unknown_key {
    const char *key;
    const char *nearest; /* Of the known keys, up to a space; NULL if none is near. */
    const char *list;    /* With `index`, the item of the file that first had it; NULL for the file itself. */
    size_t index;
    size_t uses;
} unknown_key;

/* Start from zero. It refers to the parsed values. */
typedef struct key_log {
    const char *list; /* The item that is being read. */
    size_t index;
    unknown_key keys[MOST_UNKNOWN_KEYS];
    size_t count, further_uses;
} key_log;

/* Both take the known keys with spaces between them. The first is for geometry, and notes every other key.
 * The second is for objects that other programs may add to, and notes only those that are near a known key
 * which the object lacks. */
void ssi_json_note_unknown_keys(key_log *log, const json_value *object, const char *known);
void ssi_json_note_mistyped_keys(key_log *log, const json_value *object, const char *known);

/* One warning for each key, however often it was used. */
void ssi_json_warn_of_keys(const key_log *log, const ssi_options *options);

#endif
