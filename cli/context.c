#include "cli/context.h"

#include "cli/destination.h"
#include "cli/facts.h"
#include "cli/progress.h"
#include "cli/search.h"
#include "cli/signals.h"
#include "cli/system.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

ssi_status ssi_cli_prepare_both(cli_context *context, ssi_status (*prepare)(cli_operand *, ssi_error *))
{
    const ssi_status status = prepare(context->a, &context->error);
    return status == SSI_OK && context->b != context->a ? prepare(context->b, &context->error) : status;
}

ssi_status ssi_cli_within_files(cli_context *context, ssi_status status, const char *place)
{
    if (status == SSI_OK)
        return status;
    const ssi_error inner = context->error;
    const bool two_files = context->a != context->b;
    if (snprintf(context->error.message, sizeof context->error.message, "%s%s%s: %s%s%s", context->a->path,
                 two_files ? ", " : "", two_files ? context->b->path : "", place ? place : "",
                 place ? ": " : "", inner.message) >= (int)sizeof context->error.message)
        context->error = inner; /* The reason matters more than the place. */
    return status;
}

static exit_status report_error(const cli_context *context, ssi_status status)
{
    return status == SSI_INCOMPLETE
               ? ssi_cli_complain(STATUS_INCOMPLETE, "incomplete: %s", context->error.message)
               : ssi_cli_complain(STATUS_FAILED, "%s", context->error.message);
}

exit_status ssi_cli_move_second_file(cli_context *context)
{
    const given_numbers *move = &context->arguments->move_b;
    const ssi_status status = move->given ? ssi_document_move(context->b->document, move->values,
                                                              &context->b->options, &context->error)
                                          : SSI_OK;
    return status == SSI_OK ? STATUS_DONE : report_error(context, status);
}

exit_status ssi_cli_move_second_surface(cli_context *context)
{
    if (!context->arguments->move_b.given)
        return STATUS_DONE;
    if (context->a->surface_count != 2)
        return ssi_cli_complain(STATUS_BAD_USAGE, "--move-b on one file needs just two plain surfaces in it");
    ssi_document_move_surface(context->a->document, 1, context->arguments->move_b.values);
    return STATUS_DONE;
}

static void forget_computation(cli_context *context)
{
    ssi_cli_search_forget(&context->search);
    ssi_model_free(context->model);
    ssi_mesh_free(context->mesh);
    for (size_t i = 0; context->decompositions && i < ssi_model_face_count(context->a->model); ++i)
        ssi_decomposition_free(context->decompositions[i]);
    free(context->decompositions);
    context->model = NULL;
    context->mesh = NULL;
    context->decompositions = NULL;
    ssi_cli_operand_unprepare(&context->files[0]);
    ssi_cli_operand_unprepare(&context->files[1]);
}

static ssi_status compute_as_often_as_asked(cli_context *context)
{
    const size_t repeat = context->arguments->repeat;
    ssi_cli_progress_begin(&context->options, "computing");
    double best = INFINITY;
    ssi_status status = SSI_OK;
    size_t runs = 0;
    do {
        forget_computation(context);
        const double start = ssi_cli_seconds();
        status = context->plan->compute(context);
        best = fmin(best, ssi_cli_seconds() - start);
    } while (++runs < repeat && (status == SSI_OK || status == SSI_INCOMPLETE));
    ssi_cli_progress_begin(&context->options, NULL);
    if (repeat > 0 && (status == SSI_OK || status == SSI_INCOMPLETE))
        fprintf(stderr, "seconds: %.9f\n", best);
    return status;
}

/* A command without a product of its own passes on A. */
static ssi_status report_body(cli_context *context)
{
    const char *path = context->arguments->output, *title = ssi_cli_operand_title(context->a);
    char both[512];
    if (context->a != context->b && ssi_output_is_picture(path)) {
        (void)snprintf(both, sizeof both, "A: %s, B: %s", title, ssi_cli_operand_title(context->b));
        title = both;
    }
    const ssi_mesh *mesh = context->mesh ? context->mesh : context->a->mesh;
    const ssi_model *model = context->model ? context->model : context->a->model;
    const double unit = context->a->document ? ssi_document_unit(context->a->document) : 0;
    if (!path)
        return ssi_cli_print_facts(model, mesh, unit, context->arguments->json, &context->error);
    if (mesh ? ssi_mesh_triangles(mesh)->triangle_count == 0 : ssi_model_face_count(model) == 0)
        (void)ssi_cli_complain(STATUS_DONE, "the result is empty");
    return mesh ? ssi_write_mesh(path, mesh, title, &context->a->options, &context->error)
                : ssi_write_model(path, model, title, &context->a->options, &context->error);
}

