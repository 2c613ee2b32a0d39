/* The one place that picks a format for a name and runs it. */
#include "exchange/format.h"

#include "exchange/compression.h"
#include "exchange/document.h"
#include "exchange/input.h"
#include "exchange/mesh/mesh_files.h"
#include "exchange/message.h"
#include "exchange/names.h"
#include "exchange/system.h"
#include "kernel/brep/model.h"
#include "ssi/tessellate.h"

#include <stdio.h>
#include <string.h>

enum {
    MOST_EXTENSIONS = 3,
    LONGEST_EXTENSION = 20,          /* A longer one is cut, and then matches none. */
    READING = SSI_CONTENT_PIECES + 1 /* A task is to write one kind of content, or this. */
};

typedef struct file_format {
    const char *extensions[MOST_EXTENSIONS]; /* In lower case, the usual one first. */
    document_reader *read;                   /* It is given decoded text. */
    file_writer *write[READING];             /* By content. */
    mesh_reader *read_mesh;
    mesh_writer *write_mesh; /* It also serves models, which are tessellated. */
    bool picture;
} file_format;

/* The first that serves a task also serves names without an extension, such as those of pipes. */
static const file_format formats[] = {
    {{".json"},
     ssi_json_read_document,
     .write = {[SSI_CONTENT_FINDINGS] = ssi_json_write_findings,
               [SSI_CONTENT_MODEL] = ssi_json_write_model,
               [SSI_CONTENT_PIECES] = ssi_json_write_pieces}},
    {{".step", ".stp", ".p21"},
     ssi_step_read_document,
     .write = {[SSI_CONTENT_FINDINGS] = ssi_step_write_findings, [SSI_CONTENT_MODEL] = ssi_step_write_model}},
    {{".igs", ".iges"}, ssi_iges_read_document, .write = {[SSI_CONTENT_FINDINGS] = ssi_iges_write_findings}},
    {{".obj"},
     .write = {[SSI_CONTENT_FINDINGS] = ssi_obj_write_findings, [SSI_CONTENT_PIECES] = ssi_obj_write_pieces},
     .read_mesh = ssi_obj_read_mesh,
     .write_mesh = ssi_obj_write_mesh},
    {{".stl"}, .read_mesh = ssi_stl_read_mesh, .write_mesh = ssi_stl_write_mesh},
    {{".off"}, .read_mesh = ssi_off_read_mesh, .write_mesh = ssi_off_write_mesh},
    {{".ply"}, .read_mesh = ssi_ply_read_mesh, .write_mesh = ssi_ply_write_mesh},
    {{".html", ".htm"},
     .write = {[SSI_CONTENT_FINDINGS] = ssi_view_write_page,
               [SSI_CONTENT_MODEL] = ssi_view_write_page,
               [SSI_CONTENT_MESH] = ssi_view_write_page},
     .picture = true},
    {{".svg"},
     .write = {[SSI_CONTENT_FINDINGS] = ssi_view_write_plots,
               [SSI_CONTENT_MODEL] = ssi_view_write_plots,
               [SSI_CONTENT_PIECES] = ssi_view_write_plots},
     .picture = true},
};

static bool serves(const file_format *format, size_t task)
{
    if (task == READING)
        return format->read || format->read_mesh;
    return format->write[task] ||
           (format->write_mesh && (task == SSI_CONTENT_MODEL || task == SSI_CONTENT_MESH));
}

static bool has_extension(const file_format *format, const char *extension)
{
    for (size_t i = 0; i < MOST_EXTENSIONS && format->extensions[i]; ++i) {
        if (ssi_matches_in_any_case(extension, format->extensions[i]))
            return true;
    }
    return false;
}

typedef struct file_type {
    char extension[LONGEST_EXTENSION + 1]; /* With its dot; empty if the name has none. */
    bool compressed;
} file_type;

/* The extension of a name's first `*length` bytes, which then become those before it. In memory, a name that
 * has none is itself one. */
static file_type cut_extension(file_name name, size_t *length)
{
    file_type type = {"", false};
    size_t start = *length;
    while (start > 0 && !strchr("." PATH_SEPARATORS, name.text[start - 1]))
        --start;
    const size_t size = *length - start < LONGEST_EXTENSION ? *length - start : LONGEST_EXTENSION - 1;
    if (start > 0 ? name.text[start - 1] == '.' : name.in_memory)
        (void)snprintf(type.extension, sizeof type.extension, ".%.*s", (int)size, name.text + start);
    *length = start > 0 ? start - 1 : 0;
    return type;
}

static file_type type_of(file_name name)
{
    size_t length = strlen(name.text);
    file_type type = cut_extension(name, &length);
    if (ssi_matches_in_any_case(type.extension, ".gz")) {
        type = cut_extension(name, &length);
        type.compressed = true;
    }
    const bool is_stpz =
        ssi_matches_in_any_case(type.extension, ".stpz") || ssi_matches_in_any_case(type.extension, ".stepz");
    return is_stpz ? (file_type){".step", true} : type;
}

