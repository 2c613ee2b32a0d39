/* Which pairs of a survey may meet, and the views of their faces. */
#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/base/options.h"
#include "kernel/base/sort.h"
#include "modeling/survey/plan.h"

#include <stdint.h>

enum {
    VIEW_GRAIN = 64 /* A view takes a microsecond or two, unless its surface must be fitted. */
};

/* Of the model's diagonal: half the width of a section's plane, which so reaches well past every face. */
static const double PLANE_HALF_WIDTH = 0.57;

static box3 model_bounds(const ssi_model *model)
{
    box3 box = face_box(&model->faces[0]);
    for (size_t i = 1; i < model->face_count; ++i)
        box = box_union(box, face_box(&model->faces[i]));
    return box;
}

/* Whether a box may meet a plane. */
static bool straddles(box3 box, vec3 origin, vec3 normal, double margin)
{
    const vec3 half = scale(sub(box.high, box.low), 0.5);
    return fabs(dot(sub(box_middle(box), origin), normal)) <=
           fabs(half.x * normal.x) + fabs(half.y * normal.y) + fabs(half.z * normal.z) + margin;
}

static ssi_status make_plane(survey_plan *plan, ssi_analytic frame, box3 bounds, size_t index,
                             ssi_error *error)
{
    const vec3 normal = vec3_load(frame.axis);
    const vec3 x = vec3_load(frame.ref);
    if (!straddles(bounds, vec3_load(frame.origin), normal, SAME_PLACE * plan->options.tolerance))
        return SSI_OK;
    const vec3 centre = sub(box_middle(bounds), vec3_load(frame.origin));
    const double middle[2] = {dot(centre, x), dot(centre, cross(normal, x))};
    for (int k = 0; k < 2; ++k) {
        frame.domain[k][0] = middle[k] - PLANE_HALF_WIDTH * box_diagonal(bounds);
        frame.domain[k][1] = middle[k] + PLANE_HALF_WIDTH * box_diagonal(bounds);
    }
    survey_operand *planes = &plan->operands[1];
    const ssi_status status = ssi_surface_create_analytic(&frame, OPTIONS_FOR(plan->options.allocator),
                                                          &planes->owned[index], error);
    if (status == SSI_OK)
        planes->views[index] = ssi_view_of_plane(planes->owned[index], index);
    return status;
}

ssi_status ssi_plan_planes(survey_plan *plan, const double *planes, size_t count, ssi_error *error)
{
    const ssi_model *model = plan->operands[0].model;
    const box3 bounds = model->face_count ? model_bounds(model) : box_of_point((vec3){0, 0, 0});
    for (size_t i = 0; i < count; ++i) {
        ssi_analytic frame;
        ssi_error cause;
        ssi_status status = ssi_section_plane(planes + 4 * i, &frame, &cause);
        if (status == SSI_OK && model->face_count)
            status = make_plane(plan, frame, bounds, i, &cause);
        if (status != SSI_OK)
            return status == SSI_BAD_INPUT ? ssi_fail(error, status, "planes[%zu]: %s", i, cause.message)
                                           : status;
    }
    return SSI_OK;
}

static bool build_face_tree(survey_plan *plan, const ssi_model *model, box_tree *tree)
{
    box3 *boxes = ssi_arena_take(&plan->memory, model->face_count, sizeof *boxes);
    for (size_t i = 0; boxes && i < model->face_count; ++i)
        boxes[i] = box_grown(face_box(&model->faces[i]), plan->options.tolerance);
    return boxes && ssi_box_tree_build_watched(&plan->hook, &plan->memory, boxes, model->face_count, tree);
}

static bool add_candidate(void *user, size_t a, size_t b)
{
    survey_plan *plan = user;
    return plan_goes_on(plan) && ARRAY_PUSH(&plan->memory, plan->candidates, (face_pair){a, b});
}

static bool cut_below(survey_plan *plan, const box_node *nodes, size_t index, const face_view *plane)
{
    const box_node *node = &nodes[index];
    if (!straddles(node->box, plane->form.centre, plane->form.frame.z, plan->options.tolerance))
        return true;
    if (node->child == 0)
        return add_candidate(plan, node->item, plane->index);
    return cut_below(plan, nodes, node->child, plane) && cut_below(plan, nodes, node->child + 1, plane);
}

static int compare_by_a(const void *left, const void *right)
{
    const face_pair *p = left;
    const face_pair *q = right;
    return p->a != q->a ? compare_indices(p->a, q->a) : compare_indices(p->b, q->b);
}

static int compare_by_b(const void *left, const void *right)
{
    const face_pair *p = left;
    const face_pair *q = right;
    return p->b != q->b ? compare_indices(p->b, q->b) : compare_indices(p->a, q->a);
}

