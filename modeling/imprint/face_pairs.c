/* Choosing the pairs of faces that may meet, and intersecting their surfaces. */
#include "kernel/base/geometry_check.h"
#include "kernel/base/sort.h"
#include "kernel/base/thread_pool.h"
#include "kernel/surface/crop.h"
#include "modeling/imprint/on_face.h"
#include "modeling/imprint/stages.h"
#include "ssi/intersect.h"

#include <stdlib.h>

enum {
    PAIRS_PER_THREAD = 4, /* The fewest that repay waking it. */
    FORM_SAMPLES = 5      /* Each way. Quadrics or tori that share such a grid of points are the same. */
};

/* Of the tolerance: how near those points must be, so that the rest of the surface is within the tolerance.
 */
static const double SAME_FORM_SHARE = 0.25;

/* Of the tolerance: surfaces this near are in contact. The engine follows a contact further than that, but
 * not to where an edge would miss it. */
static const double SURFACE_CONTACT_SHARE = 0.5;

/* Of the tolerance: how closely the queries need nets to follow a surface that has none. */
static const double NET_SHARE = 1.0 / 64;

/* Of a region: the most that counts as its rim, since the speeds at its centre may be far less than there. */
static const double EDGE_SHARE = 1e-3;

/* In tolerances: what a cropped surface keeps round its faces, so that even a sliver's is wider than a
 * contact. */
static const double CROP_MARGIN = 16 * SNAP_REACH;

/* The share of a survey that is done before its surfaces are intersected, and after. */
#define SURFACES_PROGRESS                                                                                    \
    {                                                                                                        \
        0.3, 0.9                                                                                             \
    }

/* Pairs */

/* Gives the faces on a leader's surface the part of it that they need. */
static bool crop_surface(imprint *work, size_t face)
{
    imprint_face *leader = &work->faces[work->faces[face].leader];
    const ssi_surface *surface = leader->source->surface;
    if (leader->cropped)
        return true;
    double domain[2][2] = {{HUGE_VAL, -HUGE_VAL}, {HUGE_VAL, -HUGE_VAL}};
    for (size_t i = leader->leader; i < work->face_count && work->faces[i].leader == leader->leader; ++i)
        for (int d = 0; d < 2; ++d) {
            domain[d][0] = lesser(domain[d][0], work->faces[i].source->domain[d][0]);
            domain[d][1] = greater(domain[d][1], work->faces[i].source->domain[d][1]);
        }
    const double middle[2] = {(domain[0][0] + domain[0][1]) / 2, (domain[1][0] + domain[1][1]) / 2};
    const surface_jet jet = ssi_surface_jet_at(surface, middle, 1);
    for (int d = 0; d < 2; ++d) {
        const double margin = CROP_MARGIN * work->tolerance / norm(d ? jet.dv : jet.du);
        domain[d][0] = greater(domain[d][0] - margin, axis_low(&surface->axes[d]));
        domain[d][1] = lesser(domain[d][1] + margin, axis_high(&surface->axes[d]));
    }
    if (!surface->nets) {
        if (!ARRAY_PUSH(&work->memory, work->fitted, NULL))
            return false;
        ssi_surface **fitted = &work->fitted.items[work->fitted.count - 1];
        const ssi_status status =
            ssi_surface_fit_nets(surface, NET_SHARE * work->tolerance, &work->task->options, fitted, NULL);
        /* The queries and the engine say so themselves if a surface cannot be followed. */
        if (status != SSI_BAD_INPUT && !ssi_imprint_note(work, status))
            return false;
        surface = *fitted ? *fitted : surface;
    }
    leader->cropped =
        surface->nets ? ssi_crop_surface(&work->memory, surface, (const double(*)[2])domain) : surface;
    return leader->cropped != NULL;
}

