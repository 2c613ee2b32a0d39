/* One pass over the file, which finds its instances and checks that each is whole. */
#include "exchange/step/file.h"
#include "exchange/step/tokens.h"
#include "kernel/base/error.h"
#include "kernel/base/sort.h"

#include <inttypes.h>

#include <string.h>

typedef struct indexer {
    step_file *file;
    const char *end;
    const char *statement;   /* Where the one being read starts. */
    const uint64_t *current; /* Its number, if it is an instance. */
} indexer;

/* Always NULL. A fault at the end of the text is the file's being cut short, whatever was expected. */
static const char *fail_at(const indexer *scan, const char *at, const char *cause)
{
    step_file *file = scan->file;
    if (at == scan->end)
        cause = "the file is truncated: it ends before END-ISO-10303-21";
    else if (*at == '\0')
        cause = "the file has a zero byte";
    const size_t line = ssi_step_line_at(file, scan->statement);
    file->status = scan->current ? ssi_fail(file->error, SSI_BAD_INPUT, "line %zu, #%" PRIu64 ": %s", line,
                                            *scan->current, cause)
                                 : ssi_fail(file->error, SSI_BAD_INPUT, "line %zu: %s", line, cause);
    return NULL;
}

/* Passes one string, comment or other character. */
static const char *skip_item(const char *at)
{
    if (*at == '\'') {
        const char *next = ssi_step_skip_string(at);
        return next ? next : at + strlen(at);
    }
    return at[0] == '/' && at[1] == '*' ? ssi_step_skip_space(at) : at + 1;
}

static const char *skip_list(const indexer *scan, const char *at)
{
    if (*at != '(')
        return fail_at(scan, at, "expected '(' after the entity's type");
    size_t depth = 0;
    do {
        const size_t plain = strcspn(at, "()'/;");
        if (!ssi_step_goes_on(scan->file, 2 + plain / 16))
            return NULL;
        at += plain;
        if (*at == ';' || *at == '\0')
            return fail_at(scan, at, "a '(' or a string is not closed");
        depth += (size_t)(*at == '(') - (size_t)(*at == ')');
        at = skip_item(at);
    } while (depth > 0);
    return ssi_step_skip_space(at);
}

static const char *skip_record(const indexer *scan, const char *at, step_instance *instance)
{
    char word[STEP_WORD_SIZE];
    if (*at == '&')
        return fail_at(scan, at, "&SCOPE is not supported");
    if (!step_is_letter(*at) && *at != '!')
        return fail_at(scan, at, "expected an entity's type");
    at = ssi_step_skip_space(ssi_step_scan_word(at, word));
    instance->type = (uint16_t)ssi_step_leading_type(instance->type, ssi_step_type_named(word));
    return skip_list(scan, at);
}

static const char *skip_records(const indexer *scan, const char *at, step_instance *instance)
{
    if (*at != '(')
        return skip_record(scan, at, instance);
    at = ssi_step_skip_space(at + 1);
    do
        at = skip_record(scan, at, instance);
    while (at && *at != ')');
    return at ? ssi_step_skip_space(at + 1) : NULL;
}

static const char *index_instance(indexer *scan, const char *at)
{
    step_instance *instance = &scan->file->instances[scan->file->count];
    *instance = (step_instance){0};
    const char *next = ssi_step_scan_id(at, &instance->id);
    if (!next)
        return fail_at(scan, at + 1, "expected an entity's number after '#'");
    scan->current = &instance->id;
    at = ssi_step_skip_space(next);
    if (*at != '=')
        return fail_at(scan, at, "expected '=' after the entity's number");
    instance->text = ssi_step_skip_space(at + 1);
    at = skip_records(scan, instance->text, instance);
    if (!at)
        return NULL;
    if (*at != ';')
        return fail_at(scan, at, "expected ';' after the last ')'");
    ++scan->file->count;
    return at + 1;
}

/* An anchor or a reference has a URI in angle brackets, which may hold apostrophes and semicolons. */
static const char *skip_statement(const indexer *scan, const char *at)
{
    while (*at != ';' && *at != '\0')
        at = *at == '<' ? at + strcspn(at, ">") : skip_item(at);
    return *at == ';' ? at + 1 : fail_at(scan, at, "expected ';'");
}

