/* Writing JSON. A builder returns a new value, or NULL once memory has run out. Every function takes over
 * the values that it is given and passes a NULL on, so one check at the end serves. */
#ifndef SSI_EXCHANGE_JSON_VALUES_H
#define SSI_EXCHANGE_JSON_VALUES_H

#include "exchange/buffer.h"
#include "ssi/exchange.h"

#include <jansson.h>

enum {
    JSON_FORMAT_VERSION = 1
};

/* Whole numbers below this are read back exactly. */
#define JSON_EXACT_WHOLE (UINT64_C(1) << 53U)

json_t *ssi_json_with(json_t *object, const char *key, json_t *value);

/* Leaves out a name that is NULL or empty. */
json_t *ssi_json_with_name(json_t *object, const char *key, const char *name);

json_t *ssi_json_and(json_t *list, json_t *item);

/* JSON cannot spell infinity, which becomes null. */
json_t *ssi_json_number(double value);

json_t *ssi_json_whole(size_t value);
json_t *ssi_json_numbers(const double *values, size_t count);
json_t *ssi_json_rows(const double *values, size_t rows, size_t columns);
json_t *ssi_json_box(const double box[2][2]);
json_t *ssi_json_from_spline(const ssi_spline *spline);
json_t *ssi_json_from_shape(const ssi_shape *shape);
json_t *ssi_json_from_definition(const ssi_definition *definition);

void ssi_json_append(json_t *value, byte_buffer *contents);

/* Opens the file's object with its format and version. */
void ssi_json_begin_file(const char *format, byte_buffer *contents);

typedef json_t *json_item(const void *source, size_t index);

/* Appends a further member of the file's object: a list with an item to a line, so that only one item's tree
 * is in memory at a time. */
void ssi_json_append_list(const char *key, size_t count, json_item *item, const void *source,
                          byte_buffer *contents);

#endif
