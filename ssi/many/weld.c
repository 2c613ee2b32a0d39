/* The vertices of all pairs become nodes, and what several pairs found at one place is kept once. */
#include "ssi/many/plan.h"
#include "ssi/many/sets.h"

enum {
    LENGTH_SAMPLES = 4
};

typedef struct listed_anchor {
    node_anchor anchor; /* Its vertex is numbered through all drafts. */
    const pair_draft *draft;
} listed_anchor;

typedef struct vertex_welder {
    survey_plan *plan;
    listed_anchor *anchors;
    box3 *boxes;
    size_t count;
    size_t group; /* The first anchor of the group that is being searched. */
    size_t *sets;
} vertex_welder;

/* A tangent contact of an edge with a face may be found at different places from the edge's two sides. */
static bool is_same_contact(const survey_plan *plan, const listed_anchor *p, const listed_anchor *q)
{
    return p->anchor.spot.edge != SSI_NO_INDEX && p->anchor.spot.edge == q->anchor.spot.edge &&
           p->anchor.spot.vertex == SSI_NO_INDEX && q->anchor.spot.vertex == SSI_NO_INDEX &&
           plan_operand(plan, p->anchor.side) == plan_operand(plan, q->anchor.side) && p->draft != q->draft &&
           (p->anchor.side ? p->draft->a : p->draft->b) == (q->anchor.side ? q->draft->a : q->draft->b);
}

static bool weld_anchors(void *user, size_t first, size_t second)
{
    vertex_welder *welder = user;
    const listed_anchor *p = &welder->anchors[welder->group + first];
    const listed_anchor *q = &welder->anchors[welder->group + second];
    const double gap = distance(p->anchor.xyz, q->anchor.xyz) - p->anchor.radius - q->anchor.radius;
    if (gap <= 0 || (gap <= lesser(p->anchor.zone, q->anchor.zone) && is_same_contact(welder->plan, p, q)))
        unite_sets(welder->sets, p->anchor.vertex, q->anchor.vertex);
    return true;
}

static void list_anchor(vertex_welder *welder, const pair_draft *draft, node_anchor anchor)
{
    anchor.vertex = draft->vertices.items[anchor.vertex].node;
    welder->boxes[welder->count] = box_grown(box_of_point(anchor.xyz), anchor.radius + anchor.zone);
    welder->anchors[welder->count++] = (listed_anchor){anchor, draft};
}

/* A vertex that is tied to no edge stands for its own place. */
static bool weld_group(vertex_welder *welder, size_t first_draft, size_t end_draft)
{
    survey_plan *plan = welder->plan;
    const double radius = SAME_PLACE / 2 * plan->options.tolerance;
    welder->group = welder->count;
    for (size_t d = first_draft; d < end_draft; ++d) {
        const pair_draft *draft = &plan->drafts.items[d];
        for (size_t i = 0; i < draft->anchors.count; ++i)
            list_anchor(welder, draft, draft->anchors.items[i]);
        for (size_t i = 0; i < draft->vertices.count; ++i) {
            const draft_vertex *vertex = &draft->vertices.items[i];
            if (vertex->ties.on[0].edge == SSI_NO_INDEX && vertex->ties.on[1].edge == SSI_NO_INDEX)
                list_anchor(welder, draft,
                            (node_anchor){i, vec3_load(vertex->point.xyz), radius, 0, 0, no_spot()});
        }
    }
    box_tree tree;
    return ssi_box_tree_build(&plan->memory, welder->boxes + welder->group, welder->count - welder->group,
                              &tree) &&
           ssi_box_tree_own_pairs(&tree, weld_anchors, welder);
}

/* A node lies at a model's vertex if it can, else where an edge pierces a face. */
static int anchor_rank(const node_anchor *anchor)
{
    if (anchor->spot.edge == SSI_NO_INDEX)
        return 1;
    if (anchor->spot.vertex != SSI_NO_INDEX)
        return 4;
    return anchor->zone == 0 ? 3 : 2;
}

