// 3MF packages, from their XML.
#pragma once

#include "support/solid.h"
#include "support/test.h"

// `parts` holds a path and a text for each, and then NULL.
Bytes zipped(const char *const *parts);
const char *mesh_xml(Triangles triangles);
const char *model_xml(const char *unit, const char *objects, const char *items);
