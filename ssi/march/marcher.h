/* The state that the parts of the marcher share. */
#ifndef SSI_MARCH_MARCHER_H
#define SSI_MARCH_MARCHER_H

#include "ssi/graph/graph.h"

typedef struct marcher {
    job *task;
    graph *net;
    track course;
    station here;
    gauge judge;
    double step;         /* The length that the tolerance is expected to allow. */
    path *route;         /* The path being extended; NULL until a span follows `vertex`. */
    int vertex;          /* The last vertex that was passed. */
    const station *home; /* Where the curve would close; NULL if it cannot. */
} marcher;

/* A side of the current pair of patches: the low (0) or high (1) end of a parameter's span. */
typedef struct gate {
    int parameter; /* -1 for none. */
    int end;
} gate;

static inline const joint *gate_joint(const marcher *m, gate way)
{
    return &job_axis(m->task, way.parameter)->joints[m->here.span[way.parameter] + way.end];
}

typedef enum step_outcome {
    STEP_TAKEN,
    STEP_CLOSED,  /* Taken, and it ended at home. */
    STEP_AT_GATE, /* None was taken: the curve leaves the patches here. */
    STEP_FADED,   /* None was taken: the contact ends here. */
    STEP_REFUSED  /* None was taken: try a shorter one. */
} step_outcome;

/* Steps by about h, and never more than `most`. `way` is set to the gate that it reached, if any. */
step_outcome ssi_marcher_step(marcher *m, double h, double most, gate *way);

/* A gate that the curve is at, and heading out of. */
gate ssi_marcher_gate_here(const marcher *m);

/* Adds fitted spans to the current path. */
void ssi_marcher_append(marcher *m, const fit_span *spans, int count);

/* Ends the curve at a landmark if it has come to one, and returns that vertex. Otherwise returns NO_VERTEX,
 * and lowers `most` so that the next step passes over none. */
int ssi_marcher_approach(marcher *m, double *most);

#endif
