/* What two triangles have in common, by exact signs alone. A segment ends inside a triangle, on an edge or at
 * a vertex; triangles in one plane share a convex patch. These are the four contacts of Lo and Wang. */
#include "ssi/mesh/network.h"

/* One end of a triangle's chord in the other's plane: on the edge between two corners, of which the second
 * is higher over that plane. At most one of them is in it. */
typedef struct chord_end {
    const scene_triangle *owner;
    int lower, higher;
    int in_plane; /* The corner that is, or -1. */
} chord_end;

static bool is_one_sided(const int side[3])
{
    return side[0] != 0 && side[0] == side[1] && side[0] == side[2];
}

static bool is_in_plane(const int side[3])
{
    return side[0] == 0 && side[1] == 0 && side[2] == 0;
}

static int8_t wing_of(const int side[3])
{
    const int zeros = (side[0] == 0) + (side[1] == 0) + (side[2] == 0);
    return (int8_t)(zeros == 2 ? side[0] + side[1] + side[2] : 0);
}

/* Where the triangle's boundary rises through the plane (`way` 1) or falls (-1). Along N x Nplane, with N
 * the triangle's normal, the chord runs from the rise to the fall. */
static chord_end find_end(const scene_triangle *owner, const int side[3], int way)
{
    int k = 0;
    while (k < 2 && way * (side[after(k)] - side[k]) <= 0)
        ++k;
    chord_end end = {owner, way > 0 ? k : after(k), way > 0 ? after(k) : k, -1};
    if (side[end.lower] == 0 || side[end.higher] == 0)
        end.in_plane = side[end.lower] == 0 ? end.lower : end.higher;
    return end;
}

/* 1 if B's end comes after A's along Na x Nb, and 0 if they are one point. Both edges rise, so this is the
 * handedness of the two lines. */
static int order_of(const chord_end *a, const chord_end *b)
{
    if (a->in_plane >= 0 && b->in_plane >= 0 &&
        same_position(a->owner->corner[a->in_plane], b->owner->corner[b->in_plane]))
        return 0;
    return ssi_orient_3d(a->owner->corner[a->lower], a->owner->corner[a->higher], b->owner->corner[b->lower],
                         b->owner->corner[b->higher]);
}

static node_name name_of_end(const chord_end *end, uint32_t plane)
{
    const uint32_t *vertex = end->owner->vertex;
    if (end->in_plane >= 0)
        return name_of_vertex(vertex[end->in_plane]);
    return (node_name){{vertex[end->lower], vertex[end->higher], plane}, NODE_PIERCE, 0};
}

/* An end of what two triangles share. */
typedef struct common_end {
    node_name name;
    bool corner_of_both;
} common_end;

/* The end of A if `preference` is positive, and of B if it is negative; else the simpler. */
static common_end choose_end(const chord_end *a, const chord_end *b, int preference)
{
    const bool of_a = preference > 0 || (preference == 0 && b->in_plane < 0);
    return (common_end){of_a ? name_of_end(a, b->owner->number) : name_of_end(b, a->owner->number),
                        preference == 0 && a->in_plane >= 0 && b->in_plane >= 0};
}

static bool are_of_one_mesh(const mesh_network *net, const uint32_t triangle[2])
{
    return (triangle[0] < scene_first_of_b(&net->scene)) == (triangle[1] < scene_first_of_b(&net->scene));
}

/* Adds a segment that bounds no patch. A corner of both triangles divides nothing, so its node is enough. */
static void add_between(mesh_network *net, mesh_segment segment, const common_end *from, const common_end *to)
{
    const bool shared = from->corner_of_both && to->corner_of_both;
    if (shared && are_of_one_mesh(net, segment.triangle))
        return;
    segment.from = ssi_node_number(&net->nodes, from->name);
    segment.to = ssi_node_number(&net->nodes, to->name);
    if (!shared || segment.from != segment.to)
        network_add(net, segment);
}

