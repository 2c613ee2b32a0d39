/* The curves at each vertex: what kind of vertex they make it, and whether they add up. */
#ifndef SSI_GRAPH_ACCOUNTS_H
#define SSI_GRAPH_ACCOUNTS_H

#include "ssi/graph/graph.h"

typedef struct path_end {
    path *route;
    int end;
} path_end;

typedef struct junction {
    path_end *ends;
    size_t count;
} junction;

/* The curve ends at each vertex; NULL when memory runs out. */
junction *ssi_graph_junctions(const graph *net);

/* The unit direction in which a curve leaves its vertex. */
vec3 ssi_path_outward(const path_end *tip);

ssi_vertex_kind ssi_vertex_kind_of(const graph *net, const vertex *point, const junction *ends);

/* Lists as unresolved each vertex at which a curve is missing, or has been traced twice. */
void ssi_check_accounts(const graph *net);

#endif
