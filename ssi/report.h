/* The result that the caller gets: the finished graph, in model coordinates and in memory of its own. */
#ifndef SSI_REPORT_H
#define SSI_REPORT_H

#include "ssi/contact/overlap.h"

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

/* NULL when memory runs out. */
ssi_result *ssi_report_graph(const graph *net, const overlaps *areas);

#endif
