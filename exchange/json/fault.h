/* The message for a fault of syntax. NaN, the commonest fault in files that programs write, is one, so it
 * names the field as well as the line. */
#ifndef SSI_EXCHANGE_JSON_FAULT_H
#define SSI_EXCHANGE_JSON_FAULT_H

#include "exchange/buffer.h"

/* An open list, with the index of its current item, or an open object, with its current key. */
typedef struct json_level {
    const struct json_level *outer;
    size_t depth; /* 1 for the outermost. */
    bool is_list;
    size_t index;
    const char *key; /* NULL between members. */
} json_level;

/* Returns SSI_BAD_INPUT. `level` is the innermost that is open at `at`, or NULL. */
ssi_status ssi_json_explain(const byte_buffer *text, const char *at, const json_level *level,
                            const char *reason, ssi_error *error);

#endif
