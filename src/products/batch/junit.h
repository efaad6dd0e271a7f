// A batch as the results of tests, in the JUnit XML that CI services read. docs/regression.md describes it.
#pragma once

#include "products/batch/part.h"

Bytes junit_file(Arena *arena, BatchParts parts);
