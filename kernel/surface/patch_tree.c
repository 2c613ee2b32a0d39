#include "kernel/surface/patch_tree.h"

static vec4 least4(vec4 a, vec4 b)
{
    return (vec4){lesser(a.x, b.x), lesser(a.y, b.y), lesser(a.z, b.z), lesser(a.w, b.w)};
}

static vec4 greatest4(vec4 a, vec4 b)
{
    return (vec4){greater(a.x, b.x), greater(a.y, b.y), greater(a.z, b.z), greater(a.w, b.w)};
}

static box3 net_box(const vec4 *net, int size, bool rational)
{
    vec4 low = rational ? scale4(net[0], 1 / net[0].w) : net[0];
    vec4 high = low;
    for (int i = 1; i < size; ++i) {
        const vec4 point = rational ? scale4(net[i], 1 / net[i].w) : net[i];
        low = least4(low, point);
        high = greatest4(high, point);
    }
    return (box3){spatial_part(low), spatial_part(high)};
}

/* The length of a span, through its middle, summed over the first, middle and last row of patches. */
static double span_length(const ssi_surface *surface, int direction, int span)
{
    const int degree = surface->axes[direction].degree;
    const surface_axis *other = &surface->axes[1 - direction];
    const ptrdiff_t row = surface->axes[1].degree + 1;
    const ptrdiff_t step = direction == 0 ? row : 1;
    double length = 0;
    for (int i = 0; i <= 2; ++i) {
        const int beside = (other->spans - 1) * i / 2;
        const int patch =
            direction == 0 ? span * other->spans + beside : beside * surface->axes[1].spans + span;
        const vec4 *line = surface_net(surface, patch) + (other->degree * i / 2) * (direction == 0 ? 1 : row);
        const vec3 middle = dehomogenise(line[(degree / 2) * step]);
        length +=
            distance(dehomogenise(line[0]), middle) + distance(middle, dehomogenise(line[degree * step]));
    }
    return length;
}

static const double *measure_axis(ssi_surface *surface, int direction)
{
    const int spans = surface->axes[direction].spans;
    double *lengths = ssi_arena_take(&surface->memory, (size_t)spans + 1, sizeof *lengths);
    if (!lengths)
        return NULL;
    lengths[0] = 0;
    for (int span = 0; span < spans; ++span) {
        if (!surface_goes_on(surface, 1))
            return NULL;
        lengths[span + 1] = lengths[span] + span_length(surface, direction, span);
    }
    return lengths;
}

static box3 patch_box(const void *user, int patch)
{
    const ssi_surface *surface = user;
    return net_box(surface_net(surface, patch), surface_net_size(surface), surface->rational);
}

bool ssi_patch_tree_build(ssi_surface *surface)
{
    box_grid grid = {.counts = {surface->axes[0].spans, surface->axes[1].spans},
                     .box_of = patch_box,
                     .user = surface,
                     .steps = (size_t)surface_net_size(surface)};
    grid.distances[0] = measure_axis(surface, 0);
    grid.distances[1] = measure_axis(surface, 1);
    if (!grid.distances[0] || !grid.distances[1])
        return false;
    surface->tree = ssi_box_tree_over_grid(surface->hook, &surface->memory, &grid);
    return surface->tree != NULL;
}
