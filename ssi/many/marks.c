#include "ssi/many/marks.h"

#include "ssi/many/newton.h"
#include "ssi/many/subcurve.h"

#include <stdlib.h>

enum {
    MAX_CROSSING_STEPS = 8
};

typedef struct edge_marker {
    pair_work *work;
    int side;
    const ssi_spline *pcurve;
    marked_curve *marked;
    contact_list contacts;
} edge_marker;

static const ssi_spline *trimming_curve(const face_view *view, const rim_edge *rim, double s, vec3 uv)
{
    return &model_coedge(view->model, ssi_view_spot(view, rim, s, (const double[]){uv.x, uv.y}).use)->pcurve;
}

/* Moves a mark to where the curve's p-curve crosses the edge's, by Newton's method, if that is in its zone.
 */
static void find_crossing(const edge_marker *marker, curve_mark *mark)
{
    const ssi_spline *own = marker->pcurve;
    const ssi_spline *trim =
        trimming_curve(marker->work->view[marker->side], mark->rim, mark->s, curve_point(own, mark->t));
    double t = mark->t;
    double s = mark->s;
    for (int round = 0; round < MAX_CROSSING_STEPS; ++round) {
        double p[2];
        double dp[2];
        double q[2];
        double dq[2];
        ssi_spline_evaluate(own, t, p, dp);
        ssi_spline_evaluate(trim, s, q, dq);
        const double determinant = dp[0] * dq[1] - dp[1] * dq[0];
        const double dt = ((q[0] - p[0]) * dq[1] - (q[1] - p[1]) * dq[0]) / determinant;
        const double ds = ((q[0] - p[0]) * dp[1] - (q[1] - p[1]) * dp[0]) / determinant;
        t += dt;
        s += ds;
        if (!(t >= greater(mark->zone[0], curve_low(own)) && t <= lesser(mark->zone[1], curve_high(own)) &&
              s >= curve_low(trim) && s <= curve_high(trim)))
            return;
        /* The curve's parameter is nearly its length, and the next step would be far shorter still. */
        if (fabs(dt) <= marker->work->tolerance &&
            fabs(ds) * norm((vec3){dq[0], dq[1], 0}) <=
                marker->work->tolerance * norm((vec3){dp[0], dp[1], 0})) {
            mark->kind = MARK_CROSSING;
            mark->t = t;
            mark->s = s;
            return;
        }
    }
}

/* Where a face crosses itself, an edge meets the curve on one sheet only. On that sheet the point midway
 * between the two in the domain is near as well. */
static bool is_on_sheet(const edge_marker *marker, const rim_edge *rim, const curve_contact *contact)
{
    const face_view *view = marker->work->view[marker->side];
    if (marker->work->kind != SURVEY_SELF)
        return true;
    const vec3 own = curve_point(marker->pcurve, contact->t[0]);
    const vec3 middle =
        lerp(own, curve_point(trimming_curve(view, rim, contact->s[0], own), contact->s[0]), 0.5);
    return distance(ssi_frame_at(view->surface, (const double[]){middle.x, middle.y}).point,
                    curve_point(rim->curve.spline, contact->s[0])) <= SHADOW_WIDTH * rim->reach;
}

static void add_marks(edge_marker *marker, const rim_edge *rim, const curve_contact *contact)
{
    arena *memory = &marker->work->memory;
    marked_curve *marked = marker->marked;
    const bool run = contact->kind == SSI_HIT_OVERLAP;
    for (int end = 0; end < (run ? 2 : 1); ++end) {
        curve_mark mark = {.kind = contact->kind == SSI_HIT_TANGENT ? MARK_TANGENT : MARK_NEAR,
                           .t = contact->t[end],
                           .zone = {contact->zone[0], contact->zone[1]},
                           .reach = rim->reach + marked->reach,
                           .side = marker->side,
                           .rim = rim,
                           .s = contact->s[end]};
        if (run) {
            mark.kind = MARK_RUN_END;
            mark.zone[1 - end] = mark.t;
        } else if (mark.kind == MARK_NEAR && marker->pcurve) {
            find_crossing(marker, &mark);
        }
        mark.xyz = curve_point(marked->curve.spline, mark.t);
        (void)ARRAY_PUSH(memory, marked->marks, mark);
    }
    if (run)
        (void)ARRAY_PUSH(
            memory, marked->runs,
            (curve_run){marker->side, rim, {contact->t[0], contact->t[1]}, {contact->s[0], contact->s[1]}});
}

static bool mark_edge(void *user, size_t item)
{
    edge_marker *marker = user;
    pair_work *work = marker->work;
    const rim_edge *rim = &work->view[marker->side]->rim[item];
    const ssi_status status =
        ssi_find_contacts(&marker->marked->curve, &rim->curve, rim->reach + marker->marked->reach,
                          work->options, &work->memory, &marker->contacts);
    ssi_work_note(work, status, "a curve could not be cut at an edge");
    for (size_t i = 0; i < marker->contacts.count; ++i)
        if (is_on_sheet(marker, rim, &marker->contacts.items[i]))
            add_marks(marker, rim, &marker->contacts.items[i]);
    return work_goes_on(work);
}

