#include "tests/exchange/iges/drawing.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

int ssi_draw(drawing *file, const char *format, ...)
{
    ck_assert_int_lt(file->count, MOST_ENTITIES);
    va_list arguments;
    va_start(arguments, format);
    const int size = vsnprintf(file->text + file->used, sizeof file->text - file->used, format, arguments);
    va_end(arguments);
    file->entities[file->count] = (drawn_entity){.start = file->used};
    file->used += (size_t)size + 1;
    ck_assert_uint_lt(file->used, sizeof file->text);
    return 2 * file->count++ + 1;
}

int ssi_draw_form(drawing *file, int entity, int form)
{
    file->entities[entity / 2].form = form;
    return entity;
}

int ssi_draw_transform(drawing *file, int entity, int matrix)
{
    file->entities[entity / 2].transform = matrix;
    return entity;
}

int ssi_draw_dependent(drawing *file, int entity)
{
    file->entities[entity / 2].dependent = true;
    return entity;
}

int ssi_draw_sheet(drawing *file, double width, double height)
{
    return ssi_draw(file, "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,%g,0,0,0,%g,0,%g,%g,0,0,1,0,1",
                    width, height, width, height);
}

int ssi_draw_rectangle(drawing *file, double left, double bottom, double right, double top)
{
    const double x[] = {left, right, right, left, left}, y[] = {bottom, bottom, top, top, bottom};
    int sides[4];
    for (int i = 0; i < 4; ++i)
        sides[i] = ssi_draw(file, "110,%.17g,%.17g,0,%.17g,%.17g,0", x[i], y[i], x[i + 1], y[i + 1]);
    return ssi_draw(file, "102,4,%d,%d,%d,%d", sides[0], sides[1], sides[2], sides[3]);
}

int ssi_draw_circle(drawing *file, double x, double y, double radius)
{
    return ssi_draw(file, "100,0,%g,%g,%g,%g,%g,%g", x, y, x + radius, y, x + radius, y);
}

int ssi_draw_trimmed(drawing *file, int surface, int pcurve, int curve)
{
    const int loop = ssi_draw(file, "142,0,%d,%d,%d,0", surface, pcurve, curve);
    return ssi_draw(file, "144,%d,1,0,%d", surface, loop);
}

/* Bit i of a corner's number says that its coordinate i is high. Edge 4 i + j runs along axis i. */
static int edge_start(int edge)
{
    const int axis = edge / 4;
    return (edge % 2 << (axis + 1) % 3) + (edge % 4 / 2 << (axis + 2) % 3);
}

static int draw_cube_edges(drawing *file, const double ends[2])
{
    byte_buffer vertices = {0}, edges = {0};
    for (int corner = 0; corner < 8; ++corner)
        ssi_buffer_print(&vertices, ",%g,%g,%g", ends[corner % 2], ends[corner / 2 % 2], ends[corner / 4]);
    const int list = ssi_draw(file, "502,8%s", vertices.bytes);
    for (int edge = 0; edge < 12; ++edge) {
        const int from = edge_start(edge), to = from + (1 << edge / 4);
        const int line = ssi_draw(file, "110,%g,%g,%g,%g,%g,%g", ends[from % 2], ends[from / 2 % 2],
                                  ends[from / 4], ends[to % 2], ends[to / 2 % 2], ends[to / 4]);
        ssi_buffer_print(&edges, ",%d,%d,%d,%d,%d", line, list, from + 1, list, to + 1);
    }
    const int result = ssi_draw(file, "504,12%s", edges.bytes);
    ssi_buffer_release(&vertices);
    ssi_buffer_release(&edges);
    return result;
}

/* Both faces across an axis have planes whose normals point along it, so the low one is reversed. */
int ssi_draw_cube_shell(drawing *file, double low, double high)
{
    const double ends[] = {low, high};
    const int edges = draw_cube_edges(file, ends);
    byte_buffer faces = {0};
    for (int i = 0; i < 6; ++i) {
        const int axis = i / 2, side = i % 2, along_u = 4 * ((axis + 1) % 3) + 1,
                  along_v = 4 * ((axis + 2) % 3) + 1;
        const int origin = ssi_draw(file, "116,%g,%g,%g", ends[side], ends[side], ends[side]);
        const int normal = ssi_draw(file, "123,%d,%d,%d", axis == 0, axis == 1, axis == 2);
        const int plane = ssi_draw(file, "190,%d,%d", origin, normal);
        const int loop =
            ssi_draw(file, "508,4,0,%d,%d,1,0,0,%d,%d,1,0,0,%d,%d,0,0,0,%d,%d,0,0", edges, along_u + 2 * side,
                     edges, along_v + side + 2, edges, along_u + 2 * side + 1, edges, along_v + side);
        ssi_buffer_print(&faces, ",%d,%d", ssi_draw(file, "510,%d,1,1,%d", plane, loop), side);
    }
    const int shell = ssi_draw_form(file, ssi_draw(file, "514,6%s", faces.bytes), 1);
    ssi_buffer_release(&faces);
    return shell;
}

