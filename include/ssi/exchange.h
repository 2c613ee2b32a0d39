/* Files: surfaces, models and meshes in, results out. This is the library ssi_exchange; ssi/ssi.h leaves it
 * out.
 *
 * A file's extension, in any case, selects its format. A name without one is JSON, and "-" is standard input
 * or output. A further ".gz", and ".stpZ", mean that the file is compressed. Numbers never depend on the
 * locale. Every message names the file. A file is replaced whole or left as it was, and a link is followed.
 * In all calls `options` may be NULL. */
#ifndef SSI_EXCHANGE_H
#define SSI_EXCHANGE_H

#include "ssi/decompose.h"
#include "ssi/mesh.h"
#include "ssi/model.h"
#include "ssi/survey.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The contents of one input file: plain surfaces, a model or a mesh. A model or a mesh may be empty. It
 * owns what its accessors return. */
typedef struct ssi_document ssi_document;

/** Reads a file. Plain surfaces are only checked for their structure; preparing them checks their geometry.
 * @param options   As for ssi_builder_create(). Their `warn` hook hears of what the file holds and the
 *                  document does not.
 * @param document  NULL on failure. Free it with ssi_document_free(). */
SSI_API ssi_status ssi_document_read(const char *path, const ssi_options *options, ssi_document **document,
                                     ssi_error *error);

/** The same for a file's bytes in memory, which it neither changes nor keeps.
 * @param format  An extension or a file's name, such as "step", ".stl" or "lid.igs.gz". Messages start with
 * it. */
SSI_API ssi_status ssi_document_read_memory(const void *bytes, size_t size, const char *format,
                                            const ssi_options *options, ssi_document **document,
                                            ssi_error *error);

/** Accepts NULL. */
SSI_API void ssi_document_free(ssi_document *document);

/** The unit that the file was written in, in millimetres, to which its lengths have been converted; or zero
 * if the file has no unit. */
SSI_API double ssi_document_unit(const ssi_document *document);

/** NULL unless the file is STEP, IGES, or JSON with faces. */
SSI_API const ssi_model *ssi_document_model(const ssi_document *document);

/** NULL unless the file is a mesh. */
SSI_API const ssi_mesh *ssi_document_mesh(const ssi_document *document);

/** Zero if the document holds a model or a mesh, and otherwise at least one. */
SSI_API size_t ssi_document_surface_count(const ssi_document *document);

/* Each gives NULL for an index that is out of range. A name is one line of UTF-8, and may be empty. */
SSI_API const ssi_definition *ssi_document_definition(const ssi_document *document, size_t index);
SSI_API const char *ssi_document_surface_name(const ssi_document *document, size_t index);

/** Moves one plain surface. What was made from it earlier stays where it is. */
SSI_API void ssi_document_move_surface(ssi_document *document, size_t index, const double by[3]);

/** Moves all the contents. Any model or mesh that the document gave before is no longer valid. */
SSI_API ssi_status ssi_document_move(ssi_document *document, const double by[3], const ssi_options *options,
                                     ssi_error *error);

/** Prepares one plain surface, which does not refer to the document. Free it with ssi_surface_free(). */
SSI_API ssi_status ssi_document_create_surface(const ssi_document *document, size_t index,
                                               const ssi_options *options, ssi_surface **surface,
                                               ssi_error *error);

/** Prepares a model of its own: a copy of the document's, or a whole face for each plain surface. A mesh is
 * SSI_BAD_INPUT. Free the model with ssi_model_free(). */
SSI_API ssi_status ssi_document_create_model(const ssi_document *document, const ssi_options *options,
                                             ssi_model **model, ssi_error *error);

/** The result for two faces or meshes, with what identifies them to a reader of the file. */
typedef struct ssi_finding {
    size_t a;
    size_t b;
    const char *name_a; /**< UTF-8; may be NULL or empty. */
    const char *name_b;
    const ssi_analytic *plane; /**< For a section, the frame from ssi_section_plane(); else NULL. */
    const ssi_result *result;
} ssi_finding;

/** What was intersected. With both a model and a mesh, the mesh stood in for the model: its tags are faces,
 * and the pairs count as sampled. */
