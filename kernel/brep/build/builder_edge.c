/* Taking in edges, trimming them to their vertices, and noting where faces cut them. */
#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/brep/build/builder.h"
#include "kernel/curve/spline.h"
#include "kernel/surface/revolve.h"

/* Two vertices that lie within this share of a closed curve's size are the ends of all of it. */
#define SAME_VERTEX_SHARE 1e-9
/* A curve's own end serves a vertex unless some other point is nearer by this factor. */
#define END_PREFERENCE 2.0

bool ssi_builder_push_edge(ssi_builder *builder, const ssi_spline *curve, const ssi_shape *shape,
                           size_t start, size_t end, size_t *index)
{
    raw_edge edge = {.ends = {start, end}, .source = SSI_NO_INDEX, .curve = *curve, .index = SSI_NO_INDEX};
    for (int i = 0; i < 2; ++i)
        if (edge.ends[i] == SSI_NO_INDEX &&
            !ssi_builder_push_vertex(builder, curve_end(curve, i), &edge.ends[i]))
            return false;
    if (shape)
        edge.shape = ssi_arena_copy(&builder->memory, shape, 1, sizeof *shape);
    *index = builder->raw_edges.count;
    return (!shape || edge.shape) && ARRAY_PUSH(&builder->scratch, builder->raw_edges, edge);
}

/* Whether the curve stays within `reach` of its point at t on the way to `other`. */
static bool is_near_along(const ssi_spline *curve, double t, double other, double reach)
{
    const vec3 point = curve_point(curve, t);
    return distance(curve_point(curve, other), point) <= reach &&
           distance(curve_point(curve, (t + other) / 2), point) <= reach;
}

bool ssi_builder_cut_edge(ssi_builder *builder, size_t edge, double reach, double *t)
{
    raw_edge *raw = &builder->raw_edges.items[edge];
    double beside[2] = {curve_low(&raw->curve), curve_high(&raw->curve)};
    edge_cut **link = &raw->cuts;
    if (raw->latest && raw->latest->t <= *t) {
        beside[0] = raw->latest->t;
        link = &raw->latest->next;
    }
    for (; *link && (*link)->t <= *t; link = &(*link)->next) {
        beside[0] = (*link)->t;
        raw->latest = *link;
    }
    if (*link)
        beside[1] = (*link)->t;
    const double nearer = beside[beside[1] - *t < *t - beside[0]];
    if (is_near_along(&raw->curve, *t, nearer, reach)) {
        *t = nearer;
        return true;
    }
    edge_cut cut = {*t, 0, *link};
    if (!ssi_builder_push_vertex(builder, curve_point(&raw->curve, *t), &cut.vertex))
        return false;
    edge_cut *kept = ssi_arena_copy(&builder->scratch, &cut, 1, sizeof cut);
    if (!kept)
        return false;
    *link = kept;
    ++raw->cut_count;
    return true;
}

/* Unit vectors at right angles, in the same parameter for a conic and by length for a line. */
static void normalise_shape(ssi_shape *shape)
{
    const vec3 axis = vec3_load(shape->axis);
    vec3_store(unit(axis), shape->axis);
    if (shape->type == SSI_SHAPE_LINE) {
        shape->range[0] *= norm(axis);
        shape->range[1] *= norm(axis);
        return;
    }
    vec3_store(unit(cross(cross(axis, vec3_load(shape->ref)), axis)), shape->ref);
    if (shape->type == SSI_SHAPE_CIRCLE)
        shape->minor_radius = shape->radius;
}

static void trim_shape(ssi_shape *shape, const vec3 ends[2])
{
    double *range = shape->range;
    for (int end = 0; end < 2; ++end)
        range[end] = ssi_shape_parameter(shape, ends[end]);
    if (shape->type == SSI_SHAPE_LINE) {
        if (range[1] < range[0]) {
            vec3_store(scale(vec3_load(shape->axis), -1), shape->axis);
            range[0] = -range[0];
            range[1] = -range[1];
        }
        return;
    }
    if (distance(ends[0], ends[1]) <= SAME_VERTEX_SHARE * shape->radius)
        range[1] = range[0];
    if (range[1] <= range[0])
        range[1] += FULL_TURN;
}

/* The curve's own end is kept where it serves, which also settles the two ends of a closed curve. */
static double trim_parameter(const ssi_spline *curve, int end, vec3 vertex, double tolerance)
{
    const double own = curve_parameter(curve, end);
    const double own_gap = distance(curve_point(curve, own), vertex);
    if (own_gap <= tolerance)
        return own;
    const double t = ssi_spline_nearest(curve, vertex);
    return own_gap <= END_PREFERENCE * distance(curve_point(curve, t), vertex) ? own : t;
}

