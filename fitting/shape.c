#include "fitting/shape.h"

#include "kernel/math/bezier.h"

#include <float.h>

enum {
    SAMPLE_COUNT = 5, /* As many as fix a conic. */
    MAX_HALVINGS = 8  /* Each quarters a hull's excess over its curve; the rest is below 2e-5 of it. */
};

/* In radians. On a flatter arc the centre lies over a thousand lengths away and means nothing. */
static const double LEAST_SWEEP = 1e-3;

/* The relative error of a control point after knot insertion and a change of frame. */
static const double ROUND_OFF = 16 * DBL_EPSILON;

/* A proposed shape. In its frame a line runs along x from 0 to `major`, and a conic lies in z = 0. */
typedef struct candidate {
    ssi_shape_type type;
    vec3 origin, x, y, z;
    double major, minor;
} candidate;

typedef struct proof {
    const candidate *shape;
    int degree;
    double tolerance;
    double noise;                /* The round-off in a position. */
    double binomials[MAX_ORDER]; /* Of the degree. */
    double sweep;                /* The angle that the pieces proved so far have turned through. */
} proof;

/* The span that holds t, which lies inside the domain. */
static size_t find_span(const ssi_spline *curve, double t)
{
    size_t low = curve->degree;
    size_t high = curve->count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (curve->knots[middle] <= t)
            low = middle;
        else
            high = middle;
    }
    return low;
}

/* A point near a fraction of the domain. Fitted curves are exact at their knots, so a knot is taken if one
 * lies within a third of the samples' spacing. */
static vec3 sample(const ssi_spline *curve, double fraction)
{
    const double low = curve->knots[curve->degree];
    const double width = curve->knots[curve->count] - low;
    const double t = low + fraction * width;
    const double *span = curve->knots + find_span(curve, t);
    const double knot = t - span[0] <= span[1] - t ? span[0] : span[1];
    double point[3];
    ssi_spline_evaluate(curve, fabs(knot - t) <= width / (3 * SAMPLE_COUNT) ? knot : t, point, NULL);
    return vec3_load(point);
}

static vec3 in_frame(const candidate *shape, vec3 point)
{
    const vec3 offset = sub(point, shape->origin);
    return (vec3){dot(offset, shape->x), dot(offset, shape->y), dot(offset, shape->z)};
}

/* The Bezier points of one span in the shape's frame, by inserting its two knots up to the degree. */
static void load_span(const ssi_spline *curve, size_t span, const candidate *shape, vec4 *piece)
{
    const size_t degree = curve->degree;
    const size_t first = span - degree;
    const double *knots = curve->knots + first;
    const double low = knots[degree];
    const double high = knots[degree + 1];
    for (size_t j = 0; j <= degree; ++j)
        piece[j] = homogenise(in_frame(shape, vec3_load(curve->points + 3 * (first + j))),
                              curve->weights ? curve->weights[first + j] / curve->weights[first] : 1);
    for (size_t r = 1; r < degree; ++r)
        for (size_t j = 0; j + r < degree && knots[j + r] < low; ++j)
            piece[j] =
                lerp4(piece[j], piece[j + 1], (low - knots[j + r]) / (knots[j + degree + 1] - knots[j + r]));
    for (size_t r = 1; r < degree; ++r)
        for (size_t j = degree; j > r && knots[degree + 1 + j - r] > high; --j)
            piece[j] = lerp4(piece[j - 1], piece[j], (high - low) / (knots[degree + 1 + j - r] - low));
}

/* A curve lies in its control points' hull, and turns back no more often than they do. */
static bool hull_follows_line(const proof *state, const vec4 *piece)
{
    double previous = -(double)INFINITY;
    for (int k = 0; k <= state->degree; ++k) {
        const vec3 point = dehomogenise(piece[k]);
        if (!(square(point.y) + square(point.z) <= square(state->tolerance)) ||
            point.x < previous - state->noise)
            return false;
        previous = point.x;
    }
    return true;
}

