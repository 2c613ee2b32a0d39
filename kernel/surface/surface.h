/* The one interface to a surface that the search, the marcher and the fitter see.
 *
 * Every surface is a grid of rational Bezier patches, which give the bounds, and an evaluator in its own
 * parameters, which gives the points. All positions here are relative to the surface's `origin`. */
#ifndef SSI_KERNEL_SURFACE_SURFACE_H
#define SSI_KERNEL_SURFACE_SURFACE_H

#include "kernel/base/box_tree.h"
#include "kernel/base/memory.h"
#include "kernel/base/watch.h"
#include "kernel/math/bezier.h"
#include "ssi/surface.h"

/* What happens across a line of the patch grid, at its worst place. The order matters. */
typedef enum joint_kind {
    JOINT_C2,      /* Derivatives agree to second order. */
    JOINT_C1,      /* First derivatives agree. */
    JOINT_TANGENT, /* Only the normals agree. */
    JOINT_CREASE,  /* The normal jumps. */
    JOINT_SEAM,    /* The first and the last line, where they are the same curve, parameter for parameter. */
    JOINT_BORDER   /* The first and the last line otherwise. */
} joint_kind;

typedef struct joint {
    double at; /* The parameter. */
    joint_kind kind;
    /* How far the line's control points lie from `centre`, at most. A line whose spread is within the
     * tolerance is a pole. Kept for creases, seams and borders; infinite on the other lines. */
    double spread;
    vec3 centre;
} joint;

/* One parameter direction. Span i runs from joints[i].at to joints[i + 1].at, which is greater. */
typedef struct surface_axis {
    int degree;
    int spans;
    joint *joints;
    /* The parameter is an angle and each span an arc of at most a quarter turn, so that a patch's own
     * parameter s in [0, 1] is at middle + 2 atan((2s - 1) tan(width / 4)). Otherwise it is linear. */
    bool angular;
} surface_axis;

/* Fills the jet up to `order` (0, 1 or 2) with the formula of patch (span[0], span[1]), which also holds a
 * little beyond that patch. So a caller picks the side of a knot line, and no call searches the knots. */
typedef void surface_evaluator(const ssi_surface *surface, const int span[2], const double uv[2], int order,
                               surface_jet *jet);

struct ssi_surface {
    arena memory;
    vec3 origin; /* Near the middle of the surface, in model coordinates. */
    surface_axis axes[2];
    vec4 *nets;       /* See surface_net(). Weights are positive; exactly 1 unless `rational`. */
    bool rational;    /* Some weight differs from 1. */
    bool separable;   /* In every patch, weight (k, l) is a(k) b(l). True where not rational. */
    box_node *tree;   /* Over the patches' control points. The items are i * axes[1].spans + j. */
    double net_error; /* How far the nets may lie from the evaluator's points; 0 where they are exact. */
    bool sampled;     /* net_error is an estimate from samples, not a bound. */
    surface_evaluator *evaluate;
    const void *form; /* What `evaluate` needs beyond the nets. */
    size_t form_size; /* In bytes. */
    watch *hook;      /* Set only while a constructor runs. Once it is cancelled, any step may leave its work
                         undone. */
};

static inline int surface_net_size(const ssi_surface *surface)
{
    return (surface->axes[0].degree + 1) * (surface->axes[1].degree + 1);
}

/* Tells the watch of some passes over one net. */
static inline bool surface_goes_on(const ssi_surface *surface, size_t passes)
{
    return watch_goes_on(surface->hook, passes * (size_t)surface_net_size(surface));
}

/* The homogeneous net of a patch; point (k, l) is at k * (axes[1].degree + 1) + l. */
static inline const vec4 *surface_net(const ssi_surface *surface, int patch)
{
    return surface->nets + (size_t)patch * (size_t)surface_net_size(surface);
}

static inline double axis_low(const surface_axis *axis)
{
    return axis->joints[0].at;
}

static inline double axis_high(const surface_axis *axis)
{
    return axis->joints[axis->spans].at;
}

static inline bool axis_is_closed(const surface_axis *axis)
{
    return axis->joints[0].kind == JOINT_SEAM;
}

/* The span that holds t, found by walking from `hint`. On a joint the hint's side is kept. */
static inline int axis_span_near(const surface_axis *axis, double t, int hint)
{
    while (hint > 0 && t < axis->joints[hint].at)
        --hint;
    while (hint < axis->spans - 1 && t > axis->joints[hint + 1].at)
        ++hint;
    return hint;
}

/* The span that holds t, or the nearest one. */
int ssi_axis_span(const surface_axis *axis, double t);

/* The surface's parameter at a patch's own parameter s. Exactly the joints' values at 0 and 1. */
double ssi_axis_parameter(const surface_axis *axis, int span, double s);

/* The inverse of ssi_axis_parameter, also exact at the joints. */
double ssi_axis_fraction(const surface_axis *axis, int span, double t);

/* The largest model coordinate that the surface may reach, by magnitude: the scale of its round-off. */
double ssi_surface_reach(const ssi_surface *surface);

/* A surface that has no exact nets (an offset, or a caller's evaluator) is followed to `accuracy` by a new
 * surface with the same parameters and points, which the caller frees and which refers to the original.
 * Its `net_error` says what was reached. For every other surface *fitted is set to NULL.
 * The original itself has NULL `nets` and only the root of a tree, and does not know its seams and poles.
 * Of the options, which may be NULL, it uses the allocator, the cancel hook and `max_work`. */
ssi_status ssi_surface_fit_nets(const ssi_surface *surface, double accuracy, const ssi_options *options,
                                ssi_surface **fitted, ssi_error *error);

#endif
