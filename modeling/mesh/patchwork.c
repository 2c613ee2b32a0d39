#include "modeling/mesh/patchwork.h"

#include "kernel/mesh/topology.h"
#include "ssi/mesh/outcome.h"

ssi_status ssi_patchwork_start(patchwork *quilt, const ssi_mesh *a, const ssi_mesh *b,
                               const ssi_options *options, ssi_mesh **made, ssi_error *error)
{
    if (!made)
        return ssi_fail(error, SSI_BAD_INPUT, "the place for the new mesh is NULL");
    *made = NULL;
    if (!a || !b)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", a ? "b" : "a");
    *quilt = (patchwork){.operand = {a, b}};
    if (ssi_start_work(options, greater(ssi_mesh_reach(a), ssi_mesh_reach(b)), &quilt->options, &quilt->work,
                       error) != SSI_OK)
        return SSI_BAD_INPUT;
    ssi_triangles healed[2];
    if (!ssi_mesh_heal(&quilt->work, &a->view, &healed[0]) ||
        !ssi_mesh_heal(&quilt->work, &b->view, &healed[1]))
        return ssi_report(error, ssi_work_release(&quilt->work));
    ssi_network_start(&quilt->net, &quilt->work, &healed[0], &healed[1]);
    return SSI_OK;
}

static void join_pieces(patchwork *quilt, size_t first_piece, size_t end_piece)
{
    keyed_list sides = {0};
    for (uint32_t side = 3 * (uint32_t)first_piece; side < 3 * end_piece && work_goes_on(&quilt->work);
         ++side) {
        if (side_across(quilt, side) == NO_INDEX)
            (void)WORK_PUSH(&quilt->work, sides,
                            edge_key(side_start(quilt, side), side_start(quilt, side_after(side)), side));
    }
    if (!ssi_keyed_sort(&quilt->work, &sides))
        return;
    for (size_t first = 0, end = 0; first < sides.count && work_goes_on(&quilt->work); first = end) {
        end = equal_keys_end(&sides, first);
        const uint32_t a = sides.items[first].value, b = sides.items[end - 1].value;
        if (end - first == 2 && side_start(quilt, a) != side_start(quilt, b) &&
            piece_of(quilt, a)->fixed[a % 3] == piece_of(quilt, b)->fixed[b % 3]) {
            piece_of(quilt, a)->across[a % 3] = b;
            piece_of(quilt, b)->across[b % 3] = a;
        }
    }
    ssi_work_give(&quilt->work, sides.items);
}

static uint32_t *number_vertices(patchwork *quilt, size_t count)
{
    uint32_t *nodes = ssi_work_take(&quilt->work, count, sizeof *nodes);
    for (uint32_t i = 0; nodes && i < count && work_goes_on(&quilt->work); ++i)
        nodes[i] = ssi_node_number(&quilt->net.nodes, name_of_vertex(i));
    return nodes;
}

bool ssi_patchwork_cut(patchwork *quilt, bool both)
{
    workspace *work = &quilt->work;
    const mesh_scene *scene = &quilt->net.scene;
    ssi_work_progress(work, 0.4);
    if (!work_is_sound(work) || !ssi_network_settle(&quilt->net))
        return false;
    quilt->line_nodes = quilt->net.nodes.list.count;
    uint32_t *nodes =
        number_vertices(quilt, scene->mesh[0].vertex_count + (both ? scene->mesh[1].vertex_count : 0));
    quilt->side_from = ssi_work_take_indices(work, quilt->net.nodes.list.count);
    const keyed_list uses = ssi_network_by_triangle(&quilt->net);
    const uint32_t count = both ? scene_triangle_count(scene) : scene_first_of_b(scene);
    size_t next_use = 0;
    for (uint32_t t = 0; t < count && work_goes_on(work); ++t) {
        const scene_triangle face = scene_triangle_at(scene, t);
        const mesh_piece whole = {
            .corner = {nodes[face.vertex[0]], nodes[face.vertex[1]], nodes[face.vertex[2]]},
            .across = {NO_INDEX, NO_INDEX, NO_INDEX},
            .source = t};
        if (WORK_PUSH(work, quilt->pieces, whole) && next_use < uses.count &&
            uses.items[next_use].major == t) {
            const size_t end = equal_keys_end(&uses, next_use);
            ssi_patchwork_divide(quilt, uses.items + next_use, end - next_use);
            next_use = end;
        }
        if (t < scene_first_of_b(scene))
            quilt->first_of_b = quilt->pieces.count;
    }
    ssi_work_give(work, uses.items);
    ssi_work_give(work, nodes);
    join_pieces(quilt, 0, quilt->first_of_b);
    join_pieces(quilt, quilt->first_of_b, quilt->pieces.count);
    ssi_work_progress(work, 0.7);
    return work_is_sound(work);
}

