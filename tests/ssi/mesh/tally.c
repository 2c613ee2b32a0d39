#include "tests/ssi/mesh/tally.h"

#include "kernel/mesh/topology.h"

#include <check.h>
#include <stdlib.h>

/* Of the mesh's reach. */
static const double ROUND_OFF = 1e-12;

static vec3 normal_of(const ssi_mesh *mesh, size_t t)
{
    return unit(triangle_normal(mesh_corner(&mesh->view, t, 0), mesh_corner(&mesh->view, t, 1),
                                mesh_corner(&mesh->view, t, 2)));
}

/* How far a point is inside a triangle's nearest side, over the round-off; it must be in the triangle. */
static double depth_in_triangle(const ssi_mesh *mesh, size_t t, vec3 point)
{
    if (t >= mesh->view.triangle_count)
        ck_abort_msg("there is no triangle %zu", t);
    const vec3 normal = normal_of(mesh, t);
    const double slack = ROUND_OFF * ssi_mesh_reach(mesh);
    double depth = HUGE_VAL, height = 0;
    for (int k = 0; k < 3; ++k) {
        const vec3 from = vec3_load(mesh_corner(&mesh->view, t, k)),
                   to = vec3_load(mesh_corner(&mesh->view, t, after(k)));
        depth = lesser(depth, dot(cross(normal, unit(sub(to, from))), sub(point, from)));
        height = dot(normal, sub(point, from));
    }
    if (!(fabs(height) <= slack && depth >= -slack))
        ck_abort_msg("(%g, %g, %g) is not in triangle %zu", point.x, point.y, point.z, t);
    return depth / slack;
}

static void check_segment(const ssi_graph_curve *curve, size_t i, const ssi_mesh *const meshes[2])
{
    const vec3 from = vec3_load(curve->curve.points + 3 * i), to = vec3_load(curve->curve.points + 3 * i + 3);
    const size_t *triangles = curve->triangles + 2 * i;
    bool inside = meshes[0] && meshes[1];
    for (int k = 0; k < 2; ++k) {
        if (!meshes[k] && triangles[k] != SSI_NO_INDEX)
            ck_abort_msg("a smooth operand has a triangle");
        if (!meshes[k])
            continue;
        (void)depth_in_triangle(meshes[k], triangles[k], from);
        (void)depth_in_triangle(meshes[k], triangles[k], to);
        inside = depth_in_triangle(meshes[k], triangles[k], lerp(from, to, 0.5)) > 1 && inside;
    }
    if (inside && (curve->contact == SSI_CONTACT_TANGENT ||
                   dot(sub(to, from), cross(normal_of(meshes[0], triangles[0]),
                                            normal_of(meshes[1], triangles[1]))) < -ROUND_OFF))
        ck_abort_msg("segment %zu does not run along Na x Nb", i);
}

double spline_length(const ssi_spline *curve)
{
    /* Boole's rule on each span; the speed at its ends is taken just inside. */
    static const double PLACES[5] = {1e-9, 0.25, 0.5, 0.75, 1 - 1e-9}, WEIGHTS[5] = {7, 32, 12, 32, 7};
    double length = 0;
    for (size_t span = curve->degree; span < curve->count; ++span) {
        const double low = curve->knots[span], width = curve->knots[span + 1] - low;
        for (int k = 0; k < 5 && width > 0; ++k) {
            double point[3], tangent[3];
            ssi_spline_evaluate(curve, low + PLACES[k] * width, point, tangent);
            length += WEIGHTS[k] / 90 * width * norm(vec3_load(tangent));
        }
    }
    return length;
}

static void tally_curve(const ssi_result *result, const ssi_graph_curve *curve,
                        const ssi_mesh *const meshes[2], tally *sum)
{
    const double *points = curve->curve.points;
    ck_assert(
        same_position(points, ssi_result_vertex(result, curve->start)->xyz) &&
        same_position(points + 3 * curve->curve.count - 3, ssi_result_vertex(result, curve->end)->xyz) &&
        curve->curve.degree == 1 && curve->deviation <= ssi_result_tolerance(result));
    for (size_t i = 0; i + 1 < curve->curve.count; ++i)
        check_segment(curve, i, meshes);
    ++sum->curves[curve->contact];
    sum->length[curve->contact] += spline_length(&curve->curve);
    sum->loops += curve->start == curve->end;
}

