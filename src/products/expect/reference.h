// What a result is expected to be, from a STEP file or an earlier report.
#pragma once

#include "base/run.h"
#include "base/text.h"
#include "products/expect/points.h"

typedef struct {
    FaceType type;
    Surface surface;   // unless it is free-form
    FacePoints points; // if it is
    double area;
} ExpectedFace;

typedef struct {
    int solids;
    bool closed;
    const char *verdict; // or NULL
    bool from_step;      // where facets are planes, and a spline may stand for any surface
    LIST(ExpectedFace) faces;
} Reference;

typedef struct {
    Bytes text;
    bool is_step;
    LIST(const char *) lines, parts; // of a report: where each line starts, and the input that it names
} ReferenceFile;

// The errors do not name the file.
Status reference_read(Run *run, const char *path, ReferenceFile *file);
Status reference_part(Run *run, const ReferenceFile *file, int line, Reference *reference);
