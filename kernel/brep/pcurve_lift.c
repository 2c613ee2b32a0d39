/* The curve in space that a p-curve stands for. */
#include "kernel/base/geometry_check.h"
#include "kernel/brep/pcurve.h"
#include "kernel/curve/interpolate.h"

#include <string.h>

/* A stretch of the line on which one parameter is constant. */
typedef struct parameter_line {
    int along;
    double at;       /* Of the other parameter. */
    double range[2]; /* Rising. */
} parameter_line;

typedef struct lifting {
    const surface_chart *chart;
    const ssi_spline *pcurve;
    const ssi_shape *arc;
    parameter_line line;
} lifting;

static vec3 line_parameters(const parameter_line *line, double value)
{
    return line->along == 0 ? (vec3){value, line->at, 0} : (vec3){line->at, value, 0};
}

static vec3 image_of(const surface_chart *chart, vec3 uv)
{
    return ssi_chart_point(chart, (const double[]){uv.x, uv.y});
}

static double sample_images(void *user, const double t[NODE_COUNT], bool first, vec3 values[NODE_COUNT])
{
    const lifting *context = user;
    for (int k = !first; k < NODE_COUNT; ++k)
        values[k] = image_of(context->chart, curve_point(context->pcurve, t[k]));
    return watch_is_cancelled(context->chart->hook) ? -1 : FIT_SHARE * context->chart->tolerance;
}

static double miss_image(void *user, double t, vec3 value)
{
    const lifting *context = user;
    return distance(value, image_of(context->chart, curve_point(context->pcurve, t)));
}

static double sample_angles(void *user, const double t[NODE_COUNT], bool first, vec3 values[NODE_COUNT])
{
    const lifting *context = user;
    for (int k = !first; k < NODE_COUNT; ++k)
        values[k] = line_parameters(&context->line, ssi_shape_parameter_at(context->arc, t[k]));
    return FIT_SHARE * context->chart->tolerance;
}

static double miss_angle(void *user, double t, vec3 value)
{
    const lifting *context = user;
    return context->arc->radius *
           distance(value, line_parameters(&context->line, ssi_shape_parameter_at(context->arc, t)));
}

static bool set_linear_pcurve(arena *memory, const parameter_line *line, lifted_curve *lifted)
{
    double ends[2][3];
    for (int end = 0; end < 2; ++end)
        vec3_store(line_parameters(line, line->range[end]), ends[end]);
    return ssi_spline_segment(memory, 2, ends[0], ends[1], line->range[0], line->range[1],
                              &lifted->fit.curve);
}

static void mark_line(lifted_curve *lifted)
{
    const vec3 start = curve_end(&lifted->curve.spline, 0);
    const vec3 chord = sub(curve_end(&lifted->curve.spline, 1), start);
    if (lifted->curve.spline.count != 2 || norm(chord) == 0)
        return;
    lifted->shape = (ssi_shape){.type = SSI_SHAPE_LINE, .range = {0, norm(chord)}};
    vec3_store(start, lifted->shape.origin);
    vec3_store(unit(chord), lifted->shape.axis);
}

static bool lift_ruling(arena *memory, const lifting *context, lifted_curve *lifted)
{
    const parameter_line *line = &context->line;
    double ends[2][3];
    for (int end = 0; end < 2; ++end)
        vec3_store(image_of(context->chart, line_parameters(line, line->range[end])), ends[end]);
    return ssi_spline_segment(memory, 3, ends[0], ends[1], line->range[0], line->range[1], &lifted->curve) &&
           set_linear_pcurve(memory, line, lifted);
}

/* Along an angle, the first derivative is the radius turned by a right angle. */
static bool lift_circle(arena *memory, lifting *context, vec3 centre, lifted_curve *lifted)
{
    const parameter_line *line = &context->line;
    const vec3 start = line_parameters(line, line->range[0]);
    surface_jet jet;
    ssi_chart_jet(context->chart, (const double[]){start.x, start.y}, 1, &jet);
    const vec3 arm = sub(jet.point, centre);
    const vec3 ahead = line->along == 0 ? jet.du : jet.dv;
    ssi_shape *arc = &lifted->shape;
    *arc = (ssi_shape){SSI_SHAPE_CIRCLE, .radius = norm(arm), .minor_radius = norm(arm),
                       .range = {line->range[0], line->range[1]}};
    vec3_store(centre, arc->origin);
    vec3_store(unit(cross(arm, ahead)), arc->axis);
    vec3_store(unit(add_scaled(scale(arm, cos(line->range[0])), -sin(line->range[0]), ahead)), arc->ref);
    context->arc = arc;
    const node_source source = {context, 2, sample_angles, miss_angle};
    return ssi_spline_from_shape(memory, arc, 3, &lifted->curve) &&
           ssi_interpolate(memory, &source, &lifted->curve.spline, &lifted->fit.curve, &lifted->fit.gap);
}

