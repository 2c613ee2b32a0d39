/* The chart in which a face's loops are drawn. */
#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/brep/build/face_context.h"
#include "kernel/brep/definition.h"
#include "kernel/curve/spline.h"

/* Sides of a file's surface within this share of its width are meant to meet; more if an edge says so. */
#define USUAL_SLOP 1e-5
#define SEAM_EDGE_SLOP 1e-2
/* An endless sweep is first bounded this far beyond the loops, as a share of their range. */
#define SWEEP_MARGIN 0.05

/* Points of the loops, in space where a coedge has an edge and else in (u, v). */
typedef struct loop_survey {
    ARRAY_OF(vec3) points[2];
    box3 box; /* Of the control points of the edges. */
    bool has_seam_edge;
} loop_survey;

enum {
    IN_SPACE,
    IN_CHART,
    SURVEY_SAMPLES = 8
};

static bool uses_an_edge_twice(const face_context *context, const ssi_loop_input *loop)
{
    bool twice = false;
    for (size_t k = 0; k < loop->count; ++k)
        twice = twice || (loop->coedges[k].edge != SSI_NO_INDEX &&
                          context_edge(context, loop->coedges[k].edge)->tally++ > 0);
    for (size_t k = 0; k < loop->count; ++k)
        if (loop->coedges[k].edge != SSI_NO_INDEX)
            context_edge(context, loop->coedges[k].edge)->tally = 0;
    return twice;
}

static bool survey_loop(const face_context *context, const ssi_loop_input *loop, bool sample,
                        loop_survey *survey)
{
    if (context->definition->type != SSI_DEFINITION_ANALYTIC && uses_an_edge_twice(context, loop))
        survey->has_seam_edge = true;
    for (size_t k = 0; k < loop->count; ++k) {
        const ssi_coedge_input *coedge = &loop->coedges[k];
        const bool spatial = coedge->edge != SSI_NO_INDEX;
        const ssi_spline *curve = spatial ? &context_edge(context, coedge->edge)->curve : &coedge->pcurve;
        if (!context_passes(context, curve))
            return false;
        if (spatial)
            survey->box = box_union(survey->box, ssi_spline_box(curve));
        for (int i = 0; sample && i <= SURVEY_SAMPLES; ++i)
            if (!ARRAY_PUSH(context->scratch, survey->points[spatial ? IN_SPACE : IN_CHART],
                            curve_point(curve, curve_parameter(curve, (double)i / SURVEY_SAMPLES))))
                return false;
    }
    return true;
}

static bool has_two_sheets(const ssi_analytic *analytic)
{
    return analytic->type == SSI_CONE ||
           (analytic->type == SSI_TORUS && analytic->minor_radius > analytic->radius);
}

/* A value of v on the sheet that the loops lie on, or nearest to. */
static double choose_sheet(const ssi_analytic *analytic, const analytic_form *form, const loop_survey *survey,
                           double tolerance)
{
    const size_t given = survey->points[IN_CHART].count;
    double mean = 0;
    for (size_t i = 0; i < given; ++i)
        mean += survey->points[IN_CHART].items[i].y / (double)given;
    if (given || !has_two_sheets(analytic))
        return mean;
    if (form->type == SSI_TORUS && analytic->domain[1][0] < analytic->domain[1][1])
        return (analytic->domain[1][0] + analytic->domain[1][1]) / 2;
    const bool cone = form->type == SSI_CONE;
    const double sheets[2] = {cone ? copysign(HUGE_VAL, form->slope) : 0,
                              cone ? -copysign(HUGE_VAL, form->slope) : SSI_PI};
    double miss[2] = {0, tolerance};
    for (int sheet = 0; sheet < 2; ++sheet) {
        const surface_chart chart = ssi_chart_of_form(form, sheets[sheet], tolerance);
        double uv[2];
        for (size_t i = 0; i < survey->points[IN_SPACE].count; ++i)
            miss[sheet] += ssi_chart_invert(&chart, survey->points[IN_SPACE].items[i], uv);
    }
    return sheets[miss[1] < miss[0]];
}

static void widen(double range[2], double value)
{
    range[0] = lesser(range[0], value);
    range[1] = greater(range[1], value);
}

static void add_margin(double range[2])
{
    const double margin = SWEEP_MARGIN * (range[1] - range[0]);
    range[0] -= margin;
    range[1] += margin;
}

/* The range of x . along over a box. */
static void box_range(box3 box, vec3 along, double range[2])
{
    const vec3 half = scale(sub(box.high, box.low), 0.5);
    const double reach = fabs(half.x * along.x) + fabs(half.y * along.y) + fabs(half.z * along.z);
    range[0] = dot(box_middle(box), along) - reach;
    range[1] = range[0] + 2 * reach;
}

