/* Sewing: which vertices and which parts of free edges are the same. */
#ifndef SSI_KERNEL_BREP_SEW_SEW_H
#define SSI_KERNEL_BREP_SEW_SEW_H

#include "kernel/brep/model.h"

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

/* Fills a plan whose model, gap, memory and watch are set. False if it is cancelled or memory runs out. */
bool ssi_sew_plan(seam_plan *plan);

/* Makes each solid from `first` on, all of one shell, a void of the one round it if it lies at an odd depth.
 * Sheets follow the solids. False if the model's watch is cancelled or memory runs out. */
bool ssi_sew_nest(ssi_model *model, size_t first, arena *scratch);

#endif
