/* Boxes of coedges, faces and models. */
#include "kernel/base/geometry_check.h"
#include "kernel/brep/pcurve.h"
#include "kernel/curve/spline.h"

/* A box that is kept with a record may exceed the tight one by this share of its size. */
#define KEPT_SLACK 1e-2

enum {
    PEAK_STEPS = 30
};

static box3 box_round(const ssi_spline *curve)
{
    const box3 hull = ssi_spline_box(curve);
    return curve->degree == 1 ? hull : ssi_spline_tight_box(curve, KEPT_SLACK * box_diagonal(hull));
}

void ssi_coedge_describe(ssi_coedge *coedge)
{
    const ssi_spline *pcurve = &coedge->pcurve;
    coedge->straight = pcurve->count == 2 || ssi_pcurve_is_straight(pcurve);
    box_to_ranges(coedge->straight ? ssi_spline_box(pcurve) : box_round(pcurve), coedge->box);
}

static box3 box_widened(box3 box, double margin)
{
    const vec3 corner = {margin, margin, margin};
    return (box3){sub(box.low, corner), add(box.high, corner)};
}

/* Through each point of a ruled face runs a line to its boundary, so its edges and apex bound it. */
static bool is_ruled(const ssi_face *face)
{
    const ssi_surface *surface = face->surface;
    return surface->nets && ((surface->axes[0].degree == 1 && surface->axes[0].spans == 1) ||
                             (surface->axes[1].degree == 1 && surface->axes[1].spans == 1));
}

static void patches_under(const ssi_face *face, const ssi_surface *patches, int spans[2][2])
{
    for (int d = 0; d < 2; ++d) {
        const surface_axis *axis = &patches->axes[d];
        spans[d][0] = ssi_axis_span(axis, face->domain[d][0]);
        spans[d][1] = axis_span_near(axis, face->domain[d][1], spans[d][0]);
    }
}

static box3 patch_box(const ssi_surface *patches, int i, int j)
{
    const vec4 *net = surface_net(patches, i * patches->axes[1].spans + j);
    box3 box = box_of_point(dehomogenise(net[0]));
    for (int k = 1; k < surface_net_size(patches); ++k)
        box = box_with_point(box, dehomogenise(net[k]));
    return box_moved(box, patches->origin);
}

static box3 box_of_patches(const ssi_face *face)
{
    double margin = 0;
    const ssi_surface *patches = ssi_surface_bounding_patches(face->surface, &margin);
    int spans[2][2];
    patches_under(face, patches, spans);
    box3 box = patch_box(patches, spans[0][0], spans[1][0]);
    for (int i = spans[0][0]; i <= spans[0][1]; ++i)
        for (int j = spans[1][0]; j <= spans[1][1]; ++j)
            box = box_union(box, patch_box(patches, i, j));
    return box_widened(box, margin);
}

static vec3 corner_point(const ssi_face *face, const ssi_coedge *coedge)
{
    double point[3];
    const double *uv = coedge_corner(coedge, 0);
    ssi_surface_evaluate(face->surface, uv[0], uv[1], point, NULL, NULL);
    return vec3_load(point);
}

static bool runs_along_rim(const ssi_coedge *coedge, double domain[2][2])
{
    for (int d = 0; d < 2; ++d)
        if (coedge->box[d][1] <= domain[d][0] || coedge->box[d][0] >= domain[d][1])
            return true;
    return false;
}

void ssi_face_describe(ssi_face *face, const ssi_edge *edges)
{
    double domain[2][2];
    ssi_surface_domain(face->surface, domain);
    const ssi_loop *outer = &face->loops[0];
    box3 region = box_of_point(curve_end(&outer->coedges[0].pcurve, 0));
    box3 box = box_of_point(corner_point(face, &outer->coedges[0]));
    face->whole = face->loop_count == 1;
    for (size_t i = 0; i < outer->count; ++i) {
        const ssi_coedge *coedge = &outer->coedges[i];
        region = box_union(region, (box3){{coedge->box[0][0], coedge->box[1][0], 0},
                                          {coedge->box[0][1], coedge->box[1][1], 0}});
        face->whole = face->whole && runs_along_rim(coedge, domain);
        const ssi_edge *edge = coedge->edge == SSI_NO_INDEX ? NULL : &edges[coedge->edge];
        box = edge ? box_union(box, box_widened(box_round(&edge->curve), edge->tolerance))
                   : box_with_point(box, corner_point(face, coedge));
    }
    box_to_ranges(region, face->domain);
    for (int i = 0; i < 4; ++i)
        face->domain[i / 2][i % 2] = clamp(face->domain[i / 2][i % 2], domain[i / 2][0], domain[i / 2][1]);
    if (!is_ruled(face))
        box = box_union(box, box_of_patches(face));
    box = box_widened(box, COORDINATE_NOISE * box_reach(box));
    vec3_store(box.low, face->low);
    vec3_store(box.high, face->high);
}

