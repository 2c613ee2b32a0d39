/* Intersecting surfaces. No call changes its surfaces or keeps any state, so calls may run in parallel. */
#ifndef SSI_INTERSECT_H
#define SSI_INTERSECT_H

#include "ssi/base.h"
#include "ssi/options.h"
#include "ssi/result.h"
#include "ssi/surface.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Intersects two surfaces.
 * @param options  NULL selects every default.
 * @param result   Set on SSI_OK and SSI_INCOMPLETE, else NULL. Free it with ssi_result_free().
 * @return SSI_OK if both domains were resolved (an empty result is a success). */
SSI_API ssi_status ssi_intersect(const ssi_surface *a, const ssi_surface *b, const ssi_options *options,
                                 ssi_result **result, ssi_error *error);

/** Intersects a surface with itself. Each curve appears once, with a p-curve on each of its two sheets.
 * Seams and poles are not intersections. Otherwise as ssi_intersect(). */
SSI_API ssi_status ssi_self_intersect(const ssi_surface *surface, const ssi_options *options,
                                      ssi_result **result, ssi_error *error);

/** Intersects a surface with the unbounded plane ax + by + cz + d = 0, given as {a, b, c, d}. The plane is
 * surface B, with normal (a, b, c) and the parameters of ssi_section_plane(). Otherwise as
 * ssi_intersect(). */
SSI_API ssi_status ssi_section(const ssi_surface *surface, const double plane[4], const ssi_options *options,
                               ssi_result **result, ssi_error *error);

/** Writes the origin, axis and ref that ssi_section() gives a plane, so that its p-curves can be placed in
 * space. They depend on the plane alone. The domain is left empty. */
SSI_API ssi_status ssi_section_plane(const double plane[4], ssi_analytic *frame, ssi_error *error);

#ifdef __cplusplus
}
#endif

#endif
