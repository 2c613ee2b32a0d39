/* The public calls. */
#include "modeling/decompose/region.h"

#include "kernel/base/error.h"
#include "kernel/base/options.h"
#include "kernel/curve/curve.h"

#include <string.h>

static ssi_status begin(region *context, const ssi_options *options, ssi_decomposition **decomposition,
                        ssi_error *error)
{
    if (!decomposition)
        return ssi_fail(error, SSI_BAD_INPUT, "decomposition: is NULL");
    *decomposition = NULL;
    if (ssi_read_options(options, 0, &context->options, error) != SSI_OK)
        return SSI_BAD_INPUT;
    context->memory = ssi_arena_create(context->options.allocator);
    return SSI_OK;
}

static ssi_decomposition *decompose(region *context)
{
    if (!ssi_region_chain_loops(context) || !ssi_region_find_walls(context) ||
        !ssi_region_chain_walls(context) || !ssi_region_sweep(context))
        return NULL;
    arena memory = ssi_arena_create(context->options.allocator);
    ssi_decomposition *made = ssi_arena_take_zeroed(&memory, 1, sizeof *made);
    if (!made)
        return NULL;
    made->memory = memory;
    if (ssi_region_rule(context, made) && ssi_region_clip_walls(context, made))
        return made;
    ssi_decomposition_free(made);
    return NULL;
}

/* Runs the stages that follow the reading, whose status is given, and releases the context. */
static ssi_status finish(region *context, ssi_status read, ssi_decomposition **decomposition,
                         ssi_error *error)
{
    if (read == SSI_OK)
        *decomposition = decompose(context);
    ssi_arena_release(&context->memory);
    if (read == SSI_BAD_INPUT)
        return read;
    if (*decomposition)
        return ssi_report(error, SSI_OK);
    if (context->cancelled)
        return ssi_report(error, SSI_CANCELLED);
    if (context->work > context->options.max_work)
        return ssi_fail(error, SSI_INCOMPLETE, "max_work: %zu steps were not enough to decompose the region",
                        context->options.max_work);
    return ssi_report(error, SSI_NO_MEMORY);
}

ssi_status ssi_decompose(const ssi_face *face, const ssi_options *options, ssi_decomposition **decomposition,
                         ssi_error *error)
{
    region context = {0};
    if (begin(&context, options, decomposition, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (!face)
        return ssi_fail(error, SSI_BAD_INPUT, "face: is NULL");
    return finish(&context, ssi_region_read_face(&context, face) ? SSI_OK : SSI_INCOMPLETE, decomposition,
                  error);
}

ssi_status ssi_decompose_curves(const ssi_spline *curves, size_t count, const ssi_options *options,
                                ssi_decomposition **decomposition, ssi_error *error)
{
    region context = {0};
    if (begin(&context, options, decomposition, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (!curves || count == 0)
        return ssi_fail(error, SSI_BAD_INPUT, "curves: there must be at least the outer one");
    return finish(&context, ssi_region_read_curves(&context, curves, count, error), decomposition, error);
}

void ssi_decomposition_free(ssi_decomposition *decomposition)
{
    if (decomposition)
        ssi_arena_release(&decomposition->memory);
}

size_t ssi_decomposition_tile_count(const ssi_decomposition *decomposition)
{
    return decomposition->tiles.count;
}

const ssi_tile *ssi_decomposition_tile(const ssi_decomposition *decomposition, size_t index)
{
    return index < decomposition->tiles.count ? &decomposition->tiles.items[index] : NULL;
}

size_t ssi_decomposition_piece_count(const ssi_decomposition *decomposition)
{
    return decomposition->pieces.count;
}

const ssi_piece *ssi_decomposition_piece(const ssi_decomposition *decomposition, size_t index)
{
    return index < decomposition->pieces.count ? &decomposition->pieces.items[index] : NULL;
}

size_t ssi_decomposition_bisector_count(const ssi_decomposition *decomposition)
{
    return decomposition->bisectors.count;
}

const ssi_bisector *ssi_decomposition_bisector(const ssi_decomposition *decomposition, size_t index)
{
    return index < decomposition->bisectors.count ? &decomposition->bisectors.items[index] : NULL;
}

/* Every knot is there as often as the degree, so each span's control points are a Bezier net. */
void ssi_piece_evaluate(const ssi_piece *piece, double xi, double eta, double uv[2], double by_xi[2],
                        double by_eta[2])
{
    const size_t degree = piece->left.degree;
    const double *breaks = piece->left.knots + degree;
    size_t span = 0;
    for (size_t end = (piece->left.count - 1) / degree; end - span > 1;) {
        const size_t middle = span + (end - span) / 2;
        *(breaks[middle * degree] <= eta ? &span : &end) = middle;
    }
    const size_t first = span * degree;
    const vec3 origin = curve_control(&piece->left, first);
    vec4 net[2 * MAX_ORDER];
    for (size_t side = 0; side < 2; ++side) {
        const ssi_spline *curve = side ? &piece->right : &piece->left;
        for (size_t k = 0; k <= degree; ++k)
            net[side * (degree + 1) + k] = homogenise(sub(curve_control(curve, first + k), origin),
                                                      curve->weights ? curve->weights[first + k] : 1);
    }
    const double width = breaks[first + degree] - breaks[first];
    surface_jet jet;
    ssi_bezier_evaluate_scaled(net, (const int[]){1, (int)degree}, piece->left.weights != NULL,
                               clamp(xi, 0, 1), clamp((eta - breaks[first]) / width, 0, 1), 1, 1 / width, 1,
                               &jet);
    memcpy(uv, (const double[]){origin.x + jet.point.x, origin.y + jet.point.y}, 2 * sizeof(double));
    if (by_xi)
        memcpy(by_xi, (const double[]){jet.du.x, jet.du.y}, 2 * sizeof(double));
    if (by_eta)
        memcpy(by_eta, (const double[]){jet.dv.x, jet.dv.y}, 2 * sizeof(double));
}
