#pragma once

#include "mesh/io/soup.h"

// The triangles that follow are a new object. It has no name if `name` is blank, or one that exporters give to all.
void soup_begin_object(Arena *arena, Soup *soup, Bytes name);
