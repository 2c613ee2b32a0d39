/* The generalised Voronoi diagram of the holes.
 *
 * As in the paper, a triangulation is labelled by the nearest hole and the bisectors are traced through the
 * edges whose labels differ. Here it is the Delaunay triangulation of points on the holes, refined where
 * holes face each other. Its circumcentres are then the bisectors' points, no bisector can be missed, and
 * the work follows the holes' outlines and not the square of the narrowest gap. The frame's corners are a
 * distant Voronoi generator of their own, so every tile is closed. */
#include "modeling/decompose/voronoi.h"

#include "kernel/base/box_tree.h"
#include "kernel/base/geometry_check.h"

/* Shares of the distance to the next hole: the spacing of samples, and the sag between two of them. Each
 * makes a bisector err by half a per cent of its distance from the holes. */
static const double SPACING_SHARE = 0.1;
static const double SAG_SHARE = 0.002;

/* Of a hole's size. It ends the refinement where holes touch. */
static const double LEAST_SPACING = 1.0 / 512;

/* The frame lies this many diagonals away, so that no point of the region is nearer to it than to a hole. */
static const double FRAME_DISTANCE = 3;

/* A point of a hole, and the interval of its arc from there to the next. */
typedef struct hole_sample {
    const arc *curve;
    double from, to;
    vec3 point, end; /* Scaled. */
    int node;
    int before; /* The sample whose interval ends here. */
    int after;
    double least_spacing;
    double clearance; /* The least distance from either end to another hole's sample that it faces. */
} hole_sample;

typedef struct sampling {
    region *context;
    labelled_plane *mesh;
    ARRAY_OF(hole_sample) samples;
    ARRAY_OF(int) sample_of; /* Each node. */
} sampling;

static delaunay_node node_at_point(vec3 point)
{
    return (delaunay_node){.at = {point.x, point.y}, .size = {1, 0, 1}};
}

static vec3 scaled_point(const region *context, const arc *curve, double t)
{
    return region_scaled(context, ssi_arc_point(curve, t));
}

/* Where holes share a point, the first keeps it. */
static bool label_node(sampling *work, int sample, int tile)
{
    arena *memory = &work->context->memory;
    if (work->samples.items[sample].node < (int)work->sample_of.count)
        return work->samples.items[sample].node != NONE;
    return ARRAY_PUSH(memory, work->sample_of, sample) && ARRAY_PUSH(memory, work->mesh->tiles, tile);
}

static bool place_sample(sampling *work, int index, int near_node, int tile)
{
    delaunay *plane = &work->mesh->plane;
    hole_sample *sample = &work->samples.items[index];
    const delaunay_node node = node_at_point(sample->point);
    const int triangle = ssi_delaunay_locate(plane, node.at, plane->nodes.items[near_node].edge / 3, false);
    sample->node = triangle == NONE ? NONE : ssi_delaunay_insert(plane, node, triangle);
    return label_node(work, index, tile) && region_step(work->context);
}

static bool sample_hole(sampling *work, const trim_loop *loop, int tile)
{
    region *context = work->context;
    const box3 box = ssi_region_box(context, loop);
    const double least_spacing = LEAST_SPACING * norm(region_scaled(context, sub(box.high, box.low)));
    const int first = (int)work->samples.count;
    for (size_t i = 0; i < loop->count; ++i) {
        const arc *curve = &context->arcs.items[loop->first + i];
        const int steps = (curve->degree + 1) / 2;
        for (int k = 0; k < steps; ++k) {
            const int index = (int)work->samples.count;
            const double from = (double)k / steps;
            const double to = (double)(k + 1) / steps;
            const hole_sample sample = {curve,
                                        from,
                                        to,
                                        scaled_point(context, curve, from),
                                        scaled_point(context, curve, to),
                                        NONE,
                                        index - 1,
                                        index + 1,
                                        least_spacing,
                                        HUGE_VAL};
            if (!ARRAY_PUSH(&context->memory, work->samples, sample) ||
                !place_sample(work, index, index > 0 ? work->samples.items[index - 1].node : 0, tile))
                return false;
        }
    }
    const int last = (int)work->samples.count - 1;
    if (last >= first) {
        work->samples.items[first].before = last;
        work->samples.items[last].after = first;
    }
    return true;
}

