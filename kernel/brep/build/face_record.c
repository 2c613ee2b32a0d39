/* Writes a face's closed loops into the model, with the vertices and the parts of edges that they use. */
#include "kernel/base/box_tree.h"
#include "kernel/base/error.h"
#include "kernel/brep/build/face_context.h"

/* In widths of the domain. Beyond a border the image stands still, so no gap shows how far a p-curve goes. */
#define GREATEST_STRAY 10.0

enum {
    HOLE_PROBES = 3,
    SHORT_LOOP = 16 /* Of coedges. A longer loop gets a tree of them, if it may have holes. */
};

/* Also widens the vertex's tolerance to hold a point. */
static bool record_vertex(ssi_builder *builder, size_t vertex, vec3 held, size_t *index)
{
    raw_vertex *raw = &builder->raw_vertices.items[ssi_builder_root(builder, vertex)];
    if (raw->index == SSI_NO_INDEX) {
        const ssi_vertex record = {
            {raw->point.x, raw->point.y, raw->point.z}, .source = raw->source, .parent = SSI_NO_INDEX};
        if (!ARRAY_PUSH(&builder->scratch, builder->vertices, record))
            return false;
        raw->index = builder->vertices.count - 1;
    }
    ssi_vertex *record = &builder->vertices.items[raw->index];
    record->tolerance = greater(record->tolerance, distance(raw->point, held));
    *index = raw->index;
    return true;
}

/* The shape of a part of an edge. */
static bool cut_shape(arena *memory, const raw_edge *raw, ssi_edge *part)
{
    ssi_shape *shape = ssi_arena_copy(memory, raw->shape, 1, sizeof *shape);
    if (!shape)
        return false;
    ssi_shape_narrow(shape, &part->curve);
    part->shape = shape;
    return true;
}

static bool record_parts(ssi_builder *builder, raw_edge *raw)
{
    raw->index = builder->edges.count;
    const edge_cut last = {curve_high(&raw->curve), raw->ends[1], NULL};
    edge_cut from = {curve_low(&raw->curve), raw->ends[0], raw->cuts};
    for (size_t i = 0; i <= raw->cut_count; ++i) {
        const edge_cut to = from.next ? *from.next : last;
        curve_draft part = {.spline = raw->curve};
        if (raw->cuts && !ssi_spline_part(&builder->memory, &raw->curve, from.t, to.t, &part))
            return false;
        ssi_edge edge = {.curve = part.spline,
                         .shape = raw->shape,
                         .source = raw->source,
                         .parent = SSI_NO_INDEX,
                         .between = {NO_PARENT, NO_PARENT}};
        if ((raw->cuts && raw->shape && !cut_shape(&builder->memory, raw, &edge)) ||
            !record_vertex(builder, from.vertex, curve_end(&edge.curve, 0), &edge.start) ||
            !record_vertex(builder, to.vertex, curve_end(&edge.curve, 1), &edge.end) ||
            !ARRAY_PUSH(&builder->scratch, builder->edges, edge))
            return false;
        from = to;
    }
    return true;
}

/* A p-curve that has barely moved needs no new measurement. */
static double present_gap(const face_context *context, const strand *piece, const ssi_spline *curve)
{
    if (piece->moved[0] == 0 && piece->moved[1] == 0)
        return piece->fit.gap;
    double speed[2];
    ssi_pcurve_speeds(&context->chart, &piece->fit.curve.spline, speed);
    const double move = SAMPLING_EXCESS * (piece->moved[0] * speed[0] + piece->moved[1] * speed[1]);
    if (move <= FIT_SHARE * (context->chart.tolerance + piece->fit.gap))
        return piece->fit.gap + move;
    return ssi_pcurve_gap(&context->chart, curve, &piece->fit.curve.spline, HUGE_VAL);
}

static bool record_edge(const face_context *context, const strand *piece, size_t *index)
{
    ssi_builder *builder = context->builder;
    raw_edge *raw = &builder->raw_edges.items[piece->edge];
    if (raw->index == SSI_NO_INDEX && !record_parts(builder, raw))
        return false;
    const ssi_spline *pcurve = &piece->fit.curve.spline;
    *index = raw->index;
    for (size_t end = raw->index + raw->cut_count + 1; end - *index > 1;) {
        const size_t middle = (*index + end) / 2;
        *(curve_low(&builder->edges.items[middle].curve) <= curve_low(pcurve) ? index : &end) = middle;
    }
    ssi_edge *edge = &builder->edges.items[*index];
    edge->tolerance = greater(edge->tolerance, present_gap(context, piece, &edge->curve));
    return true;
}

