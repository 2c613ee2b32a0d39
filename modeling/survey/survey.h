/* The inside of a survey, with how its results are tied to the models' edges and vertices.
 *
 * Index 0 of each pair of ties is for face a, and 1 for face b. A plane of a section has no ties. Vertices
 * and curves of the results are in the surfaces' own terms: a face's `reversed` changes nothing. */
#ifndef SSI_MODELING_SURVEY_SURVEY_H
#define SSI_MODELING_SURVEY_SURVEY_H

#include "kernel/base/memory.h"
#include "ssi/survey.h"

/* A place on a face's boundary. Seams count as boundary. */
typedef struct face_spot {
    size_t edge;      /* SSI_NO_INDEX inside the face; then nothing else is set. */
    ssi_edge_use use; /* Of a seam's two uses, the one whose p-curve is nearer. */
    size_t vertex;    /* The model's vertex, if the place is at an end of the edge; else SSI_NO_INDEX. */
    double t;         /* The parameter of the edge and of its p-curves. */
} face_spot;

/* A whole curve that runs along one edge, within that edge's tolerance. */
typedef struct face_run {
    size_t edge; /* SSI_NO_INDEX if there is none. */
    ssi_edge_use use;
    double t[2]; /* The edge's parameter at the curve's start and at its end. */
} face_run;

typedef struct vertex_ties {
    face_spot on[2];
} vertex_ties;

typedef struct curve_ties {
    face_run along[2];
    /* It is in no wire: it repeats a curve along the same edge, or lies within the one node at its ends. */
    bool unchained;
} curve_ties;

/* An item for each vertex and each curve of a pair's result. */
typedef struct pair_ties {
    const vertex_ties *vertices;
    const curve_ties *curves;
} pair_ties;

struct ssi_survey {
    arena memory;
    arena *stores; /* One for each thread. They hold the curves. */
    size_t store_count;
    ssi_coverage coverage;
    double tolerance;
    ssi_statistics statistics;
    size_t tried_count, pair_count, node_count, wire_count;
    ssi_face_pair *pairs;
    pair_ties *ties; /* For each pair. */
    ssi_node *nodes;
    ssi_wire *wires;
};

#endif
