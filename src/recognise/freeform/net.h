// The control nets of sheets: their poles by least squares with fairing, and more knots where the error is.
#pragma once

#include "base/equations.h"
#include "base/run.h"
#include "geometry/sheet.h"

// One thing that is asked of a sheet.
typedef struct {
    Vec2 at;
    Vec2 along; // unless this is zero, the pin holds the derivative in this direction, and not the point
    Vec3 target;
    double weight; // against a vertex
    Vec2 step;     // how far apart the mesh's vertices are here in each parameter; zero if that is not known
    double error;  // with the sign of its side
} Pin;

typedef struct {
    Sheet sheet;
    LIST(Pin) pins;
    bool on_axis[2]; // a profile's ends that must have x = 0
    bool sparse;     // its pins may be several spans apart, so it must not straighten out where it has none
    bool stiff;      // its pins are dense, and leave a ragged part of it bare
} Net;

// Two pins of different nets that must agree, wherever that is. They need no weight of their own.
typedef struct {
    int nets[2], pins[2];
    double weight;
} Stitch;

typedef LIST(Stitch) Stitches;

Basis even_basis(Arena *arena, int degree, int spans, double low, double high);

// Gives the sheets new poles in scratch memory, from one system. False if the pins do not determine them.
bool solve_nets(Arena *scratch, Net *nets, int count, Stitches stitches);
// For a system of the caller's own: pole k of the sheet is the unknown `first + k`.
void add_pin_to_row(const Sheet *sheet, const Pin *pin, int first, double factor, Row *row);
// For each pole the steps between the vertices around it, added up, and in z how much of the pins it has.
Vec3 *steps_at_poles(Arena *scratch, const Net *net);
void add_fairing(Equations *equations, const Net *net, const Vec3 *steps, int first);

// Whether the knots around it are still too far apart for its vertices.
bool may_refine(const Sheet *sheet, const Pin *pin);
// Halves the spans that hold a pin whose error is above `limit`: along u, along v, or both, whichever gains enough for
// the poles that it costs. False, with the net unchanged, if there is none or there would be too many poles.
bool add_knots(Run *run, Net *net, double limit, int most_poles);
