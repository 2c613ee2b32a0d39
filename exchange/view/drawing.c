#include "exchange/view/drawing.h"

#include "exchange/view/describe.h"
#include "exchange/view/plot.h"
#include "kernel/base/box_tree.h"

/* A chord of this share of the model's diagonal strays by a quarter of a pixel at twice the plot's size. */
static const double CHORD_SHARE = 3e-4;
static const double GREATEST_TURN = 0.25;

/* A normal whose cosine with the line of sight is below this is seen edge on, but for round-off. */
static const double EDGE_ON = 1e-6;

static const double PIXELS_PER_SAMPLE = 0.5;

#define ROOT_2 1.4142135623730951
#define ROOT_6 2.449489742783178

static const struct {
    const char *title;
    plot_frame frame;
} views[DRAWING_VIEWS] = {
    {"top", {.across = {1, 0, 0}, .up = {0, 1, 0}, .labels = {"x", "y"}}},
    {NULL, {.across = {1 / ROOT_2, 1 / ROOT_2, 0}, .up = {-1 / ROOT_6, 1 / ROOT_6, 2 / ROOT_6}}},
    {"front", {.across = {1, 0, 0}, .up = {0, 0, 1}, .labels = {"x", "z"}}},
    {"right", {.across = {0, 1, 0}, .up = {0, 0, 1}, .labels = {"y", "z"}}},
};

typedef struct sight {
    const model_drawing *drawing;
    plot paper;
    vec3 toward; /* The eye. */
    const ssi_triangles *mesh;
    box_tree triangles; /* Their boxes in the view, with z towards the eye. */
    vec3 probe;         /* In the view: the point that is being tested. */
    vec3 pen;           /* Where the path that is being written ends. */
} sight;

static vec3 in_view(const sight *view, vec3 point)
{
    return (vec3){dot(point, view->paper.frame.across), dot(point, view->paper.frame.up),
                  dot(point, view->toward)};
}

static vec3 corner_of(const sight *view, size_t triangle, size_t corner)
{
    return in_view(view,
                   vec3_load(view->mesh->points + 3 * (size_t)view->mesh->corners[3 * triangle + corner]));
}

static bool index_triangles(sight *view, arena *memory)
{
    const size_t count = view->mesh->triangle_count;
    box3 *boxes = ssi_arena_take(memory, count + 1, sizeof *boxes);
    for (size_t i = 0; boxes && i < count; ++i)
        boxes[i] = box_with_point(box_with_point(box_of_point(corner_of(view, i, 0)), corner_of(view, i, 1)),
                                  corner_of(view, i, 2));
    return boxes &&
           ssi_box_tree_build_watched(view->paper.contents->hook, memory, boxes, count, &view->triangles);
}

/* A triangle's sides count as part of it, so that nothing shows between two triangles. */
static bool misses_probe(void *user, size_t triangle)
{
    const sight *view = user;
    const vec3 a = sub(corner_of(view, triangle, 0), view->probe),
               b = sub(corner_of(view, triangle, 1), view->probe),
               c = sub(corner_of(view, triangle, 2), view->probe), normal = cross(sub(b, a), sub(c, a));
    if (!(normal.z * normal.z > EDGE_ON * EDGE_ON * dot(normal, normal)))
        return true;
    const double weights[] = {cross(b, c).z / normal.z, cross(c, a).z / normal.z, cross(a, b).z / normal.z};
    return lesser(weights[0], lesser(weights[1], weights[2])) < -EDGE_ON ||
           weights[0] * a.z + weights[1] * b.z + weights[2] * c.z < 0;
}

/* The triangles stray from the faces, so one hides a point only if it lies a chord in front. */
static bool shows(sight *view, vec3 point)
{
    view->probe = add(in_view(view, point), (vec3){0, 0, view->drawing->chord});
    const box3 ray = {view->probe, {view->probe.x, view->probe.y, HUGE_VAL}};
    return ssi_box_tree_find(&view->triangles, box_grown(ray, EDGE_ON * view->drawing->chord), misses_probe,
                             view);
}

static void draw_stroke(sight *view, vec3 from, vec3 to)
{
    const bool joined = from.x == view->pen.x && from.y == view->pen.y && from.z == view->pen.z;
    const vec3 ends[] = {from, to};
    ssi_plot_polyline(&view->paper, (polyline){ends + joined, joined ? 1 : 2}, false, joined);
    view->pen = to;
}

/* Draws the parts of a segment that show once it is moved by `lift`. */
static void draw_visible(sight *view, vec3 from, vec3 to, vec3 lift)
{
    const vec3 span = in_view(view, sub(to, from));
    const double pixels = lesser(view->paper.scale[0] * hypot(span.x, span.y), PLOT_WIDTH + PLOT_HEIGHT);
    const size_t samples = 1 + (size_t)(pixels / PIXELS_PER_SAMPLE);
    byte_buffer *contents = view->paper.contents;
    contents->failed |= !watch_goes_on(contents->hook, 50 * samples);
    for (size_t i = 0, first = 0; i <= samples && !contents->failed; ++i) {
        if (i < samples && shows(view, add(lerp(from, to, ((double)i + 0.5) / (double)samples), lift)))
            continue;
        if (i > first)
            draw_stroke(view, first == 0 ? from : lerp(from, to, (double)first / (double)samples),
                        i == samples ? to : lerp(from, to, (double)i / (double)samples));
        first = i + 1;
    }
}

