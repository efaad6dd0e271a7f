// How the readers fill a soup.
#pragma once

#include "mesh/io/soup.h"
#include "mesh/mesh.h"

// Makes room at once, where the file's size vouches for the count.
void soup_reserve(Arena *arena, Soup *soup, int triangles);
// Speeds up a call of soup_add_corner that comes a little later.
void soup_announce_corner(const Soup *soup, Vec3 point);
void soup_add_corner(Arena *arena, Soup *soup, Vec3 point);

// The same points and corners, without twins.
static inline Mesh soup_mesh(const Soup *soup) {
    return (Mesh){{soup->points.at, soup->points.count, soup->points.capacity}, soup->corners, NULL};
}
