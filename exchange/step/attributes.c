/* Checked access to an instance's attributes, and the messages for what is wrong with them. */
#include "exchange/step/file.h"
#include "exchange/step/tokens.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    REFERENCE_BYTES = 4 /* A list is parsed once, but may be gone through many times. */
};

/* The type as the file spells it, which matters where the reader does not know it. */
static void name_type(const step_instance *instance, char word[STEP_WORD_SIZE])
{
    const char *text = instance->text;
    if (*text == '(')
        text = instance->type != STEP_UNKNOWN ? ssi_step_type_name(instance->type)
                                              : ssi_step_skip_space(text + 1);
    (void)ssi_step_scan_word(text, word);
}

static void name_instance(const step_entity *entity, ssi_status status, ssi_error *error)
{
    char type[STEP_WORD_SIZE];
    name_type(entity->instance, type);
    (void)ssi_fail_within(error, status, "line %zu, #%" PRIu64 " %s",
                          ssi_step_line_at(entity->file, entity->instance->text), entity->instance->id, type);
}

bool ssi_step_check(const step_entity *entity, ssi_status status)
{
    step_file *file = entity->file;
    if (status == SSI_OK || !step_ok(file))
        return step_ok(file);
    file->status = status;
    if (status != SSI_NO_MEMORY && status != SSI_CANCELLED && entity->instance)
        name_instance(entity, status, file->error);
    return false;
}

void ssi_step_fail(const step_entity *entity, const char *format, ...)
{
    if (!step_ok(entity->file))
        return;
    char cause[sizeof entity->file->error->message];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    (void)ssi_step_check(entity, ssi_fail(entity->file->error, SSI_BAD_INPUT, "%s", cause));
}

void ssi_step_warn(const step_entity *entity, const char *format, ...)
{
    if (!step_ok(entity->file) || !entity->instance)
        return;
    ssi_error warning = {0};
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(warning.message, sizeof warning.message, format, arguments);
    va_end(arguments);
    name_instance(entity, SSI_BAD_INPUT, &warning);
    ssi_warn(&entity->file->account.hook.options, "%s", warning.message);
}

bool ssi_step_spend(const step_entity *entity, size_t bytes)
{
    step_file *file = entity->file;
    return step_ok(file) && ssi_step_check(entity, reading_spend(&file->account, bytes, file->error));
}

bool ssi_step_goes_on(step_file *file, size_t steps)
{
    if (step_ok(file) && !watch_goes_on(&file->account.hook, steps))
        file->status = ssi_report(file->error, SSI_CANCELLED);
    return step_ok(file);
}

bool ssi_step_allocated(step_file *file, bool done)
{
    if (!done && step_ok(file))
        file->status = ssi_report(file->error, SSI_NO_MEMORY);
    return done;
}

void *ssi_step_take(step_file *file, arena *memory, size_t count, size_t item_size)
{
    void *taken = step_ok(file) ? ssi_arena_take_zeroed(memory, count, item_size) : NULL;
    (void)ssi_step_allocated(file, taken != NULL);
    return taken;
}

bool ssi_step_enter(const step_entity *entity)
{
    if (!step_ok(entity->file))
        return false;
    if (entity->instance->entered)
        ssi_step_fail(entity, "circular reference: it is defined in terms of itself");
    else if (entity->file->depth >= DEEPEST_NESTING)
        ssi_step_fail(entity, "it is nested more than %d deep", DEEPEST_NESTING);
    if (!step_ok(entity->file))
        return false;
    entity->instance->entered = true;
    ++entity->file->depth;
    return true;
}

void ssi_step_leave(const step_entity *entity)
{
    entity->instance->entered = false;
    --entity->file->depth;
}

static void fail_item(const step_entity *entity, size_t index, const char *cause)
{
    if (entity->attribute > 0)
        ssi_step_fail(entity, "item %zu of attribute %zu %s", index + 1, entity->attribute, cause);
    else
        ssi_step_fail(entity, "attribute %zu %s", index + 1, cause);
}

/* A typed value stands for the one value inside it. */
static const step_value *plain_item(const step_entity *entity, size_t index)
{
    if (index >= entity->count || !step_ok(entity->file))
        return NULL;
    const step_value *value = &entity->items[index];
    while (value->kind == STEP_RECORD && value->count == 1)
        value = value->items;
    return value;
}

static const step_value *expect(const step_entity *entity, size_t index, step_value_kind kind,
                                const char *cause)
{
    const step_value *value = plain_item(entity, index);
    if (value && value->kind == kind)
        return value;
    fail_item(entity, index, value ? cause : "is missing");
    return NULL;
}

