#include "kernel/base/box_tree.h"
#include "kernel/base/geometry_check.h"
#include "kernel/base/sort.h"
#include "kernel/brep/sew/sew.h"
#include "kernel/curve/spline.h"

static int compare_keys(const void *left, const void *right)
{
    const keyed *a = left;
    const keyed *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return (a->item > b->item) - (a->item < b->item);
}

bool ssi_sew_sort(const seam_plan *plan, keyed_list *list)
{
    return ssi_sort(plan->hook, list->items, list->count, sizeof *list->items, compare_keys);
}

/* A height along a unit direction that no model is aligned with. */
static double height(vec3 point)
{
    return dot(point, unit((vec3){0.5377, 0.3188, 0.7806}));
}

static vec3 vertex_point(const seam_plan *plan, size_t vertex)
{
    return vec3_load(plan->model->vertices[vertex].xyz);
}

/* The vertices of free edges. */
typedef struct loose_ends {
    const seam_plan *plan;
    keyed_list order; /* By height. */
    box_tree tree;    /* Of places in `order`. */
    double *nearest;  /* For each place, how far it is from the vertex that it joins so far. */
    size_t current;   /* The place that is being offered to those after it. */
} loose_ends;

static bool list_loose_ends(loose_ends *ends)
{
    const seam_plan *plan = ends->plan;
    const ssi_model *model = plan->model;
    bool *listed = ssi_arena_take_zeroed(plan->memory, model->vertex_count, sizeof *listed);
    for (size_t i = 0; listed && i < 2 * model->edge_count; ++i) {
        const ssi_edge *edge = &model->edges[i / 2];
        const size_t vertex = i % 2 ? edge->end : edge->start;
        if (listed[vertex] || !edge_is_free(model, edge))
            continue;
        listed[vertex] = true;
        if (!watch_goes_on(plan->hook, 4) ||
            !ARRAY_PUSH(plan->memory, ends->order, (keyed){height(vertex_point(plan, vertex)), vertex}))
            return false;
    }
    const size_t count = ends->order.count;
    box3 *boxes = ssi_arena_take(plan->memory, count, sizeof *boxes);
    ends->nearest = ssi_arena_take(plan->memory, count, sizeof *ends->nearest);
    if (!listed || !boxes || !ends->nearest || !ssi_sew_sort(plan, &ends->order))
        return false;
    for (size_t i = 0; i < count; ++i) {
        boxes[i] = box_of_point(vertex_point(plan, ends->order.items[i].item));
        ends->nearest[i] = HUGE_VAL;
    }
    return ssi_box_tree_build_watched(plan->hook, plan->memory, boxes, count, &ends->tree);
}

static bool offer_vertex(void *user, size_t place)
{
    loose_ends *ends = user;
    const size_t own = ends->order.items[ends->current].item, other = ends->order.items[place].item;
    const double gap = distance(vertex_point(ends->plan, own), vertex_point(ends->plan, other));
    if (place > ends->current && gap <= ends->plan->gap && gap < ends->nearest[place]) {
        ends->nearest[place] = gap;
        ends->plan->cluster[other] = own;
    }
    return watch_goes_on(ends->plan->hook, 16);
}

/* Each vertex joins the nearest within the gap that is lower and stands for itself. */
static bool cluster_vertices(loose_ends *ends)
{
    const seam_plan *plan = ends->plan;
    for (ends->current = 0; ends->current < ends->order.count; ++ends->current) {
        const size_t vertex = ends->order.items[ends->current].item;
        if (plan->cluster[vertex] == vertex &&
            !ssi_box_tree_find(&ends->tree, box_grown(box_of_point(vertex_point(plan, vertex)), plan->gap),
                               offer_vertex, ends))
            return false;
    }
    return true;
}

typedef struct junction_search {
    const loose_ends *ends;
    const ssi_edge *edge;
    box3 box;     /* Holds the edge and the gap. */
    double reach; /* From its chord, likewise. */
    keyed_list *found;
} junction_search;

static double distance_from_chord(const ssi_spline *curve, vec3 point)
{
    const vec3 start = curve_end(curve, 0), chord = sub(curve_end(curve, 1), start);
    const double share = dot(chord, chord) > 0 ? dot(sub(point, start), chord) / dot(chord, chord) : 0;
    return distance(add_scaled(start, clamp(share, 0, 1), chord), point);
}

/* The box of a long, slanting edge holds many vertices that are far from it. */
static bool may_hold_junction(void *user, const box3 *box)
{
    const junction_search *search = user;
    return boxes_within(search->box, *box, 0) &&
           distance_from_chord(&search->edge->curve, box_middle(*box)) <=
               search->reach + box_diagonal(*box) / 2;
}

