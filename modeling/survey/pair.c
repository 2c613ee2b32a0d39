#include "modeling/survey/pair.h"

#include "modeling/survey/cut.h"
#include "modeling/survey/lay.h"
#include "modeling/survey/newton.h"
#include "modeling/survey/regions.h"
#include "ssi/pipeline.h"

enum {
    FORM_SAMPLES = 5,  /* Each way. Quadrics or tori that share such a grid of points are the same. */
    COMMON_SAMPLES = 5 /* Along a curve that may only be the edges that two faces share. */
};

/* Of the tolerance: how near those points must be, so that the rest of the surface is within the tolerance.
 */
static const double SAME_FORM_SHARE = 0.25;

static bool are_whole(const pair_work *work)
{
    return view_is_whole(work->view[0]) && view_is_whole(work->view[1]);
}

/* Whether two faces lie on one surface, which leaves the engine nothing to find. */
static bool share_surface(const pair_work *work)
{
    const face_view *a = work->view[0];
    const face_view *b = work->view[1];
    if (work->kind == SURVEY_SELF || are_whole(work) || !a->analytic || !b->analytic ||
        a->form.type != b->form.type)
        return false;
    /* Two faces of a torus that crosses itself may cross. */
    if (a->form.type == SSI_TORUS && fabs(a->form.tube) >= fabs(a->form.radius))
        return false;
    double domain[2][2];
    ssi_surface_domain(a->surface, domain);
    for (int i = 0; i < FORM_SAMPLES; ++i)
        for (int j = 0; j < FORM_SAMPLES; ++j) {
            const double uv[2] = {domain[0][0] + (domain[0][1] - domain[0][0]) * (i + 0.5) / FORM_SAMPLES,
                                  domain[1][0] + (domain[1][1] - domain[1][0]) * (j + 0.5) / FORM_SAMPLES};
            if (!ssi_view_may_reach(b, ssi_frame_at(a->surface, uv).point, SAME_FORM_SHARE * work->tolerance))
                return false;
        }
    return true;
}

/* Overlap curves along edges are made anew from the edges, which are the faces' true bounds. */
static void drop_overlap_runs(pair_work *work)
{
    for (size_t i = 0; i < work->draft.curves.count; ++i) {
        draft_curve *curve = &work->draft.curves.items[i];
        for (int side = 0; side < 2 && curve->curve.contact == SSI_CONTACT_OVERLAP; ++side) {
            const size_t edge = curve->ties.along[side].edge;
            curve->dropped |= edge != SSI_NO_INDEX && !edge_is_seam(&work->view[side]->model->edges[edge]);
        }
    }
}

static bool face_has_vertex(const face_view *view, size_t vertex)
{
    for (size_t i = 0; i < view->rim_tree.count; ++i)
        if (view->rim[i].edge->start == vertex || view->rim[i].edge->end == vertex)
            return true;
    return false;
}

/* Whether a point is at an edge or a vertex that both faces have. */
static bool is_common(const pair_work *work, vec3 point)
{
    const face_view *a = work->view[0];
    for (size_t i = 0; i < a->rim_tree.count; ++i) {
        const rim_edge *rim = &a->rim[i];
        const double reach = SHADOW_WIDTH * rim->reach;
        if (!boxes_within(rim->curve.box, box_of_point(point), SHALLOW_SPREAD * rim->reach))
            continue;
        for (int end = 0; end < 2; ++end) {
            const size_t index = end ? rim->edge->end : rim->edge->start;
            const ssi_vertex *vertex = &a->model->vertices[index];
            if (distance(vec3_load(vertex->xyz), point) <= reach + SHADOW_WIDTH * vertex->tolerance &&
                face_has_vertex(work->view[1], index))
                return true;
        }
        if (ssi_view_uses_edge(work->view[1], rim->edge) &&
            distance(curve_point(rim->curve.spline, ssi_spline_nearest(rim->curve.spline, point)), point) <=
                reach)
            return true;
    }
    return false;
}