step_value_kind ssi_step_kind(const step_entity *entity, size_t index)
{
    const step_value *value = plain_item(entity, index);
    return value ? value->kind : STEP_UNSET;
}

double ssi_step_number(const step_entity *entity, size_t index)
{
    const step_value *value = expect(entity, index, STEP_NUMBER, "must be a number");
    return value ? value->number : 0;
}

size_t ssi_step_whole(const step_entity *entity, size_t index, size_t least, size_t most)
{
    const double number = ssi_step_number(entity, index);
    if (number >= (double)least && number <= (double)most && number == floor(number))
        return (size_t)number;
    char cause[128];
    (void)snprintf(cause, sizeof cause, "must be a whole number from %zu to %zu, not %g", least, most,
                   number);
    fail_item(entity, index, cause);
    return 0;
}

bool ssi_step_is_enumeration(const step_entity *entity, size_t index, const char *name)
{
    if (ssi_step_kind(entity, index) != STEP_ENUMERATION)
        return false;
    char word[STEP_WORD_SIZE];
    (void)ssi_step_scan_word(plain_item(entity, index)->text, word);
    return strcmp(word, name) == 0;
}

bool ssi_step_flag(const step_entity *entity, size_t index)
{
    static const char *const truths[] = {"T", "F", "U", "FALSE", "TRUE"};
    for (size_t i = 0; i < sizeof truths / sizeof *truths; ++i) {
        if (ssi_step_is_enumeration(entity, index, truths[i]))
            return truths[i][0] != 'F';
    }
    fail_item(entity, index, index < entity->count ? "must be .T. or .F." : "is missing");
    return false;
}

step_entity ssi_step_list(const step_entity *entity, size_t index)
{
    const step_value *value = expect(entity, index, STEP_LIST, "must be a list");
    return (step_entity){.file = entity->file,
                         .instance = entity->instance,
                         .count = value ? value->count : 0,
                         .items = value ? value->items : NULL,
                         .attribute = entity->attribute > 0 ? entity->attribute : index + 1};
}

const char *ssi_step_text(const step_entity *entity, size_t index, arena *memory)
{
    const step_value *value = plain_item(entity, index);
    if (!value || value->kind != STEP_STRING || value->count == 0)
        return "";
    /* No escape takes more than 16 bytes for one. */
    if (value->count > 16 * MOST_NAME_BYTES) {
        ssi_step_fail(entity, "its name has %" PRIu32 " bytes; the limit is %d", value->count,
                      MOST_NAME_BYTES);
        return "";
    }
    byte_buffer text = {0};
    ssi_step_decode_string(value->text, value->count, &text);
    (void)ssi_step_allocated(entity->file, !text.failed);
    char *kept = ssi_step_take(entity->file, memory, text.size + 1, 1);
    if (kept && text.bytes)
        memcpy(kept, text.bytes, text.size);
    ssi_buffer_release(&text);
    return kept ? kept : "";
}

bool ssi_step_refers_to(const step_entity *entity, size_t index, step_type type)
{
    const step_value *value = plain_item(entity, index);
    const step_instance *target =
        value && value->kind == STEP_REFERENCE ? ssi_step_find(entity->file, value->id) : NULL;
    return target && ssi_step_is_a(target->type, type);
}

step_instance *ssi_step_reference(const step_entity *entity, size_t index, step_type type)
{
    const step_value *value = expect(entity, index, STEP_REFERENCE, "must refer to an entity");
    if (!value || !ssi_step_spend(entity, REFERENCE_BYTES))
        return NULL;
    step_instance *target = ssi_step_find(entity->file, value->id);
    if (!target) {
        ssi_step_fail(entity, "dangling reference: #%" PRIu64 " is not in the file%s", value->id,
                      entity->file->refers_outside
                          ? ", which refers to other files; export the assembly as one file"
                          : "");
        return NULL;
    }
    if (ssi_step_is_a(target->type, type))
        return target;
    char found[STEP_WORD_SIZE];
    name_type(target, found);
    ssi_step_fail(entity, "#%" PRIu64 " is %s, which %s %s", value->id, found,
                  target->type == STEP_UNKNOWN ? "is not supported as a" : "is not a",
                  ssi_step_type_name(type));
    return NULL;
}

step_entity ssi_step_follow(const step_entity *entity, size_t index, step_type type)
{
    return ssi_step_open(entity->file, ssi_step_reference(entity, index, type));
}
