#pragma once

#include "mesh/io/soup.h"

// Takes the corners from `first` to the last as one polygon, concave or not, and puts its triangles in their place.
Status soup_close_polygon(Run *run, Arena *arena, Soup *soup, int first);
