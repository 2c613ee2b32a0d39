#include "fitting/polyline.h"

#include "kernel/curve/spline.h"
#include "kernel/math/bezier.h"

enum {
    MAX_HALVINGS = 10 /* Each quarters a hull's excess over its curve, to a millionth in the end. */
};

/* A chord is lengthened until less than this share remains in doubt, which costs as small a share of points.
 */
static const double LENGTH_PRECISION = 1.0 / 256;

/* Relative to the curve's size: well above round-off, and about two million points to a circle. */
static const double LEAST_TOLERANCE = 1e-12;

/* A parameter with the segment that holds it. */
typedef struct station {
    double t;
    int segment;
} station;

typedef struct chord {
    vec3 start, direction;
    double length;
    double tolerance;
} chord;

/* On a break, the later segment. */
static station station_after(const bezier_chain *chain, station from, double t)
{
    while (from.segment + 1 < chain->segments && chain->breaks[from.segment + 1] <= t)
        ++from.segment;
    return (station){t, from.segment};
}

static double fraction_of(const bezier_chain *chain, int segment, double t)
{
    return (t - chain->breaks[segment]) / (chain->breaks[segment + 1] - chain->breaks[segment]);
}

static vec3 point_at(const bezier_chain *chain, station place)
{
    surface_jet jet;
    ssi_bezier_evaluate(chain_segment(chain, place.segment), (const int[2]){chain->degree, 0},
                        chain->rational, fraction_of(chain, place.segment, place.t), 0, 0, &jet);
    return jet.point;
}

static bool near_chord(const chord *line, vec4 point)
{
    const vec3 offset = sub(dehomogenise(point), line->start);
    const vec3 gap =
        add_scaled(offset, -clamp(dot(offset, line->direction), 0, line->length), line->direction);
    return dot(gap, gap) <= square(line->tolerance);
}

/* The points near a chord form a convex set, so it holds a piece if it holds its control points. */
static bool piece_near_chord(const chord *line, const vec4 *piece, int degree, int halvings)
{
    if (!near_chord(line, piece[degree]))
        return false;
    int k = 0;
    while (k < degree && near_chord(line, piece[k]))
        ++k;
    if (k == degree)
        return true;
    if (halvings == MAX_HALVINGS)
        return false;
    vec4 low[MAX_ORDER];
    vec4 high[MAX_ORDER];
    ssi_bezier_split(piece, (const int[2]){degree, 0}, 0, 0.5, low, high);
    return piece_near_chord(line, low, degree, halvings + 1) &&
           piece_near_chord(line, high, degree, halvings + 1);
}

static bool chord_fits(const bezier_chain *chain, station from, station to, double tolerance)
{
    const int degree[2] = {chain->degree, 0};
    const vec3 start = point_at(chain, from);
    const vec3 span = sub(point_at(chain, to), start);
    const chord line = {start, unit(span), norm(span), tolerance};
    for (int segment = from.segment; segment <= to.segment; ++segment) {
        const double low = greater(fraction_of(chain, segment, from.t), 0);
        const double high = lesser(fraction_of(chain, segment, to.t), 1);
        if (!(low < high))
            continue;
        vec4 head[MAX_ORDER];
        vec4 piece[MAX_ORDER];
        vec4 unused[MAX_ORDER];
        ssi_bezier_split(chain_segment(chain, segment), degree, 0, high, head, unused);
        ssi_bezier_split(head, degree, 0, low / high, unused, piece);
        if (!piece_near_chord(&line, piece, chain->degree, 0))
            return false;
    }
    return true;
}

/* A place strictly between two others, or `fits` if there is none worth trying. Breaks come first, so that a
 * chord ends exactly on a corner of the curve. */
static station next_trial(const bezier_chain *chain, station from, station fits, station fails)
{
    const int last = chain->breaks[fails.segment] < fails.t ? fails.segment : fails.segment - 1;
    if (last > fits.segment) {
        const int segment = (fits.segment + 1 + last) / 2;
        return (station){chain->breaks[segment], segment};
    }
    const double middle = fits.t + (fails.t - fits.t) / 2;
    if (fails.t - fits.t <= LENGTH_PRECISION * (fits.t - from.t) || !(middle < fails.t))
        return fits;
    return (station){middle, fits.segment};
}

/* Doubles a first guess at the step until the chord fails, then bisects. */
static station longest_chord(const bezier_chain *chain, station from, double step, double tolerance)
{
    const double end = chain->breaks[chain->segments];
    station fits = from;
    station fails = station_after(chain, from, lesser(from.t + step, end));
    while (chord_fits(chain, from, fails, tolerance)) {
        fits = fails;
        if (!(fits.t < end))
            return fits;
        step *= 2;
        fails = station_after(chain, fits, lesser(from.t + step, end));
    }
    for (station trial = next_trial(chain, from, fits, fails); trial.t > fits.t;
         trial = next_trial(chain, from, fits, fails)) {
        if (chord_fits(chain, from, trial, tolerance))
            fits = trial;
        else
            fails = trial;
    }
    /* Where even neighbouring doubles are too far apart, no better chord can be written down. */
    return fits.t > from.t ? fits : fails;
}

bool ssi_fit_polyline(arena *memory, const ssi_spline *curve, double tolerance, const double **parameters,
                      size_t *count)
{
    const box3 box = ssi_spline_box(curve);
    const double allowed = greater(tolerance, LEAST_TOLERANCE * box_diagonal(box));
    bezier_chain chain;
    if (!ssi_spline_cut(curve, lerp(box.low, box.high, 0.5), memory, &chain))
        return false;
    ARRAY_OF(double) corners = {0};
    const double end = chain.breaks[chain.segments];
    station corner = {chain.breaks[0], 0};
    double step = end - corner.t;
    while (ARRAY_PUSH(memory, corners, corner.t)) {
        if (!(corner.t < end)) {
            *parameters = corners.items;
            *count = corners.count;
            return true;
        }
        const station next = longest_chord(&chain, corner, step, allowed);
        step = next.t - corner.t;
        corner = next;
    }
    return false;
}
