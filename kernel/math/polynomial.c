#include "kernel/math/polynomial.h"

#include "kernel/math/vector.h"

#include <float.h>

/* Enough for bisection alone to exhaust a double. */
enum {
    MAX_ROOT_STEPS = 60
};

/* After a Newton step this short, a simple root is exact to round-off. */
static const double LAST_STEP = 1e-9;

double ssi_polynomial_variation(const polynomial *p)
{
    double sum = 0;
    for (int k = 1; k <= POLYNOMIAL_DEGREE; ++k)
        sum += fabs(p->term[k]);
    return sum;
}

polynomial ssi_polynomial_derivative(const polynomial *p)
{
    polynomial slope = {0};
    for (int k = 1; k <= POLYNOMIAL_DEGREE; ++k)
        slope.term[k - 1] = k * p->term[k];
    return slope;
}

/* Newton's method from the chord's root, held inside a bracket on which p is monotone. */
static double bracketed_root(const polynomial *p, const polynomial *slope, double level,
                             const double bracket[2], const double excess[2])
{
    double low = bracket[0];
    double high = bracket[1];
    double x = low + (high - low) * excess[0] / (excess[0] - excess[1]);
    for (int step = 0; step < MAX_ROOT_STEPS && high - low > 4 * DBL_EPSILON; ++step) {
        const double value = polynomial_value(p, x) - level;
        *((value < 0) == (excess[0] < 0) ? &low : &high) = x;
        const double next = x - value / polynomial_value(slope, x);
        if (value == 0 || fabs(next - x) <= LAST_STEP)
            return value == 0 ? x : clamp(next, low, high);
        x = next > low && next < high ? next : (low + high) / 2;
    }
    return x;
}

int ssi_polynomial_crossings(const polynomial *p, double level, double low, double high, double *roots)
{
    if (!(fabs(p->term[0] - level) < ssi_polynomial_variation(p)))
        return 0;
    /* Between two roots of the derivative there is at most one root. */
    const polynomial slope = ssi_polynomial_derivative(p);
    double ends[POLYNOMIAL_DEGREE + 1];
    int pieces = ssi_polynomial_crossings(&slope, 0, low, high, ends);
    ends[pieces++] = high;

    int count = 0;
    double bracket[2] = {low, low};
    double excess[2] = {0, polynomial_value(p, low) - level};
    for (int i = 0; i < pieces; ++i) {
        bracket[0] = bracket[1];
        excess[0] = excess[1];
        bracket[1] = ends[i];
        excess[1] = polynomial_value(p, ends[i]) - level;
        if ((excess[0] < 0) != (excess[1] < 0))
            roots[count++] = bracketed_root(p, &slope, level, bracket, excess);
    }
    return count;
}
