/* Cutting the intersection of two surfaces to their faces. */
#ifndef SSI_MODELING_SURVEY_CUT_H
#define SSI_MODELING_SURVEY_CUT_H

#include "modeling/survey/draft.h"

/* Adds to the draft what lies in both faces. Its curves may refer to the result's arrays. The result's
 * overlaps are taken only if both faces are whole; otherwise their curves are just cut like the rest. */
void ssi_cut_to_faces(pair_work *work, const ssi_result *surfaces);

#endif
