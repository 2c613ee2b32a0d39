#include "ssi/march/interval.h"

#include "ssi/march/deviation.h"

#include <string.h>

/* A Hermite span's error is t^3 (1 - t)^3 q(t). For any quadratic q its peak is under this many times the
 * greatest at these three places. */
static const double PROBES[] = {0.5, 0.3, 0.7};
static const double PROBE_MARGIN = 1.4;

/* How the points between the ends of an interval are found. */
typedef enum track {
    TRACK_HERMITE,  /* From the ends' derivatives. */
    TRACK_CROSSING, /* On the crossing curve. */
    TRACK_FLOOR,    /* On the floor of the valley. */
    TRACK_GUIDE,    /* On a cubic through the chain, in A's domain. */
    TRACK_CHORD,    /* Beneath the chord. */
    TRACK_ON_A,     /* Straight in A's domain. */
    TRACK_ON_B
} track;

typedef struct interval {
    const chain *guide;
    pair_context *ctx;
    const march_point *end[2];
    const link_path *longest; /* Of the links that it covers. */
    int sense;                /* Of the crossing curve that it covers or leads to, or 0. */
    bool has_arcs;
} interval;

bool ssi_sample_curve(const pair_jet *where, int sense, fit_sample *sample)
{
    vec3_store(pair_middle(where), sample->value);
    memcpy(sample->value + FIT_EXTRA, where->at.uv, sizeof where->at.uv);
    if (sense == 0 || !pair_is_regular(where))
        return false;
    const local_surface *a = &where->on[0];
    const local_surface *b = &where->on[1];
    const vec3 along = pair_crossing(where);
    const vec3 tangent = scale(along, sense / norm(along));
    /* The curvature vector K has K . Na = IIa(T, T) and K . Nb = IIb(T, T). */
    const vec3 second[2] = {local_second(a, tangent, tangent), local_second(b, tangent, tangent)};
    const double normal_a = dot(second[0], a->normal);
    const vec3 beside = cross(a->normal, tangent);
    const vec3 curvature = add_scaled(
        scale(a->normal, normal_a),
        (dot(second[1], b->normal) - dot(a->normal, b->normal) * normal_a) / dot(beside, b->normal), beside);
    vec3_store(tangent, sample->first);
    vec3_store(curvature, sample->second);
    /* T = Su u' + Sv v', and K = Su u'' + Sv v'' + the surface's second derivative along T. */
    for (int k = 0; k < PARAMETERS; ++k) {
        const vec3 dual = where->on[k / 2].dual[k % 2];
        sample->first[FIT_EXTRA + k] = dot(tangent, dual);
        sample->second[FIT_EXTRA + k] = dot(sub(curvature, second[k / 2]), dual);
    }
    return isfinite(dot(curvature, curvature));
}

static vec3 end_point(const interval *part, int end)
{
    return vec3_load(part->end[end]->sample.value);
}

static bool is_vertex(const interval *part, int end)
{
    return part->end[end]->position == (end == 0 ? 0 : part->guide->length);
}

static place guide_place(const interval *part, double t)
{
    const double position = part->end[0]->position + t * (part->end[1]->position - part->end[0]->position);
    return chain_place(part->guide, chain_step_at(part->guide, position, part->end[1]->step), position);
}

/* Lagrange's cubic through the ends and the thirds. */
static void follow_guide(const interval *part, double t, place *at)
{
    const place points[4] = {part->end[0]->where.at, guide_place(part, 1.0 / 3), guide_place(part, 2.0 / 3),
                             part->end[1]->where.at};
    const double x = 3 * t;
    const double weight[3] = {x * (x - 2) * (x - 3) / 2, -x * (x - 1) * (x - 3) / 2,
                              x * (x - 1) * (x - 2) / 6};
    for (int k = 0; k < 2; ++k) {
        at->uv[k] = points[0].uv[k];
        for (int i = 0; i < 3; ++i)
            at->uv[k] += weight[i] * (points[i + 1].uv[k] - points[0].uv[k]);
    }
}

