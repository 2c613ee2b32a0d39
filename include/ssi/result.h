/* The result of an intersection: a graph of vertices and curves, with overlaps and unresolved regions.
 *
 * The result owns everything that its accessors return. Later releases may add fields at the end of these
 * structs, so reach each one through its accessor and never by pointer arithmetic. */
#ifndef SSI_RESULT_H
#define SSI_RESULT_H

#include "ssi/base.h"
#include "ssi/spline.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ssi_result ssi_result;

typedef enum ssi_coverage {
    SSI_COVERAGE_COMPLETE = 0,  /**< Every part of both domains is cleared by a bound or explained. */
    SSI_COVERAGE_SAMPLED = 1,   /**< A surface had no bounds: a feature between its samples may be missing. */
    SSI_COVERAGE_INCOMPLETE = 2 /**< Some regions are listed as unresolved. */
} ssi_coverage;

typedef enum ssi_vertex_kind {
    SSI_VERTEX_BORDER = 0, /**< On the border of either surface. */
    SSI_VERTEX_SEAM = 1,   /**< Where a p-curve jumps across a closed surface's domain. */
    SSI_VERTEX_POLE = 2,   /**< On a side of the domain that is one point in space. */
    SSI_VERTEX_CREASE = 3, /**< On a line across which a normal jumps. */
    SSI_VERTEX_BRANCH = 4, /**< Three or more curves meet, or the kind of contact changes. */
    SSI_VERTEX_CUSP = 5,   /**< A curve turns back, or stops, where the surfaces are tangent. */
    SSI_VERTEX_TOUCH = 6,  /**< An isolated point of contact; no curve uses it. */
    SSI_VERTEX_LOOP = 7    /**< The start of a closed curve that has no other vertex. */
} ssi_vertex_kind;

typedef struct ssi_graph_vertex {
    double xyz[3];
    double on_a[2]; /**< At a seam or pole, one of the parameter pairs that give this point. */
    double on_b[2];
    ssi_vertex_kind kind;
} ssi_graph_vertex;

typedef enum ssi_contact {
    SSI_CONTACT_TRANSVERSAL = 0, /**< The surfaces cross, and the curve runs along Na x Nb. */
    SSI_CONTACT_TANGENT = 1,
    SSI_CONTACT_OVERLAP = 2 /**< The curve bounds an overlap. */
} ssi_contact;

/** A turning point: one parameter of one surface has an extremum along the curve. */
typedef struct ssi_turn {
    double t;         /**< The curve's parameter. */
    size_t surface;   /**< 0 for A, 1 for B. */
    size_t direction; /**< 0 for u, 1 for v. */
} ssi_turn;

typedef enum ssi_shape_type {
    SSI_SHAPE_NONE = 0,
    SSI_SHAPE_LINE = 1,
    SSI_SHAPE_CIRCLE = 2,
    SSI_SHAPE_ELLIPSE = 3
} ssi_shape_type;

/** The exact form of a curve, within the tolerance of it and in the same direction, for s in `range`:
 * a line is origin + s axis, and a conic is origin + radius ref cos s + minor_radius (axis x ref) sin s.
 * s is not the spline's parameter: only their ends correspond. */
typedef struct ssi_shape {
    ssi_shape_type type;
    double origin[3];
    double axis[3];
    double ref[3];
    double radius;
    double minor_radius; /**< Equal to `radius` for a circle. */
    double range[2];
} ssi_shape;

/** One edge of the graph. Its three splines share their degree, knots and parameter. */
typedef struct ssi_graph_curve {
    size_t start; /**< A vertex index; equal to `end` on a closed curve. */
    size_t end;
    ssi_contact contact;
    double deviation; /**< A bound on the distance from `curve` to the image of either p-curve. */
    ssi_spline curve;
    ssi_spline on_a;
    ssi_spline on_b;
    size_t turn_count;
    const ssi_turn *turns; /**< In order of t. */
    ssi_shape shape;
    size_t polyline_count;  /**< Zero unless the options set `optimisation_tolerance`. */
    const double *polyline; /**< The curve's parameters at the corners of the polyline, ends included. */
    /** NULL unless an operand is a mesh. Then the degree is 1, the p-curve on a mesh has no points, and
     * segment i lies in triangle triangles[2 i] of A and triangle triangles[2 i + 1] of B. For an
     * operand that is not a mesh the entry is SSI_NO_INDEX; on one that is, a vertex's parameters are zero.
     */
    const size_t *triangles;
} ssi_graph_curve;

/** A connected area where the surfaces coincide. */
typedef struct ssi_graph_overlap {
    size_t curve_count;   /**< Zero where two closed surfaces coincide everywhere. */
    const size_t *curves; /**< Indices of the curves that bound it. */
    double on_a[2];       /**< A point inside it. */
    double on_b[2];
    bool same_normal;
    const size_t *triangles; /**< NULL unless an operand is a mesh; then one of A and one of B in it. */
    double xyz[3];           /**< Set with `triangles`: a point inside both. */
} ssi_graph_overlap;

/** A region in which something may be missing or wrong. Boxes are {{u low, u high}, {v low, v high}}. */
typedef struct ssi_unresolved {
    double on_a[2][2];
    double on_b[2][2];
    const char *reason;
} ssi_unresolved;

/** The work that a result took. Later releases may add fields at the end. */
typedef struct ssi_statistics {
    size_t cells;           /**< Pairs of cells, and of an edge and a cell, that the search visited. */
    size_t gap_models;      /**< Polynomial bounds on the gap, built where the surfaces run close. */
    size_t critical_points; /**< Points of parallel normals that the Poincare index revealed. */
    size_t seeds;           /**< Points at which the intersection meets the edges of cells. */
    size_t evaluations;
    size_t newton_steps;
    size_t spans;
    size_t attempts; /**< Always one: no intersection is run twice. */
} ssi_statistics;

/** Accepts NULL. */
SSI_API void ssi_result_free(ssi_result *result);

SSI_API ssi_coverage ssi_result_coverage(const ssi_result *result);

/** The tolerance that was used, after defaults. */
SSI_API double ssi_result_tolerance(const ssi_result *result);

SSI_API const ssi_statistics *ssi_result_statistics(const ssi_result *result);

/* Each accessor returns NULL for an index that is out of range. */
SSI_API size_t ssi_result_vertex_count(const ssi_result *result);
SSI_API const ssi_graph_vertex *ssi_result_vertex(const ssi_result *result, size_t index);
SSI_API size_t ssi_result_curve_count(const ssi_result *result);
SSI_API const ssi_graph_curve *ssi_result_curve(const ssi_result *result, size_t index);
SSI_API size_t ssi_result_overlap_count(const ssi_result *result);
SSI_API const ssi_graph_overlap *ssi_result_overlap(const ssi_result *result, size_t index);
SSI_API size_t ssi_result_unresolved_count(const ssi_result *result);
SSI_API const ssi_unresolved *ssi_result_unresolved(const ssi_result *result, size_t index);

/* A word for each value, such as "complete", "seam", "tangent" and "circle", as in the JSON format. */
SSI_API const char *ssi_coverage_name(ssi_coverage coverage);
SSI_API const char *ssi_vertex_kind_name(ssi_vertex_kind kind);
SSI_API const char *ssi_contact_name(ssi_contact contact);
SSI_API const char *ssi_shape_type_name(ssi_shape_type type);

#ifdef __cplusplus
}
#endif

#endif
