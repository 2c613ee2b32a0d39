/* Choosing the pairs of faces that may meet, and intersecting their surfaces. */
#include "modeling/arrange/section.h"

#include "kernel/analytic.h"
#include "modeling/arrange/meet.h"
#include "modeling/arrange/spot.h"

typedef struct section_search {
    imprint *work;
    index_list common;
    ARRAY_OF(face_pair) pairs;
} section_search;

bool ssi_section_common_points(imprint *work, const face_pair *pair, index_list *common)
{
    const int fewer = work->faces[pair->faces[1]].points.count < work->faces[pair->faces[0]].points.count;
    const index_list *points = &work->faces[pair->faces[fewer]].points;
    common->count = 0;
    for (size_t i = 0; i < points->count; ++i)
        if (list_holds(&work->points.items[points->items[i]].faces, pair->faces[1 - fewer]) &&
            !ARRAY_PUSH(&work->memory, *common, points->items[i]))
            return false;
    return true;
}

static bool is_plane(const ssi_face *face)
{
    const analytic_form *form = ssi_surface_analytic_form(face->surface);
    return form && form->type == SSI_PLANE;
}

static bool is_ruled(const ssi_face *face)
{
    const analytic_form *form = ssi_surface_analytic_form(face->surface);
    return form ? form->type != SSI_SPHERE && form->type != SSI_TORUS
                : face->definition->type == SSI_DEFINITION_EXTRUDED;
}

static bool box_clears_plane(const ssi_face *face, const ssi_face *planar, double gap)
{
    flat plane;
    if (!ssi_spot_flat(planar->surface, &plane))
        return false;
    const box3 box = face_box(face);
    const vec3 half = scale(sub(box.high, box.low), 0.5);
    const vec3 slope = {fabs(plane.normal.x), fabs(plane.normal.y), fabs(plane.normal.z)};
    return fabs(flat_local(&plane, add(box.low, half)).z) > dot(half, slope) + gap;
}

/* Without a common point, faces can meet only in a loop inside both. A plane cuts each line of a ruled
 * surface once, so there such a loop would cross the seam, which is an edge. */
static bool may_hold_loop(const imprint *work, const ssi_face *a, const ssi_face *b)
{
    return !(is_plane(a) && is_ruled(b)) && !(is_plane(b) && is_ruled(a)) &&
           !box_clears_plane(a, b, work->fuzz) && !box_clears_plane(b, a, work->fuzz);
}

static bool reaches_into(const ssi_face *face, const double box[2][2])
{
    const double centre[2] = {(box[0][0] + box[0][1]) / 2, (box[1][0] + box[1][1]) / 2};
    const double half[2] = {(box[0][1] - box[0][0]) / 2, (box[1][1] - box[1][0]) / 2};
    return ssi_face_locate(face, centre, half) != SSI_OUTSIDE;
}

/* What is unresolved beyond the faces does no harm. */
static bool check_resolved(imprint *work, const face_pair *pair)
{
    const ssi_face *a = work->faces[pair->faces[0]].source;
    const ssi_face *b = work->faces[pair->faces[1]].source;
    for (size_t i = 0; i < ssi_result_unresolved_count(pair->result); ++i) {
        const ssi_unresolved *region = ssi_result_unresolved(pair->result, i);
        if (!reaches_into(a, region->on_a) || !reaches_into(b, region->on_b))
            continue;
        const double centre[2] = {(region->on_a[0][0] + region->on_a[0][1]) / 2,
                                  (region->on_a[1][0] + region->on_a[1][1]) / 2};
        return ssi_imprint_fail(work, pair->faces[0], pair->faces[1],
                                ssi_spot_jet(a->surface, centre, 0).point, region->reason);
    }
    return true;
}

static bool intersect_surfaces(imprint *work, face_pair *pair)
{
    ssi_options options = ssi_imprint_options(work, work->fuzz);
    options.curve_tolerance = lesser(work->accuracy, options.tolerance);
    ssi_error error;
    const ssi_status status =
        ssi_intersect(work->faces[pair->faces[0]].source->surface,
                      work->faces[pair->faces[1]].source->surface, &options, &pair->result, &error);
    return status == SSI_INCOMPLETE ? check_resolved(work, pair) : ssi_imprint_accept(work, &error);
}

