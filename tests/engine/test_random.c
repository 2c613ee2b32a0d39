/* Seeded random pairs. bench/stress runs many more. */
#include "tests/engine/expect.h"
#include "tests/engine/random_pairs.h"
#include "tests/support/suites.h"

enum {
    SEEDS = 25
};

static void check_seed(pair_family family, uint64_t seed, bool is_clear_cut)
{
    random_pair pair;
    roll_pair(family, seed, &pair);
    const verdict plain = judge_figures(&pair.surface[0], &pair.surface[1], pair.tolerance);
    const double scale_by = disguise_pair(seed, &pair);
    verdict disguised = judge_figures(&pair.surface[0], &pair.surface[1], pair.tolerance);
    disguised.shape.length /= scale_by;
    ck_assert_msg(!plain.fault[0] && !disguised.fault[0], "%s %d: %s%s", family_name(family), (int)seed,
                  plain.fault, disguised.fault);
    ck_assert_msg(!is_clear_cut || same_topology(&plain.shape, &disguised.shape, 1e-2),
                  "%s %d: changed by the disguise", family_name(family), (int)seed);
}

/* In the other families the gap is often near the tolerance, where more than one graph is right. */
START_TEST(promises_hold_in_any_form)
{
    for (uint64_t seed = 1; seed <= SEEDS; ++seed)
        check_seed((pair_family)_i, seed, _i == FAMILY_ALIGNED || _i == FAMILY_FREE);
}
END_TEST

START_TEST(hard_seeds_hold_too)
{
    static const struct {
        pair_family family;
        uint64_t seed;
    } HARD[] = {
        {FAMILY_ALIGNED, 65},    /* A pole at the corner of an open surface. */
        {FAMILY_ALIGNED, 214},   /* A sphere along the spike of a horn torus. */
        {FAMILY_ALIGNED, 1098},  /* A seam that grazes a border from outside. */
        {FAMILY_NUDGED, 65},     /* Uneven weights along a straight direction. */
        {FAMILY_NUDGED, 393},    /* An apex five tolerances from the other surface. */
        {FAMILY_NUDGED, 1234},   /* Two shallow lines between contacts. */
        {FAMILY_ALGEBRAIC, 102}, /* A curve that meets a tangent curve at 45 degrees. */
        {FAMILY_ALGEBRAIC, 318}, /* A closed tangent curve that crosses another. */
        {FAMILY_PERTURBED, 7},   /* A short arc between two nodes, in line with the curve before it. */
        {FAMILY_ADJOINING, 143}, /* A curve that crosses a border at a glancing angle. */
    };
    for (int i = 0; i < COUNT_OF(HARD); ++i)
        check_seed(HARD[i].family, HARD[i].seed,
                   HARD[i].family != FAMILY_ALGEBRAIC && HARD[i].family != FAMILY_PERTURBED);
}
END_TEST

/* A ripple of 1.3 tolerances over a whole area is neither an overlap nor a set of points. */
START_TEST(gap_that_hovers_at_the_tolerance_is_resolved_into_curves)
{
    random_pair pair;
    roll_pair(FAMILY_ADJOINING, 150, &pair);
    const verdict found = judge_figures(&pair.surface[0], &pair.surface[1], pair.tolerance);
    ck_assert_str_eq(found.fault, "");
    ck_assert_uint_gt(found.work.attempts, 1);
    ck_assert_int_eq(found.shape.touches, 0);
    ck_assert_int_eq(found.shape.components, 5);
}
END_TEST

Suite *random_suite(void)
{
    TCase *tests = tcase_create("random");
    tcase_add_loop_test(tests, promises_hold_in_any_form, 0, FAMILY_COUNT);
    tcase_add_test(tests, hard_seeds_hold_too);
    tcase_add_test(tests, gap_that_hovers_at_the_tolerance_is_resolved_into_curves);
    Suite *suite = suite_create("random");
    suite_add_tcase(suite, tests);
    return suite;
}
