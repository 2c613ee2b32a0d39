#include "kernel/surface/patch_tree.h"

/* Spans from low[d] to before high[d]. */
typedef struct span_block {
    int low[2];
    int high[2];
} span_block;

typedef struct tree_builder {
    const ssi_surface *surface;
    const double *lengths[2]; /* From the first joint to each joint, roughly, in space. */
    patch_node *nodes;
    int count;
} tree_builder;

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

static int longer_side(const tree_builder *builder, const span_block *block)
{
    if (block->high[0] - block->low[0] == 1)
        return 1;
    if (block->high[1] - block->low[1] == 1)
        return 0;
    const double *u = builder->lengths[0];
    const double *v = builder->lengths[1];
    return u[block->high[0]] - u[block->low[0]] < v[block->high[1]] - v[block->low[1]];
}

/* Each level halves an index range, so the depth is at most 32. */
static bool build_node(tree_builder *builder, int index, span_block *block)
{
    const ssi_surface *surface = builder->surface;
    patch_node *nodes = builder->nodes;
    if (block->high[0] - block->low[0] == 1 && block->high[1] - block->low[1] == 1) {
        const int patch = block->low[0] * surface->axes[1].spans + block->low[1];
        nodes[index] = (patch_node){
            net_box(surface_net(surface, patch), surface_net_size(surface), surface->rational), 0, patch};
        return surface_goes_on(surface, 1);
    }
    const int side = longer_side(builder, block);
    const int low = block->low[side];
    const int high = block->high[side];
    const int child = builder->count;
    builder->count += 2;
    block->high[side] = (low + high) / 2;
    if (!build_node(builder, child, block))
        return false;
    block->low[side] = (low + high) / 2;
    block->high[side] = high;
    if (!build_node(builder, child + 1, block))
        return false;
    block->low[side] = low;
    nodes[index] = (patch_node){box_union(nodes[child].box, nodes[child + 1].box), child, 0};
    return true;
}

bool ssi_patch_tree_build(ssi_surface *surface)
{
    span_block all = {{0, 0}, {surface->axes[0].spans, surface->axes[1].spans}};
    tree_builder builder = {.surface = surface, .count = 1};
    builder.lengths[0] = measure_axis(surface, 0);
    builder.lengths[1] = measure_axis(surface, 1);
    builder.nodes = ssi_arena_take(&surface->memory, 2 * (size_t)all.high[0] * (size_t)all.high[1] - 1,
                                   sizeof(patch_node));
    if (!builder.lengths[0] || !builder.lengths[1] || !builder.nodes || !build_node(&builder, 0, &all))
        return false;
    surface->tree = builder.nodes;
    return true;
}
