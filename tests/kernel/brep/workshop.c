#include "tests/kernel/brep/workshop.h"

#include "kernel/brep/build/builder.h"

#include <check.h>
#include <string.h>

#define ROUND_OFF 1e-11
#define succeed(call) ck_assert_msg((call) == SSI_OK, "%s", error.message)

enum {
    SAMPLES = 41
};

ssi_builder *new_builder(void)
{
    ssi_builder *builder = NULL;
    ck_assert_int_eq(ssi_builder_create(NULL, &builder, NULL), SSI_OK);
    return builder;
}

ssi_coedge_input along(size_t edge)
{
    return (ssi_coedge_input){.edge = edge};
}

ssi_coedge_input against(size_t edge)
{
    return (ssi_coedge_input){.edge = edge, .reversed = true};
}

ssi_coedge_input drawn(ssi_builder *builder, double u0, double v0, double u1, double v1)
{
    const ssi_shape line = {SSI_SHAPE_LINE, {u0, v0, 0}, {u1 - u0, v1 - v0, 0}, .range = {0, 1}};
    ssi_coedge_input coedge = {.edge = SSI_NO_INDEX};
    ssi_error error;
    succeed(ssi_builder_curve_from_shape(builder, &line, 2, &coedge.pcurve, &error));
    return coedge;
}

size_t vertex_at(ssi_builder *builder, double x, double y, double z)
{
    size_t index = 0;
    ck_assert_int_eq(ssi_builder_add_vertex(builder, (const double[]){x, y, z}, 0, &index, NULL), SSI_OK);
    return index;
}

static size_t trimmed(ssi_builder *builder, ssi_shape shape, size_t start, size_t end)
{
    size_t index = 0;
    ssi_error error;
    succeed(ssi_builder_add_edge(builder, &(ssi_edge_input){start, end, .shape = shape, .trim = true}, &index,
                                 &error));
    return index;
}

size_t line_between(ssi_builder *builder, size_t start, size_t end)
{
    const vec3 from = builder->raw_vertices.items[start].point;
    ssi_shape line = {.type = SSI_SHAPE_LINE};
    vec3_store(from, line.origin);
    vec3_store(sub(builder->raw_vertices.items[end].point, from), line.axis);
    return trimmed(builder, line, start, end);
}

size_t arc_between(ssi_builder *builder, vec3 centre, vec3 axis, double radius, size_t start, size_t end)
{
    ssi_shape circle = {.type = SSI_SHAPE_CIRCLE, .radius = radius};
    vec3_store(centre, circle.origin);
    vec3_store(axis, circle.axis);
    vec3_store(perpendicular(axis), circle.ref);
    return trimmed(builder, circle, start, end);
}

size_t ring_at(ssi_builder *builder, double z, double radius, double angle)
{
    const size_t vertex = vertex_at(builder, radius * cos(angle), radius * sin(angle), z);
    return arc_between(builder, (vec3){0, 0, z}, Z_AXIS, radius, vertex, vertex);
}

ssi_definition analytic(ssi_analytic_type type, double radius, double second)
{
    return (ssi_definition){SSI_DEFINITION_ANALYTIC,
                            .analytic = {type, .axis = {0, 0, 1}, .ref = {1, 0, 0}, .radius = radius,
                                         .minor_radius = type == SSI_TORUS ? second : 0,
                                         .half_angle = type == SSI_CONE ? second : 0}};
}

size_t endless(ssi_builder *builder, ssi_definition definition)
{
    size_t index = 0;
    ssi_error error;
    succeed(ssi_builder_add_surface(builder, &definition, true, &index, &error));
    return index;
}

size_t plane_through(ssi_builder *builder, vec3 origin, vec3 normal)
{
    ssi_definition plane = analytic(SSI_PLANE, 0, 0);
    vec3_store(origin, plane.analytic.origin);
    vec3_store(normal, plane.analytic.axis);
    vec3_store(perpendicular(normal), plane.analytic.ref);
    return endless(builder, plane);
}

