/* The HTML page: its fixed parts, a template for each plot, and the scene that page/scene.js describes. */
#include "exchange/flatten.h"
#include "exchange/view/assets.h"
#include "exchange/view/describe.h"
#include "exchange/view/panels.h"
#include "ssi/tessellate.h"

#include <string.h>

/* A chord of this share of the scene's radius strays by about a quarter of a pixel. */
static const double CHORD_SHARE = 5e-4;
static const double GREATEST_TURN = 0.25;

/* The progress after the plots and after the bodies. */
static const double PLOTTED = 0.3, TESSELLATED = 0.7;

typedef struct page_writer {
    const picture *view;
    byte_buffer *contents;
    vec3
        middle; /* The script works in single precision, so coordinates start here, in units of the radius. */
    double radius;
    bool two_operands; /* The subject is a model with faces from each. */
} page_writer;

/* Three bytes make four characters of base 64. */
typedef struct word_packer {
    byte_buffer *contents;
    uint32_t bits;
    unsigned bit_count;
} word_packer;

static void pack_bits(word_packer *packer, uint32_t bits, unsigned count)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    packer->bits = (packer->bits << count) | bits;
    for (packer->bit_count += count; packer->bit_count >= 6; packer->bit_count -= 6)
        ssi_buffer_append(packer->contents, &digits[(packer->bits >> (packer->bit_count - 6)) & 0x3FU], 1);
}

static void pack_word(word_packer *packer, uint32_t word)
{
    for (unsigned shift = 0; shift < 32; shift += 8)
        pack_bits(packer, (word >> shift) & 0xFFU, 8);
}

static word_packer begin_words(byte_buffer *contents, const char *key)
{
    ssi_buffer_print(contents, ", \"%s\": \"", key);
    return (word_packer){.contents = contents};
}

/* Browsers need no padding. */
static void end_words(word_packer *packer)
{
    pack_bits(packer, 0, (6 - packer->bit_count) % 6);
    ssi_buffer_print(packer->contents, "\"");
}

static void write_indices(byte_buffer *contents, const char *key, const uint32_t *indices, size_t count)
{
    word_packer packer = begin_words(contents, key);
    for (size_t i = 0; indices && i < count && !contents->failed; ++i)
        pack_word(&packer, indices[i]);
    end_words(&packer);
}

static vec3 in_scene(const page_writer *page, vec3 point)
{
    return scale(sub(point, page->middle), 1 / page->radius);
}

static void write_triangles(const page_writer *page, const ssi_triangles *triangles)
{
    word_packer packer = begin_words(page->contents, "points");
    for (size_t i = 0; i < triangles->vertex_count && !page->contents->failed; ++i) {
        const vec3 point = in_scene(page, vec3_load(triangles->points + 3 * i));
        const float singles[3] = {(float)point.x, (float)point.y, (float)point.z};
        uint32_t words[3];
        memcpy(words, singles, sizeof words);
        for (size_t k = 0; k < 3; ++k)
            pack_word(&packer, words[k]);
    }
    end_words(&packer);
    write_indices(page->contents, "corners", triangles->corners, 3 * triangles->triangle_count);
    write_indices(page->contents, "faces", triangles->tags, triangles->triangle_count);
}

static void write_edges(const page_writer *page, const ssi_model *model, const ssi_tessellation *tessellation)
{
    byte_buffer *contents = page->contents;
    const char *separator = "";
    ssi_buffer_print(contents, ", \"edges\": [");
    for (size_t i = 0; i < ssi_model_edge_count(model) && !contents->failed; ++i) {
        if (ssi_view_is_seam(ssi_model_edge(model, i)))
            continue;
        const ssi_edge_mesh *line = ssi_tessellation_edge(tessellation, i);
        ssi_buffer_print(contents, "%s{\"title\": \"", separator);
        ssi_view_append_edge(model, i, contents);
        ssi_buffer_print(contents, "\", \"point\": \"");
        ssi_view_append_edge_point(ssi_model_edge(model, i), contents);
        ssi_buffer_print(contents, "\"");
        write_indices(contents, "vertices", line->vertices, line->count);
        ssi_buffer_print(contents, "}");
        separator = ",\n";
    }
    ssi_buffer_print(contents, "]");
}

