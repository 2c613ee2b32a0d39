/* Which pieces lie inside the other solid.
 *
 * Geometry is asked only where it has a clear answer. Two pieces coincide if they have the same boundary, by
 * index, and lie together. A clear crossing or a clear ray tells the side of a group of pieces. Slivers,
 * which nothing can be measured on, follow from the fact that the pieces inside bound the common part: round
 * each segment, as many of them run one way as the other. */
#include "kernel/base/sort.h"
#include "modeling/boolean/steps.h"
#include "modeling/imprint/on_face.h"
#include "modeling/imprint/sides.h"

#include <stdint.h>

enum {
    COINCIDENT_POINTS = 3 /* Two pieces with one boundary may also touch along a curve. */
};

/* How often a group runs along a segment, less how often against it. */
typedef struct segment_term {
    size_t segment, group;
    int count;
} segment_term;

typedef struct classifier {
    imprint *work;
    size_t *groups;
    imprint_side *sides;          /* Of each group. */
    imprint_side *guesses;        /* What slight evidence suggests. */
    ARRAY_OF(segment_term) terms; /* In order of their segments; those with an unknown group. */
} classifier;

static int direction_of(const imprint_piece *piece, const ssi_coedge *coedge)
{
    return coedge->reversed == piece->region.reversed ? 1 : -1;
}

/* Pieces that coincide */

/* The sum of a scrambled number for each segment, so that seams cancel and a reversal negates it. */
typedef struct boundary_key {
    uint64_t size;
    bool negative;
    size_t piece;
} boundary_key;

static boundary_key key_of(const imprint_piece *piece, size_t index)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < piece->coedge_count; ++i) {
        uint64_t number = ((uint64_t)piece->coedges[i].edge + 1) * 0x9E3779B97F4A7C15U;
        number = (number ^ number >> 31) * 0xBF58476D1CE4E5B9U;
        number ^= number >> 29;
        if (piece->coedges[i].edge != SSI_NO_INDEX)
            sum += direction_of(piece, &piece->coedges[i]) > 0 ? number : 0 - number;
    }
    return (boundary_key){sum < 0 - sum ? sum : 0 - sum, sum > 0 - sum, index};
}

static int compare_keys(const void *a, const void *b)
{
    const boundary_key *first = a, *second = b;
    if (first->size != second->size)
        return first->size < second->size ? -1 : 1;
    return compare_indices(first->piece, second->piece);
}

static imprint_side side_in_piece(imprint *work, const boundary_key *first, const boundary_key *second)
{
    const imprint_piece *a = &work->pieces.items[first->piece], *b = &work->pieces.items[second->piece];
    imprint_side side = first->negative == second->negative ? SIDE_ALONG : SIDE_AGAINST;
    if (work->faces[a->face].copy == b->face)
        return a->region.reversed == b->region.reversed ? SIDE_ALONG : SIDE_AGAINST;
    const double reach = CONTACT_GAP * (work->tolerance + ssi_piece_looseness(work, &a->region));
    for (size_t i = 0; i < COINCIDENT_POINTS; ++i) {
        double uv[2], foot[2];
        if (!ssi_face_inner_point(&a->region, i, uv))
            continue;
        if (ssi_chart_invert(ssi_imprint_chart(work, b->face),
                             ssi_surface_jet_at(a->region.surface, uv, 0).point, foot) > reach)
            return SIDE_UNKNOWN;
        const ssi_location location = ssi_face_locate_within(&b->region, foot, reach);
        if (location == SSI_OUTSIDE)
            return SIDE_UNKNOWN;
        if (first->size == 0)
            side = dot(ssi_face_normal_at(&a->region, uv), ssi_face_normal_at(&b->region, foot)) > 0
                       ? SIDE_ALONG
                       : SIDE_AGAINST;
    }
    return side;
}

