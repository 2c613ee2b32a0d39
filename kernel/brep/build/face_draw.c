/* Turns the loops of a face's input into rings of strands that meet in space, each with a p-curve. */
#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/brep/build/face_context.h"
#include "kernel/curve/spline.h"

/* Shares of the size of the face's loops. Rounding in a file moves an edge off a pole by less than this. */
#define POLE_ROUNDING 1e-7
/* A given p-curve that is this near to its edge is on the edge's parameter. */
#define SAME_PARAMETER 1e-4

/* An edge is at a pole within this many times the looseness of the face's vertices. */
#define POLE_LOOSENESS 4.0

enum {
    LENGTH_SAMPLES = 4
};

static const raw_edge *edge_of(const face_context *context, const strand *step)
{
    return context_edge(context, step->edge);
}

/* Whether a p-curve keeps to the side of the domain that is a pole, to the digits that files carry. */
static bool runs_along_pole(const surface_chart *chart, const ssi_spline *pcurve)
{
    double box[2][2];
    box_to_ranges(ssi_spline_box(pcurve), box);
    for (int i = 0; i < 4; ++i) {
        const double *range = chart->domain[i / 2];
        const double width = isfinite(range[1] - range[0]) ? range[1] - range[0] : fabs(range[i % 2]);
        const double away = greater(fabs(box[i / 2][0] - range[i % 2]), fabs(box[i / 2][1] - range[i % 2]));
        if (chart->poles[i / 2][i % 2].exists && away <= SURE_JOINT * width)
            return true;
    }
    return false;
}

static bool maps_to_a_point(const surface_chart *chart, const ssi_spline *pcurve)
{
    box3 box = box_of_point(ssi_chart_point(chart, pcurve->points));
    for (int i = 1; i <= LENGTH_SAMPLES; ++i) {
        double uv[2];
        ssi_spline_evaluate(pcurve, curve_parameter(pcurve, (double)i / LENGTH_SAMPLES), uv, NULL);
        box = box_with_point(box, ssi_chart_point(chart, uv));
    }
    return box_diagonal(box) <= chart->tolerance || runs_along_pole(chart, pcurve);
}

/* Files give poles edges that have no length, or only that of the pole's own rounding. */
static bool is_a_point(const surface_chart *chart, const raw_edge *edge)
{
    const double size = box_diagonal(ssi_spline_box(&edge->curve));
    if (size <= FIT_SHARE * chart->tolerance || edge->ends[0] != edge->ends[1])
        return size <= FIT_SHARE * chart->tolerance;
    const int pole = ssi_chart_pole_near(chart, curve_end(&edge->curve, 0), size + chart->tolerance);
    return pole >= 0 && size <= chart->tolerance + 2 * chart->poles[pole / 2][pole % 2].spread;
}

/* Whether a p-curve strays over a border by more than rounding, where its image is held to the border. */
static bool leaves_domain(const surface_chart *chart, const ssi_spline *pcurve)
{
    double box[2][2];
    box_to_ranges(ssi_spline_tight_box(pcurve, 0), box);
    for (int d = 0; d < 2; ++d) {
        const double *range = chart->domain[d];
        if (chart->period[d] == 0 &&
            greater(range[0] - box[d][0], box[d][1] - range[1]) > POLE_ROUNDING * (range[1] - range[0]))
            return true;
    }
    return false;
}

static bool lift_given(face_context *context, const ssi_spline *pcurve, strand *step)
{
    if (!ssi_strand_lift(context, pcurve, SSI_NO_INDEX, SSI_NO_INDEX, step))
        return false;
    return !leaves_domain(&context->chart, pcurve) ||
           ssi_pcurve_project(&context->builder->memory, &context->chart, &edge_of(context, step)->curve,
                              context->chart.tolerance, step->fit.curve.points, &step->fit);
}

/* Adds a coedge's strand, without a p-curve unless it has only that. One that is a point is left out. */
static bool gather(face_context *context, const ssi_coedge_input *coedge, strand_list *steps)
{
    strand step = {.edge = coedge->edge, .fit.curve.spline = coedge->pcurve};
    if (coedge->edge == SSI_NO_INDEX) {
        if (maps_to_a_point(&context->chart, &coedge->pcurve))
            return true;
        if (!lift_given(context, &coedge->pcurve, &step))
            return false;
    }
    const raw_edge *edge = edge_of(context, &step);
    if (coedge->edge != SSI_NO_INDEX && is_a_point(&context->chart, edge))
        return true;
    if (!context_passes(context, &edge->curve))
        return false;
    step.reversed = step.reversed != coedge->reversed;
    for (int end = 0; end < 2; ++end)
        step.ends[end] = edge->ends[end != step.reversed];
    return ARRAY_PUSH(context->scratch, *steps, step);
}

