/* Findings as Wavefront OBJ: an object for each pair, a polyline for each curve and a point for each touch.
 * Curves that share a vertex of the graph share its index. */
#include "exchange/flatten.h"
#include "exchange/format.h"

typedef struct obj_writer {
    byte_buffer *contents;
    size_t vertex_count; /* OBJ counts from 1, so this is also the index of the latest vertex. */
} obj_writer;

static void write_vertex(obj_writer *writer, vec3 point)
{
    ssi_buffer_print(writer->contents, "v %.17g %.17g %.17g\n", point.x, point.y, point.z);
    ++writer->vertex_count;
}

/* `first_vertex` is the index in the file of the graph's vertex 0. */
static void write_curve(obj_writer *writer, const ssi_graph_curve *curve, size_t first_vertex)
{
    const size_t first_corner = writer->vertex_count + 1;
    arena memory = ssi_arena_create(NULL);
    const polyline line = ssi_flatten_curve(&memory, curve);
    writer->contents->failed |= line.count == 0;
    for (size_t i = 1; i + 1 < line.count; ++i)
        write_vertex(writer, line.corners[i]);
    ssi_arena_release(&memory);
    ssi_buffer_print(writer->contents, "l %zu", first_vertex + curve->start);
    for (size_t corner = first_corner; corner <= writer->vertex_count; ++corner)
        ssi_buffer_print(writer->contents, " %zu", corner);
    ssi_buffer_print(writer->contents, " %zu\n", first_vertex + curve->end);
}

static void write_pair(obj_writer *writer, const ssi_finding *pair, ssi_coverage coverage)
{
    const ssi_result *result = pair->result;
    ssi_buffer_print(writer->contents, "o pair_%zu_%zu\n# status: %s\n", pair->a, pair->b,
                     ssi_coverage_name(coverage));
    for (size_t i = 0; i < ssi_result_unresolved_count(result); ++i) {
        const ssi_unresolved *region = ssi_result_unresolved(result, i);
        ssi_buffer_print(writer->contents, "# unresolved on a in u %g..%g, v %g..%g: %s\n",
                         region->on_a[0][0], region->on_a[0][1], region->on_a[1][0], region->on_a[1][1],
                         region->reason);
    }
    const size_t first_vertex = writer->vertex_count + 1;
    for (size_t i = 0; i < ssi_result_vertex_count(result); ++i) {
        const ssi_graph_vertex *vertex = ssi_result_vertex(result, i);
        write_vertex(writer, vec3_load(vertex->xyz));
        if (vertex->kind == SSI_VERTEX_TOUCH)
            ssi_buffer_print(writer->contents, "p %zu\n", writer->vertex_count);
    }
    for (size_t i = 0; i < ssi_result_curve_count(result) && !writer->contents->failed; ++i)
        write_curve(writer, ssi_result_curve(result, i), first_vertex);
}

ssi_status ssi_obj_write_findings(const file_subject *subject, byte_buffer *contents, ssi_error *error)
{
    const ssi_findings *findings = &subject->findings;
    obj_writer writer = {contents, 0};
    ssi_buffer_print(contents, "# ssi result, tolerance %g\n", findings->tolerance);
    for (size_t i = 0; i < findings->pair_count && !contents->failed; ++i) {
        write_pair(&writer, &findings->pairs[i], ssi_findings_coverage(findings, i));
        watch_progress(contents->hook, i + 1, findings->pair_count);
    }
    return ssi_buffer_status(contents, error);
}
