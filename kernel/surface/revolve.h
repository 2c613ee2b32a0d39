/* Angular axes, and the exact nets of a profile that turns about an axis. */
#ifndef SSI_KERNEL_SURFACE_REVOLVE_H
#define SSI_KERNEL_SURFACE_REVOLVE_H

#include "kernel/surface/surface.h"

static inline vec3 frame_vector(const axis_frame *frame, vec3 local)
{
    return add_scaled(add_scaled(scale(frame->x, local.x), local.y, frame->y), local.z, frame->z);
}

/* Covers a valid range of angles with quadratic arcs, and puts a crease at each of the rising angles in
 * `creases`, which lie inside it. A range within ANGLE_SLACK of a full turn becomes one, with a seam.
 * False when memory runs out. */
bool ssi_surface_set_angular_axis(ssi_surface *surface, int direction, const double range[2],
                                  const double *creases, int crease_count);

/* The unit circle's three control points over a span of an angular axis, as (x, y, 0, weight), where x and y
 * are not multiplied by the weight. */
void ssi_axis_arc(const surface_axis *axis, int span, vec4 arc[3]);

/* Fills the nets and the origin, once u is an angular axis and v is set. The profile has degree + 1 points
 * for each span of v, in the frame at `pivot`, with w the weight, by which they are not multiplied.
 * False when memory runs out. */
bool ssi_surface_revolve(ssi_surface *surface, vec3 pivot, const axis_frame *frame, const vec4 *profile);

#endif
