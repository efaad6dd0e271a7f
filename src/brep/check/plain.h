// Our own check of a face. It is strict, and asks for room to spare. Most faces pass, and only the others are shown to
// OpenCASCADE, which takes a hundred times as long.
#pragma once

#include "mesh/mesh.h"
#include "model/outline.h"

// Its wires close in the surface's parameters, keep clear of themselves and each other, and lie as holes in the first.
bool is_plainly_valid(Arena *scratch, const Outline *outline);

// What a reader has to go by.
typedef struct {
    double widest_gap; // of the shell, which its file declares
    const Mesh *mesh;
    Ints triangles; // of the face
    double bulge;   // how far from them it may lie
} Reading;

// For a face that is plainly valid: a reader finds nothing to repair in it, and draws it where its triangles are.
bool is_plainly_readable(Arena *scratch, const Outline *outline, const Reading *reading);
