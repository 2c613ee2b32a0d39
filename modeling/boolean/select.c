#include "modeling/boolean/steps.h"

/* Of two faces that coincide, that of A stays. */
static bool bounds_result(ssi_boolean_operation operation, int operand, imprint_side side)
{
    if (side == SIDE_ALONG || side == SIDE_AGAINST)
        return operand == 0 && (side == SIDE_AGAINST) == (operation == SSI_BOOLEAN_CUT);
    const bool outside = operation == SSI_BOOLEAN_UNION || (operation == SSI_BOOLEAN_CUT && operand == 0);
    return outside == (side == SIDE_FRONT);
}

static bool is_kept(const imprint *work, size_t piece)
{
    return piece != SSI_NO_INDEX && work->pieces.items[piece].kept;
}

static size_t *count_uses(imprint *work)
{
    size_t *uses = indices_filled(&work->memory, work->segments.count, 0);
    for (size_t i = 0; uses && i < work->pieces.count; ++i) {
        const imprint_piece *piece = &work->pieces.items[i];
        for (size_t k = 0; piece->kept && k < piece->coedge_count; ++k)
            if (piece->coedges[k].edge != SSI_NO_INDEX)
                ++uses[piece->coedges[k].edge];
    }
    return uses;
}

static bool rejoin_pieces(imprint *work, size_t index, const size_t *uses)
{
    imprint_face *face = &work->faces[index];
    imprint_trace *traces = face->traces.items;
    bool any = false;
    for (size_t i = 0; i < face->traces.count; ++i)
        if (!traces[i].idle && uses[traces[i].segment] == 2 && is_kept(work, traces[i].pieces[0]) &&
            is_kept(work, traces[i].pieces[1]))
            any = traces[i].idle = true;
    if (!any)
        return true;
    bool *kept = ssi_arena_take(&work->memory, face->traces.count, 2 * sizeof *kept);
    if (!kept)
        return false;
    for (size_t half = 0; half < 2 * face->traces.count; ++half)
        kept[half] = is_kept(work, traces[half / 2].pieces[half % 2]);
    for (size_t i = 0; i < face->piece_count; ++i)
        work->pieces.items[face->first_piece + i].kept = false;
    if (!ssi_imprint_split_face(work, index))
        return false;
    for (size_t half = 0; half < 2 * face->traces.count; ++half)
        if (kept[half] && !traces[half / 2].idle)
            work->pieces.items[traces[half / 2].pieces[half % 2]].kept = true;
    return true;
}

bool ssi_boolean_select(imprint *work, ssi_boolean_operation operation)
{
    for (size_t i = 0; i < work->pieces.count; ++i) {
        imprint_piece *piece = &work->pieces.items[i];
        piece->kept = bounds_result(operation, work->faces[piece->face].operand, piece->side);
    }
    const size_t *uses = count_uses(work);
    if (!uses)
        return false;
    for (size_t face = 0; face < work->face_count; ++face)
        if (!rejoin_pieces(work, face, uses))
            return false;
    for (size_t i = 0; operation == SSI_BOOLEAN_CUT && i < work->pieces.count; ++i) {
        imprint_piece *piece = &work->pieces.items[i];
        piece->region.reversed = piece->region.reversed != (work->faces[piece->face].operand == 1);
    }
    return true;
}
