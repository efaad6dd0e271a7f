// What a result is expected to be, from a STEP file or an earlier report.
#pragma once

#include "base/run.h"
#include "expect/points.h"

typedef struct {
    FaceType type;
    Surface surface;   // unless it is free-form
    FacePoints points; // if it is
    double area;
} ExpectedFace;

typedef struct {
    int solids;
    bool closed;
    bool from_step; // where facets are planes, and a spline may stand for any surface
    LIST(ExpectedFace) faces;
} Reference;

// `input` picks the line, if the file reports on several. The error does not name the file.
Status reference_read(Run *run, const char *path, const char *input, Reference *reference);
