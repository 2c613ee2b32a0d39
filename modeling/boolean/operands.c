/* What a Boolean operation refuses: anything but solids that have a volume and one face at each place. */
#include "kernel/base/error.h"
#include "modeling/boolean/steps.h"
#include "modeling/imprint/on_face.h"

enum {
    /* On a free-form face. Inversion gives the same sheet from either, so every other point shows a second.
     */
    SHEET_POINTS = 8
};

/* Faces whose normals have a greater cosine lie along each other; they do not just cross there. */
static const double LEAST_COSINE = 0.999;

static ssi_status check_closed(const ssi_model *model, const char *name, ssi_error *error)
{
    for (size_t i = 0; i < model->edge_count; ++i) {
        const ssi_edge *edge = &model->edges[i];
        if (edge->use_count % 2 == 0)
            continue;
        const vec3 place = curve_middle(&edge->curve);
        const size_t face = model->faces[edge->uses[0].face].source;
        ssi_fail_at(error, SSI_BAD_INPUT, place,
                    "%s is an open shell, not a solid: face %zu has a free edge near (%.9g, %.9g, %.9g)",
                    name, face, place.x, place.y, place.z);
        return ssi_name_face(error, SSI_BAD_INPUT, face);
    }
    for (size_t i = 0; i < model->shell_count; ++i) {
        const ssi_shell *shell = &model->shells[i];
        if (shell->face_count == 0 || (shell->solid != SSI_NO_INDEX && shell->closed))
            continue;
        const size_t face = model->faces[shell->first_face].source;
        ssi_fail(error, SSI_BAD_INPUT, "%s is not a solid: the shell of face %zu %s", name, face,
                 shell->closed ? "is a sheet, and must be sewn first" : "is not oriented one way");
        return ssi_name_face(error, SSI_BAD_INPUT, face);
    }
    return SSI_OK;
}

typedef struct cover_search {
    const ssi_model *model;
    double tolerance;
    watch *hook;
    const ssi_face *face;
    double uv[2];
    vec3 place;
    const ssi_face *other; /* The one that has the place too. */
} cover_search;

static bool misses_place(void *user, size_t item)
{
    cover_search *search = user;
    const ssi_face *face = search->face, *other = search->other = &search->model->faces[item];
    if (other->shell != face->shell || (other == face && ssi_surface_analytic_form(face->surface)))
        return true;
    plane_frame plane;
    if (ssi_plane_of_surface(other->surface, &plane) &&
        fabs(plane_coordinates(&plane, search->place).z) > search->tolerance)
        return true;
    surface_chart chart = {.surface = other->surface, .tolerance = search->tolerance, .hook = search->hook};
    ssi_surface_domain(other->surface, chart.domain);
    double uv[2];
    if (ssi_chart_invert(&chart, search->place, uv) > search->tolerance ||
        dot(ssi_face_normal_at(face, search->uv), ssi_face_normal_at(other, uv)) < LEAST_COSINE ||
        ssi_face_locate_within(other, uv, SNAP_REACH * search->tolerance) != SSI_INSIDE)
        return true;
    const double between[2] = {(uv[0] + search->uv[0]) / 2, (uv[1] + search->uv[1]) / 2};
    return other == face &&
           distance(ssi_chart_point(&chart, between), search->place) <= SNAP_REACH * search->tolerance;
}

static bool is_covered_twice(cover_search *search, const box_tree *tree, const ssi_face *face)
{
    double loosest = search->tolerance;
    for (size_t i = 0; i < face->loops->count; ++i)
        loosest = greater(loosest, search->model->vertices[face->loops->coedges[i].start].tolerance);
    search->face = face;
    for (size_t i = 0; i < (ssi_surface_analytic_form(face->surface) ? 1 : SHEET_POINTS); ++i) {
        if (!ssi_face_inner_point(face, i, search->uv) ||
            ssi_face_locate_within(face, search->uv, SNAP_REACH * loosest) != SSI_INSIDE)
            continue;
        search->place = ssi_surface_jet_at(face->surface, search->uv, 0).point;
        if (!ssi_box_tree_find(tree, box_of_point(search->place), misses_place, search))
            return true;
    }
    return false;
}

/* Only the faces that the other operand may reach matter. */
static ssi_status check_covered_once(cover_search *search, box3 reached, arena *memory, const char *name,
                                     ssi_error *error)
{
    const ssi_model *model = search->model;
    box3 *boxes = ssi_arena_take(memory, model->face_count, sizeof *boxes);
    for (size_t i = 0; boxes && i < model->face_count; ++i)
        boxes[i] = box_grown(face_box(&model->faces[i]), search->tolerance);
    box_tree tree;
    if (!boxes || !ssi_box_tree_build_watched(search->hook, memory, boxes, model->face_count, &tree))
        return ssi_report(error, SSI_NO_MEMORY);
    for (size_t i = 0; i < model->face_count && ssi_watch_poll(search->hook); ++i) {
        if (!boxes_within(boxes[i], reached, 0) || !is_covered_twice(search, &tree, &model->faces[i]))
            continue;
        const vec3 place = search->place;
        ssi_fail_at(error, SSI_BAD_INPUT, place,
                    "%s covers itself: face %zu lies on face %zu near (%.9g, %.9g, %.9g)", name,
                    search->face->source, search->other->source, place.x, place.y, place.z);
        ssi_name_face(error, SSI_BAD_INPUT, search->face->source);
        return ssi_name_face(error, SSI_BAD_INPUT, search->other->source);
    }
    return SSI_OK;
}

static ssi_status check_volumes(const ssi_model *model, double tolerance, const char *name, ssi_error *error)
{
    for (size_t i = 0; i < model->solid_count && ssi_watch_poll(model->hook); ++i) {
        const size_t shell = model->solids[i].first_shell;
        if (model->shells[shell].face_count == 0 ||
            !ssi_shell_is_thinner(model, shell, ssi_shell_rough_volume(model, shell), tolerance))
            continue;
        const ssi_face *face = &model->faces[model->shells[shell].first_face];
        const vec3 place = vec3_load(model->vertices[face->loops->coedges->start].xyz);
        ssi_fail_at(
            error, SSI_BAD_INPUT, place,
            "%s has no volume: the shell of face %zu, near (%.9g, %.9g, %.9g), is flat or covers itself",
            name, face->source, place.x, place.y, place.z);
        return ssi_name_face(error, SSI_BAD_INPUT, face->source);
    }
    return SSI_OK;
}

ssi_status ssi_boolean_check_operand(const imprint_task *task, int which, arena *memory, ssi_error *error)
{
    const char *name = task->operands[which].name;
    const ssi_model *other = task->operands[1 - which].model;
    watch hook = ssi_watch(&task->options);
    ssi_model model = *task->operands[which].model;
    model.hook = &hook;
    box3 reached = {{HUGE_VAL, HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}};
    for (size_t i = 0; i < other->face_count; ++i)
        reached = box_union(reached, face_box(&other->faces[i]));
    cover_search search = {.model = &model, .tolerance = task->options.tolerance, .hook = &hook};
    ssi_status status = check_closed(&model, name, error);
    if (status == SSI_OK)
        status = check_volumes(&model, task->options.tolerance, name, error);
    if (status == SSI_OK)
        status = check_covered_once(&search, reached, memory, name, error);
    return ssi_watch_report(&hook, status, error);
}
