/* The place of a node: exactly, and correctly rounded. */
#include "ssi/mesh/node.h"

static void set_vector(exact out[3], const double xyz[3])
{
    for (int k = 0; k < 3; ++k)
        ssi_exact_set(&out[k], xyz[k]);
}

/* Completes a plane, whose normal is set, so that it passes through a point. */
static void pass_through(exact plane[4], const double xyz[3])
{
    exact point[3];
    set_vector(point, xyz);
    ssi_exact_dot(&plane[3], plane, point);
    plane[3].sign = -plane[3].sign;
}

void ssi_exact_plane(const mesh_scene *scene, uint32_t triangle, exact plane[4])
{
    if (scene_is_plane(scene, triangle)) {
        set_vector(plane, scene->plane);
        ssi_exact_set(&plane[3], scene->plane[3]);
        return;
    }
    const scene_triangle face = scene_triangle_at(scene, triangle);
    ssi_exact_normal(plane, face.corner[0], face.corner[1], face.corner[2]);
    pass_through(plane, face.corner[0]);
}

/* The plane that a pierce's or a crossing's edge passes through. For a crossing it holds the other edge and
 * the direction of the axis. */
static void cutting_plane(const mesh_scene *scene, const node_name *name, exact plane[4])
{
    if (name->kind == NODE_PIERCE) {
        ssi_exact_plane(scene, name->by[2], plane);
        return;
    }
    const double *from = scene_vertex(scene, name->by[2]), *to = scene_vertex(scene, name->by[3]);
    const int x = after(name->axis), y = before(name->axis);
    ssi_exact_set(&plane[name->axis], 0);
    ssi_exact_set_difference(&plane[x], to[y], from[y]);
    ssi_exact_set_difference(&plane[y], from[x], to[x]);
    pass_through(plane, from);
}

/* With heights h over the plane, the edge from p to q meets it at (h(p) q - h(q) p) / (h(p) - h(q)). */
static void cut_edge(const mesh_scene *scene, const node_name *name, exact_point *point)
{
    exact plane[4], ends[2][3], heights[2];
    cutting_plane(scene, name, plane);
    for (int i = 0; i < 2; ++i) {
        set_vector(ends[i], scene_vertex(scene, name->by[i]));
        ssi_exact_dot(&heights[i], plane, ends[i]);
        ssi_exact_add(&heights[i], &heights[i], &plane[3]);
    }
    for (int k = 0; k < 3; ++k)
        ssi_exact_minor(&point->at[k], &heights[0], &ends[1][k], &heights[1], &ends[0][k]);
    ssi_exact_subtract(&point->at[3], &heights[0], &heights[1]);
}

/* By Cramer's rule, -(d0 n1 x n2 + d1 n2 x n0 + d2 n0 x n1) / (n2 . n0 x n1). */
static void meet_planes(const mesh_scene *scene, const node_name *name, exact_point *point)
{
    exact planes[3][4], across[3];
    for (int i = 0; i < 3; ++i) {
        ssi_exact_plane(scene, name->by[i], planes[i]);
        ssi_exact_set(&point->at[i], 0);
    }
    for (int i = 0; i < 3; ++i) {
        ssi_exact_cross(across, planes[after(i)], planes[before(i)]);
        if (i == 0)
            ssi_exact_dot(&point->at[3], planes[0], across);
        for (int k = 0; k < 3; ++k) {
            ssi_exact_multiply(&across[k], &across[k], &planes[i][3]);
            ssi_exact_subtract(&point->at[k], &point->at[k], &across[k]);
        }
    }
}

void ssi_node_exactly(const mesh_scene *scene, const mesh_node *node, exact_point *point)
{
    if (node->unrounded == ALL_UNROUNDED) {
        set_vector(point->at, node->xyz);
        ssi_exact_set(&point->at[3], 1);
        return;
    }
    if (node->name.kind == NODE_TRIPLE)
        meet_planes(scene, &node->name, point);
    else
        cut_edge(scene, &node->name, point);
    for (int k = 0; k < 4; ++k)
        point->at[k].sign *= point->at[3].sign;
}

/* Twice the precision of a double, as an unevaluated sum. */
typedef struct twofold {
    double high, low;
} twofold;

/* A generous bound on the relative error of the dozen twofold steps that lead to a coordinate. */
static const double TWOFOLD_ROUND_OFF = 0x1p-98;

/* Knuth's exact sum. */
static inline twofold sum_of(double a, double b)
{
    const double sum = a + b, part = sum - a;
    return (twofold){sum, (a - (sum - part)) + (b - part)};
}

/* Dekker's exact product, from halves of 26 bits. */
static inline twofold product_of(double a, double b)
{
    const double product = a * b;
#ifdef FP_FAST_FMA
    return (twofold){product, fma(a, b, -product)};
#else
    const double a_spread = a * (0x1p27 + 1), a_high = a_spread - (a_spread - a), a_low = a - a_high;
    const double b_spread = b * (0x1p27 + 1), b_high = b_spread - (b_spread - b), b_low = b - b_high;
    return (twofold){product, a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low};
#endif
}

