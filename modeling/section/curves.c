/* Segments as curves of a result. */
#include "fitting/shape.h"
#include "kernel/brep/pcurve.h"
#include "modeling/imprint/on_face.h"
#include "modeling/imprint/stages.h"
#include "modeling/imprint/subcurve.h"
#include "modeling/section/common_knots.h"
#include "modeling/section/newton.h"
#include "modeling/section/survey.h"

/* Parts of the intersection of two surfaces */

/* The parameter at which an edge passes a point. */
static double parameter_at(const imprint_edge *edge, size_t point)
{
    size_t i = 0;
    while (edge->splits.items[i].point != point)
        ++i;
    return edge->splits.items[i].t;
}

/* A point lies on an edge's curve in space, which is only within the edge's tolerance of the trimming curve.
 * The intersection leaves the face where that curve's image pierces the other surface. */
static bool solve_exit(imprint *work, const new_curve *made, int side, const imprint_edge *edge, size_t point,
                       double *t, ssi_graph_vertex *exit)
{
    const ssi_model *model = work->task->operands[edge->operand].model;
    const ssi_graph_vertex guess = ssi_subcurve_vertex_at(made->whole, *t, SSI_VERTEX_BORDER);
    const double reach = SNAP_REACH * edge_reach(work, edge);
    for (size_t i = 0; i < edge->source->use_count; ++i) {
        const ssi_spline *pcurve = &model_coedge(model, edge->source->uses[i])->pcurve;
        piercing at = {
            .t = parameter_at(edge, point),
            .uv = {vertex_parameters(&guess, 1 - side)[0], vertex_parameters(&guess, 1 - side)[1]}};
        if (work->first_face[edge->operand] + edge->source->uses[i].face != made->faces[side] ||
            edge->source->use_count != edge->faces.count ||
            !ssi_pierce_surface(pcurve, work->faces[made->faces[side]].source->surface,
                                work->faces[made->faces[1 - side]].source->surface, work->tolerance, &at) ||
            distance(at.xyz, vec3_load(guess.xyz)) > reach)
            continue;
        const double foot = distance(at.xyz, vec3_load(guess.xyz)) <= work->accuracy
                                ? *t
                                : ssi_spline_nearest(&made->whole->curve, at.xyz);
        if (distance(curve_point(&made->whole->curve, foot), at.xyz) > work->accuracy)
            continue;
        *t = foot;
        vec3_store(at.xyz, exit->xyz);
        ssi_spline_evaluate(pcurve, at.t, side ? exit->on_b : exit->on_a, NULL);
        for (int d = 0; d < 2; ++d)
            (side ? exit->on_a : exit->on_b)[d] = at.uv[d];
        return true;
    }
    return false;
}

static bool find_exit(imprint *work, const new_curve *made, size_t point, double *t, ssi_graph_vertex *exit)
{
    const index_list *edges = &work->points.items[point].edges;
    for (size_t i = 0; i < 2 * edges->count && made->whole->contact == SSI_CONTACT_TRANSVERSAL; ++i) {
        const imprint_edge *edge = &work->edges.items[edges->items[i / 2]];
        if (edge->source && solve_exit(work, made, (int)(i % 2), edge, point, t, exit))
            return true;
    }
    return false;
}

static void measure_deviation(imprint *work, const face_pair *pair, ssi_graph_curve *curve)
{
    for (int side = 0; side < 2; ++side)
        curve->deviation =
            greater(curve->deviation, ssi_pcurve_gap(ssi_imprint_chart(work, pair->faces[side]),
                                                     &curve->curve, pcurve_on(curve, side), HUGE_VAL));
}

/* How much the deviation may grow when the curve and its p-curves are moved to a vertex. */
static double move_to(const imprint *work, const new_curve *made, double t, const ssi_graph_vertex *to)
{
    const ssi_graph_vertex from = ssi_subcurve_vertex_at(made->whole, t, SSI_VERTEX_BORDER);
    double move = 0;
    for (int side = 0; side < 2; ++side) {
        const ssi_surface *surface = work->faces[made->faces[side]].source->surface;
        move = greater(move, distance(ssi_surface_jet_at(surface, vertex_parameters(&from, side), 0).point,
                                      ssi_surface_jet_at(surface, vertex_parameters(to, side), 0).point));
    }
    return move + distance(vec3_load(from.xyz), vec3_load(to->xyz));
}

static bool cut_curve(imprint *work, const imprint_segment *segment, ssi_graph_curve *curve,
                      ssi_vertex_kind kinds[2])
{
    const new_curve *made = work->edges.items[segment->edge].made;
    const ssi_result *result = work->pairs.items[made->pair].result;
    const ssi_spline *whole = &made->whole->curve;
    const double unmoved[2] = {curve_low(&segment->curve), curve_high(&segment->curve)};
    double range[2] = {unmoved[0], unmoved[1]}, move = 0;
    ssi_graph_vertex exits[2];
    const ssi_graph_vertex *ends[2] = {NULL, NULL};
    for (int end = 0; end < 2; ++end) {
        const bool at_vertex = range[end] == (end ? curve_high(whole) : curve_low(whole));
        if (result && at_vertex && made->whole == ssi_result_curve(result, made->number))
            kinds[end] = ssi_result_vertex(result, end ? made->whole->end : made->whole->start)->kind;
        if (at_vertex && kinds[end] != SSI_VERTEX_BORDER && kinds[end] != SSI_VERTEX_LOOP)
            continue;
        if (!made->unclipped && find_exit(work, made, segment->ends[end], &range[end], &exits[end])) {
            ends[end] = &exits[end];
            move = greater(move, move_to(work, made, range[end], &exits[end]));
        }
    }
    /* On a short segment the exits may pass each other, and on a closed curve its start. */
    const bool sound = range[0] < range[1] &&
                       fabs(range[0] - unmoved[0]) + fabs(range[1] - unmoved[1]) < unmoved[1] - unmoved[0];
    if (!ssi_subcurve_between(&work->memory, made->whole, sound ? range : unmoved,
                              sound ? ends : (const ssi_graph_vertex *const[2]){NULL, NULL}, curve))
        return false;
    curve->deviation += sound ? move : 0;
    return true;
}

