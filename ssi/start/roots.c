#include "ssi/start/roots.h"

#include "kernel/math/polynomial.h"
#include "ssi/start/coincide.h"
#include "ssi/start/gap.h"

#include <float.h>

enum {
    MAX_NEWTON_STEPS = 8,
    /* A model costs as much as several halvings, and most grazes are resolved by fewer. */
    HALVINGS_BEFORE_MODEL = 4,
    /* Both ends of three ranges, each passed up to POLYNOMIAL_DEGREE times, and the window's own ends. */
    MAX_BREAKS = 6 * POLYNOMIAL_DEGREE + 2
};

typedef struct descent {
    int depth;
    int grazings;         /* Halvings since the root was last unique. */
    bool root_is_outside; /* Newton's method has found the only root, and not here. */
} descent;

static void split_piece(const isocurve *line, const curve_piece *whole, double at, curve_piece *low,
                        curve_piece *high)
{
    const int degree[2] = {line->degree, 0};
    ssi_bezier_split(whole->net, degree, 0, at, low->net, high->net);
    low->low = whole->low;
    low->high = high->low = whole->low + at * (whole->high - whole->low);
    high->high = whole->high;
}

/* Sets the curve's side of a place to the point at t, from 0 to 1, along the piece. */
static void place_on_curve(const isocurve *line, const curve_piece *piece, double t, place *at)
{
    const pair_context *ctx = line->cells->ctx;
    const int fixed = line->parameter;
    const int moving = fixed ^ 1;
    at->span[fixed] = line->span[fixed % 2];
    at->span[moving] = line->span[moving % 2];
    at->uv[fixed] = ssi_axis_parameter(context_axis(ctx, fixed), at->span[fixed], line->fraction);
    at->uv[moving] =
        ssi_axis_parameter(context_axis(ctx, moving), at->span[moving],
                           t >= 1 ? piece->high : piece->low + greater(t, 0) * (piece->high - piece->low));
}

static hit hit_at(const isocurve *line, hit_kind kind, const curve_piece *piece, double t, const cell *target,
                  double s, double r)
{
    hit found = {.kind = kind};
    place_on_curve(line, piece, t, &found.at);
    ssi_cell_place(target, s, r, 1 - line->parameter / 2, &found.at);
    return found;
}

static void add_hit(isocurve *line, hit found)
{
    (void)ARRAY_PUSH(&line->cells->ctx->memory, line->hits, found);
}

static void add_interval(isocurve *line, hit start, hit end)
{
    (void)ARRAY_PUSH(&line->cells->ctx->memory, line->intervals,
                     (hit_interval){{start, end}, start.at.uv[line->parameter ^ 1]});
}

/* Narrows the range of t for which start + t run + [least, most] can be within `room` of zero. */
static inline void clip_coordinate(double start, double run, double least, double most, double room,
                                   interval *range)
{
    const double low = -room - most - start;
    const double high = room - least - start;
    if (run == 0) {
        range->high = low <= 0 && high >= 0 ? range->high : -1;
        return;
    }
    const double inverse = 1 / run;
    range->low = greater(range->low, lesser(low * inverse, high * inverse));
    range->high = lesser(range->high, greater(low * inverse, high * inverse));
}

/* The range of the piece's chord that can reach the cell's box, given how far the net strays from the chord.
 * Empty if they are apart. */
static interval clip_to_cell(const isocurve *line, const vec3 *points, const cell *target, double beside,
                             double above)
{
    const int n = line->degree;
    const vec3 start = frame_point(&target->axes, points[0]);
    const vec3 end = frame_point(&target->axes, points[n]);
    const vec3 run = sub(end, start);
    box3 hull = box_with_point(box_of_point(start), end);
    box3 stray = box_of_point((vec3){0, 0, 0});
    for (int i = 1; i < n; ++i) {
        const vec3 local = frame_point(&target->axes, points[i]);
        hull = box_with_point(hull, local);
        stray = box_with_point(stray, sub(local, add_scaled(start, (double)i / n, run)));
    }
    const vec3 room =
        add(target->half, (vec3){beside * target->per_length.x, beside * target->per_length.y, above});
    if (!boxes_within(hull, (box3){scale(room, -1), room}, 0))
        return (interval){1, 0};
    interval range = {0, 1};
    clip_coordinate(start.x, run.x, stray.low.x, stray.high.x, room.x, &range);
    clip_coordinate(start.y, run.y, stray.low.y, stray.high.y, room.y, &range);
    clip_coordinate(start.z, run.z, stray.low.z, stray.high.z, room.z, &range);
    return range;
}

