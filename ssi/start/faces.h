/* The nodes and stretches on the faces of a leaf. A face is an edge of one cell against the whole other cell.
 */
#ifndef SSI_START_FACES_H
#define SSI_START_FACES_H

#include "ssi/start/network.h"
#include "ssi/start/roots.h"

typedef struct face_search {
    network *net;
    cell_store cells;
    isocurve line; /* The face in hand. Its lists are used again for the next. */
} face_search;

/* Adds the leaf of two cells to the network, with all that lies on its faces. */
void ssi_search_faces(face_search *finder, const leaf *box, cell *const pair[2]);

/* Lists a leaf as unresolved, for the depth that was reached or else for lack of work. */
void ssi_give_up_leaf(pair_context *ctx, const leaf *box, int depth);

#endif
