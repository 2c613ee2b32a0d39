#include "modeling/survey/lay.h"

#include "modeling/survey/lay_fit.h"
#include "modeling/survey/newton.h"
#include "modeling/survey/subcurve.h"
#include "modeling/survey/ties.h"
#include "ssi/pair/job.h"

enum {
    LYING_SAMPLES = 9,
    SHADOW_SAMPLES = 3
};

/* Of the tolerance. The engine finds all of an edge that is tighter than this. */
static const double LOOSE_SHARE = 0.5;

/* In reaches: an edge that lies in a surface for less than this only crosses it. */
static const double LEAST_LYING_LENGTH = 32;

static const char NOT_LAID[] = "an edge could not be laid on the other face";

typedef struct edge_layer {
    pair_work *work;
    bool coincide;
    size_t first_laid, engine_vertices; /* The counts of curves and vertices before any edge was laid. */
    int side;
    const rim_edge *rim;
    marked_curve marked;
} edge_layer;

static const face_view *other_view(const edge_layer *layer)
{
    return layer->work->view[1 - layer->side];
}

static vec3 edge_point(const edge_layer *layer, double s)
{
    return curve_point(layer->rim->curve.spline, s);
}

/* Whether the other surface is within the edge's reach of a point, and then where. */
static bool find_foot(const edge_layer *layer, vec3 point, double uv[2])
{
    const face_view *view = other_view(layer);
    const double reach = layer->rim->reach;
    if (!ssi_view_may_reach(view, point, reach))
        return false;
    if (view_is_plane(view)) {
        uv[0] = axis_low(&view->surface->axes[0]);
        uv[1] = axis_low(&view->surface->axes[1]);
        return distance(ssi_follow_foot(view->surface, point, layer->work->tolerance, uv), point) <= reach;
    }
    /* The query is right to a tenth of its tolerance, and a coarse one is quick. Only a near miss needs a
     * finer one. */
    double coarse = box_diagonal(view->box);
    for (;;) {
        const ssi_options query = ssi_query_options(layer->work->options, greater(coarse, reach));
        ssi_closest closest = {.distance = HUGE_VAL};
        const ssi_status status = ssi_closest_on_surface(
            view->surface, (const double[]){point.x, point.y, point.z}, &query, &closest, NULL);
        ssi_work_note(layer->work, status, NOT_LAID);
        uv[0] = closest.parameter[0];
        uv[1] = closest.parameter[1];
        if (closest.distance <= reach || closest.distance - coarse / 10 > reach || coarse <= reach ||
            status != SSI_OK)
            return closest.distance <= reach;
        coarse = lesser(coarse / 2, 4 * closest.distance);
    }
}

static bool is_near_other(const edge_layer *layer, double s)
{
    double uv[2];
    const vec3 point = edge_point(layer, s);
    const face_view *view = other_view(layer);
    return view->analytic ? ssi_view_may_reach(view, point, layer->rim->reach) : find_foot(layer, point, uv);
}

/* A quick test before any marks are sought: two neighbouring samples lie in the surface. Any two include an
 * odd one. */
static bool may_lie(const edge_layer *layer)
{
    const ssi_spline *edge = layer->rim->curve.spline;
    for (int i = 1; i < LYING_SAMPLES; i += 2) {
        const double s = share_of(edge, (i + 0.5) / LYING_SAMPLES);
        const double step = (curve_high(edge) - curve_low(edge)) / LYING_SAMPLES;
        if (is_near_other(layer, s) && (is_near_other(layer, s - step) || is_near_other(layer, s + step)))
            return true;
    }
    return false;
}

/* The length of a part that lies in the other surface; else 0. */
static double lying_length(const edge_layer *layer, const double range[2])
{
    double length = 0;
    vec3 last = edge_point(layer, range[0]);
    for (int i = 0; i < LYING_SAMPLES; ++i) {
        const double s = range[0] + (range[1] - range[0]) * (i + 0.5) / LYING_SAMPLES;
        if (!is_near_other(layer, s))
            return 0;
        length += distance(last, edge_point(layer, s));
        last = edge_point(layer, s);
    }
    return length;
}