/* Two roots would give a chord of both the piece and the cell. There is none if the piece rises throughout
 * against every normal of the cell. */
static bool root_is_unique(const isocurve *line, const vec3 *points, const cell *target)
{
    if (!target->regular || line->degree == 0)
        return false;
    const limits *limit = &line->cells->ctx->limit;
    const double sign = copysign(1, dot(sub(points[line->degree], points[0]), target->normal));
    bool moves = false;
    for (int i = 0; i < line->degree; ++i) {
        const vec3 d = sub(points[i + 1], points[i]);
        const double length_squared = dot(d, d);
        if (length_squared <= square(8 * limit->noise))
            continue;
        const double rise =
            sign * dot(d, target->normal) - fabs(dot(d, target->sway[0])) - fabs(dot(d, target->sway[1]));
        if (rise <= 0 ||
            square(rise) <= square(line->wants_contact ? STEEP_SLOPE : PLAIN_SLOPE) * length_squared)
            return false;
        moves = true;
    }
    return moves;
}

/* How far the piece may be from running evenly along its chord. */
static double piece_bend(const isocurve *line, const curve_piece *piece, const vec3 *points)
{
    double most = 0;
    double unevenness = 0;
    for (int i = 1; i <= line->degree; ++i) {
        const vec3 stray = sub(points[i], lerp(points[0], points[line->degree], (double)i / line->degree));
        most = greater(most, dot(stray, stray));
        unevenness = line->rational ? greater(unevenness, fabs(piece->net[i].w / piece->net[0].w - 1)) : 0;
    }
    return sqrt(most) + (unevenness > 0 ? unevenness / 4 * distance(points[0], points[line->degree]) : 0);
}

static vec3 piece_point(const isocurve *line, const curve_piece *piece, double t, vec3 *velocity)
{
    vec4 work[MAX_ORDER];
    vec4 before = piece->net[0];
    vec4 after = piece->net[line->degree > 0 ? 1 : 0];
    if (line->degree > 1) {
        for (int i = 0; i < line->degree; ++i)
            work[i] = lerp4(piece->net[i], piece->net[i + 1], t);
        for (int count = line->degree - 1; count > 1; --count)
            for (int i = 0; i < count; ++i)
                work[i] = lerp4(work[i], work[i + 1], t);
        before = work[0];
        after = work[1];
    }
    const vec4 value = lerp4(before, after, t);
    const vec4 rate = scale4(sub4(after, before), line->degree);
    const vec3 point = dehomogenise(value);
    *velocity = scale(add_scaled(spatial_part(rate), -rate.w, point), 1 / value.w);
    return point;
}

/* Newton's method for piece(root[0]) = cell(root[1], root[2]), from root[0]. */
static bool solve_root(const isocurve *line, const curve_piece *piece, const cell *target, double root[3])
{
    pair_context *ctx = line->cells->ctx;
    const int degree[2] = {target->surface->axes[0].degree, target->surface->axes[1].degree};
    vec3 velocity;
    vec3 point = piece_point(line, piece, root[0], &velocity);
    const vec3 local = frame_point(&target->axes, point);
    root[1] = clamp(0.5 + local.x / (2 * target->half.x), 0, 1);
    root[2] = clamp(0.5 + local.y / (2 * target->half.y), 0, 1);
    for (int step = 0; step < MAX_NEWTON_STEPS; ++step) {
        surface_jet jet;
        ssi_bezier_evaluate(target->net, degree, target->surface->rational, root[1], root[2], 1, &jet);
        ++ctx->statistics.evaluations;
        ++ctx->statistics.newton_steps;
        const vec3 miss = sub(point, jet.point);
        const vec3 n = cross(jet.du, jet.dv);
        const vec3 lever = cross(velocity, miss);
        const double inverse = 1 / dot(n, velocity);
        const double change[3] = {-dot(n, miss) * inverse, dot(jet.dv, lever) * inverse,
                                  -dot(jet.du, lever) * inverse};
        for (int k = 0; k < 3; ++k)
            root[k] += change[k];
        if (!(greater(fabs(root[0] - 0.5), greater(fabs(root[1] - 0.5), fabs(root[2] - 0.5))) <= 1.5))
            return false;
        /* The next step would be about the square of this one. */
        const double size = fabs(change[0]) + fabs(change[1]) + fabs(change[2]);
        if (size <= 1e-5 &&
            size * (norm(miss) + fabs(change[0]) * norm(velocity)) <= ctx->limit.converged / 16)
            return true;
        point = piece_point(line, piece, root[0], &velocity);
    }
    return false;
}

