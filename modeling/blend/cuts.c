/* Cutting the old edges. Each cut says which side of it lies under a blend. All that can be reached from
 * there, or from a blended edge, without passing a cut is buried; and that must not reach the side of a cut
 * that stays. */
#include "fitting/shape.h"
#include "kernel/base/sort.h"
#include "kernel/curve/interpolate.h"
#include "modeling/blend/context.h"

typedef struct burial {
    blend_context *context;
    size_t *first_cut; /* For each old edge: one more than the index of its first, or 0. */
    bool *settled;     /* For each old vertex: it has been reached, or lies on the boundary of a blend. */
    ARRAY_OF(size_t) reached;
} burial;

static int compare_cuts(const void *left, const void *right)
{
    const edge_hit *a = left, *b = right;
    if (a->edge != b->edge)
        return a->edge > b->edge ? 1 : -1;
    return (a->position > b->position) - (a->position < b->position);
}

/* Two cuts at one vertex have only round-off between them. Two bands leave a piece of no length there, and
 * one band takes such a piece away. */
static bool order_cuts(burial *state)
{
    hit_list *cuts = &state->context->cuts;
    if (!ssi_sort(&state->context->edit.hook, cuts->items, cuts->count, sizeof *cuts->items, compare_cuts))
        return false;
    for (size_t i = cuts->count; i-- > 0;) {
        edge_hit *cut = &cuts->items[i];
        state->first_cut[cut->edge] = i + 1;
        if (i > 0 && cut[-1].edge == cut->edge && cut[-1].vertex == cut->vertex &&
            cut[-1].keeps_above != cut->keeps_above) {
            cut[-1].keeps_above = cut[-1].band != cut->band;
            cut->keeps_above = !cut[-1].keeps_above;
        }
    }
    return true;
}

/* The cut that is nearest to an end of an edge, or NULL. */
static const edge_hit *outer_cut(const burial *state, size_t edge, int end)
{
    const hit_list *cuts = &state->context->cuts;
    if (state->first_cut[edge] == 0)
        return NULL;
    size_t index = state->first_cut[edge] - 1;
    while (end && index + 1 < cuts->count && cuts->items[index + 1].edge == edge)
        ++index;
    return &cuts->items[index];
}

static bool reach_vertex(burial *state, size_t vertex)
{
    const bool known = state->settled[vertex];
    state->settled[vertex] = true;
    return known || ARRAY_PUSH(state->context->memory, state->reached, vertex);
}

static bool bury_edge(burial *state, size_t index)
{
    edit_edge *edge = &state->context->edit.edges.items[index];
    edge->dropped = true;
    ssi_edit_touch(&state->context->edit, index);
    return reach_vertex(state, edge->ends[0]) && reach_vertex(state, edge->ends[1]);
}

static bool refuse_cut(const burial *state, const edge_hit *cut)
{
    return ssi_blend_fail(state->context, cut->band, cut->point, "there is no room for the blend on",
                          state->context->edit.edges.items[cut->edge].faces[0]);
}

static bool bury(burial *state)
{
    blend_context *context = state->context;
    bool fits = true;
    for (size_t i = 0; i < context->model->edge_count && fits; ++i) {
        if (context->band_of[i] && !context->band_of[i]->waits)
            fits = bury_edge(state, i);
        for (int end = 0; end < 2 && state->first_cut[i] && fits; ++end)
            if (outer_cut(state, i, end)->keeps_above != end)
                fits = reach_vertex(state, context->edit.edges.items[i].ends[end]);
    }
    for (size_t i = 0; i < context->buried.count && fits; ++i)
        fits = bury_edge(state, context->buried.items[i]);
    for (size_t k = 0; k < state->reached.count && fits; ++k) {
        const size_t vertex = state->reached.items[k];
        for (size_t i = context->first_end[vertex]; i < context->first_end[vertex + 1] && fits; ++i) {
            const int end = (int)(context->ends[i] % 2);
            const edge_hit *cut = outer_cut(state, context->ends[i] / 2, end);
            fits = cut ? cut->keeps_above != end || refuse_cut(state, cut)
                       : bury_edge(state, context->ends[i] / 2);
        }
    }
    return fits;
}

typedef struct continuation {
    blend_context *context;
    size_t edge;
    bool lost;
} continuation;

static double sample_beyond(void *user, const double t[NODE_COUNT], bool first, vec3 values[NODE_COUNT])
{
    continuation *state = user;
    for (int k = !first; k < NODE_COUNT; ++k) {
        values[k] = ssi_blend_edge_point(state->context, state->edge, t[k]);
        state->lost = state->lost || isnan(values[k].x);
    }
    return state->lost ? -1 : state->context->tolerance / 8;
}

static double miss_beyond(void *user, double t, vec3 value)
{
    const continuation *state = user;
    return distance(ssi_blend_edge_point(state->context, state->edge, t), value);
}

