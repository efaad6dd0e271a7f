// Stanford PLY, as text or binary in either byte order: the vertices, and the faces or triangle strips.
#pragma once

#include "mesh/io/soup.h"

bool ply_is(Bytes bytes);
Status ply_parse(Run *run, Arena *arena, Bytes bytes, Soup *soup);
