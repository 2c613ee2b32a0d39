/* The benchmark's report: a row for each library on each pair, then the ratios over all pairs. */
#ifndef SSI_BENCH_TABLE_H
#define SSI_BENCH_TABLE_H

#include "bench/harness/trial.h"

/* One library's record so far. Start with all but the name zero. */
typedef struct standing {
    const char *name;
    size_t pairs;
    size_t answered;
    size_t accurate; /* Answers that lie within the tolerance. */
    size_t compared; /* Answers with curves, of the same total length as ssi's. */
    double log_time_ratios;
    double log_deviation_ratios;
    double log_point_ratios;
} standing;

void ssi_bench_print_heading(void);

/* Prints a library's trial beside ssi's own on the same pair, and adds it to the library's standing. */
void ssi_bench_enter(standing *library, const trial *entry, const trial *ours, double tolerance);

void ssi_bench_print_standings(const standing *libraries, size_t count);

#endif
