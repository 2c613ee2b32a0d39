/* Runs a survey, checks every promise that holds for all of them, and counts what it found. */
#ifndef SSI_TESTS_MODELING_SECTION_AUDIT_H
#define SSI_TESTS_MODELING_SECTION_AUDIT_H

#include "ssi/survey.h"

typedef struct tally {
    size_t pairs, curves, touches, overlaps;
    size_t by_contact[3];
    size_t wires, closed_wires;
    size_t loose_ends, junctions; /* Nodes of valence 1, and of more than 2. */
    double length;                /* Of all curves. */
    double wire_length;
    double node_tolerance; /* The greatest. */
} tally;

/* @param b  NULL for a section. */
tally audit_survey(const ssi_survey *survey, const ssi_model *a, const ssi_model *b);

/* These require SSI_OK, and free the models. */
tally audit_between(ssi_model *a, ssi_model *b);
tally audit_within(ssi_model *model);
tally audit_section(ssi_model *model, double a, double b, double c, double d);

#endif
