/* The arrangement of a face's traces: loops, holes and pieces. */
#include "modeling/imprint/imprint.h"

#include "modeling/imprint/face_graph.h"
#include "modeling/imprint/on_face.h"
#include "modeling/imprint/radial_order.h"

#include "kernel/curve/spline.h"

#include <string.h>

/* Of a pole's range: two p-curves that end nearer than this along it end at one place. */
static const double POLE_NOISE = 1e-9;

/* Of the box of a p-curve: the error of ssi_loop_area(), which takes three points in each span. */
static const double QUADRATURE_ERROR = 1e-3;

typedef struct cycle {
    ssi_loop loop;
    size_t first_half;
    size_t part; /* The connected part of the graph, by its least node. */
    double area; /* In (u, v). */
    bool hole;
    size_t owner; /* The cycle that is the outer loop of its piece. */
    size_t piece;
} cycle;

typedef struct layout {
    face_graph graph;
    size_t *cycle_of; /* For each open half. */
    ARRAY_OF(cycle) cycles;
} layout;

static bool fail_at(const face_graph *graph, size_t half, const char *reason)
{
    imprint *work = graph->work;
    const size_t segment = half_trace(graph, half)->segment;
    return ssi_imprint_fail(work, graph->face, ssi_imprint_other_face(work, segment, graph->face),
                            work->points.items[work->segments.items[segment].ends[half % 2]].xyz, reason);
}

static bool find_cycles(imprint *work, size_t face, layout *plan)
{
    face_graph *graph = &plan->graph;
    if (!ssi_face_graph_build(work, face, graph))
        return false;
    plan->cycles.count = 0;
    plan->cycle_of = indices_filled(&work->memory, graph->half_count, SSI_NO_INDEX);
    if (!plan->cycle_of)
        return false;
    for (size_t first = 0; first < graph->half_count; ++first) {
        if (!half_is_open(graph, first) || plan->cycle_of[first] != SSI_NO_INDEX)
            continue;
        for (size_t half = first; plan->cycle_of[half] == SSI_NO_INDEX; half = half_next(graph, half)) {
            if (!half_is_open(graph, half))
                return fail_at(graph, half, "a cut leaves the face between its vertices");
            plan->cycle_of[half] = plan->cycles.count;
        }
        if (!ARRAY_PUSH(&work->memory, plan->cycles, (cycle){.first_half = first}))
            return false;
    }
    return true;
}

/* A trace that has the same cycle on both hands ends inside a region, or joins a hole to it. */
static bool idle_bridges(const layout *plan)
{
    bool any = false;
    for (size_t half = 0; half < plan->graph.half_count; half += 2)
        if (plan->cycle_of[half] != SSI_NO_INDEX && plan->cycle_of[half] == plan->cycle_of[half + 1])
            any = half_trace(&plan->graph, half)->idle = true;
    return any;
}

/* Closing loops */

/* At a pole each ray keeps its own place along it, unless that lies behind the place of the ray before. */
static bool close_pole(const face_graph *graph, size_t last)
{
    const ssi_coedge *pole = graph->nodes.items[graph->starts[last]].pole;
    const int along = pole_direction(pole);
    const double sense = pole_sense(pole);
    const double *extent = graph->work->faces[graph->face].source->domain[along];
    const double noise = POLE_NOISE * (extent[1] - extent[0]);
    size_t first = last;
    while (graph->clockwise[first] != last && half_is_open(graph, graph->clockwise[first]))
        first = graph->clockwise[first];
    const double limit = half_corner(graph, first)[along];
    double uv[2] = {coedge_corner(pole, 0)[0], coedge_corner(pole, 0)[1]};
    uv[along] = half_corner(graph, last)[along];
    for (size_t half = last;; half = graph->clockwise[half]) {
        const double own = half_corner(graph, half)[along];
        if (half == first || sense * (limit - own) <= noise)
            uv[along] = limit;
        else if (sense * (own - uv[along]) > noise)
            uv[along] = own;
        if (!ssi_face_graph_move_corner(graph, half, uv))
            return false;
        if (half == first)
            return true;
    }
}

