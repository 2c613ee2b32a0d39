/* What the stages of a fillet share. Each stage that gives a status has also written its message. */
#ifndef SSI_MODELING_FILLET_CONTEXT_H
#define SSI_MODELING_FILLET_CONTEXT_H

#include "kernel/base/error.h"
#include "kernel/brep/model.h"
#include "ssi/fillet.h"

struct ssi_fillet {
    arena memory;
    const ssi_model *supports;
    ssi_options
        options; /* For the calls that it makes: the tolerance is set, and there is no progress hook. */
    double radius;
    ssi_ball_side sides[2];
    ARRAY_OF(ssi_blend) blends;
};

/* A part of a support that has no crease, and its offset. They have the same parameters. */
typedef struct fillet_track {
    const ssi_surface *base;
    ssi_surface *centres;
} fillet_track;

typedef struct fillet_context {
    ssi_fillet *fillet;
    arena scratch;
    ssi_error *error;
    const ssi_face *faces[2];
    double offsets[2]; /* From each support to the ball's centre, along Su x Sv. */
    double radius;
    double tolerance;
    ARRAY_OF(fillet_track) tracks[2];
} fillet_context;

/* A stretch of a curve in which two tracks' offsets cross. It is only a guide to the exact balls, and runs
 * along n0 x n1, for the directions n from the contacts to the centre. */
typedef struct fillet_path {
    fillet_context *context;
    const fillet_track *tracks[2];
    const ssi_spline *spine;
    const ssi_spline *pcurves[2];
    double range[2];
} fillet_path;

static inline const char *support_name(int side)
{
    return side == 0 ? "first" : "second";
}

/* Ends and edges that are so near are one. It covers the stretches of a spine that are too short for a blend.
 */
static inline double fillet_sewing_gap(const ssi_fillet *fillet)
{
    return 8 * fillet->options.tolerance;
}

static inline ssi_status fillet_proceed(const fillet_context *context)
{
    const ssi_options *options = &context->fillet->options;
    return options->cancel && options->cancel(options->user) ? ssi_report(context->error, SSI_CANCELLED)
                                                             : SSI_OK;
}

/* Lists the tracks of one support that the ball may reach. Their offsets are the caller's to free. */
ssi_status ssi_fillet_lay_tracks(fillet_context *context, int side);

/* Adds the blends of those stretches of a path on which the ball touches both faces within their loops. */
ssi_status ssi_fillet_follow(const fillet_path *path);

/* Makes the blend of a path, with a NURBS surface, in the fillet's memory. */
ssi_status ssi_fillet_sweep(const fillet_path *path, ssi_blend *blend);

/* Adds the blends that lead round the sharp edges of the supports, from one that stops there to the next. */
ssi_status ssi_fillet_round_edges(fillet_context *context);

/* Replaces a blend's surface by a cylinder or a torus, if it is one. */
void ssi_fillet_simplify(const fillet_context *context, ssi_blend *blend);

/* The supports, trimmed back to the contact curves. With `strips`, one loses only what the blends cover. */
ssi_status ssi_fillet_trim_supports(const ssi_fillet *fillet, const bool strips[2], ssi_model **trimmed,
                                    ssi_error *error);

#endif
