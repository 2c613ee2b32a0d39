#include "tests/ssi/mesh/shapes.h"

#include "kernel/mesh/topology.h"

#include <stdlib.h>

static void *take(workspace *work, size_t count, size_t item_size)
{
    void *items = ssi_work_take(work, count, item_size);
    if (!items)
        abort();
    return items;
}

/* Also releases the workspace. */
static ssi_mesh *finish(workspace *work, const ssi_triangles *triangles)
{
    ssi_mesh *mesh = NULL;
    if (ssi_mesh_create(triangles, NULL, &mesh, NULL) != SSI_OK || ssi_work_release(work) != SSI_OK)
        abort();
    return mesh;
}

ssi_mesh *sheet_mesh(sheet_map *map, const void *user, size_t cells_s, size_t cells_t)
{
    workspace work = ssi_work_create(NULL);
    const size_t row = cells_t + 1, vertex_count = (cells_s + 1) * row;
    double *points = take(&work, vertex_count, sizeof(double[3]));
    uint32_t *corners = take(&work, cells_s * cells_t, sizeof(uint32_t[6]));
    for (size_t i = 0; i <= cells_s; ++i) {
        for (size_t j = 0; j <= cells_t; ++j)
            vec3_store(map(user, (double)i / (double)cells_s, (double)j / (double)cells_t),
                       points + 3 * (i * row + j));
    }
    size_t count = 0;
    for (size_t half = 0; half < 2 * cells_s * cells_t; ++half) {
        const size_t low = half / 2 / cells_t * row + half / 2 % cells_t;
        const size_t cell[4] = {low, low + row, low + row + 1, low + 1};
        const size_t three[3] = {cell[0], cell[1 + half % 2], cell[2 + half % 2]};
        bool repeats = false;
        for (int k = 0; k < 3; ++k) {
            corners[3 * count + k] = (uint32_t)three[k];
            repeats = repeats || same_position(points + 3 * three[k], points + 3 * three[after(k)]);
        }
        count += !repeats;
    }
    ssi_triangles welded = {0};
    (void)ssi_mesh_weld(&work, &(ssi_triangles){vertex_count, points, count, corners, NULL}, &welded);
    return finish(&work, &welded);
}

static vec3 flat_point(const void *user, double s, double t)
{
    const vec3 *axes = user;
    return add_scaled(add_scaled(axes[0], s, axes[1]), t, axes[2]);
}

ssi_mesh *flat_mesh(vec3 corner, vec3 along_s, vec3 along_t, size_t cells)
{
    return sheet_mesh(flat_point, (const vec3[]){corner, along_s, along_t}, cells, cells);
}

typedef struct round_shape {
    vec3 centre, axis;
    double radius, detail;
} round_shape;

/* A full turn ends exactly where it began. */
static double angle_of(double turns)
{
    return turns < 1 ? 2 * SSI_PI * turns : 0;
}

static vec3 ball_point(const void *user, double s, double t)
{
    const round_shape *ball = user;
    const double across = t < 1 ? sin(SSI_PI * t) : 0;
    const vec3 out = {across * cos(angle_of(s)), across * sin(angle_of(s)), -cos(SSI_PI * t)};
    const double lump = sin(9 * out.x) * sin(9 * out.y) * sin(9 * out.z);
    return add_scaled(ball->centre, ball->radius * (1 + ball->detail * lump), out);
}

ssi_mesh *ball_mesh(vec3 centre, double radius, double lumps, size_t n)
{
    return sheet_mesh(ball_point, &(round_shape){centre, {0, 0, 1}, radius, lumps}, 2 * n, n);
}

static vec3 torus_point(const void *user, double s, double t)
{
    const round_shape *torus = user;
    const vec3 x = perpendicular(torus->axis);
    const vec3 out = add_scaled(scale(x, cos(angle_of(s))), sin(angle_of(s)), cross(torus->axis, x));
    return add_scaled(add_scaled(torus->centre, torus->radius + torus->detail * cos(angle_of(t)), out),
                      torus->detail * sin(angle_of(t)), torus->axis);
}

ssi_mesh *torus_mesh(vec3 centre, vec3 axis, double radius, double minor_radius, size_t n)
{
    return sheet_mesh(torus_point, &(round_shape){centre, unit(axis), radius, minor_radius}, 2 * n, n);
}

ssi_mesh *box_mesh(vec3 low, vec3 high)
{
    static const int FACES[6][4] = {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4},
                                    {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}};
    static const int HALVES[6] = {0, 1, 2, 0, 2, 3};
    vec3 corners[36];
    for (int i = 0; i < 36; ++i) {
        const int bits = FACES[i / 6][HALVES[i % 6]];
        corners[i] = (vec3){bits & 1 ? high.x : low.x, bits & 2 ? high.y : low.y, bits & 4 ? high.z : low.z};
    }
    return soup_mesh(corners, 12);
}

ssi_mesh *soup_mesh(const vec3 *corners, size_t triangle_count)
{
    workspace work = ssi_work_create(NULL);
    double *points = take(&work, triangle_count, sizeof(double[9]));
    for (size_t i = 0; i < 3 * triangle_count; ++i)
        vec3_store(corners[i], points + 3 * i);
    return finish(&work, &(ssi_triangles){3 * triangle_count, points, triangle_count,
                                          work_take_sequence(&work, 3 * triangle_count), NULL});
}

ssi_mesh *joined_mesh(ssi_mesh *const *parts, size_t count)
{
    workspace work = ssi_work_create(NULL);
    ARRAY_OF(double) points = {0};
    index_list corners = {0};
    for (size_t i = 0; i < count; ++i) {
        const ssi_triangles *part = ssi_mesh_triangles(parts[i]);
        for (size_t k = 0; k < 3 * part->triangle_count; ++k)
            (void)WORK_PUSH(&work, corners, (uint32_t)(points.count / 3) + part->corners[k]);
        for (size_t k = 0; k < 3 * part->vertex_count; ++k)
            (void)WORK_PUSH(&work, points, part->points[k]);
        ssi_mesh_free(parts[i]);
    }
    return finish(&work,
                  &(ssi_triangles){points.count / 3, points.items, corners.count / 3, corners.items, NULL});
}
