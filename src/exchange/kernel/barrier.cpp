#include "exchange/kernel/barrier.hpp"

#include "base/platform.h"

#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Standard_ConstructionError.hxx>
#include <Standard_NumericError.hxx>
#include <StdFail_NotDone.hxx>

#include <mutex>
#include <stdexcept>

void silence_printers() {
    static std::once_flag once;
    std::call_once(once, [] { Message::DefaultMessenger()->ChangePrinters().Clear(); });
}

void require_room(size_t bytes) {
    constexpr size_t ALWAYS_BYTES =
        32 << 20; // for the tables of its translators, and a batch of faces with their meshes
    if (!memory_has_room(ALWAYS_BYTES + bytes)) out_of_memory();
}

// OpenCASCADE's own messages name its classes and methods, so none is passed on.
const char *cause_of_exception() {
    try {
        throw;
    } catch (const Standard_OutOfMemory &) {
        out_of_memory();
    } catch (const std::bad_alloc &) {
        out_of_memory();
    } catch (const Standard_ConstructionError &) {
        return "a curve or a surface has impossible dimensions";
    } catch (const StdFail_NotDone &) {
        return "no shape was found that meets its dimensions";
    } catch (const Standard_NumericError &) {
        return "a number is too large or too small to work with";
    } catch (const Standard_Failure &) {
        return "its geometry is incomplete or contradicts itself";
    } catch (const std::runtime_error &ours) {
        return ours.what();
    } catch (const std::exception &) {
        return "its data are inconsistent";
    }
}
