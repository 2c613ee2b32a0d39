#include "modeling/imprint/stages.h"

#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/base/options.h"
#include "kernel/base/thread_pool.h"
#include "kernel/curve/spline.h"

#include <stdio.h>
#include <string.h>

enum {
    LABEL_SIZE = 128
};

/* Of the largest coordinate: the least tolerance that the engine takes, whatever its control points. */
static const double LEAST_SHARE = 1e-11;

/* Of the tolerance. New edges of a model are this much tighter, so that a later operation can tell them
 * apart.
 */
static const double ACCURACY_SHARE = 1.0 / 16;

/* Of the tolerance. A survey keeps the rest for moving the ends of curves onto trimming curves. */
static const double SURVEY_SHARE = 0.5;

/* The progress when the faces have been intersected, if they are then to be split. */
static const double INTERSECTED = 0.45;

static double model_reach(const ssi_model *model)
{
    double reach = 0;
    for (size_t i = 0; model && i < model->face_count; ++i)
        reach = greater(reach, ssi_surface_reach(model->faces[i].surface));
    for (size_t i = 0; model && i < model->edge_count; ++i)
        reach = greater(reach, box_reach(ssi_spline_box(&model->edges[i].curve)));
    return reach;
}

ssi_status ssi_imprint_read_options(imprint_task *task, const ssi_options *options, ssi_error *error)
{
    const double reach = greater(model_reach(task->operands[0].model), model_reach(task->operands[1].model));
    const ssi_status status = ssi_read_options(options, reach, &task->options, error);
    task->least = LEAST_SHARE * reach;
    task->options.threads = ssi_thread_pool_size(task->options.threads);
    return status;
}

imprint ssi_imprint_begin(const imprint_task *task)
{
    const ssi_options *options = &task->options;
    const double accuracy = task->purpose >= FOR_BETWEEN
                                ? lesser(SURVEY_SHARE * options->tolerance, options->curve_tolerance)
                                : ACCURACY_SHARE * options->tolerance;
    return (imprint){.task = task,
                     .tolerance = options->tolerance,
                     .accuracy = greater(accuracy, lesser(task->least, options->tolerance)),
                     .memory = ssi_arena_create(options->allocator),
                     .hook = ssi_watch(options)};
}

ssi_status ssi_imprint_end(imprint *work, ssi_error *error)
{
    const ssi_status status = ssi_imprint_status(work);
    for (size_t i = 0; i < work->pairs.count; ++i)
        if (work->pairs.items[i].owner == i)
            ssi_result_free(work->pairs.items[i].result);
    for (size_t i = 0; i < work->fitted.count; ++i)
        ssi_surface_free(work->fitted.items[i]);
    ssi_arena_release(&work->memory);
    if (!error || (status != SSI_INCOMPLETE && status != SSI_BAD_INPUT))
        return ssi_report(error, status);
    *error = work->error;
    return status;
}

/* New edges end at points, may pass others, and may cross each other. */
static bool join_new_edges(imprint *work)
{
    return ssi_imprint_meet_new_edges(work) && ssi_imprint_cross_curves(work) &&
           ssi_imprint_make_segments(work) && ssi_imprint_trace_segments(work);
}

bool ssi_imprint_build(imprint *work)
{
    const imprint_purpose purpose = work->task->purpose;
    watch_begin_stage(&work->hook, 0, imprint_is_survey(work) ? 1 : INTERSECTED);
    return ssi_imprint_list_operands(work) && (purpose != FOR_SOLIDS || ssi_imprint_find_copies(work)) &&
           ssi_imprint_list_pairs(work) &&
           (purpose == FOR_SELF || (ssi_imprint_meet_vertices(work) && ssi_imprint_meet_edges(work) &&
                                    ssi_imprint_pierce_faces(work))) &&
           ssi_imprint_make_segments(work) && ssi_imprint_intersect_surfaces(work) &&
           ssi_imprint_clip_curves(work) && join_new_edges(work);
}

bool ssi_imprint_build_cuts(imprint *work, const ssi_graph_curve *cuts, const size_t *faces, size_t count)
{
    if (!ssi_imprint_list_operands(work))
        return false;
    for (size_t i = 0; i < count; ++i) {
        const ssi_spline *curve = &cuts[i].curve;
        const new_curve made = {.whole = &cuts[i],
                                .faces = {faces[i], SSI_NO_INDEX},
                                .left = {work->faces[faces[i]].source->reversed ? SIDE_BACK : SIDE_FRONT},
                                .sine = 1,
                                .pair = SSI_NO_INDEX,
                                .number = i,
                                .unclipped = true};
        edge_split ends[2] = {{curve_low(curve), 0}, {curve_high(curve), 0}};
        for (int end = 0; end < 2; ++end)
            ends[end].point = ssi_imprint_add_point(work, curve_end(curve, end), cuts[i].deviation);
        if (!ssi_imprint_proceed(work) || !ssi_imprint_add_edge(work, &made, ends))
            return false;
    }
    return join_new_edges(work);
}

bool ssi_imprint_common_points(imprint *work, const face_pair *pair, index_list *common)
{
    const int fewer = work->faces[pair->faces[1]].points.count < work->faces[pair->faces[0]].points.count;
    const index_list *points = &work->faces[pair->faces[fewer]].points;
    common->count = 0;
    for (size_t i = 0; i < points->count; ++i) {
        const imprint_point *point = &work->points.items[points->items[i]];
        if (point->cluster == points->items[i] && list_holds(&point->faces, pair->faces[1 - fewer]) &&
            !ARRAY_PUSH(&work->memory, *common, points->items[i]))
            return false;
    }
    return true;
}

