#include "tests/support/ration.h"

#include <stdlib.h>

static void *allocate(void *user, size_t bytes)
{
    ration *supply = user;
    void *block = supply->left > 0 ? malloc(bytes) : NULL;
    supply->left -= block != NULL;
    supply->live += block != NULL;
    supply->refused |= block == NULL;
    return block;
}

static void release(void *user, void *block)
{
    ration *supply = user;
    supply->live -= block != NULL;
    free(block);
}

void ssi_ration_begin(ration *supply, size_t allocations)
{
    *supply = (ration){{allocate, release, supply}, .left = allocations};
}
