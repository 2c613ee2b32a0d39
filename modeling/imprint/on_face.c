#include "modeling/imprint/on_face.h"

#include "kernel/base/geometry_check.h"
#include "kernel/brep/pcurve.h"

#include "modeling/imprint/subcurve.h"

#include <float.h>

enum {
    MAX_HALVINGS = 40
};

/* In reaches of a point: the surface between two parameters of one place stays this near to it. */
static const double PLACE_REACH = 4;

/* How much further the rest of a p-curve may move than its end does. */
static const double STEP_GROWTH = 4;

bool ssi_plane_of_surface(const ssi_surface *surface, plane_frame *plane)
{
    const analytic_form *form = ssi_surface_analytic_form(surface);
    if (!form || form->type != SSI_PLANE)
        return false;
    *plane = (plane_frame){add(form->centre, surface->origin), form->frame.x, form->frame.y, form->frame.z};
    return true;
}

void ssi_surface_heights(const ssi_surface *surface, const plane_frame *plane, double range[2])
{
    const size_t count =
        (size_t)surface->axes[0].spans * (size_t)surface->axes[1].spans * (size_t)surface_net_size(surface);
    const double error = surface->nets ? surface->net_error : HUGE_VAL;
    for (size_t i = 0; i < (surface->nets ? count : 1); ++i) {
        const double height =
            surface->nets ? plane_coordinates(plane, add(dehomogenise(surface->nets[i]), surface->origin)).z
                          : 0;
        range[0] = lesser(range[0], height - error);
        range[1] = greater(range[1], height + error);
    }
}

surface_jet ssi_surface_jet_at(const ssi_surface *surface, const double uv[2], int order)
{
    surface_chart chart = {.surface = surface};
    ssi_surface_domain(surface, chart.domain);
    surface_jet jet;
    ssi_chart_jet(&chart, uv, order, &jet);
    return jet;
}

vec3 ssi_face_normal_at(const ssi_face *face, const double uv[2])
{
    const surface_jet jet = ssi_surface_jet_at(face->surface, uv, 1);
    return scale(unit(cross(jet.du, jet.dv)), face->reversed ? -1 : 1);
}

ssi_location ssi_face_locate_within(const ssi_face *face, const double uv[2], double margin)
{
    const surface_jet jet = ssi_surface_jet_at(face->surface, uv, 1);
    const double speeds[2] = {norm(jet.du), norm(jet.dv)};
    double margins[2];
    for (int i = 0; i < 2; ++i)
        margins[i] = lesser(margin / speeds[i], face->domain[i][1] - face->domain[i][0]);
    return ssi_face_locate(face, uv, margins);
}

bool ssi_one_place_of_domain(const ssi_surface *surface, const double a[2], const double b[2], bool boundary,
                             double reach)
{
    bool near = true;
    for (int d = 0; d < 2; ++d) {
        const bool across =
            fabs(a[d] - b[d]) > (axis_high(&surface->axes[d]) - axis_low(&surface->axes[d])) / 2;
        if (across && boundary && axis_is_closed(&surface->axes[d]))
            return false;
        near = near && !across;
    }
    const double between[2] = {(a[0] + b[0]) / 2, (a[1] + b[1]) / 2};
    return near || distance(ssi_surface_jet_at(surface, between, 0).point,
                            ssi_surface_jet_at(surface, a, 0).point) <= PLACE_REACH * reach;
}

typedef struct plane_line {
    ssi_graph_curve curve;
    double knots[4], points[2][3], uv[2][2][2];
} plane_line;

/* From the foot of the box's middle on the first plane, the way to the line is the second normal's part in
 * it. */
