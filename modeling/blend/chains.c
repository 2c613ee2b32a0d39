/* From the chosen edges to bands, and the choice of those that this round makes. */
#include "kernel/curve/spline.h"
#include "modeling/blend/context.h"

/* In radians: an edge that turns from a chosen one by less than this is blended with it, as outlines that
 * look smooth often have such kinks. It is in the same band if the faces are smooth there, and otherwise
 * meets it in a mitre. */
static const double CHAIN_ANGLE = 0.1;

static bool list_ends(blend_context *context)
{
    const ssi_model *model = context->model;
    size_t *first = context->first_end =
        ssi_arena_take_zeroed(context->memory, model->vertex_count + 2, sizeof *first);
    context->ends = ssi_arena_take(context->memory, 2 * model->edge_count, sizeof *context->ends);
    context->convexities = ssi_arena_take_zeroed(context->memory, model->edge_count, 1);
    context->band_of = ssi_arena_take_zeroed(context->memory, model->edge_count, sizeof(blend_band *));
    context->continued = ssi_arena_take_zeroed(context->memory, model->edge_count, sizeof(bool));
    if (context->memory->failed)
        return false;
    const edit_edge *edges = context->edit.edges.items;
    for (size_t i = 0; i < 2 * model->edge_count; ++i)
        first[edges[i / 2].ends[i % 2] + 2] += !edge_is_seam(&model->edges[i / 2]);
    for (size_t i = 1; i < model->vertex_count + 2; ++i)
        first[i] += first[i - 1];
    for (size_t i = 0; i < 2 * model->edge_count; ++i)
        if (!edge_is_seam(&model->edges[i / 2]))
            context->ends[first[edges[i / 2].ends[i % 2] + 1]++] = i;
    return true;
}

static void link_normals(const blend_context *context, band_link link, int end, vec3 normals[2])
{
    vec3 own[2];
    ssi_edge_normals(context->model, link.edge,
                     curve_parameter(&context->model->edges[link.edge].curve, end != link.reversed), own);
    normals[0] = own[link.reversed];
    normals[1] = own[!link.reversed];
}

/* The edge that continues a link beyond one end, with faces that turn by at most `kink`. False if there is
 * none. */
static bool find_next(blend_context *context, band_link link, int end, double kink, band_link *next)
{
    const size_t vertex = link_vertex(context, link, end);
    vec3 normals[2];
    link_normals(context, link, end, normals);
    for (size_t i = context->first_end[vertex]; i < context->first_end[vertex + 1]; ++i) {
        *next = (band_link){context->ends[i] / 2, (context->ends[i] % 2 == 1) == (end == 1)};
        if (distance(link_tangent(context, link, end), link_tangent(context, *next, !end)) > CHAIN_ANGLE ||
            ssi_blend_convexity(context, next->edge) != ssi_blend_convexity(context, link.edge))
            continue;
        vec3 beyond[2];
        link_normals(context, *next, !end, beyond);
        if (greater(distance(normals[0], beyond[0]), distance(normals[1], beyond[1])) <= kink)
            return distance(normals[0], normals[1]) > SMOOTH_ANGLE;
    }
    return false;
}

static bool take_link(blend_context *context, blend_band *band, band_link link)
{
    const double size = context->sizes[link.edge];
    if (size != 0 && size != band->size) {
        context->misused = true;
        return ssi_blend_fail(context, band, spline_middle(&context->model->edges[link.edge].curve),
                              "an edge that continues it has another size", SSI_NO_INDEX);
    }
    context->sizes[link.edge] = band->size;
    context->band_of[link.edge] = band;
    return ARRAY_PUSH(context->memory, band->links, link) && blend_goes_on(context);
}

/* Follows the chain backwards, turns that part round, and follows it forwards. */
static bool follow_chain(blend_context *context, blend_band *band)
{
    if (!take_link(context, band, (band_link){band->edge, false}))
        return false;
    for (int end = 0; end < 2; ++end) {
        band_link next;
        while (find_next(context, band->links.items[band->links.count - 1], end, SMOOTH_ANGLE, &next)) {
            band->closed = band->closed || next.edge == band->edge;
            if (context->band_of[next.edge])
                break;
            if (!take_link(context, band, next))
                return false;
        }
        band_link *links = band->links.items;
        for (size_t i = 0, k = band->links.count - 1; end == 0 && i < k; ++i, --k) {
            next = links[i];
            links[i] = links[k];
            links[k] = next;
        }
    }
    return true;
}

