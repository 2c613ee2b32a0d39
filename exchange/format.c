/* The one place that picks a format for a file and runs it. */
#include "exchange/format.h"

#include "exchange/document.h"
#include "exchange/input.h"
#include "exchange/mesh/mesh_files.h"
#include "exchange/message.h"
#include "exchange/names.h"
#include "exchange/output.h"
#include "kernel/base/options.h"
#include "kernel/brep/model.h"
#include "ssi/tessellate.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_EXTENSIONS = 3,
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

/* NULL, with SSI_BAD_INPUT in the error, if the path names no format that serves the task. */
static const file_format *find_format(const char *path, size_t task, ssi_error *error)
{
    static const char *const wording[] = {[SSI_CONTENT_FINDINGS] = "write results as",
                                          [SSI_CONTENT_MODEL] = "write faces as",
                                          [SSI_CONTENT_MESH] = "write a mesh as",
                                          [SSI_CONTENT_PIECES] = "write pieces as",
                                          [READING] = "read"};
    const char *extension = strrchr(path, '.'), *last = "";
    char known[128] = "";
    for (size_t i = 0; i < sizeof formats / sizeof *formats; ++i) {
        if (!serves(&formats[i], task))
            continue;
        if (!extension || strchr(extension, '/') || has_extension(&formats[i], extension))
            return &formats[i];
        const size_t used = strlen(known);
        (void)snprintf(known + used, sizeof known - used, "%s%s", used ? ", " : "", last);
        last = formats[i].extensions[0];
    }
    (void)ssi_fail(error, SSI_BAD_INPUT, "cannot %s \"%.20s\"; use %s or %s", wording[task], extension, known,
                   last);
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

static ssi_status parse(const file_format *format, byte_buffer *contents, const ssi_options *options,
                        ssi_document *document, ssi_error *error)
{
    const locale_t previous = enter_c_locale();
    if (!previous)
        return ssi_report(error, SSI_NO_MEMORY);
    const ssi_status status = format->read ? format->read(contents, options, document, error)
                                           : format->read_mesh(contents, &document->mesh, error);
    leave_c_locale(previous);
    if (document->model)
        document->model->in_millimetres = document->unit > 0;
    if (status == SSI_OK && !document->model && !document->mesh && document->surfaces.count == 0)
        return ssi_fail(error, SSI_BAD_INPUT, "the file holds no surfaces");
    return status;
}

static ssi_status fill_document(const char *path, const ssi_options *options, ssi_document *document,
                                ssi_error *error)
{
    const file_format *format = find_format(path, READING, error);
    if (!format)
        return SSI_BAD_INPUT;
    watch hook = ssi_watch(options);
    byte_buffer contents = {.hook = &hook};
    ssi_status status = ssi_input_read(path, &contents, error);
    if (status == SSI_OK && format->read)
        status = ssi_input_decode_text(&contents, error);
    if (status == SSI_OK)
        status = parse(format, &contents, options, document, error);
    ssi_buffer_release(&contents);
    return ssi_watch_report(&hook, status, error);
}

ssi_status ssi_document_read(const char *path, const ssi_options *options, ssi_document **document,
                             ssi_error *error)
{
    if (document)
        *document = NULL;
    if (!path || !document)
        return ssi_fail(error, SSI_BAD_INPUT, "%s is NULL", path ? "document" : "path");
    ssi_options known;
    if (ssi_copy_options(options, &known, error) != SSI_OK)
        return SSI_BAD_INPUT;
    const char *source = strcmp(path, "-") == 0 ? "standard input" : path;
    ssi_document *filled = ssi_document_create(source, known.allocator);
    const ssi_status status =
        filled ? fill_document(path, options, filled, error) : ssi_report(error, SSI_NO_MEMORY);
    if (status != SSI_OK) {
        ssi_document_free(filled);
        return ssi_within_file(error, status, source);
    }
    *document = filled;
    return ssi_report(error, SSI_OK);
}

ssi_status ssi_output_check(const char *path, ssi_content content, ssi_error *error)
{
    if (!path)
        return ssi_fail(error, SSI_BAD_INPUT, "path is NULL");
    if ((size_t)content >= READING)
        return ssi_fail(error, SSI_BAD_INPUT, "content: unknown");
    return find_format(path, content, error) ? ssi_report(error, SSI_OK)
                                             : ssi_within_file(error, SSI_BAD_INPUT, path);
}

bool ssi_output_is_picture(const char *path)
{
    const file_format *format = path ? find_format(path, SSI_CONTENT_FINDINGS, NULL) : NULL;
    return format && format->picture;
}

static ssi_status append_as_mesh(mesh_writer *write, const file_subject *subject, byte_buffer *contents,
                                 ssi_error *error)
{
    if (subject->body.mesh)
        return write(subject->body.mesh, contents, error);
    ssi_tessellation *tessellation = NULL;
    ssi_mesh *mesh = NULL;
    ssi_status status = ssi_tessellate(subject->body.model, 0, 0, subject->options, &tessellation, error);
    if (status == SSI_OK)
        status = ssi_mesh_create(ssi_tessellation_triangles(tessellation), subject->options, &mesh, error);
    if (status == SSI_OK)
        status = write(mesh, contents, error);
    ssi_mesh_free(mesh);
    ssi_tessellation_free(tessellation);
    return status;
}

static ssi_status compose(const char *path, const file_subject *subject, byte_buffer *contents,
                          ssi_error *error)
{
    const file_format *format = find_format(path, subject->content, error);
    if (!format)
        return SSI_BAD_INPUT;
    const locale_t previous = enter_c_locale();
    if (!previous)
        return ssi_report(error, SSI_NO_MEMORY);
    file_writer *write = format->write[subject->content];
    const ssi_status status = write ? write(subject, contents, error)
                                    : append_as_mesh(format->write_mesh, subject, contents, error);
    leave_c_locale(previous);
    return status;
}

/* `missing` names an argument that is NULL, if there is one. */
static ssi_status write_file(const char *path, const file_subject *subject, const char *missing,
                             ssi_error *error)
{
    if (!path || missing)
        return ssi_fail(error, SSI_BAD_INPUT, "%s is NULL", path ? missing : "path");
    ssi_options checked;
    if (ssi_copy_options(subject->options, &checked, error) != SSI_OK)
        return SSI_BAD_INPUT;
    watch hook = ssi_watch(&checked);
    byte_buffer contents = {.hook = &hook};
    ssi_status status = compose(path, subject, &contents, error);
    if (status == SSI_OK)
        status = ssi_output_write(path, &contents, error);
    ssi_buffer_release(&contents);
    if (status != SSI_OK)
        return ssi_within_file(error, status, strcmp(path, "-") == 0 ? "standard output" : path);
    return ssi_report(error, SSI_OK);
}

ssi_status ssi_write_findings(const char *path, const ssi_findings *findings, const ssi_options *options,
                              ssi_error *error)
{
    if (!findings)
        return ssi_fail(error, SSI_BAD_INPUT, "findings is NULL");
    if (ssi_check_struct_size(findings, sizeof *findings, sizeof *findings, "findings", "SSI_FINDINGS_INIT",
                              error) != SSI_OK)
        return SSI_BAD_INPUT;
    for (size_t i = 0; findings->pairs && i < findings->pair_count; ++i) {
        if (!findings->pairs[i].result)
            return ssi_fail(error, SSI_BAD_INPUT, "pairs[%zu].result is NULL", i);
    }
    if (!(findings->tolerance >= 0 && isfinite(findings->tolerance)))
        return ssi_fail(error, SSI_BAD_INPUT, "findings.tolerance: %g is not a length", findings->tolerance);
    if (findings->survey && ssi_survey_pair_count(findings->survey) != findings->pair_count)
        return ssi_fail(error, SSI_BAD_INPUT, "survey: its pairs are not those given");
    const file_subject subject = {SSI_CONTENT_FINDINGS, *findings, .options = options};
    return write_file(path, &subject, findings->pair_count > 0 && !findings->pairs ? "pairs" : NULL, error);
}

ssi_status ssi_write_model(const char *path, const ssi_model *model, const char *name,
                           const ssi_options *options, ssi_error *error)
{
    const file_subject subject = {SSI_CONTENT_MODEL, .body = {name, .model = model}, .options = options};
    return write_file(path, &subject, model ? NULL : "model", error);
}

ssi_status ssi_write_mesh(const char *path, const ssi_mesh *mesh, const char *name,
                          const ssi_options *options, ssi_error *error)
{
    return write_file(path,
                      &(file_subject){SSI_CONTENT_MESH, .body = {name, .mesh = mesh}, .options = options},
                      mesh ? NULL : "mesh", error);
}

ssi_status ssi_write_pieces(const char *path, const ssi_model *model,
                            const ssi_decomposition *const *decompositions, const ssi_options *options,
                            ssi_error *error)
{
    const char *missing = !model ? "model" : !decompositions ? "decompositions" : NULL;
    for (size_t i = 0; !missing && i < ssi_model_face_count(model); ++i)
        missing = decompositions[i] ? NULL : "a decomposition";
    return write_file(path,
                      &(file_subject){SSI_CONTENT_PIECES, .body.model = model,
                                      .decompositions = decompositions, .options = options},
                      missing, error);
}
