#include "ssi/mesh/outcome.h"

#include "fitting/polyline.h"
#include "kernel/base/error.h"
#include "kernel/base/options.h"
#include "ssi/result_record.h"

#include <string.h>

ssi_status ssi_start_work(const ssi_options *given, double reach, ssi_options *options, workspace *work,
                          ssi_error *error)
{
    if (ssi_read_options(given, reach, options, error) != SSI_OK)
        return SSI_BAD_INPUT;
    *work = ssi_work_create(options->allocator);
    work->cancel = options->cancel;
    work->progress = options->progress;
    work->user = options->user;
    ssi_work_progress(work, 0);
    return SSI_OK;
}

ssi_result *ssi_outcome_create(workspace *work, const ssi_options *options)
{
    if (!work_is_sound(work))
        return NULL;
    arena memory = ssi_arena_create(options->allocator);
    ssi_result *result = ssi_arena_take(&memory, 1, sizeof *result);
    if (result)
        *result = (ssi_result){.memory = memory, .tolerance = options->tolerance};
    else
        work->status = SSI_NO_MEMORY;
    return result;
}

void *ssi_outcome_take(workspace *work, ssi_result *result, size_t count, size_t item_size)
{
    if (!work_is_sound(work))
        return NULL;
    void *items = ssi_arena_take(&result->memory, count, item_size);
    if (!items)
        work->status = SSI_NO_MEMORY;
    return items;
}

void *ssi_outcome_keep(workspace *work, ssi_result *result, const void *items, size_t count, size_t item_size)
{
    void *copy = ssi_outcome_take(work, result, count, item_size);
    return copy && count > 0 ? memcpy(copy, items, count * item_size) : copy;
}

void ssi_outcome_set_graph(workspace *work, ssi_result *result, const ssi_graph_vertex *vertices,
                           size_t vertex_count, const ssi_graph_curve *curves, size_t curve_count)
{
    result->vertices = ssi_outcome_keep(work, result, vertices, vertex_count, sizeof *vertices);
    result->curves = ssi_outcome_keep(work, result, curves, curve_count, sizeof *curves);
    result->vertex_count = result->vertices ? vertex_count : 0;
    result->curve_count = result->curves ? curve_count : 0;
}

const double *ssi_outcome_polyline_knots(workspace *work, ssi_result *result, size_t point_count)
{
    double *knots = ssi_outcome_take(work, result, point_count + 2, sizeof *knots);
    for (size_t i = 0; knots && i < point_count + 2; ++i)
        knots[i] = clamp((double)i - 1, 0, (double)point_count - 1);
    return knots;
}

ssi_status ssi_outcome_finish(workspace *work, const ssi_options *options, ssi_result *made,
                              ssi_result **result, ssi_error *error)
{
    for (size_t i = 0;
         made && options->optimisation_tolerance > 0 && i < made->curve_count && work_goes_on(work); ++i) {
        ssi_graph_curve *curve = &made->curves[i];
        if (!ssi_fit_polyline(&made->memory, &curve->curve, options->optimisation_tolerance, &curve->polyline,
                              &curve->polyline_count))
            work->status = SSI_NO_MEMORY;
    }
    ssi_work_progress(work, 1);
    const ssi_status status = ssi_work_release(work);
    if (status != SSI_OK || !made) {
        ssi_result_free(made);
        return ssi_report(error, status);
    }
    *result = made;
    if (made->unresolved_count == 0)
        return ssi_report(error, SSI_OK);
    made->coverage = SSI_COVERAGE_INCOMPLETE;
    return ssi_fail(error, SSI_INCOMPLETE, "%s", made->unresolved[0].reason);
}