/* A bound on |f| along a piece, f = x^2 + y^2 - 1: the Bernstein coefficients of w^2 f over those of w^2. */
static double bound_residual(const proof *state, const vec4 *piece)
{
    const int degree = state->degree;
    vec4 terms[MAX_ORDER];
    for (int k = 0; k <= degree; ++k)
        terms[k] = scale4(piece[k], state->binomials[k]);
    double bound = 0;
    for (int k = 0; k <= 2 * degree; ++k) {
        double squares = 0;
        double weights = 0;
        for (int i = k > degree ? k - degree : 0; i <= k && i <= degree; ++i) {
            squares += terms[i].x * terms[k - i].x + terms[i].y * terms[k - i].y;
            weights += terms[i].w * terms[k - i].w;
        }
        bound = greater(bound, fabs(squares / weights - 1));
    }
    return bound;
}

/* Scales the conic to the unit circle. Along the unit direction d, f changes by g s + q s^2 with g the slope
 * and q <= 1 / minor^2, so it has a zero within 2 |f| / (g + sqrt(g^2 - 4 q |f|)). */
static bool hull_follows_conic(proof *state, const vec4 *piece)
{
    const int degree = state->degree;
    const vec3 shrink = {1 / state->shape->major, 1 / state->shape->minor, 1};
    vec4 scaled[MAX_ORDER];
    vec3 points[MAX_ORDER];
    for (int k = 0; k <= degree; ++k) {
        scaled[k] = (vec4){piece[k].x * shrink.x, piece[k].y * shrink.y, piece[k].z, piece[k].w};
        points[k] = dehomogenise(scaled[k]);
    }
    const vec3 middle = add(points[0], points[degree]);
    const vec3 d = unit((vec3){middle.x * shrink.x, middle.y * shrink.y, 0});
    double slope = INFINITY;
    double height = 0;
    for (int k = 0; k <= degree; ++k) {
        if (k > 0 && cross(points[k - 1], points[k]).z < -state->noise * shrink.y)
            return false;
        slope = lesser(slope, 2 * (points[k].x * shrink.x * d.x + points[k].y * shrink.y * d.y));
        height = greater(height, fabs(points[k].z));
    }
    const double residual = bound_residual(state, scaled);
    const double discriminant = square(slope) - 4 * square(shrink.y) * residual;
    if (!(slope > 0 && discriminant >= 0) ||
        !(square(2 * residual / (slope + sqrt(discriminant))) + square(height) <= square(state->tolerance)))
        return false;
    /* A positive slope keeps the piece in a half plane, so it turns by less than pi. */
    state->sweep += atan2(cross(points[0], points[degree]).z,
                          points[0].x * points[degree].x + points[0].y * points[degree].y);
    return true;
}

/* To first order. This only ever refuses a shape, and spares the halving of a piece that cannot pass. */
static bool point_is_near(const candidate *shape, vec3 point, double tolerance)
{
    if (shape->type == SSI_SHAPE_LINE)
        return square(point.y) + square(point.z) <= square(tolerance);
    const double x = point.x / shape->major;
    const double y = point.y / shape->minor;
    const double gradient_squared = 4 * (square(x / shape->major) + square(y / shape->minor));
    return square(x * x + y * y - 1) / gradient_squared + square(point.z) <= square(tolerance);
}

static bool piece_follows(proof *state, const vec4 *piece, int halvings)
{
    if (state->shape->type == SSI_SHAPE_LINE ? hull_follows_line(state, piece)
                                             : hull_follows_conic(state, piece))
        return true;
    if (halvings == MAX_HALVINGS ||
        !point_is_near(state->shape, dehomogenise(piece[state->degree]), state->tolerance))
        return false;
    vec4 low[MAX_ORDER];
    vec4 high[MAX_ORDER];
    ssi_bezier_split(piece, (const int[2]){state->degree, 0}, 0, 0.5, low, high);
    return piece_follows(state, low, halvings + 1) && piece_follows(state, high, halvings + 1);
}

