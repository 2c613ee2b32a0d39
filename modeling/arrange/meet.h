/* Where a curve meets a curve or a surface: closed forms for lines and planes, and the queries otherwise. */
#ifndef SSI_MODELING_ARRANGE_MEET_H
#define SSI_MODELING_ARRANGE_MEET_H

#include "modeling/arrange/imprint.h"
#include "modeling/survey/contacts.h"

/* These two return SSI_INCOMPLETE if something may be missing. Other failures are recorded in the imprint. */

ssi_status ssi_meet_curves(imprint *work, const ssi_spline *a, const ssi_spline *b, double tolerance,
                           contact_list *contacts);

/* Returns false to stop, as a stage does. */
typedef bool hit_visitor(void *user, const ssi_hit *hit);

/* A plane counts as unbounded. */
ssi_status ssi_meet_surface(imprint *work, const ssi_spline *curve, const ssi_surface *surface,
                            double tolerance, hit_visitor *visit, void *user);

/* Whether a surface is a plane and a curve stays further from it than `gap`, by its control points. */
bool ssi_meet_clears_plane(const ssi_spline *curve, const ssi_surface *surface, double gap);

#endif
