#include "kernel/curve/curve.h"

#include "kernel/math/bezier.h"

#include <float.h>
#include <string.h>

/* A parameter this near to a knot, as a share of their size, is that knot: a span between would be noise. */
#define KNOT_NOISE (64 * DBL_EPSILON)

bool ssi_spline_take(arena *memory, size_t dimension, size_t degree, size_t count, bool rational,
                     curve_draft *draft)
{
    const size_t knot_count = count + degree + 1;
    double *knots = ssi_arena_take(memory, knot_count + count * (dimension + rational), sizeof *knots);
    if (!knots)
        return false;
    double *points = knots + knot_count;
    double *weights = rational ? points + count * dimension : NULL;
    *draft = (curve_draft){{dimension, degree, count, knots, points, weights}, knots, points, weights};
    return true;
}

static vec4 homogeneous_control(const ssi_spline *curve, size_t index, vec3 origin)
{
    return homogenise(sub(curve_control(curve, index), origin), curve->weights ? curve->weights[index] : 1);
}

/* The polar form of a span at `degree` arguments, relative to `origin`. */
static vec4 blossom(const ssi_spline *curve, size_t span, const double *arguments, vec3 origin)
{
    const size_t degree = curve->degree;
    const double *knots = curve->knots + span - degree;
    vec4 level[MAX_ORDER];
    for (size_t k = 0; k <= degree; ++k)
        level[k] = homogeneous_control(curve, span - degree + k, origin);
    for (size_t r = 1; r <= degree; ++r) {
        for (size_t k = 0; k + r <= degree; ++k) {
            const double share = (arguments[r - 1] - knots[k + r]) / (knots[k + degree + 1] - knots[k + r]);
            level[k] = add_scaled4(scale4(level[k], 1 - share), share, level[k + 1]);
        }
    }
    return level[0];
}

void ssi_spline_bezier(const ssi_spline *curve, size_t span, double from, double to, vec4 *points)
{
    const size_t degree = curve->degree;
    const bool already = curve->knots[span + 1 - degree] == from && curve->knots[span + degree] == to;
    for (size_t i = 0; i <= degree; ++i) {
        if (already) {
            points[i] = homogeneous_control(curve, span - degree + i, (vec3){0, 0, 0});
            continue;
        }
        double arguments[MAX_ORDER];
        for (size_t k = 0; k < degree; ++k)
            arguments[k] = k < i ? to : from;
        points[i] = blossom(curve, span, arguments, (vec3){0, 0, 0});
    }
}

/* The last span from `first` on whose first knot is below a level, or at it if `inclusive`; else `first`. */
static size_t last_span_below(const ssi_spline *curve, size_t first, double level, bool inclusive)
{
    for (size_t end = curve->count; end - first > 1;) {
        const size_t middle = first + (end - first) / 2;
        const double knot = curve->knots[middle];
        *(knot < level || (inclusive && knot == level) ? &first : &end) = middle;
    }
    return first;
}

/* The first and the last span that [from, to] covers by more than noise. */
static void find_spans(const ssi_spline *curve, double from, double to, size_t spans[2])
{
    const double noise = lesser(KNOT_NOISE * greater(fabs(from), fabs(to)), (to - from) / 4);
    spans[0] = last_span_below(curve, curve->degree, from + noise, true);
    spans[1] = last_span_below(curve, spans[0], to - noise, false);
}

/* Control point i is the polar form at knots i + 1 to i + degree, in any span where it has support. */
/* Any span that a control point bears on gives its blossom, but a sliver would magnify round-off without
 * bound. */
static size_t widest_span(const ssi_spline *curve, size_t control, const size_t spans[2])
{
    size_t widest = control > spans[0] ? control : spans[0];
    for (size_t span = widest + 1; span <= spans[1] && span <= control + curve->degree; ++span)
        if (curve->knots[span + 1] - curve->knots[span] > curve->knots[widest + 1] - curve->knots[widest])
            widest = span;
    return widest;
}

bool ssi_spline_part(arena *memory, const ssi_spline *curve, double from, double to, curve_draft *part)
{
    const ssi_spline whole = *curve;
    const size_t degree = whole.degree;
    size_t spans[2];
    find_spans(&whole, from, to, spans);
    const size_t skipped = spans[0] - degree;
    const size_t count = spans[1] + 1 - skipped;
    if (!ssi_spline_take(memory, whole.dimension, degree, count, whole.weights != NULL, part))
        return false;
    for (size_t k = 0; k <= count + degree; ++k)
        part->knots[k] = k <= degree ? from : k >= count ? to : whole.knots[skipped + k];
    for (size_t i = 0; i < count; ++i) {
        const double *arguments = part->knots + i + 1;
        const size_t old = skipped + i;
        vec3 point = curve_control(&whole, old);
        double weight = whole.weights ? whole.weights[old] : 1;
        if (arguments[0] != whole.knots[old + 1] || arguments[degree - 1] != whole.knots[old + degree]) {
            const vec4 moved = blossom(&whole, widest_span(&whole, old, spans), arguments, point);
            point = add(point, dehomogenise(moved));
            weight = moved.w;
        }
        draft_set(part, i, point, weight);
    }
    return true;
}

bool ssi_spline_copy(arena *memory, const ssi_spline *curve, curve_draft *copy)
{
    return ssi_spline_part(memory, curve, curve_low(curve), curve_high(curve), copy);
}

