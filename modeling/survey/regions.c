#include "modeling/survey/regions.h"

#include "kernel/base/union_find.h"
#include "modeling/survey/newton.h"
#include "modeling/survey/subcurve.h"

#include <string.h>

enum {
    CHORDS_PER_SPAN = 4,
    DIRECTIONS = 4 /* +u, +v, -u and -v. */
};

/* Probes start this many of the curve's reaches from it, which is clear of the edge's tolerance, */
static const double FIRST_PROBE = 4;
/* and move out by this factor, up to a share of the smaller face. Surfaces that only touch part before that.
 */
static const double PROBE_GROWTH = 8;
static const double LAST_PROBE_SHARE = 0.02;

typedef struct side_probe {
    double depth; /* How far from the curve the faces were found to coincide. */
    bool parted;  /* Beyond that the surfaces part. */
    ssi_graph_overlap inside;
} side_probe;

/* A straight piece of a bounding curve in A's domain, with the overlap on its left. */
typedef struct bound_chord {
    double from[2], to[2];
    size_t curve;
} bound_chord;

typedef struct region_finder {
    pair_work *work;
    side_probe *probes; /* For each curve. */
    ARRAY_OF(bound_chord) chords;
    size_t *sets; /* Of vertices. */
} region_finder;

/* Steps from `uv`, round a closed axis if need be. False if that leaves the domain. */
static bool step_from(const ssi_surface *surface, const surface_frame *frame, vec3 move, double uv[2])
{
    double step[2];
    ssi_frame_step(frame, move, step);
    for (int k = 0; k < 2; ++k) {
        const surface_axis *axis = &surface->axes[k];
        const double period = axis_high(axis) - axis_low(axis);
        uv[k] += step[k];
        if (axis_is_closed(axis))
            uv[k] -= period * floor((uv[k] - axis_low(axis)) / period);
        else if (!(uv[k] > axis_low(axis) && uv[k] < axis_high(axis)))
            return false;
    }
    return true;
}

/* Looks to the left of the curve in A's domain for `sign` 1, and to the right for -1. */
static side_probe probe_side(const pair_work *work, const draft_curve *curve, double sign)
{
    const face_view *a = work->view[0];
    const face_view *b = work->view[1];
    const double t = share_of(&curve->curve.curve, 0.47); /* Off any place of symmetry. */
    const ssi_graph_vertex at = ssi_subcurve_vertex_at(&curve->curve, t, SSI_VERTEX_BORDER);
    const surface_frame frames[2] = {ssi_frame_at(a->surface, at.on_a), ssi_frame_at(b->surface, at.on_b)};
    double point[3];
    double tangent[3];
    ssi_spline_evaluate(&curve->curve.curve, t, point, tangent);
    const vec3 left = scale(unit(cross(frame_normal(&frames[0]), vec3_load(tangent))), sign);
    const double last = LAST_PROBE_SHARE * lesser(box_diagonal(a->box), box_diagonal(b->box));
    side_probe probe = {.inside.same_normal = dot(frame_normal(&frames[0]), frame_normal(&frames[1])) > 0};
    double depth = FIRST_PROBE * curve->reach;
    while (probe.depth < last) {
        ssi_graph_vertex next = at;
        if (!step_from(a->surface, &frames[0], scale(left, depth), next.on_a) || !view_holds(a, next.on_a) ||
            !step_from(b->surface, &frames[1], scale(left, depth), next.on_b))
            break;
        const vec3 on_a = ssi_frame_at(a->surface, next.on_a).point;
        const vec3 on_b = ssi_follow_foot(b->surface, on_a, work->tolerance, next.on_b);
        const surface_frame foot = ssi_frame_at(b->surface, next.on_b);
        probe.parted = fabs(dot(sub(on_a, on_b), frame_normal(&foot))) > 2 * work->tolerance;
        if (probe.parted || distance(on_a, on_b) > 2 * work->tolerance || !view_holds(b, next.on_b))
            break;
        probe.depth = depth;
        memcpy(probe.inside.on_a, next.on_a, sizeof next.on_a);
        memcpy(probe.inside.on_b, next.on_b, sizeof next.on_b);
        depth = lesser(depth * PROBE_GROWTH, last);
    }
    return probe;
}

static void add_chords(region_finder *finder, size_t index, bool on_left)
{
    const ssi_spline *pcurve = &finder->work->draft.curves.items[index].curve.on_a;
    vec3 last = curve_control(pcurve, 0);
    for (size_t span = pcurve->degree; span < pcurve->count; ++span) {
        const double *knots = pcurve->knots + span;
        for (int k = 1; k <= CHORDS_PER_SPAN && knots[1] > knots[0]; ++k) {
            const vec3 next = curve_point(pcurve, knots[0] + (knots[1] - knots[0]) * k / CHORDS_PER_SPAN);
            const vec3 from = on_left ? last : next;
            const vec3 to = on_left ? next : last;
            (void)ARRAY_PUSH(&finder->work->memory, finder->chords,
                             (bound_chord){{from.x, from.y}, {to.x, to.y}, index});
            last = next;
        }
    }
}

