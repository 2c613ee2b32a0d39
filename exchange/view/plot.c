#include "exchange/view/plot.h"

#include <string.h>

/* The frame's place in the plot, which leaves room for the heading and the labels. */
static const double FRAME_LOW[2] = {58, 30}, FRAME_SIZE[2] = {PLOT_WIDTH - 58 - 14, PLOT_HEIGHT - 30 - 28};

plot_frame ssi_plot_domain(const double domain[2][2])
{
    return (plot_frame){.across = {1, 0, 0},
                        .up = {0, 1, 0},
                        .labels = {"u", "v"},
                        .box = {{domain[0][0], domain[1][0], 0}, {domain[0][1], domain[1][1], 0}}};
}

vec3 ssi_plot_project(const plot_frame *frame, vec3 point)
{
    const vec3 offset = sub(point, frame->origin);
    return (vec3){dot(offset, frame->across), dot(offset, frame->up), 0};
}

/* Widens a box about its middle: to the frame's proportions for a true shape, and in any case from nothing.
 */
static box3 widened(box3 box, bool true_shape)
{
    const double margin = 1.06;
    const vec3 middle = lerp(box.low, box.high, 0.5);
    vec3 half = sub(box.high, middle);
    if (true_shape) {
        const double share = margin * greater(half.x / FRAME_SIZE[0], half.y / FRAME_SIZE[1]);
        half = (vec3){share * FRAME_SIZE[0], share * FRAME_SIZE[1], 0};
    }
    if (!(half.x > 0 && half.y > 0))
        return (box3){sub(middle, (vec3){1, 1, 0}), add(middle, (vec3){1, 1, 0})};
    return true_shape ? (box3){sub(middle, half), add(middle, half)} : box;
}

/* Round-off beside the size of the box would print as noise. */
static double tidied(double value, double size)
{
    return fabs(value) < 1e-6 * size ? 0 : value;
}

static void label_axes(const plot *drawing)
{
    const box3 box = drawing->frame.box;
    const vec3 size = sub(box.high, box.low);
    const double left = FRAME_LOW[0], right = left + FRAME_SIZE[0], top = FRAME_LOW[1],
                 bottom = top + FRAME_SIZE[1];
    const struct {
        double x, y, value;
        const char *anchor;
    } ticks[] = {{left, bottom + 17, tidied(box.low.x, size.x), "start"},
                 {right, bottom + 17, tidied(box.high.x, size.x), "end"},
                 {left - 7, bottom, tidied(box.low.y, size.y), "end"},
                 {left - 7, top + 9, tidied(box.high.y, size.y), "end"}};
    for (size_t i = 0; i < sizeof ticks / sizeof *ticks; ++i)
        ssi_buffer_print(drawing->contents, "<text x=\"%g\" y=\"%g\" text-anchor=\"%s\">%.4g</text>",
                         ticks[i].x, ticks[i].y, ticks[i].anchor, ticks[i].value);
    ssi_buffer_print(drawing->contents,
                     "<text x=\"%g\" y=\"%g\">%s</text><text x=\"%g\" y=\"%g\">%s</text>\n",
                     (left + right) / 2, bottom + 17, drawing->frame.labels[0], left - 14, (top + bottom) / 2,
                     drawing->frame.labels[1]);
}

plot ssi_plot_begin(byte_buffer *contents, plot_frame frame)
{
    const box3 box = frame.box = widened(frame.box, frame.true_shape);
    plot drawing = {
        contents, frame,
        .scale = {FRAME_SIZE[0] / (box.high.x - box.low.x), -FRAME_SIZE[1] / (box.high.y - box.low.y)}};
    drawing.shift[0] = FRAME_LOW[0] - drawing.scale[0] * box.low.x;
    drawing.shift[1] = FRAME_LOW[1] - drawing.scale[1] * box.high.y;
    ssi_buffer_print(contents, "<svg width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\">", PLOT_WIDTH,
                     PLOT_HEIGHT, PLOT_WIDTH, PLOT_HEIGHT);
    ssi_buffer_print(contents, "<rect class=\"frame\" x=\"%g\" y=\"%g\" width=\"%g\" height=\"%g\"/>\n",
                     FRAME_LOW[0], FRAME_LOW[1], FRAME_SIZE[0], FRAME_SIZE[1]);
    label_axes(&drawing);
    ssi_buffer_print(contents, "<text class=\"heading\" x=\"%g\" y=\"%g\">", FRAME_LOW[0], FRAME_LOW[1] - 10);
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
