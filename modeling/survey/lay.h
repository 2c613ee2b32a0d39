/* Edges of one face that lie in the other face.
 *
 * Where the surfaces coincide, those edges are the intersection's boundary. And a loose edge may lie in the
 * other surface within its own tolerance, while its face meets that surface there only in fragments, or not
 * at all. */
#ifndef SSI_MODELING_SURVEY_LAY_H
#define SSI_MODELING_SURVEY_LAY_H

#include "modeling/survey/draft.h"

/* Adds a curve for each part of an edge that lies in the other face and that the draft's curves do not cover,
 * and drops the fragments that it replaces. Unless the surfaces `coincide` somewhere, only loose edges are
 * tried. */
void ssi_lay_edges(pair_work *work, bool coincide);

#endif
