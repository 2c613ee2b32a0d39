#include "cli/heap.h"

#include <limits.h> /* Also tells whether the C library is glibc. */

#ifdef __GLIBC__
#include <malloc.h>
#endif

void ssi_keep_freed_memory(void)
{
#ifdef __GLIBC__
    (void)mallopt(M_TRIM_THRESHOLD, INT_MAX);
    (void)mallopt(M_MMAP_MAX, 0); /* M_MMAP_THRESHOLD stops at 32 MiB, which a large mesh passes. */
#endif
}
