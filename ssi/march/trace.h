/* Following a track from a station, both ways, until it ends or closes. */
#ifndef SSI_MARCH_TRACE_H
#define SSI_MARCH_TRACE_H

#include "ssi/graph/graph.h"

typedef enum ending {
    ENDS_AT_BORDER,
    ENDS_AT_LANDMARK,
    ENDS_CLOSED,
    ENDS_FADING, /* The gap opens, or the two sheets of one surface become one. */
    ENDS_STUCK   /* No step was possible. */
} ending;

/* The paths of one trace, in order and all in the track's direction. There may be none. */
typedef struct chain {
    path_list paths;
    int start;  /* The vertex at the first station. */
    int end[2]; /* The vertices at its two ends. */
    ending how[2];
    double length;
    double reach; /* Of the contact at the first station. */
} chain;

/* The paths are added to the graph, with a vertex wherever they cross a special line.
 * Fails only when memory runs out. */
bool ssi_trace(graph *net, const track *course, const station *start, chain *traced);

/* The place at this distance along a chain that has paths. */
place ssi_chain_place(const job *task, const chain *traced, double length);

#endif
