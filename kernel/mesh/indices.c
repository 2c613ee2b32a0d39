#include "kernel/mesh/indices.h"

enum {
    DIGIT_BITS = 10, /* The places that one pass writes to stay in the cache. */
    DIGITS = 1 << DIGIT_BITS,
    SHORT_LIST = 48 /* Insertion beats counting the digits. */
};

static bool key_is_less(keyed a, keyed b)
{
    return a.major != b.major ? a.major < b.major : a.minor < b.minor;
}

static void sort_by_insertion(keyed *items, size_t count)
{
    for (size_t i = 1; i < count; ++i) {
        const keyed item = items[i];
        size_t place = i;
        for (; place > 0 && key_is_less(item, items[place - 1]); --place)
            items[place] = items[place - 1];
        items[place] = item;
    }
}

static uint32_t digit_of(keyed item, unsigned minor_bits, unsigned shift)
{
    return (uint32_t)((((uint64_t)item.major << minor_bits) | item.minor) >> shift) % DIGITS;
}

static void sort_by_digit(workspace *work, const keyed *from, keyed *to, size_t count, unsigned minor_bits,
                          unsigned shift)
{
    uint32_t place[DIGITS + 1] = {0};
    for (size_t i = 0; i < count && work_goes_on(work); ++i)
        ++place[digit_of(from[i], minor_bits, shift) + 1];
    for (size_t digit = 1; digit < DIGITS; ++digit)
        place[digit] += place[digit - 1];
    for (size_t i = 0; i < count && work_goes_on(work); ++i)
        to[place[digit_of(from[i], minor_bits, shift)]++] = from[i];
}

static unsigned bit_length(uint32_t value)
{
    unsigned bits = 0;
    for (; value; value >>= 1U)
        ++bits;
    return bits;
}

bool ssi_keyed_sort(workspace *work, keyed_list *list)
{
    if (list->count <= SHORT_LIST) {
        sort_by_insertion(list->items, list->count);
        return work_is_sound(work);
    }
    keyed *spare = ssi_work_take(work, list->count, sizeof *spare);
    if (!spare)
        return false;
    keyed used = {0};
    for (size_t i = 0; i < list->count; ++i) {
        used.major |= list->items[i].major;
        used.minor |= list->items[i].minor;
    }
    const unsigned minor_bits = bit_length(used.minor);
    for (unsigned shift = 0; shift < minor_bits + bit_length(used.major); shift += DIGIT_BITS) {
        keyed *sorted = spare;
        sort_by_digit(work, list->items, sorted, list->count, minor_bits, shift);
        if (!work_is_sound(work))
            break;
        spare = list->items;
        list->items = sorted;
    }
    list->capacity = list->count;
    ssi_work_give(work, spare);
    return ssi_work_poll(work);
}

size_t ssi_keyed_find(const keyed_list *list, keyed key)
{
    size_t low = 0, high = list->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (key_is_less(list->items[middle], key))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
