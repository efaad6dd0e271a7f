// The reports of several runs, as the lines of one.
#pragma once

#include "base/run.h"

typedef struct {
    const char *json; // on one line, without a checksum
    const char *part; // its input, spelled in the one way that --expect compares
    const char *file;
} ReportLine;

typedef LIST(ReportLine) ReportLines;

// Adds the lines of a file, which messages call `name`. Warns of parts that failed. The error does not name the file.
Status merge_report(Run *run, const char *path, const char *name, ReportLines *lines);
// Fails if two lines are about one part, since --expect could not choose between them.
Status refuse_doubles(Run *run, ReportLines lines);
