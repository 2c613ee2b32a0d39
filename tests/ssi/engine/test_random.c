/* Seeded random pairs. bench/stress runs many more. */
#include "tests/ssi/engine/expect.h"
#include "tests/ssi/engine/random_pairs.h"
#include "tests/support/rounds.h"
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
    for (uint64_t seed = 1; seed <= (uint64_t)rounds(SEEDS); ++seed)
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
        {FAMILY_NUDGED, 754},    /* A long border that passes a tiny cell beside a pole. */
        {FAMILY_NUDGED, 773},    /* A straight knot line that pierces a flat patch at a glancing angle. */

    };
    for (int i = 0; i < COUNT_OF(HARD); ++i)
        check_seed(HARD[i].family, HARD[i].seed,
                   HARD[i].family != FAMILY_ALGEBRAIC && HARD[i].family != FAMILY_PERTURBED);
}
END_TEST

/* Each of these is in a band where the graph may depend on the form, but must keep every promise in both. */
START_TEST(seeds_near_the_tolerance_hold)
{
    static const struct {
        pair_family family;
        uint64_t seed;
    } HARD[] = {
        {FAMILY_ADJOINING, 1893},  /* Shallow curves whose every seed is near a contact. */
        {FAMILY_ADJOINING, 6756},  /* A long run that ends by passing the other border. */
        {FAMILY_ADJOINING, 4258},  /* An overlap between borders that cross at 3e-5. */
        {FAMILY_ADJOINING, 43},    /* A run that changes from one border to another, ten tolerances away. */
        {FAMILY_ADJOINING, 716},   /* Two touches in one contact. */
        {FAMILY_ALGEBRAIC, 339},   /* Curves that end on the rim of a wide contact. */
        {FAMILY_ALGEBRAIC, 2815},  /* A tangent curve that comes home with a long span. */
        {FAMILY_ALGEBRAIC, 9249},  /* A straight curve from a junction to a corner. */
        {FAMILY_ALGEBRAIC, 10456}, /* An error that peaks between the probes. */
        {FAMILY_PERTURBED, 6913},  /* A loop that brushes a contact. */
        {FAMILY_ALGEBRAIC, 20961}, /* A tangent loop whose halves end side by side. */
        {FAMILY_PERTURBED, 20507}, /* Two branches that run close together. */
        {FAMILY_PERTURBED, 22067}, /* The two halves of a loop pass each other on the way to a contact. */
        {FAMILY_ADJOINING, 40348}, /* A curve that turns sharply just inside a border. */
        {FAMILY_ALIGNED, 41943},   /* A curve through the point where two borders are tangent. */
        {FAMILY_NUDGED, 440},      /* The spike of a horn torus along a sphere. */
        {FAMILY_ADJOINING, 52231}, /* A long run whose gap seems a power at two places. */
        {FAMILY_ADJOINING, 62546}, /* A run that ends on one border, just short of another. */
        {FAMILY_FREE, 62420},      /* A plain crossing of a nearly flat patch that has a pole. */
        {FAMILY_NUDGED, 5503},     /* A tangent circle that closes across two seams. */
        {FAMILY_NUDGED, 6328},     /* The spike of a horn torus through a cone. */
        {FAMILY_FREE, 100220},     /* Two poles at one point, with the surfaces a degree apart. */
    };
    for (int i = 0; i < COUNT_OF(HARD); ++i)
        check_seed(HARD[i].family, HARD[i].seed, false);
}
END_TEST

/* A tangent loop that touches a tangent line. */
START_TEST(tangent_loop_closes_on_a_junction)
{
    random_pair pair;
    roll_pair(FAMILY_ALGEBRAIC, 6112, &pair);
    const verdict found = judge_figures(&pair.surface[0], &pair.surface[1], pair.tolerance);
    ck_assert_str_eq(found.fault, "");
    ck_assert_int_eq(found.shape.loops, 1);
    ck_assert_int_eq(found.shape.ends, 2);
}
END_TEST

static void check_routes(pair_family family, uint64_t seed)
{
    random_pair pair;
    verdict found[2];
    roll_pair(family, seed, &pair);
    judge_both_routes(&pair.surface[0], &pair.surface[1], pair.tolerance, found);
    ck_assert_msg(!found[0].fault[0], "%s %d: %s", family_name(family), (int)seed, found[0].fault);
    ck_assert_msg(found[1].incomplete || !found[1].fault[0], "%s %d by mesh: %s", family_name(family),
                  (int)seed, found[1].fault);
}

START_TEST(each_route_holds_the_points_of_the_other)
{
    for (uint64_t seed = 1; seed <= 3; ++seed)
        check_routes((pair_family)_i, seed);
}
END_TEST

START_TEST(mesh_route_finds_borders_that_only_touch)
{
    check_routes(FAMILY_ALIGNED, 30432);
    check_routes(FAMILY_ALIGNED, 30459);
    check_routes(FAMILY_ADJOINING, 171);
}
END_TEST

START_TEST(mesh_route_owns_up_to_what_is_finer_than_its_triangles)
{
    check_routes(FAMILY_PERTURBED, 48); /* A curve that leaves just beside a corner. */
    check_routes(FAMILY_FREE, 45);      /* A small loop round an apex. */
}
END_TEST

/* A ripple of 1.3 tolerances over a whole area may be curves or overlaps, but covers every crossing and is no
 * scatter. */
START_TEST(gap_that_hovers_at_the_tolerance_gives_no_scatter)
{
    random_pair pair;
    roll_pair(FAMILY_ADJOINING, 150, &pair);
    const verdict found = judge_figures(&pair.surface[0], &pair.surface[1], pair.tolerance);
    ck_assert_str_eq(found.fault, "");

    ck_assert_int_eq(found.shape.touches, 0);
    ck_assert_int_le(found.shape.components, 5);
    ck_assert_double_gt(found.shape.length, 1);
}
END_TEST

Suite *random_suite(void)
{
    TCase *tests = tcase_create("random");
    tcase_add_loop_test(tests, promises_hold_in_any_form, 0, FAMILY_COUNT);
    tcase_add_test(tests, hard_seeds_hold_too);
    tcase_add_test(tests, tangent_loop_closes_on_a_junction);
    tcase_add_test(tests, seeds_near_the_tolerance_hold);
    tcase_add_loop_test(tests, each_route_holds_the_points_of_the_other, 0, FAMILY_COUNT);
    tcase_add_test(tests, mesh_route_finds_borders_that_only_touch);
    tcase_add_test(tests, mesh_route_owns_up_to_what_is_finer_than_its_triangles);
    tcase_add_test(tests, gap_that_hovers_at_the_tolerance_gives_no_scatter);
    Suite *suite = suite_create("random");
    suite_add_tcase(suite, tests);
    return suite;
}