static bool close_poles(const face_graph *graph)
{
    for (size_t half = 0; half < graph->half_count; ++half)
        if (!half_trace(graph, half)->idle && graph->nodes.items[graph->starts[half]].pole &&
            !half_is_open(graph, half) && !close_pole(graph, half))
            return false;
    return true;
}

static ssi_coedge coedge_of(const face_graph *graph, size_t half)
{
    const imprint_trace *trace = half_trace(graph, half);
    const size_t *ends = graph->work->segments.items[trace->segment].ends;
    ssi_coedge coedge = {.edge = trace->segment,
                         .start = ends[half % 2],
                         .end = ends[1 - half % 2],
                         .reversed = half % 2,
                         .pcurve = trace->pcurve};
    ssi_coedge_describe(&coedge);
    return coedge;
}

static bool needs_pole(const face_graph *graph, size_t half)
{
    const double *from = half_corner(graph, half ^ 1), *to = half_corner(graph, half_next(graph, half));
    return from[0] != to[0] || from[1] != to[1];
}

static bool coedge_along_pole(const face_graph *graph, size_t half, ssi_coedge *coedge)
{
    const size_t point = graph->nodes.items[graph->starts[half ^ 1]].point;
    curve_draft line;
    if (!ssi_spline_segment(&graph->work->memory, 2, half_corner(graph, half ^ 1),
                            half_corner(graph, half_next(graph, half)), 0, 1, &line))
        return false;
    *coedge = (ssi_coedge){.edge = SSI_NO_INDEX, .start = point, .end = point, .pcurve = line.spline};
    ssi_coedge_describe(coedge);
    return true;
}

static bool make_loop(const face_graph *graph, cycle *round)
{
    size_t count = 0;
    size_t half = round->first_half;
    do {
        count += needs_pole(graph, half) ? 2 : 1;
        half = half_next(graph, half);
    } while (half != round->first_half);
    ssi_coedge *coedges = ssi_arena_take(&graph->work->memory, count, sizeof *coedges);
    round->loop = (ssi_loop){count, coedges};
    for (size_t i = 0; coedges && i < count; half = half_next(graph, half)) {
        coedges[i++] = coedge_of(graph, half);
        if (needs_pole(graph, half) && !coedge_along_pole(graph, half, &coedges[i++]))
            return false;
    }
    return coedges != NULL;
}

/* Holes */

typedef struct graph_part {
    double area;   /* That its boundary traces enclose; the others' shares cancel. */
    bool boundary; /* It has some. */
    size_t least;  /* Its cycle of least area. */
} graph_part;

/* A connected part of the graph that holds no outer loop has one cycle that runs clockwise round it. That is
 * the one of least area, which is surer than the sign of a sliver's. */
static bool mark_holes(layout *plan)
{
    const face_graph *graph = &plan->graph;
    size_t *sets = make_sets(&graph->work->memory, graph->nodes.count);
    graph_part *parts = ssi_arena_take_zeroed(&graph->work->memory, graph->nodes.count, sizeof *parts);
    if (!sets || !parts)
        return false;
    for (size_t half = 0; half < graph->half_count; half += 2)
        if (!half_trace(graph, half)->idle)
            unite_sets(sets, graph->starts[half], graph->starts[half + 1]);
    for (size_t half = 0; half < graph->half_count; ++half)
        if (half_is_open(graph, half) && !half_is_open(graph, half ^ 1))
            parts[set_of(sets, graph->starts[half])].boundary = true;
    cycle *cycles = plan->cycles.items;
    size_t largest = SSI_NO_INDEX;
    for (size_t i = plan->cycles.count; i-- > 0;) {
        cycles[i].part = set_of(sets, graph->starts[cycles[i].first_half]);
        cycles[i].owner = parts[cycles[i].part].least = i;
        cycles[i].area = ssi_loop_area(&cycles[i].loop);
        parts[cycles[i].part].area += cycles[i].area;
    }
    for (size_t i = 0; i < plan->cycles.count; ++i) {
        graph_part *part = &parts[cycles[i].part];
        part->least = cycles[i].area < cycles[part->least].area ? i : part->least;
        if (part->boundary && (largest == SSI_NO_INDEX || part->area > parts[largest].area))
            largest = cycles[i].part;
    }
    for (size_t i = 0; i < plan->cycles.count; ++i) {
        const graph_part *part = &parts[cycles[i].part];
        cycles[i].hole = part->least == i && cycles[i].part != largest && !(part->boundary && part->area > 0);
    }
    return true;
}