void ssi_mark_edges(pair_work *work, int side, const ssi_spline *pcurve, marked_curve *marked)
{
    edge_marker marker = {.work = work, .side = side, .pcurve = pcurve, .marked = marked};
    (void)ssi_box_tree_find(&work->view[side]->rim_tree, box_grown(marked->curve.box, marked->reach),
                            mark_edge, &marker);
}

/* Until the stops are known, `stop` holds the order in which the marks were found. */
static int compare_marks(const void *left, const void *right)
{
    const curve_mark *a = left;
    const curve_mark *b = right;
    if (a->t != b->t)
        return a->t < b->t ? -1 : 1;
    return (a->stop > b->stop) - (a->stop < b->stop);
}

static bool in_zone(const curve_mark *mark, double t)
{
    return t >= mark->zone[0] && t <= mark->zone[1];
}

/* `first` is not after `second`. A tangency may have been placed anywhere in its zone. */
static bool is_one_place(const curve_mark *first, const curve_mark *second)
{
    const double apart = distance(first->xyz, second->xyz);
    if ((first->kind == MARK_TANGENT && in_zone(first, second->t)) ||
        (second->kind == MARK_TANGENT && in_zone(second, first->t)))
        return true;
    return first->zone[1] >= second->zone[0] &&
           apart <= SHALLOW_SPREAD * greater(first->reach, second->reach);
}

/* A crossing short of the end stays a stop of its own, so that the curve ends on the trimming curve. */
static bool belongs_to_end(const marked_curve *marked, const curve_mark *mark, int end, double tolerance)
{
    const ssi_spline *spline = marked->curve.spline;
    const double t = end ? curve_high(spline) : curve_low(spline);
    if ((mark->t > share_of(spline, 0.5)) != (end == 1))
        return false;
    if (mark->t == t || mark->kind == MARK_TANGENT)
        return mark->t == t || in_zone(mark, t);
    const double apart = distance(mark->xyz, curve_control(spline, end ? spline->count - 1 : 0));
    const double middle = distance(mark->xyz, curve_point(spline, (t + mark->t) / 2));
    if (greater(apart, middle) <= SAME_PLACE * tolerance)
        return true;
    return mark->kind != MARK_CROSSING && in_zone(mark, t) && apart <= SHALLOW_SPREAD * mark->reach;
}

static void join_stop(curve_stop *stop, size_t number, curve_mark *marks, size_t index)
{
    curve_mark *mark = &marks[index];
    mark->stop = number;
    if (stop->end_mark == 0)
        stop->first_mark = index;
    stop->end_mark = index + 1;
    stop->zone[0] = lesser(stop->zone[0], mark->zone[0]);
    stop->zone[1] = greater(stop->zone[1], mark->zone[1]);
    const curve_mark *lead = stop->lead;
    if (lead && (mark->kind < lead->kind || (mark->kind == lead->kind && mark->reach < lead->reach))) {
        stop->lead = mark;
        stop->t = mark->t;
    }
}

static curve_stop stop_at(double t, const curve_mark *lead)
{
    return (curve_stop){.t = t, .zone = {t, t}, .lead = lead};
}

bool ssi_gather_stops(arena *memory, double tolerance, marked_curve *marked)
{
    curve_mark *marks = marked->marks.items;
    const size_t count = marked->marks.count;
    for (size_t i = 0; i < count; ++i)
        marks[i].stop = i;
    if (count > 1)
        qsort(marks, count, sizeof *marks, compare_marks);
    curve_stop *stops = ssi_arena_take(memory, count + 2, sizeof *stops);
    if (!stops)
        return false;
    size_t last = 0;
    const curve_mark *previous = NULL;
    stops[0] = stop_at(curve_low(marked->curve.spline), NULL);
    for (size_t i = 0; i < count; ++i) {
        if (belongs_to_end(marked, &marks[i], 0, tolerance)) {
            join_stop(&stops[0], 0, marks, i);
        } else if (belongs_to_end(marked, &marks[i], 1, tolerance)) {
            marks[i].stop = SSI_NO_INDEX;
        } else {
            if (!previous || (previous->t < marks[i].t && !is_one_place(previous, &marks[i])))
                stops[++last] = stop_at(marks[i].t, &marks[i]);
            join_stop(&stops[last], last, marks, i);
            previous = &marks[i];
        }
    }
    stops[++last] = stop_at(curve_high(marked->curve.spline), NULL);
    for (size_t i = 0; i < count; ++i)
        if (marks[i].stop == SSI_NO_INDEX)
            join_stop(&stops[last], last, marks, i);
    marked->stops.items = stops;
    marked->stops.count = marked->stops.capacity = last + 1;
    return true;
}

