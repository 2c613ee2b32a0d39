/* Usage: ssi-bench-step FILE...
 * The processor time to turn each STEP file into a model, beside OpenCASCADE's, and the most memory that it
 * takes, as a multiple of the file's size. That memory includes the file's text and the finished model. */
#include "bench/step/opencascade.h"
#include "exchange/input.h"
#include "exchange/step/step.h"

#include <math.h>
#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    REPEATS = 3
};

typedef struct memory_use {
    size_t held, peak;
} memory_use;

typedef struct block_header {
    alignas(max_align_t) size_t bytes;
} block_header;

typedef struct measurement {
    double bytes, peak_bytes, seconds, peer_seconds;
} measurement;

static void *allocate_counted(void *user, size_t bytes)
{
    memory_use *use = user;
    block_header *header = malloc(sizeof *header + bytes);
    if (!header)
        return NULL;
    header->bytes = bytes;
    use->held += bytes;
    use->peak = use->held > use->peak ? use->held : use->peak;
    return header + 1;
}

static void release_counted(void *user, void *block)
{
    if (!block)
        return;
    block_header *header = (block_header *)block - 1;
    ((memory_use *)user)->held -= header->bytes;
    free(header);
}

static bool read_once(const char *path, measurement *result)
{
    memory_use use = {0};
    ssi_options options = SSI_OPTIONS_INIT;
    options.allocator = &(ssi_allocator){allocate_counted, release_counted, &use};
    byte_buffer contents = {0};
    ssi_model *model = NULL;
    ssi_error error;
    const bool loaded = ssi_input_read(path, &contents, &error) == SSI_OK;
    result->bytes = (double)contents.size;
    const bool done = loaded && ssi_input_decode_text(&contents, &error) == SSI_OK &&
                      ssi_step_read(&contents, &options, NULL, &model, &error) == SSI_OK;
    if (!done)
        fprintf(stderr, "%s: %s\n", path, error.message);
    result->peak_bytes = result->bytes + (double)use.peak;
    ssi_model_free(model);
    ssi_buffer_release(&contents);
    return done;
}

static bool measure(const char *path, measurement *result)
{
    *result = (measurement){.seconds = INFINITY, .peer_seconds = INFINITY};
    for (int i = 0; i < REPEATS; ++i) {
        const clock_t start = clock();
        if (!read_once(path, result))
            return false;
        const clock_t middle = clock();
        if (!ssi_bench_opencascade_read_step(path)) {
            fprintf(stderr, "%s: OpenCASCADE cannot read it\n", path);
            return false;
        }
        result->peer_seconds = fmin(result->peer_seconds, (double)(clock() - middle) / CLOCKS_PER_SEC);
        result->seconds = fmin(result->seconds, (double)(middle - start) / CLOCKS_PER_SEC);
    }
    return true;
}

static void print_row(const char *name, const measurement *row)
{
    printf("%-32.32s %8.0f %9.2f %9.2f %7.1fx %7.1fx\n", name, row->bytes / 1e3, row->seconds * 1e3,
           row->peer_seconds * 1e3, row->peer_seconds / row->seconds, row->peak_bytes / row->bytes);
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        fprintf(stderr, "usage: ssi-bench-step FILE...\n");
        return 2;
    }
    printf("%-32s %8s %9s %9s %8s %8s\n", "file", "kB", "ssi ms", "OCCT ms", "speed", "memory");
    measurement total = {0};
    int status = 0;
    for (int i = 1; i < argc; ++i) {
        measurement row;
        if (!measure(argv[i], &row)) {
            status = 1;
            continue;
        }
        const char *slash = strrchr(argv[i], '/');
        print_row(slash ? slash + 1 : argv[i], &row);
        total = (measurement){total.bytes + row.bytes, total.peak_bytes + row.peak_bytes,
                              total.seconds + row.seconds, total.peer_seconds + row.peer_seconds};
    }
    if (total.bytes > 0)
        print_row("total", &total);
    return status;
}
