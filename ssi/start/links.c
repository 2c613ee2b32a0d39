/* Linking the members of each leaf. Every point where the intersection meets a face is a member, so between
 * two that follow one another it lies wholly inside the leaf or wholly outside, and one point shows which. */
#include "kernel/base/sort.h"
#include "ssi/start/network.h"

enum {
    MOST_PAIRED_MEMBERS = 16 /* Of a flat leaf. More are linked to the best alone. */
};

/* Costs for a unit of length, where an arc or a floor costs 1. */
static const double PREFERRED_COST = 0.5;
static const double FLAT_BORDER_COST = 0.125; /* So that a route goes into a corner, and does not cut it. */
static const double BESIDE_COST = 1.5;
static const double DETOUR_COST = 4;

/* How the step from a member of an ordered leaf to the next is known to be in contact. */
enum {
    STEP_STRETCH = 1,
    STEP_CURVE = 2
};

typedef struct linker {
    network *net;
    size_t index;
    const leaf *box;
    member *members;
    size_t count;
    ARRAY_OF(unsigned) steps;
    ARRAY_OF(size_t) on_face;
} linker;

static node *node_of(const linker *state, size_t i)
{
    return &state->net->nodes.items[state->members[i].source];
}

void ssi_align_poles(const pair_context *ctx, place ends[2])
{
    for (int i = 0, k = 0; i < 4; ++i)
        if (ssi_place_pole(ctx, &ends[i / 2], i % 2, &k)) {
            ends[i / 2].uv[k] = ends[1 - i / 2].uv[k];
            ends[i / 2].span[k] = ends[1 - i / 2].span[k];
        }
}

static link_path link_between(const linker *state, link_kind kind, size_t i, size_t j, double cost)
{
    const member *from = &state->members[i];
    const member *to = &state->members[j];
    const double length =
        distance(state->net->nodes.items[from->node].xyz, state->net->nodes.items[to->node].xyz);
    link_path way = {.kind = kind,
                     .node = {from->node, to->node},
                     .at = {from->at, to->at},
                     .member = {state->box->first_member + i, state->box->first_member + j},
                     .leaf = state->index,
                     .line = NO_PARAMETER,
                     .sense = j > i ? from->sense : -from->sense,
                     .length = length,
                     .cost = cost * length,
                     .overlap = SSI_NO_INDEX};
    way.shallow = node_of(state, i)->on_spike && node_of(state, j)->on_spike;
    ssi_align_poles(state->net->ctx, way.at);
    return way;
}

static void add_link(const linker *state, const link_path *way)
{
    (void)ARRAY_PUSH(&state->net->ctx->memory, state->net->links, *way);
}

static void cover_steps(const linker *state, size_t i, size_t j, unsigned how)
{
    for (size_t step = i < j ? i : j; step < (i < j ? j : i); ++step)
        state->steps.items[step] |= how;
}

static double flat_cost(const linker *state, size_t i, size_t j)
{
    return 1 +
           DETOUR_COST * (node_of(state, i)->gap + node_of(state, j)->gap) / state->net->ctx->limit.contact;
}

static double valley_cost(const linker *state, size_t i, size_t j)
{
    return 1 + DETOUR_COST * (state->members[i].off_floor + state->members[j].off_floor) /
                   state->net->ctx->limit.contact;
}

/* A border that is in contact is the curve, unless the true curve is promised and lies clearly beside it. */
static double stretch_cost(const linker *state, const joint *line, size_t i, size_t j)
{
    if (state->box->kind != LEAF_CROSSING)
        return leaf_is_ordered(state->box) ? PREFERRED_COST * valley_cost(state, i, j)
                                           : (line ? FLAT_BORDER_COST : 1) * flat_cost(state, i, j);
    for (int end = 0; end < 2 && line->kind != JOINT_CREASE; ++end) {
        const node *point = node_of(state, end == 0 ? i : j);
        const double slope = norm(point->crossing);
        if (slope > STEEP_SLOPE && point->gap > slope * state->net->ctx->limit.contact / 2)
            return DETOUR_COST;
    }
    return PREFERRED_COST;
}

