/* A chain: the links from one vertex to the next, in order. It is the marcher's guide. */
#ifndef SSI_MARCH_CHAIN_H
#define SSI_MARCH_CHAIN_H

#include "ssi/start/network.h"

/* A link that has been turned to run along the chain. */
typedef struct chain_step {
    link_path way;
    height_function order;
    double start; /* The length of the steps before it. */
} chain_step;

typedef struct chain {
    network *net;
    ARRAY_OF(chain_step) steps;
    double length;
} chain;

/* The step that holds a position. At a node, that is the one which ends there. */
static inline size_t chain_step_at(const chain *guide, double position, size_t hint)
{
    while (hint > 0 && position <= guide->steps.items[hint].start)
        --hint;
    while (hint + 1 < guide->steps.count && position > guide->steps.items[hint + 1].start)
        ++hint;
    return hint;
}

static inline double chain_step_end(const chain *guide, size_t index)
{
    return index + 1 < guide->steps.count ? guide->steps.items[index + 1].start : guide->length;
}

/* A guess at the place at a position. */
static inline place chain_place(const chain *guide, size_t index, double position)
{
    const chain_step *step = &guide->steps.items[index];
    return ssi_place_between(guide->net->ctx, &step->way.at[0], &step->way.at[1],
                             clamp((position - step->start) / step->way.length, 0, 1));
}

#endif
