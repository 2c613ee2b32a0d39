/* Closest points, and the intersections of a curve with a curve or a surface.
 *
 * Of the options these use `tolerance`, `allocator`, `cancel`, `progress` and `max_work`; NULL selects every
 * default. No call changes its input or keeps any state, so calls may run in parallel. */
#ifndef SSI_QUERY_H
#define SSI_QUERY_H

#include "ssi/base.h"
#include "ssi/options.h"
#include "ssi/result.h"
#include "ssi/spline.h"
#include "ssi/surface.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ssi_closest {
    double xyz[3];       /**< z is 0 on a 2D curve. */
    double parameter[2]; /**< (u, v) on a surface and (t, 0) on a curve. */
    double distance;
    ssi_coverage coverage; /**< Unless complete, a nearer point may have been missed. */
} ssi_closest;

/** Finds the point of a curve nearest to `point`, which has the curve's dimension. No point of the curve is
 * nearer by more than a tenth of the tolerance. Of several that are equally near, one is chosen.
 * @param closest  Written on SSI_OK, and on SSI_INCOMPLETE with the nearest point found so far. */
SSI_API ssi_status ssi_closest_on_curve(const ssi_spline *curve, const double *point,
                                        const ssi_options *options, ssi_closest *closest, ssi_error *error);

/** As ssi_closest_on_curve(), over the whole domain of a surface, borders included. */
SSI_API ssi_status ssi_closest_on_surface(const ssi_surface *surface, const double point[3],
                                          const ssi_options *options, ssi_closest *closest, ssi_error *error);

typedef enum ssi_hit_kind {
    SSI_HIT_CROSSING = 0, /**< A point where A meets B at an angle. */
    SSI_HIT_TANGENT = 1,  /**< A point where A runs along B, whether or not it changes sides. */
    SSI_HIT_OVERLAP = 2   /**< An interval of A that lies in B. */
} ssi_hit_kind;

/** One contact of a curve A with a curve or surface B. Index 0 is its start and 1 its end; at a point they
 * are equal. Later releases may add fields at the end, so reach each hit through ssi_hits_item(). */
typedef struct ssi_hit {
    ssi_hit_kind kind;
    double xyz[2][3];    /**< On A. */
    double on_a[2];      /**< Never decreases. An overlap is cut where a closed curve starts. */
    double on_b[2][2];   /**< (u, v) on a surface and (t, 0) on a curve. */
    bool same_direction; /**< In an overlap of two curves, B's parameter rises with A's. Otherwise false. */
    double gap;          /**< The distance from A to B at the point, or the greater of those at the ends. */
    double zone[2];      /**< The range of A, round `on_a`, that this contact accounts for. */
} ssi_hit;

/** The contacts that one call found, in order of A's parameter. It owns them. */
typedef struct ssi_hits ssi_hits;

/** Finds every place where two curves of one dimension come within the tolerance of each other.
 * @param hits  Set on SSI_OK and SSI_INCOMPLETE, else NULL. Free it with ssi_hits_free(). */
SSI_API ssi_status ssi_intersect_curves(const ssi_spline *a, const ssi_spline *b, const ssi_options *options,
                                        ssi_hits **hits, ssi_error *error);

/** As ssi_intersect_curves(), for a 3D curve A and a surface B. Where several sheets of the surface meet the
 * curve at one place, that is one hit, on one of them. */
SSI_API ssi_status ssi_intersect_curve_surface(const ssi_spline *curve, const ssi_surface *surface,
                                               const ssi_options *options, ssi_hits **hits, ssi_error *error);

/** Accepts NULL. */
SSI_API void ssi_hits_free(ssi_hits *hits);

SSI_API size_t ssi_hits_count(const ssi_hits *hits);

/** NULL for an index that is out of range. */
SSI_API const ssi_hit *ssi_hits_item(const ssi_hits *hits, size_t index);

/** The tolerance that was used, after defaults. */
SSI_API double ssi_hits_tolerance(const ssi_hits *hits);

/** On SSI_COVERAGE_INCOMPLETE, `unresolved` (which may be NULL) receives the range of A in which hits may be
 * missing; a hit whose zone reaches that range may be cut short. */
SSI_API ssi_coverage ssi_hits_coverage(const ssi_hits *hits, double unresolved[2]);

#ifdef __cplusplus
}
#endif

#endif
