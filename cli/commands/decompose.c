/* ssi decompose */
#include "cli/command.h"
#include "cli/context.h"
#include "cli/progress.h"
#include "cli/summary.h"

#include <stdio.h>
#include <stdlib.h>

static ssi_status compute(cli_context *context)
{
    const ssi_status prepared = ssi_cli_prepare_model(context->a, &context->error);
    if (prepared != SSI_OK)
        return prepared;
    const size_t count = ssi_model_face_count(context->a->model);
    context->decompositions = calloc(count + 1, sizeof(ssi_decomposition *));
    if (!context->decompositions)
        return ssi_cli_no_memory(&context->error);
    for (size_t i = 0; i < count; ++i) {
        ssi_cli_progress_step(&context->options, i, count);
        const ssi_status status = ssi_decompose(ssi_model_face(context->a->model, i), &context->options,
                                                &context->decompositions[i], &context->error);
        if (status != SSI_OK) {
            char place[32];
            (void)snprintf(place, sizeof place, "face %zu", i);
            return ssi_cli_within_files(context, status, place);
        }
    }
    return SSI_OK;
}

static ssi_status summarise(cli_context *context)
{
    const size_t count = ssi_model_face_count(context->a->model);
    size_t total = 0;
    for (size_t i = 0; i < count; ++i) {
        const size_t tiles = ssi_decomposition_tile_count(context->decompositions[i]),
                     pieces = ssi_decomposition_piece_count(context->decompositions[i]);
        printf("face %zu: %zu tile%s, %zu piece%s\n", i, tiles, ssi_cli_plural(tiles), pieces,
               ssi_cli_plural(pieces));
        total += pieces;
    }
    printf("%zu piece%s in %zu face%s\n", total, ssi_cli_plural(total), count, ssi_cli_plural(count));
    return SSI_OK;
}

static exit_status run(const cli_arguments *arguments)
{
    return ssi_cli_run_plan(&(command_plan){SSI_CONTENT_PIECES, .compute = compute, .summarise = summarise},
                            arguments, 1);
}

const cli_command ssi_decompose_command = {
    .name = "decompose",
    .operands = "A",
    .summary = "the trimmed faces of A as exact untrimmed four-sided pieces",
    .details =
        "Splits each face of A into a tile for each hole, and each tile into ruled pieces that cover it\n"
        "exactly. OBJ has a structured grid for each piece, and SVG a plot of the tiles and pieces.",
    .formats = ".json, .obj or .svg",
    .example = "ssi decompose examples/plate.json -o pieces.svg",
    .least_operands = 1,
    .most_operands = 1,
    .option_groups = OPTIONS_COMMON | OPTIONS_OUTPUT | OPTIONS_TOLERANCE | OPTIONS_WORK,
    .run = run,
};
