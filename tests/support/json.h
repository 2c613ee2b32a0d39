/* Looking into the JSON that the product writes. */
#ifndef SSI_TESTS_SUPPORT_JSON_H
#define SSI_TESTS_SUPPORT_JSON_H

#include <jansson.h>

/* Release it with json_decref(). */
json_t *ssi_test_load_json(const char *file);

/* The value at a path such as "pairs/0/curves". The test fails if there is none, or it has another type. */
const json_t *ssi_value_at(const json_t *root, const char *path);
double ssi_number_at(const json_t *root, const char *path);
const char *ssi_text_at(const json_t *root, const char *path);
size_t ssi_count_at(const json_t *root, const char *path);

#endif
