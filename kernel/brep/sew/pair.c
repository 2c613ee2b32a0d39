/* Which free parts of edges are sewn to each other. Partners have the same ends and lie within the gap, and
 * their faces must be able to face the same way as all that is sewn so far. */
#include "kernel/base/geometry_check.h"
#include "kernel/base/union_find.h"
#include "kernel/brep/sew/sew.h"
#include "kernel/curve/spline.h"

typedef struct pairing {
    seam_plan *plan;
    size_t *sides; /* Sets of the sides that face the same way; those of face f are 2 f and 2 f + 1. */
} pairing;

/* The side from which the face is seen on the left of its edge, or with `opposed` on the right. */
static size_t side_of(const ssi_model *model, ssi_edge_use use, bool opposed)
{
    return 2 * use.face + (model_use_is_forward(model, use) == opposed);
}

static size_t side_of_part(const seam_plan *plan, const edge_part *part, bool opposed)
{
    return side_of(plan->model, plan->model->edges[part->edge].uses[0], opposed);
}

static void join_sides(pairing *work, size_t first, size_t second)
{
    unite_sets(work->sides, first, second);
    unite_sets(work->sides, first ^ 1U, second ^ 1U);
}

static bool begin_pairing(pairing *work)
{
    const ssi_model *model = work->plan->model;
    work->sides = make_sets(work->plan->memory, 2 * model->face_count);
    for (size_t i = 0; work->sides && i < work->plan->parts.count && watch_goes_on(work->plan->hook, 4);
         ++i) {
        const ssi_edge *edge = &model->edges[work->plan->parts.items[i].edge];
        if (edge->use_count == 2 && work->plan->parts.items[i].keeper == i)
            join_sides(work, side_of(model, edge->uses[0], false), side_of(model, edge->uses[1], true));
    }
    return work->sides != NULL;
}

/* How far one part lies from another that has the same ends, by three of its points; it stops once that
 * exceeds the gap. */
static double distance_between(const seam_plan *plan, const edge_part *part, const edge_part *keeper,
                               bool *opposed)
{
    const ssi_spline *own = &plan->model->edges[part->edge].curve;
    const ssi_spline *other = &plan->model->edges[keeper->edge].curve;
    double feet[3] = {0, 0, 0}, greatest = 0;
    for (int i = 0; i < 3 && greatest <= plan->gap; ++i) {
        const vec3 point = curve_point(own, part->range[0] + (part->range[1] - part->range[0]) * (i + 1) / 4);
        feet[i] = clamp(ssi_spline_nearest(other, point), keeper->range[0], keeper->range[1]);
        greatest = greater(greatest, distance(curve_point(other, feet[i]), point));
    }
    /* Round a closed edge the feet may pass its start, so their order is taken round the circle. */
    const int rises = (feet[0] < feet[1]) + (feet[1] < feet[2]) + (feet[2] < feet[0]);
    *opposed = part->ends[0] == part->ends[1] ? rises < 2 : part->ends[0] != keeper->ends[0];
    return greatest;
}

/* Gives the first of some parts the nearest of those after it. Across a slit or a wall
 * that is narrower than the gap, any other would join the faces in the wrong order. */
static bool find_partner(pairing *work, const keyed *first, const keyed *end)
{
    const seam_plan *plan = work->plan;
    edge_part *keeper = &plan->parts.items[first->item], *nearest = NULL;
    const ssi_spline *curve = &plan->model->edges[keeper->edge].curve;
    const double noise = COORDINATE_NOISE * box_reach(ssi_spline_box(curve));
    double least = HUGE_VAL;
    bool nearest_opposed = false;
    for (const keyed *other = first + 1; other < end && least > noise; ++other) {
        edge_part *part = &plan->parts.items[other->item];
        if (!watch_goes_on(plan->hook, STEPS_PER_POINT * curve->count))
            return false;
        bool opposed = false, unused = false;
        double gap = part->uses == 1 ? distance_between(plan, part, keeper, &opposed) : HUGE_VAL;
        /* All of a short part is near a long one that has the same ends, but not the other way round. */
        if (gap <= plan->gap)
            gap = greater(gap, distance_between(plan, keeper, part, &unused));
        if (gap <= plan->gap && gap < least &&
            set_of(work->sides, side_of_part(plan, keeper, false)) !=
                set_of(work->sides, side_of_part(plan, part, opposed))) {
            least = gap;
            nearest = part;
            nearest_opposed = opposed;
        }
    }
    if (nearest) {
        nearest->keeper = first->item;
        nearest->opposed = nearest_opposed;
        nearest->uses = 0;
        keeper->uses = 2;
        join_sides(work, side_of_part(plan, keeper, false), side_of_part(plan, nearest, !nearest_opposed));
    }
    return true;
}

/* Goes through the runs of parts that have the same ends: those of two parts, or those that leave a choice.
 */
static bool pair_runs(pairing *work, const keyed_list *order, bool with_choice)
{
    for (size_t first = 0, end = 0; first < order->count; first = end) {
        while (end < order->count && order->items[end].key == order->items[first].key)
            ++end;
        for (size_t i = first; i < end && (end - first > 2) == with_choice; ++i)
            if (work->plan->parts.items[order->items[i].item].uses == 1 &&
                !find_partner(work, order->items + i, order->items + end))
                return false;
    }
    return true;
}

bool ssi_sew_pair_parts(seam_plan *plan)
{
    keyed_list order = {0};
    const edge_part *parts = plan->parts.items;
    for (size_t i = 0; i < plan->parts.count; ++i) {
        const double ends[2] = {(double)parts[i].ends[0], (double)parts[i].ends[1]};
        const double key =
            lesser(ends[0], ends[1]) * (double)plan->model->vertex_count + greater(ends[0], ends[1]);
        if (parts[i].keeper == i && edge_is_free(plan->model, &plan->model->edges[parts[i].edge]) &&
            !ARRAY_PUSH(plan->memory, order, (keyed){key, i}))
            return false;
    }
    pairing work = {plan, NULL};
    return ssi_sew_sort(plan, &order) && begin_pairing(&work) && pair_runs(&work, &order, false) &&
           pair_runs(&work, &order, true);
}
