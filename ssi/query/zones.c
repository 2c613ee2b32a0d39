#include "ssi/query/zones.h"

#include "kernel/base/sort.h"
#include "kernel/base/union_find.h"

enum {
    STEPS_PER_PIECE = 16 /* For the watch. */
};

/* The length of each operand in segments if it is a closed curve, else infinity. */
typedef struct seam_periods {
    double a, b;
} seam_periods;

typedef enum range_contact {
    RANGES_APART,
    RANGES_MEET_AT_SEAM,
    RANGES_MEET
} range_contact;

/* While pieces are joined: their indices, in sets by zone and by interval. */
typedef struct piece_sets {
    size_t *zones, *intervals;
} piece_sets;

static int compare_pieces(const void *first, const void *second)
{
    const close_piece *a = first, *b = second;
    if (a->zone != b->zone)
        return a->zone < b->zone ? -1 : 1;
    if (a->interval != b->interval)
        return a->interval < b->interval ? -1 : 1;
    return (piece_position(a, 0) > piece_position(b, 0)) - (piece_position(a, 0) < piece_position(b, 0));
}

static void sort_pieces(query_context *context, close_piece *pieces, size_t count)
{
    if (!ssi_sort(&context->hook, pieces, count, sizeof *pieces, compare_pieces))
        context->status = SSI_CANCELLED;
}

/* Two pieces that share a point of A both cover its foot, so touching ranges are all that need be asked. */
static range_contact contact_on_b(const query_pair *pair, const close_piece *first, const close_piece *second,
                                  double period)
{
    if (pair->b.surface)
        return RANGES_MEET;
    const double a[2] = {first->patch + first->cover.low[0], first->patch + first->cover.high[0]};
    const double b[2] = {second->patch + second->cover.low[0], second->patch + second->cover.high[0]};
    if (a[0] <= b[1] && b[0] <= a[1])
        return RANGES_MEET;
    return lesser(a[0], b[0]) <= 0 && greater(a[1], b[1]) >= period ? RANGES_MEET_AT_SEAM : RANGES_APART;
}

/* Joins a piece to those from `other` on that it touches. Returns the first that starts beyond it. */
static size_t join_neighbours(const query_pair *pair, piece_sets sets, size_t index, size_t other,
                              seam_periods periods)
{
    close_piece *pieces = pair->pieces.items;
    const size_t count = pair->pieces.count;
    const double end = piece_position(&pieces[index], 1);
    for (; other < count && piece_position(&pieces[other], 0) <= end; ++other) {
        const range_contact contact = contact_on_b(pair, &pieces[index], &pieces[other], periods.b);
        if (contact != RANGES_APART)
            unite_sets(sets.zones, index, other);
        if (contact == RANGES_MEET && pieces[index].reversed == pieces[other].reversed)
            unite_sets(sets.intervals, index, other);
    }
    for (size_t first = 0; end >= periods.a && first < count && piece_position(&pieces[first], 0) <= 0;
         ++first)
        if (contact_on_b(pair, &pieces[index], &pieces[first], periods.b) != RANGES_APART)
            unite_sets(sets.zones, index, first);
    return other;
}

static double period_of(const query_operand *operand, double tolerance)
{
    return !operand->surface && ssi_operand_is_closed(operand, tolerance) ? operand->chain.segments
                                                                          : (double)INFINITY;
}

bool ssi_join_pieces(query_pair *pair)
{
    close_piece *pieces = pair->pieces.items;
    const size_t count = pair->pieces.count;
    const double tolerance = pair->context->options.tolerance;
    const seam_periods periods = {period_of(&pair->a, tolerance), period_of(&pair->b, tolerance)};
    sort_pieces(pair->context, pieces, count);
    const piece_sets sets = {make_sets(&pair->context->memory, count),
                             make_sets(&pair->context->memory, count)};
    if (!sets.zones || !sets.intervals)
        return false;
    /* On a surface, pieces that an earlier one reached are joined to this one already. */
    size_t reached = 0;
    for (size_t index = 0; index < count && ssi_query_goes_on(pair->context, STEPS_PER_PIECE); ++index)
        reached = join_neighbours(pair, sets, index, pair->b.surface && reached > index ? reached : index + 1,
                                  periods);
    for (size_t index = 0; index < count; ++index) {
        pieces[index].zone = set_of(sets.zones, index);
        pieces[index].interval = set_of(sets.intervals, index);
    }
    sort_pieces(pair->context, pieces, count);
    return true;
}

static piece_list take_head(piece_list *rest, size_t count)
{
    const piece_list head = {rest->items, count};
    *rest = (piece_list){rest->items + count, rest->count - count};
    return head;
}

piece_list ssi_take_zone(piece_list *rest)
{
    size_t count = 1;
    while (count < rest->count && rest->items[count].zone == rest->items[0].zone)
        ++count;
    return take_head(rest, count);
}

piece_list ssi_take_interval(piece_list *rest)
{
    size_t count = 1;
    while (count < rest->count && rest->items[count].interval == rest->items[0].interval)
        ++count;
    return take_head(rest, count);
}

void ssi_interval_positions(piece_list interval, double positions[2])
{
    positions[0] = positions[1] = piece_position(&interval.items[0], 0);
    for (size_t index = 0; index < interval.count; ++index)
        positions[1] = greater(positions[1], piece_position(&interval.items[index], 1));
}