/* A mesh that misses its tolerance still makes a picture. */
static ssi_status write_body(const page_writer *page, const ssi_operand *operand, ssi_error *error)
{
    ssi_tessellation *tessellation = NULL;
    if (!operand->mesh) {
        const ssi_status status = ssi_tessellate(operand->model, CHORD_SHARE * page->radius, GREATEST_TURN,
                                                 page->view->subject->options, &tessellation, error);
        if (!tessellation)
            return status;
    }
    ssi_buffer_print(page->contents, "{\"name\": \"");
    ssi_view_append_text(page->contents, operand->name, TEXT_IN_SCRIPT);
    ssi_buffer_print(page->contents, "\"");
    write_triangles(page, tessellation ? ssi_tessellation_triangles(tessellation)
                                       : ssi_mesh_triangles(operand->mesh));
    if (tessellation && page->view->subject->content == SSI_CONTENT_MODEL)
        write_edges(page, operand->model, tessellation);
    ssi_buffer_print(page->contents, "}\n");
    ssi_tessellation_free(tessellation);
    return SSI_OK;
}

static void write_point(const page_writer *page, vec3 point, bool first)
{
    const vec3 at = in_scene(page, point);
    ssi_buffer_print(page->contents, "%s%.9g,%.9g,%.9g", first ? "" : ",", at.x, at.y, at.z);
}

static void write_curve(const page_writer *page, const ssi_graph_curve *curve)
{
    arena memory = ssi_arena_create(NULL);
    const polyline line = ssi_flatten_curve(&memory, curve);
    page->contents->failed |= line.count == 0;
    ssi_buffer_print(page->contents, "{\"contact\": \"%s\", \"points\": [", ssi_contact_name(curve->contact));
    for (size_t i = 0; i < line.count; ++i)
        write_point(page, line.corners[i], i == 0);
    ssi_buffer_print(page->contents, "]}");
    ssi_arena_release(&memory);
}

static void write_vertex(const page_writer *page, const ssi_graph_vertex *vertex, size_t index)
{
    const char *kind = ssi_vertex_kind_name(vertex->kind);
    ssi_buffer_print(page->contents,
                     "{\"kind\": \"%s\", \"label\": \"vertex %zu: %s at (%.7g, %.7g, %.7g)\", \"point\": [",
                     kind, index, kind, vertex->xyz[0], vertex->xyz[1], vertex->xyz[2]);
    write_point(page, vec3_load(vertex->xyz), true);
    ssi_buffer_print(page->contents, "]}");
}

static void write_pair_note(const page_writer *page, size_t index)
{
    const ssi_findings *findings = &page->view->findings;
    const ssi_result *result = findings->pairs[index].result;
    ssi_buffer_print(page->contents, "%s; curves: %zu, vertices: %zu, overlaps: %zu",
                     ssi_coverage_name(ssi_findings_coverage(findings, index)),
                     ssi_result_curve_count(result), ssi_result_vertex_count(result),
                     ssi_result_overlap_count(result));
    for (size_t i = 0; i < ssi_result_unresolved_count(result); ++i) {
        ssi_buffer_print(page->contents, "\\nunresolved: ");
        ssi_view_append_text(page->contents, ssi_result_unresolved(result, i)->reason, TEXT_IN_SCRIPT);
    }
}

