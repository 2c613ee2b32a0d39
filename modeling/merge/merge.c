/* Joining faces on one surface, and then edges on one curve. */
#include "ssi/edit.h"

#include "fitting/shape.h"
#include "kernel/base/union_find.h"
#include "modeling/edit/shapes.h"
#include "modeling/inspect/inspect.h"

#include <string.h>

enum {
    GRID = 4 /* Steps across a face's domain, at which it is compared with an analytic surface. */
};

/* The two edges that end at a vertex, as 2 edge + end. */
typedef struct joint_edges {
    size_t count;
    size_t ends[2];
} joint_edges;

static bool same_numbers(const double *a, const double *b, size_t count)
{
    return a && b ? memcmp(a, b, count * sizeof *a) == 0 : a == b;
}

static bool same_spline(const ssi_spline *a, const ssi_spline *b)
{
    return a->degree == b->degree && a->count == b->count &&
           same_numbers(a->knots, b->knots, a->count + a->degree + 1) &&
           same_numbers(a->points, b->points, 3 * a->count) && same_numbers(a->weights, b->weights, a->count);
}

/* Of free-form surfaces: pieces of one face have copies of its definition. */
static bool same_definition(const ssi_definition *a, const ssi_definition *b)
{
    if (a->type != b->type || a->type == SSI_DEFINITION_ANALYTIC)
        return false;
    if (a->type == SSI_DEFINITION_OFFSET)
        return a->distance == b->distance && same_definition(a->base, b->base);
    if (a->type == SSI_DEFINITION_EXTRUDED)
        return same_spline(&a->extruded.curve, &b->extruded.curve) &&
               same_numbers(a->extruded.direction, b->extruded.direction, 3);
    if (a->type == SSI_DEFINITION_REVOLVED)
        return same_spline(&a->revolved.curve, &b->revolved.curve) &&
               same_numbers(a->revolved.origin, b->revolved.origin, 3) &&
               same_numbers(a->revolved.axis, b->revolved.axis, 3);
    const ssi_nurbs *p = &a->nurbs, *q = &b->nurbs;
    for (int d = 0; d < 2; ++d)
        if (p->degree[d] != q->degree[d] || p->count[d] != q->count[d] ||
            !same_numbers(p->knots[d], q->knots[d], p->count[d] + p->degree[d] + 1))
            return false;
    const size_t count = p->count[0] * p->count[1];
    return same_numbers(p->points, q->points, 3 * count) && same_numbers(p->weights, q->weights, count);
}

/* Two quadrics or tori of one type that agree on a grid agree between its points too. */
static bool lies_on(const model_edit *edit, size_t index, const carrier *surface)
{
    const ssi_face *face = &edit->model->faces[index];
    const carrier *own = &edit->faces.items[index].surface;
    if (surface->surface || own->surface)
        return surface->reversed == own->reversed && same_definition(surface->definition, own->definition);
    for (int i = 0; i < (GRID + 1) * (GRID + 1); ++i) {
        const int steps[2] = {i / (GRID + 1), i % (GRID + 1)};
        double uv[2];
        for (int d = 0; d < 2; ++d)
            uv[d] = face->domain[d][0] + (face->domain[d][1] - face->domain[d][0]) * steps[d] / GRID;
        carrier_foot foot = {0};
        if (!ssi_carrier_foot(surface, ssi_face_jet(face, uv, 0).point, &foot) ||
            fabs(foot.height) > edit->tolerance)
            return false;
    }
    return surface->form.type == own->form.type;
}

/* Each face is compared with the first of its group, so that small steps cannot add up. */
static bool gather_group(model_edit *edit, size_t first, size_t *leaders, size_t *queue)
{
    const ssi_model *model = edit->model;
    size_t count = 0;
    queue[count++] = first;
    for (size_t i = 0; i < count; ++i) {
        const ssi_face *face = &model->faces[queue[i]];
        for (const ssi_loop *loop = face->loops; loop < face->loops + face->loop_count; ++loop)
            for (const ssi_coedge *coedge = loop->coedges; coedge < loop->coedges + loop->count; ++coedge) {
                if (!watch_goes_on(&edit->hook, 64))
                    return false;
                if (ssi_edge_convexity(model, coedge->edge) != SSI_EDGE_SMOOTH)
                    continue;
                const size_t *sides = edit->edges.items[coedge->edge].faces;
                const size_t other = sides[sides[0] == queue[i]];
                if (other <= first || leaders[other] != other)
                    continue;
                if (!ssi_edit_carrier(edit, other) || !ssi_edit_carrier(edit, first))
                    return false;
                if (!lies_on(edit, other, &edit->faces.items[first].surface))
                    continue;
                leaders[other] = first;
                queue[count++] = other;
                edit->faces.items[other].dropped = true;
                edit->faces.items[first].touched = edit->faces.items[first].grown = true;
            }
    }
    return true;
}

