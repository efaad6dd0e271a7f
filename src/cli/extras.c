#include "extras.h"

#include <stddef.h>

const Extra EXTRAS[EXTRA_COUNT] = {
    [EXTRA_PRIMITIVES] = {"--primitives", "the primitives of ", m2b_write_primitives, false, NULL},
    [EXTRA_REMAINDER] = {"--remainder", "the remainder of ", m2b_write_remainder, false, NULL},
    [EXTRA_HISTORY] = {"--history", "the history of ", m2b_write_history, true, NULL},
    [EXTRA_SCRIPT] = {"--script", "the script of ", m2b_write_script, true, NULL},
    [EXTRA_CURVES] = {"--curves", "the drawing of ", m2b_write_curves, true, "DXF"},
    [EXTRA_HOLES] = {"--holes", "the hole table of ", m2b_write_holes, true, "CSV"},
    [EXTRA_PREVIEW] = {"--preview", "the preview of ", m2b_write_preview, true, NULL},
};
