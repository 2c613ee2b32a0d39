/* A face that was part of a model has had its seams, poles and small edges decided. To decide them again, by
 * the tolerance of another run, could only give another face or none. So its loops are checked, and kept. */
#include "kernel/brep/build/face_context.h"
#include "kernel/curve/spline.h"

/* Of the area of the domain: a loop that encloses less has no sure direction. */
#define AREA_NOISE 1e-9

static ssi_coedge as_coedge(const ssi_coedge_input *given)
{
    ssi_coedge coedge = {.edge = given->edge, .reversed = given->reversed, .pcurve = given->pcurve};
    ssi_coedge_describe(&coedge);
    return coedge;
}

/* The vertex at which a loop starts: that at the end of its last edge. SSI_NO_INDEX if it has none. */
static size_t first_vertex(const face_context *context, const ssi_loop_input *loop)
{
    for (size_t i = loop->count; i-- > 0;)
        if (loop->coedges[i].edge != SSI_NO_INDEX)
            return context_edge(context, loop->coedges[i].edge)->ends[!loop->coedges[i].reversed];
    return SSI_NO_INDEX;
}

/* Whether a loop is closed in space and in the domain, stays there, and runs the way that its place asks. */
static bool is_finished(const face_context *context, const ssi_loop_input *loop, bool outer)
{
    size_t vertex = first_vertex(context, loop);
    for (size_t i = 0; i < loop->count; ++i)
        if (loop->coedges[i].pcurve.count == 0)
            return false;
    double area = 0;
    for (size_t i = 0; i < loop->count; ++i) {
        const ssi_coedge own = as_coedge(&loop->coedges[i]),
                         next = as_coedge(&loop->coedges[(i + 1) % loop->count]);
        const double *from = coedge_corner(&own, 1), *to = coedge_corner(&next, 0);
        if (!context_passes(context, &own.pcurve) || from[0] != to[0] || from[1] != to[1] ||
            ssi_pcurve_crosses_seam(&context->chart, &own.pcurve, 0) ||
            ssi_pcurve_crosses_seam(&context->chart, &own.pcurve, 1))
            return false;
        area += (own.reversed ? -1 : 1) *
                ssi_pcurve_sweep(&own.pcurve, own.straight, 0, loop->coedges->pcurve.points[0]);
        if (own.edge == SSI_NO_INDEX)
            continue;
        const raw_edge *edge = context_edge(context, own.edge);
        if (edge->ends[own.reversed] != vertex || curve_low(&edge->curve) != curve_low(&own.pcurve) ||
            curve_high(&edge->curve) != curve_high(&own.pcurve))
            return false;
        vertex = edge->ends[!own.reversed];
    }
    const double(*domain)[2] = context->chart.domain;
    const double noise = AREA_NOISE * (domain[0][1] - domain[0][0]) * (domain[1][1] - domain[1][0]);
    return vertex != SSI_NO_INDEX && (outer ? area : -area) > -noise;
}

/* Makes the strands, with their gaps, and widens the box of the face's edges. False when memory runs out. */
static bool keep_loop(face_context *context, const ssi_loop_input *loop, ring *kept, box3 *box)
{
    size_t vertex = first_vertex(context, loop);
    for (const ssi_coedge_input *given = loop->coedges; given < loop->coedges + loop->count; ++given) {
        strand step = {given->edge, {vertex, vertex}, .reversed = given->reversed};
        if (!ssi_spline_copy(&context->builder->memory, &given->pcurve, &step.fit.curve))
            return false;
        step.fit.straight = ssi_pcurve_is_straight(&given->pcurve);
        if (given->edge != SSI_NO_INDEX) {
            const raw_edge *edge = context_edge(context, given->edge);
            vertex = step.ends[1] = edge->ends[!given->reversed];
            step.fit.gap = ssi_pcurve_gap(&context->chart, &edge->curve, &given->pcurve, HUGE_VAL);
            *box = box_union(*box, ssi_spline_box(&edge->curve));
        } else {
            const vec3 middle = curve_point(&given->pcurve, curve_parameter(&given->pcurve, 0.5));
            step.fit.gap = distance(ssi_chart_point(&context->chart, (const double[]){middle.x, middle.y}),
                                    context_vertex(context, vertex));
        }
        if (!(step.fit.gap <= context->face->looseness))
            context->face->looseness = isnan(step.fit.gap) ? HUGE_VAL : step.fit.gap;
        if (!context_passes(context, &given->pcurve) || !ARRAY_PUSH(context->scratch, kept->strands, step))
            return false;
    }
    return true;
}

bool ssi_face_keep_finished(face_context *context)
{
    traced_face *face = context->face;
    const size_t count = context->input->loop_count;
    face->finished = count > 0 && !context->free[0] && !context->free[1];
    for (size_t i = 0; i < count && face->finished; ++i)
        face->finished = is_finished(context, &context->input->loops[i], i == 0);
    if (!face->finished)
        return true;
    face->rings = ssi_arena_take_zeroed(context->scratch, count, sizeof *face->rings);
    box3 box = box_of_point(context_vertex(context, first_vertex(context, context->input->loops)));
    for (size_t i = 0; i < count; ++i)
        if (!face->rings || !keep_loop(context, &context->input->loops[i], &face->rings[i], &box))
            return false;
    face->finished = face->looseness <= context->chart.tolerance + GREATEST_GAP * box_diagonal(box);
    face->ring_count = face->finished ? count : 0;
    face->looseness = face->finished ? face->looseness : 0;
    face->definition = context->definition;
    return true;
}
