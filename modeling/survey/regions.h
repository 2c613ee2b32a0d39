/* The overlaps of two faces, from the curves that may bound them. */
#ifndef SSI_MODELING_SURVEY_REGIONS_H
#define SSI_MODELING_SURVEY_REGIONS_H

#include "modeling/survey/draft.h"

/* Labels each curve that has an overlap beside it, and adds an overlap for each connected area. */
void ssi_find_face_overlaps(pair_work *work);

#endif
