/* A model as the readers fill it. */
#ifndef SSI_EXCHANGE_MODEL_H
#define SSI_EXCHANGE_MODEL_H

#include "kernel/memory.h"
#include "ssi/exchange.h"

/* A definition, with write access to the parts that move. */
typedef struct model_surface {
    ssi_definition definition;
    double *points; /* The control points of its net or its curve. */
    size_t point_count;
    struct model_surface *base;
} model_surface;

struct ssi_model {
    arena memory; /* Holds the model and all it points to. */
    const char *source;
    ARRAY_OF(model_surface) surfaces;
};

/* An empty model, whose messages name `source`. NULL if memory runs out. */
ssi_model *ssi_model_create(const char *source);

/* A copy that the model owns, with spaces for control characters. NULL if memory runs out. */
const char *ssi_model_keep_line(ssi_model *model, const char *text);

#endif
