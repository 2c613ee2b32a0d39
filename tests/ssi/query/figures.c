#include "tests/ssi/query/figures.h"

#include <check.h>
#include <float.h>

/* Far below the default, so that a query that loses its high-order bounds fails here and is not just slow. */
enum {
    WORK_LIMIT = 20000
};

double random_between(uint64_t *state, double low, double high)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return low + (high - low) * ldexp((double)(*state >> 11), -53);
}

ssi_spline spline_of(const figure *curve)
{
    return (ssi_spline){curve->dimension, curve->degree, curve->count,
                        curve->knots,     curve->points, curve->weights};
}

vec3 figure_point(const figure *curve, double t)
{
    const ssi_spline spline = spline_of(curve);
    double point[3] = {0, 0, 0};
    ssi_spline_evaluate(&spline, t, point, NULL);
    return vec3_load(point);
}

vec3 surface_point(const ssi_surface *surface, double u, double v)
{
    double point[3];
    ssi_surface_evaluate(surface, u, v, point, NULL, NULL);
    return vec3_load(point);
}

figure figure_from_points(size_t degree, size_t count, const vec3 *points)
{
    figure curve = {.dimension = 3, .degree = degree, .count = count};
    for (size_t k = 0; k <= count + degree; ++k)
        curve.knots[k] = clamp(((double)k - (double)degree) / (double)(count - degree), 0, 1);
    for (size_t k = 0; k < count; ++k) {
        vec3_store(points[k], curve.points + 3 * k);
        curve.weights[k] = 1;
    }
    return curve;
}

figure line_figure(vec3 from, vec3 to)
{
    return figure_from_points(1, 2, (const vec3[2]){from, to});
}

/* Control point k is the blossom at `from`, taken degree - k times, and `to`. The blossom of x^j is the mean
 * of the products of j arguments. */
figure graph_figure(size_t degree, const double *power, double from, double to)
{
    vec3 points[SSI_MAX_DEGREE + 1];
    for (size_t k = 0; k <= degree; ++k) {
        double means[SSI_MAX_DEGREE + 1] = {1};
        for (size_t n = 1; n <= degree; ++n)
            for (size_t j = n; j > 0; --j)
                means[j] = ((double)(n - j) * means[j] + (double)j * (n <= k ? to : from) * means[j - 1]) /
                           (double)n;
        points[k] = (vec3){means[1], 0, 0};
        for (size_t j = 0; j <= degree; ++j)
            points[k].y += power[j] * means[j];
    }
    return figure_from_points(degree, degree + 1, points);
}

figure arc_figure(vec3 centre, vec3 x, vec3 y, double from, double to)
{
    figure curve = {3, 2, 9, {0, 0, 0, 0.25, 0.25, 0.5, 0.5, 0.75, 0.75, 1, 1, 1}, {0}, {0}};
    const double step = (to - from) / 8;
    for (int k = 0; k < 9; ++k) {
        const double weight = k % 2 ? cos(step) : 1;
        const double angle = from + k * step;
        vec3_store(add_scaled(add_scaled(centre, cos(angle) / weight, x), sin(angle) / weight, y),
                   curve.points + 3 * k);
        curve.weights[k] = weight;
    }
    return curve;
}

figure unit_arc(double from, double to)
{
    return arc_figure((vec3){0, 0, 0}, (vec3){1, 0, 0}, (vec3){0, 1, 0}, from, to);
}

figure random_figure(uint64_t *state, size_t degree, size_t count)
{
    figure curve = figure_from_points(degree, count, (const vec3[FIGURE_POINTS]){{0, 0, 0}});
    for (size_t k = 0; k < 3 * count; ++k)
        curve.points[k] = random_between(state, -1, 1);
    for (size_t k = 0; k < count; ++k)
        curve.weights[k] = random_between(state, 0.5, 2);
    return curve;
}

static vec4 control_point(const figure *curve, size_t k)
{
    return homogenise(vec3_load(curve->points + 3 * k), curve->weights[k]);
}

/* Boehm's rule. */
figure with_knot(figure curve, double t)
{
    figure finer = curve;
    ++finer.count;
    for (size_t k = 1; k <= curve.count; ++k) {
        const double low = curve.knots[k];
        const double high = curve.knots[k + curve.degree];
        vec4 point = control_point(&curve, k - 1);
        if (t > low)
            point = lerp4(point, control_point(&curve, k), t < high ? (t - low) / (high - low) : 1);
        vec3_store(dehomogenise(point), finer.points + 3 * k);
        finer.weights[k] = point.w;
    }
    size_t at = curve.count + curve.degree + 1;
    for (; curve.knots[at - 1] > t; --at)
        finer.knots[at] = curve.knots[at - 1];
    finer.knots[at] = t;
    return finer;
}

figure reversed(figure curve)
{
    figure back = curve;
    for (size_t k = 0; k < curve.count; ++k) {
        vec3_store(vec3_load(curve.points + 3 * k), back.points + 3 * (curve.count - 1 - k));
        back.weights[curve.count - 1 - k] = curve.weights[k];
    }
    for (size_t k = 0; k <= curve.count + curve.degree; ++k)
        back.knots[curve.count + curve.degree - k] = 1 - curve.knots[k];
    return back;
}

figure flattened(figure curve)
{
    curve.dimension = 2;
    for (size_t k = 0; k < curve.count; ++k) {
        curve.points[2 * k] = curve.points[3 * k];
        curve.points[2 * k + 1] = curve.points[3 * k + 1];
    }
    return curve;
}

vec3 placed_point(vec3 point, vec3 shift)
{
    const vec3 turned = {dot(point, (vec3){2, 3, 6}), dot(point, (vec3){3, -6, 2}),
                         dot(point, (vec3){6, 2, -3})};
    return add_scaled(shift, 1.0 / 7, turned);
}

