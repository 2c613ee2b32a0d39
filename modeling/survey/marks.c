#include "modeling/survey/marks.h"

#include "kernel/base/geometry_check.h"
#include "kernel/base/sort.h"
#include "modeling/survey/newton.h"

enum {
    MAX_CROSSING_STEPS = 8
};

/* In tolerances: a narrower tube than this is crossed once, unless it is met at a tangent. In reaches: so is
 * one with a shorter zone. */
static const double WIDE_TUBE = 16;

/* Of the size of a curve or edge: neither bends noticeably within a tube that is thinner than this. */
static const double THIN_TUBE_SHARE = 1e-3;

static const char NOT_CUT[] = "a curve could not be cut at an edge";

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

static void push_mark(edge_marker *marker, curve_mark mark)
{
    mark.xyz = curve_point(marker->marked->curve.spline, mark.t);
    (void)ARRAY_PUSH(&marker->work->memory, marker->marked->marks, mark);
}

/* Whether a tube is so wide, or crossed so slantwise, that the p-curves may cross more than once in it. */
static bool may_hide_crossings(const edge_marker *marker, const curve_mark *mark)
{
    const double size = lesser(box_diagonal(mark->rim->curve.box), box_diagonal(marker->marked->curve.box));
    if (mark->kind == MARK_TANGENT)
        return true;
    return mark->reach > WIDE_TUBE * marker->work->tolerance &&
           (mark->kind != MARK_CROSSING || mark->zone[1] - mark->zone[0] > WIDE_TUBE * mark->reach ||
            mark->reach > THIN_TUBE_SHARE * size);
}

/* Marks each crossing of the two p-curves in the zone of a contact. False if there is none. */
static bool mark_hidden_crossings(edge_marker *marker, const curve_mark *contact)
{
    pair_work *work = marker->work;
    const double from = greater(contact->zone[0], curve_low(marker->pcurve));
    const double to = lesser(contact->zone[1], curve_high(marker->pcurve));
    curve_draft part;
    if (to - from <= SAME_PLACE * work->tolerance ||
        !ssi_spline_part(&work->memory, marker->pcurve, from, to, &part))
        return false;
    const ssi_spline *trim = trimming_curve(work->view[marker->side], contact->rim, contact->s,
                                            curve_point(marker->pcurve, contact->t));
    const boxed_curve own = ssi_boxed_curve(&part.spline, 0);
    const boxed_curve edge = ssi_boxed_curve(trim, 0);
    /* The tolerance, at the curve's mean speed in the domain. */
    const double reach =
        greater(work->tolerance * box_diagonal(own.box) / (to - from),
                coincidence_distance(box_reach(box_union(own.box, edge.box)), box_diagonal(edge.box)));
    contact_list found = {0};
    ssi_work_note(work, ssi_find_contacts(&own, &edge, reach, work->options, &work->memory, &found), NOT_CUT);
    bool any = false;
    for (size_t i = 0; i < found.count; ++i) {
        const curve_contact *hit = &found.items[i];
        curve_mark mark = *contact;
        if (hit->kind != SSI_HIT_CROSSING)
            continue;
        mark.kind = MARK_NEAR;
        mark.t = hit->t[0];
        mark.s = hit->s[0];
        if (found.count > 1) {
            mark.zone[0] = hit->zone[0];
            mark.zone[1] = hit->zone[1];
            mark.reach = SAME_PLACE * work->tolerance;
        }
        find_crossing(marker, &mark);
        push_mark(marker, mark);
        any = true;
    }
    return any;
}

static void add_marks(edge_marker *marker, const rim_edge *rim, const curve_contact *contact)
{
    curve_mark mark = {.kind = contact->kind == SSI_HIT_TANGENT ? MARK_TANGENT : MARK_NEAR,
                       .t = contact->t[0],
                       .zone = {contact->zone[0], contact->zone[1]},
                       .reach = rim->reach + marker->marked->reach,
                       .side = marker->side,
                       .rim = rim,
                       .s = contact->s[0]};
    if (contact->kind == SSI_HIT_OVERLAP) {
        mark.kind = MARK_RUN_END;
        for (int end = 0; end < 2; ++end) {
            mark.t = mark.zone[1 - end] = contact->t[end];
            mark.zone[end] = contact->zone[end];
            mark.s = contact->s[end];
            push_mark(marker, mark);
        }
        (void)ARRAY_PUSH(
            &marker->work->memory, marker->marked->runs,
            (curve_run){marker->side, rim, {contact->t[0], contact->t[1]}, {contact->s[0], contact->s[1]}});
        return;
    }
    const bool trims = marker->pcurve && !view_is_whole(marker->work->view[marker->side]);
    if (trims && mark.kind == MARK_NEAR)
        find_crossing(marker, &mark);
    if (!trims || !may_hide_crossings(marker, &mark) || !mark_hidden_crossings(marker, &mark))
        push_mark(marker, mark);
}

