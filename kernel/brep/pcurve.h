/* From a curve in space to its p-curve on the same parameter, and back. False means out of memory. */
#ifndef SSI_KERNEL_BREP_PCURVE_H
#define SSI_KERNEL_BREP_PCURVE_H

#include "kernel/brep/chart.h"

/* Curves are fitted to this share of the tolerance, which leaves the rest to their users. */
#define FIT_SHARE 0.1
/* The greatest distance may exceed the greatest at the samples by this factor. */
#define SAMPLING_EXCESS 1.2

typedef struct pcurve_fit {
    curve_draft curve; /* Continuous in the chart's plane, so it may leave a closed direction's domain. */
    double gap;        /* From the curve in space to its image, at equal parameters. */
    bool straight;
} pcurve_fit;

/* Projects a clamped curve that passes through no pole, though it may end within `pole_reach` of one.
 * `near`, unless NULL, is close to the foot of the curve's start, and selects the sheet and the period. */
bool ssi_pcurve_project(arena *memory, const surface_chart *chart, const ssi_spline *curve, double pole_reach,
                        const double *near, pcurve_fit *fit);

/* The greatest distance from a curve to a p-curve's image at equal parameters, by samples in the p-curve's
 * spans and the curve's. It may stop once the distance exceeds `enough`. */
double ssi_pcurve_gap(const surface_chart *chart, const ssi_spline *curve, const ssi_spline *pcurve,
                      double enough);

/* The greatest length of each derivative of the surface, at a few points of the p-curve. */
void ssi_pcurve_speeds(const surface_chart *chart, const ssi_spline *pcurve, double speed[2]);

/* Whether it passes a side of a closed direction by more than a loose edge that ends there would. */
bool ssi_pcurve_crosses_seam(const surface_chart *chart, const ssi_spline *pcurve, int direction);

/* Whether the control points lie in order on one line. */
bool ssi_pcurve_is_straight(const ssi_spline *pcurve);

typedef struct lifted_curve {
    curve_draft curve;
    ssi_shape shape;
    pcurve_fit fit; /* The same points as the given p-curve, on the curve's parameter. */
    bool reversed;  /* Both run against the given p-curve. */
} lifted_curve;

/* The image of a p-curve: exact on a plane and along most parameter lines, and fitted otherwise. */
bool ssi_pcurve_lift(arena *memory, const surface_chart *chart, const ssi_definition *definition,
                     const ssi_spline *pcurve, lifted_curve *lifted);

#endif
