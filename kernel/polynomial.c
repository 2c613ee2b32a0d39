#include "kernel/polynomial.h"

#include "kernel/vector.h"

#include <float.h>

/* Enough for bisection alone to exhaust a double. */
enum {
    MAX_ROOT_STEPS = 60
};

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

/* Newton's method, held inside a bracket on which p is monotone. */
static double bracketed_root(const polynomial *p, const polynomial *slope, double level, double low,
                             double high)
{
    const bool rising = polynomial_value(p, low) < level;
    double x = (low + high) / 2;
    for (int step = 0; step < MAX_ROOT_STEPS; ++step) {
        const double excess = polynomial_value(p, x) - level;
        if ((excess < 0) == rising)
            low = x;
        else
            high = x;
        const double next = x - excess / polynomial_value(slope, x);
        if (fabs(next - x) <= 4 * DBL_EPSILON || high - low <= 4 * DBL_EPSILON)
            break;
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
    double from = low;
    for (int i = 0; i < pieces; ++i) {
        if ((polynomial_value(p, from) < level) != (polynomial_value(p, ends[i]) < level))
            roots[count++] = bracketed_root(p, &slope, level, from, ends[i]);
        from = ends[i];
    }
    return count;
}
