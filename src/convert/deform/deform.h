// A mesh that a simulation has deformed, with the faces, edges and vertices that the part had before (Elloumi et al.,
// "Reconstruction of a deformed CAD model from a deformed mesh").
#pragma once

#include "convert/assembly.h"

// In place of convert_soup, when the outcome names the undeformed part.
Status convert_deformed(Run *run, const Soup *soup, const Config *config, Outcome *outcome);
