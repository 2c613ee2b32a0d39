/* Telling on which side of the other operand each piece lies. */
#ifndef SSI_MODELING_IMPRINT_SIDES_H
#define SSI_MODELING_IMPRINT_SIDES_H

#include "modeling/imprint/imprint.h"

/* Pieces that join away from the other operand are on one side. Makes those sets, each named by a piece. */
bool ssi_sides_group(imprint *work, size_t **groups);

/* Adds to `sides`, for each group, the sides that crossings show it on: the sure ones, or the others. */
void ssi_sides_of_crossings(const imprint *work, size_t *groups, bool sure, imprint_side *sides);

/* Whether a piece is outside or inside closed shells, or in one of their faces. */
bool ssi_sides_in_shells(imprint *work, const ssi_face *piece, const face_list *faces, imprint_side *side);

/* Which side of a closed shell the far distance is on: the back for a void. */
bool ssi_sides_of_distance(imprint *work, const face_list *faces, imprint_side *side);

static inline bool side_is_off_the_faces(imprint_side side)
{
    return (side & SIDE_BOTH) != 0;
}

#endif
