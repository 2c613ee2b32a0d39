#include "ssi/start/gap.h"

#include "kernel/math/bezier.h"
#include "kernel/math/lanes.h"

/* The work of one model, in cell pairs. */
enum {
    MODEL_WORK = 4
};

net_window ssi_cell_window(const cell *c)
{
    return (net_window){c->patch_net,
                        {c->surface->axes[0].degree, c->surface->axes[1].degree},
                        c->surface->rational,
                        {c->low[0], c->low[1]},
                        {c->high[0], c->high[1]}};
}

/* From the whole patch, not the cell's own net: that way round-off in a term shrinks with its degree. */
static void expand_window(const net_window *window, vec4 *power)
{
    const double centre[2] = {(window->low[0] + window->high[0]) / 2, (window->low[1] + window->high[1]) / 2};
    const double reach[2] = {(window->high[0] - window->low[0]) / 2, (window->high[1] - window->low[1]) / 2};
    ssi_bezier_expand(window->net, window->degree, centre, reach, power);
}

/* The first derivative of a power form at its centre; zero along a direction of degree 0. */
static vec3 centre_derivative(const net_window *window, const vec4 *power, int direction)
{
    if (window->degree[direction] == 0)
        return (vec3){0, 0, 0};
    const vec4 first = power[direction == 0 ? window->degree[1] + 1 : 1];
    return scale(add_scaled(spatial_part(first), -first.w, dehomogenise(power[0])), 1 / power[0].w);
}

static bool build_field(const pair_context *ctx, const cell *c, height_field *height)
{
    const net_window window = ssi_cell_window(c);
    vec4 power[MAX_NET_SIZE];
    expand_window(&window, power);
    const vec3 ds = centre_derivative(&window, power, 0);
    const vec3 dt = centre_derivative(&window, power, 1);
    const vec3 n = cross(ds, dt);
    const double nn = dot(n, n);
    if (!(nn > 0))
        return false;
    height->axes = (local_frame){dehomogenise(power[0]),
                                 {scale(cross(dt, n), 1 / nn), scale(cross(n, ds), 1 / nn), unit(n)}};
    series *inverse = &height->inverse;
    const bool affine = !window.rational && c->curviness <= 4 * ctx->limit.noise;
    height->degree = affine ? 1 : SERIES_DEGREE;
    if (affine) {
        inverse->term[0] = inverse->tail = (vec4){0, 0, 0, 0};
        inverse->term[1] = (vec4){0, 1, 0, 0};
        inverse->term[2] = (vec4){0, 0, 1, 0};
    } else {
        series map;
        if (!ssi_series_of_map(power, window.degree, window.rational, &height->axes, &map))
            return false;
        ssi_series_invert(&map, inverse);
    }
    height->gap_error = series_error(inverse->tail.x) + ctx->limit.noise + c->surface->net_error +
                        (affine ? 2 * c->curviness : 0);
    height->under_error[0] = series_error(inverse->tail.y);
    height->under_error[1] = series_error(inverse->tail.z);
    for (int k = 0; k < 2; ++k)
        height->per_length[k] = norm(height->axes.dual[k]);
    return isfinite(height->gap_error + height->under_error[0] + height->under_error[1]);
}

const height_field *ssi_cell_field(cell_store *store, cell *c)
{
    if (c->field_tried || !(c->tilt <= MAX_FIELD_TILT))
        return c->height;
    c->field_tried = true;
    store->ctx->work += MODEL_WORK;
    height_field *height = ssi_store_take(store, sizeof *height);
    if (height && build_field(store->ctx, c, height))
        c->height = height;
    return c->height;
}

/* How far three polynomials, and their derivatives by x and by y, stray from their central values. */
DISPATCHED static void measure_variation(const series *values, vec4 variation[3])
{
    lanes whole = lanes_add(lanes_abs(lanes_load(&values->term[1])), lanes_abs(lanes_load(&values->term[2])));
    lanes by_x = lanes_zero();
    lanes by_y = lanes_zero();
    UNROLLED
    for (int degree = 2; degree <= SERIES_DEGREE; ++degree) {
        lanes block = lanes_zero();
        lanes block_by_y = lanes_zero();
        UNROLLED
        for (int j = 0; j <= degree; ++j) {
            const lanes size = lanes_abs(lanes_load(&values->term[series_index(degree - j, j)]));
            block = lanes_add(block, size);
            block_by_y = lanes_add_scaled(block_by_y, (double)j, size);
            by_x = lanes_add_scaled(by_x, (double)(degree - j), size);
        }
        whole = lanes_add(whole, block);
        by_y = lanes_add(by_y, block_by_y);
    }
    lanes_store(&variation[0], whole);
    lanes_store(&variation[1], by_x);
    lanes_store(&variation[2], by_y);
}

/* The height field's error has derivatives along the field cell's parameters, which the chain rule brings
 * over. That needs those parameters to be known; near a pole they are not. */
static double slope_error(const gap_model *model, const height_field *height, const vec4 variation[3])
{
    const vec4 *term = model->values.term;
    const vec4 tail = model->values.tail;
    if (greater(height->under_error[0], height->under_error[1]) > 0.02)
        return HUGE_VAL;
    const double stretch = greater(fabs(term[1].y) + variation[1].y, fabs(term[2].y) + variation[2].y) +
                           greater(fabs(term[1].z) + variation[1].z, fabs(term[2].z) + variation[2].z) +
                           (SERIES_DEGREE + 1) * series_error(tail.y + tail.z);
    return (SERIES_DEGREE + 1) * (series_error(tail.x) + 1.5 * stretch * model->field_error);
}

