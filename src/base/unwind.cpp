#include "base/unwind.h"

namespace {

// It has no base class, so that no handler on the way takes it for a failure of one face or feature.
struct OutOfMemory {};

} // namespace

void out_of_memory() { throw OutOfMemory(); }

bool memory_suffices(Attempt *attempt, void *context) {
    try {
        attempt(context);
        return true;
    } catch (const OutOfMemory &) {
        return false;
    }
}
