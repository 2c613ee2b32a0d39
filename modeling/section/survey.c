/* The public calls on whole models. */
#include "modeling/section/survey.h"

#include "kernel/base/error.h"

void ssi_survey_add_statistics(ssi_statistics *sum, const ssi_statistics *part)
{
    sum->cells += part->cells;
    sum->gap_models += part->gap_models;
    sum->critical_points += part->critical_points;
    sum->seeds += part->seeds;
    sum->evaluations += part->evaluations;
    sum->newton_steps += part->newton_steps;
    sum->spans += part->spans;
}

ssi_status ssi_survey_imprint(const imprint_task *task, ssi_survey *survey, ssi_error *error)
{
    imprint work = ssi_imprint_begin(task);
    (void)(ssi_imprint_build(&work) && ssi_survey_read_imprint(&work, survey));
    return ssi_imprint_end(&work, error);
}

typedef struct survey_request {
    imprint_purpose purpose;
    const ssi_model *models[2];
    bool sections;
    const double *planes;
    size_t plane_count;
} survey_request;

static ssi_status check_request(const survey_request *request, ssi_survey **survey, ssi_error *error)
{
    if (!survey)
        return ssi_fail(error, SSI_BAD_INPUT, "survey: is NULL");
    *survey = NULL;
    const bool two = request->purpose == FOR_BETWEEN && !request->sections;
    if (!request->models[0])
        return ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", two ? "a" : "model");
    if (two ? !request->models[1] : request->plane_count > 0 && !request->planes)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", two ? "b" : "planes");
    return SSI_OK;
}

static ssi_status make_survey(const survey_request *request, const ssi_options *options, ssi_survey **survey,
                              ssi_error *error)
{
    imprint_task task = {.operands = {{request->models[0], NULL, "A", 0}, {request->models[1], NULL, "B", 1}},
                         .purpose = request->purpose};
    if (check_request(request, survey, error) != SSI_OK ||
        ssi_imprint_read_options(&task, options, error) != SSI_OK)
        return SSI_BAD_INPUT;
    arena memory = ssi_arena_create(task.options.allocator);
    ssi_survey *made = ssi_arena_take(&memory, 1, sizeof *made);
    if (!made)
        return ssi_report(error, SSI_NO_MEMORY);
    *made = (ssi_survey){.memory = memory, .tolerance = task.options.tolerance};
    ssi_status status = request->sections
                            ? ssi_survey_cut_planes(&task, request->planes, request->plane_count, made, error)
                            : ssi_survey_imprint(&task, made, error);
    if (status == SSI_OK && !ssi_survey_chain(made))
        status = ssi_report(error, SSI_NO_MEMORY);
    if (status != SSI_OK) {
        ssi_survey_free(made);
        return status;
    }
    imprint_progress(&task, 1);
    *survey = made;
    return ssi_report(error, made->coverage == SSI_COVERAGE_INCOMPLETE ? SSI_INCOMPLETE : SSI_OK);
}

ssi_status ssi_survey_between(const ssi_model *a, const ssi_model *b, const ssi_options *options,
                              ssi_survey **survey, ssi_error *error)
{
    return make_survey(&(survey_request){.purpose = FOR_BETWEEN, .models = {a, b}}, options, survey, error);
}

ssi_status ssi_survey_within(const ssi_model *model, const ssi_options *options, ssi_survey **survey,
                             ssi_error *error)
{
    return make_survey(&(survey_request){.purpose = FOR_WITHIN, .models = {model}}, options, survey, error);
}

ssi_status ssi_survey_self(const ssi_model *model, const ssi_options *options, ssi_survey **survey,
                           ssi_error *error)
{
    return make_survey(&(survey_request){.purpose = FOR_SELF, .models = {model}}, options, survey, error);
}

ssi_status ssi_survey_sections(const ssi_model *model, const double *planes, size_t plane_count,
                               const ssi_options *options, ssi_survey **survey, ssi_error *error)
{
    return make_survey(&(survey_request){FOR_BETWEEN, {model}, true, planes, plane_count}, options, survey,
                       error);
}

void ssi_survey_free(ssi_survey *survey)
{
    if (survey)
        ssi_arena_release(&survey->memory);
}

ssi_coverage ssi_survey_coverage(const ssi_survey *survey)
{
    return survey->coverage;
}

double ssi_survey_tolerance(const ssi_survey *survey)
{
    return survey->tolerance;
}

const ssi_statistics *ssi_survey_statistics(const ssi_survey *survey)
{
    return &survey->statistics;
}

size_t ssi_survey_tried_count(const ssi_survey *survey)
{
    return survey->tried_count;
}

size_t ssi_survey_pair_count(const ssi_survey *survey)
{
    return survey->pairs.count;
}

const ssi_face_pair *ssi_survey_pair(const ssi_survey *survey, size_t index)
{
    return index < survey->pairs.count ? &survey->pairs.items[index] : NULL;
}

size_t ssi_survey_node_count(const ssi_survey *survey)
{
    return survey->nodes.count;
}

const ssi_node *ssi_survey_node(const ssi_survey *survey, size_t index)
{
    return index < survey->nodes.count ? &survey->nodes.items[index] : NULL;
}

size_t ssi_survey_wire_count(const ssi_survey *survey)
{
    return survey->wires.count;
}

const ssi_wire *ssi_survey_wire(const ssi_survey *survey, size_t index)
{
    return index < survey->wires.count ? &survey->wires.items[index] : NULL;
}
