/* Polynomials of low degree in one variable, in power form. */
#ifndef SSI_KERNEL_MATH_POLYNOMIAL_H
#define SSI_KERNEL_MATH_POLYNOMIAL_H

enum {
    POLYNOMIAL_DEGREE = 7
};

/* The sum of term[k] x^k. On [-1, 1] the function that it stands for is within `error` of it. */
typedef struct polynomial {
    double term[POLYNOMIAL_DEGREE + 1];
    double error;
} polynomial;

/* Estrin's scheme: its products do not wait for one another, as those of Horner's rule do. */
static inline double polynomial_value(const polynomial *p, double x)
{
    _Static_assert(POLYNOMIAL_DEGREE == 7, "the scheme is written out for eight terms");
    const double *c = p->term;
    const double xx = x * x;
    return c[0] + c[1] * x + (c[2] + c[3] * x) * xx + (c[4] + c[5] * x + (c[6] + c[7] * x) * xx) * (xx * xx);
}

/* A bound on how far the polynomial strays from term[0] on [-1, 1]. */
double ssi_polynomial_variation(const polynomial *p);

polynomial ssi_polynomial_derivative(const polynomial *p);

/* Writes, in order, the places in [low, high] (within [-1, 1]) where p - level changes sign.
 * Returns how many: at most POLYNOMIAL_DEGREE. */
int ssi_polynomial_crossings(const polynomial *p, double level, double low, double high, double *roots);

#endif
