/* Where loops come to one pole several times, their order in the input need not say which way out follows
 * each way in. It is the next one round the pole; any other would cover a part of the surface twice. */
#include "kernel/brep/build/face_context.h"

typedef struct linked_strand {
    strand step;
    size_t next;
    int pole; /* At which it ends, or -1. */
    bool taken;
} linked_strand;

typedef ARRAY_OF(linked_strand) linked_list;

static bool list_strands(const face_context *context, linked_list *all)
{
    for (size_t i = 0; i < context->face->ring_count; ++i) {
        const strand_list *steps = &context->face->rings[i].strands;
        const size_t first = all->count;
        for (size_t k = 0; k < steps->count; ++k) {
            const linked_strand entry = {steps->items[k], first + (k + 1) % steps->count,
                                         ssi_strand_end_pole(context, &steps->items[k]), false};
            if (!ARRAY_PUSH(context->scratch, *all, entry))
                return false;
        }
    }
    return true;
}

static size_t nearest_way_out(const face_context *context, const linked_list *all,
                              const linked_strand *arrival)
{
    size_t best = arrival->next;
    if (arrival->pole < 0 || context->chart.period[1 - arrival->pole / 2] == 0)
        return best;
    double least = fabs(ssi_way_along_pole(context, arrival->pole, &arrival->step, &all->items[best].step));
    for (size_t i = 0; i < all->count && context_goes_on(context, 1); ++i) {
        const linked_strand *other = &all->items[i];
        if (other->pole != arrival->pole || ssi_builder_root(context->builder, other->step.ends[1]) !=
                                                ssi_builder_root(context->builder, arrival->step.ends[1]))
            continue;
        const double way =
            fabs(ssi_way_along_pole(context, arrival->pole, &arrival->step, &all->items[other->next].step));
        if (way < least) {
            least = way;
            best = other->next;
        }
    }
    return best;
}

/* Each strand is `taken`, as the next of another, until it is put into a ring. */
static bool make_rings(face_context *context, linked_list *all, const size_t *next)
{
    traced_face *face = context->face;
    face->rings = ssi_arena_take(context->scratch, all->count, sizeof *face->rings);
    face->ring_count = 0;
    for (size_t first = 0; face->rings && first < all->count; ++first) {
        ring loop = {.rerouted = true};
        for (size_t i = first; all->items[i].taken; i = next[i]) {
            all->items[i].taken = false;
            if (!ARRAY_PUSH(context->scratch, loop.strands, all->items[i].step))
                return false;
        }
        if (loop.strands.count)
            face->rings[face->ring_count++] = loop;
    }
    return face->rings != NULL;
}

bool ssi_face_reroute_at_poles(face_context *context)
{
    linked_list all = {0};
    size_t *next =
        list_strands(context, &all) ? ssi_arena_take(context->scratch, all.count, sizeof *next) : NULL;
    if (!next)
        return false;
    bool changed = false;
    for (size_t i = 0; i < all.count; ++i) {
        next[i] = nearest_way_out(context, &all, &all.items[i]);
        if (all.items[next[i]].taken)
            return true; /* Ways in and out do not alternate, so the angles are too close to call. */
        all.items[next[i]].taken = true;
        changed = changed || next[i] != all.items[i].next;
    }
    return !changed || make_rings(context, &all, next);
}
