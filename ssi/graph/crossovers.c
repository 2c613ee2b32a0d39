#include "ssi/graph/crossovers.h"

#include "kernel/base/sort.h"

enum {
    MAX_NEWTON_STEPS = 6
};

/* The sine of the least angle at which two curves are taken to cross, and not to run side by side. */
static const double LEAST_ANGLE = 0.01;

typedef struct listed_piece {
    double low, high; /* Its box along x. */
    const piece *part;
    size_t path, index;
} listed_piece;

typedef struct crossover {
    size_t path;
    path_point at;
} crossover;

typedef ARRAY_OF(crossover) crossover_list;

static int by_low_end(const void *left, const void *right)
{
    const listed_piece *a = left;
    const listed_piece *b = right;
    if (a->low != b->low)
        return a->low < b->low ? -1 : 1;
    if (a->path != b->path)
        return a->path < b->path ? -1 : 1;
    return a->index < b->index ? -1 : 1;
}

/* Splitting from the far end of a path leaves the earlier points where they were. */
static int furthest_first(const void *left, const void *right)
{
    const crossover *a = left;
    const crossover *b = right;
    if (a->path != b->path)
        return a->path < b->path ? -1 : 1;
    if (a->at.piece != b->at.piece)
        return a->at.piece > b->at.piece ? -1 : 1;
    return (a->at.t < b->at.t) - (a->at.t > b->at.t);
}

/* Whether a plane with this normal lies between the spans. */
static bool lies_aside(const fit_span *a, const fit_span *b, vec3 normal, double margin)
{
    double ranges[2][2] = {{HUGE_VAL, -HUGE_VAL}, {HUGE_VAL, -HUGE_VAL}};
    for (int i = 0; i < 2 * (FIT_DEGREE + 1); ++i) {
        const double height = dot(normal, vec3_load((i % 2 == 0 ? a : b)->point[i / 2]));
        ranges[i % 2][0] = lesser(ranges[i % 2][0], height);
        ranges[i % 2][1] = greater(ranges[i % 2][1], height);
    }
    return greater(ranges[0][0] - ranges[1][1], ranges[1][0] - ranges[0][1]) > margin * norm(normal);
}

/* Gauss-Newton for the nearest points of two spans. */
static bool find_crossing(const fit_span *const spans[2], double near, path_point at[2])
{
    vec3 velocity[2];
    for (int k = 0; k < 2; ++k) {
        at[k].t = 0.5;
        at[k].xyz = ssi_span_point(spans[k], 0.5, &velocity[k]);
    }
    if (lies_aside(spans[0], spans[1], sub(at[1].xyz, at[0].xyz), near))
        return false;
    for (int step = 0; step < MAX_NEWTON_STEPS; ++step) {
        const vec3 n = cross(velocity[0], velocity[1]);
        const vec3 miss = sub(at[1].xyz, at[0].xyz);
        if (!(dot(n, n) >
              square(LEAST_ANGLE) * dot(velocity[0], velocity[0]) * dot(velocity[1], velocity[1])))
            return false;
        const double changes[2] = {dot(cross(miss, velocity[1]), n) / dot(n, n),
                                   dot(cross(miss, velocity[0]), n) / dot(n, n)};
        if (greater(fabs(at[0].t + changes[0] - 0.5), fabs(at[1].t + changes[1] - 0.5)) > 1.5)
            return false;
        for (int k = 0; k < 2; ++k) {
            at[k].t = clamp(at[k].t + changes[k], 0, 1);
            at[k].xyz = ssi_span_point(spans[k], at[k].t, &velocity[k]);
        }
    }
    return distance(at[0].xyz, at[1].xyz) <= near;
}

static bool share_an_end(const fit_span *a, const fit_span *b, double near)
{
    for (int i = 0; i < 4; ++i) {
        const vec3 apart =
            sub(vec3_load(a->point[i / 2 * FIT_DEGREE]), vec3_load(b->point[i % 2 * FIT_DEGREE]));
        if (dot(apart, apart) <= near * near)
            return true;
    }
    return false;
}

static void compare(job *task, const listed_piece *a, const listed_piece *b, crossover_list *found)
{
    const fit_span *const spans[2] = {&a->part->curve, &b->part->curve};
    const double near = 2 * task->options.tolerance;
    path_point at[2] = {{.piece = a->index}, {.piece = b->index}};
    /* Pieces that follow one another cannot turn far enough to cross. */
    const bool adjacent = a->path == b->path && a->index + 1 >= b->index && b->index + 1 >= a->index;
    if (adjacent || !boxes_within(a->part->box, b->part->box, near) ||
        share_an_end(spans[0], spans[1], greater(near, task->limit.same_place)) ||
        !find_crossing(spans, near, at))
        return;
    (void)ARRAY_PUSH(&task->memory, *found, (crossover){a->path, at[0]});
    (void)ARRAY_PUSH(&task->memory, *found, (crossover){b->path, at[1]});
}

static listed_piece *list_pieces(const graph *net, size_t *count)
{
    size_t total = 0;
    for (size_t i = 0; i < net->paths.count; ++i)
        total += net->paths.items[i]->pieces.count;
    listed_piece *list = ssi_arena_take(&net->task->memory, total, sizeof *list);
    *count = 0;
    for (size_t i = 0; list && i < net->paths.count; ++i)
        for (size_t j = 0; j < net->paths.items[i]->pieces.count && path_is_curve(net->paths.items[i]); ++j) {
            const piece *part = &net->paths.items[i]->pieces.items[j];
            list[(*count)++] = (listed_piece){part->box.low.x, part->box.high.x, part, i, j};
        }
    return list;
}

void ssi_split_crossovers(graph *net)
{
    job *task = net->task;
    size_t count;
    listed_piece *list = list_pieces(net, &count);
    if (count < 2)
        return;
    sort_items(list, count, sizeof *list, by_low_end);
    crossover_list found = {0};
    for (size_t i = 0; i < count && job_spend(task, 1); ++i)
        for (size_t j = i + 1; j < count && list[j].low <= list[i].high + 2 * task->options.tolerance &&
                               job_spend(task, (j - i) % 64 == 0);
             ++j)
            compare(task, &list[i], &list[j], &found);
    sort_items(found.items, found.count, sizeof(crossover), furthest_first);
    for (size_t i = 0; i < found.count && !task->memory.failed; ++i) {
        path *route = net->paths.items[found.items[i].path];
        path_point at = found.items[i].at;
        if (at.piece >= route->pieces.count)
            continue;
        /* An earlier split may have shortened this very piece. */
        at.t = ssi_span_nearest(&route->pieces.items[at.piece].curve, at.xyz, &at.xyz);
        const int middle = ssi_graph_split(net, route, &at);
        if (middle != NO_VERTEX)
            net->vertices.items[middle].keep = true;
    }
}
