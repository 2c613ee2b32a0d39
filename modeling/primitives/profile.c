/* Flat faces from their outlines. */
#include "fitting/shape.h"
#include "kernel/base/box_tree.h"
#include "kernel/base/geometry_check.h"
#include "kernel/base/options.h"
#include "kernel/curve/spline.h"
#include "modeling/edit/edit.h"
#include "modeling/edit/shapes.h"
#include "modeling/primitives/make.h"
#include "ssi/query.h"

/* Of the tolerance: how near a curve must be to a line, circle or ellipse to be taken for one. */
static const double EXACT_SHARE = 0.1;

typedef struct outline_side {
    ssi_spline curve;
    ssi_shape shape;
    size_t next; /* In its loop. */
} outline_side;

typedef struct outline {
    arena memory;
    ssi_options options;
    ssi_error *error;
    ssi_status status;
    ARRAY_OF(outline_side) sides;
} outline;

static ssi_status link_sides(outline *state)
{
    outline_side *sides = state->sides.items;
    for (size_t i = 0, first = 0; i < state->sides.count; ++i) {
        const vec3 end = curve_end(&sides[i].curve, 1);
        const bool closes = distance(end, curve_end(&sides[first].curve, 0)) <= state->options.tolerance;
        if (box_diagonal(ssi_spline_box(&sides[i].curve)) <= state->options.tolerance)
            return ssi_fail_at(state->error, SSI_BAD_INPUT, end, "side %zu has no length", i);
        sides[i].next = closes ? first : i + 1;
        first = closes ? i + 1 : first;
        if (sides[i].next == state->sides.count ||
            distance(end, curve_end(&sides[sides[i].next].curve, 0)) > state->options.tolerance)
            return ssi_fail_at(state->error, SSI_BAD_INPUT, end,
                               "the outline is open after side %zu, at " POINT_FORMAT, i, POINT_VALUES(end));
    }
    return SSI_OK;
}

/* Newell's normal of the first loop's control polygon. */
static ssi_status find_plane(const outline *state, ssi_analytic *plane)
{
    const outline_side *sides = state->sides.items;
    const vec3 origin = curve_end(&sides[0].curve, 0);
    vec3 normal = {0, 0, 0};
    size_t i = 0;
    do {
        for (size_t k = 1; k < sides[i].curve.count; ++k)
            normal = add(normal, cross(sub(curve_control(&sides[i].curve, k - 1), origin),
                                       sub(curve_control(&sides[i].curve, k), origin)));
        i = sides[i].next;
    } while (i != 0);
    if (!(norm(normal) > state->options.tolerance * box_diagonal(ssi_spline_box(&sides[0].curve))))
        return ssi_fail(state->error, SSI_BAD_INPUT, "the outline encloses no area, or crosses itself");
    normal = unit(normal);
    for (i = 0; i < state->sides.count; ++i)
        for (size_t k = 0; k < sides[i].curve.count; ++k)
            if (fabs(dot(sub(curve_control(&sides[i].curve, k), origin), normal)) > state->options.tolerance)
                return ssi_fail_at(state->error, SSI_BAD_INPUT, curve_control(&sides[i].curve, k),
                                   "the outline is not flat: side %zu leaves its plane", i);
    *plane = analytic_at(SSI_PLANE, origin, normal, perpendicular(normal));
    return SSI_OK;
}

static bool is_at_joint(const outline *state, size_t first, size_t second, const ssi_hit *hit)
{
    const outline_side *sides = state->sides.items;
    const ssi_spline *curve = &sides[first].curve;
    const double slack = state->options.tolerance / norm(spline_tangent(curve, hit->on_a[0]));
    return hit->kind != SSI_HIT_OVERLAP &&
           ((sides[first].next == second && hit->zone[1] + slack >= curve_high(curve)) ||
            (sides[second].next == first && hit->zone[0] - slack <= curve_low(curve)));
}

static bool keep_apart(void *user, size_t first, size_t second)
{
    outline *state = user;
    ssi_hits *hits = NULL;
    state->status = ssi_intersect_curves(&state->sides.items[first].curve, &state->sides.items[second].curve,
                                         &state->options, &hits, state->error);
    for (size_t i = 0; state->status == SSI_OK && i < ssi_hits_count(hits); ++i) {
        const vec3 place = vec3_load(ssi_hits_item(hits, i)->xyz[0]);
        if (!is_at_joint(state, first, second, ssi_hits_item(hits, i)))
            state->status =
                ssi_fail_at(state->error, SSI_BAD_INPUT, place, "sides %zu and %zu meet at " POINT_FORMAT,
                            first, second, POINT_VALUES(place));
    }
    ssi_hits_free(hits);
    return state->status == SSI_OK;
}

static ssi_status check_crossings(outline *state)
{
    box3 *boxes = ssi_arena_take(&state->memory, state->sides.count, sizeof *boxes);
    for (size_t i = 0; boxes && i < state->sides.count; ++i)
        boxes[i] = box_grown(ssi_spline_box(&state->sides.items[i].curve), state->options.tolerance);
    box_tree tree;
    if (!boxes || !ssi_box_tree_build(&state->memory, boxes, state->sides.count, &tree))
        return SSI_NO_MEMORY;
    return ssi_box_tree_own_pairs(&tree, keep_apart, state) ? SSI_OK : state->status;
}

