#include "ssi/march/turns.h"

#include "ssi/march/interval.h"

static void add_turn(pair_context *ctx, turn_list *turns, double t, int parameter)
{
    const ssi_turn turn = {t, (size_t)parameter / 2, (size_t)parameter % 2};
    if (!ARRAY_PUSH(&ctx->memory, *turns, turn))
        return;
    for (size_t i = turns->count - 1; i > 0 && turns->items[i - 1].t > t; --i) {
        turns->items[i] = turns->items[i - 1];
        turns->items[i - 1] = turn;
    }
}

/* The fitted extremum is only a guess. Where the surfaces cross, one Newton step on the true curve's
 * derivative gives how far along the turn is. */
static double distance_to_turn(pair_context *ctx, const fit_sample *guess, int k)
{
    pair_jet where = ssi_pair_of(ctx, guess->value + FIT_EXTRA);
    const height_function order = {NO_PARAMETER, vec3_load(guess->first)};
    fit_sample exact;
    if (!ssi_solve_crossing(ctx, &where, &order, dot(order.axis, vec3_load(guess->value)), 0) ||
        norm(pair_crossing(&where)) <= STEEP_SLOPE ||
        !ssi_sample_curve(&where, dot(pair_crossing(&where), order.axis) > 0 ? 1 : -1, &exact))
        return 0;
    const double step = -exact.first[FIT_EXTRA + k] / exact.second[FIT_EXTRA + k];
    /* At a kink, or where the extremum is flat, the step leads off by more than the fit can have erred. */
    return fabs(step * exact.first[FIT_EXTRA + k]) * norm(pair_derivative(&where, k)) <= ctx->limit.fit &&
                   fabs(step) <= 1024 * ctx->limit.fit
               ? step
               : 0;
}

static void follow(pair_context *ctx, turn_watch *turns, int k, const fit_span *span, double t, double speed)
{
    zigzag *walk = &turns->parameter[k];
    double value = span->point[FIT_DEGREE][FIT_EXTRA + k];
    fit_sample sample = {0};
    if (t < 1) {
        ssi_span_sample(span, t, &sample);
        value = sample.value[FIT_EXTRA + k];
    }
    walk->last = value;
    const double change = value - (walk->heading == 0 ? walk->start : walk->extreme);
    if (change * walk->heading <= 0) {
        if (fabs(change) * speed <= ctx->limit.speck)
            return;
        if (walk->heading == 0) {
            walk->first_heading = change > 0 ? 1 : -1;
        } else {
            const bool is_inner = norm(vec3_load(walk->sample.first)) > 0;
            const double at = walk->extreme_at + (is_inner ? distance_to_turn(ctx, &walk->sample, k) : 0);
            add_turn(ctx, &turns->found, clamp(at, 0, turns->length + span->length), k);
        }
        walk->heading = change > 0 ? 1 : -1;
    }
    walk->extreme = value;
    walk->extreme_at = turns->length + t * span->length;
    walk->sample = sample;
}

void ssi_watch_turns(pair_context *ctx, turn_watch *turns, const fit_span *span)
{
    const pair_jet middle = ssi_pair_of(ctx, span->point[FIT_DEGREE / 2] + FIT_EXTRA);
    for (int k = 0; k < PARAMETERS; ++k) {
        if (turns->length == 0)
            turns->parameter[k].start = span->point[0][FIT_EXTRA + k];
        double t[FIT_DEGREE];
        const int count = ssi_span_extrema(span, FIT_EXTRA + k, t);
        t[count] = 1;
        for (int j = 0; j <= count; ++j)
            follow(ctx, turns, k, span, t[j], norm(pair_derivative(&middle, k)));
    }
    turns->length += span->length;
}

void ssi_close_turns(pair_context *ctx, turn_watch *turns)
{
    for (int k = 0; k < PARAMETERS; ++k) {
        const zigzag *walk = &turns->parameter[k];
        if (walk->last == walk->start && walk->heading != walk->first_heading)
            add_turn(ctx, &turns->found, 0, k);
    }
}
