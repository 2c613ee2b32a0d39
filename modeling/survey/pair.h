/* One face against another, against a plane or against itself. */
#ifndef SSI_MODELING_SURVEY_PAIR_H
#define SSI_MODELING_SURVEY_PAIR_H

#include "modeling/survey/draft.h"

/* Writes the draft, with its lists in one arena and its splines in the other. Trouble with the geometry is
 * listed in the draft, so that only SSI_OK, SSI_NO_MEMORY and SSI_CANCELLED are returned. */
ssi_status ssi_meet_faces(survey_kind kind, const face_view *a, const face_view *b,
                          const ssi_options *options, arena *lists, arena *store, pair_draft *draft);

#endif