static void write_pair(const page_writer *page, size_t index)
{
    const ssi_result *result = page->view->findings.pairs[index].result;
    const pair_side a = ssi_view_side(page->view, index, 0), b = ssi_view_side(page->view, index, 1);
    byte_buffer *contents = page->contents;
    ssi_buffer_print(contents, "{\"title\": \"%s",
                     ssi_result_coverage(result) == SSI_COVERAGE_INCOMPLETE ? "INCOMPLETE " : "");
    ssi_view_append_title(page->view, a.operand, a.index, TEXT_IN_SCRIPT, contents);
    ssi_buffer_print(contents, " and ");
    ssi_view_append_title(page->view, b.operand, b.index, TEXT_IN_SCRIPT, contents);
    ssi_buffer_print(contents, "\", \"note\": \"");
    write_pair_note(page, index);
    ssi_buffer_print(contents, "\", \"faces\": [[%zu, %zu], [%zu, %zu]], \"curves\": [", a.operand, a.index,
                     b.operand, b.index);
    for (size_t i = 0; i < ssi_result_curve_count(result) && !contents->failed; ++i) {
        ssi_buffer_print(contents, "%s", i > 0 ? ", " : "");
        write_curve(page, ssi_result_curve(result, i));
    }
    ssi_buffer_print(contents, "], \"vertices\": [");
    for (size_t i = 0; i < ssi_result_vertex_count(result); ++i) {
        ssi_buffer_print(contents, "%s", i > 0 ? ", " : "");
        write_vertex(page, ssi_result_vertex(result, i), i);
    }
    ssi_buffer_print(contents, "]}\n");
}

static void write_face(const page_writer *page, size_t index)
{
    const ssi_face *face = ssi_model_face(page->view->findings.operands[0].model, index);
    ssi_buffer_print(page->contents, "{\"title\": \"");
    ssi_view_append_title(page->view, 0, index, TEXT_IN_SCRIPT, page->contents);
    ssi_buffer_print(page->contents,
                     "\", \"note\": \"%s; area: %.7g, loops: %zu\", \"faces\": [[0, %zu]], \"curves\": [], "
                     "\"vertices\": [], \"origin\": \"%s\"}\n",
                     ssi_surface_type_name(face->definition), ssi_face_area(face), face->loop_count, index,
                     ssi_view_origin(face, page->two_operands));
}

static size_t operand_count(const ssi_findings *findings)
{
    size_t count = 0;
    while (count < 2 && (findings->operands[count].model || findings->operands[count].mesh))
        ++count;
    return count;
}

static ssi_status write_mesh_summary(const page_writer *page, const ssi_mesh *mesh, ssi_error *error)
{
    ssi_mesh_measures measures = {0};
    const ssi_status status = ssi_mesh_measure(mesh, page->view->subject->options, &measures, error);
    ssi_buffer_print(page->contents, "%zu triangles, %s %.7g", ssi_mesh_triangles(mesh)->triangle_count,
                     measures.closed ? "volume" : "area", measures.closed ? measures.volume : measures.area);
    return status;
}

static ssi_status write_heading(const page_writer *page, ssi_error *error)
{
    const ssi_operand *body = &page->view->subject->body;
    ssi_status status = SSI_OK;
    const ssi_findings *findings = &page->view->findings;
    ssi_buffer_print(page->contents, "\"title\": \"");
    for (size_t i = 0; i < operand_count(findings); ++i) {
        ssi_buffer_print(page->contents, "%s", i > 0 ? " and " : "");
        ssi_view_append_text(page->contents, findings->operands[i].name, TEXT_IN_SCRIPT);
    }
    ssi_buffer_print(page->contents, "\", \"note\": \"");
    if (page->view->subject->content == SSI_CONTENT_FINDINGS) {
        ssi_coverage worst = SSI_COVERAGE_COMPLETE;
        for (size_t i = 0; i < findings->pair_count; ++i)
            worst = ssi_findings_coverage(findings, i) > worst ? ssi_findings_coverage(findings, i) : worst;
        ssi_buffer_print(page->contents, "%zu pair%s at tolerance %g: %s", findings->pair_count,
                         findings->pair_count == 1 ? "" : "s", findings->tolerance, ssi_coverage_name(worst));
    } else if (body->mesh) {
        status = write_mesh_summary(page, body->mesh, error);
    } else {
        ssi_view_append_summary(body->model, page->contents);
    }
    ssi_buffer_print(page->contents, "\"");
    return status;
}

