#include "exchange/step/corners.h"

#include "kernel/base/union_find.h"

enum {
    CUSP_PROBES = 12 /* Each half as far from the vertex as the one before. */
};

/* Edges whose directions differ by less than this sine form a cusp. */
static const double CUSP_SINE = 3e-3;

/* In millimetres: a third of the distance below which OpenCASCADE takes two points for one. */
static const double LEAST_SHIFT = 3e-8;

/* Of an edge's length: how far from a cusp its edges are compared, and are moved. */
static const double CUSP_SHARE = 0.1;

/* Of the square of its length: a loop that encloses less is a slit. */
static const double SLIT_SHARE = 1e-9;

typedef struct edge_end {
    const ssi_edge *edge;
    int end;
} edge_end;

static edge_end end_of(const ssi_model *model, size_t index)
{
    return (edge_end){&model->edges[index / 2], (int)(index % 2)};
}

/* An edge's shape is written in place of its curve. */
static vec3 written_point(const ssi_edge *edge, double t)
{
    const vec3 point = curve_point(&edge->curve, t);
    return edge->shape ? ssi_shape_point(edge->shape, ssi_shape_parameter(edge->shape, point)) : point;
}

static vec3 point_from(edge_end from, double share)
{
    return written_point(from.edge, curve_parameter(&from.edge->curve, from.end ? 1 - share : share));
}

static vec3 direction_from(edge_end from)
{
    double point[3], tangent[3];
    ssi_spline_evaluate(&from.edge->curve, curve_parameter(&from.edge->curve, from.end), point, tangent);
    return scale(unit(vec3_load(tangent)), from.end ? -1 : 1);
}

static double rough_length(edge_end from)
{
    return distance(point_from(from, 0), point_from(from, CUSP_SHARE)) / CUSP_SHARE;
}

static vec3 offset_to(const ssi_edge *edge, vec3 point)
{
    return sub(point, written_point(edge, ssi_spline_nearest(&edge->curve, point)));
}

/* How the shorter edge must move to be clear of the other, or zero if they form no cusp. */
static vec3 clearing_shift(edge_end shorter, edge_end longer)
{
    const vec3 along = direction_from(shorter);
    if (dot(along, direction_from(longer)) <= 0 || norm(cross(along, direction_from(longer))) > CUSP_SINE)
        return (vec3){0, 0, 0};
    const vec3 opening = offset_to(longer.edge, point_from(shorter, CUSP_SHARE));
    const vec3 away = unit(add_scaled(opening, -dot(opening, along), along));
    double crossing = 0;
    for (int i = 1; i <= CUSP_PROBES; ++i)
        crossing =
            greater(crossing, -dot(offset_to(longer.edge, point_from(shorter, ldexp(CUSP_SHARE, -i))), away));
    return scale(away, LEAST_SHIFT + crossing);
}

/* Both edges move, so that the middle one of three stays where it is. */
static void study_corner(const ssi_model *model, size_t first, size_t second, step_corners *corners)
{
    if (first == second)
        return;
    const bool swap = rough_length(end_of(model, second)) < rough_length(end_of(model, first));
    const size_t shorter = swap ? second : first, longer = swap ? first : second;
    const vec3 shift = clearing_shift(end_of(model, shorter), end_of(model, longer));
    corners->shifts[shorter] = add(corners->shifts[shorter], shift);
    corners->shifts[longer] = sub(corners->shifts[longer], shift);
}

static void study_loop(const ssi_model *model, const ssi_loop *loop, step_corners *corners, bool cusps)
{
    size_t last = SSI_NO_INDEX;
    for (size_t i = 0; i < 2 * loop->count; ++i) {
        const ssi_coedge *coedge = &loop->coedges[i % loop->count];
        if (coedge->edge == SSI_NO_INDEX)
            continue;
        if (i >= loop->count)
            unite_sets(corners->cones, last, 2 * coedge->edge + coedge->reversed);
        if (i >= loop->count && cusps)
            study_corner(model, last, 2 * coedge->edge + coedge->reversed, corners);
        last = 2 * coedge->edge + !coedge->reversed;
    }
}

