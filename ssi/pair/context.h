/* One intersection in progress: the two surfaces, every threshold, the work done and what stayed unresolved.
 * Positions are relative to the context's origin, which lies near the smaller surface. */
#ifndef SSI_PAIR_CONTEXT_H
#define SSI_PAIR_CONTEXT_H

#include "kernel/base/watch.h"
#include "kernel/surface/surface.h"
#include "ssi/intersect.h"
#include "ssi/pair/limits.h"

/* The parameters of a pair of points are numbered uA, vA, uB, vB. */
enum {
    PARAMETERS = 4
};

/* A point on each surface, with the spans whose formulas apply. */
typedef struct place {
    double uv[PARAMETERS];
    int span[PARAMETERS];
} place;

typedef struct pair_context {
    arena memory;
    ssi_options options;
    const ssi_surface *surface[2];
    bool self; /* One surface against itself. */
    vec3 origin;
    vec3 shift[2]; /* From each surface's own positions to the context's. */
    limits limit;
    ssi_statistics statistics;
    size_t work;
    size_t next_poll;
    watch hook;
    ARRAY_OF(ssi_unresolved) unresolved;
} pair_context;

/* `options` has its defaults filled in. Release the context's memory when done. */
void ssi_context_begin(pair_context *ctx, const ssi_surface *a, const ssi_surface *b,
                       const ssi_options *options);

/* Polls the caller; false once the context is cancelled, out of memory or out of work. */
bool ssi_context_poll(pair_context *ctx);

/* Counts work, and says whether the context may go on. */
static inline bool context_spend(pair_context *ctx, size_t work)
{
    ctx->work += work;
    return (ctx->work < ctx->next_poll && !ctx->memory.failed) || ssi_context_poll(ctx);
}

/* For a step of up to some tens of microseconds that is not counted as work. False once the context is
 * cancelled or out of memory. */
static inline bool context_may_step(pair_context *ctx)
{
    enum {
        STEPS = 1024
    };
    return watch_goes_on(&ctx->hook, STEPS) && !ctx->memory.failed;
}

void ssi_context_progress(const pair_context *ctx, double fraction);

/* Lists a box of the four parameters as unresolved. `reason` is a string literal. */
void ssi_context_unresolved(pair_context *ctx, const double low[PARAMETERS], const double high[PARAMETERS],
                            const char *reason);

/* Lists the patches round a place as unresolved. */
void ssi_context_unresolved_at(pair_context *ctx, const place *at, const char *reason);

static inline size_t surface_patch_count(const ssi_surface *surface)
{
    return (size_t)surface->axes[0].spans * (size_t)surface->axes[1].spans;
}

/* Nets further apart than this hold no contact. */
static inline double context_margin(const pair_context *ctx)
{
    return ctx->limit.contact + ctx->surface[0]->net_error + ctx->surface[1]->net_error;
}

static inline const surface_axis *context_axis(const pair_context *ctx, int parameter)
{
    return &ctx->surface[parameter / 2]->axes[parameter % 2];
}

/* A border, seam or crease: curves have a vertex where they reach one. */
static inline bool joint_is_special(const joint *line)
{
    return line->kind >= JOINT_CREASE;
}

static inline bool context_is_pole(const pair_context *ctx, const joint *line)
{
    return line->spread <= ctx->limit.contact / 2;
}

/* The nearest special line below a span (end 0) or above it (end 1). */
const joint *ssi_context_special_line(const pair_context *ctx, int parameter, int span, int end);

/* `value`, or on a closed axis whichever of its equals is nearest to `near`. */
double ssi_context_unwrap(const pair_context *ctx, int parameter, double value, double near);

#endif
