/* Walking up between two chains, in slabs that hold one part of an arc on each side. */
#ifndef SSI_MODELING_DECOMPOSE_STRIP_H
#define SSI_MODELING_DECOMPOSE_STRIP_H

#include "modeling/decompose/region.h"

/* The present slab is [low, high]. It is halved until it serves, and the next is then twice as tall. */
typedef struct strip {
    const arc *arcs[2];
    double low, high;
    double top;        /* Where the walk ends. */
    int halvings;      /* Less the doublings since. */
    arc_part parts[2]; /* Set by ssi_strip_cut(). */
} strip;

/* Both chains must reach from `low` to `top`, which is above it. */
void ssi_strip_begin(strip *walk, const arc_chain *left, const arc_chain *right, double low, double top);

void ssi_strip_cut(strip *walk);

/* False if round-off leaves no level inside the slab. */
bool ssi_strip_halve(strip *walk, const region *context);

/* False at the top. */
bool ssi_strip_advance(strip *walk);

typedef enum slab_order {
    SLAB_UNKNOWN,
    SLAB_ORDERED, /* The midline has the left part on its left and the right part on its right. */
    SLAB_SWAPPED,
    SLAB_SAME /* The parts are one curve. */
} slab_order;

/* Of a slab that has been cut. Exchanging the sides exchanges SLAB_ORDERED and SLAB_SWAPPED exactly. */
slab_order ssi_strip_order(const strip *walk, const region *context);

/* The line from midway between the parts' first points to midway between their last. */
static inline arc_part strip_midline(const strip *walk)
{
    const arc_part *left = &walk->parts[0];
    const arc_part *right = &walk->parts[1];
    return part_of_line(
        (vec3){(part_control(left, 0).x + part_control(right, 0).x) / 2, walk->low, 0},
        (vec3){(part_control(left, left->degree).x + part_control(right, right->degree).x) / 2, walk->high,
               0});
}

/* The arc of a chain that reaches above a level, or its last. */
const arc *ssi_chain_arc(const arc_chain *side, double level);

#endif
