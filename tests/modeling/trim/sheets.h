/* Models of whole surfaces, and measures of what trimming leaves. Each function aborts the test on failure.
 */
#ifndef SSI_TESTS_MODELING_TRIM_SHEETS_H
#define SSI_TESTS_MODELING_TRIM_SHEETS_H

#include "kernel/brep/model.h"
#include "ssi/trim.h"

#define PI SSI_PI
#define SHEETS(...)                                                                                          \
    sheets_of((const ssi_analytic[]){__VA_ARGS__},                                                           \
              sizeof((const ssi_analytic[]){__VA_ARGS__}) / sizeof(ssi_analytic), SSI_SHELL_SHEET)

/* Reaches `half` to each side of its centre. The normal lies in the plane y = 0, or along y. */
ssi_analytic square_at(vec3 centre, vec3 normal, double half);
ssi_analytic ball_at(vec3 centre, double radius);

/* Along `axis`, by `half` to each side. */
ssi_analytic tube_at(vec3 centre, vec3 axis, double radius, double half);

ssi_model *sheets_of(const ssi_analytic *surfaces, size_t count, ssi_shell_role role);

ssi_model *trimmed(const ssi_model *target, const ssi_model *knife, ssi_keep keep);

/* Checks the area that each choice keeps, and frees both models. */
void expect_areas(ssi_model *target, ssi_model *knife, double front, double back);

/* Of the edges that two different faces share. */
size_t shared_edge_count(const ssi_model *model);

#endif
