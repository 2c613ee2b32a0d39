/* Makes a fillet and checks all that it promises, by closest points on the supports themselves. */
#ifndef SSI_TESTS_MODELING_FILLET_AUDIT_H
#define SSI_TESTS_MODELING_FILLET_AUDIT_H

#include "ssi/fillet.h"
#include "tests/modeling/fillet/supports.h"

/* The default, which these calls use. */
#define TOLERANCE 1e-6

typedef struct fillet_facts {
    size_t blends;
    size_t tori, cylinders;
    size_t shells; /* Of the blends alone. */
    double area;   /* The same. */
    double angle;  /* The greatest between a blend and a support. */
    size_t joined_faces;
    double joined_area;
    size_t free_edges; /* Of the joined model. */
} fillet_facts;

/* `signs` is as on the command line. Each frees the supports. */
fillet_facts audit_fillet(ssi_model *supports, double radius, const char *signs);

/* The fillet must be refused with these words. Returns the place that the message names. */
vec3 expect_refusal(ssi_model *supports, double radius, const char *signs, const char *words);

#endif
