/* A file is replaced whole or left as it was. */
#include "exchange/output.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    NOBODY = 65534
};

static ssi_status write_text(const char *path, const char *text, ssi_error *error)
{
    byte_buffer contents = {0};
    ssi_buffer_print(&contents, "%s", text);
    const ssi_status status = ssi_output_write(path, &contents, error);
    ssi_buffer_release(&contents);
    return status;
}

static void assert_holds(const char *path, const char *expected)
{
    char text[64];
    ssi_scratch_read(path, text, sizeof text);
    ck_assert_str_eq(text, expected);
}

static mode_t mode_of(const char *path)
{
    struct stat status;
    ck_assert_int_eq(lstat(path, &status), 0);
    return status.st_mode;
}

START_TEST(a_new_file_follows_the_umask_and_an_old_one_keeps_its_mode)
{
    const mode_t previous = umask(027);
    ck_assert_int_eq(write_text("out", "a longer text", NULL), SSI_OK);
    umask(previous);
    ck_assert_uint_eq(mode_of("out") & 0777, 0640);
    ck_assert_int_eq(chmod("out", 0604), 0);
    ck_assert_int_eq(write_text("out", "new", NULL), SSI_OK);
    ck_assert_uint_eq(mode_of("out") & 0777, 0604);
    assert_holds("out", "new");
    ck_assert_int_eq(ssi_scratch_entry_count(), 1);
}
END_TEST

