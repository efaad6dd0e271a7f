// A reader that mends one face alters the edges of the next. A mesher too cuts an edge to suit both its faces, so a
// face that it manages alone may fail among the others. Faces that have passed alone are therefore tried together.
#pragma once

#include "brep/check/check.h"

// Reads back a sharpened or a vast shell.
Status check_as_whole(Run *run, const Draft *draft, Scale scale, Fault *faults);
// Of any other, if its edges have stepped down, reads back the faces with the least room, each with its neighbours.
Status check_cramped_faces(Run *run, const Draft *draft, Scale scale, Fault *faults);