/* Where the edge of a support doubles back along the band, the face beyond it is tangent to the other
 * support. Returns the smooth edge between those, or SSI_NO_INDEX. */
static size_t find_cusp(blend_context *context, band_link link, int end)
{
    const size_t vertex = link_vertex(context, link, end);
    const size_t first = context->first_end[vertex];
    const vec3 back = scale(link_tangent(context, link, end), end ? -1 : 1);
    size_t smooth = SSI_NO_INDEX;
    bool doubles = false;
    for (size_t i = first; context->first_end[vertex + 1] == first + 3 && i < first + 3; ++i) {
        const band_link out = outgoing_link(context, i);
        if (ssi_blend_convexity(context, out.edge) == SSI_EDGE_SMOOTH)
            smooth = out.edge;
        else if (out.edge != link.edge)
            doubles = distance(link_tangent(context, out, 0), back) <= CHAIN_ANGLE;
    }
    return doubles ? smooth : SSI_NO_INDEX;
}

static bool add_band(blend_context *context, size_t edge)
{
    const ssi_convexity convexity = ssi_blend_convexity(context, edge);
    const blend_band made = {
        .edge = edge, .size = context->sizes[edge], .side = convexity == SSI_EDGE_CONCAVE ? 1 : -1};
    blend_band *band = ssi_arena_copy(context->memory, &made, 1, sizeof made);
    if (!band || !ARRAY_PUSH(context->memory, context->bands, band) || !follow_chain(context, band))
        return false;
    box3 box = ssi_spline_box(&context->model->edges[edge].curve);
    for (size_t i = 0; i < band->links.count; ++i)
        box = box_union(box, ssi_spline_box(&context->model->edges[band->links.items[i].edge].curve));
    band->extent = box_diagonal(box);
    for (int end = 0; end < 2; ++end) {
        const band_link link = band->links.items[end ? band->links.count - 1 : 0];
        vec3 normals[2];
        link_normals(context, link, end, normals);
        band->ends[end].vertex = link_vertex(context, link, end);
        band->ends[end].cusp = find_cusp(context, link, end);
        band->ends[end].kind = distance(normals[0], normals[1]) <= SMOOTH_ANGLE ? END_POINT : END_CAP;
    }
    return true;
}

/* The ends at a vertex that meet there, which those that narrow to it do not. */
static bool list_meeting(blend_context *context, size_t vertex, arrival_list *meeting)
{
    meeting->count = 0;
    if (!ssi_blend_arrivals(context, vertex, meeting))
        return false;
    for (size_t i = meeting->count; i-- > 0;)
        if (meeting->items[i].band->ends[meeting->items[i].end].kind == END_POINT)
            meeting->items[i] = meeting->items[--meeting->count];
    return true;
}

/* END_CAP if the ends cannot be closed together. */
static end_kind kind_of_meeting(blend_context *context, size_t vertex, const arrival_list *meeting)
{
    size_t sharp = 0;
    for (size_t i = context->first_end[vertex]; i < context->first_end[vertex + 1]; ++i)
        sharp += ssi_blend_convexity(context, context->ends[i] / 2) != SSI_EDGE_SMOOTH;
    const blend_band *first = meeting->items[0].band;
    for (size_t i = 1; i < meeting->count; ++i) {
        const blend_band *band = meeting->items[i].band;
        if (band->side != first->side ||
            (meeting->count > 2 && !context->chamfer && band->size != first->size))
            return END_CAP;
    }
    if (meeting->count == 2)
        return sharp == 3 ? END_MITRE : END_CAP;
    return sharp == meeting->count ? END_CORNER : END_CAP;
}

/* The odd edge goes first, and the others then run round its blend: that of the rarer convexity, or else the
 * largest. */
static blend_band *odd_band(const arrival_list *meeting)
{
    double balance = 0;
    for (size_t i = 0; i < meeting->count; ++i)
        balance += meeting->items[i].band->side;
    const double side = fabs(balance) == (double)meeting->count ? copysign(1, balance) : balance > 0 ? -1 : 1;
    blend_band *odd = NULL;
    for (size_t i = 0; i < meeting->count; ++i) {
        blend_band *band = meeting->items[i].band;
        if (band->side == side &&
            (!odd || band->size > odd->size || (band->size == odd->size && band->edge < odd->edge)))
            odd = band;
    }
    return odd;
}