typedef struct ssi_operand {
    const char *name; /**< For a picture; may be NULL. */
    const ssi_model *model;
    const ssi_mesh *mesh;
} ssi_operand;

/** The outcome of intersecting. Start from SSI_FINDINGS_INIT. */
typedef struct ssi_findings {
    size_t size; /**< sizeof(ssi_findings) as the caller was compiled. */
    const ssi_finding *pairs;
    size_t pair_count;
    double tolerance;         /**< Recorded for the whole file. */
    const ssi_survey *survey; /**< Gives the wires; may be NULL. Its pairs are `pairs`, in the same order. */
    /** Only pictures need these. Leave the second empty in a section, or if `b` too counts in the first. */
    ssi_operand operands[2];
} ssi_findings;

#define SSI_FINDINGS_INIT SSI_SIZED(ssi_findings)

/* A pair's coverage and tolerance as they are written: its result's, unless a mesh stood in for a model.
 * A pair that is out of range is incomplete, with a tolerance of 0. */
SSI_API ssi_coverage ssi_findings_coverage(const ssi_findings *findings, size_t pair);
SSI_API double ssi_findings_tolerance(const ssi_findings *findings, size_t pair);

typedef enum ssi_content {
    SSI_CONTENT_FINDINGS = 0, /**< .json, .obj, .step, .igs, .html or .svg */
    SSI_CONTENT_MODEL = 1,    /**< .json, .step, .html, .svg, or tessellated as for a mesh */
    SSI_CONTENT_MESH = 2,     /**< .stl, .obj, .off, .ply or .html */
    SSI_CONTENT_PIECES = 3    /**< .json, .obj or .svg */
} ssi_content;

/** Tells, before any work is spent, whether the path names a format that can hold such content. */
SSI_API ssi_status ssi_output_check(const char *path, ssi_content content, ssi_error *error);

/** Whether the path names a format that draws the operands of findings. */
SSI_API bool ssi_output_is_picture(const char *path);

/* The options give the cancel hook, and serve the tessellation that some formats need. A name is a picture's
 * title, and may be NULL. */
SSI_API ssi_status ssi_write_findings(const char *path, const ssi_findings *findings,
                                      const ssi_options *options, ssi_error *error);
SSI_API ssi_status ssi_write_model(const char *path, const ssi_model *model, const char *name,
                                   const ssi_options *options, ssi_error *error);
SSI_API ssi_status ssi_write_mesh(const char *path, const ssi_mesh *mesh, const char *name,
                                  const ssi_options *options, ssi_error *error);

/** @param decompositions  One for each face of the model. */
SSI_API ssi_status ssi_write_pieces(const char *path, const ssi_model *model,
                                    const ssi_decomposition *const *decompositions,
                                    const ssi_options *options, ssi_error *error);

/** The bytes of a file in memory. A zero byte follows them, so a text format is also a C string. */
typedef struct ssi_bytes {
    char *data;
    size_t size;
} ssi_bytes;

/** Frees the data and leaves the struct empty. Accepts NULL, and a struct that is empty. */
SSI_API void ssi_bytes_free(ssi_bytes *bytes);

/* Each gives the bytes that the function above would write to a file; on failure they are empty. The format
 * is as for ssi_document_read_memory(). */
SSI_API ssi_status ssi_write_findings_to_memory(const char *format, const ssi_findings *findings,
                                                const ssi_options *options, ssi_bytes *bytes,
                                                ssi_error *error);
SSI_API ssi_status ssi_write_model_to_memory(const char *format, const ssi_model *model, const char *name,
                                             const ssi_options *options, ssi_bytes *bytes, ssi_error *error);
SSI_API ssi_status ssi_write_mesh_to_memory(const char *format, const ssi_mesh *mesh, const char *name,
                                            const ssi_options *options, ssi_bytes *bytes, ssi_error *error);
SSI_API ssi_status ssi_write_pieces_to_memory(const char *format, const ssi_model *model,
                                              const ssi_decomposition *const *decompositions,
                                              const ssi_options *options, ssi_bytes *bytes, ssi_error *error);

/** The word that the JSON format uses for a surface's type, such as "nurbs" or "torus". */
SSI_API const char *ssi_surface_type_name(const ssi_definition *definition);

#ifdef __cplusplus
}
#endif

#endif
