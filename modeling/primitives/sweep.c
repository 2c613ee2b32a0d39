/* Extruding and revolving. Each vertex of a profile sweeps a rail, and each edge a wall. */
#include "kernel/base/geometry_check.h"
#include "modeling/edit/edit.h"
#include "modeling/edit/shapes.h"
#include "modeling/primitives/make.h"

/* Of the tolerance: how far a wall may move to become a plane, a cylinder or a sphere. */
static const double EXACT_SHARE = 0.1;

/* A coedge of the profile, seen from the side to which it moves, and what it makes in the builder. */
typedef struct swept_edge {
    const ssi_edge *edge;
    bool against; /* The loop runs against the edge. */
    vec3 start;
    size_t vertices[2]; /* Its start, before and after the move. */
    size_t copies[2];   /* Likewise. */
    size_t rail;        /* Of its start, or SSI_NO_INDEX. */
    bool on_axis;
    struct swept_edge *next;
} swept_edge;

typedef struct sweep {
    const ssi_model *profile;
    ssi_options options;
    ssi_error *error;
    vec3 origin;
    vec3 axis;    /* A unit vector, or the whole move of an extrusion. */
    double angle; /* Positive, or 0 for an extrusion. */
    bool full;
    ssi_placement move;
    arena memory;
    ssi_builder *builder;
    ssi_status status; /* After a failure, nothing more is added. */
    size_t face_count;
    vec3 normal; /* Of the current face, towards its move. */
} sweep;

static bool is_on_axis(const sweep *state, vec3 point)
{
    return state->angle > 0 &&
           norm(cross(state->axis, sub(point, state->origin))) <= state->options.tolerance;
}

static size_t add_vertex(sweep *state, vec3 point)
{
    size_t index = SSI_NO_INDEX;
    if (state->status == SSI_OK)
        state->status = ssi_builder_add_vertex(state->builder, (const double[]){point.x, point.y, point.z},
                                               SSI_NO_INDEX, &index, state->error);
    return index;
}

static size_t add_edge(sweep *state, ssi_edge_input edge)
{
    size_t index = SSI_NO_INDEX;
    if (state->status == SSI_OK)
        state->status = ssi_builder_add_edge(state->builder, &edge, &index, state->error);
    return index;
}

/* The face's normal is near to `normal` at its point `on`. */
static void add_face(sweep *state, const ssi_definition *surface, vec3 on, vec3 normal, ssi_face_input face)
{
    const bool analytic = surface->type == SSI_DEFINITION_ANALYTIC;
    if (analytic)
        face.reversed = ssi_carrier_of_analytic(surface, on, normal, state->options.tolerance).reversed;
    face.source = state->face_count++;
    if (state->status == SSI_OK)
        state->status =
            ssi_builder_add_surface(state->builder, surface, analytic, &face.surface, state->error);
    if (state->status == SSI_OK)
        state->status = ssi_builder_add_face(state->builder, &face, state->error);
}

static void add_rail(sweep *state, swept_edge *step)
{
    const vec3 end = place_point(&state->move, step->start);
    const bool still = is_on_axis(state, step->start);
    step->vertices[0] = add_vertex(state, step->start);
    step->vertices[1] = still || state->full ? step->vertices[0] : add_vertex(state, end);
    const ssi_shape shape = state->angle > 0
                                ? arc_about(state->origin, state->axis, step->start, state->angle)
                                : line_between(step->start, end);
    step->rail = still || step->next == step
                     ? SSI_NO_INDEX
                     : add_edge(state, (ssi_edge_input){step->vertices[0], step->vertices[1], .shape = shape,
                                                        .source = SSI_NO_INDEX});
}

static void add_copies(sweep *state, swept_edge *step)
{
    ssi_edge_input edge = {.curve = step->edge->curve, .source = step->edge->source};
    if (step->edge->shape)
        edge.shape = *step->edge->shape;
    for (int level = 0; level < 2; ++level) {
        edge.start = (step->against ? step->next : step)->vertices[level];
        edge.end = (step->against ? step : step->next)->vertices[level];
        step->copies[level] = level && step->on_axis ? step->copies[0] : add_edge(state, edge);
        if (state->status == SSI_OK && level == 0)
            state->status = ssi_builder_curve_transform(state->builder, &edge.curve, &state->move, 3,
                                                        &edge.curve, state->error);
        vec3_store(place_point(&state->move, vec3_load(edge.shape.origin)), edge.shape.origin);
        vec3_store(place_vector(&state->move, vec3_load(edge.shape.axis)), edge.shape.axis);
        vec3_store(place_vector(&state->move, vec3_load(edge.shape.ref)), edge.shape.ref);
    }
}

