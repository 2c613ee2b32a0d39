#include "modeling/arrange/sides.h"

static bool is_apart(const imprint_piece *piece, const imprint_segment *segment)
{
    (void)piece;
    return !segment->contact;
}

static void count_votes(imprint *work, const imprint_face *face, size_t *groups)
{
    for (size_t i = 0; i < face->traces.count; ++i) {
        const imprint_trace *trace = &face->traces.items[i];
        for (int hand = 0; hand < 2 && trace->left != SIDE_UNKNOWN; ++hand)
            if (trace->pieces[hand] != SSI_NO_INDEX)
                work->pieces.items[set_of(groups, trace->pieces[hand])].side |=
                    hand ? trace->left ^ SIDE_BOTH : trace->left;
    }
}

static bool is_off_the_faces(imprint_side side)
{
    return (side & SIDE_BOTH) != 0;
}

bool ssi_sides_assign(imprint *work, side_finder *find)
{
    size_t *groups = NULL;
    if (!ssi_imprint_group(work, is_apart, &groups))
        return false;
    for (size_t face = 0; face < work->face_count; ++face)
        count_votes(work, &work->faces[face], groups);
    imprint_piece *pieces = work->pieces.items;
    /* One piece of a group may be a sliver within tolerance of a face, so any other overrules it. */
    for (size_t i = 0; find && i < work->pieces.count; ++i) {
        imprint_side *side = &pieces[set_of(groups, i)].side;
        imprint_side found = SIDE_UNKNOWN;
        if (!is_off_the_faces(*side) && !(ssi_imprint_proceed(work) && find(work, &pieces[i], &found)))
            return false;
        if (found != SIDE_UNKNOWN)
            *side = found;
    }
    for (size_t i = 0; i < work->pieces.count; ++i)
        pieces[i].side = pieces[set_of(groups, i)].side;
    return true;
}
