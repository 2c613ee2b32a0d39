/* Reading a knot vector: its faults, tears and spans. */
#include "kernel/curve/knots.h"

#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/base/limits.h"
#include "ssi/spline.h"

#include <stdio.h>

/* Knots this near, as a share of the domain's ends, differ by round-off alone... */
#define KNOT_NOISE 1e-14
/* ...unless that is more than this share of the domain, when merging them would move the curve. */
#define LARGEST_KNOT_SHIFT 1e-12

enum {
    FIELD_SIZE = 128
};

static ssi_status check_values(const knot_vector *knots, const char *field, ssi_error *error)
{
    const double *values = knots->values;
    const size_t length = knots->count + knots->degree + 1;
    if (ssi_check_numbers(values, length, field, error) != SSI_OK)
        return SSI_BAD_INPUT;
    for (size_t i = 1; i < length; ++i)
        if (values[i] < values[i - 1])
            return ssi_fail(error, SSI_BAD_INPUT, "%s[%zu]: knots must not decrease, but %.17g follows %.17g",
                            field, i, values[i], values[i - 1]);
    return ssi_check_range((const double[]){values[knots->degree], values[knots->count]}, field, error);
}

ssi_status ssi_knots_check(const knot_vector *knots, const char *prefix, const char *suffix, ssi_error *error)
{
    if (knots->degree < 1 || knots->degree > SSI_MAX_DEGREE)
        return ssi_fail(error, SSI_BAD_INPUT, "%sdegree%s: %zu is not between 1 and %d", prefix, suffix,
                        knots->degree, SSI_MAX_DEGREE);
    if (knots->count <= knots->degree)
        return ssi_fail(error, SSI_BAD_INPUT, "%scount%s: degree %zu needs at least %zu points, not %zu",
                        prefix, suffix, knots->degree, knots->degree + 1, knots->count);
    if (knots->count > MOST_CURVE_POINTS)
        return ssi_fail(error, SSI_BAD_INPUT, "%scount%s: %zu points are too many; the limit is %d", prefix,
                        suffix, knots->count, MOST_CURVE_POINTS);
    /* Formatting a name costs as much as the check, so it waits for a fault. */
    if (check_values(knots, "", NULL) == SSI_OK)
        return SSI_OK;
    char field[FIELD_SIZE];
    (void)snprintf(field, sizeof field, "%sknots%s", prefix, suffix);
    return check_values(knots, field, error);
}

/* The index after the knots that are the same as knot `first`. Beyond `count` for the last knot. */
static size_t multiple_knot_end(const knot_vector *knots, size_t first)
{
    const double *values = knots->values;
    const double low = values[knots->degree];
    const double high = values[knots->count];
    const double noise = lesser(KNOT_NOISE * greater(-low, high), LARGEST_KNOT_SHIFT * (high - low));
    size_t end = first + 1;
    while (end <= knots->count + knots->degree && values[end] - values[end - 1] <= noise &&
           (first != knots->degree || end < knots->count))
        ++end;
    return end;
}

bool ssi_knots_next_tear(const knot_vector *knots, knot_tear *tear)
{
    size_t first = multiple_knot_end(knots, tear->knot ? tear->knot : knots->degree);
    for (size_t end = multiple_knot_end(knots, first); end <= knots->count;
         end = multiple_knot_end(knots, first)) {
        if (end - first > knots->degree) {
            *tear = (knot_tear){first, end - 1 - knots->degree};
            return true;
        }
        first = end;
    }
    return false;
}

size_t ssi_knots_span_count(const knot_vector *knots)
{
    size_t spans = 0;
    for (size_t first = multiple_knot_end(knots, knots->degree); first <= knots->count;
         first = multiple_knot_end(knots, first))
        ++spans;
    return spans;
}

/* Adds the span that ends at the multiple knot from `first` to before `end`. */
static void add_span(const knot_vector *knots, size_t first, size_t end, knot_plan *plan)
{
    const int span = plan->spans++;
    const double low = plan->breaks[span];
    const double high = knots->values[end > knots->count ? knots->count : first];
    plan->breaks[span + 1] = high;
    plan->multiplicity[span + 1] = (int)(end - first);
    plan->first_point[span] = (int)(first - 1 - knots->degree);
    double *ratios = plan->ratios + (size_t)span * knots->degree;
    for (size_t i = end; i < first + knots->degree; ++i)
        ratios[i - end] = (high - low) / (knots->values[i] - low);
}

bool ssi_knots_plan(const knot_vector *knots, arena *memory, knot_plan *plan)
{
    const size_t most = knots->count - knots->degree;
    *plan = (knot_plan){.knots = knots->values, .degree = (int)knots->degree, .count = (int)knots->count};
    plan->breaks = ssi_arena_take(memory, most + 1, sizeof(double));
    plan->multiplicity = ssi_arena_take(memory, most + 1, sizeof(int));
    plan->first_point = ssi_arena_take(memory, most, sizeof(int));
    plan->ratios = ssi_arena_take(memory, most * knots->degree, sizeof(double));
    if (!plan->breaks || !plan->multiplicity || !plan->first_point || !plan->ratios)
        return false;
    size_t first = multiple_knot_end(knots, knots->degree);
    plan->breaks[0] = knots->values[knots->degree];
    plan->multiplicity[0] = (int)(first - knots->degree);
    for (size_t i = 0; i < knots->degree; ++i)
        plan->multiplicity[0] += knots->values[i] == plan->breaks[0];
    while (first <= knots->count) {
        const size_t end = multiple_knot_end(knots, first);
        add_span(knots, first, end, plan);
        first = end;
    }
    return true;
}
