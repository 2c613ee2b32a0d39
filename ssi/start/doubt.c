#include "ssi/start/doubt.h"

#include "ssi/start/edge.h"
#include "ssi/start/index.h"
#include "ssi/start/profile.h"

/* A window that is tilted more has a series that converges too slowly to be worth building. */
static const double MAX_WINDOW_TILT = 0.6;

/* How many times larger than its window a chart that reaches a pole may be. */
static const double POLE_CHART_RATIO = 64;

/* The gap of one cell, the window, over the other, which has the chart. */
typedef struct doubt {
    search *finder;
    cell *const *pair;
    int window_side;
    gap_model model;
    double fine;          /* An error this small decides nothing about a contact. */
    double flat_slope[2]; /* The flat slope, in the model's variables, plus the model's own error. */
} doubt;

static place model_place(const doubt *in, double x, double y)
{
    const vec3 values = ssi_model_at(&in->model, x, y);
    place at;
    ssi_cell_place(in->pair[in->window_side], (x + 1) / 2, (y + 1) / 2, in->window_side, &at);
    ssi_cell_place(in->pair[1 - in->window_side], (values.y + 1) / 2, (values.z + 1) / 2, 1 - in->window_side,
                   &at);
    return at;
}

static bool lies_over_chart(const doubt *in, double x, double y, double room)
{
    const vec3 values = ssi_model_at(&in->model, x, y);
    return greater(fabs(x), fabs(y)) <= room && fabs(values.y) <= room + in->model.under[0].error &&
           fabs(values.z) <= room + in->model.under[1].error;
}

/* Whether one partial derivative of the gap keeps above the flat slope, so that there is no critical point.
 */
static bool is_monotone(const doubt *in)
{
    return fabs(gap_term(&in->model, 1, 0)) > in->model.drift[0] + in->flat_slope[0] ||
           fabs(gap_term(&in->model, 0, 1)) > in->model.drift[1] + in->flat_slope[1];
}

/* Seeds the curves that cross a line of the window. Where the model is fine enough it shows them itself. */
static void cut_window(const doubt *in, int fixed, double at)
{
    job *task = in->finder->task;
    const profile path = ssi_line_profile(&in->model, fixed, at);
    profile_point points[MAX_PROFILE_POINTS];
    const int count = ssi_profile_points(&path, in->fine / 2, task->limit.contact + path.gap.error, points);
    for (int i = 0; i < count; ++i) {
        if (!ssi_profile_point_seeds(&path, &points[i], task->limit.contact))
            continue;
        if (path.gap.error > in->fine) {
            ssi_cut_through_cell(in->finder, in->pair, 2 * in->window_side + fixed, (at + 1) / 2);
            return;
        }
        const place near = model_place(in, fixed == 0 ? at : points[i].x, fixed == 0 ? points[i].x : at);
        ssi_seed_near(task, &in->finder->found, &near);
    }
    if (count < 0)
        ssi_cut_through_cell(in->finder, in->pair, 2 * in->window_side + fixed, (at + 1) / 2);
}

/* As ssi_cut_pair_edges(), but leaves out what the model shows to be clear. */
static void cut_edges(const doubt *in)
{
    if (in->finder->task->self) {
        ssi_cut_pair_edges(in->finder, in->pair, false);
        return;
    }
    for (int k = 0; k < PARAMETERS; ++k) {
        const under_range *under = &in->model.under[k % 2];
        if (cell_starts_special(in->pair[k / 2], k % 2))
            continue;
        if (k / 2 == in->window_side)
            cut_window(in, k % 2, -1);
        else if (under->centre - under->variation - under->error <= under->room - 2)
            ssi_cut_through_cell(in->finder, in->pair, k, 0);
    }
}

/* An extremum of the gap with this value. A line through it cuts any loop round it, however small. */
static void seed_extremum(const doubt *in, double x, double y, double gap, int across)
{
    job *task = in->finder->task;
    if (fabs(gap) > task->limit.capture + in->model.error && lies_over_chart(in, x, y, 1))
        (void)ARRAY_PUSH(&task->memory, in->finder->found.depths, (seed){.at = model_place(in, x, y)});
    if (gap < -task->limit.contact / 2)
        cut_window(in, 1 - across, clamp(across == 0 ? y : x, -1, 1));
}

