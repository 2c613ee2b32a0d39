/* Lists of indices, and a radix sort for them. */
#ifndef SSI_KERNEL_MESH_INDICES_H
#define SSI_KERNEL_MESH_INDICES_H

#include "kernel/base/union_find.h"
#include "kernel/mesh/workspace.h"

/* A value under a key of two indices. */
typedef struct keyed {
    uint32_t major, minor, value;
} keyed;

typedef ARRAY_OF(keyed) keyed_list;
typedef ARRAY_OF(uint32_t) index_list;

/* The same key for both directions of an edge. */
static inline keyed edge_key(uint32_t from, uint32_t to, uint32_t value)
{
    return from < to ? (keyed){from, to, value} : (keyed){to, from, value};
}

static inline bool same_key(keyed a, keyed b)
{
    return a.major == b.major && a.minor == b.minor;
}

/* Sorts by key and keeps the order among equal keys. The items may move. False on failure.
 * On a thousand to a million random edge keys it is 5 times as fast as ssi_sort(). */
bool ssi_keyed_sort(workspace *work, keyed_list *list);

/* In a sorted list, the first item whose key is not less than that of `key`. */
size_t ssi_keyed_find(const keyed_list *list, keyed key);

/* The end of the equal keys that start at `first`. */
static inline size_t equal_keys_end(const keyed_list *list, size_t first)
{
    size_t end = first + 1;
    while (end < list->count && same_key(list->items[first], list->items[end]))
        ++end;
    return end;
}

/* As make_sets(). NULL on failure. */
static inline size_t *work_make_sets(workspace *work, size_t count)
{
    return separate_sets(ssi_work_take(work, count, sizeof(size_t)), count);
}

/* The indices from 0 to before `count`. NULL on failure. */
static inline uint32_t *work_take_sequence(workspace *work, size_t count)
{
    uint32_t *indices = ssi_work_take(work, count, sizeof *indices);
    for (uint32_t i = 0; indices && i < count; ++i)
        indices[i] = i;
    return indices;
}

#endif
