/* OpenCASCADE's STEP reader, for comparison. */
#ifndef SSI_BENCH_STEP_OPENCASCADE_H
#define SSI_BENCH_STEP_OPENCASCADE_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Reads a file into a shape, with the default settings, and frees it. False on failure. */
bool ssi_bench_opencascade_read_step(const char *path);

#ifdef __cplusplus
}
#endif

#endif
