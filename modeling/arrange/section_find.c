/* Choosing the pairs of faces that may meet, and intersecting their surfaces. */
#include "modeling/arrange/section.h"

#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/base/thread_pool.h"
#include "kernel/surface/crop.h"
#include "modeling/arrange/meet.h"
#include "modeling/arrange/spot.h"

enum {
    ACCURATE_WORK = 10000, /* With the next, some tens of times what a pair commonly takes. */
    ACCURATE_WORK_PER_PATCH = 64,
    PAIRS_PER_THREAD = 4, /* The fewest that repay waking it. */
    FORM_SAMPLES = 5      /* Each way. Quadrics or tori that share such a grid of points are the same. */
};

/* Of the fuzz: how near those points must be, so that the rest of the surface is within the fuzz. */
static const double SAME_FORM_SHARE = 0.25;

/* The faces of one operand that lie on one surface are intersected together. */
typedef struct surface_use {
    size_t first;               /* The first such face. The other fields count only in its record. */
    double domain[2][2];        /* Holds all their regions. */
    const ssi_surface *cropped; /* Made when it is first needed. */
    index_list pairs;           /* Those that own a result; kept for the first operand. */
} surface_use;

typedef struct section_search {
    imprint *work;
    index_list common;
    surface_use *uses; /* For each face. */
    index_list owners;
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

static size_t patch_count(const ssi_surface *surface)
{
    return (size_t)surface->axes[0].spans * (size_t)surface->axes[1].spans;
}

static bool lies_in_plane(const ssi_surface *surface, vec3 origin, vec3 normal, double gap)
{
    const size_t count = patch_count(surface) * (size_t)surface_net_size(surface);
    const vec3 offset = sub(surface->origin, origin);
    for (size_t i = 0; surface->nets && i < count; ++i)
        if (!(fabs(dot(add(dehomogenise(surface->nets[i]), offset), normal)) <= gap))
            return false;
    return surface->nets != NULL;
}

static bool share_plane(const imprint *work, const ssi_face *a, const ssi_face *b)
{
    const double middle[2] = {(a->domain[0][0] + a->domain[0][1]) / 2,
                              (a->domain[1][0] + a->domain[1][1]) / 2};
    const vec3 origin = ssi_spot_jet(a->surface, middle, 0).point, normal = ssi_spot_normal(a, middle);
    return norm(normal) > 0 && lies_in_plane(b->surface, origin, normal, work->fuzz / 2) &&
           lies_in_plane(a->surface, origin, normal, work->fuzz / 2);
}

/* Faces on one surface meet only where their edges lie in each other. */
static bool share_surface(const imprint *work, const ssi_face *a, const ssi_face *b)
{
    const analytic_form *forms[2] = {ssi_surface_analytic_form(a->surface),
                                     ssi_surface_analytic_form(b->surface)};
    if (!forms[0] || !forms[1])
        return share_plane(work, a, b) || ssi_imprint_same_surface(work, a->surface, b->surface);
    if (forms[0]->type != forms[1]->type || forms[0]->type == SSI_PLANE)
        return false;
    analytic_form endless = *forms[1];
    endless.centre = add(endless.centre, b->surface->origin);
    const surface_chart chart =
        ssi_chart_of_form(&endless, (b->domain[1][0] + b->domain[1][1]) / 2, work->fuzz);
    for (int i = 0; i < FORM_SAMPLES; ++i)
        for (int k = 0; k < FORM_SAMPLES; ++k) {
            double uv[2] = {a->domain[0][0] + (a->domain[0][1] - a->domain[0][0]) * (i + 0.5) / FORM_SAMPLES,
                            a->domain[1][0] + (a->domain[1][1] - a->domain[1][0]) * (k + 0.5) / FORM_SAMPLES};
            if (ssi_chart_invert(&chart, ssi_spot_jet(a->surface, uv, 0).point, uv) >
                SAME_FORM_SHARE * work->fuzz)
                return false;
        }
    return true;
}

/* The pieces of one face follow each other, but for those that went into other shells. */
static void find_surface_uses(section_search *search)
{
    const imprint *work = search->work;
    for (size_t i = 0; i < work->face_count; ++i) {
        const ssi_face *face = work->faces[i].source;
        const ssi_face *before =
            i > work->first_face[work->faces[i].operand] ? work->faces[i - 1].source : NULL;
        if (!face)
            continue;
        const size_t first = before && before->surface == face->surface ? search->uses[i - 1].first : i;
        search->uses[i].first = first;
        for (int d = 0; d < 2; ++d) {
            double *range = search->uses[first].domain[d];
            range[0] = first == i ? face->domain[d][0] : lesser(range[0], face->domain[d][0]);
            range[1] = first == i ? face->domain[d][1] : greater(range[1], face->domain[d][1]);
        }
    }
}

static bool crop(section_search *search, size_t face)
{
    surface_use *use = &search->uses[search->uses[face].first];
    const ssi_surface *whole = search->work->faces[face].source->surface;
    if (!use->cropped)
        use->cropped = whole->nets
                           ? ssi_crop_surface(&search->work->memory, whole, (const double(*)[2])use->domain)
                           : whole;
    return use->cropped != NULL;
}

/* Sets the owner of the pair that is to be added next. */
static bool find_owner(section_search *search, face_pair *pair)
{
    imprint *work = search->work;
    index_list *earlier = &search->uses[search->uses[pair->faces[0]].first].pairs;
    for (size_t i = 0; i < earlier->count; ++i)
        if (search->uses[work->pairs.items[earlier->items[i]].faces[1]].first ==
            search->uses[pair->faces[1]].first) {
            pair->owner = earlier->items[i];
            return true;
        }
    return crop(search, pair->faces[0]) && crop(search, pair->faces[1]) &&
           ARRAY_PUSH(&work->memory, *earlier, pair->owner) &&
           ARRAY_PUSH(&work->memory, search->owners, pair->owner);
}

static bool visit_faces(void *user, size_t first, size_t second)
{
    section_search *search = user;
    imprint *work = search->work;
    face_pair pair = {{first, work->first_face[1] + second}, work->pairs.count, NULL};
    const imprint_face *a = &work->faces[pair.faces[0]];
    const imprint_face *b = &work->faces[pair.faces[1]];
    if (!a->source || !b->source || a->twin != SSI_NO_INDEX || b->twin != SSI_NO_INDEX)
        return true;
    if (!ssi_imprint_proceed(work) || !ssi_section_common_points(work, &pair, &search->common))
        return false;
    if ((search->common.count == 0 && !may_hold_loop(work, a->source, b->source)) ||
        share_surface(work, a->source, b->source))
        return true;
    return ((is_plane(a->source) && is_plane(b->source)) || find_owner(search, &pair)) &&
           ARRAY_PUSH(&work->memory, work->pairs, pair);
}

/* Curves are asked for at the imprint's accuracy. A contact whose gap is wider than that may not allow it,
 * as where loose blends are flush, and would use up any limit. So the first call has little work to spend,
 * and the second asks for no more than the fuzz. */
static ssi_status intersect_surfaces(void *user, size_t index, const pool_worker *worker)
{
    const section_search *search = user;
    const imprint *work = search->work;
    face_pair *pair = &work->pairs.items[search->owners.items[index]];
    const ssi_surface *a = search->uses[search->uses[pair->faces[0]].first].cropped;
    const ssi_surface *b = search->uses[search->uses[pair->faces[1]].first].cropped;
    const ssi_options plain = ssi_query_options(worker->options, work->fuzz);
    ssi_options accurate = plain;
    accurate.curve_tolerance = lesser(work->accuracy, work->fuzz);
    const size_t allowance = ACCURATE_WORK + ACCURATE_WORK_PER_PATCH * (patch_count(a) + patch_count(b));
    accurate.max_work = plain.max_work < allowance ? plain.max_work : allowance;
    ssi_status status = ssi_intersect(a, b, &accurate, &pair->result, NULL);
    if (status == SSI_INCOMPLETE) {
        ssi_result_free(pair->result);
        status = ssi_intersect(a, b, &plain, &pair->result, NULL);
    }
    return pair->result || status == SSI_BAD_INPUT ? SSI_OK : status;
}

static bool intersect_all(section_search *search)
{
    imprint *work = search->work;
    ssi_options options = work->task->options;
    options.progress = NULL;
    const ssi_status status = ssi_thread_pool_run(
        &options, (pool_stage){intersect_surfaces, search, search->owners.count, PAIRS_PER_THREAD, {0, 1}});
    if (status != SSI_OK)
        return ssi_report(&work->error, status) == SSI_OK;
    for (size_t i = 0; i < search->owners.count; ++i) {
        const face_pair *pair = &work->pairs.items[search->owners.items[i]];
        if (!pair->result)
            return ssi_imprint_fail(work, pair->faces[0], pair->faces[1],
                                    box_middle(face_box(work->faces[pair->faces[0]].source)),
                                    "the surfaces could not be intersected");
    }
    for (size_t i = 0; i < work->pairs.count; ++i) {
        face_pair *pair = &work->pairs.items[i];
        pair->result = work->pairs.items[pair->owner].result;
        if (pair->result && !check_resolved(work, pair))
            return false;
    }
    return true;
}

/* Curves that branch off an edge */

static bool is_junction(const ssi_result *result, size_t vertex)
{
    size_t ends = 0;
    for (size_t i = 0; i < ssi_result_curve_count(result); ++i)
        ends += (size_t)(ssi_result_curve(result, i)->start == vertex) +
                (ssi_result_curve(result, i)->end == vertex);
    return ends > 2 || ssi_result_vertex(result, vertex)->kind == SSI_VERTEX_CUSP;
}

/* An edge that lies in the other surface cannot tell where its own face turns tangent to that surface. */
static bool stop_at_junction(imprint *work, const face_pair *pair, const ssi_graph_vertex *vertex)
{
    for (size_t i = 0; i < work->stretches.count; ++i) {
        const imprint_stretch *stretch = &work->stretches.items[i];
        const int side = work->faces[stretch->face].operand;
        if (stretch->overlap && stretch->face == pair->faces[side] &&
            imprint_edge_bounds(work, &work->edges[stretch->edge], pair->faces[1 - side]) &&
            ssi_spot_locate(work->faces[stretch->face].source, side ? vertex->on_b : vertex->on_a,
                            work->fuzz) != SSI_OUTSIDE &&
            !ssi_imprint_stop_stretch(work, stretch, vec3_load(vertex->xyz)))
            return false;
    }
    return true;
}

bool ssi_imprint_intersect_faces(imprint *work)
{
    section_search search = {
        .work = work, .uses = ssi_arena_take_zeroed(&work->memory, work->face_count, sizeof(surface_use))};
    if (!search.uses)
        return false;
    find_surface_uses(&search);
    if (!ssi_box_tree_pairs(&work->face_trees[0], &work->face_trees[1], visit_faces, &search) ||
        !intersect_all(&search))
        return false;
    for (size_t i = 0; i < work->pairs.count; ++i) {
        const face_pair *pair = &work->pairs.items[i];
        for (size_t k = 0; pair->result && k < ssi_result_vertex_count(pair->result); ++k)
            if (is_junction(pair->result, k) &&
                !stop_at_junction(work, pair, ssi_result_vertex(pair->result, k)))
                return false;
    }
    return true;
}

bool ssi_imprint_cut_sections(imprint *work)
{
    if (work->task->purpose == FOR_KNIFE && !ssi_section_cross_knives(work))
        return false;
    for (size_t i = 0; i < work->pairs.count; ++i)
        if (!ssi_imprint_proceed(work) || !ssi_section_cut(work, &work->pairs.items[i]))
            return false;
    return true;
}
