/* A face's loops as fixed edges of a triangulation.
 *
 * Chords may cross where their curves do not, and then the face appeals for more samples. Loose p-curves may
 * also truly cross or touch. Then a segment makes a detour through a node, and a filler triangle joins the
 * detour to the segment. Either way the triangles, counted by their winding numbers, have exactly the
 * outline as their boundary, and that is what keeps a solid's mesh closed. */
#include "modeling/tessellate/face.h"

enum {
    POLE_SEGMENTS = 16, /* They cost no triangles, and keep those round the pole near their own meridian. */
    DETOURS_PER_SEGMENT = 64 /* On average, before the face is given up. */
};

/* Halving a segment whose p-curve bulges by less than this share of the chord tolerance changes nothing. */
static const double LEAST_BULGE = 1e-4;

/* A curve may bulge by this much more than the parabola through three of its points. */
static const double BULGE_MARGIN = 1.5;

/* Adds a point of the outline, and the segment that starts there. */
static bool add_point(face_work *work, const ssi_coedge *coedge, const double uv[2], const double range[2],
                      int vertex)
{
    face_node node = {ssi_face_surface_spot(work->surface, uv), vertex, 0};
    const vec3 shared = sub(work->context->vertices.items[vertex], work->face->surface->origin);
    const vec3 offset = sub(shared, node.place.point);
    node.gap = face_surface_is_flat(work->surface) ? fabs(dot(offset, node.place.normal)) : norm(offset);
    const int index = (int)work->outline.count;
    arena *memory = &work->context->memory;
    return context_goes_on(work->context) && ARRAY_PUSH(memory, work->outline, node) &&
           ARRAY_PUSH(memory, work->outline_nodes, node_of_spot(&node.place)) &&
           ARRAY_PUSH(memory, work->numbers, NONE) &&
           ARRAY_PUSH(memory, work->segments,
                      (face_segment){coedge, {range[0], range[1]}, {index, index + 1}, false});
}

static int pole_direction(const face_work *work, const ssi_coedge *coedge)
{
    const double(*domain)[2] = work->face->domain;
    return (coedge->box[1][1] - coedge->box[1][0]) * (domain[0][1] - domain[0][0]) >
           (coedge->box[0][1] - coedge->box[0][0]) * (domain[1][1] - domain[1][0]);
}

/* In equal steps, which start again at each crease. */
static bool add_pole(face_work *work, const ssi_coedge *coedge)
{
    const int along = pole_direction(work, coedge);
    double uv[2] = {coedge_corner(coedge, 0)[0], coedge_corner(coedge, 0)[1]};
    const double end = coedge_corner(coedge, 1)[along];
    const double step = (end - uv[along]) / POLE_SEGMENTS;
    for (;;) {
        if (!add_point(work, coedge, uv, (const double[]){0, 0}, (int)coedge->start))
            return false;
        double next = fabs(end - uv[along]) < 1.5 * fabs(step) ? end : uv[along] + step;
        if (work->surface->creased)
            (void)ssi_reaches_crease(work->surface, along, uv[along], next, &next);
        if (next == end || next == uv[along])
            return true;
        uv[along] = next;
    }
}

static bool add_coedge(face_work *work, const ssi_coedge *coedge)
{
    if (coedge->edge == SSI_NO_INDEX)
        return add_pole(work, coedge);
    const edge_samples *samples = &work->context->edges[coedge->edge];
    const size_t last = samples->count - 1;
    for (size_t k = 0; k < last; ++k) {
        const edge_sample from = samples->items[coedge->reversed ? last - k : k];
        const edge_sample to = samples->items[coedge->reversed ? last - k - 1 : k + 1];
        double uv[2] = {coedge_corner(coedge, 0)[0], coedge_corner(coedge, 0)[1]};
        if (k > 0)
            ssi_spline_evaluate(&coedge->pcurve, from.t, uv, NULL);
        if (!add_point(work, coedge, uv, (const double[]){from.t, to.t}, from.vertex))
            return false;
    }
    return true;
}

static bool gather_loops(face_work *work)
{
    work->outline.count = work->outline_nodes.count = work->numbers.count = work->segments.count = 0;
    for (size_t i = 0; i < work->face->loop_count; ++i) {
        const ssi_loop *loop = &work->face->loops[i];
        const size_t first = work->segments.count;
        for (size_t k = 0; k < loop->count; ++k)
            if (!add_coedge(work, &loop->coedges[k]))
                return false;
        if (work->segments.count > first)
            work->segments.items[work->segments.count - 1].nodes[1] = (int)first;
    }
    return true;
}

