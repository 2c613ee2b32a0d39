/* A survey, and the reading of one from an imprint.
 *
 * Vertices and curves of the results are in the surfaces' own terms: a face's `reversed` changes nothing. */
#ifndef SSI_MODELING_SECTION_SURVEY_H
#define SSI_MODELING_SECTION_SURVEY_H

#include "modeling/imprint/imprint.h"
#include "ssi/survey.h"

/* A curve of a pair's result that is in the wires. */
typedef struct survey_link {
    size_t pair, curve;
} survey_link;

struct ssi_survey {
    arena memory;
    ssi_coverage coverage;
    double tolerance;
    ssi_statistics statistics;
    size_t tried_count;
    ARRAY_OF(ssi_face_pair) pairs;
    ARRAY_OF(ssi_node) nodes;
    ARRAY_OF(survey_link) links;
    ARRAY_OF(ssi_wire) wires;
};

/* An area where two faces coincide. */
typedef struct face_overlap {
    ssi_graph_overlap area; /* Without its curves. */
    index_list segments;    /* Those that bound it. */
} face_overlap;

/* What a pair of the imprint reports. */
typedef struct pair_contents {
    index_list points, segments; /* On both faces. */
    ARRAY_OF(face_overlap) overlaps;
    index_list inner; /* The segments inside those. */
} pair_contents;

/* Finds the overlaps of a pair whose surfaces coincide, wholly or in part. False as a stage is. */
bool ssi_survey_find_overlaps(imprint *work, size_t pair, pair_contents *contents);

/* The curve that a segment is in a pair's result, less its vertices. It lies in the imprint's memory. */
bool ssi_survey_curve(imprint *work, size_t pair, size_t segment, bool bounds_overlap, ssi_graph_curve *curve,
                      size_t points[2], ssi_vertex_kind kinds[2]);

/* Adds the imprint's pairs, nodes and links to an empty survey. False as a stage is. */
bool ssi_survey_read_imprint(imprint *work, ssi_survey *survey);

/* Imprints the task's operands and reads the outcome into an empty survey. */
ssi_status ssi_survey_imprint(const imprint_task *task, ssi_survey *survey, ssi_error *error);

/* Adds the sections of the task's first operand by some planes, each {a, b, c, d}. */
ssi_status ssi_survey_cut_planes(const imprint_task *task, const double *planes, size_t count,
                                 ssi_survey *survey, ssi_error *error);

void ssi_survey_add_statistics(ssi_statistics *sum, const ssi_statistics *part);

/* Chains the survey's curves into wires (Jean and Hamann, section 5). False when memory runs out. */
bool ssi_survey_chain(ssi_survey *survey);

#endif
