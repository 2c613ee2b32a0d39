#include "ssi/march/visited.h"

/* The cosine of the greatest angle between a curve and its seed. */
static const double SAME_WAY = 0.8;

typedef struct visit {
    const piece *part;
    const struct visit *next;
} visit;

static size_t patch_index(const visited *trail, const int span[PARAMETERS])
{
    const int first = 2 * trail->side;
    return (size_t)span[first] * (size_t)job_axis(trail->net->task, first + 1)->spans +
           (size_t)span[first + 1];
}

bool ssi_visited_begin(visited *trail, graph *net)
{
    job *task = net->task;
    *trail = (visited){
        .net = net,
        .side = surface_patch_count(task->surface[1]) > surface_patch_count(task->surface[0]) ? 1 : 0};
    return patch_table_begin(&trail->by_patch, task, trail->side);
}

void ssi_visited_add(visited *trail, path *route)
{
    arena *memory = &trail->net->task->memory;
    visit *visits = ssi_arena_take(memory, route->pieces.count, sizeof *visits);
    if (!visits || !ARRAY_PUSH(memory, trail->paths, route))
        return;
    for (size_t i = 0; i < route->pieces.count; ++i) {
        void **first = patch_table_slot(&trail->by_patch, trail->net->task,
                                        patch_index(trail, route->pieces.items[i].span));
        if (!first)
            return;
        visits[i] = (visit){&route->pieces.items[i], *first};
        *first = &visits[i];
    }
}

/* Whether the parameters at t are those of the seed, to a thousandth of their range over the span. Two curves
 * that pass through one point in space, but on different sheets, are much further apart than that. */
static bool has_parameters(const fit_span *curve, double t, const place *at)
{
    double value[FIT_DIMENSION];
    ssi_span_value(curve, t, value);
    for (int k = 0; k < PARAMETERS; k += 2) {
        const double *first = curve->point[0] + FIT_EXTRA + k;
        const double *last = curve->point[FIT_DEGREE] + FIT_EXTRA + k;
        if (fabs(value[FIT_EXTRA + k] - at->uv[k]) + fabs(value[FIT_EXTRA + k + 1] - at->uv[k + 1]) >
            1e-3 * (fabs(last[0] - first[0]) + fabs(last[1] - first[1])))
            return false;
    }
    return true;
}

bool ssi_visited_surely(const visited *trail, const seed *start)
{
    const double leeway = trail->net->task->options.tolerance;
    for (const visit *v = patch_table_get(&trail->by_patch, patch_index(trail, start->at.span)); v;
         v = v->next) {
        if (!boxes_within(v->part->box, box_of_point(start->xyz), leeway))
            continue;
        vec3 nearest;
        const double t = ssi_span_nearest(&v->part->curve, start->xyz, &nearest);
        if (distance(nearest, start->xyz) <= leeway && has_parameters(&v->part->curve, t, &start->at))
            return true;
    }
    return false;
}

static bool snap_in_order(const job *task, place *at, const place *other, int swap,
                          const double per_length[PARAMETERS], double leeway)
{
    place snapped = *at;
    for (int k = 0; k < PARAMETERS; ++k) {
        snapped.uv[k] = ssi_job_unwrap(task, k, other->uv[k ^ swap], at->uv[k]);
        if (fabs(snapped.uv[k] - at->uv[k]) > leeway * per_length[k])
            return false;
    }
    *at = snapped;
    return true;
}

bool ssi_snap_to_same_sheets(const job *task, place *at, const place *other,
                             const double per_length[PARAMETERS], double leeway)
{
    return snap_in_order(task, at, other, 0, per_length, leeway) ||
           (task->self && snap_in_order(task, at, other, 2, per_length, leeway));
}

static bool passes_through(const job *task, const path *route, const path_point *near, const station *start,
                           double leeway)
{
    const place other = ssi_path_place(task, route, near);
    const double heading = dot(ssi_path_tangent(route, near), station_tangent(start));
    /* Beyond the end of a curve lies another, even in the same contact. */
    const vec3 offset = sub(station_point(start), near->xyz);
    if (fabs(dot(offset, ssi_path_tangent(route, near))) > task->limit.one_place + norm(offset) / 4)
        return false;
    const bool coincides = distance(near->xyz, station_point(start)) <= task->limit.contact;
    place at = ssi_station_place(start);
    /* Neighbouring branches run opposite ways, and so does the same one with its sheets exchanged. At a
     * crease the direction jumps, but there the curve has the very point. */
    return ((heading > SAME_WAY || coincides) &&
            snap_in_order(task, &at, &other, 0, start->per_length, 4 * leeway)) ||
           (task->self && (heading < -SAME_WAY || coincides) &&
            snap_in_order(task, &at, &other, 2, start->per_length, 4 * leeway));
}

bool ssi_visited(const visited *trail, const station *start)
{
    job *task = trail->net->task;
    const place at = ssi_station_place(start);
    /* A span within the tolerance of both surfaces is this near to the true curve. */
    const double leeway = lesser(2 * task->options.tolerance / start->slope, task->limit.brief);
    const box3 point = box_of_point(station_point(start));
    for (size_t i = 0; i < trail->paths.count; ++i) {
        const path *route = trail->paths.items[i];
        for (size_t j = 0; j < route->pieces.count && boxes_within(route->box, point, leeway); ++j) {
            if (!boxes_within(route->pieces.items[j].box, point, leeway))
                continue;
            path_point near = {.piece = j};
            near.t = ssi_span_nearest(&route->pieces.items[j].curve, point.low, &near.xyz);
            if (distance(near.xyz, point.low) <= leeway &&
                passes_through(task, route, &near, start, leeway) &&
                ssi_is_connected(task, &at, point.low, near.xyz))
                return true;
        }
    }
    return false;
}
