// The library's side: each call loads the module if need be, and is passed on.
#include "base/platform.h"
#include "exchange/kernel/module/module.h"

#include <pthread.h>

// What OpenCASCADE's libraries map. They cannot tell of a lack of memory while they start.
enum { LOADED_BYTES = 80 << 20 };

extern const Image KERNEL_IMAGE;

static const Host HOST = {memory_take, memory_take_zeroed, memory_free, out_of_memory, band_solve};
static pthread_mutex_t loading = PTHREAD_MUTEX_INITIALIZER;
static const Kernel *kernel;

static Status open_module(Run *run) {
    const char *cause = NULL;
    __typeof__(kernel_start) *start = module_load(&KERNEL_IMAGE, "kernel_start", &cause);
    if (!start) return FAIL(run, "OpenCASCADE cannot be loaded: %s", cause);
    kernel = start(&HOST);
    return STATUS_OK;
}

Status kernel_load(Run *run) {
    pthread_mutex_lock(&loading);
    const bool starved = !kernel && !memory_has_room(LOADED_BYTES);
    const Status status = kernel || starved ? STATUS_OK : open_module(run);
    pthread_mutex_unlock(&loading);
    if (starved) out_of_memory();
    return status;
}

#define PASS_ON(name, ...) return kernel_load(run) == STATUS_OK ? kernel->name(run, __VA_ARGS__) : STATUS_FAILED

Status kernel_check_faces(Run *run, const Shell *shell, bool *invalid) { PASS_ON(kernel_check_faces, shell, invalid); }

Status kernel_write(Run *run, const Model *model, CadFormat format, const OutputConfig *config, Bytes *file) {
    PASS_ON(kernel_write, model, format, config, file);
}

Status kernel_read(Run *run, Bytes file, CadFormat format, ReadBack *found) {
    PASS_ON(kernel_read, file, format, found);
}

Status kernel_read_volume(Run *run, Bytes file, CadFormat format, double *volume) {
    PASS_ON(kernel_read_volume, file, format, volume);
}

Status kernel_read_faults(Run *run, Bytes file, double deflection, ReadBack *found) {
    PASS_ON(kernel_read_faults, file, deflection, found);
}

Status kernel_read_faces(Run *run, Bytes file, int count, double deflection, ReadBack *found) {
    PASS_ON(kernel_read_faces, file, count, deflection, found);
}

Status kernel_read_reference(Run *run, Bytes file, ReadBack *found) { PASS_ON(kernel_read_reference, file, found); }

Status kernel_import(Run *run, Bytes step, Model *model) { PASS_ON(kernel_import, step, model); }

Status kernel_tessellate(Run *run, const Shell *shell, double deflection, Tessellation *out) {
    PASS_ON(kernel_tessellate, shell, deflection, out);
}

Status kernel_split(Run *run, Arena *arena, Shards shards, double fuzz, Shards *split) {
    PASS_ON(kernel_split, arena, shards, fuzz, split);
}
