/* Findings as JSON. */
#include "exchange/findings.h"
#include "exchange/format.h"
#include "exchange/json/values.h"

typedef struct pair_source {
    const ssi_result *result;
    const size_t *nodes;      /* NULL without a survey. */
    const uint32_t *faces[2]; /* Of each triangle, where a mesh stood in for a model. */
} pair_source;

static json_t *turn_list(const ssi_graph_curve *curve)
{
    json_t *list = json_array();
    for (size_t i = 0; i < curve->turn_count; ++i) {
        const ssi_turn *turn = &curve->turns[i];
        json_t *object = ssi_json_with(json_object(), "t", ssi_json_number(turn->t));
        object = ssi_json_with(object, "surface", json_string(turn->surface == 0 ? "a" : "b"));
        list = ssi_json_and(
            list, ssi_json_with(object, "direction", json_string(turn->direction == 0 ? "u" : "v")));
    }
    return list;
}

static json_t *polyline_object(const ssi_graph_curve *curve)
{
    json_t *points = json_array();
    for (size_t i = 0; i < curve->polyline_count; ++i) {
        double point[3];
        ssi_spline_evaluate(&curve->curve, curve->polyline[i], point, NULL);
        points = ssi_json_and(points, ssi_json_numbers(point, 3));
    }
    json_t *object =
        ssi_json_with(json_object(), "t", ssi_json_numbers(curve->polyline, curve->polyline_count));
    return ssi_json_with(object, "points", points);
}

/* A triangle of each operand: its face if the mesh stood in for a model, and null if it is no mesh. */
static json_t *triangle_pair(const pair_source *pair, const size_t triangles[2])
{
    json_t *list = json_array();
    for (size_t side = 0; side < 2; ++side) {
        const uint32_t *faces = pair->faces[side];
        const size_t triangle = triangles[side];
        list =
            ssi_json_and(list, triangle == SSI_NO_INDEX ? json_null()
                                                        : ssi_json_whole(faces ? faces[triangle] : triangle));
    }
    return list;
}

static json_t *triangle_list(const pair_source *pair, const ssi_graph_curve *curve)
{
    json_t *list = json_array();
    for (size_t i = 0; list && i + 1 < curve->curve.count; ++i)
        list = ssi_json_and(list, triangle_pair(pair, curve->triangles + 2 * i));
    return list;
}

static json_t *curve_object(const pair_source *pair, size_t index)
{
    const ssi_graph_curve *curve = ssi_result_curve(pair->result, index);
    json_t *object = ssi_json_with(json_object(), "start", ssi_json_whole(curve->start));
    object = ssi_json_with(object, "end", ssi_json_whole(curve->end));
    object = ssi_json_with(object, "contact", json_string(ssi_contact_name(curve->contact)));
    object = ssi_json_with(object, "deviation", ssi_json_number(curve->deviation));
    object = ssi_json_with(object, "curve", ssi_json_from_spline(&curve->curve));
    if (curve->on_a.count > 0)
        object = ssi_json_with(object, "on_a", ssi_json_from_spline(&curve->on_a));
    if (curve->on_b.count > 0)
        object = ssi_json_with(object, "on_b", ssi_json_from_spline(&curve->on_b));
    if (curve->triangles)
        object = ssi_json_with(object, "triangles", triangle_list(pair, curve));
    object = ssi_json_with(object, "turns", turn_list(curve));
    if (curve->shape.type != SSI_SHAPE_NONE)
        object = ssi_json_with(object, "shape", ssi_json_from_shape(&curve->shape));
    return curve->polyline_count > 0 ? ssi_json_with(object, "polyline", polyline_object(curve)) : object;
}

static json_t *vertex_object(const pair_source *pair, size_t index)
{
    const ssi_graph_vertex *vertex = ssi_result_vertex(pair->result, index);
    json_t *object = ssi_json_with(json_object(), "xyz", ssi_json_numbers(vertex->xyz, 3));
    object = ssi_json_with(object, "kind", json_string(ssi_vertex_kind_name(vertex->kind)));
    object = ssi_json_with(object, "on_a", ssi_json_numbers(vertex->on_a, 2));
    object = ssi_json_with(object, "on_b", ssi_json_numbers(vertex->on_b, 2));
    return pair->nodes ? ssi_json_with(object, "node", ssi_json_whole(pair->nodes[index])) : object;
}

static json_t *overlap_object(const pair_source *pair, size_t index)
{
    const ssi_graph_overlap *overlap = ssi_result_overlap(pair->result, index);
    json_t *curves = json_array();
    for (size_t i = 0; i < overlap->curve_count; ++i)
        curves = ssi_json_and(curves, ssi_json_whole(overlap->curves[i]));
    json_t *object = ssi_json_with(json_object(), "curves", curves);
    object = ssi_json_with(object, "on_a", ssi_json_numbers(overlap->on_a, 2));
    object = ssi_json_with(object, "on_b", ssi_json_numbers(overlap->on_b, 2));
    if (overlap->triangles) {
        object = ssi_json_with(object, "triangles", triangle_pair(pair, overlap->triangles));
        object = ssi_json_with(object, "xyz", ssi_json_numbers(overlap->xyz, 3));
    }
    return ssi_json_with(object, "same_normal", json_boolean(overlap->same_normal));
}