/* The least outer loop round a trace, of those that belong to another part of the graph. */
static size_t cycle_round(const layout *plan, const imprint_trace *trace, size_t part)
{
    const cycle *cycles = plan->cycles.items;
    size_t candidates = 0, least = SSI_NO_INDEX;
    for (size_t i = 0; i < plan->cycles.count; ++i)
        if (!cycles[i].hole && cycles[i].part != part) {
            ++candidates;
            least = i;
        }
    if (candidates <= 1)
        return least;
    /* Off-centre, since a trace may touch another without a vertex, and would do so in its middle. */
    const vec3 probe = curve_point(&trace->pcurve, curve_parameter(&trace->pcurve, GOLDEN_SHARE));
    least = SSI_NO_INDEX;
    for (size_t i = 0; i < plan->cycles.count; ++i)
        if (!cycles[i].hole && cycles[i].part != part &&
            (least == SSI_NO_INDEX || cycles[i].area < cycles[least].area) &&
            ssi_loop_winding(&cycles[i].loop, (const double[2]){probe.x, probe.y}) != 0)
            least = i;
    return least;
}

static bool assign_holes(layout *plan)
{
    for (size_t i = 0; i < plan->cycles.count; ++i) {
        cycle *hole = &plan->cycles.items[i];
        if (!hole->hole)
            continue;
        if (!ssi_imprint_proceed(plan->graph.work))
            return false;
        hole->owner = cycle_round(plan, half_trace(&plan->graph, hole->first_half), hole->part);
        if (hole->owner == SSI_NO_INDEX)
            return fail_at(&plan->graph, hole->first_half, "a hole lies in no piece of the face");
    }
    return true;
}

/* Pieces */

static bool add_piece(layout *plan, size_t outer)
{
    imprint *work = plan->graph.work;
    cycle *cycles = plan->cycles.items;
    imprint_piece piece = {.region = *work->faces[plan->graph.face].source, .face = plan->graph.face};
    size_t loop_count = 0;
    for (size_t i = 0; i < plan->cycles.count; ++i)
        if (cycles[i].owner == outer) {
            ++loop_count;
            piece.coedge_count += cycles[i].loop.count;
        }
    ssi_loop *loops = ssi_arena_take(&work->memory, loop_count, sizeof *loops);
    ssi_coedge *next = piece.coedges = ssi_arena_take(&work->memory, piece.coedge_count, sizeof *next);
    if (!loops || !next)
        return false;
    piece.region.loops = loops;
    piece.region.loop_count = 1;
    for (size_t i = 0; i < plan->cycles.count; ++i)
        if (cycles[i].owner == outer) {
            const ssi_loop *loop = &cycles[i].loop;
            cycles[i].piece = work->pieces.count;
            loops[i == outer ? 0 : piece.region.loop_count++] = (ssi_loop){loop->count, next};
            memcpy(next, loop->coedges, loop->count * sizeof *next);
            next += loop->count;
        }
    return ARRAY_PUSH(&work->memory, work->pieces, piece);
}

static bool note_pieces(const layout *plan)
{
    const face_graph *graph = &plan->graph;
    for (size_t half = 0; half < graph->half_count; ++half) {
        imprint_trace *trace = half_trace(graph, half);
        if (trace->idle && !ssi_imprint_proceed(graph->work))
            return false;
        const size_t index = trace->idle ? cycle_round(plan, trace, SSI_NO_INDEX) : plan->cycle_of[half];
        trace->pieces[half % 2] = index == SSI_NO_INDEX ? index : plan->cycles.items[index].piece;
    }
    return true;
}

