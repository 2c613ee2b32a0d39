#include "tests/faults/heap.h"

#include "tests/faults/wrap.h"

#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

WRAPPED(void *, malloc, size_t size);
WRAPPED(void *, calloc, size_t count, size_t size);
WRAPPED(void *, realloc, void *block, size_t size);
WRAPPED(void, free, void *block);
WRAPPED(FILE *, fopen, const char *path, const char *mode);
WRAPPED(locale_t, newlocale, int mask, const char *name, locale_t base);

static heap_watch *current;

static void *allocate(void *user, size_t bytes)
{
    heap_watch *watch = user;
    if (trigger_fires(&watch->failure))
        return NULL;
    ++watch->live[0];
    return real_malloc(bytes);
}

static void release(void *user, void *block)
{
    heap_watch *watch = user;
    watch->live[0] -= block != NULL;
    real_free(block);
}

/* If not, the request is counted as adding so many blocks. */
static bool is_refused(long blocks)
{
    if (!current)
        return false;
    ++current->others;
    if (trigger_fires(&current->failure)) {
        errno = ENOMEM;
        return true;
    }
    current->live[1] += blocks;
    return false;
}

void *wrap_malloc(size_t size)
{
    return is_refused(1) ? NULL : real_malloc(size);
}

void *wrap_calloc(size_t count, size_t size)
{
    return is_refused(1) ? NULL : real_calloc(count, size);
}

void *wrap_realloc(void *block, size_t size)
{
    return is_refused(block == NULL) ? NULL : real_realloc(block, size);
}

void wrap_free(void *block)
{
    if (current && block)
        --current->live[1];
    real_free(block);
}

FILE *wrap_fopen(const char *path, const char *mode)
{
    return is_refused(0) ? NULL : real_fopen(path, mode);
}

locale_t wrap_newlocale(int mask, const char *name, locale_t base)
{
    return is_refused(0) ? (locale_t)0 : real_newlocale(mask, name, base);
}

void heap_watch_begin(heap_watch *watch, trigger failure)
{
    *watch = (heap_watch){{allocate, release, watch}, .failure = failure};
    current = watch;
}

void heap_watch_end(void)
{
    current = NULL;
}
