#include "tests/faults/trigger.h"

#include <execinfo.h>
#include <stdlib.h>
#include <string.h>

enum {
    STACK_DEPTH = 8 /* Up to six of these frames are the hook's and the arena's. */
};

static uint64_t hash_of_stack(void)
{
    void *frames[STACK_DEPTH];
    uint64_t hash = 0;
    for (int i = backtrace(frames, STACK_DEPTH); i > 0; --i)
        hash = (hash ^ (uintptr_t)frames[i - 1]) * 0x9E3779B97F4A7C15U;
    return hash | 1U;
}

/* Its slot, or the free one that it would take. */
static fault_place *find_place(fault_map *map, uint64_t stack)
{
    for (size_t step = 0; step < MOST_PLACES; ++step) {
        fault_place *place = &map->places[((stack >> 32U) + step) % MOST_PLACES];
        if (place->stack == 0 || place->stack == stack)
            return place;
    }
    abort();
}

bool trigger_fires(trigger *armed)
{
    const size_t chance = ++armed->chances;
    if (armed->map) {
        const uint64_t stack = hash_of_stack();
        fault_place *place = find_place(armed->map, stack);
        *place = (fault_place){stack, place->stack ? place->first : chance, chance};
        armed->map->chances = chance;
    }
    return chance >= armed->first && chance <= armed->last;
}

void keep_new_places(fault_map *map, fault_map *tried)
{
    if (getenv("SSI_FAULTS"))
        return;
    for (fault_place *place = map->places; place < map->places + MOST_PLACES; ++place) {
        fault_place *known = place->stack ? find_place(tried, place->stack) : place;
        if (known->stack)
            place->first = place->last = 0;
        else
            *known = *place;
    }
}

size_t next_chance(const fault_map *map, bool latest, size_t after)
{
    const char *extent = getenv("SSI_FAULTS");
    if (extent && strcmp(extent, "all") == 0)
        return after < map->chances ? after + 1 : 0;
    size_t next = 0;
    for (size_t i = 0; i < MOST_PLACES; ++i) {
        const size_t chance = latest ? map->places[i].last : map->places[i].first;
        if (chance > after && (next == 0 || chance < next))
            next = chance;
    }
    return next;
}
