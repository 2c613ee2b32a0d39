#include "ssi/mesh/smooth/band.h"

#include "ssi/mesh/chains.h"
#include "ssi/mesh/outcome.h"
#include "ssi/result_record.h"

/* Of the larger surface's size: the chord of the first round. */
static const double FIRST_CHORD = 1.0 / 256;

/* Each round divides the chord by this, and so the sides of the facets by its root. */
static const double CHORD_STEP = 4;

enum {
    PAIRS_PER_FACET = 32 /* The most pairs of boxes in a round, over the most facets. */
};

ssi_status ssi_band_start(smooth_band *band, const ssi_surface *const surfaces[2],
                          const ssi_mesh *const meshes[2], const ssi_options *options, ssi_error *error)
{
    *band = (smooth_band){.chord = 0};
    double reach = 0;
    for (int i = 0; i < 2; ++i)
        reach = greater(reach, meshes[i] ? ssi_mesh_reach(meshes[i]) : ssi_surface_reach(surfaces[i]));
    if (!(reach <= MESH_GREATEST_COORDINATE))
        return ssi_fail(error, SSI_BAD_INPUT, "a surface reaches %g, but a mesh only %g", reach,
                        MESH_GREATEST_COORDINATE);
    if (ssi_start_work(options, reach, &band->options, &band->work, error) != SSI_OK)
        return SSI_BAD_INPUT;
    ssi_status status = SSI_OK;
    for (int i = 0; i < 2 && status == SSI_OK; ++i) {
        band_operand *operand = &band->operand[i];
        operand->mesh = meshes[i];
        if (meshes[i]) {
            operand->triangles.count = meshes[i]->view.triangle_count;
            operand->triangles.items = work_take_sequence(&band->work, operand->triangles.count);
            status = band->work.status;
        } else {
            /* Long facets suit a mesh, but two sets of them would cross in too many pairs. */
            const double least_curvature = meshes[1 - i] ? 0 : 1 / surface_size(surfaces[i]);
            status = ssi_facets_start(&operand->skin, &band->work, surfaces[i], least_curvature,
                                      &band->options, error);
            band->chord = greater(band->chord, CHORD_STEP * FIRST_CHORD * surface_size(surfaces[i]));
        }
    }
    if (status == SSI_OK)
        return SSI_OK;
    ssi_surface_free(band->operand[0].skin.fitted);
    ssi_surface_free(band->operand[1].skin.fitted);
    return ssi_work_release(&band->work) == SSI_OK ? status : ssi_report(error, status);
}

static size_t count_of(const band_operand *operand)
{
    return operand->mesh ? operand->triangles.count : operand->skin.facets.count;
}

static const double *corner_of(const band_operand *operand, size_t index, int k)
{
    return operand->mesh ? mesh_corner(&operand->mesh->view, operand->triangles.items[index], k)
                         : operand->skin.facets.items[index].corner[k].xyz;
}

static box3 box_of(const band_operand *operand, size_t index)
{
    return box_of_corners(corner_of(operand, index, 0), corner_of(operand, index, 1),
                          corner_of(operand, index, 2));
}

static box3 box_of_all(workspace *work, const band_operand *operand)
{
    box3 box = box_of_point((vec3){0, 0, 0});
    for (size_t i = 0; i < count_of(operand) && work_goes_on(work); ++i)
        box = i == 0 ? box_of(operand, i) : box_union(box, box_of(operand, i));
    return box;
}

static double margin_of(const smooth_band *band)
{
    return BAND_MARGIN * band->chord * (!band->operand[0].mesh + !band->operand[1].mesh);
}

typedef struct band_search {
    smooth_band *band;
    cull_visitor visitor;
    size_t pairs_left; /* When none are, the workspace is stopped with SSI_INCOMPLETE. */
    bool *kept[2];     /* If set, pairs mark their members and are not visited. */
} band_search;

/* Whether two triangles are more than the margin apart along a direction. */
static bool apart_along(vec3 corners[2][3], vec3 direction, double margin)
{
    double low[2], high[2];
    for (int i = 0; i < 2; ++i) {
        const double a = dot(corners[i][0], direction), b = dot(corners[i][1], direction),
                     c = dot(corners[i][2], direction);
        low[i] = lesser(a, lesser(b, c));
        high[i] = greater(a, greater(b, c));
    }
    const double gap = greater(low[0] - high[1], low[1] - high[0]);
    return gap > 0 && square(gap) > square(margin) * dot(direction, direction);
}

