#include "bench/models/peer.h"

#include <BRepAlgoAPI_Section.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>
#include <IGESControl_Reader.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <gp_Pln.hxx>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <ctime>

namespace
{

template <class Reader> TopoDS_Shape read_with(const char *path)
{
    Reader reader;
    if (reader.ReadFile(path) != IFSelect_RetDone)
        return {};
    reader.TransferRoots();
    return reader.OneShape();
}

TopoDS_Shape read_shape(const char *path)
{
    const char *extension = std::strrchr(path, '.');
    const bool iges = extension != nullptr && (extension[1] == 'i' || extension[1] == 'I');
    return iges ? read_with<IGESControl_Reader>(path) : read_with<STEPControl_Reader>(path);
}

double length_of(const TopoDS_Shape &shape)
{
    GProp_GProps properties;
    BRepGProp::LinearProperties(shape, properties);
    return properties.Mass();
}

/* A section may change its arguments' tolerances, so each run gets copies. */
TopoDS_Shape moved_copy(const TopoDS_Shape &shape, const gp_Vec &move)
{
    gp_Trsf placement;
    placement.SetTranslation(move);
    return BRepBuilderAPI_Transform(shape, placement, true).Shape();
}

bool measure(const model_trial &trial, model_figures &figures)
{
    const TopoDS_Shape shape = read_shape(trial.path);
    if (shape.IsNull())
        return false;
    figures.seconds = HUGE_VAL;
    for (size_t run = 0; run < trial.repeat; ++run) {
        const TopoDS_Shape a = moved_copy(shape, gp_Vec());
        const TopoDS_Shape b = moved_copy(shape, gp_Vec(trial.move[0], trial.move[1], trial.move[2]));
        const std::clock_t start = std::clock();
        BRepAlgoAPI_Section clash(a, b);
        figures.seconds =
            std::min(figures.seconds, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
        if (!clash.IsDone())
            return false;
        figures.clash_length = length_of(clash.Shape());
    }
    BRepAlgoAPI_Section section(shape,
                                gp_Pln(trial.plane[0], trial.plane[1], trial.plane[2], trial.plane[3]));
    if (!section.IsDone())
        return false;
    figures.section_length = length_of(section.Shape());
    return true;
}

} // namespace

bool ssi_bench_opencascade_models(const model_trial *trial, model_figures *figures)
{
    Message::DefaultMessenger()->ChangePrinters().Clear();
    try {
        return measure(*trial, *figures);
    } catch (const Standard_Failure &) {
        return false;
    }
}
