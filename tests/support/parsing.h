// The readers alone, without a file or a conversion.
#pragma once

#include "mesh/io/soup.h"
#include "support/mesh_files.h"
#include "support/test.h"

// Fails the test if the bytes are refused.
Soup parsed(Bytes bytes);
// Why the bytes are refused. Fails the test if they are not.
const char *refusal(Bytes bytes);
void assert_corners(Soup soup, const Vec3 *expected, int count);
