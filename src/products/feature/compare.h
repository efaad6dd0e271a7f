// Compares the replay of a history with the converted solid, both ways.
#pragma once

#include "base/run.h"
#include "model/model.h"

// What a replay is held to.
typedef struct {
    Model model;
    int faces;
    bool *freeform; // for each face, as in PartFace
    double sag;     // of the triangles that are compared, in millimetres
    double limit;   // how far a face may be from its like, in millimetres
} Standard;

typedef struct {
    Ints explained;   // the faces of the part that the replay has too, rising
    int faces, stray; // of the replay: all, and those that are not on the part
    double deviation; // between the faces that both have
    double volume;    // of the replay, as a share of the part's
} Findings;

int solid_count(const Model *model);
// `*found` starts as all zero.
Status compare_replay(Run *run, const Model *replay, const Standard *standard, Findings *found);