/* Between vertices at one point of an open curve or a line, all that there is: an edge without length. */
static bool make_stub(ssi_builder *builder, const vec3 ends[2], curve_draft *curve)
{
    double points[2][3];
    vec3_store(ends[0], points[0]);
    vec3_store(ends[1], points[1]);
    return ssi_spline_segment(&builder->memory, 3, points[0], points[1], 0, 1, curve);
}

static bool make_from_shape(ssi_builder *builder, const ssi_edge_input *edge, const vec3 ends[2],
                            ssi_shape *shape, curve_draft *curve)
{
    if (edge->trim)
        trim_shape(shape, ends);
    if (ssi_check_range(shape->range, "", NULL) == SSI_OK)
        return ssi_spline_from_shape(&builder->memory, shape, 3, curve);
    shape->type = SSI_SHAPE_NONE;
    return make_stub(builder, ends, curve);
}

static bool make_from_curve(ssi_builder *builder, const ssi_edge_input *edge, const vec3 ends[2],
                            ssi_shape *shape, curve_draft *curve)
{
    double t[2] = {curve_low(&edge->curve), curve_high(&edge->curve)};
    for (int end = 0; end < 2 && edge->trim; ++end)
        t[end] =
            trim_parameter(&edge->curve, end, ends[end != edge->against], builder->hook.options.tolerance);
    if (t[0] == t[1] && !ssi_spline_is_closed(&edge->curve)) {
        shape->type = SSI_SHAPE_NONE;
        return make_stub(builder, ends, curve);
    }
    if (!ssi_spline_between(&builder->memory, &edge->curve, t[0], t[1], curve))
        return false;
    if (edge->against)
        ssi_spline_reverse(curve);
    if (edge->trim && shape->type != SSI_SHAPE_NONE)
        trim_shape(shape, (const vec3[]){curve_end(&curve->spline, 0), curve_end(&curve->spline, 1)});
    return true;
}

static ssi_status check_edge(const ssi_builder *builder, const ssi_edge_input *edge, ssi_error *error)
{
    for (int end = 0; end < 2; ++end) {
        const size_t vertex = end ? edge->end : edge->start;
        if (vertex >= builder->raw_vertices.count && (vertex != SSI_NO_INDEX || edge->trim))
            return ssi_fail(error, SSI_BAD_INPUT, "%s: is not a vertex that was added",
                            end ? "end" : "start");
    }
    if ((edge->curve.count == 0 || edge->shape.type != SSI_SHAPE_NONE) &&
        ssi_shape_check(&edge->shape, !edge->trim, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (edge->curve.count == 0)
        return SSI_OK;
    if (edge->curve.dimension != 3)
        return ssi_fail(error, SSI_BAD_INPUT, "curve.dimension: must be 3, not %zu", edge->curve.dimension);
    return ssi_spline_check(&edge->curve, "curve", error);
}

ssi_status ssi_builder_add_edge(ssi_builder *builder, const ssi_edge_input *edge, size_t *index,
                                ssi_error *error)
{
    if (ssi_builder_check_call(builder, edge, "edge", error) != SSI_OK ||
        ssi_builder_check_call(builder, index, "index", error) != SSI_OK ||
        check_edge(builder, edge, error) != SSI_OK)
        return SSI_BAD_INPUT;
    ssi_shape shape = edge->shape;
    if (shape.type != SSI_SHAPE_NONE) {
        normalise_shape(&shape);
        if (edge->against)
            ssi_shape_reverse(&shape);
    }
    vec3 ends[2] = {vec3_load(shape.origin), vec3_load(shape.origin)};
    for (int end = 0; end < 2 && edge->trim; ++end)
        ends[end] = builder->raw_vertices.items[end ? edge->end : edge->start].point;
    curve_draft curve;
    const bool added =
        (edge->curve.count ? make_from_curve : make_from_shape)(builder, edge, ends, &shape, &curve) &&
        ssi_builder_push_edge(builder, &curve.spline, shape.type == SSI_SHAPE_NONE ? NULL : &shape,
                              edge->start, edge->end, index);
    if (added)
        builder->raw_edges.items[*index].source = edge->source;
    return ssi_report(error, added ? SSI_OK : SSI_NO_MEMORY);
}
