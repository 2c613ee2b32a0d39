/* Sections. Each plane becomes one face that reaches past the model, and is imprinted on the faces that it
 * may cut.
 */
#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/base/sort.h"
#include "kernel/base/thread_pool.h"
#include "modeling/section/survey.h"

/* Of the diagonal of the faces' box: half the width of a plane, which so reaches well past every face. */
static const double PLANE_HALF_WIDTH = 0.75;

typedef struct plane_section {
    ssi_analytic frame;
    index_list faces; /* Those of the model that it may cut, in order. */
    ssi_survey survey;
} plane_section;

typedef struct section_stack {
    const imprint_task *task;
    plane_section *sections;
    size_t count;
} section_stack;

/* The faces that a plane may cut */

typedef struct face_search {
    arena *memory;
    plane_section *section;
    double margin;
} face_search;

static bool straddles(void *user, const box3 *box)
{
    const face_search *search = user;
    const vec3 normal = vec3_load(search->section->frame.axis), half = scale(sub(box->high, box->low), 0.5);
    return fabs(dot(sub(box_middle(*box), vec3_load(search->section->frame.origin)), normal)) <=
           fabs(half.x * normal.x) + fabs(half.y * normal.y) + fabs(half.z * normal.z) + search->margin;
}

static bool list_face(void *user, size_t face)
{
    const face_search *search = user;
    return ARRAY_PUSH(search->memory, search->section->faces, face);
}

static int compare_items(const void *a, const void *b)
{
    return compare_indices(*(const size_t *)a, *(const size_t *)b);
}

static bool find_faces(const section_stack *stack, arena *memory, watch *hook)
{
    const ssi_model *model = stack->task->operands[0].model;
    box3 *boxes = ssi_arena_take(memory, model->face_count, sizeof *boxes);
    for (size_t i = 0; boxes && i < model->face_count; ++i)
        boxes[i] = face_box(&model->faces[i]);
    box_tree tree;
    if (!boxes || !ssi_box_tree_build_watched(hook, memory, boxes, model->face_count, &tree))
        return false;
    for (size_t i = 0; i < stack->count; ++i) {
        face_search search = {memory, &stack->sections[i], stack->task->options.tolerance};
        index_list *faces = &search.section->faces;
        if (!ssi_watch_poll(hook) ||
            !ssi_box_tree_search(&tree, (vec3){0, 0, 0}, straddles, list_face, &search) ||
            !ssi_sort(hook, faces->items, faces->count, sizeof *faces->items, compare_items))
            return false;
    }
    return true;
}

/* One plane */

static ssi_status make_plane(ssi_analytic frame, const ssi_model *faces, const ssi_options *options,
                             ssi_model **plane)
{
    box3 box = face_box(faces->faces);
    for (size_t i = 1; i < faces->face_count; ++i)
        box = box_union(box, face_box(&faces->faces[i]));
    const vec3 centre = sub(box_middle(box), vec3_load(frame.origin)), x = vec3_load(frame.ref);
    const double middle[2] = {dot(centre, x), dot(centre, cross(vec3_load(frame.axis), x))};
    for (int k = 0; k < 4; ++k)
        frame.domain[k / 2][k % 2] = middle[k / 2] + (k % 2 ? 1 : -1) * PLANE_HALF_WIDTH * box_diagonal(box);
    ssi_builder *builder = NULL;
    ssi_face_input face = {.source = 0};
    ssi_status status = ssi_builder_create(options, &builder, NULL);
    if (status == SSI_OK)
        status =
            ssi_builder_add_surface(builder, &(ssi_definition){SSI_DEFINITION_ANALYTIC, .analytic = frame},
                                    false, &face.surface, NULL);
    if (status == SSI_OK)
        status = ssi_builder_add_face(builder, &face, NULL);
    if (status == SSI_OK)
        status = ssi_builder_finish(builder, plane, NULL);
    ssi_builder_free(builder);
    return status;
}

