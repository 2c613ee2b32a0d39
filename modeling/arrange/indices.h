/* Short lists of indices. */
#ifndef SSI_MODELING_ARRANGE_INDICES_H
#define SSI_MODELING_ARRANGE_INDICES_H

#include "kernel/base/union_find.h"

typedef ARRAY_OF(size_t) index_list;

static inline bool list_holds(const index_list *list, size_t index)
{
    for (size_t i = 0; i < list->count; ++i)
        if (list->items[i] == index)
            return true;
    return false;
}

/* `count` copies of a value; NULL when memory runs out. */
static inline size_t *indices_filled(arena *memory, size_t count, size_t value)
{
    size_t *indices = ssi_arena_take(memory, count, sizeof *indices);
    for (size_t i = 0; indices && i < count; ++i)
        indices[i] = value;
    return indices;
}

#endif
