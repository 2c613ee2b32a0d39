/* Booleans of closed meshes. Every triangle is cut by every other, its own mesh's too, so shells may overlap.
 * A piece is kept if the answer holds the space on just one side of it. */
#include "kernel/base/error.h"
#include "kernel/mesh/topology.h"
#include "modeling/mesh/winding.h"

static bool is_inside(ssi_boolean_operation operation, const int count[2])
{
    const bool in_a = count[0] != 0, in_b = count[1] != 0;
    if (operation == SSI_BOOLEAN_UNION)
        return in_a || in_b;
    return in_a && in_b == (operation == SSI_BOOLEAN_COMMON);
}

/* Of pieces that coincide, that of the first triangle stands for all. */
static piece_fate fate_of(const mesh_piece *piece, const winding *count, ssi_boolean_operation operation)
{
    const bool in_front = is_inside(operation, count->front);
    if (count->first_cover != piece->source || in_front == is_inside(operation, count->back))
        return PIECE_DROPPED;
    return in_front ? PIECE_REVERSED : PIECE_KEPT;
}

static ssi_status check_closed(workspace *work, const ssi_mesh *mesh, const char *name, ssi_status fault,
                               ssi_error *error)
{
    ssi_mesh_measures measures;
    vec3 opening;
    if (!ssi_mesh_survey(work, &mesh->view, &measures, &opening))
        return work->status;
    if (measures.closed)
        return SSI_OK;
    return ssi_fail_at(
        error, fault, opening,
        "%s is not closed: %zu edges are open or lie between triangles that are wound against each "
        "other, one of them at (%.9g, %.9g, %.9g)",
        name, measures.open_edges, opening.x, opening.y, opening.z);
}

static ssi_status combine(patchwork *quilt, ssi_boolean_operation operation, ssi_mesh **solid,
                          ssi_error *error)
{
    if (operation != SSI_BOOLEAN_UNION && operation != SSI_BOOLEAN_COMMON && operation != SSI_BOOLEAN_CUT)
        return ssi_fail(error, SSI_BAD_INPUT, "operation: %d is not an ssi_boolean_operation",
                        (int)operation);
    for (int i = 0; i < 2; ++i) {
        const ssi_status status =
            check_closed(&quilt->work, quilt->operand[i], i == 0 ? "mesh A" : "mesh B", SSI_BAD_INPUT, error);
        if (status != SSI_OK)
            return status;
    }
    ssi_network_meet_all(&quilt->net, box_union(quilt->operand[0]->box, quilt->operand[1]->box));
    size_t *regions = ssi_patchwork_cut(quilt, true) ? ssi_patchwork_regions(quilt) : NULL;
    winding *counts = regions ? ssi_find_windings(quilt, regions) : NULL;
    if (!counts)
        return quilt->work.status;
    mesh_piece *pieces = quilt->pieces.items;
    for (uint32_t i = 0; i < quilt->pieces.count && work_goes_on(&quilt->work); ++i) {
        const uint32_t root = (uint32_t)set_of(regions, i);
        pieces[i].fate = root == i ? (uint8_t)fate_of(&pieces[i], &counts[i], operation) : pieces[root].fate;
    }
    ssi_work_give(&quilt->work, counts);
    ssi_work_give(&quilt->work, regions);
    *solid = ssi_patchwork_mesh(quilt, 0, quilt->pieces.count);
    return *solid ? check_closed(&quilt->work, *solid, "the result", SSI_INCOMPLETE, error)
                  : quilt->work.status;
}

ssi_status ssi_mesh_boolean(const ssi_mesh *a, const ssi_mesh *b, ssi_boolean_operation operation,
                            const ssi_options *options, ssi_mesh **solid, ssi_error *error)
{
    patchwork quilt;
    const ssi_status status = ssi_patchwork_start(&quilt, a, b, options, solid, error);
    if (status != SSI_OK)
        return status;
    return ssi_patchwork_finish(&quilt, combine(&quilt, operation, solid, error), solid, 1, error);
}
