/* The exact calls: two meshes, one mesh with itself, and a mesh with a plane. */
#include "kernel/base/error.h"
#include "kernel/mesh/topology.h"
#include "ssi/mesh/chains.h"
#include "ssi/mesh/outcome.h"
#include "ssi/result_record.h"

#include <stdlib.h>

ssi_status ssi_mesh_intersect_by(const ssi_mesh *a, const ssi_mesh *b, cull_method method,
                                 const ssi_options *given, ssi_result **result, ssi_error *error)
{
    ssi_options options;
    workspace work;
    if (check_operand(a, "a", result, error) != SSI_OK || check_operand(b, "b", result, error) != SSI_OK ||
        ssi_start_work(given, greater(ssi_mesh_reach(a), ssi_mesh_reach(b)), &options, &work, error) !=
            SSI_OK)
        return SSI_BAD_INPUT;
    mesh_network net;
    ssi_network_start(&net, &work, &a->view, &b->view);
    ssi_network_meet_across(&net, a->box, b->box, method);
    return ssi_outcome_finish(&work, &options, ssi_trace_network(&net, &options), result, error);
}

ssi_status ssi_mesh_intersect(const ssi_mesh *a, const ssi_mesh *b, const ssi_options *options,
                              ssi_result **result, ssi_error *error)
{
    return ssi_mesh_intersect_by(a, b, CULL_BEST, options, result, error);
}

/* A copy of some triangles' indices, each replaced by its tag. */
static const size_t *tags_of(workspace *work, ssi_result *result, const size_t *triangles, size_t count,
                             const uint32_t *tags)
{
    size_t *copy = ssi_outcome_take(work, result, count, sizeof *copy);
    for (size_t i = 0; copy && i < count; ++i)
        copy[i] = tags[triangles[i]];
    return copy;
}

ssi_status ssi_mesh_self_intersect(const ssi_mesh *mesh, const ssi_options *options, ssi_result **result,
                                   ssi_error *error)
{
    ssi_options read;
    workspace work;
    if (check_operand(mesh, "mesh", result, error) != SSI_OK ||
        ssi_start_work(options, ssi_mesh_reach(mesh), &read, &work, error) != SSI_OK)
        return SSI_BAD_INPUT;
    /* Healed, so that the triangles beside one without area share edges and do not touch. */
    ssi_triangles healed;
    ssi_result *made = NULL;
    if (ssi_mesh_heal(&work, &mesh->view, &healed)) {
        mesh_network net;
        ssi_network_start(&net, &work, &healed, NULL);
        ssi_network_meet_all(&net, mesh->box);
        made = ssi_trace_network(&net, &read);
    }
    for (size_t i = 0; made && work_is_sound(&work) && i < made->curve_count; ++i) {
        ssi_graph_curve *curve = &made->curves[i];
        curve->triangles = tags_of(&work, made, curve->triangles, 2 * (curve->curve.count - 1), healed.tags);
    }
    for (size_t i = 0; made && work_is_sound(&work) && i < made->overlap_count; ++i)
        made->overlaps[i].triangles = tags_of(&work, made, made->overlaps[i].triangles, 2, healed.tags);
    return ssi_outcome_finish(&work, &read, made, result, error);
}

/* Scales an equation by a power of two, which changes nothing, into the range of the predicates. False if
 * the plane is then further out than any mesh. */
static bool scale_equation(const double plane[4], double scaled[4])
{
    int power = 0;
    (void)frexp(plane[dominant_axis(vec3_load(plane))], &power);
    for (int k = 0; k < 4; ++k)
        scaled[k] = flush_coordinate(ldexp(plane[k], -power));
    return fabs(scaled[3]) <= MESH_GREATEST_COORDINATE;
}

static void place_in_plane(const ssi_analytic *placement, const double xyz[3], double uv[2])
{
    const vec3 offset = sub(vec3_load(xyz), vec3_load(placement->origin));
    uv[0] = dot(offset, vec3_load(placement->ref));
    uv[1] = dot(offset, cross(vec3_load(placement->axis), vec3_load(placement->ref)));
}

static void add_plane_parameters(workspace *work, const ssi_analytic *placement, double reach,
                                 ssi_result *result)
{
    /* The axes, the projection and the way back each round a few times. */
    const double round_off = 16 * DBL_EPSILON * (reach + norm(vec3_load(placement->origin)));
    for (size_t i = 0; i < result->vertex_count; ++i)
        place_in_plane(placement, result->vertices[i].xyz, result->vertices[i].on_b);
    for (size_t i = 0; i < result->overlap_count; ++i)
        place_in_plane(placement, result->overlaps[i].xyz, result->overlaps[i].on_b);
    for (size_t i = 0; i < result->curve_count; ++i) {
        ssi_graph_curve *curve = &result->curves[i];
        double *points = ssi_outcome_take(work, result, curve->curve.count, sizeof(double[2]));
        for (size_t k = 0; points && k < curve->curve.count; ++k)
            place_in_plane(placement, curve->curve.points + 3 * k, points + 2 * k);
        curve->on_b = (ssi_spline){2, 1, curve->curve.count, curve->curve.knots, points, NULL};
        curve->deviation += round_off;
    }
}

ssi_status ssi_mesh_section(const ssi_mesh *mesh, const double plane[4], const ssi_options *options,
                            ssi_result **result, ssi_error *error)
{
    ssi_options read;
    workspace work;
    ssi_analytic placement;
    if (check_operand(mesh, "mesh", result, error) != SSI_OK ||
        ssi_section_plane(plane, &placement, error) != SSI_OK ||
        ssi_start_work(options, ssi_mesh_reach(mesh), &read, &work, error) != SSI_OK)
        return SSI_BAD_INPUT;
    mesh_network net;
    ssi_network_start(&net, &work, &mesh->view, NULL);
    int8_t *sides = ssi_work_take(&work, mesh->view.vertex_count, sizeof *sides);
    if (sides && scale_equation(plane, net.scene.plane)) {
        for (size_t i = 0; i < mesh->view.vertex_count; ++i)
            sides[i] = (int8_t)ssi_side_of_equation(net.scene.plane, mesh_vertex(&mesh->view, i));
        for (uint32_t t = 0; t < mesh->view.triangle_count && work_goes_on(&work); ++t) {
            const uint32_t *corner = mesh->view.corners + 3 * (size_t)t;
            if (abs(sides[corner[0]] + sides[corner[1]] + sides[corner[2]]) < 3)
                ssi_network_meet_plane(&net, t);
        }
    }
    ssi_result *made = ssi_trace_network(&net, &read);
    if (made && work_is_sound(&work))
        add_plane_parameters(&work, &placement, ssi_mesh_reach(mesh), made);
    return ssi_outcome_finish(&work, &read, made, result, error);
}
