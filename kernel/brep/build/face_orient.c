/* Turns each ring so that the face lies on its left. The surface decides wherever it can: the rings' own
 * directions count only where a ring divides it into two parts that could both be the face. */
#include "kernel/brep/build/face_context.h"

#include <stdlib.h>

/* A ring that passes a seam by less than this share of a turn only runs along it. */
#define SEAM_ROUNDING 1e-4

/* Of the square of its size: the most that rounding gives to a ring that encloses nothing. */
#define SLIT_AREA 1e-4

static bool winds(const ring *loop)
{
    return loop->winding[0] != 0 || loop->winding[1] != 0;
}

static ssi_status turn_if(face_context *context, ring *loop, bool wanted)
{
    if (!wanted || (loop->rerouted && loop->touches_pole))
        return SSI_OK;
    ssi_ring_reverse(loop);
    return ssi_ring_link(context, loop);
}

/* Where a seam joins two closed edges, the vertices cannot tell that one of them runs the wrong way. */
static ssi_status link_and_untwist(face_context *context, ring *loop)
{
    const ssi_status status = ssi_ring_link(context, loop);
    const int d = abs(loop->winding[1]) == 2;
    if (status != SSI_OK || abs(loop->winding[d]) != 2)
        return status;
    for (size_t i = loop->strands.count; i-- > 0;) {
        strand *step = &loop->strands.items[i];
        const double gain = strand_corner(step, 1)[d] - strand_corner(step, 0)[d];
        if (step->edge != SSI_NO_INDEX && round(gain / context->chart.period[d]) * loop->winding[d] == 2 &&
            ssi_builder_root(context->builder, step->ends[0]) ==
                ssi_builder_root(context->builder, step->ends[1])) {
            step->reversed = !step->reversed;
            return ssi_ring_link(context, loop);
        }
    }
    return SSI_OK;
}

/* How many ends of a surface that is closed one way are poles, with 2 for one that is closed both ways. */
static int closed_ends(const surface_chart *chart)
{
    if (chart->period[0] == 0 && chart->period[1] == 0)
        return 0;
    const int across = chart->period[0] > 0;
    return chart->period[across] > 0 ? 2 : chart->poles[across][0].exists + chart->poles[across][1].exists;
}

static ring *largest_ring(const traced_face *face)
{
    ring *largest = &face->rings[0];
    for (size_t i = 1; i < face->ring_count; ++i)
        if (fabs(face->rings[i].area) > fabs(largest->area))
            largest = &face->rings[i];
    return largest;
}

/* Makes holes of all rings but `outer` (which may be NULL), or of just those that do not wind. */
static ssi_status make_holes(face_context *context, const ring *outer, bool winding_too)
{
    ssi_status status = SSI_OK;
    for (size_t i = 0; i < context->face->ring_count && status == SSI_OK; ++i) {
        ring *loop = &context->face->rings[i];
        const double sign = outer && loop == outer ? -1 : 1;
        if (winding_too || !winds(loop))
            status = turn_if(context, loop, sign * loop->area > 0);
    }
    return status;
}

/* Two rings round a tube run opposite ways, and the face is between them. */
static ssi_status orient_band(face_context *context, ring *pair[2], bool either_side)
{
    const int d = pair[0]->winding[0] == 0;
    const int doubtful = !pair[1]->outer;
    ssi_status status = turn_if(context, pair[doubtful], pair[0]->winding[d] * pair[1]->winding[d] > 0);
    const bool inside_out = !either_side && pair[0]->area + pair[1]->area < 0;
    for (int i = 0; i < 2 && status == SSI_OK; ++i)
        status = turn_if(context, pair[i], inside_out);
    return status;
}

/* The area of a ring as its p-curves were given, with straight ways across its gaps. */
static double area_as_given(const ring *loop)
{
    double area = 0;
    for (size_t i = 0; i < loop->strands.count; ++i) {
        const strand *step = &loop->strands.items[i];
        const double *from = strand_corner(step, 1);
        const double *to = strand_corner(&loop->strands.items[(i + 1) % loop->strands.count], 0);
        area +=
            (step->reversed ? -1 : 1) * ssi_pcurve_sweep(&step->fit.curve.spline, step->fit.straight, 0, 0) +
            (from[0] + to[0]) / 2 * (to[1] - from[1]);
    }
    return area;
}

/* Whether a ring lies in one copy of a bounded surface's domain, and so crosses none of its seams. */
static bool stays_in_domain(const face_context *context, const ring *loop)
{
    for (int d = 0; d < 2; ++d) {
        const double period = context->chart.period[d];
        const double start = context->chart.domain[d][0] - SEAM_ROUNDING * period;
        if (period > 0 &&
            (context->free[d] || loop->box[d][1] - period * floor((loop->box[d][0] - start) / period) >
                                     start + (1 + 2 * SEAM_ROUNDING) * period))
            return false;
    }
    return !winds(loop) && loop->area > 0;
}

/* Settles a ring's direction if just one of the two keeps it within the domain. */
static ssi_status turn_into_domain(face_context *context, ring *loop, bool *settled)
{
    const bool stays = stays_in_domain(context, loop);
    const ssi_status status = turn_if(context, loop, true);
    if (status != SSI_OK)
        return status;
    const bool other_stays = stays_in_domain(context, loop);
    *settled = stays != other_stays;
    return turn_if(context, loop, stays || !other_stays);
}

/* On a surface with two poles, the ways along them follow from a ring's direction. Without a direction to
 * trust, the ring encloses what its p-curves do, or else the part that the surface's own seam does not cross,
 * or else the lesser part. It never encloses more than all. */
