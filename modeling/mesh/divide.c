/* The constrained Delaunay triangulation of one triangle's nodes and segments. Lawson's flips follow each
 * new node; Sloan's flips bring in each segment.
 *
 * kernel/mesh/delaunay.h cannot serve, as its nodes are doubles and these are exact crossings of edges and
 * triangles. With rounded nodes, all of 7 STL parts that were cut by a moved copy failed. */
#include "modeling/mesh/patchwork.h"

/* A flip must lower the two opposite angles' excess over a half turn by this much, in radians, so that four
 * points on a circle are left alone. */
static const double LEAST_GAIN = 1e-9;

enum {
    /* Angles come from rounded points, so a cluster a few round-offs wide could be flipped for ever. */
    SPARE_FLIPS = 4096
};

typedef struct divider {
    patchwork *quilt;
    facing view;
    uint32_t random;
} divider;

/* What lies beyond a side, saved while its piece is rewritten. */
typedef struct side_bond {
    uint32_t across;
    bool fixed;
} side_bond;

static const side_bond NO_BOND = {NO_INDEX, false};

static int turn(const divider *task, uint32_t a, uint32_t b, uint32_t c)
{
    return task->view.sign * ssi_node_turn(&task->quilt->net.nodes, a, b, c, task->view.axis);
}

/* Marsaglia's xorshift. */
static uint32_t next_random(divider *task)
{
    task->random ^= task->random << 13U;
    task->random ^= task->random >> 17U;
    task->random ^= task->random << 5U;
    return task->random;
}

static side_bond bond_of(const patchwork *quilt, uint32_t side)
{
    return (side_bond){side_across(quilt, side), piece_of(quilt, side)->fixed[side % 3]};
}

static void bind(patchwork *quilt, uint32_t side, side_bond bond)
{
    piece_of(quilt, side)->across[side % 3] = bond.across;
    piece_of(quilt, side)->fixed[side % 3] = bond.fixed;
    if (bond.across != NO_INDEX) {
        piece_of(quilt, bond.across)->across[bond.across % 3] = side;
        piece_of(quilt, bond.across)->fixed[bond.across % 3] = bond.fixed;
    }
}

static void join(patchwork *quilt, uint32_t a, uint32_t b)
{
    bind(quilt, a, (side_bond){b, false});
}

/* Gives a piece the corners a, b, c, starting at `side`. */
static void set_corners(patchwork *quilt, uint32_t side, uint32_t a, uint32_t b, uint32_t c)
{
    const uint32_t corners[3] = {a, b, c};
    for (int k = 0; k < 3; ++k, side = side_after(side)) {
        piece_of(quilt, side)->corner[side % 3] = corners[k];
        quilt->side_from[corners[k]] = side;
    }
}

static void mark_pending(patchwork *quilt, uint32_t side)
{
    (void)WORK_PUSH(&quilt->work, quilt->pending, side);
}

/* The pieces (a, b, c) and (b, a, d) become (d, c, a) and (c, d, b). */
static void flip(patchwork *quilt, uint32_t side)
{
    const uint32_t other = side_across(quilt, side);
    const uint32_t a = side_start(quilt, side), b = side_start(quilt, other);
    const uint32_t c = side_start(quilt, side_before(side)), d = side_start(quilt, side_before(other));
    const uint32_t rim[4] = {side_after(side), side_before(side), side_after(other), side_before(other)};
    side_bond bonds[4];
    for (int i = 0; i < 4; ++i)
        bonds[i] = bond_of(quilt, rim[(i + 1) % 4]);
    set_corners(quilt, side, d, c, a);
    set_corners(quilt, other, c, d, b);
    for (int i = 0; i < 4; ++i) {
        bind(quilt, rim[i], bonds[i]);
        mark_pending(quilt, rim[i]);
    }
}

