#include "exchange/view/plot.h"

#include <string.h>

/* The frame's place in the plot, which leaves room for the heading and the labels. */
static const double FRAME_LOW[2] = {58, 30}, FRAME_SIZE[2] = {PLOT_WIDTH - 58 - 14, PLOT_HEIGHT - 30 - 34};

/* A more slender domain is stretched, or nothing could be seen in it. */
static const double GREATEST_ASPECT = 16;

enum {
    SPEED_SAMPLES = 4, /* Along each parameter. */
    MOST_TICKS = 8,
    ROOM_FOR_TWO_LABELS = 110
};

plot_frame ssi_plot_domain(const ssi_face *face)
{
    const box3 box = {{face->domain[0][0], face->domain[1][0], 0},
                      {face->domain[0][1], face->domain[1][1], 0}};
    const vec3 size = sub(box.high, box.low);
    double lengths[2] = {0, 0};
    for (int i = 0; i < SPEED_SAMPLES; ++i) {
        for (int k = 0; k < SPEED_SAMPLES; ++k) {
            double point[3], du[3], dv[3];
            ssi_surface_evaluate(face->surface, box.low.x + size.x * (i + 0.5) / SPEED_SAMPLES,
                                 box.low.y + size.y * (k + 0.5) / SPEED_SAMPLES, point, du, dv);
            lengths[0] += size.x * norm(vec3_load(du));
            lengths[1] += size.y * norm(vec3_load(dv));
        }
    }
    return (plot_frame){.across = {1, 0, 0},
                        .up = {0, 1, 0},
                        .labels = {"u", "v"},
                        .box = box,
                        .aspect = fmin(fmax(lengths[0] / lengths[1], 1 / GREATEST_ASPECT), GREATEST_ASPECT)};
}

vec3 ssi_plot_project(const plot_frame *frame, vec3 point)
{
    const vec3 offset = sub(point, frame->origin);
    return (vec3){dot(offset, frame->across), dot(offset, frame->up), 0};
}

/* Widens a box about its middle: to the frame's proportions for lengths in space, and in any case from
 * nothing.
 */
static box3 widened(box3 box, bool in_space)
{
    const double margin = 1.1;
    const vec3 middle = lerp(box.low, box.high, 0.5);
    vec3 half = sub(box.high, middle);
    if (in_space) {
        const double share = margin * greater(half.x / FRAME_SIZE[0], half.y / FRAME_SIZE[1]);
        half = (vec3){share * FRAME_SIZE[0], share * FRAME_SIZE[1], 0};
    }
    if (!(half.x > 0 && half.y > 0))
        half = (vec3){FRAME_SIZE[0] / FRAME_SIZE[1], 1, 0};
    else if (!in_space)
        return box;
    return (box3){sub(middle, half), add(middle, half)};
}

/* Round-off beside the size of the box would print as noise. */
static double tidied(double value, double size)
{
    return fabs(value) < 1e-6 * size ? 0 : value;
}

static void write_number(const plot *drawing, double x, double y, const char *anchor, int digits,
                         double value)
{
    ssi_buffer_print(drawing->contents, "<text x=\"%g\" y=\"%g\" text-anchor=\"%s\">%.*g</text>", x, y,
                     anchor, digits, value);
}

static void write_word(const plot *drawing, double x, double y, const char *word)
{
    ssi_buffer_print(drawing->contents, "<text class=\"axis\" x=\"%g\" y=\"%g\">%s</text>\n", x, y, word);
}

/* `area` is the frame on the paper, where y runs down. */
static void label_domain(const plot *drawing, box3 area)
{
    const box3 box = drawing->frame.box;
    const vec3 size = sub(box.high, box.low), middle = lerp(area.low, area.high, 0.5);
    const bool narrow = area.high.x - area.low.x < ROOM_FOR_TWO_LABELS;
    write_number(drawing, area.low.x, area.high.y + 17, narrow ? "end" : "start", 4,
                 tidied(box.low.x, size.x));
    write_number(drawing, area.high.x, area.high.y + 17, narrow ? "start" : "end", 4,
                 tidied(box.high.x, size.x));
    write_number(drawing, area.low.x - 7, area.high.y, "end", 4, tidied(box.low.y, size.y));
    write_number(drawing, area.low.x - 7, area.low.y + 9, "end", 4, tidied(box.high.y, size.y));
    write_word(drawing, middle.x, area.high.y + 17, drawing->frame.labels[0]);
    write_word(drawing, area.high.x + 8, middle.y + 3, drawing->frame.labels[1]);
}