static ssi_status write_scene(const page_writer *page, ssi_error *error)
{
    const picture *view = page->view;
    ssi_buffer_print(page->contents, "<script type=\"application/json\" id=\"scene\">\n{");
    ssi_status status = write_heading(page, error);
    ssi_buffer_print(page->contents, ", \"bodies\": [\n");
    for (size_t i = 0; i < operand_count(&view->findings) && status == SSI_OK && !page->contents->failed;
         ++i) {
        ssi_buffer_print(page->contents, "%s", i > 0 ? "," : "");
        const double share = (TESSELLATED - PLOTTED) / (double)operand_count(&view->findings);
        watch_begin_stage(page->contents->hook, PLOTTED + (double)i * share,
                          PLOTTED + (double)(i + 1) * share);
        status = write_body(page, &view->findings.operands[i], error);
    }
    if (status != SSI_OK)
        return status;
    ssi_buffer_print(page->contents, "], \"items\": [\n");
    const bool of_pairs = view->subject->content == SSI_CONTENT_FINDINGS;
    const size_t count = of_pairs ? view->findings.pair_count : view->panels.count;
    watch_begin_stage(page->contents->hook, TESSELLATED, COMPOSED);
    for (size_t i = 0; i < count && !page->contents->failed; ++i) {
        watch_progress(page->contents->hook, i, count);
        ssi_buffer_print(page->contents, "%s", i > 0 ? "," : "");
        (of_pairs ? write_pair : write_face)(page, i);
    }
    ssi_buffer_print(page->contents, "]}\n</script>\n");
    return SSI_OK;
}

static void measure_scene(page_writer *page)
{
    const ssi_findings *findings = &page->view->findings;
    box3 whole = box_of_point((vec3){0, 0, 0});
    for (size_t i = 0; i < operand_count(findings); ++i) {
        double low[3], high[3];
        if (findings->operands[i].mesh)
            ssi_mesh_box(findings->operands[i].mesh, low, high);
        else
            ssi_model_box(findings->operands[i].model, low, high);
        const box3 box = {vec3_load(low), vec3_load(high)};
        whole = i == 0 ? box : box_union(whole, box);
    }
    page->middle = lerp(whole.low, whole.high, 0.5);
    page->radius = box_diagonal(whole) > 0 ? box_diagonal(whole) / 2 : 1;
}

static ssi_status write_page(const picture *view, byte_buffer *contents, ssi_error *error)
{
    page_writer page = {view, .contents = contents};
    page.two_operands = view->subject->body.model && ssi_view_has_two_operands(view->subject->body.model);
    measure_scene(&page);
    ssi_buffer_print(contents, "%s", ssi_view_page_start);
    watch_begin_stage(contents->hook, 0, PLOTTED);
    for (size_t i = 0; i < view->panels.count && !contents->failed; ++i) {
        watch_progress(contents->hook, i, view->panels.count);
        const panel *shown = &view->panels.items[i];
        ssi_buffer_print(contents, "<template id=\"plot-%zu-%zu\">", shown->operand, shown->index);
        ssi_view_draw_panel(view, shown, contents);
        ssi_buffer_print(contents, "</template>\n");
    }
    const ssi_status status = write_scene(&page, error);
    ssi_buffer_print(contents, "<script>\n%s</script>\n</body>\n</html>\n", ssi_view_script);
    return status == SSI_OK ? ssi_buffer_status(contents, error) : status;
}

ssi_status ssi_view_write_page(const file_subject *subject, byte_buffer *contents, ssi_error *error)
{
    picture view;
    ssi_status status = ssi_view_plan(subject, &view, error);
    if (status == SSI_OK)
        status = write_page(&view, contents, error);
    ssi_arena_release(&view.memory);
    return status;
}