/* Makes a curve of two points cover another range of its parameter. */
static bool extend_line(arena *memory, const double range[2], ssi_spline *line)
{
    double ends[2][3];
    for (int end = 0; end < 2; ++end)
        vec3_store(lerp(curve_end(line, 0), curve_end(line, 1),
                        (range[end] - curve_low(line)) / (curve_high(line) - curve_low(line))),
                   ends[end]);
    curve_draft longer;
    if (!ssi_spline_segment(memory, 3, ends[0], ends[1], range[0], range[1], &longer))
        return false;
    *line = longer.spline;
    return true;
}

static vec3 line_velocity(const ssi_spline *line)
{
    return scale(sub(curve_end(line, 1), curve_end(line, 0)), 1 / (curve_high(line) - curve_low(line)));
}

/* The range of a parameter that is (x - base) . along + start at a point x of the loops. */
static void loop_range(const loop_survey *survey, int direction, vec3 along, box3 base, double start,
                       double range[2])
{
    range[0] = HUGE_VAL;
    range[1] = -HUGE_VAL;
    if (survey->points[IN_SPACE].count) {
        double below[2];
        box_range(survey->box, along, range);
        box_range(base, along, below);
        range[0] += start - below[1];
        range[1] += start - below[0];
    }
    for (size_t i = 0; i < survey->points[IN_CHART].count; ++i)
        widen(range, direction ? survey->points[IN_CHART].items[i].y : survey->points[IN_CHART].items[i].x);
    add_margin(range);
}

static bool bound_extruded(arena *memory, const loop_survey *survey, ssi_extruded *extruded)
{
    const vec3 direction = vec3_load(extruded->direction);
    ssi_spline *curve = &extruded->curve;
    if (curve->count == 2) {
        const vec3 across = cross(cross(direction, line_velocity(curve)), direction);
        double range[2];
        loop_range(survey, 0, scale(across, 1 / dot(across, line_velocity(curve))),
                   box_of_point(curve_end(curve, 0)), curve_low(curve), range);
        if (ssi_check_range(range, "", NULL) == SSI_OK && !extend_line(memory, range, curve))
            return false;
    }
    loop_range(survey, 1, scale(direction, 1 / dot(direction, direction)), ssi_spline_box(curve), 0,
               extruded->range);
    return true;
}

/* A line whose distance from the axis at t is the root of waist^2 + (flare (t - narrowest))^2. */
typedef struct turned_line {
    vec3 origin, axis;
    double height, climb; /* Along the axis, at t = 0 and for each unit of t. */
    double waist, flare, narrowest;
} turned_line;

static turned_line turned_line_of(const ssi_revolved *revolved)
{
    turned_line line = {.origin = vec3_load(revolved->origin), .axis = unit(vec3_load(revolved->axis))};
    const vec3 velocity = line_velocity(&revolved->curve);
    const vec3 arm =
        add_scaled(sub(curve_end(&revolved->curve, 0), line.origin), -curve_low(&revolved->curve), velocity);
    const vec3 out = cross(line.axis, arm);
    const vec3 drift = cross(line.axis, velocity);
    line.height = dot(arm, line.axis);
    line.climb = dot(velocity, line.axis);
    line.flare = norm(drift);
    line.narrowest = line.flare > 0 ? -dot(out, drift) / square(line.flare) : 0;
    line.waist = norm(add_scaled(out, line.narrowest, drift));
    return line;
}

/* By its height if the line is steep, and else by its radius, on the side that the height or `side` says. */
static double turned_line_parameter(const turned_line *line, vec3 point, double side, double tolerance)
{
    const vec3 arm = sub(point, line->origin);
    const double rise = dot(arm, line->axis) - line->height;
    if (fabs(line->climb) >= line->flare)
        return rise / line->climb;
    const double radius = norm(cross(line->axis, arm));
    const double reach = sqrt(greater(square(radius) - square(line->waist), 0)) / line->flare;
    if (fabs(line->climb) * reach > tolerance)
        side = rise / line->climb - line->narrowest;
    return line->narrowest + copysign(reach, side);
}

