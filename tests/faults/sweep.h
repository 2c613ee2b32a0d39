/* Runs a scenario again and again with a fault at another place each time, and judges each outcome. */
#ifndef SSI_TESTS_FAULTS_SWEEP_H
#define SSI_TESTS_FAULTS_SWEEP_H

#include "tests/scenarios/scenario.h"

typedef enum fault_kind {
    ONE_ALLOCATION_FAILS,
    MEMORY_RUNS_OUT, /* That allocation fails, and every later one. */
    CANCELLED,       /* The hook says so once, and never again. */
    FAULT_KINDS
} fault_kind;

/* Call it once, before Check forks, so that the tests share their record of the places that were tried. */
void sweep_prepare(void);

/* In an empty folder. A failed allocation must give SSI_NO_MEMORY or the very same answer, and the hook
 * SSI_CANCELLED; a call that fails must give a message, and leave no object, block or file. */
void sweep_faults(const scenario *plan, fault_kind kind);

#endif
