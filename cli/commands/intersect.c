/* ssi intersect */
#include "cli/command.h"
#include "cli/progress.h"
#include "cli/search.h"

static exit_status arrange_one_file(cli_context *context)
{
    const cli_operand *file = context->a;
    const ssi_model *model = ssi_document_model(file->document);
    if (file->is_mesh || file->surface_count == 1 || (model && ssi_model_face_count(model) == 1))
        return ssi_cli_complain(STATUS_FAILED,
                                "%s holds one %s, so there is no pair; give a second file, or use ssi self",
                                file->path, file->is_mesh ? "mesh" : "surface");
    return ssi_cli_move_second_surface(context);
}

static ssi_status intersect_pair(cli_context *context, size_t a, size_t b, ssi_result **result)
{
    const ssi_surface *first = context->a->surfaces[a], *second = context->b->surfaces[b];
    if (context->a->mesh && context->b->mesh)
        return context->a == context->b
                   ? ssi_mesh_self_intersect(context->a->mesh, &context->options, result, &context->error)
                   : ssi_mesh_intersect(context->a->mesh, context->b->mesh, &context->options, result,
                                        &context->error);
    if (context->a->mesh)
        return ssi_mesh_intersect_surface(context->a->mesh, second, &context->options, result,
                                          &context->error);
    if (context->b->mesh)
        return ssi_surface_intersect_mesh(first, context->b->mesh, &context->options, result,
                                          &context->error);
    if (context->arguments->method.index == METHOD_MESH)
        return ssi_intersect_triangulated(first, second, (ssi_curve_form)context->arguments->curves.index,
                                          &context->options, result, &context->error);
    return ssi_intersect(first, second, &context->options, result, &context->error);
}

static ssi_status prepare_surfaces_or_mesh(cli_operand *operand, ssi_error *error)
{
    return operand->surface_count > 0 ? ssi_cli_prepare_surfaces(operand, error)
                                      : ssi_cli_prepare_mesh(operand, error);
}

static ssi_status intersect_pair_by_pair(cli_context *context)
{
    ssi_status status = ssi_cli_prepare_both(context, prepare_surfaces_or_mesh);
    const size_t count_a = context->a->mesh ? 1 : context->a->surface_count,
                 count_b = context->b->mesh ? 1 : context->b->surface_count;
    for (size_t a = 0; status == SSI_OK && a < count_a; ++a) {
        for (size_t b = context->a == context->b && !context->a->mesh ? a + 1 : 0;
             status == SSI_OK && b < count_b; ++b) {
            ssi_result *result = NULL;
            ssi_cli_progress_step(&context->options, a * count_b + b, count_a * count_b);
            status = intersect_pair(context, a, b, &result);
            status = ssi_cli_search_record(context, a, b, status, result);
        }
    }
    return status;
}

static ssi_status intersect_models(cli_context *context)
{
    ssi_status status = ssi_cli_prepare_both(context, ssi_cli_prepare_model);
    if (status != SSI_OK)
        return status;
    status = context->a == context->b
                 ? ssi_survey_within(context->a->model, &context->options, &context->search.survey,
                                     &context->error)
                 : ssi_survey_between(context->a->model, context->b->model, &context->options,
                                      &context->search.survey, &context->error);
    return ssi_cli_search_record_survey(context, status);
}

/* One pair of plain surfaces needs no model, no tree and no threads. */
static ssi_status compute(cli_context *context)
{
    const bool one_pair = context->a == context->b
                              ? context->a->surface_count == 2
                              : context->a->surface_count == 1 && context->b->surface_count == 1;
    const bool by_pairs = one_pair || ssi_cli_goes_by_mesh(context) || context->b->is_mesh;
    return ssi_cli_search_conclude(context,
                                   by_pairs ? intersect_pair_by_pair(context) : intersect_models(context));
}

static exit_status run(const cli_arguments *arguments)
{
    return ssi_cli_search_run(arguments->operand_count == 2 ? ssi_cli_move_second_file : arrange_one_file,
                              compute, arguments);
}

const cli_command ssi_intersect_command = {
    .name = "intersect",
    .operands = "A [B]",
    .summary = "every face of A against every face of B, or every pair in A",
    .details = "Intersects every surface, face or mesh of file A with every one of file B. With one file,\n"
               "intersects every pair in it; if it holds just two surfaces, --move-b moves the second.",
    .formats = FINDINGS_FORMATS,
    .example = "ssi intersect examples/wing-fuselage.json --tol 1e-7 -o curves.json",
    .least_operands = 1,
    .most_operands = 2,
    .option_groups = SEARCH_OPTIONS | OPTIONS_MOVE,
    .run = run,
};
