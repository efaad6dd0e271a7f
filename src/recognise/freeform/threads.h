// The threads that a body's helical faces make up.
#pragma once

#include "model/thread.h"
#include "regions/regions.h"

// threads.c
Threads find_threads(Run *run, const Mesh *mesh, const Regions *regions);

// plain.c
// Puts a cylinder in the place of each, as a machinist would model it: the major diameter of a bolt, the minor one of a
// nut. The mesh gets points of its own, which lie on that.
void make_threads_plain(Run *run, Threads threads, Mesh *mesh, Regions *regions);
