// Triangles of several solids, and the splitting of those that cross. That needs the kernel, so a reader is handed it.
#pragma once

#include "base/run.h"
#include "base/vec.h"

typedef struct {
    Vec3 corners[3];
    int solid;
} Shard;

typedef LIST(Shard) Shards;

// Afterwards, those of different solids meet only at corners and whole edges. Each faces as the one that it comes from.
// Where they overlap within `fuzz`, only the first is kept. `shards` are in the order of their solids.
typedef Status ShardSplitter(Run *run, Arena *arena, Shards shards, double fuzz, Shards *split);
