/* How the time and memory of reading grow: each sample at two sizes, ten times apart.
 * Usage: ssi-bench-inputs [WORD], for the samples whose names hold the word. */
#include "bench/inputs/samples.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    GROWTH = 10
};

typedef struct cost {
    double seconds, megabytes;
    double last_poll, longest_wait; /* Between two polls of the cancel hook. */
} cost;

static double processor_seconds(void)
{
    struct timespec now;
    (void)clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double peak_megabytes(void)
{
    struct rusage usage;
    (void)getrusage(RUSAGE_SELF, &usage);
    return (double)usage.ru_maxrss / 1024;
}

static bool note_poll(void *user)
{
    cost *spent = user;
    const double now = processor_seconds();
    if (now - spent->last_poll > spent->longest_wait)
        spent->longest_wait = now - spent->last_poll;
    spent->last_poll = now;
    return false;
}

static bool load(const sample *item, const char *path, cost *spent)
{
    const double start = processor_seconds(), before = peak_megabytes();
    *spent = (cost){.last_poll = start};
    const ssi_options options = {sizeof options, .cancel = note_poll, .user = spent};
    ssi_error error;
    size_t faces = 0;
    const bool loaded = ssi_sample_load(path, item->gap, &options, &faces, &error) == SSI_OK;
    (void)note_poll(spent);
    spent->seconds = spent->last_poll - start;
    spent->megabytes = peak_megabytes() - before;
    if (!loaded)
        (void)fprintf(stderr, "%s\n", error.message);
    return loaded;
}

/* Writing and reading each have a process, so that the peak memory is the reader's alone. */
static bool measure(const sample *item, const char *path, int count, cost *spent)
{
    int channel[2];
    if (pipe(channel) != 0)
        return false;
    bool done = true;
    for (int reading = 0; reading < 2 && done; ++reading) {
        const pid_t child = fork();
        if (child == 0)
            _exit(!(reading ? load(item, path, spent) && write(channel[1], spent, sizeof *spent) > 0
                            : ssi_sample_save(path, item->write, count)));
        int status = 1;
        done = child > 0 && waitpid(child, &status, 0) == child && status == 0;
    }
    done = done && read(channel[0], spent, sizeof *spent) == sizeof *spent;
    (void)close(channel[0]);
    (void)close(channel[1]);
    (void)remove(path);
    return done;
}

int main(int count, char **words)
{
    char folder[] = "/tmp/ssi-bench-XXXXXX";
    if (!mkdtemp(folder)) {
        perror(folder);
        return EXIT_FAILURE;
    }
    printf("| Sample | 10 n | Time, s | Over that at n | Memory, MB | Over that at n | Longest wait, ms "
           "|\n|---|--:|--:|--:|--:|--:|--:|\n");
    int status = EXIT_SUCCESS;
    for (size_t i = 0; ssi_sample(i); ++i) {
        const sample *item = ssi_sample(i);
        if (count > 1 && !strstr(item->name, words[1]))
            continue;
        char path[256];
        (void)snprintf(path, sizeof path, "%s/%s", folder, item->name);
        cost small, large;
        if (measure(item, path, item->count, &small) && measure(item, path, GROWTH * item->count, &large))
            printf("| `%s` | %d | %.2f | %.1f | %.0f | %.1f | %.0f |\n", item->name, GROWTH * item->count,
                   large.seconds, large.seconds / small.seconds, large.megabytes,
                   large.megabytes / small.megabytes, 1e3 * large.longest_wait);
        else
            status = EXIT_FAILURE;
        (void)fflush(stdout);
    }
    (void)remove(folder);
    return status;
}
