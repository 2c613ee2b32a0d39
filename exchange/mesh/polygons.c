#include "exchange/mesh/polygons.h"

#include "exchange/input.h"
#include "kernel/base/error.h"
#include "kernel/mesh/ear_clipping.h"
#include "kernel/mesh/topology.h"

static ssi_status create_mesh(polygon_set *set, watch *hook, ssi_mesh **mesh, ssi_error *error)
{
    if (set->sizes.count == 0 && (set->coordinates.count > 0 || !set->declared))
        return ssi_fail(error, SSI_BAD_INPUT, "the file holds no faces");
    const size_t count = set->corners.count - 2 * set->sizes.count;
    uint32_t *triangles = ssi_work_take(&set->work, count, sizeof(uint32_t[3]));
    if (!triangles)
        return ssi_report(error, SSI_NO_MEMORY);
    for (size_t i = 0; i < set->coordinates.count && watch_goes_on(hook, 1); ++i) {
        if (fabs(set->coordinates.items[i]) > MESH_GREATEST_COORDINATE)
            return ssi_fail(error, SSI_BAD_INPUT, "the coordinate %g is beyond the limit, %g",
                            set->coordinates.items[i], MESH_GREATEST_COORDINATE);
        set->coordinates.items[i] = flush_coordinate(set->coordinates.items[i]);
    }
    uint32_t *out = triangles, *corners = set->corners.items;
    for (size_t i = 0; i < set->sizes.count; corners += set->sizes.items[i++]) {
        const size_t size = set->sizes.items[i];
        if (size > MOST_POLYGON_CORNERS)
            return ssi_fail(error, SSI_BAD_INPUT, "face %zu has %zu corners; the limit is %d", i, size,
                            MOST_POLYGON_CORNERS);
        if (watch_is_cancelled(hook) ||
            !ssi_triangulate_polygon(set->coordinates.items, corners, size, hook, out))
            return ssi_report(error, SSI_NO_MEMORY);
        out += 3 * (size - 2);
    }
    const ssi_triangles read = {polygon_vertex_count(set), set->coordinates.items, count, triangles, NULL};
    ssi_triangles welded = read;
    if (set->soup && !ssi_mesh_weld_single(&set->work, &read, &welded))
        return ssi_report(error, SSI_NO_MEMORY);
    return ssi_mesh_create(&welded, watch_options(hook), mesh, error);
}

ssi_status ssi_polygons_read(polygon_reader *read, scanner text, ssi_mesh **mesh)
{
    const ssi_options options = text.hook ? text.hook->options : (ssi_options)SSI_OPTIONS_INIT;
    polygon_set set = {.work = ssi_work_create(options.allocator)};
    set.work.cancel = options.cancel;
    set.work.user = options.user;
    const bool gathered = read(&text, &set) && !watch_is_cancelled(text.hook);
    const ssi_status status = gathered ? create_mesh(&set, text.hook, mesh, text.error) : SSI_BAD_INPUT;
    if (status == SSI_OK && set.omitted > 0)
        ssi_warn(&options, "lines, points and faces of fewer than 3 corners are passed over: %zu",
                 set.omitted);
    const ssi_status stopped = watch_status(text.hook, ssi_work_release(&set.work));
    return stopped == SSI_OK ? status : ssi_report(text.error, stopped);
}

ssi_status ssi_polygons_read_text(polygon_reader *read, byte_buffer *contents, ssi_mesh **mesh,
                                  ssi_error *error)
{
    *mesh = NULL;
    const ssi_status status = ssi_input_decode_text(contents, error);
    return status == SSI_OK ? ssi_polygons_read(read, scanner_over(contents, error), mesh) : status;
}

bool ssi_polygons_close(polygon_set *set, size_t size)
{
    if (size >= 3)
        return WORK_PUSH(&set->work, set->sizes, (uint32_t)size);
    set->corners.count -= size;
    ++set->omitted;
    return true;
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
    const size_t lines = mesh->vertex_count + mesh->triangle_count;
    for (size_t i = 0; i < mesh->vertex_count; ++i) {
        watch_progress(contents->hook, i, lines);
        const double *xyz = mesh_vertex(mesh, i);
        ssi_buffer_print(contents, "%s%.17g %.17g %.17g\n", vertex_prefix, xyz[0], xyz[1], xyz[2]);
    }
    for (size_t t = 0; t < mesh->triangle_count; ++t) {
        watch_progress(contents->hook, mesh->vertex_count + t, lines);
        const uint32_t *corner = mesh->corners + 3 * t;
        ssi_buffer_print(contents, "%s%lu %lu %lu\n", face_prefix, first_index + corner[0],
                         first_index + corner[1], first_index + corner[2]);
    }
}