/* Tries both normals, and the direction across each side within its triangle, which parts long thin facets.
 */
static bool are_apart(const smooth_band *band, const uint32_t index[2])
{
    const vec3 origin = vec3_load(corner_of(&band->operand[0], index[0], 0));
    vec3 corners[2][3], normals[2];
    for (int i = 0; i < 2; ++i) {
        for (int k = 0; k < 3; ++k)
            corners[i][k] = sub(vec3_load(corner_of(&band->operand[i], index[i], k)), origin);
        normals[i] = cross(sub(corners[i][1], corners[i][0]), sub(corners[i][2], corners[i][0]));
    }
    const double margin = margin_of(band);
    bool apart = apart_along(corners, normals[0], margin) || apart_along(corners, normals[1], margin);
    for (int k = 0; k < 6 && !apart; ++k)
        apart = apart_along(
            corners, cross(normals[k / 3], sub(corners[k / 3][after(k % 3)], corners[k / 3][k % 3])), margin);
    return apart;
}

static void visit_pair(void *user, uint32_t a, uint32_t b)
{
    band_search *seek = user;
    if (seek->pairs_left-- == 0 && work_is_sound(&seek->band->work))
        seek->band->work.status = SSI_INCOMPLETE;
    if (seek->kept[0] && seek->kept[0][a] && seek->kept[1][b])
        return;
    ++seek->band->pairs_tested;
    if (are_apart(seek->band, (const uint32_t[]){a, b}))
        return;
    if (seek->kept[0])
        seek->kept[0][a] = seek->kept[1][b] = true;
    else
        seek->visitor.visit(seek->visitor.user, a, b);
}

static void search_pairs(band_search *seek)
{
    smooth_band *band = seek->band;
    const cull_frame space = cull_frame_of(
        box_union(box_of_all(&band->work, &band->operand[0]), box_of_all(&band->work, &band->operand[1])));
    const vec3 margin = scale((vec3){1, 1, 1}, margin_of(band) / 2);
    cull_list boxes[2] = {{0}, {0}};
    for (int i = 0; i < 2; ++i) {
        for (uint32_t k = 0; k < count_of(&band->operand[i]) && work_goes_on(&band->work); ++k) {
            const box3 box = box_of(&band->operand[i], k);
            (void)WORK_PUSH(&band->work, boxes[i],
                            cull_box_of(&space, (box3){sub(box.low, margin), add(box.high, margin)}, k));
        }
    }
    ssi_cull_pairs(&band->work, &boxes[0], &boxes[1], CULL_TREE, (cull_visitor){visit_pair, seek});
    ssi_work_give(&band->work, boxes[0].items);
    ssi_work_give(&band->work, boxes[1].items);
}

void ssi_band_visit(smooth_band *band, cull_visitor visitor)
{
    search_pairs(&(band_search){band, visitor, SIZE_MAX, {NULL, NULL}});
}

/* False, with nothing dropped, if there are too many pairs. */
static bool drop_what_is_clear(smooth_band *band)
{
    band_search seek = {.band = band, .pairs_left = PAIRS_PER_FACET * band->most_facets};
    for (int i = 0; i < 2; ++i)
        seek.kept[i] = ssi_work_take_zeroed(&band->work, count_of(&band->operand[i]), sizeof(bool));
    if (!seek.kept[0] || !seek.kept[1])
        return true;
    search_pairs(&seek);
    if (band->work.status == SSI_INCOMPLETE) {
        band->work.status = SSI_OK;
        return false;
    }
    for (int i = 0; i < 2; ++i) {
        band_operand *operand = &band->operand[i];
        size_t count = 0;
        for (size_t k = 0; k < count_of(operand) && work_goes_on(&band->work); ++k) {
            if (seek.kept[i][k] && operand->mesh)
                operand->triangles.items[count++] = operand->triangles.items[k];
            else if (seek.kept[i][k])
                operand->skin.facets.items[count++] = operand->skin.facets.items[k];
        }
        *(operand->mesh ? &operand->triangles.count : &operand->skin.facets.count) = count;
        ssi_work_give(&band->work, seek.kept[i]);
    }
    return true;
}