static bool settle_by_index(const doubt *in)
{
    job *task = in->finder->task;
    const gap_model *gap = &in->model;
    const double stiffness = ssi_least_stiffness(gap);
    const double slope_floor = in->flat_slope[0] + in->flat_slope[1];
    int index;
    /* With no zero in the larger square, the gradient on the cell is at least stiffness times the margin. */
    if (!(stiffness * (INDEX_REACH - 1) > 2 * slope_floor) || !ssi_poincare_index(gap, &index))
        return false;
    if (index == 0)
        return true;
    double point[2];
    if (!ssi_find_critical_point(gap, point))
        return false;
    const local_gap at = ssi_model_gap_at(gap, point[0], point[1]);
    const double error = in->model.error + square(in->model.slope_error) / stiffness;
    const bool may_touch = fabs(at.value) <= task->limit.contact + error;
    if (may_touch && error > in->fine)
        return false;
    if (!lies_over_chart(in, point[0], point[1], INDEX_REACH))
        return true;
    ++task->statistics.critical_points;
    if (may_touch) {
        const place near = model_place(in, point[0], point[1]);
        ssi_seed_critical(task, &in->finder->found, &near, in->model.length[0] + in->model.length[1]);
    }
    if (index > 0)
        seed_extremum(in, point[0], point[1], at.dxx > 0 ? at.value : -at.value,
                      at.dxx * at.dxx > at.dyy * at.dyy ? 0 : 1);
    return true;
}

/* Every critical point lies on the floor of the valley, so the floor's profile shows them all. It also shows
 * whether the gap is anywhere deep enough for curves of their own. */
static bool settle_by_valley(const doubt *in, bool *has_curves)
{
    job *task = in->finder->task;
    profile floor;
    int across;
    if (!ssi_valley_profile(&in->model, &floor, &across))
        return false;
    const double spread = ssi_polynomial_variation(&floor.gap) + floor.gap.error;
    *has_curves = floor.gap.term[0] - spread < -task->limit.contact;
    if (fabs(floor.gap.term[0]) - spread > task->limit.contact)
        return true;
    /* A floor that is in contact throughout is one tangent curve, and one seed will do. */
    const bool all_contact = fabs(floor.gap.term[0]) + spread <= task->limit.contact;
    profile_point points[MAX_PROFILE_POINTS];
    const int count =
        all_contact || floor.gap.error <= in->fine
            ? ssi_profile_points(&floor, all_contact ? HUGE_VAL : in->fine / 8, HUGE_VAL, points)
            : -1;
    for (int i = 0; i < count; ++i) {
        const double along = points[i].x;
        const double beside = polynomial_value(&floor.bounded[PROFILE_ACROSS], along);
        const double x = across == 0 ? beside : along;
        const double y = across == 0 ? along : beside;
        if (points[i].feature == PROFILE_EXTREMUM || points[i].feature == PROFILE_MIDDLE)
            seed_extremum(in, x, y, points[i].gap, across);
        if (fabs(points[i].gap) <= task->limit.contact + floor.gap.error) {
            const place near = model_place(in, x, y);
            ssi_seed_critical(task, &in->finder->found, &near, task->limit.brief / 64);
        }
    }
    return count >= 0;
}

static bool settle_by_model(const doubt *in)
{
    const job *task = in->finder->task;
    const gap_model *gap = &in->model;
    if (ssi_model_is_clear(task, &in->model))
        return true;
    if (fabs(gap_term(gap, 0, 0)) + gap->variation + gap->error <= task->limit.hold) {
        ssi_search_level(in->finder, in->pair);
        return true;
    }
    bool has_curves = true;
    if (!is_monotone(in) && !settle_by_index(in) && !settle_by_valley(in, &has_curves))
        return false;
    if (has_curves)
        cut_edges(in);
    return true;
}

/* While the error matters, cut what causes it; after that, cut the window where the gap varies most. */
static cut choose_by_model(const doubt *in)
{
    const gap_model *model = &in->model;
    const cell *window = in->pair[in->window_side];
    const cell *under = in->pair[1 - in->window_side];
    const double own_error = model->error - model->chart_error;
    const bool error_matters = model->error > in->fine / 2;
    if (error_matters && model->chart_error > own_error)
        return (cut){1 - in->window_side, cell_bent_direction(under), NO_SIDE};
    /* A chart that reaches a pole bounds no slope, so no window settles a crossing until the pole is cut off.
     */
    const double lengths[2] = {cell_length(under, 0), cell_length(under, 1)};
    if (!isfinite(model->slope_error) &&
        POLE_CHART_RATIO * (cell_length(window, 0) + cell_length(window, 1)) < lengths[0] + lengths[1])
        return (cut){1 - in->window_side, lengths[1] > lengths[0] ? 1 : 0, NO_SIDE};
    double weight[2] = {0, 0};
    for (int k = 0; k < 2 && error_matters; ++k)
        weight[k] = window->bend[k] + under->bend[0] * square(model->sweep[k][0]) +
                    under->bend[1] * square(model->sweep[k][1]);
    for (int i = 0; i <= SERIES_DEGREE && !error_matters; ++i)
        for (int j = 0; i + j <= SERIES_DEGREE; ++j) {
            const double size = fabs(gap_term(model, i, j));
            weight[0] += i * size;
            weight[1] += j * size;
        }
    return (cut){in->window_side, weight[1] > weight[0] ? 1 : 0, NO_SIDE};
}

