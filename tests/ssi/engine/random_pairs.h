/* Seeded pairs of surfaces, most of them aligned or nearly tangent as CAD data is. */
#ifndef SSI_TESTS_SSI_ENGINE_RANDOM_PAIRS_H
#define SSI_TESTS_SSI_ENGINE_RANDOM_PAIRS_H

#include "tests/ssi/engine/figure.h"

typedef enum pair_family {
    FAMILY_ALIGNED,   /* Planes, quadrics and tori with sizes and places on a coarse lattice. */
    FAMILY_NUDGED,    /* The same, moved or turned out of line by 1e-3 to 1e-9. */
    FAMILY_ALGEBRAIC, /* Graphs that meet in a product of powers of lines and conics. */
    FAMILY_PERTURBED, /* The same, with a gap or tilt of 1e-3 to 1e-9. */
    FAMILY_ADJOINING, /* Parts of one surface that overlap or share edges, some bent or rippled. */
    FAMILY_FREE,      /* Random nets, some with creases or a pole. */
    FAMILY_FEATURES,  /* A small pad, ridge or dimple of a large sheet, on a plane or just off it. */
    FAMILY_CROPPED,   /* The same, with the plane cropped beside or across the feature, or far extended. */
    FAMILY_COUNT
} pair_family;

typedef struct random_pair {
    figure surface[2];
    double tolerance;
} random_pair;

const char *family_name(pair_family family);

void roll_pair(pair_family family, uint64_t seed, random_pair *pair);

/* Writes the same pair another way: swapped, moved, scaled and reparametrised. Returns the scale. */
double disguise_pair(uint64_t seed, random_pair *pair);

#endif
