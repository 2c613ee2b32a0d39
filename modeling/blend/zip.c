/* A blend may take just all of the width of a face. Its contact then runs along the face's far edge, or along
 * the contact of another blend, and the two become one edge between the faces on their outer sides. A face
 * that is left without edges is consumed. */
#include "kernel/curve/spline.h"
#include "modeling/blend/context.h"

/* The parameter at which an edge passes a point, or NaN. */
static double passing_parameter(const edit_edge *edge, vec3 point, double gap)
{
    if (ssi_box_distance(ssi_spline_box(&edge->curve), point) > gap)
        return NAN;
    const double t = ssi_spline_nearest(&edge->curve, point);
    return distance(curve_point(&edge->curve, t), point) <= gap ? t : (double)NAN;
}

/* Splits an edge at an end of another, if that sets out along it. The second part is appended. */
static bool split_at_end(blend_context *context, size_t index, const edit_edge *other, int end, double gap)
{
    const edit_edge edge = context->edit.edges.items[index];
    const size_t vertex = other->ends[end];
    const vec3 point = vertex_point(context, vertex);
    if (vertex == edge.ends[0] || vertex == edge.ends[1])
        return true;
    const double t = passing_parameter(&edge, point, gap);
    if (isnan(t) ||
        lesser(distance(point, curve_end(&edge.curve, 0)), distance(point, curve_end(&edge.curve, 1))) <=
            gap ||
        norm(cross(unit(spline_tangent(&edge.curve, t)),
                   unit(spline_tangent(&other->curve, curve_parameter(&other->curve, end))))) > SMOOTH_ANGLE)
        return true;
    edit_edge parts[2] = {edge, edge};
    for (int i = 0; i < 2; ++i) {
        curve_draft part;
        if (!ssi_spline_part(context->memory, &edge.curve, i ? t : curve_low(&edge.curve),
                             i ? curve_high(&edge.curve) : t, &part))
            return false;
        parts[i].curve = part.spline;
        parts[i].ends[!i] = vertex;
        parts[i].changed = true;
        parts[i].pcurves[0] = parts[i].pcurves[1] = (ssi_spline){0};
        if (edge.shape.type != SSI_SHAPE_NONE)
            ssi_shape_narrow(&parts[i].shape, &part.spline);
    }
    ssi_edit_touch(&context->edit, index);
    context->edit.edges.items[index] = parts[0];
    return (edge.parent != SSI_NO_INDEX ||
            ARRAY_PUSH(context->memory, context->contacts, context->edit.edges.count)) &&
           ARRAY_PUSH(context->memory, context->edit.edges, parts[1]);
}

/* The other edge stays, and takes the blend in place of the face between them. */
static void join_if_same(blend_context *context, size_t index, size_t other_index, double gap)
{
    edit_edge *contact = &context->edit.edges.items[index], *other = &context->edit.edges.items[other_index];
    const int inner = other->faces[1] == contact->faces[0];
    if (other->ends[inner] != contact->ends[1] || other->ends[!inner] != contact->ends[0])
        return;
    for (int i = 1; i < 4; ++i)
        if (isnan(passing_parameter(
                other, curve_point(&contact->curve, curve_parameter(&contact->curve, i / 4.0)), gap)))
            return;
    other->faces[inner] = contact->faces[1];
    other->pcurves[inner] = (ssi_spline){0};
    other->changed = contact->dropped = true;
    ssi_edit_touch(&context->edit, other_index);
}

static bool zip_contact(blend_context *context, size_t index)
{
    model_edit *edit = &context->edit;
    const size_t face = edit->edges.items[index].faces[0];
    const box3 box = ssi_spline_box(&edit->edges.items[index].curve);
    for (size_t k = 0;
         face < context->model->face_count && k < edit->edges.count && !edit->edges.items[index].dropped;
         ++k) {
        const edit_edge *other = &edit->edges.items[k];
        if (k == index || (other->faces[0] != face && other->faces[1] != face) || !edit_edge_bounds(other))
            continue;
        const double gap =
            2 * (other->parent == SSI_NO_INDEX ? context->tolerance : ssi_blend_snap(context, other->parent));
        if (!boxes_within(box, ssi_spline_box(&other->curve), gap))
            continue;
        for (int i = 0; i < 4; ++i) {
            const edit_edge knife = edit->edges.items[i / 2 ? index : k];
            if (!split_at_end(context, i / 2 ? k : index, &knife, i % 2, gap))
                return false;
        }
        join_if_same(context, index, k, gap);
    }
    return watch_goes_on(&edit->hook, edit->edges.count / 8);
}

bool ssi_blend_zip(blend_context *context)
{
    model_edit *edit = &context->edit;
    for (size_t i = 0; i < context->contacts.count; ++i)
        if (!zip_contact(context, context->contacts.items[i]))
            return false;
    for (size_t i = 0; i < edit->faces.count; ++i)
        edit->faces.items[i].dropped = edit->faces.items[i].touched;
    for (size_t i = 0; i < 2 * edit->edges.count; ++i) {
        const edit_edge *edge = &edit->edges.items[i / 2];
        if (edit_edge_bounds(edge) && edge->faces[i % 2] != SSI_NO_INDEX)
            edit->faces.items[edge->faces[i % 2]].dropped = false;
    }
    return true;
}
