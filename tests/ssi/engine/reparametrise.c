/* Other ways to write the same figure. */
#include "kernel/surface/surface.h"
#include "tests/ssi/engine/figure.h"

#include <string.h>

static vec4 *point_at(figure *shape, int direction, int along, int line)
{
    return direction == 0 ? &shape->net[along][line] : &shape->net[line][along];
}

/* Rewrites a figure as its Bezier patches, with every knot repeated as often as the degree. */
static void write_as_patches(figure *shape)
{
    ssi_surface *surface = create_surface(shape);
    if (!surface || surface->axes[0].spans * (surface->axes[0].degree + 1) >= FIGURE_SIDE ||
        surface->axes[1].spans * (surface->axes[1].degree + 1) >= FIGURE_SIDE) {
        ssi_surface_free(surface);
        return;
    }
    shape->is_nurbs = true;
    for (int k = 0; k < 2; ++k) {
        const surface_axis *axis = &surface->axes[k];
        shape->degree[k] = axis->degree;
        shape->count[k] = axis->spans * axis->degree + 1;
        for (int i = 0; i <= shape->count[k] + axis->degree; ++i) {
            const int line = i == 0 ? 0 : (i - 1) / axis->degree;
            shape->knots[k][i] = axis->joints[line < axis->spans ? line : axis->spans].at;
        }
    }
    const int columns = shape->degree[1] + 1;
    for (int patch = 0; patch < surface->axes[0].spans * surface->axes[1].spans; ++patch)
        for (int n = 0; n < surface_net_size(surface); ++n) {
            const vec4 h = surface_net(surface, patch)[n];
            shape->net[patch / surface->axes[1].spans * shape->degree[0] + n / columns]
                      [patch % surface->axes[1].spans * shape->degree[1] + n % columns] =
                homogenise(add(dehomogenise(h), surface->origin), h.w);
        }
    ssi_surface_free(surface);
}

void make_nurbs(figure *shape)
{
    if (!shape->is_nurbs)
        write_as_patches(shape);
}

/* Boehm's rule. */
void insert_knot(figure *shape, int direction, double fraction)
{
    make_nurbs(shape);
    double *knots = shape->knots[direction];
    const int degree = shape->degree[direction];
    const int count = shape->count[direction];
    const double at = knots[degree] + fraction * (knots[count] - knots[degree]);
    int span = degree;
    while (span + 1 < count && knots[span + 1] <= at)
        ++span;
    if (count == FIGURE_SIDE || knots[span - degree + 1] == at)
        return;
    for (int line = 0; line < shape->count[1 - direction]; ++line)
        for (int i = count; i > span - degree; --i) {
            const vec4 before = *point_at(shape, direction, i - 1, line);
            vec4 *point = point_at(shape, direction, i, line);
            *point =
                i > span ? before : lerp4(before, *point, (at - knots[i]) / (knots[i + degree] - knots[i]));
        }
    memmove(&knots[span + 2], &knots[span + 1], (size_t)(count + degree - span) * sizeof *knots);
    knots[span + 1] = at;
    ++shape->count[direction];
}

void elevate_degree(figure *shape, int direction)
{
    write_as_patches(shape);
    figure old = *shape;
    const int degree = old.degree[direction];
    const int spans = (old.count[direction] - 1) / degree;
    for (int span = 0; span <= spans; ++span)
        if (old.knots[direction][span * degree + 1] != old.knots[direction][(span + 1) * degree])
            return;
    if (spans * (degree + 1) >= FIGURE_SIDE || old.count[direction] != spans * degree + 1)
        return;
    shape->degree[direction] = degree + 1;
    shape->count[direction] = spans * (degree + 1) + 1;
    for (int i = 1; i <= shape->count[direction] + degree + 1; ++i) {
        const int line = (i - 1) / (degree + 1);
        shape->knots[direction][i] = old.knots[direction][(line < spans ? line : spans) * degree + 1];
    }
    for (int line = 0; line < old.count[1 - direction]; ++line)
        for (int n = 0; n < shape->count[direction]; ++n) {
            const int i = n % (degree + 1);
            const int from = n / (degree + 1) * degree + i;
            const vec4 own = *point_at(&old, direction, from, line);
            *point_at(shape, direction, n, line) =
                i == 0 ? own : lerp4(own, *point_at(&old, direction, from - 1, line), i / (degree + 1.0));
        }
}

void reverse_parameter(figure *shape, int direction)
{
    make_nurbs(shape);
    figure old = *shape;
    const int count = shape->count[direction];
    const int last = count + shape->degree[direction];
    for (int i = 0; i <= last; ++i)
        shape->knots[direction][i] = -old.knots[direction][last - i];
    for (int line = 0; line < shape->count[1 - direction]; ++line)
        for (int i = 0; i < count; ++i)
            *point_at(shape, direction, i, line) = *point_at(&old, direction, count - 1 - i, line);
}

void swap_parameters(figure *shape)
{
    make_nurbs(shape);
    const figure old = *shape;
    for (int k = 0; k < 2; ++k) {
        shape->degree[k] = old.degree[1 - k];
        shape->count[k] = old.count[1 - k];
        memcpy(shape->knots[k], old.knots[1 - k], sizeof old.knots[0]);
    }
    for (int i = 0; i < shape->count[0]; ++i)
        for (int j = 0; j < shape->count[1]; ++j)
            shape->net[i][j] = old.net[j][i];
}

void skew_parameter(figure *shape, int direction, double ratio)
{
    make_nurbs(shape);
    for (int line = 0;
         line < shape->count[1 - direction] && shape->count[direction] == shape->degree[direction] + 1;
         ++line)
        for (int i = 0; i < shape->count[direction]; ++i)
            *point_at(shape, direction, i, line) =
                scale4(*point_at(shape, direction, i, line), pow(ratio, i));
}