/* Whether a point is near one of the laid curves. */
static bool in_shadow(const pair_draft *draft, size_t first_laid, vec3 point)
{
    for (size_t i = first_laid; i < draft->curves.count; ++i)
        if (ssi_draft_curve_near(&draft->curves.items[i], point,
                                 SHADOW_WIDTH / 2 * draft->curves.items[i].reach))
            return true;
    return false;
}

static bool is_shadowed(const pair_draft *draft, size_t first_laid, const ssi_spline *curve, double from,
                        double to)
{
    for (int k = 0; k < SHADOW_SAMPLES; ++k)
        if (!in_shadow(draft, first_laid,
                       curve_point(curve, from + (to - from) * (k + 0.5) / SHADOW_SAMPLES)))
            return false;
    return true;
}

static bool is_covered(const edge_layer *layer, const double range[2], double length)
{
    const pair_draft *draft = &layer->work->draft;
    double left = range[1] - range[0];
    bool any = false;
    for (size_t i = 0; i < draft->curves.count; ++i) {
        const draft_curve *curve = &draft->curves.items[i];
        const face_run *run = &curve->ties.along[layer->side];
        if (curve->dropped || run->edge != layer->rim->index)
            continue;
        const double shared =
            lesser(greater(run->t[0], run->t[1]), range[1]) - greater(lesser(run->t[0], run->t[1]), range[0]);
        left -= greater(shared, 0);
        any |= shared > 0;
    }
    return any && left / (range[1] - range[0]) * length <= SHADOW_WIDTH * layer->rim->reach;
}

/* The vertex for a stop of the edge: one that is there already, or else `point`. */
static size_t vertex_at_stop(edge_layer *layer, size_t stop, const ssi_graph_vertex *point)
{
    pair_work *work = layer->work;
    size_t index = SSI_NO_INDEX;
    double least = SAME_PLACE * layer->rim->reach;
    for (size_t i = 0; i < work->draft.vertices.count; ++i) {
        const draft_vertex *vertex = &work->draft.vertices.items[i];
        const double apart = distance(vec3_load(vertex->point.xyz), vec3_load(point->xyz));
        if (apart <= least && vertex_is_tied(vertex)) {
            index = i;
            least = apart;
        }
    }
    if (index == SSI_NO_INDEX)
        index = ssi_draft_add_vertex(&work->memory, &work->draft, point);
    else
        work->draft.tolerance = greater(work->draft.tolerance, least);
    if (index != SSI_NO_INDEX) {
        ssi_tie_vertex(work, index, layer->side, layer->rim, layer->marked.stops.items[stop].t, false);
        ssi_tie_stop(work, &layer->marked, stop, index);
    }
    return index;
}

static ssi_edge_use own_use(const edge_layer *layer)
{
    return ssi_view_spot(layer->work->view[layer->side], layer->rim, 0, (const double[]){0, 0}).use;
}

static const ssi_spline *own_pcurve(const edge_layer *layer)
{
    return &model_coedge(layer->work->view[layer->side]->model, own_use(layer))->pcurve;
}

/* Na x Nb at the middle of a part, along the edge's own direction. */
static double crossing_slope(const edge_layer *layer, const edge_part *part)
{
    const double middle = (part->range[0] + part->range[1]) / 2;
    double uv[2];
    double point[3];
    double tangent[3];
    ssi_spline_evaluate(part->pcurve, middle, uv, NULL);
    ssi_spline_evaluate(layer->rim->curve.spline, middle, point, tangent);
    const surface_frame own = ssi_frame_at(layer->work->view[layer->side]->surface, uv);
    const surface_frame other = ssi_frame_at(other_view(layer)->surface, part->foot);
    const double slope = dot(cross(frame_normal(&own), frame_normal(&other)), unit(vec3_load(tangent)));
    return layer->side == 0 ? slope : -slope;
}