static bool record_loop(const face_context *context, const strand_list *pieces, ssi_loop *loop)
{
    ssi_coedge *coedges = ssi_arena_take(&context->builder->memory, pieces->count, sizeof *coedges);
    *loop = (ssi_loop){pieces->count, coedges};
    for (size_t i = 0; coedges && i < pieces->count; ++i) {
        const strand *piece = &pieces->items[i];
        ssi_coedge *coedge = &coedges[i];
        *coedge = (ssi_coedge){
            .edge = SSI_NO_INDEX, .reversed = piece->reversed, .pcurve = piece->fit.curve.spline};
        ssi_coedge_describe(coedge);
        if (!context_passes(context, &coedge->pcurve) ||
            (piece->edge != SSI_NO_INDEX && !record_edge(context, piece, &coedge->edge)) ||
            !record_vertex(context->builder, piece->ends[0],
                           ssi_chart_point(&context->chart, strand_corner(piece, 0)), &coedge->start))
            return false;
    }
    for (size_t i = 0; coedges && i < pieces->count; ++i)
        coedges[i].end = coedges[(i + 1) % pieces->count].start;
    return coedges != NULL;
}

typedef struct sorted_loop {
    ssi_loop loop;
    double area;
    size_t owner;     /* The outer loop of its face, which may be itself. */
    size_t next_hole; /* Of that face, or SSI_NO_INDEX. */
    box_tree coedges; /* Empty until it is wanted. */
} sorted_loop;

typedef struct owner_search {
    const face_context *context;
    sorted_loop *loops;
    double probes[HOLE_PROBES][2]; /* Points of the hole. */
    size_t owner;

    const ssi_loop *outer; /* The loop, and the probe, whose winding is being added up. */
    const double *probe;
    int winding;
} owner_search;

static box3 coedge_box(const ssi_coedge *coedge)
{
    return (box3){{coedge->box[0][0], coedge->box[1][0], 0}, {coedge->box[0][1], coedge->box[1][1], 0}};
}

static bool index_coedges(const face_context *context, sorted_loop *outer)
{
    box3 *boxes = ssi_arena_take(context->scratch, outer->loop.count, sizeof *boxes);
    for (size_t i = 0; boxes && i < outer->loop.count; ++i)
        boxes[i] = coedge_box(&outer->loop.coedges[i]);
    return boxes && ssi_box_tree_build_watched(&context->builder->hook, context->scratch, boxes,
                                               outer->loop.count, &outer->coedges);
}

static bool add_winding(void *user, size_t index)
{
    owner_search *search = user;
    const ssi_coedge *coedge = &search->outer->coedges[index];
    search->winding += ssi_loop_winding(&(ssi_loop){1, coedge}, search->probe);
    return context_passes(search->context, &coedge->pcurve);
}

/* Only the coedges that meet the ray towards rising u count. */
static bool wind_round(owner_search *search, const sorted_loop *outer, const double probe[2])
{
    search->outer = &outer->loop;
    search->probe = probe;
    search->winding = 0;
    const box3 ray = {{probe[0], probe[1], 0}, {HUGE_VAL, probe[1], 0}};
    bool going = ssi_box_tree_find(&outer->coedges, ray, add_winding, search);
    for (size_t i = 0; going && outer->coedges.count == 0 && i < outer->loop.count; ++i)
        going = add_winding(search, i);
    return going;
}

/* A hole belongs to the least outer loop round it: by the majority of a few points, since they may touch. */
static bool try_owner(void *user, size_t index)
{
    owner_search *search = user;
    sorted_loop *outer = &search->loops[index];
    const double least = search->owner == SSI_NO_INDEX ? HUGE_VAL : search->loops[search->owner].area;
    if (!(outer->area > 0 && (outer->area < least || (outer->area == least && index < search->owner))))
        return context_goes_on(search->context, 1);
    if (outer->loop.count > SHORT_LOOP && outer->coedges.count == 0 && !index_coedges(search->context, outer))
        return false;
    int votes = 0;
    for (size_t i = 0; i < HOLE_PROBES; ++i) {
        if (!wind_round(search, outer, search->probes[i]))
            return false;
        votes += search->winding != 0;
    }
    if (2 * votes > HOLE_PROBES)
        search->owner = index;
    return true;
}

static bool find_owner(const face_context *context, const box_tree *tree, sorted_loop *loops,
                       sorted_loop *hole)
{
    owner_search search = {context, loops, .owner = SSI_NO_INDEX};
    box3 box = {{HUGE_VAL, HUGE_VAL, 0}, {-HUGE_VAL, -HUGE_VAL, 0}};
    for (size_t i = 0; i < HOLE_PROBES; ++i) {
        const ssi_spline *pcurve = &hole->loop.coedges[i * hole->loop.count / HOLE_PROBES].pcurve;
        double *uv = search.probes[i];
        ssi_spline_evaluate(pcurve, curve_parameter(pcurve, (double)(2 * i + 2) / (2 * HOLE_PROBES + 1)), uv,
                            NULL);
        box = box_with_point(box, (vec3){uv[0], uv[1], 0});
    }
    const bool done = ssi_box_tree_find(tree, box, try_owner, &search);
    hole->owner = search.owner;
    return done;
}

