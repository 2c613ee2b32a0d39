#include "exchange/iges/hermite.h"

#include "exchange/iges/curves.h"
#include "kernel/base/error.h"

enum {
    DEEPEST_HALVING = 32,  /* Enough to shut an unknown corner into a span shorter than the tolerance. */
    SPANS_PER_BREAK = 512, /* With the next, the limit on spans. */
    SPARE_SPANS = 4096,
    STEPS_PER_SPAN = 1024 /* For the watch: a sample may have to find a length. */
};

/* At a break the slope is taken this share of a span inside it, and so on the right side of a corner. */
static const double inward_share = 1e-10;

typedef struct hermite_fit {
    const iges_file *file;
    const hermite_source *source;
    arena *memory;
    ssi_error *error;
    ARRAY_OF(double) breaks, points;
} hermite_fit;

typedef struct hermite_span {
    double from, to;
    hermite_sample ends[2];
} hermite_span;

static hermite_sample sample_at(const hermite_source *source, double t)
{
    hermite_sample sample = {{0}, {0}};
    source->sample(source->user, t, &sample);
    return sample;
}

static hermite_sample sample_end(const hermite_source *source, double end, double other_end)
{
    hermite_sample sample = sample_at(source, end);
    const hermite_sample inside = sample_at(source, end + inward_share * (other_end - end));
    for (size_t i = 0; i < source->dimension; ++i)
        sample.slope[i] = inside.slope[i];
    return sample;
}

static double control_value(const hermite_span *span, size_t point, size_t axis)
{
    static const double thirds[] = {0, 1, -1, 0};
    const hermite_sample *end = &span->ends[point / 2];
    return end->value[axis] + thirds[point] * (span->to - span->from) / 3 * end->slope[axis];
}

static bool follows(const hermite_source *source, const hermite_span *span)
{
    for (int quarter = 1; quarter < 4; ++quarter) {
        const double s = quarter / 4.0, r = 1 - s;
        const double basis[] = {r * r * r, 3 * r * r * s, 3 * r * s * s, s * s * s};
        const hermite_sample truth = sample_at(source, span->from + s * (span->to - span->from));
        for (size_t axis = 0; axis < source->dimension; ++axis) {
            double miss = truth.value[axis];
            for (size_t point = 0; point < 4; ++point)
                miss -= basis[point] * control_value(span, point, axis);
            if (!(fabs(miss) <= source->tolerance))
                return false;
        }
    }
    return true;
}

static ssi_status keep_span(hermite_fit *fit, const hermite_span *span)
{
    const bool first = fit->breaks.count == 0;
    bool kept = (!first || ARRAY_PUSH(fit->memory, fit->breaks, span->from)) &&
                ARRAY_PUSH(fit->memory, fit->breaks, span->to);
    for (size_t point = first ? 0 : 1; point < 4; ++point) {
        for (size_t axis = 0; axis < fit->source->dimension; ++axis)
            kept = kept && ARRAY_PUSH(fit->memory, fit->points, control_value(span, point, axis));
    }
    return kept ? SSI_OK : ssi_report(fit->error, SSI_NO_MEMORY);
}

static ssi_status fit_span(hermite_fit *fit, const hermite_span *span, int depth)
{

    TRY(ssi_iges_go_on(fit->file, STEPS_PER_SPAN));
    if (follows(fit->source, span))
        return keep_span(fit, span);
    if (depth == DEEPEST_HALVING ||
        fit->breaks.count > SPANS_PER_BREAK * fit->source->break_count + SPARE_SPANS)
        return ssi_fail(fit->error, SSI_BAD_INPUT, "its curve is too rough to follow near parameter %g",
                        span->from);
    const double middle = (span->from + span->to) / 2;
    const hermite_sample sample = sample_at(fit->source, middle);
    TRY(fit_span(fit, &(hermite_span){span->from, middle, {span->ends[0], sample}}, depth + 1));
    return fit_span(fit, &(hermite_span){middle, span->to, {sample, span->ends[1]}}, depth + 1);
}

ssi_status ssi_iges_fit_hermite(const iges_file *file, const hermite_source *source, arena *memory,
                                ssi_spline *spline)
{
    ssi_error *error = file->error;
    hermite_fit fit = {.file = file, .source = source, .memory = memory, .error = error};
    const double shortest = inward_share * (source->breaks[source->break_count - 1] - source->breaks[0]);
    double from = source->breaks[0];
    for (size_t i = 1; i < source->break_count; ++i) {
        const double to = source->breaks[i];
        if (!(to - from > shortest))
            continue;
        const hermite_span span = {from, to, {sample_end(source, from, to), sample_end(source, to, from)}};
        TRY(fit_span(&fit, &span, 0));
        from = to;
    }
    if (fit.breaks.count == 0)
        return ssi_fail(error, SSI_BAD_INPUT, "its curve has an empty range");
    const size_t segments = fit.breaks.count - 1;
    double *knots = ssi_arena_take(memory, 3 * segments + 5, sizeof *knots);
    if (!knots)
        return ssi_report(error, SSI_NO_MEMORY);
    ssi_iges_cubic_knots(fit.breaks.items, segments, knots);
    *spline = (ssi_spline){source->dimension, 3, 3 * segments + 1, knots, fit.points.items, NULL};
    return SSI_OK;
}
