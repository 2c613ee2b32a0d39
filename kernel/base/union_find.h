/* Union-find: disjoint sets of indices, as each index's parent. A set is named by its least member. */
#ifndef SSI_KERNEL_BASE_UNION_FIND_H
#define SSI_KERNEL_BASE_UNION_FIND_H

#include "kernel/base/memory.h"

/* Puts each index in a set of its own. Returns `sets`, which may be NULL. */
static inline size_t *separate_sets(size_t *sets, size_t count)
{
    for (size_t i = 0; sets && i < count; ++i)
        sets[i] = i;
    return sets;
}

/* A set for each index; NULL when memory runs out. */
static inline size_t *make_sets(arena *memory, size_t count)
{
    return separate_sets(ssi_arena_take(memory, count, sizeof(size_t)), count);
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

/* As unite_sets(), but the union keeps the name of `keeper`'s set, whichever member is the least. */
static inline void merge_set_into(size_t *sets, size_t index, size_t keeper)
{
    const size_t root = set_of(sets, keeper);
    sets[set_of(sets, index)] = root;
}

#endif
