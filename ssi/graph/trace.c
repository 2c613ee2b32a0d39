/* From the skeleton to curves. */
#include "ssi/contact/pinch.h"
#include "ssi/graph/graph.h"

enum {
    SAMPLES_PER_SPAN = 9
};

typedef struct tracer {
    network *net;
    graph *result;
    incidence links;
    size_t *vertices; /* For each node: its vertex, or SSI_NO_INDEX. */
    bool *traced;     /* For each link. */
    chain guide;
} tracer;

static size_t degree_of(const tracer *state, size_t n)
{
    return state->links.first[n + 1] - state->links.first[n];
}

static void reverse_step(chain_step *step)
{
    const link_path forward = step->way;
    for (int end = 0; end < 2; ++end) {
        step->way.node[end] = forward.node[1 - end];
        step->way.at[end] = forward.at[1 - end];
    }
    step->way.sense = -forward.sense;
}

static void swap_sheets(chain_step *step)
{
    for (int end = 0; end < 2; ++end)
        step->way.at[end] = place_swapped(&step->way.at[end]);
    step->way.sense = -step->way.sense;
    step->way.line ^= step->way.line == NO_PARAMETER ? 0 : 2;
    step->order.parameter ^= step->order.parameter == NO_PARAMETER ? 0 : 2;
}

/* How far apart two places are, in shares of the domains. */
static double parameter_distance(const pair_context *ctx, const place *a, const place *b)
{
    double sum = 0;
    for (int k = 0; k < PARAMETERS; ++k)
        sum += fabs(ssi_context_unwrap(ctx, k, a->uv[k], b->uv[k]) - b->uv[k]) /
               (axis_high(context_axis(ctx, k)) - axis_low(context_axis(ctx, k)));
    return sum;
}

/* A link as a step from one of its nodes. Against itself, a surface's two sheets are put in the order of
 * `after`.
 */
static chain_step step_from(const tracer *state, size_t index, size_t start, const place *after)
{
    const network *net = state->net;
    chain_step step = {.way = net->links.items[index], .order.parameter = NO_PARAMETER};
    if (step.way.to_pinch)
        step.order = ssi_pinch_order(net->ctx, &step.way.at[0]);
    if (step.way.leaf != SSI_NO_INDEX)
        step.order = net->leaves.items[step.way.leaf].order;
    if (step.way.node[0] != start)
        reverse_step(&step);
    const place swapped = place_swapped(&step.way.at[0]);
    if (net->ctx->self && after &&
        parameter_distance(net->ctx, &swapped, after) < parameter_distance(net->ctx, &step.way.at[0], after))
        swap_sheets(&step);
    return step;
}

/* A link along a seam or crease may have been found from either side. It is put on the upper, so that the
 * p-curve of a curve along the line does not jump. */
static void take_upper_side(network *net, link_path *way)
{
    pair_context *ctx = net->ctx;
    for (int k = 0; k < PARAMETERS && way->kind != LINK_ARC && (way->leaf != SSI_NO_INDEX || way->sense == 0);
         ++k) {
        const surface_axis *axis = context_axis(ctx, k);
        const joint *line = &axis->joints[way->at[0].span[k] + 1];
        bool is_along = joint_is_special(line) && line->kind != JOINT_BORDER &&
                        way->at[1].span[k] == way->at[0].span[k] && !context_is_pole(ctx, line);
        for (int end = 0; end < 2 && is_along; ++end)
            is_along = ssi_lies_on_line(ctx, &net->nodes.items[way->node[end]], &way->at[end], k, line->at);
        if (!is_along)
            continue;
        pair_jet middle = {.at = ssi_place_between(ctx, &way->at[0], &way->at[1], 0.5)};
        (void)ssi_solve_closest(ctx, &middle,
                                side_bits(way->line == NO_PARAMETER ? 1 - k / 2 : way->line / 2));
        const node point = ssi_node_at(ctx, &middle);
        const int upper = (way->at[0].span[k] + 1) % axis->spans;
        for (int end = 0;
             end < 2 &&
             (end == 1 ? is_along : (is_along = ssi_lies_on_line(ctx, &point, &middle.at, k, line->at)));
             ++end) {
            way->at[end].span[k] = upper;
            way->at[end].uv[k] = axis->joints[upper].at;
        }
    }
}

/* Whether a p-curve that went from one place on to the other would pass a seam or a crease. */
static bool passes_special_line(const pair_context *ctx, const place *from, const place *to)
{
    for (int k = 0; k < PARAMETERS; ++k)
        if (ssi_context_special_line(ctx, k, from->span[k], 0) !=
                ssi_context_special_line(ctx, k, to->span[k], 0) ||
            ssi_context_unwrap(ctx, k, from->uv[k], to->uv[k]) != from->uv[k])
            return true;
    return false;
}

