#include "brep/fault.h"

const char *fault_text(Fault fault) {
    static const char *const texts[] = {
        [FAULT_OPEN_WIRE] = "its wires do not close",
        [FAULT_STRAYS] = "it strays from the mesh between the vertices",
        [FAULT_AREA] = "its area is not that of its triangles",
        [FAULT_GAP] = "its edges leave too wide a gap",
        [FAULT_INVALID] = "OpenCASCADE finds it invalid",
        [FAULT_UNREADABLE] = "it does not survive being written and read",
        [FAULT_NO_TILES] = "it cannot be tessellated",
        [FAULT_FOLDED] = "its surface folds over",
        [FAULT_CROSSING] = "it passes through another face",
    };
    return texts[fault];
}
