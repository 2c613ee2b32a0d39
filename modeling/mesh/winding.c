/* A ray runs along an axis from the exact centroid of a piece, and counts the triangles that it passes with
 * their signs. It is thought of as moved sideways by (e, e^2) for a vanishing e, so it meets no edge. */
#include "modeling/mesh/winding.h"

typedef struct piece_ray {
    uint32_t piece;
    facing view;
    double origin[3];
    double error; /* In each coordinate of the origin. */
} piece_ray;

typedef struct ray_cast {
    patchwork *quilt;
    ARRAY_OF(piece_ray) rays;
    winding *windings;
    uint32_t centred; /* The piece whose exact centroid this is. */
    exact_point centroid;
} ray_cast;

static const exact_point *exact_origin(ray_cast *cast, const piece_ray *ray)
{
    if (cast->centred == ray->piece)
        return &cast->centroid;
    const mesh_network *net = &cast->quilt->net;
    const uint32_t *corner = cast->quilt->pieces.items[ray->piece].corner;
    exact *sum = cast->centroid.at, term;
    ssi_node_exactly(&net->scene, &net->nodes.list.items[corner[0]], &cast->centroid);
    for (int i = 1; i < 3; ++i) {
        exact_point next;
        ssi_node_exactly(&net->scene, &net->nodes.list.items[corner[i]], &next);
        for (int k = 0; k < 3; ++k) {
            ssi_exact_multiply(&term, &next.at[k], &sum[3]);
            ssi_exact_multiply(&sum[k], &sum[k], &next.at[3]);
            ssi_exact_add(&sum[k], &sum[k], &term);
        }
        ssi_exact_multiply(&sum[3], &sum[3], &next.at[3]);
    }
    ssi_exact_set(&term, 3);
    ssi_exact_multiply(&sum[3], &sum[3], &term);
    cast->centred = ray->piece;
    return &cast->centroid;
}

static int turn_to_ray(ray_cast *cast, const piece_ray *ray, uint32_t from, uint32_t to)
{
    const mesh_scene *scene = &cast->quilt->net.scene;
    const double *p = scene_vertex(scene, from), *q = scene_vertex(scene, to);
    const int axis = ray->view.axis;
    int sign = ssi_rough_turn(p, q, ray->origin, ray->error, ray->error, axis);
    if (sign == 0) {
        const mesh_node ends[2] = {ssi_node_locate(scene, name_of_vertex(from)),
                                   ssi_node_locate(scene, name_of_vertex(to))};
        exact_point points[2];
        ssi_node_exactly(scene, &ends[0], &points[0]);
        ssi_node_exactly(scene, &ends[1], &points[1]);
        sign = ssi_exact_turn(&points[0], &points[1], exact_origin(cast, ray), axis);
    }
    if (sign == 0)
        sign = sign_of(p[before(axis)] - q[before(axis)]);
    return sign != 0 ? sign : sign_of(q[after(axis)] - p[after(axis)]);
}

static int side_of_origin(ray_cast *cast, const piece_ray *ray, const scene_triangle *face)
{
    const side_test test = plane_of_triangle(face);
    const vec3 offset = sub(vec3_load(ray->origin), vec3_load(face->corner[0]));
    const double height = dot(test.normal, offset);
    const vec3 slope = add(magnitudes(test.normal), test.bound);
    if (fabs(height) > dot(test.bound, magnitudes(offset)) + 2 * ray->error * (slope.x + slope.y + slope.z))
        return sign_of(height);
    const exact_point *origin = exact_origin(cast, ray);
    exact plane[4], sum;
    ssi_exact_plane(&cast->quilt->net.scene, face->number, plane);
    ssi_exact_dot(&sum, plane, origin->at);
    ssi_exact_multiply(&plane[3], &plane[3], &origin->at[3]);
    ssi_exact_add(&sum, &sum, &plane[3]);
    return sum.sign;
}

static void visit_triangle(void *user, uint32_t ray_number, uint32_t triangle)
{
    ray_cast *cast = user;
    const piece_ray *ray = &cast->rays.items[ray_number];
    const mesh_scene *scene = &cast->quilt->net.scene;
    const scene_triangle face = scene_triangle_at(scene, triangle);
    const int sign = ssi_orient_2d(face.corner[0], face.corner[1], face.corner[2], ray->view.axis);
    const bool own = triangle == cast->quilt->pieces.items[ray->piece].source;
    for (int k = 0; k < 3 && !own; ++k) {
        if (sign == 0 || turn_to_ray(cast, ray, face.vertex[k], face.vertex[after(k)]) != sign)
            return;
    }
    const int ahead = own ? 0 : -sign * side_of_origin(cast, ray, &face);
    winding *count = &cast->windings[ray->piece];
    const bool of_b = triangle >= scene_first_of_b(scene);
    /* A triangle through the origin is ahead only of the side that the ray starts away from. */
    if (ahead > 0 || (ahead == 0 && ray->view.sign < 0))
        count->front[of_b] += sign;
    if (ahead > 0 || (ahead == 0 && ray->view.sign > 0))
        count->back[of_b] += sign;
    if (ahead == 0 && triangle < count->first_cover)
        count->first_cover = triangle;
}

static piece_ray ray_of(const patchwork *quilt, uint32_t number)
{
    const mesh_piece *piece = &quilt->pieces.items[number];
    piece_ray ray = {.piece = number, .view = facing_of_piece(quilt, piece)};
    vec3_store(middle_of_piece(quilt, piece), ray.origin);
    for (int k = 0; k < 3; ++k)
        ray.error += 4 * rounding_of(norm(node_position(&quilt->net.nodes, piece->corner[k])));
    return ray;
}

static box3 box_of_ray(const piece_ray *ray)
{
    const vec3 margin = {ray->error, ray->error, ray->error};
    double far[3];
    vec3_store(add(vec3_load(ray->origin), margin), far);
    far[ray->view.axis] = HUGE_VAL;
    return (box3){sub(vec3_load(ray->origin), margin), vec3_load(far)};
}

winding *ssi_find_windings(patchwork *quilt, const size_t *regions)
{
    workspace *work = &quilt->work;
    const cull_frame space = cull_frame_of(box_union(quilt->operand[0]->box, quilt->operand[1]->box));
    ray_cast cast = {.quilt = quilt,
                     .windings = ssi_work_take(work, quilt->pieces.count, sizeof(winding)),
                     .centred = NO_INDEX};
    cull_list rays = {0};
    for (uint32_t i = 0; i < quilt->pieces.count && work_goes_on(work); ++i) {
        if (regions[i] != i)
            continue;
        const piece_ray ray = ray_of(quilt, i);
        cast.windings[i] = (winding){.first_cover = NO_INDEX};
        (void)(WORK_PUSH(work, rays, cull_box_of(&space, box_of_ray(&ray), (uint32_t)cast.rays.count)) &&
               WORK_PUSH(work, cast.rays, ray));
    }
    cull_list triangles = ssi_scene_boxes(work, &quilt->net.scene, &space);
    ssi_cull_pairs(work, &rays, &triangles, CULL_TREE, (cull_visitor){visit_triangle, &cast});
    ssi_work_give(work, triangles.items);
    ssi_work_give(work, rays.items);
    ssi_work_give(work, cast.rays.items);
    return work_is_sound(work) ? cast.windings : NULL;
}
