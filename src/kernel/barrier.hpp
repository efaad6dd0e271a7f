// Where C calls OpenCASCADE: its exceptions become errors here, and the host's locale has no say beyond.
#pragma once

#include "kernel/kernel.h"

#include <Standard_CLocaleSentry.hxx>
#include <Standard_OutOfMemory.hxx>

// They print to standard output.
void silence_printers();

// What the exception that is being handled means for the user. The text lasts until the handler ends.
const char *cause_of_exception();

// The one barrier. `task` completes "could not".
template <class Work> Status guarded(Run *run, const char *task, Work work) {
    const Standard_CLocaleSentry decimal_point; // for this thread alone
    try {
        silence_printers();
        work();
        return STATUS_OK;
    } catch (...) {
        return FAIL(run, "could not %s: %s", task, cause_of_exception());
    }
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
