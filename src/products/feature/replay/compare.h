// Compares the replay of a history with the converted solid, both ways.
#pragma once

#include "products/feature/replay/build.h"

// What a replay is held to.
typedef struct {
    Model model;
    int faces;
    bool *freeform; // for each face, as in PartFace
    double sag;     // of the triangles that are compared, in millimetres
    double limit;   // how far a face may be from its like, in millimetres
} Standard;

// A place where only one of the two has a face.
typedef struct {
    Vec3 point, normal;
} Miss;

typedef struct {
    Ints makers;      // for each face of the part, the feature that makes it in the replay, or -1
    int faces, stray; // of the replay: all, and those that are not on the part
    int odd;          // of both: those that are on the other, but not on a face like themselves
    LIST(Miss) misses;
    double deviation; // between the faces that both have
} Findings;

// Both are in the frame of the features. `*found` starts as all zero.
Status compare_replay(Run *run, const Built *replay, const Frame *placement, const Standard *standard, Findings *found);
