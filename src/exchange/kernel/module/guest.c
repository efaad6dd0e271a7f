// The module's side.
#include "exchange/kernel/module/module.h"

static const Host *library;

void *memory_take(size_t bytes) { return library->memory_take(bytes); }
void *memory_take_zeroed(size_t bytes) { return library->memory_take_zeroed(bytes); }
void memory_free(void *memory) { library->memory_free(memory); }

void out_of_memory(void) {
    library->out_of_memory();
    __builtin_unreachable();
}

bool band_solve(double *band, int count, int half_width, int *pivots, double *values, int sides) {
    return library->band_solve(band, count, half_width, pivots, values, sides);
}

const Kernel *kernel_start(const Host *host) {
    static const Kernel kernel = {kernel_check_faces, kernel_write,      kernel_read,           kernel_read_volume,
                                  kernel_read_faults, kernel_read_faces, kernel_read_reference, kernel_import,
                                  kernel_tessellate,  kernel_split};
    library = host;
    return &kernel;
}
