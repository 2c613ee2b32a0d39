/* The drafts become results, in the survey's memory. */
#include "fitting/polyline.h"
#include "modeling/survey/plan.h"
#include "ssi/report.h"

#include <string.h>

static ssi_coverage coverage_of_draft(const pair_draft *draft)
{
    if (draft->unresolved.count > 0)
        return SSI_COVERAGE_INCOMPLETE;
    return draft->sampled ? SSI_COVERAGE_SAMPLED : SSI_COVERAGE_COMPLETE;
}

static bool publish_curves(survey_plan *plan, const pair_draft *draft, const size_t *numbers,
                           ssi_result *result, pair_ties *ties)
{
    arena *memory = &plan->survey->memory;
    const double chord = plan->options.optimisation_tolerance;
    curve_ties *tied = ssi_arena_take(memory, draft->curves.count, sizeof *tied);
    result->curves = ssi_arena_take(memory, draft->curves.count, sizeof *result->curves);
    ties->curves = tied;
    for (size_t i = 0; i < draft->curves.count && !memory->failed; ++i) {
        const draft_curve *own = &draft->curves.items[i];
        if (!plan_goes_on(plan))
            return false;
        if (own->dropped)
            continue;
        tied[result->curve_count] = own->ties;
        ssi_graph_curve *curve = &result->curves[result->curve_count++];
        *curve = own->curve;
        curve->start = numbers[curve->start];
        curve->end = numbers[curve->end];
        if (chord > 0)
            (void)ssi_fit_polyline(memory, &curve->curve, chord, &curve->polyline, &curve->polyline_count);
    }
    return !memory->failed;
}

static bool publish_overlaps(arena *memory, const pair_draft *draft, ssi_result *result)
{
    result->overlaps = ssi_arena_take(memory, draft->overlaps.count, sizeof *result->overlaps);
    size_t *bounds = ssi_arena_take(memory, draft->overlaps.count ? draft->curves.count : 0, sizeof *bounds);
    if (!result->overlaps || !bounds)
        return false;
    for (; result->overlap_count < draft->overlaps.count; ++result->overlap_count) {
        ssi_graph_overlap *area = &result->overlaps[result->overlap_count];
        *area = draft->overlaps.items[result->overlap_count];
        area->curves = bounds;
        size_t number = 0;
        for (size_t i = 0; i < draft->curves.count; ++i) {
            if (draft->curves.items[i].dropped)
                continue;
            if (draft->curves.items[i].overlap == result->overlap_count)
                *bounds++ = number;
            ++number;
        }
        area->curve_count = (size_t)(bounds - area->curves);
    }
    return true;
}

static bool publish_pair(survey_plan *plan, const pair_draft *draft)
{
    ssi_survey *survey = plan->survey;
    arena *memory = &survey->memory;
    size_t *numbers = ssi_arena_take(&plan->memory, draft->vertices.count, sizeof *numbers);
    if (!numbers)
        return false;
    const size_t count = ssi_draft_number_vertices(draft, numbers);
    if (count + draft->overlaps.count + draft->unresolved.count == 0)
        return true;
    ssi_result *result = ssi_arena_take(memory, 1, sizeof *result);
    ssi_graph_vertex *vertices = ssi_arena_take(memory, count, sizeof *vertices);
    size_t *nodes = ssi_arena_take(memory, count, sizeof *nodes);
    vertex_ties *tied = ssi_arena_take(memory, count, sizeof *tied);
    ssi_unresolved *regions = ssi_arena_take(memory, draft->unresolved.count, sizeof *regions);
    if (memory->failed)
        return false;
    for (size_t i = 0; i < draft->vertices.count; ++i)
        if (numbers[i] != SSI_NO_INDEX) {
            vertices[numbers[i]] = draft->vertices.items[i].point;
            nodes[numbers[i]] = draft->vertices.items[i].node;
            tied[numbers[i]] = draft->vertices.items[i].ties;
        }
    memcpy(regions, draft->unresolved.items, draft->unresolved.count * sizeof *regions);
    *result = (ssi_result){.coverage = coverage_of_draft(draft),
                           .tolerance = draft->tolerance,
                           .statistics = draft->statistics,
                           .vertex_count = count,
                           .vertices = vertices,
                           .unresolved_count = draft->unresolved.count,
                           .unresolved = regions};
    if (result->coverage > survey->coverage)
        survey->coverage = result->coverage;
    pair_ties *ties = &survey->ties[survey->pair_count];
    ties->vertices = tied;
    survey->pairs[survey->pair_count++] = (ssi_face_pair){draft->a, draft->b, result, nodes};
    return publish_curves(plan, draft, numbers, result, ties) && publish_overlaps(memory, draft, result);
}

ssi_status ssi_plan_publish(survey_plan *plan)
{
    ssi_survey *survey = plan->survey;
    survey->pairs = ssi_arena_take(&survey->memory, plan->drafts.count, sizeof *survey->pairs);
    survey->ties = ssi_arena_take(&survey->memory, plan->drafts.count, sizeof *survey->ties);
    bool published = survey->pairs && survey->ties;
    for (size_t i = 0; i < plan->drafts.count && published; ++i)
        published = publish_pair(plan, &plan->drafts.items[i]);
    return published ? SSI_OK : SSI_NO_MEMORY;
}