bool ssi_model_gap(pair_context *ctx, const net_window *window, const height_field *height, gap_model *model)
{
    vec4 power[MAX_NET_SIZE];
    series map;
    ctx->work += MODEL_WORK;
    ++ctx->statistics.gap_models;
    expand_window(window, power);
    if (!ssi_series_of_map(power, window->degree, window->rational, &height->axes, &map))
        return false;
    series *values = &model->values;
    ssi_series_compose(&height->inverse, height->degree, &map, window->degree[1] == 0, values);
    for (int k = 0; k < SERIES_TERMS; ++k)
        values->term[k].x = map.term[k].z - values->term[k].x;
    values->tail.x += map.tail.z;

    vec4 variation[3];
    measure_variation(values, variation);
    model->variation = variation[0].x;
    model->field_error = height->gap_error;
    model->error = height->gap_error + series_error(values->tail.x);
    model->slope_error = slope_error(model, height, variation);
    model->under[0] = (under_range){values->term[0].y, variation[0].y, series_error(values->tail.y), 1};
    model->under[1] = (under_range){values->term[0].z, variation[0].z, series_error(values->tail.z), 1};
    for (int k = 0; k < 2; ++k) {
        model->drift[k] = variation[1 + k].x;
        model->under[k].error += height->under_error[k];
        model->under[k].room += ctx->limit.overhang * height->per_length[k];
        model->length[k] = norm(centre_derivative(window, power, k));
        model->sweep[k][0] = fabs(map.term[1 + k].x);
        model->sweep[k][1] = fabs(map.term[1 + k].y);
    }
    return isfinite(model->error + model->under[0].error + model->under[1].error);
}

bool ssi_model_is_clear(const gap_model *model, double limit)
{
    for (int k = 0; k < 2; ++k) {
        const under_range *under = &model->under[k];
        if (fabs(under->centre) - under->variation - under->error > 2 * under->room - 1)
            return true;
    }
    return fabs(gap_term(model, 0, 0)) - model->variation - model->error > limit;
}

DISPATCHED static vec3 evaluate_series(const series *values, double x, double y)
{
    lanes sum = lanes_zero();
    UNROLLED
    for (int i = SERIES_DEGREE; i >= 0; --i) {
        lanes row = lanes_zero();
        UNROLLED
        for (int j = SERIES_DEGREE - i; j >= 0; --j)
            row = lanes_add_scaled(lanes_load(&values->term[series_index(i, j)]), y, row);
        sum = lanes_add_scaled(row, x, sum);
    }
    return lanes_vec3(sum);
}

vec3 ssi_model_at(const gap_model *model, double x, double y)
{
    return evaluate_series(&model->values, x, y);
}

/* Horner's rule in y within Horner's rule in x, each carrying two derivatives. */
DISPATCHED static local_gap differentiate_gap(const gap_model *model, double x, double y)
{
    local_gap at = {0};
    UNROLLED
    for (int i = SERIES_DEGREE; i >= 0; --i) {
        double row = 0;
        double row_dy = 0;
        double row_half_dyy = 0;
        UNROLLED
        for (int j = SERIES_DEGREE - i; j >= 0; --j) {
            row_half_dyy = row_half_dyy * y + row_dy;
            row_dy = row_dy * y + row;
            row = row * y + gap_term(model, i, j);
        }
        at.dxx = at.dxx * x + 2 * at.dx;
        at.dxy = at.dxy * x + at.dy;
        at.dx = at.dx * x + at.value;
        at.value = at.value * x + row;
        at.dy = at.dy * x + row_dy;
        at.dyy = at.dyy * x + 2 * row_half_dyy;
    }
    return at;
}

local_gap ssi_model_gap_at(const gap_model *model, double x, double y)
{
    return differentiate_gap(model, x, y);
}

/* The second derivatives of x^i y^j are i (i - 1) / x^2, i j / (x y) and j (j - 1) / y^2 times itself. */
DISPATCHED static vec3 bound_hessian(const gap_model *model, double reach_x, double reach_y)
{
    lanes sum = lanes_zero();
    UNROLLED
    for (int i = SERIES_DEGREE; i >= 0; --i) {
        lanes row = lanes_zero();
        UNROLLED
        for (int j = SERIES_DEGREE - i; j >= 0; --j) {
            const lanes factor = lanes_of(i * (i - 1.0), (double)i * j, j * (j - 1.0), 0.0);
            row = lanes_add_scaled(lanes_scale(factor, i + j > 2 ? fabs(gap_term(model, i, j)) : 0), reach_y,
                                   row);
        }
        sum = lanes_add_scaled(row, reach_x, sum);
    }
    return (vec3){LANE(sum, 0) / square(reach_x), LANE(sum, 1) / (reach_x * reach_y),
                  LANE(sum, 2) / square(reach_y)};
}

vec3 ssi_model_hessian_drift(const gap_model *model, double reach_x, double reach_y)
{
    return bound_hessian(model, reach_x, reach_y);
}