static void turn_round(double range[2])
{
    const double first = range[0];
    range[0] = range[1];
    range[1] = first;
}

static void add_laid_curve(edge_layer *layer, size_t index, edge_part *part, const curve_run *run)
{
    pair_work *work = layer->work;
    const double slope = crossing_slope(layer, part);
    const bool backwards = slope < -STEEP_SLOPE;
    if (backwards)
        turn_round(part->range);
    ssi_graph_curve fitted;
    if (!ssi_fit_edge_part(work, part, &fitted)) {
        ssi_work_note(work, SSI_INCOMPLETE, NOT_LAID);
        return;
    }
    fitted.contact = fabs(slope) > STEEP_SLOPE ? SSI_CONTACT_TRANSVERSAL : SSI_CONTACT_TANGENT;
    const ssi_graph_vertex start =
        ssi_subcurve_vertex_at(&fitted, curve_low(&fitted.curve), SSI_VERTEX_BORDER);
    const ssi_graph_vertex end =
        ssi_subcurve_vertex_at(&fitted, curve_high(&fitted.curve), SSI_VERTEX_BORDER);
    fitted.start = vertex_at_stop(layer, backwards ? index + 1 : index, &start);
    fitted.end = vertex_at_stop(layer, backwards ? index : index + 1, &end);

    draft_curve curve = ssi_draft_curve(&fitted, 2 * part->reach);
    curve.laid = true;
    curve.ties.along[layer->side] =
        (face_run){layer->rim->index, own_use(layer), {part->range[0], part->range[1]}};
    if (run) {
        face_run *along = &curve.ties.along[1 - layer->side];
        *along = ssi_run_tie(work, &layer->marked, run, index, part->foot);
        if (backwards)
            turn_round(along->t);
    }
    work->draft.tolerance = greater(work->draft.tolerance, fitted.deviation);
    if (work_goes_on(work))
        (void)ARRAY_PUSH(&work->memory, work->draft.curves, curve);
}

/* Returns whether the part between stop `index` and the next lies in the other face. */
static bool lay_part(edge_layer *layer, size_t index)
{
    const curve_stop *stops = &layer->marked.stops.items[index];
    const curve_run *run =
        ssi_run_at(&layer->marked, 1 - layer->side, ssi_between_stops(&layer->marked, index));
    edge_part part = {layer->side,
                      own_pcurve(layer),
                      {stops[0].t, stops[1].t},
                      {0, 0},
                      layer->rim->reach + (run ? run->rim->reach : 0)};
    const bool found = find_foot(layer, edge_point(layer, (stops[0].t + stops[1].t) / 2), part.foot);
    if (!found || (!run && !view_holds(other_view(layer), part.foot)))
        return false;
    const double length = lying_length(layer, part.range);
    if (length <= (layer->coincide ? SAME_PLACE : LEAST_LYING_LENGTH) * layer->rim->reach)
        return false;
    /* The second face's edge may be one with an edge of the first, though the two were not found to overlap.
     */
    const bool repeated = layer->side == 1 &&
                          is_shadowed(&layer->work->draft, layer->first_laid, layer->rim->curve.spline,
                                      stops[0].t, stops[1].t) &&
                          length > SHALLOW_SPREAD * part.reach;
    if (!repeated && !is_covered(layer, part.range, length))
        add_laid_curve(layer, index, &part, run);
    return true;
}

