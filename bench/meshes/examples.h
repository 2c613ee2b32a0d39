/* The examples of Lo and Wang and of Jean and Hamann, made from formulas, and a graded pair. */
#ifndef SSI_BENCH_MESHES_EXAMPLES_H
#define SSI_BENCH_MESHES_EXAMPLES_H

#include "ssi/mesh.h"

typedef struct mesh_example {
    const char *name;
    /* The number of triangles is about proportional to `size`; 1 is the full size. */
    void (*make)(double size, ssi_mesh *pair[2]);
} mesh_example;

/* NULL after the last. */
const mesh_example *ssi_bench_mesh_example(size_t index);

#endif
