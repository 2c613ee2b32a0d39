#include "tests/scenarios/outcome.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* Only for members without padding. */
#define MIX(hash, value) mix_bytes(hash, &(value), sizeof(value))

/* FNV-1a */
static void mix_bytes(uint64_t *hash, const void *bytes, size_t size)
{
    for (size_t i = 0; bytes && i < size; ++i) {
        unsigned char byte = 0;
        memcpy(&byte, (const char *)bytes + i, 1);
        *hash = (*hash ^ byte) * 0x100000001B3U;
    }
}

static void mix_sizes(uint64_t *hash, size_t a, size_t b, size_t c)
{
    const size_t all[] = {a, b, c};
    MIX(hash, all);
}

static void mix_spline(uint64_t *hash, const ssi_spline *spline)
{
    if (spline->count == 0)
        return;
    mix_bytes(hash, spline->knots, (spline->count + spline->degree + 1) * sizeof(double));
    mix_bytes(hash, spline->points, spline->count * spline->dimension * sizeof(double));
    mix_bytes(hash, spline->weights, spline->count * sizeof(double));
}

static void mix_surface(uint64_t *hash, const ssi_surface *surface)
{
    double domain[2][2], vectors[5][3];
    ssi_surface_domain(surface, domain);
    ssi_surface_box(surface, vectors[0], vectors[1]);
    ssi_surface_evaluate(surface, 0.3 * domain[0][0] + 0.7 * domain[0][1],
                         0.6 * domain[1][0] + 0.4 * domain[1][1], vectors[2], vectors[3], vectors[4]);
    MIX(hash, domain);
    MIX(hash, vectors);
}

static void mix_curve(uint64_t *hash, const ssi_graph_curve *curve)
{
    mix_sizes(hash, curve->start, curve->end, curve->contact);
    MIX(hash, curve->deviation);
    MIX(hash, curve->shape.type);
    mix_spline(hash, &curve->curve);
    mix_spline(hash, &curve->on_a);
    mix_spline(hash, &curve->on_b);
    mix_bytes(hash, curve->turns, curve->turn_count * sizeof *curve->turns);
    mix_bytes(hash, curve->polyline, curve->polyline_count * sizeof(double));
    mix_bytes(hash, curve->triangles, (curve->curve.count - 1) * sizeof(size_t[2]));
}

static void mix_result(uint64_t *hash, const ssi_result *result)
{
    mix_sizes(hash, ssi_result_coverage(result), ssi_result_unresolved_count(result), 0);
    for (size_t i = 0; i < ssi_result_vertex_count(result); ++i) {
        const ssi_graph_vertex *vertex = ssi_result_vertex(result, i);
        MIX(hash, vertex->xyz);
        MIX(hash, vertex->on_a);
        MIX(hash, vertex->on_b);
        MIX(hash, vertex->kind);
    }
    for (size_t i = 0; i < ssi_result_curve_count(result); ++i)
        mix_curve(hash, ssi_result_curve(result, i));
    for (size_t i = 0; i < ssi_result_overlap_count(result); ++i) {
        const ssi_graph_overlap *overlap = ssi_result_overlap(result, i);
        mix_bytes(hash, overlap->curves, overlap->curve_count * sizeof(size_t));
        MIX(hash, overlap->on_a);
        MIX(hash, overlap->same_normal);
    }
}

static void mix_hits(uint64_t *hash, const ssi_hits *hits)
{
    mix_sizes(hash, ssi_hits_coverage(hits, NULL), 0, 0);
    for (size_t i = 0; i < ssi_hits_count(hits); ++i) {
        const ssi_hit *hit = ssi_hits_item(hits, i);
        MIX(hash, hit->kind);
        MIX(hash, hit->xyz);
        MIX(hash, hit->on_b);
        MIX(hash, hit->zone);
    }
}

static void mix_survey(uint64_t *hash, const ssi_survey *survey)
{
    mix_sizes(hash, ssi_survey_coverage(survey), ssi_survey_tried_count(survey), 0);
    for (size_t i = 0; i < ssi_survey_pair_count(survey); ++i) {
        const ssi_face_pair *pair = ssi_survey_pair(survey, i);
        mix_sizes(hash, pair->a, pair->b, 0);
        mix_result(hash, pair->result);
        mix_bytes(hash, pair->nodes, ssi_result_vertex_count(pair->result) * sizeof(size_t));
    }
    for (size_t i = 0; i < ssi_survey_node_count(survey); ++i)
        MIX(hash, *ssi_survey_node(survey, i));
    for (size_t i = 0; i < ssi_survey_wire_count(survey); ++i) {
        const ssi_wire *wire = ssi_survey_wire(survey, i);
        for (size_t k = 0; k < wire->step_count; ++k)
            mix_sizes(hash, wire->steps[k].pair, wire->steps[k].curve, 2 * i + wire->steps[k].reversed);
    }
}

static void mix_face(uint64_t *hash, const ssi_face *face)
{
    mix_surface(hash, face->surface);
    mix_sizes(hash, face->reversed, face->source, face->shell);
    mix_bytes(hash, face->name, strlen(face->name));
    MIX(hash, face->low);
    MIX(hash, face->high);
    for (size_t i = 0; i < face->loop_count; ++i)
        for (size_t k = 0; k < face->loops[i].count; ++k) {
            const ssi_coedge *coedge = &face->loops[i].coedges[k];
            mix_sizes(hash, i, coedge->edge, coedge->reversed);
            mix_spline(hash, &coedge->pcurve);
        }
}

