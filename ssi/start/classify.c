#include "ssi/start/classify.h"

#include "ssi/start/coincide.h"
#include "ssi/start/index.h"
#include "ssi/start/valley.h"

/* A window that is tilted more has a series that converges too slowly to be worth building. */
static const double MAX_WINDOW_TILT = 0.6;

/* How many times larger than its window a height field that reaches a pole may be. */
static const double POLE_FIELD_RATIO = 64;

/* The gap of one cell, the window, over the other, which has the height field. */
typedef struct modelled_pair {
    pair_context *ctx;
    cell *const *pair;
    int window_side;
    gap_model model;
    int along;   /* The variable that the model shows must be cut, or NO_PARAMETER. */
    double fine; /* An error this small decides nothing about a contact. */
} modelled_pair;

typedef struct cut {
    int side, direction;
} cut;

static pair_verdict flat_leaf(classification *found, bool coincident)
{
    found->kind = LEAF_FLAT;
    found->coincident = coincident;
    return PAIR_LEAF;
}

static pair_verdict ordered_leaf(const modelled_pair *in, leaf_kind kind, int across, classification *found)
{
    found->kind = kind;
    found->order.parameter = 2 * in->window_side + 1 - across;
    return PAIR_LEAF;
}

/* With slope s and curvature k, the gap reaches s^2 / 2k before it can turn back. Where that exceeds the hold
 * limit, a curve is not in one contact with its neighbour. */
static bool is_resolved(const pair_context *ctx, double slope, double curvature)
{
    return slope > 0 && square(slope) >= 2 * ctx->limit.hold * curvature;
}

/* Whether the gap rises or falls throughout along one variable, and steeply enough. */
static bool is_monotone(const modelled_pair *in, int across, double *slope)
{
    const gap_model *gap = &in->model;
    const double rise = fabs(gap_term(gap, 1 - across, across)) - gap->drift[across] - gap->slope_error;
    if (!(rise > in->ctx->limit.core))
        return false;
    const vec3 drift = ssi_model_hessian_drift(gap, 1, 1);
    const double curvature = greater((2 * fabs(gap_term(gap, 2, 0)) + drift.x) / square(gap->length[0]),
                                     (2 * fabs(gap_term(gap, 0, 2)) + drift.z) / square(gap->length[1])) +
                             (fabs(gap_term(gap, 1, 1)) + drift.y) / (gap->length[0] * gap->length[1]);
    *slope = rise / gap->length[across];
    return is_resolved(in->ctx, *slope, curvature);
}

/* Where the Hessian is regular, the index shows whether there is an extremum. If that is the gap's least size
 * and beyond the limit, the cells are apart. */
static bool is_clear_by_index(const modelled_pair *in)
{
    int index = 0;
    double point[2];
    if (!(ssi_least_stiffness(&in->model) > 0) || !ssi_poincare_index(&in->model, &index) || index == 0)
        return false;
    ++in->ctx->statistics.critical_points;
    if (index < 0 || !ssi_find_critical_point(&in->model, point))
        return false;
    const local_gap at = ssi_model_gap_at(&in->model, point[0], point[1]);
    return (at.dxx > 0 ? at.value : -at.value) - in->model.error > in->ctx->limit.contact;
}

/* Whether the floor of a valley passes through the window. */
static bool floor_may_enter(const valley *trough)
{
    return fabs(trough->path.term[0]) - ssi_polynomial_variation(&trough->path) <= 1;
}

/* Adds the place at which the variable along has a value, if that is in both cells.  */
static void add_floor_point(const modelled_pair *in, int across, double along, vec3 beside,
                            classification *found)
{
    if (greater(fabs(beside.x), greater(fabs(beside.y), fabs(beside.z))) > 1.01 ||
        found->floor_point_count == MOST_FLOOR_POINTS)
        return;
    double x[2] = {along, along};
    x[across] = beside.x;
    place *at = &found->floor_points[found->floor_point_count++];
    ssi_cell_place(in->pair[in->window_side], (x[0] + 1) / 2, (x[1] + 1) / 2, in->window_side, at);
    ssi_cell_place(in->pair[1 - in->window_side], (beside.y + 1) / 2, (beside.z + 1) / 2, 1 - in->window_side,
                   at);
}

