// What the files of the free-form stage share.
#pragma once

#include "recognise/freeform/freeform.h"

// Some triangles of a body, as a mesh of their own.
typedef struct {
    Mesh mesh;
    Ints source;    // each triangle's number in the body
    int own;        // the first triangles make the face; the others overlap its neighbours, so that they join smoothly
    double *leeway; // for each triangle, how far a surface may bulge from it
    const Surface **beside; // for each half-edge of the border, the surface that goes on smoothly there, or NULL
    bool *cut;              // for each half-edge of the border, whether the smooth area runs on beyond it
    double accuracy;        // how near the surface should pass to the vertices
    double most_sag;        // no leeway is larger
} Area;

// area.c
// `local` is as for mesh_extract.
Area area_of(Arena *arena, const Mesh *body, Ints triangles, int own, int *local);
// The triangles that lie across an edge from an own triangle and are own too, or -1.
static inline int own_neighbour(const Area *area, int h) {
    return area->mesh.twin[h] >= 0 && area->mesh.twin[h] / 3 < area->own ? area->mesh.twin[h] / 3 : -1;
}
double bend_at(const Mesh *mesh, int h);

// flatten.c
// Parameters for each vertex that keep lengths nearly, with u along the area. NULL if it cannot be laid flat.
Vec2 *flatten_area(Arena *scratch, const Area *area);

// Of a triangle in the parameters; negative if it is turned over.
double flat_area(const Mesh *mesh, const Vec2 *at, int t);

// cloud.c
// A place on a mesh edge, or from there some way towards the third corner of its triangle.
typedef struct {
    int from, to, third; // vertices
    double share, inward;
    double leeway; // how far the surface may bulge from it
    double weight; // against a vertex
    bool known;    // it lies on the true border, not on a chord
} Between;

// What a sheet is fitted to: points, with first parameters for them.
typedef struct {
    Vec3 *points; // the vertices first, then points between them
    Vec2 *at;
    const Between *between; // for each point after the vertices
    int vertices, count;
    bool curve;      // a profile: v is not used
    bool on_axis[2]; // a profile's ends that must have x = 0
    // Where the points are displacements: the weights that draw each pole to zero, and the slope between two poles.
    double damping, tension;
} Cloud;

// The area's vertices with points between them.
// For a `sweep`, which may be NULL, `points` are their places in the plane of its profile.
Cloud cloud_of(Arena *scratch, const Area *area, const Surface *sweep, const Vec3 *points, const Vec2 *at);
Vec2 mean_parameters(const Cloud *cloud, const Between *between);

// net.c
// Gives the sheet new poles in scratch memory. False if the points do not determine them.
bool solve_poles(Arena *scratch, const Cloud *cloud, Sheet *sheet);
// Halves the spans that hold a point whose error is above `limit`: along u, along v, or both, whichever gains enough
// for the poles that it costs. Then solves again.
bool add_knots(Arena *scratch, const Cloud *cloud, const double *errors, double limit, Sheet *sheet);

// approximate.c
// Adds knots until the sheet is within `accuracy` of the vertices, and returns how near it came: infinity if that
// is not near enough. The sheet is in scratch memory, and the cloud's parameters are those of the nearest points.
double approximate(Arena *scratch, Cloud *cloud, double accuracy, Sheet *best);

// sweeps.c
// Finds the frame of an extrusion or a revolution, and the vertices' places along its profile.
bool find_sweep(Arena *scratch, const Area *area, SurfaceKind kind, Surface *surface, Cloud *cloud);

// face.c
// Leaves memory taken from the run's scratch arena.
bool fit_face(Run *run, const Area *area, Region *region);

// split.c
// Numbers two or more connected parts of the own triangles, and returns how many there are.
int split_area(Arena *scratch, const Area *area, int *part_of);
