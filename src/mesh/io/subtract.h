// One mesh less others.
#pragma once

#include "mesh/io/shards.h"
#include "mesh/io/shells.h"

// Equal points of a mesh must be one. The cutters must be closed, and so must the part where they touch it. Triangles
// that no cutter comes near stay as they are.
Status subtract_meshes(Run *run, Arena *arena, ShardSplitter *splitter, const Mesh *part, Meshes cutters, Mesh *rest);
