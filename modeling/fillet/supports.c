/* Trimming the supports back. A contact curve that stops inside its face divides nothing, so it is carried
 * on: to the next one, if only a sharp edge of a support lies between, and otherwise to the border.
 */
#include "kernel/model/pcurve.h"
#include "kernel/spline.h"
#include "modeling/arrange/spot.h"
#include "modeling/fillet/job.h"
#include "ssi/trim.h"

/* In tolerances: ends that are nearer to each other are joined, as sewing will join them. */
static const double SAME_END = 8;

/* In radii. The balls on the two sides of a sharp edge are about a diameter apart, and more if it leans. */
static const double BRIDGE_REACH = 4;

typedef struct cutting {
    const ssi_fillet *fillet;
    arena memory;
    ARRAY_OF(ssi_cut) cuts;
    int side; /* The support that is being cut. */
} cutting;

/* Takes a cut that runs as the spine does. Along n0 x n1, the part to keep is to the right on the first
 * support and to the left on the second, seen from the ball. */
static bool add_cut(cutting *work, const ssi_spline *curve, const ssi_spline *pcurve, bool against)
{
    curve_draft copies[2];
    if (!ssi_spline_copy(&work->memory, curve, &copies[0]) ||
        !ssi_spline_copy(&work->memory, pcurve, &copies[1]))
        return false;
    const bool keep_left = (work->side == 1) == (work->fillet->sides[work->side] == SSI_BALL_IN_FRONT);
    if (keep_left == against) {
        ssi_spline_reverse(&copies[0]);
        ssi_spline_reverse(&copies[1]);
    }
    return ARRAY_PUSH(&work->memory, work->cuts,
                      (ssi_cut){(size_t)work->side, copies[0].spline, copies[1].spline});
}

static bool add_segment(cutting *work, vec3 from, vec3 to)
{
    const ssi_face *face = &work->fillet->supports->faces[work->side];
    const double tolerance = work->fillet->options.tolerance;
    const surface_chart chart = ssi_chart_of_surface(face->surface, tolerance, 0);
    curve_draft segment;
    lifted_curve lifted;
    if (!ssi_spline_segment(&work->memory, 2, (const double[]){from.x, from.y}, (const double[]){to.x, to.y},
                            0, 1, &segment) ||
        !ssi_pcurve_lift(&work->memory, &chart, face->definition, &segment.spline, &lifted))
        return false;
    return box_diagonal(ssi_spline_box(&lifted.curve.spline)) <= SAME_END * tolerance ||
           add_cut(work, &lifted.curve.spline, &lifted.fit.curve.spline, lifted.reversed);
}

/* Follows a ray in the domain to its border. */
static vec3 border_along(const ssi_surface *surface, vec3 from, vec3 direction)
{
    double domain[2][2];
    ssi_surface_domain(surface, domain);
    const double u = direction.x != 0 ? (domain[0][direction.x > 0] - from.x) / direction.x : HUGE_VAL;
    const double v = direction.y != 0 ? (domain[1][direction.y > 0] - from.y) / direction.y : HUGE_VAL;
    const vec3 end = add_scaled(from, greater(lesser(u, v), 0), direction);
    return (vec3){clamp(end.x, domain[0][0], domain[0][1]), clamp(end.y, domain[1][0], domain[1][1]), 0};
}

/* Joins two points of the domain, across a seam if that is the shorter way, or along one. */
static bool add_bridge(cutting *work, vec3 from, vec3 to)
{
    const ssi_surface *surface = work->fillet->supports->faces[work->side].surface;
    const surface_chart chart = ssi_chart_of_surface(surface, work->fillet->options.tolerance, 0);
    const vec3 shift = {chart_shift(&chart, 0, to.x, from.x), chart_shift(&chart, 1, to.y, from.y), 0};
    const vec3 step = sub(add(to, shift), from);
    if ((shift.x == 0 || fabs(to.x - from.x) == chart.period[0]) &&
        (shift.y == 0 || fabs(to.y - from.y) == chart.period[1]))
        return add_segment(work, from, add(from, step));
    return add_segment(work, from, border_along(surface, from, step)) &&
           add_segment(work, border_along(surface, to, scale(step, -1)), to);
}

