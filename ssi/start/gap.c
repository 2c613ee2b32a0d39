#include "ssi/start/gap.h"

#include "kernel/bezier.h"

#include <string.h>

/* Beyond this tilt a chart's error is too large to decide anything, and z - h overstates the gap. */
static const double MAX_CHART_TILT = 0.4;

/* The work of one model, in cell pairs. */
enum {
    MODEL_WORK = 8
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

/* sum += factor * monomial, for a monomial with no terms below `degree`. */
static inline void add_monomial(double *restrict sum, double factor, const series *restrict monomial,
                                int degree)
{
    for (int k = series_index(degree, 0); k < SERIES_TERMS; ++k)
        sum[k] += factor * monomial->term[k];
}

/* Finds h with h(x(s, t), y(s, t)) = wanted(s, t). As x = s + ... and y = t + ..., the lowest terms of what
 * is left are always the next terms of h. Returns the norm of what the lost terms leave. */
static double invert(const series monomial[SERIES_TERMS], const series *wanted, double h[SERIES_TERMS])
{
    double tail = wanted->tail;
    memcpy(h, wanted->term, sizeof wanted->term);
    for (int d = 1; d <= SERIES_DEGREE; ++d)
        for (int k = series_index(d, 0); k <= series_index(0, d); ++k)
            if (h[k] != 0) {
                add_monomial(h, -h[k], &monomial[k], d + 1);
                tail += fabs(h[k]) * monomial[k].tail;
            }
    return tail;
}

static bool build_chart(const job *task, const cell *c, chart *height)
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
    height->axes =
        (frame){dehomogenise(power[0]), {scale(cross(dt, n), 1 / nn), scale(cross(n, ds), 1 / nn), unit(n)}};
    series coordinate[3];
    if (!ssi_series_of_map(power, window.degree, window.rational, &height->axes, coordinate))
        return false;
    series monomial[SERIES_TERMS];
    ssi_series_monomials(&coordinate[0], &coordinate[1], monomial);
    const series wanted[MODEL_QUANTITIES] = {coordinate[2], {.term = {0, 1, 0}}, {.term = {0, 0, 1}}};
    for (int q = 0; q < MODEL_QUANTITIES; ++q)
        height->error[q] = ssi_series_error(invert(monomial, &wanted[q], height->term[q]));
    height->error[MODEL_GAP] += task->limit.noise + c->surface->net_error;
    for (int k = 0; k < 2; ++k)
        height->per_length[k] = norm(height->axes.dual[k]);
    return isfinite(height->error[0] + height->error[1] + height->error[2]);
}

const chart *ssi_cell_chart(job *task, cell *c)
{
    if (c->chart_tried || !(c->tilt <= MAX_CHART_TILT))
        return c->height;
    c->chart_tried = true;
    task->work += MODEL_WORK;
    chart *height = ssi_arena_take(&task->memory, 1, sizeof *height);
    if (height && build_chart(task, c, height))
        c->height = height;
    return c->height;
}

/* Rewrites p(x, y) in powers of x - x0 and y - y0, by repeated synthetic division. */
static void recentre(double p[SERIES_TERMS], double x0, double y0)
{
    for (int j = 0; j < SERIES_DEGREE; ++j)
        for (int done = 0; done < SERIES_DEGREE - j; ++done)
            for (int i = SERIES_DEGREE - j - 1; i >= done; --i)
                p[series_index(i, j)] += x0 * p[series_index(i + 1, j)];
    for (int i = 0; i < SERIES_DEGREE; ++i)
        for (int done = 0; done < SERIES_DEGREE - i; ++done)
            for (int j = SERIES_DEGREE - i - 1; j >= done; --j)
                p[series_index(i, j)] += y0 * p[series_index(i, j + 1)];
}

/* h(x, y) for series x and y; returns the norm of the lost terms. */
static double compose(const double h[SERIES_TERMS], const series *x, const series *y,
                      const series monomial[SERIES_TERMS], double sum[SERIES_TERMS])
{
    double centred[SERIES_TERMS];
    memcpy(centred, h, sizeof centred);
    recentre(centred, x->term[0], y->term[0]);
    memset(sum, 0, sizeof centred);
    double tail = 0;
    for (int d = 0; d <= SERIES_DEGREE; ++d)
        for (int k = series_index(d, 0); k <= series_index(0, d); ++k) {
            add_monomial(sum, centred[k], &monomial[k], d);
            tail += fabs(centred[k]) * monomial[k].tail;
        }
    return tail;
}

/* The chart's error has derivatives along the chart cell's parameters, which the chain rule brings over.
 * That needs those parameters to be known; near a pole they are not. */
