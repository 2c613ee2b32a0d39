/* STEP and IGES as formats: documents from their readers, and findings as the free curves that they write. */
#include "exchange/document.h"
#include "exchange/format.h"
#include "exchange/iges/iges.h"
#include "exchange/step/caps.h"
#include "exchange/step/step.h"
#include "kernel/base/error.h"

#include <stdio.h>

enum {
    LONGEST_LABEL = 96
};

typedef ARRAY_OF(step_wire) wire_list;

ssi_status ssi_step_read_document(byte_buffer *contents, const ssi_options *options, ssi_document *document,
                                  ssi_error *error)
{
    return ssi_step_read(contents, options, &document->unit, &document->model, error);
}

ssi_status ssi_iges_read_document(byte_buffer *contents, const ssi_options *options, ssi_document *document,
                                  ssi_error *error)
{
    const ssi_status status = ssi_iges_read(contents, options, &document->unit, &document->model, error);
    if (status == SSI_OK && ssi_model_face_count(document->model) == 0)
        return ssi_fail(error, SSI_BAD_INPUT, "the file holds no surfaces");
    return status;
}

/* Every curve and touch of a pair, named for the pair and its status. False if memory runs out. */
static bool list_pair(const ssi_findings *findings, size_t index, arena *memory, wire_list *wires)
{
    const ssi_finding *pair = &findings->pairs[index];
    char *name = ssi_arena_take(memory, LONGEST_LABEL, 1);
    if (!name)
        return false;
    (void)snprintf(name, LONGEST_LABEL, "pair %zu %zu, %s", pair->a, pair->b,
                   ssi_coverage_name(ssi_findings_coverage(findings, index)));
    for (size_t i = 0; i < ssi_result_curve_count(pair->result); ++i) {
        const ssi_graph_curve *curve = ssi_result_curve(pair->result, i);
        if (!ARRAY_PUSH(memory, *wires, (step_wire){name, &curve->curve, &curve->shape, NULL}))
            return false;
    }
    for (size_t i = 0; i < ssi_result_vertex_count(pair->result); ++i) {
        const ssi_graph_vertex *vertex = ssi_result_vertex(pair->result, i);
        if (vertex->kind == SSI_VERTEX_TOUCH &&
            !ARRAY_PUSH(memory, *wires, (step_wire){name, .point = vertex->xyz}))
            return false;
    }
    return true;
}

ssi_status ssi_step_write_findings(const file_subject *subject, byte_buffer *contents, ssi_error *error)
{
    arena memory = ssi_arena_create(NULL);
    wire_list wires = {0};
    for (size_t i = 0; i < subject->findings.pair_count && !contents->failed; ++i)
        contents->failed = !list_pair(&subject->findings, i, &memory, &wires);
    ssi_step_write(&(step_contents){NULL, wires.items, wires.count, subject->findings.tolerance}, contents);
    ssi_arena_release(&memory);
    return ssi_buffer_status(contents, error);
}

/* The widest gap that a reader must allow for. */
static double uncertainty_of(const ssi_model *model)
{
    double loosest = 0;
    for (size_t i = 0; i < ssi_model_edge_count(model); ++i)
        loosest = greater(loosest, ssi_model_edge(model, i)->tolerance);
    for (size_t i = 0; i < ssi_model_vertex_count(model); ++i)
        loosest = greater(loosest, ssi_model_vertex(model, i)->tolerance);
    return loosest;
}

ssi_status ssi_step_write_model(const file_subject *subject, byte_buffer *contents, ssi_error *error)
{
    ssi_model *divided = NULL;
    watch_begin_stage(contents->hook, 0, 0.1);
    const ssi_status status = ssi_step_cut_caps(subject->body.model, subject->options, &divided);
    watch_begin_stage(contents->hook, 0.1, COMPOSED);
    if (status != SSI_OK)
        return ssi_report(error, status);
    const ssi_model *model = divided ? divided : subject->body.model;
    ssi_step_write(&(step_contents){.model = model, .tolerance = uncertainty_of(model)}, contents);
    ssi_model_free(divided);
    return ssi_buffer_status(contents, error);
}

ssi_status ssi_iges_write_findings(const file_subject *subject, byte_buffer *contents, ssi_error *error)
{
    const ssi_findings *findings = &subject->findings;
    ssi_iges_write_pairs(findings->pairs, findings->pair_count, findings->tolerance, contents);
    return ssi_buffer_status(contents, error);
}
