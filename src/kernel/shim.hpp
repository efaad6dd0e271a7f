// What the files of the shim share.
#pragma once

#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Standard_Failure.hxx>
#include <Standard_Version.hxx>
#include <TColStd_Array1OfInteger.hxx>
#include <TColStd_Array1OfReal.hxx>
#include <TColgp_Array1OfPnt.hxx>
#include <TColgp_Array1OfPnt2d.hxx>
#include <TColgp_Array2OfPnt.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Shape.hxx>

#include <cmath>
#include <exception>
#include <mutex>
#include <vector>

#include "kernel/kernel.h"

// A solid with its cavities, or an open shell.
struct Part {
    TopoDS_Shape shape;
    std::vector<std::pair<const Face *, TopoDS_Face>> faces;
};

std::vector<Part> make_parts(const Model &model);

TopoDS_Shape read_shape(Bytes bytes, CadFormat format);

// OpenCASCADE's readers and writers share global state. The rest of it may work on separate shapes at once.
inline std::mutex &exchange_lock() {
    static std::mutex lock;
    return lock;
}

CurveKind curve_kind(const TopoDS_Edge &edge);

inline const char *kind_of(const Standard_Failure &failure) {
#if OCC_VERSION_HEX >= 0x080000
    return failure.ExceptionType();
#else
    return failure.DynamicType()->Name();
#endif
}

// They print to standard output.
inline void silence_printers() {
    static std::once_flag once;
    std::call_once(once, [] { Message::DefaultMessenger()->ChangePrinters().Clear(); });
}

// The one barrier at which exceptions become errors.
template <class Work> Status guarded(Run *run, const char *task, Work work) {
    try {
        silence_printers();
        work();
        return STATUS_OK;
    } catch (const Standard_Failure &failure) {
        return FAIL(run, "OpenCASCADE could not %s: %s %s", task, kind_of(failure), failure.GetMessageString());
    } catch (const std::bad_alloc &) {
        return FAIL(run, "could not %s: out of memory", task);
    } catch (const std::exception &failure) {
        return FAIL(run, "could not %s: %s", task, failure.what());
    }
}
