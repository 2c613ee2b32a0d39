#include "ssi/start/store.h"

#include <stdint.h>

enum {
    BLOCK_SIZE = 32 << 10,
    BUDGET = 640 << 10,
    ALIGNMENT = 32 /* A homogeneous point then never lies across two cache lines. */
};

struct store_block {
    store_block *next;
    size_t size;
};

bool ssi_store_begin(cell_store *store, pair_context *ctx)
{
    *store = (cell_store){.ctx = ctx};
    const bool begun = patch_table_begin(&store->patches[0], ctx, 0);
    store->patches[1] = store->patches[0];
    return begun && (ctx->self || patch_table_begin(&store->patches[1], ctx, 1));
}

static bool open_next_block(cell_store *store, size_t bytes)
{
    store_block **link = store->current ? &store->current->next : &store->first;
    if (!*link || (*link)->size < bytes) {
        const size_t size = bytes > BLOCK_SIZE ? bytes : BLOCK_SIZE;
        store_block *fresh = ssi_arena_take(&store->ctx->memory, 1, sizeof *fresh + ALIGNMENT + size);
        if (!fresh)
            return false;
        *fresh = (store_block){*link, size};
        *link = fresh;
    }
    store->current = *link;
    store->next = (char *)(store->current + 1);
    store->next += -(uintptr_t)store->next % ALIGNMENT;
    store->room = store->current->size;
    return true;
}

void *ssi_store_take(cell_store *store, size_t bytes)
{
    bytes = (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (bytes > store->room && !open_next_block(store, bytes))
        return NULL;
    void *taken = store->next;
    store->next += bytes;
    store->room -= bytes;
    store->used += bytes;
    return taken;
}

void ssi_store_trim(cell_store *store)
{
    if (store->used <= BUDGET)
        return;
    while (store->made.count > 0)
        *store->made.items[--store->made.count] = NULL;
    store->current = NULL;
    store->room = store->used = 0;
}
