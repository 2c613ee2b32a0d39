/* ssi boolean */
#include "ssi/boolean.h"
#include "cli/command.h"
#include "cli/context.h"
#include "cli/options.h"
#include "ssi/edit.h"

#define OPERATIONS "union|common|cut"

static ssi_status prepare_solids_unless_mesh(cli_operand *operand, ssi_error *error)
{
    return operand->is_mesh ? SSI_OK : ssi_cli_prepare_solids_alone(operand, error);
}

static ssi_status compute(cli_context *context)
{
    static const ssi_boolean_operation operations[] = {SSI_BOOLEAN_UNION, SSI_BOOLEAN_COMMON,
                                                       SSI_BOOLEAN_CUT};
    const ssi_boolean_operation operation = operations[context->arguments->operation];
    const bool by_mesh = context->content == SSI_CONTENT_MESH;
    ssi_status status = ssi_cli_prepare_both(context, prepare_solids_unless_mesh);
    if (status == SSI_OK && by_mesh)
        status = ssi_cli_prepare_both(context, ssi_cli_prepare_mesh);
    if (status != SSI_OK)
        return status;
    const bool merges = !by_mesh && context->arguments->merge;
    ssi_cli_progress_step(&context->options, 0, merges ? 2 : 1);
    status = by_mesh ? ssi_mesh_boolean(context->a->mesh, context->b->mesh, operation, &context->options,
                                        &context->mesh, &context->error)
                     : ssi_boolean(context->a->model, context->b->model, operation, &context->options,
                                   &context->model, &context->error);
    if (status == SSI_OK && merges) {
        ssi_cli_progress_step(&context->options, 1, 2);
        ssi_model *pieces = context->model;
        status = ssi_merge(pieces, &context->options, &context->model, &context->error);
        ssi_model_free(pieces);
    }
    return ssi_cli_within_files(context, status, NULL);
}

static exit_status run(const cli_arguments *arguments)
{
    cli_arguments chosen = *arguments;
    const exit_status status =
        ssi_cli_choose("boolean", OPERATIONS, arguments->operands[0], &chosen.operation);
    if (status != STATUS_DONE)
        return status;
    if (arguments->operand_count < 3)
        return ssi_cli_complain(STATUS_BAD_USAGE, "a file is missing; usage: ssi boolean " OPERATIONS " A B");
    const command_plan plan = {SSI_CONTENT_MODEL, .meshes_give_mesh = true,
                               .arrange = ssi_cli_move_second_file, .compute = compute};
    return ssi_cli_run_plan(&plan, &chosen, 2);
}

const cli_command ssi_boolean_command = {
    .name = "boolean",
    .operands = OPERATIONS " A B",
    .summary = "the union, common part or difference of solids",
    .details =
        "Combines the solids of A and B; cut is A without B. Loose faces are first sewn into solids. If\n"
        "either file is a closed mesh, the result is a mesh. The result is checked; if it is not valid,\n"
        "the faces and the place are reported, the status is 3, and nothing is written.",
    .formats = BODY_FORMATS,
    .example = "ssi boolean cut examples/block.json examples/ball.json -o dented.step",
    .least_operands = 1, /* So that a missing operation is not taken for a missing file. */
    .most_operands = 3,
    .option_groups = OPTIONS_COMMON | OPTIONS_OUTPUT | OPTIONS_TOLERANCE | OPTIONS_ENGINE | OPTIONS_WORK |
                     OPTIONS_MOVE | OPTIONS_MERGE,
    .run = run,
};
