#include "tests/support/json.h"

#include <check.h>
#include <stdlib.h>
#include <string.h>

json_t *ssi_test_load_json(const char *file)
{
    json_error_t fault;
    json_t *root = json_load_file(file, JSON_REJECT_DUPLICATES, &fault);
    ck_assert_msg(root != NULL, "%s: %s", file, fault.text);
    return root;
}

const json_t *ssi_value_at(const json_t *root, const char *path)
{
    const json_t *value = root;
    for (const char *step = path; *step; step += *step == '/') {
        const size_t length = strcspn(step, "/");
        value = json_is_array(value) ? json_array_get(value, strtoul(step, NULL, 10))
                                     : json_object_getn(value, step, length);
        step += length;
    }
    ck_assert_msg(value != NULL, "nothing at %s", path);
    return value;
}

double ssi_number_at(const json_t *root, const char *path)
{
    const json_t *value = ssi_value_at(root, path);
    ck_assert_msg(json_is_number(value), "no number at %s", path);
    return json_number_value(value);
}

const char *ssi_text_at(const json_t *root, const char *path)
{
    const json_t *value = ssi_value_at(root, path);
    ck_assert_msg(json_is_string(value), "no text at %s", path);
    return json_string_value(value);
}

size_t ssi_count_at(const json_t *root, const char *path)
{
    const json_t *value = ssi_value_at(root, path);
    ck_assert_msg(json_is_array(value), "no list at %s", path);
    return json_array_size(value);
}
