/* A proved bound on the distance from a net P to the offset S + d N of a rational patch S = X / w.
 *
 * N has a square root, but P is on the offset exactly where three polynomials vanish. With F = w P - X and
 * the tangents U = w Xs - ws X and V = w Xt - wt X, they are F.U, F.V and F.F - (d w)^2. The first two bound
 * the part of P - S in the tangent plane, given a lower bound on U x V, and the third bounds the rest.
 *
 * A polynomial of degree n exceeds its greatest magnitude at m > n Chebyshev points by a factor of at most
 * 1 / cos(n pi / 2m) (Ehlich and Zeller). So one grid of values bounds them all, and more tightly than
 * their Bernstein coefficients would. */
#include "kernel/base/geometry_check.h"
#include "kernel/math/bezier_basis.h"
#include "kernel/surface/offset.h"

#include <string.h>

/* The bases at one Chebyshev point of one direction. */
typedef struct grid_node {
    double s;
    double fit[1][MAX_ORDER];
    double base[2][MAX_ORDER];
} grid_node;

typedef struct proof_grid {
    int degree[2]; /* The base's. */
    int count[2];
    grid_node *nodes[2];
    /* The Ehlich-Zeller factors, over both directions. */
    double tangent_factor; /* U and V */
    double area_factor;    /* U x V */
    double slip_factor;    /* F.U and F.V */
    double length_factor;  /* F.F - (d w)^2 */
} proof_grid;

typedef struct proof_patch {
    const vec4 *fit;
    const vec4 *base; /* Cut to the same parameters. */
    bool pole[2][2];  /* The first or last line of a direction is one point. */
    double distance;
    vec3 normal; /* At the middle. */
} proof_patch;

/* Extremes over the grid. */
typedef struct residuals {
    double slip[2];       /* |F.U|, |F.V| */
    double tangent_sq[2]; /* U.U, V.V */
    double area[2];       /* The least and the greatest (U x V).normal. */
    double length;        /* |F.F - (d w)^2| */
    double side;          /* The least d F.(U x V), which is positive on the offset's side of the base. */
} residuals;

static double excess(int degree, int count)
{
    return 1 / cos(degree * SSI_PI / (2 * count));
}

static bool prepare_direction(proof_grid *grid, int direction, bool rational, arena *scratch)
{
    const int p = grid->degree[direction];
    const int tangent = rational ? 2 * p : p;
    const int gap = rational ? FIT_DEGREE + p : (int)greater(FIT_DEGREE, p);
    const int count = 3 * (int)greater(gap, tangent); /* Keeps every factor within 2. */
    grid_node *nodes = ssi_arena_take(scratch, (size_t)count, sizeof *nodes);
    if (!nodes)
        return false;
    for (int i = 0; i < count; ++i) {
        nodes[i].s = (1 - cos((i + 0.5) * SSI_PI / count)) / 2;
        basis_evaluate(FIT_DEGREE, 0, nodes[i].s, 1, nodes[i].fit);
        basis_evaluate(p, 1, nodes[i].s, 1, nodes[i].base);
    }
    grid->count[direction] = count;
    grid->nodes[direction] = nodes;
    grid->tangent_factor *= excess(tangent, count);
    grid->area_factor *= excess(2 * tangent, count);
    grid->slip_factor *= excess(gap + tangent, count);
    grid->length_factor *= excess(2 * gap, count);
    return true;
}

/* Along a pole the tangent vanishes like s or 1 - s. Dividing that out leaves a polynomial. */
static double pole_scale(const bool pole[2], double s)
{
    return pole[0] || pole[1] ? 1 / ((pole[0] ? s : 1) * (pole[1] ? 1 - s : 1)) : 1;
}

static vec3 scaled_tangent(vec4 point, vec4 slope, double factor)
{
    return add_scaled(scale(spatial_part(slope), point.w * factor), -slope.w * factor, spatial_part(point));
}