static bool add_pair(void *user, size_t first, size_t second)
{
    imprint *work = user;
    const face_pair pair = {.faces = {first, work->first_face[imprint_opposite(work, 0)] + second},
                            .owner = SSI_NO_INDEX};
    if (!work->faces[pair.faces[0]].source || !work->faces[pair.faces[1]].source)
        return true;
    return ssi_imprint_proceed(work) && crop_surface(work, pair.faces[0]) &&
           crop_surface(work, pair.faces[1]) && ARRAY_PUSH(&work->memory, work->pairs, pair);
}

static int compare_pairs(const void *a, const void *b)
{
    const size_t *first = ((const face_pair *)a)->faces, *second = ((const face_pair *)b)->faces;
    return first[0] != second[0] ? compare_indices(first[0], second[0])
                                 : compare_indices(first[1], second[1]);
}

bool ssi_imprint_list_pairs(imprint *work)
{
    const box_tree *trees = work->face_trees;
    bool listed = true;
    if (work->task->purpose == FOR_SELF)
        for (size_t i = 0; i < work->face_count && listed; ++i)
            listed = add_pair(work, i, i);
    else
        listed = work->task->purpose == FOR_WITHIN ? ssi_box_tree_own_pairs(&trees[0], add_pair, work)
                                                   : ssi_box_tree_pairs(&trees[0], &trees[1], add_pair, work);
    return listed &&
           ssi_sort(&work->hook, work->pairs.items, work->pairs.count, sizeof(face_pair), compare_pairs);
}

static bool hand_out_zones(imprint *work)
{
    for (size_t i = 0; i < work->zones.count && work->pairs.count > 0; ++i) {
        const contact_zone *zone = &work->zones.items[i];
        const index_list *faces = &work->edges.items[zone->edge].faces;
        for (size_t k = 0; k < faces->count; ++k) {
            const size_t own = faces->items[k];
            const face_pair key = {
                .faces = {own < zone->face ? own : zone->face, own < zone->face ? zone->face : own}};
            face_pair *pair = bsearch(&key, work->pairs.items, work->pairs.count, sizeof key, compare_pairs);
            if (pair && !ARRAY_PUSH(&work->memory, pair->zones, i))
                return false;
        }
    }
    return true;
}

/* Which surfaces need intersecting */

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
    plane_frame plane;
    if (!ssi_plane_of_surface(planar->surface, &plane))
        return false;
    const box3 box = face_box(face);
    const vec3 half = scale(sub(box.high, box.low), 0.5);
    const vec3 slope = {fabs(plane.normal.x), fabs(plane.normal.y), fabs(plane.normal.z)};
    return fabs(plane_coordinates(&plane, add(box.low, half)).z) > dot(half, slope) + gap;
}

/* Without a common point, faces can meet only in a loop inside both. A plane cuts each line of a ruled
 * surface once, so there such a loop would cross the seam, which is an edge. */
static bool may_hold_loop(const imprint *work, const ssi_face *a, const ssi_face *b)
{
    return !(is_plane(a) && is_ruled(b)) && !(is_plane(b) && is_ruled(a)) &&
           !box_clears_plane(a, b, work->tolerance) && !box_clears_plane(b, a, work->tolerance);
}

static bool share_plane(const imprint *work, const ssi_face *a, const ssi_face *b)
{
    const double middle[2] = {(a->domain[0][0] + a->domain[0][1]) / 2,
                              (a->domain[1][0] + a->domain[1][1]) / 2};
    const plane_frame plane = {.origin = ssi_surface_jet_at(a->surface, middle, 0).point,
                               .normal = ssi_face_normal_at(a, middle)};
    double heights[2] = {0, 0};
    for (int side = 0; side < 2 && greater(-heights[0], heights[1]) <= work->tolerance / 2; ++side)
        ssi_surface_heights((side ? a : b)->surface, &plane, heights);
    return norm(plane.normal) > 0 && greater(-heights[0], heights[1]) <= work->tolerance / 2;
}

