/* Trimming along given curves. They become the edges of a second operand that has no faces. */
#include "modeling/trim/trim.h"

#include "kernel/base/error.h"
#include "kernel/brep/pcurve.h"
#include "kernel/curve/spline.h"
#include "modeling/arrange/attempt.h"
#include "modeling/arrange/sides.h"
#include "modeling/arrange/spot.h"

#include <stdio.h>

enum {
    FIELD_SIZE = 48
};

/* Of a domain: two that differ by less are meant to be the same. */
static const double DOMAIN_NOISE = 1e-9;

/* Of a face's size: a p-curve that strays further is not that of the curve. */
static const double MOST_STRAY = 0.01;

typedef struct cut_set {
    ssi_model edges;     /* Edge i is cut i. */
    ssi_spline *pcurves; /* With clamped knots. */
    size_t *faces;
    const ssi_cut *cuts;
    ssi_keep keep;
} cut_set;

static ssi_status check_curve(const ssi_spline *curve, size_t dimension, size_t index, const char *name,
                              ssi_error *error)
{
    char field[FIELD_SIZE];
    (void)snprintf(field, sizeof field, "cuts[%zu].%s", index, name);
    if (ssi_spline_check(curve, field, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (curve->dimension != dimension)
        return ssi_fail(error, SSI_BAD_INPUT, "%s.dimension: is %zu, not %zu", field, curve->dimension,
                        dimension);
    return SSI_OK;
}

static ssi_status check_cut(const ssi_model *target, const ssi_cut *cut, size_t index, ssi_error *error)
{
    if (cut->face >= target->face_count)
        return ssi_fail(error, SSI_BAD_INPUT, "cuts[%zu].face: is %zu, but the target has %zu faces", index,
                        cut->face, target->face_count);
    if (check_curve(&cut->curve, 3, index, "curve", error) != SSI_OK ||
        check_curve(&cut->pcurve, 2, index, "pcurve", error) != SSI_OK)
        return SSI_BAD_INPUT;
    const double noise = DOMAIN_NOISE * (curve_high(&cut->curve) - curve_low(&cut->curve));
    if (fabs(curve_low(&cut->curve) - curve_low(&cut->pcurve)) > noise ||
        fabs(curve_high(&cut->curve) - curve_high(&cut->pcurve)) > noise)
        return ssi_fail(error, SSI_BAD_INPUT, "cuts[%zu].pcurve: its domain is not that of the curve", index);
    return SSI_OK;
}

static ssi_status add_cut(cut_set *set, const ssi_model *target, size_t index, ssi_error *error)
{
    const ssi_cut *cut = &set->cuts[index];
    curve_draft curve, pcurve;
    if (check_cut(target, cut, index, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (!ssi_spline_copy(&set->edges.memory, &cut->curve, &curve) ||
        !ssi_spline_copy(&set->edges.memory, &cut->pcurve, &pcurve))
        return ssi_report(error, SSI_NO_MEMORY);
    const ssi_face *face = &target->faces[cut->face];
    const surface_chart chart = ssi_chart_of_surface(face->surface, 0, 0);
    const double stray = ssi_pcurve_gap(&chart, &curve.spline, &pcurve.spline, HUGE_VAL);
    if (!(stray <= MOST_STRAY * box_diagonal(face_box(face))))
        return ssi_fail(error, SSI_BAD_INPUT, "cuts[%zu].pcurve: its image is %.3g from the curve", index,
                        stray);
    set->pcurves[index] = pcurve.spline;
    set->faces[index] = cut->face;
    set->edges.edges[index] = (ssi_edge){
        .start = 2 * index, .end = 2 * index + 1, .curve = curve.spline, .tolerance = stray, .source = index};
    for (int end = 0; end < 2; ++end) {
        ssi_vertex *vertex = &set->edges.vertices[2 * index + end];
        *vertex = (ssi_vertex){.tolerance = stray, .source = SSI_NO_INDEX};
        vec3_store(curve_end(&curve.spline, end), vertex->xyz);
    }
    return SSI_OK;
}

static ssi_status list_cuts(cut_set *set, const ssi_model *target, size_t count, ssi_error *error)
{
    arena *memory = &set->edges.memory;
    set->pcurves = ssi_arena_take(memory, count, sizeof *set->pcurves);
    set->faces = ssi_arena_take(memory, count, sizeof *set->faces);
    set->edges.edges = ssi_arena_take(memory, count, sizeof(ssi_edge));
    set->edges.vertices = ssi_arena_take(memory, count, 2 * sizeof(ssi_vertex));
    if (memory->failed)
        return ssi_report(error, SSI_NO_MEMORY);
    for (size_t i = 0; i < count; ++i) {
        const ssi_status status = add_cut(set, target, i, error);
        if (status != SSI_OK)
            return status;
    }
    set->edges.edge_count = count;
    set->edges.vertex_count = 2 * count;
    return SSI_OK;
}

static bool trace_cut(imprint *work, size_t index, size_t face, const ssi_spline *pcurve)
{
    const imprint_segment *segment = &work->segments.items[index];
    imprint_face *host = &work->faces[face];
    imprint_trace trace = {.segment = segment->same,
                           .open = {true, true},
                           .left = segment->against == host->source->reversed ? SIDE_FRONT : SIDE_BACK};
    imprint_segment *same = &work->segments.items[segment->same];
    if (list_holds(&same->faces, face)) {
        same->contact = true;
        for (size_t i = 0; i < host->traces.count; ++i)
            if (host->traces.items[i].segment == segment->same)
                host->traces.items[i].left = trace.left;
        return true;
    }
    double middle[2];
    ssi_spline_evaluate(pcurve, curve_parameter(&segment->curve, 0.5), middle, NULL);
    if (ssi_spot_locate(host->source, middle, work->accuracy) != SSI_INSIDE)
        return true;
    same->contact = true;
    return ssi_imprint_carry_pcurve(work, index, face, pcurve, &trace.pcurve) &&
           ssi_imprint_add_trace(work, face, trace);
}

static bool trim_once(imprint *work, const void *user, ssi_model **result)
{
    const cut_set *set = user;
    if (!ssi_imprint_prepare(work) || !ssi_imprint_find_stops(work) || !ssi_imprint_split_edges(work))
        return false;
    for (size_t i = 0; i < set->edges.edge_count; ++i) {
        const imprint_edge *edge = &work->edges[work->first_edge[1] + i];
        for (size_t k = edge->first_segment; k + 1 < edge->first_segment + edge->stops.count; ++k)
            if (work->segments.items[k].same != SSI_NO_INDEX &&
                !trace_cut(work, k, set->cuts[i].face, &set->pcurves[i]))
                return false;
    }
    return ssi_imprint_arrange_all(work) && ssi_sides_assign(work, NULL) &&
           ssi_trim_keep(work, set->keep, result);
}

ssi_status ssi_trim_along(const ssi_model *target, const ssi_cut *cuts, size_t cut_count, ssi_keep keep,
                          const ssi_options *options, ssi_model **result, ssi_error *error)
{
    if (ssi_trim_check_call(target, keep, result, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (!cuts && cut_count)
        return ssi_fail(error, SSI_BAD_INPUT, "cuts: is NULL");
    cut_set set = {.cuts = cuts, .keep = keep};
    imprint_task task = {.operands = {{target, NULL, "the target", 0}, {&set.edges, NULL, "the cuts", 1}},
                         .purpose = FOR_CUTS};
    if (ssi_imprint_read_options(&task, options, error) != SSI_OK)
        return SSI_BAD_INPUT;
    set.edges.memory = ssi_arena_create(task.options.allocator);
    imprint_progress(&task, 0);
    ssi_status status = list_cuts(&set, target, cut_count, error);
    task.hosts = set.faces;
    if (status == SSI_OK)
        status = ssi_imprint_attempt(&task, trim_once, &set, result, error);
    ssi_arena_release(&set.edges.memory);
    if (status == SSI_OK)
        imprint_progress(&task, 1);
    return status;
}
