/* From the finished graph to the caller's result. */
#ifndef SSI_PUBLISH_H
#define SSI_PUBLISH_H

#include "ssi/contact/overlap.h"
#include "ssi/graph/graph.h"
#include "ssi/result_record.h"

/* NULL when memory runs out. */
ssi_result *ssi_publish_graph(const graph *net, const overlap_list *areas);

#endif
