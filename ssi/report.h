/* The result that the caller gets: the finished graph, in model coordinates and in memory of its own. */
#ifndef SSI_REPORT_H
#define SSI_REPORT_H

#include "ssi/contact/overlap.h"
#include "ssi/result_record.h"

/* NULL when memory runs out. */
ssi_result *ssi_report_graph(const graph *net, const overlaps *areas);

#endif