static bool list_candidates(survey_plan *plan)
{
    const survey_operand *operands = plan->operands;
    box_tree trees[2];
    bool listed = true;
    if (plan->kind == SURVEY_SELF) {
        for (size_t i = 0; i < operands[0].count && listed; ++i)
            listed = add_candidate(plan, i, i);
        return listed;
    }
    if (!build_face_tree(plan, operands[0].model, &trees[0]))
        return false;
    if (plan->kind == SURVEY_WITHIN)
        return ssi_box_tree_own_pairs(&trees[0], add_candidate, plan);
    if (plan->kind == SURVEY_BETWEEN)
        return build_face_tree(plan, operands[1].model, &trees[1]) &&
               ssi_box_tree_pairs(&trees[0], &trees[1], add_candidate, plan);
    for (size_t i = 0; i < operands[1].count && listed; ++i)
        listed = !operands[1].owned[i] || cut_below(plan, trees[0].nodes, 0, &operands[1].views[i]);
    return listed;
}

ssi_status ssi_plan_candidates(survey_plan *plan)
{
    if (!list_candidates(plan))
        return SSI_NO_MEMORY;
    return ssi_sort(&plan->hook, plan->candidates.items, plan->candidates.count, sizeof(face_pair),
                    plan->kind == SURVEY_SECTIONS ? compare_by_b : compare_by_a)
               ? SSI_OK
               : SSI_NO_MEMORY;
}

/* A face that some candidate needs. */
typedef struct wanted_face {
    survey_operand *operand;
    size_t index;
    const ssi_surface *surface;
} wanted_face;

typedef struct view_maker {
    survey_plan *plan;
    ARRAY_OF(wanted_face) faces; /* Those on one surface that has no nets are together. */
    ARRAY_OF(size_t) starts;     /* Of the runs of faces that are one task, and the end of the last. */
} view_maker;

static ssi_status make_views(void *user, size_t task, const pool_worker *worker)
{
    view_maker *maker = user;
    const wanted_face *first = &maker->faces.items[maker->starts.items[task]];
    ssi_surface **twin = &first->operand->owned[first->index];
    const ssi_status status =
        ssi_surface_fit_nets(first->surface, worker->options->search_tolerance, worker->options, twin, NULL);
    if (status != SSI_OK && status != SSI_BAD_INPUT)
        return status;
    const ssi_surface *surface = first->surface->nets ? first->surface : *twin;
    for (const wanted_face *face = first; face < maker->faces.items + maker->starts.items[task + 1]; ++face)
        if (!ssi_view_of_face(&maker->plan->scratch[worker->thread], face->operand->model, face->index,
                              surface, worker->options->tolerance, &face->operand->views[face->index]))
            return SSI_NO_MEMORY;
    return SSI_OK;
}

static int compare_surfaces(const void *left, const void *right)
{
    const uintptr_t a = (uintptr_t)((const wanted_face *)left)->surface;
    const uintptr_t b = (uintptr_t)((const wanted_face *)right)->surface;
    return (a > b) - (a < b);
}

static bool want_face(view_maker *maker, survey_operand *operand, size_t index)
{
    face_view *view = &operand->views[index];
    if (!operand->model || view->model)
        return true;
    view->model = operand->model;
    return ARRAY_PUSH(&maker->plan->memory, maker->faces,
                      (wanted_face){operand, index, operand->model->faces[index].surface});
}

ssi_status ssi_plan_views(survey_plan *plan)
{
    view_maker maker = {.plan = plan};
    survey_operand *second = &plan->operands[plan_operand(plan, 1) - plan->operands];
    for (size_t i = 0; i < plan->candidates.count; ++i)
        if (!want_face(&maker, &plan->operands[0], plan->candidates.items[i].a) ||
            !want_face(&maker, second, plan->candidates.items[i].b))
            return SSI_NO_MEMORY;
    const wanted_face *faces = maker.faces.items;
    if (!faces)
        return SSI_OK;
    if (!ssi_sort(&plan->hook, maker.faces.items, maker.faces.count, sizeof *faces, compare_surfaces))
        return SSI_NO_MEMORY;
    bool fits = false;
    for (size_t i = 0; i <= maker.faces.count; ++i) {
        fits |= i < maker.faces.count && !faces[i].surface->nets;
        const bool shares_twin = i > 0 && i < maker.faces.count && faces[i].surface == faces[i - 1].surface &&
                                 !faces[i].surface->nets;
        if (!shares_twin && !ARRAY_PUSH(&plan->memory, maker.starts, i))
            return SSI_NO_MEMORY;
    }
    return ssi_thread_pool_run(
        &plan->options,
        (pool_stage){make_views, &maker, maker.starts.count - 1, fits ? 1 : VIEW_GRAIN, {0, VIEWS_DONE}});
}
