/* ssi trim */
#include "ssi/trim.h"
#include "cli/command.h"
#include "cli/context.h"

static ssi_status compute(cli_context *context)
{
    static const ssi_keep sides[] = {SSI_KEEP_FRONT, SSI_KEEP_BACK, SSI_KEEP_BOTH};
    const ssi_keep keep = sides[context->arguments->keep.index];
    const bool by_mesh = context->content == SSI_CONTENT_MESH;
    ssi_status status = ssi_cli_prepare_both(context, by_mesh ? ssi_cli_prepare_mesh : ssi_cli_prepare_model);
    if (status != SSI_OK)
        return status;
    status = by_mesh ? ssi_mesh_trim(context->a->mesh, context->b->mesh, keep, &context->options,
                                     &context->mesh, &context->error)
                     : ssi_trim(context->a->model, context->b->model, keep, &context->options,
                                &context->model, &context->error);
    return ssi_cli_within_files(context, status, NULL);
}

static exit_status run(const cli_arguments *arguments)
{
    if (!arguments->keep.given)
        return ssi_cli_complain(STATUS_BAD_USAGE, "trim needs --keep front, back or both");
    const command_plan plan = {SSI_CONTENT_MODEL, .meshes_give_mesh = true,
                               .arrange = ssi_cli_move_second_file, .compute = compute};
    return ssi_cli_run_plan(&plan, arguments, 2);
}

const cli_command ssi_trim_command = {
    .name = "trim",
    .operands = "A B --keep front|back|both",
    .summary = "A split along its intersection with B",
    .details =
        "Splits the faces of A along their intersection with B, and keeps one side or both. If either\n"
        "file is a mesh, the result is a mesh that has the line among its edges.",
    .formats = BODY_FORMATS,
    .example = "ssi trim examples/block.json examples/ball.json --keep front -o trimmed.step",
    .least_operands = 2,
    .most_operands = 2,
    .option_groups = OPTIONS_COMMON | OPTIONS_OUTPUT | OPTIONS_TOLERANCE | OPTIONS_ENGINE | OPTIONS_WORK |
                     OPTIONS_MOVE | OPTIONS_TRIM,
    .run = run,
};
