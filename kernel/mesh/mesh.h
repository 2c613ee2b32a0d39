/* The mesh object. */
#ifndef SSI_KERNEL_MESH_MESH_H
#define SSI_KERNEL_MESH_MESH_H

#include "kernel/limits.h"
#include "kernel/vector.h"
#include "ssi/mesh.h"

/* Coordinates are zero or between these in magnitude, which holds every single-precision number. So no
 * product in a floating-point filter overflows or underflows, and exact numbers have a bounded length. */
#define MESH_LEAST_COORDINATE 1e-60
#define MESH_GREATEST_COORDINATE 1e50

struct ssi_mesh {
    ssi_allocator allocator;
    ssi_triangles view; /* The arrays follow the struct in its block. */
    box3 box;
};

/* Zero, and never minus zero, for what is too small to keep. Equal coordinates then have equal bits. */
static inline double flush_coordinate(double value)
{
    return fabs(value) < MESH_LEAST_COORDINATE ? 0 : value;
}

static inline const double *mesh_vertex(const ssi_triangles *mesh, size_t vertex)
{
    return mesh->points + 3 * vertex;
}

static inline const double *mesh_corner(const ssi_triangles *mesh, size_t triangle, int corner)
{
    return mesh_vertex(mesh, mesh->corners[3 * triangle + (size_t)corner]);
}

static inline bool same_position(const double a[3], const double b[3])
{
    return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
}

/* The next and the previous of three corners or axes. */
static inline int after(int k)
{
    return k == 2 ? 0 : k + 1;
}

static inline int before(int k)
{
    return k == 0 ? 2 : k - 1;
}

/* Its length is twice the triangle's area. */
static inline vec3 triangle_normal(const double a[3], const double b[3], const double c[3])
{
    return cross(sub(vec3_load(b), vec3_load(a)), sub(vec3_load(c), vec3_load(a)));
}

/* The largest coordinate, by magnitude. */
double ssi_mesh_reach(const ssi_mesh *mesh);

#endif