static bool make_nodes(vertex_welder *welder, size_t vertex_count)
{
    survey_plan *plan = welder->plan;
    ssi_survey *survey = plan->survey;
    size_t *numbers = ssi_arena_take(&plan->memory, vertex_count, sizeof *numbers);
    for (size_t i = 0; numbers && i < vertex_count; ++i)
        numbers[i] = set_of(welder->sets, i) == i ? survey->node_count++ : numbers[set_of(welder->sets, i)];
    int *ranks = ssi_arena_take_zeroed(&plan->memory, survey->node_count, sizeof *ranks);
    survey->nodes = ssi_arena_take_zeroed(&survey->memory, survey->node_count, sizeof *survey->nodes);
    if (!numbers || !ranks || !survey->nodes)
        return false;
    for (size_t i = 0; i < welder->count; ++i) {
        const node_anchor *anchor = &welder->anchors[i].anchor;
        const size_t node = numbers[anchor->vertex];
        if (anchor_rank(anchor) > ranks[node]) {
            ranks[node] = anchor_rank(anchor);
            vec3_store(anchor->xyz, survey->nodes[node].xyz);
        }
    }
    for (size_t d = 0; d < plan->drafts.count; ++d)
        for (size_t i = 0; i < plan->drafts.items[d].vertices.count; ++i) {
            draft_vertex *vertex = &plan->drafts.items[d].vertices.items[i];
            vertex->node = numbers[vertex->node];
            ssi_node *node = &survey->nodes[vertex->node];
            node->tolerance =
                greater(node->tolerance, distance(vec3_load(node->xyz), vec3_load(vertex->point.xyz)));
        }
    return true;
}

static bool weld_vertices(survey_plan *plan)
{
    size_t vertex_count = 0;
    size_t most = 0;
    for (size_t d = 0; d < plan->drafts.count; ++d) {
        pair_draft *draft = &plan->drafts.items[d];
        for (size_t i = 0; i < draft->vertices.count; ++i)
            draft->vertices.items[i].node = vertex_count++;
        most += draft->vertices.count + draft->anchors.count;
    }
    vertex_welder welder = {.plan = plan,
                            .anchors = ssi_arena_take(&plan->memory, most, sizeof(listed_anchor)),
                            .boxes = ssi_arena_take(&plan->memory, most, sizeof(box3)),
                            .sets = make_sets(&plan->memory, vertex_count)};
    if (plan->memory.failed)
        return false;
    for (size_t first = 0, end = 0; first < plan->drafts.count; first = end) {
        end = plan_group_end(plan, first);
        if (!weld_group(&welder, first, end))
            return false;
    }
    return make_nodes(&welder, vertex_count);
}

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
    if (curve->ties.along[0].edge == SSI_NO_INDEX && curve->ties.along[1].edge == SSI_NO_INDEX)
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
                    !sift_curve(plan, listed, draft, curve))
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
            }
        }
    }
    for (size_t d = 0; taken && d < plan->drafts.count; ++d)
        for (size_t i = 0; i < plan->drafts.items[d].vertices.count; ++i) {
            draft_vertex *vertex = &plan->drafts.items[d].vertices.items[i];
            const bool tied =
                vertex->ties.on[0].edge != SSI_NO_INDEX || vertex->ties.on[1].edge != SSI_NO_INDEX;
            vertex->alone = vertex->alone && !(tied && taken[vertex->node]);
            if (!vertex->alone)
                continue;
            taken[vertex->node] = true;
            vertex->point.kind = SSI_VERTEX_TOUCH;
        }
    return taken != NULL;
}

ssi_status ssi_plan_weld(survey_plan *plan)
{
    return weld_vertices(plan) && sift_curves(plan) && sift_touches(plan) ? SSI_OK : SSI_NO_MEMORY;
}
