/* The public calls that write, to a path or to memory. */
#include "exchange/format.h"
#include "exchange/message.h"
#include "exchange/output.h"
#include "kernel/base/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct destination {
    file_name name;
    ssi_bytes *bytes; /* In memory. */
} destination;

static destination to_path(const char *path)
{
    return (destination){{path, false}, NULL};
}

static destination to_memory(const char *format, ssi_bytes *bytes)
{
    if (bytes)
        *bytes = (ssi_bytes){NULL, 0};
    return (destination){{format, true}, bytes};
}

void ssi_bytes_free(ssi_bytes *bytes)
{
    if (!bytes)
        return;
    free(bytes->data);
    *bytes = (ssi_bytes){NULL, 0};
}

static ssi_status hand_over(byte_buffer *contents, ssi_bytes *bytes, ssi_error *error)
{
    ssi_buffer_expect(contents, 0);
    if (contents->failed)
        return ssi_buffer_status(contents, error);
    *bytes = (ssi_bytes){contents->bytes, contents->size};
    contents->bytes = NULL;
    return SSI_OK;
}

/* `missing` names an argument that is NULL, if there is one. */
static ssi_status write_subject(destination to, const file_subject *subject, const char *missing,
                                ssi_error *error)
{
    if (!to.name.text)
        return ssi_fail(error, SSI_BAD_INPUT, "%s is NULL", to.name.in_memory ? "format" : "path");
    if (missing || (to.name.in_memory && !to.bytes))
        return ssi_fail(error, SSI_BAD_INPUT, "%s is NULL", missing ? missing : "bytes");
    ssi_options checked;
    if (ssi_copy_options(subject->options, &checked, error) != SSI_OK)
        return SSI_BAD_INPUT;
    watch hook = ssi_watch(&checked);
    byte_buffer contents = {.hook = &hook};
    const ssi_options staged = ssi_watch_stage_options(&hook);
    file_subject watched = *subject;
    watched.options = &staged;
    watch_begin_stage(&hook, 0, COMPOSED);
    ssi_status status = ssi_format_write(to.name, &watched, &contents, error);
    watch_begin_stage(&hook, COMPOSED, SENT);
    if (status == SSI_OK)
        status = to.bytes ? hand_over(&contents, to.bytes, error)
                          : ssi_output_write(to.name.text, &contents, error);
    ssi_buffer_release(&contents);
    if (status == SSI_OK) {
        watch_begin_stage(&hook, SENT, 1);
        ssi_watch_tell(&hook, 1);
        return ssi_report(error, SSI_OK);
    }
    return ssi_within_file(error, status,
                           !to.bytes && strcmp(to.name.text, "-") == 0 ? "standard output" : to.name.text);
}

static ssi_status write_findings(destination to, const ssi_findings *findings, const ssi_options *options,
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
    return write_subject(to, &subject, findings->pair_count > 0 && !findings->pairs ? "pairs" : NULL, error);
}

static ssi_status write_model(destination to, const ssi_model *model, const char *name,
                              const ssi_options *options, ssi_error *error)
{
    const file_subject subject = {SSI_CONTENT_MODEL, .body = {name, .model = model}, .options = options};
    return write_subject(to, &subject, model ? NULL : "model", error);
}

static ssi_status write_mesh(destination to, const ssi_mesh *mesh, const char *name,
                             const ssi_options *options, ssi_error *error)
{
    const file_subject subject = {SSI_CONTENT_MESH, .body = {name, .mesh = mesh}, .options = options};
    return write_subject(to, &subject, mesh ? NULL : "mesh", error);
}

static ssi_status write_pieces(destination to, const ssi_model *model,
                               const ssi_decomposition *const *decompositions, const ssi_options *options,
                               ssi_error *error)
{
    const char *missing = !model ? "model" : !decompositions ? "decompositions" : NULL;
    for (size_t i = 0; !missing && i < ssi_model_face_count(model); ++i)
        missing = decompositions[i] ? NULL : "a decomposition";
    const file_subject subject = {SSI_CONTENT_PIECES, .body.model = model, .decompositions = decompositions,
                                  .options = options};
    return write_subject(to, &subject, missing, error);
}

ssi_status ssi_write_findings(const char *path, const ssi_findings *findings, const ssi_options *options,
                              ssi_error *error)
{
    return write_findings(to_path(path), findings, options, error);
}

ssi_status ssi_write_findings_to_memory(const char *format, const ssi_findings *findings,
                                        const ssi_options *options, ssi_bytes *bytes, ssi_error *error)
{
    return write_findings(to_memory(format, bytes), findings, options, error);
}

ssi_status ssi_write_model(const char *path, const ssi_model *model, const char *name,
                           const ssi_options *options, ssi_error *error)
{
    return write_model(to_path(path), model, name, options, error);
}

ssi_status ssi_write_model_to_memory(const char *format, const ssi_model *model, const char *name,
                                     const ssi_options *options, ssi_bytes *bytes, ssi_error *error)
{
    return write_model(to_memory(format, bytes), model, name, options, error);
}

ssi_status ssi_write_mesh(const char *path, const ssi_mesh *mesh, const char *name,
                          const ssi_options *options, ssi_error *error)
{
    return write_mesh(to_path(path), mesh, name, options, error);
}

ssi_status ssi_write_mesh_to_memory(const char *format, const ssi_mesh *mesh, const char *name,
                                    const ssi_options *options, ssi_bytes *bytes, ssi_error *error)
{
    return write_mesh(to_memory(format, bytes), mesh, name, options, error);
}

ssi_status ssi_write_pieces(const char *path, const ssi_model *model,
                            const ssi_decomposition *const *decompositions, const ssi_options *options,
                            ssi_error *error)
{
    return write_pieces(to_path(path), model, decompositions, options, error);
}

ssi_status ssi_write_pieces_to_memory(const char *format, const ssi_model *model,
                                      const ssi_decomposition *const *decompositions,
                                      const ssi_options *options, ssi_bytes *bytes, ssi_error *error)
{
    return write_pieces(to_memory(format, bytes), model, decompositions, options, error);
}
