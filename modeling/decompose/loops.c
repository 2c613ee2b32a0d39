/* Trimming curves as closed loops of arcs, cut at their extrema in v. */
#include "modeling/decompose/region.h"

#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/brep/model.h"
#include "kernel/curve/spline.h"

#include <stdio.h>

/* Of the outer curve's size: a curve whose ends are this near is closed, and an end this near to the outer
 * curve is on it. */
static const double MEETING_SHARE = 1e-6;

enum {
    SPEED_SAMPLES = 4, /* Along each parameter. */
    ARC_SAMPLES = 8,
    FIELD_SIZE = 40
};

static trim_loop *open_loop(const region *context)
{
    return &context->loops.items[context->loops.count - 1];
}

static bool begin_loop(region *context, loop_role role)
{
    return ARRAY_PUSH(&context->memory, context->loops, (trim_loop){role, context->arcs.count, 0, 0});
}

static bool push_arc(region *context, const arc_part *part)
{
    arc made;
    if (!ssi_arc_create(&context->memory, part->points, part->degree, &made) ||
        !ARRAY_PUSH(&context->memory, context->arcs, made))
        return false;
    ++open_loop(context)->count;
    return true;
}

/* Adds a line from the loop's end to a point, unless only round-off lies between them. */
static bool bridge_to(region *context, vec3 point)
{
    if (open_loop(context)->count == 0)
        return true;
    const vec3 end = context->arcs.items[context->arcs.count - 1].ends[1];
    if (fabs(end.x - point.x) <= COORDINATE_NOISE * fabs(point.x) &&
        fabs(end.y - point.y) <= COORDINATE_NOISE * fabs(point.y))
        return true;
    const arc_part line = part_of_line(end, point);
    return push_arc(context, &line);
}

static bool close_loop(region *context)
{
    return open_loop(context)->count == 0 ||
           bridge_to(context, context->arcs.items[open_loop(context)->first].ends[0]);
}

static bool add_bezier(region *context, const arc_part *whole)
{
    bernstein forms[3];
    double cuts[MOST_TERMS + 2] = {0};
    double reach = 0;
    for (int k = 0; k <= whole->degree; ++k)
        reach = greater(reach, fabs(whole->points[k].y) * whole->points[k].w);
    ssi_arc_forms(whole, part_control(whole, 0), forms);
    const bernstein rise = ssi_bernstein_wronskian(&forms[2], &forms[1]);
    const int count = ssi_bernstein_crossings(&rise, COORDINATE_NOISE * reach, cuts + 1);
    cuts[count + 1] = 1;
    if (!bridge_to(context, part_control(whole, 0)))
        return false;
    for (int i = 0; i <= count; ++i) {
        arc_part part;
        ssi_arc_cut(whole->points, whole->degree, cuts[i], cuts[i + 1], &part);
        if (!push_arc(context, &part))
            return false;
    }
    return region_step(context);
}

/* Adds a curve between two parameters, which may fall. */
static bool add_curve(region *context, const ssi_spline *curve, double from, double to)
{
    for (size_t k = curve->degree; k < curve->count; ++k) {
        const size_t span = to > from ? k : curve->count - 1 - (k - curve->degree);
        const double low = greater(curve->knots[span], lesser(from, to));
        const double high = lesser(curve->knots[span + 1], greater(from, to));
        if (!(high > low))
            continue;
        arc_part part;
        part.degree = (int)curve->degree;
        ssi_spline_bezier(curve, span, low, high, part.points);
        if (to < from)
            ssi_arc_reverse(&(arc){.degree = part.degree, .points = part.points});
        if (!add_bezier(context, &part))
            return false;
    }
    return true;
}

static bool add_coedge(region *context, const ssi_coedge *coedge)
{
    const double range[2] = {curve_low(&coedge->pcurve), curve_high(&coedge->pcurve)};
    if (!coedge->straight)
        return add_curve(context, &coedge->pcurve, range[coedge->reversed], range[!coedge->reversed]);
    const double *from = coedge_corner(coedge, 0);
    const double *to = coedge_corner(coedge, 1);
    const arc_part line = part_of_line((vec3){from[0], from[1], 0}, (vec3){to[0], to[1], 0});
    return add_bezier(context, &line);
}

