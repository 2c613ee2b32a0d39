/* What must hold for any two solids. SSI_SEEDS in the environment asks for more seeds. */
#include "tests/modeling/boolean/audit.h"
#include "tests/support/rounds.h"
#include "tests/support/suites.h"

#include <stdlib.h>

enum {
    ROUNDED_SEED = 57, /* An end of one edge is moved by round-off, which must count in its tolerance. */
    DEFAULT_SEEDS = 24,
    CHAIN_STEPS = 3
};

/* Aligned pairs in which a curve branches off an edge that lies in the other solid's face. */
static const uint64_t BRANCHING_SEEDS[] = {18, 52, 94, 166};

static void check_pair(uint64_t seed, bool aligned)
{
    ssi_model *a = random_solid(&seed, aligned), *b = random_solid(&seed, aligned);
    const double common = check_volumes_add_up(a, b);
    ck_assert_double_ge(common, 0);
    ck_assert_double_le(common, lesser(ssi_model_volume(a), ssi_model_volume(b)) * (1 + 1e-6));
    ssi_model_free(a);
    ssi_model_free(b);
}

START_TEST(volumes_add_up_in_general_position)
{
    check_pair((uint64_t)_i, false);
}
END_TEST

START_TEST(volumes_add_up_when_aligned)
{
    check_pair((uint64_t)_i, true);
}
END_TEST

START_TEST(volumes_add_up_where_curves_branch_off_edges)
{
    check_pair(BRANCHING_SEEDS[_i], true);
}
END_TEST

START_TEST(the_common_volume_does_not_depend_on_the_frame)
{
    uint64_t seed = 1000 + (uint64_t)_i;
    ssi_model *solids[2];
    for (int i = 0; i < 2; ++i)
        solids[i] = random_solid(&seed, true);
    const double common = combined_volume(solids[0], solids[1], SSI_BOOLEAN_COMMON);
    for (int i = 0; i < 2; ++i)
        solids[i] = moved(turned(solids[i], (vec3){1, 2, 3}, _i + 1), (vec3){500, -20, 3});
    ck_assert_double_eq_tol(combined_volume(solids[1], solids[0], SSI_BOOLEAN_COMMON), common, 1e-5);
    ssi_model_free(solids[0]);
    ssi_model_free(solids[1]);
}
END_TEST

/* The second operand is the very same solid, and then one that differs from it by round-off. */
START_TEST(a_solid_less_itself_is_empty_and_with_itself_is_itself)
{
    for (int round = 0; round < 2; ++round) {
        uint64_t seeds[2] = {2000 + (uint64_t)_i, 2000 + (uint64_t)_i};
        ssi_model *a = random_solid(&seeds[0], false), *b = random_solid(&seeds[1], false);
        if (round)
            b = turned(turned(b, (vec3){3, 1, 2}, 1), (vec3){3, 1, 2}, -1);
        ssi_model *none = combine(a, b, SSI_BOOLEAN_CUT), *same = combine(a, b, SSI_BOOLEAN_UNION);
        ck_assert_uint_eq(ssi_model_face_count(none), 0);
        ck_assert_uint_eq(ssi_model_face_count(same), ssi_model_face_count(a));
        ck_assert_uint_eq(ssi_model_edge_count(same), ssi_model_edge_count(a));
        ck_assert_double_eq_tol(ssi_model_volume(same), ssi_model_volume(a), 1e-9);
        ssi_model_free(none);
        ssi_model_free(same);
        ssi_model_free(a);
        ssi_model_free(b);
    }
}
END_TEST

START_TEST(what_was_cut_out_fits_back_in)
{
    uint64_t seed = 3000 + (uint64_t)_i;
    ssi_model *a = random_solid(&seed, _i % 2), *b = random_solid(&seed, _i % 2);
    ssi_model *rest = combine(a, b, SSI_BOOLEAN_CUT), *part = combine(a, b, SSI_BOOLEAN_COMMON);
    ck_assert_double_eq_tol(combined_volume(rest, part, SSI_BOOLEAN_UNION), ssi_model_volume(a), 1e-5);
    ck_assert_double_eq(combined_volume(rest, b, SSI_BOOLEAN_COMMON), 0);
    ssi_model_free(rest);
    ssi_model_free(part);
    ssi_model_free(a);
    ssi_model_free(b);
}
END_TEST

START_TEST(results_serve_as_operands)
{
    uint64_t seed = 4000 + (uint64_t)_i;
    ssi_model *work = random_solid(&seed, _i % 2);
    for (int step = 0; step < CHAIN_STEPS; ++step) {
        ssi_model *tool = random_solid(&seed, _i % 2);
        const double common = combined_volume(work, tool, SSI_BOOLEAN_COMMON);
        ssi_model *next = combine(work, tool, step % 2 ? SSI_BOOLEAN_CUT : SSI_BOOLEAN_UNION);
        ck_assert_double_eq_tol(ssi_model_volume(next),
                                ssi_model_volume(work) - common + (step % 2 ? 0 : ssi_model_volume(tool)),
                                1e-5);
        ssi_model_free(tool);
        ssi_model_free(work);
        work = next;
    }
    ssi_model_free(work);
}
END_TEST

Suite *properties_suite(void)
{
    const char *asked = getenv("SSI_SEEDS");
    const int seeds = asked ? (int)strtol(asked, NULL, 10) : rounds(DEFAULT_SEEDS);
    Suite *suite = suite_create("properties");
    TCase *tests = tcase_create("properties");
    tcase_add_loop_test(tests, volumes_add_up_in_general_position, 0, seeds);
    tcase_add_loop_test(tests, volumes_add_up_when_aligned, 0, 2 * seeds);
    tcase_add_loop_test(tests, volumes_add_up_where_curves_branch_off_edges, 0,
                        sizeof BRANCHING_SEEDS / sizeof BRANCHING_SEEDS[0]);
    tcase_add_loop_test(tests, the_common_volume_does_not_depend_on_the_frame, 0, seeds);
    tcase_add_loop_test(tests, the_common_volume_does_not_depend_on_the_frame, ROUNDED_SEED,
                        ROUNDED_SEED + 1);
    tcase_add_loop_test(tests, a_solid_less_itself_is_empty_and_with_itself_is_itself, 0, seeds);
    tcase_add_loop_test(tests, what_was_cut_out_fits_back_in, 0, seeds);
    tcase_add_loop_test(tests, results_serve_as_operands, 0, seeds / 2);
    suite_add_tcase(suite, tests);
    return suite;
}