bool ssi_line_of_planes(arena *memory, const ssi_face *const faces[2], const ssi_graph_curve **line)
{
    plane_frame planes[2];
    *line = NULL;
    if (!ssi_plane_of_surface(faces[0]->surface, &planes[0]) ||
        !ssi_plane_of_surface(faces[1]->surface, &planes[1]))
        return true;
    const box3 box = face_box(faces[box_diagonal(face_box(faces[1])) < box_diagonal(face_box(faces[0]))]);
    const vec3 along = unit(cross(planes[0].normal, planes[1].normal)),
               across = cross(along, planes[0].normal);
    vec3 centre =
        add_scaled(box_middle(box), -plane_coordinates(&planes[0], box_middle(box)).z, planes[0].normal);
    centre =
        add_scaled(centre, -plane_coordinates(&planes[1], centre).z / dot(across, planes[1].normal), across);
    const double half = box_diagonal(box);
    if (!(distance(centre, box_middle(box)) <= half))
        return true;
    plane_line *made = ssi_arena_take(memory, 1, sizeof *made);
    if (!made)
        return false;
    *made = (plane_line){.curve = {.end = 1,
                                   .curve = {3, 1, 2, made->knots, made->points[0], NULL},
                                   .on_a = {2, 1, 2, made->knots, made->uv[0][0], NULL},
                                   .on_b = {2, 1, 2, made->knots, made->uv[1][0], NULL},
                                   .shape = {.type = SSI_SHAPE_LINE, .range = {-half, half}}},
                         .knots = {-half, -half, half, half}};
    vec3_store(centre, made->curve.shape.origin);
    vec3_store(along, made->curve.shape.axis);
    for (int i = 0; i < 4; ++i) {
        const vec3 end = add_scaled(centre, i % 2 ? half : -half, along),
                   local = plane_coordinates(&planes[i / 2], end);
        vec3_store(end, made->points[i % 2]);
        made->uv[i / 2][i % 2][0] = local.x;
        made->uv[i / 2][i % 2][1] = local.y;
        made->curve.deviation =
            greater(made->curve.deviation, fabs(local.z) + DBL_EPSILON * (norm(end) + half));
    }
    *line = &made->curve;
    return true;
}

const surface_chart *ssi_imprint_chart(imprint *work, size_t index)
{
    imprint_face *face = &work->faces[index];
    if (!face->charted) {
        face->chart = ssi_chart_of_surface(face->source->surface, work->accuracy / FIT_SHARE, 0);
        face->chart.period[0] = face->chart.period[1] = 0;
        face->chart.hook = &work->hook;
        face->charted = true;
    }
    return &face->chart;
}

ssi_location ssi_imprint_locate(imprint *work, size_t face, vec3 xyz, double margin, double uv[2])
{
    ssi_chart_invert(ssi_imprint_chart(work, face), xyz, uv);
    return ssi_face_locate_within(work->faces[face].source, uv, margin);
}

bool ssi_imprint_is_pole(const imprint *work, size_t index, size_t point)
{
    const imprint_face *face = &work->faces[index];
    const ssi_loop *outer = face->source->loops;
    for (size_t i = 0; i < outer->count && work->points.items[point].vertex != SSI_NO_INDEX; ++i)
        if (outer->coedges[i].edge == SSI_NO_INDEX &&
            imprint_vertex_point(work, face->operand, outer->coedges[i].start) == point)
            return true;
    return false;
}

double ssi_step_length(const ssi_surface *surface, const double uv[2], vec3 step)
{
    const surface_jet jet = ssi_surface_jet_at(surface, uv, 1);
    return norm(add_scaled(scale(jet.du, step.x), step.y, jet.dv));
}

/* Moving an end bends the span there. Beside a pole, a step that is nothing at the end is a long way further
 * out, so the span is first cut short enough for the step to stay small all along it. */
static bool isolate_end(arena *memory, const ssi_surface *surface, int end, vec3 step, double allowed,
                        ssi_spline *pcurve)
{
    const double at = end ? curve_high(pcurve) : curve_low(pcurve);
    const double inner = pcurve->knots[end ? pcurve->count - 1 : pcurve->degree + 1];
    int halvings = 0;
    for (double uv[2]; halvings < MAX_HALVINGS; ++halvings) {
        ssi_spline_evaluate(pcurve, at + ldexp(inner - at, -halvings), uv, NULL);
        if (ssi_step_length(surface, uv, step) <= allowed)
            break;
    }
    const double t = at + ldexp(inner - at, -halvings);
    curve_draft parts[2], joined;
    if (halvings == 0 || t == at)
        return true;
    if (!ssi_spline_part(memory, pcurve, curve_low(pcurve), t, &parts[0]) ||
        !ssi_spline_part(memory, pcurve, t, curve_high(pcurve), &parts[1]) ||
        !ssi_spline_join(memory, (const ssi_spline[2]){parts[0].spline, parts[1].spline}, 2, &joined))
        return false;
    *pcurve = joined.spline;
    return true;
}

