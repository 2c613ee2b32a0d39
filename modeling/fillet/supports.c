/* Trimming the supports back. A contact curve that stops inside its face divides nothing, so it is carried
 * on: to the next one, if only a sharp edge of a support lies between, and otherwise to the border.
 */
#include "modeling/fillet/cuts.h"
#include "modeling/imprint/on_face.h"

/* In radii. The balls on the two sides of a sharp edge are about a diameter apart, and more if it leans. */
static const double BRIDGE_REACH = 4;

static bool add_extension(cutting *work, const ssi_spline *pcurve, int end)
{
    const vec3 tip = curve_end(pcurve, end);
    const vec3 outward = sub(tip, curve_control(pcurve, end ? pcurve->count - 2 : 1));
    const vec3 border = ssi_fillet_border_along(work, tip, outward);
    return end ? ssi_fillet_cut_segment(work, tip, border) : ssi_fillet_cut_segment(work, border, tip);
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
        if (gap < least && stops_at_edge(work, other, !end) && ssi_fillet_end_is_loose(work, other, !end)) {
            least = gap;
            best = other;
        }
    }
    return best;
}

static bool carry_on(cutting *work, const ssi_blend *blend, int end)
{
    const ssi_spline *pcurve = &blend->pcurves[work->side];
    const vec3 tip = curve_end(pcurve, end);
    if (!ssi_fillet_end_is_loose(work, blend, end))
        return true;
    const ssi_blend *beyond = blend_beyond_edge(work, blend, end);
    if (beyond && blend_beyond_edge(work, beyond, !end) == blend)
        return end == 0 || ssi_fillet_cut_bridge(work, tip, curve_end(&beyond->pcurves[work->side], 0));
    return ssi_face_locate_within(work->face, (const double[]){tip.x, tip.y},
                                  work->fillet->options.tolerance) != SSI_INSIDE ||
           add_extension(work, pcurve, end);
}

/* A blend that rolls round an edge of a support may double back along it, so that support is cut without it.
 */
static bool leave_out_pivots(const ssi_fillet *whole, int side, arena *memory, ssi_fillet *fillet)
{
    *fillet = *whole;
    fillet->blends.items = NULL;
    fillet->blends.count = fillet->blends.capacity = 0;
    for (size_t i = 0; i < whole->blends.count; ++i)
        if (!whole->blends.items[i].pivots[side] &&
            !ARRAY_PUSH(memory, fillet->blends, whole->blends.items[i]))
            return false;
    return true;
}

static bool cut_support(cutting *work, const ssi_fillet *whole, int side, bool strip)
{
    ssi_fillet *fillet = ssi_arena_take(&work->memory, 1, sizeof *fillet);
    if (!fillet || !leave_out_pivots(whole, side, &work->memory, fillet))
        return false;
    work->fillet = fillet;
    work->side = side;
    work->face = &fillet->supports->faces[side];
    work->chart = ssi_chart_of_surface(work->face->surface, fillet->options.tolerance, 0);
    for (size_t i = 0; i < fillet->blends.count; ++i) {
        const ssi_blend *blend = &fillet->blends.items[i];
        if (!ssi_fillet_cut_along(work, &blend->contacts[side], &blend->pcurves[side], false) ||
            !(strip ? ssi_fillet_cut_strip(work, blend)
                    : carry_on(work, blend, 0) && carry_on(work, blend, 1)))
            return false;
    }
    return true;
}

ssi_status ssi_fillet_trim_supports(const ssi_fillet *fillet, const bool strips[2], ssi_model **trimmed,
                                    ssi_error *error)
{
    cutting work = {.fillet = fillet, .memory = ssi_arena_create(&fillet->memory.allocator)};
    const ssi_status status =
        cut_support(&work, fillet, 0, strips[0]) && cut_support(&work, fillet, 1, strips[1])
            ? ssi_trim_along(fillet->supports, work.cuts.items, work.cuts.count, SSI_KEEP_FRONT,
                             &fillet->options, trimmed, error)
            : ssi_report(error, SSI_NO_MEMORY);
    ssi_arena_release(&work.memory);
    return status;
}
