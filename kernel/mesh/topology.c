#include "kernel/mesh/topology.h"

#include "kernel/base/error.h"
#include "kernel/base/hash_table.h"
#include "kernel/base/options.h"

/* The different positions seen so far. */
typedef struct position_table {
    hash_table known;
    double *points;
    uint32_t count;
    const double *sought;
} position_table;

static bool is_sought_position(const void *positions, uint32_t index)
{
    const position_table *table = positions;
    return same_position(table->points + 3 * (size_t)index, table->sought);
}

static uint32_t number_position(position_table *table, const double xyz[3])
{
    table->sought = xyz;
    uint32_t *slot = hash_table_find(&table->known, hash_position(xyz), is_sought_position, table);
    if (*slot == HASH_EMPTY) {
        memcpy(table->points + 3 * (size_t)table->count, xyz, sizeof(double[3]));
        *slot = table->count++;
    }
    return *slot;
}

bool ssi_mesh_weld(workspace *work, const ssi_triangles *soup, ssi_triangles *welded)
{
    const size_t size = hash_table_size(soup->vertex_count);
    position_table table = {.known = {ssi_work_take_indices(work, size), size},
                            .points = ssi_work_take(work, soup->vertex_count, sizeof(double[3]))};
    uint32_t *numbers = ssi_work_take_indices(work, soup->vertex_count);
    uint32_t *corners = ssi_work_take(work, soup->triangle_count, sizeof(uint32_t[3]));
    if (!table.known.slots || !table.points || !numbers || !corners)
        return false;
    for (size_t i = 0; i < 3 * soup->triangle_count && work_goes_on(work); ++i)
        numbers[soup->corners[i]] = 0;
    for (size_t i = 0; i < soup->vertex_count && work_goes_on(work); ++i) {
        if (numbers[i] != NO_INDEX)
            numbers[i] = number_position(&table, mesh_vertex(soup, i));
    }
    for (size_t i = 0; i < 3 * soup->triangle_count && work_goes_on(work); ++i)
        corners[i] = numbers[soup->corners[i]];
    *welded = (ssi_triangles){table.count, table.points, soup->triangle_count, corners, soup->tags};
    ssi_work_give(work, numbers);
    ssi_work_give(work, table.known.slots);
    return ssi_work_poll(work);
}

bool ssi_mesh_edges(workspace *work, const ssi_triangles *welded, keyed_list *sides)
{
    *sides = (keyed_list){.items = ssi_work_take(work, welded->triangle_count, sizeof(keyed[3]))};
    if (!sides->items)
        return false;
    for (uint32_t t = 0; t < welded->triangle_count && work_goes_on(work); ++t) {
        const uint32_t *corners = welded->corners + 3 * (size_t)t;
        for (int k = 0; k < 3 && !repeats_corner(corners); ++k)
            sides->items[sides->count++] = edge_key(corners[k], corners[after(k)], 3 * t + (uint32_t)k);
    }
    sides->capacity = sides->count;
    return work_is_sound(work) && ssi_keyed_sort(work, sides);
}

static void count_edges(workspace *work, const ssi_triangles *welded, const keyed_list *sides, size_t *shells,
                        ssi_mesh_measures *measures, vec3 *opening)
{
    for (size_t first = 0, end = 0; first < sides->count && work_goes_on(work); first = end) {
        end = equal_keys_end(sides, first);
        const keyed edge = sides->items[first];
        size_t rising = 0;
        for (size_t i = first; i < end; ++i) {
            rising += welded->corners[sides->items[i].value] == edge.major;
            unite_sets(shells, edge.value / 3, sides->items[i].value / 3);
        }
        measures->non_manifold_edges += end - first > 2;
        if (2 * rising != end - first && measures->open_edges++ == 0)
            *opening = lerp(vec3_load(mesh_vertex(welded, edge.major)),
                            vec3_load(mesh_vertex(welded, edge.minor)), 0.5);
    }
}

bool ssi_mesh_survey(workspace *work, const ssi_triangles *mesh, ssi_mesh_measures *measures, vec3 *opening)
{
    *measures = (ssi_mesh_measures){0};
    ssi_triangles welded;
    keyed_list sides;
    size_t *shells = work_make_sets(work, mesh->triangle_count);
    if (!shells || !ssi_mesh_weld(work, mesh, &welded) || !ssi_mesh_edges(work, &welded, &sides))
        return false;
    count_edges(work, &welded, &sides, shells, measures, opening);
    measures->closed = measures->open_edges == 0;
    for (uint32_t t = 0; t < welded.triangle_count && work_goes_on(work); ++t) {
        if (repeats_corner(welded.corners + 3 * (size_t)t))
            continue;
        const double *corner = mesh_corner(&welded, t, 0);
        const vec3 normal = triangle_normal(corner, mesh_corner(&welded, t, 1), mesh_corner(&welded, t, 2));
        measures->area += norm(normal) / 2;
        /* Cones from a vertex, not from the origin, so that a distant part loses no digits. */
        if (measures->closed)
            measures->volume += dot(normal, sub(vec3_load(corner), vec3_load(welded.points))) / 6;
        measures->shells += shells[t] == t;
    }
    ssi_work_give(work, sides.items);
    ssi_work_give(work, shells);
    return work_is_sound(work);
}

ssi_status ssi_mesh_measure(const ssi_mesh *mesh, const ssi_options *options, ssi_mesh_measures *measures,
                            ssi_error *error)
{
    if (!mesh || !measures)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", mesh ? "measures" : "mesh");
    ssi_options known;
    if (ssi_copy_options(options, &known, error) != SSI_OK)
        return SSI_BAD_INPUT;
    workspace work = ssi_work_create(known.allocator);
    work.cancel = known.cancel;
    work.user = known.user;
    vec3 opening;
    (void)ssi_mesh_survey(&work, &mesh->view, measures, &opening);
    return ssi_report(error, ssi_work_release(&work));
}
