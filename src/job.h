// What lies behind the public handle, for the files that make up the public interface.
#pragma once

#include "mesh2brep.h"
#include "report/outcome.h"

#include <string.h>

struct M2bJob {
    Arena arena, scratch;
    Run run;
    Config config;
    unsigned flags;
    Outcome outcome;
    const char *reference; // the name of the one that the result was compared with, or NULL
    bool converted;
};

static inline const char *kept(M2bJob *job, const char *text) { return arena_format(&job->arena, "%s", text); }
static inline const char *input_name(const char *path) { return strcmp(path, "-") == 0 ? "standard input" : path; }

// Names the file in the error, and keeps that for the report.
M2bStatus job_concerning(M2bJob *job, const char *name, Status status);

// Sets why the result is not all that was asked for, if it is not.
void job_find_unmet(M2bJob *job);

// Each says what is missing.
bool job_has_model(M2bJob *job);
bool job_has_primitives(M2bJob *job);
