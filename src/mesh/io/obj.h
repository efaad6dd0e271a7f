// Wavefront OBJ: the vertices and the faces. Materials, textures and normals say nothing about the shape.
#pragma once

#include "mesh/io/soup.h"

bool obj_is(Bytes text);
Status obj_parse(Run *run, Arena *arena, Bytes text, Soup *soup);