size_t *ssi_patchwork_regions(patchwork *quilt)
{
    size_t *regions = work_make_sets(&quilt->work, quilt->pieces.count);
    for (uint32_t side = 0; side < 3 * quilt->pieces.count && work_goes_on(&quilt->work); ++side) {
        if (side_across(quilt, side) < side && !piece_of(quilt, side)->fixed[side % 3])
            unite_sets(regions, side / 3, side_across(quilt, side) / 3);
    }
    return work_is_sound(&quilt->work) ? regions : NULL;
}

/* Nodes that round to one point become one vertex, and the pieces between them vanish. */
static void list_triangles(patchwork *quilt, size_t first, size_t end, index_list *corners, index_list *tags)
{
    const mesh_node *nodes = quilt->net.nodes.list.items;
    for (size_t i = first; i < end && work_goes_on(&quilt->work); ++i) {
        const mesh_piece *piece = &quilt->pieces.items[i];
        bool vanishes = piece->fate == PIECE_DROPPED;
        for (int k = 0; k < 3 && !vanishes; ++k)
            vanishes = same_position(nodes[piece->corner[k]].xyz, nodes[piece->corner[after(k)]].xyz);
        if (vanishes)
            continue;
        for (int k = 0; k < 3; ++k)
            (void)WORK_PUSH(&quilt->work, *corners, piece->corner[piece->fate == PIECE_REVERSED ? 2 - k : k]);
        (void)WORK_PUSH(&quilt->work, *tags, tag_of_source(quilt, piece->source));
    }
}

ssi_mesh *ssi_patchwork_mesh(patchwork *quilt, size_t first, size_t end)
{
    workspace *work = &quilt->work;
    for (uint32_t side = 3 * (uint32_t)first; side < 3 * end && work_goes_on(work); ++side) {
        const mesh_piece *piece = piece_of(quilt, side);
        if (piece->fate != PIECE_DROPPED && (side_start(quilt, side) < quilt->line_nodes ||
                                             side_start(quilt, side_before(side)) < quilt->line_nodes))
            (void)WORK_PUSH(work, quilt->pending, side);
    }
    ssi_patchwork_relax(quilt);
    index_list corners = {0}, tags = {0};
    list_triangles(quilt, first, end, &corners, &tags);
    const size_t node_count = quilt->net.nodes.list.count;
    double *points = ssi_work_take(work, node_count, sizeof(double[3]));
    for (uint32_t i = 0; i < node_count && work_goes_on(work); ++i)
        vec3_store(node_position(&quilt->net.nodes, i), points + 3 * (size_t)i);
    const bool tagged = (first < quilt->first_of_b && quilt->operand[0]->view.tags) ||
                        (end > quilt->first_of_b && quilt->operand[1]->view.tags);
    const ssi_triangles soup = {node_count, points, tags.count, corners.items, tagged ? tags.items : NULL};
    ssi_triangles welded;
    ssi_mesh *mesh = NULL;
    if (work_is_sound(work) && ssi_mesh_weld(work, &soup, &welded))
        work->status = ssi_mesh_create(&welded, &quilt->options, &mesh, NULL);
    ssi_work_give(work, points);
    ssi_work_give(work, corners.items);
    ssi_work_give(work, tags.items);
    return mesh;
}

ssi_status ssi_patchwork_finish(patchwork *quilt, ssi_status status, ssi_mesh **made, size_t count,
                                ssi_error *error)
{
    if (status == SSI_OK)
        ssi_work_progress(&quilt->work, 1);
    const ssi_status failure = ssi_work_release(&quilt->work);
    if (failure == SSI_INCOMPLETE)
        status = ssi_fail(error, failure, "a triangle could not be cut along the intersection");
    else if (failure != SSI_OK || status == SSI_OK)
        status = ssi_report(error, failure);
    for (size_t i = 0; i < count && status != SSI_OK; ++i) {
        ssi_mesh_free(made[i]);
        made[i] = NULL;
    }
    return status;
}
