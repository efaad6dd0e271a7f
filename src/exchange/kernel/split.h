// Triangles of several solids, split where they cross.
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

#include "mesh/io/shards.h"

ShardSplitter kernel_split;

#ifdef __cplusplus
}
#endif