figure placed(figure curve, vec3 shift)
{
    for (size_t k = 0; k < curve.count; ++k)
        vec3_store(placed_point(vec3_load(curve.points + 3 * k), shift), curve.points + 3 * k);
    return curve;
}

ssi_surface *analytic_surface(ssi_analytic_type type, double u_low, double u_high, double v_low,
                              double v_high)
{
    const ssi_analytic form = {type, {0, 0, 0}, {0, 0, 1},  {1, 0, 0},
                               1,    0.25,      SSI_PI / 4, {{u_low, u_high}, {v_low, v_high}}};
    ssi_surface *surface = NULL;
    ck_assert_int_eq(ssi_surface_create_analytic(&form, NULL, &surface, NULL), SSI_OK);
    return surface;
}

ssi_surface *random_sheet(uint64_t *state, bumpy_sheet *sheet)
{
    for (int k = 0; k < 10; ++k)
        sheet->knots[k] = clamp((k - 3) / 3.0, 0, 1);
    for (int i = 0; i < 6; ++i)
        for (int j = 0; j < 6; ++j) {
            const vec3 point = {0.4 * i - 1, 0.4 * j - 1, random_between(state, -0.6, 0.6)};
            vec3_store(point, sheet->points + 3 * (6 * i + j));
            sheet->weights[6 * i + j] = random_between(state, 0.7, 1.4);
        }
    const ssi_nurbs nurbs = {{3, 3}, {6, 6}, {sheet->knots, sheet->knots}, sheet->points, sheet->weights};
    ssi_surface *surface = NULL;
    ck_assert_int_eq(ssi_surface_create_nurbs(&nurbs, NULL, &surface, NULL), SSI_OK);
    return surface;
}

static void check_end(const figure *a, const ssi_hit *hit, int end, vec3 on_b, double tolerance)
{
    const vec3 point = figure_point(a, hit->on_a[end]);
    const double round_off = 256 * DBL_EPSILON * (1 + norm(point));
    ck_assert_double_le(distance(point, vec3_load(hit->xyz[end])), round_off);
    ck_assert_double_le(distance(point, on_b), hit->gap + round_off + tolerance / 50);
    ck_assert_double_le(hit->gap, tolerance);
    ck_assert(hit->zone[0] <= hit->on_a[0] && hit->on_a[0] <= hit->on_a[1] && hit->on_a[1] <= hit->zone[1]);
    ck_assert((hit->on_a[0] < hit->on_a[1]) == (hit->kind == SSI_HIT_OVERLAP));
}

static hit_list collect(ssi_hits *hits)
{
    hit_list list = {.count = ssi_hits_count(hits)};
    ck_assert_uint_le(list.count, FIGURE_HITS);
    ck_assert_int_ne(ssi_hits_coverage(hits, NULL), SSI_COVERAGE_INCOMPLETE);
    for (size_t k = 0; k < list.count; ++k) {
        list.items[k] = *ssi_hits_item(hits, k);
        ck_assert(k == 0 || list.items[k - 1].on_a[0] <= list.items[k].on_a[0]);
    }
    ck_assert_ptr_null(ssi_hits_item(hits, list.count));
    ssi_hits_free(hits);
    return list;
}

hit_list curve_hits(figure a, figure b, double tolerance)
{
    const ssi_options options = {.size = sizeof options, .tolerance = tolerance, .max_work = WORK_LIMIT};
    const ssi_spline splines[2] = {spline_of(&a), spline_of(&b)};
    ssi_hits *hits = NULL;
    ck_assert_int_eq(ssi_intersect_curves(&splines[0], &splines[1], &options, &hits, NULL), SSI_OK);
    const hit_list list = collect(hits);
    for (size_t k = 0; k < list.count; ++k) {
        const ssi_hit *hit = &list.items[k];
        for (int end = 0; end < 2; ++end)
            check_end(&a, hit, end, figure_point(&b, hit->on_b[end][0]), tolerance);
        ck_assert(hit->same_direction == (hit->on_b[0][0] < hit->on_b[1][0]));
    }
    return list;
}

hit_list surface_hits(figure curve, const ssi_surface *surface, double tolerance)
{
    const ssi_options options = {.size = sizeof options, .tolerance = tolerance, .max_work = WORK_LIMIT};
    const ssi_spline spline = spline_of(&curve);
    ssi_hits *hits = NULL;
    ck_assert_int_eq(ssi_intersect_curve_surface(&spline, surface, &options, &hits, NULL), SSI_OK);
    const hit_list list = collect(hits);
    for (size_t k = 0; k < list.count; ++k)
        for (int end = 0; end < 2; ++end) {
            const double *uv = list.items[k].on_b[end];
            check_end(&curve, &list.items[k], end, surface_point(surface, uv[0], uv[1]), tolerance);
        }
    return list;
}

void expect_hit(const ssi_hit *hit, ssi_hit_kind kind, vec3 start, vec3 end, double error)
{
    ck_assert_int_eq(hit->kind, kind);
    ck_assert_double_le(distance(vec3_load(hit->xyz[0]), start), error);
    ck_assert_double_le(distance(vec3_load(hit->xyz[1]), end), error);
}

void expect_one_point(hit_list hits, ssi_hit_kind kind, vec3 point, double error)
{
    ck_assert_uint_eq(hits.count, 1);
    expect_hit(hits.items, kind, point, point, error);
}

void expect_one_overlap(hit_list hits, vec3 start, vec3 end, double error)
{
    ck_assert_uint_eq(hits.count, 1);
    expect_hit(hits.items, SSI_HIT_OVERLAP, start, end, error);
}
