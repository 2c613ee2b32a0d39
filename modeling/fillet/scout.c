/* Searches by samples that need no spine. They only ever find the place for a refusal. */
#include "kernel/brep/chart.h"
#include "modeling/fillet/room.h"

enum {
    SEARCH_GRID = 7, /* Along each side of a face. */
    SEARCH_ROUNDS = 8,
    FOLD_STEPS = 24,      /* Across a track, */
    LEAST_FOLD_STEPS = 2, /* and across each of its spans. */
    BISECTIONS = 24
};

/* Of the radius: a sign change that leaves a wider gap was a jump between two sheets of a support. */
static const double FOUND_GAP = 1e-4;

static vec3 centre_over(const fillet_context *context, int side, const surface_chart *chart,
                        const double uv[2])
{
    surface_jet jet;
    ssi_chart_jet(chart, uv, 1, &jet);
    return add_scaled(jet.point, context->offsets[side], unit(cross(jet.du, jet.dv)));
}

/* Passes a ball from one support to the other and back. Returns how far it moves on the last pass. */
static double pass_between(const fillet_context *context, const surface_chart charts[2], int side, int passes,
                           vec3 *centre)
{
    double miss = HUGE_VAL;
    for (int i = 0; i < passes; ++i) {
        double uv[2];
        side = 1 - side;
        ssi_chart_invert(&charts[side], *centre, uv);
        const vec3 next = centre_over(context, side, &charts[side], uv);
        miss = distance(next, *centre);
        *centre = next;
    }
    return miss;
}

ssi_status ssi_fillet_report_no_place(const fillet_context *context)
{
    const surface_chart charts[2] = {ssi_chart_of_surface(context->faces[0]->surface, context->tolerance, 0),
                                     ssi_chart_of_surface(context->faces[1]->surface, context->tolerance, 0)};
    const double(*domain)[2] = context->faces[0]->domain;
    double least = HUGE_VAL;
    vec3 best = context->faces[0]->surface->origin;
    for (int i = 0; i < SEARCH_GRID * SEARCH_GRID; ++i) {
        const int cell[2] = {i / SEARCH_GRID, i % SEARCH_GRID};
        double uv[2];
        for (int d = 0; d < 2; ++d)
            uv[d] = domain[d][0] + (domain[d][1] - domain[d][0]) * (cell[d] + 0.5) / SEARCH_GRID;
        vec3 centre = centre_over(context, 0, &charts[0], uv);
        const double miss = pass_between(context, charts, 0, 1, &centre);
        if (miss < least) {
            least = miss;
            best = centre;
        }
    }
    least = pass_between(context, charts, 1, 2 * SEARCH_ROUNDS, &best);
    return ssi_fail_at(
        context->error, SSI_BAD_INPUT, best,
        "radius: there is no place where a ball of %g rolls on both faces on these sides; near " POINT_FORMAT
        " it misses one of their surfaces by %.3g",
        context->radius, POINT_VALUES(best), least);
}

typedef struct fold_search {
    const fillet_context *context;
    int side;
    const fillet_track *track;
    surface_chart other;
} fold_search;

/* How far a ball is above the place where it would touch the other support. Also writes that contact. */
static double height_over_other(const fold_search *search, vec3 centre, double uv[2])
{
    surface_jet jet;
    ssi_chart_invert(&search->other, centre, uv);
    ssi_chart_jet(&search->other, uv, 1, &jet);
    return dot(sub(centre, jet.point), unit(cross(jet.du, jet.dv))) -
           search->context->offsets[1 - search->side];
}

/* Looks for a ball that touches both supports between two contacts. */
static ssi_status check_between(const fold_search *search, ball_contact from, ball_contact to)
{
    const fillet_context *context = search->context;
    double uv[2];
    if (!ssi_fillet_offset_folds(&from) && !ssi_fillet_offset_folds(&to))
        return SSI_OK;
    const bool above = height_over_other(search, from.centre, uv) > 0;
    if (above == (height_over_other(search, to.centre, uv) > 0))
        return SSI_OK;
    ball_contact middle = from;
    for (int i = 0; i < BISECTIONS; ++i) {
        middle = ssi_ball_contact(search->track, (from.uv[0] + to.uv[0]) / 2, (from.uv[1] + to.uv[1]) / 2);
        if (above == (height_over_other(search, middle.centre, uv) > 0))
            from = middle;
        else
            to = middle;
    }
    const int other = 1 - search->side;
    const bool touches = distance(centre_over(context, other, &search->other, uv), middle.centre) <=
                             FOUND_GAP * context->radius &&
                         ssi_face_locate(context->faces[other], uv, NULL) == SSI_INSIDE &&
                         ssi_face_locate(context->faces[search->side], middle.uv, NULL) == SSI_INSIDE;
    return touches ? ssi_fillet_check_contact(context, search->side, &middle) : SSI_OK;
}

/* The middle of one of `steps` equal parts of each span. */
static double grid_parameter(const surface_axis *axis, int steps, int index)
{
    return ssi_axis_parameter(axis, index / steps, (index % steps + 0.5) / steps);
}

ssi_status ssi_fillet_check_folds(fillet_context *context, int side, const fillet_track *track)
{
    const surface_axis *axes = track->base->axes;
    const fold_search search = {
        context, side, track, ssi_chart_of_surface(context->faces[1 - side]->surface, context->tolerance, 0)};
    const int steps[2] = {LEAST_FOLD_STEPS + FOLD_STEPS / axes[0].spans,
                          LEAST_FOLD_STEPS + FOLD_STEPS / axes[1].spans};
    const int columns = steps[1] * axes[1].spans;
    ball_contact *row = ssi_arena_take(&context->scratch, (size_t)columns, sizeof *row);
    ssi_status status = row ? SSI_OK : ssi_report(context->error, SSI_NO_MEMORY);
    for (int i = 0; row && status == SSI_OK && i < steps[0] * axes[0].spans; ++i) {
        status = fillet_proceed(context);
        for (int k = 0; status == SSI_OK && k < columns; ++k) {
            const ball_contact next = ssi_ball_contact(track, grid_parameter(&axes[0], steps[0], i),
                                                       grid_parameter(&axes[1], steps[1], k));
            if (i > 0)
                status = check_between(&search, row[k], next);
            if (k > 0 && status == SSI_OK)
                status = check_between(&search, row[k - 1], next);
            row[k] = next;
        }
    }
    return status;
}
