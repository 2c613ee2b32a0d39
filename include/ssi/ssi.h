/* The whole public API. */
#ifndef SSI_SSI_H
#define SSI_SSI_H

#include "ssi/base.h"
#include "ssi/intersect.h"
#include "ssi/query.h"
#include "ssi/result.h"
#include "ssi/spline.h"
#include "ssi/surface.h"

#endif
