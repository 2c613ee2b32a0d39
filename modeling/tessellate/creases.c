/* Creases as fixed edges. Refinement alone would approach a fold only slowly, as the distance of a triangle
 * across it falls with the triangle's size and not with its square. The outline already has a node wherever
 * it meets a crease. */
#include "kernel/base/sort.h"
#include "modeling/tessellate/face.h"

typedef struct crease_vertex {
    int joint;
    double along;
    int node;
} crease_vertex;

static int compare_crease_vertices(const void *first, const void *second)
{
    const crease_vertex *a = first;
    const crease_vertex *b = second;
    if (a->joint != b->joint)
        return a->joint < b->joint ? -1 : 1;
    return a->along != b->along ? (a->along > b->along) - (a->along < b->along) : a->node - b->node;
}

static bool has_crossing_as_corner(const face_work *work, int triangle, const int joints[2])
{
    for (int edge = 3 * triangle; edge < 3 * triangle + 3; ++edge) {
        const double *at = node_at(&work->plane, edge_from(&work->plane, edge));
        if (ssi_crease_at(work->surface, 0, at[0]) == joints[0] &&
            ssi_crease_at(work->surface, 1, at[1]) == joints[1])
            return true;
    }
    return false;
}

/* Adds a node where two joints cross inside the face, if both are creases. */
static bool add_crossing(face_work *work, const int joints[2])
{
    delaunay *plane = &work->plane;
    double uv[2];
    for (int direction = 0; direction < 2; ++direction) {
        uv[direction] = work->face->surface->axes[direction].joints[joints[direction]].at;
        if (ssi_crease_at(work->surface, direction, uv[direction]) != joints[direction])
            return true;
    }
    const int triangle =
        ssi_delaunay_locate(plane, uv, plane->nodes.items[plane->nodes.count - 1].edge / 3, false);
    if (triangle == NONE || plane->triangles.items[triangle].winding == 0 ||
        has_crossing_as_corner(work, triangle, joints))
        return true;
    const spot place = ssi_face_surface_spot(work->surface, uv);
    if (ssi_delaunay_insert(plane, node_of_spot(&place), triangle) == (int)work->nodes.count)
        (void)ARRAY_PUSH(&work->context->memory, work->nodes, (face_node){place, NONE, 0});
    return !work->context->memory.failed;
}

/* Joins the nodes along each crease of one direction. A piece that the outline blocks is left out. */
static bool fix_creases(face_work *work, int direction)
{
    delaunay *plane = &work->plane;
    ARRAY_OF(crease_vertex) on_creases = {0};
    for (int node = FRAME_NODES; node < (int)plane->nodes.count; ++node) {
        const double *at = node_at(plane, node);
        const crease_vertex vertex = {ssi_crease_at(work->surface, direction, at[direction]),
                                      at[1 - direction], node};
        if (vertex.joint != NONE && !ARRAY_PUSH(&work->context->memory, on_creases, vertex))
            return false;
    }
    sort_items(on_creases.items, on_creases.count, sizeof *on_creases.items, compare_crease_vertices);
    for (size_t i = 1; i < on_creases.count; ++i)
        if (on_creases.items[i - 1].joint == on_creases.items[i].joint)
            (void)ssi_delaunay_fix(plane, on_creases.items[i - 1].node, on_creases.items[i].node,
                                   CREASE_SEGMENT, 0);
    return !work->context->memory.failed;
}

bool ssi_tessellate_creases(face_work *work)
{
    if (!work->surface->creased)
        return true;
    const surface_axis *axes = work->face->surface->axes;
    for (int i = 1; i < axes[0].spans; ++i)
        for (int j = 1; j < axes[1].spans; ++j)
            if (!add_crossing(work, (const int[]){i, j}))
                return false;
    if (!fix_creases(work, 0) || !fix_creases(work, 1))
        return false;
    ssi_delaunay_relax(&work->plane);
    return !context_must_stop(work->context);
}
