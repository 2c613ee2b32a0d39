#include "ssi/start/roots.h"

#include "ssi/start/coincide.h"
#include "ssi/start/profile.h"

enum {
    MAX_NEWTON_STEPS = 8,
    MAX_SHARED_EDGE_DEPTH = 4,
    /* A model costs as much as several halvings, and most grazes are resolved by fewer. */
    HALVINGS_BEFORE_MODEL = 4
};

typedef struct descent {
    int depth;
    int doubts;           /* Halvings since the root was last unique. */
    bool root_is_outside; /* Newton's method has found the only root, and not here. */
} descent;

static void split_piece(const edge *line, const edge_piece *whole, double at, edge_piece *low,
                        edge_piece *high)
{
    const int degree[2] = {line->degree, 0};
    ssi_bezier_split(whole->net, degree, 0, at, low->net, high->net);
    low->low = whole->low;
    low->high = high->low = whole->low + at * (whole->high - whole->low);
    high->high = whole->high;
}

void ssi_edge_piece(const edge *line, double low, double high, edge_piece *piece)
{
    const job *task = line->finder->task;
    const ssi_surface *surface = task->surface[line->parameter / 2];
    const vec3 shift = task->shift[line->parameter / 2];
    const int degree[2] = {surface->axes[0].degree, surface->axes[1].degree};
    ssi_bezier_isocurve(surface_net(surface, line->span[0] * surface->axes[1].spans + line->span[1]), degree,
                        line->parameter % 2, line->fraction, piece->net);
    for (int i = 0; i <= line->degree; ++i)
        piece->net[i] = add_scaled4(piece->net[i], piece->net[i].w, (vec4){shift.x, shift.y, shift.z, 0});
    piece->low = 0;
    piece->high = 1;
    edge_piece unwanted;
    if (high < 1) {
        const edge_piece whole = *piece;
        split_piece(line, &whole, high, piece, &unwanted);
    }
    if (low > 0) {
        const edge_piece whole = *piece;
        split_piece(line, &whole, low / high, &unwanted, piece);
    }
}

/* Sets the edge's side of a place to the point at t, from 0 to 1, along the piece. */
static void place_on_edge(const edge *line, const edge_piece *piece, double t, place *at)
{
    const job *task = line->finder->task;
    const int fixed = line->parameter;
    const int moving = fixed ^ 1;
    at->span[fixed] = line->span[fixed % 2];
    at->span[moving] = line->span[moving % 2];
    at->uv[fixed] = ssi_axis_parameter(job_axis(task, fixed), at->span[fixed], line->fraction);
    at->uv[moving] =
        ssi_axis_parameter(job_axis(task, moving), at->span[moving],
                           t >= 1 ? piece->high : piece->low + greater(t, 0) * (piece->high - piece->low));
}

