/* The cheapest routes over the links, from every node to the nearest of some sources, by Dijkstra's method.
 */
#ifndef SSI_CONTACT_ROUTES_H
#define SSI_CONTACT_ROUTES_H

#include "ssi/start/network.h"

typedef ARRAY_OF(size_t) index_list;

typedef struct heap_entry {
    double key;
    size_t node;
} heap_entry;

typedef ARRAY_OF(heap_entry) node_heap;

void ssi_heap_push(arena *memory, node_heap *heap, double key, size_t node_index);

/* Takes out the entry with the least key. */
heap_entry ssi_heap_pop(node_heap *heap);

typedef struct routes {
    network *net;
    incidence links;
    double *cost;   /* For each node; infinite until it is reached. */
    double *length; /* Of its route. */
    size_t *parent; /* The first link of its route; SSI_NO_INDEX at a root. It stays when the node becomes a
                       source. */
    bool *closed;   /* For each link: no route may take it. */
    node_heap frontier;
    index_list reached;
} routes;

/* False when memory runs out. */
bool ssi_routes_begin(routes *map, network *net, const incidence *links);

/* Forgets every source. */
void ssi_routes_clear(routes *map);

void ssi_routes_add_source(routes *map, size_t node_index);

typedef bool node_test(const void *user, size_t node_index);

/* Brings the routes up to date with the sources. It stops at the nearest node that passes the test, which may
 * be NULL, and returns that or else SSI_NO_INDEX. */
size_t ssi_routes_spread(routes *map, node_test *is_goal, const void *user);

static inline size_t route_next(const routes *map, size_t node_index)
{
    return link_other_node(&map->net->links.items[map->parent[node_index]], node_index);
}

#endif