static void label_curve(region_finder *finder, size_t index)
{
    draft_curve *curve = &finder->work->draft.curves.items[index];
    const bool known = curve->curve.contact == SSI_CONTACT_OVERLAP;
    if (curve->dropped || (!known && !(curve->laid && curve->curve.contact == SSI_CONTACT_TANGENT)))
        return;
    const side_probe left = probe_side(finder->work, curve, 1);
    const side_probe right = probe_side(finder->work, curve, -1);
    const bool on_left = left.depth > 0 && right.depth > 0 && left.parted != right.parted
                             ? right.parted
                             : left.depth >= right.depth;
    const side_probe *probe = on_left ? &left : &right;
    if (probe->depth == 0 || (probe->parted && !known)) {
        curve->curve.contact = SSI_CONTACT_TANGENT;
        return;
    }
    curve->curve.contact = SSI_CONTACT_OVERLAP;
    finder->probes[index] = *probe;
    unite_sets(finder->sets, curve->curve.start, curve->curve.end);
    add_chords(finder, index, on_left);
}

static size_t set_of_chord(const region_finder *finder, const bound_chord *chord)
{
    return set_of(finder->sets, finder->work->draft.curves.items[chord->curve].curve.start);
}

/* Positive if a ray along axis k, in the sense `sign`, leaves the chord into the overlap. */
static double facing(const bound_chord *chord, int k, double sign)
{
    return sign * (k == 0 ? chord->from[1] - chord->to[1] : chord->to[0] - chord->from[0]);
}

static double middle_of(const bound_chord *chord, int k)
{
    return (chord->from[k] + chord->to[k]) / 2;
}

/* The chord at which a ray from the middle of `start` leaves the overlap, or NULL. */
static const bound_chord *cast_ray(const region_finder *finder, const bound_chord *start, int k, double sign)
{
    const surface_axis *axis = &finder->work->view[0]->surface->axes[k];
    const double level = middle_of(start, 1 - k);
    const bound_chord *best = NULL;
    double least = HUGE_VAL;
    for (size_t i = 0; i < finder->chords.count; ++i) {
        const bound_chord *chord = &finder->chords.items[i];
        if (facing(chord, k, sign) >= 0 || (chord->from[1 - k] > level) == (chord->to[1 - k] > level))
            continue;
        const double share = (level - chord->from[1 - k]) / (chord->to[1 - k] - chord->from[1 - k]);
        double ahead =
            sign * (chord->from[k] + share * (chord->to[k] - chord->from[k]) - middle_of(start, k));
        if (ahead < 0 && axis_is_closed(axis))
            ahead += axis_high(axis) - axis_low(axis);
        if (ahead >= 0 && ahead < least) {
            least = ahead;
            best = chord;
        }
    }
    return best;
}

/* A ray from the foremost chord of a loop ends on another loop of the same area, if there is one ahead. A
 * chord that faces the ray only by round-off would send it along the boundary. */
static void link_loops(region_finder *finder, int k, double sign, const bound_chord **foremost)
{
    const size_t vertex_count = finder->work->draft.vertices.count;
    for (size_t i = 0; i < vertex_count; ++i)
        foremost[i] = NULL;
    for (size_t i = 0; i < finder->chords.count; ++i) {
        const bound_chord *chord = &finder->chords.items[i];
        const bound_chord **best = &foremost[set_of_chord(finder, chord)];
        if (facing(chord, k, sign) > SOLVED_SHARE * fabs(facing(chord, 1 - k, 1)) &&
            (!*best || sign * middle_of(chord, k) > sign * middle_of(*best, k)))
            *best = chord;
    }
    for (size_t i = 0; i < vertex_count; ++i) {
        const bound_chord *hit = foremost[i] ? cast_ray(finder, foremost[i], k, sign) : NULL;
        if (hit)
            unite_sets(finder->sets, i, set_of_chord(finder, hit));
    }
}

/* Each overlap takes the inner point that is farthest from its curve. */
static void add_overlaps(region_finder *finder, size_t *overlap_of, double *depths)
{
    pair_draft *draft = &finder->work->draft;
    for (size_t i = 0; i < draft->vertices.count; ++i)
        overlap_of[i] = SSI_NO_INDEX;
    for (size_t i = 0; i < draft->curves.count; ++i) {
        draft_curve *curve = &draft->curves.items[i];
        if (curve->dropped || curve->curve.contact != SSI_CONTACT_OVERLAP)
            continue;
        const side_probe *probe = &finder->probes[i];
        const size_t set = set_of(finder->sets, curve->curve.start);
        if (overlap_of[set] == SSI_NO_INDEX) {
            if (!ARRAY_PUSH(&finder->work->memory, draft->overlaps, probe->inside))
                return;
            overlap_of[set] = draft->overlaps.count - 1;
        }
        curve->overlap = overlap_of[set];
        if (probe->depth > depths[set]) {
            depths[set] = probe->depth;
            draft->overlaps.items[curve->overlap] = probe->inside;
        }
    }
}

void ssi_find_face_overlaps(pair_work *work)
{
    arena *memory = &work->memory;
    const size_t vertex_count = work->draft.vertices.count;
    region_finder finder = {.work = work,
                            .probes = ssi_arena_take(memory, work->draft.curves.count, sizeof(side_probe)),
                            .sets = make_sets(memory, vertex_count)};
    const bound_chord **foremost = ssi_arena_take(memory, vertex_count, sizeof(bound_chord *));
    size_t *overlap_of = ssi_arena_take(memory, vertex_count, sizeof *overlap_of);
    double *depths = ssi_arena_take_zeroed(memory, vertex_count, sizeof *depths);
    if (!finder.probes || !finder.sets || !foremost || !overlap_of || !depths)
        return;
    for (size_t i = 0; i < work->draft.curves.count; ++i)
        label_curve(&finder, i);
    for (int direction = 0; direction < DIRECTIONS; ++direction)
        link_loops(&finder, direction % 2, direction < 2 ? 1 : -1, foremost);
    add_overlaps(&finder, overlap_of, depths);
}