double ssi_between_stops(const marked_curve *marked, size_t index)
{
    const curve_stop *from = &marked->stops.items[index];
    const curve_stop *to = from + 1;
    return from->zone[1] < to->zone[0] ? (from->zone[1] + to->zone[0]) / 2 : (from->t + to->t) / 2;
}

const curve_run *ssi_run_at(const marked_curve *marked, int side, double t)
{
    for (size_t i = 0; i < marked->runs.count; ++i) {
        const curve_run *run = &marked->runs.items[i];
        if (run->side == side && t >= run->t[0] && t <= run->t[1])
            return run;
    }
    return NULL;
}

face_run ssi_run_tie(const pair_work *work, const marked_curve *marked, const curve_run *run, size_t index,
                     const double uv[2])
{
    const ssi_spline *edge = run->rim->curve.spline;
    face_run tie = {.edge = run->rim->index};
    for (int end = 0; end < 2; ++end) {
        /* The run's own ends tell the two ends of a closed edge apart. */
        const curve_stop *stop = &marked->stops.items[index + (size_t)end];
        const bool at_end = end ? stop->zone[1] >= run->t[1] : stop->zone[0] <= run->t[0];
        tie.t[end] =
            at_end ? run->s[end] : ssi_spline_nearest(edge, curve_point(marked->curve.spline, stop->t));
    }
    tie.use = ssi_view_spot(work->view[run->side], run->rim, (tie.t[0] + tie.t[1]) / 2, uv).use;
    return tie;
}

void ssi_tie_vertex(pair_work *work, size_t vertex, int side, const rim_edge *rim, double s, double zone)
{
    const face_view *view = work->view[side];
    draft_vertex *own = &work->draft.vertices.items[vertex];
    const double *uv = vertex_parameters(&own->point, side);
    const face_spot spot = ssi_view_spot(view, rim, s, uv);
    face_spot *tie = &own->ties.on[side];
    if (tie->edge == SSI_NO_INDEX || (tie->vertex == SSI_NO_INDEX && spot.vertex != SSI_NO_INDEX))
        *tie = spot;

    node_anchor anchor = {vertex, curve_point(rim->curve.spline, s), rim->reach, zone, side, spot};
    const double *other = vertex_parameters(&own->point, 1 - side);
    piercing hole = {.t = s, .uv = {other[0], other[1]}};
    if (zone == 0 &&
        ssi_pierce_surface(rim->curve.spline, NULL, work->view[1 - side]->surface, work->tolerance, &hole) &&
        hole.t != s && distance(hole.xyz, anchor.xyz) <= SHALLOW_SPREAD * rim->reach &&
        spot.vertex == SSI_NO_INDEX) {
        anchor.xyz = hole.xyz;
        anchor.spot = ssi_view_spot(view, rim, hole.t, uv);
    }
    if (anchor.spot.vertex != SSI_NO_INDEX) {
        const ssi_vertex *corner = &view->model->vertices[anchor.spot.vertex];
        anchor.radius += corner->tolerance;
        anchor.xyz = vec3_load(corner->xyz);
    }
    (void)ARRAY_PUSH(&work->memory, work->draft.anchors, anchor);
}

static void tie_mark(pair_work *work, const marked_curve *marked, const curve_mark *mark, size_t vertex)
{
    const ssi_spline *spline = marked->curve.spline;
    const vec3 point = vec3_load(work->draft.vertices.items[vertex].point.xyz);
    double s = mark->s;
    double zone = mark->kind == MARK_RUN_END ? mark->reach : 0;
    if (mark->kind == MARK_TANGENT) {
        zone = greater(mark->reach,
                       distance(curve_point(spline, mark->zone[0]), curve_point(spline, mark->zone[1])));
        /* A true tangency stays within the reach for about sqrt(reach x radius of curvature). */
        zone = lesser(zone, SHADOW_WIDTH * sqrt(mark->reach * box_diagonal(mark->rim->curve.box)));
        if (distance(point, mark->xyz) > mark->reach)
            s = ssi_spline_nearest(mark->rim->curve.spline, point);
    }
    ssi_tie_vertex(work, vertex, mark->side, mark->rim, s, zone);
}

void ssi_tie_stop(pair_work *work, const marked_curve *marked, size_t index, size_t vertex)
{
    const curve_stop *stop = &marked->stops.items[index];
    if (stop->lead && stop->lead->rim)
        tie_mark(work, marked, stop->lead, vertex);
    for (size_t i = stop->first_mark; i < stop->end_mark; ++i) {
        const curve_mark *mark = &marked->marks.items[i];
        if (mark->stop == index && mark != stop->lead && mark->rim)
            tie_mark(work, marked, mark, vertex);
    }
}
