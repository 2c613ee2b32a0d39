/* Small operations on strands and rings. */
#include "kernel/brep/build/face_context.h"

/* A strand's slack never exceeds this share of a direction, however near to a pole it lies. */
#define GREATEST_SLACK 1e-3

void ssi_strand_shift(strand *step, int direction, double by)
{
    for (size_t i = 0; by != 0 && i < step->fit.curve.spline.count; ++i)
        step->fit.curve.points[2 * i + (size_t)direction] += by;
}

void ssi_strand_set_corner(strand *step, int end, int direction, double value)
{
    double *corner = strand_corner(step, end);
    step->moved[direction] += fabs(corner[direction] - value);
    corner[direction] = value;
}

void ssi_ring_reverse(ring *loop)
{
    strand *steps = loop->strands.items;
    const size_t count = loop->strands.count;
    for (size_t i = 0; 2 * i + 1 < count; ++i) {
        const strand kept = steps[i];
        steps[i] = steps[count - 1 - i];
        steps[count - 1 - i] = kept;
    }
    for (size_t i = 0; i < count; ++i) {
        const size_t start = steps[i].ends[0];
        steps[i].ends[0] = steps[i].ends[1];
        steps[i].ends[1] = start;
        steps[i].reversed = !steps[i].reversed;
    }
}

double ssi_face_slack(const face_context *context, const double uv[2], int direction)
{
    const surface_chart *chart = &context->chart;
    surface_jet jet;
    ssi_chart_jet(chart, uv, 1, &jet);
    const double reach = chart->tolerance / 2 + 2 * context->face->looseness;
    return reach / norm(direction == 0 ? jet.du : jet.dv);
}

double ssi_strand_slack(const face_context *context, const strand *step, int direction)
{
    const ssi_spline *pcurve = &step->fit.curve.spline;
    double uv[2];
    ssi_spline_evaluate(pcurve, curve_parameter(pcurve, 0.5), uv, NULL);
    const double *across = context->chart.domain[1 - direction];
    if (step->edge == SSI_NO_INDEX && isfinite(across[0] + across[1]))
        uv[1 - direction] = (across[0] + across[1]) / 2;
    const double *range = context->chart.domain[direction];
    return lesser(ssi_face_slack(context, uv, direction), GREATEST_SLACK * (range[1] - range[0]));
}

bool ssi_strand_lift(face_context *context, const ssi_spline *pcurve, size_t start, size_t end, strand *step)
{
    ssi_builder *builder = context->builder;
    lifted_curve lifted;
    if (!ssi_pcurve_lift(&builder->memory, &context->chart, context->definition, pcurve, &lifted))
        return false;
    *step = (strand){.fit = lifted.fit, .reversed = lifted.reversed};
    if (!ssi_builder_push_edge(builder, &lifted.curve.spline,
                               lifted.shape.type == SSI_SHAPE_NONE ? NULL : &lifted.shape,
                               lifted.reversed ? end : start, lifted.reversed ? start : end, &step->edge))
        return false;
    for (int i = 0; i < 2; ++i)
        step->ends[i] = builder->raw_edges.items[step->edge].ends[i != lifted.reversed];
    return true;
}

bool ssi_strand_along_pole(face_context *context, const double from[2], const double to[2], size_t vertex,
                           strand *step)
{
    *step = (strand){.edge = SSI_NO_INDEX, .ends = {vertex, vertex}, .fit.straight = true};
    return ssi_spline_segment(&context->builder->memory, 2, from, to, 0, 1, &step->fit.curve);
}
