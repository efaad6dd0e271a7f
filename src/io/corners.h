// How the readers fill a soup.
#pragma once

#include "io/soup.h"

// Makes room at once, where the file's size vouches for the count.
void soup_reserve(Arena *arena, Soup *soup, int triangles);
void soup_add_corner(Arena *arena, Soup *soup, Vec3 point);
