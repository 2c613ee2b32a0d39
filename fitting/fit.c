#include "fitting/fit.h"

typedef struct probe_pattern {
    int count;
    double t[13];
    double margin; /* The most by which the error between the probes exceeds the greatest at them. */
} probe_pattern;

/* A Hermite span's error is t^3 (1 - t)^3 q(t). For any quadratic q its peak is under 1.4 times the
 * greatest of these three values; the midpoint alone would miss an S-shaped error. */
static const probe_pattern SMOOTH_PROBES = {3, {0.5, 0.3, 0.7}, 1.4};

/* For an error of no known shape. A sine with one period on the span peaks under 1.05 times the greatest. */
static const probe_pattern DENSE_PROBES = {
    13, {0.5, 0.8, 0.2, 1, 0, 0.6, 0.4, 0.7, 0.3, 0.88, 0.12, 0.95, 0.05}, 1.06};

/* Returns whether more than round-off was cut. */
static bool hold_in_range(const fit_source *source, fit_span *span)
{
    bool changed = false;
    for (int i = 0; i <= FIT_DEGREE; ++i)
        for (int k = 0; k < FIT_DIMENSION - FIT_EXTRA; ++k) {
            double *value = &span->point[i][FIT_EXTRA + k];
            const double held = clamp(*value, source->low[k], source->high[k]);
            changed |= held != *value;
            *value = held;
        }
    return changed;
}

/* The error at t, raised by the margin. It is added to the worst; returns whether it is the new greatest. */
static bool probe(const fit_source *source, const fit_span *span, double t, double margin, fit_error *worst)
{
    double value[FIT_DIMENSION];
    ssi_span_value(span, t, value);
    const fit_error error = source->measure(source->user, value);
    const bool is_greatest = margin * error.deviation > worst->deviation;
    worst->deviation = greater(worst->deviation, margin * error.deviation);
    worst->share = isnan(error.share) ? HUGE_VAL : greater(worst->share, margin * error.share);
    return is_greatest;
}

double ssi_fit_measure(const fit_source *source, fit_span *span)
{
    const bool held = hold_in_range(source, span);
    const probe_pattern *probes = source->smooth && !held ? &SMOOTH_PROBES : &DENSE_PROBES;
    fit_error worst = {0, 0};
    double peak = 0.5;
    for (int i = 0; i < probes->count && worst.share <= 1; ++i)
        if (probe(source, span, probes->t[i], probes->margin, &worst))
            peak = probes->t[i];
    /* An error of no known shape may peak sharply, so where that matters, look between the probes too. */
    for (int i = 0; i < 2 && probes == &DENSE_PROBES && worst.share > 0.5 && worst.share <= 1; ++i)
        (void)probe(source, span, clamp(peak + (i == 0 ? -0.04 : 0.04), 0.02, 0.98), probes->margin, &worst);
    span->deviation = worst.deviation;
    return worst.share;
}

static bool fit_to_depth(const fit_source *source, const fit_sample *from, const fit_sample *to, int depth,
                         fit_result *result)
{
    fit_span *span = &result->spans[result->count];
    const double length = ssi_arc_length(from, to);
    if (!(length > 0))
        return false;
    ssi_span_between(from, to, length, span);
    const double share = ssi_fit_measure(source, span);
    if (depth == 0)
        result->first_share = share;
    if (share <= 1) {
        ++result->count;
        return true;
    }
    fit_sample middle;
    ssi_span_sample(span, 0.5, &middle);
    return depth < MAX_FIT_DEPTH && source->sample(source->user, &middle) &&
           fit_to_depth(source, from, &middle, depth + 1, result) &&
           fit_to_depth(source, &middle, to, depth + 1, result);
}

bool ssi_fit_interval(const fit_source *source, const fit_sample *from, const fit_sample *to,
                      fit_result *result)
{
    result->count = 0;
    result->first_share = HUGE_VAL;
    return fit_to_depth(source, from, to, 0, result);
}
