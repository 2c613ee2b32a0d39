#include "bench/step/opencascade.h"

#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <Standard_Failure.hxx>
#include <TopoDS_Shape.hxx>

bool ssi_bench_opencascade_read_step(const char *path)
{
    Message::DefaultMessenger()->ChangePrinters().Clear();
    try {
        STEPControl_Reader reader;
        return reader.ReadFile(path) == IFSelect_RetDone && reader.TransferRoots() > 0 &&
               !reader.OneShape().IsNull();
    } catch (const Standard_Failure &) {
        return false;
    }
}
