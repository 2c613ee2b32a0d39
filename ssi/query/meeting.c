#include "ssi/query/meeting.h"

enum {
    MAX_STEPS = 48,   /* Enough for linear convergence to a point where A stands still. */
    MAX_HALVINGS = 10 /* Of one step. */
};

static meeting meet_from(const query_pair *pair, const close_piece *piece, double s, const net_window *limits,
                         const double start[2])
{
    const bezier_net a = operand_net(&pair->a, piece->segment);
    const bezier_net b = operand_net(&pair->b, piece->patch);
    const net_window whole = whole_window(&b);
    const surface_jet jet = net_jet(&a, s, 0, 1);
    return (meeting){piece, s, jet.point, jet.du,
                     ssi_find_foot(&b, limits ? limits : &whole, jet.point, start)};
}

meeting ssi_meet_at(const query_pair *pair, const close_piece *piece, double s, const net_window *limits)
{
    return meet_from(pair, piece, s, limits, piece->uv);
}

vec3 ssi_part_across(const surface_jet *jet, const bool held[2], vec3 vector)
{
    const vec3 none = {0, 0, 0};
    const vec3 first = held[0] ? none : unit(jet->du);
    const vec3 second = held[1] ? none : unit(add_scaled(jet->dv, -dot(jet->dv, first), first));
    return add_scaled(add_scaled(vector, -dot(vector, first), first), -dot(vector, second), second);
}

/* The gap changes at the rate of the part of A's velocity that the foot cannot follow. */
static vec3 gap_rate(const meeting *place)
{
    return ssi_part_across(&place->foot.jet, place->foot.held, place->velocity);
}

/* Half the rate at which the square of the gap falls. */
static double gap_descent(const meeting *place)
{
    return dot(sub(place->foot.jet.point, place->point), gap_rate(place));
}

/* At e from a least gap g, the gap is g + e^2 / 2g. That sinks into round-off long before e does, so from
 * there on the descent, which is linear in e, decides. */
static bool is_closer(const meeting *trial, const meeting *place, double noise)
{
    return trial->foot.distance < place->foot.distance ||
           (trial->foot.distance <= place->foot.distance + noise &&
            fabs(gap_descent(trial)) < fabs(gap_descent(place)) / 2);
}

/* Gauss's step. */
static bool step_closer(const query_pair *pair, meeting *place, const double range[2],
                        const net_window *limits)
{
    const vec3 rate = gap_rate(place);
    if (!(dot(rate, rate) > 0))
        return false;
    const double ideal = gap_descent(place) / dot(rate, rate);
    double s = clamp(place->s + ideal, range[0], range[1]);
    const double noise = pair->a.first.noise + pair->b.first.noise;
    for (int halving = 0; halving < MAX_HALVINGS && fabs(s - place->s) * norm(rate) > noise; ++halving) {
        const meeting trial = meet_from(pair, place->piece, s, limits, place->foot.uv);
        if (is_closer(&trial, place, noise)) {
            *place = trial;
            return true;
        }
        s = (s + place->s) / 2;
    }
    return false;
}

meeting ssi_meet_closest(const query_pair *pair, meeting start, const double range[2],
                         const net_window *limits)
{
    int steps = 0;
    while (steps < MAX_STEPS && step_closer(pair, &start, range, limits))
        ++steps;
    return start;
}

void ssi_meeting_store(const query_pair *pair, const meeting *place, int end, ssi_hit *hit)
{
    double on_a[2];
    ssi_operand_parameters(&pair->a, place->piece->segment, (const double[2]){place->s, 0}, on_a);
    ssi_operand_parameters(&pair->b, place->piece->patch, place->foot.uv, hit->on_b[end]);
    vec3_store(add(place->point, pair->a.origin), hit->xyz[end]);
    hit->on_a[end] = on_a[0];
    hit->gap = greater(hit->gap, place->foot.distance);
}

double ssi_position_parameter(const query_pair *pair, double position)
{
    const int segment = (int)lesser(position, pair->a.chain.segments - 1);
    double parameter[2];
    ssi_operand_parameters(&pair->a, segment, (const double[2]){position - segment, 0}, parameter);
    return parameter[0];
}