/* Edges that lie in a face */

/* The faces cross if they part by more than the edge's reach over its own length. */
static ssi_contact contact_along(const imprint *work, const face_pair *pair, const imprint_segment *segment,
                                 const ssi_graph_curve *curve, bool *backwards)
{
    double crossing = 0;
    for (size_t i = 0; i < PROBE_COUNT; ++i) {
        const double t = probe_parameter(curve_low(&curve->curve), curve_high(&curve->curve), i);
        const ssi_graph_vertex probe = ssi_subcurve_vertex_at(curve, t, SSI_VERTEX_BORDER);
        vec3 normals[2];
        for (int side = 0; side < 2; ++side) {
            const surface_jet jet = ssi_surface_jet_at(work->faces[pair->faces[side]].source->surface,
                                                       vertex_parameters(&probe, side), 1);
            normals[side] = unit(cross(jet.du, jet.dv));
        }
        crossing += dot(cross(normals[0], normals[1]), unit(curve_tangent(&curve->curve, t))) / PROBE_COUNT;
    }
    const double size = lesser(box_diagonal(face_box(work->faces[pair->faces[0]].source)),
                               box_diagonal(face_box(work->faces[pair->faces[1]].source)));
    const bool tangent =
        pair->same_surface || square(crossing) * size <= edge_reach(work, &work->edges.items[segment->edge]);
    *backwards = !tangent && crossing < 0;
    return tangent ? SSI_CONTACT_TANGENT : SSI_CONTACT_TRANSVERSAL;
}

static bool lay_curve(imprint *work, const face_pair *pair, size_t index, bool bounds_overlap,
                      ssi_graph_curve *curve, bool *backwards)
{
    const imprint_segment *segment = &work->segments.items[index];
    const ssi_spline splines[3] = {segment->curve, ssi_imprint_trace_on(work, index, pair->faces[0])->pcurve,
                                   ssi_imprint_trace_on(work, index, pair->faces[1])->pcurve};
    curve_draft drafts[3];
    if (!ssi_splines_on_common_knots(&work->memory, splines, drafts))
        return false;
    *curve = (ssi_graph_curve){.curve = drafts[0].spline, .on_a = drafts[1].spline, .on_b = drafts[2].spline};
    curve->contact =
        bounds_overlap ? SSI_CONTACT_OVERLAP : contact_along(work, pair, segment, curve, backwards);
    for (int i = 0; i < 3 && *backwards; ++i)
        ssi_spline_reverse(&drafts[i]);
    curve->shape = ssi_recognise_shape(&curve->curve, work->tolerance);
    measure_deviation(work, pair, curve);
    return ssi_find_turning_points(&work->memory, curve);
}

/* On an edge a curve is at a border, unless that is a seam; elsewhere a third face has split it. */
static ssi_vertex_kind kind_at(const imprint *work, const face_pair *pair, size_t point,
                               ssi_vertex_kind engine)
{
    const index_list *edges = &work->points.items[point].edges;
    bool seam = false;
    for (size_t i = 0; i < edges->count; ++i) {
        const imprint_edge *edge = &work->edges.items[edges->items[i]];
        if (!edge->source ||
            !(list_holds(&edge->faces, pair->faces[0]) || list_holds(&edge->faces, pair->faces[1])))
            continue;
        if (!edge_is_seam(edge->source))
            return engine == SSI_VERTEX_POLE || engine == SSI_VERTEX_CUSP ? engine : SSI_VERTEX_BORDER;
        seam = true;
    }
    if (engine != SSI_VERTEX_BORDER && (engine != SSI_VERTEX_LOOP || edges->count == 1))
        return engine;
    return seam ? SSI_VERTEX_SEAM : SSI_VERTEX_BRANCH;
}

bool ssi_survey_curve(imprint *work, size_t index, size_t segment_index, bool bounds_overlap,
                      ssi_graph_curve *curve, size_t points[2], ssi_vertex_kind kinds[2])
{
    const face_pair *pair = &work->pairs.items[index];
    const imprint_segment *segment = &work->segments.items[segment_index];
    const new_curve *made = work->edges.items[segment->edge].made;
    bool backwards = false;
    kinds[0] = kinds[1] = SSI_VERTEX_BORDER;
    if (made && made->pair == index
            ? !cut_curve(work, segment, curve, kinds)
            : !lay_curve(work, pair, segment_index, bounds_overlap, curve, &backwards))
        return false;
    if (bounds_overlap)
        curve->contact = SSI_CONTACT_OVERLAP;
    else if (curve->contact == SSI_CONTACT_OVERLAP && work->task->purpose != FOR_SELF)
        curve->contact = SSI_CONTACT_TANGENT;
    for (int end = 0; end < 2; ++end) {
        points[end] = segment->ends[end != backwards];
        kinds[end] = kind_at(work, pair, points[end], kinds[end]);
    }
    return true;
}
