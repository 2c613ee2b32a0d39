#include "ssi/graph/thin.h"

#include "ssi/march/crossing.h"
#include "ssi/march/straight.h"

#include <string.h>

/* The fitter's probes must outnumber the knot lines within a span, as the error has a kink at each. */
enum {
    MAX_MERGED = 6
};

/* How far the error at such a kink may exceed what the probes see. */
static const double KINK_MARGIN = 1.3;

static fit_sample end_sample(const fit_span *span)
{
    fit_span reversed = *span;
    fit_sample end;
    ssi_span_reverse(&reversed);
    ssi_span_start(&reversed, &end);
    for (int k = 0; k < FIT_DIMENSION; ++k)
        end.first[k] = -end.first[k];
    return end;
}

/* One span over `count` pieces, if it passes near the points between them. That needs no surface. */
static bool propose(const job *task, const piece *pieces, size_t count, fit_span *merged)
{
    double length = 0;
    for (size_t i = 0; i < count; ++i)
        length += pieces[i].curve.length;
    fit_sample start;
    ssi_span_start(&pieces[0].curve, &start);
    const fit_sample end = end_sample(&pieces[count - 1].curve);
    ssi_span_between(&start, &end, length, merged);
    double along = 0;
    for (size_t i = 1; i < count; ++i) {
        vec3 velocity;
        along += pieces[i - 1].curve.length;
        if (distance(ssi_span_point(merged, along / length, &velocity), vec3_load(pieces[i].curve.point[0])) >
            task->limit.fit / 2)
            return false;
    }
    return true;
}

/* Errors grow as the sixth power of the length, so only the longest piece's says much. */
static bool is_promising(const job *task, const piece *pieces, size_t count)
{
    double length = 0;
    const fit_span *longest = &pieces[0].curve;
    for (size_t i = 0; i < count; ++i) {
        length += pieces[i].curve.length;
        longest = pieces[i].curve.length > longest->length ? &pieces[i].curve : longest;
    }
    const double growth = length / longest->length;
    return longest->deviation * square(growth * growth * growth) <= task->limit.fit;
}

/* The most pieces from the first that one span can replace, which is then written to `merged`. */
static size_t merge_pieces(gauge *judge, const piece *pieces, size_t available, fit_span *merged)
{
    job *task = judge->task;
    size_t count = 1;
    while (count < available && count < MAX_MERGED && is_promising(task, pieces, count + 1))
        ++count;
    for (; count > 1; --count) {
        if (propose(task, pieces, count, merged) &&
            KINK_MARGIN * ssi_fit_measure(&judge->source, merged) <= 1) {
            merged->deviation *= KINK_MARGIN;
            break;
        }
    }
    return count;
}

void ssi_thin_path(job *task, path *route)
{
    if (route->pieces.count < 2 || (route->kind != TRACK_CROSSING && route->line < 0))
        return;
    const track course = route->line < 0 ? ssi_crossing_track() : ssi_line_track(route->line);
    piece *pieces = route->pieces.items;
    station near = {0};
    memcpy(near.span, pieces[0].span, sizeof near.span);
    gauge judge;
    ssi_gauge_begin(&judge, task, &course, &near);
    ssi_gauge_aim(&judge, 0, true, false);
    size_t kept = 0;
    for (size_t i = 0; i < route->pieces.count; ++kept) {
        fit_span merged;
        memcpy(near.span, pieces[i].span, sizeof near.span);
        const size_t count = merge_pieces(&judge, &pieces[i], route->pieces.count - i, &merged);
        if (kept != i)
            pieces[kept] = pieces[i];
        if (count > 1) {
            pieces[kept].curve = merged;
            pieces[kept].box = ssi_span_box(&merged);
        }
        i += count;
    }
    route->pieces.count = kept;
}
