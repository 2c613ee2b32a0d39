/* Parses the attributes of one instance, which the index has found to be whole. */
#include "exchange/step/file.h"
#include "exchange/step/tokens.h"

#include <string.h>

enum {
    SHORT_LIST = 12 /* Lists up to this long are gathered on the stack. */
};

/* Each parser returns what follows its value, or NULL after a fault. */
static const char *parse_value(const step_entity *owner, const char *at, size_t depth, step_value *value);

static const char *fail_near(const step_entity *owner, const char *at, const char *expected)
{
    size_t shown = 0;
    while (shown < 24 && at[shown] >= ' ' && at[shown] <= '~' && at[shown] != ';')
        ++shown;
    ssi_step_fail(owner, "expected %s at \"%.*s\"", expected, (int)shown, at);
    return NULL;
}

/* The records of a complex instance have no commas between them. */
static const char *parse_list(const step_entity *owner, const char *at, size_t depth, bool commas,
                              step_value *list)
{
    if (*at != '(')
        return fail_near(owner, at, "'('");
    if (depth > DEEPEST_LIST) {
        ssi_step_fail(owner, "its lists are nested more than %d deep", DEEPEST_LIST);
        return NULL;
    }
    step_file *file = owner->file;
    step_value first[SHORT_LIST];
    ARRAY_OF(step_value) items = {first, 0, SHORT_LIST};
    for (at = ssi_step_skip_space(at + 1); *at != ')'; at = ssi_step_skip_space(at)) {
        if (commas && items.count > 0) {
            if (*at != ',')
                return fail_near(owner, at, "',' or ')'");
            at = ssi_step_skip_space(at + 1);
        }
        step_value item = {0};
        at = parse_value(owner, at, depth + 1, &item);
        if (!at || !ssi_step_goes_on(file, 4) ||
            !ssi_step_allocated(file, items.count < UINT32_MAX && ARRAY_PUSH(file->values, items, item)))
            return NULL;
    }
    step_value *kept = items.items;
    if (kept == first) {
        kept = ssi_arena_take(file->values, items.count, sizeof *kept);
        (void)ssi_step_allocated(file, kept != NULL);
        if (!kept)
            return NULL;
        memcpy(kept, first, items.count * sizeof *kept);
    }
    *list = (step_value){.kind = STEP_LIST, .count = (uint32_t)items.count, .items = kept};
    return at + 1;
}

static const char *parse_record(const step_entity *owner, const char *at, size_t depth, step_value *record)
{
    char word[STEP_WORD_SIZE];
    const char *open = ssi_step_skip_space(ssi_step_scan_word(at, word));
    if (*open != '(')
        return fail_near(owner, at, "a value");
    at = parse_list(owner, open, depth, true, record);
    record->kind = STEP_RECORD;
    record->type = (uint16_t)(depth > 0 ? ssi_step_type_named(word) : owner->type);
    return at;
}

static const char *parse_enumeration(const step_entity *owner, const char *at, step_value *value)
{
    char word[STEP_WORD_SIZE];
    *value = (step_value){.kind = STEP_ENUMERATION, .text = ssi_step_skip_space(at + 1)};
    const char *close = ssi_step_scan_word(value->text, word);
    return *close == '.' ? close + 1 : fail_near(owner, at, "an enumeration such as .T.");
}

/* A binary value, in double quotes, is kept as a string. */
static const char *parse_string(const step_entity *owner, const char *at, step_value *value)
{
    const char *close = *at == '"' ? strchr(at + 1, '"') : NULL;
    const char *next = *at == '"' ? (close ? close + 1 : NULL) : ssi_step_skip_string(at);
    if (!next || next - at > UINT32_MAX)
        return fail_near(owner, at, "a closed string");
    *value = (step_value){.kind = STEP_STRING, .count = (uint32_t)(next - at - 2), .text = at + 1};
    return next;
}

static const char *parse_value(const step_entity *owner, const char *at, size_t depth, step_value *value)
{
    const char *next = NULL;
    switch (*at) {
    case '#':
        value->kind = STEP_REFERENCE;
        next = ssi_step_scan_id(at, &value->id);
        return next ? next : fail_near(owner, at, "an entity's number");
    case '$':
    case '*':
        return at + 1;
    case '(':
        return parse_list(owner, at, depth, true, value);
    case '\'':
    case '"':
        return parse_string(owner, at, value);
    default:
        break;
    }
    if (*at == '.' && !step_is_digit(at[1]))
        return parse_enumeration(owner, at, value);
    if (step_is_letter(*at) || *at == '!')
        return parse_record(owner, at, depth, value);
    value->kind = STEP_NUMBER;
    next = ssi_step_scan_number(at, &value->number);
    return next ? next : fail_near(owner, at, "a finite number or another value");
}

static const step_value *find_record(const step_value *parts, step_type type)
{
    for (size_t i = 0; i < parts->count; ++i) {
        if (parts->items[i].kind == STEP_RECORD && parts->items[i].type == type)
            return &parts->items[i];
    }
    return NULL;
}

/* Lays out the records of the leading type and its supertypes as a simple instance would have them. */
static void parse_complex(step_entity *entity)
{
    step_file *file = entity->file;
    const size_t count = ssi_step_attribute_count(entity->type);
    step_value *values = ssi_step_take(file, file->values, count + 1, sizeof *values);
    const char *end = values ? parse_list(entity, entity->instance->text, 0, false, &values[count]) : NULL;
    if (!end || !ssi_step_spend(entity, (size_t)(end - entity->instance->text)))
        return;
    for (step_type type = entity->type; type != STEP_UNKNOWN; type = ssi_step_supertype(type)) {
        const step_value *record = find_record(&values[count], type);
        const size_t first = ssi_step_attribute_count(ssi_step_supertype(type));
        const size_t own = ssi_step_attribute_count(type) - first;
        for (size_t i = 0; record && i < own && i < record->count; ++i)
            values[first + i] = record->items[i];
    }
    entity->items = values;
    entity->count = count;
    entity->parts = &values[count];
}

static void parse_simple(step_entity *entity)
{
    step_value record = {0};
    const char *end = parse_record(entity, entity->instance->text, 0, &record);
    if (!end || !ssi_step_spend(entity, (size_t)(end - entity->instance->text)))
        return;
    entity->items = record.items;
    entity->count = record.count;
}

step_entity ssi_step_open(step_file *file, step_instance *instance)
{
    if (!instance || !step_ok(file))
        return (step_entity){.file = file};
    step_entity entity = {.file = file, .instance = instance, .type = instance->type};
    if (*instance->text == '(')
        parse_complex(&entity);
    else
        parse_simple(&entity);
    return step_ok(file) ? entity : (step_entity){.file = file};
}

bool ssi_step_part(const step_entity *entity, step_type type, step_entity *part)
{
    *part = (step_entity){.file = entity->file, .instance = entity->instance, .type = type};
    if (entity->parts) {
        const step_value *record = find_record(entity->parts, type);
        part->items = record ? record->items : NULL;
        part->count = record ? record->count : 0;
        return record != NULL;
    }
    const size_t inherited = ssi_step_attribute_count(ssi_step_supertype(type));
    if (!ssi_step_is_a(entity->type, type) || !entity->instance || entity->count < inherited)
        return false;
    part->items = entity->items + inherited;
    part->count = entity->count - inherited;
    return true;
}
