/* What ssi_surface_fit_nets needs from a surface without exact nets, the source, to build its twin. */
#ifndef SSI_KERNEL_SURFACE_FIT_H
#define SSI_KERNEL_SURFACE_FIT_H

#include "kernel/base/watch.h"
#include "kernel/surface/surface.h"

/* Higher degrees need fewer patches, but make every bound in the search dearer. */
enum {
    FIT_DEGREE = 7,
    FIT_ORDER = FIT_DEGREE + 1
};

/* How far one net of a twin lies from the source. */
typedef struct patch_error {
    double sampled; /* The greatest distance at the check points. */
    double bound;   /* A proved bound, or infinity. */
    double
        along[2]; /* The error in two parts, which finer spans in u and in v remove. Infinite if unknown. */
} patch_error;

typedef struct twin_form {
    const ssi_surface *source;
    const int *source_span[2]; /* The source's span that holds each span of the twin. */
} twin_form;

/* Sets `bound`, and `along` to match, for each patch of the twin that it can. Messages only for bad input. */
typedef ssi_status error_prover(const ssi_surface *twin, arena *scratch, watch *hook, patch_error *errors,
                                ssi_error *error);

/* The first member of a source's form. */
typedef struct source_form {
    error_prover *prove; /* NULL if there are only samples. */
    double proof_excess; /* By about this factor a proof exceeds the estimate from samples. */
    int least_spans;     /* Across the domain, so that the first samples are close enough to see its shape. */
} source_form;

/* Fills the nets of a twin whose axes and form are set, by interpolation, and estimates their errors.
 * Fails with SSI_BAD_INPUT where the source has no finite point. It polls at each patch, since a caller's
 * evaluator may be slow. */
ssi_status ssi_twin_interpolate(ssi_surface *twin, watch *hook, patch_error *errors, ssi_error *error);

/* Makes neighbouring nets share their edges exactly, adds what that moves to net_error, and then builds the
 * tree and finds the seams and poles. Fails with SSI_BAD_INPUT if the source has a gap. */
ssi_status ssi_twin_finish(ssi_surface *twin, ssi_error *error);

/* The source's point and first derivatives, with second derivatives from the nets. */
surface_evaluator ssi_twin_evaluate;

/* Gives a source the root of a tree. False when memory runs out. */
bool ssi_source_set_box(ssi_surface *source, box3 box);

/* Sets the second derivatives of the jet from differences of the first, which are taken within the span. */
void ssi_source_differentiate(const ssi_surface *source, const int span[2], const double uv[2],
                              surface_jet *jet);

#endif
