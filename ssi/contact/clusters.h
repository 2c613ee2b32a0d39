/* The parts of the skeleton that shrink to points. */
#ifndef SSI_CONTACT_CLUSTERS_H
#define SSI_CONTACT_CLUSTERS_H

#include "ssi/contact/loops.h"

typedef struct exit_link {
    size_t link;
    int end; /* The one in the cluster. */
} exit_link;

/* A branch is a chain of chosen links through a contact, from one junction, tip or arc to the next. The
 * branches that are points, and touch, form a cluster. */
typedef struct contraction {
    network *net;
    const incidence *members;
    incidence links;
    size_t *clusters;
    bool *visited, *inner; /* For each link. */
    index_list branch_nodes, branch_links;
    index_list own_nodes; /* Of the cluster in hand. */
    ARRAY_OF(exit_link) exits;
} contraction;

static inline size_t degree_of(const contraction *state, size_t n)
{
    return state->links.first[n + 1] - state->links.first[n];
}

/* Lists the branch that leaves a node by a link. */
bool ssi_list_branch(contraction *state, size_t start, size_t index);

/* Marks the links of each branch that is a point as inner, and joins its nodes. */
void ssi_gather_clusters(contraction *state);

/* Lists the nodes and the exits of the cluster that holds a node. */
bool ssi_list_cluster(contraction *state, size_t first);

#endif