static void measure_speeds(region *context, const ssi_face *face)
{
    context->speed[0] = context->speed[1] = 0;
    for (int i = 0; i < SPEED_SAMPLES * SPEED_SAMPLES; ++i) {
        const int steps[2] = {i / SPEED_SAMPLES, i % SPEED_SAMPLES};
        double uv[2];
        double tangents[2][3];
        for (int d = 0; d < 2; ++d)
            uv[d] = face->domain[d][0] +
                    (face->domain[d][1] - face->domain[d][0]) * (steps[d] + 0.5) / SPEED_SAMPLES;
        ssi_surface_evaluate(face->surface, uv[0], uv[1], NULL, tangents[0], tangents[1]);
        for (int d = 0; d < 2; ++d)
            context->speed[d] += norm(vec3_load(tangents[d])) / (SPEED_SAMPLES * SPEED_SAMPLES);
    }
    if (!(context->speed[0] * context->speed[1] > 0))
        context->speed[0] = context->speed[1] = 1;
}

bool ssi_region_read_face(region *context, const ssi_face *face)
{
    measure_speeds(context, face);
    for (size_t i = 0; i < face->loop_count; ++i) {
        if (!begin_loop(context, i == 0 ? LOOP_OUTER : LOOP_HOLE))
            return false;
        for (size_t k = 0; k < face->loops[i].count; ++k)
            if (!add_coedge(context, &face->loops[i].coedges[k]))
                return false;
        if (!close_loop(context))
            return false;
    }
    return true;
}

int ssi_region_winding(const region *context, const trim_loop *loop, vec3 point)
{
    const arc *arcs = context->arcs.items + loop->first;
    int winding = loop->bias;
    for (size_t i = 0; i < loop->count; ++i) {
        const arc *curve = &arcs[i];
        const bool starts_above = curve->ends[0].y > point.y;
        if (starts_above == (arcs[(i + 1) % loop->count].ends[0].y > point.y) || curve->right < point.x)
            continue;
        if (curve->left > point.x || ssi_arc_point(curve, ssi_arc_parameter(curve, point.y)).x > point.x)
            winding += starts_above ? -1 : 1;
    }
    return winding;
}

double ssi_region_area(const region *context, const trim_loop *loop)
{
    double twice = 0;
    for (size_t i = 0; i < loop->count; ++i) {
        const arc *curve = &context->arcs.items[loop->first + i];
        const vec3 origin = context->arcs.items[loop->first].ends[0];
        const int steps = curve->degree == 1 ? 1 : ARC_SAMPLES;
        vec3 from = sub(curve->ends[0], origin);
        for (int k = 1; k <= steps; ++k) {
            const vec3 to = sub(ssi_arc_point(curve, (double)k / steps), origin);
            twice += cross(from, to).z;
            from = to;
        }
    }
    return twice / 2;
}

box3 ssi_region_box(const region *context, const trim_loop *loop)
{
    box3 box = {{HUGE_VAL, HUGE_VAL, 0}, {-HUGE_VAL, -HUGE_VAL, 0}};
    for (size_t i = 0; i < loop->count; ++i) {
        const arc *curve = &context->arcs.items[loop->first + i];
        box = box_with_point(box, (vec3){curve->left, curve->ends[0].y, 0});
        box = box_with_point(box, (vec3){curve->right, curve->ends[1].y, 0});
    }
    return box;
}

static void reverse_loop(region *context, const trim_loop *loop)
{
    arc *arcs = context->arcs.items + loop->first;
    for (size_t i = 0; i < loop->count; ++i)
        ssi_arc_reverse(&arcs[i]);
    for (size_t i = 0; 2 * i + 1 < loop->count; ++i) {
        const arc kept = arcs[i];
        arcs[i] = arcs[loop->count - 1 - i];
        arcs[loop->count - 1 - i] = kept;
    }
}

static ssi_status add_closed(region *context, const ssi_spline *curve, size_t index, ssi_error *error)
{
    if (!begin_loop(context, index == 0 ? LOOP_OUTER : LOOP_HOLE) ||
        !add_curve(context, curve, curve_low(curve), curve_high(curve)) || !close_loop(context))
        return SSI_INCOMPLETE;
    const double area = ssi_region_area(context, open_loop(context));
    if (!(fabs(area) > COORDINATE_NOISE * square(box_diagonal(ssi_spline_box(curve)))))
        return ssi_fail(error, SSI_BAD_INPUT, "curves[%zu]: is closed but encloses no area", index);
    if ((area > 0) != (index == 0))
        reverse_loop(context, open_loop(context));
    return SSI_OK;
}

