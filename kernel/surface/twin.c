/* The nets of a twin on a given grid: tensor interpolation at the Chebyshev-Lobatto points of each patch. */
#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/math/bezier_basis.h"
#include "kernel/surface/fit.h"
#include "kernel/surface/joints.h"
#include "kernel/surface/patch_tree.h"

/* The true error may exceed the greatest at the check points, which miss its peaks, by less than this. */
#define SAMPLE_SAFETY 2.0
/* A polynomial exceeds its greatest value at twice as many even steps as its degree by less than this. */
#define GAP_SAFETY 2.0
/* A gap wider than this share of the size is no artefact of normals that agree only to 1e-6. */
#define LARGEST_GAP 1e-5

/* Even places are the nodes. The odd ones between them are where the error peaks. */
enum {
    PLACE_COUNT = 2 * FIT_DEGREE + 1
};

typedef struct interpolation {
    double places[PLACE_COUNT];
    double bernstein[FIT_ORDER]
                    [FIT_ORDER]; /* Row i is the polynomial that is 1 at node i and 0 at the rest. */
} interpolation;

typedef struct patch_samples {
    const ssi_surface *source;
    int span[2];
    double at[2][PLACE_COUNT]; /* The surface's parameters at the places. */
} patch_samples;

/* Multiplies a Bernstein polynomial of degree - 1 by the linear one with these end values. */
static void multiply_by_line(int degree, double start, double end, double *coefficients)
{
    coefficients[degree] = end * coefficients[degree - 1];
    for (int k = degree - 1; k > 0; --k)
        coefficients[k] = ((degree - k) * start * coefficients[k] + k * end * coefficients[k - 1]) / degree;
    coefficients[0] *= start;
}

static void prepare_interpolation(interpolation *rule)
{
    for (int i = 0; i < PLACE_COUNT; ++i)
        rule->places[i] = (1 - cos(SSI_PI * i / (PLACE_COUNT - 1))) / 2;
    for (int node = 0; node < PLACE_COUNT; node += 2) {
        double *row = rule->bernstein[node / 2];
        row[0] = 1;
        int degree = 0;
        for (int other = 0; other < PLACE_COUNT; other += 2) {
            const double zero = rule->places[other];
            if (other != node)
                multiply_by_line(++degree, -zero / (rule->places[node] - zero),
                                 (1 - zero) / (rule->places[node] - zero), row);
        }
    }
}

/* Turns values at the nodes into control points. The ends stay as they are, so a shared edge gets the same
 * bits from both sides, and differences from the first value keep the weights at exactly 1. */
static void interpolate_line(const interpolation *rule, vec4 *line, ptrdiff_t step)
{
    vec4 rise[FIT_ORDER];
    for (int i = 1; i < FIT_ORDER; ++i)
        rise[i] = sub4(line[i * step], line[0]);
    for (int k = 1; k < FIT_DEGREE; ++k) {
        vec4 sum = {0, 0, 0, 0};
        UNROLLED
        for (int i = 1; i < FIT_ORDER; ++i)
            sum = add_scaled4(sum, rule->bernstein[i][k], rise[i]);
        line[k * step] = add4(line[0], sum);
    }
}

static ssi_status sample(const patch_samples *patch, int i, int j, vec3 *point, ssi_error *error)
{
    const double uv[2] = {patch->at[0][i], patch->at[1][j]};
    surface_jet jet;
    patch->source->evaluate(patch->source, patch->span, uv, 0, &jet);
    *point = jet.point;
    if (is_ordinary(point->x) && is_ordinary(point->y) && is_ordinary(point->z))
        return SSI_OK;
    return ssi_fail(error, SSI_BAD_INPUT,
                    "evaluate: the point or a derivative at (%.17g, %.17g) is NaN or larger than %g", uv[0],
                    uv[1], LARGEST_MAGNITUDE);
}

