// OpenCASCADE compares every wire of a face with every other, which for thousands of holes takes minutes. Holes whose
// boxes do not overlap cannot cross, so such a face is checked in portions: its outline with some of its holes.
#pragma once

#include "model/model.h"

typedef LIST(Face) Faces;

// An open shell of some faces, which shares the vertices and edges of the whole.
static inline Shell shell_with(const Shell *whole, Face *faces, int count) {
    return (Shell){.vertices = whole->vertices, .edges = whole->edges, .faces = {faces, count, count}, .cavity_of = -1};
}

// Appends the face itself if it has few holes, and else its portions.
void add_portions(Arena *arena, const Shell *shell, const Face *face, Faces *portions);
