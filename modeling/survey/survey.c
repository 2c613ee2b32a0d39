/* The public calls on whole models. */
#include "kernel/base/error.h"
#include "kernel/base/options.h"
#include "modeling/survey/pair.h"
#include "modeling/survey/plan.h"

typedef struct survey_request {
    survey_kind kind;
    const ssi_model *models[2];
    const double *planes;
    size_t plane_count;
} survey_request;

static double model_reach(const ssi_model *model)
{
    double reach = 0;
    for (size_t i = 0; model && i < model->face_count; ++i)
        reach = greater(reach, ssi_surface_reach(model->faces[i].surface));
    return reach;
}

static arena *make_arenas(arena *memory, const ssi_options *options)
{
    arena *arenas = ssi_arena_take(memory, options->threads, sizeof *arenas);
    for (size_t i = 0; arenas && i < options->threads; ++i)
        arenas[i] = ssi_arena_create(options->allocator);
    return arenas;
}

static bool begin_plan(survey_plan *plan, const survey_request *request)
{
    arena memory = ssi_arena_create(plan->options.allocator);
    ssi_survey *survey = plan->survey = ssi_arena_take(&memory, 1, sizeof *survey);
    if (!survey)
        return false;
    *survey = (ssi_survey){.memory = memory, .tolerance = plan->options.tolerance};
    survey->stores = make_arenas(&survey->memory, &plan->options);
    survey->store_count = survey->stores ? plan->options.threads : 0;
    plan->scratch = make_arenas(&plan->memory, &plan->options);
    for (int side = 0; side < 2; ++side) {
        const ssi_model *model = request->models[side];
        const size_t count = model ? model->face_count : request->plane_count;
        plan->operands[side] =
            (survey_operand){model, count, ssi_arena_take_zeroed(&plan->memory, count, sizeof(face_view)),
                             ssi_arena_take_zeroed(&plan->memory, count, sizeof(ssi_surface *))};
    }
    return survey->stores && !plan->memory.failed;
}

static void end_plan(survey_plan *plan)
{
    for (int side = 0; side < 2; ++side)
        for (size_t i = 0; plan->operands[side].owned && i < plan->operands[side].count; ++i)
            ssi_surface_free(plan->operands[side].owned[i]);
    for (size_t i = 0; plan->scratch && i < plan->options.threads; ++i)
        ssi_arena_release(&plan->scratch[i]);
    ssi_arena_release(&plan->memory);
}

static ssi_status meet_candidate(void *user, size_t index, const pool_worker *worker)
{
    survey_plan *plan = user;
    const face_pair pair = plan->candidates.items[index];
    return ssi_meet_faces(plan->kind, plan_view(plan, 0, pair.a), plan_view(plan, 1, pair.b), worker->options,
                          &plan->scratch[worker->thread], &plan->survey->stores[worker->thread],
                          &plan->drafts.items[index]);
}

static void add_statistics(ssi_statistics *sum, const ssi_statistics *part)
{
    sum->cells += part->cells;
    sum->gap_models += part->gap_models;
    sum->critical_points += part->critical_points;
    sum->seeds += part->seeds;
    sum->evaluations += part->evaluations;
    sum->newton_steps += part->newton_steps;
    sum->spans += part->spans;
}

/* Leaves a draft for each candidate that meets or is unresolved. */
static ssi_status meet_candidates(survey_plan *plan)
{
    ssi_survey *survey = plan->survey;
    const size_t count = survey->tried_count = plan->candidates.count;
    plan->drafts.items = ssi_arena_take(&plan->memory, count, sizeof(pair_draft));
    if (!plan->drafts.items)
        return SSI_NO_MEMORY;
    const ssi_status status = ssi_thread_pool_run(
        &plan->options, (pool_stage){meet_candidate, plan, count, 1, {VIEWS_DONE, PAIRS_DONE}});
    for (size_t i = 0; i < count && status == SSI_OK; ++i) {
        const pair_draft *draft = &plan->drafts.items[i];
        add_statistics(&survey->statistics, &draft->statistics);
        if (draft->sampled)
            survey->coverage = SSI_COVERAGE_SAMPLED;
        if (draft->vertices.count + draft->overlaps.count + draft->unresolved.count > 0)
            plan->drafts.items[plan->drafts.count++] = *draft;
    }
    return status;
}

