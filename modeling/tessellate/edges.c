/* An edge is probed to learn how many segments each part of it needs. The samples then share that need out
 * evenly between its corners, and each segment is measured and halved if it falls short. */
#include "modeling/tessellate/edges.h"

#include <string.h>

/* Shares of the tolerance: what a segment may sag by, so that the faces' deviation tests pass it too, and
 * what is aimed at. The need of a conic is known better than that of other curves. */
static const double SAG_LIMIT = 0.99 / DEVIATION_MARGIN;
static const double CONIC_AIM = 0.92;
static const double SPLINE_AIM = 0.85;

/* A curve that turns at a knot by more than this, in radians, has a corner. */
static const double CORNER_TURN = 0.1;

/* A turn within a length below this share of the chord tolerance is noise. */
static const double NOISE_LENGTH = 1e-4;

/* The tangent that arrives at a knot is taken this share of a span before it. */
static const double JUST_BEFORE = 1e-7;

enum {
    LEAST_PROBES = 12,
    SEGMENTS_PER_PROBE = 2, /* With more than this, a spline is probed again more closely. */
    MOST_HALVINGS = 24,
    CREASE_BISECTIONS = 50
};

typedef struct probe {
    double t;
    vec3 point;
    vec3 arriving, leaving; /* Unit tangents, or zero. They differ only at a corner. */
    bool corner;            /* A sample must lie here. */
    double need;            /* Segments, from the edge's start to here. */
} probe;

typedef struct sampler {
    tessellation_context *context;
    ARRAY_OF(probe) probes;
    const ssi_edge *edge;
    edge_samples *samples;
    double chord;  /* What the edge's looseness leaves of the tolerance. */
    bool freeform; /* Some face of the edge is not analytic. */
} sampler;

static bool is_shape(const ssi_edge *edge, ssi_shape_type type)
{
    return edge->shape && edge->shape->type == type;
}

static probe probe_at(const ssi_edge *edge, double t)
{
    double point[3];
    double tangent[3];
    ssi_spline_evaluate(&edge->curve, t, point, tangent);
    const vec3 direction = unit(vec3_load(tangent));
    return (probe){t, vec3_load(point), direction, direction, false, 0};
}

static double coordinate(const ssi_spline *pcurve, int direction, double t)
{
    double uv[2];
    ssi_spline_evaluate(pcurve, t, uv, NULL);
    return uv[direction];
}

/* The first parameter in (from, to] at which a p-curve reaches a crease, or one beyond `to`. */
static double reach_crease(const face_surface *surface, const ssi_spline *pcurve, int direction, double from,
                           double to)
{
    const double start = coordinate(pcurve, direction, from);
    const double end = coordinate(pcurve, direction, to);
    double at = 0;
    if (!ssi_reaches_crease(surface, direction, start, end, &at))
        return HUGE_VAL;
    for (int i = 0; i < CREASE_BISECTIONS && at != end; ++i) {
        const double middle = (from + to) / 2;
        *((coordinate(pcurve, direction, middle) < at) == (start < at) ? &from : &to) = middle;
    }
    return to;
}

static double first_crease(const sampler *work, double from, double to)
{
    double first = HUGE_VAL;
    for (size_t i = 0; i < work->edge->use_count; ++i) {
        const ssi_edge_use use = work->edge->uses[i];
        const face_surface *surface = &work->context->faces[use.face].surface;
        const ssi_spline *pcurve = &model_coedge(work->context->model, use)->pcurve;
        for (int direction = 0; surface->creased && direction < 2; ++direction)
            first = lesser(first, reach_crease(surface, pcurve, direction, from, to));
    }
    return first;
}

/* Adds a probe, after a corner at each crease on the way to it. */
static bool advance(sampler *work, probe next)
{
    for (double from = work->probes.items[work->probes.count - 1].t;;) {
        from = first_crease(work, from, next.t);
        next.corner |= from == next.t;
        if (from >= next.t)
            return ARRAY_PUSH(&work->context->memory, work->probes, next);
        probe crossing = probe_at(work->edge, from);
        crossing.corner = true;
        if (!ARRAY_PUSH(&work->context->memory, work->probes, crossing))
            return false;
    }
}

/* The probe at the end of a span. */
static probe probe_knot(const ssi_edge *edge, size_t span)
{
    const ssi_spline *curve = &edge->curve;
    const double t = curve->knots[span + 1];
    probe made = probe_at(edge, t);
    made.corner = t == curve_high(curve);
    if (!made.corner && !edge->shape && curve->knots[span + curve->degree] == t) {
        const vec3 arriving = probe_at(edge, t - JUST_BEFORE * (t - curve->knots[span])).arriving;
        made.corner = distance(arriving, made.leaving) > CORNER_TURN;
        if (made.corner)
            made.arriving = arriving;
    }
    return made;
}

