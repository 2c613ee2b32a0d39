/* Sorting. Unlike qsort(), it allocates nothing, can be cancelled, and orders ties alike on every system. */
#ifndef SSI_KERNEL_BASE_SORT_H
#define SSI_KERNEL_BASE_SORT_H

#include "kernel/base/watch.h"

typedef int sort_comparison(const void *first, const void *second);

/* Equal items keep their order. `items` may be NULL if there are none. False if the watch is cancelled; the
 * items are then in any order. */
bool ssi_sort(watch *hook, void *items, size_t count, size_t size, sort_comparison *compare);

/* For a list that is too short to need a watch. */
static inline void sort_items(void *items, size_t count, size_t size, sort_comparison *compare)
{
    (void)ssi_sort(NULL, items, count, size, compare);
}

#endif