static ssi_definition wall_surface(const sweep *state, const ssi_edge *edge)
{
    const double slack = EXACT_SHARE * state->options.tolerance;
    const ssi_shape shape = edge->shape ? *edge->shape : (ssi_shape){.type = SSI_SHAPE_NONE};
    const vec3 ends[2] = {curve_end(&edge->curve, 0), curve_end(&edge->curve, 1)};
    const vec3 along = sub(ends[1], ends[0]);
    ssi_definition wall = {.type = SSI_DEFINITION_ANALYTIC};
    if (shape.type == SSI_SHAPE_LINE) {
        wall.analytic = state->angle > 0 ? turned_segment(state->origin, state->axis, ends[0], ends[1], slack)
                                         : analytic_at(SSI_PLANE, ends[0], cross(along, state->axis), along);
    } else if (shape.type == SSI_SHAPE_CIRCLE && state->angle > 0) {
        wall.analytic = turned_circle(state->origin, state->axis, vec3_load(shape.origin),
                                      spline_middle(&edge->curve), slack);
    } else if (shape.type == SSI_SHAPE_CIRCLE && norm(cross(state->axis, vec3_load(shape.axis))) <= slack) {
        wall.analytic = analytic_at(SSI_CYLINDER, vec3_load(shape.origin), state->axis, vec3_load(shape.ref));
        wall.analytic.radius = shape.radius;
    } else if (state->angle > 0) {
        wall =
            (ssi_definition){SSI_DEFINITION_REVOLVED, .revolved = {edge->curve, .range = {0, state->angle}}};
        vec3_store(state->origin, wall.revolved.origin);
        vec3_store(state->axis, wall.revolved.axis);
    } else {
        wall = (ssi_definition){SSI_DEFINITION_EXTRUDED, .extruded = {edge->curve, .range = {0, 1}}};
        vec3_store(state->axis, wall.extruded.direction);
    }
    return wall;
}

/* Where the wall closes on itself, each of its bounds is a loop. */
static void add_wall(sweep *state, const swept_edge *step)
{
    const ssi_coedge_input bounds[4] = {
        {state->full ? SSI_NO_INDEX : step->copies[0], .reversed = step->against},
        {step->next->rail, .reversed = false},
        {state->full ? SSI_NO_INDEX : step->copies[1], .reversed = !step->against},
        {step->rail, .reversed = true}};
    ssi_coedge_input coedges[4];
    ssi_loop_input loops[4];
    size_t count = 0;
    for (int i = 0; i < 4; ++i) {
        coedges[count] = bounds[i];
        loops[count] = (ssi_loop_input){1, &coedges[count], false};
        count += bounds[i].edge != SSI_NO_INDEX;
    }
    const bool closes = state->full || step->next == step;
    loops[0].count = closes ? 1 : count;
    const ssi_spline *curve = &step->edge->curve;
    const vec3 outward = cross(spline_tangent(curve, curve_parameter(curve, 0.5)), state->normal);
    const ssi_definition surface = wall_surface(state, step->edge);
    add_face(state, &surface, spline_middle(curve), scale(outward, step->against ? -1 : 1),
             (ssi_face_input){.reversed = step->against != (state->angle > 0),
                              .loop_count = closes ? count : 1,
                              .loops = loops});
}

static void add_cap(sweep *state, const ssi_face *face, swept_edge *const *rings, int level)
{
    ssi_loop_input *loops = ssi_arena_take(&state->memory, face->loop_count, sizeof *loops);
    for (size_t i = 0; loops && i < face->loop_count; ++i) {
        const size_t count = face->loops[i].count;
        ssi_coedge_input *coedges = ssi_arena_take(&state->memory, count, sizeof *coedges);
        for (size_t k = 0; coedges && k < count; ++k) {
            const swept_edge *step = &rings[i][level ? k : count - 1 - k];
            coedges[k] = (ssi_coedge_input){step->copies[level], .reversed = step->against == level};
        }
        loops[i] = (ssi_loop_input){count, coedges, i == 0};
    }
    if (state->memory.failed && state->status == SSI_OK)
        state->status = SSI_NO_MEMORY;
    const vec3 on = level ? place_point(&state->move, rings[0]->start) : rings[0]->start;
    const vec3 normal = level ? place_vector(&state->move, state->normal) : scale(state->normal, -1);
    const ssi_definition plane = {SSI_DEFINITION_ANALYTIC,
                                  .analytic = analytic_at(SSI_PLANE, on, normal, perpendicular(normal))};
    add_face(state, &plane, on, normal, (ssi_face_input){.loop_count = face->loop_count, .loops = loops});
}

