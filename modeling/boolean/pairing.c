#include "modeling/boolean/steps.h"

#include "kernel/base/sort.h"
#include "modeling/imprint/on_face.h"

/* Of the smallest face round an edge: how far out faces are compared, so that curvature parts those that
 * are tangent by more than their normals' noise. */
static const double PROBE_SHARE = 1e-3;

typedef struct edge_use {
    size_t segment;
    size_t piece;
    ssi_coedge *coedge;
    bool forward; /* The face is to the left of the segment, seen from outside. */
    bool paired;
    double angle;
} edge_use;

typedef ARRAY_OF(edge_use) use_list;

static int compare_uses(const void *a, const void *b)
{
    const edge_use *first = a, *second = b;
    if (first->segment != second->segment)
        return first->segment < second->segment ? -1 : 1;
    if (first->angle != second->angle)
        return first->angle < second->angle ? -1 : 1;
    if (first->piece != second->piece)
        return first->piece < second->piece ? -1 : 1;
    return (int)first->forward - (int)second->forward;
}

static bool list_uses(imprint *work, size_t index, use_list *uses)
{
    const imprint_piece *piece = &work->pieces.items[index];
    for (size_t i = 0; i < piece->coedge_count; ++i) {
        ssi_coedge *coedge = &piece->coedges[i];
        const edge_use use = {coedge->edge, index, coedge, coedge->reversed == piece->region.reversed,
                              false,        0};
        if (coedge->edge != SSI_NO_INDEX && !ARRAY_PUSH(&work->memory, *uses, use))
            return false;
    }
    return true;
}

/* The chord from an edge into a face, at right angles to the edge: d + (length / 2) II(d, d) n. */
static vec3 chord_into(const ssi_face *face, const edge_use *use, double t, vec3 tangent, double length)
{
    double uv[2];
    ssi_spline_evaluate(&use->coedge->pcurve, t, uv, NULL);
    const surface_jet jet = ssi_surface_jet_at(face->surface, uv, 2);
    const vec3 n = cross(jet.du, jet.dv);
    const vec3 inward = scale(unit(cross(n, tangent)), use->coedge->reversed ? -1 : 1);
    const double du = dot(cross(inward, jet.dv), n) / dot(n, n),
                 dv = dot(cross(jet.du, inward), n) / dot(n, n);
    const vec3 bend = add_scaled(add_scaled(scale(jet.duu, du * du), 2 * du * dv, jet.duv), dv * dv, jet.dvv);
    return add_scaled(inward, length / 2 * dot(bend, n) / dot(n, n), n);
}

static void sort_round_edge(const imprint *work, edge_use *uses, size_t count)
{
    const ssi_spline *curve = &work->segments.items[uses[0].segment].curve;
    const double t = curve_parameter(curve, GOLDEN_SHARE);
    const vec3 tangent = unit(curve_tangent(curve, t));
    const vec3 x = perpendicular(tangent), y = cross(tangent, x);
    double size = HUGE_VAL;
    for (size_t i = 0; i < count; ++i)
        size = lesser(size, box_diagonal(face_box(&work->pieces.items[uses[i].piece].region)));
    for (size_t i = 0; i < count; ++i) {
        const vec3 chord =
            chord_into(&work->pieces.items[uses[i].piece].region, &uses[i], t, tangent, PROBE_SHARE * size);
        const double angle = atan2(dot(chord, y), dot(chord, x));
        uses[i].angle = isfinite(angle) ? angle : 0;
    }
    sort_items(uses, count, sizeof *uses, compare_uses);
}

/* Turning about the segment by the right-hand rule, material starts at a backward use and ends at the next
 * forward one. */
static bool separate_pairs(imprint *work, edge_use *uses, size_t count)
{
    sort_round_edge(work, uses, count);
    for (size_t step = 1; step < count; ++step)
        for (size_t i = 0; i < count; ++i) {
            edge_use *start = &uses[i], *end = &uses[(i + step) % count];
            if (start->paired || end->paired || start->forward || !end->forward)
                continue;
            const imprint_segment copy = work->segments.items[start->segment];
            start->paired = end->paired = true;
            start->coedge->edge = end->coedge->edge = work->segments.count;
            if (!ARRAY_PUSH(&work->memory, work->segments, copy))
                return false;
        }
    return true;
}

static bool fail_unpaired(imprint *work, const edge_use *use)
{
    const imprint_segment *segment = &work->segments.items[use->segment];
    const size_t face = work->pieces.items[use->piece].face;
    return ssi_imprint_fail(work, face, ssi_imprint_other_face(work, use->segment, face),
                            curve_middle(&segment->curve), "an edge of the result has no partner");
}

bool ssi_boolean_pair_edges(imprint *work)
{
    use_list uses = {0};
    for (size_t i = 0; i < work->pieces.count; ++i)
        if (work->pieces.items[i].kept && !list_uses(work, i, &uses))
            return false;
    sort_items(uses.items, uses.count, sizeof *uses.items, compare_uses);
    for (size_t first = 0, last = 0; first < uses.count; first = last) {
        size_t forward = 0;
        for (; last < uses.count && uses.items[last].segment == uses.items[first].segment; ++last)
            forward += uses.items[last].forward;
        if (2 * forward != last - first)
            return fail_unpaired(work, &uses.items[first]);
        if (forward > 1 && !separate_pairs(work, uses.items + first, last - first))
            return false;
    }
    return true;
}
