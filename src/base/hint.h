#pragma once

#include "base/arena.h"
#include "base/face_type.h"
#include "base/vec.h"

// The user's word on the face at a point.
typedef struct {
    const char *text; // as the user gave it
    Vec3 point;
    FaceType type;
} Hint;

// Reads "X,Y,Z=KIND". False if the text is anything else.
bool hint_parse(Arena *arena, const char *text, Hint *hint);
