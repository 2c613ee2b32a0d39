/* The Bernstein basis, written so that a constant degree unrolls into straight code. */
#ifndef SSI_KERNEL_MATH_BEZIER_BASIS_H
#define SSI_KERNEL_MATH_BEZIER_BASIS_H

#include "kernel/math/bezier.h"
#include "kernel/math/lanes.h"

/* Calls function(degree, ...) with the degree as a constant where it is a common one. Fitted nets have 7. */
#define WITH_CONSTANT_DEGREE(function, degree, ...)                                                          \
    switch (degree) {                                                                                        \
    case 1:                                                                                                  \
        function(1, __VA_ARGS__);                                                                            \
        break;                                                                                               \
    case 2:                                                                                                  \
        function(2, __VA_ARGS__);                                                                            \
        break;                                                                                               \
    case 3:                                                                                                  \
        function(3, __VA_ARGS__);                                                                            \
        break;                                                                                               \
    case 4:                                                                                                  \
        function(4, __VA_ARGS__);                                                                            \
        break;                                                                                               \
    case 5:                                                                                                  \
        function(5, __VA_ARGS__);                                                                            \
        break;                                                                                               \
    case 7:                                                                                                  \
        function(7, __VA_ARGS__);                                                                            \
        break;                                                                                               \
    default:                                                                                                 \
        function(degree, __VA_ARGS__);                                                                       \
    }

/* Turns a basis of degree - 1 into one of `degree`, in place: b(i) = keep b(i) + pass b(i - 1).
 * With (1 - t, t) that gives values, and with (-degree, degree) derivatives. */
SPECIALISED void basis_raise(int degree, double keep, double pass, double *basis)
{
    double previous = basis[0];
    basis[0] = keep * previous;
    UNROLLED
    for (int i = 1; i < degree; ++i) {
        const double current = basis[i];
        basis[i] = keep * current + pass * previous;
        previous = current;
    }
    basis[degree] = pass * previous;
}

/* basis[r][i] is derivative r of Bernstein polynomial i at t, times rate^r, for r up to `order`. */
SPECIALISED void basis_evaluate(int degree, int order, double t, double rate, double basis[][MAX_ORDER])
{
    UNROLLED
    for (int r = 0; r <= order; ++r) {
        double *row = basis[r];
        row[0] = r > degree ? 0 : 1;
        UNROLLED
        for (int level = 1; level <= degree - r; ++level)
            basis_raise(level, 1 - t, t, row);
        UNROLLED
        for (int level = r > degree ? 1 : degree - r + 1; level <= degree; ++level)
            basis_raise(level, -level * rate, level * rate, row);
    }
}

/* The sum of basis[i] points[i step]. */
SPECIALISED vec4 basis_combine(int degree, const double *basis, const vec4 *points, ptrdiff_t step)
{
    vec4 sum = scale4(points[0], basis[0]);
    UNROLLED
    for (int i = 1; i <= degree; ++i)
        sum = add_scaled4(sum, basis[i], points[i * step]);
    return sum;
}

#endif
