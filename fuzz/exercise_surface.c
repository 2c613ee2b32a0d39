/* A recipe is a line of numbers for each field of a surface, in the order in which they are read here. Words
 * are skipped, and a line that is too short repeats, so a count can change by itself. */
#include "fuzz/exercise.h"
#include "ssi/intersect.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_COUNT = 32, /* Control points in one direction. */
    MOST_DEGREE = SSI_MAX_DEGREE + 2,
    MOST_KNOTS = MOST_COUNT + MOST_DEGREE + 1,
    MOST_CREASES = 4,
    MOST_OFFSETS = 3,
    WORK = 60,
    MOST_POLLS = 24
};

/* The point is linear in u, v, uv, and the sines and cosines of multiples of u and of v. */
typedef struct wave {
    double terms[8][3];
    double rate[2];
    double fold; /* Times |u|, in z. */
} wave;

typedef struct kitchen {
    const char *next;
    double knots[2][MOST_KNOTS];
    double points[3 * MOST_COUNT * MOST_COUNT];
    double weights[MOST_COUNT * MOST_COUNT];
    double creases[2][MOST_CREASES];
    wave wave;
    ssi_options options;
    int polls;
    bool sampled; /* Nothing bounds the surface between its samples. */
} kitchen;

/* Fills `values` from the next line. False, with zeros, if it has no number. */
static bool read_line(kitchen *room, double *values, size_t count)
{
    const char *at = room->next, *end = at + strcspn(at, "\n");
    room->next = end + (*end != '\0');
    size_t found = 0;
    for (; at < end && found < count; at += strcspn(at, " \n"), at += strspn(at, " ")) {
        char *stop = NULL;
        values[found] = strtod(at, &stop);
        found += stop > at && stop <= end;
    }
    for (size_t i = found; i < count; ++i)
        values[i] = found > 0 ? values[i - found] : 0;
    return found > 0;
}

static double read_number(kitchen *room)
{
    double value = 0;
    (void)read_line(room, &value, 1);
    return value;
}

static size_t read_count(kitchen *room, size_t most)
{
    const double value = read_number(room);
    return value > 0 ? (size_t)fmin(value, (double)most) : 0;
}

static void read_domain(kitchen *room, double domain[2][2])
{
    (void)read_line(room, domain[0], 2);
    (void)read_line(room, domain[1], 2);
}

/* The knots are the first one and then steps. With a clamp, the steps at both ends are zero. */
static void read_basis(kitchen *room, size_t *degree, size_t *count, double *knots)
{
    *degree = read_count(room, MOST_DEGREE);
    *count = read_count(room, MOST_COUNT);
    const bool clamped = read_number(room) > 0;
    knots[0] = read_number(room);
    (void)read_line(room, knots + 1, MOST_KNOTS - 1);
    for (size_t i = 1; i < MOST_KNOTS; ++i)
        knots[i] = knots[i - 1] + (clamped && (i <= *degree || i > *count) ? 0 : knots[i]);
}

static ssi_spline read_curve(kitchen *room)
{
    ssi_spline curve = {read_count(room, 4), .knots = room->knots[0], .points = room->points};
    read_basis(room, &curve.degree, &curve.count, room->knots[0]);
    (void)read_line(room, room->points, 4 * curve.count);
    curve.weights = read_line(room, room->weights, curve.count) ? room->weights : NULL;
    return curve;
}

/* Point (i, j) is moved by i and j times two steps, so that a short line still gives a spread net. */
static ssi_status make_nurbs(kitchen *room, ssi_surface **surface, ssi_error *error)
{
    ssi_nurbs nurbs = {.knots = {room->knots[0], room->knots[1]}, .points = room->points};
    for (int k = 0; k < 2; ++k)
        read_basis(room, &nurbs.degree[k], &nurbs.count[k], room->knots[k]);
    const size_t count = nurbs.count[0] * nurbs.count[1];
    double steps[2];
    (void)read_line(room, steps, 2);
    (void)read_line(room, room->points, 3 * count);
    for (size_t i = 0; i < count; ++i) {
        const size_t row = i / nurbs.count[1];
        room->points[3 * i] += steps[0] * (double)row;
        room->points[3 * i + 1] += steps[1] * (double)(i % nurbs.count[1]);
    }
    nurbs.weights = read_line(room, room->weights, count) ? room->weights : NULL;
    return ssi_surface_create_nurbs(&nurbs, &room->options, surface, error);
}

static ssi_status make_analytic(kitchen *room, ssi_surface **surface, ssi_error *error)
{
    ssi_analytic analytic = {.type = (ssi_analytic_type)read_count(room, SSI_TORUS + 1)};
    (void)read_line(room, analytic.origin, 3);
    (void)read_line(room, analytic.axis, 3);
    (void)read_line(room, analytic.ref, 3);
    analytic.radius = read_number(room);
    analytic.minor_radius = read_number(room);
    analytic.half_angle = read_number(room);
    read_domain(room, analytic.domain);
    return ssi_surface_create_analytic(&analytic, &room->options, surface, error);
}

static ssi_status make_revolved(kitchen *room, ssi_surface **surface, ssi_error *error)
{
    ssi_revolved revolved = {.curve = read_curve(room)};
    (void)read_line(room, revolved.origin, 3);
    (void)read_line(room, revolved.axis, 3);
    (void)read_line(room, revolved.range, 2);
    return ssi_surface_create_revolved(&revolved, &room->options, surface, error);
}

static ssi_status make_extruded(kitchen *room, ssi_surface **surface, ssi_error *error)
{
    ssi_extruded extruded = {.curve = read_curve(room)};
    (void)read_line(room, extruded.direction, 3);
    (void)read_line(room, extruded.range, 2);
    return ssi_surface_create_extruded(&extruded, &room->options, surface, error);
}

