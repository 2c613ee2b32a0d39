/* The inputs of scenarios. Each recipe has a small form, for tests that run it thousands of times, and a
 * large one for the benchmark. Every function here ends the program if the library refuses. */
#ifndef SSI_TESTS_SCENARIOS_OPERAND_H
#define SSI_TESTS_SCENARIOS_OPERAND_H

#include "kernel/base/memory.h"
#include "ssi/exchange.h"
#include "ssi/ssi.h"

typedef enum operand_size {
    SMALL,
    CROWDED, /* As SMALL, but with faces enough for several threads. */
    LARGE
} operand_size;

/* A recipe sets the members that it has a form for. */
typedef struct operand {
    operand_size size;
    arena memory;
    ssi_definition definition;
    ssi_procedural procedural;
    ssi_surface *surface;
    ssi_model *model;
    ssi_mesh *mesh;
    ssi_spline *curves;
    size_t curve_count;
    ssi_survey *survey;
    ssi_findings findings;
    ssi_result *result;
    ssi_decomposition *pieces;
    ssi_document *document;
} operand;

typedef void recipe(operand *made);

/* `make` may be NULL. The operand must not move. */
void operand_make(operand *made, recipe *make, operand_size size);
void operand_release(operand *made);

void *operand_take(operand *made, size_t count, size_t item_size);

/* Sets the definition, the surface, and a model that is one whole face. */
void operand_define(operand *made, ssi_definition definition);

void require(ssi_status status, const ssi_error *error);

static inline size_t by_size(const operand *made, size_t small, size_t large)
{
    return made->size == LARGE ? large : small;
}

/* Surfaces, all about the origin. */
recipe hills, dunes, high_degree, looped_sheet, table, lid, ball, ring, pipe_along_x, pipe_along_y, funnel;
recipe folds, ground, vase, curtain, raised_hills, raised_vase, ripples, unbounded_ripples, raised_ripples;

/* Curves, in 3D but for the holes, which follow their outline. */
recipe wave, other_wave, holes;

/* Models. */
recipe block, flush_block, drills, balls, drilled_block, notched_ball, loose_faces, plate, crossing_sheets;
recipe fused_blocks, pipe_tee;
recipe core, corner_block, post_on_folds, post_on_table, post_on_hills, post_on_plate, tangent_sheets;

/* Meshes. */
recipe lumpy_mesh, ring_mesh, flat_grid, turned_grid, sliver_mesh, tangled_mesh;

/* What there is to write. */
recipe model_findings, flat_findings, mesh_findings, plate_pieces;

#endif