/* NULL when memory runs out. */
static swept_edge *sweep_loop(sweep *state, const ssi_loop *loop, bool backwards)
{
    swept_edge *ring = ssi_arena_take(&state->memory, loop->count, sizeof *ring);
    for (size_t i = 0; ring && i < loop->count; ++i) {
        const ssi_coedge *coedge = &loop->coedges[backwards ? loop->count - 1 - i : i];
        const ssi_edge *edge = &state->profile->edges[coedge->edge];
        ring[i] =
            (swept_edge){edge, coedge->reversed != backwards,
                         vec3_load(state->profile->vertices[backwards ? coedge->end : coedge->start].xyz),
                         .next = &ring[(i + 1) % loop->count]};
        ring[i].on_axis = true;
        for (size_t k = 0; k < edge->curve.count; ++k)
            ring[i].on_axis = ring[i].on_axis && is_on_axis(state, curve_control(&edge->curve, k));
        add_rail(state, &ring[i]);
    }
    for (size_t i = 0; ring && !state->full && i < loop->count; ++i)
        add_copies(state, &ring[i]);
    return ring;
}

static void begin_shell(sweep *state, ssi_shell_role role, const ssi_face *face)
{
    if (state->status == SSI_OK)
        state->status = ssi_builder_begin_shell(state->builder, role, face->name, face->source, state->error);
}

/* In a full turn, each stretch between edges on the axis is a shell. The outer one leaves the axis at the
 * lower end of them all, as the loop runs round. */
static void add_walls(sweep *state, const ssi_face *face, const swept_edge *ring, bool outer)
{
    const swept_edge *first = NULL;
    double foremost = -HUGE_VAL;
    const swept_edge *step = ring;
    do {
        const double ahead =
            dot(unit(sub(step->next->start, step->start)), sub(step->next->start, state->origin));
        if (step->on_axis && ahead > foremost) {
            foremost = ahead;
            first = step->next;
        }
        step = step->next;
    } while (step != ring);
    step = first = first ? first : ring;
    bool begins = state->full;
    do {
        if (!step->on_axis && begins)
            begin_shell(state, outer && step == first ? SSI_SHELL_OUTER : SSI_SHELL_VOID, face);
        if (!step->on_axis)
            add_wall(state, step);
        begins = state->full && step->on_axis;
        step = step->next;
    } while (step != first);
}

/* The range of the distances from the axis, on the side that moves along `normal`. */
static box3 reach_from_axis(sweep *state, const ssi_face *face, vec3 normal)
{
    const vec3 out = cross(normal, state->axis);
    const ssi_placement map = {{{out.x, out.y, out.z, -dot(out, state->origin)},
                                {normal.x, normal.y, normal.z, -dot(normal, state->origin)}}};
    box3 box = box_of_point((vec3){0, 0, 0});
    for (size_t i = 0; i < face->loops[0].count; ++i) {
        curve_draft flat;
        if (ssi_spline_transform(&state->memory, &state->profile->edges[face->loops[0].coedges[i].edge].curve,
                                 &map, 2, &flat))
            box = box_union(box, ssi_spline_tight_box(&flat.spline, state->options.tolerance / 4));
    }
    return box;
}

/* Sets the normal, and says whether that is against the direction of the loops. */
static ssi_status face_the_move(sweep *state, const ssi_face *face, bool *backwards)
{
    const double tolerance = state->options.tolerance;
    carrier plane;
    if (!ssi_carrier_of_face(&state->memory, face, tolerance, &plane))
        return SSI_NO_MEMORY;
    if (!carrier_is(&plane, SSI_PLANE))
        return ssi_fail(state->error, SSI_BAD_INPUT, "is not flat");
    for (size_t i = 0; i < face->loop_count; ++i)
        for (size_t k = 0; k < face->loops[i].count; ++k)
            if (face->loops[i].coedges[k].edge == SSI_NO_INDEX ||
                edge_is_seam(&state->profile->edges[face->loops[i].coedges[k].edge]))
                return ssi_fail(state->error, SSI_BAD_INPUT, "has a seam or a pole");
    const vec3 normal = scale(plane.form.frame.z, face->reversed ? -plane.sign : plane.sign);
    *backwards = dot(normal, state->axis) < 0;
    if (state->angle == 0 && fabs(dot(normal, state->axis)) <= 2 * tolerance)
        return ssi_fail(state->error, SSI_BAD_INPUT, "the direction lies in its plane");
    if (state->angle > 0) {
        const box3 box = reach_from_axis(state, face, normal);
        if (fabs(dot(normal, state->axis)) * box_diagonal(face_box(face)) + box.high.y - box.low.y >
            tolerance)
            return ssi_fail(state->error, SSI_BAD_INPUT, "the axis does not lie in its plane");
        if (box.low.x < -tolerance && box.high.x > tolerance)
            return ssi_fail(state->error, SSI_BAD_INPUT, "it lies on both sides of the axis");
        *backwards = box.high.x < -box.low.x;
    }
    state->normal = scale(normal, *backwards ? -1 : 1);
    return state->memory.failed ? SSI_NO_MEMORY : SSI_OK;
}

