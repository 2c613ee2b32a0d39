/* Meshes from formulas, for the tests and the benchmark. Each ends the program if memory runs out. */
#ifndef SSI_TESTS_SSI_MESH_SHAPES_H
#define SSI_TESTS_SSI_MESH_SHAPES_H

#include "kernel/math/vector.h"
#include "ssi/mesh.h"

/* A point for s and t in [0, 1]. */
typedef vec3 sheet_map(const void *user, double s, double t);

/* Two triangles for each cell, less those that repeat a point, facing along d/ds x d/dt. Equal points are
 * one vertex. */
ssi_mesh *sheet_mesh(sheet_map *map, const void *user, size_t cells_s, size_t cells_t);

/* corner + s along_s + t along_t */
ssi_mesh *flat_mesh(vec3 corner, vec3 along_s, vec3 along_t, size_t cells);

/* These are closed and face out. A ball has 4 n (n - 1) triangles, and its radius varies by the share
 * `lumps`. A torus has 4 n^2. */
ssi_mesh *ball_mesh(vec3 centre, double radius, double lumps, size_t n);
ssi_mesh *torus_mesh(vec3 centre, vec3 axis, double radius, double minor_radius, size_t n);
ssi_mesh *box_mesh(vec3 low, vec3 high);

/* Three points for each triangle. */
ssi_mesh *soup_mesh(const vec3 *corners, size_t triangle_count);

/* One mesh of several, which it frees. */
ssi_mesh *joined_mesh(ssi_mesh *const *parts, size_t count);

#endif