static bool span_frame(face_work *work)
{
    box3 box = box_of_point((vec3){work->face->domain[0][0], work->face->domain[1][0], 0});
    for (size_t i = 0; i < work->outline.count; ++i) {
        const double *uv = work->outline.items[i].place.uv;
        box = box_with_point(box, (vec3){uv[0], uv[1], 0});
    }
    const double margin = 2 * box_diagonal(box) + 1;
    return ssi_delaunay_reset(&work->plane, (const double[]){box.low.x - margin, box.low.y - margin},
                              (const double[]){box.high.x + margin, box.high.y + margin});
}

/* Points of the outline at one place in (u, v) are one node, and so one vertex. */
static bool number_nodes(face_work *work)
{
    work->nodes.count = 0;
    while (work->nodes.count < work->plane.nodes.count)
        if (!ARRAY_PUSH(&work->context->memory, work->nodes, (face_node){.vertex = NONE}))
            return false;
    for (size_t i = 0; i < work->outline.count; ++i) {
        face_node *node = &work->nodes.items[work->numbers.items[i]];
        if (node->vertex == NONE)
            *node = work->outline.items[i];
        else
            unite_sets(work->context->welds.items, node->vertex, work->outline.items[i].vertex);
    }
    for (size_t i = 0; i < work->segments.count; ++i) {
        face_segment *segment = &work->segments.items[i];
        for (int end = 0; end < 2; ++end) {
            segment->nodes[end] = work->numbers.items[segment->nodes[end]];
            if (segment->coedge->edge == SSI_NO_INDEX)
                work->nodes.items[segment->nodes[end]].place.pole = pole_direction(work, segment->coedge);
        }
    }
    return true;
}

/* Where a point lies beside a chord: how far to the left in (u, v), times the chord's length, and at what
 * share of it. */
typedef struct beside {
    double left, share;
} beside;

static beside place_beside(const double from[2], const double to[2], const double point[2])
{
    const double along[2] = {to[0] - from[0], to[1] - from[1]};
    const double out[2] = {point[0] - from[0], point[1] - from[1]};
    return (beside){along[0] * out[1] - along[1] * out[0],
                    (along[0] * out[0] + along[1] * out[1]) / (square(along[0]) + square(along[1]))};
}

/* How far a segment's p-curve leaves its chord: in the units of beside.left, and as a length in space. */
typedef struct bulge {
    double left, length;
} bulge;

static bulge measure_bulge(face_work *work, int index)
{
    const face_segment *segment = &work->segments.items[index];
    const double *from = node_at(&work->plane, segment->nodes[0]);
    const double *to = node_at(&work->plane, segment->nodes[1]);
    bulge most = {0, 0};
    for (int quarter = 1; quarter < 4 && !segment->coedge->straight; ++quarter) {
        double uv[2];
        ssi_spline_evaluate(&segment->coedge->pcurve,
                            segment->range[0] + (segment->range[1] - segment->range[0]) * quarter / 4, uv,
                            NULL);
        const double left = fabs(place_beside(from, to, uv).left);
        if (!(left > most.left))
            continue;
        surface_jet jet;
        ssi_face_surface_evaluate(work->surface, NULL, uv, 1, &jet);
        const double length = norm(add_scaled(scale(jet.du, to[0] - from[0]), to[1] - from[1], jet.dv));
        most = (bulge){left, length > 0 ? left * norm(cross(jet.du, jet.dv)) / length : 0};
    }
    return most;
}

/* Of two segments in each other's way, the one that bulges more is halved. Halving both would leave two
 * tangent curves crossing for ever. */
static void appeal_conflict(face_work *work, int first, int second)
{
    const double lengths[2] = {measure_bulge(work, first).length, measure_bulge(work, second).length};
    if (greater(lengths[0], lengths[1]) > LEAST_BULGE * work->context->chord)
        (void)face_appeal(work, lengths[0] >= lengths[1] ? first : second);
}

static bool add_detour(face_work *work, face_leg leg, int through)
{
    arena *memory = &work->context->memory;
    const face_triangle filler = {
        {leg.rise > 0 ? leg.from : leg.to, leg.rise > 0 ? leg.to : leg.from, through}};
    for (int k = 0; k < (leg.rise > 0 ? leg.rise : -leg.rise); ++k)
        if (!ARRAY_PUSH(memory, work->fillers, filler))
            return false;
    return ARRAY_PUSH(memory, work->legs, (face_leg){through, leg.to, leg.segment, leg.rise}) &&
           ARRAY_PUSH(memory, work->legs, (face_leg){leg.from, through, leg.segment, leg.rise});
}

