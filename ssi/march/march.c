#include "ssi/march/march.h"

#include "ssi/march/interval.h"

/* The tangent turns by at most this many radians in a step. */
static const double MOST_TURNING = 0.9;

/* A span's error goes as the sixth power of its length. The next aims a little short of what that allows. */
static const double STEP_CAUTION = 0.93;
static const double MOST_GROWTH = 4;
static const double MOST_SHRINKING = 0.25;

enum {
    CUSP_HALVINGS = 12 /* The distance from a cusp falls as the square of the parameter's. */
};

typedef struct marcher {
    marched_curve *curve;
    const chain *guide;
    pair_context *ctx;
    march_point here;
    double step;       /* The length to try next. */
    double rough_step; /* The longest to try across a place where the curve may not be smooth. */
} marcher;

static void sample_point(const chain *guide, march_point *point)
{
    const link_path *way = &guide->steps.items[point->step].way;
    const bool is_on_curve = pair_is_on_crossing(guide->net->ctx, &point->where);
    point->has_derivatives = ssi_sample_curve(
        &point->where, way->kind == LINK_ARC && is_on_curve ? way->sense : 0, &point->sample);
}

/* The point at the start (0) or the end (1) of a step. */
static void stand_at_node(const chain *guide, size_t index, int end, march_point *point)
{
    pair_context *ctx = guide->net->ctx;
    const link_path *way = &guide->steps.items[index].way;
    point->step = index;
    point->position = end == 0 ? guide->steps.items[index].start : chain_step_end(guide, index);
    point->where.at = way->at[end];
    if (way->kind == LINK_ISOLINE)
        (void)ssi_solve_closest(ctx, &point->where, side_bits(way->line / 2));
    else
        ssi_pair_at(ctx, &way->at[end], &point->where);
    sample_point(guide, point);
}

/* As stand_at_node(), at an end of the chain. A curve must end within the tolerance of its vertex. */
static void stand_at_vertex(const chain *guide, int end, march_point *point)
{
    pair_context *ctx = guide->net->ctx;
    stand_at_node(guide, end == 0 ? 0 : guide->steps.count - 1, end, point);
    const node *vertex = &guide->net->nodes.items[guide->steps.items[point->step].way.node[end]];
    if (distance(pair_middle(&point->where), vertex->xyz) <= ctx->limit.merge)
        return;
    for (int side = 0; side < 2; ++side)
        (void)ssi_pair_project(ctx, &point->where, side, vertex->xyz, ROAM_SMOOTH);
    (void)ssi_hold_inside(ctx, &point->where.at);
    ssi_pair_at(ctx, &point->where.at, &point->where);
    sample_point(guide, point);
}

/* The place on the osculating parabola that has a height, from about `length` ahead (Huang and Zhu, 2.4). */
static place predict(const marcher *state, const height_function *order, double height, double length)
{
    const fit_sample *from = &state->here.sample;
    const bool in_space = order->parameter == NO_PARAMETER;
    const int k = FIT_EXTRA + order->parameter;
    const double start = in_space ? dot(order->axis, vec3_load(from->value)) : from->value[k];
    const double rate = in_space ? dot(order->axis, vec3_load(from->first)) : from->first[k];
    const double bend = in_space ? dot(order->axis, vec3_load(from->second)) : from->second[k];
    const double change = (height - start - length * (rate + length / 2 * bend)) / (rate + length * bend);
    length += fabs(change) <= length / 2 ? change : 0;
    double uv[PARAMETERS];
    for (int i = 0; i < PARAMETERS; ++i)
        uv[i] = from->value[FIT_EXTRA + i] +
                length * (from->first[FIT_EXTRA + i] + length / 2 * from->second[FIT_EXTRA + i]);
    return ssi_place_near_spans(state->ctx, uv, state->here.where.at.span);
}

/* A leaf has one point of the curve at each height, so a point that the leaf holds is on the link. */
static bool solve_on_leaf_curve(const marcher *state, double fraction, march_point *point)
{
    const chain_step *step = &state->guide->steps.items[point->step];
    const network *net = state->guide->net;
    double heights[2];
    for (int end = 0; end < 2; ++end)
        heights[end] = height_of(&step->order, &step->way.at[end], net->nodes.items[step->way.node[end]].xyz);
    const double height = heights[0] + fraction * (heights[1] - heights[0]);
    if (step->way.kind == LINK_FLOOR)
        return ssi_solve_floor(state->ctx, &point->where, &step->order, height);
    if (state->here.has_derivatives)
        point->where.at = predict(state, &step->order, height, point->position - state->here.position);
    if (!ssi_solve_crossing(state->ctx, &point->where, &step->order, height,
                            heights[1] > heights[0] ? step->way.sense : -step->way.sense))
        return false;
    const node found = ssi_node_at(state->ctx, &point->where);
    place at;
    return ssi_leaf_holds(state->ctx, &net->leaves.items[step->way.leaf], &found, &at);
}

