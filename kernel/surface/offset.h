/* Offsets that have no closed form: S + distance N, for the unit normal N of a base S. */
#ifndef SSI_KERNEL_SURFACE_OFFSET_H
#define SSI_KERNEL_SURFACE_OFFSET_H

#include "kernel/surface/fit.h"

/* The offset has its base's origin and spans. */
typedef struct offset_form {
    source_form traits;
    ssi_surface base; /* In the offset's arena, and never an offset itself. */
    double distance;
    /* Where Su x Sv vanishes on the first or last line of a direction, as at a pole: the width of the band in
     * which the normal is extrapolated. Else 0. */
    double band[2][2];
} offset_form;

/* Sets the bands, once the base is set. */
void ssi_offset_find_bands(offset_form *form);

surface_evaluator ssi_offset_evaluate;

/* For a base with exact nets. */
error_prover ssi_offset_prove;

#endif
