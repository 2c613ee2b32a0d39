/* Surfaces. A constructor checks and copies its input and prepares the surface once. After that the surface
 * never changes, so threads may share it. On failure *surface is NULL and the error names the field. */
#ifndef SSI_SURFACE_H
#define SSI_SURFACE_H

#include "ssi/base.h"
#include "ssi/spline.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ssi_surface ssi_surface;

/** A tensor-product NURBS. Index 0 of each pair is u. Knots may be unclamped or periodic. */
typedef struct ssi_nurbs {
    size_t degree[2];       /**< 1 to SSI_MAX_DEGREE. */
    size_t count[2];        /**< Control points along u and v. */
    const double *knots[2]; /**< count + degree + 1 values each. */
    const double *points;   /**< xyz of point (i, j) at 3 * (i * count[1] + j), not multiplied by weights. */
    const double *weights;  /**< One for each point, or NULL for all ones. */
} ssi_nurbs;

/** With Z = axis, X = ref, Y = Z x X and e(u) = X cos u + Y sin u, a point is the origin plus: */
typedef enum ssi_analytic_type {
    SSI_PLANE = 0,    /**< u X + v Y */
    SSI_CYLINDER = 1, /**< radius e(u) + v Z */
    SSI_CONE = 2,     /**< (radius + v tan half_angle) e(u) + v Z */
    SSI_SPHERE = 3,   /**< radius (e(u) cos v + Z sin v) */
    SSI_TORUS = 4     /**< (radius + minor_radius cos v) e(u) + Z minor_radius sin v */
} ssi_analytic_type;

typedef struct ssi_analytic {
    ssi_analytic_type type;
    double origin[3];
    double axis[3]; /**< Any length but zero. */
    double ref[3];  /**< Its part along the axis is ignored. */
    double radius;
    double minor_radius;
    double half_angle;
    double domain[2][2]; /**< {{u low, u high}, {v low, v high}}; angles span at most a full turn. */
} ssi_analytic;

SSI_API ssi_status ssi_surface_create_nurbs(const ssi_nurbs *nurbs, const ssi_allocator *allocator,
                                            ssi_surface **surface, ssi_error *error);

SSI_API ssi_status ssi_surface_create_analytic(const ssi_analytic *analytic, const ssi_allocator *allocator,
                                               ssi_surface **surface, ssi_error *error);

/** Accepts NULL. */
SSI_API void ssi_surface_free(ssi_surface *surface);

/** Writes {{u low, u high}, {v low, v high}}. */
SSI_API void ssi_surface_domain(const ssi_surface *surface, double domain[2][2]);

/** Writes a box that holds the whole surface. */
SSI_API void ssi_surface_box(const ssi_surface *surface, double low[3], double high[3]);

/** Evaluates at (u, v), which is clamped to the domain. The normal is du x dv; either may be NULL. */
SSI_API void ssi_surface_evaluate(const ssi_surface *surface, double u, double v, double point[3],
                                  double du[3], double dv[3]);

#ifdef __cplusplus
}
#endif

#endif
