/* Parsing JSON text. */
#ifndef SSI_EXCHANGE_JSON_SYNTAX_H
#define SSI_EXCHANGE_JSON_SYNTAX_H

#include "exchange/buffer.h"
#include "exchange/json/value.h"
#include "kernel/base/memory.h"

/* A fault is named by its line and column, and by the surface and field that it lies in. The values lie in
 * `memory`. On failure the root is null. */
ssi_status ssi_json_parse(const byte_buffer *text, watch *hook, arena *memory, json_value *root,
                          ssi_error *error);

#endif