/* 1, 2 or 5 times a power of ten, of which from 3 to MOST_TICKS fill a length. */
static double round_step(double length)
{
    const double least = length / MOST_TICKS, power = pow(10, floor(log10(least)));
    return power * (least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

static void draw_grid(const plot *drawing, box3 area)
{
    const box3 box = drawing->frame.box;
    const double step = round_step(box.high.x - box.low.x);
    byte_buffer *contents = drawing->contents;
    for (int i = 0; i < MOST_TICKS; ++i) {
        const double u = (ceil(box.low.x / step) + i) * step, v = (ceil(box.low.y / step) + i) * step;
        const double x = drawing->shift[0] + drawing->scale[0] * u,
                     y = drawing->shift[1] + drawing->scale[1] * v;
        if (u < box.high.x) {
            ssi_buffer_print(contents, "<path class=\"grid\" d=\"M%g %gV%g\"/>", x, area.low.y, area.high.y);
            write_number(drawing, x, area.high.y + 14, "middle", 7, u);
        }
        if (y > area.low.y + 4) { /* The name of the axis stands just above. */
            ssi_buffer_print(contents, "<path class=\"grid\" d=\"M%g %gH%g\"/>", area.low.x, y, area.high.x);
            write_number(drawing, area.low.x - 5, y + 4, "end", 7, v);
        }
    }
    write_word(drawing, area.high.x + 8, area.high.y + 2, drawing->frame.labels[0]);
    write_word(drawing, area.low.x - 10, area.low.y - 8, drawing->frame.labels[1]);
    const double bar = step * drawing->scale[0], level = area.high.y + 23;
    ssi_buffer_print(contents, "<path class=\"bar\" d=\"M%g %gv3h%gv-3\"/>", area.high.x - bar, level - 1,
                     bar);
    write_number(drawing, area.high.x - bar - 5, level + 4, "end", 7, step);
}

plot ssi_plot_begin(byte_buffer *contents, plot_frame frame)
{
    const bool in_space = frame.aspect == 0;
    const box3 box = frame.box = widened(frame.box, in_space);
    const vec3 size = {in_space ? FRAME_SIZE[0] : lesser(FRAME_SIZE[0], FRAME_SIZE[1] * frame.aspect),
                       in_space ? FRAME_SIZE[1] : lesser(FRAME_SIZE[1], FRAME_SIZE[0] / frame.aspect), 0};
    const vec3 corner = {FRAME_LOW[0], FRAME_LOW[1], 0};
    plot drawing = {contents, frame,
                    .scale = {size.x / (box.high.x - box.low.x), -size.y / (box.high.y - box.low.y)}};
    drawing.shift[0] = corner.x - drawing.scale[0] * box.low.x;
    drawing.shift[1] = corner.y - drawing.scale[1] * box.high.y;
    ssi_buffer_print(contents, "<svg width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\">", PLOT_WIDTH,
                     PLOT_HEIGHT, PLOT_WIDTH, PLOT_HEIGHT);
    if (frame.labels[0]) {
        (in_space ? draw_grid : label_domain)(&drawing, (box3){corner, add(corner, size)});
        ssi_buffer_print(contents, "<rect class=\"frame\" x=\"%g\" y=\"%g\" width=\"%g\" height=\"%g\"/>\n",
                         corner.x, corner.y, size.x, size.y);
    }
    ssi_buffer_print(contents, "<text class=\"heading\" x=\"%g\" y=\"%g\">", corner.x, corner.y - 10);
    return drawing;
}

void ssi_plot_end_heading(const plot *drawing)
{
    ssi_buffer_print(drawing->contents, "</text>\n");
}

void ssi_plot_end(const plot *drawing)
{
    ssi_buffer_print(drawing->contents, "</svg>");
}

void ssi_plot_polyline(const plot *drawing, polyline line, bool reversed, bool joined)
{
    for (size_t i = 0; i < line.count && !drawing->contents->failed; ++i) {
        const vec3 at = ssi_plot_project(&drawing->frame, line.corners[reversed ? line.count - 1 - i : i]);
        ssi_buffer_print(drawing->contents, "%c%.7g %.7g", i > 0 || joined ? 'L' : 'M',
                         drawing->shift[0] + drawing->scale[0] * at.x,
                         drawing->shift[1] + drawing->scale[1] * at.y);
    }
}

/* The curve is flattened at the plot's scales, as a domain may be far longer than it is wide. */
void ssi_plot_spline(const plot *drawing, const ssi_spline *spline, bool reversed, bool joined)
{
    if (drawing->contents->failed)
        return;
    arena memory = ssi_arena_create(NULL);
    double *points = ssi_arena_take(&memory, spline->count, 2 * sizeof *points);
    for (size_t i = 0; points && i < spline->count; ++i) {
        double point[3] = {0};
        memcpy(point, spline->points + i * spline->dimension, spline->dimension * sizeof *point);
        const vec3 at = ssi_plot_project(&drawing->frame, vec3_load(point));
        points[2 * i] = drawing->scale[0] * at.x;
        points[2 * i + 1] = drawing->scale[1] * at.y;
    }
    const ssi_spline scaled = {2, spline->degree, spline->count, spline->knots, points, spline->weights};
    const plot unscaled = {drawing->contents,
                           {.across = {1, 0, 0}, .up = {0, 1, 0}},
                           {1, 1},
                           {drawing->shift[0], drawing->shift[1]}};
    if (points)
        ssi_plot_polyline(&unscaled, ssi_flatten(&memory, &scaled), reversed, joined);
    drawing->contents->failed |= memory.failed;
    ssi_arena_release(&memory);
}
