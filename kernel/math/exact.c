#include "kernel/math/exact.h"

#include "kernel/math/predicates.h"

#include <assert.h>
#include <string.h>

enum {
    LIMB_BITS = 32,
    FRACTION_BITS = 52,
    /* A double is its 53-bit integer times 2^(field - 1075). This multiple of 32 keeps that power positive.
     */
    EXPONENT_BIAS = 1075,
    LIMB_BIAS = 34
};

/* Stores limbs without the zeros at either end. */
static void store(exact *out, int sign, int exponent, const uint32_t *limbs, int count)
{
    while (count > 0 && limbs[count - 1] == 0)
        --count;
    for (; count > 0 && limbs[0] == 0; ++limbs, ++exponent)
        --count;
    out->sign = count > 0 ? sign : 0;
    out->exponent = exponent;
    out->count = count;
    for (int i = 0; i < count; ++i)
        out->limb[i] = limbs[i];
}

void ssi_exact_set(exact *out, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    const uint64_t hidden = (uint64_t)1 << FRACTION_BITS;
    const int field = (int)(bits >> FRACTION_BITS & 0x7FFU);
    const uint64_t integer = field ? (bits & (hidden - 1)) | hidden : (bits & (hidden - 1)) * 2;
    const int power = field - EXPONENT_BIAS + LIMB_BIAS * LIMB_BITS;
    const unsigned shift = (unsigned)(power % LIMB_BITS);
    const uint64_t high = integer >> (LIMB_BITS - shift);
    const uint32_t limbs[3] = {(uint32_t)(integer << shift), (uint32_t)high, (uint32_t)(high >> LIMB_BITS)};
    store(out, value < 0 ? -1 : 1, power / LIMB_BITS - LIMB_BIAS, limbs, 3);
}

static int64_t signed_limb(const exact *a, int sign, int place)
{
    const int i = place - a->exponent;
    return i >= 0 && i < a->count ? sign * (int64_t)a->limb[i] : 0;
}

/* a + |b| b_sign, summed in two's complement. */
static void add_signed(exact *out, const exact *a, const exact *b, int b_sign)
{
    if (a->sign == 0 || b_sign == 0) {
        const exact *only = b_sign ? b : a;
        store(out, b_sign ? b_sign : a->sign, only->exponent, only->limb, only->count);
        return;
    }
    const int low = a->exponent < b->exponent ? a->exponent : b->exponent;
    const int a_top = a->exponent + a->count, b_top = b->exponent + b->count;
    const int count = (a_top > b_top ? a_top : b_top) - low + 1;
    assert(count <= EXACT_LIMBS);
    uint32_t limbs[EXACT_LIMBS];
    int64_t carry = 0;
    for (int i = 0; i < count; ++i) {
        carry += signed_limb(a, a->sign, low + i) + signed_limb(b, b_sign, low + i);
        limbs[i] = (uint32_t)carry;
        carry = (carry - limbs[i]) / ((int64_t)1 << LIMB_BITS);
    }
    uint64_t negated = 1;
    for (int i = 0; carry < 0 && i < count; ++i) {
        negated += (uint32_t)~limbs[i];
        limbs[i] = (uint32_t)negated;
        negated >>= LIMB_BITS;
    }
    store(out, carry < 0 ? -1 : 1, low, limbs, count);
}

void ssi_exact_add(exact *out, const exact *a, const exact *b)
{
    add_signed(out, a, b, b->sign);
}

void ssi_exact_subtract(exact *out, const exact *a, const exact *b)
{
    add_signed(out, a, b, -b->sign);
}

void ssi_exact_set_difference(exact *out, double a, double b)
{
    /* The rounded difference is exact if it gives both operands back. */
    const double difference = a - b;
    if (a - difference == b && difference + b == a) {
        ssi_exact_set(out, difference);
        return;
    }
    exact subtrahend;
    ssi_exact_set(out, a);
    ssi_exact_set(&subtrahend, b);
    ssi_exact_subtract(out, out, &subtrahend);
}

void ssi_exact_multiply(exact *out, const exact *a, const exact *b)
{
    if (a->sign == 0 || b->sign == 0) {
        out->sign = out->exponent = out->count = 0;
        return;
    }
    assert(a->count + b->count <= EXACT_LIMBS);
    uint32_t limbs[EXACT_LIMBS];
    for (int i = 0; i < a->count; ++i) {
        uint64_t carry = 0;
        for (int j = 0; j < b->count; ++j) {
            carry += (uint64_t)a->limb[i] * b->limb[j] + (i > 0 ? limbs[i + j] : 0);
            limbs[i + j] = (uint32_t)carry;
            carry >>= LIMB_BITS;
        }
        limbs[i + b->count] = (uint32_t)carry;
    }
    store(out, a->sign * b->sign, a->exponent + b->exponent, limbs, a->count + b->count);
}

void ssi_exact_minor(exact *out, const exact *a, const exact *b, const exact *c, const exact *d)
{
    exact left, right;
    ssi_exact_multiply(&left, a, b);
    ssi_exact_multiply(&right, c, d);
    ssi_exact_subtract(out, &left, &right);
}

void ssi_exact_dot(exact *out, const exact a[3], const exact b[3])
{
    exact sum, term;
    ssi_exact_multiply(&sum, &a[0], &b[0]);
    ssi_exact_multiply(&term, &a[1], &b[1]);
    ssi_exact_add(&sum, &sum, &term);
    ssi_exact_multiply(&term, &a[2], &b[2]);
    ssi_exact_add(out, &sum, &term);
}

void ssi_exact_cross(exact out[3], const exact a[3], const exact b[3])
{
    for (int k = 0; k < 3; ++k)
        ssi_exact_minor(&out[k], &a[after(k)], &b[before(k)], &a[before(k)], &b[after(k)]);
}

void ssi_exact_normal(exact out[3], const double a[3], const double b[3], const double c[3])
{
    exact u[3], v[3];
    for (int k = 0; k < 3; ++k) {
        ssi_exact_set_difference(&u[k], b[k], a[k]);
        ssi_exact_set_difference(&v[k], c[k], a[k]);
    }
    ssi_exact_cross(out, u, v);
}

/* The sign of a / b - (low + high) / 2. */
static int compare_with_middle(const exact *a, const exact *b, double low, double high)
{
    exact middle;
    ssi_exact_set_difference(&middle, low / 2, -high / 2);
    ssi_exact_multiply(&middle, &middle, b);
    ssi_exact_subtract(&middle, a, &middle);
    return middle.sign;
}

int ssi_exact_compare_quotient(const exact *a, const exact *b, double value)
{
    return compare_with_middle(a, b, value, value);
}

/* The value to a few units in the last place, over 2^(32 (exponent + count - 1)). */
static double leading_digits(const exact *a)
{
    double value = 0;
    for (int i = a->count > 3 ? a->count - 3 : 0; i < a->count; ++i)
        value = value * 0x1p-32 + a->limb[i];
    return a->sign * value;
}

double ssi_exact_quotient(const exact *a, const exact *b)
{
    double value = ldexp(leading_digits(a) / leading_digits(b),
                         LIMB_BITS * (a->exponent + a->count - b->exponent - b->count));
    if (fabs(value) < MESH_LEAST_COORDINATE / 2)
        return 0;
    while (compare_with_middle(a, b, value, nextafter(value, HUGE_VAL)) > 0)
        value = nextafter(value, HUGE_VAL);
    while (compare_with_middle(a, b, nextafter(value, -HUGE_VAL), value) <= 0)
        value = nextafter(value, -HUGE_VAL);
    return flush_coordinate(value);
}