static bool mark_edge(void *user, size_t item)
{
    edge_marker *marker = user;
    pair_work *work = marker->work;
    const rim_edge *rim = &work->view[marker->side]->rim[item];
    const ssi_status status =
        ssi_find_contacts(&marker->marked->curve, &rim->curve, rim->reach + marker->marked->reach,
                          work->options, &work->memory, &marker->contacts);
    ssi_work_note(work, status, NOT_CUT);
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

/* `first` is not after `second`. */
static bool is_one_place(const ssi_spline *spline, const curve_mark *first, const curve_mark *second)
{
    const double apart = distance(first->xyz, second->xyz);
    const double reach = greater(first->reach, second->reach);
    if (first->kind == MARK_TANGENT && second->kind == MARK_TANGENT &&
        (in_zone(first, second->t) || in_zone(second, first->t)))
        return true;
    if (first->zone[1] >= second->zone[0])
        return apart <= SHALLOW_SPREAD * reach;
    return apart <= reach && distance(first->xyz, curve_point(spline, (first->t + second->t) / 2)) <= reach;
}

static void move_mark(const marked_curve *marked, double t, curve_mark *mark)
{
    mark->t = t;
    mark->xyz = curve_point(marked->curve.spline, t);
    if (mark->rim)
        mark->s = ssi_spline_nearest(mark->rim->curve.spline, mark->xyz);
}

/* A tangency may have been placed anywhere in its zone, so it moves to any firmer place there: a mark or an
 * end. If the zone holds several, far apart, the curve runs along the edge between them. */
static void settle_tangency(arena *memory, marked_curve *marked, size_t index)
{
    const ssi_spline *spline = marked->curve.spline;
    curve_mark *mark = &marked->marks.items[index];
    const double ends[2] = {curve_low(spline), curve_high(spline)};
    double firm[2] = {HUGE_VAL, -HUGE_VAL};
    for (size_t i = 0; i < 2 + marked->marks.count; ++i) {
        const double t = i < 2 ? ends[i] : marked->marks.items[i - 2].t;
        if ((i < 2 || marked->marks.items[i - 2].kind != MARK_TANGENT) && in_zone(mark, t)) {
            firm[0] = lesser(firm[0], t);
            firm[1] = greater(firm[1], t);
        }
    }
    if (firm[0] > firm[1])
        return;
    const double was = mark->t;
    curve_mark last = *mark;
    move_mark(marked, firm[0], mark);
    move_mark(marked, firm[1], &last);
    if (mark->rim && distance(mark->xyz, last.xyz) > SHALLOW_SPREAD * mark->reach) {
        mark->kind = last.kind = MARK_RUN_END;
        mark->zone[1] = firm[0];
        last.zone[0] = firm[1];
        (void)ARRAY_PUSH(memory, marked->runs,
                         (curve_run){mark->side, mark->rim, {firm[0], firm[1]}, {mark->s, last.s}});
        (void)ARRAY_PUSH(memory, marked->marks, last);
        return;
    }
    if (was > (firm[0] + firm[1]) / 2)
        *mark = last;
    mark->kind = MARK_NEAR;
}

/* A crossing short of the end stays a stop of its own, so that the curve ends on the trimming curve. */
static bool belongs_to_end(const marked_curve *marked, const curve_mark *mark, int end, double tolerance)
{
    const ssi_spline *spline = marked->curve.spline;
    const double t = end ? curve_high(spline) : curve_low(spline);
    if ((mark->t > share_of(spline, 0.5)) != (end == 1))
        return false;
    if (mark->t == t)
        return true;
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
    for (size_t i = 0; i < marked->marks.count; ++i)
        if (marked->marks.items[i].kind == MARK_TANGENT)
            settle_tangency(memory, marked, i);
    curve_mark *marks = marked->marks.items;
    const size_t count = marked->marks.count;
    for (size_t i = 0; i < count; ++i)
        marks[i].stop = i;
    if (count > 1)
        sort_items(marks, count, sizeof *marks, compare_marks);
    curve_stop *stops = ssi_arena_take(memory, count + 2, sizeof *stops);
    if (memory->failed)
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
            if (!previous ||
                (previous->t < marks[i].t && !is_one_place(marked->curve.spline, previous, &marks[i])))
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
