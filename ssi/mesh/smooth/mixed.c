/* A mesh against a smooth surface. A polyline within the tolerance needs about as many points as facets
 * within the tolerance give it, so the facets are refined that far and met exactly with the mesh. */
#include "ssi/mesh/outcome.h"
#include "ssi/mesh/smooth/band.h"

#include "ssi/result_record.h"

#include <string.h>

/* Of the tolerance. A facet's centroid may stray by 1.5 chords, and no other point by much more. */
static const double CHORD_SHARE = 0.5;

/* Between its ends and its middle, a segment's deviation may exceed those three by about this factor. */
static const double BETWEEN_SAMPLES = 1.25;

typedef struct mixed_pair {
    smooth_band band;
    int smooth; /* Which operand is. */
    ssi_result *result;
    ARRAY_OF(ssi_graph_vertex) vertices;
    ARRAY_OF(ssi_graph_curve) curves;
    size_t *first_part; /* Curve i of the facets becomes curves first_part[i] up to first_part[i + 1]. */
} mixed_pair;

static const faceting *skin_of(const mixed_pair *pair)
{
    return &pair->band.operand[pair->smooth].skin;
}

static double *parameters_of(const mixed_pair *pair, ssi_graph_vertex *point)
{
    return pair->smooth == 0 ? point->on_a : point->on_b;
}

static void place_segment(const mixed_pair *pair, const ssi_graph_curve *line, size_t i, double uv[2][2])
{
    const facet *face = &skin_of(pair)->facets.items[line->triangles[2 * i + (size_t)pair->smooth]];
    ssi_facet_place_segment(skin_of(pair), face, line->curve.points + 3 * i, uv);
}

/* SSI_VERTEX_SEAM or SSI_VERTEX_POLE if the p-curve jumps between segment i and the next, else
 * SSI_VERTEX_LOOP. */
static ssi_vertex_kind jump_after(const mixed_pair *pair, const ssi_graph_curve *line, size_t i)
{
    double here[2][2], next[2][2];
    place_segment(pair, line, i, here);
    place_segment(pair, line, (i + 1) % (line->curve.count - 1), next);
    if (ssi_facets_pole(skin_of(pair), here[1]))
        return SSI_VERTEX_POLE;
    for (int k = 0; k < 2; ++k) {
        const surface_axis *axis = &skin_of(pair)->surface->axes[k];
        if (axis_is_closed(axis) && fabs(here[1][k] - next[0][k]) > axis_width(axis) / 2)
            return SSI_VERTEX_SEAM;
    }
    return SSI_VERTEX_LOOP;
}

static void name_triangles(const mixed_pair *pair, const size_t given[2], size_t named[2])
{
    const int mesh = 1 - pair->smooth;
    named[mesh] = pair->band.operand[mesh].triangles.items[given[mesh]];
    named[pair->smooth] = SSI_NO_INDEX;
}

static double measure_deviation(mixed_pair *pair, const double *points, const double *uv, size_t count)
{
    double worst = 0;
    for (size_t i = 0; i + 1 < 2 * count; ++i) {
        const size_t low = i / 2, high = (i + 1) / 2;
        double at[4] = {0, 0, 0, 0}, *own = at + 2 * pair->smooth;
        for (size_t k = 0; k < 2; ++k)
            own[k] = (uv[2 * low + k] + uv[2 * high + k]) / 2;
        const vec3 xyz = lerp(vec3_load(points + 3 * low), vec3_load(points + 3 * high), 0.5);
        const double deviation = BETWEEN_SAMPLES * distance(xyz, surface_point(skin_of(pair)->surface, own));
        if (deviation > pair->band.options.tolerance)
            ssi_band_give_up(&pair->band, at,
                             "the triangulation strays from the surface by more than the tolerance");
        worst = greater(worst, deviation);
    }
    return worst;
}

/* Adds `count` segments of a line, from segment `first` on and round the end of a loop, between two vertices.
 */
static void add_part(mixed_pair *pair, const ssi_graph_curve *line, size_t first, size_t count,
                     const size_t ends[2])
{
    workspace *work = &pair->band.work;
    double *points = ssi_outcome_take(work, pair->result, count + 1, sizeof(double[3]));
    double *uv = ssi_outcome_take(work, pair->result, count + 1, sizeof(double[2]));
    size_t *triangles = ssi_outcome_take(work, pair->result, count, sizeof(size_t[2]));
    const double *knots = ssi_outcome_polyline_knots(work, pair->result, count + 1);
    if (!points || !uv || !triangles || !knots)
        return;
    for (size_t i = 0; i < count; ++i) {
        const size_t segment = (first + i) % (line->curve.count - 1);
        double placed[2][2];
        place_segment(pair, line, segment, placed);
        memcpy(points + 3 * i, line->curve.points + 3 * segment, sizeof(double[6]));
        memcpy(uv + 2 * i, placed, sizeof placed);
        name_triangles(pair, line->triangles + 2 * segment, triangles + 2 * i);
    }
    ssi_graph_curve part = {.start = ends[0],
                            .end = ends[1],
                            .contact = line->contact,
                            .deviation = line->deviation + measure_deviation(pair, points, uv, count + 1),
                            .curve = {3, 1, count + 1, knots, points, NULL},
                            .triangles = triangles};
    *(pair->smooth == 0 ? &part.on_a : &part.on_b) = (ssi_spline){2, 1, count + 1, knots, uv, NULL};
    for (size_t k = 0; k < 2; ++k) {
        ssi_graph_vertex *point = &pair->vertices.items[ends[k]];
        memcpy(point->xyz, points + 3 * k * count, sizeof point->xyz);
        memcpy(parameters_of(pair, point), uv + 2 * k * count, sizeof(double[2]));
    }
    (void)WORK_PUSH(work, pair->curves, part);
}

