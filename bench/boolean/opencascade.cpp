#include "bench/boolean/peer.h"

#include "bench/cover/common.h"

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>

#include <algorithm>
#include <cmath>

namespace
{

bool time_cut(const TopoDS_Shape &shape, const gp_Trsf &placement, cut_figures &figures)
{
    figures.seconds = HUGE_VAL;
    TopoDS_Shape remainder;
    for (int run = 0; run < CUT_RUNS; ++run) {
        /* A cut may change its arguments' tolerances, so each run gets copies. */
        TopTools_ListOfShape objects;
        TopTools_ListOfShape tools;
        objects.Append(BRepBuilderAPI_Copy(shape).Shape());
        tools.Append(BRepBuilderAPI_Transform(shape, placement, true).Shape());
        BRepAlgoAPI_Cut cut;
        cut.SetArguments(objects);
        cut.SetTools(tools);
        cut.SetToFillHistory(false);
        const double start = cover_seconds();
        cut.Build();
        figures.seconds = std::min(figures.seconds, cover_seconds() - start);
        if (!cut.IsDone())
            return false;
        remainder = cut.Shape();
    }
    GProp_GProps properties;
    BRepGProp::VolumeProperties(remainder, properties);
    figures.volume = properties.Mass();
    return true;
}

} // namespace

bool ssi_bench_opencascade_cut(const char *path, const double move[3], cut_figures *figures)
{
    Message::DefaultMessenger()->ChangePrinters().Clear();
    try {
        STEPControl_Reader reader;
        gp_Trsf placement;
        placement.SetTranslation(gp_Vec(move[0], move[1], move[2]));
        return reader.ReadFile(path) == IFSelect_RetDone && reader.TransferRoots() > 0 &&
               time_cut(reader.OneShape(), placement, *figures);
    } catch (const Standard_Failure &) {
        return false;
    }
}
