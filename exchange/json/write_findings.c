/* Findings as JSON. */
#include "exchange/findings.h"
#include "exchange/format.h"
#include "exchange/json/writer.h"

typedef struct pair_source {
    const ssi_result *result;
    const size_t *nodes;      /* NULL without a survey. */
    const uint32_t *faces[2]; /* Of each triangle, where a mesh stood in for a model. */
} pair_source;

static void fill_turn(byte_buffer *out, const void *turns, size_t index)
{
    const ssi_turn *turn = (const ssi_turn *)turns + index;
    ssi_json_put_number(out, "t", turn->t);
    ssi_json_put_text(out, "surface", turn->surface == 0 ? "a" : "b");
    ssi_json_put_text(out, "direction", turn->direction == 0 ? "u" : "v");
}

static void put_polyline(byte_buffer *out, const ssi_graph_curve *curve)
{
    ssi_json_open_object(out, "polyline");
    ssi_json_put_numbers(out, "t", curve->polyline, curve->polyline_count);
    ssi_json_open_list(out, "points");
    for (size_t i = 0; i < curve->polyline_count && !out->failed; ++i) {
        double point[3];
        ssi_spline_evaluate(&curve->curve, curve->polyline[i], point, NULL);
        ssi_json_put_numbers(out, NULL, point, 3);
    }
    ssi_json_close_list(out);
    ssi_json_close_object(out);
}

/* A triangle of each operand: its face if the mesh stood in for a model, and null if it is no mesh. */
static void put_triangles(byte_buffer *out, const char *key, const pair_source *pair,
                          const size_t triangles[2])
{
    ssi_json_open_list(out, key);
    for (size_t side = 0; side < 2; ++side) {
        const uint32_t *faces = pair->faces[side];
        const size_t triangle = triangles[side];
        ssi_json_put_whole(out, NULL, faces && triangle != SSI_NO_INDEX ? faces[triangle] : triangle);
    }
    ssi_json_close_list(out);
}

static void fill_curve(byte_buffer *out, const void *source, size_t index)
{
    const pair_source *pair = source;
    const ssi_graph_curve *curve = ssi_result_curve(pair->result, index);
    ssi_json_put_whole(out, "start", curve->start);
    ssi_json_put_whole(out, "end", curve->end);
    ssi_json_put_text(out, "contact", ssi_contact_name(curve->contact));
    ssi_json_put_number(out, "deviation", curve->deviation);
    ssi_json_put_spline(out, "curve", &curve->curve);
    if (curve->on_a.count > 0)
        ssi_json_put_spline(out, "on_a", &curve->on_a);
    if (curve->on_b.count > 0)
        ssi_json_put_spline(out, "on_b", &curve->on_b);
    if (curve->triangles) {
        ssi_json_open_list(out, "triangles");
        for (size_t i = 0; i + 1 < curve->curve.count && !out->failed; ++i)
            put_triangles(out, NULL, pair, curve->triangles + 2 * i);
        ssi_json_close_list(out);
    }
    ssi_json_put_objects(out, "turns", curve->turn_count, fill_turn, curve->turns);
    if (curve->shape.type != SSI_SHAPE_NONE)
        ssi_json_put_shape(out, "shape", &curve->shape);
    if (curve->polyline_count > 0)
        put_polyline(out, curve);
}

static void fill_vertex(byte_buffer *out, const void *source, size_t index)
{
    const pair_source *pair = source;
    const ssi_graph_vertex *vertex = ssi_result_vertex(pair->result, index);
    ssi_json_put_numbers(out, "xyz", vertex->xyz, 3);
    ssi_json_put_text(out, "kind", ssi_vertex_kind_name(vertex->kind));
    ssi_json_put_numbers(out, "on_a", vertex->on_a, 2);
    ssi_json_put_numbers(out, "on_b", vertex->on_b, 2);
    if (pair->nodes)
        ssi_json_put_whole(out, "node", pair->nodes[index]);
}