/* Returns whether the root was found within the piece and the cell. */
static bool take_unique_root(isocurve *line, const curve_piece *piece, const cell *target, double guess,
                             descent *state)
{
    double root[3] = {guess, 0, 0};
    if (!solve_root(line, piece, target, root))
        return false;
    /* A root on the edge of a cell must be taken, whichever way round-off puts it. */
    const double room = line->cells->ctx->limit.converged;
    const double per_length[3] = {
        1 / distance(dehomogenise(piece->net[0]), dehomogenise(piece->net[line->degree])),
        target->per_length.x, target->per_length.y};
    for (int k = 0; k < 3; ++k)
        state->root_is_outside |= fabs(root[k] - 0.5) > 0.5 + room * per_length[k];
    if (state->root_is_outside)
        return false;
    add_hit(line, hit_at(line, HIT_EXACT, piece, root[0], target, root[1], root[2]));
    return true;
}

typedef enum verdict {
    SETTLED,
    SPLIT_PIECE,
    SPLIT_CELL,
    NO_VERDICT
} verdict;

/* What to split so that the model says where the curve leaves the cell, to within the contact limit. */
static verdict check_outline(const pair_context *ctx, const gap_model *model, const height_field *height)
{
    for (int k = 0; k < 2; ++k) {
        const under_range *under = &model->under[k];
        if (fabs(under->centre) + under->variation + under->error > 1 &&
            under->error > ctx->limit.contact / 8 * height->per_length[k])
            return 2 * height->under_error[k] > under->error ? SPLIT_CELL : SPLIT_PIECE;
    }
    return SETTLED;
}

/* A model of a piece as polynomials: the gap, and the cell's two parameters. The piece is in contact where
 * each is within its room of zero. */
typedef struct profile {
    const curve_piece *piece;
    const cell *target;
    polynomial value[3];
    double room[3];
} profile;

static hit profile_hit(const isocurve *line, const profile *path, hit_kind kind, double x)
{
    return hit_at(line, kind, path->piece, (x + 1) / 2, path->target,
                  (polynomial_value(&path->value[1], x) + 1) / 2,
                  (polynomial_value(&path->value[2], x) + 1) / 2);
}

/* Every x at which the contact may start or stop, in order. */
static int find_breaks(const profile *path, double breaks[MAX_BREAKS])
{
    int count = 0;
    breaks[count++] = -1;
    for (int i = 0; i < 6; ++i) {
        double x[POLYNOMIAL_DEGREE];
        const int found =
            ssi_polynomial_crossings(&path->value[i / 2], (i % 2 ? 1 : -1) * path->room[i / 2], -1, 1, x);
        for (int j = 0; j < found; ++j) {
            int at = count++;
            for (; at > 1 && breaks[at - 1] > x[j]; --at)
                breaks[at] = breaks[at - 1];
            breaks[at] = x[j];
        }
    }
    breaks[count++] = 1;
    return count;
}

