#include "modeling/survey/view.h"

#include "kernel/curve/spline.h"
#include "kernel/surface/crop.h"

/* An edge's tolerance is measured at samples, so it gets a margin. A result curve adds its deviation. */
static const double EDGE_REACH = 1.25;
static const double CURVE_REACH = 1.5;

/* Of the tolerance: what a curve may stray from a segment and still be treated as one. */
static const double STRAIGHT_SHARE = 0.01;

enum {
    BOX_TEST_PARTS = 16 /* Each span of a p-curve is tested against a box in this many parts. */
};

/* A polynomial spline is linear in t exactly if its control points are, at their Greville abscissae. */
static bool is_straight(const ssi_spline *spline, double slack)
{
    const vec3 from = curve_control(spline, 0);
    const vec3 to = curve_control(spline, spline->count - 1);
    if (spline->weights || distance(from, to) <= slack)
        return false;
    const double low = curve_low(spline);
    const double width = (curve_high(spline) - low) * (double)spline->degree;
    for (size_t i = 1; i + 1 < spline->count; ++i) {
        double sum = 0;
        for (size_t k = 1; k <= spline->degree; ++k)
            sum += spline->knots[i + k] - low;
        if (distance(curve_control(spline, i), lerp(from, to, sum / width)) > slack)
            return false;
    }
    return true;
}

boxed_curve ssi_boxed_curve(const ssi_spline *spline, double tolerance)
{
    return (boxed_curve){spline, ssi_spline_box(spline), is_straight(spline, STRAIGHT_SHARE * tolerance)};
}

/* How often a face uses an edge, and whether `use` is the first time. */
static size_t count_uses(const ssi_edge *edge, ssi_edge_use use, bool *first)
{
    size_t count = 0;
    for (size_t i = 0; i < edge->use_count; ++i)
        if (edge->uses[i].face == use.face && count++ == 0)
            *first = edge->uses[i].loop == use.loop && edge->uses[i].coedge == use.coedge;
    return count;
}

static bool build_rim(arena *memory, double tolerance, face_view *view)
{
    const ssi_face *face = view->face;
    size_t most = 0;
    for (size_t loop = 0; loop < face->loop_count; ++loop)
        most += face->loops[loop].count;
    rim_edge *rim = ssi_arena_take(memory, most, sizeof *rim);
    box3 *boxes = ssi_arena_take(memory, most, sizeof *boxes);
    if (!rim || !boxes)
        return false;
    size_t count = 0;
    for (size_t loop = 0; loop < face->loop_count; ++loop)
        for (size_t i = 0; i < face->loops[loop].count; ++i) {
            const size_t index = face->loops[loop].coedges[i].edge;
            if (index == SSI_NO_INDEX)
                continue;
            const ssi_edge *edge = &view->model->edges[index];
            bool first = false;
            const size_t uses = count_uses(edge, (ssi_edge_use){view->index, loop, i}, &first);
            if (!first)
                continue;
            rim[count] = (rim_edge){index, edge, ssi_boxed_curve(&edge->curve, tolerance),
                                    EDGE_REACH * edge->tolerance + CURVE_REACH * tolerance, uses > 1};
            boxes[count] = box_grown(rim[count].curve.box, rim[count].reach);
            ++count;
        }
    view->rim = rim;
    return ssi_box_tree_build(memory, boxes, count, &view->rim_tree);
}

static void take_form(const ssi_surface *surface, face_view *view)
{
    const analytic_form *form = ssi_surface_analytic_form(surface);
    if (!form)
        return;
    view->analytic = true;
    view->form = *form;
    view->form.centre = add(form->centre, surface->origin);
}

bool ssi_view_of_face(arena *memory, const ssi_model *model, size_t index, const ssi_surface *surface,
                      double tolerance, face_view *view)
{
    const ssi_face *face = &model->faces[index];
    *view = (face_view){.model = model, .face = face, .index = index, .box = face_box(face)};
    if (!surface)
        return true;
    take_form(surface, view);
    view->surface = face->whole ? surface : ssi_crop_surface(memory, surface, face->domain);
    return view->surface && build_rim(memory, tolerance, view);
}

face_view ssi_view_of_plane(const ssi_surface *plane, size_t index)
{
    face_view view = {.index = index, .surface = plane, .box = box_moved(plane->tree[0].box, plane->origin)};
    take_form(plane, &view);
    return view;
}

static ssi_edge_use nearest_use(const face_view *view, const rim_edge *rim, double t, const double uv[2])
{
    ssi_edge_use best = {0, 0, 0};
    double least = HUGE_VAL;
    for (size_t i = 0; i < rim->edge->use_count; ++i) {
        const ssi_edge_use use = rim->edge->uses[i];
        if (use.face != view->index)
            continue;
        if (!rim->seam)
            return use;
        const double apart =
            distance(curve_point(&model_coedge(view->model, use)->pcurve, t), (vec3){uv[0], uv[1], 0});
        if (apart < least) {
            least = apart;
            best = use;
        }
    }
    return best;
}

