/* Recognising a spline as a line, a circle or an ellipse. */
#ifndef SSI_FITTING_SHAPE_H
#define SSI_FITTING_SHAPE_H

#include "ssi/result.h"

/* The simplest shape that the whole of a valid 3D spline follows within `tolerance`, without turning back;
 * else SSI_SHAPE_NONE. A few samples propose the shape and Bernstein bounds prove it. Uses no heap.
 *
 * A shape that the data does not pin down is refused: an arc of less than a milliradian, or an ellipse that
 * an error of the tolerance's size would turn into a hyperbola. A line's range starts at 0. An ellipse's
 * `ref` is its major axis. A closed curve spans exactly 2 pi. */
ssi_shape ssi_recognise_shape(const ssi_spline *curve, double tolerance);

#endif