static bool find_on_track(const interval *part, track kind, double t, pair_jet *where)
{
    pair_context *ctx = part->ctx;
    where->at = guide_place(part, t);
    if (kind == TRACK_GUIDE) {
        follow_guide(part, t, &where->at);
        return ssi_solve_closest(ctx, where, side_bits(0)) <= 2 * ctx->limit.deviation;
    }
    if (kind == TRACK_ON_A || kind == TRACK_ON_B) {
        const int side = kind == TRACK_ON_B;
        place ends[2] = {part->end[0]->where.at, part->end[1]->where.at};
        ssi_align_poles(ctx, ends);
        for (int k = 2 * side; k < 2 * side + 2; ++k)
            where->at.uv[k] = ends[0].uv[k] + t * (ends[1].uv[k] - ends[0].uv[k]);
        return ssi_solve_closest(ctx, where, side_bits(side)) <= 2 * ctx->limit.deviation;
    }
    const chain_step *last = &part->guide->steps.items[part->end[1]->step];
    if (kind == TRACK_CROSSING && last->way.to_pinch && part->end[0]->step == part->end[1]->step)
        return ssi_solve_crossing(ctx, where, &last->order, where->at.uv[last->order.parameter], 0);
    const vec3 target = lerp(end_point(part, 0), end_point(part, 1), t);
    const height_function order = {NO_PARAMETER, unit(sub(end_point(part, 1), end_point(part, 0)))};
    if (kind == TRACK_CHORD) {
        if (!ssi_pair_walk(ctx, where, target, ROAM_SMOOTH))
            return false;
    } else if (!(kind == TRACK_FLOOR
                     ? ssi_solve_floor(ctx, where, &order, dot(order.axis, target))
                     : ssi_solve_crossing(ctx, where, &order, dot(order.axis, target), part->sense))) {
        return false;
    }
    (void)ssi_solve_inside(ctx, where, &order);
    return pair_distance(where) <= 2 * ctx->limit.deviation;
}

/* Returns half of the widest gap among the points, or infinity if one is not found. */
static double interpolate(const interval *part, track kind, fit_span *span)
{
    double values[FIT_DEGREE + 1][FIT_DIMENSION];
    double gap = 0;
    for (int i = 1; i < FIT_DEGREE; ++i) {
        pair_jet where;
        fit_sample sample;
        if (!find_on_track(part, kind, ssi_span_node(i), &where))
            return HUGE_VAL;
        (void)ssi_sample_curve(&where, 0, &sample);
        memcpy(values[i], sample.value, sizeof sample.value);
        gap = greater(gap, pair_distance(&where));
    }
    for (int end = 0; end < 2; ++end)
        memcpy(values[end * FIT_DEGREE], part->end[end]->sample.value, sizeof values[0]);
    for (int i = 0, k = 0; i < 4; ++i)
        if (is_vertex(part, i / 2) && ssi_place_pole(part->ctx, &part->end[i / 2]->where.at, i % 2, &k))
            ssi_span_extrapolate(values, FIT_EXTRA + k, i / 2);
    ssi_span_through(values, span);
    return gap / 2;
}

/* False if that would part the span from the one before. */
static bool hold_in_domain(const interval *part, fit_span *span)
{
    for (int k = 0; k < PARAMETERS; ++k) {
        const int own = part->end[1]->where.at.span[k];
        const double low = ssi_context_special_line(part->ctx, k, own, 0)->at;
        const double high = ssi_context_special_line(part->ctx, k, own, 1)->at;
        for (int i = 0; i <= FIT_DEGREE; ++i)
            span->point[i][FIT_EXTRA + k] = clamp(span->point[i][FIT_EXTRA + k], low, high);
        if (!is_vertex(part, 0) && span->point[0][FIT_EXTRA + k] != part->end[0]->sample.value[FIT_EXTRA + k])
            return false;
    }
    return true;
}