static void evaluate_wave(void *user, double u, double v, double point[3], double du[3], double dv[3])
{
    const wave *shape = user;
    const double a = shape->rate[0], b = shape->rate[1];
    const double su = sin(a * u), cu = cos(a * u), sv = sin(b * v), cv = cos(b * v);
    const double basis[3][8] = {{1, u, v, u * v, su, cu, sv, cv},
                                {0, 1, 0, v, a * cu, -a * su, 0, 0},
                                {0, 0, 1, u, 0, 0, b * cv, -b * sv}};
    double *const sums[3] = {point, du, dv};
    for (int i = 0; i < 9; ++i) {
        sums[i / 3][i % 3] = 0;
        for (int term = 0; term < 8; ++term)
            sums[i / 3][i % 3] += basis[i / 3][term] * shape->terms[term][i % 3];
    }
    point[2] += shape->fold * fabs(u);
    du[2] += shape->fold * copysign(1, u);
}

/* Above the first order only the waves are left, and the fold if no crease says where it is. */
static double bound_wave(void *user, const double box[2][2], size_t direction, size_t order)
{
    const wave *shape = user;
    double height = 0;
    for (size_t i = 0; i < 6; ++i)
        height += fabs(shape->terms[4 + 2 * direction + i / 3][i % 3]);
    const bool folded = shape->fold != 0 && box[0][0] < 0 && box[0][1] > 0;
    return order < 2 || folded ? HUGE_VAL : height * pow(fabs(shape->rate[direction]), (double)order);
}

static ssi_status make_procedural(kitchen *room, ssi_surface **surface, ssi_error *error)
{
    ssi_procedural procedural = SSI_PROCEDURAL_INIT;
    procedural.evaluate = evaluate_wave;
    procedural.user = &room->wave;
    procedural.bound = read_number(room) > 0 ? bound_wave : NULL;
    room->sampled = true;
    read_domain(room, procedural.domain);
    for (int i = 0; i < 8; ++i)
        (void)read_line(room, room->wave.terms[i], 3);
    (void)read_line(room, room->wave.rate, 2);
    room->wave.fold = read_number(room);
    for (int k = 0; k < 2; ++k) {
        procedural.crease_count[k] = read_count(room, MOST_CREASES);
        procedural.creases[k] = read_line(room, room->creases[k], MOST_CREASES) ? room->creases[k] : NULL;
    }
    return ssi_surface_create_procedural(&procedural, &room->options, surface, error);
}

/* A surface that cannot be followed takes seconds before the fitter gives up. */
static bool has_had_enough(void *user)
{
    kitchen *room = user;
    return ++room->polls > MOST_POLLS;
}

/* The plane passes through a point of the surface. */
static void cut(outcome *seen, const ssi_surface *surface, const double normal[3], const ssi_options *capped)
{
    double domain[2][2], point[3];
    ssi_surface_domain(surface, domain);
    ssi_surface_evaluate(surface, (domain[0][0] + domain[0][1]) / 2, (domain[1][0] + domain[1][1]) / 2, point,
                         NULL, NULL);
    const double plane[4] = {normal[0], normal[1], normal[2],
                             -(normal[0] * point[0] + normal[1] * point[1] + normal[2] * point[2])};
    double low[3], high[3], reach = 0;
    ssi_surface_box(surface, low, high);
    for (int k = 0; k < 3; ++k)
        reach = fmax(reach, fmax(-low[k], high[k]));
    ssi_options options = *capped;
    options.max_work = WORK;
    options.tolerance = 1e-6 * reach;
    options.search_tolerance = 1e-2 * reach;
    ssi_result *result = NULL;
    ssi_error error = {0};
    const ssi_status status = ssi_section(surface, plane, &options, &result, &error);
    if (status == SSI_INCOMPLETE || ssi_exercise_call(seen, status, &error))
        ssi_exercise_require(seen, result, "a section that is not refused has a result");
    ssi_result_free(result);
}

outcome ssi_exercise_surface(const char *recipe, bool hurried)
{
    static ssi_status (*const makers[])(kitchen *, ssi_surface **, ssi_error *) = {
        make_nurbs, make_analytic, make_revolved, make_extruded, make_procedural};
    kitchen room = {
        .next = recipe,
        .options = {sizeof(ssi_options), .cancel = hurried ? has_had_enough : NULL, .user = &room}};
    outcome seen = {0};
    ssi_error error = {0};
    ssi_surface *surface = NULL;
    double normal[3], distances[MOST_OFFSETS];
    const bool cuts = read_line(&room, normal, 3);
    const size_t offsets = read_count(&room, MOST_OFFSETS);
    (void)read_line(&room, distances, MOST_OFFSETS);
    const size_t maker = read_count(&room, sizeof makers / sizeof *makers - 1);
    bool made = ssi_exercise_call(&seen, makers[maker](&room, &surface, &error), &error);
    for (size_t i = 0; made && i < offsets; ++i) {
        ssi_surface *base = surface;
        made = ssi_exercise_call(
            &seen, ssi_surface_create_offset(base, distances[i], &room.options, &surface, &error), &error);
        ssi_surface_free(base);
    }
    ssi_exercise_require(&seen, made == (surface != NULL), "a refusal gives no surface");
    if (made)
        ssi_exercise_evaluate(&seen, surface, !room.sampled);
    if (made && cuts && !seen.breach)
        cut(&seen, surface, normal, &room.options);
    ssi_surface_free(surface);
    ssi_exercise_require(&seen, (seen.error.status == SSI_CANCELLED) == (room.polls > MOST_POLLS),
                         "a call is cancelled if the hook says so, and only then");
    return seen;
}
