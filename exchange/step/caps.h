/* STEP has no edges along poles. So the loop of a ball with a hole through one pole runs down the seam to the
 * other and straight back, and OpenCASCADE drops that as a slit and often keeps the hole in place of the
 * ball. Cutting a cap off the other pole leaves two faces that are in no doubt. */
#ifndef SSI_EXCHANGE_STEP_CAPS_H
#define SSI_EXCHANGE_STEP_CAPS_H

#include "ssi/model.h"

/* A coedge along a pole that the loop reaches by a seam and leaves by the same, or SSI_NO_INDEX. */
size_t ssi_step_turning_pole(const ssi_loop *loop);

/* Makes a copy with such caps cut off. It is NULL if no face needs that, or if the cuts could not be made:
 * the model is valid STEP without them. Fails only with SSI_NO_MEMORY or SSI_CANCELLED. */
ssi_status ssi_step_cut_caps(const ssi_model *model, const ssi_options *options, ssi_model **divided);

#endif
