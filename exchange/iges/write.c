/* Results as IGES 5.3, in millimetres: a line, an arc or a NURBS for each curve, and a point for each touch.
 * The start section lists what was not resolved. */
#include "exchange/iges/file.h"
#include "exchange/iges/iges.h"
#include "kernel/curve/curve.h"
#include "kernel/curve/spline.h"
#include "ssi/exchange.h"

#include <stdio.h>
#include <string.h>

enum {
    MOST_LINES = 9999999, /* In a section: its sequence numbers have seven columns. */
    LONGEST_FIELD = 64
};

typedef struct section_text {
    byte_buffer lines;
    size_t count;
} section_text;

typedef struct iges_writer {
    section_text start, global, directory, parameters;
    char line[IGES_TEXT_WIDTH + 1]; /* The fields that wait for their line to fill. */
    size_t first_line;              /* Of the parameters of the entity that is being written. */
    double tolerance;
    double reach; /* The greatest coordinate so far. */
} iges_writer;

/* The directory's account of an entity. */
typedef struct entry {
    int type;
    size_t transform;
} entry;

static void add_line(section_text *section, char letter, const char *text)
{
    ssi_buffer_print(&section->lines, "%-72.72s%c%7zu\n", text, letter, ++section->count);
    section->lines.failed |= section->count > MOST_LINES;
}

static void flush_parameters(iges_writer *writer)
{
    char text[2 * IGES_LINE_WIDTH];
    (void)snprintf(text, sizeof text, "%-64.64s%8zu", writer->line, writer->directory.count + 1);
    add_line(&writer->parameters, 'P', text);
    writer->line[0] = '\0';
}

static void put_field(iges_writer *writer, const char *field)
{
    if (strlen(writer->line) + strlen(field) + 1 > IGES_PARAMETER_WIDTH)
        flush_parameters(writer);
    const size_t used = strlen(writer->line);
    (void)snprintf(writer->line + used, sizeof writer->line - used, "%s,", field);
}

static void put_integer(iges_writer *writer, size_t value)
{
    char field[LONGEST_FIELD];
    (void)snprintf(field, sizeof field, "%zu", value);
    put_field(writer, field);
}

/* A real number must show a point or an exponent. */
static void put_real(iges_writer *writer, double value)
{
    char field[LONGEST_FIELD];
    (void)snprintf(field, sizeof field, value == floor(value) && fabs(value) < 1e15 ? "%.1f" : "%#.17G",
                   value);
    put_field(writer, field);
}

static void put_vector(iges_writer *writer, vec3 vector)
{
    put_real(writer, vector.x);
    put_real(writer, vector.y);
    put_real(writer, vector.z);
}

static void begin_entity(iges_writer *writer, int type)
{
    writer->first_line = writer->parameters.count + 1;
    put_integer(writer, (size_t)type);
}

/* Returns the pointer to the entity. */
static size_t end_entity(iges_writer *writer, entry fields)
{
    writer->line[strlen(writer->line) - 1] = ';';
    flush_parameters(writer);
    char text[2 * IGES_LINE_WIDTH];
    (void)snprintf(text, sizeof text, "%8d%8zu%8d%8d%8d%8d%8zu%8d00000000", fields.type, writer->first_line,
                   0, 0, 0, 0, fields.transform, 0);
    add_line(&writer->directory, 'D', text);
    (void)snprintf(text, sizeof text, "%8d%8d%8d%8zu%8d%32d", fields.type, 0, 0,
                   writer->parameters.count + 1 - writer->first_line, 0, 0);
    add_line(&writer->directory, 'D', text);
    return writer->directory.count - 1;
}

static void write_point(iges_writer *writer, vec3 point)
{
    begin_entity(writer, IGES_POINT);
    put_vector(writer, point);
    put_integer(writer, 0);
    (void)end_entity(writer, (entry){.type = IGES_POINT});
}

