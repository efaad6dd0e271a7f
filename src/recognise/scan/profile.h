// All along the border of two faces the cross-section is the same. So the points there are pooled in one plane, and a
// fillet and a chamfer are fitted to them.
#pragma once

#include "recognise/scan/labeller.h"

enum { FEWEST_POINTS = 20 };
// Faces that cross at less than this leave no room to tell.
static const double LEAST_ANGLE = 15 * DEGREE;

// A point in the cross-section of a convex edge, which is at the origin. The first face runs along the negative x axis
// and faces up; the second has the normal (sine, cosine).
typedef struct {
    Vec2 at;
    double sine, cosine;
    Vec3 x, y;
    int vertex;
} Section;

typedef LIST(Section) Sections;

typedef struct {
    bool round;
    double size[2]; // the radius, or how far a chamfer sets back each face
} Profile;

typedef struct {
    double distance;
    Vec2 normal;
    bool on_blend;
} Place;

// What lies along one border.
typedef struct {
    Sections sections;
    double convex;
    Profile best;
    double blur;    // that would take off as much as the best fillet
    bool explained; // the best profile passes near the points
} Finding;

Place place_on(const Profile *profile, const Section *s);
// Finds nothing where the border is tangent, or has too few points.
Finding examine_border(Labeller *l, const Border *border, Ints vertices);
