#include "modeling/arrange/web.h"

#include "kernel/base/sort.h"
#include "modeling/arrange/fan.h"
#include "modeling/arrange/spot.h"

enum {
    MAX_HALVINGS = 30
};

/* How much further the rest of a p-curve may move than its end does. */
static const double STEP_GROWTH = 4;

/* In tolerances of a point: the surface between two of its places in the domain stays this near to it. */
static const double NODE_REACH = 4;

typedef struct web_end {
    size_t point, half;
} web_end;

static int compare_ends(const void *a, const void *b)
{
    const web_end *first = a, *second = b;
    if (first->point != second->point)
        return first->point < second->point ? -1 : 1;
    return (first->half > second->half) - (first->half < second->half);
}

static double domain_width(const ssi_surface *surface, int direction)
{
    return axis_high(&surface->axes[direction]) - axis_low(&surface->axes[direction]);
}

/* The face's coedge along a pole at this point. Both ends of a domain may collapse to the same one. */
static const ssi_coedge *pole_at(const web *graph, size_t point, const double uv[2])
{
    const imprint *work = graph->work;
    const imprint_face *face = &work->faces[graph->face];
    const size_t *points = work->vertex_points + work->first_vertex[face->operand];
    const ssi_loop *outer = face->source->loops;
    for (size_t i = 0; i < outer->count; ++i) {
        const ssi_coedge *coedge = &outer->coedges[i];
        if (coedge->edge != SSI_NO_INDEX || points[coedge->start] != point)
            continue;
        const int across = 1 - pole_direction(coedge);
        const double *extent = face->source->domain[across];
        if (fabs(uv[across] - coedge_corner(coedge, 0)[across]) < (extent[1] - extent[0]) / 2)
            return coedge;
    }
    return NULL;
}

static bool is_at_node(const web *graph, const web_node *node, const web_node *end)
{
    if (node->pole || end->pole)
        return node->pole == end->pole;
    const ssi_surface *surface = graph->work->faces[graph->face].source->surface;
    if (fabs(node->uv[0] - end->uv[0]) < domain_width(surface, 0) / 2 &&
        fabs(node->uv[1] - end->uv[1]) < domain_width(surface, 1) / 2)
        return true;
    const imprint_point *point = &graph->work->points.items[node->point];
    const double between[2] = {(node->uv[0] + end->uv[0]) / 2, (node->uv[1] + end->uv[1]) / 2};
    return distance(ssi_spot_jet(surface, between, 0).point, point->xyz) <=
           NODE_REACH * (point->tolerance + graph->work->fuzz);
}

/* Boundary traces come first in a face, so a node on the boundary has that boundary's own (u, v). */
static bool assign_node(web *graph, web_end end, size_t first_node)
{
    const double *corner = half_corner(graph, end.half);
    const web_node own = {end.point, pole_at(graph, end.point, corner), {corner[0], corner[1]}};
    size_t node = first_node;
    while (node < graph->nodes.count && !is_at_node(graph, &graph->nodes.items[node], &own))
        ++node;
    graph->starts[end.half] = node;
    return node < graph->nodes.count || ARRAY_PUSH(&graph->work->memory, graph->nodes, own);
}

