/* ssi fillet */
#include "ssi/fillet.h"
#include "cli/command.h"
#include "cli/context.h"
#include "cli/facts.h"

#include <math.h>
#include <stdio.h>

static void measure(cli_context *context, const ssi_fillet *fillet)
{
    context->deviation = context->kink = 0;
    for (size_t i = 0; i < ssi_fillet_blend_count(fillet); ++i) {
        context->deviation = fmax(context->deviation, ssi_fillet_blend(fillet, i)->deviation);
        context->kink = fmax(context->kink, ssi_fillet_blend(fillet, i)->angle);
    }
    context->blend_count = ssi_fillet_blend_count(fillet);
}

static ssi_status compute(cli_context *context)
{
    static const ssi_ball_side sides[][2] = {{SSI_BALL_IN_FRONT, SSI_BALL_IN_FRONT},
                                             {SSI_BALL_IN_FRONT, SSI_BALL_BEHIND},
                                             {SSI_BALL_BEHIND, SSI_BALL_IN_FRONT},
                                             {SSI_BALL_BEHIND, SSI_BALL_BEHIND}};
    const cli_arguments *arguments = context->arguments;
    ssi_status status = ssi_cli_prepare_model(context->a, &context->error);
    if (status != SSI_OK)
        return status;
    ssi_fillet *fillet = NULL;
    status = ssi_fillet_create(context->a->model, arguments->radius.values[0], sides[arguments->sides.index],
                               &context->options, &fillet, &context->error);
    if (status == SSI_OK) {
        measure(context, fillet);
        status = ssi_fillet_create_model(fillet, arguments->join, &context->options, &context->model,
                                         &context->error);
    }
    ssi_fillet_free(fillet);
    return ssi_cli_within_files(context, status, NULL);
}

static ssi_status summarise(cli_context *context)
{
    printf("blends: %zu\ndeviation: %.2g\ngreatest angle to a support: %.2g radians\n", context->blend_count,
           context->deviation, context->kink);
    return ssi_cli_print_facts(context->model, NULL, ssi_document_unit(context->a->document), false,
                               &context->error);
}

static exit_status run(const cli_arguments *arguments)
{
    if (!arguments->radius.given || !arguments->sides.given)
        return ssi_cli_complain(STATUS_BAD_USAGE, "fillet needs --radius R and --sides, such as ++");
    if (arguments->radius.values[0] <= 0)
        return ssi_cli_complain(STATUS_FAILED, "--radius must be greater than zero, not %g",
                                arguments->radius.values[0]);
    const command_plan plan = {SSI_CONTENT_MODEL, .arrange = ssi_cli_move_second_surface, .compute = compute,
                               .summarise = summarise};
    return ssi_cli_run_plan(&plan, arguments, 1);
}

const cli_command ssi_fillet_command = {
    .name = "fillet",
    .operands = "A --radius R --sides ++ [--join]",
    .summary = "a rolling-ball blend between the two surfaces of A",
    .details =
        "Rolls a ball along the two surfaces or faces of file A, and makes the surface that it sweeps.\n"
        "Each sign is the ball's side of one of them: + where its normal points, - behind it.",
    .formats = MODEL_FORMATS,
    .example = "ssi fillet examples/pipe-tee.json --radius 0.1 --sides ++ --join -o tee.step",
    .least_operands = 1,
    .most_operands = 1,
    .option_groups = OPTIONS_COMMON | OPTIONS_OUTPUT | OPTIONS_TOLERANCE | OPTIONS_ENGINE | OPTIONS_WORK |
                     OPTIONS_MOVE | OPTIONS_FILLET,
    .run = run,
};