static void list_on_face(linker *state, const stretch *part, double value)
{
    pair_context *ctx = state->net->ctx;
    const int moving = part->parameter ^ 1;
    state->on_face.count = 0;
    for (size_t i = 0; i < state->count; ++i) {
        const place *at = &state->members[i].at;
        const double t = at->uv[moving];
        bool ends_stretch = false;
        for (int end = 0; end < 2; ++end)
            ends_stretch |= part->node[end] != SSI_NO_INDEX &&
                            state->members[i].node == state->net->nodes.items[part->node[end]].leader;
        if ((!ends_stretch &&
             (!ssi_lies_on_line(ctx, node_of(state, i), at, part->parameter, value) ||
              !ssi_lies_on_line(ctx, node_of(state, i), at, moving, clamp(t, part->low, part->high)))) ||
            !ARRAY_PUSH(&ctx->memory, state->on_face, i))
            continue;
        /* A face that runs along a crossing is in order of height already. */
        if (state->box->kind == LEAF_CROSSING && !state->box->two_branches &&
            state->box->order.parameter != part->parameter)
            continue;
        size_t *list = state->on_face.items;
        for (size_t j = state->on_face.count - 1; j > 0 && state->members[list[j - 1]].at.uv[moving] > t;
             --j) {
            list[j] = list[j - 1];
            list[j - 1] = i;
        }
    }
}

static void link_stretch(linker *state, const stretch *part)
{
    const int k = part->parameter;
    const double value = (part->end == 0 ? state->box->low : state->box->high)[k];
    const joint *line = leaf_special_face(state->net->ctx, state->box, k, part->end);
    list_on_face(state, part, value);
    for (size_t n = 1; n < state->on_face.count; ++n) {
        const size_t i = state->on_face.items[n - 1];
        const size_t j = state->on_face.items[n];
        link_path way = link_between(state, LINK_ISOLINE, i, j, stretch_cost(state, line, i, j));
        way.line = k;
        way.at[0].uv[k] = way.at[1].uv[k] = value;
        add_link(state, &way);
        if (state->members[i].sense == state->members[j].sense)
            cover_steps(state, i, j, STEP_STRETCH);
    }
}

static double middle_height(const linker *state, size_t i, size_t j)
{
    return (state->members[i].height + state->members[j].height) / 2;
}

/* 1 if the curve plainly runs into the leaf from a member, -1 if it plainly leaves there, else 0. */
static int heading_of(const linker *state, size_t i, int sense)
{
    const pair_context *ctx = state->net->ctx;
    const node *point = node_of(state, i);
    const double plain = STEEP_SLOPE * norm(point->crossing);
    if (ctx->self || point->pole || point->gap > ctx->limit.converged ||
        state->box->order.parameter != NO_PARAMETER)
        return 0;
    int heading = 1;
    for (int face = 0; face < 2 * PARAMETERS; ++face) {
        const int k = face / 2;
        const double own = state->members[i].at.uv[k];
        const double inside = face % 2 ? state->box->high[k] - own : own - state->box->low[k];
        const double inward = (face % 2 ? -sense : sense) * point->rate[k] * point->speed[k];
        if (inside == 0 && inward < -plain)
            return -1;
        if (inside * point->speed[k] <= ctx->limit.speck && inward <= plain)
            heading = 0;
    }
    return heading;
}

/* Whether the curve between two members is in the leaf, and not beyond a special line. */
static bool arc_is_inside(const linker *state, const link_path *way, size_t i, size_t j)
{
    pair_context *ctx = state->net->ctx;
    if (way->length <= ctx->limit.speck)
        return true;
    const int heading = heading_of(state, i, way->sense) + heading_of(state, j, -way->sense);
    if (heading == 2 || heading == -2)
        return heading > 0;
    pair_jet where = {.at = ssi_place_between(ctx, &way->at[0], &way->at[1], 0.5)};
    if (!ssi_solve_crossing(ctx, &where, &state->box->order, middle_height(state, i, j), way->sense))
        return heading > 0;
    const node middle = ssi_node_at(ctx, &where);
    place at;
    return ssi_leaf_holds(ctx, state->box, &middle, &at) &&
           ssi_solve_inside(ctx, &where, &state->box->order) <= ctx->limit.contact / 4;
}