/* The extrema and the roots of the floor are where a contact may have its centre. */
static void list_floor_points(const modelled_pair *in, const valley *trough, classification *found)
{
    if (ssi_polynomial_variation(&trough->floor) <= greater(2 * trough->floor.error, in->ctx->limit.core / 4))
        return;
    const polynomial slope = ssi_polynomial_derivative(&trough->floor);
    double along[2 * POLYNOMIAL_DEGREE];
    int count = ssi_polynomial_crossings(&slope, 0, -1, 1, along);
    count += ssi_polynomial_crossings(&trough->floor, 0, -1, 1, along + count);
    for (int i = 0; i < count; ++i) {
        const double across = polynomial_value(&trough->path, along[i]);
        const vec3 values = ssi_model_at(&in->model, trough->across == 0 ? across : along[i],
                                         trough->across == 0 ? along[i] : across);
        add_floor_point(in, trough->across, along[i], (vec3){across, values.y, values.z}, found);
    }
}

static void add_band_point(const modelled_pair *in, const band *strip, double along, classification *found)
{
    double value[3];
    for (int k = 0; k < 3; ++k) {
        value[k] = polynomial_value(&strip->centre[k], along);
        /* A point that was found on an edge lies exactly on it. */
        value[k] = fabs(fabs(value[k]) - 1) <= 1e-9 ? copysign(1, value[k]) : value[k];
    }
    add_floor_point(in, strip->across, along, vec3_load(value), found);
}

/* The true surfaces do not show a band's centre, so the model's points stand for it: those on the edges of
 * the cells, and enough between that a straight line from one to the next stays well within the band. */
static bool list_band_points(const modelled_pair *in, const band *strip, classification *found)
{
    const polynomial slope = ssi_polynomial_derivative(&strip->centre[0]);
    const polynomial bend = ssi_polynomial_derivative(&slope);
    const double steps =
        ceil(sqrt(4 * (fabs(bend.term[0]) + ssi_polynomial_variation(&bend)) / strip->width + 4));
    if (!(steps < MOST_FLOOR_POINTS - POLYNOMIAL_DEGREE))
        return false;
    for (int i = 0; i < 6; ++i) {
        double along[POLYNOMIAL_DEGREE];
        for (int n = ssi_polynomial_crossings(&strip->centre[i / 2], i % 2 ? 1 : -1, -1, 1, along); n > 0;
             --n)
            add_band_point(in, strip, along[n - 1], found);
    }
    for (int i = 0; i <= (int)steps; ++i)
        add_band_point(in, strip, 2 * i / steps - 1, found);
    return true;
}

static pair_verdict classify_as_band(const modelled_pair *in, classification *found)
{
    band strip;
    if (in->model.error > in->fine || !ssi_find_band(&in->model, in->ctx->limit.hold, &strip) ||
        !list_band_points(in, &strip, found))
        return PAIR_CUT;
    return ordered_leaf(in, LEAF_BAND, strip.across, found);
}

/* Beyond its cell a height field's error grows as the first power that it lacks. If that alone may be what
 * keeps the gap from being flat, sets the variable that leads furthest out. */
static bool may_be_extrapolation(modelled_pair *in, double widest)
{
    const gap_model *gap = &in->model;
    double reach[2];
    for (int k = 0; k < 2; ++k)
        reach[k] = fabs(gap->under[k].centre) + gap->under[k].variation;
    const int k = reach[1] > reach[0];
    const double error =
        (gap->field_error - in->ctx->limit.noise - in->pair[1 - in->window_side]->surface->net_error) *
        square(square(square(reach[k])));
    if (reach[k] <= 1.25 || reach[k] > 16 || gap->field_error > in->fine || !isfinite(gap->slope_error) ||
        widest > in->ctx->limit.contact + 2 * error || error <= in->fine)
        return false;
    in->along = gap->sweep[1][k] > gap->sweep[0][k];
    return true;
}

