/* Trimming along given curves. They become new edges of the imprint. */
#include "modeling/trim/trim.h"

#include "kernel/base/error.h"
#include "kernel/brep/pcurve.h"
#include "kernel/curve/spline.h"

#include <stdio.h>

enum {
    FIELD_SIZE = 48
};

/* Of a domain: two that differ by less are meant to be the same. */
static const double DOMAIN_NOISE = 1e-9;

/* Of a face's size: a p-curve that strays further is not that of the curve. */
static const double MOST_STRAY = 0.01;

static ssi_status check_curve(const ssi_spline *curve, size_t dimension, size_t index, const char *name,
                              ssi_error *error)
{
    char field[FIELD_SIZE];
    (void)snprintf(field, sizeof field, "cuts[%zu].%s", index, name);
    if (ssi_spline_check(curve, field, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (curve->dimension != dimension)
        return ssi_fail(error, SSI_BAD_INPUT, "%s.dimension: is %zu, not %zu", field, curve->dimension,
                        dimension);
    return SSI_OK;
}

static ssi_status check_cut(const ssi_model *target, const ssi_cut *cut, size_t index, ssi_error *error)
{
    if (cut->face >= target->face_count)
        return ssi_fail(error, SSI_BAD_INPUT, "cuts[%zu].face: is %zu, but the target has %zu faces", index,
                        cut->face, target->face_count);
    if (check_curve(&cut->curve, 3, index, "curve", error) != SSI_OK ||
        check_curve(&cut->pcurve, 2, index, "pcurve", error) != SSI_OK)
        return SSI_BAD_INPUT;
    const double noise = DOMAIN_NOISE * (curve_high(&cut->curve) - curve_low(&cut->curve));
    if (fabs(curve_low(&cut->curve) - curve_low(&cut->pcurve)) > noise ||
        fabs(curve_high(&cut->curve) - curve_high(&cut->pcurve)) > noise)
        return ssi_fail(error, SSI_BAD_INPUT, "cuts[%zu].pcurve: its domain is not that of the curve", index);
    return SSI_OK;
}

/* The copies have clamped knots. */
static ssi_status copy_cut(arena *memory, const ssi_model *target, const ssi_cut *cut, size_t index,
                           ssi_graph_curve *copy, ssi_error *error)
{
    curve_draft curve, pcurve;
    if (check_cut(target, cut, index, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (!ssi_spline_copy(memory, &cut->curve, &curve) || !ssi_spline_copy(memory, &cut->pcurve, &pcurve))
        return ssi_report(error, SSI_NO_MEMORY);
    const ssi_face *face = &target->faces[cut->face];
    const surface_chart chart = ssi_chart_of_surface(face->surface, 0, 0);
    const double stray = ssi_pcurve_gap(&chart, &curve.spline, &pcurve.spline, HUGE_VAL);
    if (!(stray <= MOST_STRAY * box_diagonal(face_box(face))))
        return ssi_fail(error, SSI_BAD_INPUT, "cuts[%zu].pcurve: its image is %.3g from the curve", index,
                        stray);
    *copy = (ssi_graph_curve){.curve = curve.spline, .on_a = pcurve.spline, .deviation = stray};
    return SSI_OK;
}

static bool imprint_cuts(imprint *work, const ssi_cut *cuts, size_t count)
{
    ssi_graph_curve *copies = ssi_arena_take(&work->memory, count, sizeof *copies);
    size_t *faces = ssi_arena_take(&work->memory, count, sizeof *faces);
    if (!copies || !faces)
        return false;
    for (size_t i = 0; i < count; ++i) {
        faces[i] = cuts[i].face;
        if (copy_cut(&work->memory, work->task->operands[0].model, &cuts[i], i, &copies[i], &work->error) !=
            SSI_OK)
            return false;
    }
    return ssi_imprint_build_cuts(work, copies, faces, count);
}

ssi_status ssi_trim_along(const ssi_model *target, const ssi_cut *cuts, size_t cut_count, ssi_keep keep,
                          const ssi_options *options, ssi_model **result, ssi_error *error)
{
    if (ssi_trim_check_call(target, keep, result, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (!cuts && cut_count)
        return ssi_fail(error, SSI_BAD_INPUT, "cuts: is NULL");
    imprint_task task = {.operands = {{target, NULL, "the target", 0}}, .purpose = FOR_CUTS};
    if (ssi_imprint_read_options(&task, options, error) != SSI_OK)
        return SSI_BAD_INPUT;
    imprint_progress(&task, 0);
    imprint work = ssi_imprint_begin(&task);
    (void)(imprint_cuts(&work, cuts, cut_count) && ssi_trim_keep(&work, keep, NULL, result));
    const ssi_status status = ssi_imprint_end(&work, error);
    if (status == SSI_OK)
        imprint_progress(&task, 1);
    return status;
}