static ssi_status interpolate_patch(const interpolation *rule, const patch_samples *patch, vec4 *net,
                                    ssi_error *error)
{
    for (int k = 0; k < FIT_ORDER * FIT_ORDER; ++k) {
        vec3 point;
        if (sample(patch, 2 * (k / FIT_ORDER), 2 * (k % FIT_ORDER), &point, error) != SSI_OK)
            return SSI_BAD_INPUT;
        net[k] = homogenise(point, 1);
    }
    for (ptrdiff_t l = 0; l < FIT_ORDER; ++l)
        interpolate_line(rule, net + l, FIT_ORDER);
    for (ptrdiff_t k = 0; k < FIT_ORDER; ++k)
        interpolate_line(rule, net + k * FIT_ORDER, 1);
    return SSI_OK;
}

/* On a line through the nodes of one direction, only the other direction's error is left. Every second peak
 * of each such line is checked, like the black squares of a chessboard. */
static ssi_status estimate_error(const interpolation *rule, const patch_samples *patch, const vec4 *net,
                                 patch_error *estimate, ssi_error *error)
{
    double worst[2] = {0, 0};
    for (int direction = 0; direction < 2; ++direction) {
        for (int node = 0; node < PLACE_COUNT; node += 2) {
            vec4 curve[FIT_ORDER];
            ssi_bezier_isocurve(net, (const int[]){FIT_DEGREE, FIT_DEGREE}, 1 - direction, rule->places[node],
                                curve);
            for (int peak = 1 + node % 4; peak < PLACE_COUNT; peak += 4) {
                vec3 point;
                if (sample(patch, direction == 0 ? peak : node, direction == 0 ? node : peak, &point,
                           error) != SSI_OK)
                    return SSI_BAD_INPUT;
                double basis[1][MAX_ORDER];
                basis_evaluate(FIT_DEGREE, 0, rule->places[peak], 1, basis);
                worst[direction] =
                    greater(worst[direction],
                            distance(point, spatial_part(basis_combine(FIT_DEGREE, basis[0], curve, 1))));
            }
        }
    }
    *estimate = (patch_error){
        greater(worst[0], worst[1]), HUGE_VAL, {SAMPLE_SAFETY * worst[0], SAMPLE_SAFETY * worst[1]}};
    return SSI_OK;
}

static void place_samples(const ssi_surface *twin, const interpolation *rule, int direction, int span,
                          patch_samples *patch)
{
    const twin_form *form = twin->form;
    patch->span[direction] = form->source_span[direction][span];
    for (int i = 0; i < PLACE_COUNT; ++i)
        patch->at[direction][i] = ssi_axis_parameter(&twin->axes[direction], span, rule->places[i]);
}

ssi_status ssi_twin_interpolate(ssi_surface *twin, watch *hook, patch_error *errors, ssi_error *error)
{
    const twin_form *form = twin->form;
    interpolation rule;
    prepare_interpolation(&rule);
    patch_samples patch = {.source = form->source};
    vec4 *net = twin->nets;
    for (int i = 0; i < twin->axes[0].spans; ++i) {
        place_samples(twin, &rule, 0, i, &patch);
        for (int j = 0; j < twin->axes[1].spans; ++j, net += surface_net_size(twin)) {
            if (!ssi_watch_poll(hook))
                return SSI_CANCELLED;
            place_samples(twin, &rule, 1, j, &patch);
            if (interpolate_patch(&rule, &patch, net, error) != SSI_OK ||
                estimate_error(&rule, &patch, net, errors++, error) != SSI_OK)
                return SSI_BAD_INPUT;
        }
    }
    return SSI_OK;
}