/* The corners a, b, c, d of flip(). */
static void quadrilateral_of(const patchwork *quilt, uint32_t side, uint32_t corner[4])
{
    const uint32_t other = side_across(quilt, side);
    corner[0] = side_start(quilt, side);
    corner[1] = side_start(quilt, other);
    corner[2] = side_start(quilt, side_before(side));
    corner[3] = side_start(quilt, side_before(other));
}

static bool is_convex(const divider *task, const uint32_t corner[4])
{
    return turn(task, corner[3], corner[2], corner[0]) > 0 && turn(task, corner[2], corner[3], corner[1]) > 0;
}

/* Whether the angles at c and d sum to more than a half turn: the sine of their sum is negative. */
static bool gains_by_flip(const node_table *nodes, const uint32_t corner[4])
{
    double sine[2], cosine[2], lengths = 1;
    for (int i = 0; i < 2; ++i) {
        const vec3 apex = node_position(nodes, corner[2 + i]);
        const vec3 u = sub(node_position(nodes, corner[0]), apex),
                   v = sub(node_position(nodes, corner[1]), apex);
        sine[i] = norm(cross(u, v));
        cosine[i] = dot(u, v);
        lengths *= sqrt(dot(u, u) * dot(v, v));
    }
    return sine[0] * cosine[1] + cosine[0] * sine[1] < -LEAST_GAIN * lengths;
}

/* An edge of the original mesh is a feature unless its triangles are exactly flat and have one tag. */
static bool is_featureless(const patchwork *quilt, uint32_t a, uint32_t b)
{
    return a == b ||
           (tag_of_source(quilt, a) == tag_of_source(quilt, b) && scene_side(&quilt->net.scene, a, b) == 0 &&
            scene_agreement(&quilt->net.scene, a, b) > 0);
}

static bool should_flip(patchwork *quilt, uint32_t side)
{
    const side_bond bond = bond_of(quilt, side);
    if (bond.across == NO_INDEX || bond.fixed)
        return false;
    uint32_t corner[4];
    quadrilateral_of(quilt, side, corner);
    bool near_line = false;
    for (int i = 0; i < 4; ++i)
        near_line = near_line || corner[i] < quilt->line_nodes;
    const mesh_piece *piece = piece_of(quilt, side);
    return near_line && gains_by_flip(&quilt->net.nodes, corner) &&
           is_featureless(quilt, piece->source, piece_of(quilt, bond.across)->source) &&
           is_convex(&(divider){quilt, facing_of_piece(quilt, piece), 0}, corner);
}

void ssi_patchwork_relax(patchwork *quilt)
{
    size_t flips_left = SPARE_FLIPS + 8 * quilt->pending.count;
    while (quilt->pending.count > 0 && flips_left > 0 && work_goes_on(&quilt->work)) {
        const uint32_t side = quilt->pending.items[--quilt->pending.count];
        if (should_flip(quilt, side)) {
            flip(quilt, side);
            --flips_left;
        }
    }
    quilt->pending.count = 0;
}

/* Replaces the pieces inside a ring of sides by a fan about a node. The ring is open, from the start of its
 * first side to the end of its last, unless `closed`. The first `reused` of `slots` are those pieces. */
static void fan_out(patchwork *quilt, uint32_t node, const uint32_t *ring, int count, bool closed,
                    const uint32_t *slots, int reused)
{
    uint32_t from[4], to[4], rim[4];
    side_bond bonds[4];
    for (int i = 0; i < count; ++i) {
        from[i] = side_start(quilt, ring[i]);
        to[i] = side_start(quilt, side_after(ring[i]));
        bonds[i] = bond_of(quilt, ring[i]);
        rim[i] = 3 * (i < reused ? slots[i] : (uint32_t)quilt->pieces.count);
        const mesh_piece copy = *piece_of(quilt, ring[0]);
        if (i >= reused && !WORK_PUSH(&quilt->work, quilt->pieces, copy))
            return;
    }
    for (int i = 0; i < count; ++i) {
        set_corners(quilt, rim[i], from[i], to[i], node);
        bind(quilt, rim[i], bonds[i]);
        bind(quilt, rim[i] + 1, NO_BOND);
        bind(quilt, rim[i] + 2, NO_BOND);
        mark_pending(quilt, rim[i]);
    }
    for (int i = 0; i < (closed ? count : count - 1); ++i)
        join(quilt, rim[i] + 1, rim[(i + 1) % count] + 2);
}