static void read_interval(isocurve *line, const profile *path, const double ends[2])
{
    const polynomial *gap = &path->value[0];
    const polynomial slope = ssi_polynomial_derivative(gap);
    add_interval(line, profile_hit(line, path, HIT_END, ends[0]), profile_hit(line, path, HIT_END, ends[1]));
    double x[POLYNOMIAL_DEGREE];
    int count = ssi_polynomial_crossings(&slope, 0, ends[0], ends[1], x);
    double change = fabs(polynomial_value(gap, ends[1]) - polynomial_value(gap, ends[0]));
    for (int i = 0; i < count; ++i)
        change = greater(change, fabs(polynomial_value(gap, x[i]) - polynomial_value(gap, ends[0])));
    if (change <= 2 * gap->error + line->accuracy / 4)
        return;
    for (int i = 0; i < count; ++i)
        add_hit(line, profile_hit(line, path, HIT_EXTREMUM, x[i]));
    count = ssi_polynomial_crossings(gap, 0, ends[0], ends[1], x);
    for (int i = 0; i < count; ++i)
        add_hit(line, profile_hit(line, path, HIT_ROOT, x[i]));
    /* The model's error may put a root or an extremum just beyond the end of both neighbouring windows. */
    for (int end = 0; end < 2; ++end) {
        if (fabs(polynomial_value(gap, ends[end])) <= gap->error)
            add_hit(line, profile_hit(line, path, HIT_ROOT, ends[end]));
        else if (fabs(polynomial_value(&slope, ends[end])) <= (SERIES_DEGREE + 1) * gap->error)
            add_hit(line, profile_hit(line, path, HIT_EXTREMUM, ends[end]));
    }
}

static void read_profile(isocurve *line, const profile *path)
{
    double breaks[MAX_BREAKS];
    const int count = find_breaks(path, breaks);
    for (int i = 0; i + 1 < count; ++i) {
        bool touches = true;
        for (int k = 0; k < 3; ++k)
            touches &=
                fabs(polynomial_value(&path->value[k], (breaks[i] + breaks[i + 1]) / 2)) <= path->room[k];
        if (touches)
            read_interval(line, path, &breaks[i]);
    }
}

/* Far beyond its cell a height field's high powers are huge, and they cancel where the piece passes the cell.
 */
static bool is_lost_in_round_off(const gap_model *model, const height_field *height, double accuracy)
{
    double size = model->variation;
    for (int k = 0; k < 2; ++k)
        size = greater(size, model->under[k].variation / height->per_length[k]);
    return DBL_EPSILON * size > accuracy;
}

static verdict settle_by_model(isocurve *line, const curve_piece *piece, cell *target)
{
    pair_context *ctx = line->cells->ctx;
    const height_field *height = ssi_cell_field(line->cells, target);
    if (!height)
        return NO_VERDICT;
    const net_window window = {piece->net, {line->degree, 0}, line->rational, {0, 0}, {1, 1}};
    gap_model model;
    if (!ssi_model_gap(ctx, &window, height, &model))
        return SPLIT_PIECE;
    if (ssi_model_is_clear(&model, line->widest_gap))
        return SETTLED;
    const double accuracy = greater(line->accuracy, 4 * (ctx->limit.noise + target->surface->net_error));
    if (is_lost_in_round_off(&model, height, accuracy))
        return SPLIT_PIECE;

    if (model.error > accuracy)
        return 2 * model.field_error > model.error ? SPLIT_CELL : SPLIT_PIECE;
    const verdict outline = check_outline(ctx, &model, height);
    if (outline != SETTLED)
        return outline;
    profile path = {piece, target, {{.error = model.error}}, {line->widest_gap}};
    for (int k = 0; k <= POLYNOMIAL_DEGREE; ++k) {
        const vec4 term = model.values.term[series_index(k, 0)];
        path.value[0].term[k] = term.x;
        path.value[1].term[k] = term.y;
        path.value[2].term[k] = term.z;
    }
    for (int k = 0; k < 2; ++k)
        path.room[1 + k] = model.under[k].room;
    read_profile(line, &path);
    return SETTLED;
}

static hit hit_beside(const isocurve *line, hit_kind kind, const curve_piece *piece, double t,
                      const cell *target)
{
    vec3 velocity;
    hit found = hit_at(line, kind, piece, t, target, 0, 0);
    ssi_cell_place_near(target, piece_point(line, piece, t, &velocity), 1 - line->parameter / 2, &found.at);
    return found;
}