static inline twofold plus(twofold a, twofold b)
{
    const twofold sum = sum_of(a.high, b.high);
    return sum_of(sum.high, sum.low + (a.low + b.low));
}

static inline twofold minus(twofold a, twofold b)
{
    return plus(a, (twofold){-b.high, -b.low});
}

static inline twofold times(twofold a, twofold b)
{
    const twofold product = product_of(a.high, b.high);
    return (twofold){product.high, product.low + (a.high * b.low + a.low * b.high)};
}

static inline twofold over(twofold a, twofold b)
{
    const double first = a.high / b.high;
    return sum_of(first, minus(a, times(b, (twofold){first, 0})).high / b.high);
}

/* n . (x - origin) + offset, with the magnitudes of the terms that each part of n was summed from. */
typedef struct twofold_plane {
    twofold normal[3];
    double terms[3];
    double origin[3], offset;
} twofold_plane;

static twofold_plane twofold_cutting_plane(const mesh_scene *scene, const node_name *name)
{
    twofold_plane plane = {.offset = 0};
    if (name->kind == NODE_PIERCE && scene_is_plane(scene, name->by[2])) {
        for (int k = 0; k < 3; ++k) {
            plane.normal[k].high = scene->plane[k];
            plane.terms[k] = fabs(scene->plane[k]);
        }
        plane.offset = scene->plane[3];
        return plane;
    }
    const bool pierce = name->kind == NODE_PIERCE;
    const scene_triangle face = pierce ? scene_triangle_at(scene, name->by[2])
                                       : (scene_triangle){.corner = {scene_vertex(scene, name->by[2]),
                                                                     scene_vertex(scene, name->by[3])}};
    twofold u[3], v[3];
    for (int k = 0; k < 3; ++k) {
        plane.origin[k] = face.corner[0][k];
        u[k] = sum_of(face.corner[1][k], -plane.origin[k]);
        v[k] = pierce ? sum_of(face.corner[2][k], -plane.origin[k]) : (twofold){k == name->axis, 0};
    }
    for (int k = 0; k < 3; ++k) {
        const twofold left = times(u[after(k)], v[before(k)]), right = times(u[before(k)], v[after(k)]);
        plane.normal[k] = minus(left, right);
        plane.terms[k] = fabs(left.high) + fabs(right.high);
    }
    return plane;
}

/* Adds the magnitudes of its terms to *terms. */
static twofold height_over(const twofold_plane *plane, const double xyz[3], double *terms)
{
    twofold height = {plane->offset, 0};
    *terms += fabs(plane->offset);
    for (int k = 0; k < 3; ++k) {
        const twofold offset = sum_of(xyz[k], -plane->origin[k]);
        height = plus(height, times(plane->normal[k], offset));
        *terms += plane->terms[k] * fabs(offset.high);
    }
    return height;
}

/* Computes p + t (q - p) in twofold precision. True if, for all its error, it can round only one way. */
static bool round_edge_cut(const mesh_scene *scene, mesh_node *node)
{
    const double *p = scene_vertex(scene, node->name.by[0]), *q = scene_vertex(scene, node->name.by[1]);
    const twofold_plane plane = twofold_cutting_plane(scene, &node->name);
    double terms = 0;
    const twofold height = height_over(&plane, p, &terms);
    const twofold drop = minus(height, height_over(&plane, q, &terms));
    if (!(fabs(drop.high) > DBL_EPSILON * terms))
        return false;
    const twofold t = over(height, drop);
    for (int k = 0; k < 3; ++k) {
        const bool level_plane =
            plane.terms[after(k)] == 0 && plane.terms[before(k)] == 0 && plane.offset == 0;
        if (p[k] == q[k] || level_plane) {
            node->xyz[k] = level_plane ? plane.origin[k] : p[k];
            node->unrounded |= (uint8_t)(1U << k);
            continue;
        }
        const twofold chord = sum_of(q[k], -p[k]), at = plus((twofold){p[k], 0}, times(t, chord));
        const double error = TWOFOLD_ROUND_OFF * (fabs(chord.high) * terms / fabs(drop.high) + fabs(p[k]));
        if (at.high + (at.low + error) != at.high || at.high + (at.low - error) != at.high)
            return false;
        node->xyz[k] = flush_coordinate(at.high);
    }
    return true;
}

static void round_exactly(const mesh_scene *scene, mesh_node *node)
{
    exact_point point;
    ssi_node_exactly(scene, node, &point);
    for (int k = 0; k < 3; ++k) {
        node->xyz[k] = ssi_exact_quotient(&point.at[k], &point.at[3]);
        if (ssi_exact_compare_quotient(&point.at[k], &point.at[3], node->xyz[k]) == 0)
            node->unrounded |= (uint8_t)(1U << k);
    }
}

mesh_node ssi_node_locate(const mesh_scene *scene, node_name name)
{
    mesh_node node = {.name = name};
    if (name.kind == NODE_VERTEX) {
        vec3_store(vec3_load(scene_vertex(scene, name.by[0])), node.xyz);
        node.unrounded = ALL_UNROUNDED;
    } else if (name.kind == NODE_TRIPLE || !round_edge_cut(scene, &node)) {
        round_exactly(scene, &node);
    }
    return node;
}
