// STL, binary and text. The normals in the file are ignored: the order of the corners says the same, more reliably.
#pragma once

#include "mesh/io/soup.h"

// Whether the length is the one that the triangle count calls for. Only that tells a binary file for certain: many
// begin with "solid" too.
bool stl_binary_size_agrees(Bytes bytes);
Status stl_parse_binary(Run *run, Arena *arena, Bytes bytes, Soup *soup);

// Three corners a triangle.
Bytes stl_binary(Arena *arena, const Vec3 *corners, int count);

// Whether it opens as one. Many binary files do so too.
bool stl_is_text(Bytes text);
// Whether a facet in words follows the name, whatever bytes that holds.
bool stl_has_text_facet(Bytes text);
Status stl_parse_text(Run *run, Arena *arena, Bytes text, Soup *soup);
