/* Telling on which side of the other operand each piece lies. */
#ifndef SSI_MODELING_ARRANGE_SIDES_H
#define SSI_MODELING_ARRANGE_SIDES_H

#include "modeling/arrange/imprint.h"

/* Finds the side of one piece from its geometry, or leaves it SIDE_UNKNOWN. False as a stage is. */
typedef bool side_finder(imprint *work, const imprint_piece *piece, imprint_side *side);

/* Pieces that join away from the other operand are on one side. Crossings tell which, and may make it
 * SIDE_BOTH. Where there is none, `find` is asked for one piece after another, unless it is NULL. */
bool ssi_sides_assign(imprint *work, side_finder *find);

/* Whether a piece is outside or inside closed shells, or in one of their faces. */
bool ssi_sides_in_shells(imprint *work, const ssi_face *piece, const face_list *faces, imprint_side *side);

/* Which side of a closed shell the far distance is on: the back for a void. */
bool ssi_sides_of_distance(imprint *work, const face_list *faces, imprint_side *side);

#endif