/* The last of some coedges that starts where another does, or `count`. */
static size_t earlier_start(const ssi_coedge *coedges, size_t count, const ssi_coedge *next)
{
    const double *corner = coedge_corner(next, 0);
    for (size_t i = count; i-- > 0;)
        if (coedges[i].start == next->start && coedge_corner(&coedges[i], 0)[0] == corner[0] &&
            coedge_corner(&coedges[i], 0)[1] == corner[1])
            return i;
    return count;
}

static bool is_slit(const ssi_loop *loop)
{
    double size = 0;
    for (const ssi_coedge *coedge = loop->coedges; coedge < loop->coedges + loop->count; ++coedge)
        size += coedge->box[0][1] - coedge->box[0][0] + coedge->box[1][1] - coedge->box[1][0];
    return fabs(ssi_loop_area(loop)) <= SLIT_SHARE * size * size;
}

/* Whenever the loop returns to a place, the way since it was last there becomes a bound, if it encloses
 * anything. */
static bool split_loop(arena *memory, const ssi_loop *loop, size_t *visits, step_bounds *bounds)
{
    ssi_coedge *open = ssi_arena_take(memory, loop->count, sizeof *open);
    size_t count = 0;
    for (size_t i = 0; open && i < loop->count; ++i) {
        const ssi_coedge *next = &loop->coedges[i];
        size_t first = visits[next->start]++ ? earlier_start(open, count, next) : count;
        if (first < count && is_slit(&(ssi_loop){count - first, open + first}))
            first = count;
        if (first < count &&
            !ARRAY_PUSH(
                memory, *bounds,
                (ssi_loop){count - first, ssi_arena_copy(memory, open + first, count - first, sizeof *open)}))
            return false;
        count = first;
        open[count++] = *next;
    }
    for (size_t i = 0; i < loop->count; ++i)
        visits[loop->coedges[i].start] = 0;
    return ARRAY_PUSH(memory, *bounds, (ssi_loop){count, open}) && !memory->failed;
}

static bool list_bounds(arena *memory, const ssi_face *face, size_t *visits, step_bounds *bounds)
{
    if (!split_loop(memory, face->loops, visits, bounds))
        return false;
    for (size_t i = 1; i < bounds->count; ++i)
        if (ssi_loop_area(&bounds->items[i]) > ssi_loop_area(&bounds->items[0])) {
            const ssi_loop hole = bounds->items[0];
            bounds->items[0] = bounds->items[i];
            bounds->items[i] = hole;
        }
    for (size_t i = 1; i < face->loop_count; ++i)
        if (!split_loop(memory, &face->loops[i], visits, bounds))
            return false;
    return true;
}

bool ssi_step_study_corners(const ssi_model *model, arena *memory, step_corners *corners)
{
    corners->cones = make_sets(memory, 2 * model->edge_count);
    corners->shifts = ssi_arena_take_zeroed(memory, 2 * model->edge_count, sizeof(vec3));
    size_t *in_sheets =
        ssi_arena_take_zeroed(memory, model->vertex_count, sizeof *in_sheets); /* An end, plus 1. */
    size_t *visits = ssi_arena_take_zeroed(memory, model->vertex_count, sizeof *visits);
    corners->bounds = ssi_arena_take_zeroed(memory, model->face_count, sizeof *corners->bounds);
    if (memory->failed)
        return false;
    for (size_t face = 0; face < model->face_count; ++face) {
        step_bounds *bounds = &corners->bounds[face];
        if (!list_bounds(memory, &model->faces[face], visits, bounds))
            return false;
        for (size_t i = 0; i < model->faces[face].loop_count; ++i)
            study_loop(model, &model->faces[face].loops[i], corners, true);
        for (size_t i = 0; bounds->count > model->faces[face].loop_count && i < bounds->count; ++i)
            study_loop(model, &bounds->items[i], corners, false);
    }
    /* The faces of a sheet may hang together by a vertex alone. */
    for (size_t i = 0; i < 2 * model->edge_count; ++i) {
        const ssi_edge *edge = &model->edges[i / 2];
        size_t *known = &in_sheets[i % 2 ? edge->end : edge->start];
        if (edge->use_count == 0 ||
            model->shells[model->faces[edge->uses[0].face].shell].solid != SSI_NO_INDEX)
            continue;
        *known = *known ? *known : i + 1;
        unite_sets(corners->cones, *known - 1, i);
    }
    return true;
}

