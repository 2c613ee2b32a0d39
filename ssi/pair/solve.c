#include "ssi/pair/solve.h"

enum {
    MAX_CROSSING_STEPS = 8,
    MAX_ACROSS_STEPS = 24,
    MAX_DESCENT_STEPS = 24,
    MAX_HALVINGS = 8
};

/* A derivative that adds less than this share of itself to the others' span is taken to add nothing. */
static const double DEPENDENT_SHARE = 1e-9;

static void move_side(const pair_context *ctx, pair_jet *where, int side, vec3 d, int fixed)
{
    const place before = where->at;
    (void)ssi_pair_move(ctx, where, side, d, ROAM_SMOOTH);
    if (fixed != NO_PARAMETER) {
        where->at.uv[fixed] = before.uv[fixed];
        where->at.span[fixed] = before.span[fixed];
    }
}

static void set_height(const pair_context *ctx, place *at, const height_function *order, double height)
{
    if (order->parameter == NO_PARAMETER)
        return;
    at->uv[order->parameter] = height;
    *at = ssi_place_near_spans(ctx, at->uv, at->span);
}

/* Both points go to where the tangent planes meet the plane of the height. */
static bool solve_on_planes(pair_context *ctx, pair_jet *where, const height_function *order, double height)
{
    const int fixed = order->parameter;
    double last_squared = HUGE_VAL;
    for (int step = 0; step < MAX_CROSSING_STEPS && pair_is_regular(where); ++step) {
        ++ctx->statistics.newton_steps;
        const vec3 third = height_gradient(order, where);
        const vec3 own = where->on[fixed == NO_PARAMETER ? 0 : fixed / 2].jet.point;
        const vec3 anchor =
            add_scaled(own, (height - height_of(order, &where->at, own)) / dot(third, third), third);
        /* Round-off in the gap moves the curve sideways by noise / slope, so a further step would only
         * magnify it. */
        if (pair_distance(where) <= 2 * ctx->limit.noise && distance(anchor, own) <= ctx->limit.converged)
            return true;
        const vec3 meeting = ssi_pair_meeting(where, anchor, third);
        const vec3 moves[2] = {sub(meeting, where->on[0].jet.point), sub(meeting, where->on[1].jet.point)};
        const double squared = greater(dot(moves[0], moves[0]), dot(moves[1], moves[1]));
        if (!(squared < last_squared))
            return false;
        last_squared = squared;
        const bool is_last = squared <= square(ctx->limit.converged);
        for (int side = 0; side < 2; ++side) {
            move_side(ctx, where, side, moves[side], fixed);
            if (is_last)
                ssi_local_nudge(&where->on[side], moves[side]);
            else
                ssi_pair_evaluate(ctx, where, side, 2);
        }
        if (is_last)
            return true;
    }
    return false;
}

/* The step along `across` to a root of the gap's parabola, or to its apex if it has none. The root at which
 * the gap rises is wanted if `rising` is positive, and the nearer one if that is zero. */
static double step_to_root(const pair_jet *where, vec3 across, double rising)
{
    const double gap = pair_gap(where);
    const double slope = dot(across, where->on[1].normal);
    const double bend = pair_hessian(where, across, across);
    const double discriminant = slope * slope - 2 * gap * bend;
    if (discriminant < 0)
        return -slope / bend;
    const double root_slope = copysign(sqrt(discriminant), rising == 0 ? slope : rising);
    return root_slope * slope > 0 ? -2 * gap / (slope + root_slope) : (root_slope - slope) / bend;
}

/* The step along `across` to where the gap's slope along its own major direction vanishes. That direction,
 * unlike `across`, belongs to the surfaces, so every caller finds the same floor. */
static double step_to_floor(const pair_jet *where, vec3 across, double *bend)
{
    const gap_shape shape = ssi_pair_shape(where);
    *bend = shape.major;
    return -dot(pair_gradient(where), shape.across) / (shape.major * dot(across, shape.across));
}