static inline void add_residuals(const proof_patch *patch, vec3 gap, vec3 u, vec3 v, double weight,
                                 residuals *worst)
{
    const vec3 product = cross(u, v);
    const double area = dot(product, patch->normal);
    worst->slip[0] = greater(worst->slip[0], fabs(dot(gap, u)));
    worst->slip[1] = greater(worst->slip[1], fabs(dot(gap, v)));
    worst->tangent_sq[0] = greater(worst->tangent_sq[0], dot(u, u));
    worst->tangent_sq[1] = greater(worst->tangent_sq[1], dot(v, v));
    worst->area[0] = lesser(worst->area[0], area);
    worst->area[1] = greater(worst->area[1], area);
    worst->length = greater(worst->length, fabs(dot(gap, gap) - square(patch->distance * weight)));
    worst->side = lesser(worst->side, patch->distance * dot(gap, product));
}

static void scan_row(const proof_grid *grid, const proof_patch *patch, const grid_node *row, residuals *worst)
{
    const int q = grid->degree[1];
    vec4 fit[FIT_ORDER];
    vec4 curve[MAX_ORDER] = {{0, 0, 0, 0}};
    vec4 across[MAX_ORDER] = {{0, 0, 0, 0}};
    for (int l = 0; l < FIT_ORDER; ++l)
        fit[l] = basis_combine(FIT_DEGREE, row->fit[0], patch->fit + l, FIT_ORDER);
    for (int l = 0; l <= q; ++l) {
        curve[l] = basis_combine(grid->degree[0], row->base[0], patch->base + l, q + 1);
        across[l] = basis_combine(grid->degree[0], row->base[1], patch->base + l, q + 1);
    }
    const double v_scale = pole_scale(patch->pole[0], row->s);
    for (const grid_node *node = grid->nodes[1]; node < grid->nodes[1] + grid->count[1]; ++node) {
        const vec4 point = basis_combine(q, node->base[0], curve, 1);
        const vec3 u = scaled_tangent(point, basis_combine(q, node->base[0], across, 1),
                                      pole_scale(patch->pole[1], node->s));
        const vec3 v = scaled_tangent(point, basis_combine(q, node->base[1], curve, 1), v_scale);
        const vec4 gap = sub4(scale4(basis_combine(FIT_DEGREE, node->fit[0], fit, 1), point.w), point);
        add_residuals(patch, spatial_part(gap), u, v, point.w, worst);
    }
}

/* The part of F in the tangent plane is ((F.U) V x N + (F.V) N x U) / |U x V|. If `shortfall` bounds
 * |h^2 - d^2| for the height h of P over S, and is below d^2, then h keeps one sign and is near to d. */
static double bound_from_residuals(const proof_grid *grid, const residuals *worst, double offset,
                                   double least_weight)
{
    const double area =
        (worst->area[0] + worst->area[1] - grid->area_factor * (worst->area[1] - worst->area[0])) / 2;
    const double length = grid->length_factor * worst->length / square(least_weight);
    const double far_side = fabs(offset) + sqrt(square(offset) + length); /* Holds whatever the normal is. */
    if (!(area > 0))
        return far_side;
    const double moment =
        worst->slip[0] * sqrt(worst->tangent_sq[1]) + worst->slip[1] * sqrt(worst->tangent_sq[0]);
    const double slip = grid->slip_factor * grid->tangent_factor * moment / (area * least_weight);
    const double shortfall = length + square(slip);
    if (!(shortfall < square(offset) && worst->side > 0))
        return far_side;
    const double height = shortfall / (fabs(offset) + sqrt(square(offset) - shortfall));
    return sqrt(square(slip) + square(height));
}

static double bound_patch(const proof_grid *grid, proof_patch *patch)
{
    surface_jet middle;
    ssi_bezier_evaluate(patch->base, grid->degree, true, 0.5, 0.5, 1, &middle);
    patch->normal = unit(cross(middle.du, middle.dv));
    residuals worst = {.area = {HUGE_VAL, -HUGE_VAL}, .side = HUGE_VAL};
    for (int i = 0; i < grid->count[0]; ++i)
        scan_row(grid, patch, &grid->nodes[0][i], &worst);
    double least_weight = HUGE_VAL;
    for (int i = 0; i < (grid->degree[0] + 1) * (grid->degree[1] + 1); ++i)
        least_weight = lesser(least_weight, patch->base[i].w);
    return bound_from_residuals(grid, &worst, patch->distance, least_weight);
}

