#include "exchange/mesh/polygons.h"

#include "exchange/input.h"
#include "kernel/error.h"
#include "kernel/mesh/predicates.h"
#include "kernel/mesh/topology.h"

/* The corners of one polygon that are not yet cut off, seen along its normal. */
typedef struct outline {
    const double *points;
    uint32_t *corners;
    size_t count;
    facing view;
} outline;

static const double *corner_at(const outline *shape, size_t i)
{
    return shape->points + 3 * (size_t)shape->corners[i % shape->count];
}

static int turn(const outline *shape, const double *a, const double *b, const double *c)
{
    return shape->view.sign * ssi_orient_2d(a, b, c, shape->view.axis);
}

static facing facing_of_outline(const outline *shape)
{
    vec3 sum = {0, 0, 0};
    for (size_t i = 1; i + 1 < shape->count; ++i)
        sum = add(sum, triangle_normal(corner_at(shape, 0), corner_at(shape, i), corner_at(shape, i + 1)));
    double normal[3];
    vec3_store(sum, normal);
    return (facing){dominant_axis(sum), sign_of(normal[dominant_axis(sum)])};
}

static bool is_convex(const outline *shape)
{
    for (size_t i = 0; i < shape->count; ++i) {
        if (turn(shape, corner_at(shape, i), corner_at(shape, i + 1), corner_at(shape, i + 2)) <= 0)
            return false;
    }
    return true;
}

/* Whether corners i to i + 2 form a triangle that lies within the polygon. */
static bool is_ear(const outline *shape, size_t i)
{
    const double *a = corner_at(shape, i), *b = corner_at(shape, i + 1), *c = corner_at(shape, i + 2);
    if (turn(shape, a, b, c) <= 0)
        return false;
    for (size_t j = 3; j < shape->count; ++j) {
        const double *p = corner_at(shape, i + j);
        if (turn(shape, c, a, p) >= 0 && turn(shape, a, b, p) >= 0 && turn(shape, b, c, p) >= 0 &&
            !same_position(p, a) && !same_position(p, b) && !same_position(p, c))
            return false;
    }
    return true;
}

/* Cuts off ears, as a fan would leave a concave polygon. What has none is crossed or flat, and is fanned. */
static uint32_t *triangulate(outline shape, uint32_t *out)
{
    if (shape.count > 3)
        shape.view = facing_of_outline(&shape);
    const bool fan = shape.count == 3 || is_convex(&shape);
    for (size_t i = 0, misses = 0; !fan && shape.count > 3 && misses < shape.count;
         i = (i + 1) % shape.count) {
        if (!is_ear(&shape, i)) {
            ++misses;
            continue;
        }
        for (size_t k = 0; k < 3; ++k)
            *out++ = shape.corners[(i + k) % shape.count];
        const size_t tip = (i + 1) % shape.count;
        memmove(shape.corners + tip, shape.corners + tip + 1, (--shape.count - tip) * sizeof *shape.corners);
        misses = 0;
    }
    for (size_t i = 1; i + 1 < shape.count; ++i) {
        *out++ = shape.corners[0];
        *out++ = shape.corners[i];
        *out++ = shape.corners[i + 1];
    }
    return out;
}

static ssi_status create_mesh(polygon_set *set, ssi_mesh **mesh, ssi_error *error)
{
    if (set->sizes.count == 0)
        return ssi_fail(error, SSI_BAD_INPUT, "the file holds no faces");
    const size_t count = set->corners.count - 2 * set->sizes.count;
    uint32_t *triangles = ssi_work_take(&set->work, count, sizeof(uint32_t[3]));
    if (!triangles)
        return ssi_report(error, SSI_NO_MEMORY);
    for (size_t i = 0; i < set->coordinates.count; ++i) {
        if (fabs(set->coordinates.items[i]) > MESH_GREATEST_COORDINATE)
            return ssi_fail(error, SSI_BAD_INPUT, "the coordinate %g is beyond the limit, %g",
                            set->coordinates.items[i], MESH_GREATEST_COORDINATE);
        set->coordinates.items[i] = flush_coordinate(set->coordinates.items[i]);
    }
    uint32_t *out = triangles, *corners = set->corners.items;
    for (size_t i = 0; i < set->sizes.count; corners += set->sizes.items[i++])
        out = triangulate((outline){set->coordinates.items, corners, set->sizes.items[i], {0, 0}}, out);
    const ssi_triangles read = {polygon_vertex_count(set), set->coordinates.items, count, triangles, NULL};
    ssi_triangles welded = read;
    if (set->soup && !ssi_mesh_weld_single(&set->work, &read, &welded))
        return ssi_report(error, SSI_NO_MEMORY);
    return ssi_mesh_create(&welded, NULL, mesh, error);
}

ssi_status ssi_polygons_read(polygon_reader *read, scanner text, ssi_mesh **mesh)
{
    polygon_set set = {.work = ssi_work_create(NULL)};
    const ssi_status status = read(&text, &set) ? create_mesh(&set, mesh, text.error) : SSI_BAD_INPUT;
    return ssi_work_release(&set.work) == SSI_OK ? status : ssi_report(text.error, SSI_NO_MEMORY);
}

ssi_status ssi_polygons_read_text(polygon_reader *read, byte_buffer *contents, ssi_mesh **mesh,
                                  ssi_error *error)
{
    *mesh = NULL;
    const ssi_status status = ssi_input_decode_text(contents, error);
    return status == SSI_OK ? ssi_polygons_read(read, scanner_over(contents, error), mesh) : status;
}

bool ssi_polygons_scan_vertex(scanner *text, polygon_set *set)
{
    for (int k = 0; k < 3; ++k) {
        double value = 0;
        if (!ssi_scan_coordinate(text, &value) || !WORK_PUSH(&set->work, set->coordinates, value))
            return false;
    }
    return true;
}

void ssi_polygons_print(const ssi_triangles *mesh, const char *vertex_prefix, const char *face_prefix,
                        unsigned long first_index, byte_buffer *contents)
{
    for (size_t i = 0; i < mesh->vertex_count; ++i) {
        const double *xyz = mesh_vertex(mesh, i);
        ssi_buffer_print(contents, "%s%.17g %.17g %.17g\n", vertex_prefix, xyz[0], xyz[1], xyz[2]);
    }
    for (size_t t = 0; t < mesh->triangle_count; ++t) {
        const uint32_t *corner = mesh->corners + 3 * t;
        ssi_buffer_print(contents, "%s%lu %lu %lu\n", face_prefix, first_index + corner[0],
                         first_index + corner[1], first_index + corner[2]);
    }
}
