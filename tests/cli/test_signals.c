/* Stopping the program. Each test waits for an event and not for a time, so one that fails hangs. */
#include "tests/cli/program.h"
#include "tests/support/samples.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

/* It writes some megabytes, far more than a pipe holds. */
#define LONG_OUTPUT "section " EXAMPLE("ball.json") " --plane 0,0,1,0 --step 0.001 --count 1000"

static const int stops[] = {SIGINT, SIGTERM, SIGHUP};

static void stop(pid_t child, int number)
{
    ck_assert_int_eq(kill(child, number), 0);
    const program_run run = ssi_program_wait(child);
    ck_assert_int_eq(run.status, -number);
    ck_assert_str_eq(run.err, "ssi: interrupted\n");
}

/* Opening a named pipe waits until the program has opened it too, by when it is catching signals. */
START_TEST(a_signal_stops_the_work_and_leaves_the_old_output_whole)
{
    ssi_scratch_write_text("out.json", "old");
    ck_assert_int_eq(mkfifo("in.json", 0600), 0);
    const pid_t child = ssi_program_start("intersect in.json --repeat 1e15 -o out.json");
    ssi_scratch_write_text("in.json", SURFACES(BALL ", " TABLE(3)));
    stop(child, stops[_i]);
    char text[16];
    ssi_scratch_read("out.json", text, sizeof text);
    ck_assert_str_eq(text, "old");
    ck_assert_int_eq(ssi_scratch_entry_count(), 4); /* With stdout and stderr. */
}
END_TEST

START_TEST(a_signal_ends_a_wait_for_input)
{
    ck_assert_int_eq(mkfifo("in.json", 0600), 0);
    const pid_t child = ssi_program_start("info in.json");
    const int silent = open("in.json", O_WRONLY);
    stop(child, SIGTERM);
    ck_assert_int_eq(close(silent), 0);
}
END_TEST

/* Starts a program that writes to a pipe, and reads one byte. Returns the reading end. */
static int read_the_start(const char *arguments, pid_t *child)
{
    ck_assert_int_eq(mkfifo("pipe", 0600), 0);
    *child = ssi_program_start(arguments);
    const int reader = open("pipe", O_RDONLY);
    char first = 0;
    ck_assert_int_eq(read(reader, &first, 1), 1);
    return reader;
}

static const char *const to_a_pipe[] = {LONG_OUTPUT " >pipe", LONG_OUTPUT " -o - >pipe",
                                        LONG_OUTPUT " -o pipe"};

START_TEST(a_signal_ends_a_wait_for_the_reader)
{
    pid_t child = 0;
    const int reader = read_the_start(to_a_pipe[_i], &child);
    stop(child, SIGTERM);
    ck_assert_int_eq(close(reader), 0);
}
END_TEST

START_TEST(a_reader_that_leaves_ends_the_program_in_silence)
{
    pid_t child = 0;
    ck_assert_int_eq(close(read_the_start(to_a_pipe[0], &child)), 0);
    const program_run run = ssi_program_wait(child);
    ck_assert_int_eq(run.status, -SIGPIPE);
    ck_assert_str_eq(run.err, "");
}
END_TEST

/* timeout(1), for one, sends its signal twice. The program may finish first, and then the file is whole. */
START_TEST(signals_during_the_write_leave_no_other_file)
{
    ck_assert_int_eq(mkdir("folder", 0700), 0);
    const int watcher = inotify_init();
    ck_assert_int_ge(inotify_add_watch(watcher, "folder", IN_CREATE | IN_MODIFY), 0);
    const pid_t child = ssi_program_start(LONG_OUTPUT " -o folder/out.json");
    char event[sizeof(struct inotify_event) + NAME_MAX + 1];
    ck_assert_int_gt(read(watcher, event, sizeof event), 0);
    ck_assert(kill(child, SIGTERM) == 0 && kill(child, SIGINT) == 0 && kill(child, SIGTERM) == 0);
    const int status = ssi_program_wait(child).status;
    ck_assert(status == 0 || status == -SIGTERM || status == -SIGINT);
    if (status == 0 || access("folder/out.json", F_OK) == 0) {
        json_t *whole = json_load_file("folder/out.json", 0, NULL);
        ck_assert_uint_eq(json_array_size(json_object_get(whole, "pairs")), 1000);
        json_decref(whole);
        ck_assert_int_eq(unlink("folder/out.json"), 0);
    }
    ck_assert_msg(rmdir("folder") == 0, "a temporary file is left");
    ck_assert_int_eq(close(watcher), 0);
}
END_TEST

START_TEST(a_terminal_shows_progress_until_ctrl_c)
{
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    ck_assert(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
    char arguments[1024], shown[64] = "";
    (void)snprintf(arguments, sizeof arguments, "intersect %s %s --repeat 4000000000 2>%s",
                   EXAMPLE("block.json"), EXAMPLE("ball.json"), ptsname(terminal));
    const pid_t child = ssi_program_start(arguments);
    ck_assert_int_gt(read(terminal, shown, sizeof shown - 1), 0);
    ck_assert_int_eq(kill(child, SIGINT), 0);
    ck_assert_int_eq(ssi_program_wait(child).status, -SIGINT);
    assert_contains(shown, "% (Ctrl-C stops)");
    ck_assert_int_eq(close(terminal), 0);
}
END_TEST

Suite *signals_suite(void)
{
    Suite *suite = suite_create("signals");
    TCase *tests = ssi_scratch_case(suite, "signals");
    tcase_add_loop_test(tests, a_signal_stops_the_work_and_leaves_the_old_output_whole, 0, COUNT_OF(stops));
    tcase_add_test(tests, a_signal_ends_a_wait_for_input);
    tcase_add_loop_test(tests, a_signal_ends_a_wait_for_the_reader, 0, COUNT_OF(to_a_pipe));
    tcase_add_test(tests, a_reader_that_leaves_ends_the_program_in_silence);
    tcase_add_test(tests, signals_during_the_write_leave_no_other_file);
    tcase_add_test(tests, a_terminal_shows_progress_until_ctrl_c);
    return suite;
}
