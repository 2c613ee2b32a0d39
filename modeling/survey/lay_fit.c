#include "modeling/survey/lay_fit.h"

#include "fitting/join.h"
#include "fitting/shape.h"
#include "modeling/survey/newton.h"
#include "ssi/graph/turns.h"

#include <string.h>

enum {
    NODES = FIT_DEGREE + 1,
    MAX_HALVINGS = 24,
    MAX_SPANS = 1 << 16,
    WALK_STEPS = 8,    /* From the middle of the part to its start, */
    MAX_WALK_DEPTH = 6 /* each of which is halved this often at most where the foot is lost. */
};

/* The Chebyshev-Lobatto points of [0, 1]. The error peaks near the middles between them. */
static const double NODE_AT[NODES] = {
    0, 0.0954915028125263, 0.3454915028125263, 0.6545084971874737, 0.9045084971874737, 1};

/* The error between the probes exceeds the greatest at them by less than this. */
static const double PROBE_MARGIN = 1.25;

/* Of the curve tolerance, for the fit. The rest is for the gap between surfaces that coincide. */
static const double FIT_SHARE = 0.25;

/* The gap to the other surface, in the part's reaches, beyond which the foot has been lost. */
static const double LOST_GAP = 4;

typedef struct laid_sample {
    double s;
    double value[FIT_DIMENSION];
    double gap;
} laid_sample;

typedef struct part_fitter {
    pair_work *work;
    const edge_part *part;
    int own, other; /* Where each face's parameters are in a value. */
    path route;
} part_fitter;

static vec3 image_of(const part_fitter *fitter, int side, const double value[FIT_DIMENSION])
{
    double point[3];
    const double *uv = value + FIT_EXTRA + 2 * side;
    ssi_surface_evaluate(fitter->work->view[side]->surface, uv[0], uv[1], point, NULL, NULL);
    return vec3_load(point);
}

/* Moves a sample to s, following the foot from where it was. */
static bool move_sample(const part_fitter *fitter, double s, int depth, laid_sample *sample)
{
    const edge_part *part = fitter->part;
    laid_sample next = *sample;
    next.s = s;
    ssi_spline_evaluate(part->pcurve, s, next.value + fitter->own, NULL);
    const vec3 point = image_of(fitter, part->side, next.value);
    const vec3 foot = ssi_follow_foot(fitter->work->view[1 - part->side]->surface, point,
                                      fitter->work->tolerance, next.value + fitter->other);
    vec3_store(foot, next.value);
    next.gap = distance(point, foot);
    if (next.gap <= LOST_GAP * part->reach) {
        *sample = next;
        return true;
    }
    return depth < MAX_WALK_DEPTH && move_sample(fitter, (sample->s + s) / 2, depth + 1, sample) &&
           move_sample(fitter, s, depth + 1, sample);
}

/* Newton's divided differences, turned into Bezier points by Horner's rule in the Bernstein basis. */
static void interpolate(const laid_sample nodes[NODES], fit_span *span)
{
    for (int k = 0; k < FIT_DIMENSION; ++k) {
        double difference[NODES];
        for (int i = 0; i < NODES; ++i)
            difference[i] = nodes[i].value[k] - nodes[0].value[k];
        for (int order = 1; order < NODES; ++order)
            for (int i = NODES - 1; i >= order; --i)
                difference[i] = (difference[i] - difference[i - 1]) / (NODE_AT[i] - NODE_AT[i - order]);
        double bezier[NODES] = {difference[FIT_DEGREE]};
        for (int degree = 1; degree < NODES; ++degree) {
            const double at = NODE_AT[FIT_DEGREE - degree];
            for (int i = degree; i >= 0; --i) {
                const double rising = i > 0 ? i * (1 - at) * bezier[i - 1] : 0;
                bezier[i] =
                    (rising - (degree - i) * at * bezier[i]) / degree + difference[FIT_DEGREE - degree];
            }
        }
        for (int i = 0; i < NODES; ++i)
            span->point[i][k] = nodes[0].value[k] + bezier[i];
        span->point[0][k] = nodes[0].value[k];
        span->point[FIT_DEGREE][k] = nodes[FIT_DEGREE].value[k];
    }
}

static void hold_in_domains(const part_fitter *fitter, fit_span *span)
{
    for (int k = 0; k < PARAMETERS; ++k) {
        const surface_axis *axis = &fitter->work->view[k / 2]->surface->axes[k % 2];
        for (int i = 0; i < NODES; ++i)
            span->point[i][FIT_EXTRA + k] =
                clamp(span->point[i][FIT_EXTRA + k], axis_low(axis), axis_high(axis));
    }
}

/* Sets the span's length and deviation, and returns the error of the fit alone. */
static double measure_span(const part_fitter *fitter, const laid_sample nodes[NODES], fit_span *span)
{
    double error = 0;
    double gap = nodes[0].gap;
    span->length = 0;
    for (int i = 0; i < FIT_DEGREE; ++i) {
        laid_sample probe = nodes[i];
        double value[FIT_DIMENSION];
        ssi_span_value(span, (NODE_AT[i] + NODE_AT[i + 1]) / 2, value);
        if (!move_sample(fitter, (nodes[i].s + nodes[i + 1].s) / 2, 0, &probe))
            return HUGE_VAL;
        error = greater(error, distance(vec3_load(value), vec3_load(probe.value)));
        for (int side = 0; side < 2; ++side)
            error =
                greater(error, distance(image_of(fitter, side, value), image_of(fitter, side, probe.value)));
        gap = greater(gap, greater(probe.gap, nodes[i + 1].gap));
        span->length += distance(vec3_load(nodes[i].value), vec3_load(nodes[i + 1].value));
    }
    span->length = greater(span->length, fitter->work->tolerance);
    span->deviation = PROBE_MARGIN * (gap + 2 * error) + SOLVED_SHARE * fitter->work->tolerance;
    return PROBE_MARGIN * error;
}

