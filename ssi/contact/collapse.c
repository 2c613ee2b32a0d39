#include "ssi/contact/collapse.h"

#include "ssi/march/landmark.h"

/* Towards an isolated point of contact the gap falls as a power of the distance. Above this power it is
 * rather a stretch of exact contact from which the surfaces then part. */
static const double HIGHEST_ORDER = 12;

/* Above this power an exact point of contact may be this many times longer than brief. */
static const double HIGH_ORDER = 2.5;
static const double HIGH_ORDER_LENGTH = 8;

/* By what factor two estimates of one power may differ, given the terms that follow it. */
static const double ORDER_SPREAD = 1.5;

/* The curvature, times the distance from the tip, of a cone a few degrees wide. */
static const double SPIKE_SHARPNESS = 16;

/* The distance from a chain's own surface to the other, with the sign of the gap. */
static double gap_along(job *task, const chain *traced, double length)
{
    const int side = traced->paths.items[0]->line >= 2 ? 1 : 0;
    const place at = ssi_chain_place(task, traced, length);
    site where;
    ssi_site_at(task, &at, &where);
    (void)ssi_site_project(task, &where, 1 - side, where.on[side].jet.point, ROAM_FREE);
    return fabs(site_gap(&where)) < site_distance(&where) / 2 ? site_distance(&where) : site_gap(&where);
}

/* A true power of the distance shows the same order all the way to the tip. A run that wanders in the other
 * surface and then passes its border does not. */
static bool rises_as_power(job *task, const chain *traced, double centre, double tip, double central_gap,
                           double rise, double order)
{
    for (int eighths = 5; eighths <= 7; ++eighths) {
        const double share = eighths / 8.0;
        const double there = fabs(gap_along(task, traced, centre + share * (tip - centre)) - central_gap);
        const double own = log(there / rise) / log(share);
        if (!(own <= ORDER_SPREAD * order && order <= ORDER_SPREAD * own))
            return false;
    }
    return true;
}

bool ssi_chain_is_point(job *task, const chain *traced)
{
    const limits *limit = &task->limit;
    const bool fades[2] = {traced->how[0] == ENDS_FADING, traced->how[1] == ENDS_FADING};
    if (traced->length <= 2 * limit->same_place)
        return true;
    if (!fades[0] && !fades[1])
        return traced->end[0] == traced->end[1] &&
               traced->length <= 4 * lesser(traced->reach, limit->brief / 16);
    if (traced->length <= traced->reach / 2)
        return true;
    /* A valley that ends while the gap is still closed has only lost its shape, at a junction. */
    for (int end = 0; end < 2 && traced->paths.items[0]->line < 0; ++end)
        if (fades[end] && fabs(gap_along(task, traced, end * traced->length)) < limit->contact / 8)
            return traced->length <= greater(traced->reach, limit->brief / 4);
    if (traced->length <= 2 * traced->reach)
        return true;
    if (traced->length > HIGH_ORDER_LENGTH * limit->brief)
        return false;

    const double centre = fades[0] == fades[1] ? traced->length / 2 : (fades[0] ? traced->length : 0);
    const double central_gap = gap_along(task, traced, centre);
    for (int end = 0; end < 2; ++end) {
        if (!fades[end])
            continue;
        const double tip = end * traced->length;
        const double rise = fabs(gap_along(task, traced, tip) - central_gap);
        const double order = log2(rise / fabs(gap_along(task, traced, (centre + tip) / 2) - central_gap));
        const bool is_high =
            order >= HIGH_ORDER && rises_as_power(task, traced, centre, tip, central_gap, rise, order);
        /* The tolerance alone makes an exact contact long, the more so the higher its order. */
        const double exact_length = is_high ? HIGH_ORDER_LENGTH * limit->brief : limit->brief;
        if (order > HIGHEST_ORDER ||
            traced->length > (fabs(central_gap) <= rise / 16 ? exact_length : limit->brief / 4))
            return false;
    }
    return true;
}

/* The chain's vertices: the start of each path, then its last end. */
static int chain_vertex(const chain *traced, size_t i)
{
    return i < traced->paths.count ? traced->paths.items[i]->end[0] : traced->end[1];
}

int ssi_chain_anchor(graph *net, const chain *traced, double reach)
{
    for (int end = 0; end < 2; ++end)
        if (traced->how[end] == ENDS_AT_LANDMARK)
            return traced->end[end];
    for (size_t i = 0; i <= traced->paths.count; ++i) {
        const vertex own = net->vertices.items[chain_vertex(traced, i)];
        landmark holder;
        if (ssi_landmark_holding(net, &own.at, own.xyz, reach, &holder)) {
            ssi_landmark_prefer_end(net, &holder, reach);
            return ssi_landmark_vertex(net, &holder);
        }
    }
    for (size_t i = 0; i <= traced->paths.count; ++i)
        if (net->vertices.items[chain_vertex(traced, i)].keep)
            return chain_vertex(traced, i);
    return NO_VERTEX;
}

static void make_contact(graph *net, int index)
{
    net->vertices.items[index].keep = net->vertices.items[index].alone = true;
    ssi_graph_mark_vertex(net, index);
}

void ssi_collapse_chain(graph *net, const chain *traced, int index)
{
    if (index == NO_VERTEX)
        return;
    if (!net->vertices.items[index].landmark)
        make_contact(net, index);
    vertex *point = &net->vertices.items[index];
    for (size_t i = 0; i < traced->paths.count; ++i) {
        path *route = traced->paths.items[i];
        route->stands_for = index;
        route->dropped = false;
        ssi_graph_mark_path(net, route);
        for (int end = 0; end < 2; ++end)
            point->extent = greater(point->extent, distance(point->xyz, ssi_path_end(route, end).xyz));
    }
}

int ssi_add_contact_vertex(graph *net, const place *at, vec3 xyz)
{
    const int index = ssi_graph_add_vertex(net, at, xyz);
    if (index != NO_VERTEX)
        make_contact(net, index);
    return index;
}

static double spike_length(const limits *limit)
{
    return 16 * sqrt(limit->contact * limit->size);
}

bool ssi_is_on_spike(const graph *net, const seed *start)
{
    const double length = spike_length(&net->task->limit);
    for (size_t i = 0; i < net->landmark_vertices.count; ++i) {
        const vertex *tip = &net->vertices.items[net->landmark_vertices.items[i]];
        const double away = distance(tip->xyz, start->xyz);
        if (tip->singular && away <= length &&
            (start->slope == 0 || fabs(start->curvature) * away > SPIKE_SHARPNESS))
            return true;
    }
    return false;
}

bool ssi_is_on_thread(job *task, const place *at)
{
    site where;
    ssi_site_at(task, at, &where);
    for (int k = 0; k < PARAMETERS; ++k) {
        const surface_axis *axis = job_axis(task, k);
        const surface_jet *jet = &where.on[k / 2].jet;
        if (axis_is_closed(axis) &&
            norm(k % 2 == 0 ? jet->du : jet->dv) * (axis_high(axis) - axis_low(axis)) <=
                task->limit.same_place)
            return true;
    }
    return false;
}

bool ssi_chain_is_spike(const graph *net, const chain *traced)
{
    for (int end = 0; end < 2 && traced->length <= spike_length(&net->task->limit); ++end)
        if (traced->how[end] == ENDS_STUCK && traced->how[1 - end] == ENDS_AT_LANDMARK &&
            net->vertices.items[traced->end[1 - end]].singular &&
            ssi_is_on_thread(net->task, &net->vertices.items[traced->end[end]].at))
            return true;
    return false;
}
