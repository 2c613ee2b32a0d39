/* A curve or a surface seen alike: Bezier nets under a tree of boxes. */
#ifndef SSI_QUERY_OPERAND_H
#define SSI_QUERY_OPERAND_H

#include "kernel/base/geometry_check.h"
#include "kernel/curve/spline.h"
#include "kernel/math/net.h"
#include "kernel/surface/surface.h"

typedef struct query_operand {
    bezier_net first; /* Net 0; the others follow it in memory. */
    const box_node *tree;
    vec3 origin;                /* Positions are relative to this. */
    const ssi_surface *surface; /* NULL for a curve. */
    bezier_chain chain;         /* Of a curve. */
} query_operand;

static inline bezier_net operand_net(const query_operand *operand, int index)
{
    bezier_net net = operand->first;
    net.points += (size_t)index * (size_t)net_point_count(&net);
    return net;
}

/* The spline must be valid. False when memory runs out. */
bool ssi_operand_of_curve(const ssi_spline *curve, vec3 origin, arena *memory, query_operand *operand);

query_operand ssi_operand_of_surface(const ssi_surface *surface);

/* The caller's parameters for a net's own. */
void ssi_operand_parameters(const query_operand *operand, int index, const double own[2],
                            double parameter[2]);

/* Whether a curve ends within `tolerance` of its start. */
bool ssi_operand_is_closed(const query_operand *curve, double tolerance);

#endif