/* A line that meets the axis is bounded there, where the face may have an apex that no edge reaches. */
static bool bound_revolved(arena *memory, const loop_survey *survey, double tolerance, ssi_revolved *revolved)
{
    revolved->range[0] = 0;
    revolved->range[1] = FULL_TURN;
    if (revolved->curve.count != 2)
        return true;
    const turned_line line = turned_line_of(revolved);
    const double side = curve_parameter(&revolved->curve, 0.5) - line.narrowest;
    double range[2] = {HUGE_VAL, -HUGE_VAL};
    for (size_t i = 0; i < survey->points[IN_CHART].count; ++i)
        widen(range, survey->points[IN_CHART].items[i].y);
    for (size_t i = 0; i < survey->points[IN_SPACE].count; ++i)
        widen(range, turned_line_parameter(&line, survey->points[IN_SPACE].items[i], side, tolerance));
    const int apex_side = range[0] + range[1] < 2 * line.narrowest;
    const bool has_apex = line.waist <= tolerance && line.flare > ANGLE_SLACK * fabs(line.climb);
    if (has_apex)
        range[apex_side] = line.narrowest;
    add_margin(range);
    if (has_apex)
        range[apex_side] = line.narrowest;
    return ssi_check_range(range, "", NULL) != SSI_OK || extend_line(memory, range, &revolved->curve);
}

/* A bounded stand-in for an endless sweep, or an offset of an endless surface. */
static ssi_status open_stand_in(face_context *context, const loop_survey *survey, const ssi_surface **surface)
{
    ssi_definition *core = NULL;
    context->definition = ssi_definition_copy(context->scratch, context->definition, NULL, &core);
    if (!context->definition)
        return SSI_NO_MEMORY;
    if (core->type == SSI_DEFINITION_ANALYTIC)
        return ssi_fail(context->error, SSI_BAD_INPUT, "the offset passes the axis of its unbounded base");
    const bool extruded = core->type == SSI_DEFINITION_EXTRUDED;
    if (extruded && survey->points[IN_SPACE].count + survey->points[IN_CHART].count == 0)
        return ssi_fail(context->error, SSI_BAD_INPUT, "no loop bounds the endless surface");
    if (!(extruded ? bound_extruded(context->scratch, survey, &core->extruded)
                   : bound_revolved(context->scratch, survey, context->face->tolerance, &core->revolved)))
        return SSI_NO_MEMORY;
    context->free[extruded] = true;
    return ssi_definition_prepare_watched(&context->builder->hook, context->scratch, context->definition,
                                          surface, context->error);
}

static ssi_status open_surface(face_context *context, raw_surface *raw, const loop_survey *survey)
{
    ssi_status status = SSI_OK;
    if (!raw->unbounded && !raw->prepared)
        status = ssi_definition_prepare_watched(&context->builder->hook, &context->builder->memory,
                                                raw->definition, &raw->prepared, context->error);
    const ssi_surface *surface = raw->prepared;
    if (raw->unbounded)
        status = open_stand_in(context, survey, &surface);
    if (status != SSI_OK)
        return status;
    traced_face *face = context->face;
    face->surface = raw->prepared;
    face->tolerance = greater(face->tolerance, LEAST_TOLERANCE * ssi_surface_reach(surface));
    if (survey->has_seam_edge)
        face->slop = SEAM_EDGE_SLOP;
    else if (context->input->loop_count && context->input->sense != SSI_LOOPS_BY_SURFACE)
        face->slop = USUAL_SLOP;
    context->chart = ssi_chart_of_surface(surface, face->tolerance, face->slop);
    return SSI_OK;
}

ssi_status ssi_face_open_chart(face_context *context)
{
    raw_surface *raw = &context->builder->raw_surfaces.items[context->input->surface];
    const ssi_definition *definition = context->definition = raw->definition;
    const bool analytic = definition->type == SSI_DEFINITION_ANALYTIC;
    const bool sample = raw->unbounded && (!analytic || has_two_sheets(&definition->analytic));
    loop_survey survey = {.box = {{HUGE_VAL, HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}}};
    for (size_t i = 0; i < context->input->loop_count; ++i)
        if (!survey_loop(context, &context->input->loops[i], sample, &survey))
            return SSI_NO_MEMORY;
    const double tolerance =
        greater(context->builder->hook.options.tolerance, LEAST_TOLERANCE * box_reach(survey.box));
    context->face->tolerance = tolerance;
    if (!analytic || !raw->unbounded)
        return open_surface(context, raw, &survey);
    analytic_form form;
    if (ssi_analytic_read(&definition->analytic, &form, context->error) != SSI_OK)
        return SSI_BAD_INPUT;
    context->chart =
        ssi_chart_of_form(&form, choose_sheet(&definition->analytic, &form, &survey, tolerance), tolerance);
    context->free[0] = context->free[1] = true;
    return SSI_OK;
}
