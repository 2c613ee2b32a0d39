/* One intersection in progress: the two surfaces, every threshold, the work done and what stayed unresolved.
 * Positions are relative to the job's origin, which lies near the smaller surface. */
#ifndef SSI_PAIR_JOB_H
#define SSI_PAIR_JOB_H

#include "kernel/base/watch.h"
#include "kernel/surface/surface.h"
#include "ssi/intersect.h"

/* The parameters of a pair of points are numbered uA, vA, uB, vB. */
enum {
    PARAMETERS = 4
};

/* A point on each surface, with the spans whose formulas apply. */
typedef struct place {
    double uv[PARAMETERS];
    int span[PARAMETERS];
} place;

/* All thresholds, in model units unless they are slopes (the sine of the angle between the surfaces).
 * contact < hold < capture, so that no decision is taken twice at the same threshold. */
typedef struct limits {
    double contact;    /* A gap this small starts a contact; a bound must exceed it to clear a cell. */
    double hold;       /* A contact that has begun is followed up to this gap. */
    double capture;    /* A curve joins a contact if no wider gap lies between them. */
    double same_place; /* Vertices this near are one. */
    double one_place;  /* A curve that ends this near to a vertex ends there. */
    double fit;        /* The deviation allowed to a span of an exact curve. */
    double loose_fit;  /* The deviation allowed to a span in a contact, half the gap included. */
    double converged;  /* A Newton step this short is the last. */
    double noise;      /* The round-off in a position. */
    double size;       /* The extent of the smaller surface. */
    double brief;      /* A contact no longer than this may count as a point. */
    double flat_slope; /* At less, the gap stays within `contact` over a length that is not brief. */
} limits;

/* Above this slope, a little under a degree, a curve must be within tolerance of the true curve. */
#define STEEP_SLOPE 0.015

typedef struct job {
    arena memory;
    ssi_options options;
    const ssi_surface *surface[2];
    bool self; /* One surface against itself. */
    vec3 origin;
    vec3 shift[2]; /* From each surface's own positions to the job's. */
    limits limit;
    ssi_statistics statistics;
    size_t work;
    size_t next_poll;
    watch hook;
    ARRAY_OF(ssi_unresolved) unresolved;
} job;

/* `options` has its defaults filled in. Release the job's memory when done. */
void ssi_job_begin(job *task, const ssi_surface *a, const ssi_surface *b, const ssi_options *options);

/* Polls the caller; false once the job is cancelled, out of memory or out of work. */
bool ssi_job_poll(job *task);

/* Counts work, and says whether the job may go on. */
static inline bool job_spend(job *task, size_t work)
{
    task->work += work;
    return (task->work < task->next_poll && !task->memory.failed) || ssi_job_poll(task);
}

/* For a step of up to some tens of microseconds that is not counted as work. False once the job is cancelled
 * or out of memory. */
static inline bool job_may_step(job *task)
{
    enum {
        STEPS = 1024
    };
    return watch_goes_on(&task->hook, STEPS) && !task->memory.failed;
}

void ssi_job_progress(const job *task, double fraction);

/* Lists a box of the four parameters as unresolved. `reason` is a string literal. */
void ssi_job_unresolved(job *task, const double low[PARAMETERS], const double high[PARAMETERS],
                        const char *reason);

/* Lists the patches round a place as unresolved. */
void ssi_job_unresolved_at(job *task, const place *at, const char *reason);

static inline size_t surface_patch_count(const ssi_surface *surface)
{
    return (size_t)surface->axes[0].spans * (size_t)surface->axes[1].spans;
}

/* Nets further apart than this hold no contact. */
static inline double job_margin(const job *task)
{
    return task->limit.contact + task->surface[0]->net_error + task->surface[1]->net_error;
}

static inline const surface_axis *job_axis(const job *task, int parameter)
{
    return &task->surface[parameter / 2]->axes[parameter % 2];
}

/* A border, seam or crease: curves have a vertex where they reach one. */
static inline bool joint_is_special(const joint *line)
{
    return line->kind >= JOINT_CREASE;
}

static inline bool job_is_pole(const job *task, const joint *line)
{
    return line->spread <= task->limit.contact / 2;
}

/* The nearest special line below a span (end 0) or above it (end 1). */
const joint *ssi_job_special_line(const job *task, int parameter, int span, int end);

/* `value`, or on a closed axis whichever of its equals is nearest to `near`. */
double ssi_job_unwrap(const job *task, int parameter, double value, double near);

#endif