static bool suits_window(const cell *c)
{
    return c->regular ? c->tilt <= MAX_WINDOW_TILT : 8 * c->half.z <= cell_length(c, 0) + cell_length(c, 1);
}

/* The cut that flattens the curvier cell. */
static cut choose_by_shape(cell *const pair[2], int side)
{
    return (cut){side, cell_bent_direction(pair[side]), NO_SIDE};
}

/* How far the normal of one cell, if it were extended, would turn along each direction of the other. */
static void measure_turning(const cell *under, const cell *window, double turning[2])
{
    for (int k = 0; k < 2; ++k) {
        const vec3 across =
            frame_direction(&under->axes, scale(window->basis[k], k == 0 ? window->half.x : window->half.y));
        turning[k] = norm(under->sway[0]) * fabs(across.x) / under->half.x +
                     norm(under->sway[1]) * fabs(across.y) / under->half.y;
    }
}

/* The side whose chart has less to do, or NO_SIDE if neither cell is flat enough for one. */
static int choose_chart_side(cell *const pair[2])
{
    double cost[2];
    for (int side = 0; side < 2; ++side) {
        double turning[2] = {HUGE_VAL, 0};
        if (pair[side]->tilt <= MAX_CHART_TILT && suits_window(pair[1 - side]))
            measure_turning(pair[side], pair[1 - side], turning);
        cost[side] = pair[side]->tilt + turning[0] + turning[1];
    }
    return cost[0] < cost[1] ? 0 : (cost[1] < HUGE_VAL ? 1 : NO_SIDE);
}

bool ssi_settle_doubt(search *finder, cell *const pair[2], cut *next)
{
    job *task = finder->task;
    const limits *limit = &task->limit;
    if (ssi_cells_in_slab(pair[0], pair[1], limit->hold)) {
        ssi_search_level(finder, pair);
        return true;
    }
    /* Changing sides would shrink both cells in turn, where one chart could serve many windows. */
    const int under = next->chart_side != NO_SIDE ? next->chart_side : choose_chart_side(pair);
    const chart *height = under != NO_SIDE ? ssi_cell_chart(&finder->cells, pair[under]) : NULL;
    if (!height) {
        *next = choose_by_shape(pair, pair[1]->curviness > pair[0]->curviness ? 1 : 0);
        return false;
    }
    double turning[2];
    measure_turning(pair[under], pair[1 - under], turning);
    if (turning[0] + turning[1] > MAX_WINDOW_TILT) {
        const int direction = turning[1] > turning[0] ? 1 : 0;
        const bool is_longer = cell_length(pair[1 - under], direction) >
                               lesser(cell_length(pair[under], 0), cell_length(pair[under], 1));
        *next = choose_by_shape(pair, is_longer ? 1 - under : under);
        /* An irregular cell's frame need not follow its parameters. */
        next->direction = is_longer && pair[1 - under]->regular ? direction : next->direction;
        return false;
    }
    const net_window window = ssi_cell_window(pair[1 - under]);
    doubt in;
    in.finder = finder;
    in.pair = pair;
    in.window_side = 1 - under;
    if (!ssi_model_gap(task, &window, height, &in.model)) {
        *next = choose_by_shape(pair, 1 - under);
        return false;
    }
    in.fine = greater(limit->contact / 8, 4 * (limit->noise + pair[under]->surface->net_error));
    for (int k = 0; k < 2; ++k)
        in.flat_slope[k] = in.model.slope_error + limit->flat_slope * in.model.length[k];
    if (settle_by_model(&in))
        return true;
    *next = choose_by_model(&in);
    /* Near a pole a chart cannot bound the slope, and the other surface may do better. */
    next->chart_side = isfinite(in.model.slope_error) ? under : NO_SIDE;
    return false;
}
