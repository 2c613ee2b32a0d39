#include "ssi/graph/tidy.h"

#include "ssi/graph/accounts.h"
#include "ssi/graph/crossovers.h"
#include "ssi/graph/link.h"
#include "ssi/graph/prune.h"
#include "ssi/graph/thin.h"
#include "ssi/graph/unite.h"

static bool is_valley(const path *route)
{
    return route->kind == TRACK_VALLEY || route->kind == TRACK_BAND;
}

static bool continues_smoothly(const graph *net, const path_end tips[2])
{
    const path *a = tips[0].route;
    const path *b = tips[1].route;
    if (a == b || a->line != b->line || a->overlap != b->overlap ||
        (a->kind != b->kind && !(is_valley(a) && is_valley(b))) ||
        (a->kind == TRACK_CROSSING && tips[0].end == tips[1].end))
        return false;
    const path_point at[2] = {ssi_path_end(a, tips[0].end), ssi_path_end(b, tips[1].end)};
    const place places[2] = {ssi_path_place(net->task, a, &at[0]), ssi_path_place(net->task, b, &at[1])};
    for (int k = 0; k < PARAMETERS; ++k) {
        const surface_axis *axis = job_axis(net->task, k);
        if (fabs(places[0].uv[k] - places[1].uv[k]) >
            1e-13 * greater(fabs(axis_low(axis)), fabs(axis_high(axis))))
            return false;
    }
    return dot(ssi_path_outward(&tips[0]), ssi_path_outward(&tips[1])) < -0.9;
}

/* Appends the second path to the first, and keeps the list of ends true. */
static void join(graph *net, junction *junctions, const path_end tips[2])
{
    const int first = tips[0].end == 1 || tips[1].end == 0 ? 0 : 1;
    const int kept = tips[first].end == 0 && tips[1 - first].end == 1 ? 1 - first : first;
    path *a = tips[kept].route;
    path *b = tips[1 - kept].route;
    if (tips[kept].end == 0)
        ssi_path_reverse(a);
    if (tips[1 - kept].end == 1)
        ssi_path_reverse(b);
    for (size_t i = 0; i < b->pieces.count; ++i)
        (void)ssi_path_append(net, a, &b->pieces.items[i].curve, b->pieces.items[i].span);
    a->end[1] = b->end[1];
    b->dropped = true;
    for (int end = 0; end < 2; ++end) {
        junction *far = &junctions[a->end[end]];
        const path *was = end == 0 ? a : b;
        for (size_t i = far->count; i-- > 0;)
            if (far->ends[i].route == was) {
                far->ends[i] = (path_end){a, end};
                break;
            }
    }
}

static void join_at_plain_vertices(graph *net)
{
    junction *junctions = ssi_graph_junctions(net);
    for (size_t i = 0; junctions && i < net->vertices.count && !net->task->memory.failed; ++i) {
        if (junctions[i].count != 2 || net->vertices.items[i].keep ||
            !continues_smoothly(net, junctions[i].ends))
            continue;
        const path_end tips[2] = {junctions[i].ends[0], junctions[i].ends[1]};
        join(net, junctions, tips);
        net->vertices.items[i].alone = false;
    }
}

/* By the votes of its pieces: a run may be tangent in one place and open out in another. */
static void classify_run(job *task, path *route)
{
    int steepness = 0;
    int flatness = 0;
    double direction = 0;
    for (size_t i = 0; i < route->pieces.count; ++i) {
        const path_point middle = {.piece = i, .t = 0.5};
        const place at = ssi_path_place(task, route, &middle);
        site where;
        ssi_site_at(task, &at, &where);
        const double slope = ssi_path_slope(task, route, &middle);
        const double curvature = site_is_regular(&where) ? fabs(ssi_site_shape(&where).major) : 0;
        steepness += fabs(slope) > STEEP_SLOPE / 2 ? 1 : -1;
        /* Flat if a valley's floor is within the contact: it lies slope^2 / (2 curvature) deeper. */
        flatness +=
            fabs(slope) <= 4 * task->limit.flat_slope || square(slope) <= 2 * task->limit.capture * curvature
                ? 1
                : -1;
        direction += clamp(slope, -STEEP_SLOPE, STEEP_SLOPE);
    }
    route->contact = steepness < 0 && flatness > 0 ? SSI_CONTACT_TANGENT : SSI_CONTACT_TRANSVERSAL;
    if (route->contact == SSI_CONTACT_TRANSVERSAL && direction < 0)
        ssi_path_reverse(route);
}

static void classify(job *task, path *route)
{
    if (route->overlap != NO_OVERLAP)
        route->contact = SSI_CONTACT_OVERLAP;
    else if (route->kind == TRACK_STRAIGHT)
        classify_run(task, route);
    else
        route->contact = is_valley(route) ? SSI_CONTACT_TANGENT : SSI_CONTACT_TRANSVERSAL;
}

void ssi_tidy_graph(graph *net, const overlaps *areas)
{
    ssi_split_crossovers(net);
    int *valence = net->vertices.count && !net->task->memory.failed ? ssi_graph_valences(net) : NULL;
    if (!valence)
        return;
    ssi_unite_vertices(net, areas, valence);
    ssi_prune_graph(net, areas, valence);
    ssi_link_contacts(net, areas, valence);
    join_at_plain_vertices(net);
    for (size_t i = 0; i < net->paths.count && job_may_step(net->task); ++i)
        if (path_is_curve(net->paths.items[i])) {
            ssi_thin_path(net->task, net->paths.items[i]);
            classify(net->task, net->paths.items[i]);
        }
    if (job_may_step(net->task))
        ssi_check_accounts(net);
}