static bool try_junction(void *user, size_t place)
{
    const junction_search *search = user;
    const seam_plan *plan = search->ends->plan;
    const ssi_edge *edge = search->edge;
    const size_t vertex = search->ends->order.items[place].item;
    if (plan->cluster[vertex] != vertex || vertex == plan->cluster[edge->start] ||
        vertex == plan->cluster[edge->end])
        return watch_goes_on(plan->hook, 4);
    const vec3 point = vertex_point(plan, vertex);
    const double t = ssi_spline_nearest(&edge->curve, point);
    const vec3 foot = curve_point(&edge->curve, t);
    const double clearance =
        lesser(distance(foot, curve_end(&edge->curve, 0)), distance(foot, curve_end(&edge->curve, 1)));
    if (distance(foot, point) <= plan->gap && clearance > plan->gap / 2 &&
        !ARRAY_PUSH(plan->memory, *search->found, (keyed){t, vertex}))
        return false;
    return watch_goes_on(plan->hook, STEPS_PER_POINT * edge->curve.count);
}

/* The vertices that lie on a free edge, clear of its ends, by its parameter. */
static bool find_junctions(const loose_ends *ends, const ssi_edge *edge, keyed_list *found)
{
    const box3 box = box_grown(ssi_spline_box(&edge->curve), ends->plan->gap);
    junction_search search = {ends, edge, box, 0, found};
    for (size_t i = 0; i < edge->curve.count; ++i)
        search.reach =
            greater(search.reach, distance_from_chord(&edge->curve, curve_control(&edge->curve, i)));
    search.reach += ends->plan->gap + COORDINATE_NOISE * box_reach(box);
    return ssi_box_tree_search(&ends->tree, box.low, may_hold_junction, try_junction, &search) &&
           ssi_sew_sort(ends->plan, found);
}

/* Whether an edge whose ends are one vertex after sewing is no more than that vertex. Each end has moved by
 * up to the gap. An edge that two faces share already goes too if its ends come together: as a loop it would
 * have no direction. */
static bool collapses(const seam_plan *plan, const ssi_edge *edge)
{
    const bool was_closed = edge->start == edge->end;
    if (was_closed ? !edge_is_free(plan->model, edge) : !edge_is_in_sheet(plan->model, edge))
        return false;
    const box3 box = ssi_spline_tight_box(&edge->curve, plan->gap / 8);
    const vec3 sides = sub(box.high, box.low);
    return (was_closed ? norm(sides) : greater(sides.x, greater(sides.y, sides.z))) <= 2 * plan->gap;
}

static bool add_parts(seam_plan *plan, size_t index, const loose_ends *ends, keyed_list *breaks)
{
    const ssi_edge *edge = &plan->model->edges[index];
    const bool free_edge = edge_is_free(plan->model, edge);
    breaks->count = 0;
    if ((free_edge && !find_junctions(ends, edge, breaks)) ||
        !ARRAY_PUSH(plan->memory, *breaks, (keyed){curve_high(&edge->curve), plan->cluster[edge->end]}))
        return false;
    keyed from = {curve_low(&edge->curve), plan->cluster[edge->start]};
    for (size_t i = 0; i < breaks->count; ++i) {
        const keyed to = breaks->items[i];
        if (to.key <= from.key)
            continue;
        const bool vanishes = from.item == to.item && collapses(plan, edge);
        const edge_part part = {
            index, {from.key, to.key}, {from.item, to.item}, vanishes ? SSI_NO_INDEX : plan->parts.count,
            false, edge->use_count};
        if (!ARRAY_PUSH(plan->memory, plan->parts, part))
            return false;
        from = to;
    }
    return true;
}

bool ssi_sew_plan(seam_plan *plan)
{
    const ssi_model *model = plan->model;
    plan->cluster = ssi_arena_take(plan->memory, model->vertex_count, sizeof *plan->cluster);
    plan->first_part = ssi_arena_take(plan->memory, model->edge_count + 1, sizeof *plan->first_part);
    if (!plan->cluster || !plan->first_part)
        return false;
    for (size_t i = 0; i < model->vertex_count; ++i)
        plan->cluster[i] = i;
    loose_ends ends = {.plan = plan};
    keyed_list breaks = {0};
    if (!list_loose_ends(&ends) || !cluster_vertices(&ends))
        return false;
    for (size_t i = 0; i < model->edge_count; ++i) {
        plan->first_part[i] = plan->parts.count;
        if (!watch_goes_on(plan->hook, 8 + model->edges[i].curve.count) ||
            !add_parts(plan, i, &ends, &breaks))
            return false;
    }
    plan->first_part[model->edge_count] = plan->parts.count;
    return ssi_sew_pair_parts(plan);
}
