#include "base/stage.h"

const char *stage_name(Stage stage) {
    static const char *const names[STAGE_COUNT] = {"read",     "mesh", "segment", "fit",   "intent",
                                                   "freeform", "wire", "check",   "write", "verify"};
    return names[stage];
}

void charge(const Run *run, double seconds[STAGE_COUNT], Stage stage, double done, double *since) {
    const double now = steady_seconds();
    seconds[stage] += now - *since;
    *since = now;
    if (run->on_progress) run->on_progress(run->context, stage_name(stage), done);
}
