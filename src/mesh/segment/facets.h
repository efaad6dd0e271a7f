// Facets: the largest groups of coplanar triangles. A planar face is one facet, and a curved face is many. Fitting
// labels whole facets, so a tangent fillet can never take the edge triangles of a plane.
#pragma once

#include "base/run.h"
#include "mesh/mesh.h"

// The border between a facet and one neighbour.
typedef struct {
    int facet;    // the neighbour
    int edge;     // the longest half-edge of the border, on this side
    float length; // of the whole border
    float angle;  // between the normals: positive where the border is convex
} Link;

static inline double link_bend(const Link *link) { return fabsf(link->angle); }

typedef struct {
    Ints triangles; // the highest first
    Ints vertices;
    Ints corners; // the vertices that would lie on a curved face: see patches.c
    LIST(Link) links;
    Vec3 centre, normal;
    double area;
    double width; // the height of its highest triangle: rounding tilts the normal by tolerance / width
} Facet;

typedef struct {
    Facet *at;
    int count;
    int *of_triangle;
} Facets;

void find_facets(Run *run, const Mesh *mesh, double tolerance, Facets *facets);
// Lists the vertices, corners and links of facets that have their triangles and normals.
void link_facets(Run *run, const Mesh *mesh, Facets *facets);
