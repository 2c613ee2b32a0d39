/* Two arcs whose cones of tangents are apart come near each other in one place at most. Arcs are halved until
 * that holds, or until they are apart themselves. */
#include "modeling/imprint/steep.h"

#include "kernel/math/bezier.h"

enum {
    MAX_ARC_DEGREE = 9,
    MAX_HALVINGS = 12, /* Of one pair of spans. A tangency would need far more. */
    MAX_APPROACH_STEPS = 10
};

/* Sines: of the most that an arc may turn from its chord, and of the least angle between the two cones. */
static const double MOST_TURN = 0.25;
static const double LEAST_CROSSING = 0.05;

/* Of the shorter chord. Over a contact that is shorter than this, the distance between the arcs is convex. */
static const double SHORT_SHARE = 0.05;

/* Of the reach: a step this short ends the approach. */
static const double SETTLED_SHARE = 1e-4;

typedef struct curve_arc {
    vec4 points[MAX_ARC_DEGREE + 1];
    int degree[2];
    double range[2];
    box3 box;
    vec3 start, direction; /* Of the chord. */
    double length;
    double turn;  /* The sine of the half angle of the cone; 1 for a right angle or more. */
    double bulge; /* The greatest distance from the chord's line. */
} curve_arc;

typedef struct steep_search {
    double reach;
    arena *memory;
    contact_list *found;
} steep_search;

static void measure_arc(curve_arc *arc)
{
    vec3 last = arc->start = dehomogenise(arc->points[0]);
    const vec3 chord = sub(dehomogenise(arc->points[arc->degree[0]]), last);
    arc->box = box_of_point(last);
    arc->length = norm(chord);
    arc->direction = unit(chord);
    double turn = 0;
    double bulge = 0;
    for (int i = 1; i <= arc->degree[0]; ++i) {
        const vec3 next = dehomogenise(arc->points[i]);
        const vec3 leg = sub(next, last);
        const vec3 aside = cross(sub(next, arc->start), arc->direction);
        const double ahead = dot(leg, arc->direction);
        turn = greater(turn, ahead > 0 ? 1 - ahead * ahead / dot(leg, leg) : 1);
        bulge = greater(bulge, dot(aside, aside));
        arc->box = box_with_point(arc->box, next);
        last = next;
    }
    arc->turn = sqrt(turn);
    arc->bulge = arc->length > 0 ? sqrt(bulge) : HUGE_VAL;
}

/* Whether all of `other` lies beside the tube round an arc's chord. */
static bool is_beside(const curve_arc *arc, const curve_arc *other, double reach)
{
    const vec3 offset = sub(lerp(other->box.low, other->box.high, 0.5), arc->start);
    const vec3 away = unit(add_scaled(offset, -dot(offset, arc->direction), arc->direction));
    /* Where the offset is nearly along the chord, `away` is round-off and need not be across it. */
    const double clear = arc->bulge + reach + fabs(dot(away, arc->direction)) * box_diagonal(arc->box);
    for (int i = 0; i <= other->degree[0]; ++i)
        if (!(dot(sub(dehomogenise(other->points[i]), arc->start), away) > clear))
            return false;
    return true;
}

static surface_jet arc_jet(const curve_arc *arc, double at)
{
    surface_jet jet;
    ssi_bezier_evaluate(arc->points, arc->degree, true, at, 0, 1, &jet);
    return jet;
}

/* Moves to the nearest points of the arcs, each step to those of their tangent lines. False if it does not
 * settle. */
static bool approach(const curve_arc *a, const curve_arc *b, double reach, double at[2], surface_jet jets[2])
{
    for (int round = 0; round < MAX_APPROACH_STEPS; ++round) {
        jets[0] = arc_jet(a, at[0]);
        jets[1] = arc_jet(b, at[1]);
        const vec3 p = jets[0].du;
        const vec3 q = jets[1].du;
        const vec3 gap = sub(jets[1].point, jets[0].point);
        const vec3 normal = cross(p, q);
        const double free = clamp(at[0] + dot(cross(gap, q), normal) / dot(normal, normal), 0, 1) - at[0];
        const double ds = clamp(at[1] + dot(sub(scale(p, free), gap), q) / dot(q, q), 0, 1) - at[1];
        const double dt = clamp(at[0] + dot(add_scaled(gap, ds, q), p) / dot(p, p), 0, 1) - at[0];
        at[0] += dt;
        at[1] += ds;
        if (square(dt) * dot(p, p) + square(ds) * dot(q, q) <= square(SETTLED_SHARE * reach))
            return true;
    }
    return false;
}

static double arc_parameter(const curve_arc *arc, double at)
{
    return at >= 1 ? arc->range[1] : arc->range[0] + at * (arc->range[1] - arc->range[0]);
}

/* Neighbouring arcs find the same contact, and the one that is not held back by its end finds it best. */
static bool add_crossing(const steep_search *search, curve_contact contact, bool held)
{
    for (size_t i = 0; i < search->found->count; ++i) {
        curve_contact *known = &search->found->items[i];
        if (contact.zone[0] <= known->zone[1] && known->zone[0] <= contact.zone[1]) {
            *known = held ? *known : contact;
            return true;
        }
    }
    return ARRAY_PUSH(search->memory, *search->found, contact);
}

