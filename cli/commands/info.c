/* ssi info and ssi convert, which pass a file on as it is. */
#include "cli/command.h"
#include "cli/context.h"
#include "cli/destination.h"

static ssi_status compute(cli_context *context)
{
    const cli_arguments *arguments = context->arguments;
    const bool has_chord =
        arguments->options.tolerance > 0 && ssi_cli_takes_only_triangles(arguments->output);
    return (context->a->is_mesh || has_chord ? ssi_cli_prepare_mesh : ssi_cli_prepare_model)(context->a,
                                                                                             &context->error);
}

static exit_status pass_on(const cli_arguments *arguments)
{
    return ssi_cli_run_plan(&(command_plan){SSI_CONTENT_MODEL, .meshes_give_mesh = true, .compute = compute},
                            arguments, 1);
}

static exit_status convert(const cli_arguments *arguments)
{
    return arguments->output ? pass_on(arguments)
                             : ssi_cli_complain(STATUS_BAD_USAGE, "convert needs -o FILE");
}

const cli_command ssi_info_command = {
    .name = "info",
    .operands = "A",
    .summary = "the unit, faces, solids, box, area and volume of A",
    .details =
        "Prints what file A holds. Lengths from STEP and IGES are in millimetres. The volume is that of\n"
        "the solids; --sew makes solids of loose faces that enclose a space.",
    .example = "ssi info examples/block.json --sew 1e-6 --json",
    .least_operands = 1,
    .most_operands = 1,
    .option_groups = OPTIONS_COMMON | OPTIONS_TOLERANCE | OPTIONS_INFO,
    .run = pass_on,
};

const cli_command ssi_convert_command = {
    .name = "convert",
    .operands = "A -o FILE",
    .summary = "A in another format, or as a picture",
    .details = "Writes the faces or the mesh of file A in the format of FILE. Where faces become triangles,\n"
               "--tol is how far those may stray (default 1/1000 of the model's size).",
    .formats = BODY_FORMATS,
    .example = "ssi convert examples/block.json -o block.step",
    .least_operands = 1,
    .most_operands = 1,
    .option_groups = OPTIONS_COMMON | OPTIONS_OUTPUT | OPTIONS_TOLERANCE,
    .run = convert,
};
