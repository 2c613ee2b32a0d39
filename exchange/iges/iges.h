/* IGES 5.3 in its fixed text form. Both directions need the C locale. */
#ifndef SSI_EXCHANGE_IGES_IGES_H
#define SSI_EXCHANGE_IGES_IGES_H

#include "exchange/buffer.h"
#include "ssi/exchange.h"
#include "ssi/model.h"

/* Reads decoded text into a model in millimetres, which is empty if the file has no faces. The `source` of a
 * face or solid is its entity number. Messages give the line, the entity and the cause, but not the file.
 * @param options  As for ssi_builder_create().
 * @param unit     Receives the file's unit in millimetres; may be NULL.
 * @param model    NULL on failure. */
ssi_status ssi_iges_read(const byte_buffer *contents, const ssi_options *options, double *unit,
                         ssi_model **model, ssi_error *error);

/* Appends a whole file of curves, and of points for isolated touches. The buffer records a failure. */
void ssi_iges_write_pairs(const ssi_finding *pairs, size_t count, double tolerance, byte_buffer *contents);

#endif
