/* Memory for cells and height fields. The search moves across the surfaces, so what it made a while ago is
 * seldom needed again; the store forgets it all now and then, and so stays within the processor's cache. */
#ifndef SSI_START_STORE_H
#define SSI_START_STORE_H

#include "ssi/pair/patch_table.h"

typedef struct cell cell;
typedef struct store_block store_block;

typedef struct cell_store {
    pair_context *ctx;
    patch_table patches[2]; /* The cell of each patch, or NULL. */
    ARRAY_OF(void **) made; /* The entries of `patches` that are set. */
    store_block *first, *current;
    char *next;
    size_t room, used;
} cell_store;

/* False when memory runs out. */
bool ssi_store_begin(cell_store *store, pair_context *ctx);

/* NULL when memory runs out. */
void *ssi_store_take(cell_store *store, size_t bytes);

/* May forget every cell and height field. */
void ssi_store_trim(cell_store *store);

#endif
