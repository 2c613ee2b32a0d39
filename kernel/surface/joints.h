/* What the nets say about the lines of the patch grid. Each routine needs the tree, for the surface's size.
 */
#ifndef SSI_KERNEL_SURFACE_JOINTS_H
#define SSI_KERNEL_SURFACE_JOINTS_H

#include "kernel/surface/surface.h"

/* The greatest distance between the two sides of joint `index`, at equal parameters. The two sides of
 * joint 0 are the first and the last line. It may stop early once the distance exceeds `enough`. */
double ssi_joints_gap(const ssi_surface *surface, int direction, int index, double enough);

/* The distance within which two lines of the surface are meant to be the same. */
double ssi_joints_coincidence(const ssi_surface *surface);

/* Makes the first and the last joint a seam if they are the same curve. */
void ssi_joints_find_seam(ssi_surface *surface, int direction);

/* Sets the centre and spread of creases, seams and borders. A seam that is one point becomes two borders. */
void ssi_joints_measure(ssi_surface *surface, int direction);

/* Turns each measured crease of a linear axis into JOINT_C1 or JOINT_TANGENT if the two sides agree. */
void ssi_joints_smooth_creases(ssi_surface *surface, int direction);

#endif
