#include "bench/cover/opencascade.h"

#include "bench/cover/common.h"
#include "tests/modeling/tessellate/audit.h"

#include <BRepAdaptor_Surface.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <IGESControl_Reader.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include <algorithm>
#include <cmath>
#include <vector>

namespace
{

template <typename Reader> TopoDS_Shape read_with(const char *path)
{
    Reader reader;
    if (reader.ReadFile(path) != IFSelect_RetDone)
        return {};
    reader.TransferRoots();
    return reader.OneShape();
}

void evaluate(const void *user, const double uv[2], double point[3], double du[3], double dv[3])
{
    gp_Pnt at;
    gp_Vec along_u;
    gp_Vec along_v;
    static_cast<const BRepAdaptor_Surface *>(user)->D1(uv[0], uv[1], at, along_u, along_v);
    at.Coord(point[0], point[1], point[2]);
    along_u.Coord(du[0], du[1], du[2]);
    along_v.Coord(dv[0], dv[1], dv[2]);
}

void score_face(const TopoDS_Face &face, int steps, mesh_score *score)
{
    TopLoc_Location location;
    const Handle(Poly_Triangulation) mesh = BRep_Tool::Triangulation(face, location);
    if (mesh.IsNull())
        return;
    std::vector<double> points;
    std::vector<double> parameters;
    std::vector<uint32_t> corners;
    corners.reserve(3 * static_cast<size_t>(mesh->NbTriangles()));
    for (int i = 1; i <= mesh->NbNodes(); ++i) {
        const gp_Pnt point = mesh->Node(i).Transformed(location);
        points.insert(points.end(), {point.X(), point.Y(), point.Z()});
        parameters.insert(parameters.end(), {mesh->UVNode(i).X(), mesh->UVNode(i).Y()});
    }
    for (int i = 0; i < 3 * mesh->NbTriangles(); ++i)
        corners.push_back(static_cast<uint32_t>(mesh->Triangle(i / 3 + 1)(i % 3 + 1) - 1));
    const BRepAdaptor_Surface surface(face, false);
    const audit_surface audited = {evaluate,
                                   &surface,
                                   {{surface.IsUPeriodic() ? -HUGE_VAL : surface.FirstUParameter(),
                                     surface.IsUPeriodic() ? HUGE_VAL : surface.LastUParameter()},
                                    {surface.IsVPeriodic() ? -HUGE_VAL : surface.FirstVParameter(),
                                     surface.IsVPeriodic() ? HUGE_VAL : surface.LastVParameter()}}};
    const ssi_triangles triangles = {points.size() / 3, points.data(), corners.size() / 3, corners.data(),
                                     nullptr};
    score->triangles += triangles.triangle_count;
    score->deviation =
        std::max(score->deviation, audit_deviation(&audited, &triangles, parameters.data(), steps));
}

bool mesh_file(const char *path, double chord, double angle, int steps, mesh_score *score)
{
    Message::DefaultMessenger()->ChangePrinters().Clear();
    TopoDS_Shape shape = read_with<STEPControl_Reader>(path);
    if (shape.IsNull())
        shape = read_with<IGESControl_Reader>(path);
    if (shape.IsNull())
        return false;
    *score = {HUGE_VAL, 0, 0};
    TopoDS_Shape meshed;
    for (int run = 0; run < COVER_RUNS; ++run) {
        meshed = BRepBuilderAPI_Copy(shape).Shape();
        const double start = cover_seconds();
        const BRepMesh_IncrementalMesh mesher(meshed, chord, false, angle, false);
        score->seconds = std::min(score->seconds, cover_seconds() - start);
    }
    for (TopExp_Explorer faces(meshed, TopAbs_FACE); faces.More(); faces.Next())
        score_face(TopoDS::Face(faces.Current()), steps, score);
    return score->triangles > 0;
}

} // namespace

bool cover_mesh_by_opencascade(const char *path, double chord, double angle, int steps, mesh_score *score)
{
    try {
        return mesh_file(path, chord, angle, steps, score);
    } catch (const Standard_Failure &) {
        return false;
    }
}
