/* Cubic splines that follow a function of one parameter, on that same parameter. They stand in where the
 * standard's parameter, an angle or a length, is not one that a NURBS can have. */
#ifndef SSI_EXCHANGE_IGES_HERMITE_H
#define SSI_EXCHANGE_IGES_HERMITE_H

#include "exchange/iges/file.h"
#include "ssi/spline.h"

enum {
    HERMITE_DIMENSION = 6
};

typedef struct hermite_sample {
    double value[HERMITE_DIMENSION], slope[HERMITE_DIMENSION];
} hermite_sample;

typedef struct hermite_source {
    const void *user;
    void (*sample)(const void *user, double t, hermite_sample *sample);
    size_t dimension;
    double tolerance;
    const double *breaks; /* They never decrease, and include the ends and any known corners. */
    size_t break_count;
} hermite_source;

/* The spline has the source's dimension. SSI_BAD_INPUT if the function is too rough to follow. */
ssi_status ssi_iges_fit_hermite(const iges_file *file, const hermite_source *source, arena *memory,
                                ssi_spline *spline);

#endif
