// What only C++ can do to the shim: change its global locale, and throw at its barrier.
#pragma once

#include "exchange/kernel/kernel.h"

#ifdef __cplusplus
extern "C" {
#endif

// Of C and of C++, as a program that calls the library may.
void set_host_locale(const char *name);

typedef enum { LACK_IN_CXX, LACK_IN_OPENCASCADE, LACK_HIDDEN } Lack;

// Runs out of memory behind the barrier, where a refusal of the geometry would be passed over.
void run_out_of_memory(Run *run, Lack lack);

#ifdef __cplusplus
}
#endif