static bool lay_probes(sampler *work, size_t wanted)
{
    const ssi_spline *curve = &work->edge->curve;
    size_t spans = 0;
    for (size_t span = curve->degree; span < curve->count; ++span)
        spans += curve->knots[span + 1] > curve->knots[span];
    const size_t per_span =
        (size_t)greater(ceil((double)wanted / (double)spans), ceil((double)curve->degree / 2));
    work->probes.count = 0;
    bool laid = ARRAY_PUSH(&work->context->memory, work->probes, probe_at(work->edge, curve_low(curve)));
    for (size_t span = curve->degree; laid && span < curve->count; ++span) {
        const double width = curve->knots[span + 1] - curve->knots[span];
        if (!(width > 0))
            continue;
        for (size_t k = 1; laid && k < per_span; ++k)
            laid = advance(work,
                           probe_at(work->edge, curve->knots[span] + width * (double)k / (double)per_span));
        laid = laid && advance(work, probe_knot(work->edge, span));
    }
    return laid;
}

/* The angle between two unit vectors, if it is small; zero if either is. */
static double turn_between(vec3 a, vec3 b)
{
    return dot(a, a) * dot(b, b) > 0 ? distance(a, b) : 0;
}

/* An arc of length L that turns by an angle a sags by L a / 8, and by 1 / n^2 of that in n segments. */
static double curve_need(const sampler *work, const probe *from, const probe *to, double aim)
{
    const double length = distance(from->point, to->point);
    const vec3 along = unit(sub(to->point, from->point));
    const double turn = turn_between(from->leaving, along) + turn_between(along, to->arriving);
    const double by_sag = sqrt(length * turn / (8 * aim * work->chord));
    return length > NOISE_LENGTH * work->chord ? greater(by_sag, turn / work->context->angle) : by_sag;
}

/* A surface that twists needs samples even along a straight edge. */
static void raise_to_face_need(sampler *work, ssi_edge_use use)
{
    face_surface *surface = &work->context->faces[use.face].surface;
    const ssi_spline *pcurve = &model_coedge(work->context->model, use)->pcurve;
    probe *probes = work->probes.items;
    double from[2];
    ssi_spline_evaluate(pcurve, probes[0].t, from, NULL);
    for (size_t i = 1; i < work->probes.count; ++i) {
        double to[2];
        ssi_spline_evaluate(pcurve, probes[i].t, to, NULL);
        const spot middle =
            ssi_face_surface_spot(surface, (const double[]){(from[0] + to[0]) / 2, (from[1] + to[1]) / 2});
        const double squared = metric_square(middle.size, from, to) * surface->chord / work->chord;
        probes[i].need = greater(sqrt(squared / SPLINE_AIM), probes[i].need);
        memcpy(from, to, sizeof from);
    }
}

/* Returns the whole edge's need. */
static double assess_probes(sampler *work)
{
    probe *probes = work->probes.items;
    const double aim = is_shape(work->edge, SSI_SHAPE_CIRCLE) ? CONIC_AIM : SPLINE_AIM;
    for (size_t i = 1; i < work->probes.count; ++i)
        probes[i].need = curve_need(work, &probes[i - 1], &probes[i], aim);
    for (size_t i = 0; i < work->edge->use_count; ++i)
        if (!work->context->faces[work->edge->uses[i].face].surface.form)
            raise_to_face_need(work, work->edge->uses[i]);
    for (size_t i = 1; i < work->probes.count; ++i)
        probes[i].need += probes[i - 1].need;
    return probes[work->probes.count - 1].need;
}

/* Whether the curve strays too far from a segment, at the probes from `first` on or at three more places.
 * If so, `worst` is where to split it. */
static bool sags(const sampler *work, const probe *first, const probe *from, const probe *to, probe *worst)
{
    double greatest = SAG_LIMIT * work->chord;
    bool found = false;
    for (int quarter = 1; quarter < 4 || first->t < to->t;) {
        probe place = {.t = from->t + (to->t - from->t) * quarter / 4};
        if (quarter++ < 4)
            place.point = curve_point(&work->edge->curve, place.t);
        else
            place = *first++;
        const double sag = place.t > from->t ? distance_from_segment(place.point, from->point, to->point) : 0;
        if (sag > greatest) {
            greatest = sag;
            *worst = place;
            found = true;
        }
    }
    return found;
}

static bool add_segment(sampler *work, const probe *first, const probe *from, const probe *to, int halvings)
{
    probe worst;
    if (halvings < MOST_HALVINGS && !is_shape(work->edge, SSI_SHAPE_CIRCLE) &&
        sags(work, first, from, to, &worst))
        return has_room_for_vertices(work->context, 1) &&
               add_segment(work, first, from, &worst, halvings + 1) &&
               add_segment(work, first, &worst, to, halvings + 1);
    const bool last = to->t == curve_high(&work->edge->curve);
    const int vertex = last ? (int)work->edge->end : add_shared_vertex(work->context, to->point);
    return ARRAY_PUSH(&work->context->memory, *work->samples, (edge_sample){to->t, vertex});
}