static bool visit_faces(void *user, size_t first, size_t second)
{
    section_search *search = user;
    imprint *work = search->work;
    const face_pair pair = {{first, work->first_face[1] + second}, NULL};
    const imprint_face *a = &work->faces[pair.faces[0]];
    const imprint_face *b = &work->faces[pair.faces[1]];
    if (!a->source || !b->source || a->twin != SSI_NO_INDEX || b->twin != SSI_NO_INDEX)
        return true;
    if (!ssi_section_common_points(work, &pair, &search->common))
        return false;
    if (search->common.count == 0 && !may_hold_loop(work, a->source, b->source))
        return true;
    if (!ARRAY_PUSH(&work->memory, search->pairs, pair))
        return false;
    return (is_plane(a->source) && is_plane(b->source)) ||
           intersect_surfaces(work, &search->pairs.items[search->pairs.count - 1]);
}

/* Knives that cross each other */

/* The faces are the one that is cut and two of the knife. */
static bool add_crossing(imprint *work, const size_t faces[3], vec3 xyz)
{
    double uv[2];
    for (int i = 0; i < 3; ++i)
        if (ssi_spot_point(work, faces[i], xyz, work->fuzz, uv) == SSI_OUTSIDE)
            return true;
    size_t point = ssi_imprint_nearest_point(work, &work->faces[faces[0]].points, xyz, work->fuzz);
    if (point == SSI_NO_INDEX)
        point = ssi_imprint_add_point(work, xyz, work->accuracy);
    for (int i = 0; i < 3; ++i)
        if (point == SSI_NO_INDEX || !ssi_imprint_mark(work, point, faces[i]))
            return false;
    return true;
}

/* Faces of one solid do not cross, and neighbours meet where their edge has a stop already. */
static bool knives_may_cross(const imprint *work, size_t first, size_t second)
{
    const ssi_model *knife = work->task->operands[1].model;
    const imprint_face *a = &work->faces[first];
    const imprint_face *b = &work->faces[second];
    const size_t solid = knife->shells[a->source->shell].solid;
    if ((solid != SSI_NO_INDEX && solid == knife->shells[b->source->shell].solid) ||
        !boxes_within(face_box(a->source), face_box(b->source), work->fuzz))
        return false;
    for (size_t i = 0; i < a->segments.count; ++i)
        if (list_holds(&work->segments.items[a->segments.items[i]].faces, second))
            return false;
    return true;
}

static bool cross_sections(imprint *work, const face_pair *first, const face_pair *second)
{
    const size_t faces[3] = {first->faces[0], first->faces[1], second->faces[1]};
    contact_list contacts = {0};
    for (size_t i = 0; i < ssi_result_curve_count(first->result); ++i)
        for (size_t k = 0; k < ssi_result_curve_count(second->result); ++k) {
            const ssi_spline *curve = &ssi_result_curve(first->result, i)->curve;
            if (ssi_meet_curves(work, curve, &ssi_result_curve(second->result, k)->curve, work->fuzz,
                                &contacts) != SSI_OK)
                return ssi_imprint_fail(work, faces[1], faces[2], curve_middle(curve),
                                        "two cuts could not be intersected");
            for (size_t n = 0; n < 2 * contacts.count; ++n)
                if (!add_crossing(work, faces, curve_point(curve, contacts.items[n / 2].t[n % 2])))
                    return false;
        }
    return ssi_imprint_proceed(work);
}

static bool cross_knives(section_search *search)
{
    imprint *work = search->work;
    size_t *last = indices_filled(&work->memory, work->first_face[1], SSI_NO_INDEX);
    size_t *before = indices_filled(&work->memory, search->pairs.count, SSI_NO_INDEX);
    if (!last || !before)
        return false;
    for (size_t i = 0; i < search->pairs.count; ++i) {
        face_pair *pair = &search->pairs.items[i];
        before[i] = last[pair->faces[0]];
        last[pair->faces[0]] = i;
        for (size_t k = before[i]; k != SSI_NO_INDEX; k = before[k]) {
            face_pair *other = &search->pairs.items[k];
            if (knives_may_cross(work, pair->faces[1], other->faces[1]) &&
                !((pair->result || intersect_surfaces(work, pair)) &&
                  (other->result || intersect_surfaces(work, other)) && cross_sections(work, pair, other)))
                return false;
        }
    }
    return true;
}

bool ssi_imprint_find_sections(imprint *work)
{
    section_search search = {.work = work};
    bool done = ssi_box_tree_pairs(&work->face_trees[0], &work->face_trees[1], visit_faces, &search) &&
                (work->task->purpose == FOR_SOLIDS || cross_knives(&search));
    for (size_t i = 0; i < search.pairs.count; ++i) {
        done = done && ssi_section_cut(work, &search.pairs.items[i]);
        ssi_result_free(search.pairs.items[i].result);
    }
    return done;
}
