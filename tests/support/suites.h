/* Check, and the prototypes of this executable's suites. The build lists them in suite_list.h. */
#ifndef SSI_TESTS_SUPPORT_SUITES_H
#define SSI_TESTS_SUPPORT_SUITES_H

#include <check.h>

#define SUITE(name) Suite *name(void);
#include "suite_list.h"
#undef SUITE

#endif
