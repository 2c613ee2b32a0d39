#include "kernel/model/sew.h"
#include "kernel/spline.h"

#include <stdlib.h>

/* An item with a number to sort it by. */
typedef struct keyed {
    double key;
    size_t item;
} keyed;

typedef ARRAY_OF(keyed) keyed_list;

static int compare_keys(const void *left, const void *right)
{
    const keyed *a = left;
    const keyed *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return (a->item > b->item) - (a->item < b->item);
}

static void sort_list(keyed_list *list)
{
    if (list->count > 1)
        qsort(list->items, list->count, sizeof *list->items, compare_keys);
}

/* A height along a unit direction that no model is aligned with, and that rises with every coordinate. */
static double height(vec3 point)
{
    return dot(point, unit((vec3){0.5377, 0.3188, 0.7806}));
}

static vec3 vertex_point(const seam_plan *plan, size_t vertex)
{
    return vec3_load(plan->model->vertices[vertex].xyz);
}

static bool is_free(const ssi_model *model, const ssi_edge *edge)
{
    return edge->use_count == 1 &&
           model->shells[model->faces[edge->uses[0].face].shell].solid == SSI_NO_INDEX;
}

/* Lists the vertices of free edges by height. Each joins the first within the gap that stands for itself. */
static bool cluster_vertices(seam_plan *plan, keyed_list *roots)
{
    const ssi_model *model = plan->model;
    keyed_list ends = {0};
    for (size_t i = 0; i < 2 * model->edge_count; ++i) {
        const ssi_edge *edge = &model->edges[i / 2];
        const size_t vertex = i % 2 ? edge->end : edge->start;
        if (is_free(model, edge) &&
            !ARRAY_PUSH(plan->memory, ends, (keyed){height(vertex_point(plan, vertex)), vertex}))
            return false;
    }
    sort_list(&ends);
    for (size_t i = 0; i < ends.count; ++i) {
        const size_t vertex = ends.items[i].item;
        double least = plan->gap;
        bool joined = false;
        for (size_t k = roots->count; k-- > 0 && roots->items[k].key >= ends.items[i].key - plan->gap;) {
            const double gap = distance(vertex_point(plan, vertex), vertex_point(plan, roots->items[k].item));
            if (gap <= least) {
                least = gap;
                joined = true;
                plan->cluster[vertex] = roots->items[k].item;
            }
        }
        if (!joined && !ARRAY_PUSH(plan->memory, *roots, ends.items[i]))
            return false;
    }
    return true;
}

