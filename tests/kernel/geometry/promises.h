/* Assertions of what kernel/surface/surface.h promises about any surface. */
#ifndef SSI_TESTS_KERNEL_GEOMETRY_PROMISES_H
#define SSI_TESTS_KERNEL_GEOMETRY_PROMISES_H

#include "kernel/surface/surface.h"

#include <check.h>

/* Check logs every assertion that passes, so loops over many points report only a failure. */
#define ASSERT_NEAR(a, b, within)                                                                            \
    do {                                                                                                     \
        const double gap_found = distance(a, b);                                                             \
        if (!(gap_found <= (within)))                                                                        \
            ck_abort_msg("%s is %g from %s; the limit is %g", #a, gap_found, #b, within);                    \
    } while (0)

/* The point in model coordinates, and the first derivatives, through the public API. */
surface_jet public_jet(const ssi_surface *surface, double u, double v);

/* The parameter at a share of the domain. */
double at_share(const ssi_surface *surface, int direction, double share);

/* The nets are within net_error and round-off of the evaluator, inside the tree and the box, and separable if
 * they say so. Returns the greatest distance from the evaluator. */
double assert_nets(const ssi_surface *surface);

/* The evaluator's derivatives agree with its differences, to this share of their size. */
void assert_derivatives(const ssi_surface *surface, double share);

/* One letter for each joint: 2, 1, T(angent), C(rease), S(eam) or B(order). */
void assert_joints(const ssi_surface *surface, int direction, const char *kinds);

#endif
