/* The global section and the directory. */
#include "exchange/iges/file.h"

#include "kernel/base/error.h"

#include <string.h>

/* Parameters of the global section. */
enum {
    UNIT_FLAG = 14,
    UNIT_NAME = 15,
    RESOLUTION = 19
};

/* Fields of a directory entry; those of its second line start at 10. */
enum {
    FIELD_TYPE = 0,
    FIELD_PARAMETERS = 1,
    FIELD_TRANSFORM = 6,
    FIELD_STATUS = 8,
    FIELD_TYPE_AGAIN = 10,
    FIELD_LINE_COUNT = 13,
    FIELD_FORM = 14,
    FIELD_LABEL = 17,
    FIELDS_IN_LINE = 10
};

typedef struct length_unit {
    int flag;
    const char *name;
    double millimetres;
} length_unit;

static const length_unit units[] = {{1, "IN", 25.4},  {1, "INCH", 25.4},    {2, "MM", 1},
                                    {4, "FT", 304.8}, {5, "MI", 1609344.0}, {6, "M", 1e3},
                                    {7, "KM", 1e6},   {8, "MIL", 0.0254},   {9, "UM", 1e-3},
                                    {10, "CM", 10},   {11, "UIN", 2.54e-5}};

static bool spells(iges_text text, const char *upper_case)
{
    for (size_t i = 0; i < text.size; ++i) {
        const char c = text.bytes[i];
        if (iges_is_blank(c))
            continue;
        if ((c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c) != *upper_case++)
            return false;
    }
    return *upper_case == '\0';
}

/* The flag decides. The name stands in for a flag of 3 or none, and without either the unit is the inch.
 * After a miscounted string the fields may have shifted, so then the two must agree. */
static ssi_status choose_unit(iges_file *file, const iges_field *flag, const iges_field *name,
                              bool miscounted, size_t line)
{
    const length_unit *by_flag = NULL, *by_name = NULL;
    for (size_t i = 0; i < sizeof units / sizeof *units; ++i) {
        if (flag->kind == IGES_NUMBER && flag->number == units[i].flag)
            by_flag = &units[i];
        if (name->kind == IGES_STRING && spells(name->text, units[i].name))
            by_name = &units[i];
    }
    if (miscounted && !(by_flag && by_name && by_flag->flag == by_name->flag))
        return ssi_fail(
            file->error, SSI_BAD_INPUT,
            "line %zu: a string of the global section has the wrong length, so the unit is in doubt", line);
    if (flag->kind == IGES_DEFAULTED && name->text.size == 0)
        by_flag = &units[0];
    if (!by_flag && !by_name)
        return ssi_fail(file->error, SSI_BAD_INPUT,
                        "line %zu: the global section's unit is unknown: flag \"%.*s\", name \"%.*s\"", line,
                        iges_shown(flag->text), flag->text.bytes, iges_shown(name->text), name->text.bytes);
    file->unit = (by_flag ? by_flag : by_name)->millimetres;
    return SSI_OK;
}

/* The first two fields name the delimiters, and are themselves ended by the first. */
static void find_delimiters(iges_scanner *scanner)
{
    char *const wanted[] = {&scanner->delimiters.field, &scanner->delimiters.record};
    const char *at = scanner->at;
    for (size_t i = 0; i < 2; ++i) {
        while (at < scanner->end && (iges_is_blank(*at) || *at == '0'))
            ++at;
        if (scanner->end - at > 2 && at[0] == '1' && (at[1] == 'H' || at[1] == 'h')) {
            *wanted[i] = at[2];
            at += 3;
        }
        while (at < scanner->end && *at++ != scanner->delimiters.field)
            continue;
    }
}

static ssi_status read_global(iges_file *file, const iges_section *lines)
{
    if (lines->count == 0)
        return ssi_fail(file->error, SSI_BAD_INPUT, "there is no global (G) section, which gives the unit");
    iges_scanner scanner;
    if (!ssi_iges_scan_lines(lines->items, lines->count, IGES_TEXT_WIDTH, (iges_delimiters){',', ';'},
                             file->memory, &scanner))
        return ssi_report(file->error, SSI_NO_MEMORY);
    find_delimiters(&scanner);
    file->delimiters = scanner.delimiters;
    iges_field fields[RESOLUTION + 1];
    bool miscounted = false;
    for (size_t i = 1; i <= RESOLUTION; ++i) {
        fields[i] = ssi_iges_next_field(&scanner);
        miscounted |= i < UNIT_FLAG && fields[i].miscounted;
    }
    file->resolution = fields[RESOLUTION].kind == IGES_NUMBER ? greater(fields[RESOLUTION].number, 0) : 0;
    return choose_unit(file, &fields[UNIT_FLAG], &fields[UNIT_NAME], miscounted, lines->items[0].number);
}

