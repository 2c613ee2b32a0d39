#include "ssi/query/operand.h"

#include "kernel/surface/invert.h"

static box3 segment_box(const void *curve, int segment)
{
    const bezier_net net = operand_net(curve, segment);
    return ssi_net_box(&net);
}

bool ssi_operand_of_curve(const ssi_spline *curve, vec3 origin, arena *memory, query_operand *operand)
{
    bezier_chain chain;
    if (!ssi_spline_cut(curve, origin, memory, &chain))
        return false;
    *operand = (query_operand){
        .first = {chain.points, {chain.degree, 0}, chain.rational, 0}, .origin = origin, .chain = chain};
    operand->tree = ssi_box_tree_over_grid(
        NULL, memory, &(box_grid){.counts = {chain.segments, 1}, .box_of = segment_box, .user = operand});
    if (!operand->tree)
        return false;
    operand->first.noise = NET_ROUND_OFF * box_reach(operand->tree[0].box);
    return true;
}

query_operand ssi_operand_of_surface(const ssi_surface *surface)
{
    return (query_operand){.first = ssi_surface_first_net(surface),
                           .tree = surface->tree,
                           .origin = surface->origin,
                           .surface = surface};
}

void ssi_operand_parameters(const query_operand *operand, int index, const double own[2], double parameter[2])
{
    if (operand->surface) {
        const surface_axis *axes = operand->surface->axes;
        parameter[0] = ssi_axis_parameter(&axes[0], index / axes[1].spans, own[0]);
        parameter[1] = ssi_axis_parameter(&axes[1], index % axes[1].spans, own[1]);
        return;
    }
    const net_window span = {{operand->chain.breaks[index], 0}, {operand->chain.breaks[index + 1], 0}};
    parameter[0] = window_at(&span, 0, own[0]);
    parameter[1] = 0;
}

bool ssi_operand_is_closed(const query_operand *curve, double tolerance)
{
    const bezier_chain *chain = &curve->chain;
    const vec4 last = chain_segment(chain, chain->segments - 1)[chain->degree];
    return distance(dehomogenise(chain->points[0]), dehomogenise(last)) <= tolerance;
}
