#include "cli/progress.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

/* In seconds. A short call shows nothing. */
static const double FIRST_DELAY = 0.5, INTERVAL = 0.1;

double ssi_cli_seconds(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void show(void *user, double fraction)
{
    progress_line *line = user;
    const double now = ssi_cli_seconds();
    if (now < line->next_time)
        return;
    line->next_time = now + INTERVAL;
    line->shown = true;
    fprintf(stderr, "\rssi: %3.0f%% (Ctrl-C stops)",
            100 * ((double)line->step + fraction) / (double)line->step_count);
}

void ssi_cli_progress_begin(progress_line *line, ssi_options *options)
{
    if (!isatty(STDERR_FILENO))
        return;
    *line = (progress_line){.next_time = ssi_cli_seconds() + FIRST_DELAY, .step_count = 1};
    options->progress = show;
    options->user = line;
}

void ssi_cli_progress_step(const ssi_options *options, size_t step, size_t step_count)
{
    progress_line *line = options->user;
    if (!line)
        return;
    line->step = step;
    line->step_count = step_count;
    show(line, 0);
}

void ssi_cli_progress_end(ssi_options *options)
{
    const progress_line *line = options->user;
    if (line && line->shown)
        fprintf(stderr, "\r%30s\r", "");
    options->progress = NULL;
    options->user = NULL;
}
