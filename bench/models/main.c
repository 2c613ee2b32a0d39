/* ssi-bench-models: each model against a moved copy of itself, or assemblies of it at two sizes. */
#include "bench/harness/trial.h"
#include "bench/models/peer.h"
#include "cli/heap.h"
#include "ssi/builder.h"
#include "ssi/exchange.h"
#include "ssi/survey.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    CHORDS_PER_SPAN = 32,
    SMALL_ASSEMBLY = 1000 /* Faces. The large one has ten times the copies. */
};

/* Shares of the model's box, and a normal, that line up with nothing in it. */
static const double MOVE_SHARES[3] = {0.137, 0.0917, 0.1129};
static const double NORMAL[3] = {0.36, 0.48, 0.8};

typedef struct timing {
    double processor, wall; /* The best of each, in seconds. */
    double length;
    bool complete;
} timing;

/* Sums of logarithms, for geometric means. */
typedef struct ratio_sums {
    double peer, threads;
    size_t peer_count, count;
} ratio_sums;

static double spline_length(const ssi_spline *curve)
{
    double length = 0;
    double last[3];
    ssi_spline_evaluate(curve, curve->knots[0], last, NULL);
    for (size_t span = curve->degree; span < curve->count; ++span)
        for (int i = 1; i <= CHORDS_PER_SPAN && curve->knots[span + 1] > curve->knots[span]; ++i) {
            double next[3];
            ssi_spline_evaluate(curve,
                                curve->knots[span] +
                                    (curve->knots[span + 1] - curve->knots[span]) * i / CHORDS_PER_SPAN,
                                next, NULL);
            length += hypot(hypot(next[0] - last[0], next[1] - last[1]), next[2] - last[2]);
            memcpy(last, next, sizeof last);
        }
    return length;
}

static double survey_length(const ssi_survey *survey)
{
    double length = 0;
    for (size_t i = 0; survey && i < ssi_survey_pair_count(survey); ++i) {
        const ssi_result *result = ssi_survey_pair(survey, i)->result;
        for (size_t k = 0; k < ssi_result_curve_count(result); ++k)
            length += spline_length(&ssi_result_curve(result, k)->curve);
    }
    return length;
}

static timing time_clash(const ssi_model *a, const ssi_model *b, size_t threads, size_t repeat)
{
    const ssi_options options = {.size = sizeof options, .threads = threads};
    timing best = {HUGE_VAL, HUGE_VAL, 0, false};
    for (size_t run = 0; run < repeat; ++run) {
        ssi_survey *survey = NULL;
        const clock_t processor = clock();
        const double wall = ssi_bench_now();
        best.complete = ssi_survey_between(a, b, &options, &survey, NULL) == SSI_OK;
        best.wall = fmin(best.wall, ssi_bench_now() - wall);
        best.processor = fmin(best.processor, (double)(clock() - processor) / CLOCKS_PER_SEC);
        if (run == 0)
            best.length = survey_length(survey);
        ssi_survey_free(survey);
    }
    return best;
}

/* Copies of a model on a cubic lattice, close but not touching, and all moved alike. NULL on failure. */
static ssi_model *assemble(const ssi_model *model, size_t copies, const double move[3])
{
    double low[3];
    double high[3];
    ssi_model_box(model, low, high);
    const size_t side = (size_t)ceil(cbrt((double)copies));
    ssi_builder *builder = NULL;
    ssi_model *assembly = NULL;
    ssi_status status = ssi_builder_create(NULL, &builder, NULL);
    for (size_t i = 0; i < copies && status == SSI_OK; ++i) {
        const size_t cell[3] = {i % side, i / side % side, i / side / side};
        ssi_placement placement = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};
        for (int k = 0; k < 3; ++k)
            placement.matrix[k][3] = move[k] + 1.2 * (double)cell[k] * (high[k] - low[k]);
        status = ssi_builder_append(builder, model, &placement, NULL, NULL);
    }
    if (status == SSI_OK)
        (void)ssi_builder_finish(builder, &assembly, NULL);
    ssi_builder_free(builder);
    return assembly;
}

static void place_trial(const ssi_model *model, model_trial *task)
{
    double low[3];
    double high[3];
    ssi_model_box(model, low, high);
    for (int k = 0; k < 3; ++k) {
        task->move[k] = MOVE_SHARES[k] * (high[k] - low[k]);
        task->plane[k] = NORMAL[k];
        task->plane[3] -= NORMAL[k] * (0.48 * low[k] + 0.52 * high[k]);
    }
}

