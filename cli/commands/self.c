/* ssi self */
#include "cli/command.h"
#include "cli/job.h"

static ssi_status intersect_each_with_itself(pair_job *job)
{
    ssi_status status = SSI_OK;
    for (size_t i = 0; status == SSI_OK && i < job->a->count; ++i) {
        ssi_result *result = NULL;
        status = ssi_self_intersect(job->a->surfaces[i], &job->options, &result, &job->error);
        status = ssi_cli_job_record(job, i, i, status, result);
    }
    return status;
}

static exit_status run(const cli_arguments *arguments)
{
    return ssi_cli_job_run(&(job_plan){.search = intersect_each_with_itself}, arguments);
}

const cli_command ssi_self_command = {
    .name = "self",
    .operands = "A",
    .summary = "each surface of A against itself",
    .details =
        "Finds where each surface of file A passes through or touches itself. Each curve appears once,\n"
        "and seams and poles are not reported.",
    .example = "ssi self examples/looped-sheet.json -o crossing.obj",
    .least_operands = 1,
    .most_operands = 1,
    .option_groups = OPTIONS_COMMON | OPTIONS_ENGINE,
    .run = run,
};