static pair_verdict classify_by_model(modelled_pair *in, classification *found)
{
    const limits *limit = &in->ctx->limit;
    const gap_model *gap = &in->model;
    if (ssi_model_is_clear(gap, limit->contact))
        return PAIR_CLEAR;
    /* A closer look may yet show that the patches coincide. */
    const double widest = fabs(gap_term(gap, 0, 0)) + gap->variation + gap->error;
    if (widest > limit->contact && found->may_coincide && may_be_extrapolation(in, widest))
        return PAIR_CUT;
    if (widest <= limit->contact || (widest <= limit->hold && gap->error <= in->fine))
        return flat_leaf(found, widest <= limit->contact);
    if (widest <= limit->hold)
        return PAIR_CUT;
    const int steeper =
        fabs(gap_term(gap, 0, 1)) * gap->length[0] > fabs(gap_term(gap, 1, 0)) * gap->length[1];
    for (int i = 0; i < 2; ++i)
        if (is_monotone(in, steeper ^ i, &found->slope))
            return ordered_leaf(in, LEAF_CROSSING, steeper ^ i, found);
    valley trough;
    if (!ssi_find_valley(gap, &trough))
        return is_clear_by_index(in) ? PAIR_CLEAR : classify_as_band(in, found);
    const double floor = trough.floor.term[0];
    const double spread = ssi_polynomial_variation(&trough.floor) + trough.floor.error;
    if (floor - spread > limit->contact)
        return PAIR_CLEAR;
    /* The valley must be deep enough across the window to stand out from a flat area. */
    if (fabs(floor) + spread <= limit->hold && trough.stiffness > limit->core) {
        list_floor_points(in, &trough, found);
        return ordered_leaf(in, LEAF_VALLEY, trough.across, found);
    }
    const double depth = -floor - spread;
    found->two_branches =
        depth > limit->contact && 2 * depth * trough.stiffness > square(4 * gap->slope_error);
    found->slope = found->two_branches ? sqrt(depth * trough.stiffness) / gap->length[trough.across] : 0;
    if (found->two_branches)
        return ordered_leaf(in, LEAF_CROSSING, trough.across, found);
    const double rise = ssi_polynomial_variation(&trough.floor);
    if (rise > greater(4 * trough.floor.error, limit->contact / 8) && trough.stiffness > limit->core &&
        !is_resolved(in->ctx, rise / gap->length[1 - trough.across] / 2,
                     trough.stiffness / square(gap->length[trough.across])))
        in->along = 1 - trough.across;
    return floor_may_enter(&trough) && is_clear_by_index(in) ? PAIR_CLEAR : PAIR_CUT;
}

/* While the error matters, cut what causes it; after that, cut the window where the gap bends most. */
static cut choose_by_model(const modelled_pair *in)
{
    const gap_model *model = &in->model;
    const cell *window = in->pair[in->window_side];
    const cell *under = in->pair[1 - in->window_side];
    const double own_error = model->error - model->field_error;
    const bool error_matters = model->error > in->fine / 2;
    if (error_matters && model->field_error > own_error)
        return (cut){1 - in->window_side, cell_bent_direction(under)};
    /* A height field that reaches a pole bounds no slope, so no window settles a crossing until the pole is
     * cut off.
     */
    const double lengths[2] = {cell_length(under, 0), cell_length(under, 1)};
    if (!isfinite(model->slope_error) &&
        POLE_FIELD_RATIO * (cell_length(window, 0) + cell_length(window, 1)) < lengths[0] + lengths[1])
        return (cut){1 - in->window_side, lengths[1] > lengths[0] ? 1 : 0};
    if (in->along != NO_PARAMETER)
        return (cut){in->window_side, in->along};
    double weight[2] = {0, 0};
    for (int k = 0; k < 2 && error_matters; ++k)
        weight[k] = window->bend[k] + under->bend[0] * square(model->sweep[k][0]) +
                    under->bend[1] * square(model->sweep[k][1]);
    for (int i = 0; i <= SERIES_DEGREE && !error_matters; ++i)
        for (int j = 0; i + j <= SERIES_DEGREE; ++j) {
            const double size = fabs(gap_term(model, i, j)) / (i + j == 1 ? 64 : 1);
            weight[0] += i * size * sqrt(model->length[0]);
            weight[1] += j * size * sqrt(model->length[1]);
        }
    return (cut){in->window_side, weight[1] > weight[0] ? 1 : 0};
}

static bool suits_window(const cell *c)
{
    return c->regular ? c->tilt <= MAX_WINDOW_TILT : 8 * c->half.z <= cell_length(c, 0) + cell_length(c, 1);
}

