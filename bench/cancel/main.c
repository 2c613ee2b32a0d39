/* How soon cancelling takes effect, on the large form of each scenario or on the caller's files.
 *
 * A request that comes just after a poll waits for the next one, and then for the call to clean up. The first
 * is the longest stretch without a poll, from the start of the call to its return. The second is measured by
 * cancelling at a few even shares of the run. Both are in the thread's processor time. */
#include "tests/scenarios/scenario.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum {
    CANCELLED_RUNS = 3
};

static const double GOAL = 0.05; /* In seconds. */

typedef struct stopwatch {
    double start, last;
    double longest;
    double deadline; /* After the start. */
    size_t polls;
    bool cancelled;
} stopwatch;

static double thread_seconds(void)
{
    struct timespec now = {0, 0};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static bool note_poll(void *user)
{
    stopwatch *watch = user;
    if (!watch->cancelled) {
        const double now = thread_seconds();
        watch->longest = fmax(watch->longest, now - watch->last);
        watch->last = now;
        watch->cancelled = now - watch->start > watch->deadline;
        ++watch->polls;
    }
    return watch->cancelled;
}

typedef struct timing {
    ssi_status status;
    size_t polls;
    double whole, longest;
    double tail; /* From the last poll, or the one that cancelled, to the return. */
} timing;

static timing time_run(const scene *given, double deadline)
{
    const double start = thread_seconds();
    stopwatch watch = {.start = start, .last = start, .deadline = deadline};
    outcome out;
    const ssi_status status = scene_run(given, (ssi_options){.cancel = note_poll, .user = &watch}, 0, &out);
    const double end = thread_seconds();
    outcome_release(&out);
    return (timing){status, watch.polls, end - start, fmax(watch.longest, end - watch.last),
                    end - watch.last};
}

/* Prints a row, and returns the longest wait. */
static double measure(const scene *given, const char *name)
{
    const timing full = time_run(given, HUGE_VAL);
    double leaving = 0;
    for (int i = 0; i < CANCELLED_RUNS; ++i) {
        const timing cut = time_run(given, full.whole * (i + 0.5) / CANCELLED_RUNS);
        leaving = cut.status == SSI_CANCELLED ? fmax(leaving, cut.tail) : leaving;
    }
    const double wait = fmax(full.longest, leaving);
    printf("%-44s %9.0f %9zu %8.1f %8.1f  %s%s\n", name, 1e3 * full.whole, full.polls, 1e3 * full.longest,
           1e3 * leaving, full.status == SSI_OK ? "" : ssi_status_name(full.status),
           wait > GOAL ? " LATE" : "");
    (void)fflush(stdout);
    return wait;
}

static double measure_scenarios(const char *word)
{
    double worst = 0;
    for (size_t i = 0; i < scenario_count(); ++i) {
        if (!strstr(scenario_at(i)->name, word))
            continue;
        scene given;
        scene_begin(&given, scenario_at(i), LARGE);
        worst = fmax(worst, measure(&given, given.plan->name));
        scene_end(&given);
    }
    return worst;
}

static double measure_file(const char *path)
{
    double worst = 0;
    scene given;
    scenario plan;
    for (size_t i = 0; scene_begin_on_file(&given, &plan, path, i); ++i) {
        char name[64];
        (void)snprintf(name, sizeof name, "%.30s: %s", strrchr(path, '/') + 1, plan.name);
        worst = fmax(worst, measure(&given, name));
        scene_end(&given);
    }
    return worst;
}

int main(int count, char **words)
{
    char folder[] = "/tmp/ssi-bench-XXXXXX";
    if ((count > 1 && words[1][0] == '-') || !mkdtemp(folder) || chdir(folder) != 0) {
        fputs("Usage: ssi-bench-cancel [PART OF A SCENARIO'S NAME | ABSOLUTE PATH OF A FILE]...\n", stderr);
        return EXIT_FAILURE;
    }
    printf("%-44s %9s %9s %8s %8s\n", "", "whole ms", "polls", "gap ms", "exit ms");
    double worst = count > 1 ? 0 : measure_scenarios("");
    for (int i = 1; i < count; ++i)
        worst = fmax(worst, words[i][0] == '/' ? measure_file(words[i]) : measure_scenarios(words[i]));
    printf("The longest wait is %.1f ms.\n", 1e3 * worst);
    return rmdir(folder) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