static void fill_overlap(byte_buffer *out, const void *source, size_t index)
{
    const pair_source *pair = source;
    const ssi_graph_overlap *overlap = ssi_result_overlap(pair->result, index);
    ssi_json_put_wholes(out, "curves", overlap->curves, overlap->curve_count);
    ssi_json_put_numbers(out, "on_a", overlap->on_a, 2);
    ssi_json_put_numbers(out, "on_b", overlap->on_b, 2);
    if (overlap->triangles) {
        put_triangles(out, "triangles", pair, overlap->triangles);
        ssi_json_put_numbers(out, "xyz", overlap->xyz, 3);
    }
    ssi_json_put_flag(out, "same_normal", overlap->same_normal);
}

static void fill_unresolved(byte_buffer *out, const void *result, size_t index)
{
    const ssi_unresolved *region = ssi_result_unresolved(result, index);
    ssi_json_put_box(out, "on_a", region->on_a);
    ssi_json_put_box(out, "on_b", region->on_b);
    ssi_json_put_text(out, "reason", region->reason);
}

static void put_plane(byte_buffer *out, const ssi_analytic *plane)
{
    ssi_json_open_object(out, "plane");
    ssi_json_put_numbers(out, "origin", plane->origin, 3);
    ssi_json_put_numbers(out, "axis", plane->axis, 3);
    ssi_json_put_numbers(out, "ref", plane->ref, 3);
    ssi_json_close_object(out);
}

static void fill_pair(byte_buffer *out, const void *source, size_t index)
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
    ssi_json_put_whole(out, "a", pair->a);
    ssi_json_put_whole(out, "b", pair->b);
    ssi_json_put_text(out, "name_a", pair->name_a);
    ssi_json_put_text(out, "name_b", pair->name_b);
    if (pair->plane)
        put_plane(out, pair->plane);
    ssi_json_put_text(out, "status", ssi_coverage_name(ssi_findings_coverage(findings, index)));
    ssi_json_put_number(out, "tolerance", ssi_findings_tolerance(findings, index));
    ssi_json_put_objects(out, "vertices", ssi_result_vertex_count(result), fill_vertex, &parts);
    ssi_json_put_objects(out, "curves", ssi_result_curve_count(result), fill_curve, &parts);
    ssi_json_put_objects(out, "overlaps", ssi_result_overlap_count(result), fill_overlap, &parts);
    ssi_json_put_objects(out, "unresolved", ssi_result_unresolved_count(result), fill_unresolved, result);
}

static void fill_node(byte_buffer *out, const void *survey, size_t index)
{
    const ssi_node *node = ssi_survey_node(survey, index);
    ssi_json_put_numbers(out, "xyz", node->xyz, 3);
    ssi_json_put_number(out, "tolerance", node->tolerance);
    ssi_json_put_whole(out, "valence", node->valence);
}

static void fill_step(byte_buffer *out, const void *source, size_t index)
{
    const ssi_wire *wire = source;
    ssi_json_put_whole(out, "pair", wire->steps[index].pair);
    ssi_json_put_whole(out, "curve", wire->steps[index].curve);
    ssi_json_put_flag(out, "reversed", wire->steps[index].reversed);
}

static void fill_wire(byte_buffer *out, const void *survey, size_t index)
{
    const ssi_wire *wire = ssi_survey_wire(survey, index);
    ssi_json_put_whole(out, "start", wire->start);
    ssi_json_put_whole(out, "end", wire->end);
    ssi_json_put_objects(out, "steps", wire->step_count, fill_step, wire);
}

ssi_status ssi_json_write_findings(const file_subject *subject, byte_buffer *contents, ssi_error *error)
{
    const ssi_findings *findings = &subject->findings;
    const ssi_survey *survey = findings->survey;
    ssi_json_begin_file(contents, "ssi-result");
    ssi_json_put_number(contents, "tolerance", findings->tolerance);
    ssi_json_put_lines(contents, "pairs", findings->pair_count, fill_pair, findings);
    if (survey) {
        ssi_json_put_lines(contents, "nodes", ssi_survey_node_count(survey), fill_node, survey);
        ssi_json_put_lines(contents, "wires", ssi_survey_wire_count(survey), fill_wire, survey);
    }
    return ssi_json_end_file(contents, error);
}