/* A fit that gave up has control points far from its curve, and their box would excuse its gap. */
static box3 strand_box(const face_context *context, const strand *step)
{
    const ssi_spline *curve = &edge_of(context, step)->curve;
    return step->fit.gap > context->chart.tolerance ? ssi_spline_tight_box(curve, step->fit.gap)
                                                    : ssi_spline_box(curve);
}

static void measure_size(face_context *context)
{
    box3 box = {{HUGE_VAL, HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}};
    for (size_t i = 0; i < context->face->ring_count; ++i) {
        const strand_list *steps = &context->face->rings[i].strands;
        for (size_t k = 0; k < steps->count; ++k)
            box = box_union(box, strand_box(context, &steps->items[k]));
    }
    context->size = context->face->ring_count ? box_diagonal(box) : 0;
}

/* How far a strand's vertices lie from its edge, and both from the surface, where they come near a pole. */
static double looseness_at(const face_context *context, const strand *step, vec3 pole)
{
    const ssi_spline *curve = &edge_of(context, step)->curve;
    const double nearby = GREATEST_GAP * context->size;
    if (!context_passes(context, curve) || ssi_box_distance(ssi_spline_box(curve), pole) > nearby)
        return 0;
    double uv[2];
    const vec3 nearest = curve_point(curve, ssi_spline_nearest(curve, pole));
    double loosest = distance(nearest, pole) > nearby ? 0 : ssi_chart_invert(&context->chart, nearest, uv);
    for (int end = 0; end < 2; ++end) {
        const vec3 vertex = context_vertex(context, ssi_builder_root(context->builder, step->ends[end]));
        if (distance(vertex, pole) <= nearby)
            loosest = greater(loosest, distance(vertex, curve_end(curve, end != step->reversed)) +
                                           ssi_chart_invert(&context->chart, vertex, uv));
    }
    return loosest;
}

static void measure_pole_reach(face_context *context)
{
    double loosest = 0;
    for (int p = 0; p < 4; ++p) {
        const chart_pole *pole = &context->chart.poles[p / 2][p % 2];
        for (size_t i = 0; pole->exists && i < context->face->ring_count; ++i) {
            const strand_list *steps = &context->face->rings[i].strands;
            for (size_t k = 0; k < steps->count; ++k)
                loosest = greater(loosest, looseness_at(context, &steps->items[k], pole->point));
        }
    }
    context->pole_reach = context->chart.tolerance + POLE_ROUNDING * context->size + POLE_LOOSENESS * loosest;
}

static size_t vertex_at(const raw_edge *edge, double t)
{
    for (const edge_cut *cut = edge->cuts; cut; cut = cut->next)
        if (cut->t == t)
            return cut->vertex;
    return edge->ends[t > curve_low(&edge->curve)];
}

/* Writes, in order, the edge's ends and the places where it passes through a pole; returns how many. */
static int cut_at_poles(face_context *context, size_t edge, double breaks[6])
{
    const ssi_spline curve = context->builder->raw_edges.items[edge].curve;
    int count = 1;
    breaks[0] = curve_low(&curve);
    for (int i = 0; i < 4; ++i) {
        const chart_pole *pole = &context->chart.poles[i / 2][i % 2];
        const double reach = context->pole_reach + pole->spread;
        if (!pole->exists || ssi_box_distance(ssi_spline_box(&curve), pole->point) > reach ||
            lesser(distance(curve_end(&curve, 0), pole->point),
                   distance(curve_end(&curve, 1), pole->point)) <= reach)
            continue;
        double t = ssi_spline_nearest(&curve, pole->point);
        if (distance(curve_point(&curve, t), pole->point) > reach)
            continue;
        if (!ssi_builder_cut_edge(context->builder, edge, context->chart.tolerance / 2, &t))
            return 0;
        bool known = t == curve_high(&curve);
        for (int k = 0; k < count; ++k)
            known = known || breaks[k] == t;
        if (known)
            continue;
        int place = count++;
        for (; place > 1 && breaks[place - 1] > t; --place)
            breaks[place] = breaks[place - 1];
        breaks[place] = t;
    }
    breaks[count] = curve_high(&curve);
    return count + 1;
}

static bool project_edge(face_context *context, const strand *whole, strand_list *drawn)
{
    double breaks[6];
    const int count = cut_at_poles(context, whole->edge, breaks);
    for (int i = 0; i + 1 < count; ++i) {
        const double *range = breaks + (whole->reversed ? count - 2 - i : i);
        const raw_edge *edge = edge_of(context, whole);
        strand step = {.edge = whole->edge, .reversed = whole->reversed};
        for (int end = 0; end < 2; ++end)
            step.ends[end] = vertex_at(edge, range[end != step.reversed]);
        curve_draft part = {.spline = edge->curve};
        if ((count > 2 && !ssi_spline_part(context->scratch, &edge->curve, range[0], range[1], &part)) ||
            !ssi_pcurve_project(&context->builder->memory, &context->chart, &part.spline, context->pole_reach,
                                NULL, &step.fit) ||
            !ARRAY_PUSH(context->scratch, *drawn, step))
            return false;
    }
    return count > 0;
}

