/* Sewing: which vertices and which parts of free edges are the same. */
#ifndef SSI_KERNEL_BREP_SEW_SEW_H
#define SSI_KERNEL_BREP_SEW_SEW_H

#include "kernel/brep/model.h"
#include "ssi/builder.h"

/* An edge of the model, or a stretch of a free edge between vertices that lie on it. */
typedef struct edge_part {
    size_t edge;
    double range[2];
    size_t ends[2]; /* Vertices that stand for their clusters. */
    size_t keeper;  /* The part that replaces it, or itself; SSI_NO_INDEX if it shrinks to a point. */
    bool opposed;   /* It runs against its keeper. */
    size_t uses;    /* Of a keeper, after sewing. */
} edge_part;

typedef struct seam_plan {
    const ssi_model *model;
    double gap;
    arena *memory;
    watch *hook;
    size_t *cluster;    /* For each vertex, a link towards the one that stands for it. */
    size_t *first_part; /* For each edge, and one more. */
    ARRAY_OF(edge_part) parts;
} seam_plan;

enum {
    STEPS_PER_POINT = 32 /* For the watch: of a search for the nearest point, for each control point. */
};

/* An item with a number to sort it by. */
typedef struct keyed {
    double key;
    size_t item;
} keyed;

typedef ARRAY_OF(keyed) keyed_list;

static inline bool edge_is_in_sheet(const ssi_model *model, const ssi_edge *edge)
{
    return model->shells[model->faces[edge->uses[0].face].shell].solid == SSI_NO_INDEX;
}

static inline bool edge_is_free(const ssi_model *model, const ssi_edge *edge)
{
    return edge->use_count == 1 && edge_is_in_sheet(model, edge);
}

bool ssi_sew_sort(const seam_plan *plan, keyed_list *list);

/* The last step of a plan: gives each free part a partner, if it has one. */
bool ssi_sew_pair_parts(seam_plan *plan);

/* Fills a plan whose model, gap, memory and watch are set. False if it is cancelled or memory runs out. */
bool ssi_sew_plan(seam_plan *plan);

/* The loops that a face has after sewing, in the plan's memory. `edges` gives the builder's edge for each
 * part that is kept. NULL if it is cancelled or memory runs out. */
const ssi_loop_input *ssi_sew_loops(const seam_plan *plan, const ssi_face *face, const ssi_builder *builder,
                                    const size_t *edges);

/* Makes each solid from `first` on, all of one shell, a void of the one round it if it lies at an odd depth.
 * Sheets follow the solids. False if the model's watch is cancelled or memory runs out. */
bool ssi_sew_nest(ssi_model *model, size_t first, arena *scratch);

#endif
