/* An open hash table of indices into the caller's own list, in memory that the caller provides. */
#ifndef SSI_KERNEL_BASE_HASH_TABLE_H
#define SSI_KERNEL_BASE_HASH_TABLE_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* In a slot that holds no index. Its bytes are all 0xFF. */
#define HASH_EMPTY UINT32_MAX

typedef struct hash_table {
    uint32_t *slots; /* At first all HASH_EMPTY. At least one must stay so. */
    size_t size;     /* From hash_table_size(). */
} hash_table;

/* The slots for so many items: a power of two that leaves the table at most half full. */
static inline size_t hash_table_size(size_t items)
{
    size_t size = 2;
    while (size < 2 * items)
        size *= 2;
    return size;
}

/* Whether the item with this index is the one that is sought. */
typedef bool hash_match(const void *sought, uint32_t index);

/* The slot of the item that matches, or else the empty slot where its index belongs. With NULL for `matches`,
 * always the empty slot. */
static inline uint32_t *hash_table_find(const hash_table *table, uint32_t hash, hash_match *matches,
                                        const void *sought)
{
    size_t slot = hash & (table->size - 1);
    while (table->slots[slot] != HASH_EMPTY && !(matches && matches(sought, table->slots[slot])))
        slot = (slot + 1) & (table->size - 1);
    return &table->slots[slot];
}

/* Fibonacci hashing: the high half of a product with 2^64 over the golden ratio. */
static inline uint32_t hash_words(const uint64_t *words, size_t count)
{
    const uint64_t golden = 0x9E3779B97F4A7C15U;
    uint64_t hash = 0;
    for (size_t k = 0; k < count; ++k) {
        hash = (hash ^ words[k]) * golden;
        hash ^= hash >> 32U;
    }
    return (uint32_t)((hash * golden) >> 32U);
}

static inline uint32_t hash_address(const void *address)
{
    return hash_words(&(uint64_t){(uintptr_t)address}, 1);
}

static inline uint32_t hash_position(const double xyz[3])
{
    const double values[3] = {xyz[0] + 0.0, xyz[1] + 0.0, xyz[2] + 0.0}; /* Minus zero is zero. */
    uint64_t words[3];
    memcpy(words, values, sizeof words);
    return hash_words(words, 3);
}

#endif