static bool find_coincident_pieces(const classifier *sorter)
{
    imprint *work = sorter->work;
    const imprint_piece *pieces = work->pieces.items;
    ARRAY_OF(boundary_key) keys = {0};
    for (size_t i = 0; i < work->pieces.count; ++i)
        if (work->faces[pieces[i].face].reached && !ARRAY_PUSH(&work->memory, keys, key_of(&pieces[i], i)))
            return false;
    if (!ssi_sort(&work->hook, keys.items, keys.count, sizeof *keys.items, compare_keys))
        return false;
    for (size_t i = 0; i < keys.count; ++i)
        for (size_t k = i + 1; k < keys.count && keys.items[k].size == keys.items[i].size; ++k) {
            const size_t a = keys.items[i].piece, b = keys.items[k].piece;
            imprint_side *sides[2] = {&sorter->sides[set_of(sorter->groups, a)],
                                      &sorter->sides[set_of(sorter->groups, b)]};
            if (work->faces[pieces[a].face].operand == work->faces[pieces[b].face].operand ||
                *sides[0] > SIDE_BOTH || *sides[1] > SIDE_BOTH)
                continue;
            const imprint_side side = side_in_piece(work, &keys.items[i], &keys.items[k]);
            if (!ssi_imprint_proceed(work))
                return false;
            if (side != SIDE_UNKNOWN)
                *sides[0] = *sides[1] = side;
        }
    return true;
}

/* Balance round segments */

static int compare_terms(const void *a, const void *b)
{
    const segment_term *first = a, *second = b;
    return first->segment != second->segment ? compare_indices(first->segment, second->segment)
                                             : compare_indices(first->group, second->group);
}

static bool list_terms(classifier *sorter)
{
    imprint *work = sorter->work;
    for (size_t i = 0; i < work->pieces.count; ++i) {
        const imprint_piece *piece = &work->pieces.items[i];
        for (const ssi_coedge *coedge = piece->coedges; coedge < piece->coedges + piece->coedge_count;
             ++coedge)
            if (coedge->edge != SSI_NO_INDEX && work->segments.items[coedge->edge].contact &&
                !ARRAY_PUSH(
                    &work->memory, sorter->terms,
                    (segment_term){coedge->edge, set_of(sorter->groups, i), direction_of(piece, coedge)}))
                return false;
    }
    segment_term *terms = sorter->terms.items;
    if (!ssi_sort(&work->hook, terms, sorter->terms.count, sizeof *terms, compare_terms))
        return false;
    size_t count = 0;
    for (size_t i = 0; i < sorter->terms.count; ++i)
        if (count > 0 && compare_terms(&terms[count - 1], &terms[i]) == 0)
            terms[count - 1].count += terms[i].count;
        else
            terms[count++] = terms[i];
    sorter->terms.count = count;
    return true;
}

/* Returns whether some group round the segment is still unknown. */
static bool balance_segment(const classifier *sorter, const segment_term *terms, size_t count, bool *changed)
{
    int known = 0, unknown[2] = {0, 0};
    for (size_t i = 0; i < count; ++i) {
        const imprint_side side = sorter->sides[terms[i].group];
        if (side == SIDE_UNKNOWN)
            unknown[terms[i].count > 0] += terms[i].count;
        else if (bounds_common_part(
                     sorter->work->faces[sorter->work->pieces.items[terms[i].group].face].operand, side))
            known += terms[i].count;
    }
    if (unknown[0] == 0 && unknown[1] == 0)
        return false;
    if (known + unknown[0] != 0 && known + unknown[1] != 0)
        return true;
    for (size_t i = 0; i < count; ++i)
        if (sorter->sides[terms[i].group] == SIDE_UNKNOWN && terms[i].count != 0)
            sorter->sides[terms[i].group] = known + unknown[terms[i].count > 0] == 0 ? SIDE_BACK : SIDE_FRONT;
    *changed = true;
    return false;
}

static bool balance(classifier *sorter)
{
    segment_term *terms = sorter->terms.items;
    for (bool changed = true; changed && ssi_imprint_proceed(sorter->work);) {
        size_t kept = 0;
        changed = false;
        for (size_t first = 0, last = 0; first < sorter->terms.count; first = last) {
            while (last < sorter->terms.count && terms[last].segment == terms[first].segment)
                ++last;
            const bool open = balance_segment(sorter, terms + first, last - first, &changed);
            for (size_t i = first; open && i < last; ++i)
                terms[kept++] = terms[i];
        }
        sorter->terms.count = kept;
    }
    return ssi_imprint_proceed(sorter->work);
}

