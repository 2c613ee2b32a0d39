#include "tests/modeling/section/audit.h"

#include "kernel/brep/model.h"

#include <check.h>

enum {
    SAMPLES = 40,
    LENGTH_STEPS = 400
};

/* Of the domain: curves along an edge may be outside the face by its tolerance. */
static const double MARGIN_SHARE = 2e-3;

/* Richardson's extrapolation from two inscribed polygons. */
static double length_of(const ssi_spline *curve)
{
    double sums[2] = {0, 0};
    for (int stride = 1; stride <= 2; ++stride)
        for (int i = 0; i < LENGTH_STEPS; i += stride) {
            const double step = (curve_high(curve) - curve_low(curve)) / LENGTH_STEPS;
            sums[stride - 1] += distance(curve_point(curve, curve_low(curve) + i * step),
                                         curve_point(curve, curve_low(curve) + (i + stride) * step));
        }
    return (4 * sums[0] - sums[1]) / 3;
}

static void check_in_face(const ssi_face *face, const double uv[2])
{
    const double margin[2] = {MARGIN_SHARE * (face->domain[0][1] - face->domain[0][0]),
                              MARGIN_SHARE * (face->domain[1][1] - face->domain[1][0])};
    ck_assert_int_ne(ssi_face_locate(face, uv, margin), SSI_OUTSIDE);
}

static vec3 image_on(const ssi_face *face, const double uv[2], vec3 *normal)
{
    double point[3];
    double du[3];
    double dv[3];
    ssi_surface_evaluate(face->surface, uv[0], uv[1], point, du, dv);
    *normal = unit(cross(vec3_load(du), vec3_load(dv)));
    return vec3_load(point);
}

static void check_shape(const ssi_graph_curve *curve, double tolerance)
{
    const ssi_shape *shape = &curve->shape;
    for (int end = 0; end < 2 && shape->type != SSI_SHAPE_NONE; ++end) {
        const double s = shape->range[end];
        const vec3 axis = vec3_load(shape->axis);
        const vec3 ref = vec3_load(shape->ref);
        const vec3 offset = shape->type == SSI_SHAPE_LINE
                                ? scale(axis, s)
                                : add_scaled(scale(ref, shape->radius * cos(s)), shape->minor_radius * sin(s),
                                             cross(axis, ref));
        ck_assert_double_le(distance(add(vec3_load(shape->origin), offset),
                                     curve_control(&curve->curve, end ? curve->curve.count - 1 : 0)),
                            4 * tolerance);
    }
    if (shape->type == SSI_SHAPE_CIRCLE)
        ck_assert_double_eq_tol((shape->range[1] - shape->range[0]) * shape->radius, length_of(&curve->curve),
                                1e-4);
}

static void check_curve(const ssi_result *result, const ssi_graph_curve *curve,
                        const ssi_face *const faces[2])
{
    const double tolerance = ssi_result_tolerance(result);
    const ssi_spline *spline = &curve->curve;
    ck_assert_double_le(curve->deviation, tolerance);
    ck_assert_double_le(
        distance(curve_control(spline, 0), vec3_load(ssi_result_vertex(result, curve->start)->xyz)),
        tolerance);
    ck_assert_double_le(distance(curve_control(spline, spline->count - 1),
                                 vec3_load(ssi_result_vertex(result, curve->end)->xyz)),
                        tolerance);
    check_shape(curve, tolerance);
    for (int i = 0; i <= SAMPLES; ++i) {
        const double t = curve_low(spline) + (curve_high(spline) - curve_low(spline)) * i / SAMPLES;
        double point[3];
        double tangent[3];
        vec3 normals[2];
        ssi_spline_evaluate(spline, t, point, tangent);
        for (int side = 0; side < 2 && faces[side]; ++side) {
            double uv[2];
            ssi_spline_evaluate(side ? &curve->on_b : &curve->on_a, t, uv, NULL);
            ck_assert_double_le(distance(image_on(faces[side], uv, &normals[side]), vec3_load(point)),
                                curve->deviation + 1e-13);
            check_in_face(faces[side], uv);
        }
        if (faces[1] && curve->contact == SSI_CONTACT_TRANSVERSAL && i == SAMPLES / 3)
            ck_assert_double_gt(dot(cross(normals[0], normals[1]), vec3_load(tangent)), 0);
    }
}

