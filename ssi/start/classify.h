/* What the bounds show about a pair of cells that no plane parts. */
#ifndef SSI_START_CLASSIFY_H
#define SSI_START_CLASSIFY_H

#include "ssi/start/cell.h"
#include "ssi/start/network.h"

typedef enum pair_verdict {
    PAIR_CLEAR,
    PAIR_LEAF,
    PAIR_CUT,
    PAIR_CUT_BOTH
} pair_verdict;

enum {
    NO_SIDE = -1,
    MOST_FLOOR_POINTS = 24
};

typedef struct classification {
    bool may_coincide; /* An input: all leaves of these two patches have been coincident so far. */

    /* Of a leaf; see there. */
    leaf_kind kind;
    height_function order;
    double slope;
    bool two_branches;
    bool coincident; /* It is flat to within the contact limit. */

    place *floor_points; /* Guesses, in a valley. The caller gives the room. */
    int floor_point_count;

    /* Of a cut. */
    int side, direction;
    int field_side; /* The side that has had the height field so far, or NO_SIDE. This is also an input. */
} classification;

pair_verdict ssi_classify(cell_store *cells, cell *const pair[2], bool are_patches, classification *found);

#endif
