/* The stages that turn the items of one part into calls of a builder. Faults go to the file's status, and
 * what a stage returns lasts as long as the file's parsed attributes. */
#ifndef SSI_EXCHANGE_STEP_READER_H
#define SSI_EXCHANGE_STEP_READER_H

#include "exchange/step/frames.h"

/* Slots from here up hold stamps, and those below hold indices. */
#define STEP_FIRST_STAMP 0x80000000U

/* An edge of a poly loop, in the list of one of its ends. */
typedef struct step_side {
    size_t far_vertex, edge;
    struct step_side *next;
} step_side;

typedef struct step_vertex {
    vec3 point;
    size_t index; /* The builder's. */
    step_side *sides;
} step_vertex;

typedef struct step_reader {
    step_file *file;
    arena *memory; /* Lasts as long as the builder. */
    ssi_builder *builder;
    step_units units;
    const char *name; /* Of the part. */
    double reach;     /* No edge that was read is much farther from the origin. */
    bool has_faces;
    const step_instance *face_surface; /* Of the face whose loops are being read, or NULL. */

    /* The slot of a face or of an item of a representation holds the stamp of the last part to take it. */
    uint32_t stamp;
    bool only_untaken; /* Pass over all that any part has taken, and not just this one. */
    bool discard;      /* Take items without building them. */

    /* The slot of an edge or a B-spline surface is its index in the builder, and that of a vertex its index
     * in `vertices`, plus one. `shared` has the places of these instances in the file. */
    ARRAY_OF(size_t) shared;
    ARRAY_OF(step_vertex) vertices;
} step_reader;

void ssi_step_share(step_reader *reader, step_instance *instance, size_t index);

/* Later faces share nothing with earlier ones. */
void ssi_step_end_sharing(step_reader *reader);

typedef enum step_curve_form {
    STEP_FORM_SPLINE,
    STEP_FORM_SHAPE,
    STEP_FORM_OPEN_CONIC
} step_curve_form;

typedef struct step_curve {
    step_curve_form form;
    size_t dimension;
    ssi_spline spline;
    ssi_shape shape;
    ssi_open_conic conic;
    bool endless;       /* A line or an open conic that has not been trimmed. */
    double rate, phase; /* The form's parameter is rate t + phase, where t is the file's. */
    bool renumbered;    /* The file's parameter is lost, so the curve can be trimmed only by points. */
} step_curve;

/* Reads the curve that item `index` of `owner` refers to. One of dimension 2 has no units. */
step_curve ssi_step_curve(step_reader *reader, const step_entity *owner, size_t index, size_t dimension);

/* Follows surface curves and trimmed curves to the entity under them. Each trim that reverses it turns
 * `against` over. With NULL for `against`, it stops at a trimmed curve. */
step_entity ssi_step_basis_curve(const step_entity *owner, size_t index, bool *against);

step_curve ssi_step_curve_of(step_reader *reader, const step_entity *entity, size_t dimension);

/* The angle up from one angle to another; a full turn if they are the same. */
double ssi_step_sweep(double from, double to);

/* Keeps the part between two of the form's parameters, in the curve's own direction. */
void ssi_step_cut_curve(step_reader *reader, const step_entity *entity, step_curve *curve, double from,
                        double to);

/* The form's parameter at a point of a line or conic. */
double ssi_step_curve_parameter(const step_curve *curve, vec3 point);

/* Fails on an endless curve. */
ssi_spline ssi_step_curve_spline(step_reader *reader, const step_entity *entity, const step_curve *curve);

ssi_spline ssi_step_bspline_curve(const step_entity *entity, size_t dimension, double length);
ssi_spline ssi_step_polyline(const step_entity *entity, size_t dimension, double length);
ssi_nurbs ssi_step_bspline_surface(const step_entity *entity, double length);

typedef struct step_surface {
    ssi_definition definition;
    bool flipped;  /* The file's normal is opposite to the definition's. */
    bool endless;  /* It has no bounds of its own in some direction. */
    bool windowed; /* Only `window` of a B-spline's domain counts. */
    double window[2][2];
    double rate[2], phase[2]; /* As for a curve, in u and v. */
    bool warped;              /* But not along a swept conic, whose spline has a parameter of its own. */
} step_surface;

/* @param whole  The surface bounds itself. Otherwise a face's loops do, and rectangular trims are ignored. */
step_surface ssi_step_surface(step_reader *reader, const step_entity *entity, bool whole);

/* The name that an item or else its part has. */
const char *ssi_step_item_name(const step_reader *reader, const step_entity *item);

/* Adds a face, or a bounded surface as a face. */
void ssi_step_add_face(step_reader *reader, const step_entity *face, bool reversed);

/* The loop of a face's bound. */
ssi_loop_input ssi_step_bound(step_reader *reader, const step_entity *bound);

/* The loop of a curve-bounded surface's boundary. */
ssi_loop_input ssi_step_boundary(step_reader *reader, const step_entity *boundary);

void ssi_step_reverse_loop(step_reader *reader, ssi_loop_input *loop);

/* Adds an item of a representation, unless it has no faces or is taken. */
void ssi_step_add_item(step_reader *reader, step_instance *item);

#endif