/* Rays, and what is left */

static bool cast_rays(classifier *sorter)
{
    imprint *work = sorter->work;
    for (size_t i = 0; i < work->pieces.count; ++i) {
        const imprint_piece *piece = &work->pieces.items[i];
        const size_t group = set_of(sorter->groups, i);
        imprint_side side = SIDE_UNKNOWN;
        if (sorter->sides[group] != SIDE_UNKNOWN)
            continue;
        if (!ssi_sides_in_shells(work, &piece->region,
                                 &work->operand_faces[1 - work->faces[piece->face].operand], &side))
            return false;
        if (side_is_off_the_faces(side)) {
            sorter->sides[group] = side;
            if (!balance(sorter))
                return false;
        } else if (sorter->guesses[group] == SIDE_UNKNOWN || sorter->guesses[group] == SIDE_BOTH) {
            sorter->guesses[group] = side;
        }
    }
    return true;
}

/* A group that is wholly within the tolerance of the other solid's faces may be on either side. */
static bool settle_slivers(classifier *sorter)
{
    const imprint *work = sorter->work;
    for (size_t i = 0; i < work->pieces.count; ++i) {
        const imprint_side guess = sorter->guesses[i];
        if (sorter->sides[i] != SIDE_UNKNOWN || guess == SIDE_UNKNOWN)
            continue;
        sorter->sides[i] = bounds_common_part(work->faces[work->pieces.items[i].face].operand, guess)
                               ? SIDE_BACK
                               : SIDE_FRONT;
        if (!balance(sorter))
            return false;
    }
    return true;
}

/* A cut that has one piece on both hands shows best where a curve is missing. */
static bool fail_for_side(imprint *work, const imprint_piece *piece)
{
    const char *reason = piece->side == SIDE_BOTH ? "the intersection curves do not close"
                                                  : "no ray tells whether a piece is inside the other solid";
    for (size_t face = 0; piece->side == SIDE_BOTH && face < work->face_count; ++face)
        for (size_t i = 0; i < work->faces[face].traces.count; ++i) {
            const imprint_trace *trace = &work->faces[face].traces.items[i];
            const imprint_segment *segment = &work->segments.items[trace->segment];
            if (trace->idle && trace->sure)
                return ssi_imprint_fail(work, segment->faces.items[0], segment->faces.items[1],
                                        curve_middle(&segment->curve), reason);
        }
    return ssi_imprint_fail(work, piece->face, SSI_NO_INDEX,
                            work->points.items[piece->region.loops[0].coedges[0].start].xyz, reason);
}

bool ssi_boolean_classify(imprint *work)
{
    classifier sorter = {
        .work = work,
        .sides = ssi_arena_take_zeroed(&work->memory, work->pieces.count, sizeof(imprint_side)),
        .guesses = ssi_arena_take_zeroed(&work->memory, work->pieces.count, sizeof(imprint_side))};
    if (!sorter.sides || !sorter.guesses || !ssi_sides_group(work, &sorter.groups))
        return false;
    ssi_sides_of_crossings(work, sorter.groups, true, sorter.sides);
    ssi_sides_of_crossings(work, sorter.groups, false, sorter.guesses);
    if (!find_coincident_pieces(&sorter) || !list_terms(&sorter) || !balance(&sorter) ||
        !cast_rays(&sorter) || !settle_slivers(&sorter))
        return false;
    for (size_t i = 0; i < work->pieces.count; ++i) {
        imprint_piece *piece = &work->pieces.items[i];
        piece->side = sorter.sides[set_of(sorter.groups, i)];
        if (piece->side == SIDE_UNKNOWN || piece->side == SIDE_BOTH)
            return fail_for_side(work, piece);
    }
    return true;
}
