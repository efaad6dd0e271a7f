// What becomes of a face that fails its check.
#pragma once

#include "brep/check/check.h"
#include "brep/face_state.h"
#include "brep/fault.h"
#include "recognise/freeform/freeform.h"

// Whether its next step is to other faces, and not to looser edges or facets.
bool may_be_refitted(const Regions *regions, const Region *region, const FaceState *state, Ints triangles);

// The faces that neither fail nor touch one that does need no further check.
void note_passed(Arena *scratch, const Mesh *mesh, const Regions *regions, const Fault *faults, FaceState *states);

// Makes each region that has a fault ask for less, and notes which others have passed. A primitive gives up its exact
// edges first. A face that cannot stay becomes facets, and is listed in `rejects` while free-form faces may yet replace
// it. False if nothing changed. Otherwise replace_rejects must follow, even if there are none.
bool step_down(Run *run, const Survey *survey, const Fault *faults, Regions *regions, FaceState *states,
               Refits *rejects);

// One warning for all the faces, facets aside, that have given up their exact edges.
void warn_of_loose_edges(Run *run, const Mesh *mesh, const Regions *regions, const FaceState *states);

// Replaces what it can of each reject: a primitive by one free-form face if that fits, and a free-form face by smaller
// ones. Leaves the regions tidy, each with its state.
void replace_rejects(Run *run, const Survey *survey, const FreeformConfig *config, Refits rejects, Regions *regions,
                     FaceStates *states);

// Where the labels may be to blame for primitives that fail. Of two neighbours that do, that is the smaller.
Flaws places_of_faults(Arena *arena, const Draft *draft, const Fault *faults);
