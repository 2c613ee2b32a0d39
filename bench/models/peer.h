/* The same work by OpenCASCADE's BRepAlgoAPI_Section, at its defaults: it fits no splines and makes no
 * p-curves. */
#ifndef SSI_BENCH_MODELS_PEER_H
#define SSI_BENCH_MODELS_PEER_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A model against a moved copy of itself, and against a plane. */
typedef struct model_trial {
    const char *path;
    double move[3];
    double plane[4];
    size_t repeat;
} model_trial;

typedef struct model_figures {
    double seconds; /* Of processor time for the best run against the copy. Reading is not included. */
    double clash_length;
    double section_length;
} model_figures;

/* False if OpenCASCADE fails. */
bool ssi_bench_opencascade_models(const model_trial *trial, model_figures *figures);

#ifdef __cplusplus
}
#endif

#endif
