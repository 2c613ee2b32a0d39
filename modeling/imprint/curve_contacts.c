#include "modeling/imprint/curve_contacts.h"

#include "modeling/imprint/steep.h"

/* In reaches: a shorter overlap than this is a point. */
static const double LEAST_OVERLAP = 16;

typedef struct segment {
    vec3 start, direction;
    double length;
    double low, rate; /* The curve's parameter is low + rate * distance from the start. */
} segment;

static segment segment_of(const ssi_spline *spline)
{
    const vec3 start = curve_control(spline, 0);
    const vec3 chord = sub(curve_control(spline, spline->count - 1), start);
    const double length = norm(chord);
    return (segment){start, scale(chord, 1 / length), length, curve_low(spline),
                     (curve_high(spline) - curve_low(spline)) / length};
}

static vec3 segment_point(const segment *line, double along)
{
    return add_scaled(line->start, along, line->direction);
}

static double segment_foot(const segment *line, vec3 point)
{
    return clamp(dot(sub(point, line->start), line->direction), 0, line->length);
}

static double segment_gap(const segment *line, vec3 point)
{
    return distance(segment_point(line, segment_foot(line, point)), point);
}

/* Without this closed form, the contacts in a flush Boolean of a boxy part take 9 times the instructions. */
static bool meet_segments(const segment *a, const segment *b, double reach, curve_contact *contact)
{
    const double ends[2] = {segment_foot(a, b->start), segment_foot(a, segment_point(b, b->length))};
    const double shadow[2] = {lesser(ends[0], ends[1]), greater(ends[0], ends[1])};
    const double gaps[2] = {segment_gap(b, segment_point(a, shadow[0])),
                            segment_gap(b, segment_point(a, shadow[1]))};
    const bool overlap = shadow[1] - shadow[0] > LEAST_OVERLAP * reach &&
                         greater(gaps[0], gaps[1]) <= CONTACT_GAP * reach &&
                         lesser(gaps[0], gaps[1]) <= reach;
    double along[2] = {shadow[0], shadow[1]};
    double spread = CONTACT_GAP * reach;
    if (!overlap) {
        /* The nearest point of the endless lines, held to each segment in turn, is that of the segments. */
        const vec3 normal = cross(a->direction, b->direction);
        const double sine_squared = dot(normal, normal);
        const double free =
            sine_squared > 0 ? dot(cross(sub(b->start, a->start), b->direction), normal) / sine_squared : 0;
        const vec3 on_b = segment_point(b, segment_foot(b, segment_point(a, clamp(free, 0, a->length))));
        along[0] = along[1] = segment_foot(a, on_b);
        if (distance(segment_point(a, along[0]), on_b) > reach)
            return false;
        spread = sine_squared > 0 ? spread / sqrt(sine_squared) : a->length;
    }
    contact->kind = overlap ? SSI_HIT_OVERLAP : SSI_HIT_CROSSING;
    for (int end = 0; end < 2; ++end) {
        contact->t[end] = a->low + a->rate * along[end];
        contact->s[end] = b->low + b->rate * segment_foot(b, segment_point(a, along[end]));
    }
    contact->zone[0] = a->low + a->rate * greater(along[0] - spread, shadow[0] - CONTACT_GAP * reach);
    contact->zone[1] = a->low + a->rate * lesser(along[1] + spread, shadow[1] + CONTACT_GAP * reach);
    return true;
}

ssi_status ssi_find_contacts(const ssi_spline *first, const ssi_spline *second, const ssi_options *options,
                             arena *memory, contact_list *found)
{
    const double reach = options->tolerance;
    found->count = 0;
    if (curve_is_linear(first) && curve_is_linear(second)) {
        const segment a = segment_of(first);
        const segment b = segment_of(second);
        curve_contact contact;
        return !meet_segments(&a, &b, reach, &contact) || ARRAY_PUSH(memory, *found, contact) ? SSI_OK
                                                                                              : SSI_NO_MEMORY;
    }
    if (ssi_find_steep_contacts(first, second, reach, memory, found))
        return SSI_OK;
    found->count = 0;
    if (memory->failed)
        return SSI_NO_MEMORY;
    ssi_hits *hits = NULL;
    ssi_status status = ssi_intersect_curves(first, second, options, &hits, NULL);
    for (size_t i = 0; hits && i < ssi_hits_count(hits); ++i) {
        const ssi_hit *hit = ssi_hits_item(hits, i);
        const curve_contact contact = {hit->kind,
                                       {hit->on_a[0], hit->on_a[1]},
                                       {hit->on_b[0][0], hit->on_b[1][0]},
                                       {hit->zone[0], hit->zone[1]}};
        if (!ARRAY_PUSH(memory, *found, contact))
            status = SSI_NO_MEMORY;
    }
    ssi_hits_free(hits);
    return status == SSI_BAD_INPUT ? SSI_INCOMPLETE : status;
}
