/* Ruled surfaces (118). Rulings join the points at equal shares of two rails: of their lengths in form 0, and
 * of their parameters in form 1. Rails that are alike give an exact NURBS; others are fitted. */
#include "exchange/iges/hermite.h"
#include "exchange/iges/surfaces.h"
#include "kernel/base/error.h"
#include "kernel/base/sort.h"
#include "kernel/curve/spline.h"

#include <float.h>

/* Of the rails' size: below the digits that most files have. */
static const double fitting_share = 1e-9;

/* Knots, as shares of their domains, and weights that differ by less are equal. */
static const double likeness = 1e-9;

enum {
    SAMPLES_IN_SPAN = 16, /* Between two of them, five Gauss points give a length to round-off. */
    MOST_STEPS = 60
};

typedef struct rail {
    iges_curve curve;
    bool backwards;
    size_t count; /* Of the parameters; 0 if the rail is followed by its parameter. */
    double *parameters, *lengths;
} rail;

static double speed_at(const ssi_spline *spline, double t)
{
    double point[3], tangent[3];
    ssi_spline_evaluate(spline, t, point, tangent);
    return norm(vec3_load(tangent));
}

static double length_between(const ssi_spline *spline, double from, double to)
{
    static const double nodes[] = {0, 0.5384693101056831, 0.9061798459386640};
    static const double weights[] = {0.2844444444444444, 0.4786286704993665, 0.2369268850561891};
    const double half = (to - from) / 2, middle = from + half;
    double sum = 0;
    for (size_t i = 0; i < 3; ++i)
        sum += weights[i] *
               (speed_at(spline, middle - half * nodes[i]) + speed_at(spline, middle + half * nodes[i]));
    return sum * half;
}

/* A rail that is one point has no length to share, and is left to its parameter. */
static bool measure_rail(rail *side, arena *memory)
{
    const ssi_spline *spline = &side->curve.spline;
    const size_t count = SAMPLES_IN_SPAN * (spline->count - spline->degree) + 1;
    side->parameters = ssi_arena_take(memory, count, 2 * sizeof *side->parameters);
    if (!side->parameters)
        return false;
    side->lengths = side->parameters + count;
    for (size_t i = 0; i < count; ++i) {
        const double *span = spline->knots + spline->degree + i / SAMPLES_IN_SPAN;
        side->parameters[i] = span[0] + (span[1] - span[0]) * (double)(i % SAMPLES_IN_SPAN) / SAMPLES_IN_SPAN;
        side->lengths[i] = i == 0 ? 0
                                  : side->lengths[i - 1] +
                                        length_between(spline, side->parameters[i - 1], side->parameters[i]);
    }
    side->count = box_diagonal(ssi_spline_box(spline)) > 0 ? count : 0;
    return true;
}

static double parameter_at_length(const rail *side, double length)
{
    size_t before = 0, after = side->count - 1;
    while (after - before > 1) {
        const size_t middle = (before + after) / 2;
        *(side->lengths[middle] <= length ? &before : &after) = middle;
    }
    double low = side->parameters[before], high = side->parameters[after];
    const double noise = 4 * DBL_EPSILON * side->lengths[side->count - 1];
    double t = (low + high) / 2;
    /* Newton's method, with a bisection wherever that leaves the bracket. */
    for (int i = 0; i < MOST_STEPS && low < t && t < high; ++i) {
        const double excess =
            side->lengths[before] + length_between(&side->curve.spline, side->parameters[before], t) - length;
        if (fabs(excess) <= noise)
            break;
        *(excess < 0 ? &low : &high) = t;
        const double next = t - excess / speed_at(&side->curve.spline, t);
        t = low < next && next < high ? next : (low + high) / 2;
    }
    return t;
}

static void sample_rail(const rail *side, double share, double value[3], double slope[3])
{
    const ssi_spline *spline = &side->curve.spline;
    const double along = side->backwards ? 1 - share : share, width = curve_high(spline) - curve_low(spline);
    if (side->count > 0) {
        const double length = side->lengths[side->count - 1];
        ssi_spline_evaluate(spline, parameter_at_length(side, along * length), value, slope);
        vec3_store(scale(unit(vec3_load(slope)), side->backwards ? -length : length), slope);
        return;
    }
    double rate = 1;
    ssi_spline_evaluate(spline,
                        ssi_iges_spline_parameter(&side->curve, curve_low(spline) + along * width, &rate),
                        value, slope);
    vec3_store(scale(vec3_load(slope), (side->backwards ? -width : width) * rate), slope);
}

static void sample_rails(const void *user, double share, hermite_sample *sample)
{
    const rail *rails = user;
    for (size_t i = 0; i < 2; ++i)
        sample_rail(&rails[i], share, sample->value + 3 * i, sample->slope + 3 * i);
}

