/* Writing instances, and the geometry that is made of them. Each function returns the instance's number. */
#ifndef SSI_EXCHANGE_STEP_WRITER_H
#define SSI_EXCHANGE_STEP_WRITER_H

#include "exchange/buffer.h"
#include "kernel/base/memory.h"
#include "kernel/math/vector.h"
#include "ssi/model.h"

typedef struct step_writer {
    byte_buffer *contents;
    arena memory; /* If it fails, so does the file. */
    size_t last_id;
    size_t line_start; /* In `contents`. */
} step_writer;

typedef ARRAY_OF(size_t) step_ids;

static inline void step_push(step_writer *writer, step_ids *ids, size_t id)
{
    writer->contents->failed |= !ARRAY_PUSH(&writer->memory, *ids, id);
}

/* Appends text, in which these stand for the arguments:
 *   %#  a reference (size_t)      %n  a whole number (size_t)    %r  a real (double)
 *   %b  a flag (bool)             %s  a string, or NULL          %v  three reals (vec3)
 *   %l  a list of references (const step_ids *)                  %t  text as it is
 * A line that has grown long is broken after a comma. */
void ssi_step_print(step_writer *writer, const char *format, ...);

/* Starts an instance with "#n=". The caller ends it with ";\n". */
size_t ssi_step_begin(step_writer *writer);

/* A whole instance, from a format as above. */
size_t ssi_step_put(step_writer *writer, const char *format, ...);

size_t ssi_step_put_point(step_writer *writer, vec3 point);
size_t ssi_step_put_frame(step_writer *writer, vec3 origin, vec3 axis, vec3 ref);

/* The endless line, or the whole circle or ellipse. */
size_t ssi_step_put_shape(step_writer *writer, const ssi_shape *shape);

/* The part of it in its range. */
size_t ssi_step_put_trimmed_shape(step_writer *writer, const char *name, const ssi_shape *shape);

/* Takes parameters from the model's to the file's: rate x + phase. */
typedef struct step_parameter_map {
    double rate[2], phase[2];
} step_parameter_map;

/* @param map  For a p-curve; NULL for a curve in space. */
size_t ssi_step_put_spline(step_writer *writer, const char *name, const ssi_spline *spline,
                           const step_parameter_map *map);

/* The surface that is written has the normals of the face's. */
size_t ssi_step_put_surface(step_writer *writer, const ssi_face *face, step_parameter_map *map);

/* The schema lets an ADVANCED_FACE lie on an elementary, swept or B-spline surface only. */
static inline bool step_face_is_advanced(const ssi_face *face)
{
    return face->definition->type != SSI_DEFINITION_OFFSET;
}

/* Writes every face, and appends the solids and the surface models that hold them. */
void ssi_step_put_model(step_writer *writer, const ssi_model *model, step_ids *solids, step_ids *sheets);

#endif
