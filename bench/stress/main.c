/* Runs seeded random pairs, each as made and in disguise, and counts the promises that are broken. */
#include "tests/engine/random_pairs.h"
#include "tests/engine/verdict.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char USAGE[] =
    "Usage: ssi-stress FIRST_SEED COUNT [FAMILY]   check COUNT seeds of each family, or of one\n"
    "       ssi-stress show FAMILY SEED [disguised]  print a pair as JSON\n";

typedef struct tally {
    uint64_t pairs, repeated, incomplete, wrong, changed;
} tally;

static void print_numbers(const char *before, const double *values, int count, const char *after)
{
    printf("%s[", before);
    for (int i = 0; i < count; ++i)
        printf("%s%.17g", i > 0 ? ", " : "", values[i]);
    printf("]%s", after);
}

static void print_net(const figure *shape, bool weights)
{
    for (int i = 0; i < shape->count[0]; ++i) {
        printf("%s[", i > 0 ? ", " : "[");
        for (int j = 0; j < shape->count[1]; ++j) {
            double xyz[3];
            vec3_store(dehomogenise(shape->net[i][j]), xyz);
            if (weights)
                printf("%s%.17g", j > 0 ? ", " : "", shape->net[i][j].w);
            else
                print_numbers(j > 0 ? ", " : "", xyz, 3, "");
        }
        printf("]");
    }
    printf("]");
}

static void print_figure(const figure *shape)
{
    static const char *const TYPES[] = {"plane", "cylinder", "cone", "sphere", "torus"};
    const ssi_analytic *form = &shape->analytic;
    if (shape->is_nurbs) {
        printf("{\"type\": \"nurbs\", \"degree\": [%d, %d]", shape->degree[0], shape->degree[1]);
        print_numbers(", \"knots\": [", shape->knots[0], shape->count[0] + shape->degree[0] + 1, ", ");
        print_numbers("", shape->knots[1], shape->count[1] + shape->degree[1] + 1, "], \"points\": ");
        print_net(shape, false);
        printf(", \"weights\": ");
        print_net(shape, true);
        printf("}");
        return;
    }
    printf("{\"type\": \"%s\", \"radius\": %.17g, \"minor_radius\": %.17g, \"half_angle\": %.17g",
           TYPES[form->type], form->radius, form->minor_radius, form->half_angle);
    print_numbers(", \"origin\": ", form->origin, 3, "");
    print_numbers(", \"axis\": ", form->axis, 3, "");
    print_numbers(", \"ref\": ", form->ref, 3, "");
    print_numbers(", \"domain\": [", form->domain[0], 2, ", ");
    print_numbers("", form->domain[1], 2, "]}");
}

static void show(pair_family family, uint64_t seed, bool disguised)
{
    random_pair pair;
    roll_pair(family, seed, &pair);
    if (disguised)
        (void)disguise_pair(seed, &pair);
    printf("{\"tolerance\": %.17g, \"surfaces\": [\n", pair.tolerance);
    print_figure(&pair.surface[0]);
    printf(",\n");
    print_figure(&pair.surface[1]);
    printf("]}\n");
}

static void print_topology(const topology *t)
{
    printf(" [%d components, %d loops, %d ends, %d branches, %d touches, %d overlaps, length %.5g]",
           t->components, t->loops, t->ends, t->branches, t->touches, t->overlaps, t->length);
}

static void check_seed(pair_family family, uint64_t seed, tally *sum)
{
    random_pair pair;
    verdict found[2];
    roll_pair(family, seed, &pair);
    for (int form = 0; form < 2; ++form) {
        const double scale_by = form == 0 ? 1 : disguise_pair(seed, &pair);
        found[form] = judge_figures(&pair.surface[0], &pair.surface[1], pair.tolerance);
        found[form].shape.length /= scale_by;
        ++sum->pairs;
        sum->repeated += found[form].work.attempts > 1;
        sum->incomplete += found[form].incomplete;
        sum->wrong += !found[form].incomplete && found[form].fault[0];
        if (found[form].fault[0])
            printf("%s %" PRIu64 "%s: %s\n", family_name(family), seed, form == 0 ? "" : " disguised",
                   found[form].fault);
    }
    if (found[0].fault[0] || found[1].fault[0] ||
        same_topology(&found[0].shape, &found[1].shape, 0.02 * (1 + found[0].shape.length)))
        return;
    ++sum->changed;
    printf("%s %" PRIu64 ": changed by the disguise:", family_name(family), seed);
    print_topology(&found[0].shape);
    print_topology(&found[1].shape);
    printf("\n");
}

/* FAMILY_COUNT if there is none of that name. */
static pair_family family_named(const char *name)
{
    pair_family family = 0;
    while (family < FAMILY_COUNT && strcmp(name, family_name(family)) != 0)
        ++family;
    return family;
}

int main(int argc, char **argv)
{
    if (argc >= 4 && strcmp(argv[1], "show") == 0 && family_named(argv[2]) < FAMILY_COUNT) {
        show(family_named(argv[2]), strtoull(argv[3], NULL, 10), argc > 4);
        return 0;
    }
    const uint64_t count = argc >= 3 ? strtoull(argv[2], NULL, 10) : 0;
    if (count == 0 || (argc > 3 && family_named(argv[3]) == FAMILY_COUNT)) {
        fputs(USAGE, stderr);
        return 2;
    }
    const uint64_t first = strtoull(argv[1], NULL, 10);
    bool all_kept = true;
    for (pair_family family = 0; family < FAMILY_COUNT; ++family) {
        if (argc > 3 && family != family_named(argv[3]))
            continue;
        tally sum = {0};
        for (uint64_t seed = first; seed < first + count; ++seed)
            check_seed(family, seed, &sum);
        printf("%s: %" PRIu64 " pairs, %" PRIu64 " needed a finer attempt, %" PRIu64 " incomplete, %" PRIu64
               " with a broken promise; %" PRIu64 " changed by the disguise\n",
               family_name(family), sum.pairs, sum.repeated, sum.incomplete, sum.wrong, sum.changed);
        (void)fflush(stdout);
        all_kept &= sum.wrong == 0;
    }
    return all_kept ? 0 : 1;
}
