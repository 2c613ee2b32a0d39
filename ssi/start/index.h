/* Critical points of the gap, by the Poincare index of its gradient field (Huang and Zhu, 2.2).
 *
 * A closed curve within a cell surrounds an extremum of the gap. The index alone cannot show that there is
 * none, since an extremum and a saddle cancel. But where the Hessian is regular throughout, the gradient is
 * one-to-one, so the index counts the critical points exactly: none or one. */
#ifndef SSI_START_INDEX_H
#define SSI_START_INDEX_H

#include "ssi/start/gap.h"

/* The index is taken round [-INDEX_REACH, INDEX_REACH]^2. A critical point on that square is then well
 * outside the cell, and one on the cell's own edge is well inside the square. */
#define INDEX_REACH 1.2

/* A lower bound on the Hessian's smaller singular value over the square; 0 if it may be singular. */
double ssi_least_stiffness(const gap_model *model);

/* The number of turns that the gradient makes round the square. Fails if it nearly vanishes there. */
bool ssi_poincare_index(const gap_model *model, int *index);

/* Newton's method for the zero of the gradient, where the Hessian is regular. */
bool ssi_find_critical_point(const gap_model *model, double point[2]);

#endif
