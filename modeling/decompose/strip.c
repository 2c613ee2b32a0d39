#include "modeling/decompose/strip.h"

const arc *ssi_chain_arc(const arc_chain *side, double level)
{
    size_t low = 0;
    size_t high = side->count;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        *(side->arcs[middle].ends[0].y <= level ? &low : &high) = middle;
    }
    return &side->arcs[low];
}

static double next_joint(const strip *walk)
{
    return lesser(walk->top, lesser(walk->arcs[0]->ends[1].y, walk->arcs[1]->ends[1].y));
}

void ssi_strip_begin(strip *walk, const arc_chain *left, const arc_chain *right, double low, double top)
{
    walk->arcs[0] = ssi_chain_arc(left, low);
    walk->arcs[1] = ssi_chain_arc(right, low);
    walk->low = low;
    walk->top = top;
    walk->high = next_joint(walk);
    walk->halvings = 0;
}

void ssi_strip_cut(strip *walk)
{
    for (int side = 0; side < 2; ++side)
        ssi_arc_between(walk->arcs[side], walk->low, walk->high, &walk->parts[side]);
}

bool ssi_strip_halve(strip *walk, const region *context)
{
    if (!(walk->high - walk->low > context->noise[1]))
        return false;
    walk->high = (walk->low + walk->high) / 2;
    ++walk->halvings;
    return true;
}

bool ssi_strip_advance(strip *walk)
{
    const double height = walk->high - walk->low;
    if (walk->high >= walk->top)
        return false;
    const bool at_joint = walk->high == next_joint(walk);
    walk->low = walk->high;
    for (int side = 0; side < 2; ++side)
        walk->arcs[side] += walk->arcs[side]->ends[1].y <= walk->low;
    walk->halvings = at_joint ? 0 : walk->halvings - 1;
    /* A slab that would leave a sliver below the joint takes that too. */
    walk->high =
        at_joint || walk->low + 2.5 * height > next_joint(walk) ? next_joint(walk) : walk->low + 2 * height;
    return true;
}

static bool parts_agree(const strip *walk, const region *context, double tolerance)
{
    const arc_part *parts = walk->parts;
    bool agree = parts[0].degree == parts[1].degree;
    for (int k = 0; agree && k <= parts[0].degree; ++k) {
        const vec3 gap = sub(part_control(&parts[0], k), part_control(&parts[1], k));
        agree = fabs(gap.x) <= tolerance && fabs(gap.y) <= context->flat &&
                fabs(parts[0].points[k].w - parts[1].points[k].w) * (walk->high - walk->low) <= context->flat;
    }
    return agree;
}

/* Round-off in v counts for more in u, the nearer to horizontal the slab's midline is. */
slab_order ssi_strip_order(const strip *walk, const region *context)
{
    const arc_part line = strip_midline(walk);
    const double slope = (line.points[1].x - line.points[0].x) / (walk->high - walk->low);
    const double tolerance = context->thin + fabs(slope) * context->noise[1];
    bool to_left[2] = {true, true};
    bool to_right[2] = {true, true};
    for (int side = 0; side < 2; ++side) {
        for (int k = 0; k <= walk->parts[side].degree; ++k) {
            const vec3 point = part_control(&walk->parts[side], k);
            const double offset = point.x - line.points[0].x - slope * (point.y - walk->low);
            to_left[side] &= offset <= tolerance;
            to_right[side] &= offset >= -tolerance;
        }
    }
    const bool ordered = to_left[0] && to_right[1];
    const bool swapped = to_right[0] && to_left[1];
    if (ordered != swapped)
        return ordered ? SLAB_ORDERED : SLAB_SWAPPED;
    return ordered || parts_agree(walk, context, tolerance) ? SLAB_SAME : SLAB_UNKNOWN;
}
