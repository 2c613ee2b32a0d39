/* ssi self */
#include "cli/command.h"
#include "cli/search.h"

static ssi_status intersect_faces(cli_context *context)
{
    const ssi_status status = ssi_cli_prepare_model(context->a, &context->error);
    if (status != SSI_OK)
        return status;
    return ssi_cli_search_record_survey(context, ssi_survey_self(context->a->model, &context->options,
                                                                 &context->search.survey, &context->error));
}

static ssi_status intersect_mesh_or_surface(cli_context *context, bool by_mesh)
{
    ssi_status status =
        (by_mesh ? ssi_cli_prepare_mesh : ssi_cli_prepare_surfaces)(context->a, &context->error);
    if (status != SSI_OK)
        return status;
    ssi_result *result = NULL;
    status = by_mesh
                 ? ssi_mesh_self_intersect(context->a->mesh, &context->options, &result, &context->error)
                 : ssi_self_intersect(context->a->surfaces[0], &context->options, &result, &context->error);
    return ssi_cli_search_record(context, 0, 0, status, result);
}

static ssi_status compute(cli_context *context)
{
    const bool by_mesh = ssi_cli_goes_by_mesh(context);
    return ssi_cli_search_conclude(context, by_mesh || context->a->surface_count == 1
                                                ? intersect_mesh_or_surface(context, by_mesh)
                                                : intersect_faces(context));
}

static exit_status run(const cli_arguments *arguments)
{
    return ssi_cli_search_run(NULL, compute, arguments);
}

const cli_command ssi_self_command = {
    .name = "self",
    .operands = "A",
    .summary = "each face or mesh of A against itself",
    .details =
        "Finds where each surface, face or mesh of file A passes through or touches itself. Each curve\n"
        "appears once. Seams, poles and the edges that triangles share are not reported.",
    .formats = FINDINGS_FORMATS,
    .example = "ssi self examples/looped-sheet.json -o crossing.obj",
    .least_operands = 1,
    .most_operands = 1,
    .option_groups = SEARCH_OPTIONS,
    .run = run,
};
