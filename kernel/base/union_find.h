/* Disjoint sets of indices. Each set is named by its least member. */
#ifndef SSI_KERNEL_BASE_UNION_FIND_H
#define SSI_KERNEL_BASE_UNION_FIND_H

#include "kernel/base/memory.h"

/* A set for each index; NULL when memory runs out. */
static inline size_t *make_sets(arena *memory, size_t count)
{
    size_t *sets = ssi_arena_take(memory, count, sizeof *sets);
    for (size_t i = 0; sets && i < count; ++i)
        sets[i] = i;
    return sets;
}

static inline size_t set_of(size_t *sets, size_t index)
{
    while (sets[index] != index) {
        sets[index] = sets[sets[index]];
        index = sets[index];
    }
    return index;
}

static inline void unite_sets(size_t *sets, size_t first, size_t second)
{
    const size_t a = set_of(sets, first);
    const size_t b = set_of(sets, second);
    sets[a > b ? a : b] = a > b ? b : a;
}

#endif
