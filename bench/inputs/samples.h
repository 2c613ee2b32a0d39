/* Files of any size, each of which grows along one axis. */
#ifndef SSI_BENCH_INPUTS_SAMPLES_H
#define SSI_BENCH_INPUTS_SAMPLES_H

#include "exchange/buffer.h"
#include "ssi/exchange.h"

typedef void sample_writer(byte_buffer *file, int count);

typedef struct sample {
    const char *name; /* Of the file; its extension gives the format. */
    sample_writer *write;
    int count;  /* The lesser of the two that the benchmark compares. */
    double gap; /* To sew with, or 0. */
} sample;

/* Each list ends with a sample that has no name. */
extern const sample ssi_step_samples[], ssi_iges_samples[], ssi_json_samples[], ssi_mesh_samples[];

/* NULL beyond the last of all lists. */
const sample *ssi_sample(size_t index);

/* NULL if there is none. */
const sample *ssi_sample_named(const char *name);

/* False if the file cannot be written. */
bool ssi_sample_save(const char *path, sample_writer *write, int count);

/* Reads a file, prepares its surfaces, and sews it if the gap is not 0. Gives its faces or triangles. */
ssi_status ssi_sample_load(const char *path, double gap, const ssi_options *options, size_t *faces,
                           ssi_error *error);

/* What comes before and after the entities of a STEP file. They may use #1, the frame at the origin. */
void ssi_step_sample_begin(byte_buffer *file);
void ssi_step_sample_end(byte_buffer *file);

/* Sets entities in IGES's columns, in millimetres, and releases them. Each is "\n0 0 0:" and its parameters.
 */
void ssi_iges_sample_pack(byte_buffer *entities, byte_buffer *file);

/* A number below `count` for each index below it, all different, and far from that of the index before. */
static inline int scattered(int index, int count)
{
    return (int)((long long)index * 15485863 % count); /* A prime. */
}

#endif
