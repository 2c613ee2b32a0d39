/* Remeshing along the line, and keeping one side of it. A closed B tells the sides by its winding number. An
 * open one tells them along the line, and by its nearest triangle for a shell that it does not meet. */
#include "kernel/base/error.h"
#include "kernel/mesh/topology.h"
#include "modeling/mesh/winding.h"

/* What is known of a region. */
enum {
    IN_FRONT = 1,
    BEHIND = 2,
    ON_B = 4
};

/* Of the least distance: triangles this much further away are as near, as those round an edge are. */
static const double AS_NEAR = 1e-12;

/* Of an edge: the root of AS_NEAR, since a foot this close to an end is as near as that end. */
static const double AT_END = 1e-6;

static uint8_t evidence_of_sign(int sign)
{
    if (sign == 0)
        return 0;
    return sign > 0 ? IN_FRONT : BEHIND;
}

/* To the left of Na x Nb, looking against Na, lies the back of B. */
static uint8_t evidence_at_side(const patchwork *quilt, uint32_t side)
{
    const mesh_network *net = &quilt->net;
    const keyed key = edge_key(side_start(quilt, side), side_start(quilt, side_after(side)), 0);
    const int way = side_start(quilt, side) == key.major ? 1 : -1;
    uint32_t wedge[2];
    int sides[2], count = 0;
    for (size_t i = ssi_keyed_find(&net->edges, key);
         i < net->edges.count && same_key(net->edges.items[i], key); ++i) {
        const mesh_segment *use = network_use(net, i);
        if (use->triangle[0] != piece_of(quilt, side)->source)
            continue;
        if (use->patch != NO_INDEX && use->sense == way)
            return ON_B;
        wedge[count % 2] = use->triangle[1];
        sides[count++ % 2] = use->patch == NO_INDEX ? -way * use->sense : 0;
    }
    if (count == 2)
        return evidence_of_sign(side_of_wedge(&net->scene, wedge, sides));
    return count == 1 ? evidence_of_sign(sides[0]) : 0;
}

/* Also gives the angle that the triangle takes up round its nearest point. */
static double distance_to_triangle(vec3 point, const scene_triangle *face, vec3 normal, double *angle)
{
    double nearest = HUGE_VAL;
    *angle = 2 * SSI_PI;
    for (int k = 0; k < 3; ++k) {
        const vec3 from = vec3_load(face->corner[k]), edge = sub(vec3_load(face->corner[after(k)]), from);
        const vec3 offset = sub(point, from);
        const double t = clamp(dot(offset, edge) / dot(edge, edge), 0, 1);
        const double away = distance(offset, scale(edge, t));
        if (dot(cross(edge, offset), normal) > 0 || away >= nearest)
            continue;
        nearest = away;
        const vec3 far = sub(vec3_load(face->corner[before(k)]), add_scaled(from, t, edge));
        *angle = t > AT_END && t < 1 - AT_END ? SSI_PI
                                              : atan2(norm(cross(edge, far)), (1 - 2 * t) * dot(edge, far));
    }
    return nearest < HUGE_VAL ? nearest : fabs(dot(sub(point, vec3_load(face->corner[0])), normal));
}

/* The heights over the nearest triangles, weighted by those angles, give the side at an edge or a vertex too.
 */
static uint8_t evidence_of_nearest(patchwork *quilt, vec3 point)
{
    const mesh_scene *scene = &quilt->net.scene;
    double nearest = HUGE_VAL, height = 0;
    for (uint32_t t = scene_first_of_b(scene); t < scene_triangle_count(scene) && work_goes_on(&quilt->work);
         ++t) {
        const scene_triangle face = scene_triangle_at(scene, t);
        if (!boxes_within(box_of_corners(face.corner[0], face.corner[1], face.corner[2]), box_of_point(point),
                          nearest * (1 + AS_NEAR)))
            continue;
        const vec3 normal = unit(triangle_normal(face.corner[0], face.corner[1], face.corner[2]));
        double angle = 0;
        const double away = distance_to_triangle(point, &face, normal, &angle);
        if (away < nearest * (1 - AS_NEAR))
            height = 0;
        if (away <= nearest * (1 + AS_NEAR))
            height += angle * dot(sub(point, vec3_load(face.corner[0])), normal);
        nearest = lesser(nearest, away);
    }
    return height < 0 ? BEHIND : IN_FRONT;
}