face_spot ssi_view_spot(const face_view *view, const rim_edge *rim, double t, const double uv[2])
{
    const ssi_spline *curve = &rim->edge->curve;
    const bool at_start = t - curve_low(curve) < curve_high(curve) - t;
    const size_t vertex = at_start ? rim->edge->start : rim->edge->end;
    const vec3 end = curve_control(curve, at_start ? 0 : curve->count - 1);
    const bool at_vertex = distance(curve_point(curve, t), end) <= rim->reach;
    return (face_spot){rim->index, nearest_use(view, rim, t, uv), at_vertex ? vertex : SSI_NO_INDEX, t};
}

const rim_edge *ssi_view_edge_near(const face_view *view, vec3 point, double reaches, double *t)
{
    const rim_edge *best = NULL;
    double least = HUGE_VAL;
    for (size_t i = 0; i < view->rim_tree.count; ++i) {
        const rim_edge *rim = &view->rim[i];
        if (!boxes_within(rim->curve.box, box_of_point(point), reaches * rim->reach))
            continue;
        const double at = ssi_spline_nearest(rim->curve.spline, point);
        const double apart = distance(curve_point(rim->curve.spline, at), point);
        if (apart <= reaches * rim->reach && apart < least) {
            best = rim;
            least = apart;
            *t = at;
        }
    }
    return best;
}

bool ssi_view_uses_edge(const face_view *view, const ssi_edge *edge)
{
    for (size_t i = 0; i < edge->use_count; ++i)
        if (edge->uses[i].face == view->index)
            return true;
    return false;
}

static double distance_from_form(const analytic_form *form, vec3 point)
{
    const vec3 offset = sub(point, form->centre);
    const double z = dot(offset, form->frame.z);
    if (form->type == SSI_PLANE)
        return fabs(z);
    const double r = norm(add_scaled(offset, -z, form->frame.z));
    if (form->type == SSI_CYLINDER || form->type == SSI_CONE)
        return fabs(r - fabs(form->radius + form->slope * z)) / sqrt(1 + square(form->slope));
    return lesser(fabs(sqrt(square(r - form->radius) + z * z) - fabs(form->tube)),
                  fabs(sqrt(square(r + form->radius) + z * z) - fabs(form->tube)));
}

static bool patches_reach(const box_node *tree, int node, box3 point, double reach)
{
    const int child = tree[node].child;
    return boxes_within(tree[node].box, point, reach) &&
           (child == 0 || patches_reach(tree, child, point, reach) ||
            patches_reach(tree, child + 1, point, reach));
}

bool ssi_view_may_reach(const face_view *view, vec3 point, double reach)
{
    if (view->analytic)
        return distance_from_form(&view->form, point) <= reach;
    const ssi_surface *surface = view->surface;
    return patches_reach(surface->tree, 0, box_of_point(sub(point, surface->origin)),
                         reach + surface->net_error);
}

static bool pcurve_may_enter(const ssi_spline *pcurve, box3 box)
{
    for (size_t span = pcurve->degree; span < pcurve->count; ++span) {
        const double from = pcurve->knots[span];
        const double step = (pcurve->knots[span + 1] - from) / BOX_TEST_PARTS;
        for (int part = 0; step > 0 && part < BOX_TEST_PARTS; ++part) {
            vec4 points[SSI_MAX_DEGREE + 1];
            ssi_spline_bezier(pcurve, span, from + part * step,
                              lesser(from + (part + 1) * step, pcurve->knots[span + 1]), points);
            box3 hull = box_of_point(dehomogenise(points[0]));
            for (size_t k = 1; k <= pcurve->degree; ++k)
                hull = box_with_point(hull, dehomogenise(points[k]));
            if (boxes_within(hull, box, 0))
                return true;
        }
    }
    return false;
}

static box3 flat_box(const double box[2][2])
{
    return (box3){{box[0][0], box[1][0], 0}, {box[0][1], box[1][1], 0}};
}

bool ssi_view_may_enter(const face_view *view, const double box[2][2])
{
    if (view_holds(view, (const double[]){(box[0][0] + box[0][1]) / 2, (box[1][0] + box[1][1]) / 2}))
        return true;
    for (size_t loop = 0; loop < view->face->loop_count; ++loop)
        for (size_t i = 0; i < view->face->loops[loop].count; ++i) {
            const ssi_coedge *coedge = &view->face->loops[loop].coedges[i];
            if (boxes_within(flat_box(coedge->box), flat_box(box), 0) &&
                pcurve_may_enter(&coedge->pcurve, flat_box(box)))
                return true;
        }
    return false;
}