static void reverse_items(double *values, size_t count, size_t width)
{
    for (size_t i = 0; 2 * i + 1 < count; ++i) {
        for (size_t k = 0; k < width; ++k) {
            const double kept = values[i * width + k];
            values[i * width + k] = values[(count - 1 - i) * width + k];
            values[(count - 1 - i) * width + k] = kept;
        }
    }
}

void ssi_spline_reverse(curve_draft *curve)
{
    const ssi_spline *spline = &curve->spline;
    const size_t knot_count = spline->count + spline->degree + 1;
    const double low = curve_low(spline);
    const double high = curve_high(spline);
    reverse_items(curve->knots, knot_count, 1);
    for (size_t k = 0; k < knot_count; ++k)
        curve->knots[k] = curve->knots[k] == low ? high : lesser(low + (high - curve->knots[k]), high);
    reverse_items(curve->points, spline->count, spline->dimension);
    if (curve->weights)
        reverse_items(curve->weights, spline->count, 1);
}

/* The same curve in Bezier segments of a higher degree. */
static bool elevate(arena *memory, const ssi_spline *curve, size_t degree, curve_draft *raised)
{
    if (!ssi_spline_take(memory, curve->dimension, degree, ssi_spline_span_count(curve) * degree + 1,
                         curve->weights != NULL, raised))
        return false;
    size_t first = 0;
    raised->knots[0] = curve_low(curve);
    for (size_t span = curve->degree; span < curve->count; ++span) {
        if (!curve_has_span(curve, span))
            continue;
        vec4 points[MAX_ORDER];
        ssi_spline_bezier(curve, span, curve->knots[span], curve->knots[span + 1], points);
        for (size_t order = curve->degree + 1; order <= degree; ++order) {
            points[order] = points[order - 1];
            for (size_t k = order - 1; k > 0; --k)
                points[k] = lerp4(points[k], points[k - 1], (double)k / (double)order);
        }
        for (size_t k = 0; k <= degree; ++k) {
            draft_set(raised, first + k, dehomogenise(points[k]), points[k].w);
            raised->knots[first + k + 1] = curve->knots[span];
        }
        first += degree;
    }
    for (size_t k = 0; k <= degree; ++k)
        raised->knots[first + k + 1] = curve_high(curve);
    return true;
}

size_t ssi_spline_span_count(const ssi_spline *curve)
{
    size_t count = 0;
    for (size_t span = curve->degree; span < curve->count; ++span)
        count += curve_has_span(curve, span);
    return count;
}

/* Writes a clamped part whose first point is point `first` of the whole, and is already there unless 0. */
static void attach(curve_draft *joined, size_t first, const ssi_spline *part)
{
    const double start = first ? joined->knots[first + 1] : curve_low(part);
    const double own_weight = part->weights ? part->weights[0] : 1;
    const double factor = first && joined->weights ? joined->weights[first] / own_weight : 1;
    for (size_t i = first ? 1 : 0; i < part->count; ++i)
        draft_set(joined, first + i, curve_control(part, i), factor * (part->weights ? part->weights[i] : 1));
    for (size_t k = first ? part->degree + 1 : 0; k <= part->count + part->degree; ++k)
        joined->knots[first + k] = first ? start + (part->knots[k] - curve_low(part)) : part->knots[k];
}

bool ssi_spline_join(arena *memory, const ssi_spline *parts, size_t count, curve_draft *joined)
{
    curve_draft *alike = ssi_arena_take(memory, count, sizeof *alike);
    if (!alike)
        return false;
    size_t degree = 1;
    size_t total = 1;
    bool rational = false;
    for (size_t i = 0; i < count; ++i) {
        degree = parts[i].degree > degree ? parts[i].degree : degree;
        rational = rational || parts[i].weights;
    }
    for (size_t i = 0; i < count; ++i) {
        if (!(parts[i].degree == degree ? ssi_spline_copy(memory, &parts[i], &alike[i])
                                        : elevate(memory, &parts[i], degree, &alike[i])))
            return false;
        total += alike[i].spline.count - 1;
    }
    if (!ssi_spline_take(memory, parts[0].dimension, degree, total, rational, joined))
        return false;
    for (size_t i = 0, first = 0; i < count; first += alike[i++].spline.count - 1)
        attach(joined, first, &alike[i].spline);
    return true;
}

bool ssi_spline_transform(arena *memory, const ssi_spline *curve, const ssi_placement *placement,
                          size_t dimension, curve_draft *image)
{
    ssi_spline source = *curve;
    if (source.knots[0] != curve_low(&source) ||
        source.knots[source.count + source.degree] != curve_high(&source)) {
        if (!ssi_spline_copy(memory, &source, image))
            return false;
        source = image->spline;
    }
    if (!ssi_spline_take(memory, dimension, source.degree, source.count, source.weights != NULL, image))
        return false;
    memcpy(image->knots, source.knots, (source.count + source.degree + 1) * sizeof(double));
    for (size_t i = 0; i < source.count; ++i)
        draft_set(image, i, place_point(placement, curve_control(&source, i)),
                  source.weights ? source.weights[i] : 1);
    return true;
}

bool ssi_spline_segment(arena *memory, size_t dimension, const double *from, const double *to, double low,
                        double high, curve_draft *segment)
{
    if (!ssi_spline_take(memory, dimension, 1, 2, false, segment))
        return false;
    segment->knots[0] = segment->knots[1] = low;
    segment->knots[2] = segment->knots[3] = high;
    memcpy(segment->points, from, dimension * sizeof *from);
    memcpy(segment->points + dimension, to, dimension * sizeof *to);
    return true;
}