typedef struct band_rank {
    bool leads, follows; /* At some vertex where not all can be made at once. */
    bool taken;
} band_rank;

/* Whether a band meets another that is taken, at a vertex where some are not or where they cannot be closed
 * together. */
static bool crowds_another(blend_context *context, const blend_band *band, const band_rank *ranks,
                           arrival_list *meeting)
{
    for (int end = 0; end < 2 && list_meeting(context, band->ends[end].vertex, meeting); ++end) {
        size_t taken = 0, own = 0;
        for (size_t i = 0; i < meeting->count; ++i) {
            taken += ranks[meeting->items[i].band->edge].taken;
            own += meeting->items[i].band == band;
        }
        if (taken > own &&
            (taken < meeting->count || kind_of_meeting(context, band->ends[end].vertex, meeting) == END_CAP))
            return true;
    }
    return false;
}

/* Takes the bands that lead and follow nowhere; or if there are none, all that lead. False if none does. */
static bool take_leaders(blend_context *context, band_rank *ranks, arrival_list *meeting)
{
    blend_band **bands = context->bands.items;
    bool any = false;
    for (int pass = 0; pass < 2 && !any; ++pass)
        for (size_t i = 0; i < context->bands.count; ++i) {
            band_rank *rank = &ranks[bands[i]->edge];
            rank->taken = rank->leads && (pass || !rank->follows);
            any = any || rank->taken;
        }
    for (bool changed = any; changed;) {
        changed = false;
        for (size_t i = context->bands.count; i-- > 0;) {
            band_rank *rank = &ranks[bands[i]->edge];
            if (rank->taken && crowds_another(context, bands[i], ranks, meeting)) {
                rank->taken = false;
                changed = true;
            }
        }
    }
    return any;
}

/* If any band must go first, this round makes only such bands. */
static bool choose_round(blend_context *context, arrival_list *meeting)
{
    band_rank *ranks = ssi_arena_take_zeroed(context->memory, context->model->edge_count, sizeof *ranks);
    blend_band **bands = context->bands.items;
    for (size_t i = 0; ranks && i < 2 * context->bands.count; ++i) {
        const size_t vertex = bands[i / 2]->ends[i % 2].vertex;
        if (!list_meeting(context, vertex, meeting))
            return false;
        if (meeting->count < 2 || kind_of_meeting(context, vertex, meeting) != END_CAP)
            continue;
        const blend_band *odd = odd_band(meeting);
        for (size_t k = 0; k < meeting->count; ++k) {
            band_rank *rank = &ranks[meeting->items[k].band->edge];
            *(meeting->items[k].band == odd ? &rank->leads : &rank->follows) = true;
        }
    }
    const bool any = ranks && take_leaders(context, ranks, meeting);
    for (size_t i = 0; any && i < context->bands.count; ++i)
        bands[i]->waits = !ranks[bands[i]->edge].taken;
    return !context->memory->failed;
}

bool ssi_blend_form_bands(blend_context *context)
{
    if (!list_ends(context))
        return false;
    for (size_t i = 0; i < context->model->edge_count; ++i)
        if (context->sizes[i] > 0 && !context->band_of[i] && !add_band(context, i))
            return false;
    for (size_t i = 0; i < 2 * context->bands.count; ++i) {
        const arrival at = {context->bands.items[i / 2], (int)(i % 2)};
        band_link next;
        if (!find_next(context, arrival_link(at), at.end, CHAIN_ANGLE, &next) || context->band_of[next.edge])
            continue;
        context->sizes[next.edge] = at.band->size;
        if (!add_band(context, next.edge))
            return false;
    }
    arrival_list meeting = {0};
    if (!choose_round(context, &meeting))
        return false;
    size_t count = 0;
    for (size_t i = 0; i < context->bands.count; ++i) {
        blend_band *band = context->bands.items[i];
        if (band->waits)
            continue;
        context->bands.items[count++] = band;
        for (band_end *end = band->ends; end < band->ends + 2; ++end) {
            if (!list_meeting(context, end->vertex, &meeting))
                return false;
            if (end->kind == END_CAP && meeting.count > 1)
                end->kind = kind_of_meeting(context, end->vertex, &meeting);
        }
    }
    context->bands.count = count;
    return true;
}
