/* Runs seeded random pairs, each as made and in disguise, and counts the promises that are broken. */
#include "tests/ssi/engine/random_pairs.h"
#include "tests/ssi/engine/verdict.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char USAGE[] =
    "Usage: ssi-stress FIRST_SEED COUNT [FAMILY]   check COUNT seeds of each family, or of one\n"
    "       ssi-stress mesh FIRST_SEED COUNT [FAMILY]  check the marcher and the mesh route against each "
    "other\n"
    "       ssi-stress show FAMILY SEED [disguised]  print a pair as JSON\n";

typedef struct tally {
    uint64_t pairs, incomplete, wrong, changed;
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

static void print_topologies(const verdict found[2])
{
    for (int i = 0; i < 2; ++i) {
        const topology *t = &found[i].shape;
        printf(" [%d components, %d loops, %d ends, %d branches, %d touches, %d overlaps, length %.5g]",
               t->components, t->loops, t->ends, t->branches, t->touches, t->overlaps, t->length);
    }
    printf("\n");
}

static bool agree(const verdict found[2])
{
    return same_topology(&found[0].shape, &found[1].shape, 0.02 * (1 + found[0].shape.length));
}

static void count_verdict(const verdict *found, tally *sum)
{
    ++sum->pairs;

    sum->incomplete += found->incomplete;
    sum->wrong += !found->incomplete && found->fault[0];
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
        count_verdict(&found[form], sum);
        if (found[form].fault[0])
            printf("%s %" PRIu64 "%s: %s\n", family_name(family), seed, form == 0 ? "" : " disguised",
                   found[form].fault);
    }
    if (found[0].fault[0] || found[1].fault[0] || agree(found))
        return;
    ++sum->changed;
    printf("%s %" PRIu64 ": changed by the disguise:", family_name(family), seed);
    print_topologies(found);
}

static void compare_routes(pair_family family, uint64_t seed, tally sums[2])
{
    random_pair pair;
    verdict found[2];
    roll_pair(family, seed, &pair);
    judge_both_routes(&pair.surface[0], &pair.surface[1], pair.tolerance, found);
    for (int route = 0; route < 2; ++route) {
        count_verdict(&found[route], &sums[route]);
        if (found[route].fault[0] && (route == 0 || !found[route].incomplete))
            printf("%s %" PRIu64 "%s: %s\n", family_name(family), seed, route == 0 ? "" : " by mesh",
                   found[route].fault);
    }
    if (found[0].fault[0] || found[1].fault[0] || agree(found))
        return;
    ++sums[1].changed;
    printf("%s %" PRIu64 ": the routes differ:", family_name(family), seed);
    print_topologies(found);
}

static void print_tally(pair_family family, const char *route, const tally *sum, const char *change)
{
    printf("%s%s: %" PRIu64 " pairs, %" PRIu64 " incomplete, %" PRIu64 " with a broken promise",
           family_name(family), route, sum->pairs, sum->incomplete, sum->wrong);
    if (change)
        printf("; %" PRIu64 " %s", sum->changed, change);
    printf("\n");
    (void)fflush(stdout);
}

/* Returns whether the marcher kept every promise. */
static bool run_family(pair_family family, uint64_t first, uint64_t count, bool by_mesh)
{
    tally sums[2] = {{0}, {0}};
    for (uint64_t seed = first; seed - first < count; ++seed)
        (by_mesh ? compare_routes : check_seed)(family, seed, sums);
    print_tally(family, "", &sums[0], by_mesh ? NULL : "changed by the disguise");
    if (by_mesh)
        print_tally(family, " by mesh", &sums[1], "with another graph");
    return sums[0].wrong == 0;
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
    const bool by_mesh = argc > 1 && strcmp(argv[1], "mesh") == 0;
    argc -= by_mesh;
    argv += by_mesh;
    const uint64_t count = argc >= 3 ? strtoull(argv[2], NULL, 10) : 0;
    if (count == 0 || (argc > 3 && family_named(argv[3]) == FAMILY_COUNT)) {
        fputs(USAGE, stderr);
        return 2;
    }
    const uint64_t first = strtoull(argv[1], NULL, 10);
    bool all_kept = true;
    for (pair_family family = 0; family < FAMILY_COUNT; ++family)
        if (argc <= 3 || family == family_named(argv[3]))
            all_kept &= run_family(family, first, count, by_mesh);
    return all_kept ? 0 : 1;
}
