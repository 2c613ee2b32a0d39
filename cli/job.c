#include "cli/job.h"

#include "cli/destination.h"
#include "cli/facts.h"
#include "cli/progress.h"
#include "cli/search.h"
#include "cli/signals.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

ssi_status ssi_cli_prepare_both(cli_job *job, ssi_status (*prepare)(cli_operand *, ssi_error *))
{
    const ssi_status status = prepare(job->a, &job->error);
    return status == SSI_OK && job->b != job->a ? prepare(job->b, &job->error) : status;
}

ssi_status ssi_cli_within_files(cli_job *job, ssi_status status, const char *place)
{
    if (status == SSI_OK)
        return status;
    const ssi_error inner = job->error;
    const bool two_files = job->a != job->b;
    if (snprintf(job->error.message, sizeof job->error.message, "%s%s%s: %s%s%s", job->a->path,
                 two_files ? ", " : "", two_files ? job->b->path : "", place ? place : "", place ? ": " : "",
                 inner.message) >= (int)sizeof job->error.message)
        job->error = inner; /* The reason matters more than the place. */
    return status;
}

static exit_status report_error(const cli_job *job, ssi_status status)
{
    return status == SSI_INCOMPLETE
               ? ssi_cli_complain(STATUS_INCOMPLETE, "incomplete: %s", job->error.message)
               : ssi_cli_complain(STATUS_FAILED, "%s", job->error.message);
}

exit_status ssi_cli_move_second_file(cli_job *job)
{
    const given_numbers *move = &job->arguments->move_b;
    const ssi_status status =
        move->given ? ssi_document_move(job->b->document, move->values, &job->b->options, &job->error)
                    : SSI_OK;
    return status == SSI_OK ? STATUS_DONE : report_error(job, status);
}

exit_status ssi_cli_move_second_surface(cli_job *job)
{
    if (!job->arguments->move_b.given)
        return STATUS_DONE;
    if (job->a->surface_count != 2)
        return ssi_cli_complain(STATUS_BAD_USAGE, "--move-b on one file needs just two plain surfaces in it");
    ssi_document_move_surface(job->a->document, 1, job->arguments->move_b.values);
    return STATUS_DONE;
}

static void forget_computation(cli_job *job)
{
    ssi_cli_search_forget(&job->search);
    ssi_model_free(job->model);
    ssi_mesh_free(job->mesh);
    for (size_t i = 0; job->decompositions && i < ssi_model_face_count(job->a->model); ++i)
        ssi_decomposition_free(job->decompositions[i]);
    free(job->decompositions);
    job->model = NULL;
    job->mesh = NULL;
    job->decompositions = NULL;
    ssi_cli_operand_unprepare(&job->files[0]);
    ssi_cli_operand_unprepare(&job->files[1]);
}

static ssi_status compute_as_often_as_asked(cli_job *job)
{
    const size_t repeat = job->arguments->repeat;
    progress_line line;
    ssi_cli_progress_begin(&line, &job->options);
    double best = INFINITY;
    ssi_status status = SSI_OK;
    size_t runs = 0;
    do {
        forget_computation(job);
        const double start = ssi_cli_seconds();
        status = job->plan->compute(job);
        best = fmin(best, ssi_cli_seconds() - start);
    } while (++runs < repeat && (status == SSI_OK || status == SSI_INCOMPLETE));
    ssi_cli_progress_end(&job->options);
    if (repeat > 0 && (status == SSI_OK || status == SSI_INCOMPLETE))
        fprintf(stderr, "seconds: %.9f\n", best);
    return status;
}

/* A command without a product of its own passes on A. */
static ssi_status report_body(cli_job *job)
{
    const char *path = job->arguments->output, *title = ssi_cli_operand_title(job->a);
    const ssi_mesh *mesh = job->mesh ? job->mesh : job->a->mesh;
    const ssi_model *model = job->model ? job->model : job->a->model;
    if (!path)
        return ssi_cli_print_facts(model, mesh, ssi_document_unit(job->a->document), job->arguments->json,
                                   &job->error);
    if (mesh ? ssi_mesh_triangles(mesh)->triangle_count == 0 : ssi_model_face_count(model) == 0)
        (void)ssi_cli_complain(STATUS_DONE, "the result is empty");
    return mesh ? ssi_write_mesh(path, mesh, title, &job->a->options, &job->error)
                : ssi_write_model(path, model, title, &job->a->options, &job->error);
}

static ssi_status report(cli_job *job)
{
    const char *path = job->arguments->output;
    if (!path && job->plan->summarise)
        return job->plan->summarise(job);
    if (job->content == SSI_CONTENT_FINDINGS)
        return ssi_cli_search_report(job);
    if (job->content == SSI_CONTENT_PIECES)
        return ssi_write_pieces(path, job->a->model, (const ssi_decomposition *const *)job->decompositions,
                                &job->a->options, &job->error);
    return report_body(job);
}

static void print_warnings(const cli_job *job)
{
    if (job->warning[0])
        (void)ssi_cli_complain(STATUS_DONE, "%s", job->warning);
    for (const cli_operand *file = job->a; file <= job->b; ++file) {
        if (file->own_mesh)
            (void)ssi_cli_complain(STATUS_DONE,
                                   "%s: triangles stand in for its faces, to within %.3g; --tol sets that",
                                   file->path, file->deviation);
    }
}

static exit_status open_files(cli_job *job, const char *const *paths, size_t count)
{
    const char *output = job->arguments->output;
    const exit_status checked = ssi_cli_check_destination(output, job->content, paths, count);
    if (checked != STATUS_DONE)
        return checked;
    for (size_t i = 0; i < count; ++i) {
        if (ssi_cli_operand_open(&job->files[i], paths[i], job->arguments, &job->error) != SSI_OK)
            return report_error(job, SSI_BAD_INPUT);
    }
    if (job->arguments->sew > 0 && job->a->is_mesh && job->b->is_mesh)
        (void)ssi_cli_complain(STATUS_DONE, "--sew joins faces, and has no effect on a mesh");
    if (!job->plan->meshes_give_mesh || !(job->a->is_mesh || job->b->is_mesh))
        return STATUS_DONE;
    job->content = SSI_CONTENT_MESH;
    return ssi_cli_check_destination(output, job->content, paths, count);
}

static exit_status carry_out(cli_job *job)
{
    const ssi_status status = compute_as_often_as_asked(job);
    const bool has_product = job->search.count > 0 || job->model || job->mesh;
    if (status != SSI_OK && !(status == SSI_INCOMPLETE && has_product))
        return report_error(job, status);
    print_warnings(job);
    const ssi_error shortfall = job->error;
    if (ssi_cli_is_replaced(job->arguments->output))
        ssi_cli_hold_signals();
    const ssi_status reported = report(job);
    ssi_cli_release_signals();
    if (reported != SSI_OK)
        return report_error(job, reported);
    job->error = shortfall;
    return status == SSI_OK ? STATUS_DONE : report_error(job, status);
}

exit_status ssi_cli_job_run(const job_plan *plan, const cli_arguments *arguments, size_t file_count)
{
    cli_job job = {plan, arguments, plan->content, .options = arguments->options};
    job.a = &job.files[0];
    job.b = &job.files[file_count - 1];
    exit_status status =
        open_files(&job, arguments->operands + arguments->operand_count - file_count, file_count);
    if (status == STATUS_DONE && plan->arrange)
        status = plan->arrange(&job);
    if (status == STATUS_DONE)
        status = carry_out(&job);
    forget_computation(&job);
    ssi_cli_operand_close(&job.files[0]);
    ssi_cli_operand_close(&job.files[1]);
    return status;
}