static ssi_status report(cli_context *context)
{
    const char *path = context->arguments->output;
    if (!path && context->plan->summarise)
        return context->plan->summarise(context);
    if (context->content == SSI_CONTENT_FINDINGS)
        return ssi_cli_search_report(context);
    if (context->content == SSI_CONTENT_PIECES)
        return ssi_write_pieces(path, context->a->model,
                                (const ssi_decomposition *const *)context->decompositions,
                                &context->a->options, &context->error);
    return report_body(context);
}

static void print_warnings(const cli_context *context)
{
    if (context->warning[0])
        (void)ssi_cli_complain(STATUS_DONE, "%s", context->warning);
    for (const cli_operand *file = context->a; file <= context->b; ++file) {
        if (file->own_mesh)
            (void)ssi_cli_complain(STATUS_DONE,
                                   "%s: triangles stand in for its faces, to within %.3g; --tol sets that",
                                   file->path, file->deviation);
    }
}

static exit_status open_files(cli_context *context, const char *const *paths, size_t count)
{
    const char *output = context->arguments->output;
    for (size_t i = count; i < 2; ++i) {
        if (context->arguments->solids[i].given)
            return ssi_cli_complain(STATUS_BAD_USAGE,
                                    i ? "--solid-b needs a second file" : "--solid needs a file");
    }
    const exit_status checked = ssi_cli_check_destination(output, context->content, paths, count);
    if (checked != STATUS_DONE)
        return checked;
    for (size_t i = 0; i < count; ++i) {
        if (ssi_cli_operand_open(&context->files[i], paths[i], context->arguments, &context->progress,
                                 &context->error) != SSI_OK)
            return report_error(context, SSI_BAD_INPUT);
        cli_operand *file = &context->files[i];
        file->solid = context->arguments->solids[i];
        if (file->solid.given &&
            (file->is_mesh || (file->surface_count > 0 && !(context->arguments->sew > 0))))
            return ssi_cli_complain(STATUS_FAILED, "%s: cannot pick a solid from %s", file->path,
                                    file->is_mesh ? "a mesh" : "plain surfaces without --sew");
    }
    if (context->arguments->sew > 0 && context->a->is_mesh && context->b->is_mesh)
        (void)ssi_cli_complain(STATUS_DONE, "--sew joins faces, and has no effect on a mesh");
    if (!context->plan->meshes_give_mesh || !(context->a->is_mesh || context->b->is_mesh))
        return STATUS_DONE;
    context->content = SSI_CONTENT_MESH;
    return ssi_cli_check_destination(output, context->content, paths, count);
}

static exit_status carry_out(cli_context *context)
{
    const ssi_status status = compute_as_often_as_asked(context);
    const bool has_product = context->search.count > 0 || context->model || context->mesh;
    if (status != SSI_OK && !(status == SSI_INCOMPLETE && has_product))
        return report_error(context, status);
    print_warnings(context);
    const ssi_error shortfall = context->error;
    if (ssi_cli_is_replaced(context->arguments->output)) {
        ssi_cli_hold_signals();
        ssi_cli_progress_begin(&context->options, "writing");
    }
    const ssi_status reported = report(context);
    ssi_cli_progress_begin(&context->options, NULL);
    ssi_cli_release_signals();
    if (reported != SSI_OK)
        return report_error(context, reported);
    context->error = shortfall;
    return status == SSI_OK ? STATUS_DONE : report_error(context, status);
}

exit_status ssi_cli_run_plan(const command_plan *plan, const cli_arguments *arguments, size_t file_count)
{
    cli_context context = {plan, arguments, plan->content, .options = arguments->options,
                           .progress = ssi_cli_progress_line()};
    ssi_cli_progress_attach(&context.progress, &context.options);
    context.a = &context.files[0];
    context.b = &context.files[file_count > 1];
    if (file_count == 0)
        *context.a = (cli_operand){arguments->operands[0], arguments, .options = context.options};
    exit_status status =
        open_files(&context, arguments->operands + arguments->operand_count - file_count, file_count);
    if (status == STATUS_DONE && plan->arrange)
        status = plan->arrange(&context);
    if (status == STATUS_DONE)
        status = carry_out(&context);
    forget_computation(&context);
    ssi_cli_operand_close(&context.files[0]);
    ssi_cli_operand_close(&context.files[1]);
    return status;
}
