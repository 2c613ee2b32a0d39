/* The order in which p-curves leave one place of a face's domain. */
#ifndef SSI_MODELING_IMPRINT_RADIAL_ORDER_H
#define SSI_MODELING_IMPRINT_RADIAL_ORDER_H

#include "kernel/brep/model.h"

/* One end of a p-curve. */
typedef struct leaving_curve {
    size_t half; /* The caller's number for it. */
    const ssi_spline *pcurve;
    int end;
    double reach;   /* Scratch: how far the curve gets. */
    double heading; /* Scratch. */
} leaving_curve;

typedef struct vertex_star {
    const ssi_surface *surface;
    const ssi_coedge *pole; /* The face's coedge along it, if the place is a pole; else NULL. */
    double noise;           /* How far a curve may lie from where it should, in space. */
    size_t count;
    leaving_curve *rays;
} vertex_star;

/* Sorts the rays counter-clockwise in (u, v). They must not cross each other. */
void ssi_sort_radially(const vertex_star *place);

/* The parameter that varies along a pole. */
static inline int pole_direction(const ssi_coedge *pole)
{
    const double *from = coedge_corner(pole, 0), *to = coedge_corner(pole, 1);
    return fabs(to[1] - from[1]) > fabs(to[0] - from[0]);
}

/* 1 if the loop runs the way that this parameter rises, else -1. */
static inline double pole_sense(const ssi_coedge *pole)
{
    const int along = pole_direction(pole);
    return coedge_corner(pole, 1)[along] > coedge_corner(pole, 0)[along] ? 1 : -1;
}

#endif