/* Lines break after a comma where they can. Returns their count. */
static int print_parameters(byte_buffer *section, const char *text, int owner, int first_line)
{
    int lines = 0;
    for (bool last = false; !last; ++lines) {
        size_t size = strlen(text);
        last = size < 64;
        for (size = last ? size : 64; !last && size > 1 && text[size - 1] != ',';)
            --size;
        ssi_buffer_print(section, "%.*s%-*s%8dP%7d\n", (int)size, text, 64 - (int)size, last ? ";" : "",
                         owner, first_line + lines);
        text += size;
    }
    return lines;
}

byte_buffer ssi_drawing_text(const drawing *file)
{
    byte_buffer text = {0}, global = {0}, parameters = {0};
    ssi_buffer_print(&text, "%-72sS%7d\n", "A test.", 1);
    if (file->global)
        ssi_buffer_print(&global, "%s", file->global);
    else
        ssi_buffer_print(&global, ",,4Htest,4Htest,3Hssi,1H1,32,38,6,308,15,,1.0,%s,1,1.0,,1D-6,100.0;",
                         file->unit ? file->unit : "2,2HMM");
    int global_lines = 0, lines = 0;
    for (size_t at = 0; at < global.size; at += 72)
        ssi_buffer_print(&text, "%-72.72sG%7d\n", global.bytes + at, ++global_lines);
    for (int i = 0; i < file->count; ++i) {
        const drawn_entity *entity = &file->entities[i];
        const long type = strtol(file->text + entity->start, NULL, 10);
        const int count = print_parameters(&parameters, file->text + entity->start, 2 * i + 1, lines + 1);
        ssi_buffer_print(&text, "%8ld%8d%40d%8s0%d0%d0%d00D%7d\n", type, lines + 1, entity->transform, "",
                         entity->blanked, entity->dependent, entity->use, 2 * i + 1);
        ssi_buffer_print(&text, "%8ld%24d%8d%32sD%7d\n", type, count, entity->form, "", 2 * i + 2);
        lines += count;
    }
    ssi_buffer_print(&text, "%sS%7dG%7dD%7dP%7d%40sT%7d\n", lines ? parameters.bytes : "", 1, global_lines,
                     2 * file->count, lines, "", 1);
    ssi_buffer_release(&global);
    ssi_buffer_release(&parameters);
    return text;
}

ssi_model *ssi_drawing_read(const drawing *file)
{
    byte_buffer text = ssi_drawing_text(file);
    ssi_model *model = NULL;
    ssi_error error = {0};
    const ssi_status status = ssi_iges_read(&text, NULL, NULL, &model, &error);
    ck_assert_msg(status == SSI_OK, "%s", error.message);
    ssi_buffer_release(&text);
    const ssi_status check = ssi_model_check(model, &error);
    ck_assert_msg(check == SSI_OK, "%s", error.message);
    return model;
}

void ssi_drawing_assert_area(const drawing *file, double area)
{
    ssi_model *model = ssi_drawing_read(file);
    assert_near(ssi_model_area(model), area);
    ssi_model_free(model);
}

void ssi_drawing_assert_box(const drawing *file, vec3 low, vec3 high)
{
    ssi_model *model = ssi_drawing_read(file);
    double from[3], to[3];
    ssi_model_box(model, from, to);
    ck_assert_msg(distance(vec3_load(from), low) + distance(vec3_load(to), high) <=
                      1e-5 * distance(low, high),
                  "the box is (%g, %g, %g) to (%g, %g, %g)", from[0], from[1], from[2], to[0], to[1], to[2]);
    ssi_model_free(model);
}

void ssi_drawing_assert_text_refused(const byte_buffer *text, const char *part)
{
    ssi_model *model = NULL;
    ssi_error error = {0};
    ck_assert_int_eq(ssi_iges_read(text, NULL, NULL, &model, &error), SSI_BAD_INPUT);
    ck_assert_ptr_null(model);
    assert_contains(error.message, part);
}

void ssi_drawing_assert_refused(const drawing *file, const char *part)
{
    byte_buffer text = ssi_drawing_text(file);
    ssi_drawing_assert_text_refused(&text, part);
    ssi_buffer_release(&text);
}