/* What probes of a span show. */
typedef struct probing {
    double deviation;
    double stray; /* From the crossing curve. */
    double slope; /* The least. */
} probing;

/* The tangent planes meet at gap / slope beside a point. As the slope vanishes that is ill-defined, and not
 * promised; nor is it close by an end that brings a gap of its own. */
static probing probe_span(const interval *part, const fit_span *span, double allowed)
{
    pair_context *ctx = part->ctx;
    probing worst = {0, 0, 1};
    double end_gap = 0;
    double steepest = 0;
    for (int end = 0; end < 2; ++end) {
        const pair_jet *where = &part->end[end]->where;
        end_gap = greater(end_gap, pair_normal_distance(where));
        worst.slope = pair_is_regular(where) ? lesser(worst.slope, norm(pair_crossing(where))) : worst.slope;
        steepest = greater(steepest, norm(pair_crossing(where)));
    }
    const double excused = steepest <= STEEP_SLOPE || span->length <= 32 * ctx->limit.speck ? end_gap : 0;
    for (size_t i = 0;
         i < sizeof PROBES / sizeof PROBES[0] && greater(worst.deviation, worst.stray) <= allowed; ++i) {
        double value[FIT_DIMENSION];
        ssi_span_value(span, PROBES[i], value);
        const vec3 point = vec3_load(value);
        pair_jet where;
        double over[2];
        where.at = ssi_place_near_spans(ctx, value + FIT_EXTRA, part->end[1]->where.at.span);
        for (int side = 0; side < 2; ++side) {
            ssi_pair_evaluate(ctx, &where, side, 1);
            worst.deviation = greater(worst.deviation, distance(point, where.on[side].jet.point));
            over[side] = dot(sub(point, where.on[side].jet.point), where.on[side].normal);
        }
        if (!pair_is_regular(&where))
            continue;
        worst.slope = lesser(worst.slope, norm(pair_crossing(&where)));
        steepest = greater(steepest, norm(pair_crossing(&where)));
        const double gap =
            greater(fabs(over[1] - dot(where.on[0].normal, where.on[1].normal) * over[0]) - excused, 0);
        worst.stray =
            greater(worst.stray, sqrt(square(over[0]) + square(gap / greater(worst.slope, STEEP_SLOPE))));
    }
    if (steepest > STEEP_SLOPE && span->length > 32 * ctx->limit.speck &&
        end_gap > greater(worst.slope, STEEP_SLOPE) * allowed)
        worst.stray = HUGE_VAL;
    return worst;
}

/* Whether the span passes the nodes of the arcs that it covers, in their order. */
static bool passes_nodes(const interval *part, const fit_span *span)
{
    const limits *limit = &part->ctx->limit;
    double last = 0;
    for (size_t i = part->end[0]->step; i < part->end[1]->step; ++i) {
        const link_path *way = &part->guide->steps.items[i].way;
        const node *point = &part->guide->net->nodes.items[way->node[1]];
        if (way->kind != LINK_ARC)
            continue;
        vec3 nearest;
        const double t = ssi_span_nearest(span, point->xyz, &nearest);
        if (distance(nearest, point->xyz) * norm(point->crossing) > limit->speck ||
            (last - t) * span->length > limit->speck)
            return false;
        last = t;
    }
    return true;
}