static bool merge_faces(model_edit *edit)
{
    size_t *leaders = make_sets(&edit->memory, edit->faces.count);
    size_t *queue = ssi_arena_take(&edit->memory, edit->faces.count, sizeof *queue);
    bool fits = leaders && queue;
    for (size_t i = 0; fits && i < edit->faces.count; ++i)
        fits = leaders[i] != i || gather_group(edit, i, leaders, queue);
    for (size_t i = 0; fits && i < 2 * edit->edges.count; ++i) {
        edit_edge *edge = &edit->edges.items[i / 2];
        if (edge->faces[i % 2] == SSI_NO_INDEX || leaders[edge->faces[i % 2]] == edge->faces[i % 2])
            continue;
        edge->faces[i % 2] = leaders[edge->faces[i % 2]];
        edge->changed = true;
    }
    return fits;
}

/* Sets the curve and shape of an edge that runs along two curves, if they are one. False when memory runs
 * out. */
static bool join_curves(model_edit *edit, const ssi_spline parts[2], bool exact, edit_edge *edge,
                        bool *joined)
{
    const vec3 before = unit(spline_tangent(&parts[0], curve_high(&parts[0])));
    const vec3 after = unit(spline_tangent(&parts[1], curve_low(&parts[1])));
    *joined = distance(before, after) <= SMOOTH_ANGLE &&
              distance(curve_end(&parts[0], 1), curve_end(&parts[1], 0)) <= edit->tolerance;
    curve_draft curve;
    if (!*joined || !ssi_spline_join(&edit->memory, parts, 2, &curve))
        return !*joined;
    const ssi_shape shape = ssi_recognise_shape(&curve.spline, edit->tolerance);
    *joined = shape.type != SSI_SHAPE_NONE || !exact;
    if (shape.type != SSI_SHAPE_NONE && !ssi_spline_from_shape(&edit->memory, &shape, 3, &curve))
        return false;
    edge->curve = *joined ? curve.spline : edge->curve;
    edge->shape = *joined ? shape : edge->shape;
    return true;
}

static bool merge_at(model_edit *edit, joint_edges *joints, size_t vertex)
{
    const size_t *ends = joints[vertex].ends;
    const size_t kept = ends[ends[1] < ends[0]];
    const size_t lost = ends[ends[1] > ends[0]];
    edit_edge *edge = &edit->edges.items[kept / 2];
    edit_edge *other = &edit->edges.items[lost / 2];
    const bool opposed = kept % 2 == lost % 2;
    curve_draft turned;
    if (edge == other || edge->faces[0] != other->faces[opposed] || edge->faces[1] != other->faces[!opposed])
        return true;
    if (!ssi_spline_copy(&edit->memory, &other->curve, &turned))
        return false;
    if (opposed)
        ssi_spline_reverse(&turned);
    ssi_spline parts[2];
    parts[!(kept % 2)] = edge->curve;
    parts[kept % 2] = turned.spline;
    /* Between two faces there is one curve. Beside a single face, only a shape shows that. */
    const bool exact = (edge->shape.type != SSI_SHAPE_NONE && other->shape.type != SSI_SHAPE_NONE) ||
                       edge->faces[0] == SSI_NO_INDEX || edge->faces[1] == SSI_NO_INDEX;
    bool joined = false;
    if (!join_curves(edit, parts, exact, edge, &joined))
        return false;
    if (joined) {
        edge->ends[kept % 2] = other->ends[!(lost % 2)];
        joint_edges *far = &joints[edge->ends[kept % 2]];
        far->ends[far->ends[1] == (lost ^ 1U)] = kept;
        edge->changed = other->dropped = true;
        ssi_edit_touch(edit, kept / 2);
    }
    return true;
}

static bool merge_edges(model_edit *edit)
{
    joint_edges *joints = ssi_arena_take_zeroed(&edit->memory, edit->vertices.count, sizeof *joints);
    for (size_t i = 0; joints && i < 2 * edit->edges.count; ++i) {
        const edit_edge *edge = &edit->edges.items[i / 2];
        joint_edges *at = &joints[edge->ends[i % 2]];
        if (edit_edge_bounds(edge) || edit->model->edges[i / 2].use_count > 2)
            at->ends[at->count++ > 0] = i;
    }
    for (size_t i = 0; joints && i < edit->vertices.count; ++i)
        if (joints[i].count == 2 && !(watch_goes_on(&edit->hook, 256) && merge_at(edit, joints, i)))
            return false;
    return joints != NULL;
}

ssi_status ssi_merge(const ssi_model *model, const ssi_options *options, ssi_model **result, ssi_error *error)
{
    ssi_options known;
    if (ssi_edit_check_call(model, options, result, &known, error) != SSI_OK)
        return SSI_BAD_INPUT;
    model_edit edit;
    report_progress(&known, 0);
    const bool begun = ssi_edit_begin(&edit, model, &known, error);
    edit.inherits = true;
    const ssi_status status = begun && merge_faces(&edit) && merge_edges(&edit)
                                  ? ssi_edit_finish(&edit, result)
                                  : ssi_report(error, watch_status(&edit.hook, SSI_NO_MEMORY));
    ssi_arena_release(&edit.memory);
    if (status == SSI_OK)
        report_progress(&known, 1);
    return status;
}
