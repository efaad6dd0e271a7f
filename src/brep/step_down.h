#pragma once

#include "brep/fault.h"
#include "regions/regions.h"

// Whether its next step is to other faces, and not to looser edges or facets.
bool may_be_refitted(const Region *region, Ints triangles);

// Makes each region that has a fault ask for less, and notes which others have passed. A primitive gives up its exact
// edges first. A face that cannot stay becomes facets, and is listed in `rejects` while free-form faces may yet replace
// it. False if nothing changed. The regions must be tidied afterwards.
bool step_down(Run *run, const Survey *survey, const Fault *faults, Regions *regions, Rejects *rejects);
