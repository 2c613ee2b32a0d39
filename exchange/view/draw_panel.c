/* What a plot shows: a face's loops, the pairs that lie on it, and its tiles and pieces. */
#include "exchange/view/panels.h"
#include "exchange/view/plot.h"

enum {
    TILE_HUE_STEP = 137, /* Degrees. The golden angle keeps successive hues apart. */
    FULL_HUE = 360
};

/* Seen along a coordinate axis, with the other two as they are. */
static plot_frame frame_along_axis(size_t axis)
{
    static const vec3 axes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    static const char *const names[] = {"x", "y", "z"};
    const size_t x = axis == 0 ? 1 : 0, y = axis == 2 ? 1 : 2;
    return (plot_frame){.across = axes[x], .up = axes[y], .labels = {names[x], names[y]}};
}

static plot_frame plane_frame(const ssi_analytic *plane)
{
    for (size_t i = 0; i < 3; ++i) {
        if (plane->axis[(i + 1) % 3] == 0 && plane->axis[(i + 2) % 3] == 0)
            return frame_along_axis(i);
    }
    const vec3 across = vec3_load(plane->ref);
    return (plot_frame){vec3_load(plane->origin), across, cross(vec3_load(plane->axis), across),
                        .labels = {"u", "v"}};
}

/* A mesh has no domain, so it is seen along the axis on which it is thinnest. */
static plot_frame mesh_frame(const ssi_mesh *mesh)
{
    double low[3], high[3];
    ssi_mesh_box(mesh, low, high);
    size_t thinnest = 2;
    for (size_t i = 0; i < 2; ++i)
        thinnest = high[i] - low[i] < high[thinnest] - low[thinnest] ? i : thinnest;
    plot_frame frame = frame_along_axis(thinnest);
    frame.box = (box3){ssi_plot_project(&frame, vec3_load(low)), ssi_plot_project(&frame, vec3_load(high))};
    return frame;
}

/* Appends, for example, ": z = 2" or ": 0.75x - y = 2". The first coefficient is positive, and the largest 1.
 */
static void append_equation(const ssi_analytic *plane, byte_buffer *contents)
{
    const double largest = greater(fabs(plane->axis[0]), greater(fabs(plane->axis[1]), fabs(plane->axis[2])));
    double sign = 0;
    for (size_t i = 0; i < 3; ++i) {
        const double value = plane->axis[i] / largest;
        if (value == 0)
            continue;
        ssi_buffer_print(contents, "%s", sign == 0 ? ": " : sign * value < 0 ? " - " : " + ");
        if (fabs(value) != 1)
            ssi_buffer_print(contents, "%.4g", fabs(value));
        ssi_buffer_print(contents, "%c", "xyz"[i]);
        sign = sign == 0 ? copysign(1, value) : sign;
    }
    const double level = dot(vec3_load(plane->axis), vec3_load(plane->origin)) / largest;
    ssi_buffer_print(contents, " = %.7g", level == 0 ? 0 : sign * level);
}

static box3 box_with_result(box3 box, const plot_frame *frame, const ssi_result *result, arena *memory)
{
    for (size_t i = 0; i < ssi_result_vertex_count(result); ++i)
        box = box_with_point(box, ssi_plot_project(frame, vec3_load(ssi_result_vertex(result, i)->xyz)));
    for (size_t i = 0; i < ssi_result_curve_count(result); ++i) {
        const polyline line = ssi_flatten(memory, &ssi_result_curve(result, i)->curve);
        for (size_t k = 0; k < line.count; ++k)
            box = box_with_point(box, ssi_plot_project(frame, line.corners[k]));
    }
    return box;
}