bool ssi_imprint_common_segments(imprint *work, const face_pair *pair, const index_list *points,
                                 index_list *common)
{
    common->count = 0;
    for (size_t i = 0; i < points->count; ++i) {
        const index_list *segments = &work->points.items[points->items[i]].segments;
        for (size_t k = 0; k < segments->count; ++k) {
            const index_list *faces = &work->segments.items[segments->items[k]].faces;
            if (list_holds(faces, pair->faces[0]) && list_holds(faces, pair->faces[1]) &&
                !ARRAY_PUSH(&work->memory, *common, segments->items[k]))
                return false;
        }
    }
    return true;
}

bool ssi_imprint_group(imprint *work, piece_filter *joins, size_t **groups)
{
    size_t *beside = indices_filled(&work->memory, work->segments.count, SSI_NO_INDEX);
    *groups = make_sets(&work->memory, work->pieces.count);
    if (!beside || !*groups)
        return false;
    for (size_t index = 0; index < work->pieces.count; ++index) {
        const imprint_piece *piece = &work->pieces.items[index];
        for (size_t i = 0; i < piece->coedge_count; ++i) {
            const size_t segment = piece->coedges[i].edge;
            if (segment == SSI_NO_INDEX || !joins(piece, &work->segments.items[segment]))
                continue;
            if (beside[segment] != SSI_NO_INDEX)
                unite_sets(*groups, beside[segment], index);
            beside[segment] = index;
        }
    }
    return true;
}

size_t ssi_imprint_other_face(const imprint *work, size_t segment, size_t face)
{
    const index_list *faces = &work->segments.items[segment].faces;
    for (size_t i = 0; i < faces->count; ++i)
        if (work->faces[faces->items[i]].operand != work->faces[face].operand)
            return faces->items[i];
    return SSI_NO_INDEX;
}

ssi_options ssi_imprint_options(const imprint *work, const ssi_options *caller, double tolerance)
{
    return (ssi_options){.size = sizeof(ssi_options),
                         .tolerance = greater(tolerance, work->task->least),
                         .allocator = caller->allocator,
                         .cancel = caller->cancel,
                         .user = caller->user,
                         .max_work = caller->max_work};
}

bool ssi_imprint_proceed(imprint *work)
{
    return ssi_imprint_status(work) == SSI_OK && ssi_watch_poll(&work->hook);
}

static void label_face(const imprint *work, size_t index, char label[LABEL_SIZE])
{
    const imprint_face *face = &work->faces[index];
    const char *operand = work->task->operands[face->operand].name;
    (void)snprintf(label, LABEL_SIZE, "face %zu of %s", face->source->source, operand);
}

static void list_unresolved(imprint *work, size_t face, size_t other_face, const char *reason)
{
    unresolved_pair entry = {{face < other_face ? face : other_face, face < other_face ? other_face : face},
                             {.reason = reason}};
    memcpy(entry.region.on_a, work->faces[entry.faces[0]].source->domain, sizeof entry.region.on_a);
    memcpy(entry.region.on_b, work->faces[entry.faces[1]].source->domain, sizeof entry.region.on_b);
    (void)ARRAY_PUSH(&work->memory, work->unresolved, entry);
}

bool ssi_imprint_fail(imprint *work, size_t face, size_t other_face, vec3 place, const char *reason)
{
    if (ssi_imprint_status(work) != SSI_OK)
        return false;
    if (imprint_is_survey(work)) {
        list_unresolved(work, face, other_face == SSI_NO_INDEX ? face : other_face, reason);
        return false;
    }
    char labels[2][LABEL_SIZE] = {"", ""};
    label_face(work, face, labels[0]);
    if (other_face != SSI_NO_INDEX)
        label_face(work, other_face, labels[1]);
    ssi_fail_at(&work->error, SSI_INCOMPLETE, place, "%s%s%s, near (%.9g, %.9g, %.9g): %s", labels[0],
                labels[1][0] ? " and " : "", labels[1], place.x, place.y, place.z, reason);
    ssi_name_face(&work->error, SSI_INCOMPLETE, work->faces[face].source->source);
    if (other_face != SSI_NO_INDEX)
        ssi_name_face(&work->error, SSI_INCOMPLETE, work->faces[other_face].source->source);
    return false;
}

bool ssi_imprint_give_up(imprint *work, size_t face, size_t other_face, vec3 place, const char *reason)
{
    (void)ssi_imprint_fail(work, face, other_face, place, reason);
    return ssi_imprint_status(work) == SSI_OK;
}

bool ssi_imprint_accept(imprint *work, const ssi_error *error)
{
    if (error->status != SSI_OK && ssi_imprint_status(work) == SSI_OK)
        work->error = *error;
    return error->status == SSI_OK;
}

bool ssi_imprint_note(imprint *work, ssi_status status)
{
    if (status != SSI_OK && ssi_imprint_status(work) == SSI_OK)
        (void)ssi_report(&work->error, status);
    return status == SSI_OK;
}

ssi_status ssi_imprint_status(const imprint *work)
{
    return watch_status(&work->hook, work->memory.failed ? SSI_NO_MEMORY : work->error.status);
}
