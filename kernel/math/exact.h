/* Binary fractions of any length that the mesh predicates need. Sums and products are exact. */
#ifndef SSI_KERNEL_MATH_EXACT_H
#define SSI_KERNEL_MATH_EXACT_H

#include <stdint.h>

enum {
    /* A coordinate's bits lie between 2^-252 and 2^167, which is 14 limbs with room for carries. The longest
     * polynomial, a plane at the centroid of three triple points, has degree 21. */
    EXACT_LIMBS = 22 * 14
};

/* sign * sum of limb[i] * 2^(32 (exponent + i)). The first and the last limb are not zero. */
typedef struct exact {
    int sign, exponent, count;
    uint32_t limb[EXACT_LIMBS];
} exact;

/* In all of these, the output may be one of the inputs. */
void ssi_exact_set(exact *out, double value);
void ssi_exact_set_difference(exact *out, double a, double b);
void ssi_exact_add(exact *out, const exact *a, const exact *b);
void ssi_exact_subtract(exact *out, const exact *a, const exact *b);
void ssi_exact_multiply(exact *out, const exact *a, const exact *b);

/* a b - c d */
void ssi_exact_minor(exact *out, const exact *a, const exact *b, const exact *c, const exact *d);

void ssi_exact_dot(exact *out, const exact a[3], const exact b[3]);

/* Here the output must be neither input. */
void ssi_exact_cross(exact out[3], const exact a[3], const exact b[3]);

/* (b - a) x (c - a) */
void ssi_exact_normal(exact out[3], const double a[3], const double b[3], const double c[3]);

/* The sign of a / b - value, for b > 0. */
int ssi_exact_compare_quotient(const exact *a, const exact *b, double value);

/* The double nearest to a / b, for b > 0; the lower of two that are as near. Flushed like a coordinate. */
double ssi_exact_quotient(const exact *a, const exact *b);

#endif