/* The curve between an end of an edge and a position beyond it. */
static bool continue_curve(blend_context *context, const edge_hit *cut, int end, ssi_spline *curve)
{
    const ssi_spline *own = &context->model->edges[cut->edge].curve;
    const double tip = nextafter(curve_parameter(own, end), cut->position);
    const double range[2] = {lesser(tip, cut->position), greater(tip, cut->position)};
    const ssi_spline guide = {3, 1, 2, (const double[]){range[0], range[0], range[1], range[1]}, NULL, NULL};
    continuation state = {context, cut->edge, false};
    curve_draft draft;
    double miss = 0;
    if (!ssi_interpolate(context->memory, &(node_source){&state, 3, sample_beyond, miss_beyond}, &guide,
                         &draft, &miss)) {
        context->memory->failed = context->memory->failed || !state.lost;
        return ssi_blend_fail(context, cut->band, cut->point, "an edge cannot be continued on",
                              context->edit.edges.items[cut->edge].faces[0]);
    }
    *curve = draft.spline;
    return true;
}

/* Lengthens a piece at one end of its edge. */
static bool continue_piece(blend_context *context, const edge_hit *cut, int end, edit_edge *piece)
{
    curve_draft curve;
    context->continued[cut->edge] = true;
    for (int side = 0; side < 2; ++side)
        context->edit.faces.items[piece->faces[side]].grown = true;
    if (piece->shape.type != SSI_SHAPE_NONE) {
        const double excess = cut->position - curve_parameter(&context->model->edges[cut->edge].curve, end);
        piece->shape.range[end] += excess / (piece->shape.type == SSI_SHAPE_LINE ? 1 : piece->shape.radius);
    } else {
        ssi_spline parts[2] = {piece->curve, piece->curve};
        if (!continue_curve(context, cut, end, &parts[end]) ||
            !ssi_spline_join(context->memory, parts, 2, &curve))
            return false;
        piece->shape = ssi_recognise_shape(&curve.spline, context->tolerance / 4);
    }
    if (piece->shape.type != SSI_SHAPE_NONE &&
        !ssi_spline_from_shape(context->memory, &piece->shape, 3, &curve))
        return false;
    piece->curve = curve.spline;
    return true;
}

/* The piece between two cuts, where NULL is the edge's own end. */
static bool add_piece(blend_context *context, const blend_band *band, size_t index,
                      const edge_hit *const cuts[2])
{
    edit_edge piece = context->edit.edges.items[index];
    const double domain[2] = {curve_low(&piece.curve), curve_high(&piece.curve)};
    double range[2];
    for (int end = 0; end < 2; ++end) {
        range[end] = cuts[end] ? clamp(cuts[end]->position, domain[0], domain[1]) : domain[end];
        piece.ends[end] = cuts[end] ? cuts[end]->vertex : piece.ends[end];
    }
    const vec3 middle = curve_point(&piece.curve, (range[0] + range[1]) / 2);
    if (piece.ends[0] == piece.ends[1] &&
        distance(middle, vertex_point(context, piece.ends[0])) <= 4 * ssi_blend_snap(context, index))
        return true;
    curve_draft part;
    if (!(range[0] < range[1]))
        return ssi_blend_fail(context, band, middle, "there is no room for the blend on", piece.faces[0]);
    if (!ssi_spline_part(context->memory, &piece.curve, range[0], range[1], &part))
        return false;
    piece.curve = part.spline;
    if (piece.shape.type != SSI_SHAPE_NONE && (range[0] > domain[0] || range[1] < domain[1]))
        ssi_shape_narrow(&piece.shape, &piece.curve);
    for (int end = 0; end < 2; ++end)
        if (cuts[end] && cuts[end]->position != range[end] &&
            !continue_piece(context, cuts[end], end, &piece))
            return false;
    piece.changed = true;
    piece.dropped = false;
    return ARRAY_PUSH(context->memory, context->edit.edges, piece);
}

static bool cut_edges(const burial *state)
{
    blend_context *context = state->context;
    const edge_hit *last = ARRAY_END(context->cuts);
    for (const edge_hit *cut = context->cuts.items; cut != last; ++cut) {
        const edge_hit *before = cut > context->cuts.items && cut[-1].edge == cut->edge ? cut - 1 : NULL;
        const bool is_last = cut + 1 == last || cut[1].edge != cut->edge;
        if (before && before->keeps_above == cut->keeps_above)
            return refuse_cut(state, cut);
        context->edit.edges.items[cut->edge].dropped = true;
        ssi_edit_touch(&context->edit, cut->edge);
        if ((!cut->keeps_above &&
             !add_piece(context, cut->band, cut->edge, (const edge_hit *[]){before, cut})) ||
            (cut->keeps_above && is_last &&
             !add_piece(context, cut->band, cut->edge, (const edge_hit *[]){cut, NULL})))
            return false;
    }
    return true;
}

bool ssi_blend_cut_edges(blend_context *context)
{
    const ssi_model *model = context->model;
    burial state = {context,
                    .first_cut = ssi_arena_take_zeroed(context->memory, model->edge_count, sizeof(size_t))};
    state.settled = ssi_arena_take_zeroed(context->memory, model->vertex_count, sizeof(bool));
    if (!state.first_cut || !state.settled || !order_cuts(&state))
        return false;
    for (size_t i = 0; i < context->anchors.count; ++i)
        if (context->anchors.items[i] < model->vertex_count)
            state.settled[context->anchors.items[i]] = true;
    return bury(&state) && cut_edges(&state);
}
