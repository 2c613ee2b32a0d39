/* The search. It descends both surfaces until a bound clears each pair of cells or shows it to be a leaf, and
 * finds the nodes on the faces of every leaf. */
#ifndef SSI_START_SEARCH_H
#define SSI_START_SEARCH_H

#include "ssi/start/classify.h"
#include "ssi/start/faces.h"

/* A leaf whose faces are still to be searched. */
typedef struct pending_leaf {
    leaf box;
    cell *pair[2];
} pending_leaf;

typedef struct search {
    pair_context *ctx;
    face_search faces;
    ARRAY_OF(pending_leaf) pending;
    place floor_points[MOST_FLOOR_POINTS];
    bool has_area;   /* It has such a leaf away from the poles. */
    bool coincident; /* Every leaf of the pair in hand is within the contact limit. */
} search;

/* False when memory runs out. */
bool ssi_search_begin(search *finder, network *net);

/* Finds every leaf and node of two surfaces. */
void ssi_search_surfaces(search *finder);

/* The same within a cell of A and a cell of B. */
void ssi_search_cells(search *finder, cell *a, cell *b);

/* A leaf of this kind over two cells. */
leaf ssi_leaf_of_cells(const pair_context *ctx, leaf_kind kind, const cell *a, const cell *b);

/* Counts a visit to a pair of cells. If the search may not go on, lists the pair as unresolved and fails. */
bool ssi_search_visit(search *finder, const cell *a, const cell *b, int depth);

#endif