static ssi_status cut_plane(void *user, size_t index, const pool_worker *worker)
{
    const section_stack *stack = user;
    plane_section *section = &stack->sections[index];
    if (section->faces.count == 0)
        return SSI_OK;
    imprint_task task = *stack->task;
    task.options = *worker->options;
    task.options.threads = stack->count > 1 ? 1 : stack->task->options.threads;
    ssi_model faces = {.memory = ssi_arena_create(task.options.allocator)}, *plane = NULL;
    ssi_status status =
        ssi_model_excerpt(task.operands[0].model, section->faces.items, section->faces.count, &faces)
            ? make_plane(section->frame, &faces, &task.options, &plane)
            : SSI_NO_MEMORY;
    task.operands[0].model = &faces;
    task.operands[1].model = plane;
    if (status == SSI_OK)
        status = ssi_survey_imprint(&task, &section->survey, NULL);
    ssi_model_free(plane);
    ssi_arena_release(&faces.memory);
    return status;
}

static bool append_section(plane_section *section, size_t index, ssi_survey *survey)
{
    const ssi_survey *own = &section->survey;
    arena *memory = &survey->memory;
    const size_t first_pair = survey->pairs.count, first_node = survey->nodes.count;
    for (size_t i = 0; i < own->pairs.count; ++i) {
        const ssi_face_pair *pair = &own->pairs.items[i];
        const size_t count = ssi_result_vertex_count(pair->result);
        size_t *nodes = ssi_arena_take(memory, count, sizeof *nodes);
        for (size_t k = 0; nodes && k < count; ++k)
            nodes[k] = first_node + pair->nodes[k];
        (void)ARRAY_PUSH(memory, survey->pairs,
                         (ssi_face_pair){section->faces.items[pair->a], index, pair->result, nodes});
    }
    for (size_t i = 0; i < own->nodes.count; ++i)
        (void)ARRAY_PUSH(memory, survey->nodes, own->nodes.items[i]);
    for (size_t i = 0; i < own->links.count; ++i)
        (void)ARRAY_PUSH(memory, survey->links,
                         (survey_link){first_pair + own->links.items[i].pair, own->links.items[i].curve});
    survey->tried_count += own->tried_count;
    survey->coverage = own->coverage > survey->coverage ? own->coverage : survey->coverage;
    ssi_survey_add_statistics(&survey->statistics, &own->statistics);
    return !memory->failed;
}

static ssi_status cut_planes(section_stack *stack, arena *scratch, ssi_survey *survey)
{
    const ssi_options *options = &stack->task->options;
    watch hook = ssi_watch(options);
    if (!find_faces(stack, scratch, &hook))
        return watch_status(&hook, SSI_NO_MEMORY);
    for (size_t i = 0; i < stack->count; ++i)
        stack->sections[i].survey.memory = ssi_arena_create(options->allocator);
    ssi_status status =
        ssi_thread_pool_run(options, (pool_stage){cut_plane, stack, stack->count, 1, {0, 0.9}});
    for (size_t i = 0; i < stack->count; ++i) {
        ssi_arena_adopt(&survey->memory, &stack->sections[i].survey.memory);
        if (status == SSI_OK && !append_section(&stack->sections[i], i, survey))
            status = SSI_NO_MEMORY;
    }
    return status;
}

ssi_status ssi_survey_cut_planes(const imprint_task *task, const double *planes, size_t count,
                                 ssi_survey *survey, ssi_error *error)
{
    arena scratch = ssi_arena_create(task->options.allocator);
    section_stack stack = {task, ssi_arena_take_zeroed(&scratch, count, sizeof(plane_section)), count};
    if (!stack.sections)
        return ssi_report(error, SSI_NO_MEMORY);
    ssi_status status = SSI_OK;
    for (size_t i = 0; i < count && status == SSI_OK; ++i)
        if (ssi_section_plane(planes + 4 * i, &stack.sections[i].frame, error) != SSI_OK)
            status = ssi_fail_within(error, SSI_BAD_INPUT, "planes[%zu]", i);
    if (status == SSI_OK)
        status = ssi_report(error, cut_planes(&stack, &scratch, survey));
    ssi_arena_release(&scratch);
    return status;
}
