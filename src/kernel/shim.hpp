// What the files of the shim share.
#pragma once

#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Standard_Failure.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Shape.hxx>

#include <cmath>
#include <exception>
#include <vector>

#include "kernel/kernel.h"

// A solid with its cavities, or an open shell.
struct Part {
    TopoDS_Shape shape;
    std::vector<std::pair<const Face *, TopoDS_Face>> faces;
};

std::vector<Part> make_parts(const Model &model);

// The one barrier at which exceptions become errors.
template <class Work> Status guarded(Run *run, const char *task, Work work) {
    try {
        Message::DefaultMessenger()->ChangePrinters().Clear(); // they print to standard output
        work();
        return STATUS_OK;
    } catch (const Standard_Failure &failure) {
        return FAIL(run, "OpenCASCADE could not %s: %s %s", task, failure.DynamicType()->Name(),
                    failure.GetMessageString());
    } catch (const std::exception &failure) {
        return FAIL(run, "could not %s: %s", task, failure.what());
    }
}
