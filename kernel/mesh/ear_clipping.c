/* Cuts off ears, as a fan would leave a concave polygon. What has none is crossed or flat, and is fanned. */
#include "kernel/mesh/ear_clipping.h"

#include "kernel/base/box_tree.h"
#include "kernel/math/predicates.h"

typedef struct ring_corner {
    size_t beside[2]; /* The corners before and after it that are not yet cut off. */
    bool cut, queued;
} ring_corner;

/* One polygon, seen along its normal. */
typedef struct outline {
    const double *points;
    const uint32_t *corners;
    size_t count;
    facing view;
    watch *hook;

    ring_corner *ring;
    box_tree tree;
    size_t *queue; /* The corners that may be ears, from `head` on, round and round. */
    size_t head, waiting;
    size_t left, survivor; /* How many corners are not cut off, and one of them. */
    const double *ear[3];  /* The triangle that is being tried. */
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
        if (!watch_goes_on(shape->hook, 2) ||
            turn(shape, corner_at(shape, i), corner_at(shape, i + 1), corner_at(shape, i + 2)) <= 0)
            return false;
    }
    return true;
}

/* A box misses the ear if it lies beside it along an axis, or if its corner that is furthest inside some side
 * is still outside. That is exact, so a box that is one point meets the ear only if the point is in it. */
static bool meets_ear(void *user, const box3 *box)
{
    const outline *shape = user;
    const int x = after(shape->view.axis), y = after(x);
    double ends[2][3];
    vec3_store(box->low, ends[0]);
    vec3_store(box->high, ends[1]);
    const double *const *ear = shape->ear;
    for (int k = x; k != shape->view.axis; k = after(k)) {
        if (ends[0][k] > greater(greater(ear[0][k], ear[1][k]), ear[2][k]) ||
            ends[1][k] < lesser(lesser(ear[0][k], ear[1][k]), ear[2][k]))
            return false;
    }
    for (int side = 0; side < 3; ++side) {
        const double *from = ear[side], *to = ear[after(side)];
        double inmost[3] = {0, 0, 0};
        inmost[x] = ends[shape->view.sign * (to[y] - from[y]) < 0][x];
        inmost[y] = ends[shape->view.sign * (to[x] - from[x]) > 0][y];
        if (!watch_goes_on(shape->hook, 2) || turn(shape, from, to, inmost) < 0)
            return false;
    }
    return true;
}

static bool leaves_ear_free(void *user, size_t corner)
{
    const outline *shape = user;
    const double *point = corner_at(shape, corner);
    return shape->ring[corner].cut || same_position(point, shape->ear[0]) ||
           same_position(point, shape->ear[1]) || same_position(point, shape->ear[2]);
}

/* Whether a corner and those beside it form a triangle that lies within the polygon. */
static bool is_ear(outline *shape, size_t tip)
{
    shape->ear[0] = corner_at(shape, shape->ring[tip].beside[0]);
    shape->ear[1] = corner_at(shape, tip);
    shape->ear[2] = corner_at(shape, shape->ring[tip].beside[1]);
    return turn(shape, shape->ear[0], shape->ear[1], shape->ear[2]) > 0 &&
           ssi_box_tree_search(&shape->tree, vec3_load(shape->ear[1]), meets_ear, leaves_ear_free, shape);
}

static void enqueue(outline *shape, size_t corner)
{
    if (!shape->ring[corner].queued)
        shape->queue[(shape->head + shape->waiting++) % shape->count] = corner;
    shape->ring[corner].queued = true;
}

static uint32_t *put_triangle(const outline *shape, size_t a, size_t b, size_t c, uint32_t *out)
{
    out[0] = shape->corners[a];
    out[1] = shape->corners[b];
    out[2] = shape->corners[c];
    return out + 3;
}

/* Tries every corner, and again the two beside each that is cut off. */
static uint32_t *cut_round(outline *shape, uint32_t *out)
{
    ring_corner *ring = shape->ring;
    for (size_t i = 0, corner = shape->survivor; i < shape->left; ++i, corner = ring[corner].beside[1])
        enqueue(shape, corner);
    /* Passing over the neighbour of an ear keeps the triangles small, where taking it would make a fan. */
    size_t passed = SIZE_MAX;
    while (shape->waiting > 0 && shape->left > 3 && watch_goes_on(shape->hook, 4)) {
        const size_t tip = shape->queue[shape->head++ % shape->count];
        const size_t before = ring[tip].beside[0], next = ring[tip].beside[1];
        --shape->waiting;
        ring[tip].queued = false;
        if (tip == passed) {
            passed = SIZE_MAX;
            enqueue(shape, tip);
        } else if (is_ear(shape, tip)) {
            out = put_triangle(shape, before, tip, next, out);
            ring[tip].cut = true;
            ring[before].beside[1] = shape->survivor = passed = next;
            ring[next].beside[0] = before;
            --shape->left;
            enqueue(shape, before);
            enqueue(shape, next);
        }
    }
    return out;
}

static bool cut_ears(outline *shape, arena *scratch, uint32_t *out)
{
    const size_t count = shape->count;
    ring_corner *ring = shape->ring = ssi_arena_take(scratch, count, sizeof *ring);
    shape->queue = ssi_arena_take(scratch, count, sizeof *shape->queue);
    box3 *boxes = ssi_arena_take(scratch, count, sizeof *boxes);
    if (!ring || !shape->queue || !boxes)
        return false;
    for (size_t i = 0; i < count; ++i) {
        ring[i] = (ring_corner){.beside = {(i + count - 1) % count, (i + 1) % count}};
        boxes[i] = box_of_point(vec3_load(corner_at(shape, i)));
    }
    if (!ssi_box_tree_build_watched(shape->hook, scratch, boxes, count, &shape->tree))
        return false;
    /* In a simple polygon one round is enough. Where it touches itself, a cut may free a distant corner. */
    for (size_t before = SIZE_MAX; shape->left > 3 && shape->left < before;) {
        before = shape->left;
        out = cut_round(shape, out);
    }
    for (size_t i = ring[shape->survivor].beside[1]; ring[i].beside[1] != shape->survivor;
         i = ring[i].beside[1])
        out = put_triangle(shape, shape->survivor, i, ring[i].beside[1], out);
    return !watch_is_cancelled(shape->hook);
}

bool ssi_triangulate_polygon(const double *points, const uint32_t *corners, size_t count, watch *hook,
                             uint32_t *triangles)
{
    outline shape = {points, corners, count, .hook = hook, .left = count};
    if (count > 3)
        shape.view = facing_of_outline(&shape);
    if (shape.view.sign == 0 || is_convex(&shape)) {
        for (size_t i = 1; i + 1 < count; ++i)
            triangles = put_triangle(&shape, 0, i, i + 1, triangles);
        return watch_goes_on(hook, count);
    }
    arena scratch = ssi_arena_create(hook ? hook->options.allocator : NULL);
    const bool cut = cut_ears(&shape, &scratch, triangles);
    ssi_arena_release(&scratch);
    return cut;
}
