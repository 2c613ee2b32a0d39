#include "modeling/imprint/face_graph.h"

#include "kernel/base/sort.h"
#include "modeling/imprint/on_face.h"
#include "modeling/imprint/radial_order.h"

typedef struct half_end {
    size_t point, half;
} half_end;

static int compare_ends(const void *a, const void *b)
{
    const half_end *first = a, *second = b;
    if (first->point != second->point)
        return first->point < second->point ? -1 : 1;
    return (first->half > second->half) - (first->half < second->half);
}

/* The face's coedge along a pole at this point. Both ends of a domain may collapse to the same one. */
static const ssi_coedge *pole_at(const face_graph *graph, size_t point, const double uv[2])
{
    const imprint *work = graph->work;
    const imprint_face *face = &work->faces[graph->face];

    const ssi_loop *outer = face->source->loops;
    for (size_t i = 0; i < outer->count; ++i) {
        const ssi_coedge *coedge = &outer->coedges[i];
        if (coedge->edge != SSI_NO_INDEX || imprint_vertex_point(work, face->operand, coedge->start) != point)
            continue;
        const int across = 1 - pole_direction(coedge);
        const double *extent = face->source->domain[across];
        if (fabs(uv[across] - coedge_corner(coedge, 0)[across]) < (extent[1] - extent[0]) / 2)
            return coedge;
    }
    return NULL;
}

static bool is_at_node(const face_graph *graph, const graph_node *node, const graph_node *end, bool boundary)
{
    if (node->pole || end->pole)
        return node->pole == end->pole;
    const imprint *work = graph->work;
    return ssi_one_place_of_domain(work->faces[graph->face].source->surface, node->uv, end->uv, boundary,
                                   work->points.items[node->point].tolerance + work->tolerance);
}

/* Boundary traces come first in a face, so a node on the boundary has that boundary's own (u, v). */
static bool assign_node(face_graph *graph, half_end end, size_t first_node)
{
    const double *corner = half_corner(graph, end.half);
    const graph_node own = {end.point, pole_at(graph, end.point, corner), {corner[0], corner[1]}};
    const bool boundary = half_is_open(graph, end.half) != half_is_open(graph, end.half ^ 1);
    size_t node = graph->nodes.count;
    double least = HUGE_VAL;
    for (size_t i = first_node; i < graph->nodes.count; ++i) {
        const graph_node *known = &graph->nodes.items[i];
        const double apart = fabs(known->uv[0] - own.uv[0]) + fabs(known->uv[1] - own.uv[1]);
        if (apart < least && is_at_node(graph, known, &own, boundary)) {
            least = apart;
            node = i;
        }
    }
    graph->starts[end.half] = node;
    if (node == graph->nodes.count)
        return ARRAY_PUSH(&graph->work->memory, graph->nodes, own);
    return own.pole || ssi_face_graph_move_corner(graph, end.half, graph->nodes.items[node].uv);
}

/* One trace that leaves the boundary lies between the half that leaves along it and the one that arrives. */
static bool sort_by_hands(const face_graph *graph, const vertex_star *place)
{
    leaving_curve sorted[3];
    bool filled[3] = {false, false, false};
    for (size_t i = 0; place->count == 3 && i < 3; ++i) {
        const size_t half = place->rays[i].half;
        const int rank = !half_is_open(graph, half ^ 1) ? 0 : half_is_open(graph, half) ? 1 : 2;
        sorted[rank] = place->rays[i];
        filled[rank] = true;
    }
    if (!filled[0] || !filled[1] || !filled[2])
        return false;
    for (size_t i = 0; i < 3; ++i)
        place->rays[i] = sorted[i];
    return true;
}

static void link_node(face_graph *graph, size_t node, const half_end *ends, size_t count, leaving_curve *rays)
{
    const imprint *work = graph->work;
    vertex_star place = {work->faces[graph->face].source->surface, graph->nodes.items[node].pole,
                         work->tolerance, 0, rays};
    for (size_t i = 0; i < count; ++i) {
        const size_t half = ends[i].half;
        if (graph->starts[half] != node)
            continue;
        const imprint_trace *trace = half_trace(graph, half);
        rays[place.count++] = (leaving_curve){.half = half, .pcurve = &trace->pcurve, .end = (int)(half % 2)};
        place.noise = greater(place.noise, work->segments.items[trace->segment].tolerance);
    }
    if (place.count > 2 && !sort_by_hands(graph, &place))
        ssi_sort_radially(&place);
    for (size_t i = 0; i < place.count; ++i)
        graph->clockwise[rays[i].half] = rays[(i + place.count - 1) % place.count].half;
}

bool ssi_face_graph_build(imprint *work, size_t face, face_graph *graph)
{
    arena *memory = &work->memory;
    *graph = (face_graph){.work = work,
                          .face = face,
                          .traces = work->faces[face].traces.items,
                          .half_count = 2 * work->faces[face].traces.count};
    graph->starts = indices_filled(memory, graph->half_count, SSI_NO_INDEX);
    graph->clockwise = indices_filled(memory, graph->half_count, SSI_NO_INDEX);
    half_end *ends = ssi_arena_take(memory, graph->half_count, sizeof *ends);
    leaving_curve *rays = ssi_arena_take(memory, graph->half_count, sizeof *rays);
    if (!graph->starts || !graph->clockwise || !ends || !rays)
        return false;
    size_t count = 0;
    for (size_t half = 0; half < graph->half_count; ++half)
        if (!half_trace(graph, half)->idle)
            ends[count++] =
                (half_end){work->segments.items[half_trace(graph, half)->segment].ends[half % 2], half};
    if (!ssi_sort(&work->hook, ends, count, sizeof *ends, compare_ends))
        return false;
    for (size_t first = 0, last = 0; first < count; first = last) {
        if (!ssi_imprint_proceed(work))
            return false;
        const size_t first_node = graph->nodes.count;
        for (; last < count && ends[last].point == ends[first].point; ++last)
            if (!assign_node(graph, ends[last], first_node))
                return false;
        for (size_t node = first_node; node < graph->nodes.count; ++node)
            link_node(graph, node, ends + first, last - first, rays);
    }
    return true;
}

bool ssi_face_graph_move_corner(const face_graph *graph, size_t half, const double uv[2])
{
    const double *corner = half_corner(graph, half);
    if (corner[0] == uv[0] && corner[1] == uv[1])
        return true;
    imprint *work = graph->work;
    imprint_trace *trace = half_trace(graph, half);
    const ssi_surface *surface = work->faces[graph->face].source->surface;
    const double length = ssi_step_length(surface, uv, (vec3){uv[0] - corner[0], uv[1] - corner[1], 0});
    imprint_note_move(work, &work->segments.items[trace->segment],
                      graph->nodes.items[graph->starts[half]].pole ? HUGE_VAL : length);
    return ssi_pcurve_move_end(work, surface, &trace->pcurve, (int)(half % 2), uv);
}
