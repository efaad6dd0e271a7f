// Finds the tubes of a part, and keeps the sweeps, lofts and drafted extrusions that make them.
#pragma once

#include "products/feature/find/search.h"

Tools find_tools(Run *run, Builder *builder, Part *part);