/* The cut that flattens the curvier cell. */
static cut choose_by_shape(cell *const pair[2], int side)
{
    return (cut){side, cell_bent_direction(pair[side])};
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

/* The side whose height field has less to do, or NO_SIDE if neither cell is flat enough for one. */
static int choose_field_side(cell *const pair[2])
{
    double cost[2];
    for (int side = 0; side < 2; ++side) {
        double turning[2] = {HUGE_VAL, 0};
        if (pair[side]->tilt <= MAX_FIELD_TILT && suits_window(pair[1 - side]))
            measure_turning(pair[side], pair[1 - side], turning);
        cost[side] = pair[side]->tilt + turning[0] + turning[1];
    }
    return cost[0] < cost[1] ? 0 : (cost[1] < HUGE_VAL ? 1 : NO_SIDE);
}

static pair_verdict cut_as(cut choice, int field_side, classification *found)
{
    found->side = choice.side;
    found->direction = choice.direction;
    found->field_side = field_side;
    return PAIR_CUT;
}

static pair_verdict classify_by_gap(cell_store *cells, cell *const pair[2], classification *found)
{
    pair_context *ctx = cells->ctx;
    /* Changing sides would shrink both cells in turn, where one height field could serve many windows. */
    const int under = found->field_side != NO_SIDE ? found->field_side : choose_field_side(pair);
    const height_field *height = under != NO_SIDE ? ssi_cell_field(cells, pair[under]) : NULL;
    if (!height)
        return cut_as(choose_by_shape(pair, pair[1]->curviness > pair[0]->curviness ? 1 : 0), NO_SIDE, found);
    double turning[2];
    measure_turning(pair[under], pair[1 - under], turning);
    if (turning[0] + turning[1] > MAX_WINDOW_TILT) {
        const int direction = turning[1] > turning[0] ? 1 : 0;
        const bool is_longer = cell_length(pair[1 - under], direction) >
                               lesser(cell_length(pair[under], 0), cell_length(pair[under], 1));
        cut choice = choose_by_shape(pair, is_longer ? 1 - under : under);
        /* An irregular cell's frame need not follow its parameters. */
        choice.direction = is_longer && pair[1 - under]->regular ? direction : choice.direction;
        return cut_as(choice, NO_SIDE, found);
    }
    const net_window window = ssi_cell_window(pair[1 - under]);
    modelled_pair in;
    in.ctx = ctx;
    in.pair = pair;
    in.window_side = 1 - under;
    in.along = NO_PARAMETER;
    if (!ssi_model_gap(ctx, &window, height, &in.model))
        return cut_as(choose_by_shape(pair, 1 - under), NO_SIDE, found);
    in.fine = greater(ctx->limit.contact / 8, 4 * (ctx->limit.noise + pair[under]->surface->net_error));
    const pair_verdict verdict = classify_by_model(&in, found);
    /* Near a pole a height field cannot bound the slope, and the other surface may do better. */
    return verdict != PAIR_CUT
               ? verdict
               : cut_as(choose_by_model(&in), isfinite(in.model.slope_error) ? under : NO_SIDE, found);
}

/* How fast the normal turns, on average over a regular cell. */
static double cell_curvature(const cell *c)
{
    return greater(norm(c->sway[0]) * c->per_length.x / c->half.x,
                   norm(c->sway[1]) * c->per_length.y / c->half.y);
}

pair_verdict ssi_classify(cell_store *cells, cell *const pair[2], bool are_patches, classification *found)
{
    pair_context *ctx = cells->ctx;
    const limits *limit = &ctx->limit;
    const double slope = ssi_cells_least_slope(pair[0], pair[1]);
    if (slope > PLAIN_SLOPE && is_resolved(ctx, slope, cell_curvature(pair[0]) + cell_curvature(pair[1]))) {
        found->kind = LEAF_CROSSING;
        found->order.axis = unit(cross(pair[0]->normal, pair[1]->normal));
        found->slope = slope;
        return PAIR_LEAF;
    }
    const bool copies = !ctx->self && ssi_cells_are_copies(ctx, pair[0], pair[1]);
    if ((copies && pair[0]->regular) || ssi_cells_in_slab(pair[0], pair[1], limit->contact) ||
        (are_patches && !ctx->self &&
         (ssi_cell_lies_on_carrier(ctx, pair[0], 1) || ssi_cell_lies_on_carrier(ctx, pair[1], 0))))
        return flat_leaf(found, true);
    if (pair[0]->half.z + pair[1]->half.z <= limit->contact / 4 &&
        ssi_cells_in_slab(pair[0], pair[1], limit->hold))
        return flat_leaf(found, false);
    if (!copies)
        return classify_by_gap(cells, pair, found);
    /* A cell that is no graph may cross itself, and so its copy. Cutting both alike keeps them copies. */
    (void)cut_as(choose_by_shape(pair, 0), NO_SIDE, found);
    return PAIR_CUT_BOTH;
}