/* Faces on one surface may meet in just a point of both boundaries. */
static void keep_touch(edge_layer *layer, size_t index)
{
    pair_work *work = layer->work;
    const curve_stop *stop = &layer->marked.stops.items[index];
    ssi_graph_vertex point = {.kind = SSI_VERTEX_TOUCH};
    const vec3 xyz = edge_point(layer, stop->t);
    if (stop->end_mark == 0 || !find_foot(layer, xyz, layer->side == 0 ? point.on_b : point.on_a))
        return;
    vec3_store(xyz, point.xyz);
    ssi_spline_evaluate(own_pcurve(layer), stop->t, layer->side == 0 ? point.on_a : point.on_b, NULL);
    const size_t vertex = vertex_at_stop(layer, index, &point);
    if (vertex != SSI_NO_INDEX)
        work->draft.vertices.items[vertex].alone = true;
}

/* Where surfaces coincide only in part, the edge leaves the overlap at a vertex of the engine's curves. */
static void mark_vertices(edge_layer *layer)
{
    pair_work *work = layer->work;
    const double reach = layer->rim->reach;
    for (size_t i = 0; i < layer->engine_vertices; ++i) {
        const draft_vertex *vertex = &work->draft.vertices.items[i];
        const face_spot *spot = &vertex->ties.on[layer->side];
        if (spot->edge == layer->rim->index && vertex->point.kind != SSI_VERTEX_LOOP)
            (void)ARRAY_PUSH(&work->memory, layer->marked.marks,
                             (curve_mark){.kind = MARK_TANGENT,
                                          .t = spot->t,
                                          .zone = {spot->t, spot->t},
                                          .xyz = edge_point(layer, spot->t),
                                          .reach = reach});
    }
}

static void lay_edge(edge_layer *layer)
{
    pair_work *work = layer->work;
    layer->marked = (marked_curve){.curve = layer->rim->curve, .reach = layer->rim->reach};
    ssi_mark_edges(work, 1 - layer->side, NULL, &layer->marked);
    if (layer->coincide)
        mark_vertices(layer);
    if (!work_goes_on(work) || !ssi_gather_stops(&work->memory, work->tolerance, &layer->marked))
        return;
    bool before = false;
    for (size_t i = 0; i < layer->marked.stops.count && work_goes_on(work); ++i) {
        const bool after = i + 1 < layer->marked.stops.count && lay_part(layer, i);
        if (layer->coincide && !before && !after)
            keep_touch(layer, i);
        before = after;
    }
}

static bool is_worth_laying(const edge_layer *layer)
{
    const pair_work *work = layer->work;
    const rim_edge *rim = layer->rim;
    if (rim->seam || !(layer->coincide || rim->edge->tolerance > LOOSE_SHARE * work->tolerance) ||
        !boxes_within(rim->curve.box, other_view(layer)->box, rim->reach) ||
        (work->kind == SURVEY_WITHIN && ssi_view_uses_edge(other_view(layer), rim->edge)))
        return false;
    return layer->coincide || may_lie(layer);
}

static void drop_fragments(pair_draft *draft, size_t first_laid)
{
    for (size_t i = 0; i < first_laid; ++i) {
        draft_curve *curve = &draft->curves.items[i];
        const ssi_spline *spline = &curve->curve.curve;
        curve->dropped |= is_shadowed(draft, first_laid, spline, curve_low(spline), curve_high(spline));
    }
    for (size_t i = 0; i < draft->vertices.count; ++i) {
        draft_vertex *vertex = &draft->vertices.items[i];
        vertex->alone = vertex->alone && !in_shadow(draft, first_laid, vec3_load(vertex->point.xyz));
    }
}

void ssi_lay_edges(pair_work *work, bool coincide)
{
    edge_layer layer = {.work = work,
                        .coincide = coincide,
                        .first_laid = work->draft.curves.count,
                        .engine_vertices = work->draft.vertices.count};
    for (layer.side = 0; layer.side < 2; ++layer.side)
        for (size_t i = 0; i < work->view[layer.side]->rim_tree.count && work_goes_on(work); ++i) {
            layer.rim = &work->view[layer.side]->rim[i];
            if (is_worth_laying(&layer))
                lay_edge(&layer);
        }
    if (work->draft.curves.count > layer.first_laid)
        drop_fragments(&work->draft, layer.first_laid);
}