static ssi_status judge_by_line(patchwork *quilt, size_t *regions, uint8_t *evidence, ssi_error *error)
{
    for (uint32_t side = 0; side < 3 * quilt->pieces.count && work_goes_on(&quilt->work); ++side) {
        if (!piece_of(quilt, side)->fixed[side % 3])
            continue;
        uint8_t *known = &evidence[set_of(regions, side / 3)];
        *known |= evidence_at_side(quilt, side);
    }
    for (uint32_t i = 0; i < quilt->pieces.count && work_goes_on(&quilt->work); ++i) {
        const vec3 middle = middle_of_piece(quilt, &quilt->pieces.items[i]);
        if (evidence[i] == (IN_FRONT | BEHIND))
            return ssi_fail_at(
                error, SSI_BAD_INPUT, middle,
                "B does not divide A: the part of A at (%.9g, %.9g, %.9g) lies on both sides of B, which "
                "ends inside A or is not wound one way; keep both sides, or extend B",
                middle.x, middle.y, middle.z);
        if (regions[i] == i && evidence[i] == 0)
            evidence[i] = evidence_of_nearest(quilt, middle);
    }
    return quilt->work.status;
}

/* A mesh that is inside out winds -1 round its front. */
static ssi_status judge_by_winding(patchwork *quilt, const size_t *regions, bool inside_out,
                                   uint8_t *evidence)
{
    const winding *counts = ssi_find_windings(quilt, regions);
    for (uint32_t i = 0; counts && i < quilt->pieces.count; ++i) {
        if (regions[i] == i)
            evidence[i] =
                counts[i].front[1] + inside_out > 0 && counts[i].back[1] + inside_out > 0 ? BEHIND : IN_FRONT;
    }
    return quilt->work.status;
}

static ssi_status choose_side(patchwork *quilt, ssi_keep keep, ssi_error *error)
{
    size_t *regions = ssi_patchwork_regions(quilt);
    uint8_t *evidence = ssi_work_take_zeroed(&quilt->work, quilt->pieces.count, sizeof *evidence);
    ssi_mesh_measures knife;
    vec3 opening;
    if (!regions || !evidence || !ssi_mesh_survey(&quilt->work, &quilt->operand[1]->view, &knife, &opening))
        return quilt->work.status;
    const ssi_status status = knife.closed ? judge_by_winding(quilt, regions, knife.volume < 0, evidence)
                                           : judge_by_line(quilt, regions, evidence, error);
    for (uint32_t i = 0; i < quilt->pieces.count; ++i) {
        if ((evidence[set_of(regions, i)] == BEHIND) != (keep == SSI_KEEP_BACK))
            quilt->pieces.items[i].fate = PIECE_DROPPED;
    }
    return status;
}

static bool cut_along_line(patchwork *quilt, bool both)
{
    ssi_network_meet_across(&quilt->net, quilt->operand[0]->box, quilt->operand[1]->box, CULL_BEST);
    return ssi_patchwork_cut(quilt, both);
}

ssi_status ssi_mesh_trim(const ssi_mesh *a, const ssi_mesh *b, ssi_keep keep, const ssi_options *options,
                         ssi_mesh **trimmed, ssi_error *error)
{
    patchwork quilt;
    ssi_status status = ssi_patchwork_start(&quilt, a, b, options, trimmed, error);
    if (status != SSI_OK)
        return status;
    if (keep != SSI_KEEP_FRONT && keep != SSI_KEEP_BACK && keep != SSI_KEEP_BOTH)
        status = ssi_fail(error, SSI_BAD_INPUT, "keep: %d is not an ssi_keep", (int)keep);
    else if (!cut_along_line(&quilt, false))
        status = quilt.work.status;
    else if (keep != SSI_KEEP_BOTH)
        status = choose_side(&quilt, keep, error);
    if (status == SSI_OK)
        *trimmed = ssi_patchwork_mesh(&quilt, 0, quilt.pieces.count);
    return ssi_patchwork_finish(&quilt, status, trimmed, 1, error);
}

ssi_status ssi_mesh_imprint(const ssi_mesh *a, const ssi_mesh *b, const ssi_options *options,
                            ssi_mesh *remeshed[2], ssi_error *error)
{
    if (remeshed)
        remeshed[1] = NULL;
    patchwork quilt;
    const ssi_status status = ssi_patchwork_start(&quilt, a, b, options, remeshed, error);
    if (status != SSI_OK || !remeshed)
        return status;
    if (cut_along_line(&quilt, true)) {
        remeshed[0] = ssi_patchwork_mesh(&quilt, 0, quilt.first_of_b);
        remeshed[1] = ssi_patchwork_mesh(&quilt, quilt.first_of_b, quilt.pieces.count);
    }
    return ssi_patchwork_finish(&quilt, SSI_OK, remeshed, 2, error);
}