/* Near tangency the tangent planes meet too far away. So one point moves on its surface, within the level of
 * the height, and the other is its foot. */
static bool solve_across(pair_context *ctx, pair_jet *where, const height_function *order, double height,
                         const int *sense)
{
    const int side = order->parameter == NO_PARAMETER ? 0 : order->parameter / 2;
    local_surface *on = &where->on[side];
    for (int step = 0; step < MAX_ACROSS_STEPS; ++step) {
        ssi_pair_evaluate(ctx, where, side, 2);
        if (!on->regular || !ssi_pair_project(ctx, where, 1 - side, on->jet.point, ROAM_SMOOTH))
            return false;
        const vec3 gradient = height_gradient(order, where);
        const vec3 across = unit(cross(where->on[0].normal, gradient));
        const vec3 ahead = cross(across, where->on[0].normal);
        const double forward = (height - height_of(order, &where->at, on->jet.point)) / dot(ahead, gradient);
        double bend = 0;
        /* (Na x Nb) . ahead = -across . Nb, and across . Nb is the slope of the gap across. */
        const double sideways =
            sense ? step_to_root(where, across, -*sense) : step_to_floor(where, across, &bend);
        const double rate =
            sense ? fabs(dot(across, where->on[1].normal)) : sqrt(fabs(bend) * ctx->limit.noise) / 256;
        const vec3 move = add_scaled(scale(across, sideways), forward, ahead);
        if (!isfinite(dot(move, move)))
            return false;
        for (int i = 0; i < 2; ++i)
            move_side(ctx, where, i, move, order->parameter);
        if (fabs(forward) <= ctx->limit.converged &&
            (fabs(sideways) <= ctx->limit.converged || fabs(sideways) * rate <= 2 * ctx->limit.noise)) {
            ssi_pair_at(ctx, &where->at, where);
            return !sense || pair_distance(where) <= ctx->limit.core;
        }
    }
    return false;
}

bool ssi_solve_crossing(pair_context *ctx, pair_jet *where, const height_function *order, double height,
                        int sense)
{
    set_height(ctx, &where->at, order, height);
    const place guess = where->at;
    ssi_pair_at(ctx, &guess, where);
    if (solve_on_planes(ctx, where, order, height) &&
        sense * dot(pair_crossing(where), height_gradient(order, where)) >= 0)
        return true;
    where->at = guess;
    return solve_across(ctx, where, order, height, &sense);
}

bool ssi_solve_floor(pair_context *ctx, pair_jet *where, const height_function *order, double height)
{
    set_height(ctx, &where->at, order, height);
    return solve_across(ctx, where, order, height, NULL);
}

/* The least squares solution of sum step[k] column[k] = miss, by Gram-Schmidt with the most independent
 * column first. Columns in `held`, and those that add nothing, get no step. */
static void solve_least_squares(vec3 column[PARAMETERS], vec3 miss, unsigned held, double step[PARAMETERS])
{
    double squared[PARAMETERS];
    double share[3][PARAMETERS];
    int order[3];
    int rank = 0;
    for (int k = 0; k < PARAMETERS; ++k) {
        squared[k] = dot(column[k], column[k]);
        step[k] = 0;
    }
    for (; rank < 3; ++rank) {
        int best = NO_PARAMETER;
        double most = square(DEPENDENT_SHARE);
        for (int k = 0; k < PARAMETERS; ++k)
            if (!(held >> (unsigned)k & 1U) && dot(column[k], column[k]) > 1.001 * most * squared[k]) {
                most = dot(column[k], column[k]) / squared[k];
                best = k;
            }
        if (best == NO_PARAMETER)
            break;
        order[rank] = best;
        held |= 1U << (unsigned)best;
        const vec3 dual = scale(column[best], 1 / dot(column[best], column[best]));
        step[best] = dot(miss, dual);
        miss = add_scaled(miss, -step[best], column[best]);
        for (int k = 0; k < PARAMETERS; ++k) {
            share[rank][k] = k == best ? 0 : dot(column[k], dual);
            column[k] = add_scaled(column[k], -share[rank][k], column[best]);
        }
    }
    for (int i = rank - 2; i >= 0; --i)
        for (int j = i + 1; j < rank; ++j)
            step[order[i]] -= share[i][order[j]] * step[order[j]];
}

