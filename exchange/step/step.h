/* STEP (ISO 10303-21 with AP203, AP214 or AP242) to and from models. Lengths are millimetres. */
#ifndef SSI_EXCHANGE_STEP_STEP_H
#define SSI_EXCHANGE_STEP_STEP_H

#include "exchange/buffer.h"
#include "ssi/model.h"

/* The name of a surface curve that is all of its edge, and whose p-curves share its parameter, as this
 * library writes them. Of two on one surface, the first is for the use that runs along the edge. */
#define STEP_SAME_PARAMETER "same parameter"

/* Reads text that ssi_input_decode_text() has decoded, with every instance of an assembly in its place. The
 * `source` of a vertex, edge, face or solid is its entity number. A file without faces is an error, unless
 * its shape is empty.
 * @param options  As for ssi_builder_create().
 * @param unit     Receives the file's own unit of length, in millimetres; may be NULL.
 * @param model    NULL on failure. */
ssi_status ssi_step_read(const byte_buffer *contents, const ssi_options *options, double *unit,
                         ssi_model **model, ssi_error *error);

/* A free curve, or a lone point. */
typedef struct step_wire {
    const char *name;        /* UTF-8; may be NULL. */
    const ssi_spline *curve; /* In 3D; NULL for a point. */
    const ssi_shape *shape;  /* Written in place of the curve unless it is NULL or SSI_SHAPE_NONE. */
    const double *point;
} step_wire;

typedef struct step_contents {
    const ssi_model *model; /* May be NULL. */
    const step_wire *wires;
    size_t wire_count;
    double tolerance; /* Recorded as the file's uncertainty; 0 selects 1e-7. */
} step_contents;

/* Appends a whole AP214 file, in any locale. The only failure is lack of memory, which the buffer records. */
void ssi_step_write(const step_contents *what, byte_buffer *contents);

#endif
