/* What a builder holds between its calls, and while it is being finished. */
#ifndef SSI_KERNEL_BREP_BUILD_BUILDER_H
#define SSI_KERNEL_BREP_BUILD_BUILDER_H

#include "kernel/brep/model.h"
#include "ssi/builder.h"

typedef struct raw_vertex {
    vec3 point;
    size_t source;
    size_t index;    /* In the model, once a face uses it. */
    size_t crossing; /* While a face is closed: its latest crossing of a seam here, if it has one. */
} raw_vertex;

/* A place where some face needs an edge to be split. An edge's cuts are listed in order of t. */
typedef struct edge_cut {
    double t;
    size_t vertex;
    struct edge_cut *next;
} edge_cut;

typedef struct raw_edge {
    size_t ends[2];
    size_t source;
    ssi_spline curve; /* In the model's memory, as is the shape. */
    const ssi_shape *shape;
    edge_cut *cuts;
    edge_cut *latest; /* Cuts mostly come in order, so the search for the next starts here. */
    size_t cut_count;
    size_t tally; /* Zero, but while some loops count their uses of it. */
    size_t index; /* In the model, of the first of its parts, once a face uses it. */
} raw_edge;

typedef struct raw_surface {
    const ssi_definition *definition; /* In the model's memory, unless it is unbounded. */
    bool unbounded;
    const ssi_surface *prepared; /* In the model's memory, once a face uses all of its domain. */
} raw_surface;

typedef struct raw_face {
    ssi_face_input input;
    size_t shell;
    bool finished; /* Its sense was SSI_LOOPS_FINISHED, and is now SSI_LOOPS_BY_SURFACE. */
} raw_face;

typedef struct raw_shell {
    ssi_shell_role role;
    const char *name;
    size_t source;
} raw_shell;

struct ssi_builder {
    arena scratch; /* Lasts as long as the builder, which lies in it. */
    arena memory;  /* Becomes the model's. */
    watch hook;    /* Has the options. */
    bool spent;
    size_t faces_in_millimetres; /* Of those that were appended. */

    ARRAY_OF(raw_vertex) raw_vertices;
    ARRAY_OF(size_t) vertex_sets; /* The raw vertices, in sets that were merged into one. */
    ARRAY_OF(raw_edge) raw_edges;
    ARRAY_OF(raw_surface) raw_surfaces;
    ARRAY_OF(raw_face) raw_faces;
    ARRAY_OF(raw_shell) raw_shells;

    /* The model so far. These arrays are scratch; what their items point to is the model's. */
    ARRAY_OF(ssi_vertex) vertices;
    ARRAY_OF(ssi_edge) edges;
    ARRAY_OF(ssi_face) faces;
    ARRAY_OF(ssi_shell) shells;
    ARRAY_OF(ssi_solid) solids;
};

/* Refuses a builder that is NULL or finished, and a NULL `argument` in the name of `field`. */
ssi_status ssi_builder_check_call(const ssi_builder *builder, const void *argument, const char *field,
                                  ssi_error *error);

ssi_status ssi_shape_check(const ssi_shape *shape, bool with_range, ssi_error *error);

/* The vertex that stands for all that were merged with this one. */
size_t ssi_builder_root(ssi_builder *builder, size_t vertex);

/* These return false when memory runs out. */

bool ssi_builder_push_vertex(ssi_builder *builder, vec3 point, size_t *index);

/* Takes a curve that lies in the model's memory, and a shape to copy or NULL. An end that is SSI_NO_INDEX
 * gets a new vertex. */
bool ssi_builder_push_edge(ssi_builder *builder, const ssi_spline *curve, const ssi_shape *shape,
                           size_t start, size_t end, size_t *index);

/* Splits an edge at *t, unless an end or an earlier cut is within `reach`: then *t moves there. */
bool ssi_builder_cut_edge(ssi_builder *builder, size_t edge, double reach, double *t);

/* Refuses a name, which may be NULL, that is too long. */
ssi_status ssi_check_name(const char *name, ssi_error *error);

/* A copy in the model's memory, or "" for NULL. NULL when memory runs out. */
const char *ssi_builder_keep_name(ssi_builder *builder, const char *name);

/* Says "face 12 (name): " before the message that the error holds, and returns SSI_BAD_INPUT. */
ssi_status ssi_blame_face(const char *name, size_t source, ssi_error *error);

/* Makes ssi_builder_finish() tell the options' hook of its progress, as a stage of the caller's work. */
static inline void ssi_builder_report_progress(ssi_builder *builder, double from, double to)
{
    watch_begin_stage(&builder->hook, from, to);
}

#endif