static double try_track(const interval *part, track kind, fit_span *span)
{
    pair_context *ctx = part->ctx;
    const limits *limit = &ctx->limit;
    const fit_sample *ends[2] = {&part->end[0]->sample, &part->end[1]->sample};
    double half_gap = greater(pair_distance(&part->end[0]->where), pair_distance(&part->end[1]->where)) / 2;
    const double at_ends = half_gap;
    if (kind == TRACK_HERMITE)
        ssi_span_between(ends[0], ends[1], ssi_arc_length(ends[0], ends[1]), span);
    else if (!isfinite(half_gap = greater(interpolate(part, kind, span), half_gap)))
        return HUGE_VAL;
    if (!hold_in_domain(part, span))
        return HUGE_VAL;
    const double errors = ctx->surface[0]->net_error + ctx->surface[1]->net_error;
    /* Between its ends an arc has a true curve to keep to. In a contact the gap varies all along. */
    const double room = half_gap + (part->longest->kind == LINK_ARC ? at_ends : half_gap);
    const double allowed = lesser(limit->deviation, limit->fit + room + errors);
    probing seen = {0, 0, 1};
    if (part->has_arcs) {
        seen = probe_span(part, span, allowed);
        const double share = greater(PROBE_MARGIN * seen.stray, seen.deviation) / allowed;
        if (!(share <= 1))
            return isnan(share) ? HUGE_VAL : share;
    }
    span->deviation = ssi_bound_deviation(ctx, span, part->end[1]->where.at.span);
    const double fixed = half_gap + errors;
    double share = (span->deviation - fixed) / (allowed - fixed);
    if (span->deviation > allowed)
        return greater(share, 1.01);
    if (part->has_arcs && seen.slope > STEEP_SLOPE / 4) {
        /* Error that the probes missed may lie wholly across the curve. */
        const double unseen = greater(span->deviation - fixed - 1.2 * PROBE_MARGIN * seen.deviation, 0);
        share = greater(share, 2 * unseen / greater(seen.slope, STEEP_SLOPE) / allowed);
    }
    return passes_nodes(part, span) ? greater(share, PROBE_MARGIN * seen.stray / allowed) : HUGE_VAL;
}

static void survey_links(interval *part)
{
    double most = -1;
    for (size_t i = part->end[0]->step; i <= part->end[1]->step; ++i) {
        const chain_step *step = &part->guide->steps.items[i];
        const double covered = lesser(chain_step_end(part->guide, i), part->end[1]->position) -
                               greater(step->start, part->end[0]->position);
        part->has_arcs |= step->way.kind == LINK_ARC && covered > part->ctx->limit.speck;
        part->sense =
            step->way.sense != 0 && (part->sense == 0 || covered > most) ? step->way.sense : part->sense;
        part->longest = covered > most ? &step->way : part->longest;
        most = greater(most, covered);
    }
}

double ssi_fit_interval(const chain *guide, const march_point *from, const march_point *to, fit_span *span)
{
    interval part = {.guide = guide,
                     .ctx = guide->net->ctx,
                     .end = {from, to},
                     .longest = &guide->steps.items[to->step].way};
    survey_links(&part);
    const double chord = distance(end_point(&part, 0), end_point(&part, 1));
    const bool is_short = chord <= 8 * part.ctx->limit.speck;
    /* A span turns by less than a right angle, so this one would be a short cut. */
    if (!(chord > 0) || (!is_short && to->step > from->step && 2 * chord < to->position - from->position))
        return HUGE_VAL;
    /* The tracks that suit the links, with the truest first. */
    track tracks[5];
    int count = 0;
    const link_kind kind = part.longest->kind;
    if (kind == LINK_ISOLINE)
        tracks[count++] = part.longest->line < 2 ? TRACK_ON_A : TRACK_ON_B;
    else if (from->has_derivatives && to->has_derivatives)
        tracks[count++] = TRACK_HERMITE;
    else if (part.sense != 0 || kind == LINK_FLOOR)
        tracks[count++] = part.sense != 0 ? TRACK_CROSSING : TRACK_FLOOR;
    if (part.longest->leaf != SSI_NO_INDEX && guide->net->leaves.items[part.longest->leaf].kind == LEAF_BAND)
        tracks[count++] = TRACK_GUIDE;
    if (kind == LINK_STRAIGHT || kind == LINK_FLOOR || is_short)
        tracks[count++] = TRACK_CHORD;
    if (kind == LINK_STRAIGHT || is_short) {
        tracks[count++] = TRACK_ON_A;
        tracks[count++] = TRACK_ON_B;
    }
    double share = HUGE_VAL;
    for (int i = 0; i < count && share > 1; ++i)
        share = lesser(try_track(&part, tracks[i], span), share);
    return share;
}