/* Whether the best point halfway between two members is in contact. */
static bool middle_is_in_contact(const linker *state, const link_path *way, size_t i, size_t j)
{
    pair_context *ctx = state->net->ctx;
    const height_function *order = &state->box->order;
    const place guess = ssi_place_between(ctx, &way->at[0], &way->at[1], 0.5);
    pair_jet where = {.at = guess};
    if (state->box->kind == LEAF_VALLEY && ssi_solve_floor(ctx, &where, order, middle_height(state, i, j))) {
        (void)ssi_solve_inside(ctx, &where, order);
        if (pair_distance(&where) <= ctx->limit.capture)
            return true;
    }
    where.at = guess;
    return ssi_solve_closest(ctx, &where,
                             side_bits(order->parameter == NO_PARAMETER ? 0 : order->parameter / 2)) <=
           ctx->limit.capture;
}

/* Whether a member is on the leaf's own curve: the crossing curve, or the floor. */
static bool is_on_curve(const linker *state, size_t i)
{
    const limits *limit = &state->net->ctx->limit;
    const node *point = node_of(state, i);
    if (state->box->kind != LEAF_CROSSING)
        return state->members[i].off_floor <= limit->core / 4;
    return point->pole || point->on_crossing;
}

static void link_along_curve(const linker *state)
{
    const bool is_valley = state->box->kind != LEAF_CROSSING;
    size_t i = SSI_NO_INDEX;
    for (size_t j = 0; j < state->count && context_spend(state->net->ctx, 1); ++j) {
        if (!is_on_curve(state, j))
            continue;
        if (i != SSI_NO_INDEX && state->members[i].sense == state->members[j].sense) {
            link_path way = link_between(
                state, !is_valley ? LINK_ARC : (state->box->kind == LEAF_BAND ? LINK_STRAIGHT : LINK_FLOOR),
                i, j, 1);
            const limits *limit = &state->net->ctx->limit;
            way.shallow |= way.length <= limit->speck &&
                           greater(node_of(state, i)->gap, node_of(state, j)->gap) > limit->contact;
            if ((is_valley ? middle_is_in_contact : arc_is_inside)(state, &way, i, j)) {
                add_link(state, &way);
                cover_steps(state, i, j, STEP_CURVE);
            }
        }
        i = j;
    }
}

/* Joins the members that are beside the curve to their neighbours in height. */
static void link_beside_curve(const linker *state)
{
    const bool is_valley = state->box->kind != LEAF_CROSSING;
    for (size_t i = 0; i + 1 < state->count && context_may_step(state->net->ctx); ++i) {
        const link_path way =
            link_between(state, state->box->kind == LEAF_VALLEY ? LINK_FLOOR : LINK_STRAIGHT, i, i + 1,
                         is_valley ? valley_cost(state, i, i + 1) : BESIDE_COST);
        if (state->members[i].sense != state->members[i + 1].sense ||
            (is_on_curve(state, i) && is_on_curve(state, i + 1)))
            continue;
        if (state->steps.items[i] || middle_is_in_contact(state, &way, i, i + 1)) {
            add_link(state, &way);
            state->steps.items[i] |= STEP_CURVE;
        }
    }
}

static void link_flat(const linker *state)
{
    size_t best = 0;
    for (size_t i = 0; i < state->count; ++i) {
        best = node_of(state, i)->gap < node_of(state, best)->gap ? i : best;
        state->steps.items[i] = STEP_CURVE;
    }
    for (size_t i = 0; i < state->count; ++i)
        for (size_t j = i + 1; j < state->count; ++j)
            if (state->count <= MOST_PAIRED_MEMBERS || i == best || j == best) {
                const link_path way = link_between(state, LINK_STRAIGHT, i, j, flat_cost(state, i, j));
                add_link(state, &way);
            }
}

