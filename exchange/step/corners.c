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

typedef struct edge_end {
    const ssi_edge *edge;
    int end;
} edge_end;

static edge_end end_of(const ssi_model *model, size_t index)
{
    return (edge_end){&model->edges[index / 2], (int)(index % 2)};
}

static vec3 point_from(edge_end from, double share)
{
    return curve_point(&from.edge->curve, curve_parameter(&from.edge->curve, from.end ? 1 - share : share));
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
    return sub(point, curve_point(&edge->curve, ssi_spline_nearest(&edge->curve, point)));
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
    unite_sets(corners->cones, first, second);
    if (first == second)
        return;
    const bool swap = rough_length(end_of(model, second)) < rough_length(end_of(model, first));
    const size_t shorter = swap ? second : first, longer = swap ? first : second;
    const vec3 shift = clearing_shift(end_of(model, shorter), end_of(model, longer));
    corners->shifts[shorter] = add(corners->shifts[shorter], shift);
    corners->shifts[longer] = sub(corners->shifts[longer], shift);
}

static void study_loop(const ssi_model *model, const ssi_loop *loop, step_corners *corners)
{
    size_t last = SSI_NO_INDEX;
    for (size_t i = 0; i < 2 * loop->count; ++i) {
        const ssi_coedge *coedge = &loop->coedges[i % loop->count];
        if (coedge->edge == SSI_NO_INDEX)
            continue;
        if (i >= loop->count)
            study_corner(model, last, 2 * coedge->edge + coedge->reversed, corners);
        last = 2 * coedge->edge + !coedge->reversed;
    }
}

bool ssi_step_study_corners(const ssi_model *model, arena *memory, step_corners *corners)
{
    corners->cones = make_sets(memory, 2 * model->edge_count);
    corners->shifts = ssi_arena_take_zeroed(memory, 2 * model->edge_count, sizeof(vec3));
    size_t *in_sheets =
        ssi_arena_take_zeroed(memory, model->vertex_count, sizeof *in_sheets); /* An end, plus 1. */
    if (memory->failed)
        return false;
    for (const ssi_face *face = model->faces; face < model->faces + model->face_count; ++face)
        for (size_t i = 0; i < face->loop_count; ++i)
            study_loop(model, &face->loops[i], corners);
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
bool ssi_step_shift_spline(arena *memory, const ssi_edge *edge, const vec3 shifts[2], const ssi_face *face,
                           ssi_spline *spline)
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
                fabs(t - curve_parameter(&edge->curve, end)) / (curve_high(spline) - curve_low(spline));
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
        vec3_store(start, shape.origin);
        vec3_store(unit(sub(add(add_scaled(origin, shape.range[1], axis), shifts[1]), start)), shape.axis);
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