static bool is_common_curve(const pair_work *work, const draft_curve *curve)
{
    for (int side = 0; side < 2; ++side) {
        const size_t edge = curve->ties.along[side].edge;
        if (edge != SSI_NO_INDEX &&
            ssi_view_uses_edge(work->view[1 - side], &work->view[side]->model->edges[edge]))
            return true;
    }
    const ssi_spline *spline = &curve->curve.curve;
    for (int i = 0; i < COMMON_SAMPLES; ++i)
        if (!is_common(work, curve_point(spline, share_of(spline, (i + 0.5) / COMMON_SAMPLES))))
            return false;
    return true;
}

static void drop_common_boundary(pair_work *work)
{
    pair_draft *draft = &work->draft;
    for (size_t i = 0; i < draft->curves.count && work_goes_on(work); ++i) {
        draft_curve *curve = &draft->curves.items[i];
        curve->dropped |= curve->overlap == SSI_NO_INDEX && !curve->dropped && is_common_curve(work, curve);
    }
    for (size_t i = 0; i < draft->vertices.count && work_goes_on(work); ++i) {
        draft_vertex *vertex = &draft->vertices.items[i];
        vertex->alone = vertex->alone && !is_common(work, vec3_load(vertex->point.xyz));
    }
}

static ssi_result *intersect_surfaces(pair_work *work)
{
    const ssi_surface *surfaces[2] = {work->view[0]->surface,
                                      work->kind == SURVEY_SELF ? NULL : work->view[1]->surface};
    ssi_options options = *work->options;
    options.optimisation_tolerance = 0;
    /* Half of the tolerance is kept for moving the ends of cut curves onto their trimming curves. */
    if (!are_whole(work))
        options.curve_tolerance = lesser(options.curve_tolerance, options.tolerance / 2);
    ssi_result *result = NULL;
    const ssi_status status = ssi_intersect_with(surfaces, &options, &result, NULL);
    if (!result) {
        ssi_work_note(work, status, "the surfaces could not be intersected");
        return NULL;
    }
    work->draft.statistics = *ssi_result_statistics(result);
    work->draft.sampled = work->view[0]->surface->sampled || work->view[1]->surface->sampled;
    return result;
}

/* Returns the result that the draft refers to, or NULL. */
static ssi_result *draft_pair(pair_work *work)
{
    bool coincide = share_surface(work);
    ssi_result *surfaces = coincide ? NULL : intersect_surfaces(work);
    if (surfaces) {
        ssi_cut_to_faces(work, surfaces);
        coincide = ssi_result_overlap_count(surfaces) > 0;
    }
    const bool bounded_by_edges = coincide && !are_whole(work);
    if (work->kind != SURVEY_SELF && work_goes_on(work) && (bounded_by_edges || !coincide)) {
        if (coincide)
            drop_overlap_runs(work);
        ssi_lay_edges(work, coincide);
    }
    if (bounded_by_edges && work_goes_on(work))
        ssi_find_face_overlaps(work);
    if (work->kind == SURVEY_WITHIN && work_goes_on(work))
        drop_common_boundary(work);
    return surfaces;
}

ssi_status ssi_meet_faces(survey_kind kind, const face_view *a, const face_view *b,
                          const ssi_options *options, arena *lists, arena *store, pair_draft *draft)
{
    pair_work work = {.kind = kind,
                      .view = {a, b},
                      .options = options,
                      .tolerance = options->tolerance,
                      .memory = ssi_arena_create(options->allocator),
                      .hook = ssi_watch(options),
                      .draft = {.a = a->index, .b = b->index, .tolerance = options->tolerance}};
    ssi_result *surfaces = NULL;
    if (a->surface && b->surface)
        surfaces = draft_pair(&work);
    else
        ssi_work_note(&work, SSI_INCOMPLETE, "a surface could not be followed by patches");
    const bool kept = work_goes_on(&work) && ssi_draft_keep(&work, lists, store, draft);
    ssi_result_free(surfaces);
    ssi_arena_release(&work.memory);
    if (work.status != SSI_OK)
        return work.status;
    return kept ? SSI_OK : SSI_NO_MEMORY;
}