/* The direction in which a step leaves its first node, or zero if its kind has none. */
static vec3 leaving_direction(const tracer *state, const chain_step *step)
{
    const link_path *way = &step->way;
    pair_jet where;
    ssi_pair_at(state->net->ctx, &way->at[0], &where);
    if (way->kind == LINK_ARC)
        return scale(unit(pair_crossing(&where)), way->sense);
    const int moving = way->line ^ 1;
    return scale(unit(pair_derivative(&where, moving)),
                 way->at[1].uv[moving] > way->at[0].uv[moving] ? 1 : -1);
}

static bool is_corner(const tracer *state, const chain_step steps[2])
{
    const link_path *ways[2] = {&steps[0].way, &steps[1].way};
    if (ways[0]->kind > LINK_ISOLINE || ways[1]->kind > LINK_ISOLINE)
        return false;
    const pair_context *ctx = state->net->ctx;
    const node *nodes = state->net->nodes.items;
    const vec3 here = nodes[ways[0]->node[0]].xyz;
    /* A border that doubles back on itself does so smoothly in its parameter. */
    if (ways[0]->kind == LINK_ISOLINE && lesser(ways[0]->length, ways[1]->length) > ctx->limit.speck &&
        dot(unit(sub(nodes[ways[0]->node[1]].xyz, here)), unit(sub(nodes[ways[1]->node[1]].xyz, here))) > 0.5)
        return true;
    if (ways[0]->kind == LINK_ARC && ways[1]->kind == LINK_ARC) {
        bool on_line = false;
        for (int k = 0; k < PARAMETERS; ++k)
            on_line |= ssi_is_on_special_line(ctx, &ways[0]->at[0], k);
        if (!on_line || lesser(ways[0]->length, ways[1]->length) <= ctx->limit.speck)
            return false;
    }
    return norm(add(leaving_direction(state, &steps[0]), leaving_direction(state, &steps[1]))) > CORNER_ANGLE;
}

static bool needs_vertex(const tracer *state, size_t n)
{
    const node *point = &state->net->nodes.items[n];
    if (degree_of(state, n) != 2 || point->pole || point->singular)
        return true;
    const size_t *own = &state->links.items[state->links.first[n]];
    chain_step steps[2];
    steps[0] = step_from(state, own[0], n, NULL);
    steps[1] = step_from(state, own[1], n, &steps[0].way.at[0]);
    return steps[0].way.overlap != steps[1].way.overlap ||
           passes_special_line(state->net->ctx, &steps[0].way.at[0], &steps[1].way.at[0]) ||
           is_corner(state, steps);
}

static size_t add_vertex(tracer *state, size_t n, bool is_touch)
{
    const node *point = &state->net->nodes.items[n];
    if (ARRAY_PUSH(&state->net->ctx->memory, state->result->vertices,
                   (graph_vertex){point->at, point->xyz, is_touch}))
        state->vertices[n] = state->result->vertices.count - 1;
    return state->vertices[n];
}

static bool list_chain(tracer *state, size_t start, size_t index)
{
    chain *guide = &state->guide;
    guide->steps.count = 0;
    guide->length = 0;
    for (size_t n = start;;) {
        const place *after =
            guide->steps.count > 0 ? &guide->steps.items[guide->steps.count - 1].way.at[1] : NULL;
        chain_step step = step_from(state, index, n, after);
        step.start = guide->length;
        guide->length += step.way.length;
        if (!ARRAY_PUSH(&state->net->ctx->memory, guide->steps, step))
            return false;
        state->traced[index] = true;
        n = step.way.node[1];
        if (state->vertices[n] != SSI_NO_INDEX)
            return true;
        const size_t *own = &state->links.items[state->links.first[n]];
        index = own[own[0] == index];
    }
}

/* Gives a curve the kind of contact along most of it, and turns it to run along Na x Nb there. */
static void orient_curve(const chain *guide, graph_curve *curve)
{
    pair_context *ctx = guide->net->ctx;
    double forward = 0;
    double crossing = 0;
    bool is_plain = true;
    for (size_t i = 0; i < guide->steps.count; ++i) {
        const link_path *way = &guide->steps.items[i].way;
        forward += way->sense * way->length;
        crossing += way->sense != 0 ? way->length : -way->length;
        is_plain &= link_is_resolved(way) && way->sense == guide->steps.items[0].way.sense;
    }
    int steep = 0;
    int steep_forward = 0;
    for (size_t i = 0;
         i < SAMPLES_PER_SPAN * curve->path.spans.count && !is_plain && curve->overlap == SSI_NO_INDEX; ++i) {
        fit_sample sample;
        ssi_span_sample(&curve->path.spans.items[i / SAMPLES_PER_SPAN],
                        (double)(i % SAMPLES_PER_SPAN + 1) / SAMPLES_PER_SPAN, &sample);
        const pair_jet where = ssi_pair_of(ctx, sample.value + FIT_EXTRA);
        steep += norm(pair_crossing(&where)) > STEEP_SLOPE ? 1 : -1;
        steep_forward += dot(pair_crossing(&where), vec3_load(sample.first)) > 0 ? 1 : -1;
    }
    curve->contact = crossing > 0 || steep > 0 ? SSI_CONTACT_TRANSVERSAL : SSI_CONTACT_TANGENT;
    if (curve->overlap != SSI_NO_INDEX)
        curve->contact = SSI_CONTACT_OVERLAP;
    else if (steep > 0 ? steep_forward < 0 : forward < 0)
        ssi_reverse_curve(curve);
}

