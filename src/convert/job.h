// What lies behind the public handle, for the files that make up the public interface.
#pragma once

#include "mesh2brep.h"
#include "products/report/outcome.h"

#include <string.h>

struct M2bJob {
    Arena arena, scratch;
    Run run;
    Config config;
    unsigned flags;
    Parameters changes; // for a replay
    Outcome outcome;
    const char *reference; // the name of the one that the result was compared with, or NULL
    bool converted;
    M2bProgress *progress;
    void *progress_context;
};

static inline const char *kept(M2bJob *job, const char *text) { return arena_format(&job->arena, "%s", text); }
static inline const char *input_name(const char *path) { return strcmp(path, "-") == 0 ? "standard input" : path; }
static inline const char *output_name(const char *path) { return strcmp(path, "-") == 0 ? "standard output" : path; }

typedef M2bStatus JobWork(M2bJob *job, const void *argument);
typedef const char *JobText(M2bJob *job, const void *argument);

// Every public call that takes memory or handles numbers as text does so in one of these two. If memory runs out, the
// job is as it was before, but for its error. That names the file `name`, or the job's input if that is NULL.
M2bStatus job_call(M2bJob *job, const char *name, JobWork *work, const void *argument);
// Empty if memory runs out.
const char *job_text(M2bJob *job, JobText *describe, const void *argument);
// As `kept`, outside those two.
const char *job_try_to_keep(M2bJob *job, const char *text, const char *otherwise);

// Names the file in the error, and keeps that for the report.
M2bStatus job_concerning(M2bJob *job, const char *name, Status status);

// Sets why the result is not all that was asked for, if it is not.
void job_find_unmet(M2bJob *job);

// Each says what is missing.
bool job_has_model(M2bJob *job);
bool job_has_primitives(M2bJob *job);
