/* A merge sort through a buffer on the stack. A merge that is too long for it is divided in two by a
 * rotation, so there are n log n comparisons, and n log^2 n moves in large blocks. */
#include "kernel/base/sort.h"

#include <string.h>

enum {
    BUFFER_BYTES = 4096,
    BYTES_PER_STEP = 64 /* For the watch. */
};

typedef struct sorter {
    watch *hook;
    size_t size;
    sort_comparison *compare;
    _Alignas(max_align_t) char buffer[BUFFER_BYTES];
} sorter;

static void swap_blocks(sorter *sort, char *a, char *b, size_t bytes)
{
    for (size_t done = 0; done < bytes; done += BUFFER_BYTES) {
        const size_t part = bytes - done < BUFFER_BYTES ? bytes - done : BUFFER_BYTES;
        memcpy(sort->buffer, a + done, part);
        memcpy(a + done, b + done, part);
        memcpy(b + done, sort->buffer, part);
    }
}

/* Exchanges the `left` bytes at `start` with the `right` bytes after them. */
static void rotate(sorter *sort, char *start, size_t left, size_t right)
{
    while (left > BUFFER_BYTES && right > BUFFER_BYTES) {
        const size_t shorter = left < right ? left : right;
        swap_blocks(sort, start, start + left, shorter);
        start += shorter;
        *(shorter == left ? &right : &left) -= shorter;
    }
    if (left <= right) {
        memcpy(sort->buffer, start, left);
        memmove(start, start + left, right);
        memcpy(start + right, sort->buffer, left);
    } else {
        memcpy(sort->buffer, start + left, right);
        memmove(start + right, start, left);
        memcpy(start, sort->buffer, right);
    }
}

/* How many of some sorted items are less than `key`, or with `or_equal` not greater. */
static size_t count_below(const sorter *sort, const char *items, size_t count, const char *key, bool or_equal)
{
    size_t low = 0;
    while (low < count) {
        const size_t middle = low + (count - low) / 2;
        if (sort->compare(items + middle * sort->size, key) < (or_equal ? 1 : 0))
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

static void merge_through_buffer(sorter *sort, char *items, size_t left_count, size_t right_count)
{
    const size_t size = sort->size;
    const char *left = memcpy(sort->buffer, items, left_count * size), *left_end = left + left_count * size;
    const char *right = items + left_count * size, *right_end = right + right_count * size;
    for (; left < left_end && right < right_end; items += size) {
        const char **least = sort->compare(right, left) < 0 ? &right : &left;
        memcpy(items, *least, size);
        *least += size;
    }
    memcpy(items, left, (size_t)(left_end - left));
}

/* Merges the `left` sorted items at `items` with the `right` sorted items after them. */
static bool merge(sorter *sort, char *items, size_t left, size_t right)
{
    const size_t size = sort->size;
    const char *middle = items + left * size;
    if (left == 0 || right == 0 || sort->compare(middle, middle - size) >= 0)
        return true;
    if (left * size <= BUFFER_BYTES) {
        merge_through_buffer(sort, items, left, right);
        return watch_goes_on(sort->hook, left + right);
    }
    /* The middle item of the longer part divides both parts into what comes before it and after it. */
    size_t low_left = left / 2, low_right = right / 2;
    if (left >= right)
        low_right = count_below(sort, middle, right, items + low_left * size, false);
    else
        low_left = count_below(sort, items, left, middle + low_right * size, true);
    rotate(sort, items + low_left * size, (left - low_left) * size, low_right * size);
    return watch_goes_on(sort->hook, (left + right) * size / BYTES_PER_STEP) &&
           merge(sort, items, low_left, low_right) &&
           merge(sort, items + (low_left + low_right) * size, left - low_left, right - low_right);
}

static bool sort_part(sorter *sort, char *items, size_t count)
{
    const size_t half = count / 2;
    return count < 2 || (watch_goes_on(sort->hook, 1) && sort_part(sort, items, half) &&
                         sort_part(sort, items + half * sort->size, count - half) &&
                         merge(sort, items, half, count - half));
}

bool ssi_sort(watch *hook, void *items, size_t count, size_t size, sort_comparison *compare)
{
    sorter sort; /* Not initialised whole, which would clear the buffer. */
    sort.hook = hook;
    sort.size = size;
    sort.compare = compare;
    return sort_part(&sort, items, count);
}