static double slope_error(const gap_model *model, const chart *height, double own_error)
{
    static const double WHOLE[2] = {1, 1};
    if (greater(height->error[MODEL_UNDER], height->error[MODEL_UNDER + 1]) > 0.02)
        return HUGE_VAL;
    double stretch = 0;
    for (int k = 0; k < 2; ++k) {
        const double *under = model->term[MODEL_UNDER + k];
        stretch += greater(fabs(under[1]) + ssi_terms_derivative_variation(under, 1, 0, WHOLE),
                           fabs(under[2]) + ssi_terms_derivative_variation(under, 0, 1, WHOLE)) +
                   (SERIES_DEGREE + 1) * (model->error[MODEL_UNDER + k] - height->error[MODEL_UNDER + k]);
    }
    return (SERIES_DEGREE + 1) * (own_error + 1.5 * stretch * model->chart_error);
}

bool ssi_model_gap(job *task, const net_window *window, const chart *height, gap_model *model)
{
    vec4 power[MAX_NET_SIZE];
    series coordinate[3];
    task->work += MODEL_WORK;
    ++task->statistics.gap_models;
    expand_window(window, power);
    if (!ssi_series_of_map(power, window->degree, window->rational, &height->axes, coordinate))
        return false;
    series monomial[SERIES_TERMS];
    ssi_series_monomials(&coordinate[0], &coordinate[1], monomial);
    double tail[MODEL_QUANTITIES];
    for (int q = 0; q < MODEL_QUANTITIES; ++q)
        tail[q] = compose(height->term[q], &coordinate[0], &coordinate[1], monomial, model->term[q]);
    tail[MODEL_GAP] += coordinate[2].tail;
    for (int k = 0; k < SERIES_TERMS; ++k)
        model->term[MODEL_GAP][k] = coordinate[2].term[k] - model->term[MODEL_GAP][k];
    for (int q = 0; q < MODEL_QUANTITIES; ++q)
        model->error[q] = height->error[q] + ssi_series_error(tail[q]);
    for (int k = 0; k < 2; ++k) {
        model->under_room[k] = 1 + task->limit.contact / 2 * height->per_length[k];
        model->length[k] = norm(centre_derivative(window, power, k));
        model->sweep[k][0] = fabs(coordinate[0].term[1 + k]);
        model->sweep[k][1] = fabs(coordinate[1].term[1 + k]);
    }
    model->chart_error = height->error[MODEL_GAP];
    model->slope_error = slope_error(model, height, ssi_series_error(tail[MODEL_GAP]));
    return isfinite(model->error[0] + model->error[1] + model->error[2]);
}

double ssi_terms_variation(const double term[SERIES_TERMS])
{
    double sum = 0;
    for (int k = 1; k < SERIES_TERMS; ++k)
        sum += fabs(term[k]);
    return sum;
}

static double least_magnitude(const gap_model *model, int quantity)
{
    return fabs(model->term[quantity][0]) - ssi_terms_variation(model->term[quantity]) -
           model->error[quantity];
}

bool ssi_model_is_clear(const job *task, const gap_model *model)
{
    return least_magnitude(model, MODEL_GAP) > task->limit.contact ||
           least_magnitude(model, MODEL_UNDER) > 2 * model->under_room[0] - 1 ||
           least_magnitude(model, MODEL_UNDER + 1) > 2 * model->under_room[1] - 1;
}

local_value ssi_terms_at(const double term[SERIES_TERMS], double x, double y)
{
    /* Horner's rule in y within Horner's rule in x, each carrying two derivatives. */
    local_value at = {0};
    for (int i = SERIES_DEGREE; i >= 0; --i) {
        double row = 0;
        double row_dy = 0;
        double row_dyy = 0;
        for (int j = SERIES_DEGREE - i; j >= 0; --j) {
            row_dyy = row_dyy * y + 2 * row_dy;
            row_dy = row_dy * y + row;
            row = row * y + term[series_index(i, j)];
        }
        at.dxx = at.dxx * x + 2 * at.dx;
        at.dxy = at.dxy * x + at.dy;
        at.dx = at.dx * x + at.value;
        at.value = at.value * x + row;
        at.dy = at.dy * x + row_dy;
        at.dyy = at.dyy * x + row_dyy;
    }
    return at;
}

/* factor[n] is the size of the derivative of order `order` of x^n at x = reach. */
static void derivative_factors(int order, double reach, double factor[SERIES_DEGREE + 1])
{
    double power = 1;
    for (int n = order; n <= SERIES_DEGREE; ++n) {
        factor[n] = power * (order > 0 ? n : 1) * (order > 1 ? n - 1 : 1);
        power *= reach;
    }
}

double ssi_terms_derivative_variation(const double term[SERIES_TERMS], int nx, int ny, const double reach[2])
{
    double along_x[SERIES_DEGREE + 1] = {0};
    double along_y[SERIES_DEGREE + 1] = {0};
    derivative_factors(nx, reach[0], along_x);
    derivative_factors(ny, reach[1], along_y);
    double sum = 0;
    for (int i = nx; i <= SERIES_DEGREE - ny; ++i)
        for (int j = i == nx ? ny + 1 : ny; j <= SERIES_DEGREE - i; ++j)
            sum += fabs(term[series_index(i, j)]) * along_x[i] * along_y[j];
    return sum;
}
