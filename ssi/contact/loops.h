/* The loops of the intersection. The routes form a tree, and every other link closes a cycle with it. A cycle
 * within one piece surrounds no hole, nor does a sum of such cycles. Each cycle that is left is a loop. */
#ifndef SSI_CONTACT_LOOPS_H
#define SSI_CONTACT_LOOPS_H

#include "ssi/contact/routes.h"

/* Lists one link for each loop, and closes to the routes every link that would go round one. */
void ssi_find_loops(routes *map, const incidence *members, index_list *loops);

#endif
