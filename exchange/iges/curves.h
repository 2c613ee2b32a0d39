/* Curve entities as NURBS. */
#ifndef SSI_EXCHANGE_IGES_CURVES_H
#define SSI_EXCHANGE_IGES_CURVES_H

#include "exchange/iges/placement.h"

/* A range that cuts less than this share from a domain is that domain, written with fewer digits. */
static const double iges_range_round_off = 1e-7;

/* How the standard's parameter of a curve relates to its spline's. */
typedef enum iges_pace {
    IGES_PACE_SAME = 0,
    IGES_PACE_ANGLE = 1,  /* It is an angle, which agrees with the spline's parameter only at the knots. */
    IGES_PACE_UNKNOWN = 2 /* On a parabola or hyperbola. */
} iges_pace;

/* One curve that is not composite. */
typedef struct iges_piece {
    ssi_spline spline; /* Valid, clamped and in 3D. */
    ssi_shape shape;
    iges_pace pace;
    double start; /* Of its domain in the spline of an iges_curve. */
} iges_piece;

typedef ARRAY_OF(iges_piece) iges_path;

/* Appends the pieces of the curve that parameter `index` of `holder` points to. They are placed by their own
 * transforms and then by `outer`. */
ssi_status ssi_iges_follow_path(iges_file *file, const iges_entity *holder, size_t index,
                                const ssi_placement *outer, arena *memory, iges_path *path);

/* A curve as one spline, on which a surface or an edge is built. */
typedef struct iges_curve {
    ssi_spline spline;
    ssi_shape shape;
    iges_path path; /* Its pieces, whose domains follow each other in the spline's. */
    double start;   /* The standard's parameter at the start of the spline. */
    iges_pace pace; /* The most troublesome among the pieces. */
} iges_curve;

ssi_status ssi_iges_follow_curve(iges_file *file, const iges_entity *holder, size_t index,
                                 const ssi_placement *outer, arena *memory, iges_curve *curve);

/* The spline's parameter where the standard's, counted from the spline's first knot, is t.
 * @param rate  Receives its derivative. */
double ssi_iges_spline_parameter(const iges_curve *curve, double t, double *rate);

/* In the entity's own coordinates: a circular arc (100) and a conic arc (104). */
ssi_status ssi_iges_read_arc(const iges_file *file, const iges_entity *entity, arena *memory,
                             iges_piece *piece);
ssi_status ssi_iges_read_conic(const iges_file *file, const iges_entity *entity, arena *memory,
                               iges_piece *piece);

/* The Bezier points of a + b s + c s^2 + d s^3 over 0 <= s <= width, in place of {a, b, c, d}. */
void ssi_iges_cubic_to_bezier(double coefficients[4], double width);

/* The 3 * segments + 5 knots of cubic Bezier segments between these breaks. */
void ssi_iges_cubic_knots(const double *breaks, size_t segments, double *knots);

/* The weights, or NULL if they are all alike, as when a writer of polynomials leaves them zero. */
const double *ssi_iges_weights_if_rational(const double *weights, size_t count);

#endif
