/* The squared distance is a ratio of two polynomials, and the least ratio of their Bernstein coefficients
 * bounds it from below. That bound is exact wherever the distance is constant, so a target at the centre of
 * a circle or sphere costs no more than any other. */
#include "kernel/math/nearest.h"

enum {
    MAX_PRODUCT_SIZE = (2 * MAX_ORDER - 1) * (2 * MAX_ORDER - 1)
};

typedef struct nearest_scratch {
    vec4 cell[MAX_NET_SIZE];          /* The net over the present window. */
    double binomials[2][MAX_ORDER];   /* Of each degree. */
    double squares[MAX_PRODUCT_SIZE]; /* Bernstein coefficients of w^2 |S - target|^2, then over w^2. */
    double weights[MAX_PRODUCT_SIZE]; /* Those of w^2. */
} nearest_scratch;

typedef struct nearest_task {
    nearest_finder *finder;
    nearest_scratch *scratch;
    const bezier_net *net;
    const net_window *window;
    vec3 target;
    net_foot *best;
    bool improved;
} nearest_task;

typedef struct cell_bound {
    double distance;
    double lowest[2]; /* Where in the cell, from 0 to 1, the least coefficient stands. */
    int direction;    /* Along which halving the cell tightens the bound more. */
} cell_bound;

static size_t product_size(const bezier_net *net)
{
    return (size_t)(2 * net->degree[0] + 1) * (size_t)(2 * net->degree[1] + 1);
}

/* Loads the cell relative to the target, which keeps small distances accurate, times the binomials, which
 * turns a product into a convolution. */
static void load_cell(const nearest_task *task, const net_window *cell)
{
    nearest_scratch *scratch = task->scratch;
    vec4 *point = scratch->cell;
    ssi_net_restrict(task->net, cell, point);
    for (int k = 0; k <= task->net->degree[0]; ++k)
        for (int l = 0; l <= task->net->degree[1]; ++l, ++point) {
            const vec3 shift = scale(task->target, point->w);
            *point = scale4(sub4(*point, (vec4){shift.x, shift.y, shift.z, 0}),
                            scratch->binomials[0][k] * scratch->binomials[1][l]);
        }
}

/* How far the cell lies from the target along the line to the best foot: a cheap bound, and a tight one
 * where the net curves away. */
static double bound_by_plane(const nearest_task *task)
{
    const vec3 direction = unit(sub(task->best->jet.point, task->target));
    const vec4 *points = task->scratch->cell;
    double least = INFINITY;
    for (int k = 0; k < net_point_count(task->net); ++k)
        least = lesser(least, dot(spatial_part(points[k]), direction) / points[k].w);
    return least;
}

static void square_cell(nearest_scratch *scratch, const bezier_net *net)
{
    const int columns = net->degree[1] + 1;
    const int product_columns = 2 * columns - 1;
    for (size_t k = 0; k < product_size(net); ++k)
        scratch->squares[k] = scratch->weights[k] = 0;
    for (int i = 0; i <= net->degree[0]; ++i)
        for (int k = i; k <= net->degree[0]; ++k)
            for (int j = 0; j < columns; ++j) {
                /* Rows (i, k) and (k, i) give the same terms. */
                const vec4 a = scale4(scratch->cell[i * columns + j], k == i ? 1 : 2);
                const int first = (i + k) * product_columns + j;
                for (int l = 0; l < columns; ++l) {
                    const vec4 b = scratch->cell[k * columns + l];
                    scratch->squares[first + l] += dot(spatial_part(a), spatial_part(b));
                    scratch->weights[first + l] += a.w * b.w;
                }
            }
    for (size_t k = 0; k < product_size(net); ++k)
        scratch->squares[k] /= scratch->weights[k];
}

/* Coefficients stray from their polynomial by about their second differences, so those choose the cut. */
static cell_bound bound_by_squares(const nearest_task *task)
{
    const int last[2] = {2 * task->net->degree[0], 2 * task->net->degree[1]};
    const ptrdiff_t columns = last[1] + 1;
    square_cell(task->scratch, task->net);
    cell_bound bound = {0};
    double least = INFINITY;
    double bend[2] = {0, 0};
    for (int k = 0; k <= last[0]; ++k)
        for (int l = 0; l <= last[1]; ++l) {
            const double *value = task->scratch->squares + k * columns + l;
            if (*value < least) {
                least = *value;
                bound.lowest[0] = (double)k / last[0];
                bound.lowest[1] = l > 0 ? (double)l / last[1] : 0;
            }
            if (k > 0 && k < last[0])
                bend[0] = greater(bend[0], fabs(value[-columns] - 2 * *value + value[columns]));
            if (l > 0 && l < last[1])
                bend[1] = greater(bend[1], fabs(value[-1] - 2 * *value + value[1]));
        }
    bound.distance = sqrt(greater(least, 0));
    bound.direction = bend[1] * last[1] > bend[0] * last[0] ? 1 : 0;
    return bound;
}

static void descend_from(nearest_task *task, const double start[2])
{
    const net_foot foot = ssi_find_foot(task->net, task->window, task->target, start);
    if (foot.distance < task->best->distance) {
        *task->best = foot;
        task->improved = true;
    }
}

/* A cell that is no nearer than this is not worth a search. */
static double worthwhile(const nearest_task *task)
{
    return (1 - task->finder->share) * task->best->distance - task->finder->accuracy;
}

static bool take_cell(nearest_finder *finder)
{
    if (finder->cells_left == 0 || (finder->goes_on && !finder->goes_on(finder->user)))
        return false;
    --finder->cells_left;
    return true;
}

/* The first cell is always descended if it could hold any gain at all. Otherwise a foot on the edge of one
 * patch would hide the true foot just inside the next, which is nearer only to second order. */
static void visit_cell(nearest_task *task, const net_window *cell, bool first)
{
    if ((!first && worthwhile(task) <= 0) || !take_cell(task->finder))
        return;
    load_cell(task, cell);
    if (task->improved && bound_by_plane(task) >= worthwhile(task))
        return;
    const cell_bound bound = bound_by_squares(task);
    if (bound.distance >= (first ? task->best->distance : worthwhile(task)))
        return;
    const double seed[2] = {window_at(cell, 0, bound.lowest[0]), window_at(cell, 1, bound.lowest[1])};
    if (first || distance(net_jet(task->net, seed[0], seed[1], 0).point, task->target) < task->best->distance)
        descend_from(task, seed);
    if (bound.distance >= worthwhile(task))
        return;
    net_window halves[2];
    if (!ssi_window_split(cell, bound.direction, window_at(cell, bound.direction, 0.5), halves)) {
        task->finder->stalled = true;
        return;
    }
    const int nearer = bound.lowest[bound.direction] > 0.5 ? 1 : 0;
    visit_cell(task, &halves[nearer], false);
    visit_cell(task, &halves[1 - nearer], false);
}

bool ssi_nearest_improve(nearest_finder *finder, const bezier_net *net, const net_window *window, vec3 target,
                         net_foot *best)
{
    nearest_scratch scratch;
    for (int d = 0; d < 2; ++d) {
        scratch.binomials[d][0] = 1;
        for (int k = 0; k < net->degree[d]; ++k)
            scratch.binomials[d][k + 1] = scratch.binomials[d][k] * (net->degree[d] - k) / (k + 1);
    }
    nearest_task task = {finder, &scratch, net, window, target, best, false};
    visit_cell(&task, window, true);
    return task.improved;
}
