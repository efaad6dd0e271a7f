// One HTML page for a batch, with the worst parts first. docs/batches.md describes it.
#pragma once

#include "products/batch/part.h"

Bytes overview_page(Arena *arena, BatchParts parts);
