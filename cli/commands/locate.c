/* ssi locate */
#include "cli/command.h"
#include "cli/context.h"
#include "cli/summary.h"

#include <stdio.h>

static ssi_status compute(cli_context *context)
{
    const double *point = context->arguments->point.values;
    ssi_status status = ssi_cli_prepare_solids(context->a, &context->error);
    if (status != SSI_OK)
        return status;
    const ssi_model *model = context->a->model;
    status = ssi_model_nearest_face(model, point, &context->options, &context->nearest[0], &context->error);
    if (status == SSI_OK && ssi_model_solid_count(model) > 0)
        status = ssi_model_classify(model, point, &context->options, &context->location, &context->error);
    /* A ball has no edge, and then the index says so. */
    if (status == SSI_OK)
        (void)ssi_model_nearest_edge(model, point, &context->options, &context->nearest[1], NULL);
    return ssi_cli_within_files(context, status, NULL);
}

static void print_nearest(const char *kind, const ssi_nearest *nearest, size_t source)
{
    printf("nearest %s: %zu", kind, nearest->index);
    if (source != SSI_NO_INDEX)
        printf(" (source %zu)", source);
    printf(", %.10g away at ", nearest->distance);
    ssi_cli_print_point(nearest->xyz, 0);
}

static ssi_status summarise(cli_context *context)
{
    static const char *const locations[] = {"outside", "on the boundary", "inside"};
    static const char *const convexities[] = {"smooth", "convex", "concave",
                                              "partly convex and partly concave", "not between two faces"};
    const ssi_model *model = context->a->model;
    const ssi_nearest *face = &context->nearest[0], *edge = &context->nearest[1];
    if (ssi_model_solid_count(model) > 0)
        printf("location: %s\n", locations[context->location]);
    print_nearest("face", face, ssi_model_face(model, face->index)->source);
    putchar('\n');
    if (edge->index != SSI_NO_INDEX) {
        print_nearest("edge", edge, ssi_model_edge(model, edge->index)->source);
        printf("\nthat edge is: %s\n", convexities[ssi_edge_convexity(model, edge->index)]);
    }
    return SSI_OK;
}

static exit_status run(const cli_arguments *arguments)
{
    if (!arguments->point.given)
        return ssi_cli_complain(STATUS_BAD_USAGE, "locate needs --point X,Y,Z");
    return ssi_cli_run_plan(&(command_plan){SSI_CONTENT_MODEL, .compute = compute, .summarise = summarise},
                            arguments, 1);
}

const cli_command ssi_locate_command = {
    .name = "locate",
    .operands = "A --point X,Y,Z",
    .summary = "where a point is, and what of A is nearest to it",
    .details =
        "Says whether a point is inside the solids of A, and names the nearest face and the nearest edge,\n"
        "which is the one that --edge would pick. Loose faces are first sewn.",
    .example = "ssi locate examples/block.json --point 0.1,0.2,0.3",
    .least_operands = 1,
    .most_operands = 1,
    .option_groups = OPTIONS_COMMON | OPTIONS_TOLERANCE | OPTIONS_POINT,
    .run = run,
};
