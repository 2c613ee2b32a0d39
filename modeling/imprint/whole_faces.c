/* The pieces of all faces, of which most are left as they are. */
#include "modeling/imprint/imprint.h"

#include <string.h>

/* A face that nothing has reached is its own piece, with the loops and p-curves that it has. */
static bool keep_face(imprint *work, size_t index)
{
    imprint_face *face = &work->faces[index];
    imprint_piece piece = {.region = *face->source, .face = index};
    for (size_t i = 0; i < piece.region.loop_count; ++i)
        piece.coedge_count += piece.region.loops[i].count;
    ssi_loop *loops =
        ssi_arena_copy(&work->memory, piece.region.loops, piece.region.loop_count, sizeof *loops);
    ssi_coedge *next = piece.coedges = ssi_arena_take(&work->memory, piece.coedge_count, sizeof *next);
    if (!loops || !next)
        return false;
    for (size_t i = 0; i < piece.region.loop_count; next += loops[i++].count) {
        memcpy(next, loops[i].coedges, loops[i].count * sizeof *next);
        loops[i].coedges = next;
    }
    piece.region.loops = loops;
    for (ssi_coedge *coedge = piece.coedges; coedge < next; ++coedge) {
        coedge->start += work->first_vertex[face->operand];
        coedge->end += work->first_vertex[face->operand];
        if (coedge->edge != SSI_NO_INDEX)
            coedge->edge = work->edges.items[work->first_edge[face->operand] + coedge->edge].first_segment;
    }
    face->first_piece = work->pieces.count;
    face->piece_count = 1;
    return ARRAY_PUSH(&work->memory, work->pieces, piece);
}

bool ssi_imprint_split_faces(imprint *work)
{
    watch_begin_stage(&work->hook, 0.45, 0.8);
    for (size_t face = 0; face < work->face_count; ++face) {
        if (imprint_splits(work, face) &&
            !(ssi_imprint_proceed(work) &&
              (work->faces[face].reached ? ssi_imprint_split_face : keep_face)(work, face)))
            return false;
        watch_progress(&work->hook, face + 1, work->face_count);
    }
    return true;
}