/* The square of the distance from a node to a leg, in the node's metric. */
static double detour_length(const delaunay *plane, face_leg leg, int node)
{
    const metric size = plane->nodes.items[node].size;
    const double *from = node_at(plane, leg.from);
    const double *to = node_at(plane, leg.to);
    const double *at = node_at(plane, node);
    const double along[2] = {to[0] - from[0], to[1] - from[1]};
    const double out[2] = {at[0] - from[0], at[1] - from[1]};
    const double share = clamp(metric_product(size, along, out) / metric_product(size, along, along), 0, 1);
    return metric_square(size, at, (const double[]){from[0] + share * along[0], from[1] + share * along[1]});
}

/* Of the four ends of two crossing legs, the one that is nearest to the other leg is put on that leg. */
static bool uncross(face_work *work, face_leg leg, int edge)
{
    delaunay *plane = &work->plane;
    const half_edge record = plane->edges.items[edge];
    const face_leg old = {record.from, edge_to(plane, edge), record.segment, record.rise};
    const int ends[4] = {old.from, old.to, leg.from, leg.to};
    int nearest = 0;
    double least = HUGE_VAL;
    for (int k = 0; k < 4; ++k) {
        const double length = detour_length(plane, k < 2 ? leg : old, ends[k]);
        nearest = length < least ? k : nearest;
        least = lesser(length, least);
    }
    appeal_conflict(work, leg.segment, old.segment);
    if (nearest < 2)
        return add_detour(work, leg, ends[nearest]);
    ssi_delaunay_release(plane, edge);
    return add_detour(work, old, ends[nearest]) && ARRAY_PUSH(&work->context->memory, work->legs, leg);
}

static bool fix_segments(face_work *work)
{
    size_t detours = 0;
    work->legs.count = work->fillers.count = 0;
    for (int index = 0; index < (int)work->segments.count; ++index) {
        const int *nodes = work->segments.items[index].nodes;
        if (nodes[0] != nodes[1] &&
            !ARRAY_PUSH(&work->context->memory, work->legs, (face_leg){nodes[0], nodes[1], index, 1}))
            return false;
        while (work->legs.count > 0) {
            if (!context_goes_on(work->context))
                return false;
            const face_leg leg = work->legs.items[--work->legs.count];
            const obstacle found = ssi_delaunay_fix(&work->plane, leg.from, leg.to, leg.segment, leg.rise);
            if (found.node == NONE && found.edge == NONE)
                continue;
            if (found.node != NONE)
                appeal_conflict(work, leg.segment, leg.segment);
            if (++detours > DETOURS_PER_SEGMENT * work->segments.count) {
                work->context->tangled = work->face;
                return false;
            }
            if (!(found.node != NONE ? add_detour(work, leg, found.node) : uncross(work, leg, found.edge)))
                return false;
        }
    }
    return !work->context->memory.failed;
}

/* A small loop can lie wholly between a chord and its curve. Some node of it then faces that chord. */
static void appeal_bypassed(face_work *work)
{
    const delaunay *plane = &work->plane;
    for (int edge = 0; edge < (int)plane->edges.count && context_goes_on(work->context); ++edge) {
        const int segment = plane->edges.items[edge].segment;
        if (segment == NONE || edge_apex(plane, edge) < FRAME_NODES)
            continue;
        const bulge most = measure_bulge(work, segment);
        const beside apex =
            place_beside(node_at(plane, edge_from(plane, edge)), node_at(plane, edge_to(plane, edge)),
                         node_at(plane, edge_apex(plane, edge)));
        if (most.length > LEAST_BULGE * work->context->chord &&
            apex.left < BULGE_MARGIN * most.left * 4 * apex.share * (1 - apex.share))
            (void)face_appeal(work, segment);
    }
}

bool ssi_tessellate_outline(face_work *work)
{
    delaunay *plane = &work->plane;
    if (!gather_loops(work) || !span_frame(work) ||
        !ssi_delaunay_insert_all(plane, work->outline_nodes.items, work->outline_nodes.count,
                                 work->numbers.items) ||
        !number_nodes(work) || !fix_segments(work))
        return false;
    ssi_delaunay_relax(plane);
    if (context_must_stop(work->context))
        return false;
    ssi_delaunay_wind(plane);
    bool simple = true;
    for (size_t t = 0; t < plane->triangles.count; ++t)
        simple &= plane->triangles.items[t].winding == 0 || plane->triangles.items[t].winding == 1;
    if (!simple && work->may_appeal && !work->appealed)
        appeal_bypassed(work);
    return !context_must_stop(work->context);
}
