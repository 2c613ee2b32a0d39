/* The loops of a sewn face. They keep their order, seams and poles, so that sewing cannot make another face
 * of it: only an edge that is replaced gets a new p-curve, beside the old one. */
#include "kernel/brep/build/builder.h"
#include "kernel/brep/pcurve.h"
#include "kernel/brep/sew/sew.h"
#include "kernel/curve/spline.h"

typedef struct sewn_coedge {
    size_t edge;
    bool reversed;
    curve_draft pcurve;
} sewn_coedge;

typedef ARRAY_OF(sewn_coedge) sewn_loop;

typedef struct face_sewing {
    const seam_plan *plan;
    const ssi_face *face;
    const ssi_builder *builder;
    const size_t *edges;
    bool has_chart;
    surface_chart chart;
} face_sewing;

static double *corner_of(const sewn_coedge *coedge, int end)
{
    return coedge->pcurve.points +
           ((end != 0) != coedge->reversed ? 2 * (coedge->pcurve.spline.count - 1) : 0);
}

/* The new edge may lie up to the gap beyond a seam that the old one reached. */
static void hold_within_seams(const surface_chart *chart, curve_draft *pcurve)
{
    for (int d = 0; d < 2; ++d) {
        if (!ssi_pcurve_crosses_seam(chart, &pcurve->spline, d))
            continue;
        for (size_t i = 0; i < pcurve->spline.count; ++i) {
            double *value = &pcurve->points[2 * i + (size_t)d];
            *value = clamp(*value, chart->domain[d][0], chart->domain[d][1]);
        }
    }
}

static bool project_keeper(face_sewing *sewing, const ssi_coedge *coedge, const edge_part *part,
                           curve_draft *pcurve)
{
    const seam_plan *plan = sewing->plan;
    if (!sewing->has_chart) {
        const double tolerance = greater(plan->hook->options.tolerance,
                                         LEAST_TOLERANCE * ssi_surface_reach(sewing->face->surface));
        sewing->chart = ssi_chart_of_surface(sewing->face->surface, tolerance, 0);
        sewing->chart.hook = plan->hook;
        sewing->has_chart = true;
    }
    double start[2];
    ssi_spline_evaluate(&coedge->pcurve, part->range[part->opposed], start, NULL);
    const ssi_spline *curve = &sewing->builder->raw_edges.items[sewing->edges[part->keeper]].curve;
    const double pole_reach =
        sewing->chart.tolerance + 2 * plan->gap + plan->model->edges[part->edge].tolerance;
    pcurve_fit fit;
    if (!ssi_pcurve_project(plan->memory, &sewing->chart, curve, pole_reach, start, &fit))
        return false;
    *pcurve = fit.curve;
    hold_within_seams(&sewing->chart, pcurve);
    return true;
}

static bool add_coedge(face_sewing *sewing, const ssi_coedge *coedge, sewn_loop *loop)
{
    const seam_plan *plan = sewing->plan;
    sewn_coedge made = {SSI_NO_INDEX, .reversed = coedge->reversed};
    if (coedge->edge == SSI_NO_INDEX)
        return ssi_spline_copy(plan->memory, &coedge->pcurve, &made.pcurve) &&
               ARRAY_PUSH(plan->memory, *loop, made);
    const size_t *parts = plan->first_part + coedge->edge;
    for (size_t k = parts[0]; k < parts[1]; ++k) {
        const size_t index = coedge->reversed ? parts[0] + parts[1] - 1 - k : k;
        const edge_part *part = &plan->parts.items[index];
        if (part->keeper == SSI_NO_INDEX)
            continue;
        made.edge = sewing->edges[part->keeper];
        made.reversed = coedge->reversed != part->opposed;
        if (!watch_goes_on(plan->hook, 32 + coedge->pcurve.count) ||
            !(part->keeper == index ? ssi_spline_part(plan->memory, &coedge->pcurve, part->range[0],
                                                      part->range[1], &made.pcurve)
                                    : project_keeper(sewing, coedge, part, &made.pcurve)) ||
            !ARRAY_PUSH(plan->memory, *loop, made))
            return false;
    }
    return true;
}

/* How firmly a p-curve holds one coordinate of its ends: most if it runs along a side of the domain, then if
 * it keeps that coordinate, and least if it runs along a pole. */
static int firmness(const ssi_face *face, const sewn_coedge *coedge, int direction)
{
    const double value = corner_of(coedge, 0)[direction];
    if (value != corner_of(coedge, 1)[direction] || !ssi_pcurve_is_straight(&coedge->pcurve.spline))
        return coedge->edge != SSI_NO_INDEX;
    const surface_axis *axis = &face->surface->axes[direction];
    return value == axis_low(axis) || value == axis_high(axis) ? 3 : 2;
}

static void join_corners(const ssi_face *face, const sewn_coedge *last, const sewn_coedge *next)
{
    for (int d = 0; d < 2; ++d) {
        double *from = corner_of(last, 1) + d, *to = corner_of(next, 0) + d;
        const int lead = *from == *to ? 1 : firmness(face, last, d) - firmness(face, next, d);
        *from = *to = lead > 0 ? *from : lead < 0 ? *to : (*from + *to) / 2;
    }
}

/* A loop of which no edge is left is empty. */
static bool sew_loop(face_sewing *sewing, const ssi_loop *loop, ssi_loop_input *input)
{
    sewn_loop sewn = {0};
    for (size_t i = 0; i < loop->count; ++i)
        if (!add_coedge(sewing, &loop->coedges[i], &sewn))
            return false;
    ssi_coedge_input *coedges = ssi_arena_take(sewing->plan->memory, sewn.count, sizeof *coedges);
    bool has_edge = false;
    for (size_t i = 0; coedges && i < sewn.count; ++i) {
        const sewn_coedge *own = &sewn.items[i];
        join_corners(sewing->face, own, &sewn.items[(i + 1) % sewn.count]);
        coedges[i] = (ssi_coedge_input){own->edge, own->reversed, own->pcurve.spline};
        has_edge = has_edge || own->edge != SSI_NO_INDEX;
    }
    *input = (ssi_loop_input){has_edge ? sewn.count : 0, coedges, false};
    return coedges != NULL;
}

const ssi_loop_input *ssi_sew_loops(const seam_plan *plan, const ssi_face *face, const ssi_builder *builder,
                                    const size_t *edges)
{
    face_sewing sewing = {plan, face, builder, edges, .has_chart = false};
    ssi_loop_input *loops = ssi_arena_take(plan->memory, face->loop_count, sizeof *loops);
    for (size_t i = 0; loops && i < face->loop_count; ++i)
        if (!sew_loop(&sewing, &face->loops[i], &loops[i]))
            return NULL;
    return loops;
}
