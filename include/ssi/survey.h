/* Intersecting whole models: face against face, within their trimming loops.
 *
 * A survey holds a result for each pair of faces that meet, and joins their curves into wires. It is the
 * same, bit for bit, at any number of threads. `max_work` applies to each pair. A pair that cannot be
 * resolved is listed as incomplete, and the others are kept. */
#ifndef SSI_SURVEY_H
#define SSI_SURVEY_H

#include "ssi/intersect.h"
#include "ssi/model.h"

#ifdef __cplusplus
extern "C" {
#endif

/** It owns everything that its accessors return, and does not refer to the models. Later releases may add
 * fields at the end of these structs, so reach each one through its accessor. */
typedef struct ssi_survey ssi_survey;

/** Two faces that meet, or that are not known to be apart. A curve that leaves a face ends on the trimming
 * curve, at a vertex of kind SSI_VERTEX_BORDER. Curves are also split where a third face meets both. */
typedef struct ssi_face_pair {
    size_t a; /**< A face of the first model. */
    size_t b; /**< A face of the second model, or of the only one; in a section, a plane. */
    const ssi_result *result;
    const size_t *nodes; /**< The node at each vertex of the result. */
} ssi_face_pair;

/** One place in space, shared by the vertices of every pair that reaches it. */
typedef struct ssi_node {
    double xyz[3];
    double tolerance; /**< How far its vertices lie from it. It grows with the tolerance of an edge. */
    size_t valence;   /**< How many ends of wires' curves are here; 0 at an isolated touch. */
} ssi_node;

typedef struct ssi_wire_step {
    size_t pair;
    size_t curve;  /**< In that pair's result. */
    bool reversed; /**< The wire runs from the curve's end to its start. */
} ssi_wire_step;

/** A chain of curves across faces. It ends only at nodes whose valence is not 2. */
typedef struct ssi_wire {
    size_t start; /**< A node; equal to `end` on a closed wire. */
    size_t end;
    size_t step_count;
    const ssi_wire_step *steps;
} ssi_wire;

/** Intersects every face of `a` with every face of `b`. A curve along an edge that two faces share is listed
 * for one of them, unless it bounds an overlap of each; the wires always hold it once.
 * @param options  NULL selects every default.
 * @param survey   Set on SSI_OK and SSI_INCOMPLETE, else NULL. Free it with ssi_survey_free(). */
SSI_API ssi_status ssi_survey_between(const ssi_model *a, const ssi_model *b, const ssi_options *options,
                                      ssi_survey **survey, ssi_error *error);

/** Intersects every two faces of one model, with a < b. The edges and vertices that two faces share are not
 * intersections. Otherwise as ssi_survey_between(). */
SSI_API ssi_status ssi_survey_within(const ssi_model *model, const ssi_options *options, ssi_survey **survey,
                                     ssi_error *error);

/** Intersects each face with itself, as ssi_self_intersect() does, so that a = b. */
SSI_API ssi_status ssi_survey_self(const ssi_model *model, const ssi_options *options, ssi_survey **survey,
                                   ssi_error *error);

/** Intersects every face with each of some unbounded planes, as ssi_section() does. Planes are not
 * intersected with each other, and no node or wire belongs to two of them.
 * @param planes  {a, b, c, d} for each plane in turn. */
SSI_API ssi_status ssi_survey_sections(const ssi_model *model, const double *planes, size_t plane_count,
                                       const ssi_options *options, ssi_survey **survey, ssi_error *error);

/** Accepts NULL. */
SSI_API void ssi_survey_free(ssi_survey *survey);

/** The worst of any pair that was tried. */
SSI_API ssi_coverage ssi_survey_coverage(const ssi_survey *survey);

/** The tolerance that was used, after defaults. A pair's result has a greater one only where a curve is taken
 * from an edge that lies in the other face to no better than the edge's own tolerance. */
SSI_API double ssi_survey_tolerance(const ssi_survey *survey);

/** The work of all pairs, those that do not meet included. */
SSI_API const ssi_statistics *ssi_survey_statistics(const ssi_survey *survey);

/** How many pairs had boxes that meet. */
SSI_API size_t ssi_survey_tried_count(const ssi_survey *survey);

/* Each accessor returns NULL for an index that is out of range. Pairs are in order of a and then b; in a
 * section, of b and then a. */
SSI_API size_t ssi_survey_pair_count(const ssi_survey *survey);
SSI_API const ssi_face_pair *ssi_survey_pair(const ssi_survey *survey, size_t index);
SSI_API size_t ssi_survey_node_count(const ssi_survey *survey);
SSI_API const ssi_node *ssi_survey_node(const ssi_survey *survey, size_t index);
SSI_API size_t ssi_survey_wire_count(const ssi_survey *survey);
SSI_API const ssi_wire *ssi_survey_wire(const ssi_survey *survey, size_t index);

#ifdef __cplusplus
}
#endif

#endif
