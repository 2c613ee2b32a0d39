/* Polynomials of low degree in one variable, in power form. */
#ifndef SSI_KERNEL_POLYNOMIAL_H
#define SSI_KERNEL_POLYNOMIAL_H

enum {
    POLYNOMIAL_DEGREE = 7
};

/* The sum of term[k] x^k. On [-1, 1] the function that it stands for is within `error` of it. */
typedef struct polynomial {
    double term[POLYNOMIAL_DEGREE + 1];
    double error;
} polynomial;

static inline double polynomial_value(const polynomial *p, double x)
{
    double value = 0;
    for (int k = POLYNOMIAL_DEGREE; k >= 0; --k)
        value = value * x + p->term[k];
    return value;
}

/* A bound on how far the polynomial strays from term[0] on [-1, 1]. */
double ssi_polynomial_variation(const polynomial *p);

polynomial ssi_polynomial_derivative(const polynomial *p);

/* Writes, in order, the places in [low, high] (within [-1, 1]) where p - level changes sign.
 * Returns how many: at most POLYNOMIAL_DEGREE. */
int ssi_polynomial_crossings(const polynomial *p, double level, double low, double high, double *roots);

#endif
