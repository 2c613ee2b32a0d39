/* Short lists of indices. */
#ifndef SSI_MODELING_IMPRINT_INDICES_H
#define SSI_MODELING_IMPRINT_INDICES_H

#include "kernel/base/union_find.h"

typedef ARRAY_OF(size_t) index_list;

static inline bool list_holds(const index_list *list, size_t index)
{
    for (size_t i = 0; i < list->count; ++i)
        if (list->items[i] == index)
            return true;
    return false;
}

/* Appends an index unless the list holds it. False when memory runs out. */
static inline bool list_include(arena *memory, index_list *list, size_t index)
{
    return list_holds(list, index) || ARRAY_PUSH(memory, *list, index);
}

static inline bool lists_share(const index_list *a, const index_list *b)
{
    for (size_t i = 0; i < a->count; ++i)
        if (list_holds(b, a->items[i]))
            return true;
    return false;
}

/* For sorting. */
static inline int compare_indices(size_t a, size_t b)
{
    return (a > b) - (a < b);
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