tally tally_result(ssi_result *result, const ssi_mesh *a, const ssi_mesh *b)
{
    ck_assert_ptr_nonnull(result);
    const ssi_mesh *const meshes[2] = {a, b};
    tally sum = {.overlaps = ssi_result_overlap_count(result)};
    size_t *ends = calloc(ssi_result_vertex_count(result) + 1, sizeof *ends);
    ck_assert_ptr_nonnull(ends);
    for (size_t i = 0; i < ssi_result_curve_count(result); ++i) {
        const ssi_graph_curve *curve = ssi_result_curve(result, i);
        tally_curve(result, curve, meshes, &sum);
        ends[curve->start] += curve->contact != SSI_CONTACT_TANGENT;
        ends[curve->end] += curve->contact != SSI_CONTACT_TANGENT;
    }
    for (size_t i = 0; i < ssi_result_vertex_count(result); ++i) {
        ++sum.vertices[ssi_result_vertex(result, i)->kind];
        sum.odd_vertices += ends[i] % 2;
    }
    for (size_t i = 0; i < sum.overlaps; ++i) {
        const ssi_graph_overlap *area = ssi_result_overlap(result, i);
        sum.opposed_overlaps += !area->same_normal;
        for (int k = 0; k < 2; ++k)
            ck_assert(!meshes[k] ||
                      depth_in_triangle(meshes[k], area->triangles[k], vec3_load(area->xyz)) > -1);
        for (size_t k = 0; k < area->curve_count; ++k)
            ck_assert_int_eq(ssi_result_curve(result, area->curves[k])->contact, SSI_CONTACT_OVERLAP);
    }
    free(ends);
    ssi_result_free(result);
    return sum;
}

tally tally_intersection(const ssi_mesh *a, const ssi_mesh *b)
{
    ssi_result *result = NULL;
    ck_assert_int_eq(ssi_mesh_intersect(a, b, NULL, &result, NULL), SSI_OK);
    ck_assert_int_eq(ssi_result_coverage(result), SSI_COVERAGE_COMPLETE);
    return tally_result(result, a, b);
}

tally tally_and_free(ssi_mesh *a, ssi_mesh *b)
{
    const tally sum = tally_intersection(a, b);
    ssi_mesh_free(a);
    ssi_mesh_free(b);
    return sum;
}

ssi_mesh_measures measures_of(const ssi_mesh *mesh)
{
    ssi_mesh_measures measures;
    ck_assert_int_eq(ssi_mesh_measure(mesh, NULL, &measures, NULL), SSI_OK);
    return measures;
}

/* Whether edges lead straight from a to b. It takes more than one only where a degenerate triangle was. */
static bool has_edge(const ssi_triangles *mesh, const double *a, const double *b)
{
    const vec3 way = sub(vec3_load(b), vec3_load(a));
    const double *next = NULL;
    for (size_t i = 0; i < 6 * mesh->triangle_count; ++i) {
        const int k = (int)(i / 2 % 3);
        if (!same_position(mesh_corner(mesh, i / 6, k), a))
            continue;
        const double *end = mesh_corner(mesh, i / 6, i % 2 ? after(k) : before(k));
        const vec3 step = sub(vec3_load(end), vec3_load(a));
        if (same_position(end, b))
            return true;
        if (norm(step) < norm(way) && distance(unit(step), unit(way)) < ROUND_OFF)
            next = end;
    }
    return same_position(a, b) || (next && has_edge(mesh, next, b));
}

void check_imprint(const ssi_mesh *a, const ssi_mesh *b)
{
    ssi_mesh *remeshed[2];
    ssi_result *result = NULL;
    ck_assert_int_eq(ssi_mesh_imprint(a, b, NULL, remeshed, NULL), SSI_OK);
    ck_assert_int_eq(ssi_mesh_intersect(a, b, NULL, &result, NULL), SSI_OK);
    for (int side = 0; side < 2; ++side) {
        const ssi_mesh_measures old = measures_of(side ? b : a), now = measures_of(remeshed[side]);
        ck_assert_double_le(fabs(now.area - old.area), ROUND_OFF * old.area);
        ck_assert(!old.closed || now.closed);
        size_t missing = 0;
        for (size_t i = 0; i < ssi_result_curve_count(result); ++i) {
            const ssi_spline *line = &ssi_result_curve(result, i)->curve;
            for (size_t k = 1; k < line->count; ++k)
                missing += !has_edge(&remeshed[side]->view, line->points + 3 * k - 3, line->points + 3 * k);
        }
        ck_assert_uint_eq(missing, 0);
        ssi_mesh_free(remeshed[side]);
    }
    ssi_result_free(result);
}

double boolean_volume(const ssi_mesh *a, const ssi_mesh *b, ssi_boolean_operation operation)
{
    ssi_mesh *solid = NULL;
    ssi_error error;
    ck_assert_msg(ssi_mesh_boolean(a, b, operation, NULL, &solid, &error) == SSI_OK, "%s", error.message);
    const ssi_mesh_measures measures = measures_of(solid);
    ck_assert(measures.closed);
    ssi_mesh_free(solid);
    return measures.volume;
}
