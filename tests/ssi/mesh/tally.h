/* Checks what every result on meshes promises, and sums it up. */
#ifndef SSI_TESTS_SSI_MESH_TALLY_H
#define SSI_TESTS_SSI_MESH_TALLY_H

#include "tests/ssi/mesh/shapes.h"

typedef struct tally {
    size_t curves[3]; /* By ssi_contact. */
    double length[3];
    size_t loops;
    size_t vertices[8]; /* By ssi_vertex_kind. */
    size_t overlaps, opposed_overlaps;
    size_t odd_vertices; /* Where an odd number of curves end, not counting tangent ones. */
} tally;

/* Checks that each segment lies in the triangles it names, that it runs along Na x Nb where it is inside
 * both, and that curves end at their vertices. An operand that is not a mesh is NULL. Frees the result. */
tally tally_result(ssi_result *result, const ssi_mesh *a, const ssi_mesh *b);

tally tally_intersection(const ssi_mesh *a, const ssi_mesh *b);

/* The same, and frees both meshes. */
tally tally_and_free(ssi_mesh *a, ssi_mesh *b);

/* The length of a curve of any degree, to about 1e-6 of it. */
double spline_length(const ssi_spline *curve);

ssi_mesh_measures measures_of(const ssi_mesh *mesh);

/* Checks that remeshing keeps both areas and closedness, and makes every segment an edge of both. */
void check_imprint(const ssi_mesh *a, const ssi_mesh *b);

/* Of a Boolean that must succeed and be closed. */
double boolean_volume(const ssi_mesh *a, const ssi_mesh *b, ssi_boolean_operation operation);

#endif
