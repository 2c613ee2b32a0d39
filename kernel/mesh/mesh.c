#include "kernel/mesh/mesh.h"

#include "kernel/base/error.h"
#include "kernel/base/limits.h"
#include "kernel/base/memory.h"
#include "kernel/base/options.h"
#include "kernel/base/watch.h"

static ssi_status check_arrays(const ssi_triangles *given, ssi_error *error)
{
    const bool vertices = given->vertex_count > given->triangle_count;
    const size_t most = vertices ? given->vertex_count : given->triangle_count;
    if (most > MESH_MAX_COUNT)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: %zu is above the limit, %d",
                        vertices ? "vertex_count" : "triangle_count", most, MESH_MAX_COUNT);
    if (given->vertex_count > 0 && !given->points)
        return ssi_fail(error, SSI_BAD_INPUT, "points: is NULL");
    if (given->triangle_count > 0 && !given->corners)
        return ssi_fail(error, SSI_BAD_INPUT, "corners: is NULL");
    return SSI_OK;
}

static ssi_status copy_triangles(const ssi_triangles *given, watch *hook, uint32_t *corners, uint32_t *tags,
                                 ssi_error *error)
{
    for (size_t i = 0; i < 3 * given->triangle_count && watch_goes_on(hook, 1); ++i) {
        if (given->corners[i] >= given->vertex_count)
            return ssi_fail(error, SSI_BAD_INPUT, "corners: triangle %zu uses vertex %lu, but there are %zu",
                            i / 3, (unsigned long)given->corners[i], given->vertex_count);
        corners[i] = given->corners[i];
        if (tags)
            tags[i / 3] = given->tags[i / 3];
    }
    return SSI_OK;
}

static ssi_status copy_points(const ssi_triangles *given, vec3 by, watch *hook, double *points, box3 *box,
                              ssi_error *error)
{
    box3 bounds = {{0, 0, 0}, {0, 0, 0}};
    for (size_t i = 0; i < given->vertex_count && watch_goes_on(hook, 1); ++i) {
        const vec3 moved = add(vec3_load(mesh_vertex(given, i)), by);
        if (!(fabs(moved.x) + fabs(moved.y) + fabs(moved.z) <= MESH_GREATEST_COORDINATE))
            return ssi_fail(error, SSI_BAD_INPUT,
                            "points: vertex %zu, (%g, %g, %g), is not finite or beyond %g", i, moved.x,
                            moved.y, moved.z, MESH_GREATEST_COORDINATE);
        const vec3 point = {flush_coordinate(moved.x), flush_coordinate(moved.y), flush_coordinate(moved.z)};
        vec3_store(point, points + 3 * i);
        bounds = i == 0 ? box_of_point(point) : box_with_point(bounds, point);
    }
    *box = bounds;
    return SSI_OK;
}

static ssi_status create(const ssi_triangles *given, vec3 by, const ssi_options *options, ssi_mesh **mesh,
                         ssi_error *error)
{
    ssi_options known;
    if (check_arrays(given, error) != SSI_OK || ssi_copy_options(options, &known, error) != SSI_OK)
        return SSI_BAD_INPUT;
    const ssi_allocator source = ssi_allocator_or_default(known.allocator);
    const size_t count = given->triangle_count;
    const uint64_t bytes = sizeof(ssi_mesh) + (uint64_t)given->vertex_count * sizeof(double[3]) +
                           (uint64_t)count * (given->tags ? 4 : 3) * sizeof(uint32_t);
    ssi_mesh *made = bytes < SIZE_MAX / 2 ? source.allocate(source.user, (size_t)bytes) : NULL;
    if (!made)
        return ssi_report(error, SSI_NO_MEMORY);
    double *points = (double *)(made + 1);
    uint32_t *corners = (uint32_t *)(points + 3 * given->vertex_count);
    uint32_t *tags = given->tags ? corners + 3 * count : NULL;
    *made = (ssi_mesh){.allocator = source, .view = {given->vertex_count, points, count, corners, tags}};
    watch hook = ssi_watch(options);
    if (copy_triangles(given, &hook, corners, tags, error) != SSI_OK ||
        copy_points(given, by, &hook, points, &made->box, error) != SSI_OK || !watch_goes_on(&hook, 0)) {
        ssi_mesh_free(made);
        return ssi_watch_report(&hook, SSI_BAD_INPUT, error);
    }
    *mesh = made;
    return ssi_report(error, SSI_OK);
}

ssi_status ssi_mesh_create(const ssi_triangles *triangles, const ssi_options *options, ssi_mesh **mesh,
                           ssi_error *error)
{
    if (mesh)
        *mesh = NULL;
    if (!triangles || !mesh)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", mesh ? "triangles" : "mesh");
    return create(triangles, (vec3){0, 0, 0}, options, mesh, error);
}

ssi_status ssi_mesh_create_moved(const ssi_mesh *original, const double by[3], const ssi_options *options,
                                 ssi_mesh **mesh, ssi_error *error)
{
    if (!mesh)
        return ssi_fail(error, SSI_BAD_INPUT, "mesh: is NULL");
    *mesh = NULL;
    if (!original || !by)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", by ? "original" : "by");
    return create(&original->view, vec3_load(by), options, mesh, error);
}

void ssi_mesh_free(ssi_mesh *mesh)
{
    if (mesh)
        mesh->allocator.release(mesh->allocator.user, mesh);
}

const ssi_triangles *ssi_mesh_triangles(const ssi_mesh *mesh)
{
    return &mesh->view;
}

void ssi_mesh_box(const ssi_mesh *mesh, double low[3], double high[3])
{
    vec3_store(mesh->box.low, low);
    vec3_store(mesh->box.high, high);
}

double ssi_mesh_reach(const ssi_mesh *mesh)
{
    const vec3 far = box_with_point(mesh->box, scale(mesh->box.low, -1)).high;
    return greater(far.x, greater(far.y, far.z));
}
