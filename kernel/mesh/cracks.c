/* Closing the cracks that round-off leaves in a soup. */
#include "kernel/base/sort.h"
#include "kernel/mesh/topology.h"

#include <float.h>
#include <string.h>

/* A crack is narrower than this share of the open edges beside it. A wider gap is a feature. */
static const double CRACK_SHARE = 1e-3;

/* An end of an open edge. */
typedef struct loose_vertex {
    double place; /* Along a direction that aligned data does not favour. */
    double reach; /* How far it may move. */
    uint32_t number;
} loose_vertex;

typedef ARRAY_OF(loose_vertex) loose_list;

static int compare_places(const void *first, const void *second)
{
    const loose_vertex *a = first, *b = second;
    if (a->place != b->place)
        return a->place < b->place ? -1 : 1;
    return (a->number > b->number) - (a->number < b->number);
}

static void find_loose_vertices(workspace *work, const ssi_triangles *mesh, const keyed_list *sides,
                                loose_list *loose)
{
    const vec3 direction = unit((vec3){1, sqrt(2), SSI_PI});
    double largest = 0;
    for (size_t i = 0; i < 3 * mesh->vertex_count; ++i)
        largest = greater(largest, fabs(mesh->points[i]));
    uint32_t *entry = ssi_work_take_indices(work, mesh->vertex_count);
    for (size_t first = 0, end = 0; entry && first < sides->count && work_goes_on(work); first = end) {
        end = equal_keys_end(sides, first);
        const uint32_t ends[2] = {sides->items[first].major, sides->items[first].minor};
        for (int k = 0; k < 2 && end - first == 1; ++k) {
            const vec3 at = vec3_load(mesh_vertex(mesh, ends[k]));
            if (entry[ends[k]] == NO_INDEX) {
                entry[ends[k]] = (uint32_t)loose->count;
                if (!WORK_PUSH(work, *loose,
                               (loose_vertex){dot(at, direction), (double)FLT_EPSILON * largest, ends[k]}))
                    return;
            }
            loose_vertex *vertex = &loose->items[entry[ends[k]]];
            vertex->reach =
                lesser(vertex->reach, CRACK_SHARE * distance(at, vec3_load(mesh_vertex(mesh, ends[1 - k]))));
        }
    }
    ssi_work_give(work, entry);
}

/* Moves each loose vertex onto an earlier one within the reach of both. */
static void snap_together(workspace *work, const loose_list *loose, double *points)
{
    for (size_t i = 1; i < loose->count && work_goes_on(work); ++i) {
        const loose_vertex *vertex = &loose->items[i];
        double *at = points + 3 * (size_t)vertex->number;
        for (size_t j = i;
             j-- > 0 && vertex->place - loose->items[j].place <= vertex->reach && work_goes_on(work);) {
            const vec3 other = vec3_load(points + 3 * (size_t)loose->items[j].number);
            if (distance(vec3_load(at), other) <= lesser(vertex->reach, loose->items[j].reach)) {
                vec3_store(other, at);
                break;
            }
        }
    }
}

bool ssi_mesh_weld_single(workspace *work, const ssi_triangles *soup, ssi_triangles *welded)
{
    keyed_list sides;
    if (!ssi_mesh_weld(work, soup, welded) || !ssi_mesh_edges(work, welded, &sides))
        return false;
    loose_list loose = {0};
    find_loose_vertices(work, welded, &sides, &loose);
    ssi_work_give(work, sides.items);
    double *points = loose.count > 0 ? ssi_work_take(work, welded->vertex_count, sizeof(double[3])) : NULL;
    if (!points)
        return work_is_sound(work);
    memcpy(points, welded->points, welded->vertex_count * sizeof(double[3]));
    watch hook = ssi_watch(&(ssi_options){sizeof(ssi_options), .allocator = &work->allocator,
                                          .cancel = work->cancel, .user = work->user});
    if (!ssi_sort(&hook, loose.items, loose.count, sizeof *loose.items, compare_places))
        work->status = watch_status(&hook, SSI_NO_MEMORY);
    snap_together(work, &loose, points);
    ssi_triangles snapped = *welded;
    snapped.points = points;
    return ssi_mesh_weld(work, &snapped, welded);
}
