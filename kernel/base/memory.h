/* Memory through the caller's allocator: single blocks, arenas and growing arrays. */
#ifndef SSI_KERNEL_BASE_MEMORY_H
#define SSI_KERNEL_BASE_MEMORY_H

#include "ssi/base.h"

/* A copy of the caller's allocator, or malloc and free for NULL. */
ssi_allocator ssi_allocator_or_default(const ssi_allocator *allocator);

typedef struct arena_block arena_block;

/* Hands out memory that is all released at once. After one failure `failed` stays set. */
typedef struct arena {
    ssi_allocator allocator;
    arena_block *blocks;
    char *next;
    size_t room;
    size_t block_size;
    size_t block_limit; /* Blocks double up to this size. A lower one leaves less unused. */
    bool failed;
    struct watch
        *hook; /* Optional. A large array polls it while it moves, and fails to grow once it is cancelled. */
} arena;

arena ssi_arena_create(const ssi_allocator *allocator);

/* Uninitialised room for `count` items; NULL on failure or overflow. */
void *ssi_arena_take(arena *memory, size_t count, size_t item_size);

/* As ssi_arena_take, filled with zero bytes. */
void *ssi_arena_take_zeroed(arena *memory, size_t count, size_t item_size);

/* As ssi_arena_take, filled from `items`, which may be NULL if there are none. */
void *ssi_arena_copy(arena *memory, const void *items, size_t count, size_t item_size);

/* Takes over the blocks of an arena that has the same allocator, and leaves that empty. */
void ssi_arena_adopt(arena *memory, arena *other);

/* The arena may itself lie in memory that it handed out. */
void ssi_arena_release(arena *memory);

/* As memcpy(), or with NULL for `from` as memset(). False, with part of it done, if the watch is cancelled.
 */
bool ssi_fill_watched(struct watch *hook, void *to, const void *from, int value, size_t bytes);

/* A growing array in an arena. All zero is empty. Growing moves the items. */
#define ARRAY_OF(type)                                                                                       \
    struct {                                                                                                 \
        type *items;                                                                                         \
        size_t count, capacity;                                                                              \
    }

/* Returns the items in a block with room for more, and updates the capacity; on failure changes nothing. */
void *ssi_arena_grow(arena *memory, void *items, size_t *capacity, size_t item_size);

/* Appends a value and is true, or is false when memory runs out. */
/* NOLINTBEGIN(bugprone-sizeof-expression): the items may be pointers. */
#define ARRAY_PUSH(memory, array, ...)                                                                       \
    (((array).count < (array).capacity ||                                                                    \
      ((array).items = ssi_arena_grow(memory, (array).items, &(array).capacity, sizeof(*(array).items)),     \
       (array).count < (array).capacity)) &&                                                                 \
     ((array).items[(array).count] = (__VA_ARGS__), ++(array).count))
/* NOLINTEND(bugprone-sizeof-expression) */

#endif
