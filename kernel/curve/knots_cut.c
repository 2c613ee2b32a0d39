/* Knot insertion, in one sweep. The sweep's state is the degree + 1 control points of the current span, with
 * the span's first knot already at full multiplicity. */
#include "kernel/curve/knots.h"
#include "kernel/math/bezier_basis.h"

/* The state for the first span, by de Boor's algorithm at its start. Clamped knots change nothing. */
static void start_sweep(const knot_plan *plan, const vec4 *points, ptrdiff_t step, vec4 *state)
{
    const int degree = plan->degree;
    const int first = plan->first_point[0];
    const double *knots = plan->knots + first;
    const double low = plan->breaks[0];
    state[0] = points[first * step];
    for (int k = 1; k <= degree; ++k)
        state[k] = points[(first + k) * step];
    for (int level = 1; level < degree && knots[level] < low; ++level)
        for (int k = 0; k <= degree - level && knots[k + level] < low; ++k)
            state[k] = lerp4(state[k], state[k + 1],
                             (low - knots[k + level]) / (knots[k + degree + 1] - knots[k + level]));
}

/* Where one step of a sweep reads the next span's control points, and writes the Bezier points. */
typedef struct sweep_ports {
    const vec4 *source;
    ptrdiff_t source_step;
    vec4 *target;
    ptrdiff_t target_step;
} sweep_ports;

/* Inserts the span's last knot `insertions` times. One side of the triangle is the Bezier segment, and the
 * other starts the next state. */
SPECIALISED void insert_knot(int degree, int insertions, const double *ratios, sweep_ports ports, vec4 *state)
{
    vec4 segment[MAX_ORDER];
    UNROLLED
    for (int k = 0; k <= degree; ++k)
        segment[k] = state[k];
    UNROLLED
    for (int level = 1; level <= insertions; ++level) {
        const int lowest = degree - insertions + level;
        UNROLLED
        for (int k = degree; k >= lowest; --k)
            segment[k] = lerp4(segment[k - 1], segment[k], ratios[k - lowest]);
        state[insertions - level] = segment[degree];
    }
    UNROLLED
    for (int k = insertions; k <= degree; ++k)
        state[k] = ports.source[k * ports.source_step];
    UNROLLED
    for (int k = 0; k <= degree; ++k)
        ports.target[k * ports.target_step] = segment[k];
}

/* One step of a sweep, given the line's first control point. After the last span the state is not used. */
SPECIALISED void cut_span(int degree, const knot_plan *plan, int span, sweep_ports ports, vec4 *state)
{
    const int multiplicity = plan->multiplicity[span + 1];
    const double *ratios = plan->ratios + (ptrdiff_t)span * degree;
    ports.source += plan->first_point[span + 1 < plan->spans ? span + 1 : span] * ports.source_step;
    if (multiplicity >= degree)
        insert_knot(degree, 0, ratios, ports, state);
    else if (multiplicity == 1 || degree == 2)
        insert_knot(degree, degree - 1, ratios, ports, state);
    else if (degree == 3)
        insert_knot(degree, 1, ratios, ports, state);
    else
        insert_knot(degree, degree - multiplicity, ratios, ports, state);
}

SPECIALISED void sweep_line(int degree, const knot_plan *plan, const vec4 *points, vec4 *segments,
                            ptrdiff_t gap)
{
    vec4 start[MAX_ORDER];
    vec4 state[MAX_ORDER];
    start_sweep(plan, points, 1, start);
    for (int k = 0; k <= degree; ++k)
        state[k] = start[k];
    for (int span = 0; span < plan->spans; ++span)
        cut_span(degree, plan, span, (sweep_ports){points, 1, segments + span * gap, 1}, state);
}

/* Segment i starts at segments[i * gap]. */
static void cut_line(const knot_plan *plan, const vec4 *points, vec4 *segments, ptrdiff_t gap)
{
    WITH_CONSTANT_DEGREE(sweep_line, plan->degree, plan, points, segments, gap)
}

void ssi_knots_cut_curve(const knot_plan *plan, const vec4 *points, vec4 *segments)
{
    cut_line(plan, points, segments, plan->degree + 1);
}

/* Takes every column of the net one span further, which gives degree + 1 rows. */
SPECIALISED void cut_strip(int degree, const knot_plan *plan, int span, sweep_ports ports, vec4 *states)
{
    const ptrdiff_t columns = ports.source_step;
    for (ptrdiff_t j = 0; j < columns; ++j, ++ports.source, ++ports.target)
        cut_span(degree, plan, span, ports, states + j * (degree + 1));
}

/* Works one strip of patches at a time, so that all but the output stays in the cache. */
bool ssi_knots_cut_net(const knot_plan plans[2], const vec4 *points, arena *scratch, watch *hook, vec4 *nets)
{
    const ptrdiff_t columns = plans[1].count;
    const ptrdiff_t rows = plans[0].degree + 1;
    const ptrdiff_t row_size = plans[1].degree + 1;
    vec4 *states = ssi_arena_take(scratch, (size_t)(2 * rows * columns), sizeof(vec4));
    if (!states)
        return false;
    vec4 *strip = states + rows * columns;
    for (ptrdiff_t j = 0; j < columns; ++j)
        start_sweep(&plans[0], points + j, columns, states + j * rows);
    const sweep_ports ports = {points, columns, strip, columns};
    for (int span = 0; span < plans[0].spans; ++span, nets += plans[1].spans * rows * row_size) {
        if (plans[0].degree == 3)
            cut_strip(3, &plans[0], span, ports, states);
        else
            cut_strip(plans[0].degree, &plans[0], span, ports, states);
        for (ptrdiff_t k = 0; k < rows; ++k) {
            if (!watch_goes_on(hook, (size_t)(plans[1].spans * row_size)))
                return false;
            cut_line(&plans[1], strip + k * columns, nets + k * row_size, rows * row_size);
        }
    }
    return true;
}
