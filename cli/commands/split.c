/* ssi split and ssi merge */
#include "cli/command.h"
#include "cli/context.h"
#include "ssi/edit.h"

static ssi_status split(cli_context *context)
{
    const given_numbers *plane = &context->arguments->plane;
    ssi_status status = ssi_cli_prepare_solids_alone(context->a, &context->error);
    if (status == SSI_OK && !plane->given)
        status = ssi_cli_prepare_solids(context->b, &context->error);
    if (status != SSI_OK)
        return status;
    status = plane->given ? ssi_split_by_plane(context->a->model, plane->values, &context->options,
                                               &context->model, &context->error)
                          : ssi_split(context->a->model, context->b->model, &context->options,
                                      &context->model, &context->error);
    return ssi_cli_within_files(context, status, NULL);
}

static exit_status run_split(const cli_arguments *arguments)
{
    if (arguments->plane.given == (arguments->operand_count == 2))
        return ssi_cli_complain(STATUS_BAD_USAGE, "split needs either a second file or --plane a,b,c,d");
    if (arguments->plane.given && arguments->move_b.given)
        return ssi_cli_complain(STATUS_BAD_USAGE, "--move-b needs a second file; d places the plane");
    const command_plan plan = {SSI_CONTENT_MODEL, .arrange = ssi_cli_move_second_file, .compute = split};
    return ssi_cli_run_plan(&plan, arguments, arguments->operand_count);
}

static ssi_status merge(cli_context *context)
{
    const ssi_status status = ssi_cli_prepare_solids(context->a, &context->error);
    if (status != SSI_OK)
        return status;
    return ssi_cli_within_files(
        context, ssi_merge(context->a->model, &context->options, &context->model, &context->error), NULL);
}

static exit_status run_merge(const cli_arguments *arguments)
{
    return ssi_cli_run_plan(&(command_plan){SSI_CONTENT_MODEL, .compute = merge}, arguments, 1);
}

const cli_command ssi_split_command = {
    .name = "split",
    .operands = "A B | A --plane a,b,c,d",
    .summary = "the solids of A, divided by B or by a plane",
    .details =
        "Divides the solids of A into closed solids, by the sheets and solids of B or by an unbounded\n"
        "plane. Loose faces are first sewn.",
    .formats = MODEL_FORMATS,
    .example = "ssi split examples/block.json examples/ball.json -o pieces.step",
    .least_operands = 1,
    .most_operands = 2,
    .option_groups =
        OPTIONS_COMMON | OPTIONS_OUTPUT | OPTIONS_TOLERANCE | OPTIONS_WORK | OPTIONS_MOVE | OPTIONS_PLANE,
    .run = run_split,
};

const cli_command ssi_merge_command = {
    .name = "merge",
    .operands = "A",
    .summary = "A with neighbouring faces on one surface joined",
    .details =
        "Joins neighbouring faces that lie on one surface, and then edges that lie on one curve. Loose\n"
        "faces are first sewn.",
    .formats = MODEL_FORMATS,
    .example = "ssi merge examples/block.json -o merged.step",
    .least_operands = 1,
    .most_operands = 1,
    .option_groups = OPTIONS_COMMON | OPTIONS_OUTPUT | OPTIONS_TOLERANCE,
    .run = run_merge,
};
