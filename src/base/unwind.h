// The way from a failed allocation back to a barrier. It is a C++ exception, so that the frames in between are tidied:
// those of the shim by their destructors, and those in C by the attribute `cleanup`.
#pragma once

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef void Attempt(void *context);

__attribute__((noreturn)) void out_of_memory(void);
// False if the attempt ended in out_of_memory.
bool memory_suffices(Attempt *attempt, void *context);

#ifdef __cplusplus
}
#endif
