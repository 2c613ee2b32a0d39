/* ssi-bench-decompose [FILE...]
 *
 * Decomposes every face of each file, or of the built-in fuselage, and checks that the pieces' areas add up
 * to the face's and that no Jacobian changes sign. The exit status is 1 if any face fails. */
#include "bench/cover/common.h"
#include "bench/cover/fuselage.h"
#include "cli/heap.h"
#include "kernel/math/vector.h"
#include "tests/modeling/decompose/audit.h"

#include <stdio.h>

static const double AREA_AGREEMENT = 1e-6;

typedef struct tally {
    size_t faces, tiles, pieces, failed;
    double worst_area;
    double seconds;
} tally;

static void check_face(const char *name, const ssi_model *model, size_t index, tally *sum)
{
    const ssi_face *face = ssi_model_face(model, index);
    ssi_decomposition *pieces = NULL;
    ssi_error error;
    double best = HUGE_VAL;
    ++sum->faces;
    for (int run = 0; run < COVER_RUNS; ++run) {
        ssi_decomposition_free(pieces);
        const double start = cover_seconds();
        if (ssi_decompose(face, NULL, &pieces, &error) != SSI_OK) {
            printf("%s: face %zu: %s\n", name, index, error.message);
            ++sum->failed;
            return;
        }
        best = lesser(best, cover_seconds() - start);
    }
    const cover_audit audit = audit_decomposition(pieces, face->surface);
    const double off = fabs(audit.area / ssi_face_area(face) - 1);
    if (!(off <= AREA_AGREEMENT) || audit.folded > 0) {
        printf("%s: face %zu: area %.9g is off by %.2g, %zu folded pieces\n", name, index, audit.area, off,
               audit.folded);
        ++sum->failed;
    }
    sum->seconds += best;
    sum->worst_area = greater(off, sum->worst_area);
    sum->tiles += ssi_decomposition_tile_count(pieces);
    sum->pieces += ssi_decomposition_piece_count(pieces);
    ssi_decomposition_free(pieces);
}

static void print_row(const char *name, const tally *sum)
{
    printf("%-32s %6zu %6zu %7zu %10.3f %11.1e %7zu\n", name, sum->faces, sum->tiles, sum->pieces,
           1e3 * sum->seconds, sum->worst_area, sum->failed);
}

/* Takes over the model, which is NULL if it could not be made. */
static void check_model(const char *name, ssi_model *model, tally *all)
{
    tally sum = {.failed = !model};
    for (size_t i = 0; model && i < ssi_model_face_count(model); ++i)
        check_face(name, model, i, &sum);
    ssi_model_free(model);
    print_row(name, &sum);
    *all = (tally){all->faces + sum.faces,
                   all->tiles + sum.tiles,
                   all->pieces + sum.pieces,
                   all->failed + sum.failed,
                   greater(all->worst_area, sum.worst_area),
                   all->seconds + sum.seconds};
}

int main(int count, char **words)
{
    ssi_keep_freed_memory();
    tally all = {0};
    printf("%-32s %6s %6s %7s %10s %11s %7s\n", "model", "faces", "tiles", "pieces", "ms", "area error",
           "failed");
    for (int i = 1; i < count; ++i)
        check_model(cover_file_name(words[i]), cover_read(words[i]), &all);
    if (count > 1) {
        print_row("all", &all);
        return all.failed > 0;
    }
    ssi_model *model = NULL;
    ssi_error error;
    const double start = cover_seconds();
    if (cover_build_fuselage(&model, &error) != SSI_OK)
        fprintf(stderr, "%s\n", error.message);
    const double built = cover_seconds() - start;
    check_model("fuselage 133 x 445", model, &all);
    printf("Building its surface, edges and face took %.1f ms.\n", 1e3 * built);
    return all.failed > 0;
}