static void add_curve(tracer *state, const graph_curve *curve)
{
    graph *result = state->result;
    const size_t first = result->curves.count;
    if (!ARRAY_PUSH(&result->ctx->memory, result->curves, *curve))
        return;
    for (size_t i = curve->path.cusps.count; i > 0; --i) {
        const cusp *own = &curve->path.cusps.items[i - 1];
        ssi_split_curve(result, &(curve_point){.curve = first, .span = own->span, .xyz = own->xyz});
    }
    for (size_t i = first; i < result->curves.count; ++i)
        orient_curve(&state->guide, &result->curves.items[i]);
}

static void trace_from(tracer *state, size_t n)
{
    pair_context *ctx = state->net->ctx;
    chain *guide = &state->guide;
    for (size_t i = state->links.first[n]; i < state->links.first[n + 1]; ++i) {
        if (state->traced[state->links.items[i]] || !context_may_step(ctx) ||
            !list_chain(state, n, state->links.items[i]))
            continue;
        graph_curve curve = {.overlap = guide->steps.items[0].way.overlap};
        curve.end[0] = state->vertices[guide->steps.items[0].way.node[0]];
        curve.end[1] = state->vertices[guide->steps.items[guide->steps.count - 1].way.node[1]];
        if (!ssi_march_chain(guide, &curve.path) && curve.path.spans.count > 0)
            curve.end[1] =
                ssi_add_span_vertex(state->result, &curve.path.spans.items[curve.path.spans.count - 1], 1);
        if (curve.path.spans.count > 0)
            add_curve(state, &curve);
    }
}

static bool is_near_border(pair_context *ctx, const node *point)
{
    for (int i = 0; i < 2 * PARAMETERS; ++i) {
        const joint *line = ssi_context_special_line(ctx, i / 2, point->at.span[i / 2], i % 2);
        if (line->kind == JOINT_BORDER &&
            fabs(line->at - point->at.uv[i / 2]) * point->speed[i / 2] <= ctx->limit.speck)
            return true;
    }
    return false;
}

/* Inside both surfaces the gap changes sign across each arc, so no arc ends alone; and the boundary of an
 * overlap closes. Neither fact was used to choose the links. */
static void check_accounts(const tracer *state, size_t n)
{
    const node *point = &state->net->nodes.items[n];
    size_t bounds = 0;
    bool ends_alone = degree_of(state, n) == 1 && !point->in_contact;
    for (size_t i = state->links.first[n]; i < state->links.first[n + 1]; ++i) {
        const link_path *way = &state->net->links.items[state->links.items[i]];
        bounds += way->overlap != SSI_NO_INDEX;
        ends_alone &= link_is_resolved(way);
    }
    if (bounds % 2 == 1 || (ends_alone && !is_near_border(state->net->ctx, point)))
        ssi_context_unresolved_at(state->net->ctx, &point->at, "a curve is missing at a vertex");
}

void ssi_trace_graph(network *net, const index_list *touches, graph *result)
{
    pair_context *ctx = net->ctx;
    tracer state = {.net = net,
                    .result = result,
                    .vertices = ssi_arena_take(&ctx->memory, net->nodes.count, sizeof(size_t)),
                    .traced = ssi_arena_take_zeroed(&ctx->memory, net->links.count, sizeof(bool)),
                    .guide.net = net};
    if (!ssi_list_links(net, true, &state.links))
        return;
    for (size_t i = 0; i < net->links.count; ++i)
        if (net->links.items[i].chosen)
            take_upper_side(net, &net->links.items[i]);
    for (size_t n = 0; n < net->nodes.count && context_may_step(ctx); ++n) {
        state.vertices[n] = SSI_NO_INDEX;
        if (degree_of(&state, n) > 0 && needs_vertex(&state, n) &&
            add_vertex(&state, n, false) != SSI_NO_INDEX)
            check_accounts(&state, n);
    }
    for (size_t i = 0; i < touches->count && context_may_step(ctx); ++i)
        (void)add_vertex(&state, touches->items[i], true);
    for (size_t n = 0; n < net->nodes.count && context_may_step(ctx); ++n)
        if (state.vertices[n] != SSI_NO_INDEX)
            trace_from(&state, n);
    /* What is left are closed curves without a vertex. */
    for (size_t n = 0; n < net->nodes.count && context_may_step(ctx); ++n)
        if (degree_of(&state, n) > 0 && !state.traced[state.links.items[state.links.first[n]]] &&
            add_vertex(&state, n, false) != SSI_NO_INDEX)
            trace_from(&state, n);
}
