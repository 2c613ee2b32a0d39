/* Intersecting surfaces. No call changes its surfaces or keeps any state, so calls may run in parallel. */
#ifndef SSI_INTERSECT_H
#define SSI_INTERSECT_H

#include "ssi/base.h"
#include "ssi/result.h"
#include "ssi/surface.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Start from SSI_OPTIONS_INIT. Zero in any field but `size` selects its default. Lengths are model units. */
typedef struct ssi_options {
    size_t size; /**< sizeof(ssi_options) as the caller was compiled; fields beyond it take their defaults. */

    /** The greatest distance from a curve to either surface. The least accepted is 1e-11 of the largest
     * coordinate; the default is 1e-6, or that least value if it is greater. */
    double tolerance;

    const ssi_allocator *allocator;                /**< For the result and for scratch memory. */
    bool (*cancel)(void *user);                    /**< Polled; true stops the call with SSI_CANCELLED. */
    void (*progress)(void *user, double fraction); /**< Told a share of the work that rises from 0 to 1. */
    void *user;                                    /**< Passed to cancel and progress. */
    size_t max_work; /**< A limit on cells plus marching steps; reaching it gives SSI_INCOMPLETE. */

    /* The four tolerances of Barnhill et al. Their defaults follow from `tolerance`. */
    double same_point_tolerance;   /**< Surfaces this near are in contact. At most `tolerance`. */
    double search_tolerance;       /**< How closely the search follows an offset or a caller's surface. */
    double curve_tolerance;        /**< The deviation that the fitter allows. At most `tolerance`. */
    double optimisation_tolerance; /**< If set, each curve also gets a polyline this near to it. */

    /** The most threads that a call on whole models may use, or SSI_ALL_THREADS; the default is one. With
     * more, the allocator must be thread-safe, and the hooks are called from any thread, one at a time. */
    size_t threads;
} ssi_options;

/** One thread for each processor. */
#define SSI_ALL_THREADS ((size_t)-1)

#define SSI_OPTIONS_INIT                                                                                     \
    {                                                                                                        \
        .size = sizeof(ssi_options)                                                                          \
    }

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
 * surface B, with normal (a, b, c) and the parameters of ssi_section_plane(). Otherwise as ssi_intersect().
 */
SSI_API ssi_status ssi_section(const ssi_surface *surface, const double plane[4], const ssi_options *options,
                               ssi_result **result, ssi_error *error);

/** Writes the origin, axis and ref that ssi_section() gives a plane, so that its p-curves can be placed in
 * space. They depend on the plane alone. The domain is left empty. */
SSI_API ssi_status ssi_section_plane(const double plane[4], ssi_analytic *frame, ssi_error *error);

#ifdef __cplusplus
}
#endif

#endif