static ssi_status run_stages(survey_plan *plan)
{
    ssi_status (*const stages[])(survey_plan *) = {ssi_plan_candidates, ssi_plan_views, meet_candidates,
                                                   ssi_plan_split,      ssi_plan_weld,  ssi_plan_sift,
                                                   ssi_plan_publish};
    ssi_status status = SSI_OK;
    for (size_t i = 0; i < sizeof stages / sizeof *stages && status == SSI_OK; ++i) {
        status = ssi_watch_poll(&plan->hook) ? stages[i](plan) : SSI_CANCELLED;
        status = watch_status(&plan->hook, status);
    }
    if (status == SSI_OK)
        status = plan->memory.failed ? SSI_NO_MEMORY : ssi_survey_chain(plan->survey, &plan->memory);
    if (status == SSI_OK && plan->options.progress)
        plan->options.progress(plan->options.user, 1);
    return status;
}

static ssi_status run_survey(const survey_request *request, const ssi_options *options, ssi_survey **survey,
                             ssi_error *error)
{
    if (!survey)
        return ssi_fail(error, SSI_BAD_INPUT, "survey: is NULL");
    *survey = NULL;
    const bool two = request->kind == SURVEY_BETWEEN;
    if (!request->models[0])
        return ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", two ? "a" : "model");
    if (two ? !request->models[1] : request->plane_count > 0 && !request->planes)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", two ? "b" : "planes");
    survey_plan plan = {.kind = request->kind};
    const double reach = greater(model_reach(request->models[0]), model_reach(request->models[1]));
    if (ssi_read_options(options, reach, &plan.options, error) != SSI_OK)
        return SSI_BAD_INPUT;
    plan.options.threads = ssi_thread_pool_size(plan.options.threads);
    plan.hook = ssi_watch(&plan.options);
    plan.memory = ssi_arena_create(plan.options.allocator);
    ssi_status status = begin_plan(&plan, request) ? SSI_OK : SSI_NO_MEMORY;
    if (status == SSI_OK && plan.kind == SURVEY_SECTIONS)
        status = ssi_plan_planes(&plan, request->planes, request->plane_count, error);
    if (status == SSI_OK)
        status = run_stages(&plan);
    end_plan(&plan);
    if (status != SSI_OK) {
        ssi_survey_free(plan.survey);
        return status == SSI_BAD_INPUT ? status : ssi_report(error, status);
    }
    *survey = plan.survey;
    return ssi_report(error, plan.survey->coverage == SSI_COVERAGE_INCOMPLETE ? SSI_INCOMPLETE : SSI_OK);
}

ssi_status ssi_survey_between(const ssi_model *a, const ssi_model *b, const ssi_options *options,
                              ssi_survey **survey, ssi_error *error)
{
    return run_survey(&(survey_request){.kind = SURVEY_BETWEEN, .models = {a, b}}, options, survey, error);
}

ssi_status ssi_survey_within(const ssi_model *model, const ssi_options *options, ssi_survey **survey,
                             ssi_error *error)
{
    return run_survey(&(survey_request){.kind = SURVEY_WITHIN, .models = {model}}, options, survey, error);
}

ssi_status ssi_survey_self(const ssi_model *model, const ssi_options *options, ssi_survey **survey,
                           ssi_error *error)
{
    return run_survey(&(survey_request){.kind = SURVEY_SELF, .models = {model}}, options, survey, error);
}

ssi_status ssi_survey_sections(const ssi_model *model, const double *planes, size_t plane_count,
                               const ssi_options *options, ssi_survey **survey, ssi_error *error)
{
    return run_survey(&(survey_request){SURVEY_SECTIONS, {model}, planes, plane_count}, options, survey,
                      error);
}

void ssi_survey_free(ssi_survey *survey)
{
    if (!survey)
        return;
    for (size_t i = 0; i < survey->store_count; ++i)
        ssi_arena_release(&survey->stores[i]);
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
    return survey->pair_count;
}

const ssi_face_pair *ssi_survey_pair(const ssi_survey *survey, size_t index)
{
    return index < survey->pair_count ? &survey->pairs[index] : NULL;
}

size_t ssi_survey_node_count(const ssi_survey *survey)
{
    return survey->node_count;
}

const ssi_node *ssi_survey_node(const ssi_survey *survey, size_t index)
{
    return index < survey->node_count ? &survey->nodes[index] : NULL;
}

size_t ssi_survey_wire_count(const ssi_survey *survey)
{
    return survey->wire_count;
}

const ssi_wire *ssi_survey_wire(const ssi_survey *survey, size_t index)
{
    return index < survey->wire_count ? &survey->wires[index] : NULL;
}
