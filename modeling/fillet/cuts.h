/* The curves along which the supports are trimmed. Each is given in the direction of the spine, or as a way
 * round the blend's footprint that continues it. Points of a domain have z = 0. False means out of memory. */
#ifndef SSI_MODELING_FILLET_CUTS_H
#define SSI_MODELING_FILLET_CUTS_H

#include "kernel/brep/chart.h"
#include "modeling/fillet/context.h"
#include "ssi/trim.h"

/* Of a period: a point that is meant to be on a seam misses it by less. */
#define SEAM_WAVER 1e-9

typedef struct cutting {
    const ssi_fillet *fillet;
    arena memory;
    ARRAY_OF(ssi_cut) cuts;
    int side; /* The support that is being cut, */
    const ssi_face *face;
    surface_chart chart; /* and its surface. */
} cutting;

static inline vec3 held_in_domain(const surface_chart *chart, vec3 point)
{
    return (vec3){clamp(point.x, chart->domain[0][0], chart->domain[0][1]),
                  clamp(point.y, chart->domain[1][0], chart->domain[1][1]), 0};
}

/* Whether a point lies beyond a seam by more than a share of the period. */
static inline bool passes_seam(const surface_chart *chart, vec3 point, double waver)
{
    const vec3 excess = sub(point, held_in_domain(chart, point));
    return (chart->period[0] > 0 && fabs(excess.x) > waver * chart->period[0]) ||
           (chart->period[1] > 0 && fabs(excess.y) > waver * chart->period[1]);
}

/* With `against`, the curves are given the other way round. */
bool ssi_fillet_cut_along(cutting *work, const ssi_spline *curve, const ssi_spline *pcurve, bool against);

/* The same for a p-curve alone, which is passed over if its image is a point. */
bool ssi_fillet_cut_pcurve(cutting *work, const ssi_spline *pcurve, bool against);

bool ssi_fillet_cut_segment(cutting *work, vec3 from, vec3 to);

/* Joins two points of the domain, across a seam if that is the shorter way, or along one. */
bool ssi_fillet_cut_bridge(cutting *work, vec3 from, vec3 to);

/* Follows a ray in the domain to its border. */
vec3 ssi_fillet_border_along(const cutting *work, vec3 from, vec3 direction);

/* Whether no blend carries on from one end of a blend. */
bool ssi_fillet_end_is_loose(const cutting *work, const ssi_blend *blend, int end);

/* Adds the rest of the outline of the strip that a blend covers: its far side, and its loose ends. */
bool ssi_fillet_cut_strip(cutting *work, const ssi_blend *blend);

#endif
