#include "bench/meshes/contender.h"

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Polygon_mesh_processing/intersection.h>
#include <CGAL/Surface_mesh.h>

#include <ctime>

namespace
{
using Point = CGAL::Exact_predicates_inexact_constructions_kernel::Point_3;
using Mesh = CGAL::Surface_mesh<Point>;

bool convert(const ssi_triangles &given, Mesh &mesh)
{
    for (const double *xyz = given.points; xyz < given.points + 3 * given.vertex_count; xyz += 3)
        mesh.add_vertex({xyz[0], xyz[1], xyz[2]});
    using Vertex = Mesh::Vertex_index;
    for (const uint32_t *at = given.corners; at < given.corners + 3 * given.triangle_count; at += 3) {
        if (mesh.add_face(Vertex(at[0]), Vertex(at[1]), Vertex(at[2])) == Mesh::null_face())
            return false;
    }
    return true;
}
} // namespace

mesh_run ssi_bench_cgal_meshes(const ssi_triangles *a, const ssi_triangles *b, int repeats)
{
    mesh_run run = {};
    Mesh first, second;
    if (!convert(*a, first) || !convert(*b, second))
        return run;
    std::vector<std::vector<Point>> polylines;
    for (int i = 0; i < repeats; ++i) {
        polylines.clear();
        const std::clock_t start = std::clock();
        CGAL::Polygon_mesh_processing::surface_intersection(first, second, std::back_inserter(polylines));
        const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
        run.seconds = i == 0 ? seconds : std::min(run.seconds, seconds);
    }
    run.polylines = polylines.size();
    for (const std::vector<Point> &polyline : polylines) {
        run.segments += polyline.size() - 1;
        for (size_t k = 0; k + 1 < polyline.size(); ++k)
            run.length += std::sqrt(CGAL::squared_distance(polyline[k], polyline[k + 1]));
    }
    return run;
}
