// STEP drops the tolerances of edges, and a reader works them out again and repairs what it dislikes. A face that is
// valid in memory can come out of that broken. Trying it costs too much for every face, so only delicate ones are.
#pragma once

#include "brep/fault.h"
#include "exchange/kernel/kernel.h"
#include "mesh/bodies.h"
#include "mesh/nearest.h"
#include "model/model.h"

// A reader may find this many times the gap of the config.
static const double READ_GAP = 1.8;
// And another volume than the model's, by this share: its integration is coarse.
static const double VOLUME_SLACK = 5e-3;

// A facet with three straight edges cannot be wrong, and there may be many thousands.
static inline bool is_bare_triangle(const Face *face) {
    return face->reason && face->wires.count == 1 && face->wires.at[0].count == 3;
}

// Whether the face relies on its tolerances: it was mended, or has a wide gap, a cusp, an edge within them, or a
// surface that readers convert.
bool is_delicate(const Shell *shell, const Face *face, Scale scale);

// What a face must keep to, as a reader finds it.
typedef struct {
    const TriangleTree *mesh;
    double size, gap;
    double bulge; // from the mesh
} Limits;

// `found` is what a reader made of the face alone.
Fault fault_as_read(const ReadBack *found, const Face *face, const Limits *limits);

// Writes each face alone as STEP, reads it back and tessellates it. Sets `faults` by region. Leaves scratch memory
// taken.
Status exchange_faces(Run *run, const Shell *shell, const Limits *limits, Fault *faults);
// The same for all its faces together, which must hang together.
Status exchange_whole(Run *run, const Shell *shell, double size, bool tessellate, Fault *faults);
