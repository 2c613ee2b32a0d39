/* ssi-bench-meshes [NAME...]: times the examples on one thread, and fails if a goal is missed. */
#include "bench/meshes/contender.h"
#include "bench/meshes/examples.h"
#include "cli/heap.h"
#include "kernel/base/options.h"
#include "ssi/mesh/chains.h"

#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* The goals. Ten times the triangles may take a little more than ten times as long, as they leave the cache.
 */
static const double LEAST_MEAN_SPEED_UP = 5;
static const double MOST_GROWTH = 15;
static const double MOST_BYTES_PER_TRIANGLE = 200;
static const double LENGTH_AGREEMENT = 1e-8;

enum {
    REPEATS = 3
};

typedef struct heap_gauge {
    size_t live, peak;
} heap_gauge;

typedef struct gauged_block {
    alignas(max_align_t) size_t bytes;
} gauged_block;

static void *allocate_gauged(void *user, size_t bytes)
{
    heap_gauge *heap = user;
    gauged_block *block = malloc(sizeof *block + bytes);
    if (!block)
        return NULL;
    block->bytes = bytes;
    heap->live += bytes;
    heap->peak = heap->live > heap->peak ? heap->live : heap->peak;
    return block + 1;
}

static void release_gauged(void *user, void *items)
{
    gauged_block *block = (gauged_block *)items - 1;
    ((heap_gauge *)user)->live -= block->bytes;
    free(block);
}

/* The time and the memory include making both meshes from their arrays, and the result. */
static mesh_run run_once(ssi_mesh *const given[2], cull_method method)
{
    heap_gauge heap = {0, 0};
    const ssi_allocator allocator = {allocate_gauged, release_gauged, &heap};
    const ssi_options options = {.size = sizeof options, .allocator = &allocator};
    ssi_mesh *a = NULL, *b = NULL;
    ssi_result *result = NULL;
    ssi_error error;
    const clock_t start = clock();
    if (ssi_mesh_create(ssi_mesh_triangles(given[0]), OPTIONS_FOR(&allocator), &a, &error) != SSI_OK ||
        ssi_mesh_create(ssi_mesh_triangles(given[1]), OPTIONS_FOR(&allocator), &b, &error) != SSI_OK ||
        ssi_mesh_intersect_by(a, b, method, &options, &result, &error) != SSI_OK) {
        fprintf(stderr, "ssi-bench-meshes: %s\n", error.message);
        exit(EXIT_FAILURE);
    }
    mesh_run run = {.seconds = (double)(clock() - start) / CLOCKS_PER_SEC,
                    .peak_bytes = heap.peak,
                    .polylines = ssi_result_curve_count(result)};
    for (size_t i = 0; i < run.polylines; ++i) {
        const ssi_spline *line = &ssi_result_curve(result, i)->curve;
        run.segments += line->count - 1;
        for (size_t k = 1; k < line->count; ++k)
            run.length += distance(vec3_load(line->points + 3 * k - 3), vec3_load(line->points + 3 * k));
    }
    ssi_result_free(result);
    ssi_mesh_free(a);
    ssi_mesh_free(b);
    return run;
}

static mesh_run run_best(ssi_mesh *const given[2], cull_method method)
{
    mesh_run best = run_once(given, method);
    for (int i = 1; i < REPEATS; ++i)
        best.seconds = lesser(best.seconds, run_once(given, method).seconds);
    return best;
}

static double triangles_in(ssi_mesh *const pair[2])
{
    return (double)(ssi_mesh_triangles(pair[0])->triangle_count +
                    ssi_mesh_triangles(pair[1])->triangle_count);
}

typedef struct scoreboard {
    double log_speed_ups;
    int raced, missed;
} scoreboard;

/* Prints CGAL's two columns. */
static void race(ssi_mesh *const pair[2], const mesh_run *own, scoreboard *score)
{
#ifdef SSI_BENCH_CGAL
    const mesh_run peer =
        ssi_bench_cgal_meshes(ssi_mesh_triangles(pair[0]), ssi_mesh_triangles(pair[1]), REPEATS);
#else
    const mesh_run peer = {.seconds = 0};
    (void)pair;
#endif
    if (peer.seconds == 0) {
        printf(" %8s %8s\n", "-", "-");
        return;
    }
    const bool agree =
        peer.polylines == own->polylines && fabs(peer.length - own->length) <= LENGTH_AGREEMENT * own->length;
    printf(" %8.1f %7.1fx%s\n", 1e3 * peer.seconds, peer.seconds / own->seconds,
           agree ? "" : "  the curves differ");
    score->log_speed_ups += log(peer.seconds / own->seconds);
    ++score->raced;
    score->missed += !agree;
}

static void run_example(const mesh_example *example, scoreboard *score)
{
    ssi_mesh *tenth[2], *pair[2];
    example->make(0.1, tenth);
    example->make(1, pair);
    const mesh_run own = run_best(pair, CULL_BEST);
    const double growth =
        own.seconds / run_best(tenth, CULL_BEST).seconds * 10 * triangles_in(tenth) / triangles_in(pair);
    const double bytes = (double)own.peak_bytes / triangles_in(pair);
    printf("%-8s %9.0f %6zu %8zu %7.1f %8.1f %8.1f %6.1fx %6.0f", example->name, triangles_in(pair),
           own.polylines, own.segments, 1e3 * own.seconds, 1e3 * run_best(pair, CULL_GRID).seconds,
           1e3 * run_best(pair, CULL_TREE).seconds, growth, bytes);
    score->missed += (growth > MOST_GROWTH) + (bytes > MOST_BYTES_PER_TRIANGLE);
    race(pair, &own, score);
    for (int i = 0; i < 2; ++i) {
        ssi_mesh_free(tenth[i]);
        ssi_mesh_free(pair[i]);
    }
}

static const mesh_example *find_example(const char *name)
{
    const mesh_example *example = NULL;
    for (size_t i = 0; (example = ssi_bench_mesh_example(i)) && strcmp(example->name, name) != 0;)
        ++i;
    return example;
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; ++i) {
        if (find_example(argv[i]))
            continue;
        fputs("Usage: ssi-bench-meshes [NAME...]\nNames:", stderr);
        for (size_t k = 0; ssi_bench_mesh_example(k); ++k)
            fprintf(stderr, " %s", ssi_bench_mesh_example(k)->name);
        fputs("\n", stderr);
        return 2;
    }
    ssi_keep_freed_memory();
    printf("%-8s %9s %6s %8s %7s %8s %8s %7s %6s %8s %8s\n", "example", "triangles", "curves", "segments",
           "ssi ms", "grid ms", "tree ms", "growth", "bytes", "CGAL ms", "speed-up");
    scoreboard score = {0, 0, 0};
    for (int i = 1; i < argc; ++i)
        run_example(find_example(argv[i]), &score);
    for (size_t i = 0; argc == 1 && ssi_bench_mesh_example(i); ++i)
        run_example(ssi_bench_mesh_example(i), &score);
    if (score.raced > 0) {
        const double mean = exp(score.log_speed_ups / score.raced);
        printf("%.1fx CGAL's speed (geometric mean)\n", mean);
        score.missed += mean < LEAST_MEAN_SPEED_UP;
    }
    printf("%d goals missed\n", score.missed);
    return score.missed > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
