/* Surfaces as NURBS, for a peer that knows nothing else and for measuring. */
#ifndef SSI_BENCH_HARNESS_NURBS_FORM_H
#define SSI_BENCH_HARNESS_NURBS_FORM_H

#include "ssi/exchange.h"

enum {
    MOST_ARCS = 4, /* In a full turn. */
    MOST_ARC_POINTS = 2 * MOST_ARCS + 1,
    MOST_ARC_KNOTS = MOST_ARC_POINTS + 3
};

/* `nurbs` points into the definition or into the arrays here, so a form must not be copied. */
typedef struct nurbs_form {
    ssi_nurbs nurbs;
    double knots[2][MOST_ARC_KNOTS];
    double points[3 * MOST_ARC_POINTS * MOST_ARC_POINTS];
    double weights[MOST_ARC_POINTS * MOST_ARC_POINTS];
} nurbs_form;

/* The same point set as a valid NURBS or analytic definition; false for the other types. */
bool ssi_bench_nurbs_form(const ssi_definition *definition, nurbs_form *form);

#endif
