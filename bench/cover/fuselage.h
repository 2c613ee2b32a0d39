/* A face of the size of Hamann and Tsai's largest example: a bicubic fuselage of 133 x 445 control points,
 * with cubic trimming curves of 631, 9 and 9. */
#ifndef SSI_BENCH_COVER_FUSELAGE_H
#define SSI_BENCH_COVER_FUSELAGE_H

#include "ssi/model.h"

ssi_status cover_build_fuselage(ssi_model **model, ssi_error *error);

#endif
