/* Which vertices are one, and which triangles are neighbours. */
#ifndef SSI_KERNEL_MESH_TOPOLOGY_H
#define SSI_KERNEL_MESH_TOPOLOGY_H

#include "kernel/mesh/indices.h"
#include "kernel/mesh/mesh.h"

/* The same triangles, in the same order, over vertices that are all used and all different. The new arrays
 * are in the workspace; the tags are shared. False on failure. */
bool ssi_mesh_weld(workspace *work, const ssi_triangles *soup, ssi_triangles *welded);

/* As ssi_mesh_weld(), for a soup in single precision. It also closes the cracks left where one point was
 * rounded in two ways, as 0 and 1e-17 are. Only the ends of open edges move, and only by that round-off. */
bool ssi_mesh_weld_single(workspace *work, const ssi_triangles *soup, ssi_triangles *welded);

static inline bool repeats_corner(const uint32_t corners[3])
{
    return corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0];
}

/* The neighbour relation of a welded mesh: side k of triangle t, from corner k to the next, is the value
 * 3 t + k under its edge_key(), sorted. So each group of equal keys is an edge with all the triangles round
 * it. Triangles that repeat a corner are left out. False on failure. */
bool ssi_mesh_edges(workspace *work, const ssi_triangles *welded, keyed_list *sides);

/* Also finds the middle of an open edge, if there is one. False on failure. */
bool ssi_mesh_survey(workspace *work, const ssi_triangles *mesh, ssi_mesh_measures *measures, vec3 *opening);

/* A triangle whose three different corners lie on a line can be all that joins a long edge to two short
 * ones. This gives the same surface without any triangle of zero area, with such long edges divided so that
 * it is as closed as before. Its tags are the triangles of `mesh`. False on failure. */
bool ssi_mesh_heal(workspace *work, const ssi_triangles *mesh, ssi_triangles *healed);

#endif
