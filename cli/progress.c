#include "cli/progress.h"

#include "cli/exit.h"
#include "cli/signals.h"
#include "cli/system.h"

#include <math.h>

/* In seconds. A short command shows nothing. */
static const double FIRST_DELAY = 0.5, INTERVAL = 0.1;

/* The seconds go on where the share does not. */
static void show(progress_line *line)
{
    const double now = ssi_cli_seconds();
    if (!line->activity || now < line->next_time)
        return;
    line->next_time = now + INTERVAL;
    char text[64];
    const int width = snprintf(text, sizeof text, "ssi: %.0f s, %s, %.0f%% (Ctrl-C stops)",
                               floor(now - line->start_time), line->activity, floor(100 * line->share));
    line->width = width > line->width ? width : line->width;
    fprintf(stderr, "\r%-*s", line->width, text);
}

static void erase(progress_line *line)
{
    if (line->width > 0)
        fprintf(stderr, "\r%*s\r", line->width, "");
    line->width = 0;
}

static void note_progress(void *user, double fraction)
{
    progress_line *line = user;
    line->share = ((double)line->step + fraction) / (double)line->step_count;
    show(line);
}

static bool show_and_poll(void *user)
{
    show(user);
    return ssi_cli_stop_requested(NULL);
}

static void warn(void *user, const char *message)
{
    erase(user);
    (void)ssi_cli_complain(STATUS_DONE, "warning: %s", message);
}

progress_line ssi_cli_progress_line(void)
{
    const double now = ssi_cli_seconds();
    return (progress_line){.start_time = now, .next_time = now + FIRST_DELAY, .step_count = 1};
}

void ssi_cli_progress_attach(progress_line *line, ssi_options *options)
{
    options->user = line;
    options->warn = warn;
    if (ssi_cli_is_terminal(stderr)) {
        options->progress = note_progress;
        options->cancel = show_and_poll;
    }
}

void ssi_cli_progress_begin(const ssi_options *options, const char *activity)
{
    progress_line *line = options->user;
    line->activity = activity;
    line->share = 0;
    line->step = 0;
    line->step_count = 1;
    if (!activity)
        erase(line);
}

void ssi_cli_progress_step(const ssi_options *options, size_t step, size_t step_count)
{
    progress_line *line = options->user;
    line->step = step;
    line->step_count = step_count;
    if (options->progress)
        note_progress(line, 0);
}