static void insert_in_piece(patchwork *quilt, uint32_t piece, uint32_t node)
{
    fan_out(quilt, node, (const uint32_t[]){3 * piece, 3 * piece + 1, 3 * piece + 2}, 3, true, &piece, 1);
}

static void insert_on_side(patchwork *quilt, uint32_t side, uint32_t node)
{
    const uint32_t other = side_across(quilt, side);
    const bool inner = other != NO_INDEX;
    const uint32_t ring[4] = {side_after(side), side_before(side), side_after(other), side_before(other)};
    fan_out(quilt, node, ring, inner ? 4 : 2, inner, (const uint32_t[]){side / 3, other / 3}, inner ? 2 : 1);
}

/* The exact predicates rule this out; it ends the call rather than letting a wrong mesh through. */
static void give_up(const divider *task)
{
    if (work_is_sound(&task->quilt->work))
        task->quilt->work.status = SSI_INCOMPLETE;
}

/* Walks towards the node, trying the sides in random order so that it cannot circle. */
static void insert_node(divider *task, uint32_t node)
{
    patchwork *quilt = task->quilt;
    uint32_t piece = (uint32_t)quilt->pieces.count - 1;
    while (work_goes_on(&quilt->work)) {
        uint32_t side = 3 * piece + next_random(task) % 3, on_side = NO_INDEX;
        int sign = 0;
        for (int k = 0; k < 3 && sign >= 0; ++k) {
            side = side_after(side);
            sign = turn(task, side_start(quilt, side), side_start(quilt, side_after(side)), node);
            on_side = sign == 0 ? side : on_side;
        }
        if (sign < 0 && side_across(quilt, side) == NO_INDEX) {
            give_up(task);
        } else if (sign < 0) {
            piece = side_across(quilt, side) / 3;
        } else {
            if (on_side == NO_INDEX)
                insert_in_piece(quilt, piece, node);
            else
                insert_on_side(quilt, on_side, node);
            ssi_patchwork_relax(quilt);
            return;
        }
    }
}

/* The sides that start at one node: anticlockwise from `first`, and then, if that met the triangle's border,
 * clockwise from it. */
typedef struct spokes {
    uint32_t first, side;
    bool clockwise;
} spokes;

static spokes spokes_of(const patchwork *quilt, uint32_t node)
{
    return (spokes){quilt->side_from[node], quilt->side_from[node], false};
}

static void next_spoke(const patchwork *quilt, spokes *wheel)
{
    if (!wheel->clockwise) {
        const uint32_t next = side_across(quilt, side_before(wheel->side));
        wheel->clockwise = next == NO_INDEX;
        wheel->side = next == wheel->first ? NO_INDEX : next;
        if (!wheel->clockwise)
            return;
        wheel->side = wheel->first;
    }
    const uint32_t other = side_across(quilt, wheel->side);
    wheel->side = other == NO_INDEX ? NO_INDEX : side_after(other);
}

/* A side between two nodes, in either direction, or NO_INDEX. */
static uint32_t find_side(const patchwork *quilt, uint32_t a, uint32_t b)
{
    for (spokes wheel = spokes_of(quilt, a); wheel.side != NO_INDEX; next_spoke(quilt, &wheel)) {
        if (side_start(quilt, side_after(wheel.side)) == b)
            return wheel.side;
        if (side_start(quilt, side_before(wheel.side)) == b)
            return side_before(wheel.side);
    }
    return NO_INDEX;
}