/* On a parabola, slope^2 / 2 curvature is the height above the apex. */
static void measure_in_valley(const linker *state, member *own)
{
    pair_context *ctx = state->net->ctx;
    pair_jet where;
    ssi_pair_at(ctx, &own->at, &where);
    if (!pair_is_regular(&where))
        return;
    const gap_shape shape = ssi_pair_shape(&where);
    const double rise = square(dot(pair_gradient(&where), shape.across)) / (2 * shape.major);
    if (!isfinite(rise))
        return;
    node *point = &state->net->nodes.items[own->node];
    own->off_floor = lesser(fabs(rise), ctx->limit.capture);
    point->on_floor = own->off_floor <= ctx->limit.converged / 64;
    /* Where the floor lies beyond zero the surfaces truly cross, so that is in contact at any depth. */
    const double floor = pair_gap(&where) - rise;

    const bool is_between = own->off_floor <= ctx->limit.core || point->gap <= ctx->limit.core;
    const double depth =
        floor * shape.major < 0 && is_between ? lesser(fabs(floor), 0.9 * ctx->limit.contact) : 0;
    point->crossed |= depth > ctx->limit.core / 2;
    point->level = depth > 0 ? depth : point->gap;
    for (int i = 0; i < 2 * PARAMETERS && own->off_floor <= ctx->limit.core; ++i) {
        const joint *line = leaf_special_face(ctx, state->box, i / 2, i % 2);
        point->floor_end |= line && line->kind == JOINT_BORDER && own->at.uv[i / 2] == line->at &&
                            fabs(dot(shape.along, unit(where.on[i / 4].dual[i / 2 % 2]))) > 0.1;
    }
}

static void measure_in_band(const linker *state, member *own)
{
    const pair_context *ctx = state->net->ctx;
    node *point = &state->net->nodes.items[own->node];
    own->off_floor = point->on_centre ? 0 : greater(point->gap, 2 * ctx->limit.core);
    point->floor_end |= point->on_centre && ssi_count_borders(ctx, &own->at) > 0;
}

/* The sign of Na x Nb along the height, with its size as the weight. */
static double sense_at(const linker *state, const place *at)
{
    pair_jet where;
    where.at = *at;
    for (int side = 0; side < 2; ++side)
        ssi_pair_evaluate(state->net->ctx, &where, side, 1);
    return dot(pair_crossing(&where), height_gradient(&state->box->order, &where));
}

static int by_sense_and_height(const void *first, const void *second)
{
    const member *a = first;
    const member *b = second;
    return a->sense != b->sense ? a->sense - b->sense : (a->height > b->height) - (a->height < b->height);
}

static void order_members(const linker *state)
{
    const leaf *box = state->box;
    int sense = box->kind == LEAF_CROSSING;
    for (size_t i = 0; i < state->count; ++i) {
        member own = state->members[i];
        own.height = height_of(&box->order, &own.at, node_of(state, i)->xyz);
        if (box->kind == LEAF_VALLEY)
            measure_in_valley(state, &own);
        else if (box->kind == LEAF_BAND)
            measure_in_band(state, &own);
        else if (box->order.parameter != NO_PARAMETER && (i == 0 || box->two_branches))
            sense = sense_at(state, &own.at) < 0 ? -1 : 1;
        own.sense = sense;
        state->members[i] = own;
    }
    sort_items(state->members, state->count, sizeof *state->members, by_sense_and_height);
}

static void form_pieces(const linker *state)
{
    network *net = state->net;
    for (size_t i = 0; i < state->count; ++i) {
        const unsigned step = i > 0 ? state->steps.items[i - 1] : 0;
        if (!step && !ARRAY_PUSH(&net->ctx->memory, net->pieces, (piece){state->box->first_member + i, 0}))
            return;
        ++net->pieces.items[net->pieces.count - 1].member_count;
        state->members[i].piece = net->pieces.count - 1;
        net->nodes.items[state->members[i].node].in_contact |= state->box->kind != LEAF_CROSSING;
        state->members[i].stretch_set = step & STEP_STRETCH ? state->members[i - 1].stretch_set : i;
    }
}

void ssi_link_members(network *net)
{
    linker state = {.net = net};
    size_t next_stretch = 0;
    for (; state.index < net->leaves.count && context_may_step(net->ctx); ++state.index) {
        state.box = &net->leaves.items[state.index];
        state.members = net->members.items + state.box->first_member;
        state.count = state.box->member_count;
        for (state.steps.count = 0; state.steps.count < state.count;)
            if (!ARRAY_PUSH(&net->ctx->memory, state.steps, 0))
                return;
        const bool is_ordered = leaf_is_ordered(state.box);
        if (is_ordered)
            order_members(&state);
        for (; next_stretch < net->stretches.count && net->stretches.items[next_stretch].leaf == state.index;
             ++next_stretch)
            link_stretch(&state, &net->stretches.items[next_stretch]);
        if (is_ordered) {
            link_along_curve(&state);
            link_beside_curve(&state);
        } else {
            link_flat(&state);
        }
        form_pieces(&state);
    }
}
