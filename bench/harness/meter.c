#include "bench/harness/meter.h"

#include "bench/harness/evaluate.h"

#include <float.h>
#include <stdlib.h>

enum {
    SEEDS_PER_SIDE = 96,
    SEED_COUNT = SEEDS_PER_SIDE * SEEDS_PER_SIDE,
    SEEDS_TRIED = 24,
    MOST_STEPS = 40,
    MOST_HALVINGS = 12,
    SAMPLES_PER_SPAN = 8,
    LEAST_SAMPLES = 256
};

/* A place on a surface, and its distance from the point being measured. */
typedef struct foot {
    double uv[2];
    double distance;
} foot;

typedef struct gauge {
    const ssi_nurbs *surface;
    foot latest;
    double seed_parameters[2][SEEDS_PER_SIDE];
    vec3 seeds[SEED_COUNT];
} gauge;

struct curve_meter {
    gauge gauges[2];
    curve_totals totals;
};

static double clamp_to_domain(const ssi_nurbs *surface, size_t direction, double t)
{
    const double *knots = surface->knots[direction];
    return clamp(t, knots[surface->degree[direction]], knots[surface->count[direction]]);
}

/* The Gauss-Newton step towards the point. Where that would leave the domain, or at a pole, it follows the
 * one direction that is left. */
static void step_towards(const ssi_nurbs *surface, const double uv[2], vec3 point, double step[2])
{
    const surface_sample at = ssi_bench_surface_sample(surface, uv);
    const vec3 gap = sub(point, at.point), normal = cross(at.along[0], at.along[1]);
    const double speeds[2] = {dot(at.along[0], at.along[0]), dot(at.along[1], at.along[1])};
    const double area = dot(normal, normal);
    size_t kept = speeds[1] > speeds[0];
    if (area > square(DBL_EPSILON * speeds[kept])) {
        step[0] = dot(cross(gap, at.along[1]), normal) / area;
        step[1] = dot(cross(at.along[0], gap), normal) / area;
        bool blocked[2];
        for (size_t i = 0; i < 2; ++i)
            blocked[i] = uv[i] + step[i] != uv[i] && clamp_to_domain(surface, i, uv[i] + step[i]) == uv[i];
        if (!blocked[0] && !blocked[1])
            return;
        kept = blocked[0];
    }
    step[kept] = speeds[kept] > 0 ? dot(gap, at.along[kept]) / speeds[kept] : 0;
    step[1 - kept] = 0;
}

static foot foot_at(const ssi_nurbs *surface, double u, double v, vec3 point)
{
    foot at = {.uv = {clamp_to_domain(surface, 0, u), clamp_to_domain(surface, 1, v)}};
    at.distance = distance(point, ssi_bench_surface_sample(surface, at.uv).point);
    return at;
}

/* Only ever moves nearer, so the distance it ends with is never less than the true one. */
static foot descend(const ssi_nurbs *surface, double u, double v, vec3 point)
{
    foot best = foot_at(surface, u, v, point);
    for (int steps = 0; steps < MOST_STEPS; ++steps) {
        double step[2];
        step_towards(surface, best.uv, point, step);
        foot next = best;
        for (int i = 0; i < MOST_HALVINGS && !(next.distance < best.distance); ++i)
            next = foot_at(surface, best.uv[0] + ldexp(step[0], -i), best.uv[1] + ldexp(step[1], -i), point);
        if (!(next.distance < best.distance))
            break;
        best = next;
    }
    return best;
}

/* The nearest seed that is farther than *beyond, which then becomes that seed's squared distance. */
static size_t next_seed(const gauge *surface, vec3 point, double *beyond)
{
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t i = 0; i < SEED_COUNT; ++i) {
        const vec3 gap = sub(point, surface->seeds[i]);
        if (dot(gap, gap) > *beyond && dot(gap, gap) < least) {
            least = dot(gap, gap);
            nearest = i;
        }
    }
    *beyond = least;
    return nearest;
}

