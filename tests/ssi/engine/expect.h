/* Assertions that the engine's suites share. */
#ifndef SSI_TESTS_SSI_ENGINE_EXPECT_H
#define SSI_TESTS_SSI_ENGINE_EXPECT_H

#include "tests/ssi/engine/verdict.h"

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* A complete result that keeps every promise. `b` is NULL for a surface against itself. The caller frees it.
 */
ssi_result *sound_result(const figure *a, const figure *b, double tolerance);

/* The verdict has no fault and this topology, with both lengths within `slack`. */
void expect_topology(const char *name, const verdict *found, const topology *wanted, double slack);

/* The same, for a pair as it is and in `disguises` other forms. */
void expect_in_every_form(const char *name, const figure pair[2], double tolerance, const topology *wanted,
                          double slack, int disguises);

int count_vertices(const ssi_result *result, ssi_vertex_kind kind);

/* The distance to the nearest vertex of a kind. */
double distance_to_vertex(const ssi_result *result, ssi_vertex_kind kind, vec3 point);

vec3 curve_point_at(const ssi_graph_curve *curve, double t);

#endif