static void write_line(iges_writer *writer, vec3 start, vec3 end)
{
    begin_entity(writer, IGES_LINE);
    put_vector(writer, start);
    put_vector(writer, end);
    (void)end_entity(writer, (entry){.type = IGES_LINE});
}

/* An arc lies in the xy plane of a transform of its own. A whole circle ends exactly where it starts. */
static void write_arc(iges_writer *writer, const ssi_shape *circle, bool closed)
{
    double y[3];
    vec3_store(cross(vec3_load(circle->axis), vec3_load(circle->ref)), y);
    begin_entity(writer, IGES_TRANSFORM);
    for (size_t row = 0; row < 3; ++row) {
        put_vector(writer, (vec3){circle->ref[row], y[row], circle->axis[row]});
        put_real(writer, circle->origin[row]);
    }
    const size_t transform = end_entity(writer, (entry){.type = IGES_TRANSFORM});
    begin_entity(writer, IGES_ARC);
    put_vector(writer, (vec3){0, 0, 0});
    for (size_t end = 0; end < 2; ++end) {
        const double angle = circle->range[closed ? 0 : end];
        put_real(writer, circle->radius * cos(angle));
        put_real(writer, circle->radius * sin(angle));
    }
    (void)end_entity(writer, (entry){IGES_ARC, transform});
}

/* The arm from the first control point to the one that is farthest from a line through it, or with zero for
 * the line's unit direction, from that point. */
static vec3 longest_arm(const ssi_spline *spline, vec3 line)
{
    vec3 longest = {0, 0, 0};
    for (size_t i = 1; i < spline->count; ++i) {
        const vec3 arm = sub(curve_control(spline, i), curve_control(spline, 0));
        const vec3 across = add_scaled(arm, -dot(arm, line), line);
        longest = dot(across, across) > dot(longest, longest) ? across : longest;
    }
    return longest;
}

/* The unit normal of a plane that holds the control points to within the tolerance; else zero. */
static vec3 plane_normal(const ssi_spline *spline, double tolerance)
{
    const vec3 along = unit(longest_arm(spline, (vec3){0, 0, 0}));
    const vec3 across = longest_arm(spline, along);
    const vec3 normal = norm(across) > tolerance ? unit(cross(along, across))
                        : norm(along) > 0        ? unit(perpendicular(along))
                                                 : (vec3){0, 0, 1};
    double low = 0, high = 0;
    for (size_t i = 1; i < spline->count; ++i) {
        const double height = dot(sub(curve_control(spline, i), curve_control(spline, 0)), normal);
        low = lesser(low, height);
        high = greater(high, height);
    }
    return high - low <= 2 * tolerance ? normal : (vec3){0, 0, 0};
}

static void write_nurbs(iges_writer *writer, const ssi_spline *spline, bool closed)
{
    const vec3 normal = plane_normal(spline, writer->tolerance);
    const size_t planar = norm(normal) > 0, polynomial = spline->weights == NULL, periodic = 0;
    const size_t header[] = {spline->count - 1, spline->degree, planar, closed, polynomial, periodic};
    begin_entity(writer, IGES_NURBS_CURVE);
    for (size_t i = 0; i < sizeof header / sizeof *header; ++i)
        put_integer(writer, header[i]);
    for (size_t i = 0; i <= spline->count + spline->degree; ++i)
        put_real(writer, spline->knots[i]);
    for (size_t i = 0; i < spline->count; ++i)
        put_real(writer, spline->weights ? spline->weights[i] : 1);
    for (size_t i = 0; i < spline->count; ++i)
        put_vector(writer, vec3_load(spline->points + 3 * i));
    put_real(writer, spline->knots[spline->degree]);
    put_real(writer, spline->knots[spline->count]);
    put_vector(writer, normal);
    (void)end_entity(writer, (entry){.type = IGES_NURBS_CURVE});
}

static void extend_reach(iges_writer *writer, vec3 point)
{
    writer->reach = greater(greater(writer->reach, fabs(point.x)), greater(fabs(point.y), fabs(point.z)));
}

