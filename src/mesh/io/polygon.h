#pragma once

#include "mesh/io/soup.h"

// Takes the corners from `first` to the last as one polygon, concave or not, and puts its triangles in their place.
Status soup_close_polygon(Run *run, Arena *arena, Soup *soup, int first);

// What is wrong with a file that has a number of points, and no polygon.
#define ONLY_POINTS                                                                                                    \
    "it holds %d points and no faces. Make a mesh of the point cloud first: in the scanner's software, or by Poisson " \
    "reconstruction in MeshLab or CloudCompare"
