/* Chooses the domain of a face on an unbounded surface, with the seam where the face is not if possible. */
#include "kernel/base/error.h"
#include "kernel/brep/build/face_context.h"
#include "kernel/brep/definition.h"

/* The domain reaches beyond the loops by this share of their range. */
#define DOMAIN_MARGIN 0.02
/* A face that leaves less than this share of a period free is given all of it, and a seam. */
#define NEARLY_CLOSED 1e-4

enum {
    SEAM_CANDIDATES = 32,
    HOLE_COST = 2 /* Of cutting an edge of a hole, beside 1 for one that winds. */
};

static void shift_ring(ring *loop, int direction, double by)
{
    for (size_t i = 0; i < loop->strands.count; ++i)
        ssi_strand_shift(&loop->strands.items[i], direction, by);
    loop->box[direction][0] += by;
    loop->box[direction][1] += by;
}

/* The ring from which the face spreads towards rising values of a parameter in which no ring winds. */
static const ring *anchor_ring(const traced_face *face, int direction)
{
    const ring *anchor = &face->rings[0];
    for (size_t i = 0; i < face->ring_count; ++i) {
        const ring *loop = &face->rings[i];
        const int across = loop->winding[1 - direction];
        if (across != 0 && (across > 0) == (direction == 1))
            return loop;
        if (across == 0 && loop->area > anchor->area)
            anchor = loop;
    }
    return anchor;
}

/* Brings all rings into the period that starts at the anchor. */
static void gather_rings(const face_context *context, int direction)
{
    const ring *anchor = anchor_ring(context->face, direction);
    const double period = context->chart.period[direction];
    const double start = anchor->box[direction][0] + NEARLY_CLOSED * period;
    for (size_t i = 0; i < context->face->ring_count; ++i) {
        ring *loop = &context->face->rings[i];
        const double middle = (loop->box[direction][0] + loop->box[direction][1]) / 2;
        if (loop != anchor)
            shift_ring(loop, direction, -period * floor((middle - start) / period));
    }
}

static void rings_range(const traced_face *face, int direction, double range[2])
{
    range[0] = HUGE_VAL;
    range[1] = -HUGE_VAL;
    for (size_t i = 0; i < face->ring_count; ++i) {
        range[0] = lesser(range[0], face->rings[i].box[direction][0]);
        range[1] = greater(range[1], face->rings[i].box[direction][1]);
    }
}

/* Counts the strands that a seam at `level` would cut, by their ends and middles, and the holes it would. */
static int seam_cost(const face_context *context, int direction, double level)
{
    const double period = context->chart.period[direction];
    const double slack = ANGLE_SLACK * period;
    int cost = 0;
    for (size_t i = 0; i < context->face->ring_count; ++i) {
        const ring *loop = &context->face->rings[i];
        const double *box = loop->box[direction];
        if (loop->winding[direction] == 0) {
            cost += floor((box[1] + slack - level) / period) > floor((box[0] - slack - level) / period)
                        ? HOLE_COST
                        : 0;
            continue;
        }
        for (size_t k = 0; k < loop->strands.count; ++k) {
            const strand *step = &loop->strands.items[k];
            const double from = strand_corner(step, 0)[direction] - level;
            const double to = strand_corner(step, 1)[direction] - level;
            cost += step->edge != SSI_NO_INDEX &&
                    floor((greater(from, to) - slack) / period) > floor((lesser(from, to) + slack) / period);
        }
    }
    return cost;
}

/* Tries the rings' vertices, and then levels spread over the period. */
static double choose_seam(const face_context *context, int direction)
{
    double candidates[2 * SEAM_CANDIDATES];
    int count = 0;
    for (size_t i = 0; i < context->face->ring_count; ++i) {
        const ring *loop = &context->face->rings[i];
        for (size_t k = 0;
             loop->winding[direction] != 0 && k < loop->strands.count && count < SEAM_CANDIDATES; ++k)
            candidates[count++] = strand_corner(&loop->strands.items[k], 0)[direction];
    }
    for (int i = 0; i < SEAM_CANDIDATES; ++i)
        candidates[count++] = context->chart.period[direction] * i / SEAM_CANDIDATES;
    int best = 0;
    int least = seam_cost(context, direction, candidates[0]);
    for (int i = 1; i < count && least > 0 && ssi_watch_poll(&context->builder->hook); ++i) {
        const int cost = seam_cost(context, direction, candidates[i]);
        if (cost < least) {
            least = cost;
            best = i;
        }
    }
    const double period = context->chart.period[direction];
    return candidates[best] - period * floor(candidates[best] / period + ANGLE_SLACK);
}

