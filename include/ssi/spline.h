/* NURBS curves as plain arrays, for input and output alike. */
#ifndef SSI_SPLINE_H
#define SSI_SPLINE_H

#include "ssi/base.h"

#ifdef __cplusplus
extern "C" {
#endif

#define SSI_MAX_DEGREE 25

/** A view of a NURBS curve; it owns nothing. The domain is [knots[degree], knots[count]]. */
typedef struct ssi_spline {
    size_t dimension;      /**< 2 or 3. */
    size_t degree;         /**< 1 to SSI_MAX_DEGREE. */
    size_t count;          /**< Control points. */
    const double *knots;   /**< count + degree + 1 values that never decrease. */
    const double *points;  /**< count * dimension values, not multiplied by their weights. */
    const double *weights; /**< count positive values, or NULL for all ones. */
} ssi_spline;

/** Evaluates a valid spline at t, which is clamped to the domain. One without points gives NaN.
 * @param point    Receives `dimension` values.
 * @param tangent  Receives the first derivative; may be NULL. */
SSI_API void ssi_spline_evaluate(const ssi_spline *spline, double t, double *point, double *tangent);

#ifdef __cplusplus
}
#endif

#endif