/* The piece is its chord and the cell its box, so the clipped range is where they touch. */
static void settle_as_straight(isocurve *line, const curve_piece *piece, const vec3 *points,
                               const cell *target, interval range, bool is_unique)
{
    if (is_unique && !line->wants_contact)
        return;
    if (is_unique || line->degree == 0) {
        add_hit(line, hit_beside(line, HIT_NEAR, piece, (range.low + range.high) / 2, target));
        return;
    }
    add_interval(line, hit_beside(line, HIT_END, piece, range.low, target),
                 hit_beside(line, HIT_END, piece, range.high, target));
    const double start = frame_point(&target->axes, points[0]).z;
    const double rise = frame_point(&target->axes, points[line->degree]).z - start;
    if (fabs(rise) * (range.high - range.low) > line->accuracy && -start / rise >= range.low &&
        -start / rise <= range.high)
        add_hit(line, hit_beside(line, HIT_ROOT, piece, -start / rise, target));
}

/* Returns what to split next, if anything. */
static verdict examine(isocurve *line, const curve_piece *piece, cell *target, descent *state)
{
    pair_context *ctx = line->cells->ctx;
    vec3 points[MAX_ORDER];
    points[0] = dehomogenise(piece->net[0]);
    for (int i = 1; i <= line->degree; ++i)
        points[i] = line->rational ? dehomogenise(piece->net[i]) : spatial_part(piece->net[i]);
    ++ctx->statistics.cells;
    const double errors = context_margin(ctx) - ctx->limit.contact;
    const interval range =
        clip_to_cell(line, points, target, ctx->limit.overhang + errors, line->widest_gap + errors);
    if (range.low > range.high)
        return SETTLED;
    if (state->depth > MAX_SEARCH_DEPTH || !context_spend(ctx, 1)) {
        line->failed_depth = state->depth + 1;
        return SETTLED;
    }
    const bool unique = root_is_unique(line, points, target);
    if (unique && !state->root_is_outside &&
        take_unique_root(line, piece, target, (range.low + range.high) / 2, state))
        return SETTLED;

    const double bend = piece_bend(line, piece, points);
    const double roughness = cell_roughness(target);
    const bool straight = greater(bend, roughness) <= ctx->limit.contact / 8;
    state->grazings = unique ? 0 : state->grazings + 1;
    if (!unique && line->degree > 0 &&
        (straight || line->grazes || state->grazings > HALVINGS_BEFORE_MODEL)) {
        const verdict modelled = settle_by_model(line, piece, target);
        if (modelled == SETTLED || (modelled != NO_VERDICT && !straight))
            return modelled;
    }
    if (!straight)
        return bend > roughness ? SPLIT_PIECE : SPLIT_CELL;
    settle_as_straight(line, piece, points, target, range, unique);
    return SETTLED;
}

static void descend(isocurve *line, const curve_piece *piece, cell *target, descent state)
{
    const verdict next = examine(line, piece, target, &state);
    ++state.depth;
    if (next == SPLIT_PIECE) {
        curve_piece halves[2];
        split_piece(line, piece, SPLIT_AT, &halves[0], &halves[1]);
        descend(line, &halves[0], target, state);
        descend(line, &halves[1], target, state);
    } else if (next == SPLIT_CELL) {
        cell *halves = ssi_cell_halves(line->cells, target, cell_bent_direction(target));
        for (int i = 0; halves && i < 2; ++i)
            descend(line, piece, &halves[i], state);
    }
}

/* Neighbouring faces often share the control points of an edge. Returns whether the piece is the cell's edge.
 */
static bool take_shared_edge(isocurve *line, const curve_piece *piece, const cell *target)
{
    double ends[2][2];
    if (!target->regular || line->degree == 0 ||
        !ssi_curve_is_cell_edge(line->cells->ctx, piece->net, line->degree, target, ends))
        return false;
    add_interval(line, hit_at(line, HIT_END, piece, 0, target, ends[0][0], ends[0][1]),
                 hit_at(line, HIT_END, piece, 1, target, ends[1][0], ends[1][1]));
    return true;
}

void ssi_find_roots(isocurve *line, const curve_piece *part, cell *target)
{
    if (!line->wants_contact || !take_shared_edge(line, part, target))
        descend(line, part, target, (descent){0});
}