static vec3 foot_on_axis(const lifting *context, vec3 origin, vec3 axis)
{
    const vec3 point = image_of(context->chart, line_parameters(&context->line, context->line.range[0]));
    return add_scaled(origin, dot(sub(point, origin), axis) / dot(axis, axis), axis);
}

static bool lift_analytic(arena *memory, lifting *context, lifted_curve *lifted)
{
    const analytic_form *form = &context->chart->form;
    if (context->line.along == 0)
        return lift_circle(memory, context, foot_on_axis(context, form->centre, form->frame.z), lifted);
    if (form->type == SSI_CYLINDER || form->type == SSI_CONE)
        return lift_ruling(memory, context, lifted);
    const vec3 out = frame_vector(&form->frame, (vec3){cos(context->line.at), sin(context->line.at), 0});
    return lift_circle(memory, context, add_scaled(form->centre, form->radius, out), lifted);
}

/* Each control point of the line is a point of the curve through one row of the net. */
static bool make_isocurve(arena *scratch, const ssi_nurbs *nurbs, int along, double at, curve_draft *curve)
{
    const int other = 1 - along;
    const size_t stride[2] = {nurbs->count[1], 1};
    const size_t degree = nurbs->degree[other];
    const double *knots = nurbs->knots[other];
    if (!ssi_spline_take(scratch, 3, nurbs->degree[along], nurbs->count[along], nurbs->weights != NULL,
                         curve))
        return false;
    memcpy(curve->knots, nurbs->knots[along], (nurbs->count[along] + nurbs->degree[along] + 1) * sizeof at);
    size_t first = 0;
    while (knots[first + degree + 1] <= at && knots[first + degree + 1] < knots[nurbs->count[other]])
        ++first;
    for (size_t i = 0; i < nurbs->count[along]; ++i) {
        double points[3 * (SSI_MAX_DEGREE + 1)];
        double weights[SSI_MAX_DEGREE + 1];
        for (size_t k = 0; k <= degree; ++k) {
            const size_t index = i * stride[along] + (first + k) * stride[other];
            vec3_store(vec3_load(nurbs->points + 3 * index), points + 3 * k);
            weights[k] = nurbs->weights ? nurbs->weights[index] : 1;
        }
        vec4 row[SSI_MAX_DEGREE + 1];
        ssi_spline_bezier(&(const ssi_spline){3, degree, degree + 1, knots + first, points, weights}, degree,
                          at, at, row);
        draft_set(curve, i, dehomogenise(row[0]), row[0].w);
    }
    return true;
}

/* Rodrigues' formula, as a matrix. */
static ssi_placement turn_about(const ssi_revolved *revolved, double angle)
{
    const vec3 axis = unit(vec3_load(revolved->axis));
    const vec3 origin = vec3_load(revolved->origin);
    ssi_placement turn;
    for (int row = 0; row < 3; ++row) {
        const vec3 basis = {row == 0, row == 1, row == 2};
        const vec3 line = add_scaled(add_scaled(scale(basis, cos(angle)), -sin(angle), cross(axis, basis)),
                                     (1 - cos(angle)) * dot(axis, basis), axis);
        vec3_store(line, turn.matrix[row]);
        turn.matrix[row][3] = dot(sub(basis, line), origin);
    }
    return turn;
}