/* A knot of the p-curve near the middle of a range, as the curve is least smooth there; else the middle. */
static double place_to_halve(const ssi_spline *pcurve, double from, double to)
{
    const double middle = (from + to) / 2;
    double best = middle;
    double least = 0.49 * fabs(to - from);
    for (size_t i = pcurve->degree + 1; i < pcurve->count; ++i)
        if (fabs(pcurve->knots[i] - middle) < least) {
            best = pcurve->knots[i];
            least = fabs(best - middle);
        }
    return best;
}

/* Adds spans from the sample to `to`, and leaves the sample there. */
static bool fit_up_to(part_fitter *fitter, double to, int halvings, laid_sample *sample)
{
    pair_work *work = fitter->work;
    if (!work_goes_on(work) || fitter->route.pieces.count >= MAX_SPANS)
        return false;
    laid_sample nodes[NODES] = {*sample};
    for (int i = 1; i < NODES; ++i) {
        nodes[i] = nodes[i - 1];
        if (!move_sample(fitter, i == FIT_DEGREE ? to : sample->s + NODE_AT[i] * (to - sample->s), 0,
                         &nodes[i]))
            return false;
    }
    piece next = {0};
    interpolate(nodes, &next.curve);
    hold_in_domains(fitter, &next.curve);
    /* An edge that is off the surface need not be followed much more closely than it lies. */
    const double allowed = FIT_SHARE * greater(work->options->curve_tolerance, nodes[FIT_DEGREE / 2].gap);
    const double error = measure_span(fitter, nodes, &next.curve);
    /* The feet have a kink where they reach a border, which no span follows well. That is within the edge's
     * reach. */
    const double reach = fitter->part->reach;
    if (error <= allowed || (error <= FIT_SHARE * reach && next.curve.length <= SHADOW_WIDTH * reach)) {
        *sample = nodes[FIT_DEGREE];
        return ARRAY_PUSH(&work->memory, fitter->route.pieces, next);
    }
    return halvings < MAX_HALVINGS &&
           fit_up_to(fitter, place_to_halve(fitter->part->pcurve, sample->s, to), halvings + 1, sample) &&
           fit_up_to(fitter, to, halvings + 1, sample);
}

static ssi_spline take_columns(arena *memory, const double *knots, double (*joined)[FIT_DIMENSION],
                               size_t count, size_t first, size_t dimension)
{
    double *points = ssi_arena_take(memory, count, dimension * sizeof *points);
    for (size_t i = 0; points && i < count; ++i)
        memcpy(points + i * dimension, joined[i] + first, dimension * sizeof *points);
    return (ssi_spline){dimension, FIT_DEGREE, count, knots, points, NULL};
}

static bool join_route(part_fitter *fitter, ssi_graph_curve *curve)
{
    pair_work *work = fitter->work;
    arena *memory = &work->memory;
    const size_t span_count = fitter->route.pieces.count;
    const fit_span **spans = ssi_arena_take(memory, span_count, sizeof(fit_span *));
    double(*joined)[FIT_DIMENSION] = ssi_arena_take(memory, joined_point_limit(span_count), sizeof *joined);
    double *knots = ssi_arena_take(memory, joined_point_limit(span_count) + NODES, sizeof *knots);
    if (!spans || !joined || !knots)
        return false;
    *curve = (ssi_graph_curve){0};
    for (size_t i = 0; i < span_count; ++i) {
        spans[i] = &fitter->route.pieces.items[i].curve;
        curve->deviation = greater(curve->deviation, spans[i]->deviation);
    }
    const size_t count = ssi_join_spans(spans, span_count, knots, joined);
    curve->curve = take_columns(memory, knots, joined, count, 0, 3);
    curve->on_a = take_columns(memory, knots, joined, count, FIT_EXTRA, 2);
    curve->on_b = take_columns(memory, knots, joined, count, FIT_EXTRA + 2, 2);
    if (memory->failed)
        return false;
    curve->shape = ssi_recognise_shape(&curve->curve, work->tolerance);

    job task;
    ssi_job_begin(&task, work->view[0]->surface, work->view[1]->surface, work->options);
    ssi_find_turns(&task, &fitter->route, memory, curve);
    memory->failed |= task.memory.failed;
    ssi_arena_release(&task.memory);
    return !memory->failed;
}

bool ssi_fit_edge_part(pair_work *work, const edge_part *part, ssi_graph_curve *curve)
{
    part_fitter fitter = {
        work, part, FIT_EXTRA + 2 * part->side, FIT_EXTRA + 2 * (1 - part->side), {.end = {0, 1}}};
    const double middle = (part->range[0] + part->range[1]) / 2;
    laid_sample sample = {.s = middle};
    memcpy(sample.value + fitter.other, part->foot, sizeof part->foot);
    /* The start may be on a seam or pole, where only the way to it tells which parameters are meant. */
    for (int step = WALK_STEPS - 1; step >= 0; --step)
        if (!move_sample(&fitter, part->range[0] + (middle - part->range[0]) * step / WALK_STEPS, 0, &sample))
            return false;
    return fit_up_to(&fitter, part->range[1], 0, &sample) && join_route(&fitter, curve);
}
