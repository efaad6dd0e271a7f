#pragma once

#include "base/config.h"
#include "model/model.h"
#include "recognise/plant/tube.h"

// Whether the faces are valid, meet within the slack of the rings, and have the area of the mesh.
bool tube_shell_passes(Run *run, const Mesh *mesh, const Tube *tube, const Shell *shell, const CheckConfig *config);