/* Lists the edges that the segment from a to b crosses. Each side is taken from its right to its left. */
static void list_crossed(divider *task, uint32_t a, uint32_t b, keyed_list *crossed)
{
    patchwork *quilt = task->quilt;
    spokes wheel = spokes_of(quilt, a);
    while (wheel.side != NO_INDEX && !(turn(task, a, b, side_start(quilt, side_after(wheel.side))) < 0 &&
                                       turn(task, a, b, side_start(quilt, side_before(wheel.side))) > 0))
        next_spoke(quilt, &wheel);
    uint32_t side = wheel.side == NO_INDEX ? NO_INDEX : side_after(wheel.side);
    while (side != NO_INDEX && !bond_of(quilt, side).fixed && side_across(quilt, side) != NO_INDEX) {
        const uint32_t other = side_across(quilt, side), apex = side_start(quilt, side_before(other));
        if (!WORK_PUSH(&quilt->work, *crossed,
                       edge_key(side_start(quilt, side), side_start(quilt, other), 0)) ||
            apex == b)
            return;
        const int sign = turn(task, a, b, apex);
        side = sign > 0 ? side_after(other) : side_before(other);
        if (sign == 0)
            break;
    }
    give_up(task);
}

/* Among the edges that a segment crosses, one always has a convex quadrilateral. */
static void clear_the_way(divider *task, uint32_t a, uint32_t b)
{
    patchwork *quilt = task->quilt;
    keyed_list crossed = {0};
    list_crossed(task, a, b, &crossed);
    while (crossed.count > 0 && work_goes_on(&quilt->work)) {
        size_t left = 0;
        for (size_t i = 0; i < crossed.count; ++i) {
            const uint32_t side = find_side(quilt, crossed.items[i].major, crossed.items[i].minor);
            uint32_t corner[4];
            quadrilateral_of(quilt, side, corner);
            if (!is_convex(task, corner)) {
                crossed.items[left++] = crossed.items[i];
                continue;
            }
            flip(quilt, side);
            mark_pending(quilt, side);
            if (turn(task, a, b, corner[2]) * turn(task, a, b, corner[3]) < 0)
                crossed.items[left++] = edge_key(corner[2], corner[3], 0);
        }
        crossed.count = left;
    }
    ssi_work_give(&quilt->work, crossed.items);
}

static void insert_segment(divider *task, uint32_t a, uint32_t b)
{
    patchwork *quilt = task->quilt;
    uint32_t side = find_side(quilt, a, b);
    if (side == NO_INDEX) {
        clear_the_way(task, a, b);
        side = find_side(quilt, a, b);
    }
    if (side != NO_INDEX)
        bind(quilt, side, (side_bond){side_across(quilt, side), true});
    ssi_patchwork_relax(quilt);
}

void ssi_patchwork_divide(patchwork *quilt, keyed *uses, size_t count)
{
    const uint32_t first_side = 3 * ((uint32_t)quilt->pieces.count - 1);
    const mesh_piece whole = *piece_of(quilt, first_side);
    divider task = {quilt, facing_of_piece(quilt, &whole), 1};
    set_corners(quilt, first_side, whole.corner[0], whole.corner[1], whole.corner[2]);
    /* In random order each node takes few flips; in order along a curve it could take one for each node. */
    for (size_t i = count; i-- > 0 && work_is_sound(&quilt->work);) {
        const size_t chosen = next_random(&task) % (i + 1);
        const keyed use = uses[chosen];
        uses[chosen] = uses[i];
        uses[i] = use;
        const mesh_segment *segment = &quilt->net.segments.items[use.value];
        const uint32_t ends[2] = {segment->from, segment->to};
        for (int k = 0; k < 2; ++k) {
            if (quilt->side_from[ends[k]] == NO_INDEX || quilt->side_from[ends[k]] < first_side)
                insert_node(&task, ends[k]);
        }
    }
    for (size_t i = 0; i < count && work_is_sound(&quilt->work); ++i) {
        const mesh_segment *segment = &quilt->net.segments.items[uses[i].value];
        if (segment->from != segment->to)
            insert_segment(&task, segment->from, segment->to);
    }
}