static void meet_crossing(mesh_network *net, const scene_triangle pair[2], int side[2][3])
{
    const chord_end a_first = find_end(&pair[0], side[0], 1), a_last = find_end(&pair[0], side[0], -1);
    const chord_end b_first = find_end(&pair[1], side[1], -1), b_last = find_end(&pair[1], side[1], 1);
    const int room_after = order_of(&a_first, &b_last);
    if (room_after < 0)
        return;
    const int room_before = -order_of(&a_last, &b_first);
    if (room_before < 0)
        return;
    common_end from, to;
    if (room_after == 0 || room_before == 0) {
        from = to = room_after == 0 ? choose_end(&a_first, &b_last, 0) : choose_end(&a_last, &b_first, 0);
    } else {
        from = choose_end(&a_first, &b_first, -order_of(&a_first, &b_first));
        to = choose_end(&a_last, &b_last, order_of(&a_last, &b_last));
    }
    const mesh_segment segment = {0,
                                  0,
                                  {pair[0].number, pair[1].number},
                                  NO_INDEX,
                                  1,
                                  CARRIED_BY_PLANES,
                                  {wing_of(side[0]), wing_of(side[1])}};
    add_between(net, segment, &from, &to);
}

/* The corners of what two triangles in one plane share. Bit 3 i + k of `lines` puts one on side k of
 * triangle i. */
typedef struct flat_overlap {
    common_end corner[6];
    unsigned lines[6];
    int count;
} flat_overlap;

/* inward[i][k][j] is positive if corner j of the other triangle is on the inner side of side k of triangle
 * i. False if some side has the whole other triangle outside. */
static bool sides_in_plane(const scene_triangle pair[2], int axis, const int turn[2], int inward[2][3][3])
{
    for (int i = 0; i < 2; ++i) {
        for (int k = 0; k < 3; ++k) {
            int *sides = inward[i][k];
            for (int j = 0; j < 3; ++j)
                sides[j] = turn[i] * ssi_orient_2d(pair[i].corner[k], pair[i].corner[after(k)],
                                                   pair[1 - i].corner[j], axis);
            if (sides[0] < 0 && sides[1] < 0 && sides[2] < 0)
                return false;
        }
    }
    return true;
}

static void find_corners_within(const scene_triangle pair[2], int inward[2][3][3], flat_overlap *shared)
{
    for (int i = 0; i < 2; ++i) {
        for (int j = 0; j < 3; ++j) {
            unsigned lines = (1U << j | 1U << before(j)) << 3 * i;
            int zeros = 0, outside = 0;
            for (int k = 0; k < 3; ++k) {
                const int sign = inward[1 - i][k][j];
                outside += sign < 0;
                zeros += sign == 0;
                lines |= (unsigned)(sign == 0) << (3 * (1 - i) + k);
            }
            if (outside > 0 || (i == 1 && zeros == 2))
                continue;
            shared->lines[shared->count] = lines;
            shared->corner[shared->count++] = (common_end){name_of_vertex(pair[i].vertex[j]), zeros == 2};
        }
    }
}

static void find_crossings(const scene_triangle pair[2], int inward[2][3][3], int axis, flat_overlap *shared)
{
    const uint32_t *a = pair[0].vertex, *b = pair[1].vertex;
    for (int k = 0; k < 3; ++k) {
        for (int j = 0; j < 3; ++j) {
            if (inward[0][k][j] * inward[0][k][after(j)] >= 0 ||
                inward[1][j][k] * inward[1][j][after(k)] >= 0)
                continue;
            shared->lines[shared->count] = 1U << k | 1U << (3 + j);
            shared->corner[shared->count++] =
                (common_end){{{a[k], a[after(k)], b[j], b[after(j)]}, NODE_CROSSING, (uint8_t)axis}, false};
        }
    }
}

static uint8_t lowest_bit(unsigned bits)
{
    uint8_t bit = 0;
    while (!(bits >> bit & 1U))
        ++bit;
    return bit;
}

/* Two corners of the patch on one side of a triangle bound a side of the patch. `agreement` is -1 if B's
 * normal is against A's. */
static void add_patch(mesh_network *net, const scene_triangle pair[2], const flat_overlap *shared,
                      int agreement)
{
    uint32_t nodes[6];
    for (int i = 0; i < shared->count; ++i) {
        nodes[i] = ssi_node_number(&net->nodes, shared->corner[i].name);
        if (nodes[i] == NO_INDEX)
            return;
        for (int j = 0; j < i; ++j) {
            if (!(shared->lines[i] & shared->lines[j]))
                continue;
            const uint8_t line = lowest_bit(shared->lines[i] & shared->lines[j]);
            const double *from = pair[line / 3].corner[line % 3],
                         *to = pair[line / 3].corner[after(line % 3)];
            const int axis = dominant_axis(sub(vec3_load(to), vec3_load(from)));
            const int along =
                ssi_node_compare(&net->nodes, nodes[j], nodes[i], axis) * sign_of(to[axis] - from[axis]);
            network_add(net, (mesh_segment){nodes[i],
                                            nodes[j],
                                            {pair[0].number, pair[1].number},
                                            net->patch_count,
                                            (int8_t)(line < 3 ? along : along * agreement),
                                            line,
                                            {0, 0}});
        }
    }
    ++net->patch_count;
}

