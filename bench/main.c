/* ssi-bench: runs every pair of surfaces in some files through ssi and through its peers. */
#include "bench/contenders/contenders.h"
#include "bench/harness/nurbs_form.h"
#include "bench/table.h"
#include "cli/heap.h"

#include <dirent.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const struct {
    const char *name;
    contender_run *run;
} contenders[] = {
    {"ssi", ssi_bench_run_ssi}, /* First, as the others are compared with it. */
#ifdef SSI_BENCH_OPENCASCADE
    {"OpenCASCADE", ssi_bench_run_opencascade},
#endif
#ifdef SSI_BENCH_SISL
    {"SISL", ssi_bench_run_sisl},
#endif
};

enum {
    CONTENDER_COUNT = sizeof contenders / sizeof *contenders,
    GREATEST_COUNT = 1000000,
    EXIT_USAGE = 2
};

static const char usage[] = "Usage: ssi-bench FILE|FOLDER... [--tol T] [--repeat N] [--limit SECONDS]\n"
                            "  --tol T          the tolerance for every library (default 1e-6)\n"
                            "  --repeat N       report the best of N runs (default 5)\n"
                            "  --limit SECONDS  stop a run that takes longer (default 5)\n";

typedef struct race {
    double tolerance;
    double repeat;
    double limit;
    standing standings[CONTENDER_COUNT];
    bool bad_input;
} race;

static void race_pair(race *state, const char *path, const ssi_document *document, size_t a, size_t b)
{
    nurbs_form forms[2];
    printf("%s, surfaces %zu and %zu\n", path, a, b);
    if (!ssi_bench_nurbs_form(ssi_document_definition(document, a), &forms[0]) ||
        !ssi_bench_nurbs_form(ssi_document_definition(document, b), &forms[1])) {
        puts("  skipped: only NURBS and analytic surfaces are raced");
        return;
    }
    const bench_pair pair = {document, {a, b}, {&forms[0].nurbs, &forms[1].nurbs}, state->tolerance};
    trial trials[CONTENDER_COUNT];
    for (size_t i = 0; i < CONTENDER_COUNT; ++i) {
        trials[i] = ssi_bench_try(contenders[i].run, &pair, (size_t)state->repeat, (unsigned)state->limit);
        ssi_bench_enter(&state->standings[i], &trials[i], &trials[0], state->tolerance);
    }
}

static ssi_status read_valid_document(const char *path, ssi_document **document, ssi_error *error)
{
    ssi_status status = ssi_document_read(path, NULL, document, error);
    for (size_t i = 0; status == SSI_OK && i < ssi_document_surface_count(*document); ++i) {
        ssi_surface *surface = NULL;
        status = ssi_document_create_surface(*document, i, NULL, &surface, error);
        ssi_surface_free(surface);
    }
    return status;
}

static void race_file(race *state, const char *path)
{
    ssi_document *document = NULL;
    ssi_error error;
    if (read_valid_document(path, &document, &error) == SSI_OK) {
        for (size_t a = 0; a < ssi_document_surface_count(document); ++a) {
            for (size_t b = a + 1; b < ssi_document_surface_count(document); ++b)
                race_pair(state, path, document, a, b);
        }
    } else {
        fprintf(stderr, "ssi-bench: %s\n", error.message);
        state->bad_input = true;
    }
    ssi_document_free(document);
}

static int is_json(const struct dirent *entry)
{
    const char *dot = strrchr(entry->d_name, '.');
    return dot && strcasecmp(dot, ".json") == 0;
}

static void race_file_or_folder(race *state, const char *path)
{
    struct dirent **entries = NULL;
    const int count = scandir(path, &entries, is_json, alphasort);
    if (count < 0)
        race_file(state, path);
    for (int i = 0; i < count; ++i) {
        char file[PATH_MAX + NAME_MAX + 1];
        (void)snprintf(file, sizeof file, "%s/%s", path, entries[i]->d_name);
        race_file(state, file);
        free(entries[i]);
    }
    free(entries);
}

static bool is_count(double value)
{
    return value >= 1 && value <= GREATEST_COUNT && value == floor(value);
}

static bool parse_option(race *state, const char *name, const char *text)
{
    char *end = NULL;
    const double value = strtod(text, &end);
    if (strcmp(name, "--tol") == 0 && value > 0 && isfinite(value))
        state->tolerance = value;
    else if (strcmp(name, "--repeat") == 0 && is_count(value))
        state->repeat = value;
    else if (strcmp(name, "--limit") == 0 && is_count(value))
        state->limit = value;
    else
        return false;
    return *end == '\0';
}

/* Moves the paths to the front of `words`, and returns how many there are; 0 after a bad option. */
static int parse_words(race *state, int count, char **words)
{
    int paths = 0;
    for (int i = 0; i < count; ++i) {
        if (words[i][0] != '-') {
            words[paths++] = words[i];
        } else if (i + 1 < count && parse_option(state, words[i], words[i + 1])) {
            ++i;
        } else {
            fprintf(stderr, "ssi-bench: %s is unknown or lacks a valid value\n", words[i]);
            return 0;
        }
    }
    return paths;
}

int main(int count, char **words)
{
    if (count == 2 && strcmp(words[1], "--help") == 0) {
        fputs(usage, stdout);
        return EXIT_SUCCESS;
    }
    ssi_keep_freed_memory();
    race state = {.tolerance = 1e-6, .repeat = 5, .limit = 5};
    const int paths = parse_words(&state, count - 1, words + 1);
    if (paths == 0) {
        fputs(usage, stderr);
        return EXIT_USAGE;
    }
    for (size_t i = 0; i < CONTENDER_COUNT; ++i)
        state.standings[i].name = contenders[i].name;
    ssi_bench_print_heading();
    for (int i = 1; i <= paths; ++i)
        race_file_or_folder(&state, words[i]);
    ssi_bench_print_standings(state.standings, CONTENDER_COUNT);
    const standing *ours = &state.standings[0];
    return !state.bad_input && ours->pairs > 0 && ours->accurate == ours->pairs ? EXIT_SUCCESS : EXIT_FAILURE;
}
