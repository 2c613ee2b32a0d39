/* An entity's parameters, its pointers and the messages about it. */
#include "exchange/iges/file.h"

#include "kernel/base/error.h"

#include <stdarg.h>
#include <stdio.h>

ssi_status ssi_iges_fail(const iges_file *file, const iges_entity *entity, const char *format, ...)
{
    char cause[sizeof file->error->message];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return ssi_fail(file->error, SSI_BAD_INPUT, "line %zu: entity %zu (type %d): %s", entity->line,
                    entity->number, entity->type, cause);
}

ssi_status ssi_iges_within(const iges_file *file, const iges_entity *entity, ssi_status status)
{
    if (status != SSI_BAD_INPUT || !file->error)
        return status;
    return ssi_iges_fail(file, entity, "%s", file->error->message);
}

ssi_status ssi_iges_spend(const iges_file *file, const iges_entity *entity)
{
    const size_t bytes = (size_t)entity->line_count * IGES_LINE_WIDTH;
    return ssi_iges_within(file, entity, reading_spend(file->account, bytes, file->error));
}

ssi_status ssi_iges_go_on(const iges_file *file, size_t steps)
{
    return watch_goes_on(&file->account->hook, steps) ? SSI_OK : ssi_report(file->error, SSI_CANCELLED);
}

/* The lines that name the entity as their owner, or as many as the directory says if they name none. */
static ssi_status find_lines(const iges_file *file, iges_entity *entity, const iges_line **lines,
                             size_t *count)
{
    if (entity->first_line < 1 || (size_t)entity->first_line > file->parameters.count)
        return ssi_iges_fail(file, entity, "its parameters are said to start at P line %ld of %zu",
                             entity->first_line, file->parameters.count);
    *lines = &file->parameters.items[entity->first_line - 1];
    const size_t room = file->parameters.count - (size_t)entity->first_line + 1;
    const size_t promised = entity->line_count > 0 ? (size_t)entity->line_count : 1;
    for (*count = 0; *count < room; ++*count) {
        const size_t owner = (*lines)[*count].owner;
        if (owner != entity->number && (owner != 0 || *count >= promised))
            break;
    }
    entity->line = (*lines)[0].number;
    if (*count < promised)
        return ssi_iges_fail(file, entity, "only %zu of its %zu parameter lines are there", *count, promised);
    return SSI_OK;
}

static size_t most_fields(const iges_scanner *scanner)
{
    size_t count = 1;
    for (const char *at = scanner->at; at < scanner->end; ++at)
        count += *at == scanner->delimiters.field;
    return count;
}

static ssi_status scan_parameters(const iges_file *file, iges_entity *entity, iges_scanner *scanner)
{
    double *values = ssi_arena_take(file->memory, most_fields(scanner), sizeof *values);
    if (!values)
        return ssi_report(file->error, SSI_NO_MEMORY);
    size_t count = 0;
    do {
        TRY(ssi_iges_go_on(file, 8));
        const iges_field field = ssi_iges_next_field(scanner);
        if (field.kind == IGES_MALFORMED)
            return ssi_iges_fail(file, entity, "parameter %zu, \"%.*s\", is not a number", count,
                                 iges_shown(field.text), field.text.bytes);
        if (field.kind == IGES_STRING && !entity->string.bytes)
            entity->string = field.text;
        values[count++] = field.kind == IGES_STRING ? (double)NAN : field.number;
    } while (!scanner->finished);
    if (values[0] != entity->type)
        return ssi_iges_fail(file, entity, "its parameters are those of type %g", values[0]);
    if (!scanner->terminated)
        return ssi_iges_fail(file, entity, "its parameters do not end in '%c'", file->delimiters.record);
    entity->values = values;
    entity->count = count - 1;
    return SSI_OK;
}

ssi_status ssi_iges_open(iges_file *file, iges_entity *entity)
{
    if (entity->values)
        return SSI_OK;
    const iges_line *lines = NULL;
    size_t count = 0;
    TRY(find_lines(file, entity, &lines, &count));
    entity->line_count = (long)count;
    TRY(ssi_iges_spend(file, entity));
    iges_scanner scanner;
    if (!ssi_iges_scan_lines(lines, count, IGES_PARAMETER_WIDTH, file->delimiters, file->memory, &scanner))
        return ssi_report(file->error, SSI_NO_MEMORY);
    return scan_parameters(file, entity, &scanner);
}

ssi_status ssi_iges_require(const iges_file *file, const iges_entity *entity, size_t first, size_t last)
{
    if (last > entity->count)
        return ssi_iges_fail(file, entity, "it has %zu parameters, but needs %zu", entity->count, last);
    for (size_t i = first; i <= entity->count && i <= last; ++i) {
        if (isnan(entity->values[i]))
            return ssi_iges_fail(file, entity, "parameter %zu is a string, not a number", i);
    }
    return SSI_OK;
}

ssi_status ssi_iges_count(const iges_file *file, const iges_entity *entity, size_t index, size_t width,
                          size_t *count)
{
    *count = 0;
    TRY(ssi_iges_require(file, entity, index, index));
    const double value = entity->values[index];
    if (value < 0 || value != floor(value))
        return ssi_iges_fail(file, entity, "parameter %zu, %g, is not a count", index, value);
    if (value * greater((double)width, 1) > (double)(entity->count - index))
        return ssi_iges_fail(file, entity, "parameter %zu counts %g items, but only %zu parameters follow",
                             index, value, entity->count - index);
    *count = (size_t)value;
    return SSI_OK;
}

iges_entity *ssi_iges_find(const iges_file *file, double pointer)
{
    const bool valid = pointer >= 1 && pointer < 2 * (double)file->count && fmod(pointer, 2) == 1;
    return valid ? &file->entities[(size_t)pointer / 2] : NULL;
}

ssi_status ssi_iges_locate(const iges_file *file, const iges_entity *entity, size_t index,
                           iges_entity **target)
{
    *target = ssi_iges_find(file, iges_real(entity, index));
    if (*target)
        return SSI_OK;
    (void)ssi_iges_fail(file, entity, "parameter %zu points to entity %.15g, which does not exist", index,
                        iges_real(entity, index));
    return SSI_BAD_INPUT;
}

ssi_status ssi_iges_follow(iges_file *file, const iges_entity *entity, size_t index, int type,
                           iges_entity **target)
{
    TRY(ssi_iges_locate(file, entity, index, target));
    if (type != 0 && (*target)->type != type)
        return ssi_iges_fail(file, entity,
                             "parameter %zu points to entity %zu, which is of type %d and not %d", index,
                             (*target)->number, (*target)->type, type);
    return ssi_iges_open(file, *target);
}
