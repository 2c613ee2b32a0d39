/* A line drawing of a model: its edges and outlines in four views, with what is hidden left faint. */
#ifndef SSI_EXCHANGE_VIEW_DRAWING_H
#define SSI_EXCHANGE_VIEW_DRAWING_H

#include "exchange/buffer.h"
#include "ssi/tessellate.h"

/* In rows of two they are in third-angle projection: top and isometric, front and right. */
enum {
    DRAWING_VIEWS = 4
};

typedef struct model_drawing {
    const ssi_model *model;
    ssi_tessellation *tessellation; /* The caller frees it. */
    double chord;
} model_drawing;

ssi_status ssi_drawing_prepare(const ssi_model *model, const ssi_options *options, model_drawing *drawing,
                               ssi_error *error);

/* Appends an <svg> element. */
void ssi_drawing_append_view(const model_drawing *drawing, size_t index, byte_buffer *contents);

#endif
