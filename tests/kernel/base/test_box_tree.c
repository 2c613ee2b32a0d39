/* The tree of boxes, against trying every pair. */
#include "kernel/base/box_tree.h"
#include "tests/support/suites.h"

enum {
    MOST_BOXES = 150
};

static const size_t COUNTS[] = {0, 1, 2, 3, 40, MOST_BOXES};

typedef struct visit_counts {
    unsigned char of[MOST_BOXES][MOST_BOXES];
    size_t row;
} visit_counts;

static bool count_pair(void *user, size_t first, size_t second)
{
    ++((visit_counts *)user)->of[first][second];
    return true;
}

static bool count_item(void *user, size_t item)
{
    return count_pair(user, ((visit_counts *)user)->row, item);
}

/* On a coarse lattice, so that many boxes touch or coincide. */
static box3 lattice_box(size_t i)
{
    const vec3 low = {(double)(i * 7 % 11), (double)(i * i % 5), (double)(i % 3)};
    return (box3){low, add(low, (vec3){(double)(i % 4), 1, 0})};
}

START_TEST(each_search_visits_what_meets_once)
{
    const size_t count = COUNTS[_i];
    box3 boxes[MOST_BOXES];
    for (size_t i = 0; i < count; ++i)
        boxes[i] = lattice_box(i);
    arena memory = ssi_arena_create(NULL);
    box_tree tree;
    visit_counts own = {0};
    visit_counts both = {0};
    visit_counts found = {0};
    ck_assert(ssi_box_tree_build(&memory, boxes, count, &tree));
    ck_assert(ssi_box_tree_own_pairs(&tree, count_pair, &own));
    ck_assert(ssi_box_tree_pairs(&tree, &tree, count_pair, &both));
    for (found.row = 0; found.row < count; ++found.row)
        ck_assert(ssi_box_tree_find(&tree, boxes[found.row], count_item, &found));
    size_t wrong = 0;
    for (size_t i = 0; i < count; ++i)
        for (size_t j = 0; j < count; ++j) {
            const bool meet = boxes_within(boxes[i], boxes[j], 0);
            wrong += own.of[i][j] != (meet && i < j) || both.of[i][j] != meet || found.of[i][j] != meet;
        }
    ck_assert_uint_eq(wrong, 0);
    ssi_arena_release(&memory);
}
END_TEST

Suite *box_tree_suite(void)
{
    Suite *suite = suite_create("box_tree");
    TCase *cases = tcase_create("box_tree");
    tcase_add_loop_test(cases, each_search_visits_what_meets_once, 0, sizeof COUNTS / sizeof *COUNTS);
    suite_add_tcase(suite, cases);
    return suite;
}
