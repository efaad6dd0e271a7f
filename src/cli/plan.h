// Which files a run will write.
#pragma once

#include "folders.h"
#include "options.h"

typedef struct {
    char *input;
    const char *folder; // the one that was given, if the input was found in it
    int index;          // among the tasks
    char *output;       // NULL if no CAD file is wanted
    char *expect, *extras[EXTRA_COUNT], *undeformed[MOST_UNDEFORMED]; // or NULL
    char *report;                                                     // NULL unless the input has a report of its own
    M2bFormat format;
    const M2bReference *reference; // `expect`, if all the tasks share it
    char *obstacle;                // why it is not even tried, or NULL
} Task;

typedef struct {
    Task *tasks; // one for each mesh
    int count;
    bool batch;         // several inputs, or a folder
    const char *report; // for all inputs together, or NULL
    Paths lost;         // parts of the reference that should have an input, and have none
} Plan;

// Touches no file, and says what is wrong. `plan` must be freed either way.
M2bStatus plan_make(const Options *options, Plan *plan);
// One step of that: adds the task of a mesh. `folder` must outlive the plan.
M2bStatus plan_add(const Options *options, const char *input, const char *folder, Plan *plan);
// M2B_USAGE, with a message, if the run would use a file in two ways. plan_make has asked once.
M2bStatus plan_check_clashes(const Options *options, const Plan *plan);
void plan_free(Plan *plan);
