/* Writes a face's closed loops into the model, with the vertices and the parts of edges that they use. */
#include "kernel/model/face_job.h"

enum {
    HOLE_PROBES = 3
};

/* Also widens the vertex's tolerance to hold a point. */
static bool record_vertex(ssi_builder *builder, size_t vertex, vec3 held, size_t *index)
{
    raw_vertex *raw = &builder->raw_vertices.items[ssi_builder_root(builder, vertex)];
    if (raw->index == SSI_NO_INDEX) {
        const ssi_vertex record = {{raw->point.x, raw->point.y, raw->point.z}, 0};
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
    while (from.t < last.t) {
        const edge_cut to = from.next ? *from.next : last;
        curve_draft part = {.spline = raw->curve};
        if (raw->cuts && !ssi_spline_part(&builder->memory, &raw->curve, from.t, to.t, &part))
            return false;
        ssi_edge edge = {.curve = part.spline, .shape = raw->shape};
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
static double present_gap(const face_job *job, const strand *piece, const ssi_spline *curve)
{
    if (piece->moved[0] == 0 && piece->moved[1] == 0)
        return piece->fit.gap;
    double speed[2];
    ssi_pcurve_speeds(&job->chart, &piece->fit.curve.spline, speed);
    const double move = SAMPLING_EXCESS * (piece->moved[0] * speed[0] + piece->moved[1] * speed[1]);
    if (move <= FIT_SHARE * (job->chart.tolerance + piece->fit.gap))
        return piece->fit.gap + move;
    return ssi_pcurve_gap(&job->chart, curve, &piece->fit.curve.spline, HUGE_VAL);
}

static bool record_edge(const face_job *job, const strand *piece, size_t *index)
{
    ssi_builder *builder = job->builder;
    raw_edge *raw = &builder->raw_edges.items[piece->edge];
    if (raw->index == SSI_NO_INDEX && !record_parts(builder, raw))
        return false;
    const ssi_spline *pcurve = &piece->fit.curve.spline;
    *index = raw->index;
    for (const edge_cut *cut = raw->cuts; cut && cut->t <= curve_low(pcurve); cut = cut->next)
        ++*index;
    ssi_edge *edge = &builder->edges.items[*index];
    edge->tolerance = greater(edge->tolerance, present_gap(job, piece, &edge->curve));
    return true;
}

static bool record_loop(const face_job *job, const strand_list *pieces, ssi_loop *loop)
{
    ssi_coedge *coedges = ssi_arena_take(&job->builder->memory, pieces->count, sizeof *coedges);
    *loop = (ssi_loop){pieces->count, coedges};
    for (size_t i = 0; coedges && i < pieces->count; ++i) {
        const strand *piece = &pieces->items[i];
        ssi_coedge *coedge = &coedges[i];
        *coedge = (ssi_coedge){
            .edge = SSI_NO_INDEX, .reversed = piece->reversed, .pcurve = piece->fit.curve.spline};
        ssi_coedge_describe(coedge);
        if ((piece->edge != SSI_NO_INDEX && !record_edge(job, piece, &coedge->edge)) ||
            !record_vertex(job->builder, piece->ends[0],
                           ssi_chart_point(&job->chart, strand_corner(piece, 0)), &coedge->start))
            return false;
    }
    for (size_t i = 0; coedges && i < pieces->count; ++i)
        coedges[i].end = coedges[(i + 1) % pieces->count].start;
    return coedges != NULL;
}

/* By the majority of a few points, since a hole may touch its outer loop. */
static bool encloses(const ssi_loop *outer, const ssi_loop *hole)
{
    int votes = 0;
    for (size_t i = 0; i < HOLE_PROBES; ++i) {
        const ssi_spline *pcurve = &hole->coedges[i * hole->count / HOLE_PROBES].pcurve;
        double uv[2];
        ssi_spline_evaluate(pcurve, curve_parameter(pcurve, (double)(2 * i + 2) / (2 * HOLE_PROBES + 1)), uv,
                            NULL);
        votes += ssi_loop_winding(outer, uv) != 0;
    }
    return 2 * votes > HOLE_PROBES;
}

typedef struct sorted_loop {
    ssi_loop loop;
    double area;
    size_t owner; /* The outer loop of its face, which may be itself. */
} sorted_loop;

/* A hole belongs to the least outer loop round it. */
static size_t find_owner(const sorted_loop *loops, size_t count, size_t hole)
{
    size_t owner = SSI_NO_INDEX;
    for (size_t i = 0; i < count; ++i)
        if (loops[i].area > 0 && (owner == SSI_NO_INDEX || loops[i].area < loops[owner].area) &&
            encloses(&loops[i].loop, &loops[hole].loop))
            owner = i;
    return owner;
}

static bool record_face(const face_job *job, const sorted_loop *sorted, size_t count, size_t outer)
{
    ssi_builder *builder = job->builder;
    ssi_face face = {.surface = job->face->surface,
                     .definition = job->face->definition,
                     .reversed = job->input->reversed,
                     .name = job->input->name,
                     .source = job->input->source,
                     .shell = builder->shells.count - 1};
    for (size_t i = 0; i < count; ++i)
        face.loop_count += sorted[i].owner == outer;
    ssi_loop *loops = ssi_arena_take(&builder->memory, face.loop_count, sizeof *loops);
    if (!loops)
        return false;
    face.loops = loops;
    *loops++ = sorted[outer].loop;
    for (size_t i = 0; i < count; ++i)
        if (sorted[i].owner == outer && i != outer)
            *loops++ = sorted[i].loop;
    return ARRAY_PUSH(&builder->scratch, builder->faces, face);
}

ssi_status ssi_face_record(face_job *job, loop_list *loops)
{
    const size_t count = loops->count;
    sorted_loop *sorted = ssi_arena_take(job->scratch, count, sizeof *sorted);
    if (!sorted)
        return SSI_NO_MEMORY;
    for (size_t i = 0; i < count; ++i) {
        if (!record_loop(job, &loops->items[i], &sorted[i].loop))
            return SSI_NO_MEMORY;
        sorted[i].area = count == 1 ? 1 : ssi_loop_area(&sorted[i].loop);
    }
    for (size_t i = 0; i < count; ++i) {
        sorted[i].owner = sorted[i].area > 0 ? i : find_owner(sorted, count, i);
        if (sorted[i].owner != SSI_NO_INDEX)
            continue;
        /* A loop that lies beside the outer one, and not in it, bounds a second part of the face. */
        ssi_ring_reverse(&(ring){.strands = loops->items[i]});
        if (!record_loop(job, &loops->items[i], &sorted[i].loop))
            return SSI_NO_MEMORY;
        sorted[i].owner = i;
        sorted[i].area = -sorted[i].area;
    }
    for (size_t i = 0; i < count; ++i)
        if (sorted[i].owner == i && !record_face(job, sorted, count, i))
            return SSI_NO_MEMORY;
    return SSI_OK;
}