/* NULL, with SSI_BAD_INPUT in the error, if the name has no format that serves the task. */
static const file_format *find_format(file_name name, size_t task, ssi_error *error)
{
    static const char *const wording[] = {[SSI_CONTENT_FINDINGS] = "write results as",
                                          [SSI_CONTENT_MODEL] = "write faces as",
                                          [SSI_CONTENT_MESH] = "write a mesh as",
                                          [SSI_CONTENT_PIECES] = "write pieces as",
                                          [READING] = "read"};
    const file_type type = type_of(name);
    const char *extension = type.extension, *last = "";
    char known[128] = "";
    for (size_t i = 0; i < sizeof formats / sizeof *formats; ++i) {
        if (!serves(&formats[i], task))
            continue;
        if (extension[0] == '\0' || has_extension(&formats[i], extension))
            return &formats[i];
        const size_t used = strlen(known);
        (void)snprintf(known + used, sizeof known - used, "%s%s", used ? ", " : "", last);
        last = formats[i].extensions[0];
    }
    (void)ssi_fail(error, SSI_BAD_INPUT, "cannot %s \"%s\"; use %s or %s", wording[task], extension, known,
                   last);
    return NULL;
}

static ssi_status parse(const file_format *format, byte_buffer *contents, const ssi_options *options,
                        ssi_document *document, ssi_error *error)
{
    saved_locale previous;
    const ssi_status entered = ssi_enter_c_locale(&previous, error);
    if (entered != SSI_OK)
        return entered;
    const ssi_status status = format->read ? format->read(contents, options, document, error)
                                           : format->read_mesh(contents, &document->mesh, error);
    ssi_leave_c_locale(previous);
    if (document->model)
        document->model->in_millimetres = document->unit > 0;
    if (status == SSI_OK && !document->model && !document->mesh && document->surfaces.count == 0)
        return ssi_fail(error, SSI_BAD_INPUT, "the file holds no surfaces");
    return status;
}

ssi_status ssi_format_check_readable(file_name name, ssi_error *error)
{
    return find_format(name, READING, error) ? SSI_OK : SSI_BAD_INPUT;
}

ssi_status ssi_format_read(file_name name, byte_buffer *contents, const ssi_options *options,
                           ssi_document *document, ssi_error *error)
{
    const file_format *format = find_format(name, READING, error);
    if (!format)
        return SSI_BAD_INPUT;
    /* The header of a binary STL file may start with anything, so only its name can say that it is packed. */
    const bool may_be_packed = format->read_mesh != ssi_stl_read_mesh || type_of(name).compressed;
    ssi_status status = may_be_packed ? ssi_decompress(contents, error) : SSI_OK;
    if (status == SSI_OK && contents->size == 0)
        return ssi_fail(error, SSI_BAD_INPUT, "the file is empty");
    if (status == SSI_OK && format->read)
        status = ssi_input_decode_text(contents, error);
    return status == SSI_OK ? parse(format, contents, options, document, error) : status;
}

ssi_status ssi_output_check(const char *path, ssi_content content, ssi_error *error)
{
    if (!path)
        return ssi_fail(error, SSI_BAD_INPUT, "path is NULL");
    if ((size_t)content >= READING)
        return ssi_fail(error, SSI_BAD_INPUT, "content: unknown");
    return find_format((file_name){path, false}, content, error)
               ? ssi_report(error, SSI_OK)
               : ssi_within_file(error, SSI_BAD_INPUT, path);
}

bool ssi_output_is_picture(const char *path)
{
    const file_format *format =
        path ? find_format((file_name){path, false}, SSI_CONTENT_FINDINGS, NULL) : NULL;
    return format && format->picture;
}

static ssi_status append_as_mesh(mesh_writer *write, const file_subject *subject, byte_buffer *contents,
                                 ssi_error *error)
{
    if (subject->body.mesh)
        return write(subject->body.mesh, contents, error);
    ssi_tessellation *tessellation = NULL;
    ssi_mesh *mesh = NULL;
    watch_begin_stage(contents->hook, 0, 0.7);
    ssi_status status = ssi_tessellate(subject->body.model, 0, 0, subject->options, &tessellation, error);
    if (status == SSI_OK)
        status = ssi_mesh_create(ssi_tessellation_triangles(tessellation), subject->options, &mesh, error);
    watch_begin_stage(contents->hook, 0.7, COMPOSED);
    if (status == SSI_OK)
        status = write(mesh, contents, error);
    ssi_mesh_free(mesh);
    ssi_tessellation_free(tessellation);
    return status;
}

ssi_status ssi_format_write(file_name name, const file_subject *subject, byte_buffer *contents,
                            ssi_error *error)
{
    const file_format *format = find_format(name, subject->content, error);
    if (!format)
        return SSI_BAD_INPUT;
    saved_locale previous;
    const ssi_status entered = ssi_enter_c_locale(&previous, error);
    if (entered != SSI_OK)
        return entered;
    file_writer *write = format->write[subject->content];
    const ssi_status status = write ? write(subject, contents, error)
                                    : append_as_mesh(format->write_mesh, subject, contents, error);
    ssi_leave_c_locale(previous);
    return status == SSI_OK && type_of(name).compressed ? ssi_compress(contents, error) : status;
}
