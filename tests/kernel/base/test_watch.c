#include "kernel/base/options.h"
#include "kernel/base/sort.h"
#include "tests/support/ration.h"
#include "tests/support/suites.h"

enum {
    COUNT = 100003, /* A prime, so that multiples run through every remainder. */
    STRIDE = 7919
};

static bool cancel_at_zero(void *user)
{
    int *left = user;
    return (*left)-- == 0;
}

static int compare_numbers(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

START_TEST(stays_cancelled_after_the_hook_says_so_once)
{
    int left = 1;
    watch hook = ssi_watch(&(ssi_options){sizeof(ssi_options), .cancel = cancel_at_zero, .user = &left});
    size_t steps = 0;
    while (watch_goes_on(&hook, 1))
        ++steps;
    ck_assert_uint_gt(steps, 1000);
    ck_assert(!watch_goes_on(&hook, 0) && !ssi_watch_poll(&hook));
    ck_assert_int_eq(left, -1);
    ck_assert_int_eq(watch_status(&hook, SSI_OK), SSI_CANCELLED);
    ck_assert(watch_goes_on(NULL, 1));
}
END_TEST

START_TEST(sorts_or_stops_without_losing_an_item)
{
    static int numbers[COUNT];
    bool sorted = false;
    for (int polls = 0; !sorted; ++polls) {
        for (int i = 0; i < COUNT; ++i)
            numbers[i] = i * STRIDE % COUNT;
        int left = polls;
        watch hook = ssi_watch(&(ssi_options){sizeof(ssi_options), .cancel = cancel_at_zero, .user = &left});
        sorted = ssi_sort(&hook, numbers, COUNT, sizeof *numbers, compare_numbers);
        ck_assert(sorted == (left >= 0) && (!sorted || polls > 4));
        ck_assert(sorted || ssi_sort(NULL, numbers, COUNT, sizeof *numbers, compare_numbers));
        int placed = 0;
        while (placed < COUNT && numbers[placed] == placed)
            ++placed;
        ck_assert_int_eq(placed, COUNT);
    }
}
END_TEST

/* Records of ints: the key, the place before the sort, and padding. The longest outgrow the sort's buffer. */
START_TEST(sorts_stably_without_memory)
{
    static int records[COUNT];
    const int width = (const int[]){2, 3, 25, 1100}[_i], count = COUNT / width;
    for (int i = 0; i < count; ++i) {
        int *record = records + (ptrdiff_t)i * width;
        record[0] = i * STRIDE % COUNT % 7;
        record[1] = record[width - 1] = i;
    }
    ration supply;
    ssi_ration_begin(&supply, 0);
    watch starved = ssi_watch(OPTIONS_FOR(&supply.allocator));
    ck_assert(ssi_sort(&starved, records, (size_t)count, (size_t)width * sizeof(int), compare_numbers));
    int faults = 0;
    for (const int *at = records + width; at < records + (ptrdiff_t)count * width; at += width) {
        const int *before = at - width;
        faults += at[0] != at[1] * STRIDE % COUNT % 7 || at[width - 1] != at[1];
        faults += before[0] != at[0] ? before[0] > at[0] : before[1] >= at[1];
    }
    ck_assert_int_eq(faults, 0);
}
END_TEST

Suite *watch_suite(void)
{
    Suite *suite = suite_create("watch");
    TCase *tests = tcase_create("watch");
    tcase_add_test(tests, stays_cancelled_after_the_hook_says_so_once);
    tcase_add_test(tests, sorts_or_stops_without_losing_an_item);
    tcase_add_loop_test(tests, sorts_stably_without_memory, 0, 4);
    suite_add_tcase(suite, tests);
    return suite;
}
