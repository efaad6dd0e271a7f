// One change to a part shows in several faces. This gathers what is said of them in one line.
#pragma once

#include "model/model.h"

typedef LIST(const char *) Differences;

// A face is known by its place among all the faces of the model.
enum { NO_FACE = -1 };

typedef enum {
    REMARK_SURFACE, // the face has moved or is new; NO_FACE if a face is missing
    REMARK_AREA,    // it has only grown or shrunk, which follows from a change beside it
} RemarkKind;

typedef struct {
    RemarkKind kind;
    int face;
    const char *text;
} Remark;

typedef LIST(Remark) Remarks;

// Faces with changed surfaces are one change if they touch, or are in one of the `sets`. What is left over is one
// change too: a report does not say which faces a missing one touched.
void add_changes(Arena *arena, const Model *model, int *sets, Remarks remarks, Differences *differences);