/* The Gauss-Newton step, with each parameter held that would leave through a line it is on. Returns how far
 * the step moves the points. */
static double descent_step(const pair_context *ctx, const pair_jet *where, unsigned held,
                           double step[PARAMETERS])
{
    for (int k = 0; k < PARAMETERS; ++k)
        if (norm(pair_derivative(where, k)) * place_span_width(ctx, &where->at, k) <= 8 * ctx->limit.noise)
            held |= 1U << (unsigned)k;
    for (;;) {
        vec3 column[PARAMETERS];
        for (int k = 0; k < PARAMETERS; ++k)
            column[k] = scale(pair_derivative(where, k), k < 2 ? -1 : 1);
        solve_least_squares(column, sub(where->on[0].jet.point, where->on[1].jet.point), held, step);
        int blocked = NO_PARAMETER;
        double length = 0;
        for (int k = 0; k < PARAMETERS; ++k) {
            const joint *line = &context_axis(ctx, k)->joints[where->at.span[k] + (step[k] > 0)];
            if (step[k] != 0 && where->at.uv[k] == line->at && joint_is_special(line))
                blocked = k;
            length += fabs(step[k]) * norm(pair_derivative(where, k));
        }
        if (blocked == NO_PARAMETER)
            return length;
        held |= 1U << (unsigned)blocked;
    }
}

double ssi_solve_closest(pair_context *ctx, pair_jet *where, unsigned held)
{
    (void)ssi_hold_inside(ctx, &where->at);
    ssi_pair_at(ctx, &where->at, where);
    for (int i = 0; i < MAX_DESCENT_STEPS && pair_distance(where) > 2 * ctx->limit.noise; ++i) {
        double step[PARAMETERS];
        double length = descent_step(ctx, where, held, step);
        double fraction = 1;
        ++ctx->statistics.newton_steps;
        for (int k = 0; k < PARAMETERS; ++k)
            fraction = lesser(fraction, place_span_width(ctx, &where->at, k) / fabs(step[k]));
        pair_jet trial = *where;
        for (int halving = 0; !(pair_distance(&trial) < pair_distance(where)); ++halving) {
            if (halving == MAX_HALVINGS || !(fraction * length > ctx->limit.converged / 64))
                return pair_distance(where);
            trial.at = where->at;
            for (int k = 0; k < PARAMETERS; ++k)
                trial.at.uv[k] += fraction * step[k];
            (void)ssi_hold_inside(ctx, &trial.at);
            for (int side = 0; side < 2; ++side)
                if ((held & side_bits(side)) != side_bits(side))
                    ssi_pair_evaluate(ctx, &trial, side, 2);
            fraction /= 4;
        }
        *where = trial;
    }
    return pair_distance(where);
}

double ssi_solve_inside(pair_context *ctx, pair_jet *where, const height_function *order)
{
    const place free_place = where->at;
    if (!ssi_hold_inside(ctx, &where->at))
        return 0;
    const vec3 start = pair_middle(where);
    int side = 0;
    double furthest = 0;
    for (int k = 0; k < PARAMETERS; ++k) {
        const double beyond = fabs(where->at.uv[k] - free_place.uv[k]) * norm(pair_derivative(where, k));
        side = beyond > furthest ? k / 2 : side;
        furthest = greater(furthest, beyond);
    }
    /* The side that was further out stays on its line, at the height where that can be kept. */
    const int fixed = order->parameter;
    unsigned held = side_bits(side);
    if (fixed != NO_PARAMETER && fixed / 2 != side)
        held = 1U << (unsigned)fixed |
               1U << (unsigned)(2 * side + (where->at.uv[2 * side] == free_place.uv[2 * side]));
    (void)ssi_solve_closest(ctx, where, held);
    return distance(start, pair_middle(where));
}