/* Returns whether the arcs are settled: apart, or crossing once. */
static bool settle_crossing(const steep_search *search, const curve_arc *a, const curve_arc *b)
{
    /* Sines add up to no less than the sine of the sum of their angles. */
    const double sine = norm(cross(a->direction, b->direction)) - a->turn - b->turn;
    double at[2] = {0.5, 0.5};
    surface_jet jets[2];
    if (greater(a->turn, b->turn) > MOST_TURN || !(sine > LEAST_CROSSING) ||
        !approach(a, b, search->reach, at, jets))
        return false;
    const double gap = distance(jets[0].point, jets[1].point);
    if (2 * greater(gap, search->reach) / sine > SHORT_SHARE * lesser(a->length, b->length))
        return false;
    if (gap > search->reach)
        return true;
    const double t = arc_parameter(a, at[0]);
    const double s = arc_parameter(b, at[1]);
    const double slope = norm(cross(unit(jets[0].du), unit(jets[1].du)));
    const double spread =
        CONTACT_GAP * search->reach / slope / norm(jets[0].du) * (a->range[1] - a->range[0]);
    const bool held = at[0] == 0 || at[0] == 1 || at[1] == 0 || at[1] == 1;
    return add_crossing(search, (curve_contact){SSI_HIT_CROSSING, {t, t}, {s, s}, {t - spread, t + spread}},
                        held);
}

static bool search_arcs(const steep_search *search, const curve_arc *a, const curve_arc *b, int halvings)
{
    if (!boxes_within(a->box, b->box, search->reach) || is_beside(a, b, search->reach) ||
        is_beside(b, a, search->reach) || settle_crossing(search, a, b))
        return true;
    if (halvings == MAX_HALVINGS || search->memory->failed)
        return false;
    const bool halve_a = a->bulge > b->bulge;
    const curve_arc *whole = halve_a ? a : b;
    const double middle = arc_parameter(whole, 0.5);
    curve_arc halves[2];
    ssi_bezier_split(whole->points, whole->degree, 0, 0.5, halves[0].points, halves[1].points);
    for (int k = 0; k < 2; ++k) {
        curve_arc *half = &halves[k];
        half->degree[0] = whole->degree[0];
        half->degree[1] = 0;
        half->range[k] = whole->range[k];
        half->range[1 - k] = middle;
        measure_arc(half);
        if (!search_arcs(search, halve_a ? half : a, halve_a ? b : half, halvings + 1))
            return false;
    }
    return true;
}

/* The box of the control points of spans [from, to). */
static box3 spans_box(const ssi_spline *spline, size_t from, size_t to)
{
    box3 box = box_of_point(curve_control(spline, to - 1));
    for (size_t i = from - spline->degree; i + 1 < to; ++i)
        box = box_with_point(box, curve_control(spline, i));
    return box;
}

/* Consecutive spans of a curve, none of which at either end is empty. */
typedef struct span_range {
    const ssi_spline *spline;
    size_t from, to;
    box3 box;
} span_range;

static span_range make_range(const ssi_spline *spline, size_t from, size_t to)
{
    while (spline->knots[from + 1] == spline->knots[from])
        ++from;
    while (spline->knots[to - 1] == spline->knots[to])
        --to;
    return (span_range){spline, from, to, spans_box(spline, from, to)};
}

static void take_arc(const span_range *spans, curve_arc *arc)
{
    arc->degree[0] = (int)spans->spline->degree;
    arc->degree[1] = 0;
    arc->range[0] = spans->spline->knots[spans->from];
    arc->range[1] = spans->spline->knots[spans->to];
    ssi_spline_bezier(spans->spline, spans->from, arc->range[0], arc->range[1], arc->points);
    measure_arc(arc);
}

static bool search_ranges(const steep_search *search, const span_range *a, const span_range *b)
{
    if (!boxes_within(a->box, b->box, search->reach))
        return true;
    const bool single[2] = {a->to - a->from == 1, b->to - b->from == 1};
    if (single[0] && single[1]) {
        curve_arc arcs[2];
        take_arc(a, &arcs[0]);
        take_arc(b, &arcs[1]);
        return search_arcs(search, &arcs[0], &arcs[1], 0);
    }
    const bool halve_a = single[1] || (!single[0] && box_diagonal(a->box) > box_diagonal(b->box));
    const span_range *whole = halve_a ? a : b;
    const size_t middle = (whole->from + whole->to) / 2;
    for (int k = 0; k < 2; ++k) {
        const span_range half = make_range(whole->spline, k ? middle : whole->from, k ? whole->to : middle);
        if (!search_ranges(search, halve_a ? &half : a, halve_a ? b : &half))
            return false;
    }
    return true;
}

bool ssi_find_steep_contacts(const ssi_spline *first, const ssi_spline *second, double reach, arena *memory,
                             contact_list *found)
{
    if (first->degree > MAX_ARC_DEGREE || second->degree > MAX_ARC_DEGREE)
        return false;
    const span_range a = make_range(first, first->degree, first->count);
    const span_range b = make_range(second, second->degree, second->count);
    return search_ranges(&(steep_search){reach, memory, found}, &a, &b);
}