/* Proves that the curve follows the shape, and gives the angle that it sweeps on a conic. */
static bool curve_follows(const ssi_spline *curve, const candidate *shape, double tolerance, double *sweep)
{
    const double noise = ROUND_OFF * (norm(shape->origin) + shape->major);
    proof state = {
        .shape = shape, .degree = (int)curve->degree, .tolerance = tolerance - noise, .noise = noise};
    if (!(state.tolerance > 0))
        return false;
    state.binomials[0] = 1;
    for (int k = 1; k <= state.degree; ++k)
        state.binomials[k] = state.binomials[k - 1] * (state.degree - k + 1) / k;
    for (size_t span = curve->degree; span < curve->count; ++span) {
        if (!(curve->knots[span] < curve->knots[span + 1]))
            continue;
        vec4 piece[MAX_ORDER];
        load_span(curve, span, shape, piece);
        if (!piece_follows(&state, piece, 0))
            return false;
    }
    *sweep = state.sweep;
    return true;
}

static bool recognise_line(const ssi_spline *curve, vec3 start, vec3 middle, vec3 end, double tolerance,
                           ssi_shape *shape)
{
    const double length = distance(start, end);
    const vec3 along = unit(sub(end, start));
    if (!(length > 0 && norm(cross(sub(middle, start), along)) <= tolerance))
        return false;
    const vec3 across = perpendicular(along);
    const candidate line = {SSI_SHAPE_LINE, start, along, across, cross(along, across), length, 0};
    double sweep = 0;
    if (!curve_follows(curve, &line, tolerance, &sweep))
        return false;
    *shape = (ssi_shape){.type = SSI_SHAPE_LINE, .range = {0, length}};
    vec3_store(start, shape->origin);
    vec3_store(along, shape->axis);
    vec3_store(across, shape->ref);
    return true;
}

/* The circle through samples 0, 2 and 4, with the angle 0 at the first. */
static candidate propose_circle(const vec3 samples[SAMPLE_COUNT])
{
    const vec3 a = sub(samples[2], samples[0]);
    const vec3 b = sub(samples[4], samples[0]);
    const vec3 normal = cross(a, b);
    const vec3 to_centre =
        scale(cross(sub(scale(b, dot(a, a)), scale(a, dot(b, b))), normal), 0.5 / dot(normal, normal));
    const double radius = norm(to_centre);
    const vec3 x = scale(to_centre, -1 / radius);
    const vec3 z = unit(normal);
    return (candidate){SSI_SHAPE_CIRCLE, add(samples[0], to_centre), x, cross(z, x), z, radius, radius};
}

/* Conics through three points are (a, b, c) . (v w, w u, u v) = 0 in their barycentric coordinates. */
static vec3 barycentric_products(const vec3 samples[SAMPLE_COUNT], vec3 point)
{
    const vec3 a = sub(samples[2], samples[0]);
    const vec3 b = sub(samples[4], samples[0]);
    const vec3 offset = sub(point, samples[0]);
    const vec3 normal = cross(a, b);
    const vec3 dual = scale(normal, 1 / dot(normal, normal));
    const double v = dot(cross(offset, b), dual);
    const double w = dot(cross(a, offset), dual);
    const double u = 1 - v - w;
    return (vec3){v * w, w * u, u * v};
}

/* The conic (a, b, c) is c v^2 + b w^2 + (b + c - a) v w = c v + b w. This is positive on an ellipse. */
static double discriminant_of(vec3 conic)
{
    return 4 * conic.y * conic.z - square(conic.y + conic.z - conic.x);
}

/* The type follows a fourth difference of the samples, with weights 1 4 6 4 1. So half a tolerance of error
 * in each does no more than two tolerances in the second. */
static bool is_firmly_elliptic(const vec3 samples[SAMPLE_COUNT], vec3 axis, double tolerance)
{
    const vec3 error = scale(cross(axis, unit(sub(samples[2], samples[0]))), 2 * tolerance);
    const vec3 fourth = barycentric_products(samples, samples[3]);
    return discriminant_of(cross(barycentric_products(samples, add(samples[1], error)), fourth)) > 0 &&
           discriminant_of(cross(barycentric_products(samples, sub(samples[1], error)), fourth)) > 0;
}

/* The ellipse through the samples. Completing the square gives two conjugate radii, p and q, and turning
 * them by half of atan(2 p.q / (p.p - q.q)) gives the axes. */
