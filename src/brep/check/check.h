// Finds the faces that must not be written, and says why. It changes no face.
#pragma once

#include "brep/face_state.h"
#include "brep/fault.h"
#include "exchange/kernel/kernel.h"
#include "mesh/nearest.h"
#include "model/outline.h"
#include "regions/adjacency/graph.h"

// A body at the end of one pass through the pipeline.
typedef struct {
    const Mesh *mesh;
    const Regions *regions;
    FaceState *states;
    const Graph *graph;
    const Shell *shell;
    TriangleTree *triangles; // of the mesh, in the run's arena; all zero until a check needs it
} Draft;

typedef struct {
    bool plain; // it passes our own check
    bool invalid;
} Validity;

// OpenCASCADE sees a face only if our own check leaves it in doubt, or with `every_face`. Leaves scratch memory taken.
Status check_validity(Run *run, const Outline *outline, const CheckConfig *config, Validity *validity);

// Gives the fault of each region.
Status check_regions(Run *run, const Draft *draft, Scale scale, const CheckConfig *config, Fault *faults);
bool all_pass(const Draft *draft, const Fault *faults);

// Every edge of a closed shell is used once in each direction, and its volume is the mesh's but for the sag.
Status check_shell(Run *run, const Draft *draft, Scale scale);
