/* Counts the chances for a fault in one call, such as its allocations or its polls, and fires at a chosen
 * one.
 *
 * There are too many chances to try each on every run of the tests, but most repeat a few places in the code.
 * So a first run notes the call stack of each, and one is tried for each stack that no earlier scenario had.
 * In the environment, SSI_FAULTS=stacks tries each stack in every scenario, and SSI_FAULTS=all every chance.
 */
#ifndef SSI_TESTS_FAULTS_TRIGGER_H
#define SSI_TESTS_FAULTS_TRIGGER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    MOST_PLACES = 1 << 14
};

typedef struct fault_place {
    uint64_t stack;     /* A hash; zero in a free slot. */
    size_t first, last; /* Its chances; zeros if it is not to be tried. */
} fault_place;

typedef struct fault_map {
    size_t chances;
    fault_place places[MOST_PLACES];
} fault_map;

typedef struct trigger {
    size_t first, last; /* It fires from one chance to the other, counted from 1. Zeros for never. */
    size_t chances;
    fault_map *map; /* Filled in, unless it is NULL. */
} trigger;

/* Counts a chance. */
bool trigger_fires(trigger *armed);

static inline bool trigger_has_fired(const trigger *armed)
{
    return armed->first > 0 && armed->chances >= armed->first;
}

/* Strikes from a map the places that `tried` holds, and adds the others to it. */
void keep_new_places(fault_map *map, fault_map *tried);

/* The next chance to try, or zero. `latest` selects the last at each place in place of the first. */
size_t next_chance(const fault_map *map, bool latest, size_t after);

#endif
