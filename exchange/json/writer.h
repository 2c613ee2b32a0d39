/* Writing JSON straight into a buffer, which records a failure. Each function appends one member of the open
 * object, or with NULL for `key` one item of the open list. */
#ifndef SSI_EXCHANGE_JSON_WRITER_H
#define SSI_EXCHANGE_JSON_WRITER_H

#include "exchange/buffer.h"
#include "exchange/json/value.h"
#include "ssi/exchange.h"

void ssi_json_open_object(byte_buffer *out, const char *key);
void ssi_json_close_object(byte_buffer *out);
void ssi_json_open_list(byte_buffer *out, const char *key);
void ssi_json_close_list(byte_buffer *out);

/* JSON cannot spell infinity, which becomes null. */
void ssi_json_put_number(byte_buffer *out, const char *key, double value);

/* SSI_NO_INDEX becomes null. */
void ssi_json_put_whole(byte_buffer *out, const char *key, size_t value);

void ssi_json_put_flag(byte_buffer *out, const char *key, bool value);

/* Leaves out a text that is NULL or empty. */
void ssi_json_put_text(byte_buffer *out, const char *key, const char *text);

void ssi_json_put_numbers(byte_buffer *out, const char *key, const double *values, size_t count);
void ssi_json_put_wholes(byte_buffer *out, const char *key, const size_t *values, size_t count);
void ssi_json_put_rows(byte_buffer *out, const char *key, const double *values, size_t rows, size_t columns);
void ssi_json_put_box(byte_buffer *out, const char *key, const double box[2][2]);
void ssi_json_put_spline(byte_buffer *out, const char *key, const ssi_spline *spline);
void ssi_json_put_shape(byte_buffer *out, const char *key, const ssi_shape *shape);

/* Appends the members of an object that is open. */
void ssi_json_put_definition(byte_buffer *out, const ssi_definition *definition);

typedef void json_filler(byte_buffer *out, const void *source, size_t index);

/* A list of objects, whose members `fill` appends. */
void ssi_json_put_objects(byte_buffer *out, const char *key, size_t count, json_filler *fill,
                          const void *source);

/* The same for a list of the file itself, which has an object to a line. */
void ssi_json_put_lines(byte_buffer *out, const char *key, size_t count, json_filler *fill,
                        const void *source);

/* Starts a line for the next item of the open list, or for the end of that list. */
void ssi_json_new_line(byte_buffer *out, bool at_end);

/* Opens the file's object with its format and version. */
void ssi_json_begin_file(byte_buffer *out, const char *format);
ssi_status ssi_json_end_file(byte_buffer *out, ssi_error *error);

#endif