static void hand_on(const edge *line, const place *at)
{
    job *task = line->finder->task;
    seeds *found = &line->finder->found;
    if (line->role == EDGE_POLE)
        ssi_seed_pole(task, found, at, line->parameter);
    else if (line->role == EDGE_SPECIAL)
        ssi_seed_line(task, found, at, line->parameter);
    else
        ssi_seed_near(task, found, at);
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
static interval clip_to_cell(const edge *line, const vec3 *points, const cell *target, double margin)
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
    const vec3 room = add_scaled(target->half, margin, target->per_length);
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
static bool root_is_unique(const edge *line, const vec3 *points, const cell *target)
{
    if (!target->regular || line->degree == 0)
        return false;
    const limits *limit = &line->finder->task->limit;
    const double sign = copysign(1, dot(sub(points[line->degree], points[0]), target->normal));
    bool moves = false;
    for (int i = 0; i < line->degree; ++i) {
        const vec3 d = sub(points[i + 1], points[i]);
        const double length_squared = dot(d, d);
        if (length_squared <= square(8 * limit->noise))
            continue;
        const double rise =
            sign * dot(d, target->normal) - fabs(dot(d, target->sway[0])) - fabs(dot(d, target->sway[1]));
        if (rise <= 0 || square(rise) <= square(16 * limit->flat_slope) * length_squared)
            return false;
        moves = true;
    }
    return moves;
}

static double piece_bend(const edge *line, const vec3 *points)
{
    double most = 0;
    for (int i = 1; i < line->degree; ++i) {
        const vec3 stray = sub(points[i], lerp(points[0], points[line->degree], (double)i / line->degree));
        most = greater(most, dot(stray, stray));
    }
    return sqrt(most);
}

static vec3 piece_point(const edge *line, const edge_piece *piece, double t, vec3 *velocity)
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
static bool solve_root(const edge *line, const edge_piece *piece, const cell *target, double root[3],
                       vec3 *xyz)
{
    job *task = line->finder->task;
    const int degree[2] = {target->surface->axes[0].degree, target->surface->axes[1].degree};
    vec3 velocity;
    vec3 point = piece_point(line, piece, root[0], &velocity);
    const vec3 local = frame_point(&target->axes, point);
    root[1] = clamp(0.5 + local.x / (2 * target->half.x), 0, 1);
    root[2] = clamp(0.5 + local.y / (2 * target->half.y), 0, 1);
    for (int step = 0; step < MAX_NEWTON_STEPS; ++step) {
        surface_jet jet;
        ssi_bezier_evaluate(target->net, degree, target->surface->rational, root[1], root[2], 1, &jet);
        ++task->statistics.evaluations;
        ++task->statistics.newton_steps;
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
        *xyz = add_scaled(point, change[0], velocity);
        if (size <= 1e-5 &&
            size * (norm(miss) + fabs(change[0]) * norm(velocity)) <= task->limit.converged / 16)
            return true;
        point = piece_point(line, piece, root[0], &velocity);
    }
    return false;
}

/* Returns whether the root was found within the piece and the cell. */
static bool take_unique_root(const edge *line, const edge_piece *piece, const cell *target, double guess,
                             descent *state)
{
    double root[3] = {guess, 0, 0};
    vec3 xyz;
    if (!solve_root(line, piece, target, root, &xyz))
        return false;
    /* A root on the edge of a cell must be taken, whichever way round-off puts it. */
    const double room = line->finder->task->limit.converged;
    const double per_length[3] = {
        1 / distance(dehomogenise(piece->net[0]), dehomogenise(piece->net[line->degree])),
        target->per_length.x, target->per_length.y};
    for (int k = 0; k < 3; ++k)
        state->root_is_outside |= fabs(root[k] - 0.5) > 0.5 + room * per_length[k];
    if (state->root_is_outside)
        return false;
    place at;
    place_on_edge(line, piece, root[0], &at);
    ssi_cell_place(target, root[1], root[2], 1 - line->parameter / 2, &at);
    if (line->role == EDGE_CROSSING)
        ssi_seed_crossing(line->finder->task, &line->finder->found, &at, xyz);
    else
        hand_on(line, &at);
    return true;
}

typedef enum verdict {
    SETTLED,
    SPLIT_PIECE,
    SPLIT_CELL,
    NO_VERDICT
} verdict;

/* What to split so that the model says where a special line leaves the cell, to within the contact limit. */
static verdict check_outline(const job *task, const gap_model *model, const chart *height)
{
    for (int k = 0; k < 2; ++k) {
        const under_range *under = &model->under[k];
        if (fabs(under->centre) + under->variation + under->error > 1 &&
            under->error > task->limit.contact / 8 * height->per_length[k])
            return 2 * height->under_error[k] > under->error ? SPLIT_CELL : SPLIT_PIECE;
    }
    return SETTLED;
}

static verdict settle_by_model(const edge *line, const edge_piece *piece, cell *target)
{
    job *task = line->finder->task;
    const chart *height = ssi_cell_chart(&line->finder->cells, target);
    if (!height)
        return NO_VERDICT;
    edge_piece whole;
    ssi_edge_piece(line, 0, 1, &whole);
    const net_window window = {
        whole.net, {line->degree, 0}, line->rational, {piece->low, 0}, {piece->high, 1}};
    gap_model model;
    if (!ssi_model_gap(task, &window, height, &model))
        return SPLIT_PIECE;
    if (ssi_model_is_clear(task, &model))
        return SETTLED;
    /* Along a special line a gap of contact * STEEP_SLOPE can decide between a run and a curve beside it. */
    const bool special = line->role == EDGE_SPECIAL;
    const double fine = greater(task->limit.contact * (special ? STEEP_SLOPE : 0.125),
                                4 * (task->limit.noise + target->surface->net_error));
    if (model.error > fine)
        return 2 * model.chart_error > model.error ? SPLIT_CELL : SPLIT_PIECE;
    const verdict outline = special ? check_outline(task, &model, height) : SETTLED;
    if (outline != SETTLED)
        return outline;

    const profile path = ssi_line_profile(&model, 1, 0);
    profile_point points[MAX_PROFILE_POINTS];
    const int count = ssi_profile_points(&path, fine / 2, task->limit.contact + path.gap.error, points);
    for (int i = 0; i < count; ++i) {
        if (special ? fabs(points[i].gap) > task->limit.contact + path.gap.error
                    : !ssi_profile_point_seeds(&path, &points[i], task->limit.contact))
            continue;
        place at;
        place_on_edge(line, piece, (points[i].x + 1) / 2, &at);
        ssi_cell_place(target, (polynomial_value(&path.bounded[0], points[i].x) + 1) / 2,
                       (polynomial_value(&path.bounded[1], points[i].x) + 1) / 2, 1 - line->parameter / 2,
                       &at);
        hand_on(line, &at);
    }
    return count >= 0 ? SETTLED : SPLIT_PIECE;
}

static void hand_on_nearest(const edge *line, const edge_piece *piece, const cell *target, double t)
{
    vec3 velocity;
    place at;
    place_on_edge(line, piece, t, &at);
    ssi_cell_place_near(target, piece_point(line, piece, t, &velocity), 1 - line->parameter / 2, &at);
    hand_on(line, &at);
}

static void give_up(const edge *line, const edge_piece *piece, const cell *target, int depth)
{
    place low = {0};
    place high = {0};
    place_on_edge(line, piece, 0, &low);
    place_on_edge(line, piece, 1, &high);
    ssi_cell_range(target, 1 - line->parameter / 2, low.uv, high.uv);
    ssi_search_give_up(line->finder, low.uv, high.uv, depth);
}

/* Whether the piece and the cell are in one slab within the contact, and so small that they are one contact.
 */
static bool lies_in_speck(const edge *line, const vec3 *points, const cell *target)
{
    const limits *limit = &line->finder->task->limit;
    const double room = limit->contact / 4 - target->half.z;
    for (int i = 0; i <= line->degree; ++i)
        if (fabs(dot(sub(points[i], target->axes.origin), target->basis[2])) > room)
            return false;
    return greater(distance(points[0], points[line->degree]),
                   greater(cell_length(target, 0), cell_length(target, 1))) <= limit->brief / 64;
}

/* Returns what to split next, if anything. */
static verdict examine(const edge *line, const edge_piece *piece, cell *target, descent *state)
{
    job *task = line->finder->task;
    vec3 points[MAX_ORDER];
    points[0] = dehomogenise(piece->net[0]);
    for (int i = 1; i <= line->degree; ++i)
        points[i] = line->rational ? dehomogenise(piece->net[i]) : spatial_part(piece->net[i]);
    ++task->statistics.cells;
    const interval range = clip_to_cell(line, points, target, job_margin(task));
    if (range.low > range.high)
        return SETTLED;
    if (state->depth > MAX_SEARCH_DEPTH || !job_spend(task, 1)) {
        give_up(line, piece, target, state->depth);
        return SETTLED;
    }
    const double middle = (range.low + range.high) / 2;
    const bool unique = root_is_unique(line, points, target);
    if (unique && !state->root_is_outside && take_unique_root(line, piece, target, middle, state))
        return SETTLED;

    const double bend = piece_bend(line, points);
    const double roughness = cell_roughness(target);
    const bool straight = greater(bend, roughness) <= task->limit.contact / 8;
    if (!unique && lies_in_speck(line, points, target)) {
        hand_on_nearest(line, piece, target, middle);
        return SETTLED;
    }
    state->doubts = unique ? 0 : state->doubts + 1;
    if (!unique && line->role != EDGE_POLE && (straight || state->doubts > HALVINGS_BEFORE_MODEL)) {
        const verdict modelled = settle_by_model(line, piece, target);
        if (modelled == SETTLED || (modelled != NO_VERDICT && !straight))
            return modelled;
    }
    if (!straight)
        return bend > roughness ? SPLIT_PIECE : SPLIT_CELL;
    hand_on_nearest(line, piece, target, middle);
    return SETTLED;
}

static void descend(const edge *line, const edge_piece *piece, cell *target, descent state)
{
    const verdict next = examine(line, piece, target, &state);
    ++state.depth;
    if (next == SPLIT_PIECE) {
        edge_piece halves[2];
        split_piece(line, piece, SPLIT_AT, &halves[0], &halves[1]);
        descend(line, &halves[0], target, state);
        descend(line, &halves[1], target, state);
    } else if (next == SPLIT_CELL) {
        cell *halves = ssi_cell_halves(&line->finder->cells, target, cell_bent_direction(target));
        for (int i = 0; halves && i < 2; ++i)
            descend(line, piece, &halves[i], state);
    }
}

/* Neighbouring faces often share the control points of an edge. Returns whether the piece is the cell's edge,
 * and has been dealt with as such. */
static bool take_shared_edge(const edge *line, const edge_piece *piece, cell *target, int depth)
{
    double middle[2];
    if (depth > MAX_SHARED_EDGE_DEPTH ||
        !ssi_curve_is_cell_edge(line->finder->task, piece->net, line->degree, target, middle))
        return false;
    if (target->regular) {
        place at;
        place_on_edge(line, piece, 0.5, &at);
        ssi_cell_place(target, middle[0], middle[1], 1 - line->parameter / 2, &at);
        hand_on(line, &at);
        return true;
    }
    /* A cell that is no graph may curl round to meet its own edge, so keep the half that has the edge. */
    cell *halves = ssi_cell_halves(&line->finder->cells, target, middle[0] == 0.5 ? 1 : 0);
    for (int i = 0; halves && i < 2; ++i)
        if (!take_shared_edge(line, piece, &halves[i], depth + 1))
            descend(line, piece, &halves[i], (descent){.depth = depth + 1});
    return true;
}

void ssi_edge_roots(const edge *line, const edge_piece *piece, cell *target)
{
    if (line->role != EDGE_SPECIAL || !take_shared_edge(line, piece, target, 0))
        descend(line, piece, target, (descent){0});
}