void add_face(ssi_builder *builder, size_t surface, bool reversed, size_t loop_count,
              const ssi_loop_input *loops)
{
    const ssi_face_input face = {surface, reversed, "lid", 17, loop_count, loops, SSI_LOOPS_BY_FACE};
    ssi_error error;
    succeed(ssi_builder_add_face(builder, &face, &error));
}

void add_face_with_sense(ssi_builder *builder, size_t surface, ssi_loop_sense sense, size_t loop_count,
                         const ssi_loop_input *loops)
{
    ssi_error error;
    succeed(ssi_builder_add_face(
        builder, &(ssi_face_input){surface, false, NULL, 0, loop_count, loops, sense}, &error));
}

void begin_solid(ssi_builder *builder)
{
    ck_assert_int_eq(ssi_builder_begin_shell(builder, SSI_SHELL_OUTER, NULL, 1, NULL), SSI_OK);
}

void add_can(ssi_builder *builder)
{
    const size_t low = ring_at(builder, 0, 1, 0.3);
    const size_t high = ring_at(builder, 2, 1, 2.5);
    begin_solid(builder);
    add_face(builder, plane_through(builder, ORIGIN, Z_AXIS), true, LOOPS(LOOP(against(low))));
    add_face(builder, endless(builder, analytic(SSI_CYLINDER, 1, 0)), false,
             LOOPS(LOOP(against(high)), LOOP(along(low))));
    add_face(builder, plane_through(builder, (vec3){0, 0, 2}, Z_AXIS), false, LOOPS(LOOP(along(high))));
}

ssi_definition nurbs_tube(void)
{
    static const double around[] = {0, 0, 0, 0.25, 0.25, 0.5, 0.5, 0.75, 0.75, 1, 1, 1};
    static const double upward[] = {0, 0, 1, 1};
    static const double points[] = {1,  0,  0, 1,  0,  2, 1,  1,  0, 1,  1,  2, 0,  1,  0, 0,  1,  2,
                                    -1, 1,  0, -1, 1,  2, -1, 0,  0, -1, 0,  2, -1, -1, 0, -1, -1, 2,
                                    0,  -1, 0, 0,  -1, 2, 1,  -1, 0, 1,  -1, 2, 1,  0,  0, 1,  0,  2};
    static const double weights[] = {1,         1,         M_SQRT1_2, M_SQRT1_2, 1,         1,
                                     M_SQRT1_2, M_SQRT1_2, 1,         1,         M_SQRT1_2, M_SQRT1_2,
                                     1,         1,         M_SQRT1_2, M_SQRT1_2, 1,         1};
    return (ssi_definition){SSI_DEFINITION_NURBS,
                            .nurbs = {{2, 1}, {9, 2}, {around, upward}, points, weights}};
}

static vec3 image_on(const ssi_face *face, const double uv[2])
{
    double point[3];
    ssi_surface_evaluate(face->surface, uv[0], uv[1], point, NULL, NULL);
    return vec3_load(point);
}

static void check_coedge(const ssi_model *model, const ssi_face *face, const ssi_coedge *coedge)
{
    const ssi_edge *edge = ssi_model_edge(model, coedge->edge);
    const ssi_vertex *vertex = ssi_model_vertex(model, coedge->start);
    ck_assert_double_le(distance(image_on(face, coedge_corner(coedge, 0)), vec3_load(vertex->xyz)),
                        vertex->tolerance + ROUND_OFF);
    ck_assert(!edge || (curve_low(&edge->curve) == curve_low(&coedge->pcurve) &&
                        curve_high(&edge->curve) == curve_high(&coedge->pcurve)));
    double worst = 0;
    bool boxed = true;
    for (int i = 0; i < SAMPLES; ++i) {
        const double t = curve_parameter(&coedge->pcurve, i / (SAMPLES - 1.0));
        double uv[2];
        ssi_spline_evaluate(&coedge->pcurve, t, uv, NULL);
        worst = greater(worst, distance(image_on(face, uv),
                                        edge ? curve_point(&edge->curve, t) : vec3_load(vertex->xyz)));
        for (int d = 0; d < 2; ++d)
            boxed = boxed && uv[d] >= coedge->box[d][0] - ROUND_OFF && uv[d] <= coedge->box[d][1] + ROUND_OFF;
    }
    ck_assert(boxed);
    ck_assert_double_le(worst, (edge ? edge->tolerance : vertex->tolerance) + ROUND_OFF);
}

