/* Every writer replaces its file whole or leaves it as it was, whichever step fails. */
#include "tests/faults/disk.h"
#include "tests/scenarios/scenario.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

static const struct {
    disk_step step;
    int code;
    size_t room;
} failures[] = {{DISK_WRITE, ENOSPC, 0},
                {DISK_WRITE, ENOSPC, 100},
                {DISK_SYNC, EIO, 0},
                {DISK_CLOSE, EDQUOT, 0},
                {DISK_RENAME, ENOSPC, 0}};

/* The one that would be opened next. */
static int free_descriptor(void)
{
    const int descriptor = open(".", O_RDONLY);
    ck_assert_int_eq(close(descriptor), 0);
    return descriptor;
}

static void expect_refusal(const scene *given, int code, int entries)
{
    const int descriptor = free_descriptor();
    outcome out;
    ck_assert_int_eq(scene_run(given, (ssi_options){0}, 0, &out), SSI_IO_ERROR);
    assert_contains(out.error.message, out.path);
    assert_contains(out.error.message, strerror(code));
    ck_assert_int_eq(ssi_scratch_entry_count(), entries);
    ck_assert_int_eq(free_descriptor(), descriptor);
}

static void check_writer(const scenario *plan)
{
    scene given;
    scene_begin(&given, plan, SMALL);
    outcome whole, out;
    ck_assert_int_eq(scene_run(&given, (ssi_options){0}, 0, &whole), SSI_OK);
    const uint64_t digest = outcome_digest(&whole);
    for (int i = 0; i < 2 * COUNT_OF(failures); ++i) {
        const bool replaces = i % 2;
        outcome_release(&whole);
        if (replaces)
            ssi_scratch_write_text(whole.path, "old");
        const int descriptor = free_descriptor();
        disk_fail(failures[i / 2].step, failures[i / 2].code, failures[i / 2].room);
        const ssi_status status = scene_run(&given, (ssi_options){0}, 0, &out);
        ck_assert_msg(status == SSI_IO_ERROR, "%s: %s", plan->name, ssi_status_name(status));
        assert_contains(out.error.message, out.path);
        assert_contains(out.error.message, strerror(failures[i / 2].code));
        ck_assert_int_eq(ssi_scratch_entry_count(), replaces);
        ck_assert_int_eq(free_descriptor(), descriptor);
        char text[8] = "old";
        if (replaces)
            ssi_scratch_read(out.path, text, sizeof text);
        ck_assert_str_eq(text, "old");
    }

    /* A signal that the host handles is no failure. */
    disk_fail(DISK_WRITE, EINTR, 100);
    ck_assert_int_eq(scene_run(&given, (ssi_options){0}, 0, &out), SSI_OK);
    ck_assert_uint_eq(outcome_digest(&out), digest);
    outcome_release(&out);

    ck_assert_int_eq(symlink("/dev/full", whole.path), 0);
    expect_refusal(&given, ENOSPC, 1);
    outcome_release(&whole);
    scene_end(&given);
}

START_TEST(no_failure_leaves_part_of_a_file)
{
    int writers = 0;
    for (size_t i = 0; i < scenario_count(); ++i)
        if (scenario_writes(scenario_at(i))) {
            check_writer(scenario_at(i));
            ++writers;
        }
    ck_assert_int_gt(writers, 0);
}
END_TEST

Suite *disk_suite(void)
{
    Suite *suite = suite_create("disk");
    tcase_add_test(ssi_scratch_case(suite, "disk"), no_failure_leaves_part_of_a_file);
    return suite;
}