/* The area in (u, v) of a strip along a p-curve that is as wide as the tolerances: what snapping may add or
 * take. */
static double strip_area(const face_graph *graph, size_t index, const ssi_spline *pcurve)
{
    const imprint *work = graph->work;
    const imprint_segment *segment = &work->segments.items[index];
    const vec3 middle = curve_middle(pcurve);
    const box3 box = ssi_spline_box(pcurve);
    const vec3 size = sub(box.high, box.low);
    const surface_jet jet = ssi_surface_jet_at(work->faces[graph->face].source->surface,
                                               (const double[2]){middle.x, middle.y}, 1);
    const double width = work->tolerance + work->edges.items[segment->edge].tolerance +
                         work->points.items[segment->ends[0]].tolerance +
                         work->points.items[segment->ends[1]].tolerance;
    return CONTACT_GAP * width * (size.x / norm(jet.dv) + size.y / norm(jet.du)) +
           QUADRATURE_ERROR * size.x * size.y;
}

static double area_slack(const face_graph *graph, const ssi_loop *loop)
{
    double slack = 0;
    for (size_t i = 0; i < loop->count; ++i)
        if (loop->coedges[i].edge != SSI_NO_INDEX)
            slack += strip_area(graph, loop->coedges[i].edge, &loop->coedges[i].pcurve);
    return slack;
}

/* The graph was ordered round its nodes alone. If that was right, no piece is inside out, and together they
 * cover the face once. */
static bool check_areas(const layout *plan)
{
    const face_graph *graph = &plan->graph;
    const ssi_face *source = graph->work->faces[graph->face].source;
    double excess = 0, slack = 0;
    size_t worst = 0;
    for (size_t i = 0; i < source->loop_count; ++i)
        excess -= ssi_loop_area(&source->loops[i]);
    for (const imprint_trace *trace = graph->traces; trace < graph->traces + graph->half_count / 2; ++trace)
        if (trace->idle && trace->open[0] != trace->open[1])
            slack += strip_area(graph, trace->segment, &trace->pcurve);
    for (size_t i = 0; i < plan->cycles.count; ++i) {
        const cycle *round = &plan->cycles.items[i];
        const double own = area_slack(graph, &round->loop);
        excess += round->area;
        slack += own;
        if ((round->hole ? round->area : -round->area) > own) {
            excess = HUGE_VAL;
            worst = i;
        }
    }
    return !(fabs(excess) > slack) || fail_at(graph, plan->cycles.items[worst].first_half,
                                              "the pieces of a face do not add up to its area");
}

static bool has_boundary(const imprint_face *face)
{
    for (size_t i = 0; i < face->traces.count; ++i)
        if (!face->traces.items[i].idle && face->traces.items[i].open[0] != face->traces.items[i].open[1])
            return true;
    return false;
}

bool ssi_imprint_split_face(imprint *work, size_t index)
{
    imprint_face *face = &work->faces[index];
    face->first_piece = work->pieces.count;
    face->piece_count = 0;
    /* A face within the tolerance of a point or of some edges leaves no piece. */
    if (!has_boundary(face))
        return true;
    layout plan = {0};
    if (!find_cycles(work, index, &plan) || (idle_bridges(&plan) && !find_cycles(work, index, &plan)) ||
        !close_poles(&plan.graph))
        return false;
    for (size_t i = 0; i < plan.cycles.count; ++i)
        if (!ssi_imprint_proceed(work) || !make_loop(&plan.graph, &plan.cycles.items[i]))
            return false;
    if (!mark_holes(&plan) || !check_areas(&plan) || !assign_holes(&plan))
        return false;
    for (size_t i = 0; i < plan.cycles.count; ++i)
        if (!plan.cycles.items[i].hole && !(ssi_imprint_proceed(work) && add_piece(&plan, i)))
            return false;
    face->piece_count = work->pieces.count - face->first_piece;
    return note_pieces(&plan);
}
