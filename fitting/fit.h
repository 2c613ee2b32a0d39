/* Fits spans to a curve that can be sampled, re-sampling each interval until it is near enough. */
#ifndef SSI_FITTING_FIT_H
#define SSI_FITTING_FIT_H

#include "fitting/span.h"

/* How far a point of a span is from the curve. */
typedef struct fit_error {
    double deviation; /* The length to report. */
    double share;     /* Of all that is allowed; the point passes at 1 or less. */
} fit_error;

typedef struct fit_source {
    void *user;
    /* Turns a guess (its value, and its direction in space) into a sample; false if the curve is not there.
     */
    bool (*sample)(void *user, fit_sample *guess);
    fit_error (*measure)(void *user, const double value[FIT_DIMENSION]);
    /* The extra coordinates are held in these ranges. */
    double low[FIT_DIMENSION - FIT_EXTRA];
    double high[FIT_DIMENSION - FIT_EXTRA];
    /* The samples are exact and the curve is analytic between them, so the error has a known shape. */
    bool smooth;
} fit_source;

enum {
    MAX_FIT_DEPTH = 4,
    MAX_FIT_SPANS = 1 << MAX_FIT_DEPTH
};

typedef struct fit_result {
    fit_span spans[MAX_FIT_SPANS];
    int count;
    double first_share; /* The error of a single span over the interval, for choosing the next one. */
} fit_result;

/* Holds the span in range, sets its deviation and returns its greatest share of the allowed error. */
double ssi_fit_measure(const fit_source *source, fit_span *span);

/* Fails if the curve cannot be sampled, or needs more than MAX_FIT_SPANS spans. */
bool ssi_fit_interval(const fit_source *source, const fit_sample *from, const fit_sample *to,
                      fit_result *result);

#endif