static candidate propose_ellipse(const vec3 samples[SAMPLE_COUNT], vec3 axis)
{
    const vec3 conic =
        cross(barycentric_products(samples, samples[1]), barycentric_products(samples, samples[3]));
    const double mixed = conic.y + conic.z - conic.x;
    const double discriminant = discriminant_of(conic);
    const double v = conic.y * (2 * conic.z - mixed) / discriminant;
    const double w = conic.z * (2 * conic.y - mixed) / discriminant;
    const double level = (conic.z * v + conic.y * w) / 2;
    const vec3 a = sub(samples[2], samples[0]);
    const vec3 b = sub(samples[4], samples[0]);
    const vec3 p = scale(a, sqrt(level / conic.z));
    const vec3 q = scale(add_scaled(b, -mixed / (2 * conic.z), a), sqrt(4 * conic.z * level / discriminant));
    const double turn = atan2(2 * dot(p, q), dot(p, p) - dot(q, q)) / 2;
    const vec3 major = add_scaled(scale(p, cos(turn)), sin(turn), q);
    const double length = norm(major);
    const vec3 x = unit(major);
    return (candidate){.type = SSI_SHAPE_ELLIPSE,
                       .origin = add(samples[0], add_scaled(scale(a, v), w, b)),
                       .x = x,
                       .y = cross(axis, x),
                       .z = axis,
                       .major = length,
                       .minor = lesser(norm(cross(p, q)) / length, length)};
}

static bool recognise_conic(const ssi_spline *curve, const candidate *conic, vec3 start, vec3 end,
                            double tolerance, ssi_shape *shape)
{
    double sweep = 0;
    if (!curve_follows(curve, conic, tolerance, &sweep))
        return false;
    if (distance(start, end) <= tolerance && fabs(sweep - 2 * SSI_PI) < SSI_PI)
        sweep = 2 * SSI_PI;
    if (sweep < LEAST_SWEEP || sweep > 2 * SSI_PI)
        return false;
    const vec3 first = in_frame(conic, start);
    const double angle =
        conic->type == SSI_SHAPE_CIRCLE ? 0 : atan2(first.y / conic->minor, first.x / conic->major);
    *shape = (ssi_shape){.type = conic->type,
                         .radius = conic->major,
                         .minor_radius = conic->minor,
                         .range = {angle, angle + sweep}};
    vec3_store(conic->origin, shape->origin);
    vec3_store(conic->z, shape->axis);
    vec3_store(conic->x, shape->ref);
    return true;
}

ssi_shape ssi_recognise_shape(const ssi_spline *curve, double tolerance)
{
    ssi_shape shape = {.type = SSI_SHAPE_NONE};
    const vec3 start = sample(curve, 0);
    const vec3 middle = sample(curve, 0.5);
    const vec3 end = sample(curve, 1);
    if (recognise_line(curve, start, middle, end, tolerance, &shape))
        return shape;

    /* Where the ends draw together the last sample stops short, so that all five stay well apart. */
    const bool wraps = 2 * distance(start, end) < distance(start, middle);
    const double step = 1.0 / (wraps ? SAMPLE_COUNT : SAMPLE_COUNT - 1);
    const vec3 samples[SAMPLE_COUNT] = {start, sample(curve, step), wraps ? sample(curve, 2 * step) : middle,
                                        sample(curve, 3 * step), wraps ? sample(curve, 4 * step) : end};
    const candidate circle = propose_circle(samples);
    const vec3 second = in_frame(&circle, samples[1]);
    const vec3 fourth = in_frame(&circle, samples[3]);
    /* Collinear samples make these NaN. */
    if (!(fabs(second.z) <= tolerance && fabs(fourth.z) <= tolerance))
        return shape;
    if (point_is_near(&circle, second, tolerance) && point_is_near(&circle, fourth, tolerance) &&
        recognise_conic(curve, &circle, start, end, tolerance, &shape))
        return shape;
    if (is_firmly_elliptic(samples, circle.z, tolerance)) {
        const candidate ellipse = propose_ellipse(samples, circle.z);
        recognise_conic(curve, &ellipse, start, end, tolerance, &shape);
    }
    return shape;
}