static void bound_closed_direction(face_context *context, int direction, double range[2])
{
    traced_face *face = context->face;
    const double period = context->chart.period[direction];
    bool surrounds = face->complement;
    for (size_t i = 0; i < face->ring_count; ++i)
        surrounds = surrounds || face->rings[i].winding[direction] != 0;
    if (surrounds) {
        range[0] = choose_seam(context, direction);
    } else {
        gather_rings(context, direction);
        rings_range(face, direction, range);
        const double room = period - (range[1] - range[0]);
        if (room > NEARLY_CLOSED * period) {
            const double margin =
                lesser(DOMAIN_MARGIN * (range[1] - range[0]) + NEARLY_CLOSED * period, room / 4);
            range[0] -= margin;
            range[1] += margin;
            face->period[direction] = 0;
            return;
        }
    }
    range[1] = range[0] + period;
}

/* Beyond rings that wind one way more than the other, the face goes on to the end of the surface. */
static ssi_status bound_open_direction(face_context *context, int direction, double range[2])
{
    traced_face *face = context->face;
    int rising = 0;
    for (size_t i = 0; i < face->ring_count; ++i)
        rising += face->rings[i].winding[1 - direction] * (direction == 1 ? 1 : -1);
    rings_range(face, direction, range);
    const bool angle = !context->chart.surface &&
                       (context->chart.form.type == SSI_SPHERE || context->chart.form.type == SSI_TORUS);
    const double margin =
        DOMAIN_MARGIN * (range[1] - range[0]) +
        (angle || context->chart.surface ? NEARLY_CLOSED
                                         : NEARLY_CLOSED * context->size + context->chart.tolerance);
    for (int side = 0; side < 2; ++side) {
        const double limit = context->chart.domain[direction][side];
        const bool reaches_end = face->complement || (side ? rising > 0 : rising < 0);
        face->border[direction][side] = reaches_end;
        if (reaches_end && !context->chart.poles[direction][side].exists)
            return ssi_fail(context->error, SSI_BAD_INPUT,
                            "its loops do not bound it on the endless surface");
        range[side] = side ? range[1] + margin : range[0] - margin;
        if (reaches_end || (side ? range[1] > limit : range[0] < limit))
            range[side] = limit;
    }
    return SSI_OK;
}

static double *range_in(ssi_definition *core, int direction)
{
    if (core->type == SSI_DEFINITION_ANALYTIC)
        return core->analytic.domain[direction];
    return core->type == SSI_DEFINITION_REVOLVED ? core->revolved.range : core->extruded.range;
}

ssi_status ssi_face_choose_domain(face_context *context)
{
    traced_face *face = context->face;
    for (int d = 0; d < 2; ++d) {
        face->period[d] = context->chart.period[d];
        face->border[d][0] = face->border[d][1] = context->chart.period[d] == 0;
    }
    face->definition = context->definition;
    if (!context->free[0] && !context->free[1])
        return SSI_OK;
    ssi_definition *core = NULL;
    face->definition = ssi_definition_copy(&context->builder->memory, context->definition, NULL, &core);
    if (!face->definition)
        return SSI_NO_MEMORY;
    double domain[2][2];
    for (int d = 0; d < 2; ++d) {
        if (!context->free[d])
            continue;
        if (context->chart.period[d] > 0)
            bound_closed_direction(context, d, domain[d]);
        else if (bound_open_direction(context, d, domain[d]) != SSI_OK)
            return SSI_BAD_INPUT;
        range_in(core, d)[0] = domain[d][0];
        range_in(core, d)[1] = domain[d][1];
    }
    return ssi_definition_prepare_watched(&context->builder->hook, &context->builder->memory,
                                          face->definition, &face->surface, context->error);
}