static bool lift_profile(arena *memory, const ssi_definition *definition, const parameter_line *line,
                         lifted_curve *lifted)
{
    arena scratch = ssi_arena_create(&memory->allocator);
    curve_draft whole;
    bool made = false;
    if (definition->type == SSI_DEFINITION_NURBS) {
        made = make_isocurve(&scratch, &definition->nurbs, line->along, line->at, &whole);
    } else if (definition->type == SSI_DEFINITION_REVOLVED) {
        const ssi_placement turn = turn_about(&definition->revolved, line->at);
        made = ssi_spline_transform(&scratch, &definition->revolved.curve, &turn, 3, &whole);
    } else {
        const vec3 by = scale(vec3_load(definition->extruded.direction), line->at);
        const ssi_placement move = {{{1, 0, 0, by.x}, {0, 1, 0, by.y}, {0, 0, 1, by.z}}};
        made = ssi_spline_transform(&scratch, &definition->extruded.curve, &move, 3, &whole);
    }
    made = made && ssi_spline_part(memory, &whole.spline, line->range[0], line->range[1], &lifted->curve) &&
           set_linear_pcurve(memory, line, lifted);
    ssi_arena_release(&scratch);
    return made;
}

static bool lift_line(arena *memory, lifting *context, const ssi_definition *definition, lifted_curve *lifted)
{
    if (!context->chart->surface)
        return lift_analytic(memory, context, lifted);
    if (definition->type == SSI_DEFINITION_EXTRUDED && context->line.along == 1)
        return lift_ruling(memory, context, lifted);
    if (definition->type != SSI_DEFINITION_REVOLVED || context->line.along == 1)
        return lift_profile(memory, definition, &context->line, lifted);
    const ssi_revolved *revolved = &definition->revolved;
    return lift_circle(memory, context,
                       foot_on_axis(context, vec3_load(revolved->origin), vec3_load(revolved->axis)), lifted);
}

/* Whether the p-curve is a parameter line with an exact image: an angle of at most a turn, or in the domain.
 */
static bool find_line(lifting *context, const ssi_definition *definition, bool *reversed)
{
    const surface_chart *chart = context->chart;
    const double *start = context->pcurve->points;
    const double *end = start + 2 * (context->pcurve->count - 1);
    const int along = start[0] == end[0];
    if (start[1 - along] != end[1 - along] || (chart->surface && definition->type == SSI_DEFINITION_OFFSET))
        return false;
    *reversed = end[along] < start[along];
    context->line = (parameter_line){
        along, start[1 - along], {lesser(start[along], end[along]), greater(start[along], end[along])}};
    for (int d = 0; d < 2; ++d) {
        const bool turns = chart->period[d] > 0 && (!chart->surface || chart->surface->axes[d].angular);
        if (turns ? fabs(end[d] - start[d]) > FULL_TURN + ANGLE_SLACK
                  : lesser(start[d], end[d]) < chart->domain[d][0] ||
                        greater(start[d], end[d]) > chart->domain[d][1])
            return false;
    }
    return true;
}

static bool lift_from_plane(arena *memory, const analytic_form *form, const ssi_spline *pcurve,
                            curve_draft *curve)
{
    const vec3 x = form->frame.x;
    const vec3 y = form->frame.y;
    const vec3 centre = form->centre;
    const ssi_placement frame = {{{x.x, y.x, 0, centre.x}, {x.y, y.y, 0, centre.y}, {x.z, y.z, 0, centre.z}}};
    return ssi_spline_transform(memory, pcurve, &frame, 3, curve);
}

bool ssi_pcurve_lift(arena *memory, const surface_chart *chart, const ssi_definition *definition,
                     const ssi_spline *pcurve, lifted_curve *lifted)
{
    *lifted = (lifted_curve){.fit.straight = ssi_pcurve_is_straight(pcurve)};
    lifting context = {.chart = chart, .pcurve = pcurve};
    const node_source source = {&context, 3, sample_images, miss_image};
    bool made = false;
    if (!chart_is_plane(chart) && lifted->fit.straight &&
        find_line(&context, definition, &lifted->reversed)) {
        made = lift_line(memory, &context, definition, lifted);
    } else {
        lifted->reversed = false;
        made = ssi_spline_copy(memory, pcurve, &lifted->fit.curve) &&
               (chart_is_plane(chart)
                    ? lift_from_plane(memory, &chart->form, pcurve, &lifted->curve)
                    : ssi_interpolate(memory, &source, pcurve, &lifted->curve, &lifted->fit.gap));
    }
    lifted->fit.gap *= SAMPLING_EXCESS;
    if (made && lifted->shape.type == SSI_SHAPE_NONE)
        mark_line(lifted);
    return made;
}
