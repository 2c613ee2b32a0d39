#include "cli/search.h"

#include "cli/summary.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

exit_status ssi_cli_search_run(exit_status (*arrange)(cli_context *context),
                               ssi_status (*compute)(cli_context *context), const cli_arguments *arguments)
{
    if (arguments->curves.given && arguments->method.index != METHOD_MESH)
        return ssi_cli_complain(STATUS_BAD_USAGE, "--curves applies only to --method mesh");
    const command_plan plan = {SSI_CONTENT_FINDINGS, .arrange = arrange, .compute = compute};
    return ssi_cli_run_plan(&plan, arguments, arguments->operand_count);
}

bool ssi_cli_goes_by_mesh(const cli_context *context)
{
    return context->a->is_mesh || context->arguments->method.index == METHOD_MESH;
}

static void describe_side(const cli_context *context, const cli_operand *operand, size_t index,
                          const char *name, char *text, size_t size)
{
    const char *side = context->a == context->b ? "" : (operand == context->a ? " of A" : " of B");
    const char *noun = operand->surface_count > 0 ? "surface" : "face";
    if (operand->mesh)
        (void)snprintf(text, size, "the mesh%s", side);
    else
        (void)snprintf(text, size, name[0] ? "%s %zu%s (%.60s)" : "%s %zu%s%s", noun, index, side, name);
}

void ssi_cli_describe_pair(const cli_context *context, const ssi_finding *pair, char *text, size_t size)
{
    char first[100], second[100] = "itself";
    describe_side(context, context->a, pair->a, pair->name_a, first, sizeof first);
    if (pair->plane)
        (void)snprintf(second, sizeof second, "plane %zu", pair->b);
    else if (context->a != context->b || pair->a != pair->b)
        describe_side(context, context->b, pair->b, pair->name_b, second, sizeof second);
    (void)snprintf(text, size, "%s and %s", first, second);
}

static ssi_finding identify(const cli_context *context, size_t a, size_t b, const ssi_result *result)
{
    const ssi_analytic *plane = context->search.frames ? &context->search.frames[b] : NULL;
    return (ssi_finding){
        a,     b,     ssi_cli_operand_name(context->a, a), plane ? "" : ssi_cli_operand_name(context->b, b),
        plane, result};
}

static void count_work(search_state *search, size_t pairs, double tolerance, const ssi_statistics *work)
{
    search->tried += pairs;
    search->tolerance = fmax(search->tolerance, tolerance);
    search->work.cells += work->cells;
    search->work.gap_models += work->gap_models;
    search->work.critical_points += work->critical_points;
    search->work.seeds += work->seeds;
    search->work.evaluations += work->evaluations;
    search->work.newton_steps += work->newton_steps;
    search->work.spans += work->spans;
}

/* An empty result that is only sampled is kept: leaving it out would claim that the surfaces are apart. */
static bool is_known_apart(const cli_context *context, const ssi_result *result)
{
    return ssi_result_coverage(result) == SSI_COVERAGE_COMPLETE && !context->a->own_mesh &&
           !context->b->own_mesh && ssi_result_vertex_count(result) == 0 &&
           ssi_result_overlap_count(result) == 0;
}

/* `owned` is the pair's result, or NULL if a survey owns that. */
static bool keep_pair(search_state *search, ssi_finding pair, ssi_result *owned)
{
    if (search->count == search->capacity) {
        const size_t capacity = 2 * search->capacity + 8;
        ssi_finding *pairs = realloc(search->pairs, capacity * sizeof *pairs);
        search->pairs = pairs ? pairs : search->pairs;
        ssi_result **results = pairs ? realloc(search->results, capacity * sizeof(ssi_result *)) : NULL;
        if (!results)
            return false;
        search->results = results;
        search->capacity = capacity;
    }
    search->results[search->count] = owned;
    search->pairs[search->count++] = pair;
    return true;
}

ssi_status ssi_cli_search_record(cli_context *context, size_t a, size_t b, ssi_status status,
                                 ssi_result *result)
{
    const ssi_finding pair = identify(context, a, b, result);
    if (!result) {
        char place[208];
        ssi_cli_describe_pair(context, &pair, place, sizeof place);
        return ssi_cli_within_files(context, status, place);
    }
    count_work(&context->search, 1, ssi_result_tolerance(result), ssi_result_statistics(result));
    if (is_known_apart(context, result)) {
        ssi_result_free(result);
    } else if (!keep_pair(&context->search, pair, result)) {
        ssi_result_free(result);
        return ssi_cli_no_memory(&context->error);
    }
    return SSI_OK;
}

ssi_status ssi_cli_search_record_survey(cli_context *context, ssi_status status)
{
    const ssi_survey *survey = context->search.survey;
    if (!survey)
        return ssi_cli_within_files(context, status, NULL);
    count_work(&context->search, ssi_survey_tried_count(survey), ssi_survey_tolerance(survey),
               ssi_survey_statistics(survey));
    for (size_t i = 0; i < ssi_survey_pair_count(survey); ++i) {
        const ssi_face_pair *pair = ssi_survey_pair(survey, i);
        if (!keep_pair(&context->search, identify(context, pair->a, pair->b, pair->result), NULL))
            return ssi_cli_no_memory(&context->error);
    }
    return SSI_OK;
}

ssi_status ssi_cli_search_conclude(cli_context *context, ssi_status status)
{
    size_t incomplete = 0;
    for (size_t i = 0; i < context->search.count; ++i)
        incomplete += ssi_result_coverage(context->search.pairs[i].result) == SSI_COVERAGE_INCOMPLETE;
    if (status != SSI_OK || incomplete == 0)
        return status;
    (void)snprintf(context->error.message, sizeof context->error.message,
                   "the result lists unresolved regions in %zu of %zu pairs", incomplete,
                   context->search.tried);
    return SSI_INCOMPLETE;
}

/* Plain surfaces become a model only here, and only for a picture. */
static ssi_status prepare_for_picture(cli_operand *operand, ssi_error *error)
{
    return operand->mesh ? SSI_OK : ssi_cli_prepare_model(operand, error);
}

ssi_status ssi_cli_search_report(cli_context *context)
{
    const char *path = context->arguments->output;
    const ssi_status status =
        ssi_output_is_picture(path) ? ssi_cli_prepare_both(context, prepare_for_picture) : SSI_OK;
    if (status != SSI_OK)
        return status;
    ssi_findings findings = SSI_FINDINGS_INIT;
    findings.pairs = context->search.pairs;
    findings.pair_count = context->search.count;
    findings.tolerance = context->search.tolerance;
    findings.survey = context->search.survey;
    for (const cli_operand *file = context->a; file <= context->b; ++file) {
        findings.operands[file - context->a] =
            (ssi_operand){ssi_cli_operand_title(file), file->model, file->mesh};
        findings.tolerance = fmax(findings.tolerance, file->deviation);
    }
    if (context->arguments->statistics)
        ssi_cli_print_work(&context->search);
    if (path)
        return ssi_write_findings(path, &findings, &context->a->options, &context->error);
    ssi_cli_print_findings(context, &findings);
    return SSI_OK;
}

void ssi_cli_search_forget(search_state *search)
{
    for (size_t i = 0; i < search->count; ++i)
        ssi_result_free(search->results[i]);
    ssi_survey_free(search->survey);
    free(search->pairs);
    free(search->results);
    free(search->planes);
    free(search->frames);
    *search = (search_state){0};
}
