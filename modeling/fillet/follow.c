/* From a curve of the offsets to blends: the ball rolls on whole surfaces, but only faces are filleted. */
#include "kernel/base/sort.h"
#include "modeling/fillet/room.h"
#include "ssi/query.h"

/* In tolerances: a shorter stretch is a point, which the blends beside it close over. */
static const double LEAST_LENGTH = 4;

/* Of a domain's greatest parameter: how closely p-curves are intersected, well above round-off. */
static const double PARAMETER_SHARE = 1e-9;

typedef ARRAY_OF(double) parameter_list;

static int compare_parameters(const void *left, const void *right)
{
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return (a > b) - (a < b);
}

static double parameter_margin(const ssi_face *face)
{
    double domain[2][2];
    ssi_surface_domain(face->surface, domain);
    return PARAMETER_SHARE *
           greater(greater(-domain[0][0], domain[0][1]), greater(-domain[1][0], domain[1][1]));
}

static ssi_status add_crossings(const fillet_path *path, int side, const ssi_coedge *coedge,
                                parameter_list *splits)
{
    fillet_context *context = path->context;
    ssi_options options = context->fillet->options;
    options.tolerance = parameter_margin(context->faces[side]);
    ssi_hits *hits = NULL;
    ssi_status status =
        ssi_intersect_curves(path->pcurves[side], &coedge->pcurve, &options, &hits, context->error);
    for (size_t i = 0; status == SSI_OK && i < ssi_hits_count(hits); ++i) {
        const ssi_hit *hit = ssi_hits_item(hits, i);
        if (!ARRAY_PUSH(&context->scratch, *splits, hit->on_a[0]) ||
            !ARRAY_PUSH(&context->scratch, *splits, hit->on_a[1]))
            status = ssi_report(context->error, SSI_NO_MEMORY);
    }
    ssi_hits_free(hits);
    return status;
}

/* The path's ends, and the parameters at which a contact meets a loop of its face, in order. */
static ssi_status list_splits(const fillet_path *path, parameter_list *splits)
{
    fillet_context *context = path->context;
    if (!ARRAY_PUSH(&context->scratch, *splits, path->range[0]) ||
        !ARRAY_PUSH(&context->scratch, *splits, path->range[1]))
        return ssi_report(context->error, SSI_NO_MEMORY);
    ssi_status status = SSI_OK;
    for (int side = 0; side < 2; ++side) {
        const ssi_face *face = context->faces[side];
        for (size_t i = 0; !face->whole && i < face->loop_count; ++i)
            for (size_t k = 0; status == SSI_OK && k < face->loops[i].count; ++k)
                status = add_crossings(path, side, &face->loops[i].coedges[k], splits);
    }
    sort_items(splits->items, splits->count, sizeof *splits->items, compare_parameters);
    return status;
}

static bool is_on_both_faces(const fillet_path *path, double t)
{
    for (int side = 0; side < 2; ++side) {
        const ssi_face *face = path->context->faces[side];
        const double margin = parameter_margin(face);
        double uv[2];
        ssi_spline_evaluate(path->pcurves[side], t, uv, NULL);
        if (!face->whole && ssi_face_locate(face, uv, (const double[]){margin, margin}) == SSI_OUTSIDE)
            return false;
    }
    return true;
}

static ssi_status add_blend(const fillet_path *path)
{
    ssi_fillet *fillet = path->context->fillet;
    ssi_blend blend;
    ssi_status status = ssi_fillet_check_path(path);
    if (status == SSI_OK)
        status = ssi_fillet_sweep(path, &blend);
    if (status != SSI_OK)
        return status;
    ssi_fillet_simplify(path->context, &blend);
    return ARRAY_PUSH(&fillet->memory, fillet->blends, blend)
               ? SSI_OK
               : ssi_report(path->context->error, SSI_NO_MEMORY);
}

static ssi_status add_stretch(const fillet_path *path, double from, double to)
{
    fillet_path stretch = *path;
    stretch.range[0] = from;
    stretch.range[1] = to;
    return to - from > LEAST_LENGTH * path->context->tolerance ? add_blend(&stretch) : SSI_OK;
}

ssi_status ssi_fillet_follow(const fillet_path *path)
{
    parameter_list splits = {0};
    ssi_status status = list_splits(path, &splits);
    double start = path->range[0];
    for (size_t i = 1; status == SSI_OK && i < splits.count; ++i) {
        const double from = splits.items[i - 1];
        const double to = splits.items[i];
        if (to - from > LEAST_LENGTH * path->context->tolerance && !is_on_both_faces(path, (from + to) / 2)) {
            status = add_stretch(path, start, from);
            start = to;
        }
    }
    return status == SSI_OK ? add_stretch(path, start, path->range[1]) : status;
}