static double knot_share(const rail *side, size_t knot)
{
    const ssi_spline *spline = &side->curve.spline;
    const double share =
        side->count > 0
            ? side->lengths[SAMPLES_IN_SPAN * (knot - spline->degree)] / side->lengths[side->count - 1]
            : (spline->knots[knot] - curve_low(spline)) / (curve_high(spline) - curve_low(spline));
    return side->backwards ? 1 - share : share;
}

static int compare_shares(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static void set_ruled_net(const ssi_spline *along, const double *points, const double *weights,
                          iges_surface *surface)
{
    static const double across[] = {0, 0, 1, 1};
    const ssi_nurbs nurbs = {{along->degree, 1}, {along->count, 2}, {along->knots, across}, points, weights};
    surface->definition = (ssi_definition){.type = SSI_DEFINITION_NURBS, .nurbs = nurbs};
    surface->map[1].scale = 1;
}

/* A 6D point, one point of each rail, is laid out like a row of the net. */
static ssi_status fit_rails(const iges_file *file, rail rails[2], bool by_length, iges_surface *surface)
{
    const ssi_spline *const splines[2] = {&rails[0].curve.spline, &rails[1].curve.spline};
    double *breaks = ssi_arena_take(file->memory, splines[0]->count + splines[1]->count, sizeof *breaks);
    size_t count = 0;
    for (size_t i = 0; i < 2; ++i) {
        if (!breaks || (by_length && !measure_rail(&rails[i], file->memory)))
            return ssi_report(file->error, SSI_NO_MEMORY);
        for (size_t knot = splines[i]->degree; knot <= splines[i]->count; ++knot)
            breaks[count++] = knot_share(&rails[i], knot);
    }
    sort_items(breaks, count, sizeof *breaks, compare_shares);
    const box3 box = box_union(ssi_spline_box(splines[0]), ssi_spline_box(splines[1]));
    const hermite_source source = {rails, sample_rails, 6, fitting_share * box_diagonal(box), breaks, count};
    ssi_spline both;
    TRY(ssi_iges_within(file, surface->entity, ssi_iges_fit_hermite(file, &source, file->memory, &both)));
    set_ruled_net(&both, both.points, NULL, surface);
    surface->map[0].scale = 1;
    return SSI_OK;
}

static size_t control_index(const rail *side, size_t index)
{
    return side->backwards ? side->curve.spline.count - 1 - index : index;
}

static double weight_of(const rail *side, size_t index)
{
    return side->curve.spline.weights ? side->curve.spline.weights[control_index(side, index)] : 1;
}

/* The two splines reach equal shares at equal parameters. */
static bool rails_are_alike(const rail rails[2], bool by_length)
{
    const iges_curve *a = &rails[0].curve, *b = &rails[1].curve;
    const bool steady = a->shape.type == b->shape.type &&
                        (a->shape.type == SSI_SHAPE_LINE || a->shape.type == SSI_SHAPE_CIRCLE);
    const size_t count = a->spline.count, degree = a->spline.degree;
    if ((by_length && !steady) || degree != b->spline.degree || count != b->spline.count ||
        a->pace != b->pace)
        return false;
    for (size_t i = 0; i < count; ++i) {
        const size_t knot = i > degree ? i : degree,
                     other = rails[1].backwards ? count + degree - knot : knot;
        if (fabs(weight_of(&rails[0], i) - weight_of(&rails[1], i)) > likeness ||
            fabs(knot_share(&rails[0], knot) - knot_share(&rails[1], other)) > likeness)
            return false;
    }
    return true;
}

static ssi_status join_rails(const iges_file *file, const rail rails[2], iges_surface *surface)
{
    const ssi_spline *first = &rails[0].curve.spline;
    double *weights = ssi_arena_take(file->memory, 2 * first->count, 4 * sizeof *weights);
    if (!weights)
        return ssi_report(file->error, SSI_NO_MEMORY);
    double *points = weights + 2 * first->count;
    for (size_t i = 0; i < 2 * first->count; ++i) {
        const rail *side = &rails[i % 2];
        weights[i] = weight_of(&rails[0], i / 2);
        vec3_store(curve_control(&side->curve.spline, control_index(side, i / 2)), points + 3 * i);
    }
    set_ruled_net(first, points, first->weights ? weights : NULL, surface);
    surface->map[0] = ssi_iges_map_onto(&rails[0].curve);
    return SSI_OK;
}

ssi_status ssi_iges_read_ruled_surface(iges_file *file, const iges_entity *entity,
                                       const ssi_placement *placement, iges_surface *surface)
{
    rail *rails = ssi_arena_take_zeroed(file->memory, 2, sizeof *rails);
    if (!rails)
        return ssi_report(file->error, SSI_NO_MEMORY);
    for (size_t i = 0; i < 2; ++i)
        TRY(ssi_iges_follow_curve(file, entity, 1 + i, placement, file->memory, &rails[i].curve));
    rails[1].backwards = iges_real(entity, 3) == 1;
    const bool by_length = entity->form == 0;
    return rails_are_alike(rails, by_length) ? join_rails(file, rails, surface)
                                             : fit_rails(file, rails, by_length, surface);
}