static void meet_in_plane(mesh_network *net, const scene_triangle pair[2])
{
    const facing view = facing_of_triangle(&pair[0]);
    const int turn[2] = {view.sign,
                         ssi_orient_2d(pair[1].corner[0], pair[1].corner[1], pair[1].corner[2], view.axis)};
    int inward[2][3][3];
    if (turn[0] == 0 || turn[1] == 0 || !sides_in_plane(pair, view.axis, turn, inward))
        return;
    flat_overlap shared = {.count = 0};
    find_corners_within(pair, inward, &shared);
    find_crossings(pair, inward, view.axis, &shared);
    if (shared.count > 2) {
        add_patch(net, pair, &shared, turn[0] * turn[1]);
    } else if (shared.count > 0) {
        const int last = shared.count - 1;
        const mesh_segment segment = {0,        0, {pair[0].number, pair[1].number},
                                      NO_INDEX, 0, lowest_bit(shared.lines[0] & shared.lines[last]),
                                      {0, 0}};
        add_between(net, segment, &shared.corner[0], &shared.corner[last]);
    }
}

/* Whether a triangle of the same mesh reaches the other's plane only at corners that they share. This settles
 * most neighbours. */
static bool only_adjoins(const scene_triangle *triangle, const int side[3], const scene_triangle *other)
{
    if (is_in_plane(side) || side[0] * side[1] < 0 || side[1] * side[2] < 0 || side[2] * side[0] < 0)
        return false;
    for (int k = 0; k < 3; ++k) {
        const double *corner = triangle->corner[k];
        if (side[k] == 0 && !same_position(corner, other->corner[0]) &&
            !same_position(corner, other->corner[1]) && !same_position(corner, other->corner[2]))
            return false;
    }
    return true;
}

void ssi_network_meet(mesh_network *net, uint32_t a, uint32_t b)
{
    const scene_triangle pair[2] = {scene_triangle_at(&net->scene, a), scene_triangle_at(&net->scene, b)};
    const bool one_mesh = are_of_one_mesh(net, (const uint32_t[]){a, b});
    int side[2][3];
    ++net->pairs_tested;
    for (int i = 0; i < 2; ++i) {
        const side_test plane = plane_of_triangle(&pair[1 - i]);
        for (int k = 0; k < 3; ++k)
            side[i][k] = side_of(&plane, pair[i].corner[k]);
        if (is_one_sided(side[i]) || (one_mesh && only_adjoins(&pair[i], side[i], &pair[1 - i])))
            return;
        /* Every point is in the plane of a triangle without area, so those end here too. */
        if (is_in_plane(side[i])) {
            meet_in_plane(net, pair);
            return;
        }
    }
    meet_crossing(net, pair, side);
}

void ssi_network_meet_plane(mesh_network *net, uint32_t triangle)
{
    const scene_triangle face = scene_triangle_at(&net->scene, triangle);
    int side[3];
    for (int k = 0; k < 3; ++k)
        side[k] = ssi_side_of_equation(net->scene.plane, face.corner[k]);
    ++net->pairs_tested;
    if (is_one_sided(side) || facing_of_triangle(&face).sign == 0)
        return;
    const uint32_t plane = scene_triangle_count(&net->scene);
    if (is_in_plane(side)) {
        for (int k = 0; k < 3; ++k) {
            const uint32_t from = ssi_node_number(&net->nodes, name_of_vertex(face.vertex[k]));
            const uint32_t to = ssi_node_number(&net->nodes, name_of_vertex(face.vertex[after(k)]));
            network_add(net,
                        (mesh_segment){from, to, {triangle, plane}, net->patch_count, 1, (uint8_t)k, {0, 0}});
        }
        ++net->patch_count;
        return;
    }
    const chord_end first = find_end(&face, side, 1), last = find_end(&face, side, -1);
    add_between(
        net, (mesh_segment){0, 0, {triangle, plane}, NO_INDEX, 1, CARRIED_BY_PLANES, {wing_of(side), 0}},
        &(common_end){name_of_end(&first, plane), false}, &(common_end){name_of_end(&last, plane), false});
}
