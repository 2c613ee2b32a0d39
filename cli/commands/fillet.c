/* ssi fillet and ssi chamfer */
#include "ssi/fillet.h"
#include "cli/command.h"
#include "cli/context.h"
#include "cli/facts.h"
#include "ssi/blend.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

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

static ssi_status choose_edges(cli_context *context, double size, ssi_blend_edge *edges, size_t *count)
{
    const cli_arguments *arguments = context->arguments;
    const ssi_model *model = context->a->model;
    for (size_t i = 0; i < arguments->edge_points.count; ++i) {
        ssi_nearest nearest;
        const ssi_status status = ssi_model_nearest_edge(model, arguments->edge_points.xyz[i],
                                                         &context->options, &nearest, &context->error);
        if (status != SSI_OK)
            return status;
        edges[(*count)++] = (ssi_blend_edge){nearest.index, size};
    }
    for (size_t i = 0; arguments->edges.given && i < ssi_model_edge_count(model); ++i) {
        const ssi_convexity convexity = ssi_edge_convexity(model, i);
        /* The words of --edges are all, convex and concave. */
        if ((convexity == SSI_EDGE_CONVEX && arguments->edges.index != 2) ||
            (convexity == SSI_EDGE_CONCAVE && arguments->edges.index != 1))
            edges[(*count)++] = (ssi_blend_edge){i, size};
    }
    if (*count == 0)
        (void)snprintf(context->warning, sizeof context->warning,
                       "there is no such edge, so nothing changes");
    return SSI_OK;
}

static ssi_status blend_edges(cli_context *context)
{
    const cli_arguments *arguments = context->arguments;
    const bool chamfer = arguments->distance.given;
    ssi_status status = ssi_cli_prepare_solids(context->a, &context->error);
    if (status != SSI_OK)
        return status;
    const ssi_model *model = context->a->model;
    ssi_blend_edge *edges =
        calloc(arguments->edge_points.count + ssi_model_edge_count(model) + 1, sizeof *edges);
    if (!edges)
        return ssi_cli_no_memory(&context->error);
    size_t count = 0;
    status =
        choose_edges(context, (chamfer ? arguments->distance : arguments->radius).values[0], edges, &count);
    if (status == SSI_OK)
        status = (chamfer ? ssi_chamfer_edges : ssi_fillet_edges)(model, edges, count, &context->options,
                                                                  &context->model, &context->error);
    free(edges);
    return ssi_cli_within_files(context, status, NULL);
}

static bool picks_edges(const cli_arguments *arguments)
{
    return arguments->edge_points.count > 0 || arguments->edges.given;
}

static exit_status run_fillet(const cli_arguments *arguments)
{
    if (!arguments->radius.given || arguments->sides.given == picks_edges(arguments))
        return ssi_cli_complain(STATUS_BAD_USAGE,
                                "fillet needs --radius R and --sides, such as ++, for two surfaces; "
                                "or --radius R and --edge X,Y,Z or --edges for a solid");
    if (picks_edges(arguments) && (arguments->join || arguments->move_b.given))
        return ssi_cli_complain(STATUS_BAD_USAGE,
                                "--join and --move-b go with --sides, not with the edges of a solid");
    if (arguments->radius.values[0] <= 0)
        return ssi_cli_complain(STATUS_FAILED, "--radius must be greater than zero, not %g",
                                arguments->radius.values[0]);
    const command_plan plans[] = {{SSI_CONTENT_MODEL, .arrange = ssi_cli_move_second_surface,
                                   .compute = compute, .summarise = summarise},
                                  {SSI_CONTENT_MODEL, .compute = blend_edges}};
    return ssi_cli_run_plan(&plans[picks_edges(arguments)], arguments, 1);
}

static exit_status run_chamfer(const cli_arguments *arguments)
{
    if (!arguments->distance.given || !picks_edges(arguments))
        return ssi_cli_complain(STATUS_BAD_USAGE, "chamfer needs --distance D, and --edge X,Y,Z or --edges");
    if (arguments->distance.values[0] <= 0)
        return ssi_cli_complain(STATUS_FAILED, "--distance must be greater than zero, not %g",
                                arguments->distance.values[0]);
    return ssi_cli_run_plan(&(command_plan){SSI_CONTENT_MODEL, .compute = blend_edges}, arguments, 1);
}

const cli_command ssi_fillet_command = {
    .name = "fillet",
    .operands = "A --radius R --edge X,Y,Z... | --sides ++ [--join]",
    .summary = "rounds edges of a solid, or blends two surfaces",
    .details =
        "With --edge or --edges, rounds those edges of the solids of A. A radius that is too large is\n"
        "refused, with the largest that fits. With --sides, rolls a ball along the two surfaces or faces\n"
        "of A, and makes the surface that it sweeps. Each sign is the ball's side of one of them: + where\n"
        "its normal points, - behind it.",
    .formats = MODEL_FORMATS,
    .example = "ssi fillet examples/block.json --radius 0.1 --edges all -o rounded.step",
    .least_operands = 1,
    .most_operands = 1,
    .option_groups = OPTIONS_COMMON | OPTIONS_OUTPUT | OPTIONS_TOLERANCE | OPTIONS_ENGINE | OPTIONS_WORK |
                     OPTIONS_MOVE | OPTIONS_FILLET | OPTIONS_EDGES,
    .run = run_fillet,
};

const cli_command ssi_chamfer_command = {
    .name = "chamfer",
    .operands = "A --distance D --edge X,Y,Z...",
    .summary = "bevels edges of a solid",
    .details =
        "Bevels edges of the solids of A, D from the edge on each face. A distance that is too large is\n"
        "refused, with the largest that fits.",
    .formats = MODEL_FORMATS,
    .example = "ssi chamfer examples/block.json --distance 0.1 --edges convex -o bevelled.step",
    .least_operands = 1,
    .most_operands = 1,
    .option_groups = OPTIONS_COMMON | OPTIONS_OUTPUT | OPTIONS_TOLERANCE | OPTIONS_CHAMFER | OPTIONS_EDGES,
    .run = run_chamfer,
};
