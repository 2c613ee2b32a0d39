#include "ssi/contact/probe.h"

enum {
    RAYS = 8,
    SIGHT_STEPS = 11,
    MAX_FLATTENING_STEPS = 60,
    INDEX_SECTORS = 12,
    MAX_INDEX_DEPTH = 14
};

typedef struct gap_range {
    double low, high;
} gap_range;

/* Moves a point over the surfaces towards a point. Returns the gap there, or how far a border held it back.
 */
static double walk_to(pair_context *ctx, pair_jet *where, vec3 target)
{
    if (!context_spend(ctx, 1) || !ssi_pair_walk(ctx, where, target, ROAM_FREE))
        return HUGE_VAL;
    const vec3 miss = sub(target, where->on[0].jet.point);
    const double height = dot(miss, where->on[0].normal);
    return greater(pair_distance(where), norm(add_scaled(miss, -height, where->on[0].normal)) - fabs(height));
}

/* How far the gap stays in a range. Leaves the point and the direction as they are at the end. */
static double walk_ray(pair_context *ctx, pair_jet *inside, vec3 *direction, gap_range range, double most,
                       double precision)
{
    double reached = 0;
    double step = most / 4;
    bool bracketed = false;
    while (reached < 0.999 * most &&
           step > greater(precision * reached, lesser(ctx->limit.contact, most / 8))) {
        pair_jet trial = *inside;
        const double gap = walk_to(ctx, &trial, add_scaled(inside->on[0].jet.point, step, *direction));
        if (gap >= range.low && gap <= range.high) {
            reached += step;
            *inside = trial;
            *direction =
                unit(add_scaled(*direction, -dot(*direction, trial.on[0].normal), trial.on[0].normal));
            step /= bracketed ? 2 : 1;
        } else {
            step /= reached > 0 ? 2 : 4;
            bracketed = reached > 0;
        }
    }
    return reached;
}

double ssi_contact_reach(pair_context *ctx, const place *from, vec3 direction, double level, double most,
                         double precision)
{
    pair_jet where;
    ssi_pair_at(ctx, from, &where);
    return walk_ray(ctx, &where, &direction, (gap_range){0, level}, most, precision);
}

/* Whether the contact fades out along a direction, and does not end abruptly. Also true if it ends at once.
 */
static bool fades(pair_context *ctx, const place *from, vec3 direction, double most)
{
    pair_jet where;
    ssi_pair_at(ctx, from, &where);
    pair_jet rim = where;
    vec3 outward = direction;
    const limits *limit = &ctx->limit;
    const double edge = greater(limit->hold, pair_distance(&where) + limit->core);
    const double reached = walk_ray(ctx, &rim, &outward, (gap_range){0, edge}, most, 1.0 / 128);
    if (reached <= 2 * limit->speck)
        return true;
    const double beyond =
        walk_to(ctx, &rim, add_scaled(rim.on[0].jet.point, (OVERLAP_SPREAD - 1) * reached, outward));
    if (beyond <= edge || beyond > 2 * edge)
        return false;
    /* A ray that leaves a border so slowly runs along a sliver. */
    if (pair_normal_distance(&rim) <= edge)
        return true;
    /* A gentle rim still ends an area if the gap is level over most of the way to it. */
    const gap_range level = {pair_distance(&where) - limit->core, pair_distance(&where) + limit->core};
    const double core = walk_ray(ctx, &where, &direction, level, most, 1.0 / 32);
    return core <= CORE_OVER_FRINGE * (reached - core);
}

bool ssi_contact_is_broad(pair_context *ctx, const pair_jet *where)
{
    const vec3 x = unit(where->on[0].jet.du);
    const vec3 y = cross(where->on[0].normal, x);
    const double most =
        lesser(box_diagonal(ctx->surface[0]->tree[0].box), box_diagonal(ctx->surface[1]->tree[0].box));
    for (int i = 0; i < RAYS; ++i) {
        const vec3 direction = add_scaled(scale(x, cos(FULL_TURN * i / RAYS)), sin(FULL_TURN * i / RAYS), y);
        if (fades(ctx, &where->at, direction, most))
            return false;
    }
    return true;
}

static bool is_as_wide(pair_context *ctx, const place *at, vec3 across, double width)
{
    const double level = ctx->limit.capture;

    const double rest = width - ssi_contact_reach(ctx, at, across, level, width, 1.0 / 8);
    return rest <= width / 64 ||
           ssi_contact_reach(ctx, at, scale(across, -1), level, rest, 0.25) > 0.99 * rest;
}

bool ssi_contact_is_stout(pair_context *ctx, const place *at, vec3 along, double length)
{
    if (length <= ctx->limit.speck)
        return true;
    pair_jet where;
    ssi_pair_at(ctx, at, &where);
    const double width = length / LENGTH_OVER_WIDTH;

    return pair_is_regular(&where) && norm(pair_crossing(&where)) * width <= 8 * ctx->limit.hold &&
           is_as_wide(ctx, at, ssi_pair_shape(&where).across, width) &&
           is_as_wide(ctx, at, unit(cross(where.on[0].normal, along)), width);
}

