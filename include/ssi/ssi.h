/* The whole public API. */
#ifndef SSI_SSI_H
#define SSI_SSI_H

#include "ssi/base.h"
#include "ssi/blend.h"
#include "ssi/boolean.h"
#include "ssi/builder.h"
#include "ssi/decompose.h"
#include "ssi/edit.h"
#include "ssi/fillet.h"
#include "ssi/inspect.h"
#include "ssi/intersect.h"
#include "ssi/mesh.h"
#include "ssi/model.h"
#include "ssi/options.h"
#include "ssi/primitives.h"
#include "ssi/query.h"
#include "ssi/result.h"
#include "ssi/spline.h"
#include "ssi/surface.h"
#include "ssi/survey.h"
#include "ssi/tessellate.h"
#include "ssi/trim.h"

#endif
