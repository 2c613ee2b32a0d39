/* The operands of one call, with their vertices and triangles numbered through A and on through B. */
#ifndef SSI_MESH_SCENE_H
#define SSI_MESH_SCENE_H

#include "kernel/mesh/mesh.h"

typedef struct mesh_scene {
    ssi_triangles mesh[2];
    /* In a section B has no triangles, and the number that its first would have stands for this plane. */
    double plane[4];
} mesh_scene;

static inline uint32_t scene_first_of_b(const mesh_scene *scene)
{
    return (uint32_t)scene->mesh[0].triangle_count;
}

static inline uint32_t scene_triangle_count(const mesh_scene *scene)
{
    return (uint32_t)(scene->mesh[0].triangle_count + scene->mesh[1].triangle_count);
}

static inline bool scene_is_plane(const mesh_scene *scene, uint32_t triangle)
{
    return triangle == scene_triangle_count(scene);
}

static inline const double *scene_vertex(const mesh_scene *scene, uint32_t number)
{
    const size_t first = scene->mesh[0].vertex_count;
    return number < first ? mesh_vertex(&scene->mesh[0], number)
                          : mesh_vertex(&scene->mesh[1], number - first);
}

typedef struct scene_triangle {
    uint32_t number;
    uint32_t vertex[3];
    const double *corner[3];
} scene_triangle;

static inline scene_triangle scene_triangle_at(const mesh_scene *scene, uint32_t number)
{
    const bool second = number >= scene_first_of_b(scene);
    const ssi_triangles *mesh = &scene->mesh[second];
    const uint32_t *corners =
        mesh->corners + 3 * (size_t)(second ? number - scene_first_of_b(scene) : number);
    const uint32_t offset = second ? (uint32_t)scene->mesh[0].vertex_count : 0;
    return (scene_triangle){
        number,
        {corners[0] + offset, corners[1] + offset, corners[2] + offset},
        {mesh_vertex(mesh, corners[0]), mesh_vertex(mesh, corners[1]), mesh_vertex(mesh, corners[2])}};
}

static inline facing facing_of_triangle(const scene_triangle *triangle)
{
    return ssi_facing_of(triangle->corner[0], triangle->corner[1], triangle->corner[2]);
}

static inline side_test plane_of_triangle(const scene_triangle *triangle)
{
    return side_test_of(triangle->corner[0], triangle->corner[1], triangle->corner[2]);
}

/* The side of one triangle's plane on which another lies, if it does not cross that plane. */
static inline int scene_side(const mesh_scene *scene, uint32_t plane, uint32_t triangle)
{
    const scene_triangle base = scene_triangle_at(scene, plane), other = scene_triangle_at(scene, triangle);
    const side_test test = plane_of_triangle(&base);
    int side = 0;
    for (int k = 0; k < 3 && side == 0; ++k)
        side = side_of(&test, other.corner[k]);
    return side;
}

/* For two triangles in one plane: 1 if their normals agree, else -1. */
static inline int scene_agreement(const mesh_scene *scene, uint32_t first, uint32_t second)
{
    const scene_triangle a = scene_triangle_at(scene, first), b = scene_triangle_at(scene, second);
    const facing view = facing_of_triangle(&a);
    return view.sign * ssi_orient_2d(b.corner[0], b.corner[1], b.corner[2], view.axis);
}

#endif