static void write_curve(iges_writer *writer, const ssi_result *result, const ssi_graph_curve *curve)
{
    const box3 box = ssi_spline_box(&curve->curve);
    extend_reach(writer, box.low);
    extend_reach(writer, box.high);
    if (curve->shape.type == SSI_SHAPE_LINE)
        write_line(writer, vec3_load(ssi_result_vertex(result, curve->start)->xyz),
                   vec3_load(ssi_result_vertex(result, curve->end)->xyz));
    else if (curve->shape.type == SSI_SHAPE_CIRCLE)
        write_arc(writer, &curve->shape, curve->start == curve->end);
    else
        write_nurbs(writer, &curve->curve, curve->start == curve->end);
}

static void write_pair(iges_writer *writer, const ssi_finding *pair)
{
    const ssi_result *result = pair->result;
    if (ssi_result_coverage(result) != SSI_COVERAGE_COMPLETE) {
        char text[2 * IGES_LINE_WIDTH];
        (void)snprintf(text, sizeof text, "Pair %zu, %zu is %s: curves may be missing.", pair->a, pair->b,
                       ssi_coverage_name(ssi_result_coverage(result)));
        add_line(&writer->start, 'S', text);
    }
    for (size_t i = 0; i < ssi_result_curve_count(result) && !writer->parameters.lines.failed; ++i)
        write_curve(writer, result, ssi_result_curve(result, i));
    for (size_t i = 0; i < ssi_result_vertex_count(result); ++i) {
        const ssi_graph_vertex *vertex = ssi_result_vertex(result, i);
        extend_reach(writer, vec3_load(vertex->xyz));
        if (vertex->kind == SSI_VERTEX_TOUCH)
            write_point(writer, vec3_load(vertex->xyz));
    }
}

/* The standard demands a date. It is fixed, so that one result always gives the same bytes. */
static void write_global(iges_writer *writer, double tolerance)
{
    static const char date[] = "15H19700101.000000";
    char text[2 * IGES_LINE_WIDTH];
    (void)snprintf(text, sizeof text, "1H,,1H;,6Hcurves,6Hcurves,3Hssi,%zuH%s,32,38,6,308,15,",
                   strlen(ssi_version()), ssi_version());
    add_line(&writer->global, 'G', text);
    (void)snprintf(text, sizeof text, "6Hcurves,1.0,2,2HMM,1,1.0,%s,", date);
    add_line(&writer->global, 'G', text);
    (void)snprintf(text, sizeof text, "%.6E,%.6E,,,11,0,%s;", tolerance, writer->reach, date);
    add_line(&writer->global, 'G', text);
}

void ssi_iges_write_pairs(const ssi_finding *pairs, size_t count, double tolerance, byte_buffer *contents)
{
    iges_writer writer = {.tolerance = tolerance,
                          .directory.lines.hook = contents->hook,
                          .parameters.lines.hook = contents->hook};
    add_line(&writer.start, 'S', "Intersection curves written by ssi.");
    for (size_t i = 0; i < count && !writer.parameters.lines.failed; ++i) {
        write_pair(&writer, &pairs[i]);
        watch_progress(contents->hook, i + 1, count);
    }
    write_global(&writer, tolerance);
    section_text *const sections[] = {&writer.start, &writer.global, &writer.directory, &writer.parameters};
    for (size_t i = 0; i < sizeof sections / sizeof(section_text *); ++i) {
        byte_buffer *lines = &sections[i]->lines;
        contents->failed |= lines->failed;
        if (lines->size > 0)
            ssi_buffer_append(contents, lines->bytes, lines->size);
        ssi_buffer_release(lines);
    }
    ssi_buffer_print(contents, "S%7zuG%7zuD%7zuP%7zu%40sT%7d\n", writer.start.count, writer.global.count,
                     writer.directory.count, writer.parameters.count, "", 1);
}
