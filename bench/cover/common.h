/* What the two benchmarks share. */
#ifndef SSI_BENCH_COVER_COMMON_H
#define SSI_BENCH_COVER_COMMON_H

#include "ssi/model.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Each time is the best of so many runs. */
enum {
    COVER_RUNS = 5
};

/* The process's processor time, which other load on the machine disturbs least. */
double cover_seconds(void);

/* NULL, after a message, if the file cannot be read. Free the model with ssi_model_free(). */
ssi_model *cover_read(const char *path);

const char *cover_file_name(const char *path);

#ifdef __cplusplus
}
#endif

#endif
