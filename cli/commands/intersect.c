/* ssi intersect */
#include "cli/command.h"
#include "cli/job.h"

static exit_status arrange_two_files(pair_job *job)
{
    const given_numbers *move = &job->arguments->move_b;
    for (size_t i = 0; move->given && i < job->b->count; ++i)
        ssi_document_translate(job->b->document, i, move->values);
    return STATUS_DONE;
}

static exit_status arrange_one_file(pair_job *job)
{
    const cli_operand *file = job->a;
    if (file->count == 1)
        return ssi_cli_complain(
            STATUS_FAILED, "%s holds one surface, so there is no pair; give a second file, or use ssi self",
            file->path);
    if (!job->arguments->move_b.given)
        return STATUS_DONE;
    if (file->count != 2)
        return ssi_cli_complain(STATUS_BAD_USAGE,
                                "--move-b needs a second file, or one file of two surfaces; %s holds %zu",
                                file->path, file->count);
    ssi_document_translate(file->document, 1, job->arguments->move_b.values);
    return STATUS_DONE;
}

static ssi_status intersect_pairs(pair_job *job)
{
    for (size_t a = 0; a < job->a->count; ++a) {
        for (size_t b = job->a == job->b ? a + 1 : 0; b < job->b->count; ++b) {
            ssi_result *result = NULL;
            ssi_status status =
                ssi_intersect(job->a->surfaces[a], job->b->surfaces[b], &job->options, &result, &job->error);
            status = ssi_cli_job_record(job, a, b, status, result);
            if (status != SSI_OK)
                return status;
        }
    }
    return SSI_OK;
}

static exit_status run(const cli_arguments *arguments)
{
    const job_plan plan = {.arrange = arguments->operand_count == 2 ? arrange_two_files : arrange_one_file,
                           .search = intersect_pairs};
    return ssi_cli_job_run(&plan, arguments);
}

const cli_command ssi_intersect_command = {
    .name = "intersect",
    .operands = "A [B]",
    .summary = "every surface of A against every surface of B, or every pair in A",
    .details = "Intersects every surface of file A with every surface of file B. With one file, intersects\n"
               "every pair in it; if it holds just two surfaces, --move-b moves the second.",
    .example = "ssi intersect examples/wing-fuselage.json --tol 1e-7 -o curves.json",
    .least_operands = 1,
    .most_operands = 2,
    .option_groups = OPTIONS_COMMON | OPTIONS_MOVE | OPTIONS_ENGINE,
    .run = run,
};
