#include "references.h"

#include "messages.h"
#include "paths.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const Options *options;
    Plan *plan;
    char *not_named; // a list for people
} Absent;

static void note(Absent *absent, const char *part, bool lost) {
    if (lost) {
        complain(M2B_UNMET, "%s: --expect: it is in %s, but has no input; if that is meant, take it out of there", part,
                 input_name(absent->options->expect));
        add_path(&absent->plan->lost, part);
        return;
    }
    if (absent->not_named) append(&absent->not_named, ", ", 2);
    append(&absent->not_named, part, strlen(part));
}

const M2bReference *share_reference(const Options *options, Plan *plan, M2bJob *prototype) {
    M2bInput *inputs = needed(calloc((size_t)plan->count, sizeof *inputs));
    for (int i = 0; i < plan->count; i++) inputs[i] = (M2bInput){plan->tasks[i].input, plan->tasks[i].folder};
    const M2bReference *reference = NULL;
    m2b_read_reference(prototype, options->expect, inputs, plan->count, &reference);
    free(inputs);
    for (Task *task = plan->tasks; task < plan->tasks + plan->count; task++) {
        task->reference = reference;
        if (!reference && !task->obstacle) task->obstacle = needed(strdup(m2b_error(prototype)));
    }
    return reference;
}

static void read_shared(Absent *absent, M2bJob *prototype) {
    const M2bReference *reference = share_reference(absent->options, absent->plan, prototype);
    for (int lost = 0; lost < 2 && reference; lost++)
        for (int i = 0; m2b_absent(reference, lost, i); i++) note(absent, m2b_absent(reference, lost, i), lost);
}

// A pattern such as {}.json fits other files too.
static bool is_reference_of_one_part(const char *path) {
    if (!is_regular_file(path)) return false; // opening a pipe would wait for a writer
    M2bJob *job = needed(m2b_job_new());
    const M2bReference *reference = NULL;
    m2b_read_reference(job, path, NULL, 0, &reference);
    const bool one = reference && m2b_absent(reference, false, 0) && !m2b_absent(reference, false, 1);
    m2b_job_free(job);
    return one;
}

static bool is_name(const char *path, const char *name) { return name && strcmp(path, name) == 0; }

static bool is_in_use(const Plan *plan, const char *path) {
    for (const Task *task = plan->tasks; task < plan->tasks + plan->count; task++)
        if (is_name(path, task->expect) || is_name(path, task->output) || is_name(path, task->report)) return true;
    return is_name(path, plan->report);
}

// With `{}` each part has a file of its own.
static void find_left_over(Absent *absent) {
    const Plan *plan = absent->plan;
    bool only_folders = true;
    for (int i = 0; i < plan->count; i++) only_folders &= plan->tasks[i].folder != NULL;
    Paths found = {0};
    list_fitting(absent->options->expect, &found);
    for (int i = 0; i < found.count; i++) {
        const char *path = found.at[i];
        if (!is_in_use(plan, path) && is_reference_of_one_part(path)) note(absent, path, only_folders);
    }
    paths_free(&found);
}

void read_references(const Options *options, Plan *plan, M2bJob *prototype) {
    Absent absent = {options, plan, NULL};
    if (is_pattern(options->expect))
        find_left_over(&absent);
    else
        read_shared(&absent, prototype);
    if (absent.not_named && options->verbosity != VERBOSITY_QUIET)
        complain(M2B_OK, "%s: not compared, since no input was named for them: %s", input_name(options->expect),
                 absent.not_named);
    free(absent.not_named);
}
