#include "ssi/contact/routes.h"

void ssi_heap_push(arena *memory, node_heap *heap, double key, size_t node_index)
{
    const heap_entry entry = {key, node_index};
    if (!ARRAY_PUSH(memory, *heap, entry))
        return;
    size_t at = heap->count - 1;
    for (; at > 0 && heap->items[(at - 1) / 2].key > key; at = (at - 1) / 2)
        heap->items[at] = heap->items[(at - 1) / 2];
    heap->items[at] = entry;
}

heap_entry ssi_heap_pop(node_heap *heap)
{
    const heap_entry least = heap->items[0];
    const heap_entry last = heap->items[--heap->count];
    size_t at = 0;
    for (size_t child = 1; child < heap->count; at = child, child = 2 * at + 1) {
        child += child + 1 < heap->count && heap->items[child + 1].key < heap->items[child].key;
        if (last.key <= heap->items[child].key)
            break;
        heap->items[at] = heap->items[child];
    }
    heap->items[at] = last;
    return least;
}

bool ssi_routes_begin(routes *map, network *net, const incidence *links)
{
    arena *memory = &net->ctx->memory;
    *map = (routes){.net = net,
                    .links = *links,
                    .cost = ssi_arena_take(memory, net->nodes.count, sizeof(double)),
                    .length = ssi_arena_take_zeroed(memory, net->nodes.count, sizeof(double)),
                    .parent = ssi_arena_take(memory, net->nodes.count, sizeof(size_t)),
                    .closed = ssi_arena_take_zeroed(memory, net->links.count, sizeof(bool))};
    for (size_t i = 0; i < net->nodes.count && !memory->failed; ++i) {
        map->cost[i] = HUGE_VAL;
        map->parent[i] = SSI_NO_INDEX;
    }
    return !memory->failed;
}

void ssi_routes_clear(routes *map)
{
    for (size_t i = 0; i < map->reached.count; ++i) {
        map->cost[map->reached.items[i]] = HUGE_VAL;
        map->parent[map->reached.items[i]] = SSI_NO_INDEX;
    }
    map->reached.count = map->frontier.count = 0;
}

static void lower_cost(routes *map, size_t node_index, double cost)
{
    arena *memory = &map->net->ctx->memory;
    if (map->cost[node_index] == HUGE_VAL)
        (void)ARRAY_PUSH(memory, map->reached, node_index);
    map->cost[node_index] = cost;
    ssi_heap_push(memory, &map->frontier, cost, node_index);
}

void ssi_routes_add_source(routes *map, size_t node_index)
{
    map->length[node_index] = 0;
    lower_cost(map, node_index, 0);
}

size_t ssi_routes_spread(routes *map, node_test *is_goal, const void *user)
{
    network *net = map->net;
    while (map->frontier.count > 0 && watch_goes_on(&net->ctx->hook, 16)) {
        const heap_entry own = ssi_heap_pop(&map->frontier);
        if (is_goal && is_goal(user, own.node))
            return own.node;
        if (own.key > map->cost[own.node])
            continue;
        for (size_t i = map->links.first[own.node]; i < map->links.first[own.node + 1]; ++i) {
            const size_t index = map->links.items[i];
            const size_t other = link_other_node(&net->links.items[index], own.node);
            const double cost = own.key + net->links.items[index].cost + net->ctx->limit.noise;
            if (map->closed[index] || cost >= map->cost[other])
                continue;

            map->parent[other] = index;
            map->length[other] = map->length[own.node] + net->links.items[index].length;
            lower_cost(map, other, cost);
        }
    }
    return SSI_NO_INDEX;
}
