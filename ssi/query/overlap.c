/* Two polynomials that agree on an interval agree everywhere, so an overlap can begin and end only at an
 * anchor: a knot or end of either curve, or a side of a patch. A zone is an overlap if its outermost anchors
 * span most of it. That also puts its ends at the true places, not where the gap outgrows the tolerance. */
#include "ssi/query/describe.h"

enum {
    STEPS_PER_SEGMENT = 16, /* For the watch, as is the next. */
    STEPS_PER_PIECE = 256,
    CHORDS_PER_SEGMENT = 4 /* Lengths are only compared, so a few per cent of error does no harm. */
};

/* In tolerances: the length that an interval must exceed. The zone of a single point is four long, and round
 * a cusp or a repeated point the pieces that are listed both ways make a false interval of up to twice that.
 */
static const double LEAST_LENGTH = 16;

/* Round a crossing or a simple tangency, the part within one tolerance is at most sqrt(2 / 2.5) of the
 * zone. Anchors that span this share of a zone therefore mark an overlap, however short it is. */
static const double SHARP_SHARE = 0.9;

/* Operands that part smoothly leave a long flank. Then half the zone is enough, if that is more than this
 * many times tangency_length(), twice the zone of a simple tangency. */
static const double SMOOTH_SHARE = 0.5;
static const double TANGENCY_LENGTHS = 8;

/* An overlap may lack an anchor: A can leave a patch along its side, or turn back in mid segment. Places
 * with a gap below this many tolerances then serve, if they span EXACT_SHARE of the interval. At a tangency
 * of order 25 they span (1 / 1536)^(1 / 25) = 0.75 of it. */
static const double EXACT_GAP = 1.0 / 1024;
static const double EXACT_SHARE = 0.8;

/* A that meets a patch's side at a sine below this runs along it, and crosses it at no definite place. */
static const double LEAST_CROSSING_SINE = 1e-3;

typedef struct anchor_range {
    double zone[2]; /* The interval's positions. */
    bool found;
    meeting ends[2];
} anchor_range;

double ssi_length_between(const query_pair *pair, double from, double to)
{
    double length = 0;
    for (int segment = (int)from; segment < to && ssi_query_goes_on(pair->context, STEPS_PER_SEGMENT);
         ++segment) {
        const bezier_net net = operand_net(&pair->a, segment);
        const net_window part = {{greater(from - segment, 0), 0}, {lesser(to - segment, 1), 0}};
        vec3 previous = net_jet(&net, part.low[0], 0, 0).point;
        for (int chord = 1; chord <= CHORDS_PER_SEGMENT; ++chord) {
            const vec3 next =
                net_jet(&net, window_at(&part, 0, (double)chord / CHORDS_PER_SEGMENT), 0, 0).point;
            length += distance(previous, next);
            previous = next;
        }
    }
    return length;
}

static double anchored_length(const query_pair *pair, const anchor_range *range)
{
    return range->found ? ssi_length_between(pair, meeting_position(&range->ends[0]),
                                             meeting_position(&range->ends[1]))
                        : 0;
}

/* Of two anchors at one place on A, the one with the smaller gap has the truer foot. */
static void add_anchor(anchor_range *range, const meeting *anchor, double greatest_gap)
{
    const double position = meeting_position(anchor);
    if (!(anchor->foot.distance <= greatest_gap && position >= range->zone[0] && position <= range->zone[1]))
        return;
    for (int end = 0; end < 2; ++end) {
        const meeting *old = &range->ends[end];
        const double gain = range->found ? (position - meeting_position(old)) * (end == 0 ? -1 : 1) : 1;
        if (gain > 0 || (gain >= 0 && anchor->foot.distance < old->foot.distance))
            range->ends[end] = *anchor;
    }
    range->found = true;
}

static void add_piece_ends(const query_pair *pair, const close_piece *piece, bool knots_only,
                           double greatest_gap, anchor_range *range)
{
    for (int end = 0; end < 2; ++end) {
        if (knots_only && piece->range[end] != end)
            continue;
        const meeting anchor = ssi_meet_at(pair, piece, piece->range[end], NULL);
        add_anchor(range, &anchor, greatest_gap);
    }
}

