/* Where strands cross seams. The seams divide the chart's plane into cells, each a copy of the domain.
 * A point within a strand's slack of a seam is in neither cell, so an edge that wavers along a seam is not
 * cut. */
#include "kernel/base/limits.h"
#include "kernel/brep/build/face_context.h"
#include "kernel/curve/spline.h"

/* At this share of its domain from a pole, a strand shows the way that it leaves it. */
#define BESIDE_POLE 0.25

enum {
    BISECTIONS = 60,
    CELL_SAMPLES = 7
};

typedef struct seam_grid {
    int direction;
    double start;
    double period;
    double slack;              /* About the strand's middle. */
    const face_context *local; /* Gives the slack at each point; NULL along a pole. */
} seam_grid;

typedef ARRAY_OF(double) parameter_list;

static seam_grid grid_for(const face_context *context, const strand *step, int direction)
{
    return (seam_grid){direction, axis_low(&context->face->surface->axes[direction]),
                       context->face->period[direction], ssi_strand_slack(context, step, direction),
                       step->edge == SSI_NO_INDEX ? NULL : context};
}

/* In periods from the domain's start. */
static double position(const seam_grid *grid, const ssi_spline *pcurve, double t)
{
    double uv[2];
    ssi_spline_evaluate(pcurve, t, uv, NULL);
    return (uv[grid->direction] - grid->start) / grid->period;
}

static bool on_seam(const seam_grid *grid, double place)
{
    return fabs(place - round(place)) * grid->period <= grid->slack;
}

/* The position of a p-curve's point, and whether it is on a seam by the slack at that very point. */
static bool sample_on_seam(const seam_grid *grid, const ssi_spline *pcurve, double t, double *place)
{
    double uv[2];
    ssi_spline_evaluate(pcurve, t, uv, NULL);
    *place = (uv[grid->direction] - grid->start) / grid->period;
    const double away = fabs(*place - round(*place));
    if (!grid->local)
        return on_seam(grid, *place);
    return away * grid->period <= ssi_face_slack(grid->local, uv, grid->direction);
}

static bool stays_in_one_cell(const seam_grid *grid, const ssi_spline *pcurve)
{
    double box[2][2];
    box_to_ranges(ssi_spline_box(pcurve), box);
    const double *range = box[grid->direction];
    return floor((range[1] - grid->slack - grid->start) / grid->period) <=
           floor((range[0] + grid->slack - grid->start) / grid->period);
}

static double find_crossing(const seam_grid *grid, const ssi_spline *pcurve, double level, double from,
                            double to)
{
    const bool starts_below = position(grid, pcurve, from) < level;
    for (int i = 0; i < BISECTIONS; ++i) {
        const double middle = (from + to) / 2;
        *((position(grid, pcurve, middle) < level) == starts_below ? &from : &to) = middle;
    }
    return to;
}

/* False too if the face has too many. */
static bool list_crossings(face_context *context, const seam_grid *grid, const ssi_spline *pcurve,
                           parameter_list *found)
{
    if (stays_in_one_cell(grid, pcurve))
        return true;
    const size_t steps = 4 * pcurve->degree;
    double last_t = 0;
    double last_cell = NAN;
    for (size_t i = pcurve->degree * steps; i <= pcurve->count * steps; ++i) {
        const size_t span = i / steps;
        if (i % steps && !curve_has_span(pcurve, span))
            continue;
        const double t = pcurve->knots[span] + (pcurve->knots[span + 1] - pcurve->knots[span]) *
                                                   (double)(i % steps) / (double)steps;
        double place = 0;
        if (!context_goes_on(context, 1))
            return false;
        if (sample_on_seam(grid, pcurve, t, &place))
            continue;
        const double turns = isnan(last_cell) ? 0 : fabs(floor(place) - last_cell);
        context->crossings += turns;
        if (!(context->crossings <= MOST_SEAM_CROSSINGS))
            return false;
        for (int k = 0; k < (int)turns; ++k) {
            const double level = floor(place) > last_cell ? last_cell + 1 + k : last_cell - k;
            if (!context_goes_on(context, BISECTIONS * pcurve->degree) ||
                !ARRAY_PUSH(context->scratch, *found, find_crossing(grid, pcurve, level, last_t, t)))
                return false;
        }
        last_t = t;
        last_cell = floor(place);
    }
    return true;
}

