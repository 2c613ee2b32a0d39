/* Taking numbers out of parsed JSON. A failure names the field, down to the item: "points[2][0]: ...". */
#ifndef SSI_EXCHANGE_JSON_FIELDS_H
#define SSI_EXCHANGE_JSON_FIELDS_H

#include "exchange/json/value.h"
#include "kernel/base/memory.h"
#include "kernel/base/watch.h"

enum {
    DEEPEST_TABLE = 3
};

/* A number (rank 0), a list of numbers (rank 1), a list of such lists, and so on. */
typedef struct table_shape {
    size_t rank;
    size_t extent[DEEPEST_TABLE];
} table_shape;

/* SSI_BAD_INPUT, with "<field>: expected <wanted>, found <what the value is>". NULL is a missing value. */
ssi_status ssi_json_mismatch(ssi_error *error, const char *field, const char *wanted,
                             const json_value *value);

/* Copies a value of exactly this shape, row by row. */
ssi_status ssi_json_read_table(const json_value *value, const char *field, table_shape shape, double *numbers,
                               ssi_error *error);

/* As ssi_json_read_table, into new memory. */
ssi_status ssi_json_take_table(const json_value *value, const char *field, table_shape shape, arena *memory,
                               watch *hook, double **numbers, ssi_error *error);

#endif