/* Divides a line where its p-curve jumps. A loop that has such a place starts there. */
static void divide_line(mixed_pair *pair, const ssi_graph_curve *line)
{
    const size_t count = line->curve.count - 1;
    ssi_vertex_kind *kind = &pair->vertices.items[line->start].kind;
    size_t offset = 0;
    for (size_t i = 0; *kind == SSI_VERTEX_LOOP && i < count; ++i) {
        *kind = jump_after(pair, line, i);
        offset = i + 1;
    }
    size_t ends[2] = {line->start, line->end};
    for (size_t first = 0, i = 0; i < count && work_goes_on(&pair->band.work); ++i) {
        const ssi_vertex_kind jump =
            i + 1 < count ? jump_after(pair, line, (offset + i) % count) : SSI_VERTEX_LOOP;
        if (jump == SSI_VERTEX_LOOP && i + 1 < count)
            continue;
        ends[1] = i + 1 < count ? pair->vertices.count : line->end;
        if (i + 1 == count || WORK_PUSH(&pair->band.work, pair->vertices, (ssi_graph_vertex){.kind = jump}))
            add_part(pair, line, offset + first, i + 1 - first, ends);
        ends[0] = ends[1];
        first = i + 1;
    }
}

static void place_overlap(mixed_pair *pair, ssi_graph_overlap *area)
{
    workspace *work = &pair->band.work;
    double ends[6], uv[2][2];
    memcpy(ends, area->xyz, sizeof area->xyz);
    memcpy(ends + 3, area->xyz, sizeof area->xyz);
    ssi_facet_place_segment(skin_of(pair), &skin_of(pair)->facets.items[area->triangles[pair->smooth]], ends,
                            uv);
    memcpy(pair->smooth == 0 ? area->on_a : area->on_b, uv[0], sizeof uv[0]);
    size_t named[2];
    name_triangles(pair, area->triangles, named);
    area->triangles = ssi_outcome_keep(work, pair->result, named, 2, sizeof *named);
    ARRAY_OF(size_t) bounds = {0};
    for (size_t i = 0; i < area->curve_count; ++i) {
        for (size_t part = pair->first_part[area->curves[i]]; part < pair->first_part[area->curves[i] + 1];
             ++part)
            (void)WORK_PUSH(work, bounds, part);
    }
    area->curves = ssi_outcome_keep(work, pair->result, bounds.items, bounds.count, sizeof *bounds.items);
    area->curve_count = bounds.count;
    ssi_work_give(work, bounds.items);
}

/* Turns the result for the facets into that for the surface. */
static void describe_on_surface(mixed_pair *pair)
{
    workspace *work = &pair->band.work;
    ssi_result *result = pair->result;
    for (size_t i = 0; i < result->vertex_count && work_goes_on(work); ++i) {
        ssi_graph_vertex point = result->vertices[i];
        ssi_closest foot;
        if (point.kind == SSI_VERTEX_TOUCH &&
            ssi_band_closest(&pair->band, pair->smooth, vec3_load(point.xyz), &foot))
            memcpy(parameters_of(pair, &point), foot.parameter, sizeof foot.parameter);
        (void)WORK_PUSH(work, pair->vertices, point);
    }
    pair->first_part = ssi_work_take_zeroed(work, result->curve_count + 1, sizeof *pair->first_part);
    for (size_t i = 0; i < result->curve_count && work_is_sound(work); ++i) {
        divide_line(pair, &result->curves[i]);
        pair->first_part[i + 1] = pair->curves.count;
    }
    for (size_t i = 0; i < result->overlap_count && work_is_sound(work); ++i)
        place_overlap(pair, &result->overlaps[i]);
    ssi_outcome_set_graph(work, result, pair->vertices.items, pair->vertices.count, pair->curves.items,
                          pair->curves.count);
}

static ssi_status intersect_mixed(const ssi_mesh *mesh, const ssi_surface *surface, int smooth,
                                  const ssi_options *options, ssi_result **result, ssi_error *error)
{
    if (check_operand(mesh, "mesh", result, error) != SSI_OK ||
        check_operand(surface, "surface", result, error) != SSI_OK)
        return SSI_BAD_INPUT;
    const ssi_surface *surfaces[2] = {NULL, NULL};
    const ssi_mesh *meshes[2] = {NULL, NULL};
    surfaces[smooth] = surface;
    meshes[1 - smooth] = mesh;
    mixed_pair pair = {.smooth = smooth};
    const ssi_status status = ssi_band_start(&pair.band, surfaces, meshes, options, error);
    if (status != SSI_OK)
        return status;
    pair.band.most_facets = pair.band.options.max_work / 2;
    (void)ssi_band_narrow(&pair.band, CHORD_SHARE * pair.band.options.tolerance);
    pair.result = ssi_band_intersect(&pair.band);
    if (pair.result && work_is_sound(&pair.band.work))
        describe_on_surface(&pair);
    return ssi_band_finish(&pair.band, pair.result, result, error);
}

ssi_status ssi_mesh_intersect_surface(const ssi_mesh *mesh, const ssi_surface *surface,
                                      const ssi_options *options, ssi_result **result, ssi_error *error)
{
    return intersect_mixed(mesh, surface, 1, options, result, error);
}

ssi_status ssi_surface_intersect_mesh(const ssi_surface *surface, const ssi_mesh *mesh,
                                      const ssi_options *options, ssi_result **result, ssi_error *error)
{
    return intersect_mixed(mesh, surface, 0, options, result, error);
}
