/* A document as the readers fill it. */
#ifndef SSI_EXCHANGE_DOCUMENT_H
#define SSI_EXCHANGE_DOCUMENT_H

#include "kernel/base/memory.h"
#include "ssi/exchange.h"

/* A definition, with write access to the parts that move. */
typedef struct document_surface {
    ssi_definition definition;
    const char *name;
    double *points; /* The control points of its net or its curve. */
    size_t point_count;
    struct document_surface *base;
} document_surface;

/* It holds surfaces, a model or a mesh, and never two of them. */
struct ssi_document {
    arena memory; /* Holds the document and its surfaces. */
    const char *source;
    double unit;
    ARRAY_OF(document_surface) surfaces;
    ssi_model *model;
    ssi_mesh *mesh;
};

/* An empty document, whose messages name `source`. NULL if memory runs out. */
ssi_document *ssi_document_create(const char *source, const ssi_allocator *allocator);

/* A copy that the document owns, with spaces for control characters. NULL if memory runs out. */
const char *ssi_document_keep_line(ssi_document *document, const char *text);

#endif