static void draw_edges(sight *view, bool only_visible)
{
    const ssi_model *model = view->drawing->model;
    for (size_t i = 0; i < ssi_model_edge_count(model) && !view->paper.contents->failed; ++i) {
        const ssi_edge_mesh *line = ssi_tessellation_edge(view->drawing->tessellation, i);
        for (size_t k = 1; k < line->count && !ssi_view_is_seam(ssi_model_edge(model, i)); ++k) {
            const vec3 from = vec3_load(view->mesh->points + 3 * (size_t)line->vertices[k - 1]),
                       to = vec3_load(view->mesh->points + 3 * (size_t)line->vertices[k]);
            if (only_visible)
                draw_visible(view, from, to, (vec3){0, 0, 0});
            else
                draw_stroke(view, from, to);
        }
    }
}

/* An outline is where the normal, interpolated over a triangle, is at right angles to the line of sight. The
 * next triangle may hide it, so it is tested just off the surface, on either side. */
static void draw_outline(sight *view, const ssi_face_mesh *face, const uint32_t corners[3], bool only_visible)
{
    vec3 ends[2], normal = {0, 0, 0};
    size_t found = 0;
    for (size_t k = 0; k < 3 && found < 2; ++k) {
        const size_t a = 3 * (size_t)corners[k], b = 3 * (size_t)corners[(k + 1) % 3];
        const double at_a = dot(vec3_load(face->normals + a), view->toward) - EDGE_ON,
                     at_b = dot(vec3_load(face->normals + b), view->toward) - EDGE_ON;
        if ((at_a > 0) == (at_b > 0))
            continue;
        const double share = at_a / (at_a - at_b);
        ends[found++] =
            lerp(vec3_load(face->triangles.points + a), vec3_load(face->triangles.points + b), share);
        normal = lerp(vec3_load(face->normals + a), vec3_load(face->normals + b), share);
    }
    if (found == 2 && !only_visible)
        draw_stroke(view, ends[0], ends[1]);
    for (int side = -1; found == 2 && only_visible && side <= 1; side += 2)
        draw_visible(view, ends[0], ends[1], scale(normal, 2 * side * view->drawing->chord));
}

static void draw_lines(sight *view, bool only_visible)
{
    byte_buffer *contents = view->paper.contents;
    view->pen = (vec3){NAN, NAN, NAN};
    ssi_buffer_print(contents, "<path class=\"%s\" d=\"", only_visible ? "visible" : "behind");
    draw_edges(view, only_visible);
    for (size_t i = 0; i < ssi_model_face_count(view->drawing->model) && !contents->failed; ++i) {
        const ssi_face_mesh *face = ssi_tessellation_face(view->drawing->tessellation, i);
        for (size_t k = 0; k < face->triangles.triangle_count; ++k)
            draw_outline(view, face, face->triangles.corners + 3 * k, only_visible);
    }
    ssi_buffer_print(contents, "\"/>\n");
}

/* The three views along the axes have one scale. */
static plot_frame frame_of_view(const model_drawing *drawing, size_t index)
{
    plot_frame frame = views[index].frame;
    const ssi_triangles *mesh = ssi_tessellation_triangles(drawing->tessellation);
    for (size_t i = 0; i < mesh->vertex_count; ++i) {
        const vec3 at = ssi_plot_project(&frame, vec3_load(mesh->points + 3 * i));
        frame.box = i == 0 ? box_of_point(at) : box_with_point(frame.box, at);
    }
    if (frame.labels[0]) {
        double low[3], high[3];
        ssi_model_box(drawing->model, low, high);
        const vec3 size = sub(vec3_load(high), vec3_load(low)),
                   middle = lerp(frame.box.low, frame.box.high, 0.5),
                   half = {greater(size.x, size.y) / 2, greater(size.y, size.z) / 2, 0};
        frame.box = (box3){sub(middle, half), add(middle, half)};
    }
    return frame;
}

ssi_status ssi_drawing_prepare(const ssi_model *model, const ssi_options *options, model_drawing *drawing,
                               ssi_error *error)
{
    double low[3], high[3];
    ssi_model_box(model, low, high);
    *drawing =
        (model_drawing){model, .chord = CHORD_SHARE * box_diagonal((box3){vec3_load(low), vec3_load(high)})};
    const ssi_status status =
        ssi_tessellate(model, drawing->chord, GREATEST_TURN, options, &drawing->tessellation, error);
    return drawing->tessellation ? SSI_OK
                                 : status; /* A mesh that misses its tolerance still makes a picture. */
}

void ssi_drawing_append_view(const model_drawing *drawing, size_t index, byte_buffer *contents)
{
    const plot_frame frame = frame_of_view(drawing, index);
    sight view = {drawing, ssi_plot_begin(contents, frame), cross(frame.across, frame.up),
                  .mesh = ssi_tessellation_triangles(drawing->tessellation)};
    if (frame.labels[0])
        ssi_buffer_print(contents, "%s", views[index].title);
    else
        ssi_view_append_summary(drawing->model, contents);
    ssi_plot_end_heading(&view.paper);
    arena memory = ssi_arena_create(NULL);
    contents->failed |= !index_triangles(&view, &memory);
    if (frame.labels[0])
        draw_lines(&view, false);
    draw_lines(&view, true);
    ssi_arena_release(&memory);
    ssi_plot_end(&view.paper);
}