static bool add_extension(cutting *work, const ssi_spline *pcurve, int end)
{
    const ssi_face *face = &work->fillet->supports->faces[work->side];
    const vec3 tip = curve_end(pcurve, end);
    const vec3 outward = sub(tip, curve_control(pcurve, end ? pcurve->count - 2 : 1));
    const vec3 border = border_along(face->surface, tip, outward);
    return end ? add_segment(work, tip, border) : add_segment(work, border, tip);
}

/* Whether no blend carries on from one end of a blend. */
static bool is_loose(const cutting *work, const ssi_blend *blend, int end)
{
    const ssi_fillet *fillet = work->fillet;
    const vec3 tip = curve_end(&blend->contacts[work->side], end);
    for (size_t i = 0; i < fillet->blends.count; ++i)
        if (distance(curve_end(&fillet->blends.items[i].contacts[work->side], !end), tip) <=
            SAME_END * fillet->options.tolerance)
            return false;
    return true;
}

/* Whether one end of a blend touches a support on a crease, or on a seam, which may be one. */
static bool stops_at_edge(const cutting *work, const ssi_blend *blend, int end)
{
    for (int k = 0; k < 4; ++k) {
        const surface_axis *axis = &work->fillet->supports->faces[k / 2].surface->axes[k % 2];
        const vec3 tip = curve_end(&blend->pcurves[k / 2], end);
        for (const joint *line = axis->joints; line <= axis->joints + axis->spans; ++line)
            if ((line->kind == JOINT_CREASE || line->kind == JOINT_SEAM) &&
                line->at == (k % 2 ? tip.y : tip.x))
                return true;
    }
    return false;
}

/* The blend that is nearest beyond a sharp edge at one end of a blend; or NULL. */
static const ssi_blend *blend_beyond_edge(const cutting *work, const ssi_blend *blend, int end)
{
    const ssi_fillet *fillet = work->fillet;
    const ssi_blend *best = NULL;
    double least = stops_at_edge(work, blend, end) ? BRIDGE_REACH * fillet->radius : 0;
    for (size_t i = 0; i < fillet->blends.count; ++i) {
        const ssi_blend *other = &fillet->blends.items[i];
        const double gap = distance(curve_end(&other->spine, !end), curve_end(&blend->spine, end));
        if (gap < least && stops_at_edge(work, other, !end) && is_loose(work, other, !end)) {
            least = gap;
            best = other;
        }
    }
    return best;
}

static bool carry_on(cutting *work, const ssi_blend *blend, int end)
{
    const ssi_spline *pcurve = &blend->pcurves[work->side];
    const ssi_face *face = &work->fillet->supports->faces[work->side];
    const vec3 tip = curve_end(pcurve, end);
    if (!is_loose(work, blend, end))
        return true;
    const ssi_blend *beyond = blend_beyond_edge(work, blend, end);
    if (beyond && blend_beyond_edge(work, beyond, !end) == blend)
        return end == 0 || add_bridge(work, tip, curve_end(&beyond->pcurves[work->side], 0));
    return ssi_spot_locate(face, (const double[]){tip.x, tip.y}, work->fillet->options.tolerance) !=
               SSI_INSIDE ||
           add_extension(work, pcurve, end);
}

ssi_status ssi_fillet_trim_supports(const ssi_fillet *fillet, ssi_model **trimmed, ssi_error *error)
{
    cutting work = {.fillet = fillet, .memory = ssi_arena_create(&fillet->memory.allocator)};
    bool listed = true;
    for (work.side = 0; work.side < 2; ++work.side)
        for (size_t i = 0; listed && i < fillet->blends.count; ++i) {
            const ssi_blend *blend = &fillet->blends.items[i];
            listed = add_cut(&work, &blend->contacts[work.side], &blend->pcurves[work.side], false) &&
                     carry_on(&work, blend, 0) && carry_on(&work, blend, 1);
        }
    const ssi_status status = listed ? ssi_trim_along(fillet->supports, work.cuts.items, work.cuts.count,
                                                      SSI_KEEP_FRONT, &fillet->options, trimmed, error)
                                     : ssi_report(error, SSI_NO_MEMORY);
    ssi_arena_release(&work.memory);
    return status;
}
