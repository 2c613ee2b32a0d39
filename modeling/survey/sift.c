/* What several pairs found at one place is kept once. */
#include "modeling/survey/plan.h"

enum {
    LENGTH_SAMPLES = 4
};

/* A curve along an edge, in a list of those that have the same lesser node. */
typedef struct edge_curve {
    draft_curve *curve;
    size_t nodes[2];
    const struct edge_curve *next;
} edge_curve;

static bool lies_within_node(const draft_curve *curve, const ssi_node *node)
{
    const ssi_spline *spline = &curve->curve.curve;
    for (int i = 1; i < LENGTH_SAMPLES; ++i)
        if (distance(curve_point(spline, share_of(spline, (double)i / LENGTH_SAMPLES)),
                     vec3_load(node->xyz)) > node->tolerance + SAME_PLACE * curve->reach)
            return false;
    return true;
}

static bool repeats(const survey_plan *plan, const edge_curve *later, const edge_curve *earlier)
{
    if (later->nodes[1] != earlier->nodes[1])
        return false;
    bool same_edge = false;
    for (int i = 0; i < 4; ++i) {
        const size_t edge = later->curve->ties.along[i / 2].edge;
        same_edge |= edge != SSI_NO_INDEX && edge == earlier->curve->ties.along[i % 2].edge &&
                     plan_operand(plan, i / 2) == plan_operand(plan, i % 2);
    }
    const ssi_spline *spline = &later->curve->curve.curve;
    return same_edge &&
           ssi_draft_curve_near(earlier->curve, curve_point(spline, share_of(spline, 0.5)),
                                SHADOW_WIDTH * greater(later->curve->reach, earlier->curve->reach));
}

/* Drops the curve if it lies within one node or repeats one that is listed; but an overlap keeps its bounds.
 */
static bool sift_curve(survey_plan *plan, const edge_curve **listed, const pair_draft *draft,
                       draft_curve *curve)
{
    const size_t start = draft->vertices.items[curve->curve.start].node;
    const size_t end = draft->vertices.items[curve->curve.end].node;
    edge_curve own = {curve, {start < end ? start : end, start < end ? end : start}, NULL};
    curve->ties.unchained = start == end && lies_within_node(curve, &plan->survey->nodes[start]);
    if (curve->ties.unchained) {
        curve->dropped = draft->curves.count == 1 && curve->overlap == SSI_NO_INDEX;
        draft->vertices.items[curve->curve.start].alone |= curve->dropped;
        return true;
    }
    if (!curve_is_tied(curve))
        return true;
    own.next = listed[own.nodes[0]];
    for (const edge_curve *earlier = own.next; earlier; earlier = earlier->next)
        if (repeats(plan, &own, earlier)) {
            curve->ties.unchained = true;
            curve->dropped = curve->overlap == SSI_NO_INDEX;
            return true;
        }
    edge_curve *entry = ssi_arena_take(&plan->memory, 1, sizeof *entry);
    if (entry)
        *entry = own;
    listed[own.nodes[0]] = entry;
    return entry != NULL;
}

/* Curves that bound overlaps go first, as they stay in any case. */
static bool sift_curves(survey_plan *plan)
{
    const edge_curve **listed =
        ssi_arena_take_zeroed(&plan->memory, plan->survey->node_count, sizeof(edge_curve *));
    for (int pass = 0; listed && pass < 2; ++pass)
        for (size_t d = 0; d < plan->drafts.count; ++d) {
            const pair_draft *draft = &plan->drafts.items[d];
            for (size_t i = 0; i < draft->curves.count; ++i) {
                draft_curve *curve = &draft->curves.items[i];
                if ((curve->overlap == SSI_NO_INDEX) == (pass == 1) &&
                    !(plan_goes_on(plan) && sift_curve(plan, listed, draft, curve)))
                    return false;
            }
        }
    return listed != NULL;
}

/* A touch at an edge or a vertex is kept for one pair, and only if no curve ends there. */
static bool sift_touches(survey_plan *plan)
{
    bool *taken = ssi_arena_take_zeroed(&plan->memory, plan->survey->node_count, sizeof *taken);
    for (size_t d = 0; taken && d < plan->drafts.count; ++d) {
        const pair_draft *draft = &plan->drafts.items[d];
        for (size_t i = 0; i < draft->curves.count; ++i) {
            const draft_curve *curve = &draft->curves.items[i];
            if (curve->dropped)
                continue;
            draft_vertex *ends[2] = {&draft->vertices.items[curve->curve.start],
                                     &draft->vertices.items[curve->curve.end]};
            for (int end = 0; end < 2; ++end) {
                taken[ends[end]->node] = true;
                ends[end]->alone = false;
                if (ends[end]->point.kind == SSI_VERTEX_TOUCH)
                    ends[end]->point.kind = SSI_VERTEX_BORDER;
            }
        }
    }
    for (size_t d = 0; taken && d < plan->drafts.count; ++d)
        for (size_t i = 0; i < plan->drafts.items[d].vertices.count; ++i) {
            draft_vertex *vertex = &plan->drafts.items[d].vertices.items[i];

            vertex->alone = vertex->alone && !(vertex_is_tied(vertex) && taken[vertex->node]);
            if (!vertex->alone)
                continue;
            taken[vertex->node] = true;
            vertex->point.kind = SSI_VERTEX_TOUCH;
        }
    return taken != NULL;
}

ssi_status ssi_plan_sift(survey_plan *plan)
{
    return sift_curves(plan) && sift_touches(plan) ? SSI_OK : SSI_NO_MEMORY;
}
