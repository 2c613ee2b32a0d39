/* A zone that is no overlap is one point: where A runs parallel to B if it does, else where it is nearest.
 * The gap cannot place a tangency well, since it changes there by less than its own round-off. */
#include "ssi/query/describe.h"

#include <float.h>

enum {
    GOLDEN_STEPS = 60 /* They narrow a piece to 3e-13 of its length. */
};

static const double GOLDEN_SHARE = 0.38196601125010515; /* (3 - sqrt 5) / 2 */

/* A derivative below this many times the round-off in a point has less than eight digits of direction. */
static const double STILL_SPEED = 1e7;

/* Where a net stands still, its direction is read this share of the way to its middle: about sqrt(epsilon),
 * which balances the turn over that step against round-off. */
static const double NUDGE = 3e-8;

/* The round-off in a sine. */
static const double SINE_NOISE = 64 * DBL_EPSILON;

typedef struct slope_sample {
    meeting place;
    vec3 slope; /* The part of A's unit tangent that leaves B's tangent line or plane. */
    double sine;
    double rank; /* The sine, or more where it is uncertain. The least marks the tangency. */
} slope_sample;

/* The slope at a piece's ends and middle. */
typedef struct slope_survey {
    slope_sample least;
    bool reverses; /* So it has a zero between two of them. */
    bool varies;   /* By a factor of two or more, so it may have one beside the least. */
} slope_survey;

/* The first derivatives of a net, read just beside a pole or a stationary end. Then `uncertainty`, an angle,
 * rises to the turn over that step. */
static surface_jet directions_near(const bezier_net *net, double u, double v, double *uncertainty)
{
    const surface_jet jet = net_jet(net, u, v, 1);
    const double least = STILL_SPEED * net->noise;
    if (norm(jet.du) > least && (net_dimension(net) == 1 || norm(jet.dv) > least))
        return jet;
    *uncertainty = NUDGE;
    return net_jet(net, u + NUDGE * (1 - 2 * u), v + NUDGE * (1 - 2 * v), 1);
}

static slope_sample slope_of(const query_pair *pair, meeting place)
{
    const bezier_net a = operand_net(&pair->a, place.piece->segment);
    const bezier_net b = operand_net(&pair->b, place.piece->patch);
    double uncertainty = 0;
    const vec3 tangent = unit(directions_near(&a, place.s, 0, &uncertainty).du);
    const surface_jet jet = directions_near(&b, place.foot.uv[0], place.foot.uv[1], &uncertainty);
    const bool unused[2] = {false, net_dimension(&b) == 1};
    slope_sample sample = {place, ssi_part_across(&jet, unused, tangent), 1, 1};
    if (!(dot(tangent, tangent) > 0))
        return sample; /* A segment that is a single point is parallel to nothing. */
    sample.sine = sample.rank = norm(sample.slope) + uncertainty;
    /* A foot that a side or a pole holds back keeps its tangents while A moves on. That slip counts against
     * it, so that a true foot on the next net wins: a tolerance of it as much as a tangency's slope. */
    if (place.foot.held[0] || (place.foot.held[1] && !unused[1]) || uncertainty > 0) {
        const vec3 gap = sub(place.point, place.foot.jet.point);
        sample.rank += distance(gap, ssi_part_across(&jet, unused, gap)) / tangency_length(pair);
    }
    return sample;
}

static slope_sample slope_at(const query_pair *pair, const close_piece *piece, double s)
{
    return slope_of(pair, ssi_meet_at(pair, piece, s, NULL));
}

static meeting closest_in_piece(const query_pair *pair, const close_piece *piece)
{
    return ssi_meet_closest(pair, ssi_meet_at(pair, piece, piece_middle(piece), NULL), piece->range, NULL);
}

static meeting find_closest(const query_pair *pair, piece_list zone)
{
    const close_piece *likeliest = zone.items;
    for (size_t index = 1; index < zone.count; ++index)
        if (zone.items[index].gap < likeliest->gap)
            likeliest = &zone.items[index];
    meeting best = closest_in_piece(pair, likeliest);
    const double noise = pair->a.first.noise + pair->b.first.noise;
    for (size_t index = 0; index < zone.count && best.foot.distance > noise; ++index) {
        const close_piece *piece = &zone.items[index];
        if (piece == likeliest || piece->least_gap >= best.foot.distance)
            continue;
        const meeting other = closest_in_piece(pair, piece);
        if (other.foot.distance < best.foot.distance)
            best = other;
    }
    return best;
}

