/* Runs that are short enough for qsort(), merged in pairs. */
#include "kernel/base/sort.h"

#include "kernel/base/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    RUN = 1 << 14,
    STEPS_PER_ITEM = 8
};

typedef struct merger {
    watch *hook;
    char *spare;
    size_t size;
    int (*compare)(const void *, const void *);
} merger;

/* The first half is set aside. What is left of it when the merge stops goes back into the gap. */
static bool sort_part(const merger *context, char *items, size_t count)
{
    const size_t size = context->size;
    if (count <= RUN) {
        qsort(items, count, size, context->compare);
        return watch_goes_on(context->hook, STEPS_PER_ITEM * count);
    }
    const size_t half = count / 2;
    if (!sort_part(context, items, half) || !sort_part(context, items + half * size, count - half))
        return false;
    const char *left = memcpy(context->spare, items, half * size), *left_end = left + half * size;
    const char *right = items + half * size, *right_end = items + count * size;
    for (; left < left_end && right < right_end && watch_goes_on(context->hook, 1); items += size) {
        const char **least = context->compare(right, left) < 0 ? &right : &left;
        memcpy(items, *least, size);
        *least += size;
    }
    memcpy(items, left, (size_t)(left_end - left));
    return !watch_is_cancelled(context->hook);
}

bool ssi_sort(watch *hook, void *items, size_t count, size_t size, int (*compare)(const void *, const void *))
{
    if (count < 2)
        return true;
    arena scratch = ssi_arena_create(hook ? hook->options.allocator : NULL);
    const merger context = {hook, count > RUN ? ssi_arena_take(&scratch, count / 2, size) : NULL, size,
                            compare};
    const bool sorted = (count <= RUN || context.spare) && sort_part(&context, items, count);
    ssi_arena_release(&scratch);
    return sorted;
}