/* Faces on one surface, or on parallel planes, meet only where their edges lie in each other. */
static bool share_surface(const imprint *work, const ssi_face *a, const ssi_face *b)
{
    const analytic_form *forms[2] = {ssi_surface_analytic_form(a->surface),
                                     ssi_surface_analytic_form(b->surface)};
    if (!forms[0] || !forms[1])
        return share_plane(work, a, b) || ssi_imprint_same_surface(work, a->surface, b->surface);
    /* Two faces of a torus that crosses itself may cross. */
    if (forms[0]->type != forms[1]->type ||
        (forms[0]->type == SSI_TORUS && fabs(forms[0]->tube) >= fabs(forms[0]->radius) &&
         work->task->purpose == FOR_WITHIN))
        return false;
    if (forms[0]->type == SSI_PLANE)
        return norm(cross(forms[0]->frame.z, forms[1]->frame.z)) *
                   lesser(box_diagonal(face_box(a)), box_diagonal(face_box(b))) <=
               work->tolerance;
    analytic_form endless = *forms[1];
    endless.centre = add(endless.centre, b->surface->origin);
    const surface_chart chart =
        ssi_chart_of_form(&endless, (b->domain[1][0] + b->domain[1][1]) / 2, work->tolerance);
    for (int i = 0; i < FORM_SAMPLES; ++i)
        for (int k = 0; k < FORM_SAMPLES; ++k) {
            double uv[2] = {a->domain[0][0] + (a->domain[0][1] - a->domain[0][0]) * (i + 0.5) / FORM_SAMPLES,
                            a->domain[1][0] + (a->domain[1][1] - a->domain[1][0]) * (k + 0.5) / FORM_SAMPLES};
            if (ssi_chart_invert(&chart, ssi_surface_jet_at(a->surface, uv, 0).point, uv) >
                SAME_FORM_SHARE * work->tolerance)
                return false;
        }
    return true;
}

typedef struct surface_search {
    imprint *work;
    index_list common;
    index_list owners;
    index_list *owned; /* For each leader, the pairs whose first face it leads and that own a result. */
} surface_search;

static bool has_shallow_zone(const imprint *work, const face_pair *pair)
{
    for (size_t i = 0; i < pair->zones.count; ++i)
        if (work->zones.items[pair->zones.items[i]].shallow)
            return true;
    return false;
}

/* The faces of one operand that lie on one surface are intersected together. */
static bool find_owner(surface_search *search, size_t index)
{
    imprint *work = search->work;
    face_pair *pair = &work->pairs.items[index];
    index_list *earlier = &search->owned[work->faces[pair->faces[0]].leader];
    for (size_t i = 0; i < earlier->count; ++i)
        if (work->faces[work->pairs.items[earlier->items[i]].faces[1]].leader ==
            work->faces[pair->faces[1]].leader) {
            pair->owner = earlier->items[i];
            return true;
        }
    pair->owner = index;
    return ARRAY_PUSH(&work->memory, *earlier, index) && ARRAY_PUSH(&work->memory, search->owners, index);
}

static bool plan_pair(surface_search *search, size_t index)
{
    imprint *work = search->work;
    face_pair *pair = &work->pairs.items[index];
    const imprint_face *a = &work->faces[pair->faces[0]], *b = &work->faces[pair->faces[1]];
    if (work->task->purpose == FOR_SELF)
        return is_plane(a->source) || find_owner(search, index);
    if (a->copy != SSI_NO_INDEX || b->copy != SSI_NO_INDEX)
        return true;
    if (!ssi_imprint_common_points(work, pair, &search->common))
        return false;
    if (search->common.count == 0 && !has_shallow_zone(work, pair) &&
        !may_hold_loop(work, a->source, b->source))
        return true;
    pair->same_surface = share_surface(work, a->source, b->source);
    return pair->same_surface || (is_plane(a->source) && is_plane(b->source)) || find_owner(search, index);
}

/* The engine */