static bool crossings_of(face_context *context, const strand *step, parameter_list *found)
{
    for (int d = 0; d < 2; ++d) {
        if (context->face->period[d] == 0)
            continue;
        const seam_grid grid = grid_for(context, step, d);
        if (!list_crossings(context, &grid, &step->fit.curve.spline, found))
            return false;
    }
    return true;
}

bool ssi_face_cut_at_seams(face_context *context)
{
    parameter_list found = {0};
    for (size_t i = 0; i < context->face->ring_count; ++i) {
        const strand_list *steps = &context->face->rings[i].strands;
        for (size_t k = 0; k < steps->count; ++k) {
            const strand *step = &steps->items[k];
            found.count = 0;
            if (step->edge != SSI_NO_INDEX && !crossings_of(context, step, &found))
                return false;
            for (size_t n = 0; n < found.count; ++n)
                if (!context_goes_on(context, 32) ||
                    !ssi_builder_cut_edge(context->builder, step->edge,
                                          context->chart.tolerance / 2 + 2 * context->face->looseness,
                                          &found.items[n]))
                    return false;
        }
    }
    return true;
}

/* Moves a piece into the domain. One along a seam goes to the side that has the domain on its left. */
static void move_into_domain(const face_context *context, strand *piece, int direction)
{
    if (context->face->period[direction] == 0)
        return;
    const seam_grid grid = grid_for(context, piece, direction);
    const ssi_spline *pcurve = &piece->fit.curve.spline;
    double place = 0;
    bool along_seam = true;
    for (int i = 0; i < CELL_SAMPLES; ++i) {
        double sample = 0;
        const bool on =
            sample_on_seam(&grid, pcurve, curve_parameter(pcurve, (double)i / (CELL_SAMPLES - 1)), &sample);
        const bool further = i == 0 || fabs(sample - round(sample)) > fabs(place - round(place));
        if (on == along_seam ? further : !on)
            place = sample;
        along_seam = along_seam && on;
    }
    const double gain = strand_corner(piece, 1)[1 - direction] - strand_corner(piece, 0)[1 - direction];
    const double drift = strand_corner(piece, 1)[direction] - strand_corner(piece, 0)[direction];
    if (!along_seam || gain == 0 || fabs(drift) > grid.period / 2) {
        ssi_strand_shift(piece, direction, -floor(place) * grid.period);
        return;
    }
    const surface_axis *axis = &context->face->surface->axes[direction];
    const double side = (gain > 0) == (direction == 0) ? axis_high(axis) : axis_low(axis);
    const double level =
        grid.start + round(position(&grid, pcurve, curve_parameter(pcurve, 0.5))) * grid.period;
    double move = 0;
    for (size_t i = 0; i < pcurve->count; ++i) {
        double *value = &piece->fit.curve.points[2 * i + (size_t)direction];
        move = greater(move, fabs(*value - level));
        *value = side;
    }
    piece->moved[direction] += move;
}

/* A place at which a strand is split. */
typedef struct strand_break {
    double t;
    size_t vertex;
} strand_break;

typedef ARRAY_OF(strand_break) break_list;

static bool list_breaks(face_context *context, const strand *step, break_list *breaks)
{
    const ssi_spline *pcurve = &step->fit.curve.spline;
    bool listed =
        ARRAY_PUSH(context->scratch, *breaks, (strand_break){curve_low(pcurve), step->ends[step->reversed]});
    if (step->edge == SSI_NO_INDEX) {
        parameter_list found = {0};
        listed = listed && crossings_of(context, step, &found);
        for (size_t i = 0; listed && i < found.count; ++i)
            listed = found.items[i] <= breaks->items[breaks->count - 1].t ||
                     ARRAY_PUSH(context->scratch, *breaks, (strand_break){found.items[i], step->ends[0]});
    } else {
        for (const edge_cut *cut = context->builder->raw_edges.items[step->edge].cuts; listed && cut;
             cut = cut->next)
            listed = cut->t <= curve_low(pcurve) || cut->t >= curve_high(pcurve) ||
                     ARRAY_PUSH(context->scratch, *breaks, (strand_break){cut->t, cut->vertex});
    }
    return listed && ARRAY_PUSH(context->scratch, *breaks,
                                (strand_break){curve_high(pcurve), step->ends[!step->reversed]});
}