/* Climbs from uv to the highest point of a patch in one direction: by Newton's method where the height is
 * concave, and else along each parameter alone. */
static vec3 climb(const ssi_surface *surface, const int span[2], vec3 up, double uv[2])
{
    surface_jet jet;
    surface->evaluate(surface, span, uv, 2, &jet);
    double damping = 1;
    for (int i = 0; i < PEAK_STEPS; ++i) {
        const double slope[2] = {dot(jet.du, up), dot(jet.dv, up)};
        const double bend[2] = {-dot(jet.duu, up), -dot(jet.dvv, up)};
        const double twist = -dot(jet.duv, up);
        const double determinant = bend[0] * bend[1] - square(twist);
        double trial[2];
        for (int d = 0; d < 2; ++d) {
            const joint *ends = surface->axes[d].joints + span[d];
            double step = bend[d] > 0 ? slope[d] / bend[d] : copysign(ends[1].at - ends[0].at, slope[d]);
            const joint *others = surface->axes[1 - d].joints + span[1 - d];
            if (bend[0] > 0 && determinant > 0 && uv[1 - d] > others[0].at && uv[1 - d] < others[1].at)
                step = (slope[d] * bend[1 - d] - slope[1 - d] * twist) / determinant;
            trial[d] = clamp(uv[d] + damping * step, ends[0].at, ends[1].at);
        }
        surface_jet next;
        surface->evaluate(surface, span, trial, 2, &next);
        const bool higher = dot(next.point, up) > dot(jet.point, up);
        damping = higher ? 1 : damping / 2;
        if (higher) {
            jet = next;
            uv[0] = trial[0];
            uv[1] = trial[1];
        }
    }
    return add(jet.point, surface->origin);
}

static void add_peak(const ssi_face *face, const int span[2], vec3 up, box3 *box)
{
    const ssi_surface *surface = face->surface;
    double best[2] = {0, 0};
    double highest = -HUGE_VAL;
    for (int i = 0; i < ssi_patch_sample_count(surface); ++i) {
        double uv[2];
        ssi_patch_sample(surface, span, i, uv);
        surface_jet jet;
        surface->evaluate(surface, span, uv, 0, &jet);
        if (dot(jet.point, up) > highest) {
            highest = dot(jet.point, up);
            best[0] = uv[0];
            best[1] = uv[1];
        }
    }
    const vec3 peak = climb(surface, span, up, best);
    if (ssi_face_locate(face, best, (const double[]){0, 0}) != SSI_OUTSIDE)
        *box = box_with_point(*box, peak);
}

static double height_of(box3 box, vec3 up)
{
    return greater(dot(box.low, up), dot(box.high, up));
}

/* The points inside a face at which a coordinate is extreme, where they could widen the box. */
static void add_peaks(const ssi_face *face, vec3 up, box3 *box)
{
    if (is_ruled(face) || height_of(face_box(face), up) <= height_of(*box, up))
        return;
    double margin = 0;
    const ssi_surface *patches = ssi_surface_bounding_patches(face->surface, &margin);
    int spans[2][2];
    patches_under(face, patches, spans);
    for (int i = spans[0][0]; i <= spans[0][1]; ++i)
        for (int j = spans[1][0]; j <= spans[1][1]; ++j)
            if (height_of(patch_box(patches, i, j), up) + margin > height_of(*box, up))
                add_peak(face, (const int[]){i, j}, up, box);
}

void ssi_model_box(const ssi_model *model, double low[3], double high[3])
{
    box3 box = box_of_point(model->vertex_count ? vec3_load(model->vertices[0].xyz) : (vec3){0, 0, 0});
    for (size_t i = 0; i < model->vertex_count; ++i)
        box = box_with_point(box, vec3_load(model->vertices[i].xyz));
    for (size_t i = 0; i < model->edge_count; ++i) {
        const ssi_spline *curve = &model->edges[i].curve;
        const box3 hull = ssi_spline_box(curve);
        if (ssi_box_distance(box, hull.low) > 0 || ssi_box_distance(box, hull.high) > 0)
            box = box_union(box, ssi_spline_tight_box(curve, 0));
    }
    for (size_t i = 0; i < 6 * model->face_count; ++i) {
        const double sign = i % 2 ? 1 : -1;
        const size_t axis = i / 2 % 3;
        add_peaks(&model->faces[i / 6], scale((vec3){axis == 0, axis == 1, axis == 2}, sign), &box);
    }
    vec3_store(box.low, low);
    vec3_store(box.high, high);
}
