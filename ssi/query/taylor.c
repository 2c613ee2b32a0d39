#include "ssi/query/taylor.h"

#include <stddef.h>

static vec4 magnitude(vec4 a)
{
    return (vec4){fabs(a.x), fabs(a.y), fabs(a.z), fabs(a.w)};
}

taylor_point ssi_taylor_of_power(const vec4 *power, int degree)
{
    taylor_point model = {0};
    for (int k = 0; k <= degree; ++k) {
        if (k < TAYLOR_TERMS)
            model.terms[k] = power[k];
        else
            model.rest = add4(model.rest, magnitude(power[k]));
    }
    return model;
}

/* sum += a b. Since |x| <= 1, a term that is dropped adds its coefficient's magnitude to the rest. */
static void add_product(taylor_point *sum, const taylor_point *a, const taylor_scalar *b)
{
    vec4 dropped = a->rest; /* Bounds the part of a that term j of b carries past the last term. */
    for (int j = 0; j < TAYLOR_TERMS; ++j) {
        if (j < b->count) {
            for (int i = 0; i + j < TAYLOR_TERMS; ++i)
                sum->terms[i + j] = add_scaled4(sum->terms[i + j], b->terms[j], a->terms[i]);
            sum->rest = add_scaled4(sum->rest, fabs(b->terms[j]), dropped);
        }
        dropped = add4(dropped, magnitude(a->terms[TAYLOR_TERMS - 1 - j]));
    }
    sum->rest = add_scaled4(sum->rest, b->rest, dropped);
}

/* Horner's rule. */
static taylor_point compose_row(const vec4 *power, int degree, const taylor_scalar *v)
{
    taylor_point sum = {.terms = {power[degree]}};
    for (int l = degree - 1; l >= 0; --l) {
        taylor_point next = {.terms = {power[l]}};
        add_product(&next, &sum, v);
        sum = next;
    }
    return sum;
}

taylor_point ssi_taylor_compose(const vec4 *power, const int degree[2], const taylor_scalar *u,
                                const taylor_scalar *v)
{
    const ptrdiff_t columns = degree[1] + 1;
    taylor_point sum = compose_row(power + degree[0] * columns, degree[1], v);
    for (int k = degree[0] - 1; k >= 0; --k) {
        taylor_point next = compose_row(power + k * columns, degree[1], v);
        add_product(&next, &sum, u);
        sum = next;
    }
    return sum;
}

static taylor_scalar weight_of(const taylor_point *a, double sign)
{
    taylor_scalar weight = {.count = TAYLOR_TERMS, .rest = a->rest.w};
    for (int k = 0; k < TAYLOR_TERMS; ++k)
        weight.terms[k] = sign * a->terms[k].w;
    return weight;
}

static double least_weight(const taylor_point *a)
{
    double least = a->terms[0].w - a->rest.w;
    for (int k = 1; k < TAYLOR_TERMS; ++k)
        least -= fabs(a->terms[k].w);
    return least;
}

/* a / wa - b / wb = (a wb - b wa) / (wa wb) */
double ssi_taylor_distance(const taylor_point *a, const taylor_point *b)
{
    const double least[2] = {least_weight(a), least_weight(b)};
    if (!(least[0] > 0 && least[1] > 0))
        return INFINITY;
    const taylor_scalar weights[2] = {weight_of(a, -1), weight_of(b, 1)};
    taylor_point difference = {0};
    add_product(&difference, a, &weights[1]);
    add_product(&difference, b, &weights[0]);
    double bound = norm(spatial_part(difference.rest));
    for (int k = 0; k < TAYLOR_TERMS; ++k)
        bound += norm(spatial_part(difference.terms[k]));
    return bound / (least[0] * least[1]);
}