bool ssi_is_in_sight(pair_context *ctx, const place *from, vec3 to, double level)
{
    pair_jet walker = {.at = *from};
    const vec3 start = ssi_place_point(ctx, from, 0);
    for (int i = 0; i < SIGHT_STEPS && distance(start, to) > ctx->limit.speck; ++i)
        if (walk_to(ctx, &walker, lerp(start, to, (i + 0.5) / SIGHT_STEPS)) > level)
            return false;
    return true;
}

void ssi_find_flattest(pair_context *ctx, pair_jet *where, double radius)
{
    const vec3 centre = where->on[0].jet.point;
    pair_jet trial = *where;
    double least = norm(pair_crossing(where));
    int setbacks = 0;
    for (int step = 0; step < MAX_FLATTENING_STEPS && setbacks < 3; ++step) {
        const gap_shape shape = ssi_pair_shape(&trial);
        const vec3 gradient = pair_gradient(&trial);
        const double across = -dot(gradient, shape.across) / shape.major;
        const double along = -dot(gradient, shape.along) / shape.minor;
        /* Along an exact valley the Hessian is singular, and only the step across means anything. */
        const vec3 d =
            add_scaled(scale(shape.across, across), fabs(along) <= radius ? along : 0, shape.along);
        const vec3 target = add(trial.on[0].jet.point, d);
        if (!(distance(target, centre) <= radius) || !ssi_pair_walk(ctx, &trial, target, ROAM_FREE))
            return;
        const double slope = norm(pair_crossing(&trial));
        if (slope < least && pair_distance(&trial) <= greater(ctx->limit.contact, pair_distance(where))) {
            least = slope;
            *where = trial;
        } else {
            ++setbacks;
        }
        if (norm(d) <= ctx->limit.converged)
            return;
    }
}

bool ssi_find_hairpin(pair_context *ctx, pair_jet *where, double radius)
{
    pair_jet trial = *where;
    for (int step = 0; step < MAX_FLATTENING_STEPS; ++step) {
        const gap_shape shape = ssi_pair_shape(&trial);
        const vec3 gradient = pair_gradient(&trial);
        const double across = -dot(gradient, shape.across) / shape.major;
        const double floor = pair_gap(&trial) - shape.major * square(across) / 2;
        /* The slope along means nothing until the point is on the floor. */
        const bool on_floor = fabs(shape.major) * square(across) <= ctx->limit.core;
        const vec3 d = add_scaled(scale(shape.across, across),
                                  on_floor ? -floor / dot(gradient, shape.along) : 0, shape.along);
        const vec3 target = add(trial.on[0].jet.point, d);
        if (!(distance(target, where->on[0].jet.point) <= radius) ||
            !ssi_pair_walk(ctx, &trial, target, ROAM_FREE))
            return false;
        if (on_floor && fabs(floor) <= ctx->limit.converged &&
            pair_distance(&trial) <= ctx->limit.converged) {
            *where = trial;
            return true;
        }
    }
    return false;
}

typedef struct winding {
    pair_context *ctx;
    const pair_jet *centre;
    const vec3 *axes;
} winding;

/* The angle of the gradient, in the coordinates in which the ellipse is a circle. */
static bool gradient_angle(const winding *round, double at, double *angle)
{
    const vec3 offset = add_scaled(scale(round->axes[0], cos(at)), sin(at), round->axes[1]);
    pair_jet where = *round->centre;
    if (!ssi_pair_walk(round->ctx, &where, add(where.on[0].jet.point, offset), ROAM_SMOOTH) ||
        ssi_hold_inside(round->ctx, &where.at))
        return false;
    const double x = dot(pair_gradient(&where), round->axes[0]);
    const double y = dot(pair_gradient(&where), round->axes[1]);
    *angle = atan2(y, x);
    return hypot(x, y) > round->ctx->limit.core;
}

static bool add_turning(const winding *round, const double at[2], const double angle[2], int depth,
                        double *turning)
{
    const double change = remainder(angle[1] - angle[0], FULL_TURN);
    if (fabs(change) <= SSI_PI / 4) {
        *turning += change;
        return true;
    }
    const double middle = (at[0] + at[1]) / 2;
    double there = 0;
    return depth < MAX_INDEX_DEPTH && gradient_angle(round, middle, &there) &&
           add_turning(round, (const double[]){at[0], middle}, (const double[]){angle[0], there}, depth + 1,
                       turning) &&
           add_turning(round, (const double[]){middle, at[1]}, (const double[]){there, angle[1]}, depth + 1,
                       turning);
}

bool ssi_index_round(pair_context *ctx, const pair_jet *centre, const vec3 axes[2], int *index)
{
    const winding round = {ctx, centre, axes};
    double at[INDEX_SECTORS + 1];
    double angle[INDEX_SECTORS + 1];
    double turning = 0;
    for (int i = 0; i <= INDEX_SECTORS; ++i) {
        at[i] = FULL_TURN * i / INDEX_SECTORS;
        if (!gradient_angle(&round, at[i], &angle[i]) ||
            (i > 0 && !add_turning(&round, &at[i - 1], &angle[i - 1], 0, &turning)))
            return false;
    }
    *index = (int)lround(turning / FULL_TURN);
    return true;
}
