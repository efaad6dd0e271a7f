// The plane of a section, as the user names it.
#pragma once

#include "base/vec.h"

typedef enum {
    CUT_NONE,
    CUT_MIDDLE,  // through the part's centre, across its smallest size
    CUT_CENTRED, // through its centre, with `normal`
    CUT_THROUGH, // through `point`, with `normal`
} CuttingKind;

enum { LONGEST_CUT = 200 };

typedef struct {
    CuttingKind kind;
    Vec3 point, normal;
    char text[LONGEST_CUT]; // as the user gave it
} CuttingPlane;

// Reads "none", "middle", "z", "z=5" or "X,Y,Z:NX,NY,NZ". False if the text is anything else.
bool cutting_plane_parse(const char *text, CuttingPlane *cut);
