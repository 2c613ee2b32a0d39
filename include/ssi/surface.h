/* Surfaces. A constructor checks and copies its input and prepares the surface once. After that the surface
 * never changes, so threads may share it. On failure *surface is NULL and the error names the field.
 * Of the options, a constructor uses the allocator and the cancel hook. */
#ifndef SSI_SURFACE_H
#define SSI_SURFACE_H

#include "ssi/base.h"
#include "ssi/options.h"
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

/** The point at (u, v) is curve(v), turned by the angle u about the axis by the right-hand rule. */
typedef struct ssi_revolved {
    ssi_spline curve; /**< In 3D. It may meet the axis, and need not lie in a plane with it. */
    double origin[3]; /**< A point of the axis. */
    double axis[3];   /**< Any length but zero. */
    double range[2];  /**< Of u, in radians; at most a full turn. */
} ssi_revolved;

/** The point at (u, v) is curve(u) + v direction. */
typedef struct ssi_extruded {
    ssi_spline curve;    /**< In 3D. */
    double direction[3]; /**< Used as given, not made a unit vector. */
    double range[2];     /**< Of v. */
} ssi_extruded;

/** A surface known only by a caller's evaluator. Start from SSI_PROCEDURAL_INIT. Seams and poles are found
 * from the points. The callbacks must give the same answer each time, and be safe to call from every thread
 * that uses the surface. They and `user` must outlive the surface and any offset made from it. */
typedef struct ssi_procedural {
    size_t size;         /**< sizeof(ssi_procedural) as the caller was compiled. */
    double domain[2][2]; /**< {{u low, u high}, {v low, v high}}. */

    /** Writes the point and both first derivatives. It is called only within the domain and never exactly
     * on a crease, but next to it on the side that is wanted. Write NaN to fail with SSI_BAD_INPUT. */
    void (*evaluate)(void *user, double u, double v, double point[3], double du[3], double dv[3]);
    void *user; /**< Passed to evaluate and bound. */

    /** Optional: the values of u (index 0) and of v, rising and inside the domain, across which some
     * derivative jumps. The point itself must not. */
    size_t crease_count[2];
    const double *creases[2];

    /** Optional: an upper bound, over a box that no crease divides, on the length of the partial derivative
     * taken `order` times along u (direction 0) or v. Without it, or where it returns infinity, results
     * are SSI_COVERAGE_SAMPLED. */
    double (*bound)(void *user, const double box[2][2], size_t direction, size_t order);
} ssi_procedural;

#define SSI_PROCEDURAL_INIT SSI_SIZED(ssi_procedural)

typedef enum ssi_definition_type {
    SSI_DEFINITION_NURBS = 0,
    SSI_DEFINITION_ANALYTIC = 1,
    SSI_DEFINITION_REVOLVED = 2,
    SSI_DEFINITION_EXTRUDED = 3,
    SSI_DEFINITION_OFFSET = 4
} ssi_definition_type;

/** A surface as plain data. Only the members for its type count. */
typedef struct ssi_definition {
    ssi_definition_type type;
    union {
        ssi_nurbs nurbs;
        ssi_analytic analytic;
        ssi_revolved revolved;
        ssi_extruded extruded;
    };
    const struct ssi_definition *base; /**< Of an offset. */
    double distance;                   /**< Of an offset. */
} ssi_definition;

/** Prepares a surface by the constructor for the definition's type. Free it with ssi_surface_free(). */
SSI_API ssi_status ssi_surface_create(const ssi_definition *definition, const ssi_options *options,
                                      ssi_surface **surface, ssi_error *error);

SSI_API ssi_status ssi_surface_create_nurbs(const ssi_nurbs *nurbs, const ssi_options *options,
                                            ssi_surface **surface, ssi_error *error);

SSI_API ssi_status ssi_surface_create_analytic(const ssi_analytic *analytic, const ssi_options *options,
                                               ssi_surface **surface, ssi_error *error);

SSI_API ssi_status ssi_surface_create_revolved(const ssi_revolved *revolved, const ssi_options *options,
                                               ssi_surface **surface, ssi_error *error);

SSI_API ssi_status ssi_surface_create_extruded(const ssi_extruded *extruded, const ssi_options *options,
                                               ssi_surface **surface, ssi_error *error);

/** The base moved by a signed distance along its unit normal, in the base's parameters. It may fold over
 * itself. The base is copied, and must have no crease or apex inside its domain. */
SSI_API ssi_status ssi_surface_create_offset(const ssi_surface *base, double distance,
                                             const ssi_options *options, ssi_surface **surface,
                                             ssi_error *error);

SSI_API ssi_status ssi_surface_create_procedural(const ssi_procedural *procedural, const ssi_options *options,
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
