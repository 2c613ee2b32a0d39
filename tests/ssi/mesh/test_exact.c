/* Exact numbers, predicates, the rounding of nodes, and the culls. */
#include "ssi/mesh/cull.h"
#include "ssi/mesh/node.h"
#include "tests/ssi/engine/figure.h"
#include "tests/support/suites.h"

START_TEST(sums_and_products_lose_nothing)
{
    /* (a + b)(a - b) - a a = -b b, across the whole range of coordinates. */
    exact a, b, sum, difference, left;
    ssi_exact_set(&a, -0x1.23456789abcdfp160);
    ssi_exact_set(&b, 0x1.8p-190);
    ssi_exact_add(&sum, &a, &b);
    ssi_exact_subtract(&difference, &a, &b);
    ssi_exact_minor(&left, &sum, &difference, &a, &a);
    ck_assert_int_eq(ssi_exact_compare_quotient(&left, &b, -0x1.8p-190), 0);
}
END_TEST

START_TEST(quotients_round_as_division_does)
{
    dice rng = {1};
    for (int i = 0; i < 1000; ++i) {
        const double x = ldexp(roll_between(&rng, -1, 1), roll_below(&rng, 80) - 40),
                     y = roll_between(&rng, 1e-9, 1e3);
        exact a, b;
        ssi_exact_set(&a, x);
        ssi_exact_set(&b, y);
        ck_assert_double_eq(ssi_exact_quotient(&a, &b), x / y);
    }
}
END_TEST

/* Plain floating point gets many of these wrong. */
START_TEST(orientation_is_right_within_a_few_units_of_a_line)
{
    const double q[3] = {12, 12, 0}, r[3] = {24, 24, 0}, above[3] = {17.3, 17.3, 0.1};
    for (int i = 0; i < 32; ++i) {
        for (int j = 0; j < 32; ++j) {
            const double p[3] = {0.5 + i * 0x1p-53, 0.5 + j * 0x1p-53, 0};
            ck_assert_int_eq(ssi_orient_2d(p, q, r, 2), sign_of(j - i));
            ck_assert_int_eq(ssi_orient_3d(p, q, r, above), sign_of(j - i));
            ck_assert_int_eq(ssi_side_of_equation((const double[]){-0.3, 0.3, 0.7, 0}, p), sign_of(j - i));
        }
    }
}
END_TEST

/* The edge from vertex 3 to vertex 4 passes through triangle 0 at an ever shallower angle, far from the
 * origin. The fast rounding must agree with the exact one, or one place could have two nodes. */
START_TEST(nodes_are_correctly_rounded)
{
    dice rng = {2};
    for (int i = 0; i < 3000; ++i) {
        double points[15];
        const vec3 centre = scale(roll_direction(&rng), i % 2 ? 5000 : 0);
        for (int k = 0; k < 3; ++k)
            vec3_store(add(centre, roll_direction(&rng)), points + 3 * k);
        const vec3 lift = scale(triangle_normal(points, points + 3, points + 6), pow(0.1, i % 17));
        vec3_store(add(vec3_load(points), lift), points + 9);
        vec3_store(sub(vec3_load(points + 3), lift), points + 12);
        if (ssi_orient_3d(points, points + 3, points + 6, points + 9) *
                ssi_orient_3d(points, points + 3, points + 6, points + 12) >=
            0)
            continue;
        const mesh_scene scene = {.mesh = {{5, points, 1, (const uint32_t[]){0, 1, 2}, NULL}}};
        const node_name name = {{3, 4, 0}, NODE_PIERCE, 0};
        const mesh_node node = ssi_node_locate(&scene, name);
        exact_point place;
        ssi_node_exactly(&scene, &(mesh_node){.name = name}, &place);
        for (int k = 0; k < 3; ++k)
            ck_assert_double_eq(node.xyz[k], ssi_exact_quotient(&place.at[k], &place.at[3]));
    }
}
END_TEST

enum {
    BOX_COUNT = 300
};

static void count_pair(void *user, uint32_t a, uint32_t b)
{
    ++((unsigned char(*)[BOX_COUNT])user)[a][b];
}

/* Even boxes on a lattice, so that many just touch; or boxes graded over six decades. */
static void roll_boxes(dice *rng, bool graded, cull_box *boxes)
{
    const cull_frame space = cull_frame_of((box3){{0, 0, 0}, {12, 12, 12}});
    for (uint32_t i = 0; i < BOX_COUNT; ++i) {
        const double size = graded ? pow(0.1, roll_below(rng, 6)) : 1;
        const vec3 low = scale((vec3){roll_below(rng, 10), roll_below(rng, 10), roll_below(rng, 10)}, size);
        boxes[i] =
            cull_box_of(&space, (box3){low, add_scaled(low, size, (vec3){roll_below(rng, 3), 1, 2})}, i);
    }
}

START_TEST(each_cull_visits_each_meeting_pair_once)
{
    const bool self = _i / 3 % 2;
    dice rng = {3};
    cull_box boxes[2][BOX_COUNT];
    roll_boxes(&rng, _i >= 6, boxes[0]);
    roll_boxes(&rng, _i >= 6, boxes[1]);
    cull_list lists[2] = {{boxes[0], BOX_COUNT, BOX_COUNT}, {boxes[1], BOX_COUNT, BOX_COUNT}};
    unsigned char visits[BOX_COUNT][BOX_COUNT] = {{0}};
    workspace work = ssi_work_create(NULL);
    ssi_cull_pairs(&work, &lists[0], self ? NULL : &lists[1], (cull_method)(_i % 3),
                   (cull_visitor){count_pair, visits});
    ck_assert_int_eq(ssi_work_release(&work), SSI_OK);
    int meeting = 0, wrong = 0;
    for (int i = 0; i < BOX_COUNT * BOX_COUNT; ++i) {
        const cull_box *a = &boxes[0][i / BOX_COUNT], *b = &boxes[!self][i % BOX_COUNT];
        const int wanted = a != b && cull_boxes_meet(a, b);
        meeting += wanted;
        wrong += visits[a->id][b->id] + (self ? visits[b->id][a->id] : 0) != wanted;
    }
    ck_assert_int_gt(meeting, BOX_COUNT);
    ck_assert_int_eq(wrong, 0);
}
END_TEST

Suite *exact_suite(void)
{
    TCase *tests = tcase_create("exact");
    tcase_add_test(tests, sums_and_products_lose_nothing);
    tcase_add_test(tests, quotients_round_as_division_does);
    tcase_add_test(tests, orientation_is_right_within_a_few_units_of_a_line);
    tcase_add_test(tests, nodes_are_correctly_rounded);
    tcase_add_loop_test(tests, each_cull_visits_each_meeting_pair_once, 0, 12);
    Suite *suite = suite_create("exact");
    suite_add_tcase(suite, tests);
    return suite;
}
