/* ssi-bench-boolean: the solids of each STEP file less a moved copy of them. */
#include "bench/boolean/peer.h"
#include "bench/cover/common.h"
#include "cli/heap.h"
#include "ssi/boolean.h"
#include "ssi/builder.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Of the model's box, in each direction: a move that lines nothing up. */
static const double MOVE_SHARES[3] = {0.137, 0.0917, 0.1129};

/* Volumes that differ by more than this share are not of the same solid, and their times are not compared. */
static const double SAME_VOLUME = 1e-3;

typedef struct ratios {
    double log_sum, least;
    size_t count;
} ratios;

/* NULL on failure. */
static ssi_model *moved_copy(const ssi_model *model, double move[3], ssi_error *error)
{
    double low[3], high[3];
    ssi_model_box(model, low, high);
    ssi_placement placement = {{{0}}};
    for (int i = 0; i < 3; ++i) {
        placement.matrix[i][i] = 1;
        placement.matrix[i][3] = move[i] = MOVE_SHARES[i] * (high[i] - low[i]);
    }
    ssi_builder *builder = NULL;
    ssi_model *copy = NULL;
    if (ssi_builder_create(NULL, &builder, error) == SSI_OK &&
        ssi_builder_append(builder, model, &placement, NULL, error) == SSI_OK)
        ssi_builder_finish(builder, &copy, error);
    ssi_builder_free(builder);
    return copy;
}

static bool time_cut(const ssi_model *a, const ssi_model *b, cut_figures *figures, ssi_error *error)
{
    figures->seconds = HUGE_VAL;
    for (int run = 0; run < CUT_RUNS; ++run) {
        ssi_model *remainder = NULL;
        const double start = cover_seconds();
        if (ssi_boolean(a, b, SSI_BOOLEAN_CUT, NULL, &remainder, error) != SSI_OK)
            return false;
        figures->seconds = fmin(figures->seconds, cover_seconds() - start);
        if (run == 0)
            figures->volume = ssi_model_volume(remainder);
        ssi_model_free(remainder);
    }
    return true;
}

static void compare(const char *path, const double move[3], const cut_figures *own, ratios *all)
{
    cut_figures peer = {0, 0};
#ifdef SSI_BENCH_OPENCASCADE
    const bool answered = ssi_bench_opencascade_cut(path, move, &peer);
#else
    const bool answered = false;
    (void)path;
    (void)move;
#endif
    if (!answered)
        return;
    const double ratio = peer.seconds / own->seconds;
    printf(" %9.1f %12.7g", 1e3 * peer.seconds, peer.volume);
    if (fabs(peer.volume - own->volume) > SAME_VOLUME * own->volume)
        return;
    printf(" %7.1f", ratio);
    all->log_sum += log(ratio);
    all->least = fmin(all->least, ratio);
    ++all->count;
}

static bool race(const char *path, ratios *all)
{
    ssi_model *model = cover_read(path);
    if (!model)
        return false;
    double move[3];
    cut_figures own = {0, 0};
    ssi_error error;
    ssi_model *copy = moved_copy(model, move, &error);
    const bool done = copy && time_cut(model, copy, &own, &error);
    if (done) {
        printf("%-28.28s %6zu %8.2f %12.7g", cover_file_name(path), ssi_model_face_count(model),
               1e3 * own.seconds, own.volume);
        compare(path, move, &own, all);
        puts("");
    } else {
        fprintf(stderr, "%s: %s\n", path, error.message);
    }
    fflush(stdout);
    ssi_model_free(copy);
    ssi_model_free(model);
    return done;
}

int main(int argc, char **argv)
{
    if (argc < 2 || argv[1][0] == '-') {
        fputs("usage: ssi-bench-boolean STEP-FILE...\n", stderr);
        return 2;
    }
    ssi_keep_freed_memory();
    printf("%-28s %6s %8s %12s %9s %12s %7s\n", "model", "faces", "ms", "volume", "OCCT ms", "OCCT volume",
           "ratio");
    ratios all = {0, HUGE_VAL, 0};
    bool done = true;
    for (int i = 1; i < argc; ++i)
        done = race(argv[i], &all) && done;
    if (all.count > 0)
        printf("on %zu models with equal volumes: %.1f times as fast as OpenCASCADE (geometric mean), %.1f "
               "at least\n",
               all.count, exp(all.log_sum / (double)all.count), all.least);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
