/* The vertices of all pairs become nodes. Until they do, a vertex's `node` numbers it through all drafts. */
#include "kernel/base/sort.h"
#include "kernel/base/union_find.h"
#include "kernel/curve/spline.h"
#include "modeling/survey/plan.h"

/* The end of a curve on a shared edge, which no other curve continues. */
typedef struct loose_end {
    size_t vertex;
    const ssi_edge *edge;
    size_t plane; /* In a section. */
    vec3 xyz;
    double reach;
} loose_end;

typedef struct end_gap {
    double width;
    size_t ends[2];
} end_gap;

typedef struct vertex_welder {
    survey_plan *plan;
    size_t vertex_count;
    size_t *sets;
    size_t *valences; /* Of each set, by its name. */
    node_anchor *anchors;
    box3 *boxes;
    size_t count;
    size_t group; /* The first anchor of the group that is being searched. */
    ARRAY_OF(loose_end) ends;
    ARRAY_OF(end_gap) gaps;
} vertex_welder;

static bool weld_anchors(void *user, size_t first, size_t second)
{
    vertex_welder *welder = user;
    const node_anchor *p = &welder->anchors[welder->group + first];
    const node_anchor *q = &welder->anchors[welder->group + second];
    if (distance(p->xyz, q->xyz) <= p->radius + q->radius)
        unite_sets(welder->sets, p->vertex, q->vertex);
    return watch_goes_on(&welder->plan->hook, 2);
}

static void list_anchor(vertex_welder *welder, const pair_draft *draft, node_anchor anchor)
{
    anchor.vertex = draft->vertices.items[anchor.vertex].node;
    welder->boxes[welder->count] = box_grown(box_of_point(anchor.xyz), anchor.radius);
    welder->anchors[welder->count++] = anchor;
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
            if (!vertex_is_tied(vertex))
                list_anchor(welder, draft,
                            (node_anchor){i, vec3_load(vertex->point.xyz), radius, ANCHOR_FREE});
        }
    }
    box_tree tree;
    return ssi_box_tree_build_watched(&plan->hook, &plan->memory, welder->boxes + welder->group,
                                      welder->count - welder->group, &tree) &&
           ssi_box_tree_own_pairs(&tree, weld_anchors, welder);
}

static bool is_on_free_edge(const survey_plan *plan, const draft_vertex *vertex, int side)
{
    const size_t edge = vertex->ties.on[side].edge;
    return edge != SSI_NO_INDEX && plan_operand(plan, side)->model->edges[edge].use_count < 2;
}

static void list_loose_end(vertex_welder *welder, const pair_draft *draft, const draft_vertex *vertex)
{
    survey_plan *plan = welder->plan;
    if (is_on_free_edge(plan, vertex, 0) || is_on_free_edge(plan, vertex, 1))
        return;
    for (int side = 0; side < 2; ++side) {
        if (vertex->ties.on[side].edge == SSI_NO_INDEX)
            continue;
        const ssi_edge *edge = &plan_operand(plan, side)->model->edges[vertex->ties.on[side].edge];
        /* An edge that grazes a face stays within a gap g of it for about sqrt(g x radius of curvature). */
        const double gap = edge->tolerance + plan->options.tolerance;
        const loose_end end = {vertex->node, edge, plan->kind == SURVEY_SECTIONS ? draft->b : 0,
                               vec3_load(vertex->point.xyz),
                               2 * sqrt(gap * box_diagonal(ssi_spline_box(&edge->curve)))};
        (void)ARRAY_PUSH(&plan->memory, welder->ends, end);
    }
}

/* A curve that only touches, along an edge or otherwise, may well end. */
static bool list_loose_ends(vertex_welder *welder)
{
    survey_plan *plan = welder->plan;
    size_t *valences = welder->valences =
        ssi_arena_take_zeroed(&plan->memory, welder->vertex_count, sizeof *valences);
    for (int pass = 0; valences && pass < 2; ++pass)
        for (size_t d = 0; d < plan->drafts.count; ++d) {
            const pair_draft *draft = &plan->drafts.items[d];
            for (size_t i = 0; i < 2 * draft->curves.count; ++i) {
                const draft_curve *curve = &draft->curves.items[i / 2];
                const draft_vertex *vertex =
                    &draft->vertices.items[i % 2 ? curve->curve.end : curve->curve.start];
                size_t *valence = &valences[set_of(welder->sets, vertex->node)];
                if (pass == 0)
                    ++*valence;
                else if (*valence == 1 && curve->curve.contact == SSI_CONTACT_TRANSVERSAL &&
                         !curve_is_tied(curve))
                    list_loose_end(welder, draft, vertex);
            }
        }
    return !plan->memory.failed;
}

