// OpenCASCADE's fillets can crash, and its merging of faces can run for ever without asking whether to stop. So a
// history is only ever built by another program, the builder, whose bytes the library holds.
#pragma once

#include "products/feature/message.h"

// Has the builder replay `text`, which is `history` as JSON. With a standard, the answer has the findings of a
// comparison in the history's own frame, and without one it has the model. The error names the feature.
Status try_history(Run *run, const History *history, const char *text, Standard *standard, Answer *answer);