/* The previous foot is the usual start. It is on the wrong side after a seam or a jump, so a distance that
 * would set a new record must first stand against starts from the nearest seeds. */
static double measure_point(gauge *surface, vec3 point, double record)
{
    foot best = descend(surface->surface, surface->latest.uv[0], surface->latest.uv[1], point);
    double beyond = -1;
    for (int tried = 0; tried < SEEDS_TRIED && best.distance > record; ++tried) {
        const size_t seed = next_seed(surface, point, &beyond);
        const foot other = descend(surface->surface, surface->seed_parameters[0][seed / SEEDS_PER_SIDE],
                                   surface->seed_parameters[1][seed % SEEDS_PER_SIDE], point);
        if (other.distance < best.distance)
            best = other;
    }
    surface->latest = best;
    return isnan(best.distance) ? HUGE_VAL : best.distance;
}

/* Spreads the seeds evenly over the spans that are not empty, so that dense knots get their share. */
static void spread_seeds(const double *knots, size_t degree, size_t count, double parameters[SEEDS_PER_SIDE])
{
    size_t spans = 0, seed = 0, passed = 0;
    for (size_t i = degree; i < count; ++i)
        spans += knots[i + 1] > knots[i];
    for (size_t i = degree; i < count; ++i) {
        if (knots[i + 1] == knots[i])
            continue;
        for (; seed < SEEDS_PER_SIDE; ++seed) {
            const double within = ((double)seed + 0.5) * (double)spans / SEEDS_PER_SIDE - (double)passed;
            if (within > 1)
                break;
            parameters[seed] = knots[i] + within * (knots[i + 1] - knots[i]);
        }
        ++passed;
    }
}

static void set_up_gauge(gauge *surface, const ssi_nurbs *nurbs)
{
    surface->surface = nurbs;
    for (size_t i = 0; i < 2; ++i)
        spread_seeds(nurbs->knots[i], nurbs->degree[i], nurbs->count[i], surface->seed_parameters[i]);
    for (size_t seed = 0; seed < SEED_COUNT; ++seed) {
        const double uv[2] = {surface->seed_parameters[0][seed / SEEDS_PER_SIDE],
                              surface->seed_parameters[1][seed % SEEDS_PER_SIDE]};
        surface->seeds[seed] = ssi_bench_surface_sample(nurbs, uv).point;
    }
}

curve_meter *ssi_bench_meter_create(const ssi_nurbs *a, const ssi_nurbs *b)
{
    curve_meter *meter = calloc(1, sizeof *meter);
    if (meter) {
        set_up_gauge(&meter->gauges[0], a);
        set_up_gauge(&meter->gauges[1], b);
    }
    return meter;
}

void ssi_bench_meter_free(curve_meter *meter)
{
    free(meter);
}

static void add_sample(curve_meter *meter, vec3 previous, vec3 point)
{
    curve_totals *totals = &meter->totals;
    totals->length += distance(previous, point);
    for (size_t i = 0; i < 2; ++i)
        totals->deviation =
            greater(measure_point(&meter->gauges[i], point, totals->deviation), totals->deviation);
}

void ssi_bench_meter_add(curve_meter *meter, const ssi_spline *curve)
{
    ++meter->totals.curves;
    meter->totals.control_points += curve->count;
    const size_t samples = SAMPLES_PER_SPAN + LEAST_SAMPLES / (curve->count - curve->degree);
    vec3 previous = ssi_bench_curve_point(curve, curve->knots[curve->degree]);
    add_sample(meter, previous, previous);
    for (size_t span = curve->degree; span < curve->count; ++span) {
        const double low = curve->knots[span], width = curve->knots[span + 1] - low;
        for (size_t i = 1; width > 0 && i <= samples; ++i) {
            const vec3 point = ssi_bench_curve_point(curve, low + width * (double)i / (double)samples);
            add_sample(meter, previous, point);
            previous = point;
        }
    }
}

curve_totals ssi_bench_meter_totals(const curve_meter *meter)
{
    return meter->totals;
}
