/* Sorting that can be cancelled. */
#ifndef SSI_KERNEL_BASE_SORT_H
#define SSI_KERNEL_BASE_SORT_H

#include "kernel/base/watch.h"

/* As qsort(). A long list takes room for a copy from the watch's allocator. False if that fails or the watch
 * is cancelled; the items are then in any order. */
bool ssi_sort(watch *hook, void *items, size_t count, size_t size,
              int (*compare)(const void *, const void *));

#endif
