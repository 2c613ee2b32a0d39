#include "bench/table.h"

#include <math.h>
#include <stdio.h>

/* Answers whose total lengths differ by more than this share are different answers, and get no ratios. */
static const double length_slack = 0.01;

/* In the ratio of deviations, anything below this share of the tolerance counts as that share. Otherwise
 * exact curves would compare round-off. */
static const double negligible_deviation = 1e-3;

static const char *const outcome_names[] = {
    [TRIAL_ANSWERED] = "answered",
    [TRIAL_FAILED] = "failed",
    [TRIAL_CRASHED] = "crashed",
    [TRIAL_TIMED_OUT] = "timed out",
};

void ssi_bench_print_heading(void)
{
    printf("%-14s %10s %6s %12s %9s %7s   %s\n", "", "ms", "curves", "length", "deviation", "points",
           "over ssi: time, deviation, points");
}

static bool is_comparable(const trial *entry, const trial *ours)
{
    const double length = ours->totals.length;
    return ours->outcome == TRIAL_ANSWERED && length > 0 &&
           fabs(entry->totals.length - length) <= length_slack * length;
}

static void compare(standing *library, const trial *entry, const trial *ours, double tolerance)
{
    const double least = negligible_deviation * tolerance;
    const double time = entry->seconds / ours->seconds;
    const double deviation = fmax(entry->totals.deviation, least) / fmax(ours->totals.deviation, least);
    const double points = (double)entry->totals.control_points / (double)ours->totals.control_points;
    ++library->compared;
    library->log_time_ratios += log(time);
    library->log_deviation_ratios += log(deviation);
    library->log_point_ratios += log(points);
    if (entry != ours)
        printf("   %8.2fx %9.2fx %7.2fx", time, deviation, points);
}

void ssi_bench_enter(standing *library, const trial *entry, const trial *ours, double tolerance)
{
    ++library->pairs;
    if (entry->outcome != TRIAL_ANSWERED) {
        printf("  %-12s %10s\n", library->name, outcome_names[entry->outcome]);
        return;
    }
    const curve_totals *totals = &entry->totals;
    ++library->answered;
    library->accurate += totals->deviation <= tolerance;
    printf("  %-12s %10.3f %6zu %12.6g %9.1e %7zu", library->name, 1e3 * entry->seconds, totals->curves,
           totals->length, totals->deviation, totals->control_points);
    if (is_comparable(entry, ours))
        compare(library, entry, ours, tolerance);
    else if (ours->outcome == TRIAL_ANSWERED && totals->length != ours->totals.length)
        fputs("   another answer", stdout);
    fputs("\n", stdout);
}

void ssi_bench_print_standings(const standing *libraries, size_t count)
{
    printf("\n%-12s %6s %9s %9s %9s   %s\n", "", "pairs", "answered", "accurate", "compared",
           "geometric mean over ssi: time, deviation, points");
    for (const standing *library = libraries; library < libraries + count; ++library) {
        const double compared = (double)library->compared;
        printf("%-12s %6zu %9zu %9zu %9zu", library->name, library->pairs, library->answered,
               library->accurate, library->compared);
        if (library->compared > 0)
            printf("   %8.2fx %9.2fx %7.2fx", exp(library->log_time_ratios / compared),
                   exp(library->log_deviation_ratios / compared), exp(library->log_point_ratios / compared));
        fputs("\n", stdout);
    }
}