/* A way along a pole ends on a seam where the edge beside it does, or runs along one: at the pole itself such
 * an edge may swing far from the seam in the chart, though not in space. */
static void align_with_neighbours(const face_context *context, const strand_list *steps, size_t index)
{
    for (int i = 0; i < 4; ++i) {
        const int direction = i / 2;
        const int end = i % 2;
        if (context->face->period[direction] == 0)
            continue;
        const strand *beside = &steps->items[(index + (end ? 1 : steps->count - 1)) % steps->count];
        const seam_grid grid = grid_for(context, beside, direction);
        const ssi_spline *pcurve = &beside->fit.curve.spline;
        const double corner = (strand_corner(beside, 1 - end)[direction] - grid.start) / grid.period;
        double near = 0;
        const bool follows_seam = sample_on_seam(
            &grid, pcurve,
            curve_parameter(pcurve, (end == 0) != beside->reversed ? 1 - BESIDE_POLE : BESIDE_POLE), &near);
        if (!follows_seam && !on_seam(&grid, corner))
            continue;
        double *value = strand_corner(&steps->items[index], end) + direction;
        const double level = (*value - grid.start) / grid.period - corner + (follows_seam ? near : corner);
        *value = grid.start + round(level) * grid.period;
    }
}

/* How far a piece's way in or out lies beyond the domain. */
static double overshoot(const face_context *context, const strand *piece, int end, int direction)
{
    const surface_axis *axis = &context->face->surface->axes[direction];
    const double value = strand_corner(piece, end)[direction];
    return greater(greater(axis_low(axis) - value, value - axis_high(axis)), 0);
}

/* An edge that touches a seam at a pole may end a little beyond it, uncut. The piece of the pole that
 * matches that overshoot is then no part of the face. */
static bool is_pole_sliver(const face_context *context, const strand *before, const strand *piece,
                           const strand *after)
{
    const double *ends[2] = {strand_corner(piece, 0), strand_corner(piece, 1)};
    const int d = fabs(ends[1][1] - ends[0][1]) > fabs(ends[1][0] - ends[0][0]);
    if (piece->edge != SSI_NO_INDEX || (context->face->period[0] == 0 && context->face->period[1] == 0))
        return false;
    return fabs(ends[1][d] - ends[0][d]) <= overshoot(context, before, 1, d) +
                                                overshoot(context, after, 0, d) +
                                                ANGLE_SLACK * context->face->period[d];
}

static void drop_pole_slivers(const face_context *context, strand_list *pieces)
{
    const size_t count = pieces->count;
    if (count < 2)
        return;
    const strand first = pieces->items[0];
    strand before = pieces->items[count - 1];
    pieces->count = 0;
    for (size_t i = 0; i < count; ++i) {
        const strand piece = pieces->items[i];
        if (!is_pole_sliver(context, &before, &piece, i + 1 < count ? &pieces->items[i + 1] : &first))
            pieces->items[pieces->count++] = piece;
        before = piece;
    }
}

bool ssi_ring_fold(face_context *context, const ring *loop, strand_list *pieces)
{
    for (size_t i = 0; i < loop->strands.count; ++i)
        if (loop->strands.items[i].edge == SSI_NO_INDEX)
            align_with_neighbours(context, &loop->strands, i);
    break_list breaks = {0};
    for (size_t i = 0; i < loop->strands.count; ++i) {
        const strand *step = &loop->strands.items[i];

        breaks.count = 0;
        if (!list_breaks(context, step, &breaks))
            return false;
        for (size_t k = 0; k + 1 < breaks.count; ++k) {
            const strand_break *ends = breaks.items + (step->reversed ? breaks.count - 2 - k : k);
            strand piece = *step;
            if (breaks.count > 2 && !ssi_spline_part(&context->builder->memory, &step->fit.curve.spline,
                                                     ends[0].t, ends[1].t, &piece.fit.curve))
                return false;
            for (int end = 0; end < 2; ++end)
                piece.ends[end] = ssi_builder_root(context->builder, ends[end != step->reversed].vertex);
            for (int d = 0; d < 2; ++d)
                move_into_domain(context, &piece, d);
            if (!context_passes(context, &piece.fit.curve.spline) ||
                !ARRAY_PUSH(context->scratch, *pieces, piece))
                return false;
        }
    }
    drop_pole_slivers(context, pieces);
    return true;
}
