/* The thresholds of the engine. Each follows from the tolerance T, from round-off or from the local shape;
 * none is a share of a surface's size. */
#ifndef SSI_PAIR_LIMITS_H
#define SSI_PAIR_LIMITS_H

#include "kernel/math/vector.h"
#include "ssi/options.h"

/* Lengths. The gaps rise, contact < hold < capture, so that a later stage never has to prove again, at the
 * same value, what an earlier one only just proved. */
typedef struct limits {
    double contact;   /* A cell is cleared only where the gap exceeds this. */
    double hold;      /* A cell is in contact where the gap is within this. */
    double capture;   /* A path is in contact within this. It runs midway, so that is under 2 T. */
    double deepest;   /* A hole that is nowhere deeper than this may be filled. */
    double core;      /* What remains of a contact at this gap tells a point from a curve. */
    double overhang;  /* How far beyond a cell's edge a point still lies over the cell. */
    double margin;    /* How far outside a leaf a node still belongs to it; above `overhang`. */
    double merge;     /* Nodes this near are one. A curve ends within T of its vertex, so it is under T. */
    double speck;     /* A branch this short is a point: each of its ends is uncertain by several T. */
    double fit;       /* The deviation allowed to a span, beyond any gap. */
    double deviation; /* The deviation allowed in all. */
    double converged; /* A Newton step this short is the last. */
    double noise;     /* The round-off in a position. */
} limits;

static inline limits derive_limits(const ssi_options *options, double noise)
{
    const double contact = lesser(options->same_point_tolerance, 0.8 * options->tolerance);
    const double fit = lesser(0.97 * options->curve_tolerance, 8 * contact);
    return (limits){.contact = contact,
                    .hold = 1.6 * contact,
                    .capture = 2 * contact,
                    .deepest = 2.3 * contact,
                    .core = contact / 16,
                    .overhang = 0.7 * contact,
                    .margin = 0.85 * contact,
                    .merge = 1.125 * contact,
                    .speck = 10 * contact,
                    .fit = fit,
                    .deviation = 0.98 * options->tolerance,
                    .converged = greater(lesser(fit, contact) / 100, 2 * noise),
                    .noise = noise};
}

/* Slopes, which are sines of the angle between the surfaces. */

/* Above this, a little under a degree, a curve must be within tolerance of the true curve. */
#define STEEP_SLOPE 0.015

/* Above this, the pyramids of normals may show a crossing. Below it only a model of the gap can tell that
 * from a contact. */
#define PLAIN_SLOPE 1e-3

/* Ratios within one contact. */

/* A gap that grows as the power k of the distance from a point falls to `core` at 25^(-1/k) of the way out.
 * So up to k = 11 the core is shorter than this many times the fringe beyond it, and the contact is a point.
 */
#define CORE_OVER_FRINGE 3.0

/* For the same powers, doubling the gap takes more than this factor in distance. An overlap ends faster. */
#define OVERLAP_SPREAD 1.065

/* A contact is a curve only where it is longer than this many times its width. */
#define LENGTH_OVER_WIDTH 2.0

/* Two curves that leave a vertex at less than this angle, in radians, from opposite ways are one. */
#define CORNER_ANGLE 1e-3

#endif