static void check_overlap(const ssi_result *result, const ssi_graph_overlap *overlap,
                          const ssi_face *const faces[2])
{
    vec3 normals[2];
    ck_assert_int_eq(ssi_face_locate(faces[0], overlap->on_a, NULL), SSI_INSIDE);
    for (size_t i = 0; i < overlap->curve_count; ++i)
        ck_assert_int_eq(ssi_result_curve(result, overlap->curves[i])->contact, SSI_CONTACT_OVERLAP);
    if (!faces[1])
        return;
    ck_assert_int_eq(ssi_face_locate(faces[1], overlap->on_b, NULL), SSI_INSIDE);
    ck_assert_double_le(
        distance(image_on(faces[0], overlap->on_a, normals), image_on(faces[1], overlap->on_b, normals + 1)),
        2 * ssi_result_tolerance(result));
    ck_assert(overlap->same_normal == (dot(normals[0], normals[1]) > 0));
}

static void audit_pair(const ssi_survey *survey, const ssi_face_pair *pair, const ssi_face *const faces[2],
                       tally *found)
{
    const ssi_result *result = pair->result;
    for (size_t i = 0; i < ssi_result_curve_count(result); ++i) {
        const ssi_graph_curve *curve = ssi_result_curve(result, i);
        check_curve(result, curve, faces);
        ++found->curves;
        ++found->by_contact[curve->contact];
        found->length += length_of(&curve->curve);
    }
    for (size_t i = 0; i < ssi_result_vertex_count(result); ++i) {
        const ssi_graph_vertex *vertex = ssi_result_vertex(result, i);
        const ssi_node *node = ssi_survey_node(survey, pair->nodes[i]);
        ck_assert_double_le(distance(vec3_load(vertex->xyz), vec3_load(node->xyz)), node->tolerance);
        check_in_face(faces[0], vertex->on_a);
        found->touches += vertex->kind == SSI_VERTEX_TOUCH;
    }
    for (size_t i = 0; i < ssi_result_overlap_count(result); ++i)
        check_overlap(result, ssi_result_overlap(result, i), faces);
    found->overlaps += ssi_result_overlap_count(result);
}

static void audit_wire(const ssi_survey *survey, const ssi_wire *wire, tally *found)
{
    size_t node = wire->start;
    for (size_t i = 0; i < wire->step_count; ++i) {
        const ssi_wire_step *step = &wire->steps[i];
        const ssi_face_pair *pair = ssi_survey_pair(survey, step->pair);
        const ssi_graph_curve *curve = ssi_result_curve(pair->result, step->curve);
        ck_assert(i == 0 || ssi_survey_node(survey, node)->valence == 2);
        ck_assert_uint_eq(pair->nodes[step->reversed ? curve->end : curve->start], node);
        node = pair->nodes[step->reversed ? curve->start : curve->end];
        found->wire_length += length_of(&curve->curve);
    }
    ck_assert_uint_eq(node, wire->end);
    found->closed_wires += wire->start == wire->end;
}

tally audit_survey(const ssi_survey *survey, const ssi_model *a, const ssi_model *b)
{
    tally found = {.pairs = ssi_survey_pair_count(survey), .wires = ssi_survey_wire_count(survey)};
    for (size_t i = 0; i < found.pairs; ++i) {
        const ssi_face_pair *pair = ssi_survey_pair(survey, i);
        audit_pair(survey, pair,
                   (const ssi_face *[]){ssi_model_face(a, pair->a), b ? ssi_model_face(b, pair->b) : NULL},
                   &found);
    }
    for (size_t i = 0; i < found.wires; ++i)
        audit_wire(survey, ssi_survey_wire(survey, i), &found);
    for (size_t i = 0; i < ssi_survey_node_count(survey); ++i) {
        const ssi_node *node = ssi_survey_node(survey, i);
        found.loose_ends += node->valence == 1;
        found.junctions += node->valence > 2;
        found.node_tolerance = greater(found.node_tolerance, node->tolerance);
    }
    return found;
}

static tally audit_and_free(ssi_survey *survey, ssi_model *a, ssi_model *b)
{
    const tally found = audit_survey(survey, a, b);
    ssi_survey_free(survey);
    if (b != a)
        ssi_model_free(b);
    ssi_model_free(a);
    return found;
}

tally audit_between(ssi_model *a, ssi_model *b)
{
    ssi_survey *survey = NULL;
    ck_assert_int_eq(ssi_survey_between(a, b, NULL, &survey, NULL), SSI_OK);
    return audit_and_free(survey, a, b);
}

tally audit_within(ssi_model *model)
{
    ssi_survey *survey = NULL;
    ck_assert_int_eq(ssi_survey_within(model, NULL, &survey, NULL), SSI_OK);
    return audit_and_free(survey, model, model);
}

tally audit_section(ssi_model *model, double a, double b, double c, double d)
{
    ssi_survey *survey = NULL;
    ck_assert_int_eq(ssi_survey_sections(model, (const double[]){a, b, c, d}, 1, NULL, &survey, NULL),
                     SSI_OK);
    return audit_and_free(survey, model, NULL);
}