/* The widest gap across the source's joints in one direction. Lines inside its spans have none. */
static double widest_gap(const ssi_surface *twin, int direction, double *at)
{
    const int *source_span = ((const twin_form *)twin->form)->source_span[direction];
    double widest = 0;
    for (int index = 1; index < twin->axes[direction].spans; ++index) {
        const double gap = source_span[index] == source_span[index - 1]
                               ? 0
                               : ssi_joints_gap(twin, direction, index, HUGE_VAL);
        if (gap > widest) {
            widest = gap;
            *at = twin->axes[direction].joints[index].at;
        }
    }
    return widest;
}

/* Each net takes its first row and column from the neighbours before it. */
static void weld(ssi_surface *twin)
{
    const ptrdiff_t size = surface_net_size(twin);
    const ptrdiff_t columns = twin->axes[1].spans;
    for (ptrdiff_t patch = 0; patch < twin->axes[0].spans * columns; ++patch) {
        vec4 *net = twin->nets + patch * size;
        for (ptrdiff_t k = 0; k < FIT_ORDER; ++k) {
            if (patch >= columns)
                net[k] = (net - columns * size)[size - FIT_ORDER + k];
            if (patch % columns)
                net[k * FIT_ORDER] = (net - size)[k * FIT_ORDER + FIT_DEGREE];
        }
    }
}

ssi_status ssi_twin_finish(ssi_surface *twin, ssi_error *error)
{
    double at[2] = {0, 0};
    const double gaps[2] = {widest_gap(twin, 0, &at[0]), widest_gap(twin, 1, &at[1])};
    weld(twin);
    if (!ssi_patch_tree_build(twin))
        return SSI_NO_MEMORY;
    for (int direction = 0; direction < 2; ++direction) {
        if (gaps[direction] >
            greater(LARGEST_GAP * box_diagonal(twin->tree[0].box), ssi_joints_coincidence(twin)))
            return ssi_fail(error, SSI_BAD_INPUT, "creases[%d]: the surface has a gap of %g at %g", direction,
                            gaps[direction], at[direction]);
        ssi_joints_find_seam(twin, direction);
        ssi_joints_measure(twin, direction);
    }
    twin->net_error += GAP_SAFETY * (gaps[0] + gaps[1]);
    return SSI_OK;
}

/* A patch's own parameter at t and its two derivatives. On an arc of width w about the angle m,
 * s = (1 + tan((t - m) / 2) / tan(w / 4)) / 2. */
static void own_parameter(const surface_axis *axis, int span, double t, double s[3])
{
    const double low = axis->joints[span].at;
    const double width = axis->joints[span + 1].at - low;
    if (axis->angular) {
        const double tangent = tan((t - low - width / 2) / 2);
        const double edge = tan(width / 4);
        s[0] = (1 + tangent / edge) / 2;
        s[1] = (1 + square(tangent)) / (4 * edge);
        s[2] = s[1] * tangent;
    } else {
        s[0] = (t - low) / width;
        s[1] = 1 / width;
        s[2] = 0;
    }
}

void ssi_twin_evaluate(const ssi_surface *surface, const int span[2], const double uv[2], int order,
                       surface_jet *jet)
{
    const twin_form *form = surface->form;
    const int source_span[2] = {form->source_span[0][span[0]], form->source_span[1][span[1]]};
    form->source->evaluate(form->source, source_span, uv, order < 1 ? 0 : 1, jet);
    if (order < 2)
        return;
    double s[3];
    double t[3];
    own_parameter(&surface->axes[0], span[0], uv[0], s);
    own_parameter(&surface->axes[1], span[1], uv[1], t);
    surface_jet net;
    ssi_bezier_evaluate(surface_net(surface, span[0] * surface->axes[1].spans + span[1]),
                        (const int[]){FIT_DEGREE, FIT_DEGREE}, false, s[0], t[0], 2, &net);
    jet->duu = add_scaled(scale(net.duu, square(s[1])), s[2], net.du);
    jet->duv = scale(net.duv, s[1] * t[1]);
    jet->dvv = add_scaled(scale(net.dvv, square(t[1])), t[2], net.dv);
}