/* With n = Su x Sv, du = (d x Sv).n / n.n and dv = (Su x d).n / n.n. At a pole there is no such step. */
static vec3 step_in_domain(const ssi_face *face, vec3 uv, vec3 move)
{
    double point[3], du[3], dv[3];
    ssi_surface_evaluate(face->surface, uv.x, uv.y, point, du, dv);
    const vec3 normal = cross(vec3_load(du), vec3_load(dv));
    const vec3 step =
        scale((vec3){dot(cross(move, vec3_load(dv)), normal), dot(cross(vec3_load(du), move), normal), 0},
              1 / dot(normal, normal));
    const bool small = fabs(step.x) < CUSP_SINE * (face->domain[0][1] - face->domain[0][0]) &&
                       fabs(step.y) < CUSP_SINE * (face->domain[1][1] - face->domain[1][0]);
    return small ? step : (vec3){0, 0, 0};
}

/* Each control point moves by a share that falls with its Greville abscissa. */
bool ssi_step_shift_spline(arena *memory, const vec3 shifts[2], const ssi_face *face, ssi_spline *spline)
{
    curve_draft moved;
    if (norm(shifts[0]) + norm(shifts[1]) == 0)
        return true;
    if (!ssi_spline_copy(memory, spline, &moved))
        return false;
    for (int end = 0; end < 2; ++end) {
        const vec3 shift = face ? step_in_domain(face, curve_end(spline, end), shifts[end]) : shifts[end];
        for (size_t i = 0; i < spline->count; ++i) {
            double t = 0;
            for (size_t k = 1; k <= spline->degree; ++k)
                t += spline->knots[i + k] / (double)spline->degree;
            const double share =
                fabs(t - curve_parameter(spline, end)) / (curve_high(spline) - curve_low(spline));
            draft_set(&moved, i,
                      add_scaled(curve_control(&moved.spline, i), greater(1 - share / CUSP_SHARE, 0), shift),
                      spline->weights ? spline->weights[i] : 1);
        }
    }
    *spline = moved.spline;
    return true;
}

/* A conic takes by its radius what both ends ask alike, and the rest by its centre. */
ssi_shape ssi_step_shift_shape(const ssi_edge *edge, const vec3 shifts[2])
{
    ssi_shape shape = *edge->shape;
    const vec3 origin = vec3_load(shape.origin), axis = vec3_load(shape.axis);
    if (norm(shifts[0]) + norm(shifts[1]) == 0)
        return shape;
    if (shape.type == SSI_SHAPE_LINE) {
        const vec3 start = add(add_scaled(origin, shape.range[0], axis), shifts[0]);
        const vec3 along = unit(sub(add(add_scaled(origin, shape.range[1], axis), shifts[1]), start));
        vec3_store(add_scaled(start, -shape.range[0], along), shape.origin);
        vec3_store(along, shape.axis);
        return shape;
    }
    vec3 radial[2];
    double outward[2];
    for (int end = 0; end < 2; ++end) {
        radial[end] = unit(sub(curve_end(&edge->curve, end), origin));
        outward[end] = dot(shifts[end], radial[end]);
    }
    const double swell = outward[0] * outward[1] < 0           ? 0
                         : fabs(outward[0]) > fabs(outward[1]) ? outward[0]
                                                               : outward[1];
    vec3 centre = origin;
    for (int end = 0; end < 2; ++end)
        centre = add(centre, add_scaled(shifts[end], swell == 0 ? 0 : -outward[end], radial[end]));
    vec3_store(centre, shape.origin);
    shape.radius += swell;
    shape.minor_radius += swell;
    return shape;
}
