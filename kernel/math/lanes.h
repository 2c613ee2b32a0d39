/* Four doubles that are worked on at once, and the means to compile a hot function for wider instructions.
 * With SSI_PORTABLE, or a compiler without vector types, all of it is plain C. */
#ifndef SSI_KERNEL_MATH_LANES_H
#define SSI_KERNEL_MATH_LANES_H

#include "kernel/math/vector.h"

/* Marks a function that is compiled twice, the second time with AVX and FMA. The loader picks one when the
 * program starts, before the thread sanitiser is ready for it. */
#if !defined(SSI_PORTABLE) && defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) &&              \
    !defined(__clang__) && !defined(__SANITIZE_THREAD__) && !defined(__FMA__)
#define DISPATCHED __attribute__((target_clones("default", "fma")))
#else
#define DISPATCHED
#endif

/* For a function that must be compiled into its caller: for the caller's constants, or its instructions. */
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define SPECIALISED static inline __attribute__((always_inline))
#else
#define SPECIALISED static inline
#endif

/* Before a loop with few, constant turns. GCC would otherwise vectorise across the loop, with a shuffle for
 * each value, and not across the four values of a point. */
#if defined(__GNUC__) && !defined(__clang__) && defined(__OPTIMIZE__) && !defined(SSI_PORTABLE)
#define UNROLLED _Pragma("GCC unroll 12")
#else
#define UNROLLED
#endif

enum {
    LANE_COUNT = 4
};

#if defined(__GNUC__) && !defined(SSI_PORTABLE)

/* Macros, because a function could not pass these alike with and without AVX. */
typedef double lanes __attribute__((vector_size(32), aligned(8), may_alias));
typedef long long lane_bits __attribute__((vector_size(32), aligned(8)));

#define LANE(a, i) (a)[i]
#define lanes_of(a, b, c, d) ((lanes){a, b, c, d})
#define lanes_load(address) (*(const lanes *)(const void *)(address))
#define lanes_store(address, a) (*(lanes *)(void *)(address) = (a))
#define lanes_add(a, b) ((a) + (b))
#define lanes_sub(a, b) ((a) - (b))
#define lanes_mul(a, b) ((a) * (b))
#define lanes_scale(a, k) ((a) * (k))
#define lanes_abs(a) ((lanes)((lane_bits)(a)&0x7fffffffffffffffLL))

#else

#include <string.h>

typedef struct lanes {
    double lane[LANE_COUNT];
} lanes;

#define LANE(a, i) (a).lane[i]

static inline lanes lanes_of(double a, double b, double c, double d)
{
    return (lanes){{a, b, c, d}};
}

static inline lanes lanes_load(const void *address)
{
    lanes a;
    memcpy(&a, address, sizeof a);
    return a;
}

static inline void lanes_store(void *address, lanes a)
{
    memcpy(address, &a, sizeof a);
}

static inline lanes lanes_mul(lanes a, lanes b)
{
    return lanes_of(a.lane[0] * b.lane[0], a.lane[1] * b.lane[1], a.lane[2] * b.lane[2],
                    a.lane[3] * b.lane[3]);
}

static inline lanes lanes_add(lanes a, lanes b)
{
    return lanes_of(a.lane[0] + b.lane[0], a.lane[1] + b.lane[1], a.lane[2] + b.lane[2],
                    a.lane[3] + b.lane[3]);
}

static inline lanes lanes_sub(lanes a, lanes b)
{
    return lanes_of(a.lane[0] - b.lane[0], a.lane[1] - b.lane[1], a.lane[2] - b.lane[2],
                    a.lane[3] - b.lane[3]);
}

static inline lanes lanes_scale(lanes a, double k)
{
    return lanes_mul(a, lanes_of(k, k, k, k));
}

static inline lanes lanes_abs(lanes a)
{
    return lanes_of(fabs(a.lane[0]), fabs(a.lane[1]), fabs(a.lane[2]), fabs(a.lane[3]));
}

#endif

/* A zero that the compiler cannot see. GCC would clear a lane with a form of vmovq that Valgrind 3.19 lacks.
 */
SPECIALISED double hidden_zero(void)
{
    double zero = 0;
#if !defined(SSI_PORTABLE) && defined(__x86_64__) && defined(__GNUC__)
    __asm__("" : "+x"(zero));
#endif
    return zero;
}

#define lanes_of_three(a, b, c) lanes_of(a, b, c, hidden_zero())
#define lanes_all(k) lanes_of(k, k, k, k)
#define lanes_zero() lanes_all(0.0)
#define lanes_add_product(sum, a, b) lanes_add(sum, lanes_mul(a, b))
#define lanes_add_scaled(sum, k, a) lanes_add(sum, lanes_scale(a, k))

/* These take variables, as they use their arguments more than once. */
#define lanes_sum(a) ((LANE(a, 0) + LANE(a, 2)) + (LANE(a, 1) + LANE(a, 3)))
#define lanes_of_vec3(a) lanes_of_three((a).x, (a).y, (a).z)
#define lanes_vec3(a) ((vec3){LANE(a, 0), LANE(a, 1), LANE(a, 2)})
#define lanes_each(function, a, b)                                                                           \
    lanes_of(function(LANE(a, 0), LANE(b, 0)), function(LANE(a, 1), LANE(b, 1)),                             \
             function(LANE(a, 2), LANE(b, 2)), function(LANE(a, 3), LANE(b, 3)))
#define lanes_min(a, b) lanes_each(lesser, a, b)
#define lanes_max(a, b) lanes_each(greater, a, b)

#endif