/* Part of an arc has unequal end weights. Multiplying row k by r^k changes only its parameter, and with
 * equal end weights that is the parameter that an angular axis prescribes. */
static void balance_arc(vec4 *net, const int degree[2], int direction)
{
    const int row = degree[1] + 1;
    const double ratio = sqrt(net[0].w / net[direction == 0 ? 2 * row : 2].w);
    for (int i = 0; i < (degree[0] + 1) * row; ++i) {
        const int k = direction == 0 ? i / row : i % row;
        net[i] = scale4(net[i], (k > 0 ? ratio : 1) * (k > 1 ? ratio : 1));
    }
}

/* Cuts the net, in place, down to a span of the twin, and notes which of its ends are poles. */
static void cut_to_span(const ssi_surface *base, int direction, int base_span, const joint *ends, vec4 *net,
                        bool pole[2])
{
    const surface_axis *axis = &base->axes[direction];
    const int degree[2] = {base->axes[0].degree, base->axes[1].degree};
    const double low = ssi_axis_fraction(axis, base_span, ends[0].at);
    const double high = ssi_axis_fraction(axis, base_span, ends[1].at);
    vec4 *unused = net + surface_net_size(base);
    if (high < 1)
        ssi_bezier_split(net, degree, direction, high, net, unused);
    if (low > 0)
        ssi_bezier_split(net, degree, direction, low / high, unused, net);
    if (axis->angular)
        balance_arc(net, degree, direction);
    const double noise = COORDINATE_NOISE * ssi_surface_reach(base);
    pole[0] = low == 0 && axis->joints[base_span].spread <= noise;
    pole[1] = high == 1 && axis->joints[base_span + 1].spread <= noise;
}

/* Shares the bound between the directions as the samples do. A bound as large as the offset itself means
 * that the normal was not under control, and says nothing about how much finer the patch must be. */
static void record_bound(double bound, double offset, patch_error *error)
{
    const double estimate = error->along[0] + error->along[1];
    const double share = estimate > 0 ? error->along[0] / estimate : 0.5;
    if (bound < fabs(offset))
        *error = (patch_error){error->sampled, bound, {share * bound, (1 - share) * bound}};
    else
        *error = (patch_error){error->sampled, bound, {HUGE_VAL, HUGE_VAL}};
}

ssi_status ssi_offset_prove(const ssi_surface *twin, arena *scratch, watch *hook, patch_error *errors,
                            ssi_error *error)
{
    (void)error;
    const twin_form *spans = twin->form;
    const offset_form *form = spans->source->form;
    const ssi_surface *base = &form->base;
    const size_t size = (size_t)surface_net_size(base);
    proof_grid grid = {.degree = {base->axes[0].degree, base->axes[1].degree},
                       .tangent_factor = 1,
                       .area_factor = 1,
                       .slip_factor = 1,
                       .length_factor = 1};
    vec4 *net = ssi_arena_take(scratch, 2 * size, sizeof *net);
    if (!net || !prepare_direction(&grid, 0, base->rational, scratch) ||
        !prepare_direction(&grid, 1, base->rational, scratch))
        return SSI_NO_MEMORY;
    for (int index = 0; index < twin->axes[0].spans * twin->axes[1].spans; ++index) {
        if (!ssi_watch_poll(hook))
            return SSI_CANCELLED;
        const int span[2] = {index / twin->axes[1].spans, index % twin->axes[1].spans};
        const int below[2] = {spans->source_span[0][span[0]], spans->source_span[1][span[1]]};
        proof_patch patch = {.fit = surface_net(twin, index), .base = net, .distance = form->distance};
        memcpy(net, surface_net(base, below[0] * base->axes[1].spans + below[1]), size * sizeof *net);
        for (int direction = 0; direction < 2; ++direction)
            cut_to_span(base, direction, below[direction], twin->axes[direction].joints + span[direction],
                        net, patch.pole[direction]);
        record_bound(bound_patch(&grid, &patch), form->distance, &errors[index]);
    }
    return SSI_OK;
}
