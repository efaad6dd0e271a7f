// First parameters for the vertices of an area.
#pragma once

#include "recognise/freeform/area.h"

typedef struct {
    Vec2 *at;     // NULL if there is no such layout
    double girth; // see Cloud
    bool ruled;   // two opposite sides are straight, and run along v
} Layout;

// flatten.c
// Keeps lengths nearly, with u along the area. One that is nearly flat is projected.
Layout flatten_area(Arena *scratch, const Area *area);
// The rectangle of an area that has four corners.
Layout four_sided(Arena *scratch, const Area *area);
// Whether the triangles lie side by side in the parameters, and none is stretched by more than a factor.
bool is_faithful(const Mesh *mesh, Layout layout, double stretch);

// laplace.c
// A function on the vertices that is given at one of them.
typedef struct {
    int vertex;
    Vec3 value;
} Given;

typedef LIST(Given) Givens;

// Each gives NULL if the mesh is too degenerate.
// The smoothest function with the given values.
Vec3 *harmonic(Arena *scratch, const Mesh *mesh, Givens givens);
// The slowest vibration of the surface (the Fiedler vector), in x. It rises from one end to the other.
Vec3 *first_vibration(Arena *scratch, const Mesh *mesh);
// The functions whose gradients best follow that of x in `guide`, and the direction to the left of it, at unit rate.
// Along each half-edge, y also rises by its jump. That may be NULL.
Vec3 *integrate(Arena *scratch, const Mesh *mesh, const Vec3 *guide, const double *jumps);

// sweeps.c
// An extrusion or a revolution, which with a lead is a screw.
typedef struct {
    Surface surface;
    double *turns; // of a screw: each vertex's angle about its axis, counted on through the turns
} Sweep;

// Finds the frame of an extrusion or a revolution.
bool find_sweep(Arena *scratch, const Area *area, SurfaceKind kind, Sweep *sweep);
// Where a point near a vertex lies in the plane of the profile, and how a normal there looks in that plane.
Vec3 sweep_place(const Sweep *sweep, Vec3 point, int vertex);
Vec3 sweep_normal(const Sweep *sweep, Vec3 point, Vec3 normal);
// The length along the profile. There is none unless the area slides in itself.
Layout along_profile(Arena *scratch, const Area *area, const Sweep *sweep);

// screw.c
bool find_screw(Arena *scratch, const Area *area, Sweep *screw);
// Whether a half-edge runs along one of its helices.
bool is_helical(const Area *area, const Sweep *screw, int h);
// Marks the half-edges that run along a screw where it is farthest from its axis, or nearest.
void bar_crests(const Area *area, const Sweep *screw, bool *barred);
// The sheet that a profile sweeps through the area's turns. Each vertex gets its parameters there in place of the
// profile's.
Sheet screwed_sheet(Arena *scratch, const Area *area, const Sweep *screw, const Sheet *profile, Vec2 *at);