static bool crosses_side(const meeting *place)
{
    return norm(ssi_part_across(&place->foot.jet, place->foot.held, place->velocity)) >
           LEAST_CROSSING_SINE * norm(place->velocity);
}

/* Adds the place where the piece passes the side of B's net on which parameter `fixed` equals `side`. */
static void add_side_crossing(const query_pair *pair, const close_piece *piece, int fixed, int side,
                              anchor_range *range)
{
    net_window edge = whole_window(&pair->b.first);
    edge.low[fixed] = edge.high[fixed] = side;
    const meeting start = ssi_meet_at(pair, piece, piece_middle(piece), &edge);
    const meeting anchor = ssi_meet_closest(pair, start, (const double[2]){0, 1}, &edge);
    if (crosses_side(&anchor))
        add_anchor(range, &anchor, pair->context->options.tolerance);
}

static void add_piece_anchors(const query_pair *pair, const close_piece *piece, anchor_range *range)
{
    add_piece_ends(pair, piece, true, pair->context->options.tolerance, range);
    for (int i = 0; i < net_dimension(&pair->b.first); ++i) {
        if (piece->cover.low[i] <= 0)
            add_side_crossing(pair, piece, i, 0, range);
        if (piece->cover.high[i] >= 1)
            add_side_crossing(pair, piece, i, 1, range);
    }
}

/* Only the outermost anchors matter, so the pieces between those found so far are passed over. */
static void find_anchors(const query_pair *pair, piece_list interval, anchor_range *range)
{
    for (size_t index = 0; index < interval.count && ssi_query_goes_on(pair->context, STEPS_PER_PIECE);
         ++index) {
        if (range->found && piece_position(&interval.items[index], 0) > meeting_position(&range->ends[0]))
            break;
        add_piece_anchors(pair, &interval.items[index], range);
    }
    for (size_t index = interval.count; range->found && index > 0; --index)
        if (piece_position(&interval.items[index - 1], 1) >= meeting_position(&range->ends[1]))
            add_piece_anchors(pair, &interval.items[index - 1], range);
}

static void anchor_interval(const query_pair *pair, piece_list interval, double length, anchor_range *range)
{
    find_anchors(pair, interval, range);
    if (anchored_length(pair, range) >= EXACT_SHARE * length)
        return;
    anchor_range wider = *range;
    for (size_t index = 0; index < interval.count && ssi_query_goes_on(pair->context, STEPS_PER_PIECE);
         ++index)
        add_piece_ends(pair, &interval.items[index], false, EXACT_GAP * pair->context->options.tolerance,
                       &wider);
    if (anchored_length(pair, &wider) >= EXACT_SHARE * length)
        *range = wider;
}

static ssi_hit overlap_hit(const query_pair *pair, const anchor_range *range)
{
    ssi_hit hit = {.kind = SSI_HIT_OVERLAP,
                   .same_direction = !pair->b.surface && !range->ends[0].piece->reversed};
    for (int end = 0; end < 2; ++end) {
        ssi_meeting_store(pair, &range->ends[end], end, &hit);
        hit.zone[end] = ssi_position_parameter(pair, range->zone[end]);
    }
    return hit;
}

bool ssi_describe_overlap(const query_pair *pair, piece_list zone, hit_array *hits)
{
    const double tolerance = pair->context->options.tolerance;
    const size_t earlier_hits = hits->count;
    double total = 0;
    double anchored = 0;
    while (zone.count > 0) {
        const piece_list interval = ssi_take_interval(&zone);
        anchor_range range = {.found = false};
        ssi_interval_positions(interval, range.zone);
        const double length = ssi_length_between(pair, range.zone[0], range.zone[1]);
        if (length <= LEAST_LENGTH * tolerance)
            continue;
        total += length;
        anchor_interval(pair, interval, length, &range);
        const double between = anchored_length(pair, &range);
        if (between > LEAST_LENGTH * tolerance &&
            ARRAY_PUSH(&pair->context->memory, *hits, overlap_hit(pair, &range)))
            anchored += between;
    }
    if (anchored > 0 &&
        (anchored >= SHARP_SHARE * total ||
         (anchored >= SMOOTH_SHARE * total && anchored > TANGENCY_LENGTHS * tangency_length(pair))))
        return true;
    hits->count = earlier_hits;
    return false;
}
