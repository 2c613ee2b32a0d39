#include "bench/blend/peer.h"

#include "bench/cover/common.h"

#include <BRepAdaptor_Curve.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRep_Tool.hxx>
#include <Extrema_ExtPC.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>

#include <cmath>
#include <sys/wait.h>
#include <unistd.h>

struct peer_solid {
    TopoDS_Shape shape;
};

namespace
{

constexpr unsigned MOST_SECONDS = 20;

bool is_one_valid_solid(const TopoDS_Shape &shape)
{
    TopTools_IndexedMapOfShape solids;
    TopExp::MapShapes(shape, TopAbs_SOLID, solids);
    return solids.Extent() == 1 && BRepCheck_Analyzer(shape).IsValid();
}

TopoDS_Edge nearest_edge(const TopoDS_Shape &shape, const gp_Pnt &point)
{
    TopTools_IndexedMapOfShape edges;
    TopExp::MapShapes(shape, TopAbs_EDGE, edges);
    TopoDS_Edge nearest;
    double least = HUGE_VAL;
    for (int i = 1; i <= edges.Extent(); ++i) {
        const TopoDS_Edge &edge = TopoDS::Edge(edges(i));
        if (BRep_Tool::Degenerated(edge))
            continue;
        const BRepAdaptor_Curve curve(edge);
        const Extrema_ExtPC feet(point, curve);
        for (int k = 1; feet.IsDone() && k <= feet.NbExt(); ++k) {
            nearest = feet.SquareDistance(k) < least ? edge : nearest;
            least = std::fmin(least, feet.SquareDistance(k));
        }
    }
    return nearest;
}

double time_fillet(const TopoDS_Shape &shape, const TopoDS_Edge &edge, double radius, bool check)
{
    const double start = cover_seconds();
    BRepFilletAPI_MakeFillet fillet(shape);
    fillet.Add(radius, edge);
    fillet.Build();
    const double seconds = cover_seconds() - start;
    return fillet.IsDone() && (!check || is_one_valid_solid(fillet.Shape())) ? seconds : -1;
}

/* The second run does not pay for the pages that the new process copies. */
double best_time(const TopoDS_Shape &shape, const gp_Pnt &point, double radius)
{
    try {
        const TopoDS_Edge edge = nearest_edge(shape, point);
        const double first = time_fillet(shape, edge, radius, true);
        const double second = first < 0 ? first : time_fillet(shape, edge, radius, false);
        return second < 0 ? first : std::fmin(first, second);
    } catch (const Standard_Failure &) {
        return -1;
    }
}

} // namespace

peer_solid *ssi_bench_peer_read(const char *path)
{
    Message::DefaultMessenger()->ChangePrinters().Clear();
    try {
        STEPControl_Reader reader;
        if (reader.ReadFile(path) == IFSelect_RetDone && reader.TransferRoots() > 0 &&
            is_one_valid_solid(reader.OneShape()))
            return new peer_solid{reader.OneShape()};
        return nullptr;
    } catch (const Standard_Failure &) {
        return nullptr;
    }
}

void ssi_bench_peer_free(peer_solid *solid)
{
    delete solid;
}

double ssi_bench_peer_fillet(const peer_solid *solid, const double point[3], double radius)
{
    int ends[2];
    if (pipe(ends) != 0)
        return -1;
    const pid_t child = fork();
    double seconds = -1;
    if (child == 0) {
        alarm(MOST_SECONDS);
        seconds = best_time(solid->shape, gp_Pnt(point[0], point[1], point[2]), radius);
        _exit(write(ends[1], &seconds, sizeof seconds) < 0);
    }
    close(ends[1]);
    if (child < 0 || read(ends[0], &seconds, sizeof seconds) <= 0)
        seconds = -1;
    close(ends[0]);
    if (child > 0)
        waitpid(child, nullptr, 0);
    return seconds;
}
