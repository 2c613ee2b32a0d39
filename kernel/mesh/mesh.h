/* The mesh object. */
#ifndef SSI_KERNEL_MESH_MESH_H
#define SSI_KERNEL_MESH_MESH_H

#include "kernel/base/limits.h"
#include "kernel/math/predicates.h"
#include "ssi/mesh.h"

struct ssi_mesh {
    ssi_allocator allocator;
    ssi_triangles view; /* The arrays follow the struct in its block. */
    box3 box;
};

static inline const double *mesh_vertex(const ssi_triangles *mesh, size_t vertex)
{
    return mesh->points + 3 * vertex;
}

static inline const double *mesh_corner(const ssi_triangles *mesh, size_t triangle, int corner)
{
    return mesh_vertex(mesh, mesh->corners[3 * triangle + (size_t)corner]);
}

/* The largest coordinate, by magnitude. */
double ssi_mesh_reach(const ssi_mesh *mesh);

#endif
