/* A surface unrolled on its parameter plane: closed directions repeat, and points can be inverted.
 * Positions here are in model coordinates. */
#ifndef SSI_KERNEL_BREP_CHART_H
#define SSI_KERNEL_BREP_CHART_H

#include "kernel/brep/model.h"
#include "kernel/surface/analytic.h"
#include "kernel/surface/invert.h"

/* The least tolerance, as a share of the largest coordinate. */
#define LEAST_TOLERANCE 1e-11

/* A side of the domain that is one point in space. */
typedef struct chart_pole {
    bool exists;
    vec3 point;
    double spread;
} chart_pole;

typedef struct surface_chart {
    const ssi_surface *surface; /* NULL if `form` serves instead. */
    analytic_form form;
    double domain[2][2];    /* Infinite along an endless direction. */
    double period[2];       /* The width of a closed direction, else 0. */
    chart_pole poles[2][2]; /* poles[d][side] is where parameter d equals domain[d][side]. */
    double tolerance;       /* Below this, distances are not told apart. */
    watch *hook; /* Optional. Evaluations tell it, and searches and fits stop once it is cancelled. */
} surface_chart;

/* The chart of a bounded surface, which closes and has poles where it does to within the tolerance, or to
 * within `slop` times its width there. Set `period` to 0 afterwards to stay within the domain. */
surface_chart ssi_chart_of_surface(const ssi_surface *surface, double tolerance, double slop);

/* The chart of a form in model coordinates. A cone, or a torus that meets its axis, is held to the sheet on
 * which `v` lies. */
surface_chart ssi_chart_of_form(const analytic_form *form, double v, double tolerance);

static inline bool chart_is_plane(const surface_chart *chart)
{
    return !chart->surface && chart->form.type == SSI_PLANE;
}

/* The multiple of a closed direction's period that brings `value` nearest to `near`; else 0. */
static inline double chart_shift(const surface_chart *chart, int direction, double value, double near)
{
    const double period = chart->period[direction];
    return period > 0 ? period * round((near - value) / period) : 0;
}

/* Up to first derivatives. Open directions are clamped. */
void ssi_chart_jet(const surface_chart *chart, const double uv[2], int order, surface_jet *jet);

vec3 ssi_chart_point(const surface_chart *chart, const double uv[2]);

/* Moves uv to a foot of the point near it, and returns the distance. */
double ssi_chart_descend(const surface_chart *chart, vec3 point, double uv[2]);

/* Writes the foot that is nearest to the point, and returns the distance. */
double ssi_chart_invert(const surface_chart *chart, vec3 point, double uv[2]);

/* The pole within `reach` of a point, as 2 d + side; or -1. */
int ssi_chart_pole_near(const surface_chart *chart, vec3 point, double reach);

#endif