static bool index_loops(const face_context *context, const sorted_loop *sorted, size_t count, box_tree *tree)
{
    box3 *boxes = ssi_arena_take(context->scratch, count, sizeof *boxes);
    for (size_t i = 0; boxes && i < count; ++i) {
        boxes[i] = coedge_box(&sorted[i].loop.coedges[0]);
        for (size_t k = 1; k < sorted[i].loop.count; ++k)
            boxes[i] = box_union(boxes[i], coedge_box(&sorted[i].loop.coedges[k]));
    }
    return boxes && ssi_box_tree_build_watched(&context->builder->hook, context->scratch, boxes, count, tree);
}

static bool assign_holes(const face_context *context, loop_list *loops, sorted_loop *sorted)
{
    box_tree tree;
    if (!index_loops(context, sorted, loops->count, &tree))
        return false;
    for (size_t i = 0; i < loops->count; ++i) {
        if (!(sorted[i].area > 0) && !find_owner(context, &tree, sorted, &sorted[i]))
            return false;
        if (sorted[i].owner != SSI_NO_INDEX)
            continue;
        /* A loop that lies beside the outer one, and not in it, bounds a second part of the face. */
        ssi_ring_reverse(&(ring){.strands = loops->items[i]});
        if (!record_loop(context, &loops->items[i], &sorted[i].loop))
            return false;
        sorted[i].owner = i;
        sorted[i].area = -sorted[i].area;
    }
    for (size_t i = loops->count; i-- > 0;) {
        if (sorted[i].owner == i)
            continue;
        sorted[i].next_hole = sorted[sorted[i].owner].next_hole;
        sorted[sorted[i].owner].next_hole = i;
    }
    return true;
}

static bool record_face(const face_context *context, const sorted_loop *sorted, size_t outer)
{
    ssi_builder *builder = context->builder;
    ssi_face face = {.surface = context->face->surface,
                     .definition = context->face->definition,
                     .reversed = context->input->reversed,
                     .name = context->input->name,
                     .source = context->input->source,
                     .parent = SSI_NO_INDEX,
                     .shell = builder->shells.count - 1};
    for (size_t i = outer; i != SSI_NO_INDEX; i = sorted[i].next_hole)
        ++face.loop_count;
    ssi_loop *loops = ssi_arena_take(&builder->memory, face.loop_count, sizeof *loops);
    if (!loops)
        return false;
    face.loops = loops;
    for (size_t i = outer; i != SSI_NO_INDEX; i = sorted[i].next_hole)
        *loops++ = sorted[i].loop;
    return ARRAY_PUSH(&builder->scratch, builder->faces, face);
}

static ssi_status check_strays(const face_context *context, const ssi_loop *loop)
{
    double domain[2][2];
    ssi_surface_domain(context->face->surface, domain);
    for (size_t i = 0; i < 2 * loop->count; ++i) {
        const double *own = loop->coedges[i / 2].box[i % 2], *range = domain[i % 2];
        const double reach = GREATEST_STRAY * (range[1] - range[0]);
        if (!(own[0] >= range[0] - reach && own[1] <= range[1] + reach))
            return ssi_fail(context->error, SSI_BAD_INPUT,
                            "a p-curve runs from %g to %g in %c, far out of the domain from %g to %g", own[0],
                            own[1], i % 2 ? 'v' : 'u', range[0], range[1]);
    }
    return SSI_OK;
}

ssi_status ssi_face_record(face_context *context, loop_list *loops)
{
    const size_t count = loops->count;
    sorted_loop *sorted = ssi_arena_take(context->scratch, count, sizeof *sorted);
    if (!sorted)
        return SSI_NO_MEMORY;
    for (size_t i = 0; i < count; ++i) {
        sorted[i] = (sorted_loop){.owner = i, .next_hole = SSI_NO_INDEX};
        if (!record_loop(context, &loops->items[i], &sorted[i].loop))
            return SSI_NO_MEMORY;
        if (check_strays(context, &sorted[i].loop) != SSI_OK)
            return SSI_BAD_INPUT;
        sorted[i].area = count == 1 ? 1 : ssi_loop_area(&sorted[i].loop);
    }
    for (size_t i = 1; i < count && context->face->finished; ++i) {
        sorted[i].owner = 0;
        sorted[i - 1].next_hole = i;
    }
    if (count > 1 && !context->face->finished && !assign_holes(context, loops, sorted))
        return SSI_NO_MEMORY;
    for (size_t i = 0; i < count; ++i)
        if (sorted[i].owner == i && !record_face(context, sorted, i))
            return SSI_NO_MEMORY;
    return SSI_OK;
}
