/* Watches every source of memory that the libraries have: the caller's allocator, malloc, and the
 * functions of the C library that allocate for them. It serves one thread. */
#ifndef SSI_TESTS_FAULTS_HEAP_H
#define SSI_TESTS_FAULTS_HEAP_H

#include "ssi/base.h"
#include "tests/faults/trigger.h"

typedef struct heap_watch {
    ssi_allocator allocator;
    trigger failure;
    long live[2];  /* Blocks not yet released: the allocator's, and then the others. */
    size_t others; /* Requests that did not go through the allocator. */
} heap_watch;

/* The watch must not move until heap_watch_end(). Call no assertion in between, as they allocate. */
void heap_watch_begin(heap_watch *watch, trigger failure);
void heap_watch_end(void);

#endif
