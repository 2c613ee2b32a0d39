#include "exchange/json/fields.h"

#include "kernel/base/error.h"

#include <stdio.h>
#include <string.h>

static void describe(const json_value *value, char *text, size_t size)
{
    if (json_is(value, JSON_KIND_LIST))
        (void)snprintf(text, size, "a list of %zu", json_length(value));
    else if (json_is(value, JSON_KIND_NUMBER))
        (void)snprintf(text, size, "%.15g", json_number(value));
    else if (json_is(value, JSON_KIND_TEXT))
        (void)snprintf(text, size, "the text \"%.*s\"", (int)strcspn(json_text(value), "\n\r"),
                       json_text(value));
    else if (json_is_flag(value))
        (void)snprintf(text, size, "%s", json_is(value, JSON_KIND_TRUE) ? "true" : "false");
    else
        (void)snprintf(text, size, "%s", json_is(value, JSON_KIND_OBJECT) ? "an object" : "null");
}

ssi_status ssi_json_mismatch(ssi_error *error, const char *field, const char *wanted, const json_value *value)
{
    if (!value)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: missing; expected %s", field, wanted);
    char found[80];
    describe(value, found, sizeof found);
    return ssi_fail(error, SSI_BAD_INPUT, "%s: expected %s, found %s", field, wanted, found);
}

typedef struct table_walk {
    const char *field;
    table_shape shape;
    size_t index[DEEPEST_TABLE];
    double *numbers; /* NULL to check the shape alone. */
    size_t count;
    ssi_error *error;
    watch *hook;
} table_walk;

static ssi_status fail_at(const table_walk *walk, size_t depth, const json_value *value)
{
    char field[96], wanted[64] = "a number";
    (void)snprintf(field, sizeof field, "%s", walk->field);
    for (size_t i = 0; i < depth; ++i) {
        const size_t used = strlen(field);
        (void)snprintf(field + used, sizeof field - used, "[%zu]", walk->index[i]);
    }
    if (depth < walk->shape.rank)
        (void)snprintf(wanted, sizeof wanted, "a list of %zu %s", walk->shape.extent[depth],
                       depth + 1 == walk->shape.rank ? "numbers" : "lists");
    return ssi_json_mismatch(walk->error, field, wanted, value);
}

static ssi_status walk_table(table_walk *walk, size_t depth, const json_value *value)
{
    if (depth == walk->shape.rank || depth == DEEPEST_TABLE) {
        if (!json_is(value, JSON_KIND_NUMBER))
            return fail_at(walk, depth, value);
        if (walk->numbers)
            walk->numbers[walk->count] = json_number(value);
        ++walk->count;
        return SSI_OK;
    }
    if (!json_is(value, JSON_KIND_LIST) || json_length(value) != walk->shape.extent[depth])
        return fail_at(walk, depth, value);
    ssi_status status = watch_goes_on(walk->hook, 4) ? SSI_OK : ssi_report(walk->error, SSI_CANCELLED);
    for (size_t i = 0; status == SSI_OK && i < walk->shape.extent[depth]; ++i) {
        walk->index[depth] = i;
        status = walk_table(walk, depth + 1, json_item(value, i));
    }
    return status;
}

ssi_status ssi_json_read_table(const json_value *value, const char *field, table_shape shape, double *numbers,
                               ssi_error *error)
{
    table_walk walk = {.field = field, .shape = shape, .error = error};
    walk.numbers = numbers;
    return walk_table(&walk, 0, value);
}

ssi_status ssi_json_take_table(const json_value *value, const char *field, table_shape shape, arena *memory,
                               watch *hook, double **numbers, ssi_error *error)
{
    /* The shape is checked first, so that a ragged file cannot ask for more memory than it fills. */
    table_walk walk = {.field = field, .shape = shape, .error = error, .hook = hook};
    const ssi_status status = walk_table(&walk, 0, value);
    if (status != SSI_OK)
        return status;
    *numbers = ssi_arena_take(memory, walk.count, sizeof **numbers);
    if (!*numbers)
        return ssi_report(error, SSI_NO_MEMORY);
    walk.numbers = *numbers;
    walk.count = 0;
    return walk_table(&walk, 0, value);
}
