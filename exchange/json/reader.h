/* Reading the fields of a JSON file. After the first failure every function here does nothing, so an object
 * reads as a list of its fields. What they return lasts as long as the document. */
#ifndef SSI_EXCHANGE_JSON_READER_H
#define SSI_EXCHANGE_JSON_READER_H

#include "exchange/document.h"
#include "exchange/json/fields.h"
#include "exchange/json/keys.h"
#include "kernel/base/watch.h"

typedef struct json_reader {
    ssi_document *document;
    ssi_status status;
    ssi_error *error;
    watch *hook;
    key_log keys;
    bool is_own_model; /* The file says that ssi wrote it. */
} json_reader;

#define ONE_NUMBER ((table_shape){0, {0}})
#define NUMBERS(count) ((table_shape){1, {count}})

/* Each is true while nothing has failed. The first reports a mismatch as ssi_json_mismatch() does. */
bool ssi_json_require(json_reader *reader, bool holds, const char *field, const char *wanted,
                      const json_value *value);
bool ssi_json_require_memory(json_reader *reader, bool granted);

/* Names the item of the file that later warnings are about. */
static inline void json_begin_item(json_reader *reader, const char *list, size_t index)
{
    reader->keys.list = list;
    reader->keys.index = index;
}

void ssi_json_member(json_reader *reader, const json_value *object, const char *key, table_shape shape,
                     double *numbers);
double *ssi_json_table(json_reader *reader, const json_value *value, const char *field, table_shape shape);

/* The object's optional "name"; empty if it has none. */
const char *ssi_json_name(json_reader *reader, const json_value *object);

/* The parts of a spline. The object's "weights" are optional. */
size_t ssi_json_degree(json_reader *reader, const json_value *value, const char *field);
size_t ssi_json_point_count(json_reader *reader, const json_value *list, const char *field, size_t degree);
const double *ssi_json_knots(json_reader *reader, const json_value *list, const char *field, size_t degree,
                             size_t count);
const double *ssi_json_weights(json_reader *reader, const json_value *object, table_shape shape);

/* The curve under a key. Unless it is NULL, `writable` receives its points. */
ssi_spline ssi_json_spline(json_reader *reader, const json_value *object, const char *key, size_t dimension,
                           double **writable);

/* Replaces the document's surfaces by the model that the file's faces make of them. */
void ssi_json_read_faces(json_reader *reader, const json_value *root, const ssi_options *options);

/* Gives a model that was read the history that its file holds. */
void ssi_json_read_history(const json_value *root, ssi_model *model);

#endif