/* Finds the point of the chain at a position within a step. */
static bool stand_within(const marcher *state, march_point *point)
{
    pair_context *ctx = state->ctx;
    const chain_step *step = &state->guide->steps.items[point->step];
    const link_path *way = &step->way;
    const node *nodes = state->guide->net->nodes.items;
    const double fraction = (point->position - step->start) / way->length;
    const place guess = chain_place(state->guide, point->step, point->position);
    pair_jet *where = &point->where;
    where->at = guess;
    bool found = false;
    if (way->kind == LINK_ARC && way->length > ctx->limit.speck) {
        if (!solve_on_leaf_curve(state, fraction, point))
            return false;
        found = true;
    } else if (way->to_pinch) {
        found = ssi_solve_crossing(ctx, where, &step->order, guess.uv[step->order.parameter], 0);
    } else if (way->kind != LINK_ISOLINE) {
        /* An end may lie beside the leaf's own curve, and the link must still lead to it. */
        const vec3 start = lerp(nodes[way->node[0]].xyz, nodes[way->node[1]].xyz, fraction);
        found = (way->kind == LINK_FLOOR || (way->sense != 0 && way->leaf != SSI_NO_INDEX)) &&
                solve_on_leaf_curve(state, fraction, point) &&
                distance(start, pair_middle(where)) <= way->length * lesser(fraction, 1 - fraction);
        if (!found && step->order.parameter != NO_PARAMETER) {
            where->at = guess;
            found = ssi_solve_closest(ctx, where, side_bits(step->order.parameter / 2)) <= ctx->limit.capture;
        }
        if (!found) {
            where->at = guess;
            found = ssi_pair_walk(ctx, where, start, ROAM_SMOOTH);
        }
    }
    if (found)
        (void)ssi_solve_inside(ctx, where, &step->order);
    if (!found || pair_distance(where) > ctx->limit.capture) {
        where->at = guess;
        (void)ssi_solve_closest(ctx, where, side_bits(way->kind == LINK_ISOLINE ? way->line / 2 : 0));
    }
    sample_point(state->guide, point);
    return pair_distance(where) < 2 * ctx->limit.deviation;
}

/* The roughest joint that the chain passes at the end of a step, or -1. A change between an arc and a border,
 * or between two borders, may be a kink. */
static int roughness_after(const chain *guide, size_t index)
{
    const link_path *way = &guide->steps.items[index].way;
    const link_path *next = &guide->steps.items[index + 1].way;
    const node *point = &guide->net->nodes.items[way->node[1]];
    const bool on_floor = way->kind == LINK_FLOOR && next->kind == LINK_FLOOR && point->on_floor;
    if (!on_floor && (way->kind > LINK_ISOLINE || next->kind > LINK_ISOLINE))
        return -1;
    if (way->kind != next->kind || way->line != next->line)
        return JOINT_CREASE;
    int roughest = -1;
    for (int k = 0; k < PARAMETERS; ++k) {
        const int spans[2] = {way->at[1].span[k], next->at[0].span[k]};
        const surface_axis *axis = context_axis(guide->net->ctx, k);
        const int kind = (int)axis->joints[spans[spans[1] > spans[0]]].kind;
        if (spans[0] != spans[1] && !(axis->angular && kind == JOINT_C2))
            roughest = kind > roughest ? kind : roughest;
    }
    return roughest;
}

/* Chooses where the next span ends: at the last rough node that the step reaches, or else so that the way to
 * the next is divided evenly. Returns whether the span passes a rough node. */
static bool aim(const marcher *state, march_point *next, bool *at_node)
{
    const chain *guide = state->guide;
    const double start = state->here.position;
    bool passes = false;
    *at_node = false;
    for (size_t i = state->here.step; i < guide->steps.count; ++i) {
        const double away = chain_step_end(guide, i) - start;
        if (*at_node && away > lesser(state->step, state->rough_step))
            break;
        if (i + 1 < guide->steps.count && away <= 8 * state->step && roughness_after(guide, i) < 0)
            continue;
        const double parts = ceil(away / state->step - 0.05);
        passes = *at_node;
        *at_node = parts <= 1;
        next->position = *at_node ? chain_step_end(guide, i) : start + away / parts;
        next->step = *at_node ? i : chain_step_at(guide, next->position, i);
        if (!*at_node)
            break;
    }
    return passes;
}