/* Finds a point just left of the first `count` arcs of the last loop that is inside the outer loop. */
static bool find_kept_point(const region *context, size_t count, double offset, vec3 *point)
{
    for (size_t i = 0; i < count * ARC_SAMPLES * ARC_SAMPLES; ++i) {
        const arc *curve = &context->arcs.items[open_loop(context)->first + i % count];
        const size_t step = i / count;
        const double t = ((double)step + 0.5) / (ARC_SAMPLES * ARC_SAMPLES);
        const vec3 on = ssi_arc_point(curve, t);
        const vec3 ahead = unit(sub(ssi_arc_point(curve, t + MEETING_SHARE), on));
        *point = add_scaled(on, offset, (vec3){-ahead.y, ahead.x, 0});
        if (dot(ahead, ahead) > 0 && ssi_region_winding(context, &context->loops.items[0], on) > 0 &&
            ssi_region_winding(context, &context->loops.items[0], *point) > 0)
            return true;
    }
    return false;
}

/* The curve is closed by the outer curve between the points that are nearest to its ends. Inside the outer
 * curve the winding number of that loop changes only across the curve itself, so one point fixes its bias. */
static ssi_status add_cut(region *context, const ssi_spline *curves, size_t index, double meeting,
                          ssi_error *error)
{
    const ssi_spline *curve = &curves[index];
    double feet[2];
    for (int end = 0; end < 2; ++end) {
        const vec3 point = curve_point(curve, end ? curve_high(curve) : curve_low(curve));
        feet[end] = ssi_spline_nearest(&curves[0], point);
        if (distance(point, curve_point(&curves[0], feet[end])) > meeting &&
            ssi_region_winding(context, &context->loops.items[0], point) != 0)
            return ssi_fail(error, SSI_BAD_INPUT,
                            "curves[%zu]: is open and ends inside the first curve, at (%g, %g)", index,
                            point.x, point.y);
    }
    if (!begin_loop(context, LOOP_CUT) || !add_curve(context, curve, curve_low(curve), curve_high(curve)))
        return SSI_INCOMPLETE;
    vec3 kept;
    if (!find_kept_point(context, open_loop(context)->count, meeting, &kept))
        return ssi_fail(error, SSI_BAD_INPUT,
                        "curves[%zu]: is open and was not found to enter the first curve", index);
    if (!add_curve(context, &curves[0], feet[1], feet[0]) ||
        !bridge_to(context, curve_point(&curves[0], feet[0])) || !close_loop(context))
        return SSI_INCOMPLETE;
    open_loop(context)->bias = -ssi_region_winding(context, open_loop(context), kept);
    return SSI_OK;
}

static ssi_status check_curve(const ssi_spline *curve, size_t index, ssi_error *error)
{
    char field[FIELD_SIZE];
    (void)snprintf(field, sizeof field, "curves[%zu]", index);
    if (ssi_spline_check(curve, field, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (curve->dimension != 2)
        return ssi_fail(error, SSI_BAD_INPUT, "%s.dimension: %zu is not 2", field, curve->dimension);
    return SSI_OK;
}

ssi_status ssi_region_read_curves(region *context, const ssi_spline *curves, size_t count, ssi_error *error)
{
    context->speed[0] = context->speed[1] = 1;
    ssi_status status = SSI_OK;
    for (size_t i = 0; i < count && status == SSI_OK; ++i) {
        const ssi_spline *curve = &curves[i];
        if (check_curve(curve, i, error) != SSI_OK)
            return SSI_BAD_INPUT;
        const double meeting = MEETING_SHARE * box_diagonal(ssi_spline_box(&curves[0]));
        const double gap =
            distance(curve_point(curve, curve_low(curve)), curve_point(curve, curve_high(curve)));
        if (gap <= meeting)
            status = add_closed(context, curve, i, error);
        else if (i > 0)
            status = add_cut(context, curves, i, meeting, error);
        else
            status =
                ssi_fail(error, SSI_BAD_INPUT, "curves[0]: must be closed, but its ends are %g apart", gap);
    }
    return status;
}
