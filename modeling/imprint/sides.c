#include "modeling/imprint/sides.h"

static bool is_apart(const imprint_piece *piece, const imprint_segment *segment)
{
    (void)piece;
    return !segment->contact;
}

bool ssi_sides_group(imprint *work, size_t **groups)
{
    return ssi_imprint_group(work, is_apart, groups);
}

void ssi_sides_of_crossings(const imprint *work, size_t *groups, bool sure, imprint_side *sides)
{
    for (size_t face = 0; face < work->face_count; ++face)
        for (size_t i = 0; i < work->faces[face].traces.count; ++i) {
            const imprint_trace *trace = &work->faces[face].traces.items[i];
            for (int hand = 0; hand < 2 && trace->left != SIDE_UNKNOWN && trace->sure == sure; ++hand)
                if (trace->pieces[hand] != SSI_NO_INDEX)
                    sides[set_of(groups, trace->pieces[hand])] |=
                        hand ? trace->left ^ SIDE_BOTH : trace->left;
        }
}
