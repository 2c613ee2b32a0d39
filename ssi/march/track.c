#include "ssi/march/track.h"

#include <string.h>

place ssi_station_place(const station *stop)
{
    place at;
    memcpy(at.uv, stop->sample.value + FIT_EXTRA, sizeof at.uv);
    memcpy(at.span, stop->span, sizeof at.span);
    return at;
}

void ssi_sample_place(fit_sample *sample, const place *at, vec3 xyz)
{
    vec3_store(xyz, sample->value);
    memcpy(sample->value + FIT_EXTRA, at->uv, sizeof at->uv);
}

station ssi_station_guess(const place *at, vec3 heading)
{
    station stop = {0};
    memcpy(stop.sample.value + FIT_EXTRA, at->uv, sizeof at->uv);
    memcpy(stop.span, at->span, sizeof at->span);
    vec3_store(heading, stop.sample.first);
    return stop;
}

/* T = Su u' + Sv v', and K = Su u'' + Sv v'' + the surface's second derivative along T. */
void ssi_station_fill(station *stop, const site *where, vec3 point, vec3 tangent, vec3 curvature)
{
    vec3_store(point, stop->sample.value);
    vec3_store(tangent, stop->sample.first);
    vec3_store(curvature, stop->sample.second);
    for (int side = 0; side < 2; ++side) {
        const sheet *on = &where->on[side];
        const vec3 rest = sub(curvature, sheet_second(on, tangent, tangent));
        for (int direction = 0; direction < 2; ++direction) {
            const int k = 2 * side + direction;
            stop->sample.value[FIT_EXTRA + k] = where->at.uv[k];
            stop->sample.first[FIT_EXTRA + k] = dot(tangent, on->dual[direction]);
            stop->sample.second[FIT_EXTRA + k] = dot(rest, on->dual[direction]);
            stop->span[k] = where->at.span[k];
            stop->per_length[k] = norm(on->dual[direction]);
        }
    }
    stop->slope = norm(site_crossing(where));
    stop->slope_rate = stop->gap = stop->half_gap = 0;
    stop->exact = true;
}

station ssi_station_ahead(const station *from, double h)
{
    station guess = *from;
    for (int k = 0; k < FIT_DIMENSION; ++k) {
        guess.sample.value[k] += h * (from->sample.first[k] + h / 2 * from->sample.second[k]);
        guess.sample.first[k] += h * from->sample.second[k];
    }
    return guess;
}

static bool sample_track(void *user, fit_sample *guess)
{
    const gauge *judge = user;
    station stop = *judge->near;
    stop.sample = *guess;
    if (judge->course->roam != ROAM_NOT)
        memcpy(stop.span, ssi_place_near_spans(judge->task, guess->value + FIT_EXTRA, stop.span).span,
               sizeof stop.span);
    const vec3 heading = station_tangent(&stop);
    if (!job_spend(judge->task, 1) || !judge->course->settle(judge->task, judge->course, -1, &stop) ||
        stop.gap > judge->task->limit.capture || !(dot(heading, station_tangent(&stop)) > 0.5))
        return false;
    *guess = stop.sample;
    return true;
}

static fit_error measure_track(void *user, const double value[FIT_DIMENSION])
{
    const gauge *judge = user;
    job *task = judge->task;
    const vec3 point = vec3_load(value);
    const bool strays = judge->strict && judge->course->stray;
    site where;
    where.at = ssi_place_near_spans(task, value + FIT_EXTRA, judge->near->span);
    double squared = 0;
    for (int side = 0; side < 2; ++side) {
        if (strays)
            ssi_site_evaluate(task, &where, side, 1);
        const vec3 miss =
            sub(strays ? where.on[side].jet.point : ssi_place_point(task, &where.at, side), point);
        squared = greater(squared, dot(miss, miss));
    }
    fit_error error = {sqrt(squared), 0};
    const double allowed = judge->half_gap > 0 || !judge->source.smooth
                               ? lesser(task->limit.loose_fit - judge->half_gap, task->limit.fit)
                               : task->limit.fit;
    error.share = (error.deviation - judge->half_gap) / allowed;
    if (strays && error.share <= 1)
        error.share = greater(error.share, judge->course->stray(task, &where, point) / task->limit.fit);
    return error;
}

void ssi_gauge_begin(gauge *judge, job *task, const track *course, const station *near)
{
    *judge = (gauge){.task = task, .course = course, .near = near};
    judge->source = (fit_source){.user = judge, .sample = sample_track, .measure = measure_track};
    for (int k = 0; k < PARAMETERS; ++k) {
        judge->source.low[k] = ssi_job_special_line(task, k, near->span[k], 0)->at;
        judge->source.high[k] = ssi_job_special_line(task, k, near->span[k], 1)->at;
    }
}

void ssi_gauge_aim(gauge *judge, double half_gap, bool strict, bool smooth)
{
    const limits *limit = &judge->task->limit;
    const bool gapless = half_gap <= limit->converged;
    judge->half_gap = gapless ? 0 : lesser(half_gap, 0.75 * limit->loose_fit);
    judge->strict = strict;
    judge->source.smooth = smooth && gapless;
}