static void check_face(const ssi_model *model, const ssi_face *face)
{
    for (size_t l = 0; l < face->loop_count; ++l) {
        ck_assert((ssi_loop_area(&face->loops[l]) > 0) == (l == 0));
        for (size_t c = 0; c < face->loops[l].count; ++c)
            check_coedge(model, face, &face->loops[l].coedges[c]);
    }
    double outside = 0;
    for (int i = 0; i < SAMPLES; ++i) {
        const double uv[2] = {
            face->domain[0][0] + (face->domain[0][1] - face->domain[0][0]) * (i + 0.5) / SAMPLES,
            face->domain[1][0] + (face->domain[1][1] - face->domain[1][0]) * fmod(0.618 * i, 1)};
        if (ssi_face_locate(face, uv, NULL) == SSI_INSIDE)
            outside = greater(outside, ssi_box_distance(face_box(face), image_on(face, uv)));
    }
    ck_assert_double_eq(outside, 0);
}

static void check_shape(const ssi_edge *edge)
{
    arena memory = ssi_arena_create(NULL);
    curve_draft exact;
    ck_assert(ssi_spline_from_shape(&memory, edge->shape, 3, &exact));
    for (int end = 0; end < 2; ++end)
        ck_assert_double_le(distance(curve_end(&exact.spline, end), curve_end(&edge->curve, end)), ROUND_OFF);
    const vec3 inner = curve_point(&exact.spline, curve_parameter(&exact.spline, 0.3));
    ck_assert_double_le(distance(curve_point(&edge->curve, ssi_spline_nearest(&edge->curve, inner)), inner),
                        ROUND_OFF);
    ssi_arena_release(&memory);
}

void check_promises(const ssi_model *model)
{
    ssi_error error;
    succeed(ssi_model_check(model, &error));
    for (size_t i = 0; i < ssi_model_face_count(model); ++i)
        check_face(model, ssi_model_face(model, i));
    for (size_t i = 0; i < ssi_model_edge_count(model); ++i) {
        const ssi_edge *edge = ssi_model_edge(model, i);
        ck_assert_uint_gt(edge->use_count, 0);
        ck_assert_uint_eq(model_coedge(model, edge->uses[edge->use_count - 1])->edge, i);
        if (edge->shape)
            check_shape(edge);
    }
}

ssi_model *finish(ssi_builder *builder)
{
    ssi_model *model = NULL;
    ssi_error error;
    succeed(ssi_builder_finish(builder, &model, &error));
    ssi_builder_free(builder);
    check_promises(model);
    return model;
}

double greatest_edge_tolerance(const ssi_model *model)
{
    double greatest = 0;
    for (size_t i = 0; i < ssi_model_edge_count(model); ++i)
        greatest = greater(greatest, ssi_model_edge(model, i)->tolerance);
    return greatest;
}

void expect_measures(ssi_builder *builder, double area, double volume)
{
    ssi_model *model = finish(builder);
    const double measured[3] = {ssi_model_area(model), ssi_model_volume(model),
                                greatest_edge_tolerance(model)};
    ck_assert_double_eq_tol(measured[0], area, 2e-9 * area + ROUND_OFF);
    ck_assert_double_eq_tol(measured[1], volume, 2e-9 * volume + ROUND_OFF);
    ck_assert_double_le(measured[2], 5e-7);
    ssi_model_free(model);
}

void expect_refusal(ssi_builder *builder, const char *words)
{
    ssi_model *model = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_builder_finish(builder, &model, &error), SSI_BAD_INPUT);
    ck_assert_ptr_null(model);
    ck_assert_msg(strstr(error.message, words), "%s", error.message);
    ssi_builder_free(builder);
}
