/* Whatever a scenario returns. */
#ifndef SSI_TESTS_SCENARIOS_OUTCOME_H
#define SSI_TESTS_SCENARIOS_OUTCOME_H

#include "ssi/exchange.h"
#include "ssi/ssi.h"

#include <stdint.h>

/* Start from zero. */
typedef struct outcome {
    ssi_error error;
    char path[64]; /* Of the file that is to be written; empty for none. */
    ssi_surface *surface;
    ssi_result *result;
    ssi_hits *hits;
    ssi_survey *survey;
    ssi_model *model;
    ssi_mesh *meshes[2];
    ssi_tessellation *tessellation;
    ssi_decomposition *pieces;
    ssi_document *document;
    ssi_closest closest;
    ssi_mesh_measures measures;
} outcome;

/* Whether it holds no object, and no file was written. */
bool outcome_is_empty(const outcome *out);

/* A hash of the bits of all that the public accessors give, and of the file. */
uint64_t outcome_digest(const outcome *out);

/* Frees the objects and removes the file. */
void outcome_release(outcome *out);

#endif
