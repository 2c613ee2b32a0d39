/* Parsing JSON text. */
#ifndef SSI_EXCHANGE_JSON_SYNTAX_H
#define SSI_EXCHANGE_JSON_SYNTAX_H

#include "exchange/buffer.h"
#include "ssi/base.h"

#include <jansson.h>

/* Every number becomes a finite real. A fault is named by its line and column, and by the surface and field
 * that it lies in. The caller releases *document, which is NULL on failure. */
ssi_status ssi_json_parse(const byte_buffer *text, watch *hook, json_t **document, ssi_error *error);

#endif
