/* What the calls on meshes share: their options, and the results that they fill. */
#ifndef SSI_MESH_OUTCOME_H
#define SSI_MESH_OUTCOME_H

#include "kernel/base/error.h"
#include "kernel/mesh/workspace.h"
#include "ssi/intersect.h"

/* Clears *result, and fails if that or the operand is NULL. */
static inline ssi_status check_operand(const void *operand, const char *name, ssi_result **result,
                                       ssi_error *error)
{
    if (result)
        *result = NULL;
    if (result && operand)
        return SSI_OK;
    (void)ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", result ? name : "result");
    return SSI_BAD_INPUT;
}

/* Reads the options as ssi_read_options() does, and starts a workspace with their hooks. */
ssi_status ssi_start_work(const ssi_options *given, double reach, ssi_options *options, workspace *work,
                          ssi_error *error);

/* An empty result. NULL on failure, which the workspace records. */
ssi_result *ssi_outcome_create(workspace *work, const ssi_options *options);

/* Uninitialised room in the result. NULL on failure, which the workspace records. */
void *ssi_outcome_take(workspace *work, ssi_result *result, size_t count, size_t item_size);

/* A copy in the result, with failure as for ssi_outcome_take(). */
void *ssi_outcome_keep(workspace *work, ssi_result *result, const void *items, size_t count,
                       size_t item_size);

/* Copies the vertices and the curves into the result, with failure as for ssi_outcome_take(). */
void ssi_outcome_set_graph(workspace *work, ssi_result *result, const ssi_graph_vertex *vertices,
                           size_t vertex_count, const ssi_graph_curve *curves, size_t curve_count);

/* Knots under which segment i of a polyline is [i, i + 1]. */
const double *ssi_outcome_polyline_knots(workspace *work, ssi_result *result, size_t point_count);

/* Adds the polylines that the options ask for and releases the workspace. Hands the result, which may be
 * NULL, to the caller unless the work failed. */
ssi_status ssi_outcome_finish(workspace *work, const ssi_options *options, ssi_result *made,
                              ssi_result **result, ssi_error *error);

#endif