/* A given p-curve is kept if it follows the edge within the tolerance, or about as well as the surface does.
 */
static bool fits_its_edge(const face_context *context, strand *step)
{
    const ssi_spline *curve = &edge_of(context, step)->curve;
    const ssi_spline *pcurve = &step->fit.curve.spline;
    if (pcurve->count == 0 || curve_low(pcurve) != curve_low(curve) ||
        curve_high(pcurve) != curve_high(curve))
        return false;
    const double limit =
        context->chart.tolerance +
        (context->input->sense == SSI_LOOPS_BY_SURFACE ? GREATEST_GAP : SAME_PARAMETER) * context->size;
    step->fit.gap = ssi_pcurve_gap(&context->chart, curve, pcurve, limit);
    step->fit.straight = ssi_pcurve_is_straight(pcurve);
    if (step->fit.gap <= SAMPLING_EXCESS * context->chart.tolerance || step->fit.gap > limit)
        return step->fit.gap <= limit;
    double loosest = 0;
    for (int i = 0; i <= LENGTH_SAMPLES; ++i) {
        const double t = curve_parameter(curve, (i + 0.5) / (LENGTH_SAMPLES + 1));
        double uv[2];
        ssi_spline_evaluate(pcurve, t, uv, NULL);
        loosest = greater(loosest, ssi_chart_descend(&context->chart, curve_point(curve, t), uv));
    }
    return step->fit.gap <= POLE_LOOSENESS * loosest;
}

static bool draw_strand(face_context *context, strand step, strand_list *drawn)
{
    if (step.fit.curve.points)
        return ARRAY_PUSH(context->scratch, *drawn, step);
    if (!fits_its_edge(context, &step))
        return project_edge(context, &step, drawn);
    return ssi_spline_copy(&context->builder->memory, &step.fit.curve.spline, &step.fit.curve) &&
           ARRAY_PUSH(context->scratch, *drawn, step);
}

static ssi_status draw_ring(face_context *context, ring *loop)
{
    strand_list drawn = {0};
    for (size_t i = 0; i < loop->strands.count; ++i)
        if (!context_passes(context, &edge_of(context, &loop->strands.items[i])->curve) ||
            !draw_strand(context, loop->strands.items[i], &drawn))
            return SSI_NO_MEMORY;
    loop->strands = drawn;
    for (size_t i = 0; i < drawn.count && context_goes_on(context, 1); ++i) {
        const strand *step = &drawn.items[i];
        const vec3 place = context_vertex(context, step->ends[0]);
        if (!(step->fit.gap <= context->chart.tolerance + GREATEST_GAP * context->size))
            return ssi_fail_at(context->error, SSI_BAD_INPUT, place,
                               "the edge from (%g, %g, %g) lies %g off the surface", place.x, place.y,
                               place.z, step->fit.gap);
        const strand *next = &drawn.items[(i + 1) % drawn.count];
        const double step_over = distance(ssi_chart_point(&context->chart, strand_corner(step, 1)),
                                          ssi_chart_point(&context->chart, strand_corner(next, 0)));
        context->face->looseness = greater(context->face->looseness, step->fit.gap + step_over);
    }
    return SSI_OK;
}

ssi_status ssi_face_draw_rings(face_context *context)
{
    traced_face *face = context->face;
    face->rings = ssi_arena_take(context->scratch, context->input->loop_count, sizeof *face->rings);
    if (!face->rings)
        return SSI_NO_MEMORY;
    for (size_t i = 0; i < context->input->loop_count; ++i) {
        const ssi_loop_input *given = &context->input->loops[i];
        ring loop = {.outer = given->outer, .drawn_in_chart = true};
        for (size_t k = 0; k < given->count; ++k) {
            loop.drawn_in_chart = loop.drawn_in_chart && given->coedges[k].edge == SSI_NO_INDEX;
            if (!gather(context, &given->coedges[k], &loop.strands))
                return SSI_NO_MEMORY;
        }
        if (loop.strands.count)
            face->rings[face->ring_count++] = loop;
    }
    measure_size(context);
    ssi_status status = SSI_OK;
    for (size_t i = 0; i < face->ring_count && status == SSI_OK; ++i) {
        status = ssi_strands_chain(context, &face->rings[i].strands);
        if (context->input->reversed && context->input->sense == SSI_LOOPS_BY_FACE)
            ssi_ring_reverse(&face->rings[i]);
    }
    measure_pole_reach(context);
    for (size_t i = 0; i < face->ring_count && status == SSI_OK; ++i)
        status = draw_ring(context, &face->rings[i]);
    return status;
}
