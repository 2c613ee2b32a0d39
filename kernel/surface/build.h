/* The steps that every constructor of a surface shares. */
#ifndef SSI_KERNEL_SURFACE_BUILD_H
#define SSI_KERNEL_SURFACE_BUILD_H

#include "kernel/surface/surface.h"

/* Checks the arguments that every constructor has, and sets *surface to NULL. */
ssi_status ssi_surface_check_call(const void *input, const char *field, const ssi_options *options,
                                  ssi_surface **surface, ssi_error *error);

/* Checks the counts, knots, points and weights. */
ssi_status ssi_nurbs_check(const ssi_nurbs *nurbs, ssi_error *error);

/* An empty surface that lies in its own arena; NULL when memory runs out. */
ssi_surface *ssi_surface_begin(const ssi_options *options);

/* The same, with the watch's options, and polling it until the surface is delivered. */
ssi_surface *ssi_surface_begin_watched(watch *hook);

/* Refuses, in the name of `field`, a grid of patches that would have too many points. */
ssi_status ssi_surface_check_grid(const size_t spans[2], const size_t degree[2], const char *field,
                                  ssi_error *error);

/* Ends a constructor: hands `built` over on SSI_OK, and else frees it. SSI_BAD_INPUT keeps its message. */
ssi_status ssi_surface_deliver(ssi_surface *built, ssi_status status, ssi_surface **surface,
                               ssi_error *error);

/* These five return false when memory runs out. */

/* Gives the surface a copy of the form. */
bool ssi_surface_set_form(ssi_surface *surface, const void *form, size_t size);

/* Copies all but the arena into `memory`. The form is copied byte for byte, so must hold no owned pointer. */
bool ssi_surface_copy(const ssi_surface *surface, arena *memory, ssi_surface *copy);

/* Makes room for an axis: borders at its ends, JOINT_C2 between, and every `at` left to the caller. */
bool ssi_surface_set_axis(ssi_surface *surface, int direction, int degree, int spans);

/* A linear axis of a B-spline. A joint that its multiplicity does not make C1 starts as a crease. */
bool ssi_surface_set_knot_axis(ssi_surface *surface, int direction, int degree, int spans,
                               const double *breaks, const int *multiplicity);

/* Makes room for the nets, once both axes are set. */
bool ssi_surface_take_nets(ssi_surface *surface);

/* Refuses, in the name of `field`, nets and a tree that are too large or that are a point or a curve. */
ssi_status ssi_surface_check_extent(const ssi_surface *surface, const char *field, ssi_error *error);

/* Once the nets are filled: builds the tree, refuses a surface without area in the name of `field`, and
 * finds the poles and settles the joints of each linear axis by the geometry. Angular axes keep the kinds
 * they were given. */
ssi_status ssi_surface_finish(ssi_surface *surface, const char *field, ssi_error *error);

/* The evaluator of a surface that is exactly its nets, on linear axes. */
surface_evaluator ssi_surface_evaluate_nets;

#endif
