#include "report/drawing.h"
#pragma GCC diagnostic ignored "-Wunused-parameter"

Status report_drawing(Run *run, const Outcome *outcome, const Config *config, Bytes *file) {
    return FAIL(run, "the drawing is not built yet");
}
