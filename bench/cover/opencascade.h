/* OpenCASCADE's BRepMesh, on its own reading of a file. */
#ifndef SSI_BENCH_COVER_OPENCASCADE_H
#define SSI_BENCH_COVER_OPENCASCADE_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct mesh_score {
    double seconds;
    size_t triangles;
    double deviation; /* Measured. */
} mesh_score;

/* Meshes a STEP or IGES file on one thread. Reading is not timed. False if there is no mesh.
 * @param steps  As for audit_deviation(). */
bool cover_mesh_by_opencascade(const char *path, double chord, double angle, int steps, mesh_score *score);

#ifdef __cplusplus
}
#endif

#endif
