/* Measuring a decomposition through its public evaluator alone. The benchmark uses it too. */
#ifndef SSI_TESTS_MODELING_DECOMPOSE_AUDIT_H
#define SSI_TESTS_MODELING_DECOMPOSE_AUDIT_H

#include "ssi/decompose.h"

/* The area of a piece on a surface, or in the plane for NULL, to about 1e-9. It integrates the Jacobian's
 * magnitude, so a fold adds area. */
double audit_piece_area(const ssi_piece *piece, const ssi_surface *surface);

/* Whether the Jacobian is negative, beyond round-off, at any of many points along both sides of each span.
 * Its sign between the sides follows from theirs. */
bool audit_piece_folds(const ssi_piece *piece);

typedef struct cover_audit {
    double area;
    size_t folded; /* Pieces. */
} cover_audit;

cover_audit audit_decomposition(const ssi_decomposition *decomposition, const ssi_surface *surface);

#endif