box3 ssi_view_section_box(const ssi_findings *findings, arena *memory)
{
    box3 box = {{HUGE_VAL, HUGE_VAL, 0}, {-HUGE_VAL, -HUGE_VAL, 0}};
    for (size_t i = 0; i < findings->pair_count; ++i) {
        const plot_frame frame = plane_frame(findings->pairs[i].plane);
        box = box_with_result(box, &frame, findings->pairs[i].result, memory);
    }
    return box.low.x <= box.high.x ? box : box_of_point((vec3){0, 0, 0});
}

static void draw_loops(const plot *drawing, const ssi_face *face, const char *style)
{
    ssi_buffer_print(drawing->contents, "<path class=\"%s\" d=\"", style);
    for (const ssi_loop *loop = face->loops; loop < face->loops + face->loop_count; ++loop) {
        for (size_t i = 0; i < loop->count; ++i)
            ssi_plot_spline(drawing, &loop->coedges[i].pcurve, loop->coedges[i].reversed, i > 0);
        ssi_buffer_print(drawing->contents, "Z");
    }
    ssi_buffer_print(drawing->contents, "\"/>\n");
}

static void draw_pieces(const plot *drawing, const ssi_decomposition *parts)
{
    for (size_t i = 0; i < ssi_decomposition_piece_count(parts); ++i) {
        const ssi_piece *piece = ssi_decomposition_piece(parts, i);
        ssi_buffer_print(drawing->contents, "<path class=\"piece\" style=\"fill:hsl(%zu,60%%,%d%%)\" d=\"",
                         (210 + piece->tile * TILE_HUE_STEP) % FULL_HUE, i % 2 ? 80 : 87);
        ssi_plot_spline(drawing, &piece->right, false, false);
        ssi_plot_spline(drawing, &piece->left, true, true);
        ssi_buffer_print(drawing->contents, "Z\"><title>tile %zu, piece %zu</title></path>\n", piece->tile,
                         i);
    }
    for (size_t i = 0; i < ssi_decomposition_bisector_count(parts); ++i) {
        ssi_buffer_print(drawing->contents, "<path class=\"tile\" d=\"");
        ssi_plot_spline(drawing, &ssi_decomposition_bisector(parts, i)->curve, false, false);
        ssi_buffer_print(drawing->contents, "\"/>\n");
    }
}

static void draw_vertex(const plot *drawing, const ssi_result *result, size_t index, vec3 point)
{
    const char *kind = ssi_vertex_kind_name(ssi_result_vertex(result, index)->kind);
    ssi_buffer_print(drawing->contents, "<path class=\"vertex %s\" d=\"", kind);
    ssi_plot_polyline(drawing, (polyline){&point, 1}, false, false);
    ssi_buffer_print(drawing->contents, "h.0001\"><title>vertex %zu: %s</title></path>\n", index, kind);
}

static const ssi_spline *spline_on(const ssi_graph_curve *curve, size_t side, bool in_domain)
{
    return !in_domain ? &curve->curve : side == 0 ? &curve->on_a : &curve->on_b;
}

/* A vertex on a seam or pole has several places in a domain, so it is marked at the ends of the curves. */
static void draw_ends(const plot *drawing, const ssi_result *result, size_t side, bool in_domain)
{
    for (size_t i = 0; i < 2 * ssi_result_curve_count(result); ++i) {
        const ssi_graph_curve *curve = ssi_result_curve(result, i / 2);
        const ssi_spline *spline = spline_on(curve, side, in_domain);
        double point[3] = {0};
        ssi_spline_evaluate(spline, spline->knots[i % 2 ? spline->count : spline->degree], point, NULL);
        draw_vertex(drawing, result, i % 2 ? curve->end : curve->start, vec3_load(point));
    }
}

static void draw_touches(const plot *drawing, const ssi_result *result, size_t side, bool in_domain)
{
    for (size_t i = 0; i < ssi_result_vertex_count(result); ++i) {
        const ssi_graph_vertex *vertex = ssi_result_vertex(result, i);
        const double *uv = side == 0 ? vertex->on_a : vertex->on_b;
        if (vertex->kind == SSI_VERTEX_TOUCH)
            draw_vertex(drawing, result, i, in_domain ? (vec3){uv[0], uv[1], 0} : vec3_load(vertex->xyz));
    }
}

