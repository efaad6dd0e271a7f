// Where C calls OpenCASCADE: its exceptions become errors here, and the host's locale has no say beyond.
#pragma once

#include "base/unwind.h"
#include "exchange/kernel/kernel.h"

#include <Standard_CLocaleSentry.hxx>
#include <Standard_OutOfMemory.hxx>

#include <cerrno>

// They print to standard output.
void silence_printers();

// What the exception that is being handled means for the user. The text lasts until the handler ends.
// A lack of memory is passed on, since it must end the whole call of the library.
const char *cause_of_exception();

// OpenCASCADE catches its own failed allocations, goes on with half-made objects, and crashes on them. So it does not
// start on work unless there is room for this many bytes, and for the small things that it always needs.
void require_room(size_t bytes);

// The one barrier. `task` completes "could not".
template <class Work> Status guarded(Run *run, const char *task, Work work) {
    const Standard_CLocaleSentry decimal_point; // for this thread alone
    require_room(0);
    Status status = STATUS_OK;
    errno = 0;
    try {
        silence_printers();
        work();
    } catch (...) {
        status = FAIL(run, "could not %s: %s", task, cause_of_exception());
    }
    // The only trace of a failure that OpenCASCADE has caught. But malloc leaves it too when a second try succeeds.
    constexpr size_t PLENTY_BYTES = size_t{1} << 30;
    if (errno == ENOMEM) require_room(PLENTY_BYTES);
    return status;
}

// Behind the barrier: false if OpenCASCADE refuses the geometry. A lack of memory says nothing about that.
template <class Work> bool is_accepted(Work work) {
    try {
        work();
        return true;
    } catch (const Standard_OutOfMemory &) {
        throw;
    } catch (const Standard_Failure &) {
        return false;
    }
}
