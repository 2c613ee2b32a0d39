/* A pointer for each patch of a surface, kept in pages that are made on first use. So a small cut through a
 * large net pays only for the patches near it. */
#ifndef SSI_PAIR_PATCH_TABLE_H
#define SSI_PAIR_PATCH_TABLE_H

#include "ssi/pair/context.h"

enum {
    PATCHES_PER_PAGE = 64
};

typedef struct patch_table {
    void ***pages;
} patch_table;

/* Every pointer starts as NULL. False when memory runs out. */
static inline bool patch_table_begin(patch_table *table, pair_context *ctx, int side)
{
    table->pages = ssi_arena_take_zeroed(
        &ctx->memory, surface_patch_count(ctx->surface[side]) / PATCHES_PER_PAGE + 1, sizeof(void **));
    return table->pages != NULL;
}

static inline void *patch_table_get(const patch_table *table, size_t patch)
{
    void **page = table->pages[patch / PATCHES_PER_PAGE];
    return page ? page[patch % PATCHES_PER_PAGE] : NULL;
}

/* Where a patch's pointer is kept; NULL when memory runs out. */
static inline void **patch_table_slot(const patch_table *table, pair_context *ctx, size_t patch)
{
    void ***page = &table->pages[patch / PATCHES_PER_PAGE];
    if (!*page)
        *page = ssi_arena_take_zeroed(&ctx->memory, PATCHES_PER_PAGE, sizeof(void *));
    return *page ? *page + patch % PATCHES_PER_PAGE : NULL;
}

#endif
