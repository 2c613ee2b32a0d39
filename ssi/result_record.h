/* The inside of a result, for all that make one. */
#ifndef SSI_RESULT_RECORD_H
#define SSI_RESULT_RECORD_H

#include "kernel/base/memory.h"
#include "ssi/result.h"

struct ssi_result {
    arena memory;
    ssi_coverage coverage;
    double tolerance;
    ssi_statistics statistics;
    size_t vertex_count, curve_count, overlap_count, unresolved_count;
    ssi_graph_vertex *vertices;
    ssi_graph_curve *curves;
    ssi_graph_overlap *overlaps;
    ssi_unresolved *unresolved;
};

#endif
