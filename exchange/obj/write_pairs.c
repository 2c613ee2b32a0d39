/* Results as Wavefront OBJ: an object for each pair, a polyline for each curve and a point for each touch.
 * Curves that share a vertex of the graph share its index. */
#include "exchange/format.h"
#include "kernel/vector.h"

/* Unless a curve brings its own polyline, a chord may stray by this share of the curve's size: less than a
 * pixel when the curve fills a screen. */
static const double chord_share = 1e-4;

enum {
    DEEPEST_HALVING = 12
};

typedef struct obj_writer {
    byte_buffer *contents;
    size_t vertex_count; /* OBJ counts from 1, so this is also the index of the latest vertex. */
} obj_writer;

static void write_vertex(obj_writer *writer, vec3 point)
{
    ssi_buffer_print(writer->contents, "v %.17g %.17g %.17g\n", point.x, point.y, point.z);
    ++writer->vertex_count;
}

static vec3 point_at(const ssi_spline *spline, double t)
{
    double point[3];
    ssi_spline_evaluate(spline, t, point, NULL);
    return vec3_load(point);
}

static double distance_to_segment(vec3 point, vec3 start, vec3 end)
{
    const vec3 chord = sub(end, start);
    const double along = dot(sub(point, start), chord), length_squared = dot(chord, chord);
    return distance(point, lerp(start, end, length_squared > 0 ? clamp(along / length_squared, 0, 1) : 0));
}

/* The midpoint alone would miss an S. */
static bool is_flat(const ssi_spline *spline, double low, double high, double sag)
{
    const vec3 start = point_at(spline, low), end = point_at(spline, high);
    for (int quarter = 1; quarter < 4; ++quarter) {
        if (distance_to_segment(point_at(spline, low + (high - low) * quarter / 4), start, end) > sag)
            return false;
    }
    return true;
}

/* Writes the corners strictly between `low` and `high`. */
static void write_corners_between(obj_writer *writer, const ssi_spline *spline, double low, double high,
                                  double sag, int depth)
{
    if (depth == DEEPEST_HALVING || is_flat(spline, low, high, sag))
        return;
    const double middle = (low + high) / 2;
    write_corners_between(writer, spline, low, middle, sag, depth + 1);
    write_vertex(writer, point_at(spline, middle));
    write_corners_between(writer, spline, middle, high, sag, depth + 1);
}

static double control_polygon_size(const ssi_spline *spline)
{
    box3 box = box_of_point(vec3_load(spline->points));
    for (size_t i = 1; i < spline->count; ++i)
        box = box_with_point(box, vec3_load(spline->points + 3 * i));
    return box_diagonal(box);
}

static void write_inner_corners(obj_writer *writer, const ssi_graph_curve *curve)
{
    const ssi_spline *spline = &curve->curve;
    if (curve->polyline_count > 0) {
        for (size_t i = 1; i + 1 < curve->polyline_count; ++i)
            write_vertex(writer, point_at(spline, curve->polyline[i]));
        return;
    }
    const double sag = chord_share * control_polygon_size(spline);
    for (size_t i = spline->degree; i < spline->count; ++i) {
        const double low = spline->knots[i], high = spline->knots[i + 1];
        if (low == high)
            continue;
        write_corners_between(writer, spline, low, high, sag, 0);
        if (high < spline->knots[spline->count])
            write_vertex(writer, point_at(spline, high));
    }
}

/* `first_vertex` is the index in the file of the graph's vertex 0. */
static void write_curve(obj_writer *writer, const ssi_graph_curve *curve, size_t first_vertex)
{
    const size_t first_corner = writer->vertex_count + 1;
    write_inner_corners(writer, curve);
    ssi_buffer_print(writer->contents, "l %zu", first_vertex + curve->start);
    for (size_t corner = first_corner; corner <= writer->vertex_count; ++corner)
        ssi_buffer_print(writer->contents, " %zu", corner);
    ssi_buffer_print(writer->contents, " %zu\n", first_vertex + curve->end);
}

static void write_pair(obj_writer *writer, const ssi_pair *pair)
{
    const ssi_result *result = pair->result;
    ssi_buffer_print(writer->contents, "o pair_%zu_%zu\n# status: %s\n", pair->a, pair->b,
                     ssi_coverage_name(ssi_result_coverage(result)));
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
    for (size_t i = 0; i < ssi_result_curve_count(result); ++i)
        write_curve(writer, ssi_result_curve(result, i), first_vertex);
}

void ssi_obj_write_pairs(const pair_list *pairs, byte_buffer *contents)
{
    obj_writer writer = {contents, 0};
    ssi_buffer_print(contents, "# ssi result, tolerance %g\n", pairs->tolerance);
    for (size_t i = 0; i < pairs->count; ++i)
        write_pair(&writer, &pairs->items[i]);
}