/* The builder numbers vertices and edges as they come, so side i is edge i and starts at vertex i. */
static ssi_status add_face(outline *state, const ssi_analytic *plane, ssi_builder *builder)
{
    const size_t count = state->sides.count;
    const outline_side *sides = state->sides.items;
    ssi_coedge_input *coedges = ssi_arena_take_zeroed(&state->memory, count, sizeof *coedges);
    ssi_loop_input *loops = ssi_arena_take(&state->memory, count, sizeof *loops);
    ssi_face_input face = {.loops = loops};
    ssi_status status = coedges && loops ? SSI_OK : SSI_NO_MEMORY;
    for (size_t i = 0, vertex = 0; i < count && status == SSI_OK; ++i)
        status = ssi_builder_add_vertex(builder, sides[i].curve.points, i, &vertex, state->error);
    for (size_t i = 0; i < count && status == SSI_OK; ++i) {
        const size_t next = sides[i].next;
        const ssi_edge_input edge = {i, next, sides[i].curve, sides[i].shape, .source = i};
        status = ssi_builder_add_edge(builder, &edge, &coedges[i].edge, state->error);
        if (next <= i)
            loops[face.loop_count++] = (ssi_loop_input){i + 1 - next, coedges + next, false};
    }
    if (status == SSI_OK)
        status =
            ssi_builder_add_surface(builder, &(ssi_definition){SSI_DEFINITION_ANALYTIC, .analytic = *plane},
                                    true, &face.surface, state->error);
    return status == SSI_OK ? ssi_builder_add_face(builder, &face, state->error) : status;
}

static ssi_status conclude(outline *state, ssi_status status, ssi_model **profile)
{
    ssi_analytic plane;
    ssi_builder *builder = NULL;
    state->options.progress = NULL;
    if (status == SSI_OK)
        status = link_sides(state);
    if (status == SSI_OK)
        status = find_plane(state, &plane);
    if (status == SSI_OK)
        status = check_crossings(state);
    if (status == SSI_OK)
        status = ssi_builder_create(&state->options, &builder, state->error);
    if (status == SSI_OK)
        status = add_face(state, &plane, builder);
    ssi_arena_release(&state->memory);
    return ssi_conclude_build(builder, status, profile, state->error);
}

static ssi_shape side_through(vec3 from, const double *middle, vec3 to, double tolerance)
{
    if (!middle || norm(cross(unit(sub(to, from)), sub(vec3_load(middle), from))) <= tolerance)
        return line_between(from, to);
    vec3 axis;
    const vec3 centre = circle_centre((const vec3[]){from, vec3_load(middle), to}, &axis);
    return arc_about(centre, axis, from, positive_angle_about(axis, sub(from, centre), sub(to, centre)));
}

ssi_status ssi_make_polygon(const double *corners, const double *middles, size_t count,
                            const ssi_options *options, ssi_model **profile, ssi_error *error)
{
    if (ssi_clear_result(profile, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (!corners || count < (middles ? 2 : 3))
        return ssi_fail(error, SSI_BAD_INPUT, "corners: %s", corners ? "there are too few" : "is NULL");
    outline state = {.error = error};
    if (ssi_check_numbers(corners, 3 * count, "corners", error) != SSI_OK ||
        (middles && ssi_check_numbers(middles, 3 * count, "middles", error) != SSI_OK) ||
        ssi_read_options(options, box_reach(ssi_control_box(&(control_points){count, 0, 3, corners, NULL})),
                         &state.options, error) != SSI_OK)
        return SSI_BAD_INPUT;
    state.memory = ssi_arena_create(state.options.allocator);
    count -= distance(vec3_load(corners), vec3_load(corners + 3 * (count - 1))) <= state.options.tolerance;
    bool fits = true;
    for (size_t i = 0; i < count && fits; ++i) {
        const ssi_shape shape =
            side_through(vec3_load(corners + 3 * i), middles ? middles + 3 * i : NULL,
                         vec3_load(corners + 3 * ((i + 1) % count)), state.options.tolerance);
        curve_draft curve;
        fits = ssi_spline_from_shape(&state.memory, &shape, 3, &curve) &&
               ARRAY_PUSH(&state.memory, state.sides, (outline_side){curve.spline, shape, 0});
    }
    return conclude(&state, fits ? SSI_OK : SSI_NO_MEMORY, profile);
}

ssi_status ssi_make_profile(const ssi_spline *curves, size_t count, const ssi_options *options,
                            ssi_model **profile, ssi_error *error)
{
    if (ssi_clear_result(profile, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (!curves || count == 0)
        return ssi_fail(error, SSI_BAD_INPUT, "curves: %s", curves ? "there are none" : "is NULL");
    double reach = 0;
    for (size_t i = 0; i < count; ++i) {
        if (ssi_spline_check(&curves[i], "curve", error) != SSI_OK)
            return ssi_fail_within(error, SSI_BAD_INPUT, "curves[%zu]", i);
        if (curves[i].dimension != 3)
            return ssi_fail(error, SSI_BAD_INPUT, "curves[%zu].dimension: must be 3", i);
        reach = greater(reach, box_reach(ssi_spline_box(&curves[i])));
    }
    outline state = {.error = error};
    if (ssi_read_options(options, reach, &state.options, error) != SSI_OK)
        return SSI_BAD_INPUT;
    state.memory = ssi_arena_create(state.options.allocator);
    bool fits = true;
    for (size_t i = 0; i < count && fits; ++i) {
        curve_draft curve;
        fits = ssi_spline_copy(&state.memory, &curves[i], &curve);
        if (!fits)
            break;
        const ssi_shape shape = ssi_recognise_shape(&curve.spline, EXACT_SHARE * state.options.tolerance);
        fits = ARRAY_PUSH(&state.memory, state.sides, (outline_side){curve.spline, shape, 0});
    }
    return conclude(&state, fits ? SSI_OK : SSI_NO_MEMORY, profile);
}
