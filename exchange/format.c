/* The one place that picks a format for a file and runs it. */
#include "exchange/format.h"

#include "exchange/document.h"
#include "exchange/input.h"
#include "exchange/message.h"
#include "exchange/output.h"

#include <locale.h>
#include <stdio.h>
#include <string.h>

typedef struct file_format {
    const char *extension; /* In lower case. */
    bool text;             /* Decoded before it is read. */
    document_reader *read_document;
    pairs_writer *write_pairs;
} file_format;

/* The first also serves names without an extension, such as those of pipes. */
static const file_format formats[] = {
    {.extension = ".json",
     .text = true,
     .read_document = ssi_json_read_document,
     .write_pairs = ssi_json_write_pairs},
    {.extension = ".obj", .text = true, .write_pairs = ssi_obj_write_pairs},
};

typedef struct file_task {
    const char *wording;
    bool (*served_by)(const file_format *format);
} file_task;

static bool reads_documents(const file_format *format)
{
    return format->read_document != NULL;
}

static bool writes_pairs(const file_format *format)
{
    return format->write_pairs != NULL;
}

static const file_task reading_documents = {"read surfaces from", reads_documents};
static const file_task writing_pairs = {"write results as", writes_pairs};

/* strcasecmp would follow the locale, and in Turkish "I" is not the capital of "i". */
static bool matches_in_any_case(const char *text, const char *lower_case)
{
    for (; *lower_case; ++text, ++lower_case) {
        if ((*text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text) != *lower_case)
            return false;
    }
    return *text == '\0';
}

static const char *extension_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? dot : formats[0].extension;
}

/* NULL, with SSI_BAD_INPUT in the error, if the path names no format that serves the task. */
static const file_format *find_format(const char *path, const file_task *task, ssi_error *error)
{
    const char *extension = extension_of(path);
    char known[128] = "";
    for (size_t i = 0; i < sizeof formats / sizeof *formats; ++i) {
        if (!task->served_by(&formats[i]))
            continue;
        if (matches_in_any_case(extension, formats[i].extension))
            return &formats[i];
        const size_t used = strlen(known);
        (void)snprintf(known + used, sizeof known - used, "%s%s", used ? " or " : "", formats[i].extension);
    }
    (void)ssi_fail(error, SSI_BAD_INPUT, "cannot %s \"%.20s\"; use %s", task->wording, extension, known);
    return NULL;
}

/* Gives this thread alone the C locale, so that the host program's cannot change how numbers are spelled.
 * Returns the locale to restore, or 0 if memory ran out. */
static locale_t enter_c_locale(void)
{
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : plain;
}

static void leave_c_locale(locale_t previous)
{
    freelocale(uselocale(previous));
}

static ssi_status parse_document(const file_format *format, const byte_buffer *contents,
                                 ssi_document *document, ssi_error *error)
{
    const locale_t previous = enter_c_locale();
    if (!previous)
        return ssi_report(error, SSI_NO_MEMORY);
    const ssi_status status = format->read_document(contents, document, error);
    leave_c_locale(previous);
    if (status == SSI_OK && ssi_document_surface_count(document) == 0)
        return ssi_fail(error, SSI_BAD_INPUT, "the file holds no surfaces");
    return status;
}

static ssi_status fill_document(const char *path, ssi_document *document, ssi_error *error)
{
    const file_format *format = find_format(path, &reading_documents, error);
    if (!format)
        return SSI_BAD_INPUT;
    byte_buffer contents = {0};
    ssi_status status = ssi_input_read(path, &contents, error);
    if (status == SSI_OK && format->text)
        status = ssi_input_decode_text(&contents, error);
    if (status == SSI_OK)
        status = parse_document(format, &contents, document, error);
    ssi_buffer_release(&contents);
    return status;
}

ssi_status ssi_document_read(const char *path, ssi_document **document, ssi_error *error)
{
    if (document)
        *document = NULL;
    if (!path || !document)
        return ssi_fail(error, SSI_BAD_INPUT, "%s is NULL", path ? "document" : "path");
    const char *source = strcmp(path, "-") == 0 ? "standard input" : path;
    ssi_document *filled = ssi_document_create(source);
    const ssi_status status = filled ? fill_document(path, filled, error) : ssi_report(error, SSI_NO_MEMORY);
    if (status != SSI_OK) {
        ssi_document_free(filled);
        return ssi_within_file(error, status, source);
    }
    *document = filled;
    return ssi_report(error, SSI_OK);
}

ssi_status ssi_pairs_check_format(const char *path, ssi_error *error)
{
    if (!path)
        return ssi_fail(error, SSI_BAD_INPUT, "path is NULL");
    return find_format(path, &writing_pairs, error) ? ssi_report(error, SSI_OK)
                                                    : ssi_within_file(error, SSI_BAD_INPUT, path);
}

static ssi_status write_pairs(const char *path, const pair_list *pairs, ssi_error *error)
{
    const file_format *format = find_format(path, &writing_pairs, error);
    if (!format)
        return SSI_BAD_INPUT;
    const locale_t previous = enter_c_locale();
    if (!previous)
        return ssi_report(error, SSI_NO_MEMORY);
    byte_buffer contents = {0};
    format->write_pairs(pairs, &contents);
    leave_c_locale(previous);
    const ssi_status status = ssi_output_write(path, &contents, error);
    ssi_buffer_release(&contents);
    return status;
}

ssi_status ssi_pairs_write(const char *path, const ssi_pair *pairs, size_t count, double tolerance,
                           ssi_error *error)
{
    if (!path || (count > 0 && !pairs))
        return ssi_fail(error, SSI_BAD_INPUT, "%s is NULL", path ? "pairs" : "path");
    for (size_t i = 0; i < count; ++i) {
        if (!pairs[i].result)
            return ssi_fail(error, SSI_BAD_INPUT, "pairs[%zu].result is NULL", i);
    }
    const ssi_status status = write_pairs(path, &(pair_list){pairs, count, tolerance}, error);
    if (status != SSI_OK)
        return ssi_within_file(error, status, strcmp(path, "-") == 0 ? "standard output" : path);
    return ssi_report(error, SSI_OK);
}
