/* ssi-bench-blend: fillets the sharp edges of single solids, one at a time. */
#include "bench/blend/peer.h"
#include "bench/cover/common.h"
#include "cli/heap.h"
#include "ssi/blend.h"
#include "ssi/exchange.h"
#include "ssi/inspect.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    RUNS = 2,
    LENGTH_STEPS = 16
};

/* The radius is the lesser of these shares, of the model's box and of the edge's length. */
static const double BOX_SHARE = 0.005;
static const double LENGTH_SHARE = 0.1;

typedef struct tally {
    size_t edges, valid, peer_valid, both;
    double log_ratios;
    double seconds, peer_seconds; /* Where both are valid. */
    double longest_refusal;
} tally;

typedef struct settings {
    size_t most; /* Edges of each file. */
    bool alone;  /* Without the peer. */
    bool verbose;
    char scratch[32];
} settings;

typedef struct part {
    const char *name;
    ssi_model *model;
    peer_solid *peer;
    double volume, size;
} part;

static double distance(const double a[3], const double b[3])
{
    return hypot(hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
}

static double measure_edge(const ssi_spline *curve, double middle[3])
{
    const double low = curve->knots[curve->degree], high = curve->knots[curve->count];
    double points[2][3];
    double length = 0;
    for (int i = 0; i <= LENGTH_STEPS; ++i) {
        ssi_spline_evaluate(curve, low + (high - low) * i / LENGTH_STEPS, points[i % 2], NULL);
        length += i > 0 ? distance(points[0], points[1]) : 0;
    }
    ssi_spline_evaluate(curve, low + 0.43 * (high - low), middle, NULL);
    return length;
}

/* What is wrong with a result, or NULL. Its volume must not have moved the wrong way by more than it is
 * uncertain. */
static const char *find_fault(const settings *run, const part *input, size_t edge, const ssi_model *result)
{
    double looseness = 1e-9;
    for (size_t i = 0; i < ssi_model_edge_count(result); ++i)
        looseness = fmax(looseness, ssi_model_edge(result, i)->tolerance);
    const double gain = (ssi_model_volume(result) - input->volume) *
                        (ssi_edge_convexity(input->model, edge) == SSI_EDGE_CONVEX ? -1 : 1);
    if (gain < -looseness * input->size * input->size || gain > 0.1 * input->volume)
        return "the volume is wrong";
#ifdef SSI_BENCH_OPENCASCADE
    if (input->peer) {
        peer_solid *read = ssi_write_model(run->scratch, result, "result", NULL, NULL) == SSI_OK
                               ? ssi_bench_peer_read(run->scratch)
                               : NULL;
        const bool accepted = read != NULL;
        ssi_bench_peer_free(read);
        return accepted ? NULL : "OpenCASCADE rejects it";
    }
#endif
    (void)run;
    return NULL;
}

static void try_edge(const settings *run, const part *input, size_t edge, tally *counts)
{
    double middle[3];
    const ssi_blend_edge chosen = {
        edge, fmin(BOX_SHARE * input->size,
                   LENGTH_SHARE * measure_edge(&ssi_model_edge(input->model, edge)->curve, middle))};
    ssi_error error;
    const char *fault = NULL;
    double seconds = HUGE_VAL;
    for (int i = 0; i < RUNS && !fault; ++i) {
        ssi_model *result = NULL;
        const double start = cover_seconds();
        const ssi_status status = ssi_fillet_edges(input->model, &chosen, 1, NULL, &result, &error);
        seconds = fmin(seconds, cover_seconds() - start);
        fault = status != SSI_OK ? error.message : i == 0 ? find_fault(run, input, edge, result) : NULL;
        ssi_model_free(result);
    }
    double peer = -1;
#ifdef SSI_BENCH_OPENCASCADE
    peer = input->peer ? ssi_bench_peer_fillet(input->peer, middle, chosen.size) : peer;
#endif
    ++counts->edges;
    counts->valid += !fault;
    counts->peer_valid += peer >= 0;
    counts->longest_refusal = fmax(counts->longest_refusal, fault ? seconds : 0);
    if (fault && run->verbose)
        printf("  %s --radius %.9g --edge %.9g,%.9g,%.9g%s: %s\n", input->name, chosen.size, middle[0],
               middle[1], middle[2], peer >= 0 ? " (the peer succeeds)" : "", fault);
    if (fault || peer < 0)
        return;
    ++counts->both;
    counts->log_ratios += log(peer / seconds);
    counts->seconds += seconds;
    counts->peer_seconds += peer;
}

static bool is_sharp(const ssi_model *model, size_t edge)
{
    const ssi_convexity convexity = ssi_edge_convexity(model, edge);
    return convexity == SSI_EDGE_CONVEX || convexity == SSI_EDGE_CONCAVE;
}

/* Evenly spread, if there are more than are wanted. */
static void try_edges(const settings *run, part *input, tally *counts)
{
    double low[3], high[3];
    ssi_model_box(input->model, low, high);
    input->size = distance(low, high);
    input->volume = ssi_model_volume(input->model);
    size_t sharp = 0;
    for (size_t i = 0; i < ssi_model_edge_count(input->model); ++i)
        sharp += is_sharp(input->model, i);
    const size_t wanted = sharp < run->most ? sharp : run->most;
    for (size_t i = 0, credit = sharp / 2; i < ssi_model_edge_count(input->model); ++i) {
        credit += is_sharp(input->model, i) ? wanted : 0;
        if (wanted > 0 && credit >= sharp) {
            credit -= sharp;
            try_edge(run, input, i, counts);
        }
    }
}

static void print_row(const char *name, const tally *now, const tally *before)
{
    const double both = (double)(now->both - before->both);
    printf("%-36.36s %6zu %6zu", name, now->edges - before->edges, now->valid - before->valid);
    if (both > 0)
        printf(" %6zu %8.3f %8.3f %6.1f", now->peer_valid - before->peer_valid,
               1e3 * (now->seconds - before->seconds) / both,
               1e3 * (now->peer_seconds - before->peer_seconds) / both,
               exp((now->log_ratios - before->log_ratios) / both));
    puts("");
    fflush(stdout);
}

/* Passes over a file that either side does not read as one valid solid. */
static void try_file(const settings *run, const char *path, tally *counts)
{
    part input = {cover_file_name(path), .model = cover_read(path)};
    bool usable = input.model && ssi_model_solid_count(input.model) == 1 &&
                  ssi_model_check(input.model, NULL) == SSI_OK &&
                  ssi_model_shell_count(input.model) == ssi_model_solid(input.model, 0)->shell_count;
#ifdef SSI_BENCH_OPENCASCADE
    input.peer = usable && !run->alone ? ssi_bench_peer_read(path) : NULL;
    usable = usable && (run->alone || input.peer);
#endif
    const tally before = *counts;
    if (usable) {
        try_edges(run, &input, counts);
        print_row(input.name, counts, &before);
    }
#ifdef SSI_BENCH_OPENCASCADE
    ssi_bench_peer_free(input.peer);
#endif
    ssi_model_free(input.model);
}

int main(int argc, char **argv)
{
    settings run = {.most = (size_t)-1};
    int first = 1;
    for (; first < argc && argv[first][0] == '-'; ++first) {
        if (strcmp(argv[first], "--most") == 0 && first + 1 < argc)
            run.most = strtoul(argv[++first], NULL, 10);
        else if (strcmp(argv[first], "--alone") == 0)
            run.alone = true;
        else if (strcmp(argv[first], "--verbose") == 0)
            run.verbose = true;
        else
            first = argc;
    }
    if (first >= argc) {
        fputs("usage: ssi-bench-blend [--most EDGES] [--alone] [--verbose] STEP-FILE...\n", stderr);
        return 2;
    }
    (void)snprintf(run.scratch, sizeof run.scratch, "blend-%ld.step", (long)getpid());
    ssi_keep_freed_memory();
    printf("%-36s %6s %6s %6s %8s %8s %6s\n", "model", "edges", "valid", "OCCT", "ms", "OCCT ms", "ratio");
    tally counts = {0};
    for (int i = first; i < argc; ++i)
        try_file(&run, argv[i], &counts);
    print_row("all", &counts, &(tally){0});
    printf("the longest refusal took %.3f s\n", counts.longest_refusal);
    (void)remove(run.scratch);
    return EXIT_SUCCESS;
}