START_TEST(a_failed_write_leaves_the_old_file_and_no_other)
{
    static char large[1 << 20];
    memset(large, 'x', sizeof large - 1);
    ssi_scratch_write_text("out", "old");
    struct rlimit usual;
    ck_assert_int_eq(getrlimit(RLIMIT_FSIZE, &usual), 0);
    ck_assert(signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    ck_assert_int_eq(setrlimit(RLIMIT_FSIZE, &(struct rlimit){sizeof large / 2, usual.rlim_max}), 0);
    ssi_error error;
    const ssi_status status = write_text("out", large, &error);
    ck_assert_int_eq(setrlimit(RLIMIT_FSIZE, &usual), 0);
    ck_assert_int_eq(status, SSI_IO_ERROR);
    ck_assert_str_eq(error.message, "cannot write: File too large");
    assert_holds("out", "old");
    ck_assert_int_eq(ssi_scratch_entry_count(), 1);
}
END_TEST

START_TEST(contents_that_ran_out_of_memory_are_not_written)
{
    ck_assert_int_eq(ssi_output_write("out", &(byte_buffer){.failed = true}, NULL), SSI_NO_MEMORY);
    ck_assert_int_eq(ssi_scratch_entry_count(), 0);
}
END_TEST

START_TEST(links_are_followed_and_kept)
{
    ck_assert_int_eq(mkdir("folder", 0700), 0);
    ck_assert_int_eq(symlink("folder/second", "first"), 0);
    ck_assert_int_eq(symlink("target", "folder/second"), 0);
    ck_assert_int_eq(write_text("first", "created", NULL), SSI_OK);
    assert_holds("folder/target", "created");
    ck_assert_int_eq(write_text("first", "replaced", NULL), SSI_OK);
    assert_holds("folder/target", "replaced");
    ck_assert(S_ISLNK(mode_of("first")) && S_ISLNK(mode_of("folder/second")));
}
END_TEST

START_TEST(a_pipe_is_written_in_place)
{
    ck_assert_int_eq(mkfifo("pipe", 0600), 0);
    const int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    ck_assert_int_ge(reader, 0);
    ck_assert_int_eq(write_text("pipe", "through", NULL), SSI_OK);
    char text[16] = "";
    ck_assert_int_eq(read(reader, text, sizeof text - 1), 7);
    ck_assert_str_eq(text, "through");
    ck_assert(S_ISFIFO(mode_of("pipe")));
    close(reader);
}
END_TEST

START_TEST(an_open_descriptor_is_appended_to)
{
    ssi_scratch_write_text("log", "before ");
    const int descriptor = open("log", O_WRONLY | O_APPEND);
    ck_assert_int_ge(descriptor, 0);
    char path[32];
    (void)snprintf(path, sizeof path, "/dev/fd/%d", descriptor);
    ck_assert_int_eq(write_text(path, "after", NULL), SSI_OK);
    close(descriptor);
    assert_holds("log", "before after");
}
END_TEST

/* Root may write anywhere, so it acts as another user, to whom it gives the folder. */
static void become_ordinary_user(void)
{
    if (getuid() != 0)
        return;
    ck_assert_int_eq(chown(".", NOBODY, NOBODY), 0);
    ck_assert_int_eq(setegid(NOBODY), 0);
    ck_assert_int_eq(seteuid(NOBODY), 0);
}

START_TEST(what_is_read_only_is_left_alone)
{
    become_ordinary_user();
    ssi_error error;
    ssi_scratch_write_text("locked", "old");
    ssi_scratch_write_text("open", "old");
    ck_assert_int_eq(chmod("locked", 0444), 0);
    ck_assert_int_eq(write_text("locked", "new", &error), SSI_IO_ERROR);
    ck_assert_str_eq(error.message, "cannot write: Permission denied");
    ck_assert_int_eq(chmod(".", 0555), 0);
    ck_assert_int_eq(write_text("fresh", "new", &error), SSI_IO_ERROR);
    ck_assert_str_eq(error.message, "cannot write: Permission denied");
    ck_assert_int_eq(write_text("open", "new", &error), SSI_IO_ERROR);
    ck_assert_str_eq(error.message, "cannot make its replacement in the same folder: Permission denied");
    ck_assert_int_eq(chmod(".", 0700), 0);
    assert_holds("locked", "old");
    assert_holds("open", "old");
    ck_assert_int_eq(ssi_scratch_entry_count(), 2);
    ck_assert(seteuid(getuid()) == 0 && setegid(getgid()) == 0);
}
END_TEST

START_TEST(a_replaced_file_keeps_its_owner)
{
    const uid_t user = getuid() == 0 ? NOBODY : getuid();
    const gid_t group = getuid() == 0 ? NOBODY : getgid();
    ssi_scratch_write_text("out", "old");
    ck_assert_int_eq(chown("out", user, group), 0);
    ck_assert_int_eq(write_text("out", "new", NULL), SSI_OK);
    struct stat status;
    ck_assert_int_eq(stat("out", &status), 0);
    ck_assert(status.st_uid == user && status.st_gid == group);
}
END_TEST

typedef struct slow_reader {
    int descriptor;
    size_t polls, received;
} slow_reader;

static void drain(slow_reader *reader)
{
    char block[4096];
    for (ssize_t size = 0; (size = read(reader->descriptor, block, sizeof block)) > 0;)
        reader->received += (size_t)size;
}

/* At every second poll, so that the writer finds the pipe full in between. */
static bool drain_at_times(void *user)
{
    slow_reader *reader = user;
    if (reader->polls++ % 2 == 0)
        drain(reader);
    return false;
}

START_TEST(a_pipe_that_does_not_block_gets_everything)
{
    static char large[200000];
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    ck_assert(fcntl(ends[0], F_SETFL, O_NONBLOCK) == 0 && fcntl(ends[1], F_SETFL, O_NONBLOCK) == 0);
    slow_reader reader = {ends[0], 0, 0};
    watch hook =
        ssi_watch(&(ssi_options){.size = sizeof(ssi_options), .cancel = drain_at_times, .user = &reader});
    char path[32];
    (void)snprintf(path, sizeof path, "/dev/fd/%d", ends[1]);
    ck_assert_int_eq(ssi_output_write(path, &(byte_buffer){large, sizeof large, .hook = &hook}, NULL),
                     SSI_OK);
    drain(&reader);
    ck_assert_uint_eq(reader.received, sizeof large);
    close(ends[0]);
    close(ends[1]);
}
END_TEST

START_TEST(impossible_targets_are_explained)
{
    ssi_error error;
    ck_assert_int_eq(write_text("absent/out", "text", &error), SSI_IO_ERROR);
    assert_contains(error.message, "No such file");
    ck_assert_int_eq(write_text(".", "text", &error), SSI_IO_ERROR);
    assert_contains(error.message, "Is a directory");
    ck_assert_int_eq(symlink("loop", "loop"), 0);
    ck_assert_int_eq(write_text("loop", "text", &error), SSI_IO_ERROR);
    assert_contains(error.message, "symbolic links");
}
END_TEST

Suite *output_suite(void)
{
    Suite *suite = suite_create("output");
    TCase *tests = ssi_scratch_case(suite, "output");
    tcase_add_test(tests, a_new_file_follows_the_umask_and_an_old_one_keeps_its_mode);
    tcase_add_test(tests, a_failed_write_leaves_the_old_file_and_no_other);
    tcase_add_test(tests, contents_that_ran_out_of_memory_are_not_written);
    tcase_add_test(tests, links_are_followed_and_kept);
    tcase_add_test(tests, a_pipe_is_written_in_place);
    tcase_add_test(tests, an_open_descriptor_is_appended_to);
    tcase_add_test(tests, what_is_read_only_is_left_alone);
    tcase_add_test(tests, a_replaced_file_keeps_its_owner);
    tcase_add_test(tests, a_pipe_that_does_not_block_gets_everything);
    tcase_add_test(tests, impossible_targets_are_explained);
    return suite;
}
