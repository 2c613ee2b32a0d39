#include "bench/harness/trial.h"

#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    MEASURING_ALLOWANCE = 60 /* Seconds, on top of the limit, for the run whose curves are measured. */
};

double ssi_bench_now(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static trial time_and_measure(contender_run *run, const bench_pair *pair, size_t repeat, unsigned limit)
{
    trial result = {.outcome = TRIAL_FAILED, .seconds = INFINITY};
    double seconds = 0;
    for (size_t i = 0; i < repeat; ++i) {
        alarm(limit);
        if (!run(pair, NULL, &seconds))
            return result;
        result.seconds = fmin(result.seconds, seconds);
    }
    alarm(limit + MEASURING_ALLOWANCE);
    curve_meter *meter = ssi_bench_meter_create(pair->nurbs[0], pair->nurbs[1]);
    if (meter && run(pair, meter, &seconds)) {
        result.outcome = TRIAL_ANSWERED;
        result.totals = ssi_bench_meter_totals(meter);
    }
    ssi_bench_meter_free(meter);
    return result;
}

/* Peers print diagnostics of their own, and a crash is an outcome here, not a reason for a core file. */
static void quieten_child(void)
{
    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (nowhere >= 0) {
        dup2(nowhere, STDOUT_FILENO);
        dup2(nowhere, STDERR_FILENO);
    }
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    (void)signal(SIGALRM, SIG_DFL);
}

static trial collect(pid_t child, int channel)
{
    trial result;
    const bool answered = read(channel, &result, sizeof result) == (ssize_t)sizeof result;
    int status = 0;
    const bool timed_out =
        waitpid(child, &status, 0) == child && WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM;
    return answered ? result : (trial){.outcome = timed_out ? TRIAL_TIMED_OUT : TRIAL_CRASHED};
}

trial ssi_bench_try(contender_run *run, const bench_pair *pair, size_t repeat, unsigned limit)
{
    int channel[2];
    if (pipe(channel) != 0)
        return (trial){.outcome = TRIAL_FAILED};
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        quieten_child();
        const trial result = time_and_measure(run, pair, repeat, limit);
        _exit(write(channel[1], &result, sizeof result) != (ssize_t)sizeof result);
    }
    close(channel[1]);
    const trial result = child > 0 ? collect(child, channel[0]) : (trial){.outcome = TRIAL_FAILED};
    close(channel[0]);
    return result;
}
