/* The global minimum of the distance from a point to a net, by branch and bound. */
#ifndef SSI_KERNEL_MATH_NEAREST_H
#define SSI_KERNEL_MATH_NEAREST_H

#include "kernel/math/foot.h"

typedef struct nearest_finder {
    /* The least gain worth looking for: a distance, plus a share of the best distance so far. */
    double accuracy, share;
    size_t cells_left;           /* The search stops when these are spent, */
    bool (*goes_on)(void *user); /* or when this, which is optional and asked at each cell, is false. */
    void *user;
    bool stalled; /* Set if a cell was too narrow to be halved. */
} nearest_finder;

/* Replaces `best` and is true if it finds a foot in the window nearer than best->distance, the only field
 * it reads. Unless the search stops or stalls, nothing in the window is then nearer by more than the least
 * gain. */
bool ssi_nearest_improve(nearest_finder *finder, const bezier_net *net, const net_window *window, vec3 target,
                         net_foot *best);

#endif
