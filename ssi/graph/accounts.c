#include "ssi/graph/accounts.h"

#include "ssi/contact/collapse.h"
#include "ssi/march/visited.h"
#include "ssi/start/self.h"

junction *ssi_graph_junctions(const graph *net)
{
    arena *memory = &net->task->memory;
    const int *valence = ssi_graph_valences(net);
    junction *junctions = ssi_arena_take(memory, net->vertices.count, sizeof *junctions);
    path_end *ends = ssi_arena_take(memory, 2 * net->paths.count, sizeof *ends);
    if (memory->failed)
        return NULL;
    for (size_t i = 0; i < net->vertices.count; ++i) {
        junctions[i] = (junction){ends, 0};
        ends += valence[i];
    }
    for (size_t i = 0; i < net->paths.count; ++i)
        for (int end = 0; end < 2 && path_is_curve(net->paths.items[i]); ++end) {
            junction *at = &junctions[net->paths.items[i]->end[end]];
            at->ends[at->count++] = (path_end){net->paths.items[i], end};
        }
    return junctions;
}

vec3 ssi_path_outward(const path_end *tip)
{
    const path_point at = ssi_path_end(tip->route, tip->end);
    return scale(ssi_path_tangent(tip->route, &at), tip->end == 0 ? 1 : -1);
}

typedef struct surroundings {
    bool pole, border, seam, crease;
    double slope;
} surroundings;

static surroundings look_round(job *task, const vertex *point)
{
    site where;
    ssi_site_at(task, &point->at, &where);
    surroundings found = {.slope = norm(site_crossing(&where))};
    for (int i = 0; i < 2 * PARAMETERS; ++i) {
        const int k = i / 2;
        const joint *line = ssi_job_special_line(task, k, point->at.span[k], i % 2);
        if (job_is_pole(task, line)) {
            const bool here =
                distance(add(line->centre, task->shift[k / 2]), point->xyz) <= task->limit.capture;
            found.pole |= here;
            found.border |= here && !axis_is_closed(job_axis(task, k ^ 1));
        } else if (fabs(point->at.uv[k] - line->at) <=
                   task->limit.same_place * norm(where.on[k / 2].dual[k % 2])) {
            found.border |= line->kind == JOINT_BORDER;
            found.seam |= line->kind == JOINT_SEAM;
            found.crease |= line->kind == JOINT_CREASE;
        }
    }
    return found;
}

ssi_vertex_kind ssi_vertex_kind_of(const graph *net, const vertex *point, const junction *ends)
{
    if (ends->count == 0)
        return SSI_VERTEX_TOUCH;
    if (ends->count > 2)
        return SSI_VERTEX_BRANCH;
    const surroundings here = look_round(net->task, point);
    if (here.pole)
        return SSI_VERTEX_POLE;
    if (here.border)
        return SSI_VERTEX_BORDER;
    if (here.crease)
        return SSI_VERTEX_CREASE;
    if (ends->count == 1 || dot(ssi_path_outward(&ends->ends[0]), ssi_path_outward(&ends->ends[1])) > 0.9)
        return here.seam && here.slope > STEEP_SLOPE ? SSI_VERTEX_SEAM : SSI_VERTEX_CUSP;
    if (here.seam)
        return SSI_VERTEX_SEAM;
    return ends->ends[0].route == ends->ends[1].route ? SSI_VERTEX_LOOP : SSI_VERTEX_BRANCH;
}

/* Two curves that leave a vertex together, and are still together half way along the shorter, are one. */
static bool are_twins(job *task, const path_end *a, const path_end *b)
{
    const bool end_together = a->end == b->end && a->route->end[1 - a->end] == b->route->end[1 - b->end];
    if (a->route == b->route || (!end_together && dot(ssi_path_outward(a), ssi_path_outward(b)) < 0.9))
        return false;
    const double length = ssi_path_length(a->route);
    const double away = lesser(length, ssi_path_length(b->route)) / 2;
    const path_point own = ssi_path_along(a->route, a->end == 0 ? away : length - away);
    const place at = ssi_path_place(task, a->route, &own);
    site where;
    ssi_site_at(task, &at, &where);
    /* Neighbouring branches run opposite ways, so two that run the same way may be as far apart as either may
     * be from the true curve. */
    const bool run_together = !task->self && a->end == b->end && a->route->kind == TRACK_CROSSING &&
                              b->route->kind == TRACK_CROSSING;
    const double slope = run_together ? norm(site_crossing(&where)) : 1;
    const double leeway =
        greater(lesser(2 * task->options.tolerance / slope, away / 64), 2 * task->options.tolerance);
    path_point other;
    if (away <= task->limit.same_place || !ssi_path_nearest(b->route, own.xyz, leeway, &other))
        return false;
    const place other_at = ssi_path_place(task, b->route, &other);
    double per_length[PARAMETERS];
    ssi_site_per_length(&where, per_length);
    return ssi_snap_to_same_sheets(task, &where.at, &other_at, per_length, leeway + task->limit.same_place) &&
           ssi_is_connected(task, &at, own.xyz, other.xyz);
}

/* Inside both surfaces the gap changes sign across each crossing curve, so as many arrive as leave. A tangent
 * curve or a run may or may not change the sign, and one surface's two sheets have no order. */
static bool is_balanced(const graph *net, const vertex *point, const junction *ends)
{
    int surplus = 0;
    for (size_t i = 0; i < ends->count; ++i) {
        if (ends->ends[i].route->kind != TRACK_CROSSING)
            return true;
        surplus += ends->ends[i].end == 0 ? 1 : -1;
    }
    if (surplus == 0 ||
        (net->task->self && (ends->count % 2 == 0 || ssi_is_one_sheet(net->task, &point->at))))
        return true;
    return look_round(net->task, point).border;
}

static bool overlaps_are_closed(const junction *ends)
{
    int count = 0;
    for (size_t i = 0; i < ends->count; ++i)
        count += ends->ends[i].route->contact == SSI_CONTACT_OVERLAP;
    return count % 2 == 0;
}

static bool is_dead_end(const graph *net, const vertex *point, const junction *ends)
{
    if (!point->impasse || ends->count >= 2 || (net->task->self && ssi_is_one_sheet(net->task, &point->at)))
        return false;
    return !(ends->count == 0 && point->alone && ssi_is_on_thread(net->task, &point->at));
}

void ssi_check_accounts(const graph *net)
{
    const junction *junctions = ssi_graph_junctions(net);
    for (size_t i = 0; junctions && i < net->vertices.count; ++i) {
        const junction *ends = &junctions[i];
        const vertex *point = &net->vertices.items[i];
        if (is_dead_end(net, point, ends))
            ssi_job_unresolved_at(net->task, &point->at, "a curve could not be followed");
        else if (!is_balanced(net, point, ends) || !overlaps_are_closed(ends))
            ssi_job_unresolved_at(net->task, &point->at, "a curve is missing at a vertex");
        for (size_t a = 0; a < ends->count; ++a)
            for (size_t b = 0; b < a && job_spend(net->task, 1); ++b)
                if (are_twins(net->task, &ends->ends[a], &ends->ends[b]))
                    ssi_job_unresolved_at(net->task, &point->at, "a curve was traced twice");
    }
}