static json_t *unresolved_object(const pair_source *pair, size_t index)
{
    const ssi_unresolved *region = ssi_result_unresolved(pair->result, index);
    json_t *object = ssi_json_with(json_object(), "on_a", ssi_json_box(region->on_a));
    object = ssi_json_with(object, "on_b", ssi_json_box(region->on_b));
    return ssi_json_with(object, "reason", json_string(region->reason));
}

static json_t *list_of(const pair_source *pair, size_t count, json_t *(*item)(const pair_source *, size_t))
{
    json_t *list = json_array();
    for (size_t i = 0; list && i < count; ++i)
        list = ssi_json_and(list, item(pair, i));
    return list;
}

static json_t *plane_object(const ssi_analytic *plane)
{
    json_t *object = ssi_json_with(json_object(), "origin", ssi_json_numbers(plane->origin, 3));
    object = ssi_json_with(object, "axis", ssi_json_numbers(plane->axis, 3));
    return ssi_json_with(object, "ref", ssi_json_numbers(plane->ref, 3));
}

static json_t *pair_object(const void *source, size_t index)
{
    const ssi_findings *findings = source;
    const ssi_finding *pair = &findings->pairs[index];
    const ssi_result *result = pair->result;
    pair_source parts = {.result = result};
    if (findings->survey)
        parts.nodes = ssi_survey_pair(findings->survey, index)->nodes;
    for (size_t side = 0; side < 2; ++side) {
        const ssi_operand *operand = &findings->operands[ssi_findings_operand(findings, index, side)];
        parts.faces[side] = operand->model && operand->mesh ? ssi_mesh_triangles(operand->mesh)->tags : NULL;
    }
    json_t *object = ssi_json_with(json_object(), "a", ssi_json_whole(pair->a));
    object = ssi_json_with(object, "b", ssi_json_whole(pair->b));
    object = ssi_json_with_name(ssi_json_with_name(object, "name_a", pair->name_a), "name_b", pair->name_b);
    if (pair->plane)
        object = ssi_json_with(object, "plane", plane_object(pair->plane));
    object = ssi_json_with(object, "status",
                           json_string(ssi_coverage_name(ssi_findings_coverage(findings, index))));
    object = ssi_json_with(object, "tolerance", ssi_json_number(ssi_findings_tolerance(findings, index)));
    object =
        ssi_json_with(object, "vertices", list_of(&parts, ssi_result_vertex_count(result), vertex_object));
    object = ssi_json_with(object, "curves", list_of(&parts, ssi_result_curve_count(result), curve_object));
    object =
        ssi_json_with(object, "overlaps", list_of(&parts, ssi_result_overlap_count(result), overlap_object));
    return ssi_json_with(object, "unresolved",
                         list_of(&parts, ssi_result_unresolved_count(result), unresolved_object));
}

static json_t *node_object(const void *survey, size_t index)
{
    const ssi_node *node = ssi_survey_node(survey, index);
    json_t *object = ssi_json_with(json_object(), "xyz", ssi_json_numbers(node->xyz, 3));
    object = ssi_json_with(object, "tolerance", ssi_json_number(node->tolerance));
    return ssi_json_with(object, "valence", ssi_json_whole(node->valence));
}

static json_t *wire_object(const void *survey, size_t index)
{
    const ssi_wire *wire = ssi_survey_wire(survey, index);
    json_t *steps = json_array();
    for (size_t i = 0; i < wire->step_count; ++i) {
        json_t *step = ssi_json_with(json_object(), "pair", ssi_json_whole(wire->steps[i].pair));
        step = ssi_json_with(step, "curve", ssi_json_whole(wire->steps[i].curve));
        steps = ssi_json_and(steps, ssi_json_with(step, "reversed", json_boolean(wire->steps[i].reversed)));
    }
    json_t *object = ssi_json_with(json_object(), "start", ssi_json_whole(wire->start));
    return ssi_json_with(ssi_json_with(object, "end", ssi_json_whole(wire->end)), "steps", steps);
}

ssi_status ssi_json_write_findings(const file_subject *subject, byte_buffer *contents, ssi_error *error)
{
    const ssi_findings *findings = &subject->findings;
    const ssi_survey *survey = findings->survey;
    ssi_json_begin_file("ssi-result", contents);
    ssi_buffer_print(contents, ", \"tolerance\": ");
    ssi_json_append(ssi_json_number(findings->tolerance), contents);
    ssi_json_append_list("pairs", findings->pair_count, pair_object, findings, contents);
    if (survey) {
        ssi_json_append_list("nodes", ssi_survey_node_count(survey), node_object, survey, contents);
        ssi_json_append_list("wires", ssi_survey_wire_count(survey), wire_object, survey, contents);
    }
    ssi_buffer_print(contents, "}\n");
    return ssi_buffer_status(contents, error);
}
