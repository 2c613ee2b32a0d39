/* Curves as polylines, for the formats that have no splines. */
#ifndef SSI_EXCHANGE_FLATTEN_H
#define SSI_EXCHANGE_FLATTEN_H

#include "kernel/base/memory.h"
#include "kernel/math/vector.h"
#include "ssi/result.h"

/* A 2D curve lies in z = 0. */
typedef struct polyline {
    const vec3 *corners;
    size_t count; /* At least 2; or 0 if memory ran out, which the arena records. */
} polyline;

/* Its corners lie on the curve, and its chords stray by less than a pixel when the curve fills a screen. */
polyline ssi_flatten(arena *memory, const ssi_spline *spline);

/* The same, unless the curve brings a polyline of its own. */
polyline ssi_flatten_curve(arena *memory, const ssi_graph_curve *curve);

#endif
