#include "tests/modeling/tessellate/audit.h"

#include "kernel/math/vector.h"

#include <stdlib.h>

enum {
    FOOT_ITERATIONS = 30,
    RESTART_STEPS = 6
};

/* Steps of Gauss and Newton, halved where they do not come nearer. Stops once within `enough`. */
static double descend(const audit_surface *surface, vec3 target, const double start[2], double enough)
{
    double best[2] = {start[0], start[1]};
    double step[2] = {0, 0};
    double least = HUGE_VAL;
    for (int iteration = 0; iteration < FOOT_ITERATIONS && least > enough; ++iteration) {
        double uv[2];
        double values[3][3];
        for (int d = 0; d < 2; ++d)
            uv[d] = clamp(best[d] + step[d], surface->domain[d][0], surface->domain[d][1]);
        surface->evaluate(surface->user, uv, values[0], values[1], values[2]);
        const vec3 offset = sub(target, vec3_load(values[0]));
        const vec3 tangents[2] = {vec3_load(values[1]), vec3_load(values[2])};
        const vec3 normal = cross(tangents[0], tangents[1]);
        if (!(norm(offset) < least)) {
            step[0] /= 2;
            step[1] /= 2;
            continue;
        }
        least = norm(offset);
        if (fabs(dot(offset, normal)) >= (1 - 1e-6) * least * norm(normal))
            break;
        best[0] = uv[0];
        best[1] = uv[1];
        step[0] = dot(cross(offset, tangents[1]), normal) / dot(normal, normal);
        step[1] = dot(cross(tangents[0], offset), normal) / dot(normal, normal);
    }
    return least;
}

/* Point `index` of the (steps + 1)^2 on a square, as barycentric weights. False beyond the triangle. */
static bool lattice_point(int index, int steps, double weights[3])
{
    const int i = index / (steps + 1);
    const int j = index % (steps + 1);
    weights[0] = (double)i / steps;
    weights[1] = (double)j / steps;
    weights[2] = (double)(steps - i - j) / steps;
    return i + j <= steps;
}

static vec3 blend(const double *values, size_t dimension, const uint32_t corners[3], const double weights[3])
{
    double sum[3] = {0, 0, 0};
    for (int k = 0; k < 3; ++k)
        for (size_t d = 0; d < dimension; ++d)
            sum[d] += weights[k] * values[dimension * corners[k] + d];
    return vec3_load(sum);
}

/* Next to a pole the blended parameters are a poor start, so a point that would set a record is tried again
 * from all over the triangle. */
static double point_distance(const audit_surface *surface, vec3 target, const double *parameters,
                             const uint32_t corners[3], const double weights[3], double record)
{
    vec3 start = blend(parameters, 2, corners, weights);
    double least = descend(surface, target, (const double[]){start.x, start.y}, record);
    for (int i = 0; i < (RESTART_STEPS + 1) * (RESTART_STEPS + 1) && least > record; ++i) {
        double other[3];
        if (!lattice_point(i, RESTART_STEPS, other))
            continue;
        start = blend(parameters, 2, corners, other);
        least = lesser(least, descend(surface, target, (const double[]){start.x, start.y}, record));
    }
    return least;
}

double audit_deviation(const audit_surface *surface, const ssi_triangles *mesh, const double *parameters,
                       int steps)
{
    double greatest = 0;
    for (size_t t = 0; t < mesh->triangle_count; ++t) {
        const uint32_t *corners = mesh->corners + 3 * t;
        for (int i = 0; i < (steps + 1) * (steps + 1); ++i) {
            double weights[3];
            if (lattice_point(i, steps, weights))
                greatest = greater(greatest, point_distance(surface, blend(mesh->points, 3, corners, weights),
                                                            parameters, corners, weights, greatest));
        }
    }
    return greatest;
}

static void evaluate_surface(const void *user, const double uv[2], double point[3], double du[3],
                             double dv[3])
{
    ssi_surface_evaluate(user, uv[0], uv[1], point, du, dv);
}

static void audit_face(const ssi_face *face, const ssi_face_mesh *mesh, int steps, mesh_audit *audit)
{
    audit_surface surface = {evaluate_surface, face->surface, {{0}}};
    ssi_surface_domain(face->surface, surface.domain);
    /* A chord of a concave edge lies beside a plane's bounded domain, but in the plane. */
    const ssi_definition *definition = face->definition;
    const bool flat = definition->type == SSI_DEFINITION_ANALYTIC && definition->analytic.type == SSI_PLANE;
    const double deviation = audit_deviation(&surface, &mesh->triangles, mesh->parameters, flat ? 1 : steps);
    audit->deviation = greater(audit->deviation, deviation);
    audit->excess = greater(audit->excess, deviation - mesh->deviation);
    for (size_t t = 0; t < mesh->triangles.triangle_count; ++t) {
        const uint32_t *corners = mesh->triangles.corners + 3 * t;
        vec3 points[3];
        for (int k = 0; k < 3; ++k)
            points[k] = vec3_load(mesh->triangles.points + 3 * (size_t)corners[k]);
        const vec3 normal = cross(sub(points[1], points[0]), sub(points[2], points[0]));
        audit->against_normal += dot(normal, blend(mesh->normals, 3, corners, (const double[]){1, 1, 1})) < 0;
    }
}

static bool audit_rounded(const ssi_triangles *whole, mesh_audit *audit)
{
    double *points = malloc((3 * whole->vertex_count + 1) * sizeof *points);
    if (!points)
        return false;
    for (size_t i = 0; i < 3 * whole->vertex_count; ++i) {
        const volatile float single = (float)whole->points[i]; /* Some vectorisers drop a plain round trip. */
        points[i] = (double)single;
    }
    for (size_t i = 0; i < 3 * whole->triangle_count; ++i) {
        const size_t next = i % 3 == 2 ? i - 2 : i + 1;
        audit->collapsed += distance(vec3_load(points + 3 * (size_t)whole->corners[i]),
                                     vec3_load(points + 3 * (size_t)whole->corners[next])) == 0;
    }
    ssi_triangles rounded = *whole;
    rounded.points = points;
    ssi_mesh *mesh = NULL;
    ssi_mesh_measures measures = {0};
    const bool measured = ssi_mesh_create(&rounded, NULL, &mesh, NULL) == SSI_OK &&
                          ssi_mesh_measure(mesh, NULL, &measures, NULL) == SSI_OK;
    audit->area = measures.area;
    audit->volume = measures.volume;
    audit->open_edges = measures.open_edges;
    audit->non_manifold_edges = measures.non_manifold_edges;
    ssi_mesh_free(mesh);
    free(points);
    return measured;
}

bool audit_tessellation(const ssi_model *model, const ssi_tessellation *tessellation, int steps,
                        mesh_audit *audit)
{
    *audit = (mesh_audit){0};
    for (size_t i = 0; i < ssi_model_face_count(model); ++i)
        audit_face(ssi_model_face(model, i), ssi_tessellation_face(tessellation, i), steps, audit);
    return audit_rounded(ssi_tessellation_triangles(tessellation), audit);
}
