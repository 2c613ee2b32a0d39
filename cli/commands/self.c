/* ssi self */
#include "cli/command.h"
#include "cli/search.h"

static ssi_status intersect_faces(cli_job *job)
{
    const ssi_status status = ssi_cli_prepare_model(job->a, &job->error);
    if (status != SSI_OK)
        return status;
    return ssi_cli_search_record_survey(
        job, ssi_survey_self(job->a->model, &job->options, &job->search.survey, &job->error));
}

static ssi_status intersect_mesh_or_surface(cli_job *job, bool by_mesh)
{
    ssi_status status = (by_mesh ? ssi_cli_prepare_mesh : ssi_cli_prepare_surfaces)(job->a, &job->error);
    if (status != SSI_OK)
        return status;
    ssi_result *result = NULL;
    status = by_mesh ? ssi_mesh_self_intersect(job->a->mesh, &job->options, &result, &job->error)
                     : ssi_self_intersect(job->a->surfaces[0], &job->options, &result, &job->error);
    return ssi_cli_search_record(job, 0, 0, status, result);
}

static ssi_status compute(cli_job *job)
{
    const bool by_mesh = ssi_cli_goes_by_mesh(job);
    return ssi_cli_search_conclude(job, by_mesh || job->a->surface_count == 1
                                            ? intersect_mesh_or_surface(job, by_mesh)
                                            : intersect_faces(job));
}

static exit_status run(const cli_arguments *arguments)
{
    return ssi_cli_search_run(NULL, compute, arguments);
}

const cli_command ssi_self_command = {
    .name = "self",
    .operands = "A",
    .summary = "each face or mesh of A against itself",
    .details =
        "Finds where each surface, face or mesh of file A passes through or touches itself. Each curve\n"
        "appears once. Seams, poles and the edges that triangles share are not reported.",
    .formats = FINDINGS_FORMATS,
    .example = "ssi self examples/looped-sheet.json -o crossing.obj",
    .least_operands = 1,
    .most_operands = 1,
    .option_groups = SEARCH_OPTIONS,
    .run = run,
};
