#include "modeling/blend/trace.h"

#include "kernel/curve/interpolate.h"
#include "modeling/edit/shapes.h"

enum {
    NEWTON_STEPS = 24,
    MOST_POINTS = 2048,
    SHAPE_PROBES = 3 /* Between two points, beyond the least. */
};

/* Of the tolerance. After so short a step, the next would be round-off. */
static const double LAST_STEP = 1e-2;

/* Of the tolerance: how far the curve may lie from either surface. */
static const double GOAL_SHARE = 0.1;

/* In radians: the most that the curve turns in one step. */
static const double STEP_TURN = 0.4;

/* In tolerances. */
static const double SHORTEST_STEP = 4;

bool ssi_field_measure(distance_field *field, vec3 point)
{
    if (field->surface)
        return ssi_carrier_foot(field->surface, point, &field->foot);
    const strip_place place = ssi_strip_locate(field->strip, point, &field->t);
    field->t = place.t;
    field->foot.height = place.height;
    field->foot.normal = place.normal;
    return isfinite(place.height) && !watch_is_cancelled(field->strip->tool.hook);
}

bool ssi_fields_meet(distance_field fields[2], vec3 normal, double tolerance, vec3 *point)
{
    for (int i = 0; i < NEWTON_STEPS; ++i) {
        if (!ssi_field_measure(&fields[0], *point) || !ssi_field_measure(&fields[1], *point))
            return false;
        const vec3 step = meet_planes((const vec3[]){fields[0].foot.normal, fields[1].foot.normal, normal},
                                      (const double[]){-fields[0].foot.height, -fields[1].foot.height, 0});
        *point = add(*point, step);
        if (norm(step) <= LAST_STEP * tolerance)
            return true;
    }
    return false;
}

/* From the fields as they were last measured. */
static trace_point point_of(const curve_trace *trace, vec3 point)
{
    const distance_field *fields = trace->fields;
    return (trace_point){point,
                         scale(unit(cross(fields[0].foot.normal, fields[1].foot.normal)), trace->sense),
                         {fields[0].t, fields[1].t}};
}

static bool settle_near(curve_trace *trace, const trace_point *near, vec3 normal, vec3 *point)
{
    trace->fields[0].t = near->t[0];
    trace->fields[1].t = near->t[1];
    return ssi_fields_meet(trace->fields, unit(normal), trace->tolerance, point);
}

bool ssi_trace_begin(curve_trace *trace, vec3 point, vec3 toward)
{
    distance_field *fields = trace->fields;
    if (!ssi_field_measure(&fields[0], point) || !ssi_field_measure(&fields[1], point))
        return false;
    const vec3 along = cross(fields[0].foot.normal, fields[1].foot.normal);
    if (trace->sense == 0)
        trace->sense = dot(along, toward) < 0 ? -1 : 1;
    trace->step = trace->scale / 4;
    trace->points.count = 0;
    /* Where the surfaces are loose or kinked, the point that was given is only near the curve. */
    vec3 settled = point;
    if (greater(fabs(fields[0].foot.height), fabs(fields[1].foot.height)) >
            GOAL_SHARE * trace->tolerance / 2 &&
        !ssi_fields_meet(fields, unit(along), trace->tolerance, &settled))
        return false;
    return ARRAY_PUSH(trace->memory, trace->points, point_of(trace, settled));
}

/* The tangent at the other end of a chord, as on a circle. */
static vec3 mirrored(vec3 tangent, vec3 chord)
{
    return add_scaled(tangent, -2, across_axis(tangent, unit(chord)));
}

bool ssi_trace_begin_through(curve_trace *trace, vec3 point, vec3 second)
{
    const trace_point first = {point, .t = {trace->fields[0].t, trace->fields[1].t}};
    trace->sense = 0;
    if (!ssi_trace_begin(trace, second, sub(second, point)))
        return false;
    const trace_point next = *trace_tip(trace);
    trace->points.items[0] = first;
    trace->points.items[0].tangent = mirrored(next.tangent, sub(second, point));
    trace->step = distance(point, second);
    return ARRAY_PUSH(trace->memory, trace->points, next);
}

bool ssi_trace_faces(const curve_trace *trace, vec3 target)
{
    const vec3 chord = sub(target, trace_tip(trace)->point);
    return norm(chord) <= 1.5 * trace->step &&
           distance(unit(chord), trace_tip(trace)->tangent) <= STEP_TURN / 2 && trace->points.count > 1;
}