static void print_peer(const model_trial *task, const model_figures *own, ratio_sums *sums)
{
    model_figures peer = {0, 0, 0};
#ifdef SSI_BENCH_OPENCASCADE
    const bool answered = ssi_bench_opencascade_models(task, &peer);
#else
    const bool answered = false;
    (void)task;
#endif
    if (!answered)
        return;
    printf(" %9.2f %7.1f %11.6g %11.6g", 1e3 * peer.seconds, peer.seconds / own->seconds, peer.clash_length,
           peer.section_length);
    sums->peer += log(peer.seconds / own->seconds);
    ++sums->peer_count;
}

static bool race(const ssi_model *model, const model_trial *task, ratio_sums *sums)
{
    ssi_model *copy = assemble(model, 1, task->move);
    if (!copy)
        return false;
    const timing one = time_clash(model, copy, 1, task->repeat);
    const timing two = time_clash(model, copy, 2, task->repeat);
    ssi_survey *section = NULL;
    const bool complete =
        ssi_survey_sections(model, task->plane, 1, NULL, &section, NULL) == SSI_OK && one.complete;
    const model_figures own = {one.processor, one.length, survey_length(section)};
    const char *slash = strrchr(task->path, '/');
    printf("%-28.28s %6zu %9.2f %7.2f %11.6g %11.6g", slash ? slash + 1 : task->path,
           ssi_model_face_count(model), 1e3 * own.seconds, one.wall / two.wall, own.clash_length,
           own.section_length);
    print_peer(task, &own, sums);
    puts(complete ? "" : " incomplete");
    sums->threads += log(one.wall / two.wall);
    ++sums->count;
    ssi_survey_free(section);
    ssi_model_free(copy);
    return true;
}

static bool scale_up(const ssi_model *model, const model_trial *task)
{
    const size_t faces = ssi_model_face_count(model);
    const size_t few = (SMALL_ASSEMBLY + faces - 1) / faces;
    double seconds[2];
    for (int large = 0; large < 2; ++large) {
        const size_t copies = large ? 10 * few : few;
        ssi_model *a = assemble(model, copies, (const double[]){0, 0, 0});
        ssi_model *b = assemble(model, copies, task->move);
        const bool built = a && b;
        seconds[large] = built ? time_clash(a, b, 1, task->repeat).processor : 0;
        ssi_model_free(a);
        ssi_model_free(b);
        if (!built)
            return false;
    }
    printf("%s: %zu faces %.1f ms, %zu faces %.1f ms, ratio %.2f\n", task->path, few * faces,
           1e3 * seconds[0], 10 * few * faces, 1e3 * seconds[1], seconds[1] / seconds[0]);
    return true;
}

static bool run_file(model_trial task, bool scale, ratio_sums *sums)
{
    ssi_document *document = NULL;
    ssi_error error;
    if (ssi_document_read(task.path, NULL, &document, &error) != SSI_OK) {
        fprintf(stderr, "%s\n", error.message);
        return false;
    }
    const ssi_model *model = ssi_document_model(document);
    if (model)
        place_trial(model, &task);
    const bool done = model && (scale ? scale_up(model, &task) : race(model, &task, sums));
    if (!done)
        fprintf(stderr, "%s: %s\n", task.path, model ? "it could not be copied" : "it has no faces");
    ssi_document_free(document);
    fflush(stdout);
    return done;
}

int main(int argc, char **argv)
{
    size_t repeat = 3;
    bool scale = false;
    int first = 1;
    for (; first < argc && argv[first][0] == '-' && repeat > 0; ++first) {
        if (strcmp(argv[first], "--scale") == 0)
            scale = true;
        else
            repeat = strcmp(argv[first], "--repeat") == 0 && first + 1 < argc
                         ? strtoul(argv[++first], NULL, 10)
                         : 0;
    }
    if (first == argc || repeat == 0) {
        fputs("usage: ssi-bench-models [--repeat N] [--scale] STEP-OR-IGES-FILE...\n", stderr);
        return 2;
    }
    ssi_keep_freed_memory();
    if (!scale)
        printf("%-28s %6s %9s %7s %11s %11s %9s %7s %11s %11s\n", "model", "faces", "ms", "2 thr.", "clash",
               "section", "OCCT ms", "ratio", "OCCT clash", "OCCT sect.");
    ratio_sums sums = {0, 0, 0, 0};
    bool done = true;
    for (int i = first; i < argc; ++i)
        done &= run_file((model_trial){.path = argv[i], .repeat = repeat}, scale, &sums);
    if (sums.count > 0)
        printf("geometric mean: %.2f times as fast on two threads\n", exp(sums.threads / (double)sums.count));
    if (sums.peer_count > 0)
        printf("geometric mean: %.1f times as fast as OpenCASCADE on one\n",
               exp(sums.peer / (double)sums.peer_count));
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