bool ssi_pcurve_move_end(imprint *work, const ssi_surface *surface, ssi_spline *pcurve, int end,
                         const double uv[2])
{
    const vec3 to = {uv[0], uv[1], 0}, step = sub(to, curve_end(pcurve, end));
    const surface_jet jet = ssi_surface_jet_at(surface, uv, 1);
    const double length = ssi_step_length(surface, uv, step);
    return isolate_end(&work->memory, surface, end, step, STEP_GROWTH * length + work->tolerance, pcurve) &&
           ssi_curve_move_end(&work->memory, pcurve, end, to, length / greater(norm(jet.du), norm(jet.dv)));
}

bool ssi_imprint_project(imprint *work, size_t index, size_t face, const double *start, ssi_spline *pcurve)
{
    imprint_segment *segment = &work->segments.items[index];
    double pole_reach = 0;
    for (int end = 0; end < 2; ++end)
        if (ssi_imprint_is_pole(work, face, segment->ends[end]))
            pole_reach =
                greater(pole_reach,
                        CONTACT_GAP * (work->tolerance + work->points.items[segment->ends[end]].tolerance));
    pcurve_fit fit;
    if (!ssi_pcurve_project(&work->memory, ssi_imprint_chart(work, face), &segment->curve, pole_reach, start,
                            &fit) ||
        work->hook.cancelled)
        return false;
    segment->tolerance = greater(segment->tolerance, fit.gap);
    segment->altered = true;
    *pcurve = fit.curve.spline;
    return true;
}

/* Steps in from a place on the boundary, by less and less, until a point is clear of all loops. Lengths are
 * measured in the box of the region, so that a long strip is as easy as a square. */
bool ssi_face_inner_point(const ssi_face *face, size_t choice, double uv[2])
{
    const ssi_loop *outer = face->loops;
    if (outer->count == 0)
        return false;
    double size[2];
    for (int d = 0; d < 2; ++d) {
        double range[2] = {HUGE_VAL, -HUGE_VAL};
        for (size_t i = 0; i < outer->count; ++i) {
            range[0] = lesser(range[0], outer->coedges[i].box[d][0]);
            range[1] = greater(range[1], outer->coedges[i].box[d][1]);
        }
        size[d] = range[1] - range[0];
    }
    const ssi_coedge *coedge = &outer->coedges[choice % outer->count];
    const double share = 0.25 + fmod(GOLDEN_SHARE * (double)(choice + 1), 1) / 2;
    double start[2], rate[2];
    ssi_spline_evaluate(&coedge->pcurve, curve_parameter(&coedge->pcurve, share), start, rate);
    const vec3 inward =
        scale(unit((vec3){-rate[1] / size[1], rate[0] / size[0], 0}), coedge->reversed ? -1 : 1);
    for (int i = 0; i < MAX_HALVINGS && norm(inward) > 0; ++i) {
        const double step = ldexp(share, -i);
        uv[0] = start[0] + step * inward.x * size[0];
        uv[1] = start[1] + step * inward.y * size[1];
        if (ssi_face_locate(face, uv, (const double[2]){step * size[0] / 4, step * size[1] / 4}) ==
            SSI_INSIDE)
            return true;
    }
    return false;
}

double ssi_piece_looseness(const imprint *work, const ssi_face *region)
{
    double looseness = 0;
    for (size_t i = 0; i < region->loop_count; ++i)
        for (size_t k = 0; k < region->loops[i].count; ++k) {
            const ssi_coedge *coedge = &region->loops[i].coedges[k];
            if (coedge->edge == SSI_NO_INDEX)
                continue;
            const imprint_segment *segment = &work->segments.items[coedge->edge];
            looseness =
                greater(looseness, greater(segment->tolerance, work->edges.items[segment->edge].tolerance));
        }
    return looseness;
}
