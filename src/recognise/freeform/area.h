// A piece of a body that is to become one face, with what its mesh tells of its borders and normals.
#pragma once

#include "regions/regions.h"

// A smooth stretch of an area's rim, with one neighbour.
typedef struct {
    Ints edges;              // half-edges, with the area on their left
    Vec3 *points, *tangents; // at their starts, and at the end of the last
    int beyond;              // the region there; negative if there is none yet
    const Region *region;    // NULL then
    bool closed;
    bool cut;     // it was cut across the triangles: it zigzags, or has been smoothed and is not on their vertices
    bool *smooth; // for each edge, whether the neighbour's surface goes on smoothly
} Side;

typedef struct {
    Mesh mesh;
    Ints source;    // each triangle's number in the body
    Groups corners; // the half-edges that start at each vertex
    LIST(Side) sides;
    Vec3 *normals;    // of the vertices
    double accuracy;  // how near a surface should pass to them
    double tolerance; // and how near it could
    double most_sag, leeway;
    bool rounded; // see Regions
} Area;

// A general sheet gives way to its neighbours. Any other surface stays as it is.
static inline bool is_pliable(const Region *region) {
    return region->surface.kind == SURFACE_SPLINE && region->surface.construction == CONSTRUCTION_NONE;
}
static inline bool holds_tangent(const Side *side, int i) { return side->smooth[i] && !is_pliable(side->region); }

static inline Vec3 outward_at(const Region *region, Vec3 point) { return region_foot(region, point).normal; }

static inline int body_edge(const Area *area, int h) { return 3 * area->source.at[h / 3] + h % 3; }

// area.c
// What lies across one half-edge of the body.
typedef struct {
    int number; // see Side
    const Region *region;
} Beyond;

typedef struct {
    const Mesh *body;
    const Vec3 *on_border; // see Regions
    int *local;            // as for mesh_extract
    Beyond (*beyond)(const void *context, int h);
    const void *context;
    bool rounded; // see Regions
} Surroundings;

Area area_of(Arena *arena, const Surroundings *around, Ints triangles);
// A share of the way along edge i of a side, on the border's curve.
Vec3 point_on_side(const Side *side, int i, double share, Vec3 *tangent);

// normals.c
// Sets them, and finds which edges of the sides are smooth.
void find_normals(Arena *arena, Area *area);
