// Covers one smooth area with faces, and splits it as often as that needs.
#pragma once

#include "recognise/freeform/area.h"

enum { MOST_LEFT_OVER = 4 }; // so few triangles between creases may belong to the face beside them

typedef struct {
    Run *run;
    const Survey *survey;
    Regions *regions; // their list is only read; the faces being made are numbered on from its end
    LIST(Region) made;
    int own_family; // while others are shaped at the same time; else -1
    bool second_try;
    int *local;        // see area_of
    const int *family; // for each triangle, the smooth area that it began in, or -1
    Marks vertices;    // of the face at hand
    Marks taken;
} Shaper;

// `splits` is how often the area has been split already.
void shape(Shaper *s, Ints triangles, int splits);
void shape_in_parts(Shaper *s, Ints triangles, int splits);
