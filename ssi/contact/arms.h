/* An arm is the route from an outlying node to the skeleton. It is a curve, or only the fringe of a contact.
 */
#ifndef SSI_CONTACT_ARMS_H
#define SSI_CONTACT_ARMS_H

#include "ssi/contact/loops.h"

/* The sources of the routes are the nodes that have been explored: those of the skeleton, and those of the
 * fringes that were left out of it. */
typedef struct skeleton {
    network *net;
    const incidence *members;
    routes map;
    size_t *parts; /* The connected sets of nodes. */
    size_t *roots; /* For each part. */
    int *degree;
    bool *kept;
    bool has_loops; /* They have all been chosen, so a route may be cut short. */
    size_t *ranks;  /* For each node of the arm: its place there. */
    index_list arm; /* Nodes, from a tip to a source. */
} skeleton;

static inline const link_path *arm_link(const skeleton *state, size_t i)
{
    return &state->net->links.items[state->map.parent[state->arm.items[i]]];
}

/* Lists the arm that starts at a tip. False when memory runs out. */
bool ssi_list_arm(skeleton *state, size_t tip);

/* Whether the skeleton, or the rest of the arm, already passes a node's height, in an ordered piece that
 * holds it. */
bool ssi_is_passed(const skeleton *state, size_t n);

/* The outermost node of the arm that a curve must reach. That is the last if the arm is only fringe. */
size_t ssi_judge_arm(const skeleton *state);

#endif
