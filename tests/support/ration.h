/* An allocator that counts its blocks, and fails from some call on. It serves one thread. */
#ifndef SSI_TESTS_SUPPORT_RATION_H
#define SSI_TESTS_SUPPORT_RATION_H

#include "ssi/base.h"

typedef struct ration {
    ssi_allocator allocator;
    size_t left;
    size_t live; /* Blocks that have not been released. */
    bool refused;
} ration;

/* The ration must not move afterwards, as its allocator points to it. */
void ssi_ration_begin(ration *supply, size_t allocations);

#endif