bool ssi_trace_probe(curve_trace *trace, double most, trace_point *next)
{
    const trace_point *tip = trace_tip(trace);
    trace->step = lesser(trace->step, most);
    while (trace->step >= SHORTEST_STEP * trace->tolerance && trace->points.count < MOST_POINTS) {
        const vec3 guess = add_scaled(tip->point, trace->step, tip->tangent);
        vec3 point = guess;
        double turn = HUGE_VAL;
        if (settle_near(trace, tip, tip->tangent, &point)) {
            *next = point_of(trace, point);
            turn = greater(distance(next->tangent, tip->tangent), 2 * distance(point, guess) / trace->step);
        }
        trace->step *= clamp(0.8 * STEP_TURN / turn, 0.25, 2);
        if (turn <= STEP_TURN)
            return true;
    }
    return false;
}

double ssi_trace_passes(curve_trace *trace, const trace_point *next, vec3 target, double reach)
{
    const trace_point *tip = trace_tip(trace);
    const vec3 chord = sub(next->point, tip->point);
    const double ahead = dot(sub(target, tip->point), unit(chord));
    if (ahead < -reach || ahead > norm(chord) + reach ||
        norm(cross(sub(target, tip->point), unit(chord))) > STEP_TURN * norm(chord) / 2 + reach)
        return HUGE_VAL;
    vec3 level = add_scaled(tip->point, ahead, unit(chord));
    return settle_near(trace, tip, chord, &level) && distance(level, target) <= reach ? ahead / norm(chord)
                                                                                      : HUGE_VAL;
}

bool ssi_trace_end(curve_trace *trace, vec3 point)
{
    trace_point last = *trace_tip(trace);
    const vec3 chord = sub(point, last.point);
    for (int i = 0; i < 2; ++i) {
        trace->fields[i].t = last.t[i];
        (void)ssi_field_measure(&trace->fields[i], point);
        last.t[i] = trace->fields[i].t;
    }
    if (greater(fabs(trace->fields[0].foot.height), fabs(trace->fields[1].foot.height)) >
        GOAL_SHARE * trace->tolerance / 2) {
        vec3 settled = point;
        const bool near = settle_near(trace, &last, last.tangent, &settled) &&
                          distance(settled, point) < norm(chord) / 64 + trace->tolerance;
        point = near ? settled : point;
    }
    last.point = point;
    last.tangent = mirrored(last.tangent, chord);
    /* A last step that is very short would be a span of no use. */
    const trace_point *tip = trace_tip(trace);
    if (trace->points.count > 1 && norm(chord) < distance(tip->point, tip[-1].point) / 8) {
        last.tangent = tip->tangent;
        --trace->points.count;
    }
    return ARRAY_PUSH(trace->memory, trace->points, last);
}

bool ssi_trace_to(curve_trace *trace, vec3 target)
{
    for (;;) {
        const vec3 chord = sub(target, trace_tip(trace)->point);
        if (ssi_trace_faces(trace, target))
            return ssi_trace_end(trace, target);
        trace_point next;
        if (!ssi_trace_probe(trace, norm(chord) / 2, &next) ||
            !ARRAY_PUSH(trace->memory, trace->points, next))
            return false;
        trace->step = lesser(trace->step, 2 * norm(chord));
    }
}

static double miss_at(curve_trace *trace, vec3 point)
{
    if (!ssi_field_measure(&trace->fields[0], point) || !ssi_field_measure(&trace->fields[1], point))
        return HUGE_VAL;
    return greater(fabs(trace->fields[0].foot.height), fabs(trace->fields[1].foot.height));
}

static bool follows(curve_trace *trace, const ssi_shape *shape)
{
    const size_t probes = SHAPE_PROBES + 2 * trace->points.count;
    trace->fields[0].t = trace->points.items[0].t[0];
    trace->fields[1].t = trace->points.items[0].t[1];
    const double allowed = GOAL_SHARE * trace->tolerance;
    if (!(distance(ssi_shape_point(shape, shape->range[1]), trace_tip(trace)->point) <= trace->tolerance))
        return false;
    for (size_t i = 0; i <= probes; ++i) {
        const double s = shape->range[0] + (shape->range[1] - shape->range[0]) * (double)i / (double)probes;
        if (!(miss_at(trace, ssi_shape_point(shape, s)) <= allowed))
            return false;
    }
    return true;
}

/* The range of a conic that follows the points, which may pass all the way round. */
static void take_range(const curve_trace *trace, ssi_shape *conic)
{
    conic->range[0] = conic->range[1] = ssi_shape_parameter(conic, trace->points.items[0].point);
    for (size_t i = 1; i < trace->points.count; ++i)
        conic->range[1] +=
            remainder(ssi_shape_parameter(conic, trace->points.items[i].point) - conic->range[1], FULL_TURN);
    conic->range[1] = lesser(conic->range[1], conic->range[0] + FULL_TURN);
}

