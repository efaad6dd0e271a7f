// The extensions of 3MF, and what each means for the shape.
#pragma once

#include "mesh/io/package.h"

static const char PRODUCTION_SPACE[] = "http://schemas.microsoft.com/3dmanufacturing/production/2015/06";

typedef struct {
    const char *name, *space;
} Prefix;

typedef LIST(Prefix) Prefixes;

// `required` lists prefixes. Fails for an extension that could change the shape in a way that we would not notice.
Status check_required_extensions(Run *run, const char *required, Prefixes declared);
// What an element of an extension adds to the shape of its object, in words; NULL if nothing.
const char *extension_shape(const XmlElement *element);
