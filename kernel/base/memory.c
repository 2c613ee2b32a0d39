#include "kernel/base/memory.h"

#include "kernel/base/watch.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Blocks double from the first size to the last, so small calls stay small and large ones allocate seldom. */
enum {
    FIRST_BLOCK_SIZE = 8 << 10,
    LAST_BLOCK_SIZE = 1 << 20,
    FIRST_ARRAY_CAPACITY = 16,
    BYTES_PER_POLL = 4 << 20
};

/* For tests. Each request, and each of the first items of an array, is then a block of its exact size: any of
 * them can be made to fail, and a sanitiser sees where it ends. */
#ifdef SSI_EXACT_ARENAS
static const bool EXACT = true;
#else
static const bool EXACT = false;
#endif

struct arena_block {
    alignas(max_align_t) arena_block *previous;
};

static void *allocate_from_heap(void *user, size_t bytes)
{
    (void)user;
    return malloc(bytes);
}

static void release_to_heap(void *user, void *block)
{
    (void)user;
    free(block);
}

ssi_allocator ssi_allocator_or_default(const ssi_allocator *allocator)
{
    return allocator ? *allocator : (ssi_allocator){allocate_from_heap, release_to_heap, NULL};
}

arena ssi_arena_create(const ssi_allocator *allocator)
{
    return (arena){.allocator = ssi_allocator_or_default(allocator),
                   .block_size = FIRST_BLOCK_SIZE,
                   .block_limit = LAST_BLOCK_SIZE};
}

static char *add_block(arena *memory, size_t bytes)
{
    arena_block *block = memory->allocator.allocate(memory->allocator.user, sizeof(arena_block) + bytes);
    if (!block) {
        memory->failed = true;
        return NULL;
    }
    block->previous = memory->blocks;
    memory->blocks = block;
    return (char *)(block + 1);
}

void *ssi_arena_take(arena *memory, size_t count, size_t item_size)
{
    const size_t alignment = alignof(max_align_t);
    if (item_size && count > SIZE_MAX / 2 / item_size) {
        memory->failed = true;
        return NULL;
    }
    if (EXACT)
        return add_block(memory, count * item_size);
    const size_t bytes = (count * item_size + alignment - 1) / alignment * alignment;
    if (bytes > memory->room || !memory->next) {
        if (bytes > memory->block_size / 2)
            return add_block(memory, bytes);
        char *fresh = add_block(memory, memory->block_size);
        if (!fresh)
            return NULL;
        memory->next = fresh;
        memory->room = memory->block_size;
        if (memory->block_size < memory->block_limit)
            memory->block_size *= 2;
    }
    char *taken = memory->next;
    memory->next += bytes;
    memory->room -= bytes;
    return taken;
}

void *ssi_arena_take_zeroed(arena *memory, size_t count, size_t item_size)
{
    void *taken = ssi_arena_take(memory, count, item_size);
    return taken ? memset(taken, 0, count * item_size) : NULL;
}

void *ssi_arena_copy(arena *memory, const void *items, size_t count, size_t item_size)
{
    void *copy = ssi_arena_take(memory, count, item_size);
    return copy && count ? memcpy(copy, items, count * item_size) : copy;
}

void ssi_arena_adopt(arena *memory, arena *other)
{
    arena_block **last = &other->blocks;
    while (*last)
        last = &(*last)->previous;
    *last = memory->blocks;
    memory->blocks = other->blocks;
    *other = ssi_arena_create(&memory->allocator);
}

void ssi_arena_release(arena *memory)
{
    const ssi_allocator allocator = memory->allocator;
    arena_block *block = memory->blocks;
    *memory = ssi_arena_create(&allocator);
    while (block) {
        arena_block *previous = block->previous;
        allocator.release(allocator.user, block);
        block = previous;
    }
}

bool ssi_fill_watched(watch *hook, void *to, const void *from, int value, size_t bytes)
{
    for (size_t done = 0; done < bytes; done += BYTES_PER_POLL) {
        const size_t size = bytes - done < BYTES_PER_POLL ? bytes - done : BYTES_PER_POLL;
        if (done > 0 && !ssi_watch_poll(hook))
            return false;
        if (from)
            memcpy((char *)to + done, (const char *)from + done, size);
        else
            memset((char *)to + done, value, size);
    }
    return true;
}

void *ssi_arena_grow(arena *memory, void *items, size_t *capacity, size_t item_size)
{
    size_t wanted = *capacity ? 2 * *capacity : FIRST_ARRAY_CAPACITY;
    if (EXACT && *capacity < FIRST_ARRAY_CAPACITY)
        wanted = *capacity + 1;
    void *moved = ssi_arena_take(memory, wanted, item_size);
    if (!moved)
        return items;
    if (!ssi_fill_watched(memory->hook, moved, items, 0, *capacity * item_size)) {
        memory->failed = true;
        return items;
    }
    *capacity = wanted;
    return moved;
}
