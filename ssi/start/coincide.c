#include "ssi/start/coincide.h"

#include "kernel/math/bezier.h"
#include "kernel/surface/analytic.h"

/* A polynomial is at most about 8 times its greatest value on a Chebyshev grid of its degree, for the degrees
 * that occur. The rest of this factor allows for the weights and the implicit equation's gradient to vary. */
static const double GRID_MARGIN = 64;

/* Whether two rows of control points agree, so that the curves or patches which they are part of do. */
static bool rows_agree(const pair_context *ctx, const vec4 *a, const vec4 *b, ptrdiff_t stride_b, int count,
                       double size)
{
    const double near = ctx->limit.contact / 8;
    const double ratio = b[0].w / a[0].w;
    for (int i = 0; i < count; ++i) {
        const vec4 other = b[i * stride_b];
        if (distance(dehomogenise(a[i]), dehomogenise(other)) > near ||
            size * fabs(a[i].w * ratio / other.w - 1) > near / 2)
            return false;
    }
    return true;
}

bool ssi_cells_are_copies(const pair_context *ctx, const cell *a, const cell *b)
{
    return a->surface->axes[0].degree == b->surface->axes[0].degree &&
           a->surface->axes[1].degree == b->surface->axes[1].degree &&
           rows_agree(ctx, a->net, b->net, 1, surface_net_size(a->surface),
                      cell_length(a, 0) + cell_length(a, 1));
}

bool ssi_curve_is_cell_edge(const pair_context *ctx, const vec4 *curve, int degree, const cell *c,
                            double ends[2][2])
{
    const int degrees[2] = {c->surface->axes[0].degree, c->surface->axes[1].degree};
    const ptrdiff_t strides[2] = {degrees[1] + 1, 1};
    for (int i = 0; i < 8; ++i) {
        const int along = i / 4;
        const int end = i / 2 % 2;
        const bool backwards = i % 2 == 1;
        if (degrees[along] != degree)
            continue;
        const vec4 *first = c->net + end * degrees[1 - along] * strides[1 - along] +
                            (backwards ? degree * strides[along] : 0);
        if (rows_agree(ctx, curve, first, backwards ? -strides[along] : strides[along], degree + 1,
                       cell_length(c, along))) {
            for (int k = 0; k < 2; ++k) {
                ends[k][along] = (k == 0) == backwards ? 1 : 0;
                ends[k][1 - along] = end;
            }
            return true;
        }
    }
    return false;
}

/* The distance within the plane through the axis, from the nearer of the two profiles that lie in it. */
static double distance_to_carrier(const analytic_form *form, vec3 point)
{
    const vec3 d = sub(point, form->centre);
    const double z = dot(d, form->frame.z);
    if (form->type == SSI_PLANE)
        return fabs(z);
    const double r = norm(add_scaled(d, -z, form->frame.z));
    if (form->type == SSI_CYLINDER || form->type == SSI_CONE)
        return fabs(r - fabs(form->radius + form->slope * z)) / sqrt(1 + square(form->slope));
    return lesser(fabs(hypot(r - form->radius, z) - fabs(form->tube)),
                  fabs(hypot(r + form->radius, z) - fabs(form->tube)));
}

/* The carrier's implicit equation, at the cell's points, is a polynomial over a power of the weight. So its
 * values on a grid of that polynomial's degree bound it. */
bool ssi_cell_lies_on_carrier(pair_context *ctx, const cell *c, int other_side)
{
    const analytic_form *form = ssi_surface_analytic_form(ctx->surface[other_side]);
    if (!form || c->surface->net_error > 0)
        return false;
    const int degree[2] = {c->surface->axes[0].degree, c->surface->axes[1].degree};
    const int order = form->type == SSI_PLANE ? 1 : (form->type == SSI_TORUS ? 4 : 2);
    const double near = greater(ctx->limit.contact / GRID_MARGIN, 4 * ctx->limit.noise);
    for (int i = 0; i <= order * degree[0]; ++i)
        for (int j = 0; j <= order * degree[1]; ++j) {
            surface_jet jet;
            ssi_bezier_evaluate(c->net, degree, c->surface->rational,
                                i == 0 ? 0 : (1 - cos(SSI_PI * i / (order * degree[0]))) / 2,
                                j == 0 ? 0 : (1 - cos(SSI_PI * j / (order * degree[1]))) / 2, 0, &jet);
            ++ctx->statistics.evaluations;
            if (distance_to_carrier(form, sub(jet.point, ctx->shift[other_side])) > near)
                return false;
        }
    return true;
}