static void draw_unresolved(const plot *drawing, const ssi_unresolved *region, size_t side)
{
    const double(*box)[2] = side == 0 ? region->on_a : region->on_b;
    const vec3 corners[] = {{box[0][0], box[1][0], 0},
                            {box[0][1], box[1][0], 0},
                            {box[0][1], box[1][1], 0},
                            {box[0][0], box[1][1], 0}};
    ssi_buffer_print(drawing->contents, "<path class=\"unresolved\" d=\"");
    ssi_plot_polyline(drawing, (polyline){corners, 4}, false, false);
    ssi_buffer_print(drawing->contents, "Z\"><title>unresolved: ");
    ssi_view_append_text(drawing->contents, region->reason, TEXT_IN_MARKUP);
    ssi_buffer_print(drawing->contents, "</title></path>\n");
}

static void draw_side(const plot *drawing, const picture *view, pair_side side, bool in_domain)
{
    const ssi_result *result = view->findings.pairs[side.pair].result;
    ssi_buffer_print(drawing->contents, "<g data-pair=\"%zu\">\n", side.pair);
    for (size_t i = 0; in_domain && i < ssi_result_unresolved_count(result); ++i)
        draw_unresolved(drawing, ssi_result_unresolved(result, i), side.side);
    for (size_t i = 0; i < ssi_result_curve_count(result); ++i) {
        const ssi_graph_curve *curve = ssi_result_curve(result, i);
        const char *contact = ssi_contact_name(curve->contact);
        ssi_buffer_print(drawing->contents, "<path class=\"curve %s\" d=\"", contact);
        ssi_plot_spline(drawing, spline_on(curve, side.side, in_domain), false, false);
        ssi_buffer_print(drawing->contents, "\"><title>curve %zu: %s</title></path>\n", i, contact);
    }
    /* A section is a drawing of a shape, which a dot at every edge would hide. */
    if (!ssi_view_is_plane(view, side.operand))
        draw_ends(drawing, result, side.side, in_domain);
    draw_touches(drawing, result, side.side, in_domain);
    ssi_buffer_print(drawing->contents, "</g>\n");
}

static plot_frame frame_of(const picture *view, const panel *shown, const ssi_face *face)
{
    if (face)
        return ssi_plot_domain(face);
    if (!ssi_view_is_plane(view, shown->operand))
        return mesh_frame(view->findings.operands[shown->operand].mesh);
    plot_frame frame = plane_frame(view->findings.pairs[shown->sides[0].pair].plane);
    frame.box = view->section_box;
    return frame;
}

void ssi_view_draw_panel(const picture *view, const panel *shown, byte_buffer *contents)
{
    const ssi_operand *operand = &view->findings.operands[shown->operand];
    const bool in_domain = !operand->mesh && !ssi_view_is_plane(view, shown->operand);
    const ssi_face *face = in_domain ? ssi_model_face(operand->model, shown->index) : NULL;
    const plot drawing = ssi_plot_begin(contents, frame_of(view, shown, face));
    ssi_view_append_title(view, shown->operand, shown->index, TEXT_IN_MARKUP, contents);
    if (ssi_view_is_plane(view, shown->operand))
        append_equation(view->findings.pairs[shown->sides[0].pair].plane, contents);
    ssi_plot_end_heading(&drawing);
    if (view->subject->decompositions)
        draw_pieces(&drawing, view->subject->decompositions[shown->index]);
    if (face)
        draw_loops(&drawing, face, view->subject->decompositions ? "tile" : "region");
    for (size_t i = 0; i < shown->side_count; ++i)
        draw_side(&drawing, view, shown->sides[i], in_domain);
    ssi_plot_end(&drawing);
}