/* One trace that leaves the boundary lies between the half that leaves along it and the one that arrives. */
static bool sort_by_hands(const web *graph, const fan *place)
{
    fan_ray sorted[3];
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

static void link_node(web *graph, size_t node, const web_end *ends, size_t count, fan_ray *rays)
{
    const imprint *work = graph->work;
    fan place = {work->faces[graph->face].source->surface, graph->nodes.items[node].pole, work->fuzz, 0,
                 rays};
    for (size_t i = 0; i < count; ++i) {
        const size_t half = ends[i].half;
        if (graph->starts[half] != node)
            continue;
        const imprint_trace *trace = half_trace(graph, half);
        rays[place.count++] = (fan_ray){.half = half, .pcurve = &trace->pcurve, .end = (int)(half % 2)};
        place.noise = greater(place.noise, work->segments.items[trace->segment].tolerance);
    }
    if (place.count > 2 && !sort_by_hands(graph, &place))
        ssi_fan_sort(&place);
    for (size_t i = 0; i < place.count; ++i)
        graph->clockwise[rays[i].half] = rays[(i + place.count - 1) % place.count].half;
}

bool ssi_web_build(imprint *work, size_t face, web *graph)
{
    arena *memory = &work->memory;
    *graph = (web){.work = work,
                   .face = face,
                   .traces = work->faces[face].traces.items,
                   .half_count = 2 * work->faces[face].traces.count};
    graph->starts = indices_filled(memory, graph->half_count, SSI_NO_INDEX);
    graph->clockwise = indices_filled(memory, graph->half_count, SSI_NO_INDEX);
    web_end *ends = ssi_arena_take(memory, graph->half_count, sizeof *ends);
    fan_ray *rays = ssi_arena_take(memory, graph->half_count, sizeof *rays);
    if (!graph->starts || !graph->clockwise || !ends || !rays)
        return false;
    size_t count = 0;
    for (size_t half = 0; half < graph->half_count; ++half)
        if (!half_trace(graph, half)->idle)
            ends[count++] =
                (web_end){work->segments.items[half_trace(graph, half)->segment].ends[half % 2], half};
    sort_items(ends, count, sizeof *ends, compare_ends);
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

/* The length in space of a step in (u, v), if it were taken at a place. */
static double step_length(const ssi_surface *surface, vec3 place, vec3 step)
{
    const surface_jet jet = ssi_spot_jet(surface, (const double[2]){place.x, place.y}, 1);
    return norm(add_scaled(scale(jet.du, step.x), step.y, jet.dv));
}

/* Moving an end bends the span there. Beside a pole, a step that is nothing at the end is a long way further
 * out, so the span is first cut short enough for the step to stay small all along it. */
static bool isolate_end(const web *graph, size_t half, vec3 step, double allowed, curve_draft *copy)
{
    imprint *work = graph->work;
    const ssi_surface *surface = work->faces[graph->face].source->surface;
    const ssi_spline *pcurve = &half_trace(graph, half)->pcurve;
    const double end = half % 2 ? curve_high(pcurve) : curve_low(pcurve);
    const double inner = pcurve->knots[half % 2 ? pcurve->count - 1 : pcurve->degree + 1];
    int halvings = 0;
    while (halvings < MAX_HALVINGS &&
           step_length(surface, curve_point(pcurve, end + ldexp(inner - end, -halvings)), step) > allowed)
        ++halvings;
    const double t = end + ldexp(inner - end, -halvings);
    if (halvings == 0 || t == end)
        return ssi_spline_copy(&work->memory, pcurve, copy);
    curve_draft parts[2];
    return ssi_spline_part(&work->memory, pcurve, curve_low(pcurve), t, &parts[0]) &&
           ssi_spline_part(&work->memory, pcurve, t, curve_high(pcurve), &parts[1]) &&
           ssi_spline_join(&work->memory, (const ssi_spline[2]){parts[0].spline, parts[1].spline}, 2, copy);
}

bool ssi_web_move_corner(const web *graph, size_t half, const double uv[2])
{
    const double *corner = half_corner(graph, half);
    if (corner[0] == uv[0] && corner[1] == uv[1])
        return true;
    imprint *work = graph->work;
    imprint_trace *trace = half_trace(graph, half);
    const vec3 place = {uv[0], uv[1], 0}, step = {uv[0] - corner[0], uv[1] - corner[1], 0};
    const double length = step_length(work->faces[graph->face].source->surface, place, step);
    curve_draft moved;
    if (!isolate_end(graph, half, step, STEP_GROWTH * length + work->fuzz, &moved))
        return false;
    double *end = moved.points + (half % 2 ? 2 * (moved.spline.count - 1) : 0);
    end[0] = uv[0];
    end[1] = uv[1];
    trace->pcurve = moved.spline;
    imprint_note_move(work, &work->segments.items[trace->segment],
                      graph->nodes.items[graph->starts[half]].pole ? HUGE_VAL : length);
    return true;
}
