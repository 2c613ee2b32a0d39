/* Which seeds lie on curves that have been traced already. */
#ifndef SSI_MARCH_VISITED_H
#define SSI_MARCH_VISITED_H

#include "ssi/graph/graph.h"
#include "ssi/pair/patch_table.h"
#include "ssi/start/seeds.h"

/* The pieces of the crossing curves, listed by their patch of the surface that has more patches. */
typedef struct visited {
    graph *net;
    int side;
    patch_table by_patch;
    path_list paths;
} visited;

/* False when memory runs out. */
bool ssi_visited_begin(visited *trail, graph *net);

/* The path must not change afterwards. */
void ssi_visited_add(visited *trail, path *route);

/* A quick test that needs no evaluation, and may miss. */
bool ssi_visited_surely(const visited *trail, const seed *start);

/* Whether a traced curve passes through the station, on the same sheets and in the same direction. */
bool ssi_visited(const visited *trail, const station *start);

/* If two places are within `leeway` of one another in every parameter, seams and (on one surface against
 * itself) the order of the sheets aside, gives `at` the other's parameters and returns true. */
bool ssi_snap_to_same_sheets(const job *task, place *at, const place *other,
                             const double per_length[PARAMETERS], double leeway);

#endif
