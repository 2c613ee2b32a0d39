#include "tests/cli/program.h"

#include "tests/support/json.h"
#include "tests/support/scratch.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

pid_t ssi_program_start(const char *arguments)
{
    char command[4096];
    ck_assert_int_lt(
        snprintf(command, sizeof command, "exec \"$0\" </dev/null >stdout 2>stderr %s", arguments),
        (int)sizeof command);
    const pid_t child = fork();
    if (child == 0) {
        /* The tests may run in the background, where signals are ignored. A sanitizer's report would end the
         * program with 1, which some tests expect, so it is given a status of its own. */
        (void)signal(SIGINT, SIG_DFL);
        (void)signal(SIGHUP, SIG_DFL);
        (void)signal(SIGPIPE, SIG_DFL);
        if (setenv("ASAN_OPTIONS", "exitcode=99", 0) == 0 && setenv("UBSAN_OPTIONS", "exitcode=99", 0) == 0)
            execl("/bin/sh", "sh", "-c", command, SSI_PROGRAM, (char *)NULL);
        _exit(127);
    }
    ck_assert_int_gt(child, 0);
    return child;
}

program_run ssi_program_wait(pid_t child)
{
    int status = 0;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    program_run run = {.status = WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status)};
    ssi_scratch_read("stdout", run.out, sizeof run.out);
    ssi_scratch_read("stderr", run.err, sizeof run.err);
    return run;
}

program_run ssi_program_expect(int status, const char *arguments)
{
    const program_run run = ssi_program_wait(ssi_program_start(arguments));
    ck_assert_msg(run.status == status, "ssi %s: status %d, not %d: %.1500s", arguments, run.status, status,
                  run.err);
    return run;
}

json_t *ssi_program_result(const char *arguments)
{
    char full[1024];
    (void)snprintf(full, sizeof full, "%s -o out.json", arguments);
    const program_run run = ssi_program_expect(0, full);
    ck_assert_str_eq(run.out, "");
    ck_assert_str_eq(run.err, "");
    return ssi_test_load_json("out.json");
}
