#include "obstacles.h"

#include "folders.h"
#include "messages.h"
#include "paths.h"

#include <stdlib.h>
#include <string.h>

M2bStatus check_outputs(const Task *task, M2bJob *job) {
    if (task->output && m2b_check_output(job, task->output) != M2B_OK) return M2B_ERROR;
    for (ExtraKind kind = 0; kind < EXTRA_COUNT; kind++)
        if (task->extras[kind] && m2b_check_output(job, task->extras[kind]) == M2B_ERROR) return M2B_ERROR;
    return M2B_OK;
}

static void find_obstacle(Task *task, M2bJob *job) {
    if (task->report && m2b_check_output(job, task->report) != M2B_OK) {
        free(task->report);
        task->report = NULL;
    } else if (check_outputs(task, job) == M2B_OK) {
        return;
    }
    task->obstacle = needed(strdup(m2b_error(job)));
}

// A name with `{}` describes a layout, as --out-dir does. In any other name a missing folder is more likely a slip.
static void make_folders(const Options *options, const Task *task) {
    if (options->out_dir || (options->output && is_pattern(options->output))) make_folders_for(task->output);
    for (ExtraKind kind = 0; kind < EXTRA_COUNT; kind++)
        if (task->extras[kind] && is_pattern(options->extras[kind])) make_folders_for(task->extras[kind]);
    if (task->report) make_folders_for(task->report);
}

M2bStatus find_obstacles(const Options *options, Plan *plan, M2bJob *prototype) {
    for (int i = 0; i < plan->count; i++) make_folders(options, &plan->tasks[i]);
    // Two names that lead through a new folder can only now be seen to meet.
    if (plan_check_clashes(options, plan) != M2B_OK) return M2B_USAGE;
    const char *const common[] = {plan->report, options->overview, options->junit};
    for (size_t i = 0; i < sizeof common / sizeof *common; i++)
        if (common[i] && m2b_check_output(prototype, common[i]) != M2B_OK)
            return complain(M2B_ERROR, "%s", m2b_error(prototype));
    for (int i = 0; i < plan->count; i++) find_obstacle(&plan->tasks[i], prototype);
    return M2B_OK;
}