static bool list_gap(void *user, size_t first, size_t second)
{
    vertex_welder *welder = user;
    const loose_end *p = &welder->ends.items[first];
    const loose_end *q = &welder->ends.items[second];
    const end_gap gap = {distance(p->xyz, q->xyz), {first, second}};
    return p->edge != q->edge || p->plane != q->plane || gap.width > p->reach + q->reach ||
           ARRAY_PUSH(&welder->plan->memory, welder->gaps, gap);
}

static int compare_gaps(const void *left, const void *right)
{
    const end_gap *p = left;
    const end_gap *q = right;
    if (p->width != q->width)
        return p->width < q->width ? -1 : 1;
    return p->ends[0] != q->ends[0] ? compare_indices(p->ends[0], q->ends[0])
                                    : compare_indices(p->ends[1], q->ends[1]);
}

/* Where an edge grazes a face, the faces on its two sides may disagree on where it crosses, or whether it
 * does. The ends that this leaves are joined, the nearest first. */
static bool close_gaps(vertex_welder *welder)
{
    if (!list_loose_ends(welder))
        return false;
    const loose_end *ends = welder->ends.items;
    if (!ends)
        return true;
    box3 *boxes = ssi_arena_take(&welder->plan->memory, welder->ends.count, sizeof *boxes);
    for (size_t i = 0; boxes && i < welder->ends.count; ++i)
        boxes[i] = box_grown(box_of_point(ends[i].xyz), ends[i].reach);
    box_tree tree;
    if (!boxes || !ssi_box_tree_build(&welder->plan->memory, boxes, welder->ends.count, &tree) ||
        !ssi_box_tree_own_pairs(&tree, list_gap, welder))
        return false;
    sort_items(welder->gaps.items, welder->gaps.count, sizeof(end_gap), compare_gaps);
    for (size_t i = 0; i < welder->gaps.count; ++i) {
        const size_t p = set_of(welder->sets, ends[welder->gaps.items[i].ends[0]].vertex);
        const size_t q = set_of(welder->sets, ends[welder->gaps.items[i].ends[1]].vertex);
        if (p != q && welder->valences[p] == 1 && welder->valences[q] == 1) {
            unite_sets(welder->sets, p, q);
            welder->valences[p] = welder->valences[q] = 2;
        }
    }
    return true;
}

static bool make_nodes(vertex_welder *welder)
{
    survey_plan *plan = welder->plan;
    ssi_survey *survey = plan->survey;
    size_t *numbers = ssi_arena_take(&plan->memory, welder->vertex_count, sizeof *numbers);
    for (size_t i = 0; numbers && i < welder->vertex_count; ++i)
        numbers[i] = set_of(welder->sets, i) == i ? survey->node_count++ : numbers[set_of(welder->sets, i)];
    anchor_kind *kinds = ssi_arena_take_zeroed(&plan->memory, survey->node_count, sizeof *kinds);
    survey->nodes = ssi_arena_take_zeroed(&survey->memory, survey->node_count, sizeof *survey->nodes);
    if (!numbers || !kinds || !survey->nodes)
        return false;
    for (size_t i = 0; i < welder->count; ++i) {
        const node_anchor *anchor = &welder->anchors[i];
        const size_t node = numbers[anchor->vertex];
        if (anchor->kind > kinds[node]) {
            kinds[node] = anchor->kind;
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

ssi_status ssi_plan_weld(survey_plan *plan)
{
    vertex_welder welder = {.plan = plan};
    size_t most = 0;
    for (size_t d = 0; d < plan->drafts.count; ++d) {
        pair_draft *draft = &plan->drafts.items[d];
        for (size_t i = 0; i < draft->vertices.count; ++i)
            draft->vertices.items[i].node = welder.vertex_count++;
        most += draft->vertices.count + draft->anchors.count;
    }
    welder.anchors = ssi_arena_take(&plan->memory, most, sizeof *welder.anchors);
    welder.boxes = ssi_arena_take(&plan->memory, most, sizeof *welder.boxes);
    welder.sets = make_sets(&plan->memory, welder.vertex_count);
    bool welded = !plan->memory.failed;
    for (size_t first = 0, end = 0; first < plan->drafts.count && welded; first = end) {
        end = plan_group_end(plan, first);
        welded = weld_group(&welder, first, end);
    }
    return welded && close_gaps(&welder) && make_nodes(&welder) ? SSI_OK : SSI_NO_MEMORY;
}
