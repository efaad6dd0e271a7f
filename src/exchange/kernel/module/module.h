// Loading OpenCASCADE takes longer than converting most parts. So the shim is a shared object whose bytes the library
// holds, and which it loads at the first call. This is what the two give each other.
#pragma once

#include "base/barrier.h"
#include "base/lapack.h"
#include "exchange/kernel/kernel.h"
#include "exchange/kernel/split.h"

#define ENTRY(name) __typeof__(name) *name

// The module has its own copy of whatever else it calls. These have a state, of which there must be one.
typedef struct {
    ENTRY(memory_take);
    ENTRY(memory_take_zeroed);
    ENTRY(memory_free);
    ENTRY(out_of_memory);
    ENTRY(band_solve);
} Host;

typedef struct {
    ENTRY(kernel_check_faces);
    ENTRY(kernel_write);
    ENTRY(kernel_read);
    ENTRY(kernel_read_volume);
    ENTRY(kernel_read_faults);
    ENTRY(kernel_read_faces);
    ENTRY(kernel_read_reference);
    ENTRY(kernel_import);
    ENTRY(kernel_tessellate);
    ENTRY(kernel_split);
} Kernel;

// The module's one symbol. `host` must outlive it.
const Kernel *kernel_start(const Host *host);
