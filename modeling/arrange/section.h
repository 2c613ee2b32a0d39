/* The intersection of two faces' surfaces, and cutting it down to the faces. */
#ifndef SSI_MODELING_ARRANGE_SECTION_H
#define SSI_MODELING_ARRANGE_SECTION_H

#include "modeling/arrange/imprint.h"

/* The points that lie on both faces. False when memory runs out. */
bool ssi_section_common_points(imprint *work, const face_pair *pair, index_list *common);

/* Gives each crossing of two cuts on one face a point. */
bool ssi_section_cross_knives(imprint *work);

/* Cuts the curves at the common points, and traces each part that lies inside both faces. */
bool ssi_section_cut(imprint *work, const face_pair *pair);

#endif