/* The header and the sections of anchors and references say nothing of the shape, and are passed over. */
static void index_sections(indexer *scan, const char *at)
{
    bool in_data = false, has_data = false;
    while (at && ssi_step_goes_on(scan->file, 4)) {
        scan->statement = at = ssi_step_skip_space(at);
        scan->current = NULL;
        watch_progress(&scan->file->account.hook, (size_t)(at - scan->file->bytes),
                       (size_t)(scan->end - scan->file->bytes));
        if (in_data && *at == '#') {
            at = index_instance(scan, at);
            continue;
        }
        char word[STEP_WORD_SIZE];
        const char *next = ssi_step_scan_word(at, word);
        if (strcmp(word, "END-ISO-10303-21") == 0) {
            if (!has_data)
                (void)fail_at(scan, at, "the file has no DATA section");
            return;
        }
        if (in_data && *at != ';' && strcmp(word, "ENDSEC") != 0) {
            (void)fail_at(scan, next, "expected an entity such as #1=..., or ENDSEC");
            return;
        }
        in_data = *at == ';' ? in_data : strcmp(word, "DATA") == 0;
        has_data |= in_data;
        scan->file->refers_outside |= strcmp(word, "REFERENCE") == 0;
        at = skip_statement(scan, next);
    }
}

static int compare_instances(const void *first, const void *second)
{
    const step_instance *a = first, *b = second;
    if (a->id != b->id)
        return a->id < b->id ? -1 : 1;
    return (a->text > b->text) - (a->text < b->text);
}

static void sort_instances(step_file *file)
{
    size_t rising = 1;
    while (rising < file->count && file->instances[rising - 1].id < file->instances[rising].id)
        ++rising;
    if (rising >= file->count)
        return;
    if (!ssi_sort(&file->account.hook, file->instances, file->count, sizeof *file->instances,
                  compare_instances))
        file->status = ssi_report(file->error, watch_status(&file->account.hook, SSI_NO_MEMORY));
    for (size_t i = 1; i < file->count && step_ok(file); ++i) {
        if (file->instances[i - 1].id == file->instances[i].id)
            ssi_step_fail(&(step_entity){.file = file, .instance = &file->instances[i]},
                          "line %zu has the same number",
                          ssi_step_line_at(file, file->instances[i - 1].text));
    }
}

static size_t count_bytes(step_file *file, const char *to, char byte)
{
    size_t count = 0;
    for (const char *at = file->bytes; watch_goes_on(&file->account.hook, 2); ++at, ++count) {
        at = memchr(at, byte, (size_t)(to - at));
        if (!at)
            break;
    }
    return count;
}

size_t ssi_step_line_at(step_file *file, const char *at)
{
    return 1 + count_bytes(file, at, '\n');
}

void ssi_step_index(const char *bytes, size_t size, const ssi_options *options, arena *memory,
                    ssi_error *error, step_file *file)
{
    *file =
        (step_file){.bytes = bytes, .values = memory, .account = reading_open(size, options), .error = error};
    char word[STEP_WORD_SIZE];
    const char *start = ssi_step_skip_space(bytes);
    (void)ssi_step_scan_word(start, word);
    if (strcmp(word, "ISO-10303-21") != 0) {
        file->status =
            ssi_fail(error, SSI_BAD_INPUT, "line %zu: not a STEP file: it does not start with ISO-10303-21",
                     ssi_step_line_at(file, start));
        return;
    }
    watch_begin_stage(&file->account.hook, 0, PARSED);
    const size_t most = count_bytes(file, bytes + size, ';') + 1;
    file->instances = ssi_arena_take(memory, most, sizeof *file->instances);
    if (ssi_step_goes_on(file, 0) && ssi_step_allocated(file, file->instances != NULL))
        index_sections(&(indexer){.file = file, .end = bytes + size}, start);
    if (file->instances && step_ok(file))
        sort_instances(file);
}

step_instance *ssi_step_find(const step_file *file, uint64_t id)
{
    if (file->count == 0 || id < file->instances[0].id)
        return NULL;
    /* Numbers rise by at least one, which bounds the place; in most files they rise by exactly one. */
    const uint64_t place = id - file->instances[0].id;
    size_t low = 0, high = place < file->count ? (size_t)place : file->count - 1;
    while (low < high && file->instances[high].id != id) {
        const size_t middle = (low + high) / 2;
        if (file->instances[middle].id < id)
            low = middle + 1;
        else
            high = middle;
    }
    return file->instances[high].id == id ? &file->instances[high] : NULL;
}