/* Golden section search. */
static slope_sample flattest_in_piece(const query_pair *pair, const close_piece *piece)
{
    double near = piece->range[0];
    double far = piece->range[1];
    slope_sample best = slope_at(pair, piece, near + GOLDEN_SHARE * (far - near));
    for (int step = 0; step < GOLDEN_STEPS && fabs(far - near) > DBL_EPSILON; ++step) {
        const slope_sample trial = slope_at(pair, piece, best.place.s + GOLDEN_SHARE * (far - best.place.s));
        if (trial.rank < best.rank) {
            near = best.place.s;
            best = trial;
        } else {
            far = near;
            near = trial.place.s;
        }
    }
    return best;
}

static slope_survey survey_piece(const query_pair *pair, const close_piece *piece)
{
    const slope_sample samples[3] = {slope_at(pair, piece, piece->range[0]),
                                     slope_at(pair, piece, piece_middle(piece)),
                                     slope_at(pair, piece, piece->range[1])};
    slope_survey survey = {.least = samples[0]};
    double greatest = samples[0].rank;
    for (int k = 1; k < 3; ++k) {
        greatest = greater(greatest, samples[k].rank);
        if (samples[k].rank < survey.least.rank)
            survey.least = samples[k];
        if (dot(samples[k - 1].slope, samples[k].slope) < -square(SINE_NOISE))
            survey.reverses = true;
    }
    survey.varies = greatest > 2 * survey.least.rank + SINE_NOISE;
    return survey;
}

static slope_sample flatter(slope_sample a, slope_sample b)
{
    return b.rank < a.rank ? b : a;
}

static slope_sample find_flattest(const query_pair *pair, piece_list zone)
{
    slope_sample best = survey_piece(pair, zone.items).least;
    for (size_t index = 1; index < zone.count; ++index)
        best = flatter(best, survey_piece(pair, &zone.items[index]).least);
    /* Pieces share their ends, so the least sample is matched on both its sides, if not to the last bit. */
    const double promising = 2 * best.rank + SINE_NOISE;
    for (size_t index = 0; index < zone.count && best.rank > DBL_EPSILON; ++index) {
        const slope_survey survey = survey_piece(pair, &zone.items[index]);
        if (survey.reverses || (survey.varies && survey.least.rank <= promising))
            best = flatter(best, flattest_in_piece(pair, &zone.items[index]));
    }
    return best;
}

/* Widens a range of positions over the runs that it touches. */
static void grow_over_intervals(piece_list zone, double range[2])
{
    for (piece_list rest = zone; rest.count > 0;) {
        double interval[2];
        ssi_interval_positions(ssi_take_interval(&rest), interval);
        if (interval[0] <= range[1] && interval[1] >= range[0] &&
            (interval[0] < range[0] || interval[1] > range[1])) {
            range[0] = lesser(range[0], interval[0]);
            range[1] = greater(range[1], interval[1]);
            rest = zone;
        }
    }
}

bool ssi_describe_point(const query_pair *pair, piece_list zone, ssi_hit *hit)
{
    const double tolerance = pair->context->options.tolerance;
    const slope_sample closest = slope_of(pair, find_closest(pair, zone));
    const slope_sample flattest = flatter(closest, find_flattest(pair, zone));
    double range[2] = {meeting_position(&closest.place), meeting_position(&closest.place)};
    grow_over_intervals(zone, range);
    /* Parallel means that the slope would not open a gap of one tolerance over the zone's length, nor over
     * that of a simple tangency. */
    const double length = greater(ssi_length_between(pair, range[0], range[1]), tangency_length(pair));
    const bool tangent = flattest.sine < 1 && flattest.sine * length <= tolerance;
    const bool move =
        tangent && flattest.place.foot.distance <= tolerance && 2 * flattest.rank + SINE_NOISE < closest.rank;
    const meeting *place = move ? &flattest.place : &closest.place;
    if (!(place->foot.distance <= tolerance))
        return false;
    range[0] = range[1] = meeting_position(place);
    grow_over_intervals(zone, range);
    *hit = (ssi_hit){.kind = tangent ? SSI_HIT_TANGENT : SSI_HIT_CROSSING};
    for (int end = 0; end < 2; ++end) {
        ssi_meeting_store(pair, place, end, hit);
        hit->zone[end] = ssi_position_parameter(pair, range[end]);
    }
    return true;
}