static ssi_status sweep_face(sweep *state, const ssi_face *face)
{
    bool backwards = false;
    const ssi_status status = face_the_move(state, face, &backwards);
    if (status == SSI_BAD_INPUT)
        return ssi_name_face(state->error,
                             ssi_fail_within(state->error, status, "face %zu of the profile", face->source),
                             face->source);
    swept_edge **rings = ssi_arena_take(&state->memory, face->loop_count, sizeof(swept_edge *));
    for (size_t i = 0; status == SSI_OK && rings && i < face->loop_count; ++i)
        rings[i] = sweep_loop(state, &face->loops[i], backwards);
    if (status != SSI_OK || !rings || state->memory.failed)
        return SSI_NO_MEMORY;
    if (!state->full) {
        begin_shell(state, SSI_SHELL_OUTER, face);
        add_cap(state, face, rings, 0);
        add_cap(state, face, rings, 1);
    }
    for (size_t i = 0; i < face->loop_count; ++i)
        add_walls(state, face, rings[i], i == 0);
    return state->status;
}

static ssi_status sweep_profile(sweep *state, const ssi_options *options, ssi_model **model)
{
    if (!state->profile || state->profile->face_count == 0)
        return ssi_fail(state->error, SSI_BAD_INPUT, "profile: %s",
                        state->profile ? "has no face" : "is NULL");
    if (ssi_model_read_options(state->profile, options, &state->options, state->error) != SSI_OK)
        return SSI_BAD_INPUT;
    state->memory = ssi_arena_create(state->options.allocator);
    ssi_status status = ssi_builder_create(&state->options, &state->builder, state->error);
    for (size_t i = 0; i < state->profile->face_count && status == SSI_OK; ++i)
        status = sweep_face(state, &state->profile->faces[i]);
    ssi_arena_release(&state->memory);
    status = ssi_conclude_build(state->builder, status, model, state->error);
    if (status == SSI_OK)
        (*model)->in_millimetres = state->profile->in_millimetres;
    return status;
}

ssi_status ssi_extrude(const ssi_model *profile, const double direction[3], const ssi_options *options,
                       ssi_model **model, ssi_error *error)
{
    if (ssi_clear_result(model, error) != SSI_OK || ssi_check_vector(direction, "direction", error) != SSI_OK)
        return SSI_BAD_INPUT;
    sweep state = {profile, .error = error, .axis = vec3_load(direction),
                   .move = moving(vec3_load(direction))};
    return sweep_profile(&state, options, model);
}

ssi_status ssi_revolve(const ssi_model *profile, const double origin[3], const double axis[3], double angle,
                       const ssi_options *options, ssi_model **model, ssi_error *error)
{
    if (ssi_clear_result(model, error) != SSI_OK || ssi_check_point(origin, "origin", error) != SSI_OK ||
        ssi_check_vector(axis, "axis", error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (!(fabs(angle) > ANGLE_SLACK && fabs(angle) <= FULL_TURN + ANGLE_SLACK))
        return ssi_fail(error, SSI_BAD_INPUT, "angle: %g is not between zero and a full turn", angle);
    sweep state = {profile, .error = error, .origin = vec3_load(origin)};
    state.axis = scale(unit(vec3_load(axis)), angle < 0 ? -1 : 1);
    state.full = fabs(angle) >= FULL_TURN - ANGLE_SLACK;
    state.angle = state.full ? FULL_TURN : fabs(angle);
    state.move = ssi_turning(state.origin, state.axis, state.angle);
    return sweep_profile(&state, options, model);
}
