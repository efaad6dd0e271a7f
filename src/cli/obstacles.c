#include "obstacles.h"

#include "folders.h"
#include "messages.h"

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

M2bStatus find_obstacles(const Options *options, Plan *plan, M2bJob *prototype) {
    for (int i = 0; i < plan->count && options->out_dir; i++) make_folders_for(plan->tasks[i].output);
    if (plan->report && m2b_check_output(prototype, plan->report) != M2B_OK)
        return complain(M2B_ERROR, "%s", m2b_error(prototype));
    for (int i = 0; i < plan->count; i++) find_obstacle(&plan->tasks[i], prototype);
    return M2B_OK;
}