static ssi_status link_between_poles(face_context *context, ring *loop)
{
    const bool unoriented = context->input->sense == SSI_LOOPS_UNORIENTED;
    if (unoriented && loop->drawn_in_chart && area_as_given(loop) < 0)
        ssi_ring_reverse(loop);
    ssi_status status = link_and_untwist(context, loop);
    if (status != SSI_OK || !loop->touches_pole)
        return status;
    const surface_chart *chart = &context->chart;
    const double whole =
        (chart->domain[0][1] - chart->domain[0][0]) * (chart->domain[1][1] - chart->domain[1][0]);
    const bool lesser_part = unoriented && !loop->drawn_in_chart;
    bool settled = false;
    status = lesser_part ? turn_into_domain(context, loop, &settled) : SSI_OK;
    if (status != SSI_OK || settled)
        return status;
    if (winds(loop))
        return turn_if(context, loop, lesser_part);
    const double area = loop->area;
    if (area <= (lesser_part ? whole / 2 : whole * (1 + SLIT_AREA)))
        return SSI_OK;
    status = turn_if(context, loop, true);
    return status == SSI_OK ? turn_if(context, loop, winds(loop) || loop->area > area) : status;
}

/* Whether a face on a closed surface may be all that is outside a ring. Any ring on a sphere may be called
 * the outer one. Files differ on the normal of a torus that meets its axis, so its sense is not trusted. */
static bool may_lie_outside(const face_context *context, const ring *loop)
{
    if (context->input->sense != SSI_LOOPS_BY_FACE)
        return context->input->sense == SSI_LOOPS_BY_SURFACE;
    const surface_chart *chart = &context->chart;
    if (!chart->surface && (chart->form.type == SSI_SPHERE || chart->period[1] == 0))
        return chart->form.type == SSI_SPHERE;
    return !loop->outer;
}

static ssi_status orient_by_surface(face_context *context)
{
    traced_face *face = context->face;
    const ssi_loop_sense sense = context->input->sense;
    const int ends = closed_ends(&context->chart);
    const bool torus = context->chart.period[0] > 0 && context->chart.period[1] > 0;
    ring *winding[2] = {NULL, NULL};
    size_t winding_count = 0;
    for (size_t i = 0; i < face->ring_count; ++i)
        if (winds(&face->rings[i]))
            winding[winding_count++ > 0] = &face->rings[i];
    const ring *largest = largest_ring(face);
    if (ends == 1)
        return make_holes(context, sense == SSI_LOOPS_ALL_HOLES ? NULL : largest, true);
    if (winding_count == 0) {
        const bool trusted = ends == 2 && may_lie_outside(context, largest);
        const bool all_holes = sense == SSI_LOOPS_ALL_HOLES || (trusted && largest->area < 0);
        return make_holes(context, all_holes ? NULL : largest, false);
    }
    ssi_status status = SSI_OK;
    if (winding[0] && winding[1] && winding_count == 2 && !winding[0]->touches_pole &&
        !winding[1]->touches_pole)
        status = orient_band(context, winding, torus);
    return status == SSI_OK ? make_holes(context, NULL, false) : status;
}

/* Whether a ring only goes along its edges and back, and encloses nothing. */
static bool is_slit(const face_context *context, const ring *loop)
{
    const double extent =
        square(loop->box[0][1] - loop->box[0][0]) + square(loop->box[1][1] - loop->box[1][0]);
    if (winds(loop) || fabs(loop->area) > SLIT_AREA * extent)
        return false;
    const strand *steps = loop->strands.items;
    size_t single = 0;
    for (size_t i = 0; i < loop->strands.count; ++i) {
        const size_t uses = steps[i].edge == SSI_NO_INDEX ? 0 : ++context_edge(context, steps[i].edge)->tally;
        single = single + (uses == 1) - (uses == 2);
    }
    for (size_t i = 0; i < loop->strands.count; ++i)
        if (steps[i].edge != SSI_NO_INDEX)
            context_edge(context, steps[i].edge)->tally = 0;
    return single == 0;
}

/* Such a ring is a seam of the system that wrote the file, where this surface needs none. */
static void drop_slits(const face_context *context)
{
    traced_face *face = context->face;
    size_t kept = 0;
    for (size_t i = 0; i < face->ring_count; ++i)
        if (!is_slit(context, &face->rings[i]))
            face->rings[kept++] = face->rings[i];
    face->ring_count = kept;
}

ssi_status ssi_face_orient_rings(face_context *context)
{
    traced_face *face = context->face;
    ssi_status status = SSI_OK;
    const bool ambiguous = closed_ends(&context->chart) == 2;
    if (ambiguous && context->input->sense <= SSI_LOOPS_BY_SURFACE && !ssi_face_reroute_at_poles(context))
        return SSI_NO_MEMORY;
    for (size_t i = 0; i < face->ring_count && status == SSI_OK; ++i)
        status = (ambiguous ? link_between_poles : link_and_untwist)(context, &face->rings[i]);
    if (status == SSI_OK && (face->ring_count > 1 || closed_ends(&context->chart) == 2))
        drop_slits(context);
    if (status == SSI_OK && face->ring_count)
        status = orient_by_surface(context);
    face->complement = true;
    for (size_t i = 0; i < face->ring_count; ++i) {
        const ring *loop = &face->rings[i];
        face->complement = face->complement && !winds(loop) && loop->area < 0;
    }
    return status;
}
