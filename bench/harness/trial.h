/* One library on one pair of surfaces, in a process of its own. */
#ifndef SSI_BENCH_HARNESS_TRIAL_H
#define SSI_BENCH_HARNESS_TRIAL_H

#include "bench/harness/meter.h"
#include "ssi/exchange.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bench_pair {
    const ssi_document *document;
    size_t index[2];
    const ssi_nurbs *nurbs[2]; /* The same surfaces as NURBS. */
    double tolerance;
} bench_pair;

/* Intersects the pair once, from scratch, into 3D curves with both p-curves, and sets *seconds to the time
 * for that. Then, unless the meter is NULL, gives it each curve. False if the library reports a failure. */
typedef bool contender_run(const bench_pair *pair, curve_meter *meter, double *seconds);

typedef enum trial_outcome {
    TRIAL_ANSWERED,
    TRIAL_FAILED,
    TRIAL_CRASHED,
    TRIAL_TIMED_OUT
} trial_outcome;

typedef struct trial {
    trial_outcome outcome;
    double seconds; /* The best run. */
    curve_totals totals;
} trial;

/* Each of the `repeat` runs may take `limit` seconds. */
trial ssi_bench_try(contender_run *run, const bench_pair *pair, size_t repeat, unsigned limit);

/* A monotonic clock, in seconds. */
double ssi_bench_now(void);

#ifdef __cplusplus
}
#endif

#endif
