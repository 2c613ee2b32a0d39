/* The public intersections of a curve, and their result. */
#include "kernel/base/error.h"
#include "ssi/query/describe.h"

enum {
    STEPS_PER_ZONE = 1024 /* For the watch. */
};

struct ssi_hits {
    ssi_allocator allocator;
    double tolerance;
    ssi_coverage coverage;
    double unresolved[2];
    size_t count;
    ssi_hit items[];
};

static void describe_zones(query_pair *pair, hit_array *found)
{
    if (!ssi_join_pieces(pair))
        return;
    for (piece_list rest = {pair->pieces.items, pair->pieces.count};
         rest.count > 0 && ssi_query_goes_on(pair->context, STEPS_PER_ZONE);) {
        const piece_list zone = ssi_take_zone(&rest);
        ssi_hit point;
        if (!ssi_describe_overlap(pair, zone, found) && ssi_describe_point(pair, zone, &point) &&
            !ARRAY_PUSH(&pair->context->memory, *found, point))
            return;
    }
}

/* Zones come in order of their starts, so few hits are out of place. */
static void insert_in_order(ssi_hits *hits, ssi_hit hit)
{
    /* Positions carry fewer digits than parameters, so a zone may have been rounded inwards. */
    hit.zone[0] = lesser(hit.zone[0], hit.on_a[0]);
    hit.zone[1] = greater(hit.zone[1], hit.on_a[1]);
    size_t index = hits->count++;
    for (; index > 0 && hits->items[index - 1].on_a[0] > hit.on_a[0]; --index)
        hits->items[index] = hits->items[index - 1];
    hits->items[index] = hit;
}

static ssi_coverage coverage_of(const query_pair *pair)
{
    if (pair->context->status == SSI_INCOMPLETE)
        return SSI_COVERAGE_INCOMPLETE;
    return pair->b.surface && pair->b.surface->sampled ? SSI_COVERAGE_SAMPLED : SSI_COVERAGE_COMPLETE;
}

/* NULL if the call fails. */
static ssi_hits *intersect_pair(query_pair *pair)
{
    query_context *context = pair->context;
    int finished = ssi_find_close_pieces(pair);
    if (context->status == SSI_CANCELLED || context->memory.failed)
        return NULL;
    if (pair->b.surface && !ssi_query_trusts_nets(context, pair->b.surface)) {
        ssi_query_give_up(context, "surface: could not be followed to the tolerance");
        finished = 0;
    }
    hit_array found = {0};
    describe_zones(pair, &found);
    if (context->status == SSI_CANCELLED)
        return NULL;
    const ssi_allocator allocator = context->memory.allocator;
    ssi_hits *hits = context->memory.failed
                         ? NULL
                         : allocator.allocate(allocator.user, sizeof *hits + found.count * sizeof(ssi_hit));
    if (!hits) {
        context->status = SSI_NO_MEMORY;
        return NULL;
    }
    const bezier_chain *chain = &pair->a.chain;
    *hits = (ssi_hits){.allocator = allocator,
                       .tolerance = context->options.tolerance,
                       .coverage = coverage_of(pair),
                       .unresolved = {chain->breaks[finished], chain->breaks[chain->segments]}};
    for (size_t index = 0; index < found.count; ++index)
        insert_in_order(hits, found.items[index]);
    return hits;
}

static ssi_status check_curves(const ssi_spline *a, const ssi_spline *b, ssi_error *error)
{
    ssi_status status = ssi_spline_check(a, "a", error);
    if (status == SSI_OK)
        status = ssi_spline_check(b, "b", error);
    if (status == SSI_OK && a->dimension != b->dimension)
        return ssi_fail(error, SSI_BAD_INPUT, "b.dimension: is %zu, but a.dimension is %zu", b->dimension,
                        a->dimension);
    return status;
}

ssi_status ssi_intersect_curves(const ssi_spline *a, const ssi_spline *b, const ssi_options *options,
                                ssi_hits **hits, ssi_error *error)
{
    if (!hits)
        return ssi_fail(error, SSI_BAD_INPUT, "hits: is NULL");
    *hits = NULL;
    ssi_status status = check_curves(a, b, error);
    if (status != SSI_OK)
        return status;
    const box3 box = ssi_spline_box(b);
    query_context context;
    status = ssi_query_start(&context, options, box_reach(box_union(ssi_spline_box(a), box)), error);
    if (status != SSI_OK)
        return status;
    const vec3 origin = lerp(box.low, box.high, 0.5);
    query_pair pair = {.context = &context};
    if (ssi_operand_of_curve(a, origin, &context.memory, &pair.a) &&
        ssi_operand_of_curve(b, origin, &context.memory, &pair.b))
        *hits = intersect_pair(&pair);
    return ssi_query_finish(&context, error);
}

ssi_status ssi_intersect_curve_surface(const ssi_spline *curve, const ssi_surface *surface,
                                       const ssi_options *options, ssi_hits **hits, ssi_error *error)
{
    if (hits)
        *hits = NULL;
    if (!hits || !surface)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", hits ? "surface" : "hits");
    ssi_status status = ssi_spline_check(curve, "curve", error);
    if (status != SSI_OK)
        return status;
    if (curve->dimension != 3)
        return ssi_fail(error, SSI_BAD_INPUT, "curve.dimension: must be 3 to meet a surface");
    query_context context;
    const double reach = greater(ssi_surface_reach(surface), box_reach(ssi_spline_box(curve)));
    status = ssi_query_start(&context, options, reach, error);
    if (status == SSI_OK)
        status = ssi_query_fit_surface(&context, &surface, error);
    if (status != SSI_OK)
        return status;
    query_pair pair = {.context = &context, .b = ssi_operand_of_surface(surface)};
    if (ssi_operand_of_curve(curve, surface->origin, &context.memory, &pair.a))
        *hits = intersect_pair(&pair);
    return ssi_query_finish(&context, error);
}

void ssi_hits_free(ssi_hits *hits)
{
    if (hits)
        hits->allocator.release(hits->allocator.user, hits);
}

size_t ssi_hits_count(const ssi_hits *hits)
{
    return hits->count;
}

const ssi_hit *ssi_hits_item(const ssi_hits *hits, size_t index)
{
    return index < hits->count ? &hits->items[index] : NULL;
}

double ssi_hits_tolerance(const ssi_hits *hits)
{
    return hits->tolerance;
}

ssi_coverage ssi_hits_coverage(const ssi_hits *hits, double unresolved[2])
{
    if (unresolved && hits->coverage == SSI_COVERAGE_INCOMPLETE) {
        unresolved[0] = hits->unresolved[0];
        unresolved[1] = hits->unresolved[1];
    }
    return hits->coverage;
}
