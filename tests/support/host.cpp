#include "support/host.h"

#include "exchange/kernel/barrier.hpp"

#include <locale>

void set_host_locale(const char *name) { std::locale::global(std::locale(name)); }

void run_out_of_memory(Run *run, Lack lack) {
    guarded(run, "go on", [&] {
        is_accepted([&] {
            if (lack == LACK_IN_CXX) throw std::bad_alloc();
            if (lack == LACK_IN_OPENCASCADE) throw Standard_OutOfMemory("Standard_MMgrRaw::Allocate(): malloc failed");
            errno = ENOMEM;
        });
    });
}