static ssi_status intersect_pair(void *user, size_t index, const pool_worker *worker)
{
    const surface_search *search = user;
    const imprint *work = search->work;
    face_pair *pair = &work->pairs.items[search->owners.items[index]];
    const ssi_surface *a = imprint_surface(work, pair->faces[0]), *b = imprint_surface(work, pair->faces[1]);
    ssi_options options = ssi_imprint_options(work, worker->options, work->tolerance);
    options.curve_tolerance = work->accuracy;
    options.same_point_tolerance =
        lesser(work->task->options.same_point_tolerance,
               greater(SURFACE_CONTACT_SHARE * work->tolerance, work->task->least));
    const ssi_status status = work->task->purpose == FOR_SELF
                                  ? ssi_self_intersect(a, &options, &pair->result, NULL)
                                  : ssi_intersect(a, b, &options, &pair->result, NULL);
    return pair->result || status == SSI_BAD_INPUT ? SSI_OK : status;
}

/* What is within the tolerance of a face's boundary has been found against its edges. */
static bool reaches_into(const imprint *work, const ssi_face *face, const double box[2][2])
{
    const double centre[2] = {(box[0][0] + box[0][1]) / 2, (box[1][0] + box[1][1]) / 2};
    const surface_jet jet = ssi_surface_jet_at(face->surface, centre, 1);
    double half[2];
    for (int d = 0; d < 2; ++d) {
        half[d] = (box[d][1] - box[d][0]) / 2;
        half[d] -= lesser(work->tolerance / norm(d ? jet.dv : jet.du), EDGE_SHARE * half[d]);
    }
    return ssi_face_locate(face, centre, half) != SSI_OUTSIDE;
}

/* What is unresolved beyond the faces does no harm. */
static bool check_resolved(imprint *work, const face_pair *pair)
{
    const ssi_face *a = work->faces[pair->faces[0]].source;
    const ssi_face *b = work->faces[pair->faces[1]].source;
    if (!pair->result)
        return ssi_imprint_give_up(work, pair->faces[0], pair->faces[1], box_middle(face_box(a)),
                                   "the surfaces could not be intersected");
    for (size_t i = 0; i < ssi_result_unresolved_count(pair->result); ++i) {
        const ssi_unresolved *region = ssi_result_unresolved(pair->result, i);
        if (!reaches_into(work, a, region->on_a) || !reaches_into(work, b, region->on_b))
            continue;
        const double centre[2] = {(region->on_a[0][0] + region->on_a[0][1]) / 2,
                                  (region->on_a[1][0] + region->on_a[1][1]) / 2};
        if (!ssi_imprint_give_up(work, pair->faces[0], pair->faces[1],
                                 ssi_surface_jet_at(a->surface, centre, 0).point, region->reason))
            return false;
        work->unresolved.items[work->unresolved.count - 1].region = *region;
    }
    return true;
}

bool ssi_imprint_intersect_surfaces(imprint *work)
{
    surface_search search = {
        .work = work, .owned = ssi_arena_take_zeroed(&work->memory, work->face_count, sizeof(index_list))};
    if (!search.owned || !hand_out_zones(work))
        return false;
    for (size_t i = 0; i < work->pairs.count; ++i)
        if (!ssi_imprint_proceed(work) || !plan_pair(&search, i))
            return false;
    const ssi_options options = ssi_watch_stage_options(&work->hook);
    const ssi_status status =
        ssi_thread_pool_run(&options, (pool_stage){intersect_pair, &search, search.owners.count,
                                                   PAIRS_PER_THREAD, SURFACES_PROGRESS});
    if (!ssi_imprint_note(work, status))
        return false;
    for (size_t i = 0; i < work->pairs.count; ++i) {
        face_pair *pair = &work->pairs.items[i];
        if (pair->owner == SSI_NO_INDEX)
            continue;
        pair->result = work->pairs.items[pair->owner].result;
        if (!check_resolved(work, pair))
            return false;
    }
    return true;
}