static void measure_clearances(sampling *work)
{
    const delaunay *plane = &work->mesh->plane;
    const int *tiles = work->mesh->tiles.items;
    for (int edge = 0; edge < (int)plane->edges.count; ++edge) {
        const int from = edge_from(plane, edge);
        const int to = edge_to(plane, edge);
        if (tiles[from] == tiles[to] || from < FRAME_NODES || to < FRAME_NODES)
            continue;
        hole_sample *sample = &work->samples.items[work->sample_of.items[from]];
        hole_sample *before = &work->samples.items[sample->before];
        const double length = distance(sample->point, work->samples.items[work->sample_of.items[to]].point);
        sample->clearance = lesser(sample->clearance, length);
        before->clearance = lesser(before->clearance, length);
    }
}

static bool halve_if_coarse(sampling *work, int index)
{
    hole_sample *sample = &work->samples.items[index];
    const double spacing = distance(sample->point, sample->end);
    if (sample->clearance == HUGE_VAL || spacing <= sample->least_spacing)
        return true;
    hole_sample half = *sample;
    half.from = (sample->from + sample->to) / 2;
    half.point = scaled_point(work->context, sample->curve, half.from);
    const double sag = norm(cross(sub(half.point, sample->point), sub(sample->end, sample->point))) / spacing;
    if (spacing <= SPACING_SHARE * sample->clearance && sag <= SAG_SHARE * sample->clearance)
        return true;
    const int added = (int)work->samples.count;
    const int node = sample->node;
    half.before = index;
    half.clearance = sample->clearance = HUGE_VAL;
    work->samples.items[sample->after].before = added;
    sample->after = added;
    sample->to = half.from;
    sample->end = half.point;
    return ARRAY_PUSH(&work->context->memory, work->samples, half) &&
           place_sample(work, added, node, work->mesh->tiles.items[node]);
}

static bool triangulate_holes(region *context, labelled_plane *mesh)
{
    box3 box = ssi_region_box(context, &context->loops.items[0]);
    for (size_t tile = 0; tile < context->tiles.count; ++tile)
        box = box_union(box, ssi_region_box(context, &context->loops.items[context->tiles.items[tile]]));
    box = (box3){region_scaled(context, box.low), region_scaled(context, box.high)};
    box = box_grown(box, FRAME_DISTANCE * box_diagonal(box));
    sampling work = {.context = context, .mesh = mesh};
    if (!ssi_delaunay_reset(&mesh->plane, (const double[]){box.low.x, box.low.y},
                            (const double[]){box.high.x, box.high.y}))
        return false;
    for (int k = 0; k < FRAME_NODES; ++k)
        if (!ARRAY_PUSH(&context->memory, work.sample_of, NONE) ||
            !ARRAY_PUSH(&context->memory, mesh->tiles, NO_TILE))
            return false;
    for (size_t tile = 0; tile < context->tiles.count; ++tile)
        if (!sample_hole(&work, &context->loops.items[context->tiles.items[tile]], (int)tile))
            return false;
    for (size_t known = 0; known < work.samples.count;) {
        known = work.samples.count;
        measure_clearances(&work);
        for (size_t i = 0; i < known; ++i)
            if (!halve_if_coarse(&work, (int)i))
                return false;
    }
    return true;
}

bool ssi_region_find_walls(region *context)
{
    for (size_t i = 0; i < context->loops.count; ++i)
        if (context->loops.items[i].role == LOOP_HOLE && !ARRAY_PUSH(&context->memory, context->tiles, i))
            return false;
    if (context->tiles.count < 2)
        return context->tiles.count == 1 || ARRAY_PUSH(&context->memory, context->tiles, 0);
    labelled_plane mesh = {.plane.memory = &context->memory};
    return triangulate_holes(context, &mesh) && ssi_voronoi_trace(context, &mesh);
}