/* Goes on from a point, with the derivatives of the side ahead. */
static void move_to(marcher *state, const march_point *point, bool at_node)
{
    const chain *guide = state->guide;
    march_point *here = &state->here;
    *here = *point;
    if (point->position < chain_step_end(guide, point->step) || point->step + 1 == guide->steps.count)
        return;
    const int roughness = at_node ? roughness_after(guide, point->step) : JOINT_CREASE;
    ++here->step;
    if (roughness == JOINT_C2 && here->has_derivatives)
        return;
    for (int k = 0; k < PARAMETERS; ++k)
        here->where.at.span[k] = guide->steps.items[here->step].way.at[0].span[k];
    ssi_pair_at(state->ctx, &here->where.at, &here->where);
    sample_point(guide, here);
    for (int k = 0; k < FIT_DIMENSION; ++k)
        here->sample.value[k] = point->sample.value[k];
}

static bool turns_back(const march_point *from, const march_point *to)
{
    return from->has_derivatives && to->has_derivatives &&
           dot(vec3_load(from->sample.first), vec3_load(to->sample.first)) < 0;
}

/* The point at which the tangent reverses on the way to a position, by bisection (Huang and Zhu, 2.5). */
static vec3 locate_cusp(const marcher *state, const march_point *beyond)
{
    marcher search = *state;
    search.here.has_derivatives = false;
    march_point ends[2] = {state->here, *beyond};
    for (int i = 0; i < CUSP_HALVINGS; ++i) {
        march_point middle = {.position = (ends[0].position + ends[1].position) / 2};
        middle.step = chain_step_at(state->guide, middle.position, beyond->step);
        if (!stand_within(&search, &middle))
            break;
        ends[turns_back(&state->here, &middle)] = middle;
    }
    return pair_middle(&ends[0].where);
}

/* Tries one span, and sets the length of the next try. */
static bool advance(marcher *state, fit_span *span)
{
    const chain *guide = state->guide;
    if (state->here.has_derivatives)
        state->step = lesser(state->step, greater(MOST_TURNING / norm(vec3_load(state->here.sample.second)),
                                                  state->ctx->limit.speck));
    march_point next = {0};
    bool at_node = false;
    const bool passes = aim(state, &next, &at_node);
    const double length = next.position - state->here.position;
    if (at_node && next.step + 1 == guide->steps.count)
        stand_at_vertex(guide, 1, &next);
    else if (at_node)
        stand_at_node(guide, next.step, 1, &next);
    const double share =
        at_node || stand_within(state, &next) ? ssi_fit_interval(guide, &state->here, &next, span) : HUGE_VAL;
    const double factor =
        isfinite(share) ? clamp(STEP_CAUTION / cbrt(sqrt(greater(share, 0))), MOST_SHRINKING, MOST_GROWTH)
                        : 0.5;
    if (share > 1) {
        *(passes ? &state->rough_step : &state->step) =
            length * lesser(passes ? square(factor) : factor, 0.85);
        return false;
    }
    if (passes)
        state->rough_step = greater(state->rough_step, length * sqrt(factor));
    /* A span that a node cut short says little about how long one may be. */
    state->step = (at_node || passes) && factor > 1 ? greater(state->step, length * factor) : length * factor;
    if (turns_back(&state->here, &next))
        (void)ARRAY_PUSH(&state->ctx->memory, state->curve->cusps,
                         (cusp){state->curve->spans.count, locate_cusp(state, &next)});
    move_to(state, &next, at_node);
    return true;
}

bool ssi_march_chain(const chain *guide, marched_curve *curve)
{
    pair_context *ctx = guide->net->ctx;
    marcher state = {
        .curve = curve, .guide = guide, .ctx = ctx, .step = guide->length, .rough_step = guide->length};
    turn_watch turns = {0};
    stand_at_vertex(guide, 0, &state.here);
    while (state.here.position < guide->length && state.step > ctx->limit.core && context_spend(ctx, 1)) {
        fit_span span;

        if (advance(&state, &span) && ARRAY_PUSH(&ctx->memory, curve->spans, span))
            ssi_watch_turns(ctx, &turns, &span);
    }
    const bool arrived = state.here.position >= guide->length;
    if (!arrived)
        ssi_context_unresolved_at(ctx, &state.here.where.at, "a curve could not be followed");
    else if (guide->steps.items[0].way.node[0] == guide->steps.items[guide->steps.count - 1].way.node[1])
        ssi_close_turns(ctx, &turns);
    curve->turns = turns.found;
    return arrived;
}
