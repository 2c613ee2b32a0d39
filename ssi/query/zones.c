#include "ssi/query/zones.h"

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

static bool comes_before(const close_piece *a, const close_piece *b)
{
    if (a->zone != b->zone)
        return a->zone < b->zone;
    if (a->run != b->run)
        return a->run < b->run;
    return piece_position(a, 0) < piece_position(b, 0);
}

static void swap_pieces(close_piece *a, close_piece *b)
{
    const close_piece held = *a;
    *a = *b;
    *b = held;
}

static void sift_down(close_piece *heap, size_t count, size_t parent)
{
    for (size_t child = 2 * parent + 1; child < count; parent = child, child = 2 * parent + 1) {
        if (child + 1 < count && comes_before(&heap[child], &heap[child + 1]))
            ++child;
        if (!comes_before(&heap[parent], &heap[child]))
            return;
        swap_pieces(&heap[parent], &heap[child]);
    }
}

/* A heap sort, since qsort may allocate behind the caller's allocator. */
static void sort_pieces(query_context *context, close_piece *pieces, size_t count)
{
    for (size_t parent = count / 2; parent > 0 && ssi_query_goes_on(context, STEPS_PER_PIECE); --parent)
        sift_down(pieces, count, parent - 1);
    for (; count > 1 && ssi_query_goes_on(context, STEPS_PER_PIECE); --count) {
        swap_pieces(&pieces[0], &pieces[count - 1]);
        sift_down(pieces, count - 1, 0);
    }
}

/* While pieces are joined, their labels are the parent links of two union-find forests. */
static size_t *parent_of(close_piece *pieces, size_t index, bool run)
{
    return run ? &pieces[index].run : &pieces[index].zone;
}

static size_t find_root(close_piece *pieces, size_t index, bool run)
{
    for (size_t *parent = parent_of(pieces, index, run); *parent != index;
         parent = parent_of(pieces, index, run))
        index = *parent = *parent_of(pieces, *parent, run);
    return index;
}

static void unite(close_piece *pieces, size_t first, size_t second, bool run)
{
    const size_t a = find_root(pieces, first, run);
    const size_t b = find_root(pieces, second, run);
    *parent_of(pieces, a > b ? a : b, run) = a > b ? b : a;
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
static size_t join_neighbours(query_pair *pair, size_t index, size_t other, seam_periods periods)
{
    close_piece *pieces = pair->pieces.items;
    const size_t count = pair->pieces.count;
    const double end = piece_position(&pieces[index], 1);
    for (; other < count && piece_position(&pieces[other], 0) <= end; ++other) {
        const range_contact contact = contact_on_b(pair, &pieces[index], &pieces[other], periods.b);
        if (contact != RANGES_APART)
            unite(pieces, index, other, false);
        if (contact == RANGES_MEET && pieces[index].reversed == pieces[other].reversed)
            unite(pieces, index, other, true);
    }
    for (size_t first = 0; end >= periods.a && first < count && piece_position(&pieces[first], 0) <= 0;
         ++first)
        if (contact_on_b(pair, &pieces[index], &pieces[first], periods.b) != RANGES_APART)
            unite(pieces, index, first, false);
    return other;
}

static double period_of(const query_operand *operand, double tolerance)
{
    return !operand->surface && ssi_operand_is_closed(operand, tolerance) ? operand->chain.segments
                                                                          : (double)INFINITY;
}

void ssi_join_pieces(query_pair *pair)
{
    close_piece *pieces = pair->pieces.items;
    const size_t count = pair->pieces.count;
    const double tolerance = pair->context->options.tolerance;
    const seam_periods periods = {period_of(&pair->a, tolerance), period_of(&pair->b, tolerance)};
    sort_pieces(pair->context, pieces, count);
    for (size_t index = 0; index < count; ++index)
        pieces[index].zone = pieces[index].run = index;
    /* On a surface, pieces that an earlier one reached are joined to this one already. */
    size_t reached = 0;
    for (size_t index = 0; index < count && ssi_query_goes_on(pair->context, STEPS_PER_PIECE); ++index)
        reached =
            join_neighbours(pair, index, pair->b.surface && reached > index ? reached : index + 1, periods);
    for (size_t index = 0; index < count; ++index) {
        pieces[index].zone = find_root(pieces, index, false);
        pieces[index].run = find_root(pieces, index, true);
    }
    sort_pieces(pair->context, pieces, count);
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

piece_list ssi_take_run(piece_list *rest)
{
    size_t count = 1;
    while (count < rest->count && rest->items[count].run == rest->items[0].run)
        ++count;
    return take_head(rest, count);
}

void ssi_run_positions(piece_list run, double positions[2])
{
    positions[0] = positions[1] = piece_position(&run.items[0], 0);
    for (size_t index = 0; index < run.count; ++index)
        positions[1] = greater(positions[1], piece_position(&run.items[index], 1));
}
