/* Puts the strands of a loop in order. The given order wins unless another strand is clearly nearer. */
#include "kernel/base/box_tree.h"
#include "kernel/base/error.h"
#include "kernel/base/union_find.h"
#include "kernel/brep/build/face_context.h"

typedef struct chaining {
    const face_context *context;
    const strand *given;
    size_t count;
    bool *placed;
    box_tree ends; /* Item `count` * end + i is that end of strand i. */

    /* The search for the strand that goes on from a vertex. */
    size_t from, wanted_end;
    size_t best;  /* An item of `ends`. */
    double least; /* The gap to it, or that which it must beat. */
    bool found;
} chaining;

static vec3 root_point(const face_context *context, size_t vertex)
{
    return context_vertex(context, ssi_builder_root(context->builder, vertex));
}

static double joint_gap(const face_context *context, size_t a, size_t b)
{
    if (ssi_builder_root(context->builder, a) == ssi_builder_root(context->builder, b))
        return 0;
    return distance(context_vertex(context, a), context_vertex(context, b));
}

static size_t end_vertex(const chaining *work, size_t item)
{
    return work->given[item % work->count].ends[item / work->count];
}

static bool may_be_nearer(void *user, const box3 *box)
{
    const chaining *work = user;
    return ssi_box_distance(*box, root_point(work->context, work->from)) <= work->least;
}

static bool try_end(void *user, size_t item)
{
    chaining *work = user;
    if (item / work->count == work->wanted_end && !work->placed[item % work->count]) {
        const double gap = distance(root_point(work->context, work->from),
                                    root_point(work->context, end_vertex(work, item)));
        if (gap < work->least || (work->found && gap == work->least && item < work->best)) {
            work->least = gap;
            work->best = item;
            work->found = true;
        }
    }
    return context_goes_on(work->context, 8);
}

/* The end by which the loop goes on, where `next` is the first strand that is left. */
static size_t choose_next(chaining *work, size_t next)
{
    double gap = joint_gap(work->context, work->from, end_vertex(work, next));
    work->best = next;
    for (work->wanted_end = 0; work->wanted_end < 2 && gap > SURE_JOINT * work->context->size;
         ++work->wanted_end) {
        work->least = gap / 2;
        work->found = false;
        (void)ssi_box_tree_search(&work->ends, root_point(work->context, work->from), may_be_nearer, try_end,
                                  work);
        gap = work->found ? work->least : gap;
    }
    return work->best;
}

/* Orders the strands after the first `sure` ones. */
static bool reorder(const face_context *context, strand_list *steps, size_t sure)
{
    const size_t count = steps->count;
    chaining work = {context, ssi_arena_copy(context->scratch, steps->items, count, sizeof(strand)), count,
                     .placed = ssi_arena_take(context->scratch, count, sizeof(bool))};
    box3 *boxes = ssi_arena_take(context->scratch, count, 2 * sizeof *boxes);
    if (!work.given || !work.placed || !boxes)
        return false;
    for (size_t i = 0; i < 2 * count; ++i) {
        work.placed[i % count] = i % count < sure;
        boxes[i] = box_of_point(root_point(context, end_vertex(&work, i)));
    }
    if (!ssi_box_tree_build_watched(&context->builder->hook, context->scratch, boxes, 2 * count, &work.ends))
        return false;
    for (size_t place = sure, next = sure; place < count; ++place) {
        while (work.placed[next])
            ++next;
        work.from = steps->items[place - 1].ends[1];
        const size_t chosen = choose_next(&work, next);
        work.placed[chosen % count] = true;
        steps->items[place] = work.given[chosen % count];
        if (chosen >= count)
            ssi_ring_reverse(&(ring){.strands = {&steps->items[place], 1, 1}});
        if (!context_goes_on(context, 1))
            return false;
    }
    return true;
}

ssi_status ssi_strands_chain(face_context *context, strand_list *steps)
{
    size_t sure = 1;
    while (sure < steps->count && !(joint_gap(context, steps->items[sure - 1].ends[1],
                                              steps->items[sure].ends[0]) > SURE_JOINT * context->size))
        ++sure;
    if (sure < steps->count && !reorder(context, steps, sure))
        return SSI_NO_MEMORY;
    for (size_t i = 0; i < steps->count; ++i) {
        const size_t from = steps->items[i].ends[1];
        const size_t to = steps->items[(i + 1) % steps->count].ends[0];
        const double gap = joint_gap(context, from, to);
        const vec3 place = context_vertex(context, from);
        if (gap > GREATEST_GAP * context->size)
            return ssi_fail_at(context->error, SSI_BAD_INPUT, place, "a loop is open by %g at (%g, %g, %g)",
                               gap, place.x, place.y, place.z);
        merge_set_into(context->builder->vertex_sets.items, to, from);
    }
    return SSI_OK;
}
