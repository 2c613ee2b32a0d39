/* The search for seeds. It descends both surfaces until a bound clears each pair of cells, or shows that the
 * seeds found in it lead to everything that it holds. */
#ifndef SSI_START_SEARCH_H
#define SSI_START_SEARCH_H

#include "ssi/start/cell.h"
#include "ssi/start/seeds.h"

typedef struct search {
    job *task;
    seeds found;
    cell_store cells;
} search;

/* Far beyond the halvings from a whole patch to round-off in all four parameters. */
enum {
    MAX_SEARCH_DEPTH = 240
};

enum {
    NO_SIDE = -1
};

/* False when memory runs out. */
bool ssi_search_begin(search *finder, job *task);

/* Finds a seed on every curve and contact of two surfaces. */
void ssi_search_surfaces(search *finder);

/* The same within a cell of A and a cell of B. `chart_side` is the side that has had the chart so far. */
void ssi_search_cells(search *finder, cell *a, cell *b, int depth, int chart_side);

/* Seeds a pair of cells that are in contact wherever one lies over the other. */
void ssi_search_level(search *finder, cell *const pair[2]);

/* Lists a box as unresolved, for its depth or else for lack of work. */
void ssi_search_give_up(search *finder, const double low[PARAMETERS], const double high[PARAMETERS],
                        int depth);

/* Counts a visit to a pair of cells. If the search may not go on, lists the pair as unresolved and fails. */
bool ssi_search_visit(search *finder, const cell *a, const cell *b, int depth);

#endif
