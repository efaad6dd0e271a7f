// Solids as triangles that know their faces: what is inside, and what is near.
#pragma once

#include "base/groups.h"
#include "base/run.h"
#include "mesh/nearest.h"
#include "model/model.h"

typedef struct {
    Mesh mesh;
    LIST(Face) faces;    // of all shells, in the order of the report
    Ints face_of;        // for each triangle
    Groups triangles_of; // each face
    TriangleTree tree;
    double sag;    // that was asked for
    double *stray; // how far the triangles of each face are from it
    double widest; // of those
    int untiled;   // faces that have no triangles
} Tiling;

Status tiling_build(Run *run, const Model *model, double sag, const Tiling **built);
// The triangles of some faces, without the list of faces.
const Tiling *tiling_subset(Arena *arena, const Tiling *whole, Ints faces);

int tiling_crossings(const Tiling *tiling, Vec3 from, Vec3 to);
bool tiling_encloses(const Tiling *tiling, Vec3 point);

typedef bool FaceTest(void *context, int triangle, double away);
// Whether the test holds for some triangle within `reach`. No test is one that always holds.
bool tiling_touches(const Tiling *tiling, Vec3 point, double reach, FaceTest *test, void *context);
bool touches_face(const Tiling *tiling, int face, Vec3 point, double reach);

static inline const Face *triangle_face(const Tiling *tiling, int t) {
    return &tiling->faces.at[tiling->face_of.at[t]];
}
// From a point that is `away` from a triangle to its face. On a closed spline the search for a foot can go astray.
static inline double face_distance(const Face *face, Vec3 point, double away) {
    return lesser(surface_distance(&face->surface, point), surface_is_freeform(&face->surface) ? away : INFINITY);
}

static inline Vec3 outward_normal(const Face *face, Vec3 near) {
    return scale(surface_foot(&face->surface, near).normal, face->reversed ? -1 : 1);
}

// Points on a face that has triangles, spread by area and by triangle, so that its narrow parts get some too.
Vec3 *tiling_points(Arena *arena, const Tiling *tiling, int face, int count);
