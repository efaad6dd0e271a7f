#include "extras.h"

const Extra EXTRAS[EXTRA_COUNT] = {
    [EXTRA_PRIMITIVES] = {"--primitives", "the primitives of ", m2b_write_primitives, false},
    [EXTRA_REMAINDER] = {"--remainder", "the remainder of ", m2b_write_remainder, false},
    [EXTRA_HISTORY] = {"--history", "the history of ", m2b_write_history, true},
    [EXTRA_SCRIPT] = {"--script", "the script of ", m2b_write_script, true},
    [EXTRA_CURVES] = {"--curves", "the drawing of ", m2b_write_curves, true},
    [EXTRA_PREVIEW] = {"--preview", "the preview of ", m2b_write_preview, true},
};
