/* Seeds: the points that the search hands on, refined on the true surfaces and sorted by what they start. */
#ifndef SSI_START_SEEDS_H
#define SSI_START_SEEDS_H

#include "ssi/pair/site.h"

typedef struct seed {
    place at;
    vec3 xyz;
    double slope;     /* Between the surfaces; 0 where one has no tangent plane. */
    double curvature; /* The gap's greater principal curvature. */
    int line;         /* The parameter that is fixed on the seed's special line, or -1. */
} seed;

typedef ARRAY_OF(seed) seed_list;

typedef struct patch_pair {
    int span[PARAMETERS];
} patch_pair;

typedef struct seeds {
    seed_list entries;                /* A special line crosses the other surface plainly. */
    seed_list crossings;              /* Other points of curves where the surfaces cross. */
    seed_list poles;                  /* A pole lies on the other surface. */
    seed_list lines;                  /* A special line grazes the other surface, runs in it or ends on it. */
    seed_list contacts;               /* The surfaces are tangent, or one has no tangent plane. */
    seed_list levels;                 /* The gap is within tolerance over a whole cell. */
    seed_list depths;                 /* The gap has an extremum that is beyond the tolerance. */
    ARRAY_OF(patch_pair) close_pairs; /* Patches that are near and nearly parallel somewhere. */
} seeds;

/* A point of both nets where the surfaces are known to cross. It is taken as it is. */
void ssi_seed_crossing(job *task, seeds *found, const place *at, vec3 xyz);

/* A place where the surfaces may meet in any way. */
void ssi_seed_near(job *task, seeds *found, const place *at);

/* A place where the gap may be small over a whole cell. */
void ssi_seed_level(job *task, seeds *found, const place *at);

/* A place near a critical point of the gap, which is at most `radius` away. */
void ssi_seed_critical(job *task, seeds *found, const place *at, double radius);

/* A place where the special line on which `parameter` is fixed may meet the other surface. */
void ssi_seed_line(job *task, seeds *found, const place *at, int parameter);

/* A place where the pole on which `parameter` is fixed may lie on the other surface. */
void ssi_seed_pole(job *task, seeds *found, const place *at, int parameter);

#endif
