#include "report/preview.h"
#pragma GCC diagnostic ignored "-Wunused-parameter"

Status report_preview(Run *run, const Outcome *outcome, Bytes *file) {
    return FAIL(run, "the preview is not built yet");
}