/* Samples the edge between two corners at equal steps of need. */
static bool sample_between_corners(sampler *work, const probe *start, const probe *end, size_t least)
{
    const double need = end->need - start->need;
    const size_t count = (size_t)greater(ceil(need), (double)least);
    const probe *after = start + 1;
    probe from = *start;
    for (size_t k = 1; k < count; ++k) {
        const double share = (double)k / (double)count;
        const probe *first = after;
        probe to = {.t = start->t + share * (end->t - start->t)};
        if (need > 1) {
            const double wanted = start->need + share * need;
            while (after < end && after->need < wanted)
                ++after;
            to.t = after[-1].t +
                   (after->t - after[-1].t) * (wanted - after[-1].need) / (after->need - after[-1].need);
        }
        to.point = curve_point(&work->edge->curve, to.t);
        if (to.t > from.t && to.t < end->t) {
            if (!add_segment(work, first, &from, &to, 0))
                return false;
            from = to;
        }
    }
    return add_segment(work, after, &from, end, 0);
}

/* A loop needs three vertices to enclose anything. */
static size_t least_segments(const sampler *work)
{
    const ssi_edge *edge = work->edge;
    if (is_shape(edge, SSI_SHAPE_LINE))
        return 1;
    if (edge->start == edge->end)
        return 3;
    for (size_t i = 0; i < edge->use_count; ++i)
        if (work->context->model->faces[edge->uses[i].face].loops[edge->uses[i].loop].count < 3)
            return 2;
    return 1;
}

static bool sample_edge(sampler *work)
{
    const ssi_edge *edge = work->edge;
    arena *memory = &work->context->memory;
    if (!ARRAY_PUSH(memory, *work->samples, (edge_sample){curve_low(&edge->curve), (int)edge->start}))
        return false;
    if (edge->curve.count == 2 && !work->freeform)
        return ARRAY_PUSH(memory, *work->samples, (edge_sample){curve_high(&edge->curve), (int)edge->end});
    if (!lay_probes(work, LEAST_PROBES))
        return false;
    const double need = assess_probes(work);
    if (!has_room_for_vertices(work->context, need))
        return false;
    if (need > SEGMENTS_PER_PROBE * (double)work->probes.count) {
        if (!lay_probes(work, (size_t)need / SEGMENTS_PER_PROBE) ||
            !has_room_for_vertices(work->context, assess_probes(work)))
            return false;
    }
    const probe *probes = work->probes.items;
    const size_t last = work->probes.count - 1;
    for (size_t start = 0, end = 1; end <= last; ++end) {
        if (!probes[end].corner)
            continue;
        if (!sample_between_corners(work, &probes[start], &probes[end],
                                    start == 0 && end == last ? least_segments(work) : 1))
            return false;
        start = end;
    }
    return true;
}

bool ssi_tessellate_edges(tessellation_context *context)
{
    const ssi_model *model = context->model;
    sampler work = {.context = context};
    for (size_t index = 0; index < model->edge_count; ++index) {
        const ssi_edge *edge = &model->edges[index];
        const double at_ends =
            greater(model->vertices[edge->start].tolerance, model->vertices[edge->end].tolerance);
        work.edge = edge;
        work.samples = &context->edges[index];
        work.chord = chord_beside(context, greater(edge->tolerance, at_ends));
        work.freeform = false;
        for (size_t i = 0; i < edge->use_count; ++i)
            work.freeform |= !context->faces[edge->uses[i].face].surface.form;
        if (!sample_edge(&work) || context_must_stop(context))
            return false;
    }
    return true;
}

void ssi_tessellate_add_sample(tessellation_context *context, size_t edge, double t)
{
    const ssi_edge *record = &context->model->edges[edge];
    edge_samples *samples = &context->edges[edge];
    size_t place = samples->count - 1;
    while (place > 0 && samples->items[place - 1].t >= t)
        --place;
    if (place == 0 || samples->items[place].t <= t)
        return;
    const edge_sample sample = {t, add_shared_vertex(context, curve_point(&record->curve, t))};
    if (sample.vertex < 0 || !ARRAY_PUSH(&context->memory, *samples, sample))
        return;
    memmove(&samples->items[place + 1], &samples->items[place], (samples->count - 1 - place) * sizeof sample);
    samples->items[place] = sample;
    for (size_t i = 0; i < record->use_count; ++i)
        context->faces[record->uses[i].face].stale = true;
}
