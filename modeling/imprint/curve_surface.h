/* Where a curve meets a surface: closed forms for planes, and the query otherwise. */
#ifndef SSI_MODELING_IMPRINT_CURVE_SURFACE_H
#define SSI_MODELING_IMPRINT_CURVE_SURFACE_H

#include "ssi/query.h"

/* Returns false to stop. */
typedef bool hit_visitor(void *user, const ssi_hit *hit);

/* A plane may count as unbounded. SSI_INCOMPLETE means that some hits may be missing. */
ssi_status ssi_meet_surface(const ssi_spline *curve, const ssi_surface *surface, const ssi_options *options,
                            hit_visitor *visit, void *user);

/* Whether a surface is a plane and a curve stays further from it than `gap`, by its control points. */
bool ssi_meet_clears_plane(const ssi_spline *curve, const ssi_surface *surface, double gap);

#endif