static size_t first_at_least(const keyed_list *list, double key)
{
    size_t low = 0;
    for (size_t high = list->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (list->items[middle].key < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The vertices that lie on a free edge, clear of its ends, by its parameter. */
static bool find_junctions(const seam_plan *plan, const ssi_edge *edge, const keyed_list *roots,
                           keyed_list *found)
{
    const box3 box = ssi_spline_box(&edge->curve);
    for (size_t i = first_at_least(roots, height(box.low) - plan->gap);
         i < roots->count && roots->items[i].key <= height(box.high) + plan->gap; ++i) {
        const size_t vertex = roots->items[i].item;
        const vec3 point = vertex_point(plan, vertex);
        if (vertex == plan->cluster[edge->start] || vertex == plan->cluster[edge->end] ||
            ssi_box_distance(box, point) > plan->gap)
            continue;
        const double t = ssi_spline_nearest(&edge->curve, point);
        const vec3 foot = curve_point(&edge->curve, t);
        const double clearance =
            lesser(distance(foot, curve_end(&edge->curve, 0)), distance(foot, curve_end(&edge->curve, 1)));
        if (distance(foot, point) <= plan->gap && clearance > plan->gap / 2 &&
            !ARRAY_PUSH(plan->memory, *found, (keyed){t, vertex}))
            return false;
    }
    sort_list(found);
    return true;
}

static bool add_parts(seam_plan *plan, size_t index, const keyed_list *roots, keyed_list *breaks)
{
    const ssi_edge *edge = &plan->model->edges[index];
    const bool free_edge = is_free(plan->model, edge);
    breaks->count = 0;
    if ((free_edge && !find_junctions(plan, edge, roots, breaks)) ||
        !ARRAY_PUSH(plan->memory, *breaks, (keyed){curve_high(&edge->curve), plan->cluster[edge->end]}))
        return false;
    keyed from = {curve_low(&edge->curve), plan->cluster[edge->start]};
    for (size_t i = 0; i < breaks->count; ++i) {
        const keyed to = breaks->items[i];
        if (to.key <= from.key)
            continue;
        const bool vanishes =
            free_edge && from.item == to.item && box_diagonal(ssi_spline_box(&edge->curve)) <= 2 * plan->gap;
        const edge_part part = {
            index, {from.key, to.key}, {from.item, to.item}, vanishes ? SSI_NO_INDEX : plan->parts.count,
            false, edge->use_count};
        if (!ARRAY_PUSH(plan->memory, plan->parts, part))
            return false;
        from = to;
    }
    return true;
}

/* Whether one part follows another that has the same ends, by three of its points. Sets `opposed`. */
static bool follows(const seam_plan *plan, edge_part *part, const edge_part *keeper)
{
    const ssi_spline *own = &plan->model->edges[part->edge].curve;
    const ssi_spline *other = &plan->model->edges[keeper->edge].curve;
    double feet[3];
    for (int i = 0; i < 3; ++i) {
        const vec3 point = curve_point(own, part->range[0] + (part->range[1] - part->range[0]) * (i + 1) / 4);
        feet[i] = clamp(ssi_spline_nearest(other, point), keeper->range[0], keeper->range[1]);
        if (distance(curve_point(other, feet[i]), point) > plan->gap)
            return false;
    }
    part->opposed = part->ends[0] == part->ends[1] ? feet[2] < feet[0] : part->ends[0] != keeper->ends[0];
    return true;
}

static bool pair_parts(seam_plan *plan)
{
    keyed_list order = {0};
    edge_part *parts = plan->parts.items;
    for (size_t i = 0; i < plan->parts.count; ++i) {
        const double ends[2] = {(double)parts[i].ends[0], (double)parts[i].ends[1]};
        const double key =
            lesser(ends[0], ends[1]) * (double)plan->model->vertex_count + greater(ends[0], ends[1]);
        if (parts[i].keeper == i && is_free(plan->model, &plan->model->edges[parts[i].edge]) &&
            !ARRAY_PUSH(plan->memory, order, (keyed){key, i}))
            return false;
    }
    sort_list(&order);
    for (size_t i = 1; i < order.count; ++i) {
        edge_part *part = &parts[order.items[i].item];
        for (size_t k = i; k-- > 0 && order.items[k].key == order.items[i].key;) {
            edge_part *keeper = &parts[order.items[k].item];
            if (keeper->uses == 1 && follows(plan, part, keeper)) {
                part->keeper = order.items[k].item;
                part->uses = 0;
                keeper->uses = 2;
                break;
            }
        }
    }
    return true;
}

ssi_status ssi_sew_plan(seam_plan *plan, const ssi_options *options)
{
    const ssi_model *model = plan->model;
    plan->cluster = ssi_arena_take(plan->memory, model->vertex_count, sizeof *plan->cluster);
    plan->first_part = ssi_arena_take(plan->memory, model->edge_count + 1, sizeof *plan->first_part);
    if (!plan->cluster || !plan->first_part)
        return SSI_NO_MEMORY;
    for (size_t i = 0; i < model->vertex_count; ++i)
        plan->cluster[i] = i;
    keyed_list roots = {0};
    keyed_list breaks = {0};
    if (!cluster_vertices(plan, &roots))
        return SSI_NO_MEMORY;
    for (size_t i = 0; i < model->edge_count; ++i) {
        if (options->cancel && options->cancel(options->user))
            return SSI_CANCELLED;
        plan->first_part[i] = plan->parts.count;
        if (!add_parts(plan, i, &roots, &breaks))
            return SSI_NO_MEMORY;
    }
    plan->first_part[model->edge_count] = plan->parts.count;
    return pair_parts(plan) ? SSI_OK : SSI_NO_MEMORY;
}
