// What the preview draws, in the arrays that WebGL takes.
#pragma once

#include "products/drawing/dxf.h"
#include "products/report/outcome.h"
#include "products/report/preview_pack.h"

// Points are relative to the centre, so that single precision serves a part that lies far from the origin.
typedef struct {
    Vec3 centre;
    double radius;     // of a ball about the centre that holds everything
    double deflection; // the most by which the solid's triangles lie off their faces
    double spacing;    // the mean side of the mesh's triangles

    // No vertex belongs to two faces. Faces are counted through all shells.
    struct {
        Floats points;
        LIST(signed char) normals;
        Ints faces, corners;
    } solid;
    // A deviation is positive outside the solid, and NAN at a vertex that was not measured.
    struct {
        Floats points, deviations;
        Ints corners;
        Ints rim_sizes, rim_vertices; // of each opening in turn, the way that its triangles run
    } mesh;
    Floats edges[LAYER_OPEN + 1]; // both ends of each step
} PreviewScene;

Status build_preview_scene(Run *run, Arena *arena, const Outcome *outcome, PreviewScene *scene);
