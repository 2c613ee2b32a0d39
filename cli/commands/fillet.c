/* ssi fillet */
#include "ssi/fillet.h"
#include "cli/command.h"
#include "cli/facts.h"
#include "cli/job.h"

#include <math.h>
#include <stdio.h>

static void measure(cli_job *job, const ssi_fillet *fillet)
{
    job->deviation = job->kink = 0;
    for (size_t i = 0; i < ssi_fillet_blend_count(fillet); ++i) {
        job->deviation = fmax(job->deviation, ssi_fillet_blend(fillet, i)->deviation);
        job->kink = fmax(job->kink, ssi_fillet_blend(fillet, i)->angle);
    }
    job->blend_count = ssi_fillet_blend_count(fillet);
}

static ssi_status compute(cli_job *job)
{
    static const ssi_ball_side sides[][2] = {{SSI_BALL_IN_FRONT, SSI_BALL_IN_FRONT},
                                             {SSI_BALL_IN_FRONT, SSI_BALL_BEHIND},
                                             {SSI_BALL_BEHIND, SSI_BALL_IN_FRONT},
                                             {SSI_BALL_BEHIND, SSI_BALL_BEHIND}};
    const cli_arguments *arguments = job->arguments;
    ssi_status status = ssi_cli_prepare_model(job->a, &job->error);
    if (status != SSI_OK)
        return status;
    ssi_fillet *fillet = NULL;
    status = ssi_fillet_create(job->a->model, arguments->radius.values[0], sides[arguments->sides.index],
                               &job->options, &fillet, &job->error);
    if (status == SSI_OK) {
        measure(job, fillet);
        status = ssi_fillet_create_model(fillet, arguments->join, &job->options, &job->model, &job->error);
    }
    ssi_fillet_free(fillet);
    return ssi_cli_within_files(job, status, NULL);
}

static ssi_status summarise(cli_job *job)
{
    printf("blends: %zu\ndeviation: %.2g\ngreatest angle to a support: %.2g radians\n", job->blend_count,
           job->deviation, job->kink);
    return ssi_cli_print_facts(job->model, NULL, ssi_document_unit(job->a->document), false, &job->error);
}

static exit_status run(const cli_arguments *arguments)
{
    if (!arguments->radius.given || !arguments->sides.given)
        return ssi_cli_complain(STATUS_BAD_USAGE, "fillet needs --radius R and --sides, such as ++");
    if (arguments->radius.values[0] <= 0)
        return ssi_cli_complain(STATUS_FAILED, "--radius must be greater than zero, not %g",
                                arguments->radius.values[0]);
    const job_plan plan = {SSI_CONTENT_MODEL, .arrange = ssi_cli_move_second_surface, .compute = compute,
                           .summarise = summarise};
    return ssi_cli_job_run(&plan, arguments, 1);
}

const cli_command ssi_fillet_command = {
    .name = "fillet",
    .operands = "A --radius R --sides ++ [--join]",
    .summary = "a rolling-ball blend between the two surfaces of A",
    .details =
        "Rolls a ball along the two surfaces or faces of file A, and makes the surface that it sweeps.\n"
        "Each sign is the ball's side of one of them: + where its normal points, - behind it.",
    .formats = ".step, .json, .html, .svg, .stl, .obj, .off or .ply",
    .example = "ssi fillet examples/pipe-tee.json --radius 0.1 --sides ++ --join -o tee.step",
    .least_operands = 1,
    .most_operands = 1,
    .option_groups = OPTIONS_COMMON | OPTIONS_OUTPUT | OPTIONS_TOLERANCE | OPTIONS_ENGINE | OPTIONS_WORK |
                     OPTIONS_MOVE | OPTIONS_FILLET,
    .run = run,
};