bool ssi_band_closest(smooth_band *band, int operand, vec3 point, ssi_closest *foot)
{
    ssi_options options = band->options;
    options.progress = NULL;
    const ssi_status status =
        ssi_closest_on_surface(band->operand[operand].skin.surface,
                               (const double[]){point.x, point.y, point.z}, &options, foot, NULL);
    if (status == SSI_NO_MEMORY || status == SSI_CANCELLED)
        band->work.status = status;
    return status == SSI_OK || status == SSI_INCOMPLETE;
}

void ssi_band_give_up(smooth_band *band, const double uv[4], const char *reason)
{
    size_t i = 0;
    while (i < band->unresolved.count && band->unresolved.items[i].reason != reason)
        ++i;
    const ssi_unresolved point = {{{uv[0], uv[0]}, {uv[1], uv[1]}}, {{uv[2], uv[2]}, {uv[3], uv[3]}}, reason};
    if (i == band->unresolved.count && !WORK_PUSH(&band->work, band->unresolved, point))
        return;
    for (int k = 0; k < 4; ++k) {
        double *range = k < 2 ? band->unresolved.items[i].on_a[k] : band->unresolved.items[i].on_b[k - 2];
        range[0] = lesser(range[0], uv[k]);
        range[1] = greater(range[1], uv[k]);
    }
}

static void give_up_band(smooth_band *band)
{
    const facet_list *lists[2] = {&band->operand[0].skin.facets, &band->operand[1].skin.facets};
    for (size_t i = 0; i < 3 * lists[0]->count || i < 3 * lists[1]->count; ++i) {
        double uv[4] = {0, 0, 0, 0};
        for (int k = 0; k < 4; ++k) {
            if (lists[k / 2]->count > 0)
                uv[k] = lists[k / 2]->items[i / 3 % lists[k / 2]->count].corner[i % 3].uv[k % 2];
        }
        ssi_band_give_up(
            band, uv, "the work limit was reached: the triangulation would be too large for this tolerance");
    }
}

bool ssi_band_narrow(smooth_band *band, double chord)
{
    do {
        const double next = greater(band->chord / CHORD_STEP, chord);
        for (int i = 0; i < 2; ++i) {
            if (!band->operand[i].mesh &&
                !ssi_facets_refine(&band->operand[i].skin, next, band->most_facets)) {
                give_up_band(band);
                return false;
            }
        }
        band->chord = next;
        if (!drop_what_is_clear(band)) {
            give_up_band(band);
            band->operand[0].skin.facets.count = band->operand[1].skin.facets.count = 0;
            return false;
        }
    } while (band->chord > chord && ssi_work_poll(&band->work));
    return work_is_sound(&band->work);
}

/* As a soup: the exact intersection needs no indices to know that two corners are one. */
static ssi_triangles soup_of(workspace *work, const band_operand *operand)
{
    const size_t count = count_of(operand);
    double *points = ssi_work_take(work, count, sizeof(double[9]));
    for (size_t i = 0; points && i < 3 * count; ++i)
        vec3_store(vec3_load(corner_of(operand, i / 3, (int)(i % 3))), points + 3 * i);
    return (ssi_triangles){3 * count, points, count, work_take_sequence(work, 3 * count), NULL};
}

ssi_result *ssi_band_intersect(smooth_band *band)
{
    const ssi_triangles soups[2] = {soup_of(&band->work, &band->operand[0]),
                                    soup_of(&band->work, &band->operand[1])};
    if (!work_is_sound(&band->work))
        return NULL;
    mesh_network net;
    ssi_network_start(&net, &band->work, &soups[0], &soups[1]);
    ssi_network_meet_across(&net, box_of_all(&band->work, &band->operand[0]),
                            box_of_all(&band->work, &band->operand[1]), CULL_TREE);
    return ssi_trace_network(&net, &band->options);
}

ssi_status ssi_band_finish(smooth_band *band, ssi_result *made, ssi_result **result, ssi_error *error)
{
    if (made) {
        made->coverage = SSI_COVERAGE_SAMPLED;
        made->unresolved = ssi_outcome_keep(&band->work, made, band->unresolved.items, band->unresolved.count,
                                            sizeof *made->unresolved);
        made->unresolved_count = band->unresolved.count;
        made->statistics.cells += band->pairs_tested;
        made->statistics.evaluations += band->operand[0].skin.evaluations + band->operand[1].skin.evaluations;
    }
    ssi_surface_free(band->operand[0].skin.fitted);
    ssi_surface_free(band->operand[1].skin.fitted);
    return ssi_outcome_finish(&band->work, &band->options, made, result, error);
}
