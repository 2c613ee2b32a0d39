/* One intersection of two meshes, as the benchmark compares it. */
#ifndef SSI_BENCH_MESHES_CONTENDER_H
#define SSI_BENCH_MESHES_CONTENDER_H

#include "ssi/mesh.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct mesh_run {
    size_t polylines, segments;
    double length;
    double seconds; /* Of the processor, at best. */
    size_t peak_bytes;
} mesh_run;

/* The time leaves out building CGAL's half-edge meshes. It is zero if CGAL refuses them. */
mesh_run ssi_bench_cgal_meshes(const ssi_triangles *a, const ssi_triangles *b, int repeats);

#ifdef __cplusplus
}
#endif

#endif
