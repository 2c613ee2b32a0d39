/* The same cut by OpenCASCADE's BRepAlgoAPI_Cut, on one thread, without its history or a check. */
#ifndef SSI_BENCH_BOOLEAN_PEER_H
#define SSI_BENCH_BOOLEAN_PEER_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Each time is the best of so many runs. */
enum {
    CUT_RUNS = 3
};

typedef struct cut_figures {
    double seconds; /* Of processor time. Reading and measuring are not included. */
    double volume;
} cut_figures;

/* Reads a STEP file and cuts a moved copy from it. False if OpenCASCADE fails. */
bool ssi_bench_opencascade_cut(const char *path, const double move[3], cut_figures *figures);

#ifdef __cplusplus
}
#endif

#endif