/* The ellipse in which the plane of a circle cuts the cylinder of a strip that slides. */
static ssi_shape slant_section(const blend_strip *strip, const ssi_shape *circle)
{
    const vec3 normal = vec3_load(circle->axis);
    const double cosine = dot(normal, strip->axis);
    ssi_shape ellipse = {SSI_SHAPE_ELLIPSE, .radius = strip->tool.size / fabs(cosine),
                         .minor_radius = strip->tool.size};
    vec3_store(add_scaled(strip->home.centre,
                          dot(sub(vec3_load(circle->origin), strip->home.centre), normal) / cosine,
                          strip->axis),
               ellipse.origin);
    vec3_store(normal, ellipse.axis);
    vec3_store(unit(across_axis(strip->axis, normal)), ellipse.ref);
    return ellipse;
}

/* Three points propose a shape, and the surfaces test it. */
static bool find_shape(curve_trace *trace, ssi_shape *shape)
{
    const trace_point *points = trace->points.items;
    const size_t count = trace->points.count;
    *shape = line_between(points[0].point, points[count - 1].point);
    const bool closed = count > 3 && shape->range[1] < distance(points[0].point, points[count / 2].point);
    if (!closed && distance(points[0].tangent, vec3_load(shape->axis)) < STEP_TURN && follows(trace, shape))
        return true;
    vec3 three[3] = {points[0].point, points[closed ? count / 3 : count / 2].point,
                     points[closed ? 2 * count / 3 : count - 1].point};
    if (count == 2) {
        three[1] = lerp(three[0], three[2], 0.5);
        if (!settle_near(trace, points, sub(three[2], three[0]), &three[1]))
            return false;
    }
    vec3 axis;
    const vec3 centre = circle_centre(three, &axis);
    *shape = arc_about(centre, axis, three[0], 0);
    take_range(trace, shape);
    if (shape->range[1] > shape->range[0] && follows(trace, shape))
        return true;
    const blend_strip *strip = trace->fields[1].strip;
    if (!strip || strip->motion != STRIP_SLIDES || strip->tool.chamfer)
        return false;
    *shape = slant_section(strip, shape);
    take_range(trace, shape);
    return shape->range[1] > shape->range[0] && follows(trace, shape);
}

typedef struct trace_source {
    curve_trace *trace;
    const span_levels *levels;
    const double *knots; /* Where each span starts. */
    size_t span;
    bool lost;
} trace_source;

static double sample_trace(void *user, const double t[NODE_COUNT], bool first, vec3 values[NODE_COUNT])
{
    trace_source *source = user;
    while (t[1] > source->knots[source->span + 1])
        ++source->span;
    const trace_point *ends = source->trace->points.items + source->span;
    const span_levels *levels = &source->levels[source->span];
    for (int k = !first; k < NODE_COUNT; ++k) {
        const double s = (t[k] - source->knots[source->span]) / levels->length;
        const bool at_end = t[k] == source->knots[source->span + 1];
        const vec3 bow = sub(scale(ends[0].tangent, 1 - s), scale(ends[1].tangent, s));
        values[k] = at_end ? ends[1].point
                           : add_scaled(level_at(levels, s), s * (1 - s) * levels->length,
                                        across_axis(bow, unit(levels->chord)));
        source->lost = source->lost ||
                       (s > 0 && !at_end && !settle_near(source->trace, ends, levels->chord, &values[k]));
    }
    return source->lost ? -1 : GOAL_SHARE * source->trace->tolerance;
}

static double trace_miss(void *user, double t, vec3 value)
{
    (void)t;
    return miss_at(((trace_source *)user)->trace, value);
}

bool ssi_trace_fit(curve_trace *trace, ssi_spline *curve, ssi_shape *shape)
{
    curve_draft draft;
    if (find_shape(trace, shape)) {
        if (!ssi_spline_from_shape(trace->memory, shape, 3, &draft))
            return false;
        *curve = draft.spline;
        return true;
    }
    *shape = (ssi_shape){.type = SSI_SHAPE_NONE};
    const size_t count = trace->points.count;
    span_levels *levels = ssi_arena_take(trace->memory, count, sizeof *levels);
    double *knots = ssi_arena_take_zeroed(trace->memory, count + 2, sizeof *knots);
    for (size_t i = 0; levels && knots && i + 1 < count; ++i) {
        const trace_point *ends = trace->points.items + i;
        if (!ssi_levels_lay_out(ends[0].point, ends[1].point,
                                (const vec3[]){ends[0].tangent, ends[1].tangent}, &levels[i]))
            return false;
        knots[i + 2] = knots[i + 3] = knots[i + 1] + levels[i].length;
    }
    if (!levels || !knots)
        return false;
    trace_source source = {trace, levels, knots + 1, 0, false};
    double miss = 0;
    if (!ssi_interpolate(trace->memory, &(node_source){&source, 3, sample_trace, trace_miss},
                         &(ssi_spline){3, 1, count, knots, NULL, NULL}, &draft, &miss)) {
        trace->memory->failed = trace->memory->failed || !source.lost;
        return false;
    }
    *curve = draft.spline;
    return miss <= trace->tolerance;
}
