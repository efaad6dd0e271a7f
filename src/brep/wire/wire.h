// Puts an exact curve under each chain of the graph, and makes a face of each region. Nothing is sewn or searched for:
// the topology is the mesh's, with seams added where a face goes all the way round.
#pragma once

#include "brep/face_state.h"
#include "model/model.h"
#include "regions/adjacency/graph.h"

// A region whose wires do not close gets no face.
void build_shell(Run *run, const Mesh *mesh, const Regions *regions, const FaceState *states, const Graph *graph,
                 Scale scale, Shell *shell);

// Makes a copy without the edges and the parts of faces that lie within the gaps around them. The faces of `spared`
// regions keep their edges. False, with no copy, if there is nothing to mend.
bool mend_overlaps(Run *run, const Shell *shell, const Regions *regions, Scale scale, const bool *spared,
                   Shell *mended);
