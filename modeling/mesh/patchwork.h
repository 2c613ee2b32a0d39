/* The triangles of a scene, cut into pieces so that every segment of its network is a side of them. Corners
 * are nodes, so every decision stays exact until the pieces are written as a mesh. */
#ifndef SSI_MODELING_MESH_PATCHWORK_H
#define SSI_MODELING_MESH_PATCHWORK_H

#include "ssi/intersect.h"
#include "ssi/mesh/network.h"

typedef enum piece_fate {
    PIECE_KEPT,
    PIECE_DROPPED,
    PIECE_REVERSED
} piece_fate;

/* Side k runs from corner k to the next. Side k of piece p has the number 3 p + k. */
typedef struct mesh_piece {
    uint32_t corner[3];
    uint32_t across[3]; /* The side that is joined to each, or NO_INDEX. */
    uint32_t source;    /* The triangle of the scene that it is part of. */
    bool fixed[3];      /* The side is a segment. */
    uint8_t fate;       /* A piece_fate. */
} mesh_piece;

typedef struct patchwork {
    workspace work;
    ssi_options options;
    const ssi_mesh *operand[2];
    mesh_network net; /* Of the healed operands. */
    ARRAY_OF(mesh_piece) pieces;
    size_t first_of_b;   /* The first piece of B. */
    size_t line_nodes;   /* The nodes below this are where the meshes meet. */
    uint32_t *side_from; /* For each node, a side that starts there in the triangle being cut. */
    index_list pending;  /* Sides that may want flipping. */
} patchwork;

static inline mesh_piece *piece_of(const patchwork *quilt, uint32_t side)
{
    return &quilt->pieces.items[side / 3];
}

static inline uint32_t side_after(uint32_t side)
{
    return side % 3 == 2 ? side - 2 : side + 1;
}

static inline uint32_t side_before(uint32_t side)
{
    return side % 3 == 0 ? side + 2 : side - 1;
}

static inline uint32_t side_start(const patchwork *quilt, uint32_t side)
{
    return piece_of(quilt, side)->corner[side % 3];
}

static inline uint32_t side_across(const patchwork *quilt, uint32_t side)
{
    return piece_of(quilt, side)->across[side % 3];
}

/* The index in its operand of a triangle of the scene. */
static inline uint32_t original_triangle(const patchwork *quilt, uint32_t source)
{
    const mesh_scene *scene = &quilt->net.scene;
    return source < scene_first_of_b(scene) ? scene->mesh[0].tags[source]
                                            : scene->mesh[1].tags[source - scene_first_of_b(scene)];
}

/* 0 if its operand has no tags. */
static inline uint32_t tag_of_source(const patchwork *quilt, uint32_t source)
{
    const uint32_t *tags = quilt->operand[source >= scene_first_of_b(&quilt->net.scene)]->view.tags;
    return tags ? tags[original_triangle(quilt, source)] : 0;
}

static inline facing facing_of_piece(const patchwork *quilt, const mesh_piece *piece)
{
    const scene_triangle source = scene_triangle_at(&quilt->net.scene, piece->source);
    return facing_of_triangle(&source);
}

static inline vec3 middle_of_piece(const patchwork *quilt, const mesh_piece *piece)
{
    vec3 sum = {0, 0, 0};
    for (int k = 0; k < 3; ++k)
        sum = add(sum, node_position(&quilt->net.nodes, piece->corner[k]));
    return scale(sum, 1.0 / 3);
}

/* Checks the arguments, clears *made and heals the operands. After SSI_OK, ssi_patchwork_finish() must
 * follow, and the patchwork must stay where it is. */
ssi_status ssi_patchwork_start(patchwork *quilt, const ssi_mesh *a, const ssi_mesh *b,
                               const ssi_options *options, ssi_mesh **made, ssi_error *error);

/* Settles the network, cuts the triangles of A or of both operands, and joins the pieces of each operand
 * wherever two of them, and no more, share an edge. False on failure. */
bool ssi_patchwork_cut(patchwork *quilt, bool both);

/* Cuts the last piece, a whole triangle, along the segments that `uses` lists. */
void ssi_patchwork_divide(patchwork *quilt, keyed *uses, size_t count);

/* Flips the pending sides, and those next to each flip, where that makes the least angle greater and neither
 * the surface nor a segment moves. Only quadrilaterals with a corner on the line are changed. */
void ssi_patchwork_relax(patchwork *quilt);

/* The pieces in sets that no segment divides. NULL on failure. */
size_t *ssi_patchwork_regions(patchwork *quilt);

/* Relaxes pieces `first` up to `end`, and makes a mesh of them as their fates say. NULL on failure. */
ssi_mesh *ssi_patchwork_mesh(patchwork *quilt, size_t first, size_t end);

/* Releases the workspace. If it has failed or `status` is not SSI_OK, also frees and clears `count` meshes.
 * The error already holds the message for a `status` that is not SSI_OK. */
ssi_status ssi_patchwork_finish(patchwork *quilt, ssi_status status, ssi_mesh **made, size_t count,
                                ssi_error *error);

#endif
