// Finds the faces that must not be written, and says why. It changes nothing.
#pragma once

#include "brep/face_state.h"
#include "brep/fault.h"
#include "exchange/kernel/kernel.h"
#include "regions/adjacency/graph.h"

// A body at the end of one pass through the pipeline.
typedef struct {
    const Mesh *mesh;
    const Regions *regions;
    const FaceState *states;
    const Graph *graph;
    const Shell *shell;
} Draft;

// Gives the fault of each region.
Status check_regions(Run *run, const Draft *draft, Scale scale, const CheckConfig *config, Fault *faults);
// The last step of that: a shell that a reader may misjudge is written and read back.
Status check_as_whole(Run *run, const Draft *draft, Scale scale, Fault *faults);
bool all_pass(const Draft *draft, const Fault *faults);

// Every edge of a closed shell is used once in each direction, and its volume is the mesh's but for the sag.
Status check_shell(Run *run, const Draft *draft, Scale scale);