static iges_text directory_field(const iges_line lines[2], size_t field)
{
    const iges_line *line = &lines[field / FIELDS_IN_LINE];
    const size_t start = field % FIELDS_IN_LINE * IGES_FIELD_WIDTH;
    if (start >= line->size)
        return (iges_text){"", 0};
    const size_t room = line->size - start;
    return (iges_text){line->text + start, room < IGES_FIELD_WIDTH ? room : IGES_FIELD_WIDTH};
}

/* The status is four numbers of two digits, so a blank inside it counts as a zero. */
static bool directory_number(const iges_line lines[2], size_t field, long *number)
{
    const iges_text text = directory_field(lines, field);
    bool negative = false;
    *number = 0;
    for (size_t i = 0; i < text.size; ++i) {
        const char c = text.bytes[i];
        if (iges_is_digit(c))
            *number = 10 * *number + (c - '0');
        else if (iges_is_blank(c))
            *number *= field == FIELD_STATUS ? 10 : 1;
        else if (*number == 0 && (c == '-' || c == '+'))
            negative = c == '-';
        else
            return false;
    }
    *number = negative ? -*number : *number;
    return true;
}

static ssi_status read_entry(const iges_file *file, const iges_line lines[2], iges_entity *entity)
{
    static const size_t wanted[] = {FIELD_TYPE,       FIELD_PARAMETERS, FIELD_TRANSFORM, FIELD_STATUS,
                                    FIELD_TYPE_AGAIN, FIELD_LINE_COUNT, FIELD_FORM};
    long fields[2 * FIELDS_IN_LINE] = {0};
    for (size_t i = 0; i < sizeof wanted / sizeof *wanted; ++i) {
        if (!directory_number(lines, wanted[i], &fields[wanted[i]]))
            return ssi_fail(file->error, SSI_BAD_INPUT,
                            "line %zu: field %zu of the directory is not an integer",
                            lines[wanted[i] / FIELDS_IN_LINE].number, wanted[i] + 1);
    }
    if (fields[FIELD_TYPE] != fields[FIELD_TYPE_AGAIN] && fields[FIELD_TYPE] != 0)
        return ssi_fail(file->error, SSI_BAD_INPUT,
                        "line %zu: the two lines of a directory entry are of types %ld and %ld",
                        lines[0].number, fields[FIELD_TYPE], fields[FIELD_TYPE_AGAIN]);
    entity->type = (int)fields[FIELD_TYPE];
    entity->form = (int)fields[FIELD_FORM];
    entity->transform = fields[FIELD_TRANSFORM];
    entity->first_line = fields[FIELD_PARAMETERS];
    entity->line_count = fields[FIELD_LINE_COUNT];
    entity->dependent = fields[FIELD_STATUS] / 10000 % 2 == 1;
    entity->blanked = fields[FIELD_STATUS] / 1000000 == 1;
    entity->use = (int)(fields[FIELD_STATUS] / 100 % 100);
    entity->label = directory_field(lines, FIELD_LABEL);
    entity->line = lines[0].number;
    return SSI_OK;
}

static ssi_status read_directory(iges_file *file, const iges_section *lines)
{
    file->count = lines->count / 2;
    file->entities = ssi_arena_take(file->memory, file->count, sizeof *file->entities);
    if (!file->entities)
        return ssi_report(file->error, SSI_NO_MEMORY);
    for (size_t i = 0; i < file->count; ++i) {
        TRY(ssi_iges_go_on(file, 16));
        file->entities[i] = (iges_entity){.number = 2 * i + 1};
        TRY(read_entry(file, &lines->items[2 * i], &file->entities[i]));
    }
    if (lines->count % 2 != 0)
        return ssi_fail(file->error, SSI_BAD_INPUT,
                        "line %zu: the last directory entry lacks its second line",
                        lines->items[lines->count - 1].number);
    return SSI_OK;
}

ssi_status ssi_iges_parse(const char *bytes, size_t size, reading_account *account, arena *memory,
                          ssi_error *error, iges_file *file)
{
    *file = (iges_file){.memory = memory, .error = error, .account = account};
    iges_sections sections;
    TRY(ssi_iges_split_lines(bytes, size, &account->hook, memory, &sections, error));
    file->parameters = sections.parameters;
    TRY(read_global(file, &sections.global));
    return read_directory(file, &sections.directory);
}
