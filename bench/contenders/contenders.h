/* The libraries that can be raced. Each function is a contender_run. */
#ifndef SSI_BENCH_CONTENDERS_CONTENDERS_H
#define SSI_BENCH_CONTENDERS_CONTENDERS_H

#include "bench/harness/trial.h"

#ifdef __cplusplus
extern "C" {
#endif

bool ssi_bench_run_ssi(const bench_pair *pair, curve_meter *meter, double *seconds);
bool ssi_bench_run_opencascade(const bench_pair *pair, curve_meter *meter, double *seconds);
bool ssi_bench_run_sisl(const bench_pair *pair, curve_meter *meter, double *seconds);

#ifdef __cplusplus
}
#endif

#endif
