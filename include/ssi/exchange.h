/* Files: surfaces in, results out. This is the library ssi_exchange; ssi/ssi.h leaves it out.
 *
 * A file's extension, in any case, selects its format. A name without one is JSON, and "-" is standard input
 * or output. Numbers never depend on the locale. Every message names the file. */
#ifndef SSI_EXCHANGE_H
#define SSI_EXCHANGE_H

#include "ssi/base.h"
#include "ssi/result.h"
#include "ssi/surface.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The contents of one input file. It owns everything that its accessors return. */
typedef struct ssi_document ssi_document;

typedef enum ssi_definition_type {
    SSI_DEFINITION_NURBS = 0,
    SSI_DEFINITION_ANALYTIC = 1,
    SSI_DEFINITION_REVOLVED = 2,
    SSI_DEFINITION_EXTRUDED = 3,
    SSI_DEFINITION_OFFSET = 4
} ssi_definition_type;

/** A surface as its file gives it. Only the members for its type are set. */
typedef struct ssi_definition {
    ssi_definition_type type;
    const char *name; /**< One line of UTF-8; empty if the file gives none. */
    ssi_nurbs nurbs;
    ssi_analytic analytic;
    ssi_revolved revolved;
    ssi_extruded extruded;
    const struct ssi_definition *base; /**< Of an offset. */
    double distance;                   /**< Of an offset. */
} ssi_definition;

/** Reads a file and checks its structure; ssi_document_create_surface() checks the geometry.
 * @param document  NULL on failure. Free it with ssi_document_free(). */
SSI_API ssi_status ssi_document_read(const char *path, ssi_document **document, ssi_error *error);

/** Accepts NULL. */
SSI_API void ssi_document_free(ssi_document *document);

/** At least one. */
SSI_API size_t ssi_document_surface_count(const ssi_document *document);

/** NULL for an index that is out of range. */
SSI_API const ssi_definition *ssi_document_definition(const ssi_document *document, size_t index);

/** Moves one definition. Surfaces that were made from it earlier stay where they are. */
SSI_API void ssi_document_translate(ssi_document *document, size_t index, const double by[3]);

/** Prepares one surface, which does not refer to the document. Free it with ssi_surface_free(). */
SSI_API ssi_status ssi_document_create_surface(const ssi_document *document, size_t index,
                                               const ssi_allocator *allocator, ssi_surface **surface,
                                               ssi_error *error);

/** The result for two surfaces, with what identifies them to a reader of the file. */
typedef struct ssi_pair {
    size_t a;
    size_t b;
    const char *name_a; /**< UTF-8; may be NULL or empty. */
    const char *name_b;
    const ssi_analytic *plane; /**< For a section, the frame from ssi_section_plane(); else NULL. */
    const ssi_result *result;
} ssi_pair;

/** Tells, before any work is spent, whether the path names a format that ssi_pairs_write() knows. */
SSI_API ssi_status ssi_pairs_check_format(const char *path, ssi_error *error);

/** Writes results as .json or .obj. A file is replaced whole or left as it was; a link is followed.
 * @param tolerance  Recorded for the whole file: the greatest that any pair used. */
SSI_API ssi_status ssi_pairs_write(const char *path, const ssi_pair *pairs, size_t count, double tolerance,
                                   ssi_error *error);

/* The words that the JSON format uses, such as "complete", "seam", "tangent" and "circle". */
SSI_API const char *ssi_coverage_name(ssi_coverage coverage);
SSI_API const char *ssi_vertex_kind_name(ssi_vertex_kind kind);
SSI_API const char *ssi_contact_name(ssi_contact contact);
SSI_API const char *ssi_shape_type_name(ssi_shape_type type);

#ifdef __cplusplus
}
#endif

#endif