static void mix_model(uint64_t *hash, const ssi_model *model)
{
    for (size_t i = 0; i < ssi_model_vertex_count(model); ++i)
        MIX(hash, *ssi_model_vertex(model, i));
    for (size_t i = 0; i < ssi_model_edge_count(model); ++i) {
        const ssi_edge *edge = ssi_model_edge(model, i);
        mix_sizes(hash, edge->start, edge->end, edge->shape ? edge->shape->type : SSI_SHAPE_NONE);
        MIX(hash, edge->tolerance);
        mix_spline(hash, &edge->curve);
    }
    for (size_t i = 0; i < ssi_model_face_count(model); ++i)
        mix_face(hash, ssi_model_face(model, i));
    for (size_t i = 0; i < ssi_model_shell_count(model); ++i)
        mix_sizes(hash, i, ssi_model_shell(model, i)->solid, ssi_model_shell(model, i)->closed);
    for (size_t i = 0; i < ssi_model_solid_count(model); ++i)
        mix_bytes(hash, ssi_model_solid(model, i)->name, strlen(ssi_model_solid(model, i)->name));
}

static void mix_triangles(uint64_t *hash, const ssi_triangles *triangles)
{
    mix_bytes(hash, triangles->points, triangles->vertex_count * sizeof(double[3]));
    mix_bytes(hash, triangles->corners, triangles->triangle_count * sizeof(uint32_t[3]));
    mix_bytes(hash, triangles->tags, triangles->triangle_count * sizeof(uint32_t));
}

static void mix_tessellation(uint64_t *hash, const ssi_tessellation *tessellation)
{
    mix_triangles(hash, ssi_tessellation_triangles(tessellation));
    const ssi_face_mesh *face = NULL;
    for (size_t i = 0; (face = ssi_tessellation_face(tessellation, i)) != NULL; ++i) {
        mix_triangles(hash, &face->triangles);
        mix_bytes(hash, face->normals, face->triangles.vertex_count * sizeof(double[3]));
        MIX(hash, face->deviation);
    }
    const ssi_edge_mesh *edge = NULL;
    for (size_t i = 0; (edge = ssi_tessellation_edge(tessellation, i)) != NULL; ++i)
        mix_bytes(hash, edge->vertices, edge->count * sizeof(uint32_t));
}

static void mix_pieces(uint64_t *hash, const ssi_decomposition *pieces)
{
    for (size_t i = 0; i < ssi_decomposition_piece_count(pieces); ++i) {
        const ssi_piece *piece = ssi_decomposition_piece(pieces, i);
        mix_spline(hash, &piece->left);
        mix_spline(hash, &piece->right);
        MIX(hash, piece->tile);
    }
    for (size_t i = 0; i < ssi_decomposition_bisector_count(pieces); ++i)
        mix_spline(hash, &ssi_decomposition_bisector(pieces, i)->curve);
}

static void mix_document(uint64_t *hash, const ssi_document *document)
{
    if (ssi_document_model(document))
        mix_model(hash, ssi_document_model(document));
    if (ssi_document_mesh(document))
        mix_triangles(hash, ssi_mesh_triangles(ssi_document_mesh(document)));
    for (size_t i = 0; i < ssi_document_surface_count(document); ++i) {
        const char *name = ssi_document_surface_name(document, i);
        mix_bytes(hash, name, strlen(name));
        ssi_surface *surface = NULL;
        if (ssi_document_create_surface(document, i, NULL, &surface, NULL) == SSI_OK)
            mix_surface(hash, surface);
        ssi_surface_free(surface);
    }
}

static void mix_file(uint64_t *hash, const char *path)
{
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return;
    char block[4096] = "";
    for (size_t size = 1; size > 0; mix_bytes(hash, block, size))
        size = fread(block, 1, sizeof block, stream);
    (void)fclose(stream);
}

bool outcome_is_empty(const outcome *out)
{
    return !out->surface && !out->result && !out->hits && !out->survey && !out->model && !out->meshes[0] &&
           !out->meshes[1] && !out->tessellation && !out->pieces && !out->document &&
           (!out->path[0] || access(out->path, F_OK) != 0);
}

uint64_t outcome_digest(const outcome *out)
{
    uint64_t hash = 0xCBF29CE484222325U;
    if (out->surface)
        mix_surface(&hash, out->surface);
    if (out->result)
        mix_result(&hash, out->result);
    if (out->hits)
        mix_hits(&hash, out->hits);
    if (out->survey)
        mix_survey(&hash, out->survey);
    if (out->model)
        mix_model(&hash, out->model);
    for (int i = 0; i < 2 && out->meshes[i]; ++i)
        mix_triangles(&hash, ssi_mesh_triangles(out->meshes[i]));
    if (out->tessellation)
        mix_tessellation(&hash, out->tessellation);
    if (out->pieces)
        mix_pieces(&hash, out->pieces);
    if (out->document)
        mix_document(&hash, out->document);
    if (out->path[0])
        mix_file(&hash, out->path);
    MIX(&hash, out->closest);
    MIX(&hash, out->measures.area);
    MIX(&hash, out->measures.volume);
    mix_sizes(&hash, out->measures.shells, out->measures.open_edges, out->measures.non_manifold_edges);
    return hash;
}

void outcome_release(outcome *out)
{
    ssi_surface_free(out->surface);
    ssi_result_free(out->result);
    ssi_hits_free(out->hits);
    ssi_survey_free(out->survey);
    ssi_model_free(out->model);
    ssi_mesh_free(out->meshes[0]);
    ssi_mesh_free(out->meshes[1]);
    ssi_tessellation_free(out->tessellation);
    ssi_decomposition_free(out->pieces);
    ssi_document_free(out->document);
    if (out->path[0])
        (void)unlink(out->path);
}
