/* Triangles without area that share edges lie on one line, and form a cluster. Dividing every edge of a
 * cluster at all the cluster's vertices makes the edges on its two sides match. */
#include "kernel/math/predicates.h"
#include "kernel/mesh/topology.h"

typedef struct healer {
    workspace *work;
    ssi_triangles welded;
    size_t *clusters;    /* Sets of triangles. */
    keyed_list edges;    /* The sides of the flat triangles, with the triangle as value. */
    keyed_list vertices; /* Under (cluster, vertex). */
    index_list corners, sources;
} healer;

static bool has_area(const ssi_triangles *mesh, size_t t)
{
    return ssi_facing_of(mesh_corner(mesh, t, 0), mesh_corner(mesh, t, 1), mesh_corner(mesh, t, 2)).sign != 0;
}

static bool find_clusters(healer *task)
{
    for (uint32_t t = 0; t < task->welded.triangle_count && work_goes_on(task->work); ++t) {
        const uint32_t *corners = task->welded.corners + 3 * (size_t)t;
        if (repeats_corner(corners) || has_area(&task->welded, t))
            continue;
        for (int k = 0; k < 3; ++k)
            (void)WORK_PUSH(task->work, task->edges, edge_key(corners[k], corners[after(k)], t));
    }
    if (!ssi_keyed_sort(task->work, &task->edges))
        return false;
    const keyed *edges = task->edges.items;
    for (size_t i = 1; i < task->edges.count; ++i) {
        if (same_key(edges[i - 1], edges[i]))
            unite_sets(task->clusters, edges[i - 1].value, edges[i].value);
    }
    for (size_t i = 0; i < task->edges.count; ++i) {
        const uint32_t cluster = (uint32_t)set_of(task->clusters, edges[i].value);
        (void)(WORK_PUSH(task->work, task->vertices, (keyed){cluster, edges[i].major, 0}) &&
               WORK_PUSH(task->work, task->vertices, (keyed){cluster, edges[i].minor, 0}));
    }
    return ssi_keyed_sort(task->work, &task->vertices);
}

static uint32_t cluster_of_edge(const healer *task, uint32_t from, uint32_t to)
{
    const keyed key = edge_key(from, to, 0);
    const size_t at = ssi_keyed_find(&task->edges, key);
    if (at == task->edges.count || !same_key(task->edges.items[at], key))
        return NO_INDEX;
    return (uint32_t)set_of(task->clusters, task->edges.items[at].value);
}

/* The cluster's vertex between two others that is nearest to the first, or the second if there is none. */
static uint32_t next_vertex(const healer *task, uint32_t cluster, uint32_t from, uint32_t to)
{
    const double *start = mesh_vertex(&task->welded, from);
    const int axis = dominant_axis(sub(vec3_load(mesh_vertex(&task->welded, to)), vec3_load(start)));
    for (size_t i = ssi_keyed_find(&task->vertices, (keyed){cluster, 0, 0});
         i < task->vertices.count && task->vertices.items[i].major == cluster; ++i) {
        const uint32_t vertex = task->vertices.items[i].minor;
        const double at = mesh_vertex(&task->welded, vertex)[axis],
                     end = mesh_vertex(&task->welded, to)[axis];
        if (lesser(start[axis], end) < at && at < greater(start[axis], end))
            to = vertex;
    }
    return to;
}

/* Side k is divided by cluster[k], unless that is NO_INDEX. Each level of recursion has one side less. */
static void add_divided(healer *task, const uint32_t corner[3], const uint32_t cluster[3], uint32_t source)
{
    for (int k = 0; k < 3; ++k) {
        if (cluster[k] == NO_INDEX)
            continue;
        const uint32_t end = corner[after(k)];
        for (uint32_t from = corner[k], to; from != end && work_goes_on(task->work); from = to) {
            to = next_vertex(task, cluster[k], from, end);
            const uint32_t rest[3] = {NO_INDEX, to == end ? cluster[after(k)] : NO_INDEX,
                                      from == corner[k] ? cluster[before(k)] : NO_INDEX};
            add_divided(task, (const uint32_t[]){from, to, corner[before(k)]}, rest, source);
        }
        return;
    }
    for (int k = 0; k < 3; ++k)
        (void)WORK_PUSH(task->work, task->corners, corner[k]);
    (void)WORK_PUSH(task->work, task->sources, source);
}

bool ssi_mesh_heal(workspace *work, const ssi_triangles *mesh, ssi_triangles *healed)
{
    healer task = {.work = work, .clusters = work_make_sets(work, mesh->triangle_count)};
    if (!task.clusters || !ssi_mesh_weld(work, mesh, &task.welded) || !find_clusters(&task))
        return false;
    for (uint32_t t = 0; t < mesh->triangle_count && work_goes_on(work); ++t) {
        if (!has_area(&task.welded, t))
            continue;
        const uint32_t *corner = task.welded.corners + 3 * (size_t)t;
        uint32_t cluster[3];
        for (int k = 0; k < 3; ++k)
            cluster[k] = cluster_of_edge(&task, corner[k], corner[after(k)]);
        add_divided(&task, corner, cluster, t);
    }
    ssi_work_give(work, task.clusters);
    *healed = (ssi_triangles){task.welded.vertex_count, task.welded.points, task.sources.count,
                              task.corners.items, task.sources.items};
    return work_is_sound(work);
}
